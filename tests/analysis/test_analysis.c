#include "analysis/analysis.h"
#include "analysis/synthetic.h"
#include "base/memory.h"
#include "support/testing.h"

#include <string.h>

static const double radii[] = {20, 25, 30, 35, 40}, far_radii[] = {60, 75, 90, 105, 120};
static const synthetic headon = {{6, 2, false}, .merger = 100, .end = 190};
static const hw_analysis_options defaults = {.max_multipole = 6, .merger_time = NAN};

static hw_analysis *analyse(synthetic s, int count, const double *at) {
    return hw_analysis_create(synthetic_waves(s, count, at), defaults);
}

static void destroy(hw_analysis *analysis) {
    hw_waves *waves = (hw_waves *)analysis->waves;
    hw_analysis_destroy(analysis);
    hw_waves_destroy(waves);
}

static bool has_note(const hw_analysis *analysis, const char *words) {
    for (int i = 0; i < analysis->note_count; i++)
        if (strstr(analysis->notes[i], words))
            return true;
    return false;
}

/* The error bar must cover the true error, and both must be within their limits. */
static void assert_energy(const hw_analysis *analysis, double exact, double limit,
                          double bar_limit) {
    ck_assert_msg(analysis->has_infinity, "%s", analysis->notes[analysis->note_count - 1]);
    const double miss = fabs(analysis->infinity.energy / exact - 1);
    /* These waves have no error from a grid. */
    const double bar = (analysis->infinity.error - analysis->infinity.grid_error) / exact;
    ck_assert_msg(miss < limit && miss < bar && bar < bar_limit, "off by %g with the error %g",
                  miss, bar);
}

START_TEST(finds_the_energy_and_ringdown_in_each_symmetry) {
    const synthetic cases[] = {headon,
                               {{6, 3, false}, .merger = 100, .end = 190},
                               {{4, 2, true}, .merger = 150, .end = 400},
                               {{4, 3, false}, .merger = 150, .end = 400}};
    const int D = cases[_i].symmetry.dimensions;
    hw_analysis *analysis = analyse(cases[_i], 5, D == 4 ? far_radii : radii);
    const double energy = synthetic_energy(cases[_i]);
    assert_energy(analysis, energy, D == 4 ? 2e-3 : 1e-4, D == 4 ? 1e-2 : 1e-3);
    ck_assert_double_eq_tol(analysis->infinity.multipoles[2] / analysis->infinity.energy, 1, 1e-10);
    ck_assert_double_eq_tol(analysis->kick[0], 0, 1e-9);

    const double complex omega =
        synthetic_frequency(D) * pow(synthetic_mu * (1 - energy), 1.0 / (D - 3));
    ck_assert(analysis->has_ringdown);
    ck_assert_double_eq_tol(analysis->ringdown.real / creal(omega), 1, 3e-4);
    ck_assert_double_eq_tol(analysis->ringdown.imaginary / cimag(omega), 1, 1e-3);
    destroy(analysis);
}

/* In flat space with a lapse of 1.004, t runs that much slower than a distant clock. */
START_TEST(the_ringdown_is_timed_by_a_distant_clock) {
    hw_waves *waves = synthetic_waves(headon, 5, radii);
    for (int row = 0; row < waves->omega.rows; row++) {
        hw_series_append(&waves->projections, row * hw_waves_step(waves));
        for (int r = 0; r < waves->radius_count; r++) {
            double *monopole = hw_waves_projections(waves, row, r)->value;
            monopole[HW_FIELD_METRIC_RR] = monopole[HW_FIELD_METRIC_MEAN] = 1;
            monopole[HW_FIELD_LAPSE] = 1.004;
        }
    }
    hw_analysis *slow = hw_analysis_create(waves, defaults), *plain = analyse(headon, 5, radii);
    ck_assert_double_eq_tol(plain->ringdown.real / slow->ringdown.real, 1.004, 1e-4);
    ck_assert_double_eq_tol(plain->ringdown.imaginary / slow->ringdown.imaginary, 1.004, 1e-4);
    destroy(slow);
    destroy(plain);
}

START_TEST(few_radii_give_wider_errors_that_still_cover) {
    static const double limits[] = {5e-3, 1e-4, 1e-4}, bar_limits[] = {1e-2, 1e-3, 1e-3};
    hw_analysis *analysis = analyse(headon, _i, radii + 5 - _i);
    assert_energy(analysis, synthetic_energy(headon), limits[_i - 1], bar_limits[_i - 1]);
    ck_assert(isnan(analysis->infinity.paper_fit) == (_i == 1));
    destroy(analysis);
}

