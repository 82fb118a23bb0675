/* The ranks of MPI_COMM_WORLD, and what they do together. All but the first two functions are
 * collective. A failure inside MPI ends the job, by MPI's own default handler. */
#pragma once

#include "base/error.h"
#include "base/exact_sum.h"

#include <stddef.h>

int hw_rank(void);
int hw_rank_count(void);

/* Gives every rank the error of the lowest rank that has one. True if none has. */
bool hw_agree(hw_error *error);

/* From rank 0 to all. */
void hw_broadcast(void *bytes, size_t size);

/* Merges arrays in which every element is 0 on all ranks but one, so that no bit changes. */
void hw_merge(double *values, size_t count);

/* The same, for rank 0 alone. */
void hw_collect(double *values, size_t count);

/* Sends counts[rank] items to each rank in turn. Returns those that come, in a new array and in the
 * order of their senders, and puts the number from each into `received`. */
void *hw_all_to_all(const void *items, size_t size, const int *counts, int *received);

/* A new array with the items of all ranks. `count` is this rank's number, and becomes the total. */
void *hw_gather(const void *items, size_t size, int *count);

void hw_maximum(double *values, int count);
void hw_total(hw_exact_sum *sums, int count);

/* The sum modulo 2^64. */
uint64_t hw_wrapped_sum(uint64_t value);

/* The sum over the ranks that share memory with this one. */
double hw_sum_on_machine(double value);
