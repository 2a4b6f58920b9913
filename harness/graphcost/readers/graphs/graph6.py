"""graph6, the one line in which nauty writes a graph."""

import re

from graphcost.readers.graphs.listing import GraphFile, Listing, declared, fault, first_lines

HEADER = ">>graph6<<"


def _vertices(word: str) -> int | None:
    """Its number of vertices, if its length is right for that."""
    start, end = (2, 8) if word.startswith("~~") else (1, 4) if word.startswith("~") else (0, 1)
    if not re.fullmatch(r"[?-~]+", word):
        return None
    v = sum((ord(each) - 63) << 6 * k for k, each in enumerate(reversed(word[start:end])))
    return v if len(word) - end == (v * (v - 1) // 2 + 5) // 6 else None


def is_graph6(text: str) -> bool:
    words = [line.strip() for _, line in first_lines(text, 5)]
    return bool(words) and (words[0].startswith(HEADER) or all(map(_vertices, words)))


def read_graph6(text: str) -> GraphFile:
    import networkx as nx  # slow to load

    (number, line), *others = first_lines(text, 2)
    if others:
        raise fault(others[0][0], "a second graph6 graph starts here; keep one in the file")
    if (v := _vertices(word := line.strip().removeprefix(HEADER))) is None:
        raise fault(number, "it is not valid graph6: its length does not fit its vertices")
    declared(number, str(sum((code - 63).bit_count() for code in word.encode())), "edges")
    listing = Listing("graph6")
    for a, b in nx.from_graph6_bytes(word.encode()).edges:
        listing.add(number, str(a), str(b))
    return listing.counted(v, first=0)
