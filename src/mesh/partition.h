/* Who holds what on one level. Its work is halved again and again, and so are the ranks. Each time
 * at most one box is cut, so ranks get whole boxes where there are enough. The patches follow from
 * the layout and the number of ranks alone, so that nothing is sent. */
#pragma once

#include "mesh/work.h"

typedef struct {
    hw_box cells;
    int box, rank; /* a rank has at most one patch of each box */
} hw_share;

typedef struct {
    int ranks, count;
    hw_share *shares; /* in the order of their ranks */
    int *first;       /* each rank's first share, and then the count */
    hw_cover cover;   /* of the shares' cells */
} hw_partition;

hw_partition hw_partition_create(const hw_layout *layout, int level, const hw_workload *loads,
                                 int ranks);
void hw_partition_destroy(hw_partition *partition);

/* The same shares on the level before: parent cell i goes with fine cell 2i. */
hw_partition hw_partition_under(const hw_partition *fine, const hw_grid *grid, int level);
hw_box hw_share_under(const hw_grid *grid, hw_box fine);

typedef double hw_work_measure(const hw_workload *load, hw_box patch);

/* The sum of a measure over a rank's shares, and the largest hw_work() of any rank. */
double hw_partition_work(const hw_partition *partition, const hw_workload *loads, int rank,
                         hw_work_measure *measure);
double hw_partition_slowest(const hw_partition *partition, const hw_workload *loads);
