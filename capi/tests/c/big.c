/* Moduli of several limbs. */
#include "check.h"

/* 2^127 - 1, and small residues modulo it. */
static const uint64_t PRIME[] = {UINT64_MAX, UINT64_MAX >> 1};
#define R(k) k, 0
#define MINUS(k) UINT64_MAX - k, UINT64_MAX >> 1

static void rings(void) {
    polyntt_big_ring *ring;
    const uint64_t one[] = {1}, padded[] = {5, 0}, power[] = {0, 0, 1};
    FAILS(polyntt_big_ring_new(ALL(one), &ring), POLYNTT_INVALID_ARGUMENT, "at least 2");
    FAILS(polyntt_big_ring_new(ALL(padded), &ring), POLYNTT_INVALID_ARGUMENT, "last limb is 0");
    FAILS(polyntt_big_ring_named("bn", 2, &ring), POLYNTT_INVALID_ARGUMENT, "bn254");
    int answers[2];
    OK(polyntt_big_is_prime(&answers[0], ALL(PRIME)));
    OK(polyntt_big_is_prime(&answers[1], ALL(power)));
    CHECK(answers[0] == 1 && answers[1] == 0);

    OK(polyntt_big_ring_new(ALL(power), &ring));
    uint64_t out[3];
    const uint64_t six[] = {6, 0, 0};
    polyntt_big_ntt *plan;
    FAILS(polyntt_big_inv_series(ring, ALL(out), ALL(six)), POLYNTT_ZERO_DIVISOR, "factor 2");
    FAILS(polyntt_big_ntt_new(ring, 2, 0, NULL, 0, &plan), POLYNTT_NOT_PRIME, "not prime");
    OK(polyntt_big_ring_modulus(ring, ALL(out)));
    HOLDS(out, 0, 0, 1);
    polyntt_big_ring_free(ring);
}

static void toolbox(void) {
    polyntt_big_ring *ring;
    OK(polyntt_big_ring_new(ALL(PRIME), &ring));
    const uint64_t plus[] = {R(1), R(1)}, minus[] = {MINUS(1), R(1), R(0)};
    uint64_t f[6], low[4], q[4], r[2];
    OK(polyntt_big_mul(ring, ALL(f), ALL(plus), ALL(minus)));
    HOLDS(f, MINUS(1), R(0), R(1));
    OK(polyntt_big_mul_low(ring, ALL(low), ALL(plus), ALL(plus)));
    HOLDS(low, R(1), R(2));
    OK(polyntt_big_mul_middle(ring, ALL(low), ALL(plus), ALL(plus), 2));
    HOLDS(low, R(1), R(0));
    OK(polyntt_big_div_rem(ring, ALL(q), ALL(r), ALL(f), ALL(plus)));
    HOLDS(q, MINUS(1), R(1));
    HOLDS(r, R(0));
    OK(polyntt_big_gcd(ring, ALL(low), ALL(f), ALL(minus)));
    HOLDS(low, MINUS(1), R(1));
    uint64_t s[2], t[2];
    OK(polyntt_big_xgcd(ring, ALL(r), ALL(s), ALL(t), ALL(plus), ALL(minus)));
    HOLDS(s, 0, (uint64_t)1 << 62);
    OK(polyntt_big_resultant(ring, ALL(r), ALL(plus), ALL(minus)));
    HOLDS(r, MINUS(2));
    OK(polyntt_big_inv_series(ring, ALL(low), ALL(plus)));
    HOLDS(low, R(1), MINUS(1));
    OK(polyntt_big_log_series(ring, ALL(low), ALL(plus)));
    HOLDS(low, R(0), R(1));
    OK(polyntt_big_exp_series(ring, ALL(low), ALL(low)));
    HOLDS(low, R(1), R(1));

    const uint64_t points[] = {R(1), R(2), R(4)};
    uint64_t values[6], factors[8];
    OK(polyntt_big_evaluate(ring, ALL(values), ALL(f), ALL(points)));
    HOLDS(values, R(0), R(3), R(15));
    OK(polyntt_big_interpolate(ring, ALL(values), ALL(points), ALL(values)));
    HOLDS(values, MINUS(1), R(0), R(1));
    OK(polyntt_big_min_recurrence(ring, ALL(low), ALL(points)));
    HOLDS(low, MINUS(2), R(1));
    size_t count, lens[2], multiplicities[2];
    OK(polyntt_big_roots(ring, ALL(low), ALL(multiplicities), &count, ALL(f), 0));
    HOLDS(low, R(1), MINUS(1));
    OK(polyntt_big_from_roots(ring, ALL(values), ALL(low)));
    HOLDS(values, MINUS(1), R(0), R(1));
    OK(polyntt_big_factor(ring, ALL(factors), ALL(lens), ALL(multiplicities), &count, ALL(f), 0));
    HOLDS(factors, R(1), R(1), MINUS(1), R(1));
    CHECK(count == 2 && lens[1] == 4 && multiplicities[1] == 1);
    int is_irreducible;
    OK(polyntt_big_is_irreducible(ring, &is_irreducible, ALL(f)));
    CHECK(!is_irreducible);

    FAILS(polyntt_big_mul(ring, ALL(f), plus, 3, ALL(plus)), POLYNTT_INVALID_ARGUMENT, "no multiple");
    FAILS(polyntt_big_mul(ring, f, 5, ALL(r), ALL(r)), POLYNTT_INVALID_ARGUMENT, "no multiple");
    FAILS(polyntt_big_mul(ring, f, 4, ALL(plus), ALL(plus)), POLYNTT_OUTPUT_TOO_SHORT, "needs 6");
    FAILS(polyntt_big_gcd(ring, ALL(f), ALL(plus), ALL(PRIME)), POLYNTT_UNREDUCED, "b[0]");
    HOLDS(f, MINUS(1), R(0), R(1));
    polyntt_big_ring_free(ring);
}

