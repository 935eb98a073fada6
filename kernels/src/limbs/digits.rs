//! A long number as a polynomial, whose coefficients are digits of a whole number of bytes.
//!
//! A digit is read in *pieces* of six bytes, each one unaligned load and a mask, with a digit in
//! each lane. A piece is less than any CRT prime, so it needs no reduction of its own.

use bytemuck::Zeroable;

use crate::float::FloatModulus;
use crate::lanes::{Factor, Floats, Halves, Isa, Vector, Vector64, arrays_mut};
use crate::transform::Arithmetic;
use crate::transform::family::{ArrayOf, Family};
use crate::transform::floating::Floating;
use crate::transform::shoup::Shoup;
use crate::{Modulus, Platform};

const PIECE_BYTES: usize = 6;
const PIECE_BITS: u32 = 8 * PIECE_BYTES as u32;

/// The widest digit: four pieces.
pub const MAX_DIGIT_BYTES: usize = 4 * PIECE_BYTES;

/// The bytes of a number, least significant first and followed by zeros, cut into digits.
#[derive(Clone, Copy, Debug)]
pub struct Digits<'a> {
    /// The number.
    pub limbs: &'a [u64],
    /// The bytes in a digit, from 1 to [`MAX_DIGIT_BYTES`].
    pub width: usize,
    /// Whether each digit is in two's complement.
    pub signed: bool,
}

impl Digits<'_> {
    /// How many digits the limbs reach into.
    pub fn count(self) -> usize {
        (8 * self.limbs.len()).div_ceil(self.width)
    }
}

/// Reads digits modulo a CRT prime just below 2^50, in the form of that prime's transform kernel.
#[derive(Clone, Copy, Debug)]
pub struct DigitReader<'a> {
    digits: Digits<'a>,
    count: usize,
    p: Modulus,
    platform: Platform,
    /// What the second pair of pieces counts in: `2^96 mod p`.
    radix: u64,
    /// Minus half the range of a digit. A signed digit is read with its top bit flipped, plus this.
    bias: u64,
}

impl<'a> DigitReader<'a> {
    /// Prepares to read `digits` modulo `p`.
    pub fn new(digits: Digits<'a>, p: Modulus, platform: Platform) -> Self {
        assert!((1..=MAX_DIGIT_BYTES).contains(&digits.width));
        let bias = if digits.signed { p.neg(p.pow(2, 8 * digits.width as u64 - 1)) } else { 0 };
        let radix = p.reduce_wide(1 << (2 * PIECE_BITS));
        Self { digits, count: digits.count(), p, platform, radix, bias }
    }

    /// See [`Digits::count`].
    pub fn count(&self) -> usize {
        self.count
    }

    /// Puts the digits from `start` on into `dst` as tight values, as far as both go. Without a
    /// `weight`, zeros fill the rest; with one, that multiple of them is added to `dst`.
    pub fn load(&self, dst: &mut [u64], start: usize, weight: Option<u64>) {
        match (Arithmetic::of(self.p.get(), self.platform), self.platform.0) {
            #[cfg(target_arch = "x86_64")]
            (Arithmetic::Ifma50, crate::platform::Token::Avx512(isa, Some(cpu))) => {
                let f = Shoup::<crate::lanes::avx512::U52x8, true>::new(cpu, self.p);
                self.run(isa, InIntegers::new(f, self.p), dst, start, weight);
            }
            (Arithmetic::Float50, _) => dispatch!(self.platform, isa => {
                self.run(isa, InFloats::new(isa, self.p), dst, start, weight);
            }),
            _ => {
                let isa = crate::lanes::scalar::Scalar;
                let f = Shoup::<crate::lanes::scalar::Lane<u64>, true>::new(isa, self.p);
                self.run(isa, InIntegers::new(f, self.p), dst, start, weight);
            }
        }
    }

    fn run<I: Isa, E: Encoder<I>>(
        &self,
        isa: I,
        encoder: E,
        dst: &mut [u64],
        start: usize,
        weight: Option<u64>,
    ) {
        let cpu = encoder.family().cpu();
        match self.digits.width.div_ceil(PIECE_BYTES) {
            1 => vectorized!(cpu, load::<I, E, 1>(*self, isa, encoder, dst, start, weight)),
            2 => vectorized!(cpu, load::<I, E, 2>(*self, isa, encoder, dst, start, weight)),
            3 => vectorized!(cpu, load::<I, E, 3>(*self, isa, encoder, dst, start, weight)),
            _ => vectorized!(cpu, load::<I, E, 4>(*self, isa, encoder, dst, start, weight)),
        }
    }
}

/// Makes tight values of a transform family from pieces.
trait Encoder<I: Isa>: Copy {
    type F: Family<V: Vector<Word = u64>>;

    fn family(self) -> Self::F;

    /// `low + 2^48 high`.
    fn pair(self, low: I::U64, high: I::U64) -> Lanes<I, Self>;

