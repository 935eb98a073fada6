//! Conversion to and from text, by divide and conquer in `O(M(n) log n)`.
//!
//! Digits are grouped in *words*: digits in the largest power of the radix that fits a limb. A run
//! of words and its value take the same room, so the conversion works in place, a level at a time,
//! with one prepared power for each level.

use num_bigint::BigInt;
use polyntt_kernels::limbs::{self, WordDivisor};

use super::divide::{Divisor, Reuse};
use super::multiplier::Multiplier;
use super::natural::{self, Natural, Naturals, trim, trimmed};
use crate::thresholds::int::RADIX_LEAF_LIMBS;
use crate::{Error, Result, memory};

const SYMBOLS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

/// The value of each byte as a digit, or 255.
const VALUES: [u8; 256] = {
    let (mut values, mut digit) = ([u8::MAX; 256], 0);
    while digit < SYMBOLS.len() {
        values[SYMBOLS[digit] as usize] = digit as u8;
        values[SYMBOLS[digit].to_ascii_uppercase() as usize] = digit as u8;
        digit += 1;
    }
    values
};

/// Reads an integer in a radix from 2 to 36, in `O(M(n) log n)`.
///
/// The text is an optional sign and then digits only, with letters of either case.
///
/// ```
/// use polyntt::int;
///
/// assert_eq!(int::parse("-ff", 16)?, (-255).into());
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// The radix is out of range, or [`Parse`](Error::Parse) with the column of a bad or missing digit.
pub fn parse(text: &str, radix: u32) -> Result<BigInt> {
    let magnitude = Radix::new(radix)?.read(text, text.starts_with(['-', '+']).into())?;
    natural::to_signed(text.starts_with('-'), &magnitude)
}

