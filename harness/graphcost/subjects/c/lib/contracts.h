/* Contracts are off while measuring: checking one can cost more than the operation. */
#undef REQUIRES
#undef ENSURES
#undef ASSERT
#undef IF_DEBUG
#define REQUIRES(...) ((void)0)
#define ENSURES(...) ((void)0)
#define ASSERT(...) ((void)0)
#define IF_DEBUG(...)
