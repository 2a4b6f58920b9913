#define OWN_SEARCH
#include "rows.h"
#include "search.h"

static void put(row *r, vertex w) {
  if (r->used == r->room) r->items = realloc(r->items, (r->room = 2 * r->room + 1) * sizeof w);
  unsigned at = lower_bound(r->items, r->used, w);
  memmove(r->items + at + 1, r->items + at, (r->used++ - at) * sizeof w);
  r->items[at] = w;
}
bool graph_hasedge(graph_t g, vertex v, vertex w) {
  row r = g->rows[v];
  unsigned at = lower_bound(r.items, r.used, w);
  return at < r.used && r.items[at] == w;
}
