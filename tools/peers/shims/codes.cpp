// NTL's products of polynomials over GF(2^m) and GF(p^k). Elements cross as their digits.

#include <NTL/GF2EX.h>
#include <NTL/lzz_pEX.h>

#include <cstdint>

using namespace NTL;

namespace {

struct Product {
    virtual ~Product() = default;
    virtual void run() = 0;
    virtual uint64_t digit(size_t i, size_t j) const = 0;
};

template <class Digits, class Element, class Polynomial>
struct Over : Product {
    Polynomial a, b, c;

    static Digits read(const uint64_t *digits, size_t len) {
        Digits x;
        for (size_t j = 0; j < len; j++) SetCoeff(x, j, long(digits[j]));
        return x;
    }

    Over(const uint64_t *modulus, size_t degree, const uint64_t *x, const uint64_t *y, size_t len) {
        Element::init(read(modulus, degree + 1));
        for (size_t i = 0; i < len; i++) {
            SetCoeff(a, i, conv<Element>(read(x + i * degree, degree)));
            SetCoeff(b, i, conv<Element>(read(y + i * degree, degree)));
        }
    }

    void run() override { mul(c, a, b); }
    uint64_t digit(size_t i, size_t j) const override { return rep(coeff(rep(coeff(c, i)), j)); }
};

}  // namespace

extern "C" {

Product *ntl_field_product_new(uint64_t p, const uint64_t *modulus, size_t degree,
                               const uint64_t *a, const uint64_t *b, size_t len) {
    if (p == 2) return new Over<GF2X, GF2E, GF2EX>(modulus, degree, a, b, len);
    zz_p::init(p);
    return new Over<zz_pX, zz_pE, zz_pEX>(modulus, degree, a, b, len);
}

void ntl_field_product_run(Product *product) { product->run(); }
uint64_t ntl_field_product_digit(const Product *product, size_t i, size_t j) { return product->digit(i, j); }
void ntl_field_product_free(Product *product) { delete product; }
}
