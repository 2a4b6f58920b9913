"""C on which a wrong guess may run without an error, and would give a wrong class."""

import pytest

# By what must be assumed.
CALLED = {
    "f is f(g, e, v)": """
        typedef struct { int v1, v2, weight; } edge;
        int f(edge e[], int n, int m) {
            int up[m], sum = 0;
            for (int i = 0; i < m; i++) up[i] = i;
            for (int i = 0; i < n; i++) sum += up[e[i].v1];
            return sum;
        }
    """,
    "f is uncounted(count()), f()": """
        int n, adj[30][30], indegree[30];
        void count(void) {
            for (int a = 0; a < n; a++) for (int b = 0; b < n; b++) if (adj[a][b]) indegree[b]++;
        }
        void f(void) {
            for (int a = 0; a < n; a++) for (int b = 0; b < n; b++) if (adj[a][b]) indegree[b]--;
        }
        int main(void) { count(); f(); }
    """,
    "f(v, g), on undirected graphs": """
        void f(int n, int *cells) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < n; b++) if (*(cells + a * n + b) == 1) putchar(b);
        }
    """,
    "f is f(g, NULL, v)": """
        struct cell { int data; struct cell *next; };
        void f(int a[9][9], struct cell *first, int n) {
            for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) if (a[i][j]) first = 0;
        }
        int main(void) { int a[9][9]; struct cell *first = NULL; f(a, first, 9); }
    """,
    "graph_hasedge is has_edge(a, b)": """
        int adj[30][30];
        void add_edge(int a, int b) { adj[a][b] = 1; }
        int has_edge(int a, int b) { if (adj[a][b]) return 1; return -1; }
        void f(int a) { adj[a][a] = 0; }
    """,
    "f is f(g, v)": """
        void f(int graph[][100], int vertex) {
            int degree[vertex];
            for (int a = 0; a < vertex; a++)
                for (int b = 0; b < vertex; b++) if (graph[a][b]) degree[a]++;
        }
    """,
    "ver is v": """
        int adj[30][30], ver;
        void ask(void) { scanf("%d", &ver); scanf("%d", adj[0]); }
        void f(void) {
            for (int a = 0; a < ver; a++) for (int b = 0; b < ver; b++) printf("%d", adj[a][b]);
        }
    """,
    "f is f(a + 1)": """
        int n, adj[30][30], seen[30];
        void f(int a) {
            seen[a - 1] = 1;
            for (int b = 0; b < n; b++) if (adj[a - 1][b] && !seen[b]) f(b + 1);
        }
    """,
    "f is f(a, 1)": """
        int n, adj[30][30], group[30];
        void f(int start, int labeler) {
            int queue[30], head = 0, tail = 0;
            queue[tail++] = start;
            group[start] = labeler;
            for (; head < tail; head++)
                for (int b = 0; b < n; b++)
                    if (adj[queue[head]][b] && !group[b]) { group[b] = labeler; queue[tail++] = b; }
        }
    """,
    "each sets[a].parent starts as -1": """
        struct { int parent; } sets[30];
        int n, adj[30][30];
        FILE *out;
        int root(int a) { return sets[a].parent < 0 ? a : root(sets[a].parent); }
        void f(void) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < n; b++)
                    if (adj[a][b] && root(a) != root(b)) {
                        sets[root(a)].parent = root(b);
                        fprintf(out, "%d", a);
                    }
        }
        int main(void) { for (int a = 0; a < n; a++) { sets[a].parent = -1; } f(); }
    """,
    "add_edge(g, <the edge's number>, a, b)": """
        typedef struct { int n, m, cells[100][100]; } Graph;
        void init_graph(Graph *g, int n, int m) { g->n = n, g->m = m; }
        void add_edge(Graph *g, int e, int x, int y) { g->cells[x][e] = g->cells[y][e] = 1; }
        void f(Graph *g, int x) { for (int k = 0; k < g->m; k++) if (g->cells[x][k]) putchar(k); }
    """,
    "far starts as all 999": """
        int n, adj[30][30], *far;
        void f(int a) {
            far[a] = 0;
            for (int b = 0; b < n; b++) if (adj[a][b] && far[b] == 999) f(b);
        }
        int main(void) { far = malloc(4 * n); for (int a = 0; a < n; a++) far[a] = 999; f(0); }
    """,
    "each behind a node for its own vertex": """
        struct Node { int vertex; struct Node *next; } *nodes[30];
        int n;
        void f(int a) { for (struct Node *b = nodes[a]->next; b; b = b->next) putchar(a); }
    """,
    "partner starts as all -1": """
        int n, adj[30][30];
        void f(int *partner) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < n; b++) if (adj[a][b] && partner[b] < 0) partner[b] = a;
        }
        int main(void) { int partner[4] = {-1, -1, -1, -1}; f(partner); }
    """,
    "createGraph(v, 0)": """
        typedef struct { int n, is_one_way, cells[30][30]; } Graph;
        Graph *createGraph(int n, int type) {
            Graph *g = calloc(1, sizeof *g);
            g->n = n, g->is_one_way = type;
            return g;
        }
        void add_edge(Graph *g, int a, int b) { g->cells[a][b] = 1; }
        void f(Graph *g, int a) { for (int b = 0; b < g->n; b++) if (g->cells[a][b]) putchar(b); }
    """,
    "m is raised from 10 to 260": """
        #define m 10
        void f(int adj[m][m], int n) {
            int copy[m][m];
            for (int a = 0; a < n; a++) for (int b = 0; b < n; b++) if (adj[a][b]) copy[b][a] = 1;
        }
    """,
    "vertices are numbered from 1": """
        typedef struct { int u, v, w; } Edge;
        void f(Edge edges[], int n, int m) {
            int *degree = calloc(n, sizeof(int));
            for (int k = 0; k < m; k++) degree[edges[k].u - 1]++;
        }
    """,
    "[a] = 0, f(a": """
        int n, adj[30][30];
        void f(int source, int far[]) {
            for (int a = 0; a < n; a++)
                for (int b = 0; b < n; b++) if (far[a] < 999 && adj[a][b]) far[b] = far[a] + 1;
        }
        int main(void) {
            int far[30], s = 2;
            for (int a = 0; a < n; a++) { far[a] = 999; }
            far[s] = 0;
            f(s, far);
        }
    """,
    "f is f(a, v)": """
        int n, adj[30][30];
        void f(int a, int k) {
            for (int round = 0; round < k; round++)
                for (int b = 0; b < n; b++) if (adj[a][b]) putchar(b);
        }
    """,
    "f is f(g, calloc(1, ": """
        typedef struct { int n, cells[30][30]; } Graph;
        void init_graph(Graph *g, int n) { g->n = n; }
        void add_edge(Graph *g, int a, int b) { g->cells[a][b] = 1; }
        void f(Graph *g, Graph *turned) {
            init_graph(turned, g->n);
            for (int a = 0; a < g->n; a++)
                for (int b = 0; b < g->n; b++) if (g->cells[a][b]) add_edge(turned, b, a);
        }
    """,
}