START_TEST(a_long_infall_spoils_only_the_plain_integral) {
    const synthetic slow = {{6, 2, false}, .merger = 510, .end = 600};
    hw_analysis *analysis = analyse(slow, 5, radii);
    const double energy = synthetic_energy(slow);
    ck_assert_double_gt(hw_series_row(&analysis->energy_plain, analysis->energy.rows - 1)[1],
                        2 * energy);
    assert_energy(analysis, energy, 3e-4, 3e-3);
    destroy(analysis);
}

/* Their near field is as strong as the waves on these spheres, and their spectrum in D = 4 is flat
 * down to the lowest frequencies. */
START_TEST(holes_that_come_in_fast_give_their_energy_on_each_sphere) {
    const synthetic fast = {{_i < 3 ? 4 : 6, 2, false}, .merger = 45, .end = 300, .fast = true};
    hw_analysis_options options = defaults;
    options.source.superposed = true;
    const double *radius = &(_i < 3 ? far_radii : radii)[_i % 3 + _i % 3];
    hw_analysis *analysis = hw_analysis_create(synthetic_waves(fast, 1, radius), options);
    ck_assert(analysis->has_infinity);
    ck_assert_double_eq_tol(analysis->infinity.energy / synthetic_energy(fast), 1,
                            _i < 3 ? 3e-3 : 3e-4);
    destroy(analysis);
}

START_TEST(the_end_of_the_run_and_an_echo_do_not_matter) {
    hw_analysis *shorter = analyse(headon, 5, radii);
    synthetic longer = headon;
    longer.end = 250 + 37 * _i;
    hw_waves *waves = synthetic_waves(longer, 5, radii);
    for (int row = 0; row < waves->omega.rows; row++)
        for (int r = 0; r < 5; r++) {
            const double u = row * synthetic_step - radii[r] - 180;
            synthetic_add(waves, row, r, 0.009 * exp(-u * u / 128) * cos(u) / pow(radii[r], 2), 0);
        }
    hw_analysis *analysis = hw_analysis_create(waves, defaults);
    ck_assert_double_gt(analysis->spheres[0].energy_discarded, 1e-2 * analysis->infinity.energy);
    ck_assert(has_note(analysis, "echoes"));
    ck_assert_double_eq_tol(analysis->infinity.energy / shorter->infinity.energy, 1, 1e-5);
    destroy(shorter);
    destroy(analysis);
}

START_TEST(a_run_cut_anywhere_gives_the_right_total_or_none) {
    hw_waves *waves = synthetic_waves(headon, 5, radii);
    /* The spurious burst of initial data passes long before the merger's. */
    for (int row = 0; row < waves->omega.rows; row++)
        for (int r = 0; r < 5; r++) {
            const double u = row * synthetic_step - radii[r];
            synthetic_add(waves, row, r, 1e-3 * exp(-u * u / 8) * sin(2 * u) / pow(radii[r], 2), 0);
        }
    const double energy = synthetic_energy(headon);
    int totals = 0;
    for (; waves->omega.rows > 0; waves->omega.rows -= waves->omega.rows > 12 ? 11 : 1) {
        hw_analysis *analysis = hw_analysis_create(waves, defaults);
        if (analysis->has_infinity)
            assert_energy(analysis, energy, 1e-2, 1e-1);
        else
            ck_assert(analysis->note_count > 0 && !analysis->has_kick && !analysis->has_ringdown);
        totals += analysis->has_infinity;
        hw_analysis_destroy(analysis);
    }
    ck_assert_int_gt(totals, 8);
    hw_waves_destroy(waves);
}

/* A packet at t = r, like a merger's waves but for its frequency and its trace. */
static void add_early_packet(hw_waves *waves, double frequency, double trace) {
    for (int row = 0; row < waves->omega.rows; row++) {
        const double u = row * synthetic_step - waves->radii[0];
        const double amplitude = 0.02 * frequency * exp(-u * u / 50) * sin(frequency * u) / 1600;
        synthetic_add(waves, row, 0, amplitude, 0);
        for (int column = 1; column < waves->omega.columns; column++)
            hw_series_row(&waves->omega, row)[column] += trace * amplitude;
    }
}

