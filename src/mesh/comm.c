#include "mesh/comm.h"

#include "base/memory.h"
#include "mesh/node.h"

/* MPI counts in int. */
static const size_t MOST_AT_ONCE = 1U << 27U;

static int next_count(size_t left) {
    return (int)(left < MOST_AT_ONCE ? left : MOST_AT_ONCE);
}

int hw_rank(void) {
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

int hw_rank_count(void) {
    int count;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return count;
}

bool hw_agree(hw_error *error) {
    int first = error->status == HW_OK ? hw_rank_count() : hw_rank();
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (first == hw_rank_count())
        return true;
    MPI_Bcast(error, sizeof *error, MPI_BYTE, first, MPI_COMM_WORLD);
    return false;
}

void hw_broadcast(void *bytes, size_t size) {
    for (size_t done = 0; done < size; done += MOST_AT_ONCE)
        MPI_Bcast((char *)bytes + done, next_count(size - done), MPI_BYTE, 0, MPI_COMM_WORLD);
}

void hw_merge(double *values, size_t count) {
    for (size_t done = 0; done < count; done += MOST_AT_ONCE)
        MPI_Allreduce(MPI_IN_PLACE, values + done, next_count(count - done), MPI_UINT64_T, MPI_BOR,
                      MPI_COMM_WORLD);
}

void hw_collect(double *values, size_t count) {
    for (size_t done = 0; done < count; done += MOST_AT_ONCE)
        MPI_Reduce(hw_rank() == 0 ? MPI_IN_PLACE : values + done,
                   hw_rank() == 0 ? values + done : NULL, next_count(count - done), MPI_UINT64_T,
                   MPI_BOR, 0, MPI_COMM_WORLD);
}

/* A new array with the sum of the counts before each rank, and then that of all. */
static int *offsets_of(const int *counts) {
    int *offsets = HW_NEW(int, hw_rank_count() + 1);
    for (int rank = 0, ranks = hw_rank_count(); rank < ranks; rank++)
        offsets[rank + 1] = offsets[rank] + counts[rank];
    return offsets;
}

static MPI_Datatype type_of_size(size_t size) {
    MPI_Datatype type;
    MPI_Type_contiguous((int)size, MPI_BYTE, &type);
    MPI_Type_commit(&type);
    return type;
}

void *hw_all_to_all(const void *items, size_t size, const int *counts, int *received) {
    MPI_Alltoall(counts, 1, MPI_INT, received, 1, MPI_INT, MPI_COMM_WORLD);
    int *from = offsets_of(counts), *to = offsets_of(received);
    void *all = hw_allocate((size_t)to[hw_rank_count()], size);
    MPI_Datatype type = type_of_size(size);
    MPI_Alltoallv(items, counts, from, type, all, received, to, type, MPI_COMM_WORLD);
    MPI_Type_free(&type);
    free(from);
    free(to);
    return all;
}

void *hw_gather(const void *items, size_t size, int *count) {
    int *counts = HW_NEW(int, hw_rank_count());
    MPI_Allgather(count, 1, MPI_INT, counts, 1, MPI_INT, MPI_COMM_WORLD);
    int *to = offsets_of(counts);
    void *all = hw_allocate((size_t)to[hw_rank_count()], size);
    MPI_Datatype type = type_of_size(size);
    MPI_Allgatherv(items, *count, type, all, counts, to, type, MPI_COMM_WORLD);
    MPI_Type_free(&type);
    *count = to[hw_rank_count()];
    free(counts);
    free(to);
    return all;
}

void hw_maximum(double *values, int count) {
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
}

void hw_total(hw_exact_sum *sums, int count) {
    MPI_Allreduce(MPI_IN_PLACE, sums, count * HW_SUM_DIGITS, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
}

uint64_t hw_wrapped_sum(uint64_t value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    return value;
}

double hw_sum_on_machine(double value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, hw_node()->comm);
    return value;
}
