"""The words for a finding, shared by every kind of report."""

import os
import re
import textwrap
from collections.abc import Sequence

from graphcost.analyse.findings import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED, Evidence, Finding
from graphcost.analyse.line_costs import LineCost
from graphcost.analyse.table import Row
from graphcost.analyse.witnesses import Witness
from graphcost.claims.model import Claim
from graphcost.readings import HotLine, SourceLine

# Each verdict has a sign as well as a colour, so that nothing depends on seeing colour.
SIGNS = {TIGHT: "=", HOLDS: "≤", VIOLATED: "✗", INCONCLUSIVE: "?"}
SHOWN_SIZES = 6
_SUPERSCRIPTS = {"2": "²", "3": "³", "4": "⁴"}


def pretty(expression: str | None) -> str:
    """`v**2*log(v)` as `v²·log(v)`."""
    text = (expression or "").replace("**", "^")
    text = re.sub(r"factorial\((\w+)\)", r"\1!", text)
    text = re.sub(r"\^([234])(?![\d.])", lambda power: _SUPERSCRIPTS[power[1]], text)
    return text.replace("*", "·").replace(">=", "≥")


def big_o(bound: str) -> str:
    if re.match(r"\s*(O|Θ|Theta)\s*\(", bound, re.IGNORECASE):
        return pretty(bound)
    body, where, region = pretty(bound).partition(" where ")
    return f"O({body}){where}{region}"


def claim_notes(claim: Claim) -> list[str]:
    """Whatever sets a claim apart from a worst case in steps."""
    notes = [claim.case] if claim.case != "worst" else []
    notes += ["extra space"] if claim.metric == "space" and claim.op != "space" else []
    notes += ["simple graphs"] if claim.simple_only else []
    return [*notes, *claim.graphs]


def operation_label(claim: Claim) -> str:
    notes = claim_notes(claim)
    return f"{claim.op} ({', '.join(notes)})" if notes else claim.op


def verdict_label(row: Row) -> str:
    notes = ["erratum"] * bool(row.claim.erratum) + ["by time"] * (row.metric == "time")
    return " ".join(filter(None, (row.finding.verdict, *(f"({note})" for note in notes))))


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def duration(seconds: float) -> str:
    units = ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns"))
    scale, unit = next((each for each in units if seconds >= each[0]), units[-1])
    return f"{number(round(seconds / scale, 1 if seconds < 100 * scale else 0))} {unit}"


def size(count: float) -> str:
    units = ((1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1, "B"))
    scale, unit = next((each for each in units if count >= each[0]), units[-1])
    return f"{number(count / scale)} {unit}"


def size_range(finding: Finding) -> str:
    ranges = (finding.ranges or {}).items()
    return ", ".join(f"{name} = {low:,} … {high:,}" for name, (low, high) in ranges)


def evidence_lines(evidence: Evidence, metric: str) -> list[str]:
    """The largest sizes of the deciding series, as aligned columns."""
    label = "seconds" if metric == "time" else metric
    table = {name: [f"{size:,}" for size in sizes] for name, sizes in evidence.sizes.items()}
    table.pop("d", None)
    table |= {label: [*map(number, evidence.costs)], "/ bound": [*map(number, evidence.ratios)]}
    width = max(len(cell) for cells in table.values() for cell in cells[-SHOWN_SIZES:]) + 2
    return [
        f"{name:<8}" + "".join(f"{cell:>{width}}" for cell in cells[-SHOWN_SIZES:])
        for name, cells in table.items()
    ]


def short_path(path: str) -> str:
    """Relative to the working folder if inside it; a library's file goes by its package."""
    if "site-packages" in path:
        return path.rpartition(f"site-packages{os.sep}")[2]
    relative = os.path.relpath(path)
    return os.path.basename(path) if relative.startswith("..") else relative


def hot_line_text(line: HotLine) -> str:
    share = f"{line.share:.0%}" if line.share >= 0.005 else "under 1%"
    return f"{share} of steps at {short_path(line.file)} line {line.line}: {line.text}"


def witness_lines(witness: Witness) -> list[str]:
    density = f', densities=["{witness.density}"]' if witness.density else ""
    return [
        f'witness: shapes=["{witness.shape}"]{density}',
        f"at v = {witness.v}, its edges are {witness.edges}",
    ]


def warnings(row: Row) -> list[str]:
    """What a pass does not cover."""
    loops = (line for line in row.basis.unreached if line.is_loop)
    return [
        *(
            f"no input entered the loop at {source_line(line)}, so its cost is unknown"
            for line in loops
        ),
        *(
            f"a recipe was left out, since the code failed on it: {each}"
            for each in row.basis.failures
        ),
    ]


def dedented(lines: Sequence[LineCost]) -> list[str]:
    """A function's source, moved to the left edge."""
    return textwrap.dedent("\n".join(line.text.expandtabs(4) for line in lines)).split("\n")


def source_line(line: SourceLine) -> str:
    return f"{short_path(line.file)} line {line.line} ({line.text})"


def basis_lines(rows: Sequence[Row]) -> list[str]:
    """What the passes of one file rest on."""
    passed = [row for row in rows if row.finding.verdict in (TIGHT, HOLDS, None)]
    lines = [
        f"{operation_label(row.claim)}: {row.basis.recipes} recipes tried"
        + (f"; the dearest is {row.basis.dearest}" if row.basis.dearest else "")
        for row in passed
        if row.basis.recipes
    ]
    unreached = [each for row in passed for each in row.basis.unreached if not each.is_loop]
    lines += (f"never reached: {source_line(line)}" for line in unreached)
    lines += (f"warning: {text}" for row in passed for text in warnings(row))
    return [*dict.fromkeys(lines)]


def measured(finding: Finding) -> str:
    fitted = pretty(finding.fitted)
    return (
        fitted and f"measured {f'at least {fitted}' if finding.is_lower_bound else f'Θ({fitted})'}"
    )


def explanation(row: Row) -> list[str]:
    """Why a row got its verdict. The first line can stand alone."""
    claim, finding = row.claim, row.finding
    name, bound = operation_label(claim), big_o(claim.bound)
    if finding.at_least:
        head = f"{name} grows at least as {pretty(finding.at_least)}, so it is not {bound}"
    elif finding.verdict == VIOLATED and finding.fitted in ("1", None):
        head = f"{name} is not {bound}"  # it grows, but follows no class
    elif finding.verdict == VIOLATED:
        head = f"{name} is {measured(finding).removeprefix('measured ')}, not {bound}"
    else:
        head = f"{name} is claimed {bound}" + f" and {measured(finding)}" * bool(finding.fitted)
    lines = [f"{head}: {finding.reason}" if finding.reason else head]
    if finding.evidence and finding.verdict != HOLDS:
        lines += evidence_lines(finding.evidence, row.metric)
    if finding.formula:
        lines.append(f"exactly {pretty(finding.formula)}")
    lines += map(hot_line_text, row.hot_lines)
    lines += witness_lines(row.witness) if row.witness else []
    if claim.erratum:
        lines.append(f"known erratum: {claim.erratum}")
        if row.fails:
            lines.append("this claim is recorded as wrong, yet it passed: the code has changed")
    return lines


def tally(rows: Sequence[Row]) -> str:
    labels = [verdict_label(row) for row in rows if row.finding.verdict]
    return ", ".join(
        f"{labels.count(label)} {label}" for label in sorted({*labels}, key=labels.index)
    )
