//! Euclid's algorithm and linear recurrences.

use std::array;

use polyntt::poly::Poly;

use super::{write_list, write_polys};
use crate::boundary::{arguments, call};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// The monic gcd of a and b; gcd(0, 0) = 0. It always fits the length of the longer operand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_gcd(
    ring: *const polyntt_ring,
    g: *mut u64,
    g_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out g[g_len]; in a[a_len], b[b_len]);
        g.write(a.poly(ring)?.gcd(&b.poly(ring)?)?.coefficients())
    })
}

/// s a + t b = g, the monic gcd, with s and t of least degrees. Each result always fits the length
/// of the longer operand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_xgcd(
    ring: *const polyntt_ring,
    g: *mut u64,
    g_len: usize,
    s: *mut u64,
    s_len: usize,
    t: *mut u64,
    t_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out g[g_len], s[s_len], t[t_len]; in a[a_len], b[b_len]);
        write_polys([g, s, t], a.poly(ring)?.xgcd(&b.poly(ring)?)?.into())
    })
}

/// The last two rows r = s a + t b of Euclid's algorithm, where r1 is the first remainder, b
/// included, whose degree is below `degree`. Each result always fits one word more than the longer
/// operand has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_half_gcd(
    ring: *const polyntt_ring,
    r0: *mut u64,
    r0_len: usize,
    s0: *mut u64,
    s0_len: usize,
    t0: *mut u64,
    t0_len: usize,
    r1: *mut u64,
    r1_len: usize,
    s1: *mut u64,
    s1_len: usize,
    t1: *mut u64,
    t1_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    degree: usize,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles ring;
            out r0[r0_len], s0[s0_len], t0[t0_len], r1[r1_len], s1[s1_len], t1[t1_len];
            in a[a_len], b[b_len]
        );
        let halt = a.poly(ring)?.half_gcd(&b.poly(ring)?, degree)?;
        let entries = array::from_fn(|i| &halt.rows()[i / 3][i % 3]);
        write_polys([r0, s0, t0, r1, s1, t1], entries)
    })
}

/// The `count` quotients that lead to the rows of `polyntt_half_gcd`, one after another, and their
/// lengths. Each list always fits a_len + 2 b_len entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quotient_sequence(
    ring: *const polyntt_ring,
    quotients: *mut u64,
    quotients_len: usize,
    lens: *mut usize,
    lens_len: usize,
    count: *mut usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    degree: usize,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles ring;
            out quotients[quotients_len], lens[lens_len], count;
            in a[a_len], b[b_len]
        );
        let halt = a.poly(ring)?.half_gcd(&b.poly(ring)?, degree)?;
        write_list(quotients, lens, halt.quotients().iter())?;
        count.set(halt.quotients().len())
    })
}

/// The determinant of Sylvester's matrix for the true degrees; 0 if a or b is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_resultant(
    ring: *const polyntt_ring,
    out: *mut u64,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in a[a_len], b[b_len]);
        out.set(a.poly(ring)?.resultant(&b.poly(ring)?)?)
    })
}

/// The discriminant of a; 0 for a constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_discriminant(
    ring: *const polyntt_ring,
    out: *mut u64,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in a[a_len]);
        out.set(a.poly(ring)?.discriminant()?)
    })
}

/// r / t = a mod f in lowest terms, with t monic, deg r <= degree and deg t < deg f - degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rational_reconstruction(
    ring: *const polyntt_ring,
    r: *mut u64,
    r_len: usize,
    t: *mut u64,
    t_len: usize,
    a: *const u64,
    a_len: usize,
    f: *const u64,
    f_len: usize,
    degree: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out r[r_len], t[t_len]; in a[a_len], f[f_len]);
        write_polys([r, t], a.poly(ring)?.rational_reconstruction(&f.poly(ring)?, degree)?.into())
    })
}

/// p / q = a mod x^(m + n + 1) in lowest terms, with deg p <= m, deg q <= n and q(0) = 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_pade(
    ring: *const polyntt_ring,
    p: *mut u64,
    p_len: usize,
    q: *mut u64,
    q_len: usize,
    a: *const u64,
    a_len: usize,
    m: usize,
    n: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out p[p_len], q[q_len]; in a[a_len]);
        write_polys([p, q], a.poly(ring)?.pade(m, n)?.into())
    })
}

/// The monic f of least degree for which the sum of `f[j] terms[i + j]` is 0 for every i. It always
/// fits terms_len + 1 words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_min_recurrence(
    ring: *const polyntt_ring,
    f: *mut u64,
    f_len: usize,
    terms: *const u64,
    terms_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out f[f_len]; in terms[terms_len]);
        f.write(Poly::min_recurrence(&ring.0, &terms)?.coefficients())
    })
}

/// Term `index`, counted from 0, of the sequence that starts with deg f initial terms and obeys the
/// recurrence f, as `polyntt_min_recurrence` defines it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_nth_term(
    ring: *const polyntt_ring,
    out: *mut u64,
    f: *const u64,
    f_len: usize,
    initial: *const u64,
    initial_len: usize,
    index: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in f[f_len], initial[initial_len]);
        out.set(f.poly(ring)?.nth_term(&initial, index)?)
    })
}

/// As `polyntt_nth_term`, for the out_len terms from `start` on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_recurrence_terms(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    f: *const u64,
    f_len: usize,
    initial: *const u64,
    initial_len: usize,
    start: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in f[f_len], initial[initial_len]);
        out.write(&f.poly(ring)?.terms(&initial, start, out_len)?)
    })
}
