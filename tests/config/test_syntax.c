/* Text as people type and save it. */
#include "base/memory.h"
#include "config/reading.h"
#include "support/testing.h"

#include <string.h>
#include <uchar.h>

static const reading *reading_between(const char *start, const char *middle, const char *end) {
    char *text = hw_format(LEAST_TEXT "%s%s%s", start, middle, end);
    const reading *result = reading_of(text, NULL);
    free(text);
    return result;
}

static const reading *any_number_of(const char *value) {
    return reading_between("extraction = { centre = ", value, "; };");
}

static const reading *corner_of(const char *value) {
    return reading_between("grid = { boxes = ({ upper = ", value, "; }); };");
}

static const reading *directory_of(const char *value) {
    return reading_between("output = { directory = ", value, "; };");
}

START_TEST(numbers_keep_their_values) {
    const struct {
        const char *text;
        double value;
    } cases[] = {
        {"1", 1},
        {"+.5", 0.5},
        {"5.", 5},
        {"-1E-3", -1e-3},
        {"00", 0},
        {"010.5", 10.5},
        {"0x1F", 31},
        {"0xFFFFFFFF", 4294967295.0},
        {"7L", 7},
        {"4294967297", 4294967297.0},
        {"123456789012345678901234567890", 123456789012345678901234567890.0},
        {"0.30000000000000004", 0.1 + 0.2},
        {"5e-324", 0x1p-1074},
        {"\u22124e\u22121", -0.4},
        {"\u20134", -4},
        {"\x96"
         "4",
         -4},
        {"\u00A04\u202F\u200B", 4},
        {"\xA0"
         "4",
         4},
        {"4/**/", 4},
        {"4// a comment\n", 4},
    };
    for (int i = 0; i < HW_LENGTH(cases); i++)
        ck_assert_double_eq(assert_accepted(any_number_of(cases[i].text))->extraction.centre[0],
                            cases[i].value);
    ck_assert_int_eq(assert_accepted(reading_between("grid = { order = ", "4.0", " }"))->grid.order,
                     4);
}
END_TEST

START_TEST(doubtful_numbers_are_refused) {
    static const char *const cases[][2] = {
        {"1e999", "1e999 is too large"},
        {"1e-999", "1e-999 is too small"},
        {"nan", "must be a finite number"},
        {"-inf", "not a finite number"},
        {"010", "octal or decimal"},
        {"0x1.8p1", "is not a number"},
        {"0x", "is not a number"},
        {"1d3", "1d3 is not a number"},
        {"1/16", "1/16 is not a number"},
        {"1_000", "is not a number"},
        {"1'000", "is not a number"},
        {"1.2.3", "is not a number"},
        {"1.5L", "is not a number"},
        {"1e", "is not a number"},
        {"0,05", "takes a decimal point"},
        {"1,000,000", "no thousands separator"},
        {"1\u00A0000", "a number has no spaces"},
        {"- 4", "- is not a number"},
        {"2\u00D710", "U+00D7"},
        {"\uFF14", "U+FF14"},
        {"", "the value is missing"},
    };
    for (int i = 0; i < HW_LENGTH(cases); i++) {
        const reading *result = any_number_of(cases[i][0]);
        assert_refused(result, cases[i][1]);
        assert_contains(result->messages, "run.cfg:2: error: extraction.centre");
    }
}
END_TEST

START_TEST(lists_may_be_typed_loosely) {
    const struct {
        const char *text;
        int count;
        double last;
    } cases[] = {{"[3, 4]", 2, 4},      {"[0, 1.5]", 2, 1.5}, {"[1, 2, ]", 2, 2},
                 {"(1, 2.5,)", 2, 2.5}, {"[1,2,3]", 3, 3},    {"[1.5,2]", 2, 2},
                 {"[1,-2]", 2, -2},     {"[4,0]", 2, 0},      {"7", 1, 7}};
    for (int i = 0; i < HW_LENGTH(cases); i++) {
        const hw_extent *box = assert_accepted(corner_of(cases[i].text))->grid.boxes;
        ck_assert_int_eq(box->upper_count, cases[i].count);
        ck_assert_double_eq(box->upper[cases[i].count - 1], cases[i].last);
    }
    const reading *rows = reading_between("extraction = { radii = [", "10,20,30,\n40,50", "] }");
    ck_assert_int_eq(assert_accepted(rows)->extraction.radius_count, 5);
}
END_TEST

START_TEST(a_decimal_comma_in_a_list_is_never_silent) {
    ck_assert_double_eq(
        assert_warned(corner_of("[4,5]"), "write 4.5 for one")->grid.boxes->upper[1], 5);
    assert_warned(corner_of("[-1,5e-3]"), "decimal comma");
    assert_refused(corner_of("[4,5, 2]"), "decimal comma");
    assert_refused(corner_of("[0.0, 4,5]"), "decimal comma");
    assert_refused(corner_of("[4,0, 2,0]"), "decimal comma");
    assert_refused(corner_of("[4,5; 2,5]"), "separate its elements with commas");
    assert_refused(corner_of("4,5"), "decimal point");
}
END_TEST

