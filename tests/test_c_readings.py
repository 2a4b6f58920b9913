"""C whose graph may be read in several ways, or that leans on its main."""

import pytest

from corpora import RIGHT_VERDICTS, sampled


def walk(variables, loop, other, test="1"):
    return f"""
    {variables}
    int seen[50];
    void f(int here) {{
        seen[here] = 1;
        for ({loop}) if ({test} && !seen[{other}]) f({other});
    }}
    """


# By what must be said to have been assumed: the source, a true bound and a false one.
FILES = {
    "flags is filled in as a matrix": (
        """
        void f(char flags[][100], int n) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < n; b++) if (flags[a][b] == 1) putchar(b);
        }
        """,
        *("v^2", "v + e"),
    ),
    "f is f(a, v)": (
        """
        int adj[50][50], colour[50];
        int first[] = {
        #include "numbers.inc"
        };
        void f(int a, int vertices) {
            int queue[50], front = 0, rear = 0;
            for (colour[queue[0] = a] = 1; front <= rear; a = queue[++front])
                for (int b = 0; b < vertices; b++) {
                    if (adj[a][b] && !colour[b]) { colour[b] = -colour[a]; queue[++rear] = b; }
                }
        }
        """,
        *("v^2", "v + e"),
    ),
    "each state[a] starts as unseen": (
        """
        #define unseen 1
        int n, adj[50][50], state[50];
        void f(int a) {
            state[a] = 2;
            for (int b = 0; b < n; b++) if (adj[a][b] && state[b] == unseen) f(b);
        }
        void ask(void) { for (int a = 0; a < n; a++) { state[a] = unseen; scanf("%d", adj[a]); } }
        """,
        *("v^2", "v + e"),
    ),
    "each info[a][0] starts as 5000": (
        """
        int n, adj[50][50], info[50][4];
        void f(int a) {
            info[a][0] = 6000;
            for (int b = 0; b < n; b++) if (adj[a][b] && info[b][0] == 5000) f(b);
        }
        int main(void) { for (int a = 0; a < n; a++) { info[a][1] = 0; info[a][0] = 5000; } }
        """,
        *("v^2", "v + e"),
    ),
    "last starts as v - 1": (
        """
        int n, last, adj[50][50], seen[50], order[50];
        void f(int a) {
            seen[a] = 1;
            for (int b = 0; b < n; b++) if (adj[a][b] && !seen[b]) f(b);
            order[last--] = a;
        }
        int main(void) { scanf("%d", &n); last = n - 1; f(0); }
        """,
        *("v^2", "v + e"),
    ),
    "<an array of zeros>, a, 1)": (
        """
        void f(int **adj, int n, int *labels, int a, int label) {
            labels[a] = label;
            for (int b = 0; b < n; b++) if (adj[a][b] && !labels[b]) f(adj, n, labels, b, label);
        }
        """,
        *("v^2", "v + e"),
    ),
    "g = add_vertex(g, a)": (
        """
        struct node { int name; struct node *next, *to; };
        struct node *add_vertex(struct node *g, int name) {
            struct node *made = calloc(1, sizeof *made);
            made->name = name, made->next = g;
            return made;
        }
        static struct node *find(struct node *g, int name) {
            while (g->name != name) g = g->next;
            return g;
        }
        void add_edge(struct node *g, int a, int b) {
            struct node *arc = calloc(1, sizeof *arc), *from = find(g, a);
            arc->to = find(g, b), arc->next = from->to, from->to = arc;
        }
        void f(struct node *g) {
            for (; g; g = g->next)
                for (struct node *arc = g->to; arc; arc = arc->next) putchar(arc->to->name);
        }
        """,
        *("v + e", "v"),
    ),
    "graph_addedge is add_edge(g, a, b, weight)": (
        """
        typedef struct Link { int weight, value; struct Link *next; } Link;
        void add_edge(Link *graph, int a, int b, int w) {
            Link *item = malloc(sizeof *item);
            *item = (Link){w, b, graph[a].next};
            graph[a].next = item;
        }
        void f(Link *graph, int a) {
            for (Link *at = graph[a].next; at; at = at->next) putchar(at->value);
        }
        """,
        *("v", "1"),
    ),
    "cells is filled in": (
        """
        typedef struct { int u, v, w; } Edge;
        Edge *createEdge(int u, int v, int w) {
            Edge *made = malloc(sizeof *made);
            *made = (Edge){u, v, w};
            return made;
        }
        void f(int **cells, int n) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < n; b++) if (cells[a][b]) createEdge(a, b, 1);
        }
        """,
        *("v^2", "v + e"),
    ),
    "graph_new is the globals": (
        """
        struct graph { int count; int cells[40][40]; } *g;
        void add_edge(int a, int b) { g->cells[a][b] = 1; if (a >= g->count) g->count = a + 1; }
        void f(int here) {
            for (int b = 0; b < g->count; b++) if (g->cells[here][b]) putchar(b);
        }
        int main(void) { g = malloc(sizeof *g); g->count = 0; }
        """,
        *("v", "1"),
    ),
    "cells is filled in as a matrix": (
        """
        struct graph { int n; int **cells; };
        struct graph *sample(int n) {
            struct graph *g = malloc(sizeof *g);
            g->n = n, g->cells = malloc(n * sizeof *g->cells);
            for (int a = 0; a < n; a++) g->cells[a] = calloc(n, sizeof **g->cells);
            g->cells[0][1] = g->cells[1][8] = g->cells[8][2] = 1;
            return g;
        }
        void f(struct graph *g) {
            char text[40];
            for (int a = 0; a < g->n; a++)
                for (int b = 0; b < g->n; b++) if (g->cells[a][b]) snprintf(text, 40, "%d", b);
        }
        """,
        *("v^2", "v + e"),
    ),
    "a matrix in one row": (
        """
        void f(int *cells, int n) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < n; b++) if (*(cells + a * n + b)) putchar(b);
        }
        """,
        *("v^2", "v + e"),
    ),
    "add_vertex()": (
        """
        struct node { int label; struct node *next; } *heads[50];
        int labels[50], count;
        void add_vertex(void) { int data; scanf("%d", &data); labels[count++] = data + 1; }
        void add_edge(int a, int b) {
            for (int at = 0; at < count; at++)
                if (labels[at] == a + 1) {
                    struct node *new = malloc(sizeof *new);
                    new->label = b, new->next = heads[at], heads[at] = new;
                }
        }
        void f(void) {
            for (int a = 0; a < count; a++)
                for (struct node *p = heads[a]; p; p = p->next) putchar(p->label);
        }
        """,
        *("v + e", "v"),
    ),
    "E is e": (
        """
        #define V 6
        #define E 9
        typedef struct { int from, to, weight; } edge;
        void f(edge edges[E]) {
            for (int a = 0; a < V; a++)
                for (int k = 0; k < E; k++) if (edges[k].from == a) putchar(edges[k].to);
        }
        """,
        *("v + v * e", "v + e"),
    ),
    "roots starts as all -1": (
        """
        typedef struct { int from, to; } edge;
        void f(edge *edges, int *roots, int E) {
            for (int k = 0; k < E; k++) {
                int a = edges[k].from;
                while (roots[a] != -1 && roots[a] != a) a = roots[a];
                if (roots[edges[k].to] == -1) roots[edges[k].to] = -1;
                if (k == 0) roots[edges[k].to] = edges[k].to, roots[a] = edges[k].to;
            }
        }
        int main(void) { int tree[9]; edge e[9]; memset(tree, -1, sizeof tree); f(e, tree, 9); }
        """,
        *("e", "log e"),
    ),
    "graph_new is n = v; init(); n = v": (
        """
        int n;
        struct node { int to; struct node *next; } *rows[] = {NULL, NULL, NULL, NULL, NULL, NULL};
        void init(void) { for (int a = 0; a < n; a++) rows[a] = NULL; }
        void add_edge(int a, int b) {
            struct node *new = malloc(sizeof *new);
            new->to = b, new->next = rows[a], rows[a] = new;
        }
        void f(void) {
            for (int a = 0; a < n; a++)
                for (struct node *p = rows[a]; p; p = p->next) putchar(p->to);
        }
        """,
        *("v + e", "v"),
    ),
    "conio.h is a stand-in": (
        walk(
            "#include <conio.h>\nint adj[50][50], n;", "int b = 0; b < n; b++", "b", "adj[here][b]"
        )
        + "void main() { clrscr(); f(0); getch(); }",
        *("v^2", "v + e"),
    ),
    "label starts as 1": (
        """
        int adj[50][50], part[50], n, label;
        void f(int here) {
            part[here] = label;
            for (int b = 0; b < n; b++) if (adj[here][b] && part[b] == 0) f(b);
        }
        void parts(void) { for (int a = 0; a < n; a++) if (!part[a]) ++label, f(a); }
        """,
        *("v^2", "v + e"),
    ),
    "f is f(rows, v)": (
        """
        struct node { int to; struct node *next; } *rows[50];
        void add_edge(int a, int b) {
            struct node *new = malloc(sizeof *new);
            new->to = b, new->next = rows[a], rows[a] = new;
        }
        void f(struct node **lists, int n) {
            for (int a = 0; a < n; a++)
                for (struct node *p = rows[a]; p; p = p->next) putchar(p->to);
        }
        int main(void) { f(rows, 3); }
        """,
        *("v + e", "v"),
    ),
    "arrays of length 10 are made longer": (
        """
        int n = 3, adj[10][10] = {{0, 1}, {1, 0}};
        void f(void) { for (int a = 0; a < n; a++) for (int b = 0; b < n; b++) putchar(adj[a][b]); }
        """,
        *("v^2", "v + e"),
    ),
    "graph_addedge is add_edge(a, b)": (
        """
        #define MAX_VERTICES 10
        #define MAX_EDGES (2 * MAX_VERTICES)
        int ends[MAX_EDGES], seen[MAX_VERTICES], m;
        void add_edge(int a, int b) { if (m < MAX_EDGES - 1) ends[m++] = a, ends[m++] = b; }
        void f(void) { for (int k = 0; k < m; k++) for (int j = 0; j < k; j++) seen[ends[j]]++; }
        """,
        *("1 + e^2", "v + v e"),
    ),
    "an array of edges, beside to and cost": (
        """
        int n, m, from[500], to[500], cost[500], best[50];
        void f(void) {
            for (int round = 1; round < n; round++)
                for (int k = 1; k <= m; k++)
                    if (best[to[k]] > best[from[k]] - cost[k]) best[to[k]] = -round;
        }
        int main(void) {
            for (int k = 1; k <= m; k++) scanf("%d %d %d", &from[k], &to[k], &cost[k]);
        }
        """,
        *("v + v e", "v^2"),
    ),
    "graph_new is g = &rows": (
        walk(
            """
            struct node { int to; struct node *next; } *rows[50];
            void add_edge(struct node *list[], int a, int b) {
                struct node *new = malloc(sizeof *new);
                new->to = b, new->next = list[a], list[a] = new;
            }
            int main(void) { add_edge(rows, 0, 1); }
            """,
            "struct node *p = rows[here]; p; p = p->next",
            "p->to",
        ),
        *("v + e", "v"),
    ),
    "a loop up to 4 runs up to v": (
        """
        void f(int cells[4][4]) {
            for (int a = 0; a < 4; a++)
                for (int b = 0; b < 4; b++) printf("%d ", cells[a][b]);
        }
        """,
        *("v^2", "v + e"),
    ),
    "f is f(g), on": (
        """
        struct Edge { int from, to, weight; };
        struct Graph { int n, e; struct Edge edges[20]; };
        void show(struct Edge edges[], int n) { for (int k = 0; k < n; k++) putchar(edges[k].to); }
        void f(struct Graph *g) { for (int a = 0; a < g->n; a++) show(g->edges, g->e); }
        """,
        *("v + v e", "v^2"),
    ),
    "adj is filled in as a matrix": (
        """
        int adj[50][50], indegree[50], queue[50], n;
        void topological_sort(void) {
            int front = 0, rear = 0;
            for (int a = 0; a < n; a++) if (!indegree[a]) queue[rear++] = a;
            while (front < rear)
                for (int here = queue[front++], b = 0; b < n; b++)
                    if (adj[here][b] && !--indegree[b]) queue[rear++] = b;
        }
        void f(void) { topological_sort(); }
        int main(void) { int a, b; scanf("%d %d", &a, &b); adj[a][b] = 1, indegree[b]++; }
        """,
        *("v^2", "v + e"),
    ),
    "g = calloc(v + 1,": (
        """
        typedef struct { char name[8]; int degree; } city;
        void add_road(city all[], int a, int b) { all[a].degree++, all[b].degree++; }
        void f(city all[], int n) { for (int a = 0; a < n; a++) printf("%d", all[a].degree); }
        """,
        *("v", "1"),
    ),
    "numbered from 1": (
        """
        struct graph { int n, **cells; };\N{NO-BREAK SPACE}
        void add_edge(struct graph *g, int a, int b) { g->cells[a - 1][b - 1] = 1; }
        void f(struct graph *g) { for (int a = 0; a < g->n; a++) printf("%d", g->cells[a][a]); }
        """,
        *("v", "1"),
    ),
    "graph_init(g)": (
        """
        typedef struct { int n, degree[50]; } graph;
        void graph_init(graph *g) { g->n = 0; }
        void add_edge(graph *g, int a, int b) { g->degree[a]++, g->degree[b]++; }
        void f(graph *g) { for (int a = 0; a < g->n; a++) printf("%d", g->degree[a]); }
        """,
        *("v", "1"),
    ),
    "rows is filled in as linked lists": (
        walk(
            "struct cell { int to; struct cell *next; };\n"
            "struct row { char name; struct cell *first; } rows[50];",
            "struct cell *c = rows[here].first; c; c = c->next",
            "c->to",
        ),
        *("v + e", "v"),
    ),
    "heads is filled in as linked lists": (
        walk(
            "struct cell { int vertex; struct cell *next; } heads[50];",
            "struct cell *c = heads[here].next; c; c = c->next",
            "c->vertex",
        ),
        *("v + e", "v"),
    ),
    "with their lengths in degree": (
        walk("int adj[50][50], degree[50];", "int k = 0; k < degree[here]; k++", "adj[here][k]"),
        *("v + e", "v"),
    ),
    "with their lengths in sizes": (
        """
        int f(int **graph, int graphSize, int *sizes) {
            int total = 0;
            for (int a = 0; a < graphSize; a++)
                for (int k = 0; k < sizes[a]; k++) total += graph[a][k];
            return total;
        }
        """,
        *("v + e", "v"),
    ),
    "f(v, g, e, <an array of zeros>)": (
        """
        int f(int n, int **edges, int edgesSize, int *edgesColSize) {
            int total = 0;
            for (int a = 0; a < n; a++)
                for (int k = 0; k < edgesSize; k++) total += edges[k][0] == a && edges[k][1];
            return total;
        }
        """,
        *("v + v e", "v^2"),
    ),
    "with a as its input": (
        """
        int adj[20][20], n;
        int f(void) {
            int start, total = 0;
            printf("From? ");
            scanf("%d", &start);
            for (int a = 0; a < n; a++) total += adj[start][a];
            return total;
        }
        """,
        *("v", "1"),
    ),
    "graph_addedge is remember(a, b)": (
        """
        struct pair { int from, to; struct pair *next; } *all;
        void remember(int from, int to) {
            struct pair *new = malloc(sizeof *new);
            new->from = from, new->to = to, new->next = all, all = new;
        }
        void f(void) { for (struct pair *p = all; p; p = p->next) printf("%d", p->to); }
        int main(void) { int x, y; while (scanf("%d %d", &x, &y) == 2) remember(x, y); }
        """,
        *("1 + e", "v"),
    ),
    "g = init_graph(g, v)": (
        """
        typedef struct { int v, *degree; } graph;
        graph *init_graph(graph *g, int v) { g->v = v, g->degree = calloc(v, 4); return g; }
        void add_edge(graph *g, int a, int b) { g->degree[a]++, g->degree[b]++; }
        void f(graph *g) { for (int a = 0; a < g->v; a++) printf("%d", g->degree[a]); }
        """,
        *("v", "1"),
    ),
    "with -1 for no edge": (
        walk("int n, cost[50][50];", "int a = 0; a < n; a++", "a", "cost[here][a] != -1"),
        *("v + v min(v, e)", "v + e"),
    ),
    "a blank record for each vertex": (
        """
        struct state { int is_seen, parent; };
        void f(int n, int adj[n][n], struct state *states[], int here) {
            states[here]->is_seen = 1;
            for (int a = 0; a < n; a++)
                if (adj[here][a] && !states[a]->is_seen) f(n, adj, states, a);
        }
        """,
        *("v + v min(v, e)", "v + e"),
    ),
    "leader starts as 0, 1, 2": (
        """
        struct edge { int u, v, w; };
        void f(struct edge edges[], int m, int leader[], int n) {
            for (int k = 0; k < m; k++) {
                int old = leader[edges[k].u], new = leader[edges[k].v];
                if (old != new)
                    for (int a = 0; a < n; a++)
                        if (leader[a] == old) leader[a] = new;
            }
        }
        int main(void) { int leader[9]; for (int a = 0; a < 9; a++) leader[a] = a; }
        """,
        *("1 + e + v min(v, e)", "v + e"),
    ),
    "weight is filled in": (
        """
        int weight[50][50], path[50][50];
        void clear(int path[][50], int n) { while (n--) path[n][0] = path[0][n] = 0; }
        void f(int n) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < n; b++)
                    if (weight[a][b])
                        for (int c = 0; c < n; c++) path[b][c] = path[a][c];
        }
        int main(void) { int a, b; scanf("%d %d", &a, &b); weight[a][b] = 1; }
        """,
        *("v^2 + v e", "v^2"),
    ),
    "sort(g->edges, e)": (
        """
        struct Edge { int from, to, weight; };
        struct Graph { int n, e; struct Edge edges[20]; };
        void sort(struct Edge edges[], int n) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < a; b++)
                    edges[a].weight += edges[b].weight < 0;
        }
        void f(struct Graph *g) { sort(g->edges, g->e); }
        """,
        *("1 + e^2", "v + e"),
    ),
}


