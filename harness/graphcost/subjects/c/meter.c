/* Counts the blocks of instrumented code, charges the C library by size, and watches the heap.
   The linker sends the user's call to f to __wrap_f, and __real_f is the library's own. */
#include <search.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define ENTRY __attribute__((visibility("default")))
enum { SITES = 1 << 15, FENCE = 16, JUNK = 0xAB, LEAST_BLOCK = 24 };
enum { NO_FAULT, FREED_TWICE, WROTE_PAST_END, OVERRAN_ARRAY };

/* Where the user's code called from. On these machines a frame begins with its caller's frame
   and return address. */
typedef struct {
  void *address, **frame;
} origin;
#if defined __x86_64__ || defined __aarch64__
#define CALLER (origin){__builtin_return_address(0), *(void ***)__builtin_frame_address(0)}
#else
#define CALLER (origin){__builtin_return_address(0), NULL}
#endif

/* c_library.py mirrors this layout. A site is an address together with the place in the measured
   function that led to it. */
ENTRY struct {
  int64_t steps; /* of this entry into the library; below 0 when off the meter */
  int64_t live_bytes, peak_bytes, live_blocks, fault;
  int64_t is_strict; /* memory is filled with junk, fenced, and never reused */
  int64_t most_steps; /* past which `graphcost_stop` is called; 0 for no limit */
  int64_t touched_count, touched[SITES], counts[SITES];
  uint64_t addresses[SITES], tops[SITES];
} graphcost_meter;
#define meter graphcost_meter

static uint64_t place_in_measured_function(origin from) {
  static void **entry_frame, **measured_frame, *place;
  if (from.frame == NULL) return (uintptr_t)from.address;
  if (meter.steps == 0) entry_frame = from.frame;
  if (from.frame == entry_frame) place = from.address;
  else if (from.frame[0] == entry_frame) measured_frame = from.frame, place = from.address;
  else if (from.frame[0] == measured_frame) place = from.frame[1];
  return (uintptr_t)place;
}

__attribute__((weak, visibility("hidden"))) void graphcost_stop(void) {}

static void charge(size_t steps, origin from) {
  if (meter.steps < 0 || steps == 0) return;
  uint64_t address = (uintptr_t)from.address, top = place_in_measured_function(from);
  size_t at = (address * 31 + top) % SITES;
  for (size_t tries = 0; tries < SITES && meter.addresses[at]; tries++, at = (at + 1) % SITES)
    if (meter.addresses[at] == address && meter.tops[at] == top) break;
  if (meter.addresses[at] == 0) meter.addresses[at] = address, meter.tops[at] = top;
  if (meter.counts[at] == 0) meter.touched[meter.touched_count++] = at;
  meter.counts[at] += steps;
  meter.steps += steps;
  if (meter.most_steps && meter.steps > meter.most_steps) meter.most_steps = 0, graphcost_stop();
}

void __sanitizer_cov_trace_pc(void) { charge(1, CALLER); }

/* Only a call that has a limit on its steps has a way out. */
void __ubsan_handle_out_of_bounds(void *place, void *index) {
  if (meter.most_steps == 0) __builtin_trap();
  meter.fault = OVERRAN_ARRAY;
  graphcost_stop();
}

void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void *, size_t);
void *__real_memset(void *, int, size_t), *__real_memcpy(void *, const void *, size_t);
void *__real_memmove(void *, const void *, size_t), *__real_memchr(const void *, int, size_t);
void __real_free(void *);
size_t __real_strlen(const char *);

/* Goes off the meter for work that is ours, or back on it. */
void graphcost_switch_meter(void) {
  static int64_t other = -1;
  int64_t steps = meter.steps;
  meter.steps = other, other = steps;
}

/* So that a local which is read before it is set holds the same in every call. */
void graphcost_wipe_stack(void) {
  char below[1 << 14];
  __real_memset(below, 0, sizeof below);
  __asm__ volatile("" : : "r"(below) : "memory");
}

typedef struct {
  unsigned char *start;
  size_t size;
  int is_freed;
  size_t serial;
} block;
static void *blocks;
static size_t serials;

