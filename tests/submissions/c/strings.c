/* Each row is a string, and a look-up measures it first. Its contracts are dear. */
#define DEBUG
#include "graph.h"
#include "lib/contracts.h"

struct graph_header { unsigned n; char *text; };

static char *row(graph_t g, vertex v) { return g->text + (size_t)v * (g->n + 1); }
static bool is_graph(graph_t g) { return strlen(row(g, 0)) == g->n; }

graph_t graph_new(unsigned n) {
  graph_t g = malloc(sizeof *g);
  *g = (struct graph_header){n, calloc(n, n + 1)};
  for (vertex v = 0; v < n; v++) memset(row(g, v), '.', n);
  return g;
}
void graph_addedge(graph_t g, vertex v, vertex w) {
  REQUIRES(is_graph(g));
  assert(is_graph(g));
  row(g, v)[w] = row(g, w)[v] = '#';
}
bool graph_hasedge(graph_t g, vertex v, vertex w) {
  return w < strlen(row(g, v)) && row(g, v)[w] == '#';
}
void graph_free(graph_t g) { free(g->text), free(g); }
