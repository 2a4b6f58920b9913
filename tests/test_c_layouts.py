"""C with no function that adds an edge, or with sizes that are fixed. Classes are from analysis."""

import shutil

import pytest

from corpora import RIGHT_VERDICTS, sampled

SEARCH = """
    int queue[{n}], front = 0, rear = 0;
    for (int a = 0; a < {count}; a++) seen[a] = 0;
    seen[start] = 1, queue[rear++] = start;
    while (front < rear) {{
        int here = queue[front++];
        for (int a = 0; a < {count}; a++)
            if ({cell} && !seen[a]) {{
                {early}
                seen[a] = 1, queue[rear++] = a;
            }}
    }}
    return 0;
"""


def search(head, n, count, cell, early=""):
    return f"{head} {{{SEARCH.format(n=n, count=count, cell=cell, early=early)}}}"


# By what must be said to have been assumed: the source, a true bound and a false one.
FILES = {
    "colour starts as all -1": (
        """
        int graph[50][50], colour[50];
        void f(int here, int n) {
            colour[here] = 1;
            for (int a = 0; a < n; a++)
                if (graph[here][a] && colour[a] == -1) f(a, n);
        }
        int main(void) {
            for (int a = 0; a < 50; a++) { colour[a] = -1; }
        }
        """,
        *("v + v min(v, e)", "v + e"),
    ),
    "a loop up to 7 runs up to v": (
        search("int a7[7][7], seen[7];\nint f(int start)", 7, 7, "a7[here][a]"),
        *("v + v min(v, e)", "v + e"),
    ),
    "a matrix in one row": (
        search("int f(int *cells, int n, int start, int *seen)", "n", "n", "cells[here * n + a]"),
        *("v + v min(v, e)", "v + e"),
    ),
    "f(v, e, g, <an array of zeros>)": (
        """
        void f(int V, int E, int edges[][3], int far[]) {
            for (int round = 0; round < V; round++)
                for (int at = 0; at < E; at++)
                    far[edges[at][1]] += edges[at][2];
        }
        """,
        *("v + v e", "v^2"),
    ),
    "f(g, e, v)": (
        """
        typedef struct { int source, destination, cost; } Flight;
        int f(Flight trips[], int many, int numCities) {
            int total = 0;
            for (int city = 0; city < numCities; city++)
                for (int at = 0; at < many; at++)
                    total += trips[at].source == city;
            return total;
        }
        """,
        *("v + v e", "v^2"),
    ),
    "addEdge(a, b, v)": (
        """
        int adj[50][50];
        void addEdge(int from, int to, int vertices) {
            if (from < vertices && to < vertices) adj[from][to] = adj[to][from] = 1;
        }
        int f(int start, int vertices) {
            int total = 0;
            for (int b = 0; b < vertices; b++) total += adj[start][b];
            return total;
        }
        """,
        *("v", "1"),
    ),
    "numbered from 'A'": (
        """
        struct graph { int n, *degree; };
        struct graph *createGraph(int n, int *error) {
            struct graph *g = malloc(sizeof *g);
            g->n = n, g->degree = calloc(n, sizeof(int)), *error = 0;
            return g;
        }
        void addEdge(struct graph *g, char a, char b, int *error) {
            g->degree[a - 'A']++, g->degree[b - 'A']++, *error = 0;
        }
        int f(struct graph *g) {
            int total = 0;
            for (int a = 0; a < g->n; a++) total += g->degree[a];
            return total;
        }
        """,
        *("v", "1"),
    ),
    "V is v": (
        search(
            "#define V 6\nint f(int graph[V][V], int start, int goal, int seen[])",
            *("V", "V", "graph[here][a] > 0", "if (a == goal) return 1;"),
        ),
        *("v^2", "v + e"),
    ),
    "with 999 for no edge": (
        search(
            "int cost[10][10], seen[10], count, n;\nint f(int start)",
            *(20, "n", "cost[here][a] != 999"),
        ),
        *("v + v min(v, e)", "v + e"),
    ),
    "adj is filled in as a matrix": (
        search(
            "struct G { int size; int **adj; };\nint f(struct G *g, int start, int *seen)",
            *(300, "g->size", "g->adj[here][a] == 1"),
        ).replace("int queue[300]", "int queue[g->size]"),
        *("v^2", "v + e"),
    ),
    "an array of edges": (
        """
        struct Edge { int from, to, weight; };
        struct Graph { int V, E; struct Edge *edge; };
        void f(struct Graph *graph, int src) {
            int far[graph->V];
            for (int a = 0; a < graph->V; a++) far[a] = a == src ? 0 : 1 << 29;
            for (int a = 1; a < graph->V; a++)
                for (int k = 0; k < graph->E; k++)
                    if (far[graph->edge[k].from] + graph->edge[k].weight < far[graph->edge[k].to])
                        far[graph->edge[k].to] = far[graph->edge[k].from] + graph->edge[k].weight;
        }
        """,
        *("v + v e", "v^2"),
    ),
    "linked lists": (
        """
        typedef struct node { int to; struct node *next; } node;
        node *rows[20];
        int seen[20];
        void f(int k) {
            seen[k] = 1;
            for (node *p = rows[k]; p; p = p->next)
                if (!seen[p->to]) f(p->to);
        }
        """,
        *("e", "v"),
    ),
}