@pytest.mark.parametrize("words", sampled(FILES, 4))
def test_a_true_bound_passes_and_a_false_one_fails(check_c, write, words):
    write("numbers.inc", "1, 2, 3")
    source, true, false = FILES[words]
    others = ["--claim=sort=1 + e^2"] * ("sort" in words)
    found = check_c(source, f"--claim=f={true}", f"--claim=f={false}", *others)
    assert [row["verdict"] for row in found["claims"] if row["op"] == "f"] in RIGHT_VERDICTS
    assert all(row["verdict"] in ("tight", "holds") for row in found["claims"] if row["op"] != "f")
    assert any(words in each for each in found["files"][0]["assumed"])


IDLE = {
    "no input reached f.c line 4": """
        int adj[9][9], best[9], heap[9], n;
        void lift(int at) {
            while (at && heap[at / 2] > heap[at])
                at /= 2;
        }
        void f(int here) {
            for (int b = 0; b < n; b++)
                if (adj[here][b] && best[b] > 0) lift(b);
        }
    """,
    "took its search deeper": """
        int adj[9][9], parent[9], n;
        void f(int here) {
            if (parent[here] > 0) f(parent[here]);
            parent[here] = adj[here][0];
        }
    """,
    "it does nothing": """
        int adj[9][9], n;
        void show(int adj[9][9]) { for (int a = 0; a < n; a++) printf("%d", adj[a][a]); }
        void f(int adj[9][9]) { /* to do */ }
    """,
    "search on, at line 8": """
        int adj[9][9], state[9], queue[9], front, rear, n;
        void insert(int a) { queue[rear] = a; rear = rear + 1; }
        void f(int start) {
            insert(start);
            while (front < rear)
                for (int a = 0, here = queue[front++]; a < n; a++)
                    if (adj[here][a] && state[a] == 1) insert(a), state[a] = 2;
        }
    """,
    "went the same way on every graph": """
        #define INF 9999
        int adj[9][9], n, count;
        int is_far(int a) { return adj[a][0] == INF; }
        void f(void) { for (int a = 0; a < n; a++) if (adj[0][a]) count++; }
    """,
    "took its search back": """
        int adj[9][9], colour[9], n;
        int f(int here) {
            if (here == n) return 1;
            for (int c = 1; c <= 99; c++) {
                int is_free = 1;
                for (int b = 0; b < n; b++) if (adj[here][b] && colour[b] == c) is_free = 0;
                colour[here] = c;
                if (!is_free) continue;
                if (f(here + 1)) return 1;
                colour[here] = 0;
            }
            return 0;
        }
    """,
    "nothing says what to pass as e": """
        int cost[9][9], from[9], to[9];
        void show(int n) { for (int a = 0; a < n; a++) printf("%d", cost[a][a]); }
        void f(int n, int e) { for (int k = 0; k < e; k++) cost[from[k]][to[k]]++; }
    """,
    "took its search on": """
        int adj[9][9], colour[9], n;
        void f(int here) { for (int a = 0; a < n; a++) if (adj[here][a] && colour[a] == 7) f(a); }
    """,
    "search on, at line 7": """
        int adj[9][9], state[9], queue[9], n;
        void f(int start) {
            int front = 0, rear = 1;
            while (front < rear)
                for (int a = 0, here = queue[front++]; a < n; a++)
                    if (adj[here][a] && state[a] == 1) queue[rear++] = a, state[a] = 2;
        }
    """,
    "no input reached f.c line 5": """
        int adj[9][9], stack[9], top, n;
        void f(void) {
            for (int a = 0; a < n; a++) adj[a][a] = 0;
            while (top > 0) {
                top--;
                for (int b = 0; b < n; b++) adj[stack[top]][b] = 0;
            }
        }
    """,
    "reads flow, which was not filled in": """
        int adj[9][9], flow[9][9], n;
        void show(void) { for (int a = 0; a < n; a++) printf("%d %d", adj[a][a], adj[a][0]); }
        void f(void) { for (int a = 0; a < n; a++) if (adj[0][a] && flow[0][a]) show(); }
        int main(void) { scanf("%d", &adj[0][0]); flow[0][1] = 1; }
    """,
}


