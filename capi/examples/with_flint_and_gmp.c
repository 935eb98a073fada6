/* polyntt's products on FLINT's and GMP's own data, with no copy.
 *
 *   cc with_flint_and_gmp.c $(pkg-config --cflags --libs polyntt) -lflint -lgmp && ./a.out
 */
#include <gmp.h>
#include <polyntt.h>
#include <stdio.h>

#include <flint/nmod_poly.h>

#if GMP_NUMB_BITS != 64
#error "polyntt's limbs have 64 bits"
#endif

/* In place of nmod_poly_mul. The ring has the polynomials' modulus; keep it between calls. */
static polyntt_status poly_mul(const polyntt_ring *ring, nmod_poly_t c, const nmod_poly_t a,
                               const nmod_poly_t b) {
    slong len = a->length && b->length ? a->length + b->length - 1 : 0;
    nmod_poly_fit_length(c, len);
    polyntt_status status =
        polyntt_mul(ring, (uint64_t *)c->coeffs, (size_t)len, (const uint64_t *)a->coeffs,
                    (size_t)a->length, (const uint64_t *)b->coeffs, (size_t)b->length);
    if (status == POLYNTT_OK) {
        c->length = len;
        _nmod_poly_normalise(c);
    }
    return status;
}

/* In place of mpz_mul. */
static polyntt_status integer_mul(mpz_t c, const mpz_t a, const mpz_t b) {
    size_t a_len = mpz_size(a), b_len = mpz_size(b), len = a_len + b_len + 1;
    int sign = mpz_sgn(a) * mpz_sgn(b);
    /* This may move c's limbs, so it comes before the reads: c may be a or b. */
    uint64_t *limbs = (uint64_t *)mpz_limbs_modify(c, (mp_size_t)len);
    polyntt_status status = polyntt_int_mul(limbs, len, (const uint64_t *)mpz_limbs_read(a), a_len,
                                            (const uint64_t *)mpz_limbs_read(b), b_len);
    if (status == POLYNTT_OK) mpz_limbs_finish(c, sign * (mp_size_t)len);
    return status;
}

int main(void) {
    const uint64_t p = 1000000007;
    polyntt_ring *ring;
    if (polyntt_ring_new(p, &ring)) return 1;

    nmod_poly_t f, ours, flints;
    nmod_poly_init(f, p);
    nmod_poly_init(ours, p);
    nmod_poly_init(flints, p);
    for (slong i = 0; i < 5000; i++) nmod_poly_set_coeff_ui(f, i, (ulong)(i * i * i));
    nmod_poly_mul(flints, f, f);
    int same = poly_mul(ring, ours, f, f) == POLYNTT_OK && nmod_poly_equal(ours, flints);

    mpz_t x, y, gmps;
    mpz_inits(x, y, gmps, NULL);
    mpz_ui_pow_ui(x, 3, 300000);
    mpz_fac_ui(y, 40000);
    mpz_neg(y, y);
    mpz_mul(gmps, x, y);
    same = same && integer_mul(x, x, y) == POLYNTT_OK && mpz_cmp(x, gmps) == 0;

    puts(same ? "both products agree" : "a product differs");
    mpz_clears(x, y, gmps, NULL);
    nmod_poly_clear(f);
    nmod_poly_clear(ours);
    nmod_poly_clear(flints);
    polyntt_ring_free(ring);
    return !same;
}
