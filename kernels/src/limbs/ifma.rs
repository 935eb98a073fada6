//! The schoolbook in 52-bit digits, on the multiplier of AVX-512 IFMA.
//!
//! Operands are cut into blocks of eight digits, which are 13 half limbs. The product is formed
//! block by block from the low end, and each block goes straight back to limbs. A pair of blocks
//! costs 16 multiplications of vectors, and all loads of digits are aligned: a block is multiplied
//! by each digit of the other, and the sums are moved to their lanes once for each block of output.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use bytemuck::{cast, cast_ref, cast_slice, cast_slice_mut};

use super::MAX_DIGIT_PRODUCT_LIMBS;
use crate::lanes::Ifma;

const DIGIT_BITS: usize = 52;
const LANES: usize = 8;
/// The 32-bit halves of limbs in a block.
const HALVES: usize = LANES * DIGIT_BITS / 32;

/// The blocks that are kept of each operand: as many as the shorter can have, and one read ahead.
const KEPT: usize = ((2 * MAX_DIGIT_PRODUCT_LIMBS).div_ceil(HALVES) + 1).next_power_of_two();

// A column sums a low and a high digit for each digit of the shorter operand, in 64 bits.
const _: () = assert!(2 * LANES * KEPT <= 1 << (64 - DIGIT_BITS));

/// Digit `i` lies in four 16-bit words from word `52 i / 16` on, `52 i % 16 <= 12` bits into them.
struct Places {
    shifts: [u64; LANES],
    /// For each word of the lanes, its word in the limbs.
    gather: [u16; 32],
    /// For each word of the limbs, its word in the even lanes and in the odd ones, and masks of
    /// the words that have one. Only neighbouring digits share a word.
    scatter: [[u16; 32]; 2],
    scattered: [u32; 2],
}

const PLACES: Places = {
    let mut places =
        Places { shifts: [0; LANES], gather: [0; 32], scatter: [[0; 32]; 2], scattered: [0; 2] };
    let mut word = 0;
    while word < 32 {
        let lane = word / 4;
        let place = DIGIT_BITS * lane / 16 + word % 4;
        places.shifts[lane] = (DIGIT_BITS * lane % 16) as u64;
        places.gather[word] = place as u16;
        places.scatter[lane % 2][place] = word as u16;
        places.scattered[lane % 2] |= 1 << place;
        word += 1;
    }
    places
};

/// Calls intrinsics that touch no memory, from a function that holds an [`Ifma`].
macro_rules! proved {
    ($cpu:expr, $body:expr) => {{
        let _: Ifma = $cpu;
        // SAFETY: `Ifma` proves the instructions.
        unsafe { $body }
    }};
}

/// The first vector of `src`, with zeros for the halves that it lacks.
#[inline(always)]
fn load(_: Ifma, src: &[u32]) -> __m512i {
    match src.first_chunk::<{ 2 * LANES }>() {
        Some(&halves) => cast(halves),
        // SAFETY: `Ifma` proves the instruction, which reads only the halves that the slice has.
        None => unsafe { _mm512_maskz_loadu_epi32((1 << src.len()) - 1, src.as_ptr().cast()) },
    }
}

/// Writes as many halves of `x` as `dst` has room for.
#[inline(always)]
fn store(_: Ifma, dst: &mut [u32], x: __m512i) {
    match dst.first_chunk_mut::<{ 2 * LANES }>() {
        Some(halves) => *halves = cast(x),
        // SAFETY: `Ifma` proves the instruction, which writes only the halves that the slice has.
        None => unsafe {
            _mm512_mask_storeu_epi32(dst.as_mut_ptr().cast(), (1 << dst.len()) - 1, x)
        },
    }
}

/// An operand's digits, of which the last [`KEPT`] blocks that were read are at hand.
struct Blocks<'a> {
    cpu: Ifma,
    unread: &'a [u32],
    read: usize,
    /// Block `i < read` was written at `i % KEPT`. Clearing the rest would cost as much as a short
    /// product.
    ring: &'a mut [MaybeUninit<__m512i>; KEPT],
}

impl<'a> Blocks<'a> {
    #[inline(always)]
    fn new(cpu: Ifma, limbs: &'a [u64], ring: &'a mut [MaybeUninit<__m512i>; KEPT]) -> Self {
        Self { cpu, unread: cast_slice(limbs), read: 0, ring }
    }

