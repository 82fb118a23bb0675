#include "analysis/synthetic.h"
#include "base/memory.h"
#include "io/file.h"
#include "results/results.h"
#include "results/waves_file.h"
#include "support/scratch.h"
#include "support/testing.h"

#include <string.h>
#include <unistd.h>

static const synthetic headon = {{6, 2, false}, .merger = 60, .end = 140};
static const double radii[] = {20, 30, 40};
static const hw_run_record record = {.status = HW_OK,
                                     .exposure_time = NAN,
                                     .time = 140,
                                     .adm_mass = 4.1,
                                     .horizon_found = true,
                                     .horizon_time = 58.1,
                                     .horizon_last_found = 139.5,
                                     .last_search = 139.5,
                                     .remnant.mass = 0.99,
                                     .max_multipole = 8,
                                     .point_steps = 123456789012,
                                     .wall_seconds = 0.1,
                                     .ranks = 3};
static const char *const files[] = {"summary.json",   "energy.dat",   "waveforms.dat", "news.dat",
                                    "multipoles.dat", "spectrum.dat", "angular.dat"};

static char *read_file(const char *directory, const char *name) {
    hw_error error = {0};
    char *bytes = hw_file_read(scratch_path(directory, name), &error);
    ck_assert_msg(bytes, "%s", error.message);
    return bytes;
}

/* Returns the summary. */
static char *write_results(hw_waves *waves, const hw_run_record *run, const char *directory) {
    hw_error error = {0};
    char *screen = hw_results_write(&(hw_evidence){waves, *run, directory}, NULL, &error);
    ck_assert_msg(screen, "%s", error.message);
    ck_assert_msg(!strstr(screen, " nan") && !strstr(screen, "-nan"), "%s", screen);
    free(screen);
    return read_file(directory, "summary.json");
}

static bool is_null(const char *summary, const char *key) {
    return strncmp(hw_json_member(summary, key), "null", 4) == 0;
}

START_TEST(the_stored_files_give_the_same_results_again) {
    char *first = scratch_create(), *second = scratch_create();
    hw_error error = {0};
    hw_waves *waves = synthetic_waves(headon, 3, radii);
    ck_assert(hw_waves_write(waves, NAN, first, &error));
    char *summary = write_results(waves, &record, first);
    const double energy = synthetic_energy(headon);
    ck_assert_double_eq_tol(
        hw_json_member_number(hw_json_member(summary, "energy_infinity"), "value"), energy,
        1e-4 * energy);
    ck_assert_double_eq_tol(hw_json_member_number(hw_json_member(summary, "multipoles"), "2"),
                            energy, 1e-4 * energy);

    hw_run_record stored;
    hw_waves *read = hw_waves_read(first, &error);
    ck_assert(hw_run_record_read(&stored, scratch_path(first, "summary.json"), &error));
    free(write_results(read, &stored, second));
    for (int i = 0; i < HW_LENGTH(files); i++) {
        char *original = read_file(first, files[i]), *repeated = read_file(second, files[i]);
        ck_assert_msg(strcmp(original, repeated) == 0, "%s differs", files[i]);
        free(original);
        free(repeated);
    }
    free(summary);
    hw_waves_destroy(waves);
    hw_waves_destroy(read);
    scratch_destroy(first);
    scratch_destroy(second);
}

START_TEST(an_unfinished_run_gives_nulls_and_no_stale_tables) {
    static const int row_counts[] = {0, 1, 2, 5, 270};
    static const char *const totals[] = {"energy_infinity", "multipoles", "kick_km_s",
                                         "ringdown",        "horizon",    "kodama_ishibashi"};
    char *directory = scratch_create();
    ck_assert(hw_file_write(scratch_path(directory, "spectrum.dat"), "", 0, &(hw_error){0}));
    hw_waves *waves = synthetic_waves(headon, _i < 3 ? _i : 3, radii);
    for (int i = 0; i < HW_LENGTH(row_counts); i++) {
        waves->omega.rows = _i == 1 && i == 4 ? 225 : row_counts[i]; /* the last is mid-signal */
        char *summary = write_results(
            waves, &(hw_run_record){.status = HW_STOPPED, .max_multipole = 8}, directory);
        for (int k = 0; k < HW_LENGTH(totals); k++)
            ck_assert_msg(is_null(summary, totals[k]), "%s", summary);
        ck_assert_mem_eq(hw_json_member(summary, "status"), "\"stopped\"", 9);
        ck_assert_mem_ne(hw_json_member(summary, "notes"), "[]", 2);
        ck_assert_int_ne(access(scratch_path(directory, "spectrum.dat"), F_OK), 0);
        free(summary);
    }
    hw_waves_destroy(waves);
    scratch_destroy(directory);
}

