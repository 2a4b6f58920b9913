/* A matrix of bits whose cursor scans the row as it goes, with a bool of its own. */
#include <stdlib.h>

typedef enum { false, true } bool;
typedef struct { size_t n; unsigned *words; } matrix;
typedef struct { matrix *g; unsigned v, w; } cursor;

matrix *graph_new(size_t n) {
  matrix *g = malloc(sizeof *g);
  *g = (matrix){n, calloc(n * n / 32 + 1, 4)};
  return g;
}
static void set(matrix *g, size_t at) { g->words[at / 32] |= 1u << at % 32; }
void graph_addedge(matrix *g, size_t v, size_t w) { set(g, v * g->n + w), set(g, w * g->n + v); }
unsigned graph_hasedge(matrix *g, size_t v, size_t w) {
  size_t at = v * g->n + w;
  return g->words[at / 32] & 1u << at % 32;
}
cursor *graph_get_neighbors(matrix *g, unsigned v) {
  cursor *c = malloc(sizeof *c);
  *c = (cursor){g, v, 0};
  return c;
}
bool graph_hasmore_neighbors(cursor *c) {
  while (c->w < c->g->n && !graph_hasedge(c->g, c->v, c->w)) c->w++;
  return c->w < c->g->n;
}
unsigned graph_next_neighbor(cursor *c) { return c->w++; }
void graph_free_neighbors(cursor *c) { free(c); }
void graph_free(matrix *g) { free(g->words), free(g); }
