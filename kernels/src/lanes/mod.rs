//! The lane traits, and one file of lane operations for each instruction set.
//!
//! Two rules hold throughout.
//!
//! - A [`Cpu`] value proves that the CPU has the features it stands for, and a vector can only be
//!   made from one. That is what makes the intrinsics behind these safe methods sound.
//! - Only [`Cpu::run`] enables target features. Everything called from there, closures included,
//!   is `#[inline(always)]`, or it would be compiled without them.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};

use bytemuck::{Pod, Zeroable};

use crate::{Modulus, Word};

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[macro_use]
mod macros;

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
mod partial_products;
pub(crate) mod scalar;
#[cfg(target_arch = "x86_64")]
mod twice;

/// Proof that the CPU has some set of features.
pub(crate) trait Cpu: Copy + Send + Sync + 'static {
    /// Calls `f` from a function compiled with those features. See `vectorized!`.
    fn run<T>(self, f: impl FnOnce() -> T) -> T;
}

/// An instruction set.
pub(crate) trait Isa: Cpu {
    type U32: Vector<Cpu = Self, Word = u32>;
    type U64: Vector64<Cpu = Self>;
    /// The lanes for transforms modulo primes that are too large for floats.
    type Long: Halves;

    fn long(self) -> <Self::Long as Vector>::Cpu;

    fn scalar_unit(self) -> ScalarUnit {
        ScalarUnit::default()
    }

    /// The 52-bit multiplier, if this CPU has one and may use it.
    fn ifma(self) -> Option<Ifma> {
        None
    }
}

#[cfg(target_arch = "x86_64")]
pub(crate) use avx512::Ifma;
#[cfg(not(target_arch = "x86_64"))]
pub(crate) type Ifma = std::convert::Infallible;

/// The best features for scalar code: on x86-64, the multiplication and shifts of BMI2.
#[derive(Clone, Copy, Default)]
pub(crate) struct ScalarUnit(#[cfg(target_arch = "x86_64")] Option<avx2::Avx2>);

impl ScalarUnit {
    /// As [`Cpu::run`].
    #[inline(always)]
    pub fn run<T>(self, f: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if let Some(cpu) = self.0 {
            return cpu.run(f);
        }
        f()
    }
}

/// The most 64-bit lanes in a vector.
pub(crate) const MAX_LANES: usize = 8;

/// How many vectors a pass takes at once, so that no long chain of products waits by itself: at
/// most four, and a divisor of 32 words.
#[inline(always)]
pub(crate) const fn side_by_side<V: Vector>() -> usize {
    if matches!(V::LANES, 2..=8) { 4 } else { 2 }
}

/// A constant multiplier, and what makes multiplying by it cheap: Shoup's quotient, `w / p` as a
/// float, or Montgomery's `w / p mod 2^64`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor<T> {
    pub value: T,
    pub companion: T,
}

impl<W: Word> Factor<W> {
    /// `c` with Shoup's companion for a multiplier of so many `bits`.
    #[inline(always)]
    pub fn shoup(n: Modulus, c: u64, bits: u32) -> Self {
        Self { value: W::truncate(c), companion: W::truncate(n.quotient(c) >> (64 - bits)) }
    }

    #[inline(always)]
    pub fn splat<V: Vector<Word = W>>(self, cpu: V::Cpu) -> Factor<V> {
        Factor { value: V::splat(cpu, self.value), companion: V::splat(cpu, self.companion) }
    }
}

