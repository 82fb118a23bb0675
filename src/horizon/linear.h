/* Dense linear systems. A library's would not round alike on every rank and machine. */
#pragma once

/* Gaussian elimination with partial pivoting, on n rows that each hold n coefficients and then
 * `sides` right-hand sides. The solutions replace those; they are not finite if there are none. */
void hw_linear_solve(int n, int sides, double *rows);
