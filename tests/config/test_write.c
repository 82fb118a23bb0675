#include "base/memory.h"
#include "config/keys.h"
#include "config/reading.h"
#include "config/round_trip.h"
#include "config/write.h"
#include "support/testing.h"

#include <libconfig.h>
#include <math.h>
#include <string.h>

/* As the ranks that do not read the file have them. */
static hw_params without_sources(const reading *result) {
    hw_params params = *assert_accepted(result);
    params.sources = NULL;
    return params;
}

static hw_params sample(const char *const *sets) {
    return without_sources(reading_of(every_key_text, sets));
}

/* No text has both grid.follow_reach and the keys of grid.adapt, so there are samples with each. */
static bool has_effect(const hw_key *key, const hw_params *params) {
    return strncmp(key->name, "grid.", 5) != 0 || !key->applies || key->applies(params);
}

static void assert_reads_back(const hw_params *params) {
    char *text = hw_params_text(params);
    const hw_params again = without_sources(reading_of(text, NULL));
    free(text);
    for (const hw_key *key = hw_keys; key->name; key++)
        ck_assert_msg(!has_effect(key, params) ||
                          memcmp((const char *)params + key->offset,
                                 (const char *)&again + key->offset,
                                 key->size * (size_t)hw_key_count(key, params)) == 0,
                      "%s has changed", key->name);
}

static double random_double(uint64_t *seed) {
    const int exponent = (int)(1050 * random_signed(seed)) - 27; /* subnormals too */
    return ldexp(random_signed(seed), exponent);
}

START_TEST(numbers_and_strings_read_back_to_the_same_bits) {
    hw_params params = sample(OPTIONS("gauge.preset=slow_start"));
    assert_reads_back(&params);
    uint64_t seed = 1;
    for (int trial = 0; trial < 20; trial++) {
        params.grid.adapt = trial % 2;
        params.initial.hole_count = HW_MAX_HOLES;
        for (int i = 0; i < HW_MAX_HOLES; i++)
            params.initial.holes[i] = (hw_hole){
                .mu = 1.0 / (i + 1),
                .position = {random_double(&seed), round(1e17 * random_signed(&seed)), -0.0}};
        for (int i = 0; i < 1000; i++)
            params.output.directory[i] = (char)(1 + (int)(127.5 * (1 + random_signed(&seed))));
        assert_reads_back(&params);
    }
}
END_TEST

START_TEST(the_text_is_short_and_plain_libconfig_reads_it) {
    hw_params params = sample(OPTIONS("output.directory=d\u00E9j\u00E0 \"vu\"\n"));
    params.time.end = 0.1 + 0.2;
    params.grid.resolution = 100;
    char *text = hw_params_text(&params);
    assert_contains(text, "courant = 0.4;");
    assert_contains(text, "resolution = 100.0;");
    assert_contains(text, "directory = \"d\u00E9j\u00E0 \\\"vu\\\"\\x0A\";");

    config_t config;
    config_init(&config);
    ck_assert(config_read_string(&config, text));
    ck_assert_double_eq(config_setting_get_float(config_lookup(&config, "time.end")), 0.1 + 0.2);
    ck_assert_double_eq(config_setting_get_float(config_lookup(&config, "wave.amplitude")), 1e-6);
    ck_assert_str_eq(config_setting_get_string(config_lookup(&config, "output.directory")),
                     params.output.directory);
    config_destroy(&config);
    free(text);
}
END_TEST

