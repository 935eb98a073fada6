//! Primality, factorization and primitive roots of words.

use num_integer::gcd;
use polyntt_kernels::{Modulus, OddModulus};

/// No composite below 3 * 10^23 is a strong pseudoprime to all of these.
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Whether `n` is prime. The test is deterministic: Miller and Rabin's, to twelve fixed bases.
///
/// ```
/// assert!(polyntt::ring::is_prime((1 << 61) - 1));
/// ```
pub fn is_prime(n: u64) -> bool {
    if n < 2 || SMALL_PRIMES.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL_PRIMES.contains(&n);
    }
    let m = OddModulus::new(Modulus::new(n)).expect("2 has been divided out");
    let (one, minus_one) = (m.encode(1), m.encode(n - 1));
    let twos = (n - 1).trailing_zeros();
    SMALL_PRIMES.iter().all(|&base| {
        let x = m.pow(m.encode(base), (n - 1) >> twos);
        let squares = std::iter::successors(Some(x), |&x| Some(m.mul(x, x)));
        x == one || squares.take(twos as usize).any(|x| x == minus_one)
    })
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
