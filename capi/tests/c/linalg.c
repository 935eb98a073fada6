/* Sparse, dense and structured matrices, and curves. */
#include "check.h"

static int count_and_cancel(void *calls, int stage, size_t done, size_t total) {
    CHECK(done <= total);
    ++*(int *)calls;
    return stage == 1;
}

/* Moves each entry one place up, cyclically. */
static int rotate(void *context, uint64_t *out, size_t out_len, const uint64_t *x, size_t x_len,
                  int transposed) {
    for (size_t i = 0; i < out_len; i++) out[i] = x[(i + (transposed ? x_len - 1 : 1)) % x_len];
    return context != NULL;
}

/* Forgets to reduce. */
static int overflow(void *context, uint64_t *out, size_t out_len, const uint64_t *x, size_t x_len,
                    int transposed) {
    rotate(context, out, out_len, x, x_len, transposed);
    out[0] += 7;
    return 0;
}

static void sparse(const polyntt_ring *ring) {
    const size_t row[] = {0, 1, 1}, col[] = {1, 0, 0};
    const uint64_t values[] = {2, 1, 2}, b[] = {4, 3};
    uint64_t x[2], f[4], det;
    size_t rank;
    polyntt_sparse *a, *watched;
    FAILS(polyntt_sparse_new(ring, 1, 2, ALL(row), ALL(col), ALL(values), &a),
          POLYNTT_INVALID_ARGUMENT, "row 1 is out of range");
    FAILS(polyntt_sparse_new(ring, 2, 2, ALL(row), col, 2, ALL(values), &a),
          POLYNTT_INVALID_ARGUMENT, "col has length 2");
    OK(polyntt_sparse_new(ring, 2, 2, ALL(row), ALL(col), ALL(values), &a));
    OK(polyntt_sparse_solve(a, ALL(x), ALL(b), 1));
    HOLDS(x, 1, 2);
    OK(polyntt_sparse_apply(a, ALL(x), ALL(x)));
    HOLDS(x, 4, 3);
    OK(polyntt_sparse_det(a, &det, 1));
    OK(polyntt_sparse_rank(a, &rank, 1));
    CHECK(det == 1 && rank == 2);
    OK(polyntt_sparse_min_poly(a, ALL(f), 1));
    HOLDS(f, 1, 0, 1, 0);
    OK(polyntt_sparse_kernel_vector(a, ALL(x), 1));
    HOLDS(x, 0, 0);
    FAILS(polyntt_sparse_solve(a, x, 1, ALL(b), 1), POLYNTT_OUTPUT_TOO_SHORT, "needs 2");

    int calls = 0;
    OK(polyntt_sparse_with_progress(a, count_and_cancel, &calls, &watched));
    polyntt_sparse_free(a);
    FAILS(polyntt_sparse_det(watched, &det, 1), POLYNTT_GAVE_UP, "cancelled");
    CHECK(calls > 1);
    polyntt_sparse_free(watched);

    OK(polyntt_sparse_new(ring, 2, 2, row, 1, col, 1, values, 1, &a));
    FAILS(polyntt_sparse_solve(a, ALL(x), ALL(b), 1), POLYNTT_NO_SOLUTION, "inconsistent");
    polyntt_sparse_free(a);

    OK(polyntt_sparse_new_black_box(ring, 50, 50, rotate, NULL, &a));
    OK(polyntt_sparse_det(a, &det, 1));
    CHECK(det == 6);
    polyntt_sparse_free(a);

    /* A black box sees only residues, and may give only residues. */
    const uint64_t unreduced[] = {1, 7};
    OK(polyntt_sparse_new_black_box(ring, 2, 2, rotate, NULL, &a));
    OK(polyntt_sparse_apply(a, ALL(x), ALL(b)));
    FAILS(polyntt_sparse_apply(a, ALL(x), ALL(unreduced)), POLYNTT_UNREDUCED, "x[1] = 7");
    FAILS(polyntt_sparse_apply(a, ALL(x), b, 1), POLYNTT_INVALID_ARGUMENT, "x has length 1");
    polyntt_sparse_free(a);
    OK(polyntt_sparse_new_black_box(ring, 2, 2, overflow, NULL, &a));
    FAILS(polyntt_sparse_apply(a, ALL(x), ALL(b)), POLYNTT_UNREDUCED, "black box");
    FAILS(polyntt_sparse_det(a, &det, 1), POLYNTT_UNREDUCED, "black box");
    HOLDS(x, 3, 4);
    polyntt_sparse_free(a);
}

