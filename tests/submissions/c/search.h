unsigned lower_bound(const unsigned *items, unsigned count, unsigned wanted);
