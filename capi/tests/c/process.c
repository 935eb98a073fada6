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
    OK(polyntt_set_threads(0));
    for (size_t i = 0; i < LEN(modes); i++) {
        CHECK(fesetround(modes[i]) == 0 && feclearexcept(FE_ALL_EXCEPT) == 0);
        multiply_and_compare();
        volatile double one = 1, tiny = 1e-30;
        CHECK(fegetround() == modes[i] && fetestexcept(FE_ALL_EXCEPT) == 0);
        CHECK((one + tiny > one) == (modes[i] == FE_UPWARD));
    }
    in_child(multiply_and_compare);
    return 0;
}
