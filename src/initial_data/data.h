/* What the spacetime holds at t = 0. The rest of the source does not know the kinds of data: it
 * asks for their properties, and for the variables at a point. */
#pragma once

#include "initial_data/myers_perry.h"
#include "initial_data/punctures.h"
#include "physics/gauge.h"
#include "physics/tangherlini.h"
#include "physics/variables.h"

enum { HW_MAX_HOLES = 64 };

typedef struct {
    double mu;          /* R_h^(D-3), the mass parameter */
    double position[3]; /* x, y and z, whatever axes the grid has */
    double spin;        /* J/M^2 along x, for a lone hole in D = 4 */
    double a;           /* Myers and Perry's, for the x-y plane */
    double mass;        /* as it was read, in the place of mu; use mu */
    double target_mass; /* the puncture's ADM mass, until hw_prepare_data() has found its mu */
    double velocity[3];
    double momentum[3], angular_momentum[3]; /* of Bowen and York's data */
    int angular_momentum_count;              /* 3 once it has been read, or 0 */
} hw_hole;

/* Myers and Perry's a of an exact hole, as a vector along its axis. */
static inline void hw_hole_rotation(const hw_hole *hole, double a[3]) {
    a[0] = hole->spin * hole->mu / 2;
    a[1] = 0;
    a[2] = hole->a;
}

/* A hole of any kind, as a particle. */
typedef struct {
    double mu;      /* that its horizon has */
    double bare_mu; /* that its puncture was given */
    double position[3], velocity[3];
    double radius;   /* of that horizon, in coordinates and at rest */
    bool contracted; /* whether it is thinner along its velocity, by the Lorentz factor */
    double throat;   /* see hw_body_throat(); or 0 */
    double angular_momentum[3]; /* about its position */
    double offset[3];           /* of its centre of energy from there */
} hw_body;

static inline double hw_lorentz_factor(const double v[3]) {
    return 1 / sqrt(1 - (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]));
}

/* The coordinate radius of its horizon at the start, where that differs from a lone hole's. */
static inline double hw_body_throat(const hw_body *body) {
    return body->throat > 0 ? body->throat : body->radius;
}

/* As a mass parameter. */
static inline double hw_body_energy(const hw_body *body) {
    return hw_lorentz_factor(body->velocity) * body->mu;
}

typedef enum { HW_PLUS, HW_CROSS } hw_polarisation;

typedef struct {
    double amplitude; /* 0 for no wave */
    double width;     /* the envelope is exp(-r^2 / (2 width^2)) */
    int polarisation; /* an hw_polarisation */
} hw_wave_packet;

typedef struct {
    double amplitude; /* 0 for none */
    int m;
    double radius; /* of a hole's horizon, as hw_prepare_data() finds it */
} hw_perturbation;

/* What hw_prepare_data() finds for a string: ln v of black_string.c, at even steps in ln z. */
enum { HW_SEED_NODES = 512 };
typedef struct {
    double first, step, at_throat, ln_v[HW_SEED_NODES];
} hw_string_seed;

typedef struct {
    double radius; /* areal; 0 for no string */
    hw_string_seed seed;
} hw_black_string;

/* What hw_prepare_data() finds for Bowen and York's data. */
typedef struct {
    int unit_bits; /* the punctures' unit of length is 2 to this power */
    double origin[3];
    bool mirror[3];
    hw_punctures punctures;
    struct {
        double mu, throat;
    } ends[HW_MAX_HOLES]; /* of more than two holes, as if each were alone and at rest */
} hw_bowen_york;

typedef struct hw_tabulated hw_tabulated;
enum { HW_MAX_PATH = 4096 };

/* The kinds of data (kind.h), each with the members that it adds below. The first that applies is
 * used, or else the last, which is not asked. A file's table is not owned, and is NULL until it has
 * been read. The profiles are those of the exact holes. */
