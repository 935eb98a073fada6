// NTL's polynomial toolbox modulo a number of any size, behind C functions.
#include <NTL/ZZ_pX.h>

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>

using namespace NTL;

struct NtlBig {
    size_t width;
    ZZ_pX a, b, out[2];
    // The operands again, with their leading zeros.
    vec_ZZ_p a_list, b_list;
    void (*run)(NtlBig &);
};

static const std::map<std::string, void (*)(NtlBig &)> OPERATIONS = {
    {"product", [](NtlBig &t) { mul(t.out[0], t.a, t.b); }},
    {"inverse", [](NtlBig &t) { InvTrunc(t.out[0], t.a, t.a_list.length()); }},
    {"division", [](NtlBig &t) { DivRem(t.out[0], t.out[1], t.a, t.b); }},
    {"gcd", [](NtlBig &t) { GCD(t.out[0], t.a, t.b); }},
    {"evaluation", [](NtlBig &t) { conv(t.out[0], eval(t.a, t.b_list)); }},
    {"interpolation", [](NtlBig &t) { interpolate(t.out[0], t.b_list, t.a_list); }},
};

static ZZ number(const uint64_t *limbs, size_t width) {
    return ZZFromBytes(reinterpret_cast<const unsigned char *>(limbs), 8 * width);
}

static vec_ZZ_p list(const uint64_t *limbs, size_t len, size_t width) {
    vec_ZZ_p list(INIT_SIZE, len / width);
    for (long i = 0; i < list.length(); i++) conv(list[i], number(limbs + i * width, width));
    return list;
}

extern "C" {

// Sets NTL's modulus, and holds two operands. Lengths count limbs.
NtlBig *ntl_big_new(const char *name, const uint64_t *n, size_t width, const uint64_t *a,
                    size_t a_len, const uint64_t *b, size_t b_len) {
    ZZ_p::init(number(n, width));
    auto *t = new NtlBig;
    t->width = width;
    t->run = OPERATIONS.at(name);
    conv(t->a, t->a_list = list(a, a_len, width));
    conv(t->b, t->b_list = list(b, b_len, width));
    return t;
}

void ntl_big_run(NtlBig *t) { t->run(*t); }

// Fills len limbs with the first result.
void ntl_big_result(const NtlBig *t, uint64_t *out, size_t len) {
    for (size_t i = 0; i < len / t->width; i++) {
        auto *bytes = reinterpret_cast<unsigned char *>(out + i * t->width);
        BytesFromZZ(bytes, rep(coeff(t->out[0], i)), 8 * t->width);
    }
}

void ntl_big_free(NtlBig *t) { delete t; }
}
