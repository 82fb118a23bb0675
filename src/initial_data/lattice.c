#include "initial_data/lattice.h"

#include <math.h>

/* On either side, so many copies are added one by one, and the rest is an integral on so many
 * nodes.
 */
enum { NEAR = 6, NODES = 14 };

/* Euler and Maclaurin: that rest exceeds the integral from half way to the next copy by
 * d/24 - 17 d^3/5760 + 367 d^5/967680, with d the difference across that point. These are the
 * weights of the three copies beyond it. Those before it have the opposite ones. */
static const double D1 = 1.0 / 24, D3 = -17.0 / 5760, D5 = 367.0 / 967680;
enum { CORRECTED = 3 };

_Static_assert(1 + 2 * (NEAR + CORRECTED + NODES) <= HW_MOST_COPIES, "there is room for all");

static void add(hw_copies *copies, double offset, double weight) {
    copies->offset[copies->count] = offset;
    copies->weight[copies->count++] = weight;
}

/* Fejer's first rule, in the angle of x = start + scale tan(angle). */
static void add_integral(hw_copies *copies, double period, double start, double across) {
    const double scale = copysign(hypot(start, across), start);
    for (int node = 0; node < NODES; node++) {
        const double theta = M_PI * (node + 0.5) / NODES;
        double weight = 1;
        for (int k = 1; k <= NODES / 2; k++)
            weight -= 2 * cos(2 * k * theta) / (4 * k * k - 1);
        const double t = tan(M_PI / 4 * (1 + cos(theta)));
        add(copies, start + scale * t,
            weight * M_PI / (2 * NODES) * fabs(scale) * (1 + t * t) / period);
    }
}

void hw_copies_along(double period, double x, double y, double z, hw_copies *copies) {
    copies->count = 0;
    x = period > 0 ? remainder(x, period) : x;
    add(copies, x, 1);
    const double corrections[CORRECTED] = {D1 - 3 * D3 + 10 * D5, D3 - 5 * D5, D5};
    for (int side = -1; side <= 1 && period > 0; side += 2) {
        for (int n = 1; n <= NEAR + CORRECTED; n++)
            add(copies, x + side * n * period,
                n > NEAR               ? corrections[n - NEAR - 1]
                : n > NEAR - CORRECTED ? 1 - corrections[NEAR - n]
                                       : 1);
        add_integral(copies, period, x + side * (NEAR + 0.5) * period, hypot(y, z));
    }
}
