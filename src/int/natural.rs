//! Natural numbers as vectors of limbs, least significant first. `B` stands for 2^64.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint, Sign};
use polyntt_kernels::Platform;
use polyntt_kernels::limbs::{self, Limbs};

use crate::backend::default_platform;
use crate::mul::bits::shifts;
pub(crate) use crate::mul::bits::{trim, trimmed};
use crate::thresholds::HEAP_BYTES;
use crate::{Result, memory};

/// A number without leading zero limbs. Zero has no limbs.
pub(super) type Natural = Vec<u64>;

/// Arithmetic on one platform. The other files of this folder add its methods.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Naturals {
    pub platform: Platform,
    pub limbs: Limbs,
}

impl Naturals {
    #[inline]
    pub fn on(platform: Platform) -> Self {
        Self { platform, limbs: Limbs::new(platform) }
    }

    #[inline]
    pub fn detect() -> Result<Self> {
        static DETECTED: OnceLock<Naturals> = OnceLock::new();
        match DETECTED.get() {
            Some(&naturals) => Ok(naturals),
            None => default_platform().map(|platform| *DETECTED.get_or_init(|| Self::on(platform))),
        }
    }
}

pub(crate) fn bits(x: &[u64]) -> u64 {
    let x = trim(x);
    x.last().map_or(0, |top| 64 * x.len() as u64 - u64::from(top.leading_zeros()))
}

/// Whether `x` is negative in two's complement.
#[inline]
pub(super) fn is_negative(x: &[u64]) -> bool {
    x.last().is_some_and(|top| top >> 63 == 1)
}

pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trim(a), trim(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// The 64 bits of `x` from bit `start` on.
#[inline]
pub(crate) fn word_at(x: &[u64], start: u64) -> u64 {
    shifts::word_at(split(x, (start / 64) as usize).1, start as usize % 64)
}

/// The low `len` limbs of `x`, and the rest.
pub(super) fn split(x: &[u64], len: usize) -> (&[u64], &[u64]) {
    x.split_at(len.min(x.len()))
}

/// Copies `x` to the start of `out`, and clears the rest.
#[inline]
pub(crate) fn write(out: &mut [u64], x: &[u64]) {
    let (low, high) = out.split_at_mut(x.len());
    low.copy_from_slice(x);
    high.fill(0);
}

/// `x.fill(0)`, without a call for the one limb or none that padding mostly has.
#[inline(always)]
pub(super) fn clear(x: &mut [u64]) {
    match x {
        [] => {}
        [x] => *x = 0,
        _ => x.fill(0),
    }
}

/// `len` zero limbs.
pub(super) fn zeros(len: usize) -> Result<Vec<u64>> {
    // Allocators serve zeroed memory from fresh pages, but past their caches of small blocks.
    if len <= HEAP_BYTES / 8 {
        return memory::filled(0, len);
    }
    bytemuck::try_zeroed_vec(len).map_err(|()| memory::out_of_memory::<u64>(len))
}

/// `x mod B^len`, in exactly `len` limbs.
pub(super) fn resized(x: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut copy = memory::with_capacity(len)?;
    copy.extend_from_slice(split(x, len).0);
    copy.resize(len, 0);
    Ok(copy)
}

/// Pads `x` with zeros to at least `len` limbs.
pub(super) fn extend(x: &mut Vec<u64>, len: usize) -> Result<()> {
    if len > x.len() {
        x.try_reserve(len - x.len()).map_err(|_| memory::out_of_memory::<u64>(len))?;
        x.resize(len, 0);
    }
    Ok(())
}

/// `x + y`.
pub(super) fn plus(mut x: Vec<u64>, y: &[u64]) -> Result<Natural> {
    let len = x.len().max(y.len()) + 1;
    extend(&mut x, len)?;
    limbs::add(&mut x, y);
    Ok(trimmed(x))
}

/// `x - y`, for `x >= y`.
pub(super) fn minus(mut x: Vec<u64>, y: &[u64]) -> Natural {
    limbs::sub(&mut x, trim(y));
    trimmed(x)
}

/// `x += y` modulo `B^x.len() - 1`, where both zero and all ones stand for zero.
pub(super) fn add_wrapped(x: &mut [u64], y: &[u64]) {
    for row in y.chunks(x.len()) {
        let carry = limbs::add(x, row);
        limbs::add_word(x, carry.into());
    }
}

/// `x` modulo `B^len - 1`, in exactly `len` limbs.
pub(super) fn wrapped(x: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut low = resized(x, len)?;
    add_wrapped(&mut low, split(x, len).1);
    Ok(low)
}

pub(crate) fn from_big(x: &BigUint) -> Result<Natural> {
    let digits = x.iter_u64_digits();
    // `extend` would test for room at each limb.
    let mut limbs = memory::filled(0, digits.len())?;
    limbs.iter_mut().zip(digits).for_each(|(limb, digit)| *limb = digit);
    Ok(limbs)
}

/// `x` in the 32-bit digits that num-bigint takes.
#[inline]
pub(crate) fn halves(x: &[u64]) -> Cow<'_, [u32]> {
    let x = trim(x);
    if cfg!(target_endian = "little") {
        Cow::Borrowed(bytemuck::cast_slice(x))
    } else {
        x.iter().flat_map(|&x| [x as u32, (x >> 32) as u32]).collect()
    }
}

/// Fails unless there is room for `len` limbs, which num-bigint is about to allocate: it would
/// abort.
pub(super) fn check_room(len: usize) -> Result<()> {
    if len > HEAP_BYTES / 8 {
        std::hint::black_box(memory::with_capacity::<u64>(len)?);
    }
    Ok(())
}

pub(super) fn to_big(x: &[u64]) -> Result<BigUint> {
    check_room(x.len()).map(|()| BigUint::from_slice(&halves(x)))
}

pub(super) fn to_signed(negative: bool, x: &[u64]) -> Result<BigInt> {
    Ok(BigInt::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, to_big(x)?))
}

/// Whether `x` is negative, and its magnitude.
pub(super) fn from_signed(x: &BigInt) -> Result<(bool, Natural)> {
    Ok((x.sign() == Sign::Minus, from_big(x.magnitude())?))
}
