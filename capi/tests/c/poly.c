/* The polynomial toolbox. */
#include "check.h"

#define LIST(...) (const uint64_t[]){__VA_ARGS__}, LEN(((const uint64_t[]){__VA_ARGS__}))
#define LENS(...) (const size_t[]){__VA_ARGS__}, LEN(((const size_t[]){__VA_ARGS__}))

static polyntt_ring *ring;
static uint64_t p[4], q[4], r[4], word;
static size_t lens[4], multiplicities[4], count;

static void modulo(uint64_t n) {
    polyntt_ring_free(ring);
    OK(polyntt_ring_new(n, &ring));
}

static void arithmetic(void) {
    modulo(7);
    OK(polyntt_div_rem(ring, ALL(q), ALL(r), LIST(0, 1, 2, 3, 4, 5), LIST(3, 2, 1, 0)));
    HOLDS(q, 6, 0, 1, 5);
    HOLDS(r, 3, 3, 0, 0);
    FAILS(polyntt_div_rem(ring, ALL(q), r, 0, LIST(1, 1), LIST(0, 1)), POLYNTT_OUTPUT_TOO_SHORT, "needs 1");
    HOLDS(q, 6, 0, 1, 5);
    FAILS(polyntt_div_rem(ring, ALL(q), ALL(r), LIST(1), NULL, 0), POLYNTT_DIVISION_BY_ZERO, "zero");
    FAILS(polyntt_gcd(ring, ALL(q), LIST(1), LIST(1, 7)), POLYNTT_UNREDUCED, "b[1] = 7");
    OK(polyntt_pow(ring, ALL(p), LIST(1, 1), 3));
    HOLDS(p, 1, 3, 3, 1);
    OK(polyntt_derivative(ring, ALL(p), ALL(p)));
    OK(polyntt_integral(ring, ALL(p), ALL(p)));
    HOLDS(p, 0, 3, 3, 1);
    OK(polyntt_taylor_shift(ring, ALL(p), ALL(p), 6));
    HOLDS(p, 6, 0, 0, 1);
    OK(polyntt_compose(ring, ALL(p), ALL(p), LIST(0, 3)));
    HOLDS(p, 6, 0, 0, 6);
}

static void series(void) {
    uint64_t out[8];
    modulo(5);
    OK(polyntt_inv_series(ring, ALL(out), LIST(3, 0, 2, 1, 0, 0, 0, 1)));
    HOLDS(out, 2, 0, 2, 1, 2, 2, 0, 4);
    CHECK(polyntt_exp_series(ring, ALL(out), LIST(0, 1)) != POLYNTT_OK);
    OK(polyntt_exp_series(ring, ALL(p), LIST(0, 1)));
    HOLDS(p, 1, 1, 3, 1);
    OK(polyntt_pow_series(ring, ALL(q), ALL(p), 2));
    OK(polyntt_sqrt_series(ring, ALL(r), ALL(q)));
    HOLDS(r, 1, 1, 3, 1);
    OK(polyntt_div_series(ring, ALL(r), ALL(q), ALL(p)));
    OK(polyntt_log_series(ring, ALL(r), ALL(r)));
    HOLDS(r, 0, 1, 0, 0);
    OK(polyntt_revert_series(ring, ALL(p), LIST(0, 1, 4)));
    HOLDS(p, 0, 1, 1, 2);
    OK(polyntt_compose_series(ring, ALL(p), LIST(3, 1, 4), ALL(p)));
    HOLDS(p, 3, 1, 0, 0);
}