@pytest.mark.parametrize("assumed", CALLED)
def test_it_is_called_as_its_author_would(inspected, assumed):
    found = inspected(CALLED[assumed], "f.c")
    assert assumed in " ".join([*found.assumed, *found.own["f"].assumed])


def test_the_range_of_a_sort_is_no_pair_of_vertices(inspected):
    source = """
        typedef struct { int src, dest, weight; } Edge;
        int total(Edge *edges, int e) {
            int sum = 0;
            for (int k = 0; k < e; k++) sum += edges[k].weight;
            return sum;
        }
        int f(Edge *edges, int low, int high) {
            int sum = 0;
            for (int k = low; k < high; k++) sum += edges[k].weight;
            return sum;
        }
    """
    assert "part of an array" in inspected(source, "f.c").left_out["f"]


def test_vertices_that_are_counted_in_a_char_stay_few(inspected):
    source = """
        int n, adj[30][30];
        void f(int a) { char b; for (b = 0; b < n; b++) if (adj[a][b]) putchar(b); }
    """
    assert inspected(source, "f.c").capacity.vertices < 128


def test_a_graph_c_of_the_users_own_is_built(inspected, write):
    write("graph.h", "void mark(int a);")
    write("graph.c", "void mark(int a) {}")
    source = """
        #include "graph.h"
        int n, adj[30][30];
        void f(int a) { for (int b = 0; b < n; b++) if (adj[a][b]) mark(b); }
    """
    assert "f" in inspected(source, "f.c").own


