#include "rows.h"

static void put(row *r, vertex w) {
  if (r->used == r->room) r->items = realloc(r->items, (r->room += 16) * sizeof w);
  r->items[r->used++] = w;
}
