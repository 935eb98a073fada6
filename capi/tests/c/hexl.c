/* The entries of docs/equivalents.md for HEXL that are more than a change of name, each against the
 * definition of HEXL's function. */
#include "check.h"
#include "reference.h"

enum { N = 16, LOG_N = 4 };
static const uint64_t Q = 1125899906826241;
static polyntt_ring *ring, *words;
static uint64_t operand[N], result[N];

static void transforms(void) {
    polyntt_ntt *plan;
    uint64_t root;
    OK(polyntt_ntt_new(ring, N, POLYNTT_NEGACYCLIC | POLYNTT_BIT_REVERSED | POLYNTT_LEAST_ROOT, 0, &plan));
    OK(polyntt_ntt_root(plan, &root));
    CHECK(pow_mod(root, N, Q) == Q - 1);
    for (uint64_t k = 1; k < 2 * N; k += 2) CHECK(root <= pow_mod(root, k, Q));

    /* An input_mod_factor of 4. */
    for (size_t i = 0; i < N; i++) operand[i] = random_mod(4 * Q);
    OK(polyntt_vector_reduce(ring, ALL(result), ALL(operand)));
    OK(polyntt_ntt_forward(plan, ALL(result)));
    for (size_t j = 0; j < N; j++) {
        uint64_t reversed = 0, value = 0;
        for (int bit = 0; bit < LOG_N; bit++) reversed |= (j >> bit & 1) << (LOG_N - 1 - bit);
        const uint64_t point = pow_mod(root, 2 * reversed + 1, Q);
        for (size_t i = N; i-- > 0;) value = add_mod(mul_mod(value, point, Q), operand[i], Q);
        CHECK(result[j] == value);
    }
    OK(polyntt_ntt_inverse(plan, ALL(result)));
    for (size_t i = 0; i < N; i++) CHECK(result[i] == operand[i] % Q);
    polyntt_ntt_free(plan);
}

static void comparisons(void) {
    const uint64_t bound = 2 * Q, diff = 12345;
    for (size_t i = 0; i < N; i++) operand[i] = i < 3 ? bound - 1 + i : random_mod(4 * Q);

    /* EltwiseCmpSubMod with NLE, on unreduced words. */
    OK(polyntt_vector_add_where(words, ALL(result), ALL(operand), bound + 1, UINT64_MAX, Q - diff));
    OK(polyntt_vector_reduce(ring, ALL(result), ALL(result)));
    for (size_t i = 0; i < N; i++) CHECK(result[i] == sub_mod(operand[i] % Q, operand[i] > bound ? diff : 0, Q));

    /* EltwiseCmpAdd with LE, FALSE and NE. */
    operand[3] = UINT64_MAX;
    OK(polyntt_vector_add_where(words, ALL(result), ALL(operand), 0, bound, diff));
    for (size_t i = 0; i < N; i++) CHECK(result[i] == operand[i] + (operand[i] <= bound ? diff : 0));
    OK(polyntt_vector_add_where(words, ALL(result), ALL(operand), 1, 0, diff));
    CHECK(memcmp(result, operand, sizeof result) == 0);
    OK(polyntt_vector_add_constant(words, ALL(result), ALL(operand), diff));
    OK(polyntt_vector_add_where(words, ALL(result), ALL(result), bound + diff, bound + diff, -diff));
    for (size_t i = 0; i < N; i++) CHECK(result[i] == operand[i] + (operand[i] != bound ? diff : 0));
}

static int is_prime(uint64_t n) {
    int answer = -1;
    OK(polyntt_is_prime(&answer, n));
    return answer;
}

static void number_theory(void) {
    const uint64_t x = 123456789;
    uint64_t y;
    OK(polyntt_pow(ring, &y, 1, &x, 1, UINT64_MAX));
    CHECK(y == pow_mod(x, UINT64_MAX, Q));
    OK(polyntt_inv_series(ring, &y, 1, &x, 1));
    CHECK(mul_mod(x, y, Q) == 1);

    for (uint64_t n = 0; n < 1000; n++) {
        uint64_t divisor = 2;
        while (divisor < n && n % divisor != 0) divisor++;
        CHECK(is_prime(n) == (divisor == n));
    }
    /* The last prime below 2^64, and a strong pseudoprime to the bases 2, 3, 5 and 7. */
    CHECK(is_prime(-59ull) && !is_prime(UINT64_MAX) && !is_prime(151ull * 751 * 28351));
    FAILS(polyntt_is_prime(NULL, 2), POLYNTT_INVALID_ARGUMENT, "null");

    /* GeneratePrimes(3, 8, false, 8): down from 2^9, and 1 modulo 16. */
    uint64_t primes[3];
    OK(polyntt_ntt_primes(ALL(primes), 8 + 1, 2 * 8));
    HOLDS(primes, 449, 433, 401);
}

int main(void) {
    OK(polyntt_ring_new(Q, &ring));
    OK(polyntt_ring_new(0, &words));
    transforms();
    comparisons();
    number_theory();
    polyntt_ring_free(ring);
    polyntt_ring_free(words);
    return 0;
}
