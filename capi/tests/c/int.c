/* Integers on limbs, and polynomials with big coefficients. */
#include "check.h"

#define ONES UINT64_MAX

static void arithmetic(void) {
    const uint64_t a[] = {ONES, ONES, 0}, b[] = {ONES, 1}, zero[] = {0};
    uint64_t c[5], q[3], r[2];
    OK(polyntt_int_mul(ALL(c), ALL(a), ALL(b)));
    HOLDS(c, 1, ONES - 1, ONES - 1, 1, 0);
    FAILS(polyntt_int_mul(c, 3, ALL(a), ALL(b)), POLYNTT_OUTPUT_TOO_SHORT, "needs 4");
    FAILS(polyntt_int_mul(ALL(c), NULL, 1, ALL(b)), POLYNTT_INVALID_ARGUMENT, "null");
    c[0] += 5;
    OK(polyntt_int_div_rem(ALL(q), ALL(r), ALL(c), ALL(b)));
    FAILS(polyntt_int_div_rem(ALL(q), ALL(r), ALL(c), ALL(zero)), POLYNTT_DIVISION_BY_ZERO, "by zero");
    HOLDS(q, ONES, ONES, 0);
    HOLDS(r, 5, 0);
    OK(polyntt_int_mul(ALL(q), q, 1, q, 1));
    HOLDS(q, 1, ONES - 1, 0);

    const uint64_t x[] = {240}, y[] = {46};
    uint64_t g[1], s[1], t[1];
    OK(polyntt_int_gcd(ALL(g), ALL(a), ALL(x)));
    FAILS(polyntt_int_gcd(NULL, 1, ALL(a), ALL(x)), POLYNTT_INVALID_ARGUMENT, "invalid g:");
    HOLDS(g, 15);
    OK(polyntt_int_xgcd(ALL(g), ALL(s), ALL(t), ALL(x), ALL(y)));
    FAILS(polyntt_int_xgcd(ALL(g), ALL(s), NULL, 0, ALL(y), ALL(x)), POLYNTT_OUTPUT_TOO_SHORT, "1");
    FAILS(polyntt_int_xgcd(ALL(g), ALL(s), ALL(t), ALL(x), NULL, 0), POLYNTT_INVALID_ARGUMENT, "zero");
    CHECK(g[0] == 2 && s[0] == 14 && t[0] == 73);
}

static void text(void) {
    const char *digits = "18446744073709551617";
    uint64_t a[3];
    char written[21];
    OK(polyntt_int_parse(ALL(a), digits, 20, 10));
    FAILS(polyntt_int_parse(ALL(a), "-1", 2, 10), POLYNTT_INVALID_ARGUMENT, "not a digit");
    FAILS(polyntt_int_parse(a, 1, digits, 20, 10), POLYNTT_OUTPUT_TOO_SHORT, "needs 2");
    HOLDS(a, 1, 1, 0);
    FAILS(polyntt_int_format(written, 20, ALL(a), 10), POLYNTT_OUTPUT_TOO_SHORT, "needs 21");
    OK(polyntt_int_format(ALL(written), ALL(a), 10));
    CHECK(strcmp(written, digits) == 0);
    OK(polyntt_int_format(ALL(written), NULL, 0, 16));
    CHECK(strcmp(written, "0") == 0);
}

static void remainders(void) {
    const uint64_t moduli[] = {17, 239, 113}, shared[] = {6, 35, 77}, x[] = {37312};
    uint64_t residues[3], y[2];
    OK(polyntt_int_remainders(ALL(residues), ALL(x), ALL(moduli)));
    HOLDS(residues, 14, 28, 22);
    OK(polyntt_int_chinese_remainder(ALL(y), ALL(residues), ALL(moduli)));
    FAILS(polyntt_int_chinese_remainder(ALL(y), ALL(residues), ALL(shared)), POLYNTT_NOT_INVERTIBLE, "factor 7");
    HOLDS(y, 37312, 0);
}

static void polynomials(void) {
    const uint64_t a[] = {1ull << 63, 1}, b[] = {4, ONES};
    uint64_t c[6];
    OK(polyntt_int_poly_mul(ALL(c), 2, ALL(a), 1, ALL(b), 1));
    FAILS(polyntt_int_poly_mul(ALL(c), 1, ALL(a), 1, ALL(b), 1), POLYNTT_TOO_LARGE, "coefficient");
    HOLDS(c, 0, ONES - 1, (1ull << 63) + 4, 0, ONES, ONES);

    /* (-1 + 2x)^2 modulo 2^128 - 1 */
    const uint64_t n[] = {ONES, ONES}, f[] = {ONES - 1, ONES, 2, 0};
    OK(polyntt_int_poly_mul_mod(ALL(c), ALL(f), ALL(f), ALL(n)));
    FAILS(polyntt_int_poly_mul_mod(ALL(c), ALL(f), ALL(n), ALL(n)), POLYNTT_UNREDUCED, "b[0]");
    HOLDS(c, 1, 0, ONES - 4, ONES, 4, 0);

    polyntt_ring *ring = NULL;
    const uint64_t g[] = {1, 2, 3, 0}, h[] = {4, 5};
    const size_t g_shape[] = {2, 2}, h_shape[] = {1, 2};
    OK(polyntt_ring_new(17, &ring));
    OK(polyntt_mul_multivariate(ring, ALL(c), ALL(g), ALL(g_shape), ALL(h), ALL(h_shape)));
    HOLDS(c, 4, 13, 10, 12, 15, 0);
    polyntt_ring_free(ring);
}

int main(void) {
    arithmetic();
    text();
    remainders();
    polynomials();
    return 0;
}
