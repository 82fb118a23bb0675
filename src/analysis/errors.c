#include "analysis/errors.h"

#include "base/memory.h"
#include "base/point.h"
#include "physics/tangherlini.h"
#include "waves/news.h"

/* That of the time step, and that of the viscosity at the punctures, where the gauge is set. */
static const double TIME_ORDER = 4, LOWEST_ORDER = 1;

/* Below this share of the energy, a momentum vanishes by symmetry. */
static const double ROUNDING = 1e-10;

static double at_order(const hw_analysis *analysis, double difference, double order) {
    const hw_analysis_options *o = &analysis->options;
    return o->companion ? fabs(difference) / (pow(o->companion_share, -order) - 1) : NAN;
}

/* The shortest waves are barely resolved, so results converge at as little as half the order of the
 * differences. That is never above the time step's. */
double hw_grid_error(const hw_analysis *analysis, double difference) {
    const int order = analysis->options.source.order;
    return at_order(analysis, difference, order > 0 ? order / 2.0 : TIME_ORDER);
}

double hw_slow_grid_error(const hw_analysis *analysis, double difference) {
    return at_order(analysis, difference, LOWEST_ORDER);
}

/* How many times the planned grid's error a coarser one has, at least. */
static double coarseness(const hw_source *source) {
    return source->refinement > 0 ? fmax(pow(source->refinement, -TIME_ORDER), 1) : 1;
}

#define GRID_ERROR(analysis, member) hw_grid_error(analysis, HW_DIFFERENCE(analysis, member))

/* For one of the totals, which the companion may lack. */
#define OF_TOTAL(analysis, member)                                                                 \
    (hw_totals_are_compared(analysis) ? GRID_ERROR(analysis, member) : NAN)

/* A multipole above l = 2 can be mostly noise, or mostly lost, on both grids. */
#define OF_MULTIPOLE(analysis, array, l)                                                           \
    ((l) == 2 || !hw_totals_are_compared(analysis)                                                 \
         ? OF_TOTAL(analysis, array[l])                                                            \
         : hw_slow_grid_error(analysis, HW_DIFFERENCE(analysis, array[l])))

static double imbalance(const hw_analysis *analysis) {
    return isnan(analysis->balance) ? 0 : fabs(analysis->balance);
}

/* What a remnant's balance misses by, the holes may have gained or lost before they met. Their
 * waves' amplitude is then wrong by that share. Two grids can have much the same drift. */
static double share_of_drift(const hw_analysis *analysis) {
    return analysis->options.remnant.mass > 0 ? 2 * imbalance(analysis) : 0;
}

/* All that one run shows of its grid: two numbers that vanish on a perfect one. The trace is taken
 * where the echoes of the levels' edges add least to it. Neither shows the short waves that
 * a coarse grid has lost. */
static double estimated_share(const hw_analysis *analysis) {
    double trace = INFINITY;
    for (int r = 0; r < analysis->waves->radius_count; r++)
        trace = fmin(trace, analysis->spheres[r].trace);
    return (trace + fmax(imbalance(analysis), share_of_drift(analysis))) *
           coarseness(&analysis->options.source);
}

/* Two energies can agree by chance. Two spectra hardly can, and a delay does not change them. They
 * are those of the innermost sphere, since the spheres' range holds what is lost further out. The
 * energies are compared by one fit in radius, since two fits can differ by more than two grids. */
static double measured_share(const hw_analysis *analysis) {
    const hw_analysis *other = analysis->options.companion;
    const hw_infinity *own = &analysis->infinity, *its = &other->infinity;
    const int count = analysis->waves->radius_count;
    const double energy =
        hw_dot(own->quadrupole_part.weights, its->quadrupole_part.spheres, count) +
        hw_dot(own->rest_part.weights, its->rest_part.spheres, count);
    const double spectra = hw_spectrum_distance(
        &analysis->spheres->spectrum, &other->spheres->spectrum, 1 / analysis->burst.period);
    return hw_grid_error(analysis, fmax(spectra, fabs(energy / own->energy - 1))) +
           share_of_drift(analysis);
}

