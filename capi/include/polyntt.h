/*
 * polyntt: transforms and quasi-linear polynomial arithmetic for word-size moduli.
 * Licence: MIT OR Apache-2.0.
 *
 * Generated from capi/src. To regenerate: UPDATE_HEADER=1 cargo test -p polyntt-capi header
 *
 * Every function follows these rules.
 * - An array is a pointer and a length, with only its element's alignment. A null pointer goes
 *   with length 0. Coefficients are words in [0, n), lowest degree first, and inputs may have
 *   leading zeros. A dense matrix is an array of its rows, one after the other.
 * - Residues and limbs are uint64_t; lengths, counts and indices are size_t; truth is an int.
 * - Outputs come first after the handle and belong to the caller. They are filled whole, padded
 *   with zeros; one that is too short for the result is an error. A series' precision is the
 *   length of its output. An array that is changed in place has exactly the stated length.
 * - A function that makes a handle stores it through its last argument. The new handle does not
 *   depend on the arrays and the handles that it was made from.
 * - A seed is any number. The same seed gives the same result.
 * - An output may overlap inputs, at the price of a copy, but not another output. The
 *   elementwise functions also work in place: pass one pointer as the output and as an operand.
 * - POLYNTT_OK is 0. After any other status the outputs are untouched, and polyntt_last_error
 *   names the cause.
 * - Threads may share a handle. Each handle has a _free function, which also takes null.
 * - The caller's floating-point mode neither matters nor changes. A callback runs in the default
 *   mode, and must return: it may not throw or jump out.
 * - Nothing is constant-time.
 */

#ifndef POLYNTT_H
#define POLYNTT_H

#include <stddef.h>
#include <stdint.h>

/*
 Evaluate at the odd powers of a root of order 2 len, for products modulo x^len + 1.
 */
#define POLYNTT_NEGACYCLIC 1

/*
 Leave the values in bit-reversed order, which is faster. Needs a power of two.
 */
#define POLYNTT_BIT_REVERSED 2

/*
 With root 0, take the least root of the right order, as SEAL and HEXL do.
 */
#define POLYNTT_LEAST_ROOT 4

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
   The CPU lacks the back end, the prime lacks the transform length, or the system gave no
   entropy.
   */
  POLYNTT_UNSUPPORTED = 6,
  /*
   The operation needs a prime modulus.
   */
  POLYNTT_NOT_PRIME = 7,
  /*
   A series, a matrix or a residue modulo a polynomial has no inverse, or moduli share a
   factor.
   */
  POLYNTT_NOT_INVERTIBLE = 8,
  /*
   The root, logarithm, reconstruction or solution that was asked for does not exist.
   */
  POLYNTT_NO_SOLUTION = 9,
  /*
   A received word or a set of shares or shards has more faults than can be corrected.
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
  /*
   The divisor is zero.
   */
  POLYNTT_DIVISION_BY_ZERO = 13,
  /*
   A residue that had to be inverted shares a factor with the modulus. The message names both.
   */
  POLYNTT_ZERO_DIVISOR = 14,
  /*
   The operation divides by an integer that is no unit modulo n.
   */
  POLYNTT_SMALL_CHARACTERISTIC = 15,
  /*
   Two points that must differ are equal.
   */
  POLYNTT_REPEATED_POINT = 16,
} polyntt_status;

/*
 A transform of one length modulo one large prime, with its tables.
 */
typedef struct polyntt_big_ntt polyntt_big_ntt;

/*
 The integers modulo a number N of any size, with the tables and the scratch space of their
 products.

 A residue has as many limbs as N, its width, least significant first and in plain form. An array
 holds residues one after another, and its length counts limbs, so it is a multiple of the width.
 Otherwise a `polyntt_big_` function is its namesake for a modulus of one word.
 */
typedef struct polyntt_big_ring polyntt_big_ring;

/*
 A base, prepared for many discrete logarithms.
 */
typedef struct polyntt_discrete_logs polyntt_discrete_logs;

/*
 Products of one size, for any modulus. A product is three transforms: a prepared operand saves
 its one in every product, and a sum of any number of products shares the last.
 */
typedef struct polyntt_domain polyntt_domain;

/*
 A polynomial f, prepared for arithmetic modulo it. A residue always fits deg f words.
 */
typedef struct polyntt_modulus polyntt_modulus;

/*
 A transform of one length modulo one prime, with its tables.
 */
typedef struct polyntt_ntt polyntt_ntt;

/*
 A polynomial, transformed for the products of a domain.
 */
typedef struct polyntt_prepared polyntt_prepared;

/*
 A matrix A that is held as G and H with A - Z A Z^T = G H^T, where Z shifts down by one place.
 Elimination needs a prime modulus, and its answers are certain for every seed.
 */
typedef struct polyntt_quasi_toeplitz polyntt_quasi_toeplitz;

/*
 The integers modulo n, with the tables and the scratch space of their products.
 */
typedef struct polyntt_ring polyntt_ring;

/*
 A Reed-Solomon code whose words are the values of polynomials at fixed points.
 */
typedef struct polyntt_rs polyntt_rs;

/*
 A Reed-Solomon code on bytes, given by a generator polynomial.
 */
typedef struct polyntt_rs8 polyntt_rs8;

/*
 An erasure code: k data shards, with the indices 0 to k - 1, make m parity shards, with those
 from k on. Any k of them restore the rest.
 */
typedef struct polyntt_shards polyntt_shards;

/*
 A matrix that is used only through its products with vectors. It may have any shape and rank.
 The rank, the minimal polynomial and a black box need a prime modulus; 2 and 3 will do.
 */
typedef struct polyntt_sparse polyntt_sparse;

/*
 A sum of products of prepared operands. Threads that share one take turns.
 */
typedef struct polyntt_sum polyntt_sum;

/*
 Points, prepared for evaluation and interpolation.
 */
typedef struct polyntt_tree polyntt_tree;

/*
 Sets all of out to the residues of A x, or of A^T x if `transposed` is not 0. It may be called
 from several threads at once. Anything but 0 in return cancels the run, with POLYNTT_GAVE_UP.
 */
typedef int (*polyntt_black_box)(void *context,
                                 uint64_t *out,
                                 size_t out_len,
                                 const uint64_t *x,
                                 size_t x_len,
                                 int transposed);

/*
 Hears that `done` of `total` steps of a stage are finished, on the thread that called the
 library. The stages are 0 (sequence), 1 (generator) and 2 (evaluation). Anything but 0 in return
 cancels the run, with POLYNTT_GAVE_UP.
 */
typedef int (*polyntt_progress)(void *context, int stage, size_t done, size_t total);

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
enum polyntt_status polyntt_release_memory(void);

/*
 Makes the ring of integers modulo `modulus`, which is at least 2; 0 means 2^64.
 */
enum polyntt_status polyntt_ring_new(uint64_t modulus, struct polyntt_ring **out);

/*
 Frees a ring. Handles that were made from it stay valid.
 */
void polyntt_ring_free(struct polyntt_ring *ring);

/*
 Sets `out` to 1 if n is prime, and to 0 if not. The answer is certain.
 */
enum polyntt_status polyntt_is_prime(int *out, uint64_t n);

/*
 The prime factors of n, which is at least 1: from the least, each as often as it divides, and
 then zeros. 63 words always suffice.
 */
enum polyntt_status polyntt_word_factors(uint64_t *primes, size_t primes_len, uint64_t n);

/*
 An x with x^k = a modulo a prime, or POLYNTT_NO_SOLUTION. For k = 2 it is the smaller one.
 */
enum polyntt_status polyntt_nth_root(const struct polyntt_ring *ring,
                                     uint64_t *out,
                                     uint64_t a,
                                     uint64_t k);

/*
 `values[k] = k!` and `inverses[k] = 1 / k!`, throughout both arrays.
 */
enum polyntt_status polyntt_factorials(const struct polyntt_ring *ring,
                                       uint64_t *values,
                                       size_t values_len,
                                       uint64_t *inverses,
                                       size_t inverses_len);

/*
 Prepares `base`, with tables of the size that is best for so many `uses`.
 */
enum polyntt_status polyntt_discrete_logs_new(const struct polyntt_ring *ring,
                                              uint64_t base,
                                              size_t uses,
                                              struct polyntt_discrete_logs **out);

/*
 Frees a prepared base.
 */
void polyntt_discrete_logs_free(struct polyntt_discrete_logs *base);

/*
 The least e with base^e = a, or POLYNTT_NO_SOLUTION.
 */
enum polyntt_status polyntt_discrete_logs_find(const struct polyntt_discrete_logs *base,
                                               uint64_t *out,
                                               uint64_t a);

/*
 `out[i] = x[i] + y[i]`. In every `polyntt_vector_` function the operands have one length,
 and so has the result.
 */
enum polyntt_status polyntt_vector_add(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *x,
                                       size_t x_len,
                                       const uint64_t *y,
                                       size_t y_len);

/*
 As `polyntt_vector_add`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_add_u32(const struct polyntt_ring *ring,
                                           uint32_t *out,
                                           size_t out_len,
                                           const uint32_t *x,
                                           size_t x_len,
                                           const uint32_t *y,
                                           size_t y_len);

/*
 `out[i] = x[i] - y[i]`.
 */
enum polyntt_status polyntt_vector_sub(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *x,
                                       size_t x_len,
                                       const uint64_t *y,
                                       size_t y_len);

/*
 As `polyntt_vector_sub`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_sub_u32(const struct polyntt_ring *ring,
                                           uint32_t *out,
                                           size_t out_len,
                                           const uint32_t *x,
                                           size_t x_len,
                                           const uint32_t *y,
                                           size_t y_len);

/*
 `out[i] = -x[i]`.
 */
enum polyntt_status polyntt_vector_neg(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *x,
                                       size_t x_len);

/*
 As `polyntt_vector_neg`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_neg_u32(const struct polyntt_ring *ring,
                                           uint32_t *out,
                                           size_t out_len,
                                           const uint32_t *x,
                                           size_t x_len);

/*
 `out[i] = x[i] y[i]`.
 */
enum polyntt_status polyntt_vector_mul(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *x,
                                       size_t x_len,
                                       const uint64_t *y,
                                       size_t y_len);

/*
 As `polyntt_vector_mul`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_mul_u32(const struct polyntt_ring *ring,
                                           uint32_t *out,
                                           size_t out_len,
                                           const uint32_t *x,
                                           size_t x_len,
                                           const uint32_t *y,
                                           size_t y_len);

/*
 `out[i] += x[i] y[i]`. All three arrays have one length.
 */