/// Writes an integer in a radix from 2 to 36, with lower-case letters, in `O(M(n) log n)`.
///
/// ```
/// use polyntt::int;
///
/// assert_eq!(int::format(&(-255).into(), 16)?, "-ff");
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// The radix is out of range.
pub fn format(x: &BigInt, radix: u32) -> Result<String> {
    let (negative, magnitude) = natural::from_signed(x)?;
    Radix::new(radix)?.write(negative, magnitude)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Radix {
    radix: u64,
    /// The digits in a word.
    digits: usize,
    /// `radix^digits`.
    base: u64,
}

impl Radix {
    pub fn new(radix: u32) -> Result<Self> {
        if !(2..=36).contains(&radix) {
            let reason = format!("{radix} is not between 2 and 36");
            return Err(Error::InvalidArgument { name: "radix", reason });
        }
        let (radix, digits) = (u64::from(radix), u64::MAX.ilog(radix.into()));
        Ok(Self { radix, digits: digits as usize, base: radix.pow(digits) })
    }

    /// The limbs of the digits from byte `start` on.
    pub fn read(self, text: &str, start: usize) -> Result<Vec<u64>> {
        let digits = &text.as_bytes()[start..];
        let is_bad = |&byte: &u8| u64::from(VALUES[usize::from(byte)]) >= self.radix;
        // Without letters, the check needs no table and runs on vectors.
        let largest = digits.iter().map(|byte| byte.wrapping_sub(b'0')).max();
        let is_plain = largest.is_some_and(|digit| u64::from(digit) < self.radix.min(10));
        if !is_plain
            && let Some(index) = digits.iter().position(is_bad).or(digits.is_empty().then_some(0))
        {
            let reason = match text[start + index..].chars().next() {
                Some(symbol) => format!("{symbol:?} is not a digit in base {}", self.radix),
                None => "expected a digit".into(),
            };
            return Err(Error::Parse { line: 1, column: start + index + 1, reason });
        }
        let mut words = memory::with_capacity(digits.len().div_ceil(self.digits))?;
        words.extend(digits.rchunks(self.digits).map(|digits| self.word(digits)));
        words = trimmed(words);
        if self.base.is_power_of_two() {
            pack(&mut words, self.base.ilog2());
        } else if words.len() > 1 {
            self.join(Naturals::detect()?, &mut words)?;
        }
        Ok(words)
    }

    /// The value of at most a word's digits.
    fn word(self, digits: &[u8]) -> u64 {
        let radix = self.radix;
        let (head, groups) = if radix <= 10 { digits.as_rchunks::<8>() } else { (digits, &[][..]) };
        let head =
            head.iter().fold(0, |word, &byte| word * radix + u64::from(VALUES[usize::from(byte)]));
        groups.iter().fold(head, |word, &group| {
            // Neighbours join in fields of 16, 32 and 64 bits. The first digit is the lowest byte.
            let x = u64::from_le_bytes(group) & 0x0f0f_0f0f_0f0f_0f0f;
            let x = (x * radix + (x >> 8)) & 0x00ff_00ff_00ff_00ff;
            let x = (x * radix.pow(2) + (x >> 16)) & 0x0000_ffff_0000_ffff;
            word * radix.pow(8) + ((x * radix.pow(4) + (x >> 32)) & 0xffff_ffff)
        })
    }

    pub fn write(self, negative: bool, mut x: Natural) -> Result<String> {
        // A word holds at least this many 1024ths of a bit.
        let worth =
            (0..10).fold((u64::from(self.base.ilog2()), self.base), |(log, mantissa), _| {
                let square = u128::from(mantissa << mantissa.leading_zeros()).pow(2);
                (2 * log + (square >> 127) as u64, (square >> 64) as u64)
            });
        let count = (natural::bits(&x) << 10).div_ceil(worth.0).max(1) as usize;
        if self.base.is_power_of_two() {
            let mut words = memory::with_capacity(count)?;
            let bits = u64::from(self.base.ilog2());
            words.extend((0..count as u64).map(|i| natural::word_at(&x, i * bits) % self.base));
            x = words;
        } else {
            natural::extend(&mut x, count)?;
            self.split(Naturals::detect()?, &mut x)?;
        }

        let mut text = memory::filled(b'0', 1 + count * self.digits)?;
        for (digits, &word) in text.rchunks_exact_mut(self.digits).zip(&x) {
            match self.radix {
                // As constants, the common radices need no division.
                10 => spell(digits, word, 10),
                16 => spell(digits, word, 16),
                radix => spell(digits, word, radix),
            }
        }
        let mut start = text.iter().position(|&byte| byte != b'0').unwrap_or(text.len() - 1);
        if negative {
            start -= 1;
            text[start] = b'-';
        }
        text.drain(..start);
        Ok(String::from_utf8(text).expect("the symbols are ASCII"))
    }

    /// The words in a leaf, at most `limit`, and for each level above the leaves the power of the
    /// base that separates the halves of its nodes.
    fn powers(
        self,
        naturals: Naturals,
        words: usize,
        limit: usize,
    ) -> Result<(usize, Vec<Natural>)> {
        let levels = words.div_ceil(limit).next_power_of_two().ilog2() as usize;
        let leaf = words.div_ceil(1 << levels);
        let mut powers: Vec<Natural> = Vec::new();
        while powers.len() < levels {
            powers.push(match powers.last() {
                Some(power) => {
                    let zeros = low_zeros(power);
                    let mut square = natural::zeros(2 * power.len())?;
                    naturals.product(&mut square[2 * zeros..], &power[zeros..], &power[zeros..])?;
                    trimmed(square)
                }
                None => {
                    (0..leaf).try_fold(vec![1], |power, _| naturals.mul(&power, &[self.base]))?
                }
            });
        }
        Ok((leaf, powers))
    }

    /// From words to limbs.
    fn join(self, naturals: Naturals, x: &mut [u64]) -> Result<()> {
        let (leaf, powers) = self.powers(naturals, x.len(), RADIX_LEAF_LIMBS[1])?;
        let mut value = [0; RADIX_LEAF_LIMBS[1]];
        for node in x.chunks_mut(leaf) {
            // Horner's rule: the value so far replaces the words that it has taken in.
            for i in (0..node.len() - 1).rev() {
                let len = node.len() - 1 - i;
                value[..len].copy_from_slice(&node[i + 1..]);
                node[i + 1..].fill(0);
                node[i + len] = naturals.limbs.add_mul(&mut node[i..], &value[..len], self.base);
            }
        }
        for (level, power) in powers.iter().enumerate() {
            let (half, zeros) = (leaf << level, low_zeros(power));
            let power = &power[zeros..];
            let shared = (x.len() > 2 * half).then(|| Multiplier::new(naturals, power, half));
            let shared = shared.transpose()?;
            for node in x.chunks_mut(2 * half).filter(|node| node.len() > half) {
                let high = match &shared {
                    Some(power) => power.times(&node[half..])?,
                    None => naturals.mul(power, &node[half..])?,
                };
                node[half..].fill(0);
                limbs::add(&mut node[zeros..], &high);
            }
        }
        Ok(())
    }

    /// From limbs to as many words.
    fn split(self, naturals: Naturals, x: &mut [u64]) -> Result<()> {
        let (leaf, powers) = self.powers(naturals, x.len(), RADIX_LEAF_LIMBS[0])?;
        for (level, power) in powers.into_iter().enumerate().rev() {
            let half = leaf << level;
            let reuse = if x.len() > 4 * half { Reuse::Often } else { Reuse::Once };
            let divisor = Divisor::new(naturals, &power, x.len().min(2 * power.len()), reuse)?;
            for node in x.chunks_mut(2 * half).filter(|node| node.len() > half) {
                let (q, r) = divisor.div_rem(node)?;
                natural::write(&mut node[..half], &r);
                natural::write(&mut node[half..], &q);
            }
        }
        let (base, mut value) = (WordDivisor::new(self.base), [0; RADIX_LEAF_LIMBS[0]]);
        for node in x.chunks_mut(leaf) {
            let mut len = node.len();
            value[..len].copy_from_slice(node);
            for word in node {
                len = trim(&value[..len]).len();
                *word = base.divide(&mut value[..len]);
            }
        }
        Ok(())
    }
}

fn low_zeros(x: &[u64]) -> usize {
    x.iter().take_while(|&&limb| limb == 0).count()
}

/// From words of `bits < 64` bits to limbs.
fn pack(x: &mut [u64], bits: u32) {
    for i in 0..x.len() {
        let start = i as u64 * u64::from(bits);
        let (limb, word) =
            ((start / 64) as usize, u128::from(std::mem::take(&mut x[i])) << (start % 64));
        x[limb] |= word as u64;
        if word >> 64 != 0 {
            x[limb + 1] = (word >> 64) as u64;
        }
    }
}

#[inline(always)]
fn spell(digits: &mut [u8], mut word: u64, radix: u64) {
    for digit in digits.iter_mut().rev() {
        *digit = SYMBOLS[(word % radix) as usize];
        word /= radix;
    }
}