def test_the_delete_of_a_queue_frees_no_graph(inspected):
    source = """
        int n, adj[30][30], queue[30], front;
        void add_edge(int a, int b) { adj[a][b] = 1; }
        int delete(void) { return queue[front++]; }
    """
    assert "delete" not in inspected(source, "f.c").aliases


def test_neither_our_setting_up_nor_sprintf_is_charged_to_the_rest(check_c):
    source = """
    typedef struct { int n, m, from[900], to[900]; } Graph;
    int far[100];
    void init_graph(Graph *g, int n) { g->n = n, g->m = 0; }
    void add_edge(Graph *g, int a, int b) { g->from[g->m] = a, g->to[g->m++] = b; }
    void f(Graph *g) { char text[20]; for (int k = 0; k < g->m; k++) sprintf(text, "%d", far[0]); }
    void ask(Graph *g) { for (int a = 0; a < g->n; a++) { far[a] = 7; scanf("%d", far); } }
    """
    rows = {row["op"]: row for row in check_c(source, "--op=graph_new", "--op=f")["claims"]}
    assert [(row["fitted"], row["reason"]) for row in rows.values()] == [("1", ""), ("e", "")]


def test_the_tail_of_a_do_loop_is_no_loop_that_never_ran(check_c):
    source = """
    int n, adj[30][30];
    void f(int a) {
        int b = 0;
        do {
            if (adj[a][b]) putchar(b);
            b++;
        } while (b < n);
    }
    """
    assert check_c(source, "--claim=f=v")["status"] == 0


def test_a_queue_that_is_empty_by_the_time_it_is_cleared_hides_no_work(check_c):
    source = """
    int n, adj[30][30], length;
    void clear_queue(void) {
        while (length > 0) {
            length--;
        }
    }
    void f(int a) { for (int b = 0; b < n; b++) if (adj[a][b]) putchar(b); clear_queue(); }
    """
    assert check_c(source, "--claim=f=v")["status"] == 0


def test_a_heap_of_pairs_is_no_graph(inspected):
    source = """
        typedef struct pair { int node, val, parent; } *Pair;
        typedef struct heap { Pair items[99]; int size; } *PriorityQueue;
        int n;
        Pair createPair(int n, int b) { Pair p = malloc(12); p->node = n, p->val = b; return p; }
        void add(PriorityQueue pq, Pair p) { pq->items[pq->size++] = p; }
        void f(int n, int adj[n][n]) {
            for (int a = 0; a < n; a++) for (int b = 0; b < n; b++) if (adj[a][b]) putchar(b);
        }
    """
    found = inspected(source, "f.c")
    assert ("f" in found.own, "graph_addedge" in found.aliases.values()) == (True, False)


@pytest.mark.parametrize(("back", "kinds"), [("", ("directed",)), ("put(b, a);", ())])
def test_an_array_of_edges_is_directed_unless_each_is_listed_both_ways(inspected, back, kinds):
    source = f"""
        int m, from[99], to[99];
        static void put(int a, int b) {{ from[m] = a, to[m++] = b; }}
        void add_edge(int a, int b) {{ put(a, b); {back} }}
    """
    assert inspected(source, "f.c").kinds == kinds


def test_the_source_of_a_header_is_found_under_src(inspected, write):
    write("include/mark.h", "void mark(int a);")
    write("src/parts/mark.c", "void mark(int a) {}")
    source = """
        #include "mark.h"
        int n, adj[30][30];
        void f(int a) { for (int b = 0; b < n; b++) if (adj[a][b]) mark(b); }
    """
    assert "f" in inspected(source, "src/tools/f.c").own


def test_a_loop_in_a_macro_up_to_a_constant_is_left_out(inspected):
    source = """
        #define EACH(i, last) for (int i = 0; i < last; i++)
        int n, adj[100][100], copy[100][100];
        void g(int a) { for (int b = 0; b < n; b++) if (adj[a][b]) putchar(b); }
        void f(void) { EACH(a, 50) EACH(b, 50) copy[a][b] = adj[a][b]; }
    """
    assert "same steps on every graph" in inspected(source, "f.c").left_out["f"]


def test_a_store_into_a_cell_declares_no_table(inspected):
    source = """
        #define MAX 10
        int n, adj[MAX][MAX];
        void f(int a) { for (int b = 0; b < n; b++) if (adj[a][b]) putchar(b); }
        int main(void) { adj[5][5] = 0; }
    """
    assert not any("length 5" in each for each in inspected(source, "f.c").assumed)
