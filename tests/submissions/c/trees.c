/* An unbalanced search tree for each vertex, with recursion throughout. */
#include <stdbool.h>
#include <stdlib.h>
typedef struct node { unsigned key; struct node *child[2]; } node;
typedef struct graph_header { unsigned n; node **roots; } *graph_t;

static node **find(node **at, unsigned key) {
  return *at == NULL || (*at)->key == key ? at : find(&(*at)->child[key > (*at)->key], key);
}
static void put(node **root, unsigned key) {
  node *leaf = calloc(1, sizeof(node));
  leaf->key = key;
  *find(root, key) = leaf;
}
static void drop(node *tree) {
  if (tree) drop(tree->child[0]), drop(tree->child[1]), free(tree);
}
graph_t graph_new(unsigned n) {
  graph_t G = malloc(sizeof *G);
  G->n = n, G->roots = calloc(n, sizeof(node *));
  return G;
}
void graph_addedge(graph_t G, unsigned v, unsigned w) { put(G->roots + v, w), put(G->roots + w, v); }
bool graph_hasedge(graph_t G, unsigned v, unsigned w) { return *find(G->roots + v, w) != NULL; }
void graph_free(graph_t G) {
  for (unsigned v = 0; v < G->n; v++) drop(G->roots[v]);
  free(G->roots), free(G);
}