/* The most that an error in the amplitude changes an energy. */
static double effect_on(double energy, double amplitude_error) {
    return amplitude_error * (2 * sqrt(fmax(energy, 0)) + amplitude_error);
}

/* A weak multipole suffers from the errors of the whole wave, so all l above 2 get the same error
 * in their amplitude. The quadrupole is the total less those. */
static void add_to_multipoles(hw_analysis *analysis, double share) {
    hw_infinity *infinity = &analysis->infinity;
    const double rest = fmax(infinity->energy - infinity->quadrupole, 0);
    const double common = sqrt(infinity->energy) * (share + hw_mixing(&analysis->options.source));
    const double fitted = sqrt(rest + infinity->rest_error) - sqrt(rest);
    for (int l = 2; l <= analysis->max_multipole; l++)
        infinity->multipole_errors[l] =
            fmax(l == 2 ? infinity->error + effect_on(rest, common)
                        : effect_on(infinity->multipoles[l], common + fitted),
                 OF_MULTIPOLE(analysis, infinity.multipoles, l));

    hw_kodama_ishibashi *master = &analysis->kodama_ishibashi;
    for (int l = 2; l <= master->max_multipole && analysis->has_kodama_ishibashi; l++)
        master->error[l] += fmax(l == 2 ? infinity->disagreement + share * infinity->energy +
                                              effect_on(rest, common)
                                        : effect_on(master->energy[l], common),
                                 OF_MULTIPOLE(analysis, kodama_ishibashi.energy, l));
}

/* One run cannot see an error in the multipoles' phases, which can turn all of the energy. */
static void add_to_momentum(hw_analysis *analysis, double share) {
    hw_infinity *infinity = &analysis->infinity;
    for (int axis = 0; axis < 3; axis++) {
        const double size = fabs(infinity->momentum[axis]);
        const double unseen = hw_totals_are_compared(analysis) ? 0 : infinity->grid_error;
        infinity->momentum_error[axis] +=
            size > ROUNDING * infinity->energy
                ? fmax(share * size + unseen, OF_TOTAL(analysis, infinity.momentum[axis]))
                : size;
    }
}

/* A shift of the centre adds the moment of the waves' momentum. */
static void add_to_angular_momentum(hw_analysis *analysis, double share) {
    hw_angular_momentum *J = &analysis->angular_momentum;
    double grid[3];
    for (int axis = 0; axis < 3; axis++)
        grid[axis] = OF_TOTAL(analysis, angular_momentum.value[axis]);
    if (J->gross > 0)
        J->error += fmax(share * J->gross, hw_length(grid)) +
                    analysis->options.source.offset * hw_length(analysis->infinity.momentum) *
                        hw_waves_energy_unit(analysis->waves);
}

static void add_to_origins(hw_analysis *analysis, double share) {
    hw_energy_part *early = &analysis->initial_waves, *merger = &analysis->merger_waves;
    merger->error = analysis->infinity.error + early->error;
    early->error += analysis->infinity.integration_error +
                    fmax(share * early->energy, OF_TOTAL(analysis, initial_waves.energy));
}

/* A remnant of the wrong mass rings at the wrong frequency. One that moves has Doppler's spread. */
static void add_to_ringdown(hw_analysis *analysis, double share) {
    hw_ringdown *fit = &analysis->ringdown;
    const double size = hypot(fit->real, fit->imaginary);
    const double grid =
        hypot(OF_TOTAL(analysis, ringdown.real), OF_TOTAL(analysis, ringdown.imaginary));
    const double more =
        fmax(share * size, grid) +
        size * (imbalance(analysis) / (analysis->waves->sphere->symmetry.dimensions - 3) +
                3 * pow(analysis->options.source.drift, 2));
    fit->real_error += more;
    fit->imaginary_error += more;
}

