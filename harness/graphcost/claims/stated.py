"""Reads the bounds that code states about itself, in docstrings and comments."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from graphcost.claims.bounds import GRAPH_VARIABLES, parse_bound
from graphcost.errors import InputError

_OPENING = re.compile(r"(?<![\w.])(?:[OΘθ𝑂]|\\?Theta|\\mathcal\{O\})\s?\(")
_TIME = r"time|runs?\b|running|takes|\btc\b|t\.c|temp[os]|tiempo|zeit|врем|时间"
_SPACE = r"space|memor|storage|auxiliar|\bsc\b|s\.c|espa[cç]|speicher|памят|空间"
_METRIC = re.compile(f"(?P<steps>{_TIME})|(?P<space>{_SPACE})", re.I)
_NOT_THE_WORST = r"best|average|avg|expected|typical"
# Before a bound, these make it one of some step, or of some other code.
_ASIDE = r"\b(each|every|because|since|unlike|instead|than|versus|vs|compared|would|naive)\b|\w\(\)"
_DECISIVE = r"worst|overall|total"
_MEANINGS = {"e": r"edge|arc|arista|aresta", "v": r"vert|node|nodo", "d": r"degree"}
LETTERS = {"v": "the number of vertices", "e": "the number of edges", "d": "the largest degree"}


class Stated(NamedTuple):
    metric: str
    case: str
    bound: str  # as written, unless a letter means something unusual
    letters: dict[str, str]  # other than v and e, each with the variable that it was read as
    doubt: str = ""  # why it cannot be judged


class _Mention(NamedTuple):
    metric: str
    bound: str
    words: str  # around it
    is_aside: bool


def _closing(text: str, start: int) -> int:
    depth = 1
    for at in range(start, len(text)):
        depth += {"(": 1, ")": -1, "\n": -depth}.get(text[at], 0)
        if not depth:
            return at
    return len(text)


def _last(text: str) -> str | None:
    """The metric that is named last."""
    found = [*_METRIC.finditer(text)]
    return found[-1].lastgroup if found else None


def _column(text: str, at: int) -> str | None:
    """In a table with a column for time and one for space, the metric of the bound at a place."""
    *above, before = text[:at].split("\n")
    row = before + text[at:].partition("\n")[0]
    header = next(
        (x for x in reversed(above) if re.search(r"\w", x) and not _OPENING.search(x)), ""
    )
    metrics = [*dict.fromkeys(each.lastgroup for each in _METRIC.finditer(header))]
    is_row = len(metrics) == len(_OPENING.findall(row)) == 2 and not _last(row)
    return metrics[len(_OPENING.findall(before))] if is_row else None


def _mentions(text: str) -> Iterator[_Mention]:
    previous = 0
    for opening in _OPENING.finditer(text):
        if opening.start() < previous:
            continue
        end = _closing(text, opening.end())
        # As in "O(v) + O(e)".
        while more := re.match(r"\)\s*[+*]\s*O\s?\(", text[end:]):
            end = _closing(text, end + more.end())
        before = text[previous : opening.start()]
        line = before.rpartition("\n")[2]
        after = re.match(r"[^\n,;.:]*", _OPENING.split(text[end + 1 :])[0])[0]  # type: ignore[index]
        unit = re.match(
            rf"[\s`*]*(?:[a-z-]+\s)?(?<!and )(?:{_TIME}|{_SPACE})\w*(?![\w ]*:)", after, re.I
        )
        is_labelled = bool(re.search(r":[\s`*]*$", line)) and _last(line)
        metric = is_labelled or _last(unit[0] if unit else "") or _last(line)
        metric = metric or _column(text, opening.start())
        metric = metric or _last(text[: opening.start()]) or "steps"
        bound = re.sub(r"\)\s*([+*])\s*O\s?\(", r") \1 (", text[opening.end() - 1 : end + 1])
        sentence = re.split(r"[.;!?]\s|complexity", line, flags=re.I)[-1]
        is_aside = bool(re.search(_ASIDE, sentence, re.I)) and not re.search(
            _DECISIVE, sentence, re.I
        )
        is_whole = _closing(bound, 1) == len(bound) - 1
        yield _Mention(
            metric, bound[1:-1].strip() if is_whole else bound, f"{line} {after}", is_aside
        )
        previous = end + 1 + (unit.end() if unit else 0)


def _meaning(letter: str, text: str) -> str | None:
    """What the text defines a letter as: a variable, "" for something else, or None."""
    verb = r"(?:is|are|=|:|being|denotes|represents|es|->)"
    match = re.search(rf"(?<![\w(+*^])\|?{letter}\|?`?\s*{verb}\s+([^,.;\n]*)", text, re.I)
    words = match[1].split(" and ")[0] if match else ""
    if not match and (counted := re.search(rf"\b{letter} (vert|node|edge)", text, re.I)):
        words = counted[1]
    found = [
        (m.start(), name) for name, each in _MEANINGS.items() if (m := re.search(each, words, re.I))
    ]
    if {"v", "e"} <= {name for _, name in found} and re.search(r"plus|\+|sum", words):
        return ""
    return min(found)[1] if found else "" if words else None


def _read(mention: _Mention, text: str) -> Stated:
    case = "mean" if re.search("amorti[sz]ed", mention.words, re.I) else "worst"
    bound = re.sub(r"(?i)#?\b(?:num_?)?(?:vertices|nodes)\b", "V", mention.bound)
    bound = re.sub(r"(?i)#?\b(?:num_?)?edges\b", "E", bound)
    bound = re.sub(r"(?i)\bdeg(?:ree)?\s*\(\w+\)", "deg", bound)
    bare = re.sub(r"log|lg|ln|sqrt|min|max|degree|deg|cdot|times", " ", bound.lower())
    letters, doubt = {}, ""
    for letter in sorted({*re.findall("[a-z]", bare)} - {"v", "e"}):
        meaning = _meaning(letter, text)
        meaning = {"n": "v", "m": "e"}.get(letter) if meaning is None else meaning
        if not meaning:
            doubt = f"{letter} in O({mention.bound}) is not known to be a size of the graph"
        else:
            letters[letter] = meaning
    if any(GRAPH_VARIABLES.get(letter) != meaning for letter, meaning in letters.items()):
        spelt = rf"(?i)log|lg|ln|sqrt|min|max|deg|[{''.join(letters)}]"
        bound = re.sub(spelt, lambda m: letters.get(m[0].lower(), m[0]), bound)
    try:
        parse_bound(bound)
    except InputError as error:
        doubt = doubt or str(error).partition(";")[0]
    return Stated(mention.metric, case, bound, letters, doubt)


def stated_bounds(text: str) -> list[Stated]:
    """At most one for steps, and one for space."""
    found = []
    for metric in ("steps", "space"):
        every = [each for each in _mentions(text) if each.metric == metric and not each.is_aside]
        decisive = [each for each in every if re.search(_DECISIVE, each.words, re.I)]
        usual = [each for each in every if not re.search(_NOT_THE_WORST, each.words, re.I)]
        headed = [each for each in usual if re.search(r"complexity\W*(is\W*)? ", each.words, re.I)]
        chosen = {re.sub(r"\s", "", each.bound): each for each in decisive or headed or usual}
        if len(chosen) == 1:
            found.append(_read(chosen.popitem()[1], text))
        elif every:
            bounds = ", ".join(f"O({each.bound})" for each in chosen.values() or every)
            doubt = f"it states {bounds}, and no one worst case; pick one with --claim"
            found.append(Stated(metric, "worst", "", {}, doubt))
    return found