static int by_start(const void *a, const void *b) {
  uintptr_t x = (uintptr_t)((block *)a)->start, y = (uintptr_t)((block *)b)->start;
  return (x > y) - (x < y);
}

static block *find(void *start) {
  block **found = tfind(&(block){.start = start}, &blocks, by_start);
  return found ? *found : NULL;
}

static void *allocate(size_t size, int is_cleared) {
  size_t fence = meter.is_strict ? FENCE : 0;
#ifdef FRESH_HEAP /* as in xalloc.c */
  is_cleared = 1, size = size <= sizeof(void *) ? LEAST_BLOCK : size;
#endif
  if (size > PTRDIFF_MAX) return NULL;
  unsigned char *start = is_cleared ? __real_calloc(size + fence, 1) : __real_malloc(size + fence);
  block *record = __real_malloc(sizeof(block));
  if (start == NULL || record == NULL) return NULL;
  size_t kept = is_cleared ? size : 0;
  if (fence) __real_memset(start + kept, JUNK, size + fence - kept);
  *record = (block){start, size, 0, serials++};
  tsearch(record, &blocks, by_start);
  meter.live_blocks++;
  meter.live_bytes += size;
  if (meter.live_bytes > meter.peak_bytes) meter.peak_bytes = meter.live_bytes;
  return start;
}

static void release(void *start) {
  block *record = find(start);
  if (record == NULL) { /* NULL, or made inside the C library */
    __real_free(start);
    return;
  }
  if (record->is_freed) {
    meter.fault = FREED_TWICE;
    return;
  }
  meter.live_blocks--;
  meter.live_bytes -= record->size;
  if (meter.is_strict) {
    for (size_t at = 0; at < FENCE; at++)
      if (record->start[record->size + at] != JUNK) meter.fault = WROTE_PAST_END;
    __real_memset(start, JUNK, record->size);
    record->is_freed = 1;
    return;
  }
  tdelete(record, &blocks, by_start);
  __real_free(record);
  __real_free(start);
}

/* For code that may have no way to free a graph. */
ENTRY void graphcost_release_all(void) {
  while (blocks) {
    block *record = *(block **)blocks;
    tdelete(record, &blocks, by_start);
    __real_free(record->start);
    __real_free(record);
  }
  meter.live_blocks = meter.live_bytes = serials = 0;
}

static void (*block_visitor)(size_t serial, void *start, size_t size);

static void visit_block(const void *node, VISIT order, int depth) {
  block *record = *(block **)node;
  if ((order == leaf || order == postorder) && !record->is_freed) {
    for (size_t at = 0; meter.is_strict && at < FENCE; at++)
      if (record->start[record->size + at] != JUNK) meter.fault = WROTE_PAST_END;
    block_visitor(record->serial, record->start, record->size);
  }
}

ENTRY void graphcost_visit_blocks(void (*visitor)(size_t, void *, size_t)) {
  block_visitor = visitor;
  twalk(blocks, visit_block);
}

void *__wrap_malloc(size_t size) { return charge(1, CALLER), allocate(size, 0); }
void __wrap_free(void *start) { charge(1, CALLER), release(start); }

static void *allocate_cleared(size_t count, size_t size, origin caller) {
  if (size && count > SIZE_MAX / size) return NULL;
  return charge(1 + count * size, caller), allocate(count * size, 1);
}

/* Always moves the block, which is the worst case. */
static void *reallocate(void *start, size_t size, origin caller) {
  block *old = find(start);
  if (start != NULL && old == NULL) return charge(size, caller), __real_realloc(start, size);
  size_t kept = old == NULL ? 0 : old->size < size ? old->size : size;
  void *moved = allocate(size, 0);
  charge(1 + kept, caller);
  if (moved != NULL && old != NULL) __real_memcpy(moved, start, kept), release(start);
  return moved;
}

void *__wrap_calloc(size_t count, size_t size) { return allocate_cleared(count, size, CALLER); }
void *__wrap_realloc(void *start, size_t size) { return reallocate(start, size, CALLER); }

