/* One row a key. Lengths and times are in the unit that the holes' mass parameters set. */
#include "config/keys.h"

#include <math.h>

#define MEMBER(record, member) (((record *)0)->member)
#define AT(record, member) .offset = offsetof(record, member), .size = sizeof MEMBER(record, member)
#define ARRAY_AT(record, member)                                                                   \
    .offset = offsetof(record, member), .size = sizeof *MEMBER(record, member),                    \
    .most = sizeof MEMBER(record, member) / sizeof *MEMBER(record, member)
#define LIST_AT(record, member, count)                                                             \
    ARRAY_AT(record, member), .shape = HW_COUNTED, .count_offset = offsetof(record, count)

#define BOOL(member) .type = HW_KEY_BOOL, AT(hw_params, member)
#define INTEGER(member) .type = HW_KEY_INTEGER, AT(hw_params, member)
#define REAL(member) .type = HW_KEY_REAL, AT(hw_params, member)
#define CHOICE(member, words) .type = HW_KEY_CHOICE, AT(hw_params, member), .choices = (words)

#define ANY .range = {.low = -INFINITY, .high = INFINITY}
#define POSITIVE .range = {.low = 0, .high = INFINITY, .open = true}
#define NOT_NEGATIVE .range = {.low = 0, .high = INFINITY}
#define BETWEEN(from, to) .range = {.low = (from), .high = (to)}
#define EVEN(from, to) .range = {.low = (from), .high = (to), .even = true}

#define PLANNED .need = HW_PLANNED
#define REQUIRED .need = HW_REQUIRED
#define MAY_CHANGE .restart_may_change = true

static bool spins(const void *hole) {
    return ((const hw_hole *)hole)->spin != 0;
}

static bool has_a(const void *hole) {
    return ((const hw_hole *)hole)->a != 0;
}

static bool has_velocity(const void *hole) {
    return hw_length(((const hw_hole *)hole)->velocity) != 0;
}

static bool has_momentum(const void *hole) {
    return hw_length(((const hw_hole *)hole)->momentum) != 0;
}

static bool has_angular_momentum(const void *hole) {
    return hw_length(((const hw_hole *)hole)->angular_momentum) != 0;
}

static bool has_x_axis(const void *params) {
    return ((const hw_params *)params)->spacetime.grid_dimensions >= 2;
}

static bool has_y_axis(const void *params) {
    return ((const hw_params *)params)->spacetime.grid_dimensions == 3;
}

static bool has_negative_z(const void *params) {
    return has_y_axis(params) && ((const hw_params *)params)->spacetime.dimensions == 4;
}

static bool has_wave(const void *params) {
    return ((const hw_params *)params)->initial.wave.amplitude != 0;
}

static bool has_file(const void *params) {
    return *((const hw_params *)params)->initial.file != '\0';
}

/* Wherever leaving the key out could plan the other value. */
static bool may_be_solved(const void *params) {
    const hw_initial_data *data = &((const hw_params *)params)->initial;
    bool superposed = false;
    for (const hw_hole *hole = data->holes; hole < data->holes + data->hole_count; hole++)
        superposed = superposed || has_velocity(hole) || has_a(hole);
    return data->solve || has_file(params) || (superposed && data->hole_count > 1);
}

static bool has_string(const void *params) {
    return ((const hw_params *)params)->initial.string.radius != 0;
}

static bool is_perturbed(const void *params) {
    return ((const hw_params *)params)->initial.perturbation.amplitude != 0;
}

static bool adapts(const void *params) {
    return ((const hw_params *)params)->grid.adapt;
}

static bool may_drop_levels(const void *params) {
    return ((const hw_params *)params)->initial.hole_count > 1 && !adapts(params);
}

static bool follows(const void *params) {
    return ((const hw_params *)params)->grid.follow > 0 && !adapts(params);
}

static bool replays(const void *params) {
    return *((const hw_params *)params)->grid.replay != '\0';
}

static bool has_period(const void *params) {
    return ((const hw_params *)params)->initial.period > 0;
}

static bool is_ccz4(const void *params) {
    return ((const hw_params *)params)->evolution.formulation == HW_CCZ4;
}

static bool has_axis_viscosity(const void *params) {
    return ((const hw_params *)params)->grid.axis_viscosity > 0;
}

static bool damps_interior(const void *params) {
    const hw_params *p = params;
    return p->grid.flattening > 0 || p->grid.viscosity > 0;
}

static bool has_other_slicing(const void *params) {
    return ((const hw_params *)params)->gauge.condition != HW_SLICING_one_plus_log;
}