static void euclid(void) {
    modulo(2);
    OK(polyntt_xgcd(ring, ALL(p), ALL(q), ALL(r), LIST(1, 1, 1, 1, 1, 1), LIST(1, 0, 0, 0, 1, 1)));
    HOLDS(p, 1, 1, 1, 0);
    HOLDS(q, 1, 0, 1, 0);
    HOLDS(r, 0, 0, 1, 0);
    OK(polyntt_gcd(ring, ALL(p), NULL, 0, NULL, 0));
    HOLDS(p, 0, 0, 0, 0);

    modulo(11);
    const uint64_t a[] = {7, 1, 3, 5, 9, 10, 7}, b[] = {4, 10, 7, 4, 7, 4, 10};
    uint64_t r0[5], s0[2], t0[2];
    OK(polyntt_half_gcd(ring, ALL(r0), ALL(s0), ALL(t0), ALL(p), ALL(q), ALL(r), ALL(a), ALL(b), 4));
    HOLDS(p, 7, 2, 2, 2);
    HOLDS(r, 5, 7, 8, 0);
    OK(polyntt_quotient_sequence(ring, ALL(r0), ALL(lens), &count, ALL(a), ALL(b), 4));
    HOLDS(r0, 4, 4, 2, 4, 10);
    CHECK(count == 3 && lens[0] == 1 && lens[2] == 2);
    OK(polyntt_resultant(ring, &word, LIST(0, 1), LIST(3, 1)));
    CHECK(word == 3);
    OK(polyntt_discriminant(ring, &word, LIST(1, 3, 1)));
    CHECK(word == 5);
    OK(polyntt_pade(ring, ALL(p), ALL(q), LIST(1, 1, 2, 3), 1, 2));
    HOLDS(q, 1, 10, 10, 0);
    OK(polyntt_rational_reconstruction(ring, ALL(p), ALL(q), LIST(1, 1, 1), LIST(0, 0, 0, 1), 1));
    HOLDS(q, 10, 1, 0, 0);

    modulo(13);
    OK(polyntt_min_recurrence(ring, ALL(p), LIST(6, 7, 7, 1)));
    HOLDS(p, 6, 5, 1, 0);
    OK(polyntt_nth_term(ring, &word, ALL(p), LIST(6, 7), 3));
    CHECK(word == 1);
    OK(polyntt_recurrence_terms(ring, ALL(q), ALL(p), LIST(6, 7), 1));
    HOLDS(q, 7, 7, 1, 5);
}

static void points(void) {
    uint64_t out[5];
    modulo(13);
    OK(polyntt_evaluate(ring, ALL(out), LIST(1, 2, 3, 4, 5), LIST(0, 1, 2, 3, 4)));
    HOLDS(out, 1, 2, 12, 1, 7);
    OK(polyntt_interpolate(ring, ALL(out), LIST(0, 1, 2, 3, 4), ALL(out)));
    HOLDS(out, 1, 2, 3, 4, 5);
    FAILS(polyntt_interpolate(ring, ALL(p), LIST(1, 1), LIST(1, 2)), POLYNTT_REPEATED_POINT, "0 and 1");
    OK(polyntt_evaluate_geometric(ring, ALL(p), LIST(0, 1), 3, 2));
    HOLDS(p, 3, 6, 12, 11);
    OK(polyntt_interpolate_geometric(ring, ALL(p), ALL(p), 3, 2));
    HOLDS(p, 0, 1, 0, 0);
    OK(polyntt_from_roots(ring, ALL(p), LIST(1, 2)));
    HOLDS(p, 2, 10, 1, 0);
    OK(polyntt_mul_many(ring, ALL(p), LIST(12, 1, 2, 11, 1), LENS(2, 1, 2)));
    HOLDS(p, 4, 7, 2, 0);
    FAILS(polyntt_mul_many(ring, ALL(p), LIST(1), LENS(2)), POLYNTT_INVALID_ARGUMENT, "lengths");
    FAILS(polyntt_mul_many(ring, ALL(p), LIST(1), LENS(SIZE_MAX, 2)), POLYNTT_INVALID_ARGUMENT, "lengths");
    FAILS(polyntt_mul_many(ring, ALL(p), LIST(1, 2, 13), LENS(1, 2)), POLYNTT_UNREDUCED, "factors[2]");
    OK(polyntt_remainders(ring, q, 3, lens, 2, ALL(p), LIST(1, 0, 1, 0, 1), LENS(3, 2)));
    HOLDS(q, 2, 7, 4, 5);
    OK(polyntt_chinese_remainder(ring, ALL(r), q, 3, lens, 2, LIST(1, 0, 1, 0, 1), LENS(3, 2)));
    HOLDS(r, 4, 7, 2, 0);

    polyntt_tree *tree;
    OK(polyntt_tree_new(ring, LIST(0, 1, 2), &tree));
    OK(polyntt_tree_evaluate(tree, ALL(p), ALL(out)));
    HOLDS(p, 1, 2, 12, 0);
    OK(polyntt_tree_interpolate(tree, ALL(p), LIST(0, 1, 4)));
    HOLDS(p, 0, 0, 1, 0);
    polyntt_tree_free(tree);
}

