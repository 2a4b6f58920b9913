/* The lecture's interface, for a file that has no graph.h beside it. */
#ifndef GRAPHCOST_GRAPH_H
#define GRAPHCOST_GRAPH_H

#include <stdbool.h>

typedef unsigned int vertex;
typedef struct graph_header *graph_t;
typedef struct neighbor_header *neighbors_t;

graph_t graph_new(unsigned int size);
void graph_free(graph_t graph);
unsigned int graph_size(graph_t graph);
bool graph_hasedge(graph_t graph, vertex a, vertex b);
void graph_addedge(graph_t graph, vertex a, vertex b);
neighbors_t graph_get_neighbors(graph_t graph, vertex a);
bool graph_hasmore_neighbors(neighbors_t cursor);
vertex graph_next_neighbor(neighbors_t cursor);
void graph_free_neighbors(neighbors_t cursor);

#endif
