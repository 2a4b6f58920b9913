"""Benchmarks print Markdown, ready for docs/figures.md."""

from collections.abc import Iterable, Sequence


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for cells in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, cells))} |")
    print(flush=True)


def share(count: int, total: int) -> str:
    return f"{count}/{total} ({count / total:.1%})" if total else "none"
