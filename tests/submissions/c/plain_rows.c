/* Plain malloc, a block per row, no <stdbool.h>, no cursor, and a main of its own. */
#include <stdio.h>

typedef struct {
  int n;
  int **rows;
} Graph;

Graph *graph_new(int n) {
  Graph *g = malloc(sizeof(Graph));
  g->n = n;
  g->rows = malloc(n * sizeof(int *));
  for (int i = 0; i < n; i++) {
    g->rows[i] = malloc(n * sizeof(int));
    memset(g->rows[i], 0, n * sizeof(int));
  }
  return g;
}
bool graph_hasedge(Graph *g, int v, int w) { return g->rows[v][w]; }
void graph_addedge(Graph *g, int v, int w) { g->rows[v][w] = g->rows[w][v] = 1; }
void graph_free(Graph *g) {
  for (int i = 0; i < g->n; i++) free(g->rows[i]);
  free(g->rows);
  free(g);
}

void defined_elsewhere(Graph *);
int main(void) {
  int n;
  if (scanf("%d", &n) == 1) defined_elsewhere(graph_new(n));
}
