/* An adjacency matrix that achieves the lecture's table. */
#include <stdlib.h>

#include "graph.h"
#include "lib/contracts.h"
#include "lib/xalloc.h"

struct graph_header {
  size_t size;
  bool *flags;
};
typedef struct node {
  vertex neighbor;
  struct node *next;
} node;
struct neighbor_header {
  node *first;
};

graph_t graph_new(unsigned int size) {
  graph_t G = xmalloc(sizeof(*G));
  G->size = size;
  G->flags = xcalloc(G->size * G->size, sizeof(bool));
  return G;
}

void graph_free(graph_t G) {
  free(G->flags);
  free(G);
}

unsigned int graph_size(graph_t G) { return G->size; }

bool graph_hasedge(graph_t G, vertex v, vertex w) { return G->flags[v * G->size + w]; }

void graph_addedge(graph_t G, vertex v, vertex w) {
  REQUIRES(v != w && !graph_hasedge(G, v, w));
  G->flags[v * G->size + w] = G->flags[w * G->size + v] = true;
}

neighbors_t graph_get_neighbors(graph_t G, vertex v) {
  neighbors_t cursor = xcalloc(1, sizeof(*cursor));
  for (vertex w = 0; w < G->size; w++) {
    if (graph_hasedge(G, v, w)) {
      node *added = xmalloc(sizeof(node));
      *added = (node){w, cursor->first};
      cursor->first = added;
    }
  }
  return cursor;
}

bool graph_hasmore_neighbors(neighbors_t cursor) { return cursor->first != NULL; }

vertex graph_next_neighbor(neighbors_t cursor) {
  node taken = *cursor->first;
  free(cursor->first);
  cursor->first = taken.next;
  return taken.neighbor;
}

void graph_free_neighbors(neighbors_t cursor) {
  while (cursor->first != NULL) graph_next_neighbor(cursor);
  free(cursor);
}