    /// Reads a block, if one is left. The 12 bits above each digit are not cleared: the multiplier
    /// ignores them.
    #[inline(always)]
    fn advance(&mut self) -> bool {
        let halves = self.unread;
        if halves.is_empty() {
            return false;
        }
        let bits = load(self.cpu, halves);
        let words = proved!(self.cpu, _mm512_permutexvar_epi16(cast(PLACES.gather), bits));
        let digits = proved!(self.cpu, _mm512_srlv_epi64(words, cast(PLACES.shifts)));
        self.ring[self.read % KEPT].write(digits);
        (self.unread, self.read) = (halves.get(HALVES..).unwrap_or_default(), self.read + 1);
        true
    }

    /// # Safety
    /// `i < self.read`.
    #[inline(always)]
    unsafe fn get(&self, i: usize) -> &__m512i {
        // SAFETY: `advance` has written this place.
        unsafe { self.ring[i % KEPT].assume_init_ref() }
    }
}

/// Sums for one block of the product. Lane `i` of sum `r` belongs to column `i + r`.
#[derive(Clone, Copy)]
struct Sums(Ifma, [__m512i; LANES + 1]);

impl Sums {
    #[inline(always)]
    fn zero(cpu: Ifma) -> Self {
        Self(cpu, bytemuck::Zeroable::zeroed())
    }

    /// Adds the product of `a` and the first `rows` digits of `b`.
    #[inline(always)]
    fn add_product(&mut self, a: &__m512i, b: &__m512i, rows: usize) {
        let (Self(cpu, sums), digits) = (self, cast_ref::<_, [i64; LANES]>(b));
        for r in (0..LANES).rev() {
            if r < rows {
                let digit = proved!(*cpu, _mm512_set1_epi64(digits[r]));
                sums[r] = proved!(*cpu, _mm512_madd52lo_epu64(sums[r], *a, digit));
                sums[r + 1] = proved!(*cpu, _mm512_madd52hi_epu64(sums[r + 1], *a, digit));
            }
        }
    }

    #[inline(always)]
    fn double(&mut self) {
        for sum in &mut self.1 {
            *sum = proved!(self.0, _mm512_add_epi64(*sum, *sum));
        }
    }

    /// The block's eight columns, given the sums of the block below, which reach into them.
    #[inline(always)]
    fn columns(&self, below: &Self) -> __m512i {
        let (Self(cpu, sums), Self(_, below)) = (self, below);
        macro_rules! moved_up {
            ($($r:literal)+) => { proved!(*cpu, {
                let mut columns = _mm512_add_epi64(sums[0], below[LANES]);
                $(
                    let moved = _mm512_alignr_epi64::<{ 8 - $r }>(sums[$r], below[$r]);
                    columns = _mm512_add_epi64(columns, moved);
                )+
                columns
            }) };
        }
        moved_up!(1 2 3 4 5 6 7)
    }
}

/// Turns the sums of one block after another into limbs.
struct Writer<'a> {
    unwritten: &'a mut [u32],
    /// Of the last block: its sums, what its columns had above 52 bits, and its carry of 0 or 1.
    sums: Sums,
    excess: __m512i,
    carry: u32,
}

impl<'a> Writer<'a> {
    #[inline(always)]
    fn new(cpu: Ifma, out: &'a mut [u64]) -> Self {
        let excess = bytemuck::Zeroable::zeroed();
        Self { unwritten: cast_slice_mut(out), sums: Sums::zero(cpu), excess, carry: 0 }
    }

    /// Once each column has passed its excess on, it is below `2^52 + 2^12`, and carries at most 1.
    /// A lane above `2^52 - 1` starts a carry and a lane equal to it passes one on, so adding the
    /// masks of the two, as integers, finds every lane that a carry reaches.
    #[inline(always)]
    fn digits(&mut self, columns: __m512i) -> __m512i {
        proved!(self.sums.0, {
            let largest = _mm512_set1_epi64((1 << DIGIT_BITS) - 1);
            let excess = _mm512_srli_epi64::<{ DIGIT_BITS as u32 }>(columns);
            let from_below = _mm512_alignr_epi64::<7>(excess, self.excess);
            let digits = _mm512_add_epi64(_mm512_and_si512(columns, largest), from_below);
            let starts = u32::from(_mm512_cmpgt_epu64_mask(digits, largest));
            let passes = u32::from(_mm512_cmpeq_epu64_mask(digits, largest));
            let rippled = 2 * starts + passes + self.carry;
            (self.excess, self.carry) = (excess, rippled >> LANES);
            // Modulo 2^52, subtracting the largest digit adds 1.
            let digits = _mm512_mask_sub_epi64(digits, (rippled ^ passes) as u8, digits, largest);
            _mm512_and_si512(digits, largest)
        })
    }