#define WIDE(k) k, 0, 0, 0

static void transforms(void) {
    polyntt_big_ring *ring;
    polyntt_big_ntt *plan, *coset;
    OK(polyntt_big_ring_named("bn254", 5, &ring));
    uint64_t root[4];
    OK(polyntt_big_ntt_new(ring, 4, 0, NULL, 0, &plan));
    OK(polyntt_big_ntt_root(plan, ALL(root)));
    HOLDS(root, 0x231204708f703636, 0x5cea24f6fd736bec, 0x048b6e193fd84104, 0x30644e72e131a029);
    polyntt_big_ntt_free(plan);
    FAILS(polyntt_big_ntt_new(ring, 8, 0, ALL(root), &plan), POLYNTT_INVALID_ARGUMENT, "not a root");
    FAILS(polyntt_big_ntt_new(ring, 4, 0, root, 3, &plan), POLYNTT_INVALID_ARGUMENT, "length 4");
    FAILS(polyntt_big_ntt_new(ring, 6, 0, NULL, 0, &plan), POLYNTT_UNSUPPORTED, "power of two");

    const uint64_t two[] = {WIDE(2)};
    OK(polyntt_big_ntt_new(ring, 2, POLYNTT_BIT_REVERSED, NULL, 0, &plan));
    OK(polyntt_big_ntt_new_coset(ring, 2, 0, NULL, 0, ALL(two), &coset));
    polyntt_big_ring_free(ring);
    uint64_t data[] = {WIDE(7), WIDE(3)}, out[8];
    OK(polyntt_big_ntt_forward(plan, ALL(data)));
    HOLDS(data, WIDE(10), WIDE(4));
    OK(polyntt_big_ntt_extend(plan, coset, ALL(out), ALL(data), 1));
    HOLDS(out, WIDE(13), WIDE(1));
    OK(polyntt_big_ntt_mul(plan, ALL(out), ALL(data), ALL(data)));
    OK(polyntt_big_ntt_mul_add(plan, ALL(out), ALL(out), ALL(data)));
    OK(polyntt_big_ntt_inverse(plan, ALL(out)));
    HOLDS(out, WIDE(590), WIDE(510));

    uint64_t batch[] = {WIDE(7), WIDE(3), WIDE(5), WIDE(2)}, columns[16];
    OK(polyntt_big_ntt_extend(plan, coset, ALL(columns), ALL(batch), 2));
    CHECK(columns[0] == 8 && columns[8] == 4);
    OK(polyntt_big_ntt_forward_batch(plan, ALL(batch)));
    HOLDS(batch, WIDE(10), WIDE(4), WIDE(7), WIDE(3));
    OK(polyntt_big_ntt_inverse_batch(plan, ALL(batch)));
    HOLDS(batch, WIDE(7), WIDE(3), WIDE(5), WIDE(2));
    batch[15] = UINT64_MAX;
    FAILS(polyntt_big_ntt_forward_batch(plan, ALL(batch)), POLYNTT_UNREDUCED, "data[3]");
    FAILS(polyntt_big_ntt_extend(plan, coset, ALL(columns), ALL(batch), 2), POLYNTT_UNREDUCED, "values[3]");
    FAILS(polyntt_big_ntt_forward(plan, data, 7), POLYNTT_INVALID_ARGUMENT, "length 8");
    polyntt_big_ntt_free(plan);
    polyntt_big_ntt_free(coset);
}

int main(void) {
    rings();
    toolbox();
    transforms();
    return 0;
}
