/* The loops over cells, compiled for each symmetry class, order, precision and instruction set. */
#pragma once

#include "base/vector.h"
#include "mesh/view.h"
#include "physics/gauge.h"
#include "physics/variables.h"

_Static_assert((int)HW_MAX_VARIABLES <= (int)HW_MAX_MESH_VARIABLES, "the mesh must hold them");

/* The equations' constants, and the numerical terms that are added to them. */
typedef struct {
    hw_symmetry symmetry;
    hw_gauge gauge;
    hw_formulation formulation;
    double z4_damping; /* CCZ4's kappa */
    int order;
    hw_precision precision;
    double dissipation;      /* the Kreiss-Oliger strength */
    double upwinding;        /* 1 for advection stencils that are lopsided by one cell */
    double viscosity;        /* the strength of the smoothing deep inside horizons */
    double viscous_W;        /* below this W, that smoothing acts whatever the lapse */
    double flattening;       /* the rate at which g relaxes to flat where the lapse has collapsed */
    double flattening_start; /* the time before which the lapse brings neither of the two */
    double axis_viscosity;   /* the strength of the second differences on z = 0 */
    double rate_spacing;     /* see hw_rate_factor(); or 0 */
} hw_scheme;

/* A horizon that shrinks without end needs ever faster damping. So on levels that are finer than
 * `rate_spacing`, kappa and the flattening are raised by this. */
static inline double hw_rate_factor(const hw_scheme *scheme, double spacing) {
    return fmax(scheme->rate_spacing / spacing, 1);
}

/* Below this the viscosity and the flattening act. The lapse on a horizon starts at 1/4, and rises.
 */
static const double HW_COLLAPSED_LAPSE = 0.05;

/* The share of the viscosity that such a lapse alone brings. Twice that would outrun the time step.
 */
static const double HW_NECK_VISCOSITY = 0.35;

/* A kernel's arguments: the cells that it is to work on, and what it needs there. */
typedef struct {
    const hw_scheme *scheme;
    const hw_grid *grid;
    const hw_view *state; /* the level's HW_STAGES states */
    hw_box region;
    double spacing;
    double time; /* at which the step began */
} hw_task;

typedef void hw_cell_visitor(void *context, const int cell[3], const hw_sample *variables);

typedef struct {
    /* One stage of a step dt, from state[stage] into the next state; the last ends in state[0].
     * It also fills the new cells' images beyond the mirrors. */
    void (*stage)(const hw_task *task, int stage, double time, double dt);
    /* The other two measure, and exist only in double precision. */
    /* The Hamiltonian and then the momentum constraints of state[0], into state[1]. */
    void (*constraints)(const hw_task *task);
    /* Hands every cell of state[0] to `visit`, with its centred differences. */
    void (*visit)(const hw_task *task, hw_cell_visitor *visit, void *context);
} hw_kernels;

/* The kernels work on tiles of at most this many cells along axis 0 and, in d = 3, rows along
 * axis 1. A tile is swept through the whole region along the last axis. It is small enough for the
 * planes that its stencils read to stay in cache. */
enum { HW_TILE_LENGTH = 128, HW_TILE_ROWS = 16 };

#define DECLARE(name)                                                                              \
    extern const hw_kernels HW_PER_PRECISION(hw_kernels_4_##name, ),                               \
        HW_PER_PRECISION(hw_kernels_6_##name, ), HW_PER_PRECISION(hw_kernels_8_##name, );
HW_CLASSES(DECLARE)
#undef DECLARE