    #[inline(always)]
    fn single(self, piece: I::U64) -> Lanes<I, Self> {
        self.family().encode(Vector::load(self.family().cpu(), piece.to_array().as_ref()))
    }
}

type Lanes<I, E> = <<E as Encoder<I>>::F as Family>::V;

#[derive(Clone, Copy)]
struct InFloats<I: Isa>(Floating<I::U64>, FloatModulus<I::U64>);

impl<I: Isa> InFloats<I> {
    fn new(isa: I, p: Modulus) -> Self {
        Self(Floating::new(isa, p), FloatModulus::new(isa, p.get()))
    }
}

impl<I: Isa> Encoder<I> for InFloats<I> {
    type F = Floating<I::U64>;

    #[inline(always)]
    fn family(self) -> Self::F {
        self.0
    }

    /// In `[2^100, 2^101)` the last place is worth 2^48, so the high piece is placed exactly. It
    /// is below 2^96 and reduces to at most `p/2 + 2^43`; the low piece is below `0.26 p`.
    #[inline(always)]
    fn pair(self, low: I::U64, high: I::U64) -> I::U64 {
        let m = self.1;
        let upper = m.splat((1u128 << (52 + PIECE_BITS)) as f64);
        let high = <I::U64 as Vector64>::Floats::from_bits(high | upper.to_bits()) - upper;
        (m.reduce(high) + m.encode(low)).to_bits()
    }
}

#[derive(Clone, Copy)]
struct InIntegers<F: Family> {
    f: F,
    /// `2^48`.
    radix: Factor<F::V>,
}

impl<F: Family<V: Vector<Word = u64>>> InIntegers<F> {
    fn new(f: F, p: Modulus) -> Self {
        Self { f, radix: F::factor(p, 1 << PIECE_BITS).splat(f.cpu()) }
    }
}

impl<I: Isa, F: Family<V: Vector<Word = u64>>> Encoder<I> for InIntegers<F> {
    type F = F;

    #[inline(always)]
    fn family(self) -> F {
        self.f
    }

    #[inline(always)]
    fn pair(self, low: I::U64, high: I::U64) -> F::V {
        let (low, high) = (Encoder::<I>::single(self, low), Encoder::<I>::single(self, high));
        self.f.add(low, self.f.mul(high, self.radix))
    }
}

/// The constants for reading digits of `PIECES` pieces.
#[derive(Clone, Copy)]
struct Extractor<I: Isa, E: Encoder<I>, const PIECES: usize> {
    isa: I,
    encoder: E,
    width: usize,
    /// The bits of the last piece.
    top_mask: I::U64,
    /// The top one of them, and the bias, for signed digits.
    sign: Option<(I::U64, Lanes<I, E>)>,
    radix: Factor<Lanes<I, E>>,
}

impl<I: Isa, E: Encoder<I>, const PIECES: usize> Extractor<I, E, PIECES> {
    /// The bytes that one vector of digits is read from.
    #[inline(always)]
    fn span(self) -> usize {
        (I::U64::LANES - 1) * self.width + (PIECES - 1) * PIECE_BYTES + 8
    }

    /// The eight bytes from piece `j` on, of each digit that `bytes` starts with.
    #[inline(always)]
    fn gather(self, bytes: &[u8], j: usize) -> I::U64 {
        assert!(bytes.len() >= self.span() && j < PIECES);
        let mut lanes = <I::U64 as Vector>::Array::zeroed();
        for (i, lane) in lanes.as_mut().iter_mut().enumerate() {
            // SAFETY: the last lane's last piece ends at `span`; `DigitReader::new` has bounded the
            // width, so that nothing overflows.
            *lane = u64::from_le(unsafe {
                let at = bytes.as_ptr().add(i * self.width + j * PIECE_BYTES);
                at.cast::<u64>().read_unaligned()
            });
        }
        I::U64::new(self.isa, lanes)
    }

    /// Sets or, with a weight, adds to `dst` the digits that `bytes` starts with.
    #[inline(always)]
    fn fill(self, dst: &mut [ArrayOf<E::F>], bytes: &[u8], weight: Option<Factor<Lanes<I, E>>>) {
        let (f, stride) = (self.encoder.family(), I::U64::LANES * self.width);
        for (i, dst) in dst.iter_mut().enumerate() {
            let x = self.digits(&bytes[i * stride..]);
            *dst = match weight {
                Some(weight) => f.add(Vector::new(f.cpu(), *dst), f.mul(x, weight)).to_array(),
                None => x.to_array(),
            };
        }
    }

