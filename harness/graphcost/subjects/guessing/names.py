"""What the names of functions and parameters suggest. Experiments have the last word."""

import functools
import re
from collections.abc import Callable, Iterable
from enum import Enum

_EDGE = "edge|arc|link(?!ed)|connection|road|route|friend|pair|neighbo|arete|arest|arist|kante|bian"
_VERTEX = "vert|node|vex|city|place|person|user|point|sommet|nodo|knoten|noeud"
_ADD = "add|insert|ins|new|create|make|put|set|append|ajout|ad+ici|adci|agreg|anad|inser|cria"
_REMOVE = "remov|delet|del|erase|drop|disconn|unlink|supprim|elimin|borra|retir|exclu"
_ASK = "has|is|are|get|exist|contain|check|find|test|print|show|display|count|num|tem|hay"


FEW_COLOURS = 3  # the fewest for which colouring is hard
OF_A_RANGE = "it works on a part of an array, which its caller chooses"
TALLIES = ("count", "order", "size", "num")  # which may count anything

Rank = Callable[[str], int | None]  # how well a name suits a role, with 0 the best


def plain(name: str) -> str:
    return name.replace("_", "").lower()


def _rank(name: str, *patterns: str) -> int | None:
    """The first pattern that it matches. In C a name often has the module's before it."""
    forms = plain(name), re.sub(r"^[a-z]*?(di)?(graph|grafo|graphe)|graph$", "", plain(name))
    matches = (at for at, each in enumerate(patterns) if any(re.fullmatch(each, f) for f in forms))
    return next(matches, None)


def removes(name: str) -> bool:
    return _rank(name, rf"({_REMOVE}).*|.*(remove|delete).*") is not None


def adds(name: str) -> bool:
    return _rank(name, rf"({_ADD})(?<!set)(?<!make)(?<!new)(?<!create).*") is not None


def as_edge_adder(name: str) -> int | None:
    if removes(name) or _rank(name, rf"({_ASK}).*") is not None:
        return None
    return _rank(
        name,
        "addedge",
        r"(add|insert)(un)?(di)?(rected)?(weighted)?(edge|arc|e)",
        rf"({_ADD})\w*({_EDGE})\w*(?<!s)|({_EDGE})(add|insert)\w*|\w*(add|insert)(edge|arc)",
        r"(conn?e[ck]t(?!ed|ad)|link|join|relier|verbind|unir|ligar)\w*|add|insert",
        rf"({_ADD})\w*({_EDGE}|ad[jy])\w*",
    )


def as_vertex_adder(name: str) -> int | None:
    return _rank(
        name,
        "(add|insert)(vertex|node)",
        rf"({_ADD})(?<!set)\w*({_VERTEX})\w*(?<!s)|(vertex|node)(add|insert)",
        rf"add|insert|({_ADD})[aeo]?r?",
    )


def as_sizer(name: str) -> int | None:
    """A method that gives an empty graph its vertices, from their number."""
    return _rank(
        name,
        rf"(build|init\w*|create|make|set|add|resize)(graph|matrix|list|size)?"
        rf"|(build|init|{_ADD})\w*({_VERTEX})\w*s",
    )


def as_vertex_finder(name: str) -> int | None:
    return _rank(name, "(get|find)?(vertex|node)(by\\w+)?")


def as_edge_test(name: str) -> int | None:
    if removes(name) or adds(name) or as_edge_adder(name) is not None:
        return None
    return _rank(
        name,
        "hasedge",
        rf"(has|is|are|exists?|existe|contains?|check)?(an?)?({_EDGE}|adj)\w*",
        "(get|find)edge",
    )


def is_a_graph(*names: str) -> bool:
    return any(role_of(name.split(" ")[-1]) is Role.GRAPH for name in names)


def is_a_vertex(class_name: str) -> bool:
    is_other = is_a_graph(class_name) or plain(class_name).startswith("solution")
    return as_vertex_adder(f"add{class_name}") is not None and not is_other


def is_an_edge(class_name: str) -> bool:
    return as_edge_adder(f"add{class_name}") is not None


