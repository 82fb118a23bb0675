#include "base/memory.h"
#include "config/keys.h"
#include "config/reading.h"
#include "config/round_trip.h"
#include "config/write.h"
#include "support/testing.h"

#include <ctype.h>
#include <string.h>

START_TEST(every_key_reaches_its_member) {
    const hw_params *p = assert_accepted(reading_of(every_key_text, NULL));
    const hw_hole *holes = p->initial.holes;
    const hw_extent *boxes = p->grid.boxes;
    ck_assert(p->spacetime.dimensions == 4 && p->spacetime.grid_dimensions == 3);
    ck_assert(p->spacetime.rotation && p->reflect[0] && p->reflect[1] && p->reflect[2]);
    ck_assert(p->initial.hole_count == 2 && holes[0].mu == 1.5 && holes[0].spin == 0.25);
    ck_assert(holes[0].position[0] == 4 && holes[0].position[1] == 0.5);
    ck_assert(holes[0].position[2] == -2 && holes[1].mu == 0.5 && holes[1].spin == 0);
    ck_assert(holes[1].position[0] == -3 && holes[1].position[1] == 0);
    ck_assert(p->initial.wave.amplitude == 1e-6 && p->initial.wave.width == 2.5);
    ck_assert(p->initial.wave.polarisation == HW_CROSS && p->gauge_preset == HW_GAUGE_PAPER);
    ck_assert(p->gauge.initial_lapse == HW_LAPSE_ONE && p->gauge.slicing == 2.25);
    ck_assert(p->gauge.shift_driver == 0.75 && p->gauge.shift_damping == 1.25);
    ck_assert(p->gauge.slow_start == 0.6 && p->gauge.slow_start_time == 20);
    ck_assert(p->grid.resolution == 24 && p->grid.order == 4 && p->grid.box_count == 2);
    ck_assert(p->half_turn && p->grid.follow == 1 && p->grid.reaches[0] == 1.5);
    ck_assert(p->grid.dissipation == 0.3 && p->grid.viscosity == 0.9);
    ck_assert(boxes[0].lower_count == 0 && boxes[0].upper_count == 3 && boxes[0].upper[2] == 16);
    ck_assert(boxes[1].lower_count == 3 && boxes[1].lower[1] == -2 && boxes[1].upper[0] == 6);
    ck_assert(p->time.end == 180 && p->time.courant == 0.4 && p->time.subcycled_levels == 3);
    ck_assert(p->extraction.radius_count == 2 && p->extraction.radii[1] == 35);
    ck_assert(p->extraction.points == 48 && p->extraction.max_multipole == 12);
    ck_assert(p->extraction.cutoff == 0.1 && p->constraints.every == 5 && p->horizons.every == 7);
    ck_assert(p->output.fields_every == 10 && p->output.field_count == 2);
    ck_assert_str_eq(p->output.fields[1], "K");
    ck_assert_str_eq(p->output.directory, "a run");
    ck_assert(p->checkpoint.every == 50 && p->checkpoint.wall_limit == 3600);
}
END_TEST

