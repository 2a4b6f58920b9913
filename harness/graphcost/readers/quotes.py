"""Puts a spreadsheet's row back on one line, where a quoted cell holds a line break."""

import re

_CLOSED = r'(?>(?:[^"\n]++|"[^"\n]*+")*)'
_BROKEN = r'(?<![^\n,;\t"])"(?![\n,;\t])[^"]{1,2000}+"(?![^\n,;\t"])'
_ROW = re.compile(rf"^{_CLOSED}(?>(?:{_BROKEN}{_CLOSED})+)$", re.M)
_SWALLOWED_ROW = re.compile(r'\n[^"\n]*[0-9][,;\t][0-9]')


def _joined(row: re.Match[str]) -> str:
    if _SWALLOWED_ROW.search(row[0]):  # two stray quotation marks must not hide the rows between
        return row[0]
    return row[0].replace("\n", " ") + "\n" * row[0].count("\n")


def with_whole_rows(text: str) -> str:
    """Blank lines make up for the breaks, so that every row keeps its line's number."""
    return _ROW.sub(_joined, text) if '"' in text else text