@pytest.mark.parametrize("reason", sampled(IDLE, 2))
def test_work_that_did_not_run_passes_no_claim(check_c, reason):
    (row,) = check_c(IDLE[reason], "--claim=f=v")["claims"]
    assert row["verdict"] == "inconclusive"
    assert reason in row["reason"]


def test_a_field_that_counts_edges_is_not_set_to_v(check_c):
    source = """
    typedef struct edge { int to; struct edge *next; } edge;
    typedef struct { int size; edge *last; } list;
    list *new_list(void) { return calloc(1, sizeof(list)); }
    void add_edge(list *g, int from, int to) {
        edge *new = calloc(1, sizeof *new);
        if (g->size++) g->last->next = new;
        g->last = new;
    }
    """
    assert check_c(source, "--claim=add_edge=1")["status"] == 0


def test_a_menu_is_not_given_a_vertex_for_its_choice(check_c):
    source = """
    int adj[9][9], n;
    void show(void) { for (int a = 0; a < n; a++) printf("%d", adj[a][a]); }
    void f(void) { int x; scanf("%d", &x); switch (x) { case 9: show(); } adj[0][0] = 0; }
    """
    assert "calls scanf" in check_c(source, "--claim=f=1")["claims"][0]["reason"]


def test_a_menu_in_main_does_not_keep_the_rest_from_being_counted(check_c):
    cases = "".join(f'case {k}: puts("{k}"); scanf("%d", &n); break;' for k in range(8))
    source = f"""
    int adj[9][9], n;
    void f(void) {{ for (int a = 0; a < n; a++) printf("%d, ", adj[a][a]); }}
    int main(void) {{ switch (getchar()) {{ {cases} }} }}
    """
    (row,) = check_c(source, "--claim=f=v")["claims"]
    assert (row["verdict"], row["metric"]) == ("tight", "steps")