    /// The digits that `bytes` starts with.
    #[inline(always)]
    fn digits(self, bytes: &[u8]) -> Lanes<I, E> {
        let (encoder, f) = (self.encoder, self.encoder.family());
        let mut pieces = [self.top_mask; 4];
        if PIECES == 2 && self.width == 8 && cfg!(target_endian = "little") {
            let words = bytemuck::pod_read_unaligned(&bytes[..8 * I::U64::LANES]);
            pieces[0] = I::U64::new(self.isa, words);
            pieces[1] = pieces[0].shr(PIECE_BITS);
        } else {
            for (j, piece) in pieces.iter_mut().enumerate().take(PIECES) {
                *piece = self.gather(bytes, j);
            }
        }
        for piece in &mut pieces[..PIECES - 1] {
            *piece = *piece & I::U64::splat(self.isa, (1 << PIECE_BITS) - 1);
        }
        if let Some((bit, _)) = self.sign {
            pieces[PIECES - 1] = pieces[PIECES - 1] + bit;
        }
        pieces[PIECES - 1] = pieces[PIECES - 1] & self.top_mask;
        let [a, b, c, d] = pieces;
        let x = match PIECES {
            1 => encoder.single(a),
            2 => encoder.pair(a, b),
            3 => f.add(encoder.pair(a, b), f.mul(encoder.single(c), self.radix)),
            _ => f.add(encoder.pair(a, b), f.mul(encoder.pair(c, d), self.radix)),
        };
        match self.sign {
            Some((_, bias)) => f.add(x, bias),
            None => x,
        }
    }
}

/// See [`DigitReader::load`].
#[inline(always)]
fn load<I: Isa, E: Encoder<I>, const PIECES: usize>(
    reader: DigitReader<'_>,
    isa: I,
    encoder: E,
    dst: &mut [u64],
    start: usize,
    weight: Option<u64>,
) {
    let (f, Digits { limbs, width, signed }) = (encoder.family(), reader.digits);
    let (cpu, lanes) = (f.cpu(), I::U64::LANES);
    let top_bit = 1 << (8 * (width - (PIECES - 1) * PIECE_BYTES) - 1);
    let sign = (I::U64::splat(isa, top_bit), f.encode(Vector::splat(cpu, reader.bias)));
    let extractor = Extractor::<I, E, PIECES> {
        isa,
        encoder,
        width,
        top_mask: I::U64::splat(isa, 2 * top_bit - 1),
        sign: signed.then_some(sign),
        radix: E::F::factor(reader.p, reader.radix).splat(cpu),
    };
    let factor = E::F::factor(reader.p, weight.unwrap_or(0)).splat(cpu);

    let len = dst.len().min(reader.count.saturating_sub(start).next_multiple_of(lanes));
    let (dst, rest) = dst.split_at_mut(len);
    let bytes: &[u8] = bytemuck::cast_slice(limbs);
    // Room for eight lanes of the widest digits, from anywhere in a limb.
    let mut padded = [0; MAX_DIGIT_BYTES + 2];
    let (mut dst, mut at) = (arrays_mut::<Lanes<I, E>>(dst), start * width);
    while !dst.is_empty() {
        // All the vectors that can be read in place, or else one from a copy.
        let (count, window) = match bytes.len().checked_sub(at + extractor.span()) {
            Some(room) if cfg!(target_endian = "little") => {
                (dst.len().min(room / (lanes * width) + 1), &bytes[at..])
            }
            _ => (1, pad(&mut padded, limbs, at)),
        };
        let run;
        (run, dst) = dst.split_at_mut(count);
        match weight {
            Some(_) => extractor.fill(run, window, Some(factor)),
            None => extractor.fill(run, window, None),
        }
        at += count * lanes * width;
    }
    if weight.is_none() {
        rest.fill(0);
    }
}

/// The number's bytes from `at` on, followed by zeros.
#[inline(never)]
fn pad<'a>(buffer: &'a mut [u64], limbs: &[u64], at: usize) -> &'a [u8] {
    buffer.fill(0);
    buffer.iter_mut().zip(&limbs[at / 8..]).for_each(|(copy, limb)| *copy = limb.to_le());
    &bytemuck::cast_slice(buffer)[at % 8..]
}

/// Where the coefficients of a product count: `width >= 8` bytes apart, in groups of `group` that
/// start `group_bytes` apart.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// The bytes from a coefficient to the next of its group.
    pub width: usize,
    /// The coefficients in a group.
    pub group: usize,
    /// The bytes from a group to the next: at least `group * width`.
    pub group_bytes: usize,
}

impl Placement {
    /// Coefficient `i` counts from byte `i width`.
    pub fn even(width: usize) -> Self {
        Self { width, group: 1, group_bytes: width }
    }

    /// Sets `out` to the sum of the words, each at its place.
    pub(super) fn scatter(self, out: &mut [u64], words: &[u64]) {
        let run = |bytes: &mut [u8], words: &[u64], width: usize| {
            for (place, word) in bytes.chunks_exact_mut(width).zip(words) {
                place[..8].copy_from_slice(&word.to_le_bytes());
            }
        };
        out.fill(0);
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(out);
        if self.group == 1 {
            run(bytes, words, self.group_bytes);
        } else {
            for (bytes, words) in bytes.chunks_mut(self.group_bytes).zip(words.chunks(self.group)) {
                run(bytes, words, self.width);
            }
        }
        out.iter_mut().for_each(|limb| *limb = u64::from_le(*limb));
    }
}