/* The waves' energy is known, and the remnant's mass is made to miss by a share of it. */
START_TEST(a_balance_that_misses_by_much_gets_a_note) {
    static const struct {
        double miss;
        const char *note;
    } cases[] = {{0, NULL},
                 {0.1, NULL},
                 {-0.5, "misses by 50% of the radiated energy."},
                 {2.5, "misses by 250% of the radiated energy, and the remnant is heavier"}};
    char *directory = scratch_create();
    hw_waves *waves = synthetic_waves(headon, 3, radii);
    hw_run_record run = record;
    run.remnant.mass = 1 - (1 - cases[_i].miss) * synthetic_energy(headon);
    char *summary = write_results(waves, &run, directory);
    ck_assert_msg(cases[_i].note ? !!strstr(summary, cases[_i].note) : !strstr(summary, "misses"),
                  "%s", summary);
    free(summary);

    waves->omega.rows = 5; /* which gives no energy */
    summary = write_results(waves, &run, directory);
    ck_assert((strstr(summary, "more energy than the ADM mass") != NULL) == (cases[_i].miss > 1));
    free(summary);
    hw_waves_destroy(waves);
    scratch_destroy(directory);
}

START_TEST(a_lost_horizon_gives_no_balance) {
    char *directory = scratch_create();
    hw_waves *waves = synthetic_waves(headon, 3, radii);
    hw_run_record run = record;
    hw_run_record_set_searches(&run, 139.5, 60);
    char *summary = write_results(waves, &run, directory);
    ck_assert(is_null(hw_json_member(summary, "energy_infinity"), "balance"));
    ck_assert(strstr(summary, "lost after t = 60") && !strstr(summary, "misses"));
    free(summary);
    hw_waves_destroy(waves);
    scratch_destroy(directory);
}

START_TEST(without_holes_energies_are_absolute) {
    char *directory = scratch_create();
    hw_waves *waves = hw_waves_create((hw_symmetry){4, 2, false}, 4, 1, (double[]){500}, 0);
    for (int row = 0; row < 2200; row++) {
        const double u = hw_series_append(&waves->omega, 0.25 * row)[0] - 500;
        const double with_near_zone = 1 - u * u + 2 * u / 500 - 3.0 / (500 * 500);
        synthetic_add(waves, row, 0, with_near_zone * exp(-u * u / 2) / 500, 0);
    }
    char *summary = write_results(waves, &(hw_run_record){.max_multipole = 8}, directory);
    /* The news is u exp(-u^2/2) / r: (sqrt(pi) / 2) (4 pi) (4 / 15) / (8 pi). */
    ck_assert_double_eq_tol(
        hw_json_member_number(hw_json_member(summary, "energy_infinity"), "value"), sqrt(M_PI) / 15,
        1e-6);
    ck_assert_mem_eq(hw_json_member(summary, "energy_unit"), "\"absolute\"", 10);
    ck_assert(is_null(summary, "kick_km_s") && is_null(summary, "ringdown"));
    free(summary);
    hw_waves_destroy(waves);
    scratch_destroy(directory);
}

START_TEST(a_spherical_or_silent_spacetime_radiates_nothing) {
    char *directory = scratch_create();
    hw_waves *waves = hw_waves_create((hw_symmetry){5, 1 + _i, false}, 4, 3, radii, 1);
    for (int row = 0; row < 200; row++)
        hw_series_append(&waves->omega, 0.5 * row)[1] = _i == 0 ? 1e-9 * sin(row) : 0;
    char *summary = write_results(
        waves, &(hw_run_record){.horizon_found = true, .max_multipole = 8}, directory);
    ck_assert_double_eq(hw_json_member_number(hw_json_member(summary, "energy_infinity"), "value"),
                        0);
    ck_assert(is_null(summary, "ringdown"));
    free(summary);
    hw_waves_destroy(waves);
    scratch_destroy(directory);
}

START_TEST(a_damaged_or_newer_summary_is_refused) {
    static const char *const texts[][2] = {
        {"{\"format_version\": 1, \"status\": \"complete\", \"time\": 1", "damaged"},
        {"{\"format_version\": 1, \"status\": \"completed\", \"time\": 1}", "damaged"},
        {"", "damaged"},
        {"{\"format_version\": 2}", "newer release"}};
    char *directory = scratch_create();
    const char *path = scratch_path(directory, "summary.json");
    hw_error error = {0};
    ck_assert(hw_file_write(path, texts[_i][0], strlen(texts[_i][0]), &error));
    ck_assert(!hw_run_record_read(&(hw_run_record){0}, path, &error));
    ck_assert(error.status == HW_BAD_INPUT && strstr(error.message, texts[_i][1]));
    scratch_destroy(directory);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_stored_files_give_the_same_results_again);
    tcase_add_loop_test(tests, an_unfinished_run_gives_nulls_and_no_stale_tables, 0, 4);
    tcase_add_loop_test(tests, a_balance_that_misses_by_much_gets_a_note, 0, 4);
    tcase_add_test(tests, a_lost_horizon_gives_no_balance);
    tcase_add_test(tests, without_holes_energies_are_absolute);
    tcase_add_loop_test(tests, a_spherical_or_silent_spacetime_radiates_nothing, 0, 2);
    tcase_add_loop_test(tests, a_damaged_or_newer_summary_is_refused, 0, 4);
}