START_TEST(strings_keep_their_text) {
    static const char *const cases[][2] = {
        {"\"a # b // c /* d\"", "a # b // c /* d"},
        {"\"@include\"", "@include"},
        {"\"\\\"a\\\" \\\\ \\x41 \\q\"", "\"a\" \\ A \\q"},
        {"\"one\" /* and */\n \"two\"", "onetwo"},
        {"\"\u201Cd\u00E9j\u00E0\u201D \u2212\u00A0\"", "\u201Cd\u00E9j\u00E0\u201D \u2212\u00A0"},
        {"\u201Ccurly\u201D", "curly"},
        {"\u201Elow\u201C", "low"},
        {"\x93windows\x94", "windows"},
        {"'single'", "single"},
        {"'say \"so\"'", "say \"so\""},
        {"\"runs\\a\\b\\v\"", "runs\\a\\b\\v"}, /* escapes in newer versions of libconfig */
    };
    for (int i = 0; i < HW_LENGTH(cases); i++)
        ck_assert_str_eq(assert_accepted(directory_of(cases[i][0]))->output.directory, cases[i][1]);
    ck_assert_str_eq(assert_warned(directory_of("\"caf\xE9 \x80\""), "Latin-1")->output.directory,
                     "caf\u00E9 \u20AC");
    ck_assert_str_eq(assert_warned(directory_of("\"runs\\new\""), "backslash")->output.directory,
                     "runs\new");
    assert_refused(directory_of("\"a\\x00\""), "cannot hold \\x00");
    assert_refused(directory_of("\"half\u201D"), "no closing quote");
}
END_TEST

START_TEST(syntax_errors_name_their_cause) {
    static const char *const cases[][2] = {
        {"\n/* time = { end = 1; };\n\n", "run.cfg:3: error: the comment that /* opens here"},
        {"time = { end = 1;\n", "the '{' at run.cfg:2 is never closed"},
        {"time = { end = 1; }; };", "run.cfg:2: error: this '}' closes nothing"},
        {"extraction = { radii = [1, 2);", "extraction.radii: this ')' does not match the '['"},
        {"extraction = { radii = [1 2]; };", "extraction.radii: unexpected '2' after '1'"},
        {"extraction = { radii = [1,, ]; };", "unexpected ','"},
        {"extraction = { radii = [20,,30]; };", "extraction.radii: unexpected ','"},
        {"extraction = { radii = [,20]; };", "extraction.radii: unexpected ','"},
        {"extraction = { radii = [,]; };", "unexpected ','"},
        {"grid = { boxes = ({ upper = 1; }\n{ upper = 2; }); };", "3: error: grid.boxes: "},
        {"time = {\n end \"1\"; };", "run.cfg:3: error: time: unexpected '1' after 'end'"},
        {"time", "unexpected end after 'time'"},
        {"[time]\nend = 1", "a setting is written name = value;"},
    };
    for (int i = 0; i < HW_LENGTH(cases); i++)
        assert_refused(reading_between("", cases[i][0], ""), cases[i][1]);
    assert_warned(reading_between("/* one\n", "time = { end = 1; };\n", "/* two */"),
                  "run.cfg:2: warning: this comment holds another /*");
}
END_TEST

START_TEST(lines_end_in_any_way) {
    static const char *const ends[] = {"\n", "\r\n", "\r", "\u2028"};
    for (int i = 0; i < HW_LENGTH(ends); i++) {
        char *text = hw_format("\xEF\xBB\xBF# Schr\xF6"
                               "dinger\x85%sspacetime : { dimensions = 6 }%s"
                               "black_holes = () /*%s*/ grid = { order = 5 } # no newline",
                               ends[i], ends[i], ends[i]);
        assert_refused(reading_of(text, NULL), "run.cfg:4: error: grid.order");
        ck_assert_int_eq(
            assert_accepted(reading_of(text, OPTIONS("grid.order=4")))->spacetime.dimensions, 6);
        free(text);
    }
}
END_TEST

#define WIDE_TEXT "\uFEFF" LEAST_TEXT "output = { directory = \"\u00E9\u4E2D\U0001F30C\"; };\r\n"

START_TEST(utf16_and_utf32_are_read) {
    static const char16_t utf16[] = u"" WIDE_TEXT;
    static const char32_t utf32[] = U"" WIDE_TEXT;
    const int width = _i & 1 ? 4 : 2, first = _i & 2 ? 1 : 0; /* 1 drops the byte-order mark */
    const bool big_endian = _i & 4;
    char bytes[sizeof utf32];
    size_t size = 0;
    for (int i = first; i < (width == 2 ? HW_LENGTH(utf16) : HW_LENGTH(utf32)) - 1; i++)
        for (int k = 0; k < width; k++)
            bytes[size++] =
                (char)((width == 2 ? utf16[i] : utf32[i]) >> 8 * (big_endian ? width - 1 - k : k));
    ck_assert_str_eq(assert_accepted(reading_of_bytes(bytes, size, NULL))->output.directory,
                     "\u00E9\u4E2D\U0001F30C");
    assert_refused(reading_of_bytes(bytes, size - 1, NULL), "ends in the middle");
}
END_TEST

START_TEST(damaged_text_is_refused) {
    static const char nul[] = LEAST_TEXT "\0time = { end = 1; };";
    assert_refused(reading_of_bytes(nul, sizeof nul - 1, NULL), "run.cfg:2: error: a NUL byte");
    assert_refused(reading_of_bytes("\xFF\xFE\x00\xD8#\0", 6, NULL), "invalid UTF-16");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, numbers_keep_their_values);
    tcase_add_test(tests, doubtful_numbers_are_refused);
    tcase_add_test(tests, lists_may_be_typed_loosely);
    tcase_add_test(tests, a_decimal_comma_in_a_list_is_never_silent);
    tcase_add_test(tests, strings_keep_their_text);
    tcase_add_test(tests, syntax_errors_name_their_cause);
    tcase_add_test(tests, lines_end_in_any_way);
    tcase_add_loop_test(tests, utf16_and_utf32_are_read, 0, 8);
    tcase_add_test(tests, damaged_text_is_refused);
}