START_TEST(early_waves_count_but_early_noise_does_not) {
    double energies[3];
    for (int packets = 0; packets < 3; packets++) {
        hw_waves *waves = synthetic_waves(headon, 1, radii + 4);
        if (packets > 0)
            add_early_packet(waves, 1, 0);
        if (packets > 1)
            add_early_packet(waves, 2.7, 0.3);
        hw_analysis *analysis = hw_analysis_create(waves, defaults);
        energies[packets] = analysis->spheres->energy;
        destroy(analysis);
    }
    /* As in synthetic_energy(), with Int news^2 dt = 0.02^2 sqrt(25 pi) / 2 for a narrow band. */
    const double packet = 2 * (18.0 / 35) * 4e-4 * sqrt(25 * M_PI) / 2 / (4 * synthetic_mu);
    ck_assert_double_eq_tol((energies[1] - energies[0]) / packet, 1, 0.1);
    ck_assert_double_eq_tol(energies[2], energies[1], 0.01 * packet);
}

/* Those of exp(-u^2 / 8) cos(2 u) / 32, by Hermite's recurrence. */
static void packet_derivatives(double u, double derivatives[6]) {
    double complex before = 0, now = cexp(-u * u / 8 + 2 * I * u) / 32;
    for (int k = 0; k < 6; k++) {
        derivatives[k] = creal(now);
        const double complex next = (2 * I - u / 4) * now - k * before / 4;
        before = now;
        now = next;
    }
}

/* They are a thousand times as strong as the merger's, which still counts and still rings. */
START_TEST(the_datas_own_waves_are_given_apart) {
    double derivatives[6], packet = 0;
    hw_waves *waves = synthetic_waves(headon, 5, radii);
    for (int row = 0; row < waves->omega.rows; row++)
        for (int r = 0; r < 5; r++) {
            packet_derivatives(row * synthetic_step - radii[r], derivatives);
            synthetic_add(waves, row, r, synthetic_outgoing(6, derivatives, radii[r]), 0);
        }
    hw_analysis_options options = defaults;
    options.merger_time = headon.merger + 25 * _i; /* the finder may miss the horizon at first */
    options.before_merger = headon.merger;
    hw_analysis *analysis = hw_analysis_create(waves, options);
    ck_assert(analysis->has_initial_waves && analysis->has_ringdown);
    for (int i = -100; i < 100; i++) { /* as in synthetic_energy() */
        packet_derivatives(0.2 * i, derivatives);
        packet += 2 * (18.0 / 35) * 0.2 * pow(derivatives[4], 2) / (4 * synthetic_mu);
    }
    const hw_energy_part early = analysis->initial_waves;
    ck_assert_double_eq_tol(early.energy, packet, early.error);
    ck_assert_double_le(early.error, 0.01 * packet);
    ck_assert_double_eq_tol(analysis->merger_waves.energy / synthetic_energy(headon), 1, 2e-3);
    const double radius = cbrt(synthetic_mu * (1 - analysis->infinity.energy));
    ck_assert_double_eq_tol(analysis->ringdown.real / radius, creal(synthetic_frequency(6)), 1e-3);
    destroy(analysis);
}

/* Waves without momentum leave a moving remnant all of it, with less energy. */
START_TEST(the_kick_and_the_balance_allow_for_a_moving_centre) {
    const double E = synthetic_energy(headon), V = 0.6, speed = V / (1 - E);
    hw_analysis_options options = defaults;
    options.velocity[0] = V;
    options.remnant.mass = sqrt((1 - E) * (1 - E) - V * V);
    hw_analysis *analysis = hw_analysis_create(synthetic_waves(headon, 5, radii), options);
    ck_assert_double_eq_tol(analysis->kick[0] / 299792.458, (speed - V) / (1 - speed * V),
                            1e-4 * E);
    ck_assert_double_eq_tol(analysis->balance, 0, 1e-4 * E);
    destroy(analysis);
}

START_TEST(a_hole_that_escapes_before_the_bursts_end_withholds_the_totals) {
    hw_analysis_options options = defaults;
    options.escape_time = headon.merger + (_i ? 80 : 5);
    hw_analysis *analysis = hw_analysis_create(synthetic_waves(headon, 5, radii), options);
    ck_assert_int_eq(analysis->has_infinity, _i);
    ck_assert(has_note(analysis, "left the level"));
    destroy(analysis);
}

START_TEST(a_known_merger_must_have_reached_the_spheres) {
    hw_waves *waves = synthetic_waves(headon, 5, radii);
    hw_analysis_options options = defaults;
    options.merger_time = _i ? 100 : 145;
    hw_analysis *analysis = hw_analysis_create(waves, options);
    ck_assert_int_eq(analysis->has_infinity, _i);
    destroy(analysis);
}