def is_a_container(class_name: str) -> bool:
    """Whether it is named as one that takes pairs, and is no graph."""
    words = r"heap|queue|pq$|stack|hash|table|unionfind|disjoint|dsu|^(sub)?sets?$"
    return bool(re.search(words, plain(class_name))) and not is_a_graph(class_name)


def is_a_sequence(name: str) -> bool:
    return bool(
        re.fullmatch(r"arr(ay)?|a?li?st|nums|numbers|values|items|seq\w*|heap", plain(name))
    )


def is_one_vertex(name: str) -> bool:
    return re.fullmatch(rf"({_VERTEX})(ex)?", name) is not None


def is_about_an_edge(name: str) -> bool:
    return bool(re.search(f"{_EDGE}|adj|weight|cost", plain(name)))


def as_listing(name: str) -> int | None:
    return _rank(
        name,
        "(get)?neighbou?rs",
        r"(get|list|iter)?(all|out)?(neighbo|ad[jy]|succ|voisin|vizinho|vecino|nachbar|connect)\w*",
        r"(get)?(incident|out|outgoing)?edges(of|from)?",
    )


def holds_in_degrees(name: str) -> bool:
    return bool(re.fullmatch(r"indeg(ree)?s?(list|count|arr)?", plain(name)))


def holds_weights(name: str) -> bool:
    """Those of the edges. A distance is as likely to be that of a vertex."""
    return Role.WEIGHT in roles_of(name.removesuffix("s")) and not name.startswith("dist")


def holds_neighbors(field: str) -> bool:
    return as_listing(field) is not None or plain(field) in ("children", "links", "friends", "out")


def is_a_limit(name: str, function: str) -> bool:
    """Whether a larger number only lets a search go further, as more colours would not."""
    is_eased = re.search("(?i)colou?r|clique|core|cover|kth|cluster|group|part", function)
    return not is_eased and bool(re.fullmatch(r"k|(max)?(stops|depth|hops|limit)", plain(name)))


def span_a_range(parameters: Iterable[str], code: str) -> bool:
    """Whether two of them mark off the part of an array that a sort is working on."""
    ends = r"\b(low?|left|l|izq\w*|esq\w*|ini\w*) (\w+ )?(hi(gh)?|h|right|r|der\w*|dir\w*|fi[mn])\b"
    found = re.search(ends, " ".join(parameters), re.I)
    bounds = found and rf"([<>:+]=?|range\(.*,)\s*{found[3]}\b|\b{found[3]}\s*[-<>]"
    return bool(bounds and re.search(bounds, code))


def counts_colours(name: str, function: str, code: str) -> bool:
    """By the names, or because a loop up to it paints a vertex with its counter."""
    is_amount = re.fullmatch(r"[km]|(n|num|no|max)?(of)?colou?rs?(count)?", plain(name))
    loop = rf"for (\w+) in range\((?:\d, )?{name}\b|for\s*\([^;]*;\s*(\w+)\s*<=?\s*{name}\b"
    counters = (each[1] or each[2] for each in re.finditer(loop, code))
    paints = any(re.search(rf"(?i:col)\w*\s*\[[^=;\n]*\]\s*=\s*{c}\b", code) for c in counters)
    return paints or bool(is_amount and re.search("(?i)colou?r", f"{name} {function}"))


def as_constructor(name: str) -> int | None:
    return _rank(
        name,
        r"(new|create|make|init(iali[sz]e)?)(empty)?\w{0,2}(graph)?",
        r"(new|creat|make|init|alloc|construct|build|cri|crea|inicia|null|empty)\w*|\w*(create|init|new)",
    )


def derives(name: str) -> bool:
    """Whether it works something out from a graph, though it may be named as making it."""
    return bool(re.search("tree|mst|path|transpos|revers|complement|closure|order", plain(name)))


def as_destructor(name: str) -> int | None:
    return _rank(name, r"(free|destroy|dispose|drop|delete|del|libera|destroi|destruct)\w{0,2}")