static void dense(const polyntt_ring *ring) {
    const uint64_t a[] = {1, 2, 3, 4}, b[] = {3, 0};
    uint64_t c[4], x[2], det;
    size_t rank, count;
    OK(polyntt_matrix_inverse(ring, ALL(c), ALL(a), 2));
    OK(polyntt_matrix_mul(ring, ALL(c), ALL(c), ALL(a), 2, 2, 2));
    HOLDS(c, 1, 0, 0, 1);
    OK(polyntt_matrix_solve(ring, ALL(x), ALL(a), 2, 2, ALL(b)));
    HOLDS(x, 1, 1);
    OK(polyntt_matrix_det(ring, &det, ALL(a), 2));
    OK(polyntt_matrix_rank(ring, &rank, ALL(a), 4, 1));
    OK(polyntt_matrix_kernel(ring, ALL(x), &count, a, 2, 1, 2));
    HOLDS(x, 5, 1);
    CHECK(det == 5 && rank == 1 && count == 1);
    FAILS(polyntt_matrix_det(ring, &det, ALL(a), 3), POLYNTT_INVALID_ARGUMENT, "a has length 4");
    const uint64_t unreduced[] = {1, 2, 3, 7};
    FAILS(polyntt_matrix_mul(ring, ALL(c), ALL(a), ALL(unreduced), 2, 2, 2), POLYNTT_UNREDUCED, "b[3] = 7");
    FAILS(polyntt_bivariate_resultant(ring, ALL(c), ALL(a), 2, ALL(unreduced), 2), POLYNTT_UNREDUCED, "g[3] = 7");

    const int64_t system[] = {22, 44, 74, 15, 14, -10, -25, -28, 20}, side[] = {1, -2, 34};
    uint64_t numerators[3], denominator[1];
    OK(polyntt_int_matrix_det(ALL(x), ALL(system), 3));
    HOLDS(x, -7380ull, UINT64_MAX);
    OK(polyntt_int_matrix_solve(ALL(numerators), ALL(denominator), ALL(system), 3, 3, ALL(side)));
    HOLDS(numerators, 12, -11ull, 3);
    HOLDS(denominator, 2);
}

static void structured(const polyntt_ring *ring) {
    const uint64_t p[] = {1, 2}, q[] = {1, 3}, u[] = {2, 3}, v[] = {0, 1};
    uint64_t x[] = {1, 1}, det;
    OK(polyntt_toeplitz_apply(ring, ALL(x), ALL(p), ALL(q), ALL(x)));
    HOLDS(x, 4, 3);
    OK(polyntt_toeplitz_solve(ring, ALL(x), ALL(p), ALL(q), ALL(x)));
    OK(polyntt_hankel_apply(ring, ALL(x), ALL(p), ALL(u), ALL(x)));
    HOLDS(x, 3, 5);
    OK(polyntt_hankel_solve(ring, ALL(x), ALL(p), ALL(u), ALL(x)));
    OK(polyntt_cauchy_apply(ring, ALL(x), ALL(u), ALL(v), ALL(x)));
    HOLDS(x, 5, 2);
    OK(polyntt_cauchy_solve(ring, ALL(x), ALL(u), ALL(v), ALL(x)));
    OK(polyntt_vandermonde_apply_transpose(ring, ALL(x), ALL(u), ALL(x)));
    HOLDS(x, 2, 5);
    OK(polyntt_vandermonde_solve_transpose(ring, ALL(x), ALL(u), ALL(x)));
    HOLDS(x, 1, 1);

    /* The rows of a are (1 3) and (2 0). */
    polyntt_quasi_toeplitz *a, *inverse, *one, *two, *shortest;
    uint64_t g[2], h[2];
    size_t rank, width;
    OK(polyntt_quasi_toeplitz_new(ring, 2, 2, 1, ALL(p), ALL(q), &a));
    OK(polyntt_quasi_toeplitz_apply(a, ALL(x), ALL(x)));
    HOLDS(x, 4, 2);
    OK(polyntt_quasi_toeplitz_solve(a, ALL(x), ALL(x), 0));
    HOLDS(x, 1, 1);
    OK(polyntt_quasi_toeplitz_inverse(a, 0, &inverse));
    OK(polyntt_quasi_toeplitz_mul(a, inverse, &one));
    OK(polyntt_quasi_toeplitz_add(one, one, &two));
    OK(polyntt_quasi_toeplitz_compress(two, &shortest));
    OK(polyntt_quasi_toeplitz_det(two, &det, 0));
    OK(polyntt_quasi_toeplitz_rank(two, &rank, 0));
    OK(polyntt_quasi_toeplitz_generator(two, NULL, 0, NULL, 0, &width));
    CHECK(width > 1);
    OK(polyntt_quasi_toeplitz_generator(shortest, ALL(g), ALL(h), &width));
    CHECK(det == 4 && rank == 2 && width == 1 && g[0] * h[0] % 7 == 2);
    polyntt_quasi_toeplitz *all[] = {a, inverse, one, two, shortest};
    for (size_t i = 0; i < LEN(all); i++) polyntt_quasi_toeplitz_free(all[i]);
}

static void curves(const polyntt_ring *ring) {
    const uint64_t circle[] = {6, 0, 1, 0, 0, 0, 1}, line[] = {6, 6, 1};
    uint64_t out[4];
    size_t count;
    OK(polyntt_bivariate_resultant(ring, ALL(out), ALL(circle), 3, ALL(line), 2));
    HOLDS(out, 0, 2, 2, 0);
    OK(polyntt_bivariate_common_zeros(ring, ALL(out), &count, ALL(circle), 3, ALL(line), 2, 0));
    HOLDS(out, 0, 1, 6, 0);
    CHECK(count == 2);
    FAILS(polyntt_bivariate_common_zeros(ring, ALL(out), &count, ALL(line), 2, ALL(line), 2, 0),
          POLYNTT_NO_SOLUTION, "component");
}

int main(void) {
    polyntt_ring *ring;
    OK(polyntt_ring_new(7, &ring));
    sparse(ring);
    dense(ring);
    structured(ring);
    curves(ring);
    polyntt_ring_free(ring);
    return 0;
}