/// Unsigned integer lanes. Sums and differences wrap.
pub(crate) trait Vector:
    Copy
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
{
    type Cpu: Cpu;
    type Word: Word;
    /// The lanes in memory, with a word's alignment.
    type Array: Pod + AsRef<[Self::Word]> + AsMut<[Self::Word]>;
    /// A sum of double-width products.
    type Wide: Copy;

    const LANES: usize = size_of::<Self::Array>() / size_of::<Self::Word>();
    /// The width of the multiplier. Its radix, 2^BITS, is called `R`.
    const BITS: u32 = Self::Word::BITS;
    /// `mul_shoup` stays below so many times `p`: 2, or 4 where it leaves out partial products.
    const SHOUP_RANGE: u64 = 2;
    /// Whether `max` is one instruction.
    const HAS_MAX: bool = false;
    /// Whether `above_half` is faster than `above`.
    const COMPARES_HALVES: bool = false;

    fn splat(cpu: Self::Cpu, x: Self::Word) -> Self;
    fn new(cpu: Self::Cpu, lanes: Self::Array) -> Self;
    fn to_array(self) -> Self::Array;

    /// Shifts left by less than the word's width.
    fn shl(self, count: u32) -> Self;
    /// Shifts right by less than the word's width.
    fn shr(self, count: u32) -> Self;

    /// `self mod m`, for `self < 2m` and `m` at most half the word's range.
    fn reduce_once(self, m: Self) -> Self;
    /// `self` where `a < b`, and 0 elsewhere.
    fn where_less(self, a: Self, b: Self) -> Self;

    /// The product modulo `R`.
    fn mul_low(self, other: Self) -> Self;
    fn mul_wide(self, other: Self) -> Self::Wide;
    /// `sum + self other`, which must stay below `R^2`.
    fn mul_add_wide(self, other: Self, sum: Self::Wide) -> Self::Wide;
    /// The sum of no products.
    fn wide_zero(cpu: Self::Cpu) -> Self::Wide;
    /// The low and the high digit of `sum` in radix `R`.
    fn digits(sum: Self::Wide) -> (Self, Self);
    /// `sum + self`.
    fn add_wide(self, sum: Self::Wide) -> Self::Wide;

    /// `sum` plus `x` times the vector that `window` starts with, which one more word follows.
    #[inline(always)]
    fn mul_add_window(
        cpu: Self::Cpu,
        x: Self::Word,
        window: &[Self::Word],
        sum: Self::Wide,
    ) -> Self::Wide {
        Self::splat(cpu, x).mul_add_wide(Self::load(cpu, window), sum)
    }

    /// Montgomery's reduction, given `1/p mod R`: `(sum - m p) / R` for the digit `m` that makes it
    /// exact. It wraps if that is negative.
    #[inline(always)]
    fn reduce_wide(sum: Self::Wide, p: Self, p_inverse: Self) -> Self {
        let (low, high) = Self::digits(sum);
        high - low.mul_low(p_inverse).mul_high(p)
    }

    /// The product divided by `R`, rounded down.
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        Self::digits(self.mul_wide(other)).1
    }

    /// `self w mod p` in `[0, SHOUP_RANGE p)`, which a digit must hold, given the companion
    /// `floor(w R / p)`, `self < 2 half <= R` and `p | half`.
    ///
    /// The estimated quotient falls short of `self w / p` by less than `1 + self / R < 2`.
    #[inline(always)]
    fn mul_shoup(self, w: Factor<Self>, p: Self, _half: Self) -> Self {
        self.sub_multiple(w.value, self.mul_high(w.companion), p)
    }

    /// `self w - q p` modulo `R`.
    #[inline(always)]
    fn sub_multiple(self, w: Self, q: Self, p: Self) -> Self {
        self.mul_low(w) - q.mul_low(p)
    }

    /// Step `step <= log2(LANES)` of a rearrangement of two vectors whose steps compose to the
    /// identity. After each but the last, the vectors hold the lower and the upper halves of all
    /// blocks of `LANES >> step` words, in matching lanes.
    fn shuffle(pair: [Self; 2], step: u32) -> [Self; 2];
    /// Undoes that step.
    fn unshuffle(pair: [Self; 2], step: u32) -> [Self; 2];
    /// `words[i]` in the lanes where that step has put block `i`, for `i < 2 << step`.
    #[inline(always)]
    fn spread(cpu: Self::Cpu, words: &[Self::Word], step: u32) -> Self {
        // Right where every step interleaves the two vectors.
        let words = &words[..2 << step];
        Self::from_fn(
            cpu,
            #[inline(always)]
            |i| words[i % words.len()],
        )
    }

    /// `word(i)` in each lane `i`.
    #[inline(always)]
    fn from_fn(cpu: Self::Cpu, word: impl Fn(usize) -> Self::Word) -> Self {
        let mut lanes = Self::Array::zeroed();
        for (i, lane) in lanes.as_mut().iter_mut().enumerate() {
            *lane = word(i);
        }
        Self::new(cpu, lanes)
    }

    /// In each lane `i`, lane `source(i)` of the two vectors end to end. The compiler must be able
    /// to evaluate `source`, and then picks the shuffles.
    #[inline(always)]
    fn permute(cpu: Self::Cpu, pair: [Self; 2], source: impl Fn(usize) -> usize) -> Self {
        let words = [pair[0].to_array(), pair[1].to_array()];
        Self::from_fn(
            cpu,
            #[inline(always)]
            |i| words[source(i) / Self::LANES].as_ref()[source(i) % Self::LANES],
        )
    }

    /// Not zero in the lanes where one of the vectors exceeds `limit`.
    #[inline(always)]
    fn above<const N: usize>(cpu: Self::Cpu, x: [Self; N], limit: Self) -> Self {
        let (mut found, mut greatest) = (Self::constant(cpu, 0), limit);
        for x in x {
            (found, greatest) =
                (found | Self::constant(cpu, u64::MAX).where_less(limit, x), greatest.max(x));
        }
        if Self::HAS_MAX { greatest - limit } else { found }
    }

    /// As `above`, for a limit below 2^32.
    #[inline(always)]
    fn above_half<const N: usize>(cpu: Self::Cpu, x: [Self; N], limit: Self) -> Self {
        Self::above(cpu, x, limit)
    }

    /// Whether any lane is not zero.
    #[inline(always)]
    fn any(self) -> bool {
        self.to_array().as_ref().iter().fold(0, |any, &lane| any | lane.into()) != 0
    }

    /// The low and the high digit of a whole word, if the multiplier is narrower than that.
    #[inline(always)]
    fn word_digits(self) -> Option<(Self, Self)> {
        None
    }

    /// The greater of the two.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self + (other - self).where_less(self, other)
    }

    /// `self - other mod m`, for `self < m` and `other <= m`, where 0 stands for the word's range.
    #[inline(always)]
    fn sub_mod(self, other: Self, m: Self) -> Self {
        self - other + m.where_less(self, other)
    }

    /// `self + other mod m`, for operands below `m`, where 0 stands for the word's range.
    #[inline(always)]
    fn add_mod(self, other: Self, m: Self) -> Self {
        self.sub_mod(m - other, m)
    }

    /// The low bits of `x` in every lane.
    #[inline(always)]
    fn constant(cpu: Self::Cpu, x: u64) -> Self {
        Self::splat(cpu, Self::Word::truncate(x))
    }

    /// The first `LANES` words of `src`, widened or truncated.
    #[inline(always)]
    fn load<W: Word>(cpu: Self::Cpu, src: &[W]) -> Self {
        let src = &src[..Self::LANES];
        if const { W::BITS == Self::Word::BITS } {
            return Self::new(cpu, bytemuck::pod_read_unaligned(bytemuck::cast_slice(src)));
        }
        Self::from_fn(
            cpu,
            #[inline(always)]
            |i| Word::truncate(src[i].into()),
        )
    }

    /// As `load`, with zeros for the words that `src` lacks.
    #[inline(always)]
    fn load_partial<W: Word>(cpu: Self::Cpu, src: &[W]) -> Self {
        // An empty slice may point to no page, and there even a load of no lanes is very slow.
        if src.is_empty() {
            return Self::constant(cpu, 0);
        } else if const { W::BITS == Self::Word::BITS } {
            return Self::load_masked(cpu, bytemuck::cast_slice(src));
        }
        Self::from_fn(
            cpu,
            #[inline(always)]
            |i| Word::truncate(src.get(i).map_or(0, |&x| x.into())),
        )
    }

    /// `load_partial` on the lanes' own words.
    #[inline(always)]
    fn load_masked(cpu: Self::Cpu, src: &[Self::Word]) -> Self {
        Self::from_fn(
            cpu,
            #[inline(always)]
            |i| src.get(i).copied().unwrap_or_default(),
        )
    }

    /// Writes the first `LANES` words of `dst`, widened or truncated.
    #[inline(always)]
    fn store<W: Word>(self, dst: &mut [W]) {
        let dst = &mut dst[..Self::LANES];
        if const { W::BITS == Self::Word::BITS } {
            return dst.copy_from_slice(bytemuck::cast_slice(self.to_array().as_ref()));
        }
        for (word, &lane) in dst.iter_mut().zip(self.to_array().as_ref()) {
            *word = W::truncate(lane.into());
        }
    }

    /// As `store`, but only the lanes that `dst` has room for.
    #[inline(always)]
    fn store_partial<W: Word>(self, dst: &mut [W]) {
        if const { W::BITS == Self::Word::BITS } {
            return self.store_masked(bytemuck::cast_slice_mut(dst));
        }
        store_each(self, dst);
    }

    /// `store_partial` on the lanes' own words.
    #[inline(always)]
    fn store_masked(self, dst: &mut [Self::Word]) {
        store_each(self, dst);
    }
}

