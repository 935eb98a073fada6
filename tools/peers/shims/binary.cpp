// NTL's GF2X and M4RI's matrices. Both cross as packed words.

#include <NTL/GF2XFactoring.h>
#include <m4ri/m4ri.h>

#include <algorithm>
#include <cstdint>
#include <vector>

using namespace NTL;

// The order of `Operation` in src/binary/polynomials.rs.
enum PolyOperation { PRODUCT, DIVISION, EUCLID, INVERSE, FACTORING, IRREDUCIBILITY };

struct Polys {
    GF2X a, b, result, rest;
    vec_pair_GF2X_long factors;
};

struct Matrices {
    mzd_t *a, *b, *result;
};

static mzd_t *read_matrix(const uint64_t *words, int rows, int cols) {
    mzd_t *a = mzd_init(rows, cols);
    for (int i = 0; i < rows; i++) std::copy_n(words + size_t(i) * a->width, a->width, mzd_row(a, i));
    return a;
}

extern "C" {

Polys *ntl_gf2_new(const uint64_t *a, size_t a_len, const uint64_t *b, size_t b_len) {
    Polys *polys = new Polys;
    GF2XFromBytes(polys->a, reinterpret_cast<const unsigned char *>(a), 8 * a_len);
    GF2XFromBytes(polys->b, reinterpret_cast<const unsigned char *>(b), 8 * b_len);
    return polys;
}

void ntl_gf2_run(Polys *p, int operation) {
    switch (operation) {
    case PRODUCT: return mul(p->result, p->a, p->b);
    case DIVISION: return DivRem(p->result, p->rest, p->a, p->b);
    case EUCLID: return GCD(p->result, p->a, p->b);
    case INVERSE: return InvMod(p->result, p->a, p->b);
    case FACTORING: return CanZass(p->factors, p->a);
    case IRREDUCIBILITY: p->result = IterIrredTest(p->a);
    }
}

// The result, or else the factors in rising order, one after another.
void ntl_gf2_result(const Polys *p, uint64_t *out) {
    std::vector<GF2X> all{p->result};
    for (const auto &factor : p->factors) all.push_back(factor.a);
    std::sort(all.begin(), all.end(), [](const GF2X &x, const GF2X &y) { return deg(x + y) >= 0 && IsOne(coeff(y, deg(x + y))); });
    for (const GF2X &x : all) out = std::copy_n(x.xrep.elts(), x.xrep.length(), out);
}

void ntl_gf2_free(Polys *polys) { delete polys; }

Matrices *m4ri_new(const uint64_t *a, const uint64_t *b, int rows, int inner, int cols) {
    return new Matrices{read_matrix(a, rows, inner), read_matrix(b, inner, cols), nullptr};
}

// The product, the rank, the echelon form or the inverse; with `by_tables`, by the four Russians
// alone. Returns the rank. Like polyntt, each keeps its operand and allocates its result.
int m4ri_run(Matrices *m, int operation, bool by_tables) {
    if (m->result) mzd_free(m->result);
    if (operation == 0) {
        m->result = by_tables ? mzd_mul_m4rm(nullptr, m->a, m->b, 0) : mzd_mul(nullptr, m->a, m->b, 0);
    } else if (operation == 3) {
        m->result = mzd_inv_m4ri(nullptr, m->a, 0);
    } else {
        m->result = mzd_copy(nullptr, m->a);
        int full = operation == 2;
        return by_tables ? mzd_echelonize_m4ri(m->result, full, 0) : mzd_echelonize_pluq(m->result, full);
    }
    return 0;
}

void m4ri_result(Matrices *m, uint64_t *out) {
    for (int i = 0; i < m->result->nrows; i++) out = std::copy_n(mzd_row(m->result, i), m->result->width, out);
}

void m4ri_free(Matrices *m) {
    for (mzd_t *a : {m->a, m->b, m->result})
        if (a) mzd_free(a);
    delete m;
}
}