void hw_errors_of_totals(hw_analysis *analysis) {
    const hw_source *source = &analysis->options.source;
    hw_infinity *infinity = &analysis->infinity;
    const double share = infinity->energy == 0              ? 0
                         : hw_totals_are_compared(analysis) ? measured_share(analysis)
                                                            : estimated_share(analysis);
    infinity->grid_error = share * infinity->energy;
    infinity->coarse_error = infinity->grid_error * (1 - 1 / coarseness(source));
    infinity->violation_error = source->violation * infinity->energy;
    infinity->error += infinity->grid_error + infinity->violation_error;
    /* The flux is quadratic in the gauge's noise, which its fit cannot see. */
    hw_landau_lifshitz *flux = &analysis->landau_lifshitz;
    flux->error = fmax(flux->error, fabs(flux->energy - infinity->energy)) + infinity->error;
    add_to_origins(analysis, share + source->violation);
    add_to_multipoles(analysis, share + source->violation);
    add_to_momentum(analysis, share + source->violation);
    add_to_angular_momentum(analysis, infinity->error / infinity->energy);
    add_to_ringdown(analysis, share);
}

/* Without a companion, the fit's own scatter is all that shows the grid. */
void hw_errors_of_instability(hw_analysis *analysis) {
    double *error = &analysis->instability.result.error;
    const double grid = hypot(GRID_ERROR(analysis, instability.result.growth_rate),
                              GRID_ERROR(analysis, instability.result.frequency));
    *error = isnan(grid) ? *error * coarseness(&analysis->options.source) : *error + grid;
}

/* The norm over a sphere bounds each harmonic's amplitude. */
void hw_errors_of_waveforms(hw_analysis *analysis) {
    const hw_analysis *runs[] = {analysis, analysis->options.companion};
    for (int r = 0; r < analysis->waves->radius_count; r++) {
        hw_radiation *sphere = &analysis->spheres[r];
        sphere->omega_error = sphere->news_error = NAN;
        for (int news = 0; news < 2 && runs[1] && runs[1]->spheres; news++) {
            hw_signal signals[2];
            for (int i = 0; i < 2; i++) {
                signals[i] = news ? hw_news(runs[i]->waves, r, sphere->cutoff, &runs[i]->burst)
                                  : hw_signal_from_waves(runs[i]->waves, r);
                hw_signal_remove_trace(&signals[i]);
            }
            *(news ? &sphere->news_error : &sphere->omega_error) = hw_slow_grid_error(
                analysis, sqrt(8 * M_PI) * hw_signal_distance(signals, signals + 1));
            free(signals[0].data);
            free(signals[1].data);
        }
    }
}

/* One number can agree with the companion's by chance, so the run's own evidence is added: what the
 * laws of conservation allow, or the drift, which was measured over half of the horizon's life. */
static double of_horizon(const hw_source *source, double grid, double balance, double drift) {
    if (isnan(grid))
        return fmax(balance, 2 * drift * coarseness(source));
    return grid + fmax(fmax(balance, 2 * drift), 0);
}

void hw_errors_of_horizon(hw_analysis *analysis) {
    const hw_remnant *remnant = &analysis->options.remnant;
    const int D = analysis->waves->sphere->symmetry.dimensions;
    analysis->mass_error =
        of_horizon(&analysis->options.source, GRID_ERROR(analysis, options.remnant.mass),
                   fabs(analysis->balance) + analysis->infinity.error, remnant->mass_drift);
    /* In D = 4 the spin is J / M^2, which is twice a / r_h. */
    const double unit =
        (D == 4 ? 2 : 1) * hw_spin_per_angular_momentum(D, remnant->mass * analysis->waves->mu);
    analysis->spin_error =
        of_horizon(&analysis->options.source, GRID_ERROR(analysis, options.remnant.spin),
                   unit * (hw_length(analysis->spin_balance) + analysis->angular_momentum.error),
                   remnant->spin_drift);
    analysis->scattering_angle_error =
        hw_slow_grid_error(analysis, HW_DIFFERENCE(analysis, options.scattering_angle));
}
