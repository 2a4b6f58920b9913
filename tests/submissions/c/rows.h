/* A graph as an array for each vertex. The including file says how a row grows. */
#include "graph.h"
#include "xalloc.h"

typedef struct { vertex *items; unsigned used, room; } row;
struct graph_header { unsigned n; row *rows; };
static void put(row *r, vertex w);

graph_t graph_new(unsigned n) {
  graph_t g = xmalloc(sizeof *g);
  *g = (struct graph_header){n, xcalloc(n, sizeof(row))};
  return g;
}
void graph_addedge(graph_t g, vertex v, vertex w) { put(&g->rows[v], w), put(&g->rows[w], v); }
void graph_free(graph_t g) {
  for (vertex v = 0; v < g->n; v++) free(g->rows[v].items);
  free(g->rows), free(g);
}
#ifndef OWN_SEARCH
bool graph_hasedge(graph_t g, vertex v, vertex w) {
  for (unsigned at = 0; at < g->rows[v].used; at++)
    if (g->rows[v].items[at] == w) return true;
  return false;
}
#endif