@pytest.mark.parametrize("words", sampled(FILES, 3))
def test_the_graph_is_filled_in(check_c, write, monkeypatch, words):
    if len(words) % 2 and shutil.which("clang"):
        monkeypatch.setenv("CC", "clang")
    source, true, false = FILES[words]
    found = check_c(source, f"--claim=f={true}", f"--claim=f={false}")
    assert [row["verdict"] for row in found["claims"]] in RIGHT_VERDICTS
    assert any(words in each for each in found["files"][0]["assumed"])


def test_a_loop_that_no_input_entered_leaves_a_claim_open(check_c):
    source = """
    int adj[10][10], far[10], n;
    void f(void) {
        for (int a = 0; a < n; a++)
            if (adj[0][a] && far[a] > 0)
                for (int b = 0; b < n; b++)
                    far[b] += adj[a][b];
    }
    """
    (row,) = check_c(source, "--claim=f=v")["claims"]
    assert (row["verdict"], "line 6" in row["reason"]) == ("inconclusive", True)
    assert check_c(source)["claims"][0]["lower_bound"]


def test_a_length_that_the_code_counts_with_is_not_raised(check_c):
    source = """
    int f(int graph[10][10], int n) {
        int seen[10], total = 0;
        memset(seen, 0, 10 * sizeof(int));
        for (int a = 0; a < n; a++) total += graph[0][a] && !seen[a];
        return total;
    }
    """
    found = check_c(source, "--claim=f=1")
    assert found["status"] == 3
    assert not any("longer" in each for each in found["files"][0]["assumed"])


def test_a_file_in_which_nothing_could_be_run_is_refused(check_c):
    found = check_c("int adj[9][9], n; void f(void) { while (n > 0) adj[0][0]++; }")
    assert found["status"] == 2
    assert "with f(): it does not return" in found["errors"][0]["message"]


def test_code_that_counts_on_a_fresh_heap_is_measured(check_c):
    source = """
    struct node { int to; struct node *next; };
    struct graph { struct node **rows; int *seen; };
    struct graph *createGraph(int n) {
        struct graph *g = malloc(sizeof(struct graph *));
        g->rows = malloc(n * sizeof *g->rows), g->seen = malloc(n * sizeof(int));
        return g;
    }
    void addEdge(struct graph *g, int a, int b) {
        struct node *new = malloc(sizeof new);
        new->to = b, new->next = g->rows[a], g->rows[a] = new;
    }
    void dfs(struct graph *g, int a) {
        g->seen[a] = 1;
        for (struct node *p = g->rows[a]; p; p = p->next)
            if (!g->seen[p->to]) dfs(g, p->to);
    }
    """
    found = check_c(source, "--claim=dfs=e", "--time")
    assert (found["status"], found["claims"][0]["verdict"]) == (0, "tight")


def test_an_array_that_fills_ends_the_series_and_an_array_of_edges_does_not_fill(check_c):
    source = """
    #define MAX 30
    typedef struct { int a, b; } edge;
    int adj[MAX][MAX], n, stack[MAX];
    edge found[MAX];
    void gather(void) {
        for (int a = 0, k = 0; a < n; a++)
            for (int b = 0; b < n; b++)
                if (adj[a][b]) found[k++] = (edge){a, b};
    }
    void push(void) {
        for (int a = 0, k = 0; a < n; a++)
            for (int b = 0; b < n; b++)
                if (adj[a][b]) stack[k++] = b;
    }
    """
    gather, push = check_c(source, "--claim=gather=v^2", "--claim=push=v")["claims"]
    assert (gather["verdict"], push["verdict"]) == ("tight", "violated")
    assert gather["range"]["e"][1] > 260 >= push["range"]["e"][1]


def test_a_v_that_loops_run_up_to_is_the_count_and_a_new_vertex_is_not(check_c):
    source = """
    struct cell { int name; struct cell *next, *row; };
    void add_vertex(struct cell **graph, int vnum) {
        struct cell *new = calloc(1, sizeof *new);
        new->name = vnum, new->next = *graph, *graph = new;
    }
    struct cell *find(struct cell **graph, int a) {
        struct cell *at = *graph;
        while (at->name != a) at = at->next;
        return at;
    }
    void add_edge(struct cell **graph, int a, int b) {
        struct cell *new = calloc(1, sizeof *new), *at = find(graph, a);
        new->name = b, new->next = at->row, at->row = new;
    }
    void visit(struct cell **graph, int v) {
        for (int a = 0; a < v; a++) find(graph, a);
    }
    """
    found = check_c(source, "--claim=visit=v^2")
    assert found["claims"][0]["verdict"] == "tight"
    assert any("visit(g, v)" in each for each in found["files"][0]["assumed"])


def test_an_array_that_main_would_have_made_is_made(check_c):
    source = """
    int n, top, *order, **adj;
    void f(int a, int *seen) {
        seen[a] = 1, order[top++] = a;
        for (int b = 0; b < n; b++)
            if (adj[a][b] && !seen[b]) f(b, seen);
    }
    """
    assert check_c(source, "--claim=f=v^2")["status"] == 0


def test_a_vast_table_is_narrowed_and_code_that_needs_an_edge_gets_one(check_c):
    source = """
    enum { MOST = 20000 };
    int n, cost[MOST][MOST];
    int f(void) {
        int *found = 0;
        for (int a = 1; a <= n - 1; a++)
            for (int b = 0; b < n; b++)
                if (cost[a][b]) found = &cost[a][b];
        return *found;
    }
    """
    found = check_c(source, "--claim=f=v^2")
    assert (found["status"], found["claims"][0]["graphs"]) == (0, ["isolate-free", "weighted"])
    assert not any("from 1" in each for each in found["files"][0]["assumed"])
