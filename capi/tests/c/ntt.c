/* Transform plans. */
#include "check.h"

int main(void) {
    polyntt_ring *ring;
    polyntt_ntt *plan, *target;
    OK(polyntt_ring_new(17, &ring));
    FAILS(polyntt_ntt_new(ring, 5, 0, 0, &plan), POLYNTT_UNSUPPORTED, "4 and 8");
    FAILS(polyntt_ntt_new(ring, 8, 0, 4, &plan), POLYNTT_INVALID_ARGUMENT, "order 8");
    FAILS(polyntt_ntt_new(ring, 8, 64, 0, &plan), POLYNTT_INVALID_ARGUMENT, "flags");

    uint64_t data[] = {1, 8, 13, 16, 15, 6, 7, 10}, root;
    OK(polyntt_ntt_new(ring, 8, POLYNTT_LEAST_ROOT, 0, &plan));
    OK(polyntt_ntt_root(plan, &root));
    CHECK(root == 2);
    FAILS(polyntt_ntt_forward(plan, data, 7), POLYNTT_INVALID_ARGUMENT, "length 8");
    OK(polyntt_ntt_forward(plan, ALL(data)));
    HOLDS(data, 8, 11, 16, 7, 13, 9, 10, 2);
    OK(polyntt_ntt_inverse(plan, ALL(data)));
    HOLDS(data, 1, 8, 13, 16, 15, 6, 7, 10);
    polyntt_ntt_free(plan);

    /* (1 + 2x)(3 + x), twice, modulo x^2 + 1. */
    uint32_t pair[] = {1, 2, 3, 1}, product[2];
    OK(polyntt_ntt_new(ring, 2, POLYNTT_NEGACYCLIC | POLYNTT_BIT_REVERSED, 0, &plan));
    OK(polyntt_ntt_forward_batch_u32(plan, ALL(pair)));
    OK(polyntt_ntt_mul_u32(plan, ALL(product), pair, 2, pair + 2, 2));
    OK(polyntt_ntt_mul_add_u32(plan, ALL(product), pair, 2, pair + 2, 2));
    OK(polyntt_ntt_inverse_columns_u32(plan, ALL(product), 1));
    HOLDS(product, 2, 14);
    polyntt_ntt_free(plan);

    /* A single block is a polynomial modulo x^2 + 1, also in place. */
    uint64_t block[] = {1, 2};
    const uint64_t factor[] = {3, 1};
    OK(polyntt_ntt_new_general(ring, 2, POLYNTT_NEGACYCLIC, 0, 1, 2, &plan));
    OK(polyntt_ntt_mul(plan, ALL(block), ALL(block), ALL(factor)));
    HOLDS(block, 1, 7);
    OK(polyntt_ntt_mul_add(plan, ALL(block), ALL(block), ALL(block)));
    HOLDS(block, 4, 4);
    polyntt_ntt_free(plan);

    const uint64_t x_values[] = {1, 16};
    uint64_t extended[4], primes[2];
    OK(polyntt_ntt_new(ring, 2, 0, 0, &plan));
    OK(polyntt_ntt_new_general(ring, 4, 0, 0, 3, 1, &target));
    polyntt_ring_free(ring);
    OK(polyntt_ntt_extend(plan, target, ALL(extended), ALL(x_values), 1));
    HOLDS(extended, 3, 5, 14, 12);

    /* As everywhere, a long output is padded and a short one refused. */
    uint64_t roomy[] = {9, 9, 9, 9, 9};
    OK(polyntt_ntt_extend(plan, target, ALL(roomy), ALL(x_values), 1));
    FAILS(polyntt_ntt_extend(plan, target, roomy, 3, ALL(x_values), 1), POLYNTT_OUTPUT_TOO_SHORT, "needs 4");
    FAILS(polyntt_ntt_mul(plan, roomy, 1, ALL(x_values), ALL(x_values)), POLYNTT_OUTPUT_TOO_SHORT, "needs 2");
    HOLDS(roomy, 3, 5, 14, 12, 0);
    OK(polyntt_ntt_mul(plan, ALL(roomy), ALL(x_values), ALL(x_values)));
    HOLDS(roomy, 1, 1, 0, 0, 0);
    polyntt_ntt_free(plan);
    polyntt_ntt_free(target);

    OK(polyntt_ntt_primes(ALL(primes), 30, 1 << 23));
    HOLDS(primes, 998244353, 897581057);
    FAILS(polyntt_ntt_primes(ALL(primes), 5, 16), POLYNTT_NO_SOLUTION, "primes");
    return 0;
}