enum polyntt_status polyntt_vector_mul_add(const struct polyntt_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *x,
                                           size_t x_len,
                                           const uint64_t *y,
                                           size_t y_len);

/*
 As `polyntt_vector_mul_add`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_mul_add_u32(const struct polyntt_ring *ring,
                                               uint32_t *out,
                                               size_t out_len,
                                               const uint32_t *x,
                                               size_t x_len,
                                               const uint32_t *y,
                                               size_t y_len);

/*
 `out[i] = c x[i]`, for a residue c.
 */
enum polyntt_status polyntt_vector_scale(const struct polyntt_ring *ring,
                                         uint64_t *out,
                                         size_t out_len,
                                         const uint64_t *x,
                                         size_t x_len,
                                         uint64_t c);

/*
 As `polyntt_vector_scale`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_scale_u32(const struct polyntt_ring *ring,
                                             uint32_t *out,
                                             size_t out_len,
                                             const uint32_t *x,
                                             size_t x_len,
                                             uint32_t c);

/*
 `out[i] = x[i] + c y[i]`, for a residue c. It is fastest where `out` is x.
 */
enum polyntt_status polyntt_vector_add_scaled(const struct polyntt_ring *ring,
                                              uint64_t *out,
                                              size_t out_len,
                                              const uint64_t *x,
                                              size_t x_len,
                                              const uint64_t *y,
                                              size_t y_len,
                                              uint64_t c);

/*
 As `polyntt_vector_add_scaled`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_add_scaled_u32(const struct polyntt_ring *ring,
                                                  uint32_t *out,
                                                  size_t out_len,
                                                  const uint32_t *x,
                                                  size_t x_len,
                                                  const uint32_t *y,
                                                  size_t y_len,
                                                  uint32_t c);

/*
 `out[i] = x[i] + c`, for a residue c.
 */
enum polyntt_status polyntt_vector_add_constant(const struct polyntt_ring *ring,
                                                uint64_t *out,
                                                size_t out_len,
                                                const uint64_t *x,
                                                size_t x_len,
                                                uint64_t c);

/*
 As `polyntt_vector_add_constant`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_add_constant_u32(const struct polyntt_ring *ring,
                                                    uint32_t *out,
                                                    size_t out_len,
                                                    const uint32_t *x,
                                                    size_t x_len,
                                                    uint32_t c);

/*
 `out[i] = x[i] + c` where `low <= x[i] <= high`, and `x[i]` elsewhere, for a residue c. The
 bounds are any words.
 */
enum polyntt_status polyntt_vector_add_where(const struct polyntt_ring *ring,
                                             uint64_t *out,
                                             size_t out_len,
                                             const uint64_t *x,
                                             size_t x_len,
                                             uint64_t low,
                                             uint64_t high,
                                             uint64_t c);

/*
 As `polyntt_vector_add_where`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_add_where_u32(const struct polyntt_ring *ring,
                                                 uint32_t *out,
                                                 size_t out_len,
                                                 const uint32_t *x,
                                                 size_t x_len,
                                                 uint32_t low,
                                                 uint32_t high,
                                                 uint32_t c);

/*
 `out[i] = x[i] mod n`, for any words x.
 */
enum polyntt_status polyntt_vector_reduce(const struct polyntt_ring *ring,
                                          uint64_t *out,
                                          size_t out_len,
                                          const uint64_t *x,
                                          size_t x_len);

/*
 As `polyntt_vector_reduce`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_reduce_u32(const struct polyntt_ring *ring,
                                              uint32_t *out,
                                              size_t out_len,
                                              const uint32_t *x,
                                              size_t x_len);

/*
 The sum of all `x[i] y[i]`.
 */
enum polyntt_status polyntt_vector_dot(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       const uint64_t *x,
                                       size_t x_len,
                                       const uint64_t *y,
                                       size_t y_len);

/*
 As `polyntt_vector_dot`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_vector_dot_u32(const struct polyntt_ring *ring,
                                           uint32_t *out,
                                           const uint32_t *x,
                                           size_t x_len,
                                           const uint32_t *y,
                                           size_t y_len);

/*
 out = a b, which always fits a_len + b_len - 1 words. Passing one array as both operands
 computes a square, which is faster.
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
 out = a b mod (x^out_len - 1), where out_len is at least 1. The operands may be longer.
 */
enum polyntt_status polyntt_mul_cyclic(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len,
                                       const uint64_t *b,
                                       size_t b_len);

/*
 As `polyntt_mul_cyclic`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_mul_cyclic_u32(const struct polyntt_ring *ring,
                                           uint32_t *out,
                                           size_t out_len,
                                           const uint32_t *a,
                                           size_t a_len,
                                           const uint32_t *b,
                                           size_t b_len);

/*
 out = a b mod (x^out_len + 1), where out_len is at least 1. The operands may be longer.
 */
enum polyntt_status polyntt_mul_negacyclic(const struct polyntt_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len,
                                           const uint64_t *b,
                                           size_t b_len);

/*
 As `polyntt_mul_negacyclic`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_mul_negacyclic_u32(const struct polyntt_ring *ring,
                                               uint32_t *out,
                                               size_t out_len,
                                               const uint32_t *a,
                                               size_t a_len,
                                               const uint32_t *b,
                                               size_t b_len);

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

/*
 out = a b modulo each `x_i^shape[i]`. All three arrays have that shape.
 */
enum polyntt_status polyntt_mul_multivariate_low(const struct polyntt_ring *ring,
                                                 uint64_t *out,
                                                 size_t out_len,
                                                 const uint64_t *a,
                                                 size_t a_len,
                                                 const uint64_t *b,
                                                 size_t b_len,
                                                 const size_t *shape,
                                                 size_t shape_len);

/*
 The same modulo each `x_i^shape[i] - 1`. With every side 2, that is the XOR convolution.
 */
enum polyntt_status polyntt_mul_multivariate_cyclic(const struct polyntt_ring *ring,
                                                    uint64_t *out,
                                                    size_t out_len,
                                                    const uint64_t *a,
                                                    size_t a_len,
                                                    const uint64_t *b,
                                                    size_t b_len,
                                                    const size_t *shape,
                                                    size_t shape_len);

/*
 Makes the domain of products that have at most `len` coefficients.
 */
enum polyntt_status polyntt_domain_new(const struct polyntt_ring *ring,
                                       size_t len,
                                       struct polyntt_domain **out);

/*
 Makes the domain of products modulo x^len - 1, where `len` is at least 1.
 */
enum polyntt_status polyntt_domain_new_cyclic(const struct polyntt_ring *ring,
                                              size_t len,
                                              struct polyntt_domain **out);

/*
 Makes the domain of products modulo x^len + 1, where `len` is at least 1.
 */
enum polyntt_status polyntt_domain_new_negacyclic(const struct polyntt_ring *ring,
                                                  size_t len,
                                                  struct polyntt_domain **out);

/*
 Frees a domain. Handles that were made from it stay valid.
 */
void polyntt_domain_free(struct polyntt_domain *domain);

/*
 Prepares a, whose degree is below the domain's length, in one transform.
 */
enum polyntt_status polyntt_prepared_new(const struct polyntt_domain *domain,
                                         const uint64_t *a,
                                         size_t a_len,
                                         struct polyntt_prepared **out);

/*
 As `polyntt_prepared_new`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_prepared_new_u32(const struct polyntt_domain *domain,
                                             const uint32_t *a,
                                             size_t a_len,
                                             struct polyntt_prepared **out);

/*
 Frees a prepared operand.
 */
void polyntt_prepared_free(struct polyntt_prepared *a);

/*
 out = a b in the domain of a, in two transforms. The degree of b is below the domain's
 length, and out_len is at least that length.
 */
enum polyntt_status polyntt_prepared_mul(const struct polyntt_prepared *a,
                                         uint64_t *out,
                                         size_t out_len,
                                         const uint64_t *b,
                                         size_t b_len);

/*
 As `polyntt_prepared_mul`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_prepared_mul_u32(const struct polyntt_prepared *a,
                                             uint32_t *out,
                                             size_t out_len,
                                             const uint32_t *b,
                                             size_t b_len);

/*
 Makes a sum that is zero.
 */
enum polyntt_status polyntt_sum_new(const struct polyntt_domain *domain, struct polyntt_sum **out);

/*
 Frees a sum.
 */
void polyntt_sum_free(struct polyntt_sum *sum);

/*
 sum += a b, in linear time. The domains of all three have one modulus, length and kind.
 */
enum polyntt_status polyntt_sum_mul_add(struct polyntt_sum *sum,
                                        const struct polyntt_prepared *a,
                                        const struct polyntt_prepared *b);

/*
 As `polyntt_sum_mul_add`, but sum -= a b.
 */
enum polyntt_status polyntt_sum_mul_sub(struct polyntt_sum *sum,
                                        const struct polyntt_prepared *a,
                                        const struct polyntt_prepared *b);

/*
 Writes the coefficients of the sum, in one transform, and sets it to zero. out_len is at
 least the domain's length.
 */
enum polyntt_status polyntt_sum_take(struct polyntt_sum *sum, uint64_t *out, size_t out_len);

/*
 As `polyntt_sum_take`, on 32-bit words, for a modulus of at most 2^32.
 */
enum polyntt_status polyntt_sum_take_u32(struct polyntt_sum *sum, uint32_t *out, size_t out_len);

/*
 Makes the transform whose output j is a(root^j), or a(root^(2j + 1)) if negacyclic. The
 modulus p must be prime.

 `flags` is 0 or a sum of POLYNTT_NEGACYCLIC, POLYNTT_BIT_REVERSED and POLYNTT_LEAST_ROOT.
 `root` has order len, or 2 len if negacyclic, and that order must divide p - 1. A `root` of
 0 asks for g^((p - 1) / order), g the least primitive root.
 */
enum polyntt_status polyntt_ntt_new(const struct polyntt_ring *ring,
                                    size_t len,
                                    uint32_t flags,
                                    uint64_t root,
                                    struct polyntt_ntt **out);

/*
 As `polyntt_ntt_new`, with every point multiplied by `shift`, and only len / block_len
 points: for each point z, the output holds the coefficients of a mod (x^block_len - z). The
 order of `root` follows the number of points. With 1 for both, this is `polyntt_ntt_new`.
 */
