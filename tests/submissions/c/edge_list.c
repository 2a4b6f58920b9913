#include "graph.h"

typedef struct edge { vertex a, b; struct edge *next; } edge;
struct graph_header { edge *first; };

graph_t graph_new(unsigned n) { return xcalloc(1, sizeof(struct graph_header)); }
void graph_addedge(graph_t g, vertex v, vertex w) {
  edge *added = xmalloc(sizeof(edge));
  *added = (edge){v, w, g->first};
  g->first = added;
}
static bool find(edge *at, vertex v, vertex w) {
  return at && ((at->a == v && at->b == w) || (at->a == w && at->b == v) || find(at->next, v, w));
}
bool graph_hasedge(graph_t g, vertex v, vertex w) { return find(g->first, v, w); }
void graph_free(graph_t g) {
  for (edge *at = g->first, *next; at; at = next) next = at->next, free(at);
  free(g);
}
