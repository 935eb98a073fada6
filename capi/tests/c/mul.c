/* Rings, products and refusals. */
#include "check.h"

int main(void) {
    polyntt_ring *ring = NULL;
    FAILS(polyntt_ring_new(1, &ring), POLYNTT_INVALID_ARGUMENT, "at least 2");
    CHECK(ring == NULL);
    OK(polyntt_ring_new(17, &ring));
    OK(polyntt_set_threads(1));

    const uint64_t a[] = {1, 8, 13, 16, 15, 6, 7, 10}, b[] = {4, 3, 16, 7, 6, 11, 9, 15, 0};
    uint64_t c[16], few[3];
    OK(polyntt_mul(ring, ALL(c), ALL(a), ALL(b)));
    HOLDS(c, 4, 1, 7, 0, 4, 16, 12, 10, 7, 1, 9, 8, 8, 8, 14, 0);
    OK(polyntt_mul_low(ring, ALL(few), ALL(a), ALL(b)));
    HOLDS(few, 4, 1, 7);
    OK(polyntt_mul_middle(ring, ALL(few), ALL(a), ALL(b), 5));
    HOLDS(few, 16, 12, 10);

    uint64_t wrapped[8];
    OK(polyntt_mul_cyclic(ring, ALL(wrapped), ALL(a), ALL(b)));
    HOLDS(wrapped, 11, 2, 16, 8, 12, 7, 9, 10);
    OK(polyntt_mul_negacyclic(ring, ALL(wrapped), ALL(a), ALL(b)));
    HOLDS(wrapped, 14, 0, 15, 9, 13, 8, 15, 10);

    const uint64_t unreduced[] = {1, 17};
    FAILS(polyntt_mul(ring, ALL(few), ALL(a), ALL(b)), POLYNTT_OUTPUT_TOO_SHORT, "needs 15");
    FAILS(polyntt_mul(ring, ALL(few), a, 1, ALL(unreduced)), POLYNTT_UNREDUCED, "b[1] = 17");
    FAILS(polyntt_mul(ring, ALL(few), NULL, 1, a, 1), POLYNTT_INVALID_ARGUMENT, "null");
    FAILS(polyntt_mul(NULL, ALL(few), a, 1, a, 1), POLYNTT_INVALID_ARGUMENT, "null");
    FAILS(polyntt_mul(ring, ALL(few), a, SIZE_MAX, a, 1), POLYNTT_TOO_LARGE, "limit");
    const uint64_t *odd = (const uint64_t *)((uintptr_t)a + 4), *last = (const uint64_t *)-8;
    FAILS(polyntt_mul(ring, ALL(few), a, 1, odd, 1), POLYNTT_INVALID_ARGUMENT, "b: the pointer is not aligned");
    FAILS(polyntt_mul(ring, ALL(few), last, 2, a, 1), POLYNTT_TOO_LARGE, "limit");
    FAILS(polyntt_mul(ring, ALL(few), a, SIZE_MAX / 8 + 2, a, 1), POLYNTT_TOO_LARGE, "limit");
    FAILS(polyntt_mul(ring, NULL, 1, NULL, 1, a, 1), POLYNTT_INVALID_ARGUMENT, "out: the pointer is null");
    FAILS(polyntt_div_rem(ring, few, 2, few + 1, 2, a, 2, a, 1), POLYNTT_INVALID_ARGUMENT, "r: it overlaps");
    HOLDS(few, 16, 12, 10);
    OK(polyntt_mul(ring, ALL(few), odd, 0, few + 1, 0));
    OK(polyntt_mul(ring, ALL(few), NULL, 0, ALL(b)));
    HOLDS(few, 0, 0, 0);

    uint32_t in_place[] = {1, 2, 3, 4, 5};
    OK(polyntt_mul_u32(ring, ALL(in_place), in_place, 3, in_place + 3, 2));
    HOLDS(in_place, 4, 13, 5, 15, 0);
    polyntt_ring_free(ring);

    const uint64_t wrapping[] = {UINT64_MAX, 1ull << 32};
    OK(polyntt_ring_new(0, &ring));
    OK(polyntt_mul(ring, ALL(few), ALL(wrapping), ALL(wrapping)));
    HOLDS(few, 1, -(1ull << 33), 0);
    FAILS(polyntt_mul_u32(ring, NULL, 0, NULL, 0, NULL, 0), POLYNTT_INVALID_ARGUMENT, "32-bit");
    polyntt_ring_free(ring);
    polyntt_ring_free(NULL);
    return 0;
}