/* xalloc.c again, so that the steps go to the user's line and not to a line of that file. */
#define WEAK __attribute__((weak))
static void *or_abort(void *start) { return start ? start : (abort(), NULL); }
WEAK void *xmalloc(size_t size) { return charge(1, CALLER), or_abort(allocate(size, 0)); }
WEAK void *xcalloc(size_t n, size_t size) { return or_abort(allocate_cleared(n, size, CALLER)); }
WEAK void *xrealloc(void *start, size_t size) { return or_abort(reallocate(start, size, CALLER)); }

void *__wrap_memset(void *to, int byte, size_t size) {
  return charge(size, CALLER), __real_memset(to, byte, size);
}
void *__wrap_memcpy(void *to, const void *from, size_t size) {
  return charge(size, CALLER), __real_memcpy(to, from, size);
}
void *__wrap_memmove(void *to, const void *from, size_t size) {
  return charge(size, CALLER), __real_memmove(to, from, size);
}
void __wrap_bzero(void *to, size_t size) { charge(size, CALLER), __real_memset(to, 0, size); }

void *__wrap_memchr(const char *from, int byte, size_t size) {
  char *found = __real_memchr(from, byte, size);
  return charge(found ? (size_t)(found - from) + 1 : size, CALLER), found;
}

static int compare(const unsigned char *a, const unsigned char *b, size_t size, int is_text,
                   origin caller) {
  size_t at = 0;
  while (at < size && a[at] == b[at] && !(is_text && a[at] == 0)) at++;
  return charge(at + 1, caller), at < size ? a[at] - b[at] : 0;
}
int __wrap_memcmp(void *a, void *b, size_t size) { return compare(a, b, size, 0, CALLER); }
int __wrap_strncmp(void *a, void *b, size_t size) { return compare(a, b, size, 1, CALLER); }
int __wrap_strcmp(void *a, void *b) { return compare(a, b, SIZE_MAX, 1, CALLER); }

char *__wrap_strdup(const char *text) {
  size_t size = __real_strlen(text) + 1;
  void *copy = allocate(size, 0);
  return charge(size, CALLER), copy ? __real_memcpy(copy, text, size) : NULL;
}

/* As in Python, a step is 32 characters, so that the digits of a number cost nothing. */
#define FORMATTED(call)                \
  va_list values;                      \
  va_start(values, format);            \
  int length = call;                   \
  va_end(values);                      \
  return charge(1 + length / 32, CALLER), length
int __wrap_sprintf(char *to, const char *format, ...) { FORMATTED(vsprintf(to, format, values)); }
int __wrap_snprintf(char *to, size_t size, const char *format, ...) {
  FORMATTED(vsnprintf(to, size, format, values));
}

/* A function on strings, with what it is charged once its result is known. */
#define CHARGED(type, name, parameters, arguments, cost) \
  type __real_##name parameters;                         \
  type __wrap_##name parameters {                        \
    type result = __real_##name arguments;               \
    return charge(1 + (cost), CALLER), result;           \
  }
#define UP_TO_RESULT (result ? (size_t)(result - a) : __real_strlen(a))
CHARGED(size_t, strlen, (const char *a), (a), result)
CHARGED(size_t, strnlen, (char *a, size_t n), (a, n), result)
CHARGED(size_t, strspn, (char *a, char *b), (a, b), result)
CHARGED(size_t, strcspn, (char *a, char *b), (a, b), result)
CHARGED(char *, strcpy, (char *a, char *b), (a, b), __real_strlen(a))
CHARGED(char *, strncpy, (char *a, char *b, size_t n), (a, b, n), n)
CHARGED(char *, strcat, (char *a, char *b), (a, b), __real_strlen(a))
CHARGED(char *, strncat, (char *a, char *b, size_t n), (a, b, n), __real_strlen(a))
CHARGED(char *, strchr, (char *a, int c), (a, c), UP_TO_RESULT)
CHARGED(char *, strrchr, (char *a, int c), (a, c), __real_strlen(a))
CHARGED(char *, strstr, (char *a, char *b), (a, b), UP_TO_RESULT + __real_strlen(b))
CHARGED(char *, strpbrk, (char *a, char *b), (a, b), UP_TO_RESULT)