static void factors(void) {
    modulo(7);
    polyntt_modulus *f;
    OK(polyntt_modulus_new(ring, LIST(1, 0, 1), &f));
    OK(polyntt_modulus_inv(f, ALL(p), LIST(1, 1)));
    HOLDS(p, 4, 3, 0, 0);
    OK(polyntt_modulus_pow(f, ALL(q), ALL(p), 47));
    OK(polyntt_modulus_mul(f, ALL(q), ALL(q), ALL(q)));
    OK(polyntt_modulus_compose(f, ALL(q), LIST(0, 1, 1), ALL(q)));
    HOLDS(q, 3, 2, 0, 0);
    OK(polyntt_compose_mod(ring, ALL(q), LIST(0, 1, 1), LIST(0, 2), LIST(1, 0, 1)));
    HOLDS(q, 3, 2, 0, 0);
    OK(polyntt_modulus_div_rem(f, ALL(q), ALL(r), LIST(0, 0, 0, 1)));
    OK(polyntt_modulus_reduce(f, ALL(p), LIST(0, 0, 0, 1)));
    CHECK(q[1] == 1 && r[1] == 6 && p[1] == 6);
    polyntt_modulus_free(f);

    uint64_t out[5];
    OK(polyntt_factor(ring, ALL(out), ALL(lens), ALL(multiplicities), &count, LIST(0, 0, 2, 0, 2), 0));
    /* Whichever output is too short, none is written. */
    for (int i = 0; i < 3; i++)
        FAILS(polyntt_factor(ring, out, i == 0 ? 3 : 5, lens, i == 1 ? 1 : 4, multiplicities,
                             i == 2 ? 1 : 4, &count, LIST(6, 0, 1), 0),
              POLYNTT_OUTPUT_TOO_SHORT, "needs");
    FAILS(polyntt_factor(ring, ALL(out), ALL(lens), ALL(multiplicities), lens + 3, LIST(6, 0, 1), 0),
          POLYNTT_INVALID_ARGUMENT, "count: it overlaps");
    HOLDS(out, 0, 1, 1, 0, 1);
    HOLDS(lens, 2, 3, 0, 0);
    HOLDS(multiplicities, 2, 1, 0, 0);
    OK(polyntt_roots(ring, ALL(p), ALL(multiplicities), &count, LIST(1, 2, 1), 0));
    FAILS(polyntt_roots(ring, ALL(p), multiplicities, 1, &count, LIST(6, 0, 1), 0), POLYNTT_OUTPUT_TOO_SHORT, "needs 2");
    CHECK(count == 1 && p[0] == 6 && multiplicities[0] == 2);
    int irreducible;
    OK(polyntt_is_irreducible(ring, &irreducible, LIST(6, 0, 1)));
    CHECK(!irreducible);
    OK(polyntt_is_irreducible(ring, &irreducible, LIST(1, 0, 1)));
    CHECK(irreducible);
    OK(polyntt_discrete_log(ring, &word, 4, 3));
    CHECK(word == 4);
    OK(polyntt_sparse_interpolate(ring, ALL(p), ALL(q), &count, LIST(2, 1), 3, 0));
    CHECK(count == 1 && p[0] == 4 && q[0] == 2);
}

/* The output lengths that the header promises, on all short polynomials modulo 3. */
static void promised_lengths(void) {
    uint64_t a[4], b[3], out[6][10];
    size_t counts[2][10];
    modulo(3);
    for (int code = 0; code < 81 * 27; code++) {
        size_t m = 0, n = 0;
        for (int rest = code % 81; rest; rest /= 3) a[m++] = (uint64_t)rest % 3;
        for (int rest = code / 81; rest; rest /= 3) b[n++] = (uint64_t)rest % 3;
        const size_t k = m > n ? m : n;
        OK(polyntt_xgcd(ring, out[0], k, out[1], k, out[2], k, a, m, b, n));
        OK(polyntt_quotient_sequence(ring, out[0], m + 2 * n, counts[0], m + 2 * n, &count, a, m, b, n, 0));
        OK(polyntt_min_recurrence(ring, out[0], m + 1, a, m));
        const size_t j = k + 1;
        OK(polyntt_half_gcd(ring, out[0], j, out[1], j, out[2], j, out[3], j, out[4], j, out[5], j, a, m, b, n, 0));
        if (n == 0) continue;
        OK(polyntt_div_rem(ring, out[0], m, out[1], n - 1, a, m, b, n));
        OK(polyntt_compose_mod(ring, out[0], n - 1, a, m, a, m, b, n));
        OK(polyntt_factor(ring, out[0], 2 * n - 2, counts[0], n - 1, counts[1], n - 1, &count, b, n, 0));
    }
}

int main(void) {
    arithmetic();
    series();
    euclid();
    points();
    factors();
    promised_lengths();
    polyntt_ring_free(ring);
    return 0;
}