static bool starts_slowly(const void *params) {
    return ((const hw_params *)params)->gauge.slow_start != 0;
}

static bool extracts(const void *params) {
    return ((const hw_params *)params)->extraction.radius_count > 0;
}

static bool writes_fields(const void *params) {
    return ((const hw_params *)params)->output.fields_every != 0;
}

/* For a key that only sets others. */
static bool never(const void *params) {
    (void)params;
    return false;
}

static const char *const polarisations[] = {[HW_PLUS] = "plus", [HW_CROSS] = "cross", NULL};
static const char *const presets[] = {
    [HW_GAUGE_SLOW_START] = "slow_start", [HW_GAUGE_PAPER] = "paper", NULL};
static const char *const formulations[] = {[HW_BSSN] = "bssn", [HW_CCZ4] = "ccz4", NULL};
static const char *const precisions[] = {[HW_DOUBLE] = "double", [HW_FLOAT] = "single", NULL};
#define NAMED(name) #name,
static const char *const slicings[] = {HW_SLICINGS(NAMED) NULL};
static const char *const lapses[] = {
    [HW_LAPSE_COLLAPSED] = "collapsed", [HW_LAPSE_ONE] = "one", NULL};

static const hw_key hole_keys[] = {
    {"mu", HW_KEY_REAL, AT(hw_hole, mu), POSITIVE, REQUIRED,
     .alternatives = {"mass", "target_mass"},
     .default_text = "required, unless there is a mass or a target_mass",
     .help = "The hole's mass parameter, mu = R_h^(D-3), where R_h is the radius of its horizon "
             "at rest. In D = 4, mu is twice the mass. In Bowen-York data it is the bare one."},
    {"mass", HW_KEY_REAL, AT(hw_hole, mass), POSITIVE, .applies = never,
     .default_text = "that of mu",
     .help = "The hole's mass with G = 1, in the place of mu. A run's own files give mu."},
    {"target_mass", HW_KEY_REAL, AT(hw_hole, target_mass), POSITIVE, .applies = never,
     .default_text = "that which mu gives",
     .help = "The ADM mass at this puncture, with G = 1, in the place of mu. The bare mass that "
             "gives it is then found. It is for holes at rest and for Bowen-York data."},
    {"position", HW_KEY_REAL, ARRAY_AT(hw_hole, position), .shape = HW_PADDED, .fewest = 1, ANY,
     .default_text = "the origin",
     .help = "The hole's coordinates x, y and z. Those left out are 0. From D = 5 on, z must be 0. "
             "A y other than 0 can need a three-dimensional grid, which costs far more."},
    {"velocity", HW_KEY_REAL, ARRAY_AT(hw_hole, velocity), .shape = HW_PADDED, .fewest = 1, ANY,
     .applies = has_velocity,
     .help = "The hole's velocity along x, y and z, where light has speed 1. The hole is boosted "
             "exactly, and several are superposed. This is the way to fast holes."},
    {"a", HW_KEY_REAL, AT(hw_hole, a), ANY, .applies = has_a,
     .help =
         "Myers and Perry's rotation parameter, for a spin in the x-y plane, anticlockwise if "
         "positive. The hole is exact, and may have a velocity. In D = 4, its size must be below "
         "mu / 2, and in D = 5 below the root of mu."},
    {"momentum", HW_KEY_REAL, ARRAY_AT(hw_hole, momentum), .shape = HW_PADDED, .fewest = 1, ANY,
     .applies = has_momentum,
     .help =
         "The hole's momentum along x, y and z, with G = 1. It makes the data Bowen-York's, "
         "which suit one or two slow holes, and orbits. No hole may then have a velocity or an a."},
    {"angular_momentum", HW_KEY_REAL, LIST_AT(hw_hole, angular_momentum, angular_momentum_count),
     .fewest = 1, ANY, .applies = has_angular_momentum,
     .help = "The hole's own angular momentum in Bowen-York data, with G = 1: one number for the "
             "x-y plane, anticlockwise if positive, or in D = 4 its x, y and z."},
    {"spin", HW_KEY_REAL, AT(hw_hole, spin), .range = {.low = -1, .high = 1, .open = true},
     .applies = spins,
     .help = "The dimensionless spin J/M^2, along x. Only a lone hole in D = 4 can have one."},
    {0}};

