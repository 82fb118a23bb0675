/* A close pair has hardly more than one radial period left, in which its frequency doubles. A free
 * trend would swallow such an oscillation. So post-Newtonian theory gives the trend's shape, the
 * radial frequency and the decay, and few numbers are fitted. Times are in the pair's unit. */
#include "analysis/eccentricity.h"

#include "base/box.h"
#include "base/memory.h"
#include "base/point.h"
#include "fit/least_squares.h"

/* The fit ends at the first of these, beyond which the inspiral is no longer slow. */
static const double HIGHEST_FREQUENCY = 0.065, LEAST_STABILITY = 0.2;

/* In radial periods. Later ones say little about the start. */
static const double SHORTEST = 1, LONGEST = 3;

/* The model is of second order in the eccentricity. */
static const double LARGEST = 0.2;

/* Theory has the pace of good runs within a fifth. Beyond this factor, the grid drives the orbit.
 */
static const double WILDEST_PACE = 1.5;

/* Peters' law: the eccentricity falls as this power of the frequency. */
static const double DECAY = 19.0 / 18;

/* The trend is less certain as the frequency rises, so the fit's weights fall as this power of it.
 */
static const double DISTRUST = 4;

/* What higher post-Newtonian terms can change the wave's swing by. */
static const double DOUBT_OF_SWING = 0.1;

enum { BINS_PER_ORBIT = 48 };

/* ln Omega, as means over equal times from t = 0. Those from `first` on are fitted. */
typedef struct {
    const hw_binary_holes *holes;
    bool of_waves;
    double width, *values, *weights;
    int first, count;
} record;

/* The trend's first frequency, its rate and that rate's growth, as logarithms; the eccentricity's
 * vector; and a ripple at twice the orbital frequency, which the settling gauge gives
 * the punctures, and any slow drift the waves. */
enum { START, RATE, REAL, IMAGINARY, RIPPLE_COS, RIPPLE_SIN, BEND, UNKNOWNS };

typedef struct {
    double p[UNKNOWNS];
    int unknowns;
    double decay, radial_factor;
    double misfit; /* the root mean square, in ln Omega */
} model;

static double radial_frequency(const hw_binary_holes *holes, double omega) {
    return omega * sqrt(fmax(hw_orbit_stability(holes, omega), LEAST_STABILITY / 2));
}

/* By how much more than the orbit's the frequency of Psi4 swings: 21/16 for Kepler's orbit. The
 * quadrupole has side bands at 2 Omega +- omega_r, and its four derivatives favour the upper.
 * The separation swings by `stretch` times e, to first post-Newtonian order. */
static double swing_of_wave(const hw_binary_holes *holes, double omega) {
    const double s = pow(radial_frequency(holes, omega) / omega, 2);
    const double stretch = 1 + (2 - holes->mass[0] * holes->mass[1]) * cbrt(omega * omega);
    return 1 + s * (1.5 + s / 16) - stretch * s * (1 + s / 4);
}

static bool is_slow(const hw_binary_holes *holes, double omega) {
    return omega < HIGHEST_FREQUENCY && hw_orbit_stability(holes, omega) > LEAST_STABILITY;
}

/* The trend's frequency a short time later, by the midpoint rule. */
static double advance(const hw_binary_holes *holes, const model *m, double omega, double dt) {
    const double y = pow(omega, -8.0 / 3), least = pow(2 * HIGHEST_FREQUENCY, -8.0 / 3);
    for (int stage = 1; stage <= 2; stage++) {
        const double factor = exp(m->p[RATE] + m->p[BEND] * (log(omega) - m->p[START]));
        omega = pow(fmax(y - stage * dt / 2 * factor * hw_chirp_rate(holes, omega), least), -0.375);
    }
    return omega;
}

