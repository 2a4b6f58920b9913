"""One figure of a whole cost table."""

from collections import defaultdict
from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from graphcost.analyse.findings import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED
from graphcost.analyse.table import Row
from graphcost.report import style, wording

FILLS = {TIGHT: "#bfe0f5", HOLDS: "#eeeeee", VIOLATED: "#f5b98a", INCONCLUSIVE: "#f7f0a0"}
LABEL_WIDTH, CELL_WIDTH, LINE_HEIGHT = 2.7, 1.95, 0.29  # inches


def overview_figure(title: str, rows: Sequence[Row]) -> Figure:
    impls = list(dict.fromkeys(row.claim.impl for row in rows))
    cells: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        cells[row.claim.op + " (space)" * (row.claim.metric == "space" != row.claim.op)][
            row.claim.impl
        ].append(row)
    depths = {op: max(map(len, by_impl.values())) for op, by_impl in cells.items()}
    width = max(LABEL_WIDTH + CELL_WIDTH * len(impls) + 0.3, 8)
    height = LINE_HEIGHT * (sum(depths.values()) + 1) + 1.5
    cell_width = (width - LABEL_WIDTH - 0.3) / len(impls)
    figure = style.new_figure(width, height, title, wording.tally(list(rows)))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()

    def write(x: float, y: float, text: str, weight: str = "normal") -> None:
        axes.text(
            x, y + LINE_HEIGHT / 2, text, va="center", size=11, weight=weight, parse_math=False
        )

    y = 0.95
    for column, impl in enumerate(impls):
        write(LABEL_WIDTH + column * cell_width + 0.06, y, impl, "bold")
    y += LINE_HEIGHT
    for op, by_impl in cells.items():
        write(0.25, y, op)
        for impl, own in by_impl.items():
            x = LABEL_WIDTH + impls.index(impl) * cell_width
            for line, row in enumerate(own):
                verdict, top = row.finding.verdict or INCONCLUSIVE, y + line * LINE_HEIGHT
                fill = Rectangle(
                    (x, top), cell_width, LINE_HEIGHT, fc=FILLS[verdict], ec="white", lw=2
                )
                axes.add_patch(fill)
                notes = [row.claim.case] * (row.claim.case != "worst") + ["erratum"] * bool(
                    row.claim.erratum
                )
                notes += ["simple"] * row.claim.simple_only
                text = f"{wording.SIGNS[verdict]} {wording.pretty(row.claim.bound)}"
                write(x + 0.06, top, text + "".join(f" ({note})" for note in notes))
        y += depths[op] * LINE_HEIGHT
    key = [Patch(fc=fill, label=f"{wording.SIGNS[name]} {name}") for name, fill in FILLS.items()]
    figure.legend(handles=key, loc="lower center", ncols=4, frameon=False, fontsize=11)
    return figure
