"""Turns a LaTeX table into one with bars between its cells."""

import re

_COMMENT = re.compile(r"(?<!\\)%.*")
_RULE = re.compile(r"\\(?:hline|[a-z]*rule|cline|endhead|caption|label)(?:\(\w+\))?(?:\{.*?\})?")
_ROW_END = re.compile(r"\\\\(?:\[.*?\])?")
_SPELLINGS = {
    r"\s*\\(?:times|cdot)\s*10\^": "e",
    r"\\pm": "±",
    r"\\mu\s*": "µ",
    r"\\,": "",
    r"~|\\[ ;]": " ",
    r"\\(?=[_%#]|log|ln|lg)": "",
}


def _plain(cell: str) -> str:
    cell = re.sub(r"\\(?!mu|log|ln|lg)[a-zA-Z]+(?=\{)|[${}]", "", cell)
    for written, plain in _SPELLINGS.items():
        cell = re.sub(written, plain, cell)
    return cell.strip()


def without_latex(text: str) -> str:
    """Each row stays on its line, so that errors name the right one. Other text is unchanged."""
    lines = [_COMMENT.sub("", line) for line in text.split("\n")]
    if not any("&" in line and _ROW_END.search(line) for line in lines):
        return text
    rows = (_ROW_END.sub("", _RULE.sub("", line)).split("&") for line in lines)
    return "\n".join("|".join(["", *map(_plain, row), ""]) if row[1:] else "" for row in rows)
