//! Euclid's algorithm and linear recurrences.

use polyntt::poly::Poly;

use super::{all, collect, export, joined, one, two};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// The monic gcd of a and b; gcd(0, 0) = 0.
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("g", g, g_len)],
            [("a", a, a_len), ("b", b, b_len)],
            |_, [a, b]| a.poly()?.gcd(&b.poly()?).map(one),
        )
    }
}

/// s a + t b = g, the monic gcd, with s and t of least degrees.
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("g", g, g_len), ("s", s, s_len), ("t", t, t_len)],
            [("a", a, a_len), ("b", b, b_len)],
            |_, [a, b]| {
                let (g, s, t) = a.poly()?.xgcd(&b.poly()?)?;
                Ok([g, s, t].map(Poly::into_coefficients))
            },
        )
    }
}

/// The last two rows r = s a + t b of Euclid's algorithm, where r1 is the first remainder, b
/// included, whose degree is below `degree`.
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [
                ("r0", r0, r0_len),
                ("s0", s0, s0_len),
                ("t0", t0, t0_len),
                ("r1", r1, r1_len),
                ("s1", s1, s1_len),
                ("t1", t1, t1_len),
            ],
            [("a", a, a_len), ("b", b, b_len)],
            |_, [a, b]| {
                let halt = a.poly()?.half_gcd(&b.poly()?, degree)?;
                let entries = [0, 1, 2, 3, 4, 5].map(|i| halt.rows()[i / 3][i % 3].coefficients());
                all(entries.map(|x| collect(x.len(), x.iter().copied())))
            },
        )
    }
}

/// The `count` quotients that lead to the rows of `polyntt_half_gcd`, one after another, and their
/// lengths.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quotient_sequence(
    ring: *const polyntt_ring,
    quotients: *mut u64,
    quotients_len: usize,
    lens: *mut u64,
    lens_len: usize,
    count: *mut u64,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    degree: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [
                ("quotients", quotients, quotients_len),
                ("lens", lens, lens_len),
                ("count", count, 1),
            ],
            [("a", a, a_len), ("b", b, b_len)],
            |_, [a, b]| {
                let halt = a.poly()?.half_gcd(&b.poly()?, degree)?;
                let [quotients, lens] = joined(halt.quotients().iter())?;
                Ok([quotients, lens, vec![halt.quotients().len() as u64]])
            },
        )
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, 1)],
            [("a", a, a_len), ("b", b, b_len)],
            |_, [a, b]| Ok([vec![a.poly()?.resultant(&b.poly()?)?]]),
        )
    }
}

/// The discriminant of a; 0 for a constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_discriminant(
    ring: *const polyntt_ring,
    out: *mut u64,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("out", out, 1)], [("a", a, a_len)], |_, [a]| {
            Ok([vec![a.poly()?.discriminant()?]])
        })
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("r", r, r_len), ("t", t, t_len)],
            [("a", a, a_len), ("f", f, f_len)],
            |_, [a, f]| a.poly()?.rational_reconstruction(&f.poly()?, degree).map(two),
        )
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("p", p, p_len), ("q", q, q_len)], [("a", a, a_len)], |_, [a]| {
            a.poly()?.pade(m, n).map(two)
        })
    }
}

/// The monic f of least degree for which the sum of `f[j] terms[i + j]` is 0 for every i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_min_recurrence(
    ring: *const polyntt_ring,
    f: *mut u64,
    f_len: usize,
    terms: *const u64,
    terms_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("f", f, f_len)], [("terms", terms, terms_len)], |ring, [terms]| {
            Poly::min_recurrence(&ring.0, terms).map(one)
        })
    }
}

/// Term `index` of the sequence that starts with deg f initial terms and obeys the recurrence f.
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, 1)],
            [("f", f, f_len), ("initial", initial, initial_len)],
            |_, [f, initial]| Ok([vec![f.poly()?.nth_term(initial, index)?]]),
        )
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len)],
            [("f", f, f_len), ("initial", initial, initial_len)],
            |_, [f, initial]| Ok([f.poly()?.terms(initial, start, out_len)?]),
        )
    }
}
