/* Domains, prepared operands and sums of their products. */
#include <pthread.h>

#include "check.h"
#include "reference.h"

enum kind { PLAIN, CYCLIC, NEGACYCLIC };
enum { MAX_LEN = 256, TERMS = 40 };

/* sum += a b in a domain of this kind and length, by the schoolbook. */
static void add_product(uint64_t *sum, const uint64_t *a, const uint64_t *b, size_t operand_len, enum kind kind,
                        size_t len, uint64_t n) {
    for (size_t i = 0; i < operand_len; i++) {
        for (size_t j = 0; j < operand_len; j++) {
            uint64_t *term = &sum[(i + j) % len];
            *term = (kind == NEGACYCLIC && i + j >= len ? sub_mod : add_mod)(*term, mul_mod(a[i], b[j], n), n);
        }
    }
}

static void test(uint64_t n, enum kind kind, size_t len) {
    const size_t operand_len = kind == PLAIN ? (len + 1) / 2 : len;
    const int u32 = n - 1 <= UINT32_MAX;
    uint64_t a[MAX_LEN], b[MAX_LEN], ab[MAX_LEN + 1] = {0}, aa[MAX_LEN + 1] = {0}, out[MAX_LEN + 1];
    uint32_t b32[MAX_LEN], out32[MAX_LEN + 1];
    for (size_t i = 0; i < operand_len; i++) a[i] = random_mod(n), b32[i] = (uint32_t)(b[i] = random_mod(n));
    add_product(ab, a, b, operand_len, kind, len, n);
    add_product(aa, a, a, operand_len, kind, len, n);

    polyntt_ring *ring;
    polyntt_domain *domain;
    polyntt_prepared *pa, *pb;
    polyntt_sum *sum;
    OK(polyntt_ring_new(n, &ring));
    if (kind == PLAIN) OK(polyntt_domain_new(ring, len, &domain));
    if (kind == CYCLIC) OK(polyntt_domain_new_cyclic(ring, len, &domain));
    if (kind == NEGACYCLIC) OK(polyntt_domain_new_negacyclic(ring, len, &domain));
    polyntt_ring_free(ring);
    OK(polyntt_prepared_new(domain, a, operand_len, &pa));
    if (u32) OK(polyntt_prepared_new_u32(domain, b32, operand_len, &pb));
    else OK(polyntt_prepared_new(domain, b, operand_len, &pb));
    OK(polyntt_sum_new(domain, &sum));
    polyntt_domain_free(domain);

    /* In place, with a word of padding. */
    memset(out, 0xff, sizeof out);
    memcpy(out, b, operand_len * sizeof *b);
    OK(polyntt_prepared_mul(pa, out, len + 1, out, operand_len));
    if (u32) OK(polyntt_prepared_mul_u32(pa, out32, len + 1, b32, operand_len));
    for (size_t i = 0; i <= len; i++) CHECK(out[i] == ab[i] && (!u32 || out32[i] == ab[i]));

    for (int i = 0; i < TERMS; i++) OK(polyntt_sum_mul_add(sum, pa, pb));
    OK(polyntt_sum_mul_sub(sum, pa, pa));
    OK(polyntt_sum_take(sum, out, len + 1));
    for (size_t i = 0; i <= len; i++) CHECK(out[i] == sub_mod(mul_mod(TERMS, ab[i], n), aa[i], n));

    OK(polyntt_sum_mul_add(sum, pa, pa));
    polyntt_prepared_free(pa);
    polyntt_prepared_free(pb);
    if (u32) OK(polyntt_sum_take_u32(sum, out32, len));
    else OK(polyntt_sum_take(sum, out, len));
    for (size_t i = 0; i < len; i++) CHECK((u32 ? out32[i] : out[i]) == aa[i]);
    polyntt_sum_free(sum);
}

static polyntt_sum *shared;

static void *add_squares(void *a) {
    for (int i = 0; i < 1000; i++) OK(polyntt_sum_mul_add(shared, a, a));
    return NULL;
}