START_TEST(what_has_no_effect_is_left_out) {
    static const char *const cases[][2] = {
        {"wave.amplitude=0", "width"},
        {"wave.amplitude=0", "polarisation"},
        {"black_holes[0].spin=0", "spin"},
        {"gauge.slow_start=0", "slow_start_time"},
        {"output.fields_every=0", "fields ="},
        {"spacetime.dimensions=5", "reflect_z"},
        {"spacetime.grid_dimensions=2", "reflect_z"},
        {"spacetime.grid_dimensions=2", "reflect_y"},
        {"spacetime.grid_dimensions=1", "reflect_x"},
        {"extraction.radii=[]", "points"},
        {"extraction.radii=[]", "max_multipole"},
        {"extraction.radii=[]", "cutoff"},
    };
    hw_params params = sample(NULL);
    char *full = hw_params_text(&params);
    ck_assert_ptr_null(strstr(full, "preset"));
    for (int i = 0; i < HW_LENGTH(cases); i++) {
        params = sample(OPTIONS(cases[i][0]));
        char *text = hw_params_text(&params);
        assert_contains(full, cases[i][1]);
        ck_assert_msg(!strstr(text, cases[i][1]), "%s leaves %s", cases[i][0], cases[i][1]);
        assert_accepted(reading_of(text, NULL));
        free(text);
    }
    free(full);
}
END_TEST

START_TEST(a_restart_may_change_only_a_few_keys) {
    static const char allowed[] =
        " time.end grid.precision extraction.max_multipole extraction.cutoff "
        "errors.companion output.directory checkpoint.every checkpoint.wall_limit grid.replay "
        "initial_data.file " /* a restart reads the run's own copy */
        /* These act only through other keys. */
        "gauge.preset binary.mass_ratio binary.separation binary.spins ";
    const hw_params adapting = sample(NULL), following = sample(OPTIONS("grid.adapt=false"));
    for (const hw_key *key = hw_keys; key->name; key++) {
        const hw_params stored = has_effect(key, &adapting) ? adapting : following;
        hw_params wanted = stored;
        *((char *)&wanted + key->offset) ^= 1;
        hw_error error = {0};
        char *word = hw_format(" %s ", key->name);
        const bool may = hw_params_may_continue(&stored, &wanted, &error);
        ck_assert_msg(may == (strstr(allowed, word) != NULL), "%s", key->name);
        ck_assert_int_eq(error.status, may ? HW_OK : HW_BAD_INPUT);
        assert_contains(error.message, may ? "" : key->name);
        free(word);
    }
}
END_TEST

START_TEST(a_refused_restart_names_both_values) {
    const hw_params stored = sample(NULL);
    const hw_params wanted = sample(OPTIONS("black_holes[1].mu=2", "grid.boxes[2].upper=1",
                                            "extraction.radii=[30]", "time.end=999"));
    hw_error error = {0};
    ck_assert(!hw_params_may_continue(&stored, &wanted, &error));
    ck_assert_str_eq(error.message, "a restart cannot change these parameters:\n"
                                    "  black_holes[1].mu was 0.5 and is now 2.0\n"
                                    "  grid.boxes was a list of 2 and is now a list of 3\n"
                                    "  extraction.radii was [30.0, 35.0] and is now [30.0]");
}
END_TEST

START_TEST(a_restart_ignores_what_has_no_effect) {
    const hw_params stored = sample(OPTIONS("wave.amplitude=0"));
    const hw_params wanted = sample(OPTIONS("wave.amplitude=0", "wave.width=9"));
    ck_assert(hw_params_may_continue(&stored, &wanted, &(hw_error){0}));
}
END_TEST

START_TEST(a_long_refusal_ends_with_a_whole_line) {
    hw_params stored = sample(NULL);
    stored.initial.hole_count = HW_MAX_HOLES;
    hw_params wanted = stored;
    for (int i = 0; i < HW_MAX_HOLES; i++)
        wanted.initial.holes[i].mu = 7;
    hw_error error = {0};
    ck_assert(!hw_params_may_continue(&stored, &wanted, &error));
    assert_contains(error.message, "is now 7.0\n  and more");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, numbers_and_strings_read_back_to_the_same_bits);
    tcase_add_test(tests, the_text_is_short_and_plain_libconfig_reads_it);
    tcase_add_test(tests, what_has_no_effect_is_left_out);
    tcase_add_test(tests, a_restart_may_change_only_a_few_keys);
    tcase_add_test(tests, a_refused_restart_names_both_values);
    tcase_add_test(tests, a_restart_ignores_what_has_no_effect);
    tcase_add_test(tests, a_long_refusal_ends_with_a_whole_line);
}
