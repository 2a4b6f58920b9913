#include "rows.h"

static void put(row *r, vertex w) {
  r->items = realloc(r->items, (r->used + 1) * sizeof w);
  r->items[r->used++] = w;
}
