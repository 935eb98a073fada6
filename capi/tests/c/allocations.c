/* Short calls on a warm ring allocate nothing. The count needs glibc's way to replace malloc. */
#include "check.h"

static size_t allocations;

#ifdef __GLIBC__
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);

void *malloc(size_t size) { return allocations++, __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return allocations++, __libc_calloc(count, size); }
void *realloc(void *old, size_t size) { return allocations++, __libc_realloc(old, size); }
#endif

enum { N = 256 };

static void short_calls(const polyntt_ring *ring) {
    static const size_t lens[] = {1, 2, 5, 9, 30, 100, N};
    uint64_t a[N], b[N], out[2 * N], rest[N];
    for (uint64_t i = 0; i < N; i++) a[i] = i + 2, b[i] = (i + 3) * (i + 5) * 7919 % 65521 + 1;
    for (size_t i = 0; i < LEN(lens); i++) {
        for (size_t j = 0; j < LEN(lens); j++) {
            const size_t m = lens[i], n = lens[j];
            OK(polyntt_mul(ring, ALL(out), a, m, b, n));
            OK(polyntt_mul_low(ring, out, n, a, m, b, n));
            OK(polyntt_mul_middle(ring, out, n, a, m, b, n, m / 2));
            OK(polyntt_inv_series(ring, out, n < 200 ? n : 200, a, m));
            OK(polyntt_div_rem(ring, ALL(out), ALL(rest), a, m, b, n));
            OK(polyntt_gcd(ring, ALL(out), a, m, b, n));
        }
        OK(polyntt_interpolate(ring, ALL(out), a, lens[i], b, lens[i]));
    }
}

int main(void) {
    static const uint64_t primes[] = {998244353, (1ull << 49) - 81, (1ull << 60) - 93, -59ull};
    for (size_t k = 0; k < LEN(primes); k++) {
        polyntt_ring *ring;
        OK(polyntt_ring_new(primes[k], &ring));
        short_calls(ring);
        const size_t before = allocations;
#ifdef __GLIBC__
        CHECK(before > 0);
#endif
        short_calls(ring);
        CHECK(allocations == before);
        polyntt_ring_free(ring);
    }
    return 0;
}
