#include "base/matrix.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <math.h>
#include <string.h>

/* Fortran takes everything by address, and then the length of each string. */
typedef const int *number;
void dgemm_(const char *, const char *, number, number, number, const double *, const double *,
            number, const double *, number, const double *, double *, number, size_t, size_t);
void dtrsv_(const char *, const char *, const char *, number, const double *, number, double *,
            number, size_t, size_t, size_t);
void dgesv_(number, number, double *, number, int *, double *, number, int *);
void dgbsv_(number, number, number, number, double *, number, int *, double *, number, int *);
void dgeqr2_(number, number, double *, number, double *, double *, int *);
void dorm2r_(const char *, const char *, number, number, number, double *, number, const double *,
             double *, number, double *, int *, size_t, size_t);
void dgees_(const char *, const char *, int (*)(const double *, const double *), number, double *,
            number, int *, double *, double *, double *, number, double *, number, int *, int *,
            size_t, size_t);
void dtrsyl_(const char *, const char *, number, number, number, const double *, number,
             const double *, number, double *, number, double *, int *, size_t, size_t);

/* BLIS takes a long. In a register, that also serves for the others' int. */
typedef void thread_setter(long);
#ifdef HW_THREAD_SETTER
thread_setter HW_THREAD_SETTER;
#endif

static const int ONE = 1;

/* A threaded library splits its sums by the number of cores that it sees, which a launcher's
 * binding changes, and its threads would compete with the other ranks. The build names the setter
 * of the library that it links. A shared one may since have been replaced by another kind. */
static void keep_to_one_thread(void) {
    static const char *const setters[] = {"openblas_set_num_threads", "MKL_Set_Num_Threads",
                                          "flexiblas_set_num_threads", "bli_thread_set_num_threads",
                                          "omp_set_num_threads"};
    static bool done;
    if (done)
        return;
    done = true;
#ifdef HW_THREAD_SETTER
    HW_THREAD_SETTER(1);
#endif
    void *program = dlopen(NULL, RTLD_LAZY);
    if (!program)
        return;
    for (int i = 0; i < HW_LENGTH(setters); i++) {
        thread_setter *setter;
        const void *address = dlsym(program, setters[i]);
        memcpy(&setter, &address, sizeof setter);
        if (address)
            setter(1);
    }
    dlclose(program);
}

hw_matrix hw_matrix_create(int rows, int columns) {
    return (hw_matrix){rows, columns, HW_NEW(double, (size_t)rows *(size_t)columns)};
}

static void add_product(hw_matrix sum, const char forms[2], hw_matrix a, hw_matrix b) {
    const double one = 1;
    keep_to_one_thread();
    dgemm_(&forms[0], &forms[1], &sum.rows, &sum.columns, forms[0] == 'T' ? &a.rows : &a.columns,
           &one, a.at, &a.rows, b.at, &b.rows, &one, sum.at, &sum.rows, 1, 1);
}

hw_matrix hw_matrix_product(const char forms[2], hw_matrix a, hw_matrix b) {
    const hw_matrix product = hw_matrix_create(forms[0] == 'T' ? a.columns : a.rows,
                                               forms[1] == 'T' ? b.rows : b.columns);
    add_product(product, forms, a, b);
    return product;
}

void hw_matrix_add_transformed(hw_matrix sum, hw_matrix a, hw_matrix x, hw_matrix b) {
    const hw_matrix half = hw_matrix_product("NN", a, x);
    add_product(sum, "NT", half, b);
    free(half.at);
}

bool hw_matrix_solve(hw_matrix a, hw_matrix b) {
    int *pivots = HW_NEW(int, a.rows), info;
    keep_to_one_thread();
    dgesv_(&a.rows, &b.columns, a.at, &a.rows, pivots, b.at, &b.rows, &info);
    free(pivots);
    return info == 0;
}

hw_band hw_band_create(int rows, int arm) {
    return (hw_band){rows, arm, hw_matrix_create(3 * arm + 1, rows).at};
}

bool hw_band_solve(hw_band a, hw_matrix b) {
    int *pivots = HW_NEW(int, a.rows), info;
    keep_to_one_thread();
    dgbsv_(&a.rows, &a.arm, &a.arm, &b.columns, a.at, &(int){3 * a.arm + 1}, pivots, b.at, &b.rows,
           &info);
    free(pivots);
    return info == 0;
}

void hw_matrix_qr(hw_matrix a, double *scales) {
    double *work = HW_NEW(double, a.columns);
    int info;
    keep_to_one_thread();
    dgeqr2_(&a.rows, &a.columns, a.at, &a.rows, scales, work, &info);
    free(work);
}

void hw_matrix_apply_q(hw_matrix qr, const double *scales, bool transposed, double *vector) {
    double work;
    int info;
    dorm2r_("L", transposed ? "T" : "N", &qr.rows, &ONE, &qr.columns, qr.at, &qr.rows, scales,
            vector, &qr.rows, &work, &info, 1, 1);
}

void hw_matrix_solve_r(hw_matrix qr, double *vector) {
    dtrsv_("U", "N", "N", &qr.columns, qr.at, &qr.rows, vector, &ONE, 1, 1, 1);
}

bool hw_matrix_schur(hw_matrix a, hw_matrix q) {
    /* LAPACK would end the program. */
    for (int i = 0; i < a.rows * a.columns; i++)
        if (!isfinite(a.at[i]))
            return false;
    const int room = 64 * a.rows;
    const hw_matrix eigenvalues = hw_matrix_create(a.rows, 2);
    double *work = HW_NEW(double, room);
    int sorted, unused, info;
    keep_to_one_thread();
    dgees_("V", "N", NULL, &a.rows, a.at, &a.rows, &sorted, eigenvalues.at,
           hw_entry(eigenvalues, 0, 1), q.at, &q.rows, work, &room, &unused, &info, 1, 1);
    free(work);
    free(eigenvalues.at);
    return info == 0;
}

void hw_matrix_solve_sylvester(hw_matrix u, hw_matrix v, hw_matrix c) {
    double scale; /* below 1 only where the solution would overflow */
    int info;
    dtrsyl_("N", "T", &ONE, &u.rows, &v.rows, u.at, &u.rows, v.at, &v.rows, c.at, &c.rows, &scale,
            &info, 1, 1);
    for (int i = 0; i < c.rows * c.columns && scale != 1; i++)
        c.at[i] /= scale;
}
