/* Packed bits, and shards. */
#include "check.h"

static void polynomials(void) {
    const uint64_t a[] = {1ull << 63 | 1, 0}, b[] = {3}, aes[] = {0x11B}, element[] = {0x53};
    uint64_t c[3], q[1], r[1], g[1];
    OK(polyntt_gf2_mul(ALL(c), ALL(a), ALL(b)));
    HOLDS(c, 1ull << 63 | 3, 1, 0);
    FAILS(polyntt_gf2_mul(ALL(q), ALL(a), ALL(b)), POLYNTT_OUTPUT_TOO_SHORT, "needs 2");
    OK(polyntt_gf2_div_rem(ALL(q), ALL(r), ALL(c), ALL(b)));
    CHECK(q[0] == a[0] && r[0] == 0);
    FAILS(polyntt_gf2_div_rem(ALL(q), ALL(r), ALL(c), NULL, 0), POLYNTT_DIVISION_BY_ZERO, "zero");
    OK(polyntt_gf2_mul(ALL(c), ALL(c), ALL(c)));
    HOLDS(c, 5, 1ull << 62, 1);
    OK(polyntt_gf2_gcd(ALL(g), ALL(a), ALL(b)));
    HOLDS(g, 3);
    OK(polyntt_gf2_xgcd(ALL(g), ALL(q), ALL(r), ALL(element), ALL(aes)));
    CHECK(g[0] == 1 && q[0] == 0xCA);
    OK(polyntt_gf2_inv_mod(ALL(q), ALL(element), ALL(aes)));
    HOLDS(q, 0xCA);
    FAILS(polyntt_gf2_inv_mod(ALL(q), ALL(b), ALL(a)), POLYNTT_NOT_INVERTIBLE, "x + 1");

    const uint64_t terms[] = {0xE9D3}, sixth[] = {0x41};
    OK(polyntt_gf2_min_recurrence(ALL(g), ALL(terms), 14));
    HOLDS(g, 0xB);
    int is_irreducible = 0;
    OK(polyntt_gf2_is_irreducible(&is_irreducible, ALL(aes)));
    CHECK(is_irreducible == 1);
    size_t lens[2], multiplicities[2], count;
    OK(polyntt_gf2_factor(ALL(c), ALL(lens), ALL(multiplicities), &count, ALL(sixth), 0));
    HOLDS(c, 3, 7, 0);
    CHECK(count == 2 && lens[0] == 1 && lens[1] == 1 && multiplicities[1] == 2);
}

static void matrices(void) {
    const uint64_t a[] = {3, 6, 5}, shear[] = {3, 6, 4}, b[] = {5};
    uint64_t out[3], x[1];
    size_t count, pivots[2];
    OK(polyntt_gf2_matrix_mul(ALL(out), ALL(a), ALL(a), 3, 3, 3));
    HOLDS(out, 5, 3, 6);
    OK(polyntt_gf2_matrix_rank(&count, ALL(a), 3, 3));
    CHECK(count == 2);
    OK(polyntt_gf2_matrix_echelon(ALL(out), ALL(pivots), &count, ALL(a), 3, 3));
    CHECK(pivots[0] == 0 && pivots[1] == 1);
    HOLDS(out, 5, 6, 0);
    OK(polyntt_gf2_matrix_kernel(ALL(x), &count, ALL(a), 3, 3));
    CHECK(count == 1 && x[0] == 7);
    OK(polyntt_gf2_matrix_solve(ALL(x), ALL(a), 3, 3, ALL(b)));
    HOLDS(x, 1);
    OK(polyntt_gf2_matrix_inverse(ALL(out), ALL(shear), 3));
    HOLDS(out, 7, 6, 4);
    FAILS(polyntt_gf2_matrix_inverse(ALL(out), ALL(a), 3), POLYNTT_NOT_INVERTIBLE, "singular");
    FAILS(polyntt_gf2_matrix_rank(&count, ALL(a), 3, 2), POLYNTT_INVALID_ARGUMENT, "past the end");
}

static void shards(polyntt_shards *code, size_t parity_len) {
    uint8_t one[] = "one", two[] = "two", p[4], q[4], found[2][4] = {{0}};
    const uint8_t *data[] = {one, two}, *known[] = {q, p};
    uint8_t *parity[] = {p, q}, *lost[] = {found[0], found[1]}, *overlapping[] = {p, two + 2};
    const size_t lost_at[] = {1, 0}, known_at[] = {3, 2};
    size_t len;
    OK(polyntt_shards_parity_len(code, &len, 3));
    CHECK(len == parity_len);
    OK(polyntt_shards_encode(code, ALL(parity), ALL(data), 3));
    OK(polyntt_shards_recover(code, ALL(lost), ALL(lost_at), ALL(known), ALL(known_at), 3));
    CHECK(memcmp(found, "two\0one", 8) == 0);
    FAILS(polyntt_shards_recover(code, ALL(lost), ALL(lost_at), known, 1, known_at, 1, 3), POLYNTT_UNDECODABLE, "too few");
    FAILS(polyntt_shards_recover(code, ALL(lost), ALL(lost_at), ALL(known), ALL(lost_at), 3), POLYNTT_INVALID_ARGUMENT, "repeated");
    FAILS(polyntt_shards_encode(code, ALL(overlapping), ALL(data), 3), POLYNTT_INVALID_ARGUMENT, "overlaps");
    data[0] = NULL;
    FAILS(polyntt_shards_encode(code, ALL(parity), ALL(data), 3), POLYNTT_INVALID_ARGUMENT, "null");
    OK(polyntt_shards_encode(code, ALL(parity), ALL(data), 0));
    polyntt_shards_free(code);
}

int main(void) {
    const uint8_t matrix[] = {1, 1, 1, 2};
    polyntt_shards *code;
    polynomials();
    matrices();
    OK(polyntt_shards_new(2, 2, &code));
    shards(code, 3);
    OK(polyntt_shards_new_matrix(2, 2, ALL(matrix), &code));
    shards(code, 3);
    OK(polyntt_shards_new_transform(2, 2, &code));
    shards(code, 4);
    FAILS(polyntt_shards_new(65536, 1, &code), POLYNTT_TOO_LARGE, "65536");
    return 0;
}
