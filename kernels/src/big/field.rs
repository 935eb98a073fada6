//! Lazy arithmetic modulo an odd `p` of at most `L` limbs, on `D` digits in each lane.
//!
//! Let `R` be the radix of the digits, and `P` the multiple of `p` by a power of two that fills the
//! limbs. A *tight* value has proper digits and is below `1.51 P`. A layer adds at most `2P` to a
//! value and `2R` to a digit, so a *loose* value, two layers on, is below `5.51 P` with digits below
//! `5R`. It takes one more layer before it is multiplied, and `8P < R^D`.
//!
//! A product by a factor `w` adds up its *rows* `w R^(i + 2) mod p`, each times digit `i` of the
//! other side, and divides by `R` in two of Montgomery's steps. A product of two values takes `D`.

use std::hint::black_box;

use super::BigModulus;
use crate::arithmetic::{Multiplier, digit};
use crate::lanes::{MAX_LANES, Vector};
use crate::{Word, limbs, word_inverse};

/// A number in each lane, by digits.
pub(super) type Value<M, const D: usize> = [<M as Multiplier>::V; D];

/// A factor for all lanes: its rows, by digits.
pub(super) type Factor<M, const D: usize> = [[<M as Multiplier>::Digit; D]; D];

/// So many columns are added up side by side: enough for no sum to wait for its last term, and few
/// enough to leave a value in the registers.
const GROUP: usize = 3;

pub(super) struct Field<M: Multiplier, const L: usize, const D: usize> {
    pub m: M,
    pub modulus: BigModulus,
    /// The limbs of `p`.
    pub width: usize,
    p: [M::Digit; D],
    /// `-1 / p mod R`.
    p_inverse: M::Digit,
    by_p: Divisor<M, D>,
    by_multiple: Divisor<M, D>,
    /// `2P`, where each digit has borrowed from the next, so that any tight value can be subtracted.
    offset: [u64; D],
    /// `R^2D mod p`, and that times `R`.
    lifts: [[u64; D]; 2],
    /// The factor 1, if `p` is so short that the top digit tells too little about a quotient by it.
    one: Option<Factor<M, D>>,
}

/// What it takes to subtract most multiples of `d`.
struct Divisor<M: Multiplier, const D: usize> {
    /// `R^D - d`.
    complement: [M::Digit; D],
    /// `R` over one more than the top digit of `d`.
    reciprocal: M::Digit,
}

impl<M: Multiplier, const D: usize> Divisor<M, D> {
    fn new(d: &[u64]) -> Self {
        let mut complement = [d, &[0]].concat();
        limbs::negate_if(&mut complement, true);
        let reciprocal = ((1 << M::BITS) - 1) / (digit::<M>(d, D - 1) + 1);
        Self {
            complement: digits::<M, D>(&complement).map(Word::truncate),
            reciprocal: Word::truncate(reciprocal),
        }
    }
}

fn digits<M: Multiplier, const D: usize>(limbs: &[u64]) -> [u64; D] {
    std::array::from_fn(|j| digit::<M>(limbs, j))
}

impl<M: Multiplier, const L: usize, const D: usize> Field<M, L, D> {
    /// The bits of the limbs that are in the top digit.
    const TOP_BITS: u32 = (64 * L as u32).saturating_sub((D as u32 - 1) * M::BITS);

