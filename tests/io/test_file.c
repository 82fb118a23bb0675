/* Whole files, text tables and JSON. */
#include "base/memory.h"
#include "io/file.h"
#include "io/json.h"
#include "support/scratch.h"
#include "support/testing.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static void assert_holds(const char *path, const char *expected) {
    char *bytes = hw_file_read(path, &(hw_error){0});
    ck_assert_str_eq(bytes, expected);
    free(bytes);
}

START_TEST(a_failed_write_keeps_the_old_file) {
    char *directory = scratch_create(), *large = HW_NEW(char, 1 << 21);
    const char *path = scratch_path(directory, "kept");
    hw_error error = {0};
    ck_assert(hw_file_write(path, "old", 3, &error));

    struct rlimit usual;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &usual), 0);
    ck_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 20, usual.rlim_max}), 0);
    const bool written = hw_file_write(path, large, 1 << 21, &error);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &usual), 0);

    ck_assert(!written && error.status == HW_SYSTEM_FAILURE);
    ck_assert(strstr(error.message, path) && strstr(error.message, "too large"));
    assert_holds(path, "old");
    ck_assert_int_ne(access(scratch_path(directory, "kept.partial"), F_OK), 0);
    free(large);
    scratch_destroy(directory);
}

START_TEST(a_table_has_comments_and_every_digit) {
    char *directory = scratch_create();
    const char *path = scratch_path(directory, "table.dat");
    const hw_series table = {.columns = 2, .rows = 1, .data = (double[]){0.1, -2}};
    ck_assert(hw_table_write(path, "100% text\nt x\n", &table, &(hw_error){0}));
    assert_holds(path, "# 100% text\n# t x\n 1.0000000000000001e-01 -2.0000000000000000e+00\n");
    scratch_destroy(directory);
}

START_TEST(json_is_escaped_and_never_holds_nan) {
    hw_json json = {0};
    hw_json_open_object(&json, NULL);
    hw_json_string(&json, "a", "\"\\\n");
    hw_json_numbers(&json, "b", (double[]){0.1, NAN, -INFINITY, -0.0}, 4);
    hw_json_open_list(&json, "c");
    hw_json_close(&json);
    hw_json_close(&json);
    ck_assert_str_eq(json.text.bytes, "{\n  \"a\": \"\\\"\\\\\\u000a\",\n"
                                      "  \"b\": [0.1, null, null, 0.0],\n  \"c\": []\n}\n");
    free(json.text.bytes);
}

START_TEST(members_are_found_only_at_their_own_depth_in_whole_objects) {
    char text[] = "{\"s\":\"\\\"t\\\": {\",\"h\":{\"t\":1,\"n\":null},\r\n\"t\" : 2e1,\"u\":\"t\"}";
    ck_assert_double_eq(hw_json_member_number(text, "t"), 20);
    ck_assert_double_eq(hw_json_member_number(hw_json_member(text, "h"), "t"), 1);
    ck_assert_double_nan(hw_json_member_number(hw_json_member(text, "h"), "n"));
    ck_assert_ptr_null(hw_json_member(text, "n"));
    for (size_t length = strlen(text); length-- > 0;) {
        text[length] = '\0';
        ck_assert_ptr_null(hw_json_member(text, "t"));
    }
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_failed_write_keeps_the_old_file);
    tcase_add_test(tests, a_table_has_comments_and_every_digit);
    tcase_add_test(tests, json_is_escaped_and_never_holds_nan);
    tcase_add_test(tests, members_are_found_only_at_their_own_depth_in_whole_objects);
}
