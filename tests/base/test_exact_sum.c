#include "base/exact_sum.h"
#include "support/testing.h"

#include <math.h>

START_TEST(the_order_does_not_matter) {
    enum { TERMS = 1000 };
    uint64_t seed = 1;
    double terms[TERMS];
    long double plain = 0;
    for (int i = 0; i < TERMS; i++)
        plain += terms[i] = exp(30 * random_signed(&seed));
    hw_exact_sum forwards = {0}, backwards = {0};
    for (int i = 0; i < TERMS; i++) {
        hw_exact_sum_add(&forwards, terms[i]);
        hw_exact_sum_add(&backwards, terms[TERMS - 1 - i]);
    }
    ck_assert_double_eq(hw_exact_sum_value(&forwards), hw_exact_sum_value(&backwards));
    ck_assert_double_eq_tol(hw_exact_sum_value(&forwards) / (double)plain, 1, 1e-14);
}
END_TEST

START_TEST(one_term_comes_back) {
    const double terms[] = {0, 5e-324, 1e-310, 0.1, 3, 1.7e308, INFINITY};
    hw_exact_sum sum = {0};
    hw_exact_sum_add(&sum, terms[_i]);
    ck_assert(hw_exact_sum_value(&sum) == terms[_i]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_order_does_not_matter);
    tcase_add_loop_test(tests, one_term_comes_back, 0, 7);
}