// clang-format off
#define HW_DATA_KINDS(X) \
    X(file_data, char file[HW_MAX_PATH]; const hw_tabulated *table;) \
    X(black_string_data, hw_black_string string;) \
    X(wave_packet_data, hw_wave_packet wave;) \
    X(bowen_york_data, hw_bowen_york bowen_york;) \
    X(superposed_data, hw_radial_profile profiles[HW_MAX_HOLES];)
// clang-format on

typedef struct {
    bool solve;    /* whether the run corrects them, so that they meet the constraints */
    double period; /* of x, along which all the rest repeats; 0 for none */
    int hole_count;
    hw_hole holes[HW_MAX_HOLES];
    hw_perturbation perturbation;
#define MEMBERS(name, ...) __VA_ARGS__
    HW_DATA_KINDS(MEMBERS)
#undef MEMBERS
} hw_initial_data;

/* A lone hole has no waves to measure, unless it is perturbed. */
static inline bool hw_radiates(const hw_initial_data *data) {
    return data->hole_count != 1 || data->perturbation.amplitude != 0;
}

/* With a period, no sphere can surround the sources alone. */
static inline bool hw_reaches_infinity(const hw_initial_data *data) {
    return hw_radiates(data) && data->period == 0;
}

/* Vectors are in x, y and z. A `key` points to the member of hw_initial_data that is the cause. */
typedef struct {
    const char *fault; /* why no such data exist, or NULL; the rest then means nothing */
    const void *fault_key;
    const char *caution; /* why other data would serve better, or NULL */
    const void *caution_key;
    bool superposed; /* whether they add up holes that solve the constraints only one by one */
    bool breaks_constraints; /* whether they need the run's solver */
    const char *no_solver;   /* why that cannot be used, or NULL */
    bool solved;             /* whether a solver made them */
    double residual;         /* relative, of that solver; 0 if they needed none */

    double adm_mu;                 /* the ADM mass, as a mass parameter */
    double unsolved_mu;            /* the same, of the data that the run's solver is given */
    double guessed_mu;             /* roughly, where nothing but that solver can tell */
    double rest_mu;                /* the same where the centre is at rest */
    double centre[3], velocity[3]; /* of mass */
    double adm_momentum[3], adm_angular_momentum[3]; /* about that centre, with G = 1 */

    int grid_dimensions;      /* the fewest, if the holes' paths do not need more */
    int most_dimensions;      /* the most; 0 for any */
    const void *rotation_key; /* NULL unless the data twist about the x axis, or the x-y plane */
    const char *no_mirror[3]; /* why reflecting x, y or z changes the data, or NULL */
    const char *no_half_turn; /* the same for a rotation by pi in the x-y plane */
    const char *no_period;    /* why they cannot have the period that they were given, or NULL */

    double size;     /* the horizon radius of rest_mu, or a wave's width */
    double smallest; /* the smallest length to resolve: a horizon's coordinate radius, or that */
    double reach;    /* how far from the centre the sources extend */
    double extent;   /* and how far the data differ from a point's field */
    double lightest_mu, heaviest_mu; /* of the holes, at rest */

    /* The horizons that are there from the start, and so are sought. */
    int body_count;
    hw_body bodies[HW_MAX_HOLES];
    double tube_radius; /* in coordinates, of one that runs along the period; or 0 */
    bool has_puncture;  /* whether there is a hole that is no body */
    bool may_collapse;  /* whether a horizon can form anywhere, and so is sought too */
} hw_data_properties;

static inline bool hw_has_horizons(const hw_data_properties *whole) {
    return whole->body_count > 0 || whole->tube_radius > 0 || whole->has_puncture;
}

/* Whether the parameters ask for data of any kind. */
bool hw_has_sources(const hw_initial_data *data);

/* Solves whatever the data need solved, which can take seconds. The functions below need that, and
 * the properties have a fault if it failed. The data can be copied as plain bytes. */
void hw_prepare_data(hw_initial_data *data, int D);

hw_data_properties hw_properties_of(const hw_initial_data *data, int D);

/* Every evolved variable at the grid position x. */
void hw_initial_values(const hw_initial_data *data, hw_symmetry symmetry, const hw_gauge *gauge,
                       const double x[3], double *values);
