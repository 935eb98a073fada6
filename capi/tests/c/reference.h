/* Random residues, and arithmetic on them that owes nothing to the library. A modulus of 0 is 2^64. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <stdint.h>

__extension__ typedef unsigned __int128 wide;

static inline uint64_t mod(wide x, uint64_t n) { return (uint64_t)(n ? x % n : x); }
static inline uint64_t add_mod(uint64_t x, uint64_t y, uint64_t n) { return mod((wide)x + y, n); }
static inline uint64_t sub_mod(uint64_t x, uint64_t y, uint64_t n) { return mod((wide)x + n - y, n); }
static inline uint64_t mul_mod(uint64_t x, uint64_t y, uint64_t n) { return mod((wide)x * y, n); }

static inline uint64_t pow_mod(uint64_t x, uint64_t e, uint64_t n) {
    return e == 0 ? 1 : mul_mod(pow_mod(mul_mod(x, x, n), e / 2, n), e % 2 ? x : 1, n);
}

/* One in eight is 0 or n - 1. */
static inline uint64_t random_mod(uint64_t n) {
    static uint64_t state = 1;
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return state >> 61 ? mod(state * 0x9e3779b97f4a7c15ull, n) : state % 2 * (n - 1);
}

#endif
