/* Elementwise operations, on both words and with every way to place the arrays. */
#include "check.h"
#include "reference.h"

enum operation { ADD, SUB, MUL, MUL_ADD, ADD_SCALED, NTT_MUL, NTT_MUL_ADD, NEG, SCALE, ADD_CONSTANT, ADD_WHERE, REDUCE };
enum fault { NONE, IN_X, IN_Y, IN_OUT, IN_C, SHORT_OUT, SHORT_Y };
enum { MAX_LEN = 2100, ROOM = MAX_LEN + 4, SIZE = 3 * ROOM };

static polyntt_ring *ring;
static polyntt_ntt *plan;
static uint64_t n, low, high;
/* All arrays lie in one of these, so that a comparison sees every word that was written. */
static uint64_t words[SIZE], expected[SIZE];
static uint32_t narrow[SIZE];

#define DEFINE_CALL(name, suffix, memory)                                                                        \
    static polyntt_status name(enum operation operation, size_t out_len, size_t x, size_t x_len, size_t y,       \
                               size_t y_len, uint64_t c) {                                                       \
        switch (operation) {                                                                                     \
        case ADD: return polyntt_vector_add##suffix(ring, OUT(memory), X(memory), Y(memory));                    \
        case SUB: return polyntt_vector_sub##suffix(ring, OUT(memory), X(memory), Y(memory));                    \
        case MUL: return polyntt_vector_mul##suffix(ring, OUT(memory), X(memory), Y(memory));                    \
        case MUL_ADD: return polyntt_vector_mul_add##suffix(ring, OUT(memory), X(memory), Y(memory));            \
        case ADD_SCALED: return polyntt_vector_add_scaled##suffix(ring, OUT(memory), X(memory), Y(memory), c);   \
        case NTT_MUL: return polyntt_ntt_mul##suffix(plan, OUT(memory), X(memory), Y(memory));                   \
        case NTT_MUL_ADD: return polyntt_ntt_mul_add##suffix(plan, OUT(memory), X(memory), Y(memory));           \
        case NEG: return polyntt_vector_neg##suffix(ring, OUT(memory), X(memory));                               \
        case SCALE: return polyntt_vector_scale##suffix(ring, OUT(memory), X(memory), c);                        \
        case ADD_CONSTANT: return polyntt_vector_add_constant##suffix(ring, OUT(memory), X(memory), c);          \
        case ADD_WHERE: return polyntt_vector_add_where##suffix(ring, OUT(memory), X(memory), low, high, c);     \
        default: return polyntt_vector_reduce##suffix(ring, OUT(memory), X(memory));                             \
        }                                                                                                        \
    }
/* The output starts at word 1. */
#define OUT(memory) memory + 1, out_len
#define X(memory) memory + x, x_len
#define Y(memory) memory + y, y_len
DEFINE_CALL(call_u64, , words)
DEFINE_CALL(call_u32, _u32, narrow)

static uint64_t result(enum operation operation, uint64_t out, uint64_t x, uint64_t y, uint64_t c) {
    switch (operation) {
    case ADD: return add_mod(x, y, n);
    case SUB: return sub_mod(x, y, n);
    case MUL: case NTT_MUL: return mul_mod(x, y, n);
    case MUL_ADD: case NTT_MUL_ADD: return add_mod(out, mul_mod(x, y, n), n);
    case ADD_SCALED: return add_mod(x, mul_mod(c, y, n), n);
    case NEG: return sub_mod(0, x, n);
    case SCALE: return mul_mod(c, x, n);
    case ADD_CONSTANT: return add_mod(x, c, n);
    case ADD_WHERE: return low <= x && x <= high ? add_mod(x, c, n) : x;
    default: return mod(x, n);
    }
}

/* One call, with the operands at words x and y and `padding` spare words in the output. */
static void test(enum operation operation, int u32, size_t len, size_t x, size_t y, size_t padding, enum fault fault) {
    const int binary = operation < NEG, ntt = operation == NTT_MUL || operation == NTT_MUL_ADD;
    const int adds = operation == MUL_ADD || operation == NTT_MUL_ADD;
    const int has_c = operation == ADD_SCALED || (operation >= SCALE && operation <= ADD_WHERE);
    const int unreduced = fault >= IN_X && fault <= IN_C;
    if ((ntt && !plan) || (adds && padding) || (!binary && (y != 1 || fault == IN_Y || fault == SHORT_Y))) return;
    if ((fault == IN_OUT && !adds) || (fault == IN_C && !has_c) || (fault && fault != IN_C && len == 0)) return;
    if (unreduced && (operation == REDUCE || n == 0 || (u32 && n > UINT32_MAX))) return;

    for (size_t i = 0; i < SIZE; i++) {
        if (i % ROOM < len + 4) words[i] = random_mod(operation != REDUCE ? n : (uint64_t)u32 << 32);
    }
    const uint64_t c = fault == IN_C ? n : random_mod(n);
    low = random_mod(n), high = random_mod(n);
    /* The last word, so that a function that checked as it went would have written the others. */
    const size_t bad = (fault == IN_X ? x : fault == IN_Y ? y : 1) + len - 1;
    if (unreduced && fault != IN_C) words[bad] = n;
    const size_t out_len = fault == SHORT_OUT ? len - 1 : len + padding, y_len = len - (fault == SHORT_Y);

    memcpy(expected, words, sizeof words);
    for (size_t i = 0; !fault && i < out_len; i++) {
        expected[1 + i] = i < len ? result(operation, words[1 + i], words[x + i], words[y + i], c) : 0;
    }
    for (size_t i = 0; u32 && i < SIZE; i++) narrow[i] = (uint32_t)words[i];
    const polyntt_status status = (u32 ? call_u32 : call_u64)(operation, out_len, x, len, y, y_len, c);
    for (size_t i = 0; u32 && i < SIZE; i++) CHECK(narrow[i] == (uint32_t)expected[i]);
    CHECK(u32 || memcmp(words, expected, sizeof words) == 0);

    /* The message names the first array that holds the unreduced word. */
    char text[40];
    const int in_out = adds && bad - 1 < len, in_x = bad - x < len;
    const char *name = in_out ? (ntt ? "sum" : "out") : in_x ? (ntt ? "a" : "x") : (ntt ? "b" : "y");
    sprintf(text, "%s[%zu] =", name, bad - (in_out ? 1 : in_x ? x : y));
    if (fault == NONE) OK(status);
    if (unreduced) FAILS(status, POLYNTT_UNREDUCED, fault == IN_C ? "c[0] =" : text);
    if (fault == SHORT_OUT && !adds) FAILS(status, POLYNTT_OUTPUT_TOO_SHORT, "needs");
    if (fault == SHORT_Y || (fault == SHORT_OUT && adds)) FAILS(status, POLYNTT_INVALID_ARGUMENT, "must have length");
}