static void test_refusals_and_threads(void) {
    polyntt_ring *ring;
    polyntt_domain *domain = NULL, *other;
    polyntt_prepared *a = NULL, *whole, *foreign;
    const uint64_t words[] = {1, 2, 3, 4, 17};
    uint64_t out[] = {9, 9, 9};
    OK(polyntt_ring_new(17, &ring));
    FAILS(polyntt_domain_new(ring, SIZE_MAX, &domain), POLYNTT_TOO_LARGE, "limit");
    CHECK(polyntt_domain_new_cyclic(ring, 0, &domain) != POLYNTT_OK);
    CHECK(polyntt_domain_new_negacyclic(ring, 0, &domain) != POLYNTT_OK && domain == NULL);
    OK(polyntt_domain_new(ring, 3, &domain));
    OK(polyntt_domain_new_cyclic(ring, 3, &other));

    FAILS(polyntt_prepared_new(domain, words, 4, &a), POLYNTT_TOO_LARGE, "limit of 3");
    FAILS(polyntt_prepared_new(domain, words + 3, 2, &a), POLYNTT_UNREDUCED, "a[1] = 17");
    CHECK(a == NULL);
    OK(polyntt_prepared_new(domain, words, 2, &a));
    OK(polyntt_prepared_new(domain, words, 3, &whole));
    OK(polyntt_prepared_new(other, words, 2, &foreign));
    FAILS(polyntt_prepared_mul(a, ALL(out), words, 3), POLYNTT_TOO_LARGE, "product");
    FAILS(polyntt_prepared_mul(a, ALL(out), words + 3, 2), POLYNTT_UNREDUCED, "b[1] = 17");
    FAILS(polyntt_prepared_mul(a, out, 2, words, 1), POLYNTT_OUTPUT_TOO_SHORT, "needs 3");

    pthread_t thread;
    OK(polyntt_sum_new(domain, &shared));
    CHECK(pthread_create(&thread, NULL, add_squares, a) == 0);
    add_squares(a);
    CHECK(pthread_join(thread, NULL) == 0);
    FAILS(polyntt_sum_mul_add(shared, a, foreign), POLYNTT_INVALID_ARGUMENT, "domains");
    FAILS(polyntt_sum_mul_sub(shared, a, whole), POLYNTT_TOO_LARGE, "product");
    FAILS(polyntt_sum_mul_add(shared, a, NULL), POLYNTT_INVALID_ARGUMENT, "b: the handle is null");
    FAILS(polyntt_sum_take(NULL, ALL(out)), POLYNTT_INVALID_ARGUMENT, "sum: the handle is null");
    FAILS(polyntt_sum_take(shared, out, 2), POLYNTT_OUTPUT_TOO_SHORT, "needs 3");
    HOLDS(out, 9, 9, 9);
    OK(polyntt_sum_take(shared, ALL(out)));
    HOLDS(out, 2000 % 17, 8000 % 17, 8000 % 17);

    polyntt_sum_free(shared);
    polyntt_prepared_free(a);
    polyntt_prepared_free(whole);
    polyntt_prepared_free(foreign);
    polyntt_domain_free(domain);
    polyntt_domain_free(other);
    polyntt_ring_free(ring);
    polyntt_sum_free(NULL);
    polyntt_prepared_free(NULL);
    polyntt_domain_free(NULL);
}

int main(void) {
    const uint64_t moduli[] = {2, 998244353, 1ull << 32, 1125899906826241, -59ull, 0};
    const size_t lens[] = {1, 7, 100, MAX_LEN};
    for (size_t i = 0; i < LEN(moduli); i++) {
        for (size_t j = 0; j < LEN(lens); j++) {
            for (int kind = PLAIN; kind <= NEGACYCLIC; kind++) test(moduli[i], kind, lens[j]);
        }
    }
    test_refusals_and_threads();
    return 0;
}
