// NTL's word-size polynomial toolbox, behind C functions.
#include <NTL/lzz_pX.h>
#include <NTL/lzz_pXFactoring.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>

using namespace NTL;

struct NtlToolbox {
    long len;
    zz_pX a, b, c, out[3];
    // The operands again, with their leading zeros.
    vec_zz_p a_list, b_list;
    // The third operand, prepared by the first call that needs it, which is not timed.
    zz_pXModulus modulus;
    void (*run)(NtlToolbox &);
};

static const zz_pXModulus &modulus(NtlToolbox &t) {
    if (deg(t.modulus) < 0) build(t.modulus, t.c);
    return t.modulus;
}

static const std::map<std::string, void (*)(NtlToolbox &)> OPERATIONS = {
    {"inverse", [](NtlToolbox &t) { InvTrunc(t.out[0], t.a, t.len); }},
    {"division", [](NtlToolbox &t) { DivRem(t.out[0], t.out[1], t.a, t.b); }},
    {"gcd", [](NtlToolbox &t) { GCD(t.out[0], t.a, t.b); }},
    {"extended gcd", [](NtlToolbox &t) { XGCD(t.out[0], t.out[1], t.out[2], t.a, t.b); }},
    {"resultant", [](NtlToolbox &t) { conv(t.out[0], resultant(t.a, t.b)); }},
    {"evaluation", [](NtlToolbox &t) { conv(t.out[0], eval(t.a, t.b_list)); }},
    {"interpolation", [](NtlToolbox &t) { interpolate(t.out[0], t.b_list, t.a_list); }},
    {"recurrence", [](NtlToolbox &t) { MinPolySeq(t.out[0], t.a_list, t.len); }},
    {"modular composition", [](NtlToolbox &t) { CompMod(t.out[0], t.a, t.b, modulus(t)); }},
    {"roots", [](NtlToolbox &t) { conv(t.out[0], FindRoots(t.a).length()); }},
    {"factoring", [](NtlToolbox &t) { conv(t.out[0], CanZass(t.a).length()); }},
};

static vec_zz_p list(const uint64_t *words, size_t len) {
    vec_zz_p list(INIT_SIZE, len);
    for (size_t i = 0; i < len; i++) list[i] = words[i];
    return list;
}

extern "C" {

// Sets NTL's modulus, below 2^60, and holds three operands. Null if NTL lacks the operation.
NtlToolbox *ntl_toolbox_new(const char *name, uint64_t p, bool is_transform_prime, size_t len,
                            const uint64_t *const *operands, const size_t *lens) {
    auto operation = OPERATIONS.find(name);
    if (operation == OPERATIONS.end()) return nullptr;
    if (is_transform_prime) {
        zz_p::UserFFTInit(p);
    } else {
        zz_p::init(p);
    }
    auto *t = new NtlToolbox;
    t->len = len;
    t->run = operation->second;
    conv(t->a, t->a_list = list(operands[0], lens[0]));
    conv(t->b, t->b_list = list(operands[1], lens[1]));
    conv(t->c, list(operands[2], lens[2]));
    return t;
}

void ntl_toolbox_run(NtlToolbox *t) { t->run(*t); }

uint64_t ntl_toolbox_coefficient(const NtlToolbox *t, size_t i) { return rep(coeff(t->out[0], i)); }

void ntl_toolbox_free(NtlToolbox *t) { delete t; }
}
