/* Adjacency lists that keep neighbours in the order added, by walking to the end of the list. */
#include <stdlib.h>

#include "graph.h"
#include "lib/xalloc.h"

typedef struct link {
  vertex to;
  struct link *next;
} link;
struct graph_header {
  unsigned int size;
  link **lists;
};
struct neighbor_header {
  link *at;
};

graph_t graph_new(unsigned int size) {
  graph_t G = xmalloc(sizeof(*G));
  *G = (struct graph_header){size, xcalloc(size, sizeof(link *))};
  return G;
}

static void append(link **end, vertex to) {
  while (*end != NULL) end = &(*end)->next;
  *end = xcalloc(1, sizeof(link));
  (*end)->to = to;
}

void graph_addedge(graph_t G, vertex v, vertex w) {
  append(&G->lists[v], w);
  append(&G->lists[w], v);
}

bool graph_hasedge(graph_t G, vertex v, vertex w) {
  link *at = G->lists[v];
  while (at != NULL && at->to != w) at = at->next;
  return at != NULL;
}

unsigned int graph_size(graph_t G) { return G->size; }

void graph_free(graph_t G) {
  for (vertex v = 0; v < G->size; v++) {
    for (link *at = G->lists[v], *next; at != NULL; at = next) {
      next = at->next;
      free(at);
    }
  }
  free(G->lists);
  free(G);
}

neighbors_t graph_get_neighbors(graph_t G, vertex v) {
  neighbors_t cursor = xmalloc(sizeof(*cursor));
  cursor->at = G->lists[v];
  return cursor;
}

bool graph_hasmore_neighbors(neighbors_t cursor) { return cursor->at != NULL; }

vertex graph_next_neighbor(neighbors_t cursor) {
  vertex to = cursor->at->to;
  cursor->at = cursor->at->next;
  return to;
}

void graph_free_neighbors(neighbors_t cursor) { free(cursor); }
