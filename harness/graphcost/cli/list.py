"""`graphcost list`."""

from argparse import Namespace
from dataclasses import asdict

from graphcost.claims.files import load_catalogue
from graphcost.claims.selection import select
from graphcost.report import terminal, wording
from graphcost.report.records import print_json


def run(args: Namespace) -> int:
    chosen = select(load_catalogue(args.claims), args.impl, args.op)
    if args.json:
        records = [
            {
                "impl": each.name,
                "summary": each.summary,
                "operations": [*each.interface.operations],
                "claims": [*map(asdict, each.claims)],
            }
            for each in chosen
        ]
        print_json({"representations": records})
        return 0
    for each in chosen:
        rows = [
            (
                wording.operation_label(claim),
                wording.pretty(claim.bound),
                "erratum" if claim.erratum else "derived" if claim.derived else "stated",
            )
            for claim in each.claims
        ]
        claimed = {claim.op for claim in each.claims}
        rows += [(op, "", "no claim") for op in each.interface.operations if op not in claimed]
        sources = dict.fromkeys(claim.source for claim in each.claims if claim.source)
        title = "\n".join([f"{each.name}: {each.summary}".rstrip(": "), *sources])
        terminal.show_table(title, ("operation", "claim", "origin"), rows)
    return 0
