/* The threads of a rank. The first runs the program, and is the only one that calls MPI. The others
 * help it with loops. Which thread takes which item is left to chance, so no result may depend on
 * that: each item writes its own output, and sums are exact or are taken afterwards. */
#pragma once

#include "base/box.h"

#include <stddef.h>

enum { HW_MOST_THREADS = 1024 };

/* Fewer cells than this are not worth handing to another core. */
enum { HW_FEWEST_CELLS = 128 };

/* The cores that this process may run on. 1 in a build without OpenMP. */
int hw_core_count(void);

/* Calls `body` with the help of `threads` - 1 others, or of as many as OpenMP allows. */
void hw_with_threads(int threads, void (*body)(void *context), void *context);

/* Outside hw_with_threads() there is one thread, with the number 0. */
int hw_thread_count(void);
int hw_thread_number(void);

/* Calls `action` for each 0 <= item < count, and returns when all are done. Within another such
 * loop, the calling thread does them all. */
typedef void hw_item_action(void *context, int item);
void hw_parallel_for(int count, hw_item_action *action, void *context);

/* The same for the cells of some boxes, which lie `stride` bytes apart. Each call gets whole rows
 * of the box number `item`. */
typedef void hw_rows_action(void *context, int item, hw_box rows);
void hw_parallel_rows(const hw_box *boxes, size_t stride, int count, hw_rows_action *action,
                      void *context);

/* This thread's own room, aligned to a cache line. It lasts until the thread's next call. */
__attribute__((returns_nonnull)) void *hw_scratch(size_t bytes);

/* Subnormal numbers run ahead of a wave, and would slow x86 processors a hundredfold. Returns
 * whether they were flushed to zero before. A loop's threads all do as its caller does. */
bool hw_flush_subnormals(bool flush);
