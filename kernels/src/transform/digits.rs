//! A long number as a polynomial, whose coefficients are digits of a whole number of bytes.
//!
//! A digit is read in pieces of six bytes, each one unaligned load and a mask, with a digit in
//! each lane. A piece is less than any wide CRT prime, so it needs no reduction of its own.

use bytemuck::Zeroable;

use super::Accumulate;
use crate::arithmetic::{ArrayOf, Butterflies, PIECE_BITS, WordOf};
use crate::lanes::{Cpu, Factor, Vector, arrays_mut};
use crate::{Modulus, Word};

const PIECE_BYTES: usize = PIECE_BITS as usize / 8;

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

/// See [`super::Kernel::load`]. The lanes have 64 bits.
pub(super) fn load<F: Butterflies>(
    f: F,
    p: Modulus,
    dst: &mut [WordOf<F>],
    digits: Digits<'_>,
    start: usize,
    mode: Accumulate,
) {
    assert!((1..=MAX_DIGIT_BYTES).contains(&digits.width));
    match digits.width.div_ceil(PIECE_BYTES) {
        1 => vectorized!(f.cpu(), Reader::<F, 1>::new(f, p, digits).load(dst, start, mode)),
        2 => vectorized!(f.cpu(), Reader::<F, 2>::new(f, p, digits).load(dst, start, mode)),
        3 => vectorized!(f.cpu(), Reader::<F, 3>::new(f, p, digits).load(dst, start, mode)),
        _ => vectorized!(f.cpu(), Reader::<F, 4>::new(f, p, digits).load(dst, start, mode)),
    }
}

/// The constants for reading digits of `PIECES` pieces.
#[derive(Clone, Copy)]
struct Reader<'a, F: Butterflies, const PIECES: usize> {
    f: F,
    digits: Digits<'a>,
    /// The bits of the last piece.
    top_mask: F::V,
    /// A signed digit is read with the first of these added, its top bit, and modulo the prime
    /// with the second, minus half its range.
    sign: Option<(F::V, F::V)>,
    /// What the second piece counts in, and the third.
    weights: [Factor<F::V>; 2],
}

impl<'a, F: Butterflies, const PIECES: usize> Reader<'a, F, PIECES> {
    #[inline(always)]
    fn new(f: F, p: Modulus, digits: Digits<'a>) -> Self {
        let (cpu, top_bit) = (f.cpu(), 1 << (8 * (digits.width - (PIECES - 1) * PIECE_BYTES) - 1));
        let shifted = |x: u64| p.reduce_wide(u128::from(x) << PIECE_BITS);
        let mut sign = None;
        if digits.signed {
            let bias = p.neg((1..PIECES).fold(top_bit, |x, _| shifted(x)));
            sign = Some((Vector::constant(cpu, top_bit), f.encode(Vector::constant(cpu, bias))));
        }
        let weights = [1 << PIECE_BITS, shifted(1 << PIECE_BITS)].map(|w| F::factor(p, w));
        let weights = [weights[0].splat(cpu), weights[1].splat(cpu)];
        Self { f, digits, top_mask: Vector::constant(cpu, 2 * top_bit - 1), sign, weights }
    }

    /// The bytes that one vector of digits is read from.
    #[inline(always)]
    fn span(self) -> usize {
        (F::V::LANES - 1) * self.digits.width + (PIECES - 1) * PIECE_BYTES + 8
    }

    /// The eight bytes from piece `j` on, of each digit that `bytes` starts with.
    #[inline(always)]
    fn gather(self, bytes: &[u8], j: usize) -> F::V {
        assert!(bytes.len() >= self.span() && j < PIECES);
        let mut lanes = ArrayOf::<F>::zeroed();
        for (i, lane) in lanes.as_mut().iter_mut().enumerate() {
            // SAFETY: the last lane's last piece ends at `span`; `load` has bounded the width, so
            // that nothing overflows.
            *lane = Word::truncate(u64::from_le(unsafe {
                let at = bytes.as_ptr().add(i * self.digits.width + j * PIECE_BYTES);
                at.cast::<u64>().read_unaligned()
            }));
        }
        Vector::new(self.f.cpu(), lanes)
    }