START_TEST(a_remnant_of_the_wrong_mass_shows_in_the_error) {
    hw_analysis_options options = defaults;
    options.remnant.mass = 1 - synthetic_energy(headon) + 0.01 * _i;
    hw_analysis *analysis = hw_analysis_create(synthetic_waves(headon, 5, radii), options);
    ck_assert_double_eq_tol(analysis->balance, 0.01 * _i, 1e-5);
    ck_assert_double_eq_tol(analysis->infinity.grid_error / analysis->infinity.energy,
                            _i ? 0.02 : 0, 1e-5);
    ck_assert_double_eq_tol(analysis->mass_error - analysis->infinity.error, 0.01 * abs(_i), 1e-5);
    ck_assert(has_note(analysis, "only an estimate"));
    ck_assert_double_gt(analysis->infinity.error, analysis->infinity.grid_error);
    destroy(analysis);
}
END_TEST

/* Holes that gained 1% on their way radiate 2% more, whether or not a coarser grid agrees. */
START_TEST(a_drift_that_the_companion_shares_shows_in_the_error) {
    hw_analysis_options options = defaults;
    options.remnant.mass = 1.01 - synthetic_energy(headon);
    options.companion_share = 0.75;
    hw_analysis *twin = hw_analysis_create(synthetic_waves(headon, 5, radii), options);
    options.companion = twin;
    hw_analysis *analysis = hw_analysis_create(synthetic_waves(headon, 5, radii), options);
    ck_assert(!has_note(analysis, "only an estimate"));
    ck_assert_double_eq_tol(analysis->infinity.grid_error / analysis->infinity.energy, 0.02, 1e-5);
    destroy(analysis);
    destroy(twin);
}
END_TEST

/* The waves of a grid whose error makes them louder and later. */
static hw_analysis *analyse_spoilt(double gain, double delay, const hw_analysis *companion) {
    synthetic lopsided = headon;
    lopsided.lopsided = 0.5;
    lopsided.merger += delay;
    hw_waves *waves = synthetic_waves(lopsided, 5, radii);
    for (int row = 0; row < waves->omega.rows; row++)
        for (int column = 1; column < waves->omega.columns; column++)
            hw_series_row(&waves->omega, row)[column] *= 1 + gain;
    hw_analysis_options options = defaults;
    options.companion = companion;
    options.companion_share = 0.5;
    return hw_analysis_create(waves, options);
}

/* At fourth order, half the resolution has 16 times the error. */
START_TEST(a_companion_gives_the_error_of_a_fourth_order_scheme) {
    const double gain = 1e-3, delay = 0.01 * _i;
    hw_analysis *exact = analyse_spoilt(0, 0, NULL);
    hw_analysis *coarse = analyse_spoilt(16 * gain, 16 * delay, NULL);
    hw_analysis *fine = analyse_spoilt(gain, delay, coarse);
    ck_assert_double_eq_tol(
        fine->infinity.grid_error / (fine->infinity.energy - exact->infinity.energy), 1, 0.02);
    for (int l = 2; l <= 3; l++)
        ck_assert_double_eq_tol(fine->infinity.multipoles[l], exact->infinity.multipoles[l],
                                fine->infinity.multipole_errors[l]);
    ck_assert_double_gt(fine->kick_error[0] - exact->kick_error[0],
                        0.98 * fabs(fine->kick[0] - exact->kick[0]));
    ck_assert_double_eq(fine->kick_error[1], 0);
    double miss = 0;
    for (int row = 0; row < fine->waves->omega.rows; row++)
        miss = fmax(miss, fabs(fine->spheres->waveforms[2][0].omega[row] -
                               exact->spheres->waveforms[2][0].omega[row]));
    /* For waveforms it assumes only first order, which gives 15 times the error. */
    ck_assert_double_eq_tol(fine->spheres->omega_error / miss, 15, 0.75);
    ck_assert(!has_note(fine, "estimate") && isnan(exact->spheres->omega_error));
    destroy(fine);
    destroy(coarse);
    destroy(exact);
}

