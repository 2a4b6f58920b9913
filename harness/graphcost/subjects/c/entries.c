/* Compiled together with the user's file, so that the compiler converts whatever types it uses.
   HAS_name is defined for each function that the file has. */
#define ENTRY __attribute__((visibility("default")))

ENTRY void *graphcost_new(unsigned size, unsigned edges) { return graph_new(size); }
ENTRY void graphcost_addedge(void *g, unsigned a, unsigned b, unsigned weight) {
  graph_addedge(g, a, b);
}

#ifdef HAS_graph_free
ENTRY void graphcost_free(void *g) { graph_free(g); }
#endif
#ifdef HAS_graph_size
ENTRY unsigned graphcost_size(void *g) { return graph_size(g); }
#endif
#ifdef HAS_graph_hasedge
ENTRY unsigned graphcost_hasedge(void *g, unsigned a, unsigned b) {
  return !!graph_hasedge(g, a, b);
}
#endif
#if defined HAS_graph_get_neighbors && defined HAS_graph_hasmore_neighbors && \
    defined HAS_graph_next_neighbor
ENTRY void *graphcost_get_neighbors(void *g, unsigned a) { return graph_get_neighbors(g, a); }
ENTRY unsigned graphcost_hasmore_neighbors(void *c) { return !!graph_hasmore_neighbors(c); }
ENTRY unsigned graphcost_next_neighbor(void *c) { return graph_next_neighbor(c); }
#ifdef HAS_graph_free_neighbors
ENTRY void graphcost_free_neighbors(void *c) { graph_free_neighbors(c); }
#endif
#endif
