/*
 * polyntt: transforms and quasi-linear polynomial arithmetic for word-size moduli.
 * Licence: MIT OR Apache-2.0.
 *
 * Generated from capi/src. To regenerate: UPDATE_HEADER=1 cargo test -p polyntt-capi header
 *
 * Every function follows these rules.
 * - An array is a pointer and a length, with only its element's alignment. A null pointer goes
 *   with length 0. Coefficients are words in [0, n), lowest degree first, and inputs may have
 *   leading zeros.
 * - Outputs come first after the handle and belong to the caller. They are filled whole, padded
 *   with zeros; one that is too short for the result is an error. A series' precision is the
 *   length of its output.
 * - An output may overlap inputs, at the price of a copy, but not another output.
 * - POLYNTT_OK is 0. After any other status the outputs are untouched, and polyntt_last_error
 *   names the cause.
 * - Threads may share a handle. Each handle has a _free function, which also takes null.
 * - The caller's floating-point mode neither matters nor changes.
 * - Nothing is constant-time.
 */

#ifndef POLYNTT_H
#define POLYNTT_H

#include <stddef.h>
#include <stdint.h>

/*
 What became of a call. Later releases may add values; treat any that is not 0 as a failure.
 */
typedef enum polyntt_status {
  /*
   Success.
   */
  POLYNTT_OK = 0,
  /*
   A null pointer, a wrong length or index, overlapping outputs, or another unusable argument.
   */
  POLYNTT_INVALID_ARGUMENT = 1,
  /*
   An input word is not below the modulus.
   */
  POLYNTT_UNREDUCED = 2,
  /*
   An output cannot hold the result.
   */
  POLYNTT_OUTPUT_TOO_SHORT = 3,
  /*
   A size is past a stated limit.
   */
  POLYNTT_TOO_LARGE = 4,
  /*
   An allocation failed.
   */
  POLYNTT_OUT_OF_MEMORY = 5,
  /*
   The CPU lacks the back end, the prime lacks the transform length, or the system gave no entropy.
   */
  POLYNTT_UNSUPPORTED = 6,
  /*
   The operation needs a prime modulus.
   */
  POLYNTT_NOT_PRIME = 7,
  /*
   Something that had to be inverted has no inverse.
   */
  POLYNTT_NOT_INVERTIBLE = 8,
  /*
   The root, logarithm, reconstruction or solution that was asked for does not exist.
   */
  POLYNTT_NO_SOLUTION = 9,
  /*
   A received word or a set of shares has more faults than can be corrected.
   */
  POLYNTT_UNDECODABLE = 10,
  /*
   A randomized algorithm used up its retries, or was cancelled.
   */
  POLYNTT_GAVE_UP = 11,
  /*
   A fault in the library. Please report it.
   */
  POLYNTT_INTERNAL_ERROR = 12,
} polyntt_status;

/*
 The integers modulo n, with the tables and the scratch space of their products.
 */
typedef struct polyntt_ring polyntt_ring;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/*
 The message of this thread's last failure, or "" if there was none. It stays valid until the
 thread's next failure.
 */
const char *polyntt_last_error(void);

/*
 The library's version, such as "0.1.0".
 */
const char *polyntt_version(void);

/*
 The back end in use: "scalar", "avx2", "avx512" or "neon". It is the fastest that the CPU runs,
 unless the environment variable POLYNTT_BACKEND names another. If that one is unknown or cannot
 run, this is "none", and the calls that need a back end fail.
 */
const char *polyntt_backend(void);

/*
 Limits every later call to `count` threads. With 0, the default, large calls use all cores;
 with 1, no thread is started. A forked child computes on one thread.
 */
enum polyntt_status polyntt_set_threads(size_t count);

/*
 Frees the tables and the scratch space that belong to no handle. Later calls rebuild them.
 */
void polyntt_release_memory(void);

/*
 Makes the ring of integers modulo `modulus`, which is at least 2; 0 means 2^64.
 */
enum polyntt_status polyntt_ring_new(uint64_t modulus, struct polyntt_ring **out);

/*
 Frees a ring. Handles that were made from it stay valid.
 */
void polyntt_ring_free(struct polyntt_ring *ring);

/*
 out = a b. Passing one array as both operands computes a square, which is faster.
 */
enum polyntt_status polyntt_mul(const struct polyntt_ring *ring,
                                uint64_t *out,
                                size_t out_len,
                                const uint64_t *a,
                                size_t a_len,
                                const uint64_t *b,
                                size_t b_len);

/*
 As `polyntt_mul`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_mul_u32(const struct polyntt_ring *ring,
                                    uint32_t *out,
                                    size_t out_len,
                                    const uint32_t *a,
                                    size_t a_len,
                                    const uint32_t *b,
                                    size_t b_len);

/*
 out = a b mod x^out_len.
 */
