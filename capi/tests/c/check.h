/* Assertions for the C test programs. */
#ifndef CHECK_H
#define CHECK_H

#include <polyntt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LEN(array) (sizeof(array) / sizeof((array)[0]))
/* An array as the two arguments that the library takes. */
#define ALL(array) array, LEN(array)

#define CHECK(condition)                                                                    \
    do {                                                                                    \
        if (!(condition)) {                                                                 \
            fprintf(stderr, "%s:%d: %s\nlast error: %s\n", __FILE__, __LINE__, #condition,  \
                    polyntt_last_error());                                                  \
            exit(1);                                                                        \
        }                                                                                   \
    } while (0)

#define OK(call) CHECK((call) == POLYNTT_OK)
/* The call fails with this status, and a message that contains this text. */
#define FAILS(call, status, text) CHECK((call) == (status) && strstr(polyntt_last_error(), text))
/* The array holds exactly these 64-bit words. */
#define HOLDS(array, ...)                                                                   \
    do {                                                                                    \
        const uint64_t expected[] = {__VA_ARGS__};                                          \
        CHECK(LEN(array) == LEN(expected));                                                 \
        for (size_t i_ = 0; i_ < LEN(expected); i_++) CHECK((array)[i_] == expected[i_]);   \
    } while (0)

#endif