    pub fn new(m: M, modulus: &BigModulus) -> Self {
        assert!(12 <= Self::TOP_BITS && Self::TOP_BITS + 4 <= M::BITS);
        let (width, mut p, mut multiple) = (modulus.width(), [0; L], [0; L]);
        p[..width].copy_from_slice(modulus.limbs());
        multiple[L - width..].copy_from_slice(modulus.limbs());
        let shift = p[width - 1].leading_zeros();
        limbs::shift_left(&mut multiple, shift);

        let mut offset = [&multiple[..], &[0]].concat();
        limbs::shift_left(&mut offset, 1);
        let mut offset = digits::<M, D>(&offset);
        offset[..D - 1].iter_mut().for_each(|digit| *digit += 1 << M::BITS);
        offset[1..].iter_mut().for_each(|digit| *digit -= 1);

        let radix_power = |e: usize| {
            let mut power = vec![0; width];
            power[0] = 1;
            (0..e).for_each(|_| modulus.mul(&mut power, &[1 << M::BITS]));
            digits::<M, D>(&power)
        };
        // See `tighten_by`: here `x / d < 2^(4 + s)` and the top digit is at least `2^(TOP_BITS - 1 - s)`.
        let is_short = 2 * (shift + 64 * (L - width) as u32) + 7 > Self::TOP_BITS;
        Self {
            m,
            modulus: modulus.clone(),
            width,
            p: digits::<M, D>(&p).map(Word::truncate),
            p_inverse: Word::truncate(word_inverse(p[0]).wrapping_neg() % (1 << M::BITS)),
            by_p: Divisor::new(&p),
            by_multiple: Divisor::new(&multiple),
            offset,
            lifts: [radix_power(2 * D), radix_power(2 * D + 1)],
            one: is_short.then(|| std::array::from_fn(|i| radix_power(i + 2).map(Word::truncate))),
        }
    }

