#include "base/memory.h"
#include "config/reader.h"
#include "config/reading.h"
#include "support/testing.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char scratch[32];

static void enter_scratch(void) {
    snprintf(scratch, sizeof scratch, "config_files_XXXXXX");
    ck_assert(mkdtemp(scratch) && chdir(scratch) == 0 && mkdir("a & b", 0700) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void leave_scratch(void) {
    ck_assert(chdir("..") == 0 && nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0);
}

/* Writes the text that many times over, and returns the path. */
static const char *save_repeated(const char *path, const char *text, int times) {
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    bool written = true;
    for (int i = 0; i < times; i++)
        written &= fputs(text, file) >= 0;
    ck_assert(fclose(file) == 0 && written);
    return path;
}

static const char *save(const char *path, const char *text) {
    return save_repeated(path, text, 1);
}

START_TEST(the_directory_is_named_after_the_file) {
    static const char *const cases[][2] = {{"a & b/d\u00E9j\u00E0 1.5.cfg", "d\u00E9j\u00E0 1.5"},
                                           {"./plain", "plain_output"},
                                           {".cfg", ".cfg_output"},
                                           {"...cfg", "...cfg_output"}};
    for (int i = 0; i < HW_LENGTH(cases); i++)
        ck_assert_str_eq(
            assert_accepted(reading_of_file(save(cases[i][0], LEAST_TEXT)))->output.directory,
            cases[i][1]);
}
END_TEST

START_TEST(a_file_that_holds_nothing_is_named) {
    assert_refused(reading_of_file("absent.cfg"), "absent.cfg: error: cannot read");
    assert_refused(reading_of_file("a & b"), "it is a directory");
    assert_refused(reading_of_file(save("empty.cfg", "")), "empty.cfg: error: the file is empty");
    assert_refused(reading_of_file(save("notes.cfg", "# soon\n")), "only comments");
}
END_TEST

START_TEST(includes_are_relative_to_the_including_file) {
    save("end.cfg", "end = 1;");
    save("a & b/end.cfg", "\xEF\xBB\xBF end = 2; # no newline");
    save("a & b/time.cfg", "time = { @include \"end.cfg\" };");
    save("Upper.cfg", "End = 3;");
    const reading *upper = reading_of(LEAST_TEXT "TIME = { @Include \"Upper.cfg\" };", NULL);
    ck_assert_double_eq(assert_accepted(upper)->time.end, 3);
    save("main.cfg", LEAST_TEXT "@include \"a & b/time.cfg\";\n# @include \"absent.cfg\"");
    ck_assert_double_eq(assert_accepted(reading_of_file("main.cfg"))->time.end, 2);

    char *here = realpath(".", NULL),
         *text = hw_format(LEAST_TEXT "time = { @include \"%s/end.cfg\" };", here);
    ck_assert_double_eq(assert_accepted(reading_of_file(save("a & b/main.cfg", text)))->time.end,
                        1);
    free(text);
    free(here);
}
END_TEST

START_TEST(messages_name_the_included_file_and_line) {
    save("main.cfg", LEAST_TEXT "@include \"a & b/part.cfg\"\ngrid = { order = 5; };");
    save("a & b/part.cfg", "\n\n\n\ntime = { end = -1; };\n");
    ck_assert_str_eq(reading_of_file("main.cfg")->messages,
                     "a & b/part.cfg:5: error: time.end: must be >= 0; found -1\n"
                     "main.cfg:3: error: grid.order: must be even, 4 to 8; found 5\n");
    save("a & b/part.cfg", "\n/* never closed");
    assert_refused(reading_of_file("main.cfg"), "a & b/part.cfg:2: error: the comment");
    save("a & b/part.cfg", "\n@include \"absent.cfg\"");
    assert_refused(reading_of_file("main.cfg"),
                   "a & b/part.cfg:2: error: @include: cannot read a & b/absent.cfg");
    save("a & b/part.cfg", "@include \"../main.cfg\"");
    assert_refused(reading_of_file("main.cfg"), "it would include itself");
}
END_TEST

START_TEST(only_regular_files_are_included) {
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    assert_refused(reading_of("@include \"pipe\"", NULL), "not a regular file");
    assert_refused(reading_of("@include \"a & b\"", NULL), "it is a directory");
    assert_refused(reading_of("@include part.cfg", NULL), "name in quotes");
}
END_TEST

START_TEST(includes_are_limited) {
    char name[32], text[32];
    for (int i = 0; i <= HW_MAX_INCLUDE_DEPTH + 1; i++) {
        snprintf(name, sizeof name, "%d.cfg", i);
        snprintf(text, sizeof text, "@include \"%d.cfg\"", i + 1);
        save(name, i <= HW_MAX_INCLUDE_DEPTH ? text : LEAST_TEXT);
    }
    assert_accepted(reading_of_file("1.cfg"));
    assert_refused(reading_of_file("0.cfg"), "nested at most 10 deep");

    save("empty.cfg", "");
    save_repeated("many.cfg", "@include \"empty.cfg\"\n", HW_MAX_INCLUDES - 1);
    assert_accepted(reading_of(LEAST_TEXT "@include \"many.cfg\"", NULL));
    assert_refused(reading_of("@include \"many.cfg\" @include \"empty.cfg\"", NULL),
                   "the limit is 256 includes");
}
END_TEST

START_TEST(the_size_is_limited) {
    save_repeated("half.cfg", "\n", HW_MAX_TEXT_BYTES / 2);
    assert_accepted(reading_of(LEAST_TEXT "@include \"half.cfg\"", NULL));
    assert_refused(reading_of("@include \"half.cfg\" @include \"half.cfg\"", NULL), "too large");
    assert_refused(reading_of_file(save_repeated("big.cfg", "\n", HW_MAX_TEXT_BYTES + 1)),
                   "is 1048576 bytes");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, enter_scratch, leave_scratch);
    tcase_add_test(tests, the_directory_is_named_after_the_file);
    tcase_add_test(tests, a_file_that_holds_nothing_is_named);
    tcase_add_test(tests, includes_are_relative_to_the_including_file);
    tcase_add_test(tests, messages_name_the_included_file_and_line);
    tcase_add_test(tests, only_regular_files_are_included);
    tcase_add_test(tests, includes_are_limited);
    tcase_add_test(tests, the_size_is_limited);
}