#[inline(always)]
fn store_each<V: Vector, W: Word>(x: V, dst: &mut [W]) {
    for (i, &lane) in x.to_array().as_ref().iter().enumerate() {
        if let Some(word) = dst.get_mut(i) {
            *word = W::truncate(lane.into());
        }
    }
}

/// 64-bit lanes that are also the registers of floats.
pub(crate) trait Vector64: Halves {
    type Floats: Floats<Bits = Self>;
}

/// 64-bit lanes, whose products are made from their halves.
pub(crate) trait Halves: Vector<Word = u64> {
    /// The full product of the lanes' low 32 bits.
    fn mul_halves(self, other: Self) -> Self;

    /// `x` in every lane for `mul_halves`; what stands above it is unspecified. On x86 this is one
    /// load, where widening `x` first would take two more instructions.
    #[inline(always)]
    fn splat_half(cpu: Self::Cpu, x: u32) -> Self {
        Self::splat(cpu, x.into())
    }

    /// As `mul_halves`, with one `other` for all lanes.
    #[inline(always)]
    fn mul_shared_half(self, cpu: Self::Cpu, other: u32) -> Self {
        self.mul_halves(Self::splat_half(cpu, other))
    }

    /// `self + sum`, as one of many terms. Left to itself, LLVM makes all the products of such a sum
    /// before it adds any, and runs out of registers.
    #[inline(always)]
    fn add_in_turn(self, sum: Self) -> Self {
        self + sum
    }

