// NTL's word-size polynomial product, behind C functions.
#include <NTL/lzz_pX.h>

#include <cstddef>
#include <cstdint>

using NTL::zz_p;
using NTL::zz_pX;

struct NtlProduct {
    zz_pX a, b, c;
};

extern "C" {

// Sets NTL's modulus, below 2^60, and holds two operands.
NtlProduct *ntl_product_new(uint64_t p, bool is_transform_prime, const uint64_t *a,
                            const uint64_t *b, size_t len) {
    if (is_transform_prime) {
        zz_p::UserFFTInit(p);
    } else {
        zz_p::init(p);
    }
    auto *product = new NtlProduct;
    for (size_t i = len; i-- > 0;) {
        SetCoeff(product->a, i, a[i]);
        SetCoeff(product->b, i, b[i]);
    }
    return product;
}

void ntl_product_run(NtlProduct *product) { mul(product->c, product->a, product->b); }

uint64_t ntl_product_coefficient(const NtlProduct *product, size_t i) {
    return rep(coeff(product->c, i));
}

void ntl_product_free(NtlProduct *product) { delete product; }
}
