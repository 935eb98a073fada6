//! Primality, factorization and primitive roots of words.

use num_integer::gcd;
use polyntt_kernels::{Modulus, OddModulus};

const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Whether `n` is prime. The test is deterministic: Miller and Rabin's, to fixed bases.
///
/// ```
/// assert!(polyntt::ring::is_prime((1 << 61) - 1));
/// ```
pub fn is_prime(n: u64) -> bool {
    if n < 2 || SMALL_PRIMES.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL_PRIMES.contains(&n);
    }
    let m = OddModulus::new(Modulus::new(n)).expect("2 has been divided out");
    // No composite of these sizes passes Jaeschke's three bases, or Sinclair's seven.
    match n {
        ..1681 => true,
        1681..4_759_123_141 => passes_bases(m, [2, 7, 61]),
        _ => {
            passes_bases(m, [2])
                && passes_bases(m, [325, 9375, 28_178, 450_775, 9_780_504, 1_795_265_022])
        }
    }
}

/// Whether the modulus is a strong probable prime to some smaller bases. Their powers are formed side
/// by side, because one alone would leave the multiplier idle.
fn passes_bases<const N: usize>(m: OddModulus, bases: [u64; N]) -> bool {
    let (twos, one) = (m.n.max().trailing_zeros(), m.encode(1));
    let (odd, bases) = (m.n.max() >> twos, bases.map(|base| m.encode(base)));
    let mut powers = bases;
    for bit in (0..odd.ilog2()).rev() {
        for (x, &base) in powers.iter_mut().zip(&bases) {
            let square = m.mul(*x, *x);
            *x = if odd >> bit & 1 == 1 { m.mul(square, base) } else { square };
        }
    }
    let mut passed = powers.map(|x| x == one);
    for _ in 0..twos {
        for (x, passed) in powers.iter_mut().zip(&mut passed) {
            (*passed, *x) = (*passed || *x == m.n.neg(one), m.mul(*x, *x));
        }
    }
    passed == [true; N]
}

/// Jacobi's symbol of `a` over an odd `n`, given the low word of `n` and its remainder by any word.
pub(crate) fn jacobi(mut a: u64, mut low: u64, remainder: impl FnOnce(u64) -> u64) -> i8 {
    let (mut sign, mut first) = (1, Some(remainder));
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(low % 8, 3 | 5)) != (a % 4 == 3 && low % 4 == 3) {
            sign = -sign;
        }
        (a, low) = (first.take().map_or(low % a, |remainder| remainder(a)), a);
    }
    if low == 1 { sign } else { 0 }
}

/// The prime factors of `n` with their exponents, in increasing order, in about `n^(1/4)` products at
/// most. The list is empty for 0 and 1.
///
/// ```
/// assert_eq!(polyntt::ring::factor(998_244_352), [(2, 23), (7, 1), (17, 1)]);
/// ```
pub fn factor(mut n: u64) -> Vec<(u64, u32)> {
    let mut primes = Vec::new();
    for p in SMALL_PRIMES {
        while n > 0 && n.is_multiple_of(p) {
            primes.push(p);
            n /= p;
        }
    }
    let mut pending = vec![n];
    while let Some(n) = pending.pop() {
        if is_prime(n) {
            primes.push(n);
        } else if n > 1 {
            let divisor = proper_divisor(n);
            pending.extend([divisor, n / divisor]);
        }
    }
    primes.sort_unstable();
    primes.chunk_by(u64::eq).map(|run| (run[0], run.len() as u32)).collect()
}

/// A proper divisor of an odd composite, by Pollard's rho with Brent's cycle search.
fn proper_divisor(n: u64) -> u64 {
    let m = OddModulus::new(Modulus::new(n)).expect("2 has been divided out");
    let walk = |c: u64, steps_per_gcd: u64| {
        let (mut anchor, mut x, mut product) = (0, 0, 1);
        for step in 1u64.. {
            x = m.n.add(m.mul(x, x), m.n.reduce(c));
            product = m.mul(product, m.n.sub(x, anchor));
            if step.is_multiple_of(steps_per_gcd) && gcd(product, n) > 1 {
                break;
            }
            if step.is_power_of_two() {
                anchor = x;
            }
        }
        gcd(product, n)
    };
    // A batch can catch every factor at once; then walk again, one step at a time.
    let mut c = 0;
    loop {
        c += 1;
        if let Some(divisor) = [64, 1].into_iter().map(|batch| walk(c, batch)).find(|&d| d != n) {
            return divisor;
        }
    }
}

/// The least primitive root of the prime `p`.
pub(crate) fn primitive_root(p: Modulus) -> u64 {
    let factors = factor(p.max());
    let generates = |&g: &u64| factors.iter().all(|&(q, _)| p.pow(g, p.max() / q) != 1);
    (1..p.get()).find(generates).expect("the units of a field form a cyclic group")
}