static const hw_key box_keys[] = {
    {"lower", HW_KEY_REAL, LIST_AT(hw_extent, lower, lower_count), .fewest = 1, ANY,
     .default_text = "minus upper",
     .help = "The box's lower corner, with one coordinate for each grid axis. Parts beyond a "
             "reflection plane or the symmetry axis z = 0 are cut off."},
    {"upper", HW_KEY_REAL, LIST_AT(hw_extent, upper, upper_count), .fewest = 1, ANY, REQUIRED,
     .help = "The box's upper corner, with one coordinate for each grid axis."},
    {0}};

const hw_key hw_keys[] = {
    {"spacetime.dimensions", INTEGER(spacetime.dimensions), BETWEEN(4, 16), REQUIRED,
     .help = "D, the number of dimensions, time included."},
    {"spacetime.grid_dimensions", INTEGER(spacetime.grid_dimensions), BETWEEN(1, 3), PLANNED,
     .help =
         "d, the number of directions that the grid covers: z alone; x and z; or x, y and z. The "
         "spacetime must be unchanged by rotations among z and the directions that are left out."},
    {"spacetime.rotation", BOOL(spacetime.rotation), PLANNED,
     .help =
         "Let the spacetime rotate in the plane of z and the one direction that the grid leaves "
         "out, as a spinning hole does. This needs d = D-2, and evolves more tensor components."},
    {"spacetime.reflect_x", BOOL(reflect[0]), PLANNED, .applies = has_x_axis,
     .help = "Evolve x > 0 only, and take the other half to be its mirror image. For d = 2 and 3."},
    {"spacetime.reflect_y", BOOL(reflect[1]), PLANNED, .applies = has_y_axis,
     .help = "Evolve y > 0 only, and take the other half to be its mirror image. For d = 3."},
    {"spacetime.reflect_z", BOOL(reflect[2]), PLANNED, .applies = has_negative_z,
     .help = "Evolve z > 0 only, and take the other half to be its mirror image. For D = 4 with d "
             "= 3."},
    {"spacetime.half_turn", BOOL(half_turn), PLANNED, .applies = has_y_axis,
     .help = "Evolve half of the x-y plane, and take the other half to be its image under a "
             "rotation by pi. For d = 3. It is not planned if reflect_x or reflect_y is given, or "
             "for boxes that it would widen."},
    {"spacetime.period", REAL(initial.period), NOT_NEGATIVE, .applies = has_period,
     .help = "Make x periodic, with this length; 0 for no period. The grid then spans one period, "
             "centred on x = 0, which must hold an even number of the coarsest level's cells."},

    {"black_holes", HW_KEY_RECORD, LIST_AT(hw_params, initial.holes, initial.hole_count),
     .members = hole_keys, .default_text = "required, unless there are data of another kind",
     .help = "The black holes. They start at rest unless they have a velocity or a momentum."},

    {"binary.mass_ratio", REAL(binary.mass_ratio), BETWEEN(0.001, 1), .preset = 1, .applies = never,
     .help = "The smaller mass of a pair over the larger. The group binary stands in the place of "
             "black_holes, and makes a quasi-circular pair in D = 4 whose masses sum to 1."},
    {"binary.separation", REAL(binary.separation), BETWEEN(2, 100), .applies = never,
     .default_text = "required in this group",
     .help = "The distance between the pair. The larger hole starts on +x, and moves towards +y."},
    {"binary.spins", HW_KEY_REAL, ARRAY_AT(hw_params, binary.spins), .shape = HW_PADDED,
     .fewest = 2, .columns = 3, ANY, .applies = never, .default_text = "no spins",
     .help = "The x, y and z of each hole's spin, over the square of its mass. The larger hole "
             "comes first."},

    {"black_string.radius", REAL(initial.string.radius), NOT_NEGATIVE, .applies = has_string,
     .help = "The radius of the horizon of a uniform black string along x; 0 for no string. It "
             "needs D = 5 or more, and a spacetime.period."},

    {"initial_data.file", HW_KEY_STRING, AT(hw_params, initial.file), MAY_CHANGE,
     .applies = has_file, .default_text = "none",
     .help = "An HDF5 file of your own metric and extrinsic curvature, relative to the parameter "
             "file. A run keeps a copy of it, and a restart reads only that."},
    {"initial_data.solve", BOOL(initial.solve), PLANNED, .applies = may_be_solved,
     .help = "Correct the data on the run's mesh, so that they satisfy the constraints. It is "
             "planned for a file, for several holes with a velocity or an a, and for more than two "
             "with a momentum or an angular_momentum."},

    {"wave.amplitude", REAL(initial.wave.amplitude), BETWEEN(-0.1, 0.1),
     .help = "The amplitude of a weak quadrupole wave packet, centred on the origin of flat space; "
             "0 for no wave."},
    {"wave.width", REAL(initial.wave.width), POSITIVE, .preset = 1, .applies = has_wave,
     .help = "The width of the wave packet."},
    {"wave.polarisation", CHOICE(initial.wave.polarisation, polarisations), .preset = HW_PLUS,
     .applies = has_wave, .help = "The polarisation of the wave."},

    {"perturbation.amplitude", REAL(initial.perturbation.amplitude), BETWEEN(-0.2, 0.2),
     .applies = is_perturbed,
     .help = "The share by which a lone hole's horizon is stretched and squeezed along its "
             "equator, or a string's along its length, to seed an instability; 0 for none."},
    {"perturbation.m", INTEGER(initial.perturbation.m), BETWEEN(1, 8), PLANNED,
     .applies = is_perturbed,
     .help = "How many bulges that deformation has: around the z axis for a hole, where the plan "
             "is 2, which makes a bar; or in the period of a string, where it is 1."},

    {"evolution.formulation", CHOICE(evolution.formulation, formulations), PLANNED,
     .help = "The form of Einstein's equations. \"ccz4\" adds a variable Theta, through which "
             "violations of the constraints travel away and are damped. The plan is \"bssn\", "
             "except for a string, and for a collision above D = 11 on planned boxes."},
    {"evolution.damping", REAL(evolution.damping), NOT_NEGATIVE, PLANNED, .applies = is_ccz4,
     .help = "The rate kappa at which CCZ4 damps those violations."},

    {"gauge.preset", CHOICE(gauge_preset, presets), .preset = HW_GAUGE_SLOW_START, .applies = never,
     .help = "A set of defaults for the other gauge keys. \"paper\" is the gauge of "
             "arXiv:1609.01292: it starts from a lapse of 1, has no slow start and no limiter, and "
             "drives the shift more gently."},
    {"gauge.initial_lapse", CHOICE(gauge.initial_lapse, lapses), PLANNED,
     .help = "The lapse at t = 0. \"collapsed\" is W^(D-3), which falls to 0 at each hole; W is "
             "the conformal factor. \"one\" is 1 everywhere."},
    {"gauge.condition", CHOICE(gauge.condition, slicings), .applies = has_other_slicing,
     .help =
         "The slicing condition, which is the F of d_t alpha = -slicing F(alpha) K. It is alpha "
         "for 1+log, and alpha^2 for harmonic slicing, which holes do not survive."},
    {"gauge.slicing", REAL(gauge.slicing), NOT_NEGATIVE, PLANNED,
     .help = "How fast the lapse alpha collapses: the coefficient in the slicing condition."},
    {"gauge.shock_avoidance", REAL(gauge.shock_avoidance), BETWEEN(0, 1), PLANNED,
     .applies = starts_slowly,
     .help =
         "This times (1 - alpha)^2 K is taken from the rate of the lapse, which keeps its waves "
         "from turning into shocks. It fades with the slow start, and is planned only for very "
         "fast holes."},
    {"gauge.shift_driver", REAL(gauge.shift_driver), NOT_NEGATIVE, PLANNED,
     .help = "How strongly the shift responds to the grid's distortion: the coefficient of the "
             "conformal connection in the Gamma-driver condition."},
    {"gauge.shift_damping", REAL(gauge.shift_damping), NOT_NEGATIVE, PLANNED,
     .help = "The rate eta at which the Gamma driver damps the shift."},
    {"gauge.shift_limiter", BOOL(gauge.shift_limiter), PLANNED,
     .help = "Weaken the Gamma driver where the conformal metric is strongly distorted. The "
             "shift's waves would otherwise travel too fast there for the time step."},
    {"gauge.slow_start", REAL(gauge.slow_start), NOT_NEGATIVE, PLANNED,
     .help = "The rate at which the lapse is pulled back to a power of W early in the run. This "
             "softens "
             "the pulse that the gauge sends out at first; 0 turns it off."},
    {"gauge.slow_start_time", REAL(gauge.slow_start_time), POSITIVE, PLANNED,
     .applies = starts_slowly,
     .help = "How long the slow start lasts: it fades as exp(-t^2 / 2 tau^2), and this is tau."},
    {"gauge.slow_start_power", INTEGER(gauge.slow_start_power), BETWEEN(1, 16), PLANNED,
     .applies = starts_slowly,
     .help =
         "The slow start pulls the lapse towards W to this power. It is D - 3, or less for very "
         "fast holes."},

    {"grid.resolution", REAL(grid.resolution), POSITIVE, PLANNED,
     .help = "The number of cells per unit length on the finest level. More is more accurate, and "
             "slower."},
    {"grid.order", INTEGER(grid.order), EVEN(4, 8), PLANNED,
     .help = "The order of accuracy of the finite differences in space. The plan is 8 for holes "
             "that fall head-on from rest in D = 5 to 8, with a few exceptions, and for inspirals. "
             "Else it is 6."},
    {"grid.precision", CHOICE(grid.precision, precisions), PLANNED, MAY_CHANGE,
     .help =
         "How the evolved fields are stored. \"single\" is faster, and takes about half the "
         "memory. It is planned for collisions in D = 5 to 7, and in D = 4 with d = 3, unless they "
         "are long, or the grid "
         "is your own or finer than planned. The same holds for a string with a seed of 0.001 or "
         "more."},
    {"grid.boxes", HW_KEY_RECORD, LIST_AT(hw_params, grid.boxes, grid.box_count), .fewest = 1,
     .members = box_keys, PLANNED,
     .help = "The refinement levels, coarsest first. Each has half the spacing of the one before."},
    {"grid.adapt", BOOL(grid.adapt), PLANNED, .applies = adapts,
     .help = "Let the levels that are not fixed follow the solution: the horizons, and whatever "
             "else is too fine for its level. Levels then come and go. It is planned where "
             "it saves much work, or if grid.max_levels is given; but never if grid.boxes, "
             "grid.follow, grid.follow_reach or grid.infall_levels is."},
    {"grid.max_levels", INTEGER(grid.max_levels), BETWEEN(1, HW_MAX_LEVELS), PLANNED,
     .applies = adapts,
     .help = "The most levels that there may be, the fixed ones included. Those beyond grid.boxes "
             "have a smaller spacing than grid.resolution gives."},
    {"grid.nominal_resolution", REAL(grid.nominal_resolution), POSITIVE, PLANNED, .applies = adapts,
     .help = "The resolution at which the rules of grid.adapt count their cells. A higher "
             "grid.resolution then puts more cells into the same boxes. The plan is the planned "
             "resolution or, if grid.boxes is given, grid.resolution."},
    {"grid.replay", HW_KEY_STRING, AT(hw_params, grid.replay), MAY_CHANGE, .applies = replays,
     .default_text = "none",
     .help = "The boxes.dat of another run, relative to the working directory. The levels that are "
             "not fixed take their boxes from it, so that runs of different resolutions share "
             "them. A restart keeps the boxes that it has read, and takes further ones only from a "
             "file that begins with those."},
    {"grid.follow", INTEGER(grid.follow), BETWEEN(0, HW_MAX_BOXES - 1), PLANNED,
     .help = "How many of the finest levels in grid.boxes are not fixed. Their entries then only "
             "limit where they may go. Unless they adapt, they have a box around each hole. The "
             "plan is 0 if that is cheaper, or if grid.boxes is given."},
    {"grid.follow_reach", HW_KEY_REAL, LIST_AT(hw_params, grid.reaches, grid.reach_count), POSITIVE,
     PLANNED, .applies = follows,
     .help = "How far each of those levels extends to either side of a hole, coarsest first."},
    {"grid.infall_levels", INTEGER(grid.infall_levels), BETWEEN(0, HW_MAX_BOXES - 1), PLANNED,
     .applies = may_drop_levels,
     .help = "How many of the finest levels are dropped once the holes have merged, since only the "
             "smaller hole needed them. The plan is 0 if grid.boxes is given."},
    {"grid.dissipation", REAL(grid.dissipation), NOT_NEGATIVE, PLANNED,
     .help = "The strength of the Kreiss-Oliger dissipation, which damps waves that are too short "
             "for the grid."},
    {"grid.upwinding", REAL(grid.upwinding), NOT_NEGATIVE, PLANNED,
     .help = "The strength of a further dissipation, in proportion to the shift. With 0 the "
             "advection terms are centred differences; 1 damps as a stencil that is shifted upwind "
             "by one cell does."},
    {"grid.viscosity", REAL(grid.viscosity), NOT_NEGATIVE, PLANNED,
     .help = "The strength of a smoothing that acts only deep inside horizons. It keeps runs "
             "stable in high D."},
    {"grid.flattening", REAL(grid.flattening), NOT_NEGATIVE, PLANNED,
     .help = "The rate at which the conformal metric is pulled towards the flat one, deep inside "
             "horizons only. It keeps mergers stable in high D."},
    {"grid.flattening_start", REAL(grid.flattening_start), NOT_NEGATIVE, PLANNED,
     .applies = damps_interior,
     .help = "The time before which a collapsed lapse brings neither flattening nor viscosity. It "
             "is 0, but for very fast holes, whose lapse can collapse before their horizons."},
    {"grid.axis_viscosity", REAL(grid.axis_viscosity), NOT_NEGATIVE, PLANNED,
     .applies = has_axis_viscosity,
     .help = "The strength of a smoothing in the cells next to z = 0. It keeps collisions stable "
             "from D = 12 on, and spoils them in low D."},

    {"time.end", REAL(time.end), NOT_NEGATIVE, PLANNED, MAY_CHANGE,
     .help = "The time at which the run ends. With 0 the initial data are set up and measured, and "
             "not evolved. Without this key, a run ends when its waves and horizons show that it "
             "is done."},
    {"time.courant", REAL(time.courant), POSITIVE, PLANNED,
     .help = "The Courant factor: the time step divided by the cell size, on the finest level."},
    {"time.subcycled_levels", INTEGER(time.subcycled_levels), NOT_NEGATIVE, PLANNED,
     .help = "How many of the finest levels take two time steps for each step of the next coarser "
             "level. The remaining levels all share one time step."},

    {"extraction.radii", HW_KEY_REAL, LIST_AT(hw_params, extraction.radii, extraction.radius_count),
     POSITIVE, PLANNED,
     .help = "The radii of the spheres on which waves are measured; [] for no extraction."},
    {"extraction.centre", HW_KEY_REAL, ARRAY_AT(hw_params, extraction.centre), .shape = HW_PADDED,
     .fewest = 1, ANY, PLANNED, .applies = extracts,
     .help = "The centre of the spheres: x, then y, then z. The plan is the centre of mass."},
    {"extraction.points", INTEGER(extraction.points), EVEN(2, 512), PLANNED, .applies = extracts,
     .help = "How finely each sphere is sampled: the number of quadrature points over a range of "
             "pi in each angle."},
    {"extraction.max_multipole", INTEGER(extraction.max_multipole), BETWEEN(2, 32), .preset = 8,
     MAY_CHANGE, .applies = extracts, .help = "The highest multipole l whose energy is reported."},
    {"extraction.cutoff", REAL(extraction.cutoff), NOT_NEGATIVE, MAY_CHANGE, .applies = extracts,
     .help = "When the waves are integrated in time, angular frequencies below this one are "
             "suppressed, to remove drifts. With 0 it is chosen from D, the radius and the mass."},

    {"constraints.every", REAL(constraints.every), NOT_NEGATIVE, PLANNED,
     .help = "The time between measurements of the constraints; 0 for never."},
    {"horizons.every", REAL(horizons.every), NOT_NEGATIVE, PLANNED,
     .help = "The time between searches for horizons; 0 for never."},

    {"errors.companion", REAL(errors.companion), BETWEEN(0, 0.9), PLANNED, MAY_CHANGE,
     .help = "The resolution of the companion run, as a share of grid.resolution; 0 for none. The "
             "difference between the two runs measures the grid's error in every result. The plan "
             "is 0.75, or the nearest share that the boxes allow."},

    {"output.directory", HW_KEY_STRING, AT(hw_params, output.directory), MAY_CHANGE,
     .default_text = "the parameter file's name without directory and extension",
     .help = "Where the results go, relative to the working directory."},
    {"output.fields_every", REAL(output.fields_every), NOT_NEGATIVE,
     .help = "The time between snapshots of the fields; 0 for never."},
    {"output.fields", HW_KEY_STRING, LIST_AT(hw_params, output.fields, output.field_count),
     .fewest = 1, PLANNED, .applies = writes_fields,
     .help =
         "The names of the fields in each snapshot, such as W, alpha, hamiltonian or omega_22."},

    {"checkpoint.every", REAL(checkpoint.every), NOT_NEGATIVE, PLANNED, MAY_CHANGE,
     .help = "The simulation time between checkpoints; 0 writes one only when stopping and at "
             "the end."},
    {"checkpoint.wall_limit", REAL(checkpoint.wall_limit), NOT_NEGATIVE, MAY_CHANGE,
     .help = "Write a checkpoint and stop before this many seconds of real time have passed; 0 for "
             "no limit."},
    {0}};