def test_a_depth_starts_as_main_starts_it_and_a_cell_is_seen_through_its_index(check_c):
    source = """
    #define INF 9999
    int adj[9][9], path[9], used[9], n;
    int f(int pos) {
        if (pos == n) return 1;
        for (int b = 1; b < n; b++)
            if (!used[b] && adj[path[pos - 1]][b]) {
                used[b] = 1, path[pos] = b;
                if (f(pos + 1)) return 1;
                used[b] = 0;
            }
        return 0;
    }
    int main(void) { f(1); }
    """
    found = check_c(source, "--claim=f=v^3", "--shape=complete:cut-off")
    assert found["claims"][0]["verdict"] == "violated"
    assert any("f is f(1)" in each for each in found["files"][0]["assumed"])


def test_code_that_lists_every_colouring_is_given_colours_and_explodes(check_c):
    source = """
    int adj[9][9], colour[9], n, m;
    void f(int k) {
        for (int c = 1; c <= m; c++) {
            int b = 0;
            while (b < k && !(adj[k][b] && colour[b] == c)) b++;
            colour[k] = c;
            if (b == k && k + 1 < n) f(k + 1);
        }
    }
    int main(void) { scanf("%d", &m); f(0); }
    """
    found = check_c(source, "--claim=f=v^4", "--shape=path")
    assert found["claims"][0]["verdict"] == "violated"
    assert "m is 3" in found["files"][0]["assumed"]


