"""`graphcost compare`."""

import functools
from argparse import Namespace

from graphcost.claims.files import load_catalogue
from graphcost.claims.requests import peers
from graphcost.readers.graphs.formats import read_graph
from graphcost.readers.graphs.layout import Options
from graphcost.report import terminal
from graphcost.report.advice import Compared
from graphcost.report.records import print_json
from graphcost.runs.comparing import compare, measure_map
from graphcost.store.files import write_together
from graphcost.workers.pool import Pool
from graphcost.workloads.mix import SimpleGraph, parse_mix

TIMEOUT = 300  # seconds for one representation, should its prediction be far out


def run(args: Namespace) -> int:
    graph = read_graph(args.graph, Options(args.header, args.columns, args.names, args.format))
    mix = parse_mix(args.mix, len(graph.edges))
    catalogue = load_catalogue()
    runner = functools.partial(terminal.with_progress, Pool(args.jobs, TIMEOUT))
    tryouts = compare(peers(catalogue), SimpleGraph(graph.v, graph.edges), runner)
    compared = Compared(args.graph.name, graph, mix, tryouts)
    if not args.json:
        compared.show()
    if args.plot:
        from graphcost.report import advice_figure, raster  # matplotlib is slow to load

        duel = catalogue.duels[0]
        figure = advice_figure.advice_figure(compared, duel, measure_map(catalogue, duel, runner))
        write_together({args.plot: raster.rendered(figure, args.plot)})
    if args.json:
        print_json(compared.record())
    return 0
