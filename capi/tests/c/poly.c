/* The polynomial toolbox. */
#include "check.h"

#define LIST(...) (const uint64_t[]){__VA_ARGS__}, LEN(((const uint64_t[]){__VA_ARGS__}))

static polyntt_ring *ring;
static uint64_t p[4], q[4], r[4], word;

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
    OK(polyntt_quotient_sequence(ring, ALL(r0), ALL(p), &word, ALL(a), ALL(b), 4));
    HOLDS(r0, 4, 4, 2, 4, 10);
    CHECK(word == 3 && p[0] == 1 && p[2] == 2);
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
    uint64_t out[5], lens[2];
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
    OK(polyntt_mul_many(ring, ALL(p), LIST(12, 1, 2, 11, 1), LIST(2, 1, 2)));
    HOLDS(p, 4, 7, 2, 0);
    FAILS(polyntt_mul_many(ring, ALL(p), LIST(1), LIST(2)), POLYNTT_INVALID_ARGUMENT, "lengths");
    OK(polyntt_remainders(ring, q, 3, ALL(lens), ALL(p), LIST(1, 0, 1, 0, 1), LIST(3, 2)));
    HOLDS(q, 2, 7, 4, 5);
    OK(polyntt_chinese_remainder(ring, ALL(r), q, 3, ALL(lens), LIST(1, 0, 1, 0, 1), LIST(3, 2)));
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
    OK(polyntt_factor(ring, ALL(out), ALL(p), ALL(q), &word, LIST(0, 0, 2, 0, 2), 0));
    HOLDS(out, 0, 1, 1, 0, 1);
    HOLDS(p, 2, 3, 0, 0);
    HOLDS(q, 2, 1, 0, 0);
    OK(polyntt_roots(ring, ALL(p), ALL(q), &word, LIST(1, 2, 1), 0));
    CHECK(word == 1 && p[0] == 6 && q[0] == 2);
    OK(polyntt_is_irreducible(ring, &word, LIST(6, 0, 1)));
    CHECK(word == 0);
    OK(polyntt_discrete_log(ring, &word, 4, 3));
    CHECK(word == 4);
    OK(polyntt_sparse_interpolate(ring, ALL(p), ALL(q), &word, LIST(2, 1), 3, 0));
    CHECK(word == 1 && p[0] == 4 && q[0] == 2);
}

int main(void) {
    arithmetic();
    series();
    euclid();
    points();
    factors();
    polyntt_ring_free(ring);
    return 0;
}