def test_a_path_starts_as_main_starts_it_and_its_helper_is_not_run_alone(check_c):
    source = """
    int adj[9][9], path[9], n;
    void advance(int k) {
        while ((path[k] = (path[k] + 1) % (n + 1))) {
            int at = 1;
            while (at < k && path[at] != path[k]) at++;
            if (at == k && adj[path[k - 1]][path[k]]) return;
        }
    }
    void f(int k) { while (advance(k), path[k]) if (k < n) f(k + 1); }
    int main(void) { for (int a = 1; a <= n; a++) path[a] = 0; path[1] = 1; f(2); }
    """
    found = check_c(source, "--claim=f=v^3", "--claim=advance=v")
    assert [row["verdict"] for row in found["claims"]] == ["violated", "inconclusive"]
    assert "path[1] = 1, as in main" in found["files"][0]["assumed"]


def test_a_function_in_a_header_is_read_from_its_own_lines(check, write):
    write("walks.h", walk("int n, adj[50][50];", "int b = 0; b < n; b++", "b", "adj[here][b]"))
    source = '#include "walks.h"\nint main(void) {\n' + "while (n--) if (n) f(n);\n" * 9 + "}"
    found = check(write("main.c", source), "--claim=f=v + e")
    assert [row["verdict"] for row in found["claims"]] == ["violated"]


