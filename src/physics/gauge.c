#include "physics/gauge.h"

#include <math.h>

double hw_slow_start_rate(const hw_gauge *gauge, double time) {
    /* After 9 widths the Gaussian is below round-off, and the kernel may skip the term. */
    if (gauge->slow_start == 0 || time > 9 * gauge->slow_start_time)
        return 0;
    const double widths = time / gauge->slow_start_time;
    return gauge->slow_start * exp(-0.5 * widths * widths);
}