START_TEST(letter_case_does_not_matter) {
    char *expected = hw_params_text(assert_accepted(reading_of(every_key_text, NULL)));
    char *text = hw_format("%s", every_key_text);
    for (char *at = text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    const hw_params *p = assert_accepted(reading_of(text, OPTIONS("Output.Directory=a run")));
    char *found = hw_params_text(p);
    ck_assert_str_eq(found, expected);
    ck_assert(p->gauge_preset == HW_GAUGE_PAPER && hw_params_given(p, &p->initial.holes[0].spin));
    free(found);
    free(text);
    free(expected);
}
END_TEST

START_TEST(the_sample_gives_every_key) {
    const hw_params *p = assert_accepted(reading_of(every_key_text, NULL));
    for (const hw_key *key = hw_keys; key->name; key++)
        if (!hw_key_is_in_group(key, "binary")) /* which stands in the place of its holes */
            ck_assert_msg(hw_params_given(p, (const char *)p + key->offset), "%s", key->name);
}
END_TEST

START_TEST(fixed_defaults_are_filled_and_planned_ones_left) {
    const hw_params *p = assert_accepted(reading_of(LEAST_TEXT, NULL));
    ck_assert(p->binary.mass_ratio == 1 && p->extraction.max_multipole == 8);
    ck_assert(p->initial.wave.width == 1 && p->gauge_preset == HW_GAUGE_SLOW_START);
    ck_assert(p->grid.resolution == 0 && p->time.end == 0 && p->grid.box_count == 0);
    ck_assert_str_eq(p->output.directory, "run");
    ck_assert(!hw_params_given(p, &p->grid.order) && !hw_params_given(p, p->output.directory));
}
END_TEST

START_TEST(a_zero_or_an_empty_list_counts_as_given) {
    const hw_params *p = assert_accepted(
        reading_of(LEAST_TEXT "time = { end = 0; }; extraction = { radii = []; };", NULL));
    ck_assert(hw_params_given(p, &p->time.end) && !hw_params_given(p, &p->time.courant));
    ck_assert(hw_params_given(p, &p->extraction.radius_count));
    ck_assert(!hw_params_given(p, &p->extraction.radii[0]));
    ck_assert(hw_params_given(p, &p->initial.holes[0]));
    ck_assert(!hw_params_given(p, &p->initial.holes[0].position));
}
END_TEST

START_TEST(holes_may_be_absent_only_by_choice) {
    assert_accepted(reading_of("spacetime = { dimensions = 5; }; black_holes = ();", NULL));
    assert_accepted(
        reading_of("spacetime = { dimensions = 5; }; wave = { amplitude = 0.1; };", NULL));
    assert_refused(reading_of("spacetime = { dimensions = 5; };", NULL),
                   "run.cfg: error: black_holes: is required");
    assert_refused(reading_of("black_holes = ();", NULL),
                   "run.cfg: error: spacetime.dimensions: is required");
    assert_refused(
        reading_of("spacetime = { dimensions = 5; };\nblack_holes = ({ mu = 1; },\n{});", NULL),
        "run.cfg:3: error: black_holes[1].mu: is required");
}
END_TEST

static const char *const bad_settings[][2] = {
    {"grid = { order = 5; };", "grid.order: must be even, 4 to 8; found 5"},
    {"grid = { order = 4.7; };", "grid.order: must be a whole number; found 4.7"},
    {"grid = { order = 4294967302; };", "grid.order: must be even, 4 to 8; found 4294967302"},
    {"grid = { resolution = 0; };", "grid.resolution: must be > 0; found 0"},
    {"grid = { resolution = \"16\"; };", "must be a finite number; found the string \"16\""},
    {"grid = { resolution = [16]; };", "must be a finite number; found a list"},
    {"grid = { resolution = true; };", "must be a finite number; found true"},
    {"grid = 16;", "grid: must be a group"},
    {"grid = { boxes = (); };", "grid.boxes: takes 1 to 24 elements; found 0"},
    {"grid = { boxes = ([1, 2]); };", "grid.boxes[0]: must be a group"},
    {"grid = { boxes = ({ lower = 1; }); };", "grid.boxes[0].upper: is required"},
    {"grid = { boxes = ({ upper = [1, 2, 3, 4]; }); };", "upper: takes 1 to 3 elements; found 4"},
    {"time = { end = -1; };", "time.end: must be >= 0; found -1"},
    {"time = { subcycled_levels = 4294967297; };", "must be at most 2147483647"},
    {"extraction = { points = 7; };", "must be even, 2 to 512; found 7"},
    {"extraction = { radii = [30, -1]; };", "extraction.radii[1]: must be > 0"},
    {"gauge = { preset = \"pepper\"; };", "must be \"slow_start\" or \"paper\""},
    {"output = { directory = \"\"; };", "must be 1 to 4095 bytes long"},
    {"output = { directory = results; };", "must be a string in double quotes; found results"},
    {"output = { directory = 2d; };", "must be a string in double quotes; found 2d"},
    {"output = { fields = \"a_name_of_just_thirty_two_bytes_\"; };", "1 to 31 bytes long"},
    {"time = { end = 1; end = 2; };", "time.end: given twice, here and at run.cfg:2"},
    {"time = { end = 1; END = 2; };", "time.end: given twice, here and at run.cfg:2"},
    {"SpaceTime = { rotation = true; };", "spacetime: given twice, here and at run.cfg:1"},
    {"spacetime = { rotation = true; };", "spacetime: given twice, here and at run.cfg:1; put all"},
    {"black_holes = ();", "black_holes: given twice"},
    {"grid.order = 4;", "groups take braces"},
    {"grid = { resoltuion = 1; };", "grid.resoltuion: unknown key; the nearest valid one is "
                                    "grid.resolution\n"},
    {"grid = { res = 1; };", "one is grid.resolution\n"},
    {"grid = { courant = 1; };", "one is time.courant\n"},
    {"grid = { boxes = { upper = 1; lowr = 0; }; };", "one is grid.boxes.lower\n"},
    {"time = { Radii = 1; };", "one is extraction.radii\n"},
    {"time = { qqqq = 1; };", "one is time.end\n"},
    {"horizons = { evry = 1; };", "one is horizons.every\n"},
    {"wave = { polarization = \"plus\"; };", "one is wave.polarisation\n"},
    {"checkpoints = { every = 1; };", "one is checkpoint\n"},
    {"spin = 0.5;", "one is black_holes.spin\n"},
};

START_TEST(a_bad_setting_is_named_with_its_line) {
    char *text = hw_format(LEAST_TEXT "%s", bad_settings[_i][0]);
    const reading *result = reading_of(text, NULL);
    assert_refused(result, bad_settings[_i][1]);
    assert_contains(result->messages, "run.cfg:2: error: ");
    free(text);
}
END_TEST

START_TEST(all_errors_come_at_once) {
    const reading *result = reading_of("spacetime = { dimensions = 3; rotation = 1; };\n"
                                       "black_holes = ( { mu = 1;\n"
                                       "                  spin = 1; } );\n"
                                       "output = { fields = [\"W\",\n"
                                       "                     \"\"\n"
                                       "                    ]; };\n",
                                       OPTIONS("time.courant=0"));
    ck_assert_str_eq(
        result->messages,
        "run.cfg:1: error: spacetime.dimensions: must be 4 to 16; found 3\n"
        "run.cfg:1: error: spacetime.rotation: must be true or false; found 1\n"
        "run.cfg:3: error: black_holes[0].spin: must be > -1 and < 1; found 1\n"
        "run.cfg:5: error: output.fields[1]: must be 1 to 31 bytes long; found the string \"\"\n"
        "--set time.courant=0: error: time.courant: must be > 0; found 0\n");
}
END_TEST

START_TEST(a_member_leads_back_to_its_key_and_line) {
    const hw_params *p = assert_accepted(reading_of(every_key_text, OPTIONS("time.end=3")));
    const struct {
        const void *member;
        const char *message;
    } cases[] = {
        {&p->time.end, "--set time.end=3: warning: time.end: no 7\n"},
        {&p->reflect[1], "run.cfg:2: warning: spacetime.reflect_y: no 7\n"},
        {&p->initial.hole_count, "run.cfg:3: warning: black_holes: no 7\n"},
        {&p->initial.holes[1], "run.cfg:4: warning: black_holes[1]: no 7\n"},
        {&p->initial.holes[1].position[2], "run.cfg:4: warning: black_holes[1].position: no 7\n"},
        {&p->initial.holes[1].spin, "run.cfg: warning: black_holes[1].spin: no 7\n"},
        {&p->grid.box_count, "run.cfg:10: warning: grid.boxes: no 7\n"},
        {&p->grid.boxes[1].upper, "run.cfg:11: warning: grid.boxes[1].upper: no 7\n"},
        {&p->extraction.radii[1], "run.cfg:13: warning: extraction.radii[1]: no 7\n"},
        {&p->extraction.radii[3], "run.cfg: warning: extraction.radii[3]: no 7\n"},
        {&p->output.fields[1], "run.cfg:17: warning: output.fields[1]: no 7\n"},
    };
    for (int i = 0; i < HW_LENGTH(cases); i++) {
        hw_report report = {0};
        hw_report_warning(&report, p, cases[i].member, "no %d", 7);
        char *text = hw_report_text(&report);
        ck_assert_str_eq(text, cases[i].message);
        free(text);
        hw_report_destroy(&report);
    }
}
END_TEST

START_TEST(a_flood_of_errors_is_cut_short) {
    hw_params params = {0};
    hw_report report = {0};
    for (int i = 0; i < HW_MAX_MESSAGES + 5; i++)
        hw_report_error(&report, &params, &params.time.end, "two\nlines");
    char *text = hw_report_text(&report);
    assert_contains(text, "parameters: error: time.end: two\\x0Alines\nerrors not shown: 5\n");
    free(text);
    hw_report_destroy(&report);
}
END_TEST

static const reading *reading_of_list(const char *start, const char *element, int length,
                                      const char *end) {
    hw_text text = {0};
    hw_text_add(&text, "spacetime = { dimensions = 6; }; wave = { amplitude = 0.1; }; %s", start);
    for (int i = 0; i < length; i++)
        hw_text_add(&text, "%s", element);
    hw_text_add(&text, "%s", end);
    const reading *result = reading_of(text.bytes, NULL);
    free(text.bytes);
    return result;
}

START_TEST(limits_are_stated_and_can_be_reached) {
    const struct {
        const char *start, *element, *end, *words;
        int most;
    } lists[] = {
        {"black_holes = (", "{ mu = 1; },", ");", "up to 64 elements; found 65", HW_MAX_HOLES},
        {"grid = { boxes = (", "{ upper = 1; },", "); };", "to 24 elements", HW_MAX_BOXES},
        {"extraction = { radii = [", "1, ", "]; };", "up to 64 elements", HW_MAX_RADII},
        {"output = { fields = [", "\"W\", ", "]; };", "to 64 elements", HW_MAX_FIELDS},
        {"output = { directory = \"", "x", "\"; };", "4095 bytes", HW_MAX_PATH - 1},
    };
    for (int i = 0; i < HW_LENGTH(lists); i++) {
        assert_accepted(
            reading_of_list(lists[i].start, lists[i].element, lists[i].most, lists[i].end));
        assert_refused(
            reading_of_list(lists[i].start, lists[i].element, lists[i].most + 1, lists[i].end),
            lists[i].words);
    }
    assert_refused(reading_of_list("a = ", "(", 1000, ""), "nest more than 16 deep");
    assert_refused(reading_of_list("", "a = 1;", 6000, ""), "more than 20000 names");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_key_reaches_its_member);
    tcase_add_test(tests, letter_case_does_not_matter);
    tcase_add_test(tests, the_sample_gives_every_key);
    tcase_add_test(tests, fixed_defaults_are_filled_and_planned_ones_left);
    tcase_add_test(tests, a_zero_or_an_empty_list_counts_as_given);
    tcase_add_test(tests, holes_may_be_absent_only_by_choice);
    tcase_add_loop_test(tests, a_bad_setting_is_named_with_its_line, 0, HW_LENGTH(bad_settings));
    tcase_add_test(tests, all_errors_come_at_once);
    tcase_add_test(tests, a_member_leads_back_to_its_key_and_line);
    tcase_add_test(tests, a_flood_of_errors_is_cut_short);
    tcase_add_test(tests, limits_are_stated_and_can_be_reached);
}