/* The record less the model, in each bin that is fitted. Returns the root mean square. */
static double find_residuals(const record *r, const model *m, double *residuals) {
    const double *p = m->p;
    double omega = exp(p[START]), anomaly = 0, angle = 0, sum = 0, weights = 0;
    for (int i = 0; i < r->count; i++) {
        const double before = omega, dt = i == 0 ? r->width / 2 : r->width;
        omega = advance(r->holes, m, omega, dt);
        anomaly += dt * m->radial_factor * radial_frequency(r->holes, (before + omega) / 2);
        angle += dt * (before + omega) / 2;
        if (i < r->first)
            continue;
        const double complex e =
            (p[REAL] + I * p[IMAGINARY]) * cexp(I * anomaly - m->decay * (log(omega) - p[START]));
        const double ripple = (p[RIPPLE_COS] * cos(2 * angle) + p[RIPPLE_SIN] * sin(2 * angle)) *
                              r->first / (i + 0.5);
        const double swing = r->of_waves ? swing_of_wave(r->holes, omega) : 1;
        const double miss = r->values[i] - log(omega) - swing * creal(2 * e + 1.5 * e * e) - ripple;
        residuals[i - r->first] = r->weights[i] * miss;
        sum += pow(r->weights[i] * miss, 2);
        weights += pow(r->weights[i], 2);
    }
    return sqrt(sum / weights);
}

/* The same for the residuals' running mean over a quarter of an orbit. Faster ones are noise, and
 * could hide no eccentricity. */
static double slow_misfit(const record *r, const model *m) {
    enum { SPAN = BINS_PER_ORBIT / 4 };
    const int rows = r->count - r->first;
    double *residuals = HW_NEW(double, rows), sum = 0, weights = 0;
    find_residuals(r, m, residuals);
    for (int i = 0; i + SPAN <= rows; i++) {
        double miss = 0, weight = 0;
        for (int k = i; k < i + SPAN; k++) {
            miss += residuals[k];
            weight += r->weights[r->first + k];
        }
        sum += miss * miss;
        weights += weight * weight;
    }
    free(residuals);
    return sqrt(sum / weights);
}

/* One step of Gauss and Newton's method, shortened until it helps. False if none does. */
static bool improve(const record *r, model *m) {
    const int rows = r->count - r->first;
    const double nudge = 1e-6;
    double *columns = HW_NEW(double, (rows * UNKNOWNS)), *residuals = HW_NEW(double, rows);
    m->misfit = find_residuals(r, m, residuals);
    for (int k = 0; k < m->unknowns; k++) {
        model nudged = *m;
        double *column = columns + (size_t)k * (size_t)rows;
        nudged.p[k] += nudge;
        find_residuals(r, &nudged, column);
        for (int i = 0; i < rows; i++)
            column[i] = (residuals[i] - column[i]) / nudge;
    }
    double step[UNKNOWNS];
    bool better = false;
    const bool solved = hw_least_squares(m->unknowns, rows, columns, residuals, step);
    for (int halvings = 0; solved && !better && halvings < 8; halvings++) {
        model next = *m;
        for (int k = 0; k < m->unknowns; k++)
            next.p[k] += ldexp(step[k], -halvings);
        next.misfit = find_residuals(r, &next, residuals);
        better = next.misfit < (1 - 1e-6) * m->misfit;
        if (better)
            *m = next;
    }
    if (!solved)
        m->p[REAL] = NAN;
    free(columns);
    free(residuals);
    return better;
}

static model fitted(const record *r, model m) {
    for (int i = 0; i < 40 && improve(r, &m); i++)
        continue;
    return m;
}

static double complex vector_of(model m) {
    return m.p[REAL] + I * m.p[IMAGINARY];
}

static model plain_model(double omega) {
    return (model){.p[START] = log(omega), .unknowns = BEND, .decay = DECAY, .radial_factor = 1};
}

static void set_weights(const record *r, const model *m) {
    const double first = exp(m->p[START]);
    double omega = first;
    for (int i = 0; i < r->count; i++) {
        omega = advance(r->holes, m, omega, r->width);
        r->weights[i] = pow(first / omega, DISTRUST);
    }
}