    /// The residues that `residue` gives for the first `count >= 1` lanes. The others are zero.
    #[inline(always)]
    pub fn unpack<'a>(&self, count: usize, residue: impl Fn(usize) -> &'a [u64]) -> Value<M, D> {
        let (m, mut limbs, mut x) = (self.m, [self.m.splat(0); L], [self.m.splat(0); D]);
        if count == M::V::LANES && self.width == L {
            for (i, limb) in limbs.iter_mut().enumerate() {
                *limb = M::V::from_fn(m.cpu(), inline!(|lane| residue(lane)[i]));
            }
        } else {
            for (i, limb) in limbs.iter_mut().enumerate().take(self.width) {
                let word = inline!(|lane| if lane < count { residue(lane)[i] } else { 0 });
                *limb = M::V::from_fn(m.cpu(), word);
            }
        }
        for (j, x) in x.iter_mut().enumerate() {
            let (i, shift) = (j * M::BITS as usize / 64, j as u32 * M::BITS % 64);
            *x = limbs[i].shr(shift);
            if shift + M::BITS > 64 && i + 1 < L {
                *x = *x | limbs[i + 1].shl(64 - shift);
            }
            *x = m.low_digit(*x);
        }
        x
    }

    /// The residue in each lane of a product, or of anything with proper digits below `2p`.
    #[inline(always)]
    pub fn pack(&self, x: Value<M, D>) -> [[u64; L]; MAX_LANES] {
        let (m, mut less, mut carry) = (self.m, x, self.m.splat(0));
        for j in 0..D {
            let sum = x[j] + m.splat(self.by_p.complement[j].into()) + carry;
            (less[j], carry) = (m.low_digit(sum), sum.shr(M::BITS));
        }
        // The carry is 1 where `x >= p`.
        let (mask, mut limbs) = (m.splat(0) - carry, [m.splat(0); L]);
        for j in 0..D {
            let digit = x[j] + ((less[j] - x[j]) & mask);
            let (i, shift) = (j * M::BITS as usize / 64, j as u32 * M::BITS % 64);
            limbs[i] = limbs[i] | digit.shl(shift);
            if shift + M::BITS > 64 && i + 1 < L {
                limbs[i + 1] = digit.shr(64 - shift);
            }
        }
        let mut residues = [[0; L]; MAX_LANES];
        for (i, limb) in limbs.iter().enumerate() {
            for (residue, &limb) in residues.iter_mut().zip(limb.to_array().as_ref()) {
                residue[i] = limb;
            }
        }
        residues
    }

    /// Gives `put` the digits of `(sum + q p) / R^STEPS`, for the `q < R^STEPS` that makes it exact.
    /// With no steps, the result is taken modulo `R^D`. Each column `k` of the sum has up to `TERMS`
    /// terms, and `add_term` adds term `i`, given `[i, k]`.
    #[inline(always)]
    fn montgomery<const STEPS: usize, const TERMS: usize>(
        &self,
        add_term: impl Fn([usize; 2], M::Column) -> M::Column,
        mut put: impl FnMut(usize, M::V),
    ) {
        let mut state = ([self.m.splat(0); STEPS], self.m.splat(0));
        unrolled!(
            G < (STEPS + D).div_ceil(GROUP),
            self.group::<STEPS, TERMS, G>(&mut state, &add_term, &mut put)
        );
    }

    /// Group `G` of the columns of `montgomery`, given the digits of `q` so far and the carry.
    #[inline(always)]
    fn group<const STEPS: usize, const TERMS: usize, const G: usize>(
        &self,
        (q, carry): &mut ([M::V; STEPS], M::V),
        add_term: &impl Fn([usize; 2], M::Column) -> M::Column,
        put: &mut impl FnMut(usize, M::V),
    ) {
        // Kept from one group to the next, the digits of `p` would be spilled.
        let (m, p) = (self.m, if STEPS > 0 { black_box(&self.p) } else { &self.p });
        let mut columns = [m.zero(); GROUP];
        // Evaluates `$body` for each column `$k` of this group that exists.
        macro_rules! each_column {
            ($k:ident, $column:ident => $body:expr) => {
                unrolled!(C < GROUP, if const { G * GROUP + C < STEPS + D } {
                    let ($k, $column) = (G * GROUP + C, &mut columns[C]);
                    $body
                }; 0 1 2)
            };
        }
        unrolled!(I < TERMS, each_column!(k, column => *column = add_term([I, k], *column)));
        for (i, &q) in q.iter().enumerate().take(G * GROUP) {
            each_column!(k, column => if k - i < D {
                *column = m.mul_add_shared(q, p[k - i], *column);
            });
        }
        each_column!(k, column => {
            for i in (k + 1).saturating_sub(D).max(G * GROUP)..k.min(STEPS) {
                *column = m.mul_add_shared(q[i], p[k - i], *column);
            }
            *column = m.add(*carry, *column);
            if let Some(q) = q.get_mut(k) {
                *q = m.low_product(*column, self.p_inverse);
                (_, *carry) = m.split(m.mul_add_shared(*q, p[0], *column));
            } else {
                let digit;
                (digit, *carry) = m.split(*column);
                put(k - STEPS, digit);
            }
        });
    }

    /// `x` as the multiplier takes it.
    #[inline(always)]
    fn side(&self, x: Value<M, D>) -> Value<M, D> {
        let mut side = x;
        if const { !M::HAS_SLACK } {
            self.montgomery::<0, 1>(
                inline!(|[_, j]: [usize; 2], sum| self.m.add(x[j], sum)),
                inline!(|j, x| side[j] = x),
            );
        }
        side
    }

    /// `x` less a multiple of `d`, with proper digits, for `x < 7.51 P`.
    ///
    /// The quotient is that of the top digits. Beyond its rounding, it is short by less than 0.47
    /// for the reciprocal's, and by `(x / d + 9) / t` for the lower digits, where `t` is the top
    /// digit of `d`. For `P` that leaves a tight value, and for a `p` that is not short, below `2p`.
    #[inline(always)]
    fn tighten_by(&self, x: Value<M, D>, d: &Divisor<M, D>, put: impl FnMut(usize, M::V)) {
        let m = self.m;
        let (_, q) = m.split(m.mul_add_shared(x[D - 1], d.reciprocal, m.zero()));
        self.montgomery::<0, 1>(
            inline!(|[_, j]: [usize; 2], sum| m.mul_add_shared(
                q,
                d.complement[j],
                m.add(x[j], sum)
            )),
            put,
        );
    }

    #[inline(always)]
    pub fn tighten(&self, x: Value<M, D>, put: impl FnMut(usize, M::V)) {
        self.tighten_by(x, &self.by_multiple, put);
    }

    /// A loose value as `pack` takes it.
    #[inline(always)]
    pub fn reduce(&self, x: Value<M, D>) -> Value<M, D> {
        let mut reduced = x;
        match &self.one {
            Some(one) => self.rotate(x, one, inline!(|j, digit| reduced[j] = digit)),
            None => self.tighten_by(x, &self.by_p, inline!(|j, digit| reduced[j] = digit)),
        }
        reduced
    }

    /// Digit `j` of `[x + y, x - y]`, for a tight `y`.
    #[inline(always)]
    pub fn sum_and_difference(&self, j: usize, x: M::V, y: M::V) -> [M::V; 2] {
        [x + y, x + self.m.splat(self.offset[j]) - y]
    }

    /// `x w`, below `1.01 p`: the rows add up to less than `16 D R p`. `add_term` adds a digit of `x`
    /// times digit `j` of row `i` to a column.
    ///
    /// With digits of 29 bits, those of `x` are below `7R` and the top one below `R / 2`, so a column
    /// stays below `(8 * 7 + 1 + 2) R^2 < 2^64`.
    #[inline(always)]
    fn sum_rows(
        &self,
        x: Value<M, D>,
        add_term: impl Fn(M::V, [usize; 2], M::Column) -> M::Column,
        put: impl FnMut(usize, M::V),
    ) {
        let term = inline!(|[i, j]: [usize; 2], sum| if j < D {
            add_term(x[i], [i, j], sum)
        } else {
            sum
        });
        self.montgomery::<2, D>(term, put);
    }

    /// `x w`, for one factor in all lanes.
    #[inline(always)]
    pub fn rotate(&self, x: Value<M, D>, w: &Factor<M, D>, put: impl FnMut(usize, M::V)) {
        let add_term = inline!(|x, [i, j]: [usize; 2], sum| self.m.mul_add_shared(x, w[i][j], sum));
        self.sum_rows(self.side(x), add_term, put);
    }

    /// The same with the `rows` of a factor in each lane, for an `x` with proper digits.
    #[inline(always)]
    pub fn rotate_lanes(
        &self,
        x: Value<M, D>,
        rows: &[Value<M, D>; D],
        put: impl FnMut(usize, M::V),
    ) {
        self.sum_rows(
            x,
            inline!(|x, [i, j]: [usize; 2], sum| self.m.mul_add(x, rows[i][j], sum)),
            put,
        );
    }

    /// `x y / R^D`, below `1.5 p`, for a loose `x` and a product or a residue `y`.
    ///
    /// With digits of 29 bits, a column stays below `9 (5 + 1) R^2 < 2^64`.
    #[inline(always)]
    pub fn mul(&self, x: Value<M, D>, y: &Value<M, D>, put: impl FnMut(usize, M::V)) {
        let x = self.side(x);
        let term = inline!(|[i, k]: [usize; 2], sum| match y.get(k.wrapping_sub(i)) {
            Some(&y) => self.m.mul_add(x[i], y, sum),
            None => sum,
        });
        self.montgomery::<D, D>(term, put);
    }

    /// The `y` for which `mul` multiplies the residue `w` by `R^(D + extra)`, for `extra <= 1`. With 0,
    /// `mul` takes that for `w` itself, and with 1 it is the last row of `w`.
    #[inline(always)]
    pub fn lift(&self, extra: usize) -> Value<M, D> {
        let mut y = [self.m.splat(0); D];
        for (y, &digit) in y.iter_mut().zip(&self.lifts[extra]) {
            *y = self.m.splat(digit);
        }
        y
    }

    /// The row of a factor that comes before `row`: a step of Montgomery's from it.
    #[inline(always)]
    pub fn previous_row(&self, row: Value<M, D>, put: impl FnMut(usize, M::V)) {
        self.montgomery::<1, 1>(
            inline!(|[_, j]: [usize; 2], sum| if j < D { self.m.add(row[j], sum) } else { sum }),
            put,
        );
    }
}
