//! Integers as they are written, and the rule for those in floating-point notation.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::{Result, Ring, int};

pub(crate) const MINUS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

/// The digits `whole fraction`, as one run, and then so many zeros.
#[derive(Clone, Copy)]
pub(crate) struct Literal<'a> {
    pub negative: bool,
    pub radix: u32,
    pub whole: &'a str,
    fraction: &'a str,
    zeros: usize,
}

/// Why a word in floating-point notation stands for no integer.
#[derive(Clone, Copy)]
pub(crate) enum Doubt {
    NotWhole,
    Rounded,
}

impl Doubt {
    pub fn reason(self, word: &str) -> String {
        match self {
            Self::NotWhole => format!("`{word}` is not a whole number"),
            Self::Rounded => format!(
                "`{word}` may have lost digits in floating point: write it as an integer, as with \
                 NumPy's fmt='%d'"
            ),
        }
    }
}

impl<'a> Literal<'a> {
    pub const ONE: Self = Self::new("1", 10);
    pub const ZERO: Self = Self::new("0", 10);

    pub const fn new(whole: &'a str, radix: u32) -> Self {
        Self { negative: false, radix, whole, fraction: "", zeros: 0 }
    }

    /// Reads a word such as `-12`, `1.50e+01` or `1.0D+00`.
    ///
    /// A number with a point or an exponent is taken for rounded if it is 2^53 or more and could be a
    /// double, or if it has `printf`'s signed exponent and ends before the units, as `1.23457e+08` does.
    /// One or two digits, as in `1e+06`, are too few to be what a precision has left. Without the sign,
    /// it takes six digits and a small `e`, as Sage writes; SciPy's `1.23457E8` is exact.
    pub fn decimal(word: &'a str) -> Result<Self, Doubt> {
        let is_digits = |run: &str| run.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = word.strip_prefix(MINUS).or(word.strip_prefix('+')).unwrap_or(word);
        let plain = Self { negative: word.starts_with(MINUS), ..Self::new(unsigned, 10) };
        if !unsigned.is_empty() && is_digits(unsigned) {
            return Ok(plain);
        }

        let (mantissa, power) =
            unsigned.split_once(['e', 'E', 'd', 'D']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let len = whole.len() + fraction.len();
        let exponent = isize::from(power.parse::<i16>().map_err(|_| Doubt::NotWhole)?);
        let kept = whole.len().saturating_add_signed(exponent).min(len);
        let mut dropped = whole.bytes().chain(fraction.bytes()).skip(kept);
        if len == 0 || !is_digits(whole) || !is_digits(fraction) || dropped.any(|byte| byte != b'0')
        {
            return Err(Doubt::NotWhole);
        }
        let literal = Self {
            whole: &whole[..kept.min(whole.len())],
            fraction: &fraction[..kept.saturating_sub(whole.len())],
            zeros: (exponent - fraction.len() as isize).max(0) as usize,
            ..plain
        };

        let digits = literal.digits();
        let is_rounded = match digits.trim_start_matches('0') {
            "" => return Ok(Self::ZERO),
            small if small.parse().is_ok_and(|x: u64| x < 1 << 53) => {
                let is_shortest = unsigned.contains('E') || len < 6;
                literal.zeros > 0 && len > 2 && (power.starts_with('+') || !is_shortest)
            }
            large => {
                literal.zeros > 0 || large.parse().is_ok_and(|x: f64| format!("{x:.0}") == large)
            }
        };
        if is_rounded { Err(Doubt::Rounded) } else { Ok(literal) }
    }

    pub fn digits(self) -> Cow<'a, str> {
        match (self.fraction, self.zeros) {
            ("", 0) => self.whole.into(),
            (fraction, zeros) => [self.whole, fraction, &"0".repeat(zeros)].concat().into(),
        }
    }

    pub fn is_zero(self) -> bool {
        self.digits().bytes().all(|digit| digit == b'0')
    }

    /// This number, or with `negate` its negative.
    pub fn signed(self, negate: bool) -> Self {
        Self { negative: self.negative != negate, ..self }
    }

    pub fn integer(self) -> Result<BigInt> {
        let magnitude = int::parse(&self.digits(), self.radix)?;
        Ok(if self.negative { -magnitude } else { magnitude })
    }

    pub fn element<R: Ring>(self, ring: &R) -> R::Elem {
        let magnitude = image(ring, self.digits().as_bytes(), self.radix.into());
        if self.negative { ring.neg(&magnitude) } else { magnitude }
    }
}

/// The number with these digits, in a ring. Halves keep it quasi-linear for a long modulus.
fn image<R: Ring>(ring: &R, digits: &[u8], radix: u64) -> R::Elem {
    const WORDS_BY_HORNER: usize = 32;
    let (width, base) = if radix == 10 { (19, 10u64.pow(19)) } else { (15, 1 << 60) };
    let word = |run: &[u8]| {
        let digit = |byte: u8| u64::from((byte & 15) + 9 * (byte >> 6));
        ring.integer(run.iter().fold(0, |x, &byte| x * radix + digit(byte)))
    };
    if digits.len() <= width {
        return word(digits);
    }
    let base = ring.integer(base);
    if digits.len() <= WORDS_BY_HORNER * width {
        let append = |x, run| ring.add(&ring.mul(&x, &base), &word(run));
        return digits.rchunks(width).rev().fold(ring.zero(), append);
    }
    let words = digits.len() / width / 2;
    let (high, low) = digits.split_at(digits.len() - words * width);
    let shifted = ring.mul(&image(ring, high, radix), &ring.pow(&base, words as u64));
    ring.add(&shifted, &image(ring, low, radix))
}