enum polyntt_status polyntt_ntt_new_general(const struct polyntt_ring *ring,
                                            size_t len,
                                            uint32_t flags,
                                            uint64_t root,
                                            uint64_t shift,
                                            size_t block_len,
                                            struct polyntt_ntt **out);

/*
 Frees a plan.
 */
void polyntt_ntt_free(struct polyntt_ntt *plan);

/*
 The plan's root of unity.
 */
enum polyntt_status polyntt_ntt_root(const struct polyntt_ntt *plan, uint64_t *out);

/*
 Fills `out` with the largest primes of exactly `bits` bits that have a root of unity of
 order `order`, largest first. POLYNTT_NO_SOLUTION if there are not so many.
 */
enum polyntt_status polyntt_ntt_primes(uint64_t *out,
                                       size_t out_len,
                                       uint32_t bits,
                                       uint64_t order);

/*
 Replaces coefficients by values. `data_len` is the plan's length.
 */
enum polyntt_status polyntt_ntt_forward(const struct polyntt_ntt *plan,
                                        uint64_t *data,
                                        size_t data_len);

/*
 As `polyntt_ntt_forward`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_forward_u32(const struct polyntt_ntt *plan,
                                            uint32_t *data,
                                            size_t data_len);

/*
 Undoes `polyntt_ntt_forward`, scaling included.
 */
enum polyntt_status polyntt_ntt_inverse(const struct polyntt_ntt *plan,
                                        uint64_t *data,
                                        size_t data_len);

/*
 As `polyntt_ntt_inverse`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_inverse_u32(const struct polyntt_ntt *plan,
                                            uint32_t *data,
                                            size_t data_len);

/*
 Transforms any number of polynomials that stand one after another, in parallel. `data_len`
 is a multiple of the plan's length.
 */
enum polyntt_status polyntt_ntt_forward_batch(const struct polyntt_ntt *plan,
                                              uint64_t *data,
                                              size_t data_len);

/*
 As `polyntt_ntt_forward_batch`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_forward_batch_u32(const struct polyntt_ntt *plan,
                                                  uint32_t *data,
                                                  size_t data_len);

/*
 Undoes `polyntt_ntt_forward_batch`.
 */
enum polyntt_status polyntt_ntt_inverse_batch(const struct polyntt_ntt *plan,
                                              uint64_t *data,
                                              size_t data_len);

/*
 As `polyntt_ntt_inverse_batch`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_inverse_batch_u32(const struct polyntt_ntt *plan,
                                                  uint32_t *data,
                                                  size_t data_len);

/*
 Transforms each column of a row-major matrix with rows of `width` words, in parallel.
 `data_len` is `width` times the plan's length.
 */
enum polyntt_status polyntt_ntt_forward_columns(const struct polyntt_ntt *plan,
                                                uint64_t *data,
                                                size_t data_len,
                                                size_t width);

/*
 As `polyntt_ntt_forward_columns`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_forward_columns_u32(const struct polyntt_ntt *plan,
                                                    uint32_t *data,
                                                    size_t data_len,
                                                    size_t width);

/*
 Undoes `polyntt_ntt_forward_columns`.
 */
enum polyntt_status polyntt_ntt_inverse_columns(const struct polyntt_ntt *plan,
                                                uint64_t *data,
                                                size_t data_len,
                                                size_t width);

/*
 As `polyntt_ntt_inverse_columns`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_inverse_columns_u32(const struct polyntt_ntt *plan,
                                                    uint32_t *data,
                                                    size_t data_len,
                                                    size_t width);

/*
 out = a b, for transformed polynomials. The operands and the result have the plan's length.
 */
