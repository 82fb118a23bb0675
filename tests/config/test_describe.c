#include "base/memory.h"
#include "config/decode.h"
#include "config/describe.h"
#include "config/keys.h"
#include "config/reading.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

START_TEST(the_manual_has_the_current_table) {
    hw_text page = {0};
    ck_assert_int_eq(hw_load_file(MANUAL_PAGE, &page), 0);
    char *table = hw_params_describe(true);
    const char *old_table = strstr(page.bytes, "| Key |");
    ck_assert_ptr_nonnull(old_table);
    char *current = hw_format("%.*s%s", (int)(old_table - page.bytes), page.bytes, table);
    if (strcmp(page.bytes, current) != 0) {
        FILE *file = fopen("parameters.md.new", "w");
        ck_assert_ptr_nonnull(file);
        ck_assert_int_ge(fputs(current, file), 0);
        ck_assert_int_eq(fclose(file), 0);
        ck_abort_msg("%s is out of date: replace it with %s", MANUAL_PAGE,
                     realpath("parameters.md.new", NULL));
    }
    free(current);
    free(table);
    free(page.bytes);
}
END_TEST

START_TEST(the_terminal_text_has_every_key_and_fits) {
    char *text = hw_params_describe(false);
    for (const hw_key *key = hw_keys; key->name; key++)
        assert_contains(text, key->name);
    assert_contains(text, "\ngrid.order\n    integer, even, 4 to 8; default: planned\n");
    assert_contains(text, "\nspacetime.dimensions\n    integer, 4 to 16; required\n");
    for (const char *line = text; *line; line = strchr(line, '\n') + 1)
        ck_assert_uint_le(strcspn(line, "\n"), 80);
    free(text);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_manual_has_the_current_table);
    tcase_add_test(tests, the_terminal_text_has_every_key_and_fits);
}