START_TEST(energies_that_agree_by_chance_still_have_an_error) {
    hw_waves *waves = synthetic_waves(headon, 5, radii);
    for (int row = 0; row < waves->omega.rows; row++)
        hw_series_row(&waves->omega, row)[0] *= 1.01; /* which lowers every frequency by 1% */
    hw_analysis *slow = hw_analysis_create(waves, defaults);
    const double gain = sqrt(synthetic_energy(headon) / slow->infinity.energy);
    hw_analysis_destroy(slow);
    for (int row = 0; row < waves->omega.rows; row++)
        for (int column = 1; column < waves->omega.columns; column++)
            hw_series_row(&waves->omega, row)[column] *= gain;
    hw_analysis_options options = defaults;
    options.companion = slow = hw_analysis_create(waves, defaults);
    options.companion_share = pow(2, -0.25);
    hw_analysis *analysis = hw_analysis_create(synthetic_waves(headon, 5, radii), options);
    ck_assert_double_eq_tol(slow->infinity.energy / analysis->infinity.energy, 1, 2e-4);
    ck_assert_double_gt(analysis->infinity.grid_error, 0.01 * analysis->infinity.energy);
    destroy(analysis);
    destroy(slow);
}

START_TEST(a_total_that_its_error_swamps_is_withheld_with_the_cause) {
    hw_analysis *coarse = analyse_spoilt(4, 0, NULL);
    hw_analysis_options options = defaults;
    options.source.violation = 1;
    hw_analysis *analysis = _i ? hw_analysis_create(synthetic_waves(headon, 5, radii), options)
                               : analyse_spoilt(0, 0, coarse);
    ck_assert(!analysis->has_infinity && !analysis->has_multipoles && !analysis->has_kick &&
              !analysis->has_ringdown && has_note(analysis, _i ? "further apart" : "the grid's"));
    destroy(analysis);
    destroy(coarse);
}

START_TEST(the_remnant_moves_against_the_waves) {
    synthetic lopsided = headon;
    lopsided.symmetry.grid_dimensions = 2 + _i;
    lopsided.lopsided = _i ? 0.5 : -0.5;
    hw_analysis *analysis = analyse(lopsided, 5, radii);
    const double energy = synthetic_energy(lopsided), share = 0.25 / 9;
    const double momentum = energy * 2 * lopsided.lopsided / 9 / (1 + share);
    const double kick = -299792.458 * momentum / (1 - energy);
    ck_assert_double_eq_tol(analysis->kick[0], kick, analysis->kick_error[0]);
    ck_assert_double_lt(analysis->kick_error[0], 0.02 * fabs(kick));
    ck_assert_double_eq_tol(analysis->kick[1], 0, 1e-9);
    ck_assert_double_eq(analysis->kick[2], 0);
    ck_assert_double_eq_tol(analysis->spheres->multipoles[3] / analysis->spheres->multipoles[2],
                            share, 1e-10);
    ck_assert_double_eq_tol(analysis->infinity.multipoles[3] / analysis->infinity.multipoles[2],
                            share, 1e-4 * share);
    destroy(analysis);
}

START_TEST(the_spectrum_and_angles_add_up_to_the_energy) {
    hw_analysis *analysis = analyse(headon, 1, radii);
    const hw_radiation *radiation = analysis->spheres;
    const hw_sphere *sphere = analysis->waves->sphere;
    double over_frequency = 0, over_angles = 0;
    for (int k = 0; k < radiation->spectrum.count; k++)
        over_frequency += radiation->spectrum.density[k] * radiation->spectrum.spacing;
    for (int p = 0; p < sphere->count; p++)
        over_angles += radiation->angular[p] * sphere->weight[p];
    ck_assert_double_eq_tol(over_frequency / radiation->energy, 1, 1e-5);
    ck_assert_double_eq_tol(over_angles / radiation->energy, 1, 1e-12);
    ck_assert_double_eq_tol(radiation->angular[0] / radiation->angular[3],
                            pow(sphere->direction[0][1] / sphere->direction[3][1], 4), 1e-12);
    ck_assert_double_eq(hw_series_row(&analysis->energy, analysis->energy.rows - 1)[1],
                        radiation->energy);
    destroy(analysis);
}

START_TEST(a_careless_cutoff_shows_in_the_error) {
    hw_analysis_options options = defaults;
    options.cutoff = 1;
    hw_analysis *analysis = hw_analysis_create(synthetic_waves(headon, 5, radii), options);
    ck_assert_double_lt(analysis->infinity.energy, 0.99 * synthetic_energy(headon));
    assert_energy(analysis, synthetic_energy(headon), 1, 1);
    destroy(analysis);
}