    /// Writes a whole vector where there is room: the next block overwrites the surplus.
    #[inline(always)]
    fn write(&mut self, sums: Sums) {
        let digits = self.digits(sums.columns(&self.sums));
        self.sums = sums;
        let bits = proved!(sums.0, {
            let Places { shifts, scatter, scattered, .. } = PLACES;
            let words = _mm512_sllv_epi64(digits, cast(shifts));
            _mm512_or_si512(
                _mm512_maskz_permutexvar_epi16(scattered[0], cast(scatter[0]), words),
                _mm512_maskz_permutexvar_epi16(scattered[1], cast(scatter[1]), words),
            )
        });
        let halves = std::mem::take(&mut self.unwritten);
        store(sums.0, halves, bits);
        self.unwritten = halves.get_mut(HALVES..).unwrap_or_default();
    }
}

/// See [`super::Limbs::digit_product`]. The long operand is read a block ahead of its use.
#[inline(always)]
pub(super) fn product(cpu: Ifma, out: &mut [u64], long: &[u64], short: &[u64]) {
    assert!((1..=MAX_DIGIT_PRODUCT_LIMBS).contains(&short.len()));
    let mut writer = Writer::new(cpu, &mut out[..long.len() + short.len()]);
    let [ring_a, ring_b] = &mut [[MaybeUninit::uninit(); KEPT]; 2];
    let (mut a, mut b) = (Blocks::new(cpu, long, ring_a), Blocks::new(cpu, short, ring_b));
    while b.advance() {}
    a.advance();
    let (top, mut block) = (b.read - 1, 0_usize);
    let top_rows = (64 * short.len()).div_ceil(DIGIT_BITS) - LANES * top;
    while !writer.unwritten.is_empty() {
        let (mut sums, end) = (Sums::zero(cpu), a.read);
        a.advance();
        // Block `i` of `a` meets block `block - i` of `b`, whose top one may have fewer digits.
        let mut i = block.saturating_sub(top);
        if block >= top && i < end {
            // SAFETY: `i < end <= a.read`, and `top < b.read`.
            unsafe { sums.add_product(a.get(i), b.get(top), top_rows) };
            i += 1;
        }
        for i in i..end {
            // SAFETY: `i < end <= a.read`. At most `block + 1` blocks had been read of `a`, so
            // `block - top <= i <= block`, and `top < b.read`.
            unsafe { sums.add_product(a.get(i), b.get(block - i), LANES) };
        }
        writer.write(sums);
        block += 1;
    }
}

/// See [`super::Limbs::digit_square`]. Products of two different blocks are formed once.
#[inline(always)]
pub(super) fn square(cpu: Ifma, out: &mut [u64], a: &[u64]) {
    assert!((1..=MAX_DIGIT_PRODUCT_LIMBS).contains(&a.len()));
    let mut writer = Writer::new(cpu, &mut out[..2 * a.len()]);
    let ring = &mut [MaybeUninit::uninit(); KEPT];
    let mut a = Blocks::new(cpu, a, ring);
    while a.advance() {}
    let mut block = 0;
    while !writer.unwritten.is_empty() {
        let (mut sums, middle) = (Sums::zero(cpu), block / 2);
        for i in middle + 1..a.read.min(block + 1) {
            // SAFETY: `block - i < i < a.read`.
            unsafe { sums.add_product(a.get(i), a.get(block - i), LANES) };
        }
        sums.double();
        if block % 2 == 0 {
            // SAFETY: the square has at most twice the blocks of `a`, so `middle < a.read`.
            unsafe { sums.add_product(a.get(middle), a.get(middle), LANES) };
        }
        writer.write(sums);
        block += 1;
    }
}
