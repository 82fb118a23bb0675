#include "fit/extrapolate.h"

#include "base/memory.h"
#include "base/point.h"
#include "fit/least_squares.h"

#include <math.h>
#include <string.h>

/* The relative noise of a value at one radius is taken to be at least this. It keeps a fit to
 * radii that are few or close together from passing as exact. */
static const double least_scatter = 2e-5;

/* The same for values that need no fit. */
static const double least_level_scatter = 2e-6;

/* Several terms together can follow the grid's errors, such as damping on the way out, and then
 * extrapolate wildly with little scatter. They give that away by exceeding their sizes this much.
 */
static const double largest_excess = 3;

/* How closely a fit with damping must find the near zone's known term, to be believed. */
static const double near_zone_tolerance = 0.15;

typedef struct {
    const double *radii;
    int count;
    const hw_term *terms;
    int fitted; /* how many of the terms */
} design;

typedef struct {
    double constant; /* NaN if the radii cannot fix it */
    double scatter;  /* the standard deviation about the fit; NaN if it meets every point */
    bool plausible;  /* no term is far above its expected size */
    double coefficients[HW_MAX_TERMS]; /* of each 1/r^power, over the constant */
} fit;

void hw_corrections_add(hw_corrections *corrections, int power, double size) {
    for (int j = 0; j < corrections->count; j++)
        if (corrections->terms[j].power == power) {
            corrections->terms[j].size += size;
            return;
        }
    if (size > 0)
        corrections->terms[corrections->count++] = (hw_term){power, size};
}

/* A rising term is zero on the innermost sphere, and the others are at infinity. */
static double basis(design d, int term, int radius) {
    const int power = d.terms[term].power;
    return pow(d.radii[0] / d.radii[radius], power) - (power < 0);
}

static fit solve(design d, const double *values) {
    fit result = {.constant = NAN, .scatter = NAN};
    const int unknowns = 1 + d.fitted;
    if (unknowns > d.count)
        return result;
    double *columns = HW_NEW(double, (unknowns * d.count)), *residual = HW_NEW(double, d.count);
    for (int j = 0; j < unknowns; j++)
        for (int i = 0; i < d.count; i++)
            columns[j * d.count + i] = j ? basis(d, j - 1, i) : 1;
    memcpy(residual, values, (size_t)d.count * sizeof *residual);
    double solution[HW_MAX_UNKNOWNS];
    if (hw_least_squares(unknowns, d.count, columns, residual, solution)) {
        result.constant = solution[0];
        if (d.count > unknowns)
            result.scatter = sqrt(hw_dot(residual, residual, d.count) / (d.count - unknowns));
        result.plausible = true;
        for (int j = 0; j < d.fitted; j++) {
            result.coefficients[j] =
                solution[1 + j] * pow(d.radii[0], d.terms[j].power) / solution[0];
            if (fabs(result.coefficients[j]) > largest_excess * d.terms[j].size)
                result.plausible = false;
        }
    }
    free(columns);
    free(residual);
    return result;
}

/* The constant is linear in the values, so each weight is the constant for a unit vector. */
static double *find_weights(design d) {
    double *weights = HW_NEW(double, d.count), *unit = HW_NEW(double, d.count);
    for (int i = 0; i < d.count; i++) {
        unit[i] = 1;
        weights[i] = solve(d, unit).constant;
        unit[i] = 0;
    }
    free(unit);
    return weights;
}

/* The relative bias from the terms that are not fitted, at their expected sizes. */
static double expected_bias(design d, int term_count, const double *weights) {
    double bias = 0;
    for (int j = d.fitted; j < term_count; j++) {
        double response = 0;
        for (int i = 0; i < d.count; i++)
            response += weights[i] * pow(d.radii[i], -d.terms[j].power);
        bias += d.terms[j].size * fabs(response);
    }
    return bias;
}

static void sort_largest_first(hw_corrections *corrections, double radius) {
    hw_term *terms = corrections->terms;
    for (int j = 1; j < corrections->count; j++)
        for (int i = j; i > 0 && terms[i].size / pow(radius, terms[i].power) >
                                     terms[i - 1].size / pow(radius, terms[i - 1].power);
             i--) {
            const hw_term larger = terms[i];
            terms[i] = terms[i - 1];
            terms[i - 1] = larger;
        }
}

hw_extrapolation hw_extrapolate(const double *radii, const double *values, int count,
                                hw_corrections corrections) {
    sort_largest_first(&corrections, radii[count - 1]);
    const double scale = fabs(values[count - 1]);
    hw_extrapolation best = {.fitted = corrections};
    /* A fit through every point has no scatter of its own, and keeps that of the one before. */
    double scatter = 0, previous = 0;
    for (design d = {radii, count, corrections.terms, 0}; d.fitted <= corrections.count;
         d.fitted++) {
        const fit trial = solve(d, values);
        if (d.fitted > 0 && (isnan(trial.constant) || (d.fitted > 1 && !trial.plausible)))
            break;
        if (d.fitted > 0 && !isnan(trial.scatter))
            scatter = trial.scatter;
        double *weights = find_weights(d);
        double bias = scale * expected_bias(d, corrections.count, weights);
        if (d.fitted < corrections.count) {
            const design finer = {radii, count, corrections.terms, d.fitted + 1};
            bias = fmax(bias, fabs(solve(finer, values).constant - trial.constant));
        }
        if (d.fitted > 1) /* a second term may have followed the grid's  errors */
            bias = fmax(bias, fabs(trial.constant - previous));
        previous = trial.constant;
        const double error =
            bias + 2 * fmax(scatter, least_scatter * scale) * sqrt(hw_dot(weights, weights, count));
        if (best.weights && !(error < best.error)) {
            free(weights);
            continue;
        }
        free(best.weights);
        best = (hw_extrapolation){trial.constant, error, corrections, weights};
        best.fitted.count = d.fitted;
    }
    return best;
}

void hw_extrapolate_undo_damping(hw_extrapolation *result, const double *radii,
                                 const double *values, int count, double near_zone) {
    const hw_corrections corrections = {2, {{.power = 2}, {.power = -1}}};
    const design d = {radii, count, corrections.terms, corrections.count};
    const fit damped = solve(d, values);
    if (isnan(damped.scatter) || !(damped.coefficients[1] < 0) ||
        !(fabs(damped.coefficients[0] + near_zone) < near_zone_tolerance * near_zone))
        return;
    free(result->weights);
    /* The grid has damped the waves inside the spheres too, by perhaps as much again. */
    const double error = fmax(result->error, fabs(damped.constant - result->value));
    *result = (hw_extrapolation){damped.constant, error, corrections, find_weights(d)};
}

hw_extrapolation hw_extrapolate_level(const double *radii, const double *values, int count) {
    hw_corrections loss = {1, {{.power = -1}}};
    design d = {radii, count, loss.terms, 1};
    const fit line = solve(d, values);
    d.fitted = loss.count = line.coefficients[0] * line.constant < 0;
    double least = values[0], most = values[0];
    for (int i = 1; i < count; i++) {
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
    }
    const double value = solve(d, values).constant;
    return (hw_extrapolation){value, most - least + 2 * least_level_scatter * fabs(value), loss,
                              find_weights(d)};
}

double hw_extrapolate_with_power(const double *radii, const double *values, int count, int power) {
    return solve((design){radii, count, &(hw_term){power, 0}, 1}, values).constant;
}
