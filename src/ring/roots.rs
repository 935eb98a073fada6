//! Square roots and k-th roots modulo a prime.

use num_integer::gcd;
use polyntt_kernels::Modulus;

use super::{DiscreteLog, FiniteField, Ring, Zn, factor, jacobi};
use crate::{Error, Result};

/// A logarithm in the group of two-power order is found so many bits at a time.
const WINDOW: u32 = 4;

/// With `1 / g` a generator of that group, `g^(-d 2^i)` for each `i` and each digit `d`.
pub(super) type TwoPowers = Vec<[u64; 1 << WINDOW]>;

impl Zn {
    /// The smaller square root of `a`, in `O(log n)` products and, with `2^s` the power of two in
    /// `n - 1`, `s^2 / 32` more.
    ///
    /// # Errors
    /// The modulus is not prime, or `a` is not a square.
    ///
    /// ```
    /// assert_eq!(polyntt::Zn::new(17)?.sqrt(&2)?, 6);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn sqrt(&self, a: &u64) -> Result<u64> {
        self.check_field()?;
        let (p, a) = (self.arithmetic(), self.integer(*a));
        if a <= 1 {
            return Ok(a);
        }
        // Tonelli and Shanks: root^2 = a g^e, and the digits of e show in the repeated squares of g^e.
        let (s, table) = (p.max().trailing_zeros(), self.two_powers());
        let power = p.pow(a, p.max() >> s >> 1);
        let (mut root, mut squares, mut digits) =
            (p.mul(a, power), [0; 64], [0; 64 / WINDOW as usize]);
        squares[0] = p.mul(root, power);
        (1..s.saturating_sub(WINDOW) as usize + 1)
            .for_each(|i| squares[i] = p.mul(squares[i - 1], squares[i - 1]));
        for (j, place) in (0..s).step_by(WINDOW as usize).enumerate() {
            let width = WINDOW.min(s - place);
            let level = (s - place - width) as usize;
            let earlier = table[level..].iter().step_by(WINDOW as usize).zip(&digits[..j]);
            let unity = earlier.fold(squares[level], |x, (powers, &digit)| p.mul(x, powers[digit]));
            let negative = table[(s - width) as usize].iter().position(|&x| x == unity);
            digits[j] = negative.unwrap_or(0).wrapping_neg() % (1 << width);
            root = match place.checked_sub(1) {
                Some(half) => p.mul(root, table[half as usize][digits[j]]),
                None if digits[0] % 2 == 0 => p.mul(root, table[0][digits[0] / 2]),
                None => return Err(Error::NotASquare { element: a.to_string() }),
            };
        }
        Ok(root.min(p.neg(root)))
    }

    /// An `x` with `x^k = a`: the same one on every run, and for `k = 2` the smaller. It takes
    /// `O(log^2 n)` products, and `sqrt(q)` for each prime `q` in `k` whose square divides `n - 1`.
    ///
    /// # Errors
    /// The modulus is not prime, or there is [no root](Error::NoRoot).
    ///
    /// ```
    /// use polyntt::{Ring, Zn};
    ///
    /// let ring = Zn::new(998_244_353)?;
    /// assert_eq!(ring.pow(&ring.nth_root(&128, 7)?, 7), 128);
    /// assert!(ring.nth_root(&3, 7).is_err());
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn nth_root(&self, a: &u64, k: u64) -> Result<u64> {
        self.check_field()?;
        let (p, a) = (self.arithmetic(), self.integer(*a));
        let (refusal, order) = (Error::NoRoot { element: a, degree: k }, p.max() / gcd(k, p.max()));
        match (a, k) {
            (1, _) | (0, 1..) => return Ok(a),
            (_, 2) => return self.sqrt(&a).map_err(|_| refusal),
            _ if p.pow(a, order) != 1 => return Err(refusal),
            _ => {}
        }
        // Where the order of `a` is coprime to k, a power is a root. What that leaves lies in the
        // group of the primes that they share.
        let shared = factor(gcd(k, order)).into_iter().map(|(q, _)| q);
        let part = shared.fold(1, |part, q| part * gcd(q.pow(p.max().ilog(q)), p.max()));
        let rest = Self::on(Modulus::new((order / gcd(order, part)).max(2)), self.platform());
        let root = p.pow(a, rest.inv(&k).unwrap_or(0));
        let left = p.mul(a, self.inv(&p.pow(root, k))?);
        if left == 1 {
            return Ok(root);
        }
        let generator = p.pow(self.primitive_root()?, p.max() / part);
        let exponent = DiscreteLog::new(self, &p.pow(generator, k), 1)?.find(&left)?;
        Ok(p.mul(root, p.pow(generator, exponent)))
    }

    /// Some root of unity of the largest two-power order, for an odd prime modulus.
    pub(crate) fn two_power_root(&self) -> u64 {
        let p = self.arithmetic();
        let non_square = (2..p.get()).find(|&z| jacobi(z, p.get(), |a| p.get() % a) < 0);
        p.pow(
            non_square.expect("half the units are not squares"),
            p.max() >> p.max().trailing_zeros(),
        )
    }

    pub(super) fn make_two_powers(&self) -> TwoPowers {
        let (p, s) = (self.arithmetic(), self.arithmetic().max().trailing_zeros());
        let (generator, mut power) = (self.two_power_root(), 1);
        let first = std::array::from_fn(|_| {
            let next = p.mul(power, generator);
            std::mem::replace(&mut power, next)
        });
        std::iter::successors(Some(first), |row| Some(row.map(|x| p.mul(x, x))))
            .take(s as usize)
            .collect()
    }
}
