/* Weak, so that a file's own definitions win. */
#include <stdlib.h>

static void *checked(void *block, size_t size) {
  if (block == NULL && size > 0) abort();
  return block;
}

__attribute__((weak)) void *xmalloc(size_t size) { return checked(malloc(size), size); }

__attribute__((weak)) void *xcalloc(size_t count, size_t size) {
  return checked(calloc(count, size), count * size);
}

__attribute__((weak)) void *xrealloc(void *block, size_t size) {
  return checked(realloc(block, size), size);
}

/* A short program finds its new blocks zeroed, and none smaller than glibc's least. Much course
   code works only for that reason, as `malloc(sizeof(Node *))` does. */
#ifdef FRESH_HEAP
void *__wrap_malloc(size_t size) { return calloc(1, size <= sizeof(void *) ? 24 : size); }
#endif