def test_a_function_on_an_array_that_was_not_filled_in_is_left_out(check_c):
    source = """
    struct graph { int n, *names, **adj; };
    int first(struct graph *g, int a) { return g->adj[a][0] ? g->adj[a][1] : 0; }
    int place(struct graph *g, int name) {
        return (int *)memchr(g->names, name, g->n * sizeof(int)) - g->names;
    }
    void show(struct graph *g) {
        for (int a = 0; a < g->n; a++) for (int b = 0; b < g->n; b++) putchar(g->adj[a][b]);
    }
    """
    left_out = check_c(source)["files"][0]["not_checked"]
    assert left_out["place"] == "it reads nothing that was filled in"


def test_a_search_that_is_only_slow_is_not_kept_to_trees(check_c):
    source = """
    typedef struct { int n, adj[100][100]; } Graph;
    int seen[100];
    int is_edge(Graph g, int a, int b) { return g.adj[a][b]; }
    void f(Graph g, int here) {
        seen[here] = 1;
        for (int b = 0; b < g.n; b++) if (!seen[b] && is_edge(g, here, b)) f(g, b);
        seen[here] = 0;
    }
    """
    (row,) = check_c(source, "--claim=f=v^2")["claims"]
    assert row["verdict"] not in ("tight", "holds")


def test_what_prints_the_paths_that_a_search_would_have_left_is_left_out(check_c):
    source = """
int n, adj[50][50], before[50][50];
void add_edge(int a, int b) { adj[a][b] = 1, before[a][b] = a; }
void path(int a, int b) {
    if (a != b && adj[a][b]) path(a, before[a][b]);
    putchar(b);
}
void paths(void) {
    for (int a = 0; a < n; a++) for (int b = 0; b < n; b++) path(a, b);
}
"""
    assert "follows before" in check_c(source)["files"][0]["not_checked"]["paths"]


def test_a_file_that_its_helper_includes_back_is_still_watched(check_c, write):
    write("f.h", "void mark(int a);\nextern int seen[50];")
    write("marks.h", '#include "f.h"')
    write("marks.c", '#include "marks.h"\nint seen[50];\nvoid mark(int a) { seen[a] = 1; }')
    source = """
    #include "marks.h"
    int n, adj[50][50];
    void f(int a) {
        mark(a);
        for (int b = 0; b < n; b++) if (adj[a][b] && !seen[b]) f(b);
    }
    """
    assert check_c(source, "--claim=f=v^2")["status"] == 0
