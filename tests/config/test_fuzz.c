/* Seeded mutations of a good file. Most useful under the sanitizers. */
#include "base/memory.h"
#include "base/text.h"
#include "config/round_trip.h"
#include "support/testing.h"

#include <string.h>

enum { TRIALS = 3000 };

static size_t random_below(uint64_t *seed, size_t limit) {
    return (size_t)((random_signed(seed) + 1) / 2 * (double)limit);
}

static void add_random_piece(hw_text *text, const hw_text *original, uint64_t *seed) {
    static const char *const pieces[] = {
        "{",  "}",    "(",      ")",      "[",        "]",        ",",        ";",   "=",
        "\"", "\\",   "\\x",    "/*",     "*/",       "#",        "\r",       "-",   "0",
        "0x", "e999", "\u2212", "\u201C", "\xFF\xFE", "\xE2\x80", "@include", "nan", " "};
    const size_t kind = random_below(seed, 4), start = random_below(seed, original->size);
    if (kind == 0)
        hw_text_add_bytes(text, &(char){(char)random_below(seed, 256)}, 1);
    else if (kind == 1)
        hw_text_add(text, "%.*s", (int)random_below(seed, 40), original->bytes + start);
    else if (kind == 2)
        hw_text_add(text, "%s", pieces[random_below(seed, HW_LENGTH(pieces))]);
}

/* Replaces up to three bytes by a piece, which may be empty. */
static void mutate(hw_text *text, uint64_t *seed) {
    const size_t start = random_below(seed, text->size);
    const size_t end = start + random_below(seed, text->size - start < 4 ? 1 : 4);
    hw_text mutant = {0};
    hw_text_add_bytes(&mutant, text->bytes, start);
    add_random_piece(&mutant, text, seed);
    hw_text_add_bytes(&mutant, text->bytes + end, text->size - end);
    free(text->bytes);
    *text = mutant;
}

START_TEST(mutants_are_refused_or_survive_a_round_trip) {
    uint64_t seed = 2016;
    int accepted = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        hw_text text = {0};
        hw_text_add(&text, "%s\x01%s", every_key_text, "black_holes[1].position=[1, 2.5]");
        for (int i = 0; i <= trial % 3; i++)
            mutate(&text, &seed);
        const round_trip_result result = round_trip(text.bytes, text.size);
        ck_assert_msg(!result.fault, "trial %d: %s", trial, result.fault);
        accepted += result.accepted;
        free(text.bytes);
    }
    ck_assert_int_gt(accepted, TRIALS / 50);
    ck_assert_int_lt(accepted, TRIALS / 2);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, mutants_are_refused_or_survive_a_round_trip);
}
