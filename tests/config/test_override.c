#include "base/memory.h"
#include "config/reading.h"
#include "config/round_trip.h"
#include "support/testing.h"

START_TEST(options_replace_and_add_values) {
    const hw_params *p = assert_accepted(reading_of(
        LEAST_TEXT, OPTIONS("spacetime.dimensions=5", "grid.resolution = 24", "gauge.preset=paper",
                            "extraction.radii=[30,40]", "output.fields=[W,\"K\"]",
                            "spacetime.reflect_y=TRUE", "time={end=3; courant=0.1}")));
    ck_assert(p->spacetime.dimensions == 5 && p->grid.resolution == 24);
    ck_assert(p->gauge_preset == HW_GAUGE_PAPER && p->reflect[1] && !p->reflect[0]);
    ck_assert(p->extraction.radius_count == 2 && p->extraction.radii[1] == 40);
    ck_assert(p->time.end == 3 && p->time.courant == 0.1 && hw_params_given(p, &p->time.courant));
    ck_assert_str_eq(p->output.fields[0], "W");
}
END_TEST

START_TEST(options_reach_into_lists) {
    const hw_params *p = assert_accepted(
        reading_of(every_key_text, OPTIONS("black_holes.[0].mu=2", "black_holes[1].position[1]=7",
                                           "black_holes[2].mu=3", "extraction.radii[0]=20",
                                           "grid.boxes[1]={upper=5}", "grid.boxes[1].upper[1]=6")));
    const hw_hole *holes = p->initial.holes;
    ck_assert(p->initial.hole_count == 3 && holes[0].mu == 2 && holes[0].spin == 0.25);
    ck_assert(holes[1].position[0] == -3 && holes[1].position[1] == 7 && holes[2].mu == 3);
    ck_assert(p->extraction.radii[0] == 20 && p->extraction.radii[1] == 35);
    const hw_extent *box = &p->grid.boxes[1];
    ck_assert(box->lower_count == 0 && box->upper[0] == 5 && box->upper[1] == 6);
}
END_TEST

START_TEST(a_lone_group_needs_no_index) {
    const hw_params *p =
        assert_accepted(reading_of("spacetime = { dimensions = 4; }; black_holes = { mu = 1; };",
                                   OPTIONS("black_holes.spin=0.5", "black_holes[0].mu=2")));
    ck_assert(p->initial.holes[0].spin == 0.5 && p->initial.holes[0].mu == 2);
}
END_TEST

START_TEST(a_bare_directory_is_taken_as_it_is) {
    static const char *const cases[][2] = {
        {"output.directory=my run", "my run"},
        {"output.directory = my run", "my run"},
        {"output.directory=2024", "2024"},
        {"output.directory=a=b; #c\\n & 'd' \"e\" \xE9", "a=b; #c\\n & 'd' \"e\" \xE9"},
        {"output.directory=\"in \\\"quotes\\\"\"", "in \"quotes\""},
    };
    for (int i = 0; i < HW_LENGTH(cases); i++)
        ck_assert_str_eq(
            assert_accepted(reading_of(LEAST_TEXT, OPTIONS(cases[i][0])))->output.directory,
            cases[i][1]);
}
END_TEST

START_TEST(options_can_stand_in_for_the_whole_file) {
    const reading *result = reading_of("", OPTIONS("spacetime.dimensions=7", "black_holes={mu=1}"));
    ck_assert_int_eq(assert_accepted(result)->initial.hole_count, 1);
}
END_TEST

START_TEST(the_last_of_a_repeated_option_wins) {
    const reading *result = reading_of(LEAST_TEXT, OPTIONS("time.end=1", "time.end=2"));
    ck_assert_double_eq(assert_warned(result, "this replaces --set time.end=1")->time.end, 2);
}
END_TEST

START_TEST(options_may_be_in_any_letter_case) {
    const hw_params *p = assert_accepted(
        reading_of(LEAST_TEXT "GRID = { Order = 5; };",
                   OPTIONS("grid.ORDER=4", "Black_Holes[0].Mu=2", "OUTPUT.directory=My Run")));
    ck_assert(p->grid.order == 4 && p->initial.hole_count == 1 && p->initial.holes[0].mu == 2);
    ck_assert_str_eq(p->output.directory, "My Run");
    assert_warned(reading_of(LEAST_TEXT, OPTIONS("Time.End=1", "time.END=2")), "given twice");
}
END_TEST

START_TEST(a_bad_option_is_quoted_in_its_message) {
    static const char *const cases[][2] = {
        {"time.end", "needs the form KEY=VALUE"},
        {"=3", "a key looks like"},
        {"time..end=3", "a key looks like"},
        {"black_holes[-1].mu=3", "a key looks like"},
        {"black_holes[0]mu=3", "a key looks like"},
        {"time.end=", "the value is missing"},
        {"time.end=1; courant=2", "its own --set"},
        {"time.end=@include \"x\"", "works only in a file"},
        {"time.edn=1", "the nearest valid one is time.end"},
        {"extraction.radii=30,40", "a list takes [ ]"},
        {"extraction.radii[0]=30", "set the whole list"},
        {"black_holes[2].mu=1", "the list's length is 1"},
        {"black_holes[99999999999999999999].mu=1", "the list's length is 1"},
        {"black_holes.mu=1", "choose an element"},
        {"spacetime.dimensions.x=1", "not a group"},
    };
    for (int i = 0; i < HW_LENGTH(cases); i++) {
        const reading *result = reading_of(LEAST_TEXT, OPTIONS(cases[i][0]));
        assert_refused(result, cases[i][1]);
        char *start = hw_format("--set %s: error: ", cases[i][0]);
        assert_contains(result->messages, start);
        free(start);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, options_replace_and_add_values);
    tcase_add_test(tests, options_reach_into_lists);
    tcase_add_test(tests, a_lone_group_needs_no_index);
    tcase_add_test(tests, a_bare_directory_is_taken_as_it_is);
    tcase_add_test(tests, options_can_stand_in_for_the_whole_file);
    tcase_add_test(tests, the_last_of_a_repeated_option_wins);
    tcase_add_test(tests, options_may_be_in_any_letter_case);
    tcase_add_test(tests, a_bad_option_is_quoted_in_its_message);
}
