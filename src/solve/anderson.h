/* Anderson's acceleration of an iteration x -> x + step(x). It goes on from that mixture of the
 * last few points whose step is shortest. For linear equations that is the method of GMRES. */
#pragma once

#include <stddef.h>

typedef struct hw_anderson hw_anderson;

/* For vectors of which this rank has `length` numbers. Collective, as is each step. */
hw_anderson *hw_anderson_create(size_t length);
void hw_anderson_destroy(hw_anderson *anderson);

/* Moves x on. The result does not depend on how the numbers are shared among ranks or threads. */
void hw_anderson_step(hw_anderson *anderson, double *x, const double *step);

/* The largest size of a number on any rank; infinite if one is not finite. Collective. */
double hw_largest_number(const double *vector, size_t length);
