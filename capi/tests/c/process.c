/* What a host process may do around the library: change the rounding mode, fork, and cap memory. */
#define _POSIX_C_SOURCE 200809L
#include <dirent.h>
#include <fenv.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { N = 100000, HUGE_N = 1 << 22 };
static const uint64_t P = (1ull << 49) - 81;
static uint64_t a[HUGE_N], b[HUGE_N], expected[2 * N], out[2 * HUGE_N];

/* On a new ring, so that tables and constants are built under the same conditions. */
static void multiply_and_compare(void) {
    polyntt_ring *ring;
    OK(polyntt_release_memory());
    OK(polyntt_ring_new(P, &ring));
    OK(polyntt_mul(ring, out, 2 * N, a, N, b, N));
    CHECK(memcmp(out, expected, sizeof expected) == 0);
    OK(polyntt_mul_low(ring, out, 30, a, N, b, N));
    CHECK(memcmp(out, expected, 30 * sizeof *out) == 0);
    polyntt_ring_free(ring);
}

/* Short calls do not set the mode, so they must run no floating-point instruction. The lengths
 * lie on both sides of the limits of that. Returns a hash of the results. */
static uint64_t short_calls(void) {
    static const uint64_t moduli[] = {
        17, 998244353, 4294967291, (1ull << 49) - 81, (1ull << 60) - 93, -59ull, 0};
    static const size_t lens[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 20, 21, 27, 35};
    static const size_t limbs[] = {1, 2, 6, 7, 16, 24, 32, 39, 40, 41, 100, 1000, 2000, 2001};
    enum { ROOM = 70 };
    uint64_t hash = 0, x[ROOM], y[ROOM];
    uint32_t x32[ROOM], y32[ROOM], out32[4 * ROOM] = {0};
    memset(out, 0, 8 * ROOM * sizeof *out);
    for (size_t k = 0; k < LEN(moduli); k++) {
        for (size_t i = 0; i < ROOM; i++) {
            x32[i] = (uint32_t)(x[i] = moduli[k] - 1 - (moduli[k] == 17 ? i % 16 : i));
            y32[i] = (uint32_t)(y[i] = (moduli[k] - 1) / (i + 1));
        }
        for (size_t shape = 0; shape < LEN(lens) * LEN(lens); shape++) {
            /* A ring's first product may build what later ones find ready. */
            polyntt_ring *ring;
            const size_t m = lens[shape / LEN(lens)], n = lens[shape % LEN(lens)];
            const size_t len = m + n - (m + n > 0);
            OK(polyntt_ring_new(moduli[k], &ring));
            OK(polyntt_mul(ring, out, len, x, m, y, n));
            OK(polyntt_mul(ring, out + ROOM, ROOM, x, m, x, m));
            OK(polyntt_mul_low(ring, out + 2 * ROOM, n, x, m, y, n));
            OK(polyntt_mul_middle(ring, out + 3 * ROOM, m, x, m, y, n, n / 2));
            if (moduli[k] - 1 <= UINT32_MAX) {
                OK(polyntt_mul_u32(ring, out32, len, x32, m, y32, n));
                OK(polyntt_mul_u32(ring, out32 + ROOM, ROOM, x32, m, x32, m));
                OK(polyntt_mul_low_u32(ring, out32 + 2 * ROOM, n, x32, m, y32, n));
                OK(polyntt_mul_middle_u32(ring, out32 + 3 * ROOM, m, x32, m, y32, n, n / 2));
            }
            /* Some of these are refused, and must find out why without floats too. */
            hash += polyntt_inv_series(ring, out + 4 * ROOM, n, x, m);
            hash += polyntt_div_rem(ring, out + 5 * ROOM, m, out + 6 * ROOM, n, x, m, y, n);
            if (m == n) hash += polyntt_interpolate(ring, out + 7 * ROOM, n, y, n, x, n);
            for (size_t i = 0; i < 8 * ROOM; i++) hash = 31 * hash + out[i] + 3 * out32[i / 2];
            polyntt_ring_free(ring);
        }
    }
    for (size_t i = 0; i < LEN(limbs); i++) {
        for (size_t j = 0; j < LEN(limbs); j++) {
            const size_t len = limbs[i] + limbs[j];
            OK(polyntt_int_mul(out, len, a, limbs[i], b, limbs[j]));
            OK(polyntt_int_mul(out + len, len + 1, a, limbs[i], a, limbs[j]));
            for (size_t k = 0; k < 2 * len; k++) hash = 31 * hash + out[k];
        }
    }
    return hash;
}

static void in_child(void (*test)(void)) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(120);
        test();
        _exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

#ifdef __linux__
static int thread_count(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = -2;
    while (readdir(tasks)) count++;
    closedir(tasks);
    return count;
}

static void under_a_memory_cap(void) {
    polyntt_ring *ring;
    unsigned long pages;
    FILE *statm = fopen("/proc/self/statm", "r");
    CHECK(fscanf(statm, "%lu", &pages) == 1);
    fclose(statm);
    struct rlimit cap;
    cap.rlim_cur = cap.rlim_max = pages * (unsigned long)sysconf(_SC_PAGESIZE) + (40ul << 20);
    CHECK(setrlimit(RLIMIT_AS, &cap) == 0);

    OK(polyntt_set_threads(0));
    OK(polyntt_ring_new(P, &ring));
    out[0] = 7;
    FAILS(polyntt_mul(ring, ALL(out), ALL(a), ALL(b)), POLYNTT_OUT_OF_MEMORY, "could not allocate");
    /* These copy their operands, of which two do not fit. */
    int holds;
    const uint64_t points[] = {1, 2};
    FAILS(polyntt_check_matrix_mul(ring, &holds, ALL(a), ALL(a), ALL(b), 2048, 2048, 2048, 0),
          POLYNTT_OUT_OF_MEMORY, "could not allocate");
    FAILS(polyntt_share_recover(ring, ALL(a), NULL, 0, ALL(out), ALL(points), 2),
          POLYNTT_OUT_OF_MEMORY, "could not allocate");
    CHECK(out[0] == 7);
    polyntt_ring_free(ring);
    multiply_and_compare();
}
#endif

int main(void) {
    polyntt_ring *ring;
    for (uint64_t i = 0; i < HUGE_N; i++) {
        a[i] = (i + 1) * 0x9e3779b97f4a7c15ull % P;
        b[i] = P - 1 - a[i] / 3;
    }
    OK(polyntt_set_threads(1));
    OK(polyntt_ring_new(P, &ring));
    OK(polyntt_mul(ring, ALL(expected), a, N, b, N));
    polyntt_ring_free(ring);
#ifdef __linux__
    CHECK(thread_count() == 1);
    in_child(under_a_memory_cap);
#endif

    /* The first of these also starts the pool's threads. */
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    const uint64_t hash = short_calls();
    OK(polyntt_set_threads(0));
    for (size_t i = 0; i < LEN(modes); i++) {
        CHECK(fesetround(modes[i]) == 0 && feclearexcept(FE_ALL_EXCEPT) == 0);
        multiply_and_compare();
        CHECK(short_calls() == hash);
        volatile double one = 1, tiny = 1e-30;
        CHECK(fegetround() == modes[i] && fetestexcept(FE_ALL_EXCEPT) == 0);
        CHECK((one + tiny > one) == (modes[i] == FE_UPWARD));
    }
    in_child(multiply_and_compare);
    return 0;
}