enum polyntt_status polyntt_ntt_mul(const struct polyntt_ntt *plan,
                                    uint64_t *out,
                                    size_t out_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 As `polyntt_ntt_mul`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_mul_u32(const struct polyntt_ntt *plan,
                                        uint32_t *out,
                                        size_t out_len,
                                        const uint32_t *a,
                                        size_t a_len,
                                        const uint32_t *b,
                                        size_t b_len);

/*
 out += a b, for transformed polynomials. All three arrays have the plan's length.
 */
enum polyntt_status polyntt_ntt_mul_add(const struct polyntt_ntt *plan,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        const uint64_t *b,
                                        size_t b_len);

/*
 As `polyntt_ntt_mul_add`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_mul_add_u32(const struct polyntt_ntt *plan,
                                            uint32_t *out,
                                            size_t out_len,
                                            const uint32_t *a,
                                            size_t a_len,
                                            const uint32_t *b,
                                            size_t b_len);

/*
 Low-degree extension of `width` columns: from their values under `plan` to their values
 under `target`, which is at least as long. Both matrices are row-major, with as many rows as
 their plan's length.
 */
enum polyntt_status polyntt_ntt_extend(const struct polyntt_ntt *plan,
                                       const struct polyntt_ntt *target,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *values,
                                       size_t values_len,
                                       size_t width);

/*
 As `polyntt_ntt_extend`, on 32-bit words, for a prime below 2^32.
 */
enum polyntt_status polyntt_ntt_extend_u32(const struct polyntt_ntt *plan,
                                           const struct polyntt_ntt *target,
                                           uint32_t *out,
                                           size_t out_len,
                                           const uint32_t *values,
                                           size_t values_len,
                                           size_t width);

/*
 a = q b + r with deg r < deg b. The leading coefficient of b must be a unit. The results
 always fit a_len and b_len - 1 words.
 */
enum polyntt_status polyntt_div_rem(const struct polyntt_ring *ring,
                                    uint64_t *q,
                                    size_t q_len,
                                    uint64_t *r,
                                    size_t r_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 The derivative of a.
 */
enum polyntt_status polyntt_derivative(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len);

/*
 The integral of a with constant term 0. The integers 1 to deg a + 1 must be units. It always
 fits a_len + 1 words.
 */
enum polyntt_status polyntt_integral(const struct polyntt_ring *ring,
                                     uint64_t *out,
                                     size_t out_len,
                                     const uint64_t *a,
                                     size_t a_len);

/*
 out = a^exponent. It always fits exponent (deg a) + 1 words.
 */
enum polyntt_status polyntt_pow(const struct polyntt_ring *ring,
                                uint64_t *out,
                                size_t out_len,
                                const uint64_t *a,
                                size_t a_len,
                                uint64_t exponent);

/*
 out = a(b). It always fits (deg a)(deg b) + 1 words.
 */
enum polyntt_status polyntt_compose(const struct polyntt_ring *ring,
                                    uint64_t *out,
                                    size_t out_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 out = a(x + c). It always fits a_len words.
 */
enum polyntt_status polyntt_taylor_shift(const struct polyntt_ring *ring,
                                         uint64_t *out,
                                         size_t out_len,
                                         const uint64_t *a,
                                         size_t a_len,
                                         uint64_t c);

/*
 The monic gcd of a and b; gcd(0, 0) = 0. It always fits the length of the longer operand.
 */
enum polyntt_status polyntt_gcd(const struct polyntt_ring *ring,
                                uint64_t *g,
                                size_t g_len,
                                const uint64_t *a,
                                size_t a_len,
                                const uint64_t *b,
                                size_t b_len);

/*
 s a + t b = g, the monic gcd, with s and t of least degrees. Each result always fits the
 length of the longer operand.
 */
enum polyntt_status polyntt_xgcd(const struct polyntt_ring *ring,
                                 uint64_t *g,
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
 The last two rows r = s a + t b of Euclid's algorithm, where r1 is the first remainder, b
 included, whose degree is below `degree`. Each result always fits one word more than the
 longer operand has.
 */
enum polyntt_status polyntt_half_gcd(const struct polyntt_ring *ring,
                                     uint64_t *r0,
                                     size_t r0_len,
                                     uint64_t *s0,
                                     size_t s0_len,
                                     uint64_t *t0,
                                     size_t t0_len,
                                     uint64_t *r1,
                                     size_t r1_len,
                                     uint64_t *s1,
                                     size_t s1_len,
                                     uint64_t *t1,
                                     size_t t1_len,
                                     const uint64_t *a,
                                     size_t a_len,
                                     const uint64_t *b,
                                     size_t b_len,
                                     size_t degree);

/*
 The `count` quotients that lead to the rows of `polyntt_half_gcd`, one after another, and
 their lengths. Each list always fits a_len + 2 b_len entries.
 */
enum polyntt_status polyntt_quotient_sequence(const struct polyntt_ring *ring,
                                              uint64_t *quotients,
                                              size_t quotients_len,
                                              size_t *lens,
                                              size_t lens_len,
                                              size_t *count,
                                              const uint64_t *a,
                                              size_t a_len,
                                              const uint64_t *b,
                                              size_t b_len,
                                              size_t degree);

/*
 The determinant of Sylvester's matrix for the true degrees; 0 if a or b is 0.
 */
enum polyntt_status polyntt_resultant(const struct polyntt_ring *ring,
                                      uint64_t *out,
                                      const uint64_t *a,
                                      size_t a_len,
                                      const uint64_t *b,
                                      size_t b_len);

/*
 The discriminant of a; 0 for a constant.
 */
enum polyntt_status polyntt_discriminant(const struct polyntt_ring *ring,
                                         uint64_t *out,
                                         const uint64_t *a,
                                         size_t a_len);

/*
 r / t = a mod f in lowest terms, with t monic, deg r <= degree and deg t < deg f - degree.
 */
enum polyntt_status polyntt_rational_reconstruction(const struct polyntt_ring *ring,
                                                    uint64_t *r,
                                                    size_t r_len,
                                                    uint64_t *t,
                                                    size_t t_len,
                                                    const uint64_t *a,
                                                    size_t a_len,
                                                    const uint64_t *f,
                                                    size_t f_len,
                                                    size_t degree);

/*
 p / q = a mod x^(m + n + 1) in lowest terms, with deg p <= m, deg q <= n and q(0) = 1.
 */
enum polyntt_status polyntt_pade(const struct polyntt_ring *ring,
                                 uint64_t *p,
                                 size_t p_len,
                                 uint64_t *q,
                                 size_t q_len,
                                 const uint64_t *a,
                                 size_t a_len,
                                 size_t m,
                                 size_t n);

/*
 The monic f of least degree for which the sum of `f[j] terms[i + j]` is 0 for every i. It
 always fits terms_len + 1 words.
 */
enum polyntt_status polyntt_min_recurrence(const struct polyntt_ring *ring,
                                           uint64_t *f,
                                           size_t f_len,
                                           const uint64_t *terms,
                                           size_t terms_len);

/*
 Term `index`, counted from 0, of the sequence that starts with deg f initial terms and obeys
 the recurrence f, as `polyntt_min_recurrence` defines it.
 */
enum polyntt_status polyntt_nth_term(const struct polyntt_ring *ring,
                                     uint64_t *out,
                                     const uint64_t *f,
                                     size_t f_len,
                                     const uint64_t *initial,
                                     size_t initial_len,
                                     uint64_t index);

/*
 As `polyntt_nth_term`, for the out_len terms from `start` on.
 */
enum polyntt_status polyntt_recurrence_terms(const struct polyntt_ring *ring,
                                             uint64_t *out,
                                             size_t out_len,
                                             const uint64_t *f,
                                             size_t f_len,
                                             const uint64_t *initial,
                                             size_t initial_len,
                                             uint64_t start);

/*
 The `count` roots of a modulo a prime, in increasing order, and their multiplicities. deg a
 entries always suffice. The seed changes only the time.
 */
enum polyntt_status polyntt_roots(const struct polyntt_ring *ring,
                                  uint64_t *roots,
                                  size_t roots_len,
                                  size_t *multiplicities,
                                  size_t multiplicities_len,
                                  size_t *count,
                                  const uint64_t *a,
                                  size_t a_len,
                                  uint64_t seed);

/*
 Sets `out` to 1 if a is irreducible modulo a prime, and to 0 if not.
 */
enum polyntt_status polyntt_is_irreducible(const struct polyntt_ring *ring,
                                           int *out,
                                           const uint64_t *a,
                                           size_t a_len);

/*
 The `count` monic irreducible factors of a modulo a prime, one after another by degree, with
 their lengths and multiplicities. They take at most 2 deg a words, and the other two lists
 deg a entries. The seed changes only the time.
 */
enum polyntt_status polyntt_factor(const struct polyntt_ring *ring,
                                   uint64_t *factors,
                                   size_t factors_len,
                                   size_t *lens,
                                   size_t lens_len,
                                   size_t *multiplicities,
                                   size_t multiplicities_len,
                                   size_t *count,
                                   const uint64_t *a,
                                   size_t a_len,
                                   uint64_t seed);

/*
 The least e with base^e = a, or POLYNTT_NO_SOLUTION. Neither a nor the base need be reduced.
 */
enum polyntt_status polyntt_discrete_log(const struct polyntt_ring *ring,
                                         uint64_t *out,
                                         uint64_t a,
                                         uint64_t base);

/*
 The `count` terms, by increasing exponent, of the sparsest polynomial that has `values[i]`
 at base^i modulo a prime. 2t values determine t terms. values_len / 2 entries always
 suffice.
 */
enum polyntt_status polyntt_sparse_interpolate(const struct polyntt_ring *ring,
                                               uint64_t *exponents,
                                               size_t exponents_len,
                                               uint64_t *coefficients,
                                               size_t coefficients_len,
                                               size_t *count,
                                               const uint64_t *values,
                                               size_t values_len,
                                               uint64_t base,
                                               uint64_t seed);

/*
 out = g(h) mod f. The leading coefficient of f must be a unit. The result always fits f_len
 - 1 words.
 */
enum polyntt_status polyntt_compose_mod(const struct polyntt_ring *ring,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *g,
                                        size_t g_len,
                                        const uint64_t *h,
                                        size_t h_len,
                                        const uint64_t *f,
                                        size_t f_len);

/*
 Prepares f, whose leading coefficient must be a unit.
 */
enum polyntt_status polyntt_modulus_new(const struct polyntt_ring *ring,
                                        const uint64_t *f,
                                        size_t f_len,
                                        struct polyntt_modulus **out);

/*
 Frees a prepared modulus.
 */
void polyntt_modulus_free(struct polyntt_modulus *modulus);

/*
 a = q f + r with deg r < deg f.
 */
enum polyntt_status polyntt_modulus_div_rem(const struct polyntt_modulus *modulus,
                                            uint64_t *q,
                                            size_t q_len,
                                            uint64_t *r,
                                            size_t r_len,
                                            const uint64_t *a,
                                            size_t a_len);

/*
 out = a mod f.
 */
enum polyntt_status polyntt_modulus_reduce(const struct polyntt_modulus *modulus,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len);

/*
 out = a b mod f.
 */
enum polyntt_status polyntt_modulus_mul(const struct polyntt_modulus *modulus,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        const uint64_t *b,
                                        size_t b_len);

/*
 out = a^exponent mod f.
 */
enum polyntt_status polyntt_modulus_pow(const struct polyntt_modulus *modulus,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        uint64_t exponent);

/*
 out = 1 / a mod f.
 */
enum polyntt_status polyntt_modulus_inv(const struct polyntt_modulus *modulus,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *a,
                                        size_t a_len);

/*
 out = g(h) mod f.
 */
enum polyntt_status polyntt_modulus_compose(const struct polyntt_modulus *modulus,
                                            uint64_t *out,
                                            size_t out_len,
                                            const uint64_t *g,
                                            size_t g_len,
                                            const uint64_t *h,
                                            size_t h_len);

/*
 `values[i] = a(points[i])`.
 */
enum polyntt_status polyntt_evaluate(const struct polyntt_ring *ring,
                                     uint64_t *values,
                                     size_t values_len,
                                     const uint64_t *a,
                                     size_t a_len,
                                     const uint64_t *points,
                                     size_t points_len);

/*
 The polynomial of least degree that has `values[i]` at `points[i]`. The points are distinct,
 and the result always fits points_len words.
 */
enum polyntt_status polyntt_interpolate(const struct polyntt_ring *ring,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *points,
                                        size_t points_len,
                                        const uint64_t *values,
                                        size_t values_len);

/*
 `values[i] = a(start ratio^i)` for every i below values_len.
 */
enum polyntt_status polyntt_evaluate_geometric(const struct polyntt_ring *ring,
                                               uint64_t *values,
                                               size_t values_len,
                                               const uint64_t *a,
                                               size_t a_len,
                                               uint64_t start,
                                               uint64_t ratio);

/*
 The polynomial of least degree that has `values[i]` at start ratio^i. Those points must be
 distinct, and the result always fits values_len words.
 */
enum polyntt_status polyntt_interpolate_geometric(const struct polyntt_ring *ring,
                                                  uint64_t *out,
                                                  size_t out_len,
                                                  const uint64_t *values,
                                                  size_t values_len,
                                                  uint64_t start,
                                                  uint64_t ratio);

/*
 `out[i] = f(start + i)`, for the polynomial f of least degree that has `f(j) = values[j]`.
 */
enum polyntt_status polyntt_shift_samples(const struct polyntt_ring *ring,
                                          uint64_t *out,
                                          size_t out_len,
                                          const uint64_t *values,
                                          size_t values_len,
                                          uint64_t start);

/*
 The coefficients of a in Newton's basis 1, `x - points[0]`, `(x - points[0]) (x - points[1])`
 and so on. They always fit a_len words.
 */
enum polyntt_status polyntt_to_newton(const struct polyntt_ring *ring,
                                      uint64_t *out,
                                      size_t out_len,
                                      const uint64_t *a,
                                      size_t a_len,
                                      const uint64_t *points,
                                      size_t points_len);

/*
 The polynomial with these coefficients in that basis.
 */
enum polyntt_status polyntt_from_newton(const struct polyntt_ring *ring,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *points,
                                        size_t points_len,
                                        const uint64_t *coefficients,
                                        size_t coefficients_len);

/*
 The product of all `x - roots[i]`. It has roots_len + 1 coefficients.
 */
enum polyntt_status polyntt_from_roots(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *roots,
                                       size_t roots_len);

/*
 The product of the polynomials that stand one after another in `factors`, with these
 lengths.
 */
enum polyntt_status polyntt_mul_many(const struct polyntt_ring *ring,
                                     uint64_t *out,
                                     size_t out_len,
                                     const uint64_t *factors,
                                     size_t factors_len,
                                     const size_t *lens,
                                     size_t lens_len);

/*
 The remainders of a by each of the moduli, and their lengths. Both lists of polynomials are
 laid out as for `polyntt_mul_many`. They always fit moduli_len words.
 */
enum polyntt_status polyntt_remainders(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       size_t *out_lens,
                                       size_t out_lens_len,
                                       const uint64_t *a,
                                       size_t a_len,
                                       const uint64_t *moduli,
                                       size_t moduli_len,
                                       const size_t *lens,
                                       size_t lens_len);

/*
 The polynomial of least degree with these residues modulo coprime moduli. Both lists are
 laid out as for `polyntt_mul_many`.
 */
enum polyntt_status polyntt_chinese_remainder(const struct polyntt_ring *ring,
                                              uint64_t *out,
                                              size_t out_len,
                                              const uint64_t *residues,
                                              size_t residues_len,
                                              const size_t *residue_lens,
                                              size_t residue_lens_len,
                                              const uint64_t *moduli,
                                              size_t moduli_len,
                                              const size_t *lens,
                                              size_t lens_len);

/*
 Builds the subproduct tree of the points.
 */
enum polyntt_status polyntt_tree_new(const struct polyntt_ring *ring,
                                     const uint64_t *points,
                                     size_t points_len,
                                     struct polyntt_tree **out);

/*
 Frees a subproduct tree.
 */
void polyntt_tree_free(struct polyntt_tree *tree);

/*
 As `polyntt_evaluate`, at the tree's points.
 */
enum polyntt_status polyntt_tree_evaluate(const struct polyntt_tree *tree,
                                          uint64_t *values,
                                          size_t values_len,
                                          const uint64_t *a,
                                          size_t a_len);

/*
 As `polyntt_interpolate`, at the tree's points.
 */
enum polyntt_status polyntt_tree_interpolate(const struct polyntt_tree *tree,
                                             uint64_t *out,
                                             size_t out_len,
                                             const uint64_t *values,
                                             size_t values_len);

/*
 out = 1 / a mod x^out_len. The constant term must be a unit.
 */
enum polyntt_status polyntt_inv_series(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len);

/*
 out = a / b mod x^out_len. The constant term of b must be a unit.
 */
enum polyntt_status polyntt_div_series(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len,
                                       const uint64_t *b,
                                       size_t b_len);

/*
 The square root of a mod x^out_len that has the smaller lowest coefficient. The modulus must
 be odd, and prime unless the lowest coefficient of a is 1.
 */
enum polyntt_status polyntt_sqrt_series(const struct polyntt_ring *ring,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *a,
                                        size_t a_len);

/*
 out = log a mod x^out_len. The constant term must be 1, and 1 to out_len - 1 units.
 */
enum polyntt_status polyntt_log_series(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len);

/*
 out = exp a mod x^out_len. The constant term must be 0, and 1 to out_len - 1 units.
 */
enum polyntt_status polyntt_exp_series(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len);

/*
 out = a^exponent mod x^out_len.
 */
enum polyntt_status polyntt_pow_series(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len,
                                       uint64_t exponent);

/*
 out = a(b) mod x^out_len. The constant term of b must be 0.
 */
enum polyntt_status polyntt_compose_series(const struct polyntt_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len,
                                           const uint64_t *b,
                                           size_t b_len);

/*
 a(out) = x mod x^out_len. The constant term must be 0, and the next a unit.
 */
enum polyntt_status polyntt_revert_series(const struct polyntt_ring *ring,
                                          uint64_t *out,
                                          size_t out_len,
                                          const uint64_t *a,
                                          size_t a_len);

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
 g = gcd(a, b), on limbs; gcd(0, 0) = 0. It always fits the length of the longer operand.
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
 Reads a natural number into limbs, from text_len digits in a radix from 2 to 36. There is no
 sign, prefix or terminating zero byte.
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
enum polyntt_status polyntt_int_chinese_remainder(uint64_t *out,
                                                  size_t out_len,
                                                  const uint64_t *residues,
                                                  size_t residues_len,
                                                  const uint64_t *moduli,
                                                  size_t moduli_len);

/*
 out = a b for polynomials over the integers, whose coefficients are in two's complement.

 Lengths count limbs, and each width is the number of limbs in one coefficient of its array:
 an array of int64_t has width 1. An out_width of a_width + b_width + 1 always suffices.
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
 out = a b for polynomials modulo a natural number. Each coefficient has modulus_len limbs,
 and lengths count limbs.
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
 out = a b, which always fits one residue less than the operands have together.
 */
enum polyntt_status polyntt_big_mul(const struct polyntt_big_ring *ring,
                                    uint64_t *out,
                                    size_t out_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 The lowest coefficients of a b, as many as `out` holds.
 */
enum polyntt_status polyntt_big_mul_low(const struct polyntt_big_ring *ring,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        const uint64_t *b,
                                        size_t b_len);

/*
 Residue i of `out` is the coefficient of x^(start + i) in a b.
 */
enum polyntt_status polyntt_big_mul_middle(const struct polyntt_big_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len,
                                           const uint64_t *b,
                                           size_t b_len,
                                           size_t start);

/*
 a = q b + r with deg r < deg b. The leading coefficient of b must be a unit. The results
 always fit the length of a, and one residue less than b has.
 */
enum polyntt_status polyntt_big_div_rem(const struct polyntt_big_ring *ring,
                                        uint64_t *q,
                                        size_t q_len,
                                        uint64_t *r,
                                        size_t r_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        const uint64_t *b,
                                        size_t b_len);

/*
 The monic gcd of a and b; gcd(0, 0) = 0. It always fits the length of the longer operand.
 */
enum polyntt_status polyntt_big_gcd(const struct polyntt_big_ring *ring,
                                    uint64_t *g,
                                    size_t g_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 s a + t b = g, the monic gcd, with s and t of least degrees. Each result always fits the
 length of the longer operand.
 */
enum polyntt_status polyntt_big_xgcd(const struct polyntt_big_ring *ring,
                                     uint64_t *g,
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
 The determinant of Sylvester's matrix for the true degrees: one residue.
 */
enum polyntt_status polyntt_big_resultant(const struct polyntt_big_ring *ring,
                                          uint64_t *out,
                                          size_t out_len,
                                          const uint64_t *a,
                                          size_t a_len,
                                          const uint64_t *b,
                                          size_t b_len);

/*
 The monic f of least degree for which the sum of `f[j] terms[i + j]` is 0 for every i. It
 always fits one residue more than there are terms.
 */
enum polyntt_status polyntt_big_min_recurrence(const struct polyntt_big_ring *ring,
                                               uint64_t *f,
                                               size_t f_len,
                                               const uint64_t *terms,
                                               size_t terms_len);

/*
 As many terms of 1 / a as `out` holds. The constant term must be a unit.
 */
enum polyntt_status polyntt_big_inv_series(const struct polyntt_big_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len);

/*
 As many terms of log a as `out` holds. The constant term must be 1.
 */
enum polyntt_status polyntt_big_log_series(const struct polyntt_big_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len);

/*
 As many terms of exp a as `out` holds. The constant term must be 0.
 */
enum polyntt_status polyntt_big_exp_series(const struct polyntt_big_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len);

/*
 The value of a at each of the points.
 */
enum polyntt_status polyntt_big_evaluate(const struct polyntt_big_ring *ring,
                                         uint64_t *values,
                                         size_t values_len,
                                         const uint64_t *a,
                                         size_t a_len,
                                         const uint64_t *points,
                                         size_t points_len);

/*
 The polynomial of least degree that has these values at these distinct points. It always fits
 points_len limbs.
 */
enum polyntt_status polyntt_big_interpolate(const struct polyntt_big_ring *ring,
                                            uint64_t *out,
                                            size_t out_len,
                                            const uint64_t *points,
                                            size_t points_len,
                                            const uint64_t *values,
                                            size_t values_len);

/*
 The monic polynomial with these roots. It has one residue more.
 */
enum polyntt_status polyntt_big_from_roots(const struct polyntt_big_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *roots,
                                           size_t roots_len);

/*
 The `count` roots of a modulo a prime, in increasing order, and their multiplicities. deg a
 of each always suffice. The seed changes only the time.
 */
enum polyntt_status polyntt_big_roots(const struct polyntt_big_ring *ring,
                                      uint64_t *roots,
                                      size_t roots_len,
                                      size_t *multiplicities,
                                      size_t multiplicities_len,
                                      size_t *count,
                                      const uint64_t *a,
                                      size_t a_len,
                                      uint64_t seed);

/*
 Sets `out` to 1 if a is irreducible modulo a prime, and to 0 if not.
 */
enum polyntt_status polyntt_big_is_irreducible(const struct polyntt_big_ring *ring,
                                               int *out,
                                               const uint64_t *a,
                                               size_t a_len);

/*
 The `count` monic irreducible factors of a modulo a prime, one after another by degree, with
 their lengths in limbs and their multiplicities. They take at most 2 deg a residues, and the
 other two lists deg a entries. The seed changes only the time.
 */
enum polyntt_status polyntt_big_factor(const struct polyntt_big_ring *ring,
                                       uint64_t *factors,
                                       size_t factors_len,
                                       size_t *lens,
                                       size_t lens_len,
                                       size_t *multiplicities,
                                       size_t multiplicities_len,
                                       size_t *count,
                                       const uint64_t *a,
                                       size_t a_len,
                                       uint64_t seed);

/*
 Makes the transform of `len` residues, a power of two, whose output j is a(root^j), or
 a(root^(2j + 1)) if negacyclic. The modulus p must be prime. `flags` is as for
 `polyntt_ntt_new`.

 `root` is one residue of order len, or 2 len if negacyclic. An empty one, or 0, asks for
 g^((p - 1) / order). For the primes of `polyntt_big_ring_named`, g is 5, 7, 22, 5, 5 and 3,
 as their users have it; for a prime of one limb the least primitive root; and for any other
 the least quadratic non-residue.

 A transform is linear, so residues in Montgomery's form stay in it.
 */
enum polyntt_status polyntt_big_ntt_new(const struct polyntt_big_ring *ring,
                                        size_t len,
                                        uint32_t flags,
                                        const uint64_t *root,
                                        size_t root_len,
                                        struct polyntt_big_ntt **out);

/*
 As `polyntt_big_ntt_new`, with every point multiplied by the residue `shift`.
 */
enum polyntt_status polyntt_big_ntt_new_coset(const struct polyntt_big_ring *ring,
                                              size_t len,
                                              uint32_t flags,
                                              const uint64_t *root,
                                              size_t root_len,
                                              const uint64_t *shift,
                                              size_t shift_len,
                                              struct polyntt_big_ntt **out);

/*
 Frees a plan.
 */
void polyntt_big_ntt_free(struct polyntt_big_ntt *plan);

/*
 The plan's root of unity: one residue.
 */
enum polyntt_status polyntt_big_ntt_root(const struct polyntt_big_ntt *plan,
                                         uint64_t *out,
                                         size_t out_len);

/*
 Replaces coefficients by values, in place. `data_len` is the plan's length times the width.
 */
enum polyntt_status polyntt_big_ntt_forward(const struct polyntt_big_ntt *plan,
                                            uint64_t *data,
                                            size_t data_len);

/*
 Undoes `polyntt_big_ntt_forward`, scaling included.
 */
enum polyntt_status polyntt_big_ntt_inverse(const struct polyntt_big_ntt *plan,
                                            uint64_t *data,
                                            size_t data_len);

/*
 Transforms any number of polynomials that stand one after another, in parallel.
 */
enum polyntt_status polyntt_big_ntt_forward_batch(const struct polyntt_big_ntt *plan,
                                                  uint64_t *data,
                                                  size_t data_len);

/*
 Undoes `polyntt_big_ntt_forward_batch`.
 */
enum polyntt_status polyntt_big_ntt_inverse_batch(const struct polyntt_big_ntt *plan,
                                                  uint64_t *data,
                                                  size_t data_len);

/*
 out = a b, for transformed polynomials. The operands and the result have the plan's length.
 */
enum polyntt_status polyntt_big_ntt_mul(const struct polyntt_big_ntt *plan,
                                        uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        const uint64_t *b,
                                        size_t b_len);

/*
 out += a b, for transformed polynomials. All three arrays have the plan's length.
 */
enum polyntt_status polyntt_big_ntt_mul_add(const struct polyntt_big_ntt *plan,
                                            uint64_t *out,
                                            size_t out_len,
                                            const uint64_t *a,
                                            size_t a_len,
                                            const uint64_t *b,
                                            size_t b_len);

/*
 Low-degree extension of so many columns: from their values under `plan` to their values
 under `target`, which is at least as long. Both matrices are row-major, with as many rows as
 their plan's length.
 */
enum polyntt_status polyntt_big_ntt_extend(const struct polyntt_big_ntt *plan,
                                           const struct polyntt_big_ntt *target,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *values,
                                           size_t values_len,
                                           size_t columns);

/*
 Makes the ring of integers modulo the number with these limbs, least significant first. It
 is at least 2, and its last limb is not 0.
 */
enum polyntt_status polyntt_big_ring_new(const uint64_t *modulus,
                                         size_t modulus_len,
                                         struct polyntt_big_ring **out);

/*
 Makes the scalar field with this name, of name_len bytes: bn254, bls12-381, bls12-377,
 pallas, vesta or stark252. Each has a width of 4.
 */
enum polyntt_status polyntt_big_ring_named(const char *name,
                                           size_t name_len,
                                           struct polyntt_big_ring **out);

/*
 Frees a ring. Handles that were made from it stay valid.
 */
void polyntt_big_ring_free(struct polyntt_big_ring *ring);

/*
 The limbs of N.
 */
enum polyntt_status polyntt_big_ring_modulus(const struct polyntt_big_ring *ring,
                                             uint64_t *out,
                                             size_t out_len);

/*
 Sets `out` to 1 if the number with the limbs n is prime, and to 0 if not. Past one limb, this
 is the Baillie-PSW test, which no composite is known to pass.
 */
enum polyntt_status polyntt_big_is_prime(int *out, const uint64_t *n, size_t n_len);

/*
 The product in GF(2)[x]. In every `polyntt_gf2_` function, bit i of word j is the coefficient
 of x^(64 j + i), as in NTL and gf2x. If a and b are one array, this is a square, in linear time.
 */
enum polyntt_status polyntt_gf2_mul(uint64_t *out,
                                    size_t out_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 a = q b + r with deg r < deg b.
 */
enum polyntt_status polyntt_gf2_div_rem(uint64_t *q,
                                        size_t q_len,
                                        uint64_t *r,
                                        size_t r_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        const uint64_t *b,
                                        size_t b_len);

/*
 The gcd, which is 0 for two zeros.
 */
enum polyntt_status polyntt_gf2_gcd(uint64_t *g,
                                    size_t g_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len);

/*
 The gcd g = s a + t b, with s and t of least degrees.
 */
enum polyntt_status polyntt_gf2_xgcd(uint64_t *g,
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
 1 / a modulo f.
 */
enum polyntt_status polyntt_gf2_inv_mod(uint64_t *out,
                                        size_t out_len,
                                        const uint64_t *a,
                                        size_t a_len,
                                        const uint64_t *f,
                                        size_t f_len);

/*
 The f of least degree with sum f[j] u[i + j] = 0, for the first `count` bits u of `terms`.
 */
enum polyntt_status polyntt_gf2_min_recurrence(uint64_t *f,
                                               size_t f_len,
                                               const uint64_t *terms,
                                               size_t terms_len,
                                               size_t count);

/*
 1 if f has positive degree and no proper factor, and otherwise 0.
 */
enum polyntt_status polyntt_gf2_is_irreducible(int *out, const uint64_t *f, size_t f_len);

/*
 The `count` irreducible factors of f in rising order, one after another, with their lengths
 in words and their multiplicities. For f of degree n, n items
 are enough in each array.
 */
enum polyntt_status polyntt_gf2_factor(uint64_t *factors,
                                       size_t factors_len,
                                       size_t *lens,
                                       size_t lens_len,
                                       size_t *multiplicities,
                                       size_t multiplicities_len,
                                       size_t *count,
                                       const uint64_t *f,
                                       size_t f_len,
                                       uint64_t seed);

/*
 The product of a, rows by inner, and b, inner by cols. Each row of a matrix over GF(2) has
 just enough whole words, with no bit set past its last column, and so has a vector.
 */
enum polyntt_status polyntt_gf2_matrix_mul(uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len,
                                           const uint64_t *b,
                                           size_t b_len,
                                           size_t rows,
                                           size_t inner,
                                           size_t cols);

/*
 The rank.
 */
enum polyntt_status polyntt_gf2_matrix_rank(size_t *rank,
                                            const uint64_t *a,
                                            size_t a_len,
                                            size_t rows,
                                            size_t cols);

/*
 The `rank` rows of the reduced row echelon form that are not zero, and the columns of their
 leading ones.
 */
enum polyntt_status polyntt_gf2_matrix_echelon(uint64_t *out,
                                               size_t out_len,
                                               size_t *pivots,
                                               size_t pivots_len,
                                               size_t *rank,
                                               const uint64_t *a,
                                               size_t a_len,
                                               size_t rows,
                                               size_t cols);

/*
 The inverse of a square matrix.
 */
enum polyntt_status polyntt_gf2_matrix_inverse(uint64_t *out,
                                               size_t out_len,
                                               const uint64_t *a,
                                               size_t a_len,
                                               size_t size);

/*
 The solution of A x = b whose free unknowns are zero.
 */
enum polyntt_status polyntt_gf2_matrix_solve(uint64_t *x,
                                             size_t x_len,
                                             const uint64_t *a,
                                             size_t a_len,
                                             size_t rows,
                                             size_t cols,
                                             const uint64_t *b,
                                             size_t b_len);

/*
 A basis of the solutions of A x = 0, as `count` rows.
 */
enum polyntt_status polyntt_gf2_matrix_kernel(uint64_t *basis,
                                              size_t basis_len,
                                              size_t *count,
                                              const uint64_t *a,
                                              size_t a_len,
                                              size_t rows,
                                              size_t cols);

/*
 Makes the code of n = points_len distinct points, modulo a prime, for messages of k symbols.
 The word is the message, read as a polynomial, evaluated at the points.
 */
enum polyntt_status polyntt_rs_new(const struct polyntt_ring *ring,
                                   const uint64_t *points,
                                   size_t points_len,
                                   size_t k,
                                   struct polyntt_rs **out);

/*
 As `polyntt_rs_new`, but the message is the first k symbols of its word.
 */
enum polyntt_status polyntt_rs_new_systematic(const struct polyntt_ring *ring,
                                              const uint64_t *points,
                                              size_t points_len,
                                              size_t k,
                                              struct polyntt_rs **out);

/*
 Frees a code.
 */
void polyntt_rs_free(struct polyntt_rs *code);

/*
 The n symbols of the word of a message. A message shorter than k is padded with zeros.
 */
enum polyntt_status polyntt_rs_encode(const struct polyntt_rs *code,
                                      uint64_t *word,
                                      size_t word_len,
                                      const uint64_t *message,
                                      size_t message_len);

/*
 The k symbols of the message whose word is within e errors of the n received symbols, where
 2e + s <= n - k for s erased positions; POLYNTT_UNDECODABLE if there is none. A word with
 more errors may be that close to the word of another message.
 */
enum polyntt_status polyntt_rs_decode(const struct polyntt_rs *code,
                                      uint64_t *message,
                                      size_t message_len,
                                      const uint64_t *received,
                                      size_t received_len,
                                      const size_t *erasures,
                                      size_t erasures_len);

/*
 As `polyntt_rs_decode`, but gives the corrected word, the positions that changed, in
 increasing order, and their count. n - k positions always suffice; with positions_len 0 they
 are left out.
 */
enum polyntt_status polyntt_rs_correct(const struct polyntt_rs *code,
                                       uint64_t *word,
                                       size_t word_len,
                                       size_t *positions,
                                       size_t positions_len,
                                       size_t *count,
                                       const uint64_t *received,
                                       size_t received_len,
                                       const size_t *erasures,
                                       size_t erasures_len);

/*
 Makes a code of n bytes for messages of k, over the field of at most 256 elements with this
 polynomial, such as 0x11D. The generator's roots are alpha^(root_step (first_root + i)),
 where alpha is the least primitive element. Bytes are in sending order, the highest degree
 first: a systematic word is its message and then the parity, as in libfec, and any other is
 the message times the generator. QR codes and DVDs have the arguments 0x11D, 0, 1, n, k, 1.
 */
enum polyntt_status polyntt_rs8_new(uint32_t polynomial,
                                    uint64_t first_root,
                                    uint64_t root_step,
                                    size_t n,
                                    size_t k,
                                    int systematic,
                                    struct polyntt_rs8 **out);

/*
 Makes the CCSDS code with 32 bytes of parity for messages of k <= 223 bytes, in the dual
 basis or the conventional one.
 */
enum polyntt_status polyntt_rs8_new_ccsds(size_t k, int dual_basis, struct polyntt_rs8 **out);

/*
 Frees a code.
 */
void polyntt_rs8_free(struct polyntt_rs8 *code);

/*
 The n bytes of the word of a message of k.
 */
enum polyntt_status polyntt_rs8_encode(const struct polyntt_rs8 *code,
                                       uint8_t *word,
                                       size_t word_len,
                                       const uint8_t *message,
                                       size_t message_len);

/*
 As `polyntt_rs_decode`, on bytes.
 */
enum polyntt_status polyntt_rs8_decode(const struct polyntt_rs8 *code,
                                       uint8_t *message,
                                       size_t message_len,
                                       const uint8_t *received,
                                       size_t received_len,
                                       const size_t *erasures,
                                       size_t erasures_len);

/*
 As `polyntt_rs_correct`, on bytes.
 */
enum polyntt_status polyntt_rs8_correct(const struct polyntt_rs8 *code,
                                        uint8_t *word,
                                        size_t word_len,
                                        size_t *positions,
                                        size_t positions_len,
                                        size_t *count,
                                        const uint8_t *received,
                                        size_t received_len,
                                        const size_t *erasures,
                                        size_t erasures_len);

/*
 Makes the code for at most 65536 shards in all. Up to 256 it has the bytes of ISA-L's
 gf_gen_cauchy1_matrix, and beyond those of `polyntt_shards_new_transform`.
 */
enum polyntt_status polyntt_shards_new(size_t k, size_t m, struct polyntt_shards **out);

/*
 Makes the code whose parity has the weights of `matrix`, m rows of k, over GF(256) by 0x11D,
 for at most 256 shards in all.
 */
enum polyntt_status polyntt_shards_new_matrix(size_t k,
                                              size_t m,
                                              const uint8_t *matrix,
                                              size_t matrix_len,
                                              struct polyntt_shards **out);

/*
 Makes the code over GF(2^16) that takes O(n log n). Its parity shards have an even length:
 one byte more than the data shards, if theirs is odd.
 */
enum polyntt_status polyntt_shards_new_transform(size_t k, size_t m, struct polyntt_shards **out);

/*
 Frees a code.
 */
void polyntt_shards_free(struct polyntt_shards *code);

/*
 The length of the parity shards for data shards of `len` bytes.
 */
enum polyntt_status polyntt_shards_parity_len(const struct polyntt_shards *code,
                                              size_t *out,
                                              size_t len);

/*
 Fills the m parity shards from the k data shards, which have `len` bytes each. Here and in
 `polyntt_shards_recover`, a shard that is written may overlap no other.
 */
enum polyntt_status polyntt_shards_encode(const struct polyntt_shards *code,
                                          uint8_t *const *parity,
                                          size_t parity_len,
                                          const uint8_t *const *data,
                                          size_t data_len,
                                          size_t len);

/*
 Fills the lost shards, data or parity, from the known ones. Each list of shards has a list of
 their indices, and the data shards have `len` bytes.
 */
enum polyntt_status polyntt_shards_recover(const struct polyntt_shards *code,
                                           uint8_t *const *lost,
                                           size_t lost_len,
                                           const size_t *lost_indices,
                                           size_t lost_indices_len,
                                           const uint8_t *const *known,
                                           size_t known_len,
                                           const size_t *known_indices,
                                           size_t known_indices_len,
                                           size_t len);

/*
 Splits a secret, modulo a prime, into a share of secret_len words at each of the distinct
 nonzero points, with the operating system's entropy. Any `threshold` of them recover it. The
 shares stand one after another, in the order of the points.
 */
enum polyntt_status polyntt_share_split(const struct polyntt_ring *ring,
                                        uint64_t *shares,
                                        size_t shares_len,
                                        const uint64_t *secret,
                                        size_t secret_len,
                                        const uint64_t *points,
                                        size_t points_len,
                                        size_t threshold);

/*
 Recovers a secret from a share at each point. Among threshold + 2e shares, e may be wrong,
 and `wrong` gets a 1 or a 0 for each share, unless wrong_len is 0.
 */
enum polyntt_status polyntt_share_recover(const struct polyntt_ring *ring,
                                          uint64_t *secret,
                                          size_t secret_len,
                                          uint8_t *wrong,
                                          size_t wrong_len,
                                          const uint64_t *shares,
                                          size_t shares_len,
                                          const uint64_t *points,
                                          size_t points_len,
                                          size_t threshold);

/*
 Splits bytes into count <= 255 serialized shares of secret_len + 11 bytes each, with the
 operating system's entropy. Any `threshold` of them recover the secret. The shares stand one
 after another.
 */
enum polyntt_status polyntt_share_split_bytes(uint8_t *shares,
                                              size_t shares_len,
                                              const uint8_t *secret,
                                              size_t secret_len,
                                              size_t threshold,
                                              size_t count);

/*
 As `polyntt_share_recover`, from count <= 255 serialized shares in any order. The secret is
 11 bytes shorter than a share.
 */
enum polyntt_status polyntt_share_recover_bytes(uint8_t *secret,
                                                size_t secret_len,
                                                uint8_t *wrong,
                                                size_t wrong_len,
                                                const uint8_t *shares,
                                                size_t shares_len,
                                                size_t count);

/*
 Sets `out` to 1 if c = a b and to 0 if not, in linear time for a prime modulus, or by
 multiplying where that is faster. A false product passes with a probability of at most
 2^-64, if whoever made it did not know the seed.
 */
enum polyntt_status polyntt_check_mul(const struct polyntt_ring *ring,
                                      int *out,
                                      const uint64_t *c,
                                      size_t c_len,
                                      const uint64_t *a,
                                      size_t a_len,
                                      const uint64_t *b,
                                      size_t b_len,
                                      uint64_t seed);

/*
 As `polyntt_check_mul`, for matrices stored row by row: a is rows by inner, and b inner by
 cols.
 */
enum polyntt_status polyntt_check_matrix_mul(const struct polyntt_ring *ring,
                                             int *out,
                                             const uint64_t *c,
                                             size_t c_len,
                                             const uint64_t *a,
                                             size_t a_len,
                                             const uint64_t *b,
                                             size_t b_len,
                                             size_t rows,
                                             size_t inner,
                                             size_t cols,
                                             uint64_t seed);

/*
 Makes the matrix that has `values[k]` in row `row[k]` and column `col[k]`, counted from 0.
 Values at the same place add up.
 */
enum polyntt_status polyntt_sparse_new(const struct polyntt_ring *ring,
                                       size_t rows,
                                       size_t cols,
                                       const size_t *row,
                                       size_t row_len,
                                       const size_t *col,
                                       size_t col_len,
                                       const uint64_t *values,
                                       size_t values_len,
                                       struct polyntt_sparse **out);

/*
 Makes the matrix whose products `apply` computes. The context must outlive the handle.
 */
enum polyntt_status polyntt_sparse_new_black_box(const struct polyntt_ring *ring,
                                                 size_t rows,
                                                 size_t cols,
                                                 polyntt_black_box apply,
                                                 void *context,
                                                 struct polyntt_sparse **out);

/*
 Makes another handle to the same matrix, whose runs report to `progress`. The context must
 outlive the new handle, and either handle may be freed first.
 */
enum polyntt_status polyntt_sparse_with_progress(const struct polyntt_sparse *matrix,
                                                 polyntt_progress progress,
                                                 void *context,
                                                 struct polyntt_sparse **out);

/*
 Frees a sparse matrix.
 */
void polyntt_sparse_free(struct polyntt_sparse *matrix);

/*
 out = A x.
 */
enum polyntt_status polyntt_sparse_apply(const struct polyntt_sparse *matrix,
                                         uint64_t *out,
                                         size_t out_len,
                                         const uint64_t *x,
                                         size_t x_len);

/*
 A checked solution of A x = b, or POLYNTT_NO_SOLUTION if there is none. If there are many,
 the seed may pick one.
 */
enum polyntt_status polyntt_sparse_solve(const struct polyntt_sparse *matrix,
                                         uint64_t *x,
                                         size_t x_len,
                                         const uint64_t *b,
                                         size_t b_len,
                                         uint64_t seed);

/*
 The determinant of a square matrix. It is certain for every seed.
 */
enum polyntt_status polyntt_sparse_det(const struct polyntt_sparse *matrix,
                                       uint64_t *out,
                                       uint64_t seed);

/*
 The rank. It is never too high, and too low with probability at most 2^-64.
 */
enum polyntt_status polyntt_sparse_rank(const struct polyntt_sparse *matrix,
                                        size_t *out,
                                        uint64_t seed);

/*
 A nonzero x with A x = 0, or zeros if there is none.
 */
enum polyntt_status polyntt_sparse_kernel_vector(const struct polyntt_sparse *matrix,
                                                 uint64_t *x,
                                                 size_t x_len,
                                                 uint64_t seed);

/*
 `wanted` independent solutions of A x = 0, or a basis of them all if there are fewer: `count`
 vectors, one after the other.
 */
enum polyntt_status polyntt_sparse_kernel(const struct polyntt_sparse *matrix,
                                          uint64_t *basis,
                                          size_t basis_len,
                                          size_t *count,
                                          size_t wanted,
                                          uint64_t seed);

/*
 The monic minimal polynomial. With probability at most 2^-64 it is only a factor of that. It
 always fits rows + 1 words.
 */
enum polyntt_status polyntt_sparse_min_poly(const struct polyntt_sparse *matrix,
                                            uint64_t *f,
                                            size_t f_len,
                                            uint64_t seed);

/*
 out = a b, where a is `rows` by `inner` and b is `inner` by `cols`.
 */
enum polyntt_status polyntt_matrix_mul(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len,
                                       const uint64_t *b,
                                       size_t b_len,
                                       size_t rows,
                                       size_t inner,
                                       size_t cols);

/*
 The determinant of a matrix that is `size` by `size`.
 */
enum polyntt_status polyntt_matrix_det(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       const uint64_t *a,
                                       size_t a_len,
                                       size_t size);

/*
 The rank of a matrix that is `rows` by `cols`.
 */
enum polyntt_status polyntt_matrix_rank(const struct polyntt_ring *ring,
                                        size_t *out,
                                        const uint64_t *a,
                                        size_t a_len,
                                        size_t rows,
                                        size_t cols);

/*
 The inverse of a matrix that is `size` by `size`, or POLYNTT_NOT_INVERTIBLE.
 */
enum polyntt_status polyntt_matrix_inverse(const struct polyntt_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *a,
                                           size_t a_len,
                                           size_t size);

/*
 A solution of a x = b, or POLYNTT_NO_SOLUTION. Modulo a prime, its free unknowns are zero. a is
 `rows` by `cols`, b has `rows` entries, and x has `cols`.
 */
enum polyntt_status polyntt_matrix_solve(const struct polyntt_ring *ring,
                                         uint64_t *x,
                                         size_t x_len,
                                         const uint64_t *a,
                                         size_t a_len,
                                         size_t rows,
                                         size_t cols,
                                         const uint64_t *b,
                                         size_t b_len);

/*
 A basis of the solutions of a x = 0: `count` vectors of length `cols`, one after the other.
 Modulo a composite they only generate the solutions. cols^2 words always suffice.
 */
enum polyntt_status polyntt_matrix_kernel(const struct polyntt_ring *ring,
                                          uint64_t *basis,
                                          size_t basis_len,
                                          size_t *count,
                                          const uint64_t *a,
                                          size_t a_len,
                                          size_t rows,
                                          size_t cols);

/*
 The results of `polyntt_matrix_solve` and `polyntt_matrix_kernel`, from one elimination.
 */
enum polyntt_status polyntt_matrix_solutions(const struct polyntt_ring *ring,
                                             uint64_t *x,
                                             size_t x_len,
                                             uint64_t *basis,
                                             size_t basis_len,
                                             size_t *count,
                                             const uint64_t *a,
                                             size_t a_len,
                                             size_t rows,
                                             size_t cols,
                                             const uint64_t *b,
                                             size_t b_len);

/*
 The first `rank` rows of the reduced echelon form, and the columns of their leading ones.
 */
enum polyntt_status polyntt_matrix_echelon(const struct polyntt_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           size_t *pivots,
                                           size_t pivots_len,
                                           size_t *rank,
                                           const uint64_t *a,
                                           size_t a_len,
                                           size_t rows,
                                           size_t cols);

/*
 A power of a matrix that is `size` by `size`.
 */
enum polyntt_status polyntt_matrix_pow(const struct polyntt_ring *ring,
                                       uint64_t *out,
                                       size_t out_len,
                                       const uint64_t *a,
                                       size_t a_len,
                                       size_t size,
                                       uint64_t exponent);

/*
 The characteristic polynomial of such a matrix, in size + 1 words.
 */
enum polyntt_status polyntt_matrix_char_poly(const struct polyntt_ring *ring,
                                             uint64_t *f,
                                             size_t f_len,
                                             const uint64_t *a,
                                             size_t a_len,
                                             size_t size);

/*
 Its monic minimal polynomial, modulo a prime. With probability at most 2^-64 it is only a
 factor of that. It always fits size + 1 words.
 */
enum polyntt_status polyntt_matrix_min_poly(const struct polyntt_ring *ring,
                                            uint64_t *f,
                                            size_t f_len,
                                            const uint64_t *a,
                                            size_t a_len,
                                            size_t size,
                                            uint64_t seed);

/*
 The determinant of a square matrix of integers, in two's complement across the whole output,
 least word first. 2 size + 1 words always suffice.
 */
enum polyntt_status polyntt_int_matrix_det(uint64_t *out,
                                           size_t out_len,
                                           const int64_t *a,
                                           size_t a_len,
                                           size_t size);

/*
 The rank over the rationals of a matrix that is `rows` by `cols`.
 */
enum polyntt_status polyntt_int_matrix_rank(size_t *out,
                                            const int64_t *a,
                                            size_t a_len,
                                            size_t rows,
                                            size_t cols);

/*
 A rational solution of a x = b, or POLYNTT_NO_SOLUTION: `cols` numerators over their least
 common denominator. Each number takes `denominator_len` words, in two's complement with the
 least first; 2 cols + 1 always suffice.
 */
enum polyntt_status polyntt_int_matrix_solve(uint64_t *numerators,
                                             size_t numerators_len,
                                             uint64_t *denominator,
                                             size_t denominator_len,
                                             const int64_t *a,
                                             size_t a_len,
                                             size_t rows,
                                             size_t cols,
                                             const int64_t *b,
                                             size_t b_len);

/*
 out = A x, for the Toeplitz matrix with this first column and first row. Both start with the
 same entry.
 */
enum polyntt_status polyntt_toeplitz_apply(const struct polyntt_ring *ring,
                                           uint64_t *out,
                                           size_t out_len,
                                           const uint64_t *column,
                                           size_t column_len,
                                           const uint64_t *row,
                                           size_t row_len,
                                           const uint64_t *x,
                                           size_t x_len);

/*
 A solution of A x = b, or POLYNTT_NO_SOLUTION, for the matrix of `polyntt_toeplitz_apply`.
 It may have any shape and rank.
 */
enum polyntt_status polyntt_toeplitz_solve(const struct polyntt_ring *ring,
                                           uint64_t *x,
                                           size_t x_len,
                                           const uint64_t *column,
                                           size_t column_len,
                                           const uint64_t *row,
                                           size_t row_len,
                                           const uint64_t *b,
                                           size_t b_len);

/*
 out = A x, for the Hankel matrix with this first column and last row. The row starts as the
 column ends.
 */
enum polyntt_status polyntt_hankel_apply(const struct polyntt_ring *ring,
                                         uint64_t *out,
                                         size_t out_len,
                                         const uint64_t *column,
                                         size_t column_len,
                                         const uint64_t *row,
                                         size_t row_len,
                                         const uint64_t *x,
                                         size_t x_len);

/*
 A solution of A x = b, or POLYNTT_NO_SOLUTION, for the matrix of `polyntt_hankel_apply`. It
 may have any shape and rank.
 */
enum polyntt_status polyntt_hankel_solve(const struct polyntt_ring *ring,
                                         uint64_t *x,
                                         size_t x_len,
                                         const uint64_t *column,
                                         size_t column_len,
                                         const uint64_t *row,
                                         size_t row_len,
                                         const uint64_t *b,
                                         size_t b_len);

/*
 out = A x, for the matrix of all `1 / (u[i] - v[j])`.
 */
enum polyntt_status polyntt_cauchy_apply(const struct polyntt_ring *ring,
                                         uint64_t *out,
                                         size_t out_len,
                                         const uint64_t *u,
                                         size_t u_len,
                                         const uint64_t *v,
                                         size_t v_len,
                                         const uint64_t *x,
                                         size_t x_len);

/*
 The solution of A x = b for the matrix of `polyntt_cauchy_apply`, which must be square and
 nonsingular.
 */
enum polyntt_status polyntt_cauchy_solve(const struct polyntt_ring *ring,
                                         uint64_t *x,
                                         size_t x_len,
                                         const uint64_t *u,
                                         size_t u_len,
                                         const uint64_t *v,
                                         size_t v_len,
                                         const uint64_t *b,
                                         size_t b_len);

/*
 `out[j]` is the sum of `x[i] points[i]^j`. The Vandermonde matrix itself is
 `polyntt_evaluate`, and its inverse `polyntt_interpolate`.
 */
enum polyntt_status polyntt_vandermonde_apply_transpose(const struct polyntt_ring *ring,
                                                        uint64_t *out,
                                                        size_t out_len,
                                                        const uint64_t *points,
                                                        size_t points_len,
                                                        const uint64_t *x,
                                                        size_t x_len);

/*
 The x whose sums, as in `polyntt_vandermonde_apply_transpose`, are b. The points are
 distinct.
 */
enum polyntt_status polyntt_vandermonde_solve_transpose(const struct polyntt_ring *ring,
                                                        uint64_t *x,
                                                        size_t x_len,
                                                        const uint64_t *points,
                                                        size_t points_len,
                                                        const uint64_t *b,
                                                        size_t b_len);

/*
 Makes the matrix from g, which is `rows` by `width`, and h, which is `cols` by `width`.
 */
enum polyntt_status polyntt_quasi_toeplitz_new(const struct polyntt_ring *ring,
                                               size_t rows,
                                               size_t cols,
                                               size_t width,
                                               const uint64_t *g,
                                               size_t g_len,
                                               const uint64_t *h,
                                               size_t h_len,
                                               struct polyntt_quasi_toeplitz **out);

/*
 Frees a quasi-Toeplitz matrix.
 */
void polyntt_quasi_toeplitz_free(struct polyntt_quasi_toeplitz *matrix);

/*
 G and H, and their number of columns. If g_len and h_len are both 0, only that number.
 */
enum polyntt_status polyntt_quasi_toeplitz_generator(const struct polyntt_quasi_toeplitz *matrix,
                                                     uint64_t *g,
                                                     size_t g_len,
                                                     uint64_t *h,
                                                     size_t h_len,
                                                     size_t *width);

/*
 Makes a + b. The width of its generator is the sum of theirs.
 */
enum polyntt_status polyntt_quasi_toeplitz_add(const struct polyntt_quasi_toeplitz *a,
                                               const struct polyntt_quasi_toeplitz *b,
                                               struct polyntt_quasi_toeplitz **out);

/*
 Makes a b. The width of its generator is the sum of theirs, plus 1.
 */
enum polyntt_status polyntt_quasi_toeplitz_mul(const struct polyntt_quasi_toeplitz *a,
                                               const struct polyntt_quasi_toeplitz *b,
                                               struct polyntt_quasi_toeplitz **out);

/*
 Makes the same matrix with a generator of the least width.
 */
enum polyntt_status polyntt_quasi_toeplitz_compress(const struct polyntt_quasi_toeplitz *matrix,
                                                    struct polyntt_quasi_toeplitz **out);

/*
 Makes the inverse, or fails with POLYNTT_NOT_INVERTIBLE.
 */
enum polyntt_status polyntt_quasi_toeplitz_inverse(const struct polyntt_quasi_toeplitz *matrix,
                                                   uint64_t seed,
                                                   struct polyntt_quasi_toeplitz **out);

/*
 out = A x.
 */
enum polyntt_status polyntt_quasi_toeplitz_apply(const struct polyntt_quasi_toeplitz *matrix,
                                                 uint64_t *out,
                                                 size_t out_len,
                                                 const uint64_t *x,
                                                 size_t x_len);

/*
 A solution of A x = b, or POLYNTT_NO_SOLUTION.
 */
enum polyntt_status polyntt_quasi_toeplitz_solve(const struct polyntt_quasi_toeplitz *matrix,
                                                 uint64_t *x,
                                                 size_t x_len,
                                                 const uint64_t *b,
                                                 size_t b_len,
                                                 uint64_t seed);

/*
 The determinant of a square matrix.
 */
enum polyntt_status polyntt_quasi_toeplitz_det(const struct polyntt_quasi_toeplitz *matrix,
                                               uint64_t *out,
                                               uint64_t seed);

/*
 The rank.
 */
enum polyntt_status polyntt_quasi_toeplitz_rank(const struct polyntt_quasi_toeplitz *matrix,
                                                size_t *out,
                                                uint64_t seed);

/*
 The resultant in y, a polynomial in x, modulo a prime. The coefficient of x^i y^j in f is
 `f[j * f_width + i]`, and likewise in g. The product of the total degrees bounds the
 result's degree.
 */
enum polyntt_status polyntt_bivariate_resultant(const struct polyntt_ring *ring,
                                                uint64_t *out,
                                                size_t out_len,
                                                const uint64_t *f,
                                                size_t f_len,
                                                size_t f_width,
                                                const uint64_t *g,
                                                size_t g_len,
                                                size_t g_width);

/*
 The `count` common zeros of f and g, as pairs x, y in rising order, or POLYNTT_NO_SOLUTION
 if the curves share a component. Both are stored as for `polyntt_bivariate_resultant`. The
 product of the total degrees bounds the count, and each zero takes two words.
 */
enum polyntt_status polyntt_bivariate_common_zeros(const struct polyntt_ring *ring,
                                                   uint64_t *zeros,
                                                   size_t zeros_len,
                                                   size_t *count,
                                                   const uint64_t *f,
                                                   size_t f_len,
                                                   size_t f_width,
                                                   const uint64_t *g,
                                                   size_t g_len,
                                                   size_t g_width,
                                                   uint64_t seed);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* POLYNTT_H */