def does_input_or_output(name: str) -> bool:
    """Such code is never called on a guess, since it may open a window or write a file."""
    words = "draw|plot|visuali|render|save|export|dump|load|read|write|input|scan"
    return _rank(name, rf"({words}).*|.*(file|png|csv|pickle|dump|save)") is not None


def what_it_prints(name: str) -> str:
    return found[1] if (found := re.match("(?:print|show|display)(.*)", plain(name))) else ""


def is_scaffolding(name: str) -> bool:
    words = r"main|menu|demo\w*|driver\w*|test\w*|assert\w*|setup|teardown|example\w*|usage"
    return name != "__str__" and (name.startswith("_") or _rank(name, words) is not None)


def is_a_helper(name: str) -> bool:
    words = r"util|helper|aux|inner|internal|recur|rec$|visit$"
    return bool(re.search(words, plain(name)) or re.match("_(?!.*__$)", name))


class Role(Enum):
    """What a parameter or a variable holds. Where a name fits two, the earlier is likelier."""

    EDGE_COUNT = r"m|ne|(n|num|no|nb|total|max|qtd)\w*(edges?|arcs?|arestas)|(edge|arc)(count|num)"
    COUNT = (
        r"n|nv|vn|vnum|size|order|count|num|capacity|tam\w*|numv|maxv|len(g|v|graph)"
        r"|(n|num|nb|total|max|qtd|count|size)(ber|o|umero|ombre)?(of|de)?"
        r"(vert|node|vex|course|cit|size|nodo|nodi|somm)\w*"
        r"|(vert|node|vex|v)\w*(count|num|number|size|cnt)|graphsize"
    )
    FLAG = (
        r"(is)?(un)?(di)?(directed|weighted|direction(al)?|oriented|dirigido|digraph)|(is)?bidi\w*"
    )
    GRAPH = (
        r"g|gr|.*(graph|grafo|graphe|network|matrix|matriz)(dict|list|map|data)?|gdict|net|mat"
        r"|ad[jy].*|am|al|tree|dag|neighbou?rs|capacit(y|ies)|costs|weights|successors"
    )
    EDGES = (
        r".*(edges|arcs|arestas|aristas)(list)?|edge(list|set)|connections|prerequisites"
        r"|pairs|links|roads|flights|times|routes|dependencies|relations"
    )
    VERTICES = (
        r"(all)?(vertices|vertexe?s|verts|nodes|labels|names|sommets|nodos)(list)?"
        r"|(vertex|node)(list|set)|un(visited|explored|seen)(nodes|vertices)?"
    )
    MARKS = r"(is)?(visit|vis|seen|explored|mark|used|discovered|recstack|onstack|colou?r)\w*"
    GATHERED = r"stack|paths?|results?|res|ans|out|output|order|queue|component|comp|temp"
    PARENT = r"parents?|prev|pred|par"
    WEIGHT = r"wt|length|dist|distance|peso|poids|cap|price|wgt|\w*(weight|cost)"
    EDGE = "edge|e|arc|pair|connection|newedge"
    AMOUNT = (
        r"[km]|depth|limit|level|(max|min|num|nb)\w*|sz|len|cont|cnt|time|colou?rs|steps|budget"
    )
    VERTEX = (
        r"[a-fijnps-z]\d?|(start|source|src|from|begin|root|init|orig|ini|end|target|des|dst|to|goal"
        rf"|sink|cur|first|second|head|tail|key|label|name|id|ind|item|val|data|elem)\w*"
        rf"|\w*({_VERTEX})\w*(?<!s)"
    )
    SETTING = r"\w*(file|filename|func|fn|heuristic|callback|mode|format|sep)"
    # No name alone says these, so their patterns match nothing.
    LIMIT = "(?!)limit"
    COLOURS = "(?!)colours"  # how many it may use
    ESTIMATES = "(?!)estimates"  # of each vertex's distance from the target
    PAIR = "(?!)pair"  # it is taken apart into two, as vertices and edges may be
    CALLBACK = "(?!)callback"
    STATE = "(?!)state"  # a global that starts as the script starts it
    UNKNOWN = ""