static model first_guess(const record *r) {
    double sum = 0;
    for (int i = r->first; i < r->count; i++)
        sum += exp(-8.0 / 3 * r->values[i]) +
               (i + 0.5) * r->width * hw_chirp_rate(r->holes, exp(r->values[i]));
    return plain_model(pow(sum / (r->count - r->first), -0.375));
}

/* What the fit leaves, and what changes with each thing that it assumes. The first two could make
 * an eccentricity out of none. The others only scale it. */
static double error_of(const record *r, model best) {
    const double complex e = vector_of(best);
    record later = *r;
    later.first += (r->count - r->first) / 6;
    model bent = best, slower = best, detuned = best;
    bent.unknowns = UNKNOWNS;
    slower.decay -= 0.3;
    detuned.radial_factor = 1.03;
    return slow_misfit(r, &best) + r->of_waves * DOUBT_OF_SWING * cabs(e) +
           cabs(vector_of(fitted(r, bent)) - e) + cabs(vector_of(fitted(&later, best)) - e) +
           fabs(cabs(vector_of(fitted(r, slower))) - cabs(e)) +
           fabs(cabs(vector_of(fitted(r, detuned))) - cabs(e));
}

/* Fills the record as far as it is of use, and returns the radial periods in its fitted part. */
static double read_angles(record *r, const hw_turning *t, double omega, bool *plunged) {
    const int stride = (int)fmin(ceil(2 * M_PI / (omega * BINS_PER_ORBIT * t->step)), t->count);
    r->width = stride * t->step;
    r->first = (int)fmin(ceil(t->settled / r->width), t->count);
    double periods = 0;
    for (int row = stride; row < t->count && periods < LONGEST; row += stride) {
        const double seen = fabs(t->angles[row] - t->angles[row - stride]) / r->width;
        if (r->count >= r->first) {
            *plunged = !is_slow(r->holes, seen);
            if (*plunged)
                break;
            periods += radial_frequency(r->holes, seen) * r->width / (2 * M_PI);
        }
        r->values[r->count++] = log(seen);
    }
    return periods;
}

/* When theory expects the record to be long enough. NaN if the holes plunge before. */
static double time_needed(const hw_binary_holes *holes, double omega, double settled) {
    const model m = plain_model(omega);
    double time = 0, periods = 0;
    while (periods < SHORTEST) {
        if (!is_slow(holes, omega))
            return NAN;
        const double dt = 2 * M_PI / (omega * BINS_PER_ORBIT);
        periods +=
            fmax(fmin(dt, time + dt - settled), 0) * radial_frequency(holes, omega) / (2 * M_PI);
        omega = advance(holes, &m, omega, dt);
        time += dt;
    }
    return time;
}

/* All that the momenta alone can say. */
static hw_orbit_verdict first_verdict(const hw_binary *pair) {
    const hw_orbit circle = hw_circular_orbit(&pair->holes, pair->separation);
    if (!(hypot(pair->tangential - circle.tangential, pair->radial) <
          2 * LARGEST * circle.tangential))
        return HW_NO_ORBIT;
    return isnan(hw_mean_frequency(pair)) ? HW_ORBIT_PLUNGES : HW_ORBIT_UNFINISHED;
}