START_TEST(damping_among_the_spheres_is_undone_and_shows_in_the_error) {
    hw_waves *waves = synthetic_waves(headon, 5, radii);
    const int columns = (waves->omega.columns - 1) / 5;
    for (int row = 0; row < waves->omega.rows; row++)
        for (int r = 0; r < 5; r++)
            for (int c = 0; c < columns; c++)
                hw_waves_at(waves, row, r, HW_OMEGA_22)[c] *= exp(-2e-4 * (radii[r] - radii[0]));
    hw_analysis *analysis = hw_analysis_create(waves, defaults);
    assert_energy(analysis, synthetic_energy(headon), 3e-4, 1.5e-2);
    /* The error holds the correction, which is most of the 0.8% lost from first sphere to last. */
    ck_assert_double_gt(analysis->infinity.error - analysis->infinity.grid_error,
                        4e-3 * analysis->infinity.energy);
    ck_assert(has_note(analysis, "too coarse"));
    destroy(analysis);
}

START_TEST(a_trace_carries_no_energy) {
    hw_analysis *clean = analyse(headon, 1, radii);
    hw_waves *waves = synthetic_waves(headon, 1, radii);
    for (int row = 0; row < waves->omega.rows; row++)
        for (int column = 1; column < waves->omega.columns; column++)
            hw_series_row(&waves->omega, row)[column] +=
                1e-5 * sin(row) * exp(-pow(row * synthetic_step - 125, 2) / 20);
    hw_analysis *analysis = hw_analysis_create(waves, defaults);
    ck_assert_double_eq_tol(analysis->spheres->energy / clean->spheres->energy, 1, 1e-12);
    ck_assert_double_lt(clean->spheres->trace, 1e-14);
    ck_assert_double_gt(analysis->spheres->trace, 1e-2);
    destroy(clean);
    destroy(analysis);
}

START_TEST(values_that_are_not_finite_give_no_totals) {
    hw_waves *waves = synthetic_waves(headon, 2, radii);
    *hw_waves_at(waves, waves->omega.rows - 1, 0, HW_OMEGA_22) = _i ? NAN : 1e300;
    hw_analysis *analysis = hw_analysis_create(waves, defaults);
    ck_assert(!analysis->has_infinity && has_note(analysis, "blown up"));
    destroy(analysis);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, finds_the_energy_and_ringdown_in_each_symmetry, 0, 4);
    tcase_add_test(tests, the_ringdown_is_timed_by_a_distant_clock);
    tcase_add_loop_test(tests, few_radii_give_wider_errors_that_still_cover, 1, 4);
    tcase_add_test(tests, a_long_infall_spoils_only_the_plain_integral);
    tcase_add_loop_test(tests, holes_that_come_in_fast_give_their_energy_on_each_sphere, 0, 6);
    tcase_add_loop_test(tests, the_end_of_the_run_and_an_echo_do_not_matter, 0, 3);
    tcase_add_test(tests, a_run_cut_anywhere_gives_the_right_total_or_none);
    tcase_add_test(tests, early_waves_count_but_early_noise_does_not);
    tcase_add_loop_test(tests, the_datas_own_waves_are_given_apart, 0, 2);
    tcase_add_test(tests, the_kick_and_the_balance_allow_for_a_moving_centre);
    tcase_add_loop_test(tests, a_hole_that_escapes_before_the_bursts_end_withholds_the_totals, 0,
                        2);
    tcase_add_loop_test(tests, a_known_merger_must_have_reached_the_spheres, 0, 2);
    tcase_add_loop_test(tests, the_remnant_moves_against_the_waves, 0, 2);
    tcase_add_test(tests, the_spectrum_and_angles_add_up_to_the_energy);
    tcase_add_test(tests, a_drift_that_the_companion_shares_shows_in_the_error);
    tcase_add_loop_test(tests, a_remnant_of_the_wrong_mass_shows_in_the_error, -1, 2);
    tcase_add_loop_test(tests, a_companion_gives_the_error_of_a_fourth_order_scheme, 0, 2);
    tcase_add_test(tests, energies_that_agree_by_chance_still_have_an_error);
    tcase_add_loop_test(tests, a_total_that_its_error_swamps_is_withheld_with_the_cause, 0, 2);
    tcase_add_test(tests, a_careless_cutoff_shows_in_the_error);
    tcase_add_test(tests, damping_among_the_spheres_is_undone_and_shows_in_the_error);
    tcase_add_test(tests, a_trace_carries_no_energy);
    tcase_add_loop_test(tests, values_that_are_not_finite_give_no_totals, 0, 2);
}
