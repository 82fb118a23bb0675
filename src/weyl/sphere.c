/* Quadrature on the (D-2)-sphere, in the angles of (2.8). Its area element is
 *     sin^(D-3) phi2 dphi2  sin^(D-4) phi3 dphi3  ...,
 * so each angle on the grid gets the Gauss-Gegenbauer rule for its power of the sine, and the
 * angles off the grid give a constant. Points are in the order of phi2, and then of phi3. */
#include "hyperweyl/weyl.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

static const double pi = 3.14159265358979323846;

/* A node of one angle. The weights of an angle's nodes sum to 1. */
typedef struct {
    double angle, cosine, sine, weight;
} node;

/* (5.4), by recurrence. */
double hw_sphere_area(int dimensions) {
    double area = dimensions % 2 == 0 ? 2 : 2 * pi;
    for (int k = dimensions % 2 + 2; k <= dimensions; k += 2)
        area *= 2 * pi / (k - 1);
    return area;
}

/* b_k^2 in x p_(k-1) = b_k p_k + b_(k-1) p_(k-2), for the polynomials of x = cos(phi) that are
 * orthonormal with the weight sin^power(phi) dphi. */
static double recurrence_squared(int power, int k) {
    if (k == 1)
        return 1.0 / (power + 2);
    return k * (k + power - 1.0) / ((2.0 * k + power) * (2.0 * k + power - 2));
}

/* How many zeros of p_points exceed x: the sign changes in the Sturm sequence p_0, p_1, .... */
static int zeros_above(int power, int points, double x) {
    double ratio = x;
    int count = ratio < 0;
    for (int k = 1; k < points; k++) {
        ratio = ratio == 0 ? -HUGE_VAL : x - recurrence_squared(power, k) / ratio;
        count += ratio < 0;
    }
    return count;
}

/* The Christoffel number, 1 / Sum p_k(x)^2. */
static double gauss_weight(int power, int points, double x) {
    double previous = 0, current = 1, b = 0, sum = 1;
    for (int k = 1; k < points; k++) {
        const double next_b = sqrt(recurrence_squared(power, k));
        const double next = (x * current - b * previous) / next_b;
        previous = current;
        current = next;
        b = next_b;
        sum += next * next;
    }
    return 1 / sum;
}

/* Half of the nodes are found by bisection. The rest are their exact mirror images. */
static void fill_half_turn(int power, int points, node *nodes) {
    for (int i = 0; i < points / 2; i++) {
        double low = 0, high = 1;
        for (int step = 0; step < 64; step++) {
            const double middle = (low + high) / 2;
            if (zeros_above(power, points, middle) > i)
                low = middle;
            else
                high = middle;
        }
        const double sine = sqrt((1 - low) * (1 + low)), weight = gauss_weight(power, points, low);
        nodes[i] = (node){acos(low), low, sine, weight};
        nodes[points - 1 - i] = (node){pi - acos(low), -low, sine, weight};
    }
}

static void extend_to_whole_turn(int points, node *nodes) {
    for (int i = 0; i < points; i++) {
        nodes[i].weight /= 2;
        const node old = nodes[i];
        nodes[2 * points - 1 - i] = (node){2 * pi - old.angle, old.cosine, -old.sine, old.weight};
    }
}

static void set_point(hw_sphere *sphere, int p, node phi2, node phi3) {
    const int d = sphere->symmetry.grid_dimensions;
    sphere->angles[p][0] = phi2.angle;
    sphere->angles[p][1] = phi3.angle;
    sphere->direction[p][0] = phi2.cosine;
    sphere->direction[p][1] = d > 1 ? phi2.sine * phi3.cosine : 0;
    sphere->direction[p][2] = d > 2 ? phi2.sine * phi3.sine : 0;
    sphere->weight[p] = hw_sphere_area(sphere->symmetry.dimensions - 2) * phi2.weight * phi3.weight;
}

static hw_sphere *allocate_sphere(hw_symmetry symmetry, int count) {
    hw_sphere *sphere = calloc(1, sizeof *sphere);
    if (!sphere)
        return NULL;
    sphere->symmetry = symmetry;
    sphere->count = count;
    sphere->angles = calloc((size_t)count, sizeof *sphere->angles);
    sphere->direction = calloc((size_t)count, sizeof *sphere->direction);
    sphere->weight = calloc((size_t)count, sizeof *sphere->weight);
    if (sphere->angles && sphere->direction && sphere->weight)
        return sphere;
    hw_sphere_destroy(sphere);
    return NULL;
}

hw_sphere *hw_sphere_create(hw_symmetry symmetry, int points) {
    if (!hw_symmetry_is_valid(symmetry) || points < 2 || points % 2 != 0 ||
        points > INT_MAX / 2 / points)
        return NULL;
    const int D = symmetry.dimensions, d = symmetry.grid_dimensions;
    const bool whole_turn = d == D - 1;
    const int count2 = d > 1 ? points : 1;
    const int count3 = d > 2 ? (whole_turn ? 2 : 1) * points : 1;

    node *phi2 = calloc((size_t)count2 + (size_t)count3, sizeof *phi2);
    hw_sphere *sphere = phi2 ? allocate_sphere(symmetry, count2 * count3) : NULL;
    if (sphere) {
        node *phi3 = phi2 + count2;
        phi2[0] = phi3[0] = (node){.cosine = 1, .weight = 1}; /* for an angle off the grid */
        if (d > 1)
            fill_half_turn(D - 3, points, phi2);
        if (d > 2)
            fill_half_turn(D - 4, points, phi3);
        if (whole_turn)
            extend_to_whole_turn(points, phi3);
        for (int p = 0; p < sphere->count; p++)
            set_point(sphere, p, phi2[p / count3], phi3[p % count3]);
    }
    free(phi2);
    return sphere;
}

void hw_sphere_destroy(hw_sphere *sphere) {
    if (!sphere)
        return;
    free(sphere->angles);
    free(sphere->direction);
    free(sphere->weight);
    free(sphere);
}

/* (3.6), or (5.5) for d = 3, at a finite radius. */
double hw_sphere_flux(const hw_sphere *sphere, double radius, const hw_omega *news) {
    double sum = 0;
    for (int c = 0; c < HW_OMEGA_COMPONENTS; c++) {
        const int multiplicity = hw_omega_multiplicity(sphere->symmetry, c);
        for (int p = 0; p < sphere->count && multiplicity > 0; p++)
            sum += multiplicity * sphere->weight[p] * news[p].component[c] * news[p].component[c];
    }
    return pow(radius, sphere->symmetry.dimensions - 2) * sum / (8 * pi);
}
