/* A product and a series inverse.
 *
 *   cc multiply.c $(pkg-config --cflags --libs polyntt) && ./a.out
 */
#include <inttypes.h>
#include <polyntt.h>
#include <stdio.h>

static void print(const char *name, const uint64_t *coefficients, size_t len) {
    printf("%s:", name);
    for (size_t i = 0; i < len; i++) printf(" %" PRIu64, coefficients[i]);
    printf("\n");
}

int main(void) {
    const uint64_t p = 998244353;
    const uint64_t a[] = {1, 2, 3}, b[] = {4, 5}, denominator[] = {1, p - 1, p - 1};
    uint64_t product[4], fibonacci[10];
    polyntt_ring *ring = NULL;

    int failed = polyntt_ring_new(p, &ring) || polyntt_mul(ring, product, 4, a, 3, b, 2) ||
                 polyntt_inv_series(ring, fibonacci, 10, denominator, 3);
    if (failed) {
        fprintf(stderr, "%s\n", polyntt_last_error());
    } else {
        print("product", product, 4);
        print("1 / (1 - x - x^2)", fibonacci, 10);
    }
    polyntt_ring_free(ring);
    return failed;
}