static void test_dot(int u32, size_t len) {
    uint64_t sum = 0;
    for (size_t i = 0; i <= 2 * len; i++) narrow[i] = (uint32_t)(words[i] = random_mod(n));
    for (size_t i = 0; i < len; i++) sum = add_mod(sum, mul_mod(words[i], words[len + i], n), n);
    /* The result replaces an operand's first word. */
    if (u32) OK(polyntt_vector_dot_u32(ring, narrow, narrow, len, narrow + len, len));
    else OK(polyntt_vector_dot(ring, words, words, len, words + len, len));
    CHECK((u32 ? narrow[0] : words[0]) == sum);
}

static void test_length(size_t len) {
    /* In place, shifted to either side of the output, and apart from it. */
    const size_t places[] = {1, 0, 2, ROOM, 2 * ROOM};
    if (polyntt_ntt_new(ring, len, 0, 0, &plan) != POLYNTT_OK) plan = NULL;
    for (int u32 = 0; u32 <= (n - 1 <= UINT32_MAX); u32++) {
        test_dot(u32, len);
        for (int operation = ADD; operation <= REDUCE; operation++) {
            for (size_t i = 0; i < LEN(places) * LEN(places); i++) {
                const size_t x = places[i / LEN(places)], y = places[i % LEN(places)];
                for (int fault = NONE; fault <= SHORT_Y; fault++) test(operation, u32, len, x, y, 0, fault);
                test(operation, u32, len, x, y, 2, NONE);
                test(operation, u32, len, x, y, 2, IN_X);
            }
        }
    }
    polyntt_ntt_free(plan);
}

static void test_refusals(void) {
    uint64_t x[] = {1, 2, 17}, dot = 5;
    OK(polyntt_ring_new(17, &ring));
    OK(polyntt_vector_add(ring, NULL, 0, NULL, 0, NULL, 0));
    FAILS(polyntt_vector_add(ring, ALL(x), ALL(x), NULL, 3), POLYNTT_INVALID_ARGUMENT, "y: the pointer is null");
    FAILS(polyntt_vector_dot(ring, &dot, ALL(x), x, 2), POLYNTT_INVALID_ARGUMENT, "length");
    FAILS(polyntt_vector_dot(ring, &dot, x, 2, x + 1, 2), POLYNTT_UNREDUCED, "y[1] = 17");
    CHECK(dot == 5);
    OK(polyntt_vector_add_where(ring, x, 2, x, 2, 2, UINT64_MAX, 16));
    OK(polyntt_vector_add_where(ring, x, 2, x, 2, 17, UINT64_MAX, 5));
    HOLDS(x, 1, 1, 17);
    polyntt_ring_free(ring);

    OK(polyntt_ring_new((1ull << 32) + 1, &ring));
    plan = NULL;
    for (int operation = ADD; operation <= REDUCE; operation++) {
        for (size_t i = 0; i < 4 && operation != NTT_MUL && operation != NTT_MUL_ADD; i++) {
            narrow[1] = 7, narrow[2] = 8;
            FAILS(call_u32(operation, 1, 1 + i / 2, 1, 1 + i % 2, 1, 3), POLYNTT_INVALID_ARGUMENT, "32-bit");
            CHECK(narrow[1] == 7);
        }
    }
    polyntt_ring_free(ring);
}

int main(void) {
    const uint64_t moduli[] = {2, 12289, 1ull << 32, 1125899906826241, 0xffffffff00000001, 0};
    const size_t lens[] = {0, 1, 37, 2048, MAX_LEN};
    for (size_t i = 0; i < LEN(moduli); i++) {
        OK(polyntt_ring_new(n = moduli[i], &ring));
        for (size_t j = 0; j < LEN(lens); j++) test_length(lens[j]);
        polyntt_ring_free(ring);
    }
    test_refusals();
    return 0;
}