enum polyntt_status polyntt_mul_low(const struct polyntt_ring *ring,
                                    uint64_t *out,
                                    size_t out_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 As `polyntt_mul_low`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_mul_low_u32(const struct polyntt_ring *ring,
                                        uint32_t *out,
                                        size_t out_len,
                                        const uint32_t *a,
                                        size_t a_len,
                                        const uint32_t *b,
                                        size_t b_len);

/*
 `out[i]` is the coefficient of x^(start + i) in a b.
 */
enum polyntt_status polyntt_mul_middle(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len,
                                       const uint64_t *b,
                                       size_t b_len,
                                       size_t start);

/*
 As `polyntt_mul_middle`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_mul_middle_u32(const struct polyntt_ring *ring,
                                           uint32_t *out,
                                           size_t out_len,
                                           const uint32_t *a,
                                           size_t a_len,
                                           const uint32_t *b,
                                           size_t b_len,
                                           size_t start);

/*
 out = a b, for natural numbers in 64-bit limbs, least significant first, as GMP's.

 The product always fits a_len + b_len limbs. Passing one array as both operands computes a
 square, which is faster.
 */
enum polyntt_status polyntt_int_mul(uint64_t *out,
                                    size_t out_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 a = q b + r with r < b, on limbs. The results always fit a_len and b_len limbs.
 */
enum polyntt_status polyntt_int_div_rem(uint64_t *q,
                                        size_t q_len,
                                        uint64_t *r,
                                        size_t r_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        const uint64_t *b,
                                        size_t b_len);

/*
 g = gcd(a, b), on limbs; gcd(0, 0) = 0.
 */
enum polyntt_status polyntt_int_gcd(uint64_t *g,
                                    size_t g_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 s a - t b = g = gcd(a, b), on limbs, with 0 < s <= b / g and 0 <= t < a / g.

 Neither operand may be zero. The results always fit b_len, b_len and a_len limbs. If g is 1,
 then s is the inverse of a modulo b.
 */
enum polyntt_status polyntt_int_xgcd(uint64_t *g,
                                     size_t g_len,
                                     uint64_t *s,
                                     size_t s_len,
                                     uint64_t *t,
                                     size_t t_len,
                                     const uint64_t *a,
                                     size_t a_len,
                                     const uint64_t *b,
                                     size_t b_len);

/*
 Reads a natural number into limbs, from text_len digits in a radix from 2 to 36.
 */
enum polyntt_status polyntt_int_parse(uint64_t *out,
                                      size_t out_len,
                                      const char *text,
                                      size_t text_len,
                                      uint32_t radix);

/*
 Writes the limbs a as digits in a radix from 2 to 36, followed by at least one zero byte.

 In decimal, 20 a_len + 2 bytes always suffice.
 */
enum polyntt_status polyntt_int_format(char *text,
                                       size_t text_len,
                                       const uint64_t *a,
                                       size_t a_len,
                                       uint32_t radix);

/*
 The residues of the limbs a modulo each of the moduli, which need not be coprime.
 */
enum polyntt_status polyntt_int_remainders(uint64_t *residues,
                                           size_t residues_len,
                                           const uint64_t *a,
                                           size_t a_len,
                                           const uint64_t *moduli,
                                           size_t moduli_len);

/*
 The limbs of the least natural number with these residues modulo pairwise coprime moduli.

 It always fits moduli_len limbs.
 */
enum polyntt_status polyntt_int_crt(uint64_t *out,
                                    size_t out_len,
                                    const uint64_t *residues,
                                    size_t residues_len,
                                    const uint64_t *moduli,
                                    size_t moduli_len);

/*
 out = a b for polynomials over the integers, whose coefficients are in two's complement.

 Lengths count limbs, and each width is the number of limbs in one coefficient of its array: an
 array of int64_t has width 1. An out_width of a_width + b_width + 1 always suffices.
 */
enum polyntt_status polyntt_int_poly_mul(uint64_t *out,
                                         size_t out_len,
                                         size_t out_width,
                                         const uint64_t *a,
                                         size_t a_len,
                                         size_t a_width,
                                         const uint64_t *b,
                                         size_t b_len,
                                         size_t b_width);

/*
 out = a b for polynomials modulo a natural number. Each coefficient has modulus_len limbs, and
 lengths count limbs.
 */
enum polyntt_status polyntt_int_poly_mul_mod(uint64_t *out,
                                             size_t out_len,
                                             const uint64_t *a,
                                             size_t a_len,
                                             const uint64_t *b,
                                             size_t b_len,
                                             const uint64_t *modulus,
                                             size_t modulus_len);

/*
 out = a b for dense polynomials in several variables, as arrays in row-major order.

 A shape has, for each variable, one more than the bound on its degree. The product's is
 `a_shape[i] + b_shape[i] - 1`.
 */
enum polyntt_status polyntt_mul_multivariate(const struct polyntt_ring *ring,
                                             uint64_t *out,
                                             size_t out_len,
                                             const uint64_t *a,
                                             size_t a_len,
                                             const size_t *a_shape,
                                             size_t a_shape_len,
                                             const uint64_t *b,
                                             size_t b_len,
                                             const size_t *b_shape,
                                             size_t b_shape_len);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* POLYNTT_H */