    /// The digits that `bytes` starts with, as tight values.
    #[inline(always)]
    fn read(self, bytes: &[u8]) -> F::V {
        let (f, [second, third], mut pieces) = (self.f, self.weights, [self.top_mask; 4]);
        if PIECES == 2 && self.digits.width == 8 && cfg!(target_endian = "little") {
            let words = bytemuck::pod_read_unaligned(&bytes[..8 * F::V::LANES]);
            pieces[0] = Vector::new(f.cpu(), words);
            pieces[1] = pieces[0].shr(PIECE_BITS);
        } else {
            for (j, piece) in pieces.iter_mut().enumerate().take(PIECES) {
                *piece = self.gather(bytes, j);
            }
        }
        for piece in &mut pieces[..PIECES - 1] {
            *piece = *piece & Vector::constant(f.cpu(), (1 << PIECE_BITS) - 1);
        }
        if let Some((bit, _)) = self.sign {
            pieces[PIECES - 1] = pieces[PIECES - 1] + bit;
        }
        pieces[PIECES - 1] = pieces[PIECES - 1] & self.top_mask;
        let [a, b, c, d] = pieces;
        let x = match PIECES {
            1 => f.encode(a),
            2 => f.encode_pieces(a, b, second),
            3 => f.add(f.encode_pieces(a, b, second), f.mul(f.encode(c), third)),
            _ => f.add(f.encode_pieces(a, b, second), f.mul(f.encode_pieces(c, d, second), third)),
        };
        match self.sign {
            Some((_, bias)) => f.add(x, bias),
            None => x,
        }
    }

    #[inline(always)]
    fn load(self, dst: &mut [WordOf<F>], start: usize, mode: Accumulate) {
        let (f, lanes, Digits { limbs, width, .. }) = (self.f, F::V::LANES, self.digits);
        let len = dst.len().min(self.digits.count().saturating_sub(start).next_multiple_of(lanes));
        let (dst, rest) = dst.split_at_mut(len);
        let bytes: &[u8] = bytemuck::cast_slice(limbs);
        // Room for eight lanes of the widest digits, from anywhere in a limb.
        let mut padded = [0; MAX_DIGIT_BYTES + 2];
        let (mut dst, mut at) = (arrays_mut::<F::V>(dst), start * width);
        while !dst.is_empty() {
            // All the vectors that can be read in place, or else one from a copy.
            let (count, window) = match bytes.len().checked_sub(at + self.span()) {
                Some(room) if cfg!(target_endian = "little") => {
                    (dst.len().min(room / (lanes * width) + 1), &bytes[at..])
                }
                _ => (1, pad(&mut padded, limbs, at)),
            };
            let run;
            (run, dst) = dst.split_at_mut(count);
            for (i, dst) in run.iter_mut().enumerate() {
                let (old, x) =
                    (Vector::new(f.cpu(), *dst), self.read(&window[i * lanes * width..]));
                *dst = match mode {
                    Accumulate::Set => x,
                    Accumulate::Add => f.add(old, x),
                    Accumulate::Sub => f.sub(old, x),
                }
                .to_array();
            }
            at += count * lanes * width;
        }
        if mode == Accumulate::Set {
            rest.fill(Default::default());
        }
    }
}

/// The number's bytes from `at` on, followed by zeros.
#[inline(never)]
fn pad<'a>(buffer: &'a mut [u64], limbs: &[u64], at: usize) -> &'a [u8] {
    buffer.fill(0);
    buffer.iter_mut().zip(&limbs[at / 8..]).for_each(|(copy, limb)| *copy = limb.to_le());
    &bytemuck::cast_slice(buffer)[at % 8..]
}