hw_eccentricity hw_eccentricity_of(const hw_binary *pair, const hw_turning *turning) {
    const hw_orbit_verdict first = first_verdict(pair);
    if (first != HW_ORBIT_UNFINISHED)
        return (hw_eccentricity){.verdict = first};
    const hw_binary_holes *holes = &pair->holes;
    const double omega = hw_mean_frequency(pair);
    record r = {.holes = holes,
                .of_waves = turning->of_waves,
                .values = HW_NEW(double, turning->count + 1),
                .weights = HW_NEW(double, turning->count + 1)};
    bool plunged = false;
    const double periods = turning->count > 1 ? read_angles(&r, turning, omega, &plunged) : 0;
    hw_eccentricity found = {.of_waves = turning->of_waves,
                             .first = r.first * r.width * pair->unit,
                             .last = r.count * r.width * pair->unit};
    if (periods >= SHORTEST) {
        const model guess = first_guess(&r);
        set_weights(&r, &guess);
        const model best = fitted(&r, guess);
        found.vector = vector_of(best);
        found.error = error_of(&r, best);
        found.pace = exp(best.p[RATE]);
        found.verdict = !(cabs(found.vector) + found.error < LARGEST) ? HW_ORBIT_IRREGULAR
                        : fabs(best.p[RATE]) > log(WILDEST_PACE)      ? HW_ORBIT_ASTRAY
                                                                      : HW_ORBIT_MEASURED;
    } else {
        const double needed = time_needed(holes, omega, turning->settled) * pair->unit;
        found.verdict = plunged || isnan(needed) ? HW_ORBIT_PLUNGES : HW_ORBIT_UNFINISHED;
        found.last = 1.05 * fmax(needed, found.last) + turning->lag * pair->unit;
    }
    free(r.values);
    free(r.weights);
    return found;
}

static hw_eccentricity consume(const hw_binary *pair, hw_turning turning) {
    const hw_eccentricity found = hw_eccentricity_of(pair, &turning);
    free(turning.angles);
    return found;
}

/* The waves owe nothing to the gauge, but the punctures can follow a larger eccentricity. */
hw_eccentricity hw_eccentricity_of_run(const hw_initial_data *data, int D, const hw_series *paths,
                                       const hw_waves *waves) {
    if (D != 4 || data->hole_count != 2 || data->period != 0)
        return (hw_eccentricity){.verdict = HW_NO_ORBIT};
    const hw_data_properties whole = hw_properties_of(data, D);
    const hw_binary pair = hw_binary_of(whole.bodies);
    const hw_eccentricity punctures = consume(&pair, hw_turning_of_paths(&pair, paths));
    if (!waves || waves->radius_count == 0 || waves->sphere->symmetry.grid_dimensions != 3 ||
        first_verdict(&pair) != HW_ORBIT_UNFINISHED)
        return punctures;
    const hw_eccentricity wave = consume(&pair, hw_turning_of_waves(&pair, waves));
    return punctures.verdict == HW_ORBIT_MEASURED &&
                   (wave.verdict != HW_ORBIT_MEASURED || punctures.error < wave.error)
               ? punctures
               : wave;
}

void hw_circularising_momentum(const hw_binary *pair, const hw_eccentricity *found,
                               double change[3]) {
    const double omega = hw_circular_orbit(&pair->holes, pair->separation).frequency;
    const double complex swing = 2 * found->vector;
    const hw_orbit excess = hw_excess_momenta(
        pair, creal(swing), -radial_frequency(&pair->holes, omega) * cimag(swing));
    HW_FOR_AXES(axis)
        change[axis] = pair->unit * (excess.radial * pair->outwards[axis] -
                                     excess.tangential * pair->forwards[axis]);
}

char *hw_eccentricity_obstacle(const hw_eccentricity *found) {
    switch (found->verdict) {
    case HW_ORBIT_UNFINISHED:
        return hw_format("Too little of the orbit was run to give its eccentricity. That takes a "
                         "whole radial period after the start has settled: until about t = %.0f.",
                         found->last);
    case HW_ORBIT_PLUNGES:
        return hw_format("The holes plunge before they complete a radial period, so no "
                         "eccentricity is given.");
    case HW_ORBIT_ASTRAY:
        return hw_format("The holes spiral in %.2g times as fast as post-Newtonian theory says, so "
                         "the grid's error drives their orbit, and no eccentricity is given. Use a "
                         "higher grid.resolution, or larger boxes around them.",
                         found->pace);
    case HW_ORBIT_IRREGULAR:
        return hw_format(
            "The orbit is too far from a circle to give its eccentricity, which is "
            "measured only below %g. If the momenta are those of a circle, the grid is too coarse.",
            LARGEST);
    default:
        return NULL;
    }
}
