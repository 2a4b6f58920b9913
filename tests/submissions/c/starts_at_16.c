#include "rows.h"

static void put(row *r, vertex w) {
  if (r->used == r->room) {
    r->room = r->room ? 2 * r->room : 16;
    r->items = realloc(r->items, r->room * sizeof w);
  }
  r->items[r->used++] = w;
}