    /// The high 32 bits moved down for `mul_halves`; what stands above them is unspecified.
    #[inline(always)]
    fn high_half(self) -> Self {
        self.shr(32)
    }

    /// The high word of the product, or up to 2 less: the lowest partial product and the carries
    /// cost more than one further correction of a remainder.
    #[inline(always)]
    fn mul_high_roughly(self, other: Self) -> Self {
        let (a, b) = (self.high_half(), other.high_half());
        a.mul_halves(b) + (a.mul_halves(other).shr(32) + self.mul_halves(b).shr(32))
    }

    /// The low 32 bits.
    #[inline(always)]
    fn low_half(self) -> Self {
        self.shl(32).shr(32)
    }
}

/// `f64` lanes. The fused operations round once.
pub(crate) trait Floats:
    Copy
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    type Bits;

    fn from_bits(bits: Self::Bits) -> Self;
    fn to_bits(self) -> Self::Bits;
    /// `self b + c`.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `self b - c`.
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// `c - self b`.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    /// The nearest integer.
    fn round(self) -> Self;
}

/// `words` as whole vectors. Panics if some are left over.
#[inline(always)]
pub(crate) fn arrays<V: Vector>(words: &[V::Word]) -> &[V::Array] {
    bytemuck::cast_slice(words)
}

/// `words` as whole vectors. Panics if some are left over.
#[inline(always)]
pub(crate) fn arrays_mut<V: Vector>(words: &mut [V::Word]) -> &mut [V::Array] {
    bytemuck::cast_slice_mut(words)
}
