#include "search.h"

unsigned lower_bound(const unsigned *items, unsigned count, unsigned wanted) {
  unsigned low = 0;
  while (low < count) {
    unsigned middle = (low + count) / 2;
    if (items[middle] < wanted) low = middle + 1;
    else count = middle;
  }
  return low;
}
