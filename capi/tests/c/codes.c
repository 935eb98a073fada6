/* Reed-Solomon codes, secret sharing and checks of products. */
#include "check.h"

static void evaluation_codes(const polyntt_ring *ring) {
    const uint64_t points[] = {0, 1, 2, 3, 4, 5, 6, 7}, repeated[] = {1, 2, 1};
    polyntt_rs *code = NULL;
    FAILS(polyntt_rs_new(ring, ALL(repeated), 2, &code), POLYNTT_REPEATED_POINT, "0 and 2");
    FAILS(polyntt_rs_new(ring, ALL(points), 9, &code), POLYNTT_INVALID_ARGUMENT, "k = 9");
    OK(polyntt_rs_new(ring, ALL(points), 4, &code));

    uint64_t received[] = {5, 7, 1, 2, 9, 4, 1, 5}, message[5], word[8];
    OK(polyntt_rs_decode(code, ALL(message), ALL(received), NULL, 0));
    HOLDS(message, 5, 3, 1, 9, 0);
    OK(polyntt_rs_encode(code, ALL(word), ALL(message)));
    HOLDS(word, 5, 7, 10, 2, 4, 4, 1, 5);

    const size_t erased[] = {0, 1, 3, 5, 6}, outside[] = {8};
    FAILS(polyntt_rs_decode(code, ALL(message), ALL(received), ALL(erased)), POLYNTT_UNDECODABLE, "5 erasures");
    FAILS(polyntt_rs_decode(code, ALL(message), ALL(received), erased, 1), POLYNTT_UNDECODABLE, "too many errors");
    FAILS(polyntt_rs_decode(code, ALL(message), ALL(received), ALL(outside)), POLYNTT_INVALID_ARGUMENT, "erasure 8");
    FAILS(polyntt_rs_decode(code, message, 3, ALL(received), NULL, 0), POLYNTT_OUTPUT_TOO_SHORT, "needs 4");
    FAILS(polyntt_rs_encode(code, ALL(word), ALL(received)), POLYNTT_INVALID_ARGUMENT, "length 4");
    HOLDS(message, 5, 3, 1, 9, 0);

    size_t positions[4], count;
    OK(polyntt_rs_correct(code, ALL(received), ALL(positions), &count, ALL(received), NULL, 0));
    CHECK(count == 2 && memcmp(received, word, sizeof word) == 0);
    HOLDS(positions, 2, 4, 0, 0);
    polyntt_rs_free(code);

    OK(polyntt_rs_new_systematic(ring, ALL(points), 4, &code));
    OK(polyntt_rs_encode(code, ALL(word), received, 4));
    HOLDS(word, 5, 7, 10, 2, 4, 4, 1, 5);
    polyntt_rs_free(code);
}

static void byte_codes(void) {
    const uint8_t data[] = {32, 91, 11, 120, 209, 114, 220, 77, 67, 64, 236, 17, 236, 17, 236, 17};
    const uint8_t parity[] = {196, 35, 39, 119, 235, 215, 231, 226, 93, 23};
    uint8_t word[48], message[16];
    polyntt_rs8 *code = NULL;
    FAILS(polyntt_rs8_new(0x11C, 0, 1, 26, 16, 1, &code), POLYNTT_INVALID_ARGUMENT, "reducible");
    OK(polyntt_rs8_new(0x11D, 0, 1, 26, 16, 1, &code));
    OK(polyntt_rs8_encode(code, ALL(word), ALL(data)));
    CHECK(memcmp(word + 16, parity, 10) == 0 && word[26] == 0);
    word[3] ^= 1;
    OK(polyntt_rs8_decode(code, ALL(message), word, 26, NULL, 0));
    CHECK(memcmp(message, data, 16) == 0);
    polyntt_rs8_free(code);

    size_t count;
    OK(polyntt_rs8_new_ccsds(16, 1, &code));
    OK(polyntt_rs8_encode(code, ALL(word), ALL(data)));
    memset(word, 0, 16);
    OK(polyntt_rs8_correct(code, ALL(word), NULL, 0, &count, ALL(word), NULL, 0));
    CHECK(count == 16 && memcmp(word, data, 16) == 0);
    polyntt_rs8_free(code);
}

static void sharing(const polyntt_ring *ring) {
    const uint64_t secret[] = {3, 9}, points[] = {1, 2, 3, 4};
    uint64_t shares[8], recovered[2];
    uint8_t wrong[4];
    OK(polyntt_share_split(ring, ALL(shares), ALL(secret), ALL(points), 2));
    shares[5] = (shares[5] + 1) % 11;
    OK(polyntt_share_recover(ring, ALL(recovered), ALL(wrong), ALL(shares), ALL(points), 2));
    HOLDS(recovered, 3, 9);
    HOLDS(wrong, 0, 0, 1, 0);
    FAILS(polyntt_share_recover(ring, ALL(recovered), NULL, 0, shares, 2, points, 1, 2), POLYNTT_UNDECODABLE, "too few");

    uint8_t serialized[4 * 14], bytes[3];
    OK(polyntt_share_split_bytes(ALL(serialized), (const uint8_t *)"key", 3, 2, 4));
    serialized[13] ^= 1;
    OK(polyntt_share_recover_bytes(ALL(bytes), ALL(wrong), ALL(serialized), 4));
    CHECK(memcmp(bytes, "key", 3) == 0);
    HOLDS(wrong, 1, 0, 0, 0);
    FAILS(polyntt_share_recover_bytes(ALL(bytes), NULL, 0, ALL(serialized), 0), POLYNTT_INVALID_ARGUMENT, "multiple");
}

static void checks(const polyntt_ring *ring) {
    const uint64_t a[] = {1, 2}, b[] = {3, 4}, product[] = {3, 10, 8}, outer[] = {3, 4, 6, 8};
    int holds;
    OK(polyntt_check_mul(ring, &holds, ALL(product), ALL(a), ALL(b), 1));
    CHECK(holds);
    OK(polyntt_check_mul(ring, &holds, ALL(product), ALL(a), ALL(a), 1));
    CHECK(!holds);
    OK(polyntt_check_matrix_mul(ring, &holds, ALL(outer), ALL(a), ALL(b), 2, 1, 2, 1));
    CHECK(holds);
    OK(polyntt_check_matrix_mul(ring, &holds, ALL(outer), ALL(b), ALL(a), 2, 1, 2, 1));
    CHECK(!holds);
}

int main(void) {
    polyntt_ring *ring = NULL;
    OK(polyntt_ring_new(11, &ring));
    evaluation_codes(ring);
    byte_codes();
    sharing(ring);
    checks(ring);
    polyntt_ring_free(ring);
    return 0;
}
