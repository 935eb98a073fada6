/* Single words, samples, several variables, and matrices modulo composites. */
#include "check.h"

static void words(const polyntt_ring *ring) {
    uint64_t primes[5], values[5], inverses[3], x;
    OK(polyntt_word_factors(ALL(primes), 2 * 2 * 3 * 4294967291ull));
    HOLDS(primes, 2, 2, 3, 4294967291, 0);
    FAILS(polyntt_word_factors(ALL(primes), 64), POLYNTT_OUTPUT_TOO_SHORT, "6");
    FAILS(polyntt_word_factors(ALL(primes), 0), POLYNTT_INVALID_ARGUMENT, "zero");
    OK(polyntt_factorials(ring, ALL(values), ALL(inverses)));
    HOLDS(values, 1, 1, 2, 6, 24);
    HOLDS(inverses, 1, 1, 51);
    OK(polyntt_nth_root(ring, &x, 8, 3));
    CHECK(x == 2);
    FAILS(polyntt_nth_root(ring, &x, 2, 2), POLYNTT_NO_SOLUTION, "root");

    polyntt_discrete_logs *base;
    OK(polyntt_discrete_logs_new(ring, 2, 10, &base));
    OK(polyntt_discrete_logs_find(base, &x, 3));
    CHECK(x == 69);
    FAILS(polyntt_discrete_logs_find(base, &x, 0), POLYNTT_NO_SOLUTION, "2");
    polyntt_discrete_logs_free(base);
}

static void polynomials(const polyntt_ring *ring) {
    const uint64_t squares[] = {0, 1, 4}, cube[] = {0, 0, 0, 1}, points[] = {0, 1, 2};
    uint64_t out[4];
    OK(polyntt_shift_samples(ring, ALL(out), ALL(squares), 2));
    HOLDS(out, 4, 9, 16, 25);
    OK(polyntt_to_newton(ring, ALL(out), ALL(cube), ALL(points)));
    HOLDS(out, 0, 1, 3, 1);
    OK(polyntt_from_newton(ring, ALL(out), ALL(points), ALL(out)));
    HOLDS(out, 0, 0, 0, 1);

    const uint64_t a[] = {1, 2, 3, 0}, b[] = {4, 5, 6, 0};
    const size_t shape[] = {2, 2};
    OK(polyntt_mul_multivariate_low(ring, ALL(out), ALL(a), ALL(b), ALL(shape)));
    HOLDS(out, 4, 13, 18, 27);
    OK(polyntt_mul_multivariate_cyclic(ring, ALL(out), ALL(a), ALL(b), ALL(shape)));
    HOLDS(out, 32, 13, 18, 27);
}

static void matrices(const polyntt_ring *ring) {
    const uint64_t fibonacci[] = {1, 1, 1, 0}, twice[] = {2, 0, 0, 2}, flat[] = {0, 2, 0, 3}, b[] = {4, 6};
    uint64_t out[4], f[3], x[2];
    size_t pivots[2], count;
    OK(polyntt_matrix_pow(ring, ALL(out), ALL(fibonacci), 2, 10));
    HOLDS(out, 89, 55, 55, 34);
    OK(polyntt_matrix_char_poly(ring, ALL(f), ALL(twice), 2));
    HOLDS(f, 4, 97, 1);
    OK(polyntt_matrix_min_poly(ring, ALL(f), ALL(twice), 2, 0));
    HOLDS(f, 99, 1, 0);
    OK(polyntt_matrix_echelon(ring, ALL(out), ALL(pivots), &count, ALL(flat), 2, 2));
    HOLDS(out, 0, 1, 0, 0);
    CHECK(count == 1 && pivots[0] == 1);
    OK(polyntt_matrix_solutions(ring, ALL(x), ALL(out), &count, ALL(flat), 2, 2, ALL(b)));
    HOLDS(x, 0, 2);
    HOLDS(out, 1, 0, 0, 0);
    CHECK(count == 1);

    const int64_t integers[] = {1, -2, -3, 6};
    OK(polyntt_int_matrix_rank(&count, ALL(integers), 2, 2));
    CHECK(count == 1);
}

static void composite(void) {
    const uint64_t a[] = {2, 1, 1, 0};
    uint64_t out[4];
    polyntt_ring *ring;
    OK(polyntt_ring_new(4, &ring));
    OK(polyntt_matrix_inverse(ring, ALL(out), ALL(a), 2));
    HOLDS(out, 0, 1, 1, 2);

    const size_t row[] = {0, 1}, col[] = {0, 1};
    size_t count;
    polyntt_sparse *diagonal;
    OK(polyntt_sparse_new(ring, 2, 2, ALL(row), ALL(col), a, 2, &diagonal));
    OK(polyntt_sparse_kernel(diagonal, ALL(out), &count, 5, 0));
    HOLDS(out, 2, 0, 0, 0);
    CHECK(count == 1);
    polyntt_sparse_free(diagonal);
    polyntt_ring_free(ring);
}

int main(void) {
    polyntt_ring *ring;
    OK(polyntt_ring_new(101, &ring));
    words(ring);
    polynomials(ring);
    matrices(ring);
    composite();
    polyntt_ring_free(ring);
    return 0;
}