def roles_of(name: str) -> list[Role]:
    """Likeliest first."""
    lone = {"V": [Role.COUNT, Role.VERTICES], "E": [Role.EDGES, Role.EDGE_COUNT], "M": [Role.GRAPH]}
    found = [*lone.get(name, ()), *(r for r in Role if re.fullmatch(r.value, plain(name)))]
    found += [Role.COUNT] * (name == "v" or Role.VERTICES in found)
    return [*dict.fromkeys(found)] or [Role.UNKNOWN]


def role_of(name: str) -> Role:
    return roles_of(name)[0]


def part_of_an_edge(field: str) -> str | None:
    """Which of a, b and weight a field of this name holds."""
    parts = {
        "weight": rf"[wc]|{Role.WEIGHT.value}",
        "a": r"[ua]|fr[om]*|(src|source|start|tail|orig|pre|first)\w*|(v|node|vertex)1",
        "b": r"[vb]|to|name|(dst|dest|target|end|head|neighbo|second)\w*|(v|node|vertex)2?",
    }
    return next((part for part, each in parts.items() if re.fullmatch(each, plain(field))), None)


def is_a_weight_key(text: str) -> bool:
    return bool(re.fullmatch(rf"{Role.WEIGHT.value}|capacity|time|travel_time", text))


def speaks_of_graphs(text: str) -> bool:
    words = (
        r"graph|grafo|graf|adj|edge|vert|neighbo|child|matri[xz]|[bd]fs|dijk|prim|kruskal|topo|mst"
    )
    return bool(re.search(words, text, re.I))


def sorts_all_of(table: str, code: str) -> bool:
    """Whether it sorts the keys of a table, whose name is given as a pattern."""
    return bool(
        re.search(rf"sorted\((list\()?{table}(\.keys\(\)|\.items\(\))?(\)|, reverse)", code)
    )


def says_it_takes_a_tree(docstring: str, code: str) -> bool:
    takes = r"(?i)\b(of|on|in|given) (an?|the) ((rooted|undirected|weighted) )*tree\b"
    return bool(re.search(takes, docstring)) and not re.search(
        "(?i)graph|spanning|cycl|valid", code
    )


def speaks_only_of_trees(signature: str, code: str) -> bool:
    is_of_trees = re.search(r"(?i)tree|arbol|arvore|arbre", signature) or ".children" in code
    return bool(is_of_trees) and not re.search(r"(?i)graph|dag", f"{signature} {code}")


@functools.cache
def says_directed(text: str) -> bool | None:
    """None if it says neither, or both."""
    is_directed = re.search(r"(?<!un)(?<!un.)(?<!non.)(?<!bi)directed|digraph", text, re.I)
    is_undirected = re.search(r"(un|non).?directed", text, re.I)
    return bool(is_directed) if bool(is_directed) != bool(is_undirected) else None


def needs_arcs(name: str) -> bool:
    words = "topo|top_?sort|dag|kahn|strong|scc|kosaraju|in_?degree|transpose|prereq|(?<!in)depend"
    return bool(re.search(words, name, re.I))


def has_elusive_worst_case(name: str) -> bool:
    """Flows and matchings are at their worst only on graphs that are built against them."""
    flows = r"m(ax|in)\w*(flow|cut)|augment|fulkerson|edmond|karp|dini[ct]"
    return bool(re.search(f"{flows}|matching|bpm$|kuhn", plain(name)))


def counts_from_one(source: str, called: str) -> bool:
    """Code that is not called may take 1 off each vertex as it reads it in."""
    over_all = r"range\(1, *(?!(?:[mk]|\w*colou?rs?)\b)[\w.()]+ *\+ *1\)"
    return bool(re.search(over_all, source) or re.search(r"\[[a-z]\w* *- *1\] *[.\[]", called))


def direction_in_words(adder: str, is_directed: bool) -> str:
    if is_directed:
        return f"directed: {adder}(a, b) was not seen to add b to a"
    return f"undirected: {adder}(a, b) also adds b to a"
