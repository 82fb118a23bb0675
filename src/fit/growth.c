/* A stretch from t to 2t is cut into three, and each part gives a slope of ln |A|. So a stretch
 * shows even a transient that fades only as 1/t. The one with the least error is taken. */
#include "fit/growth.h"

#include <math.h>

enum { PARTS = 3, FEWEST_ROWS = 4 };

/* NaN if there are too few rows, or A changes its sign. Raises `largest` to the largest |A|. */
static double slope_between(const hw_series *signal, double from, double to, double *largest) {
    double count = 0, t = 0, y = 0, tt = 0, ty = 0;
    for (int i = 0; i < signal->rows; i++) {
        const double *row = hw_series_row(signal, i);
        if (row[0] < from || row[0] > to)
            continue;
        const double since = row[0] - from, ln_A = log(row[1] / signal->data[1]);
        count++;
        t += since;
        y += ln_A;
        tt += since * since;
        ty += since * ln_A;
        *largest = fmax(*largest, fabs(row[1]));
    }
    return count >= FEWEST_ROWS ? (count * ty - t * y) / (count * tt - t * t) : NAN;
}

static hw_steady_mode growth_until(const hw_series *signal, double end, double nonlinearity) {
    const double part = end / 2 / PARTS;
    double mean = 0, least = INFINITY, most = -INFINITY, largest = 0;
    for (int i = 0; i < PARTS; i++) {
        const double slope = slope_between(signal, end - (i + 1) * part, end - i * part, &largest);
        mean += slope / PARTS;
        least = fmin(least, slope);
        most = fmax(most, slope);
    }
    /* A transient that fades as 1/t is three times its change between the outer parts. */
    const double error = 3 * (most - least) + nonlinearity * largest * largest;
    return isfinite(mean) ? (hw_steady_mode){mean, 0, error, 0.75 * end} : HW_NO_MODE;
}

hw_steady_mode hw_growth_of(const hw_series *signal, double transient, double nonlinearity) {
    hw_steady_mode best = HW_NO_MODE;
    const double last = signal->rows > 0 ? hw_series_row(signal, signal->rows - 1)[0] : 0;
    for (int i = 0; last * pow(0.9, i) >= 2 * transient; i++) {
        const hw_steady_mode trial = growth_until(signal, last * pow(0.9, i), nonlinearity);
        if (trial.error < best.error || isnan(best.error))
            best = trial;
    }
    return best;
}
