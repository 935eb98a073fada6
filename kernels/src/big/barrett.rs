//! Scalar arithmetic modulo any number of several limbs, by Barrett's reduction. `B` is 2^64.

use crate::limbs::{self, Limbs, Portable, Rows};
use crate::total::{self, Total};
use crate::{Platform, StackWords};

/// The limbs of an [`Inline`] residue.
pub const INLINE_LIMBS: usize = 4;

/// A residue of a modulus that is no wider, padded with zeros. Its arithmetic is unrolled.
pub type Inline = [u64; INLINE_LIMBS];

/// A sum of products of inline residues.
type Sum = [u64; 2 * INLINE_LIMBS + 1];

/// The limbs of scratch that stay on the stack: enough for 4096 bits.
const STACK_LIMBS: usize = 132;

/// A modulus `n >= 2` of `L` limbs, of which the last is not zero.
#[derive(Clone, Debug)]
pub struct BigModulus {
    n: Box<[u64]>,
    /// The low limbs of `n`.
    inline: Inline,
    /// `B^(L + 1) - n`.
    complement: Box<[u64]>,
    /// The `L + 3` limbs of `floor((B^(2L + 2) - 1) / n)`.
    reciprocal: Box<[u64]>,
    limbs: Limbs,
}

/// Evaluates `$body` with the width of an inline modulus as the constant `$l`.
macro_rules! with_width {
    ($modulus:expr, $l:ident => $body:expr) => {
        with_width!($modulus, $l => $body; 1 2 3 4)
    };
    ($modulus:expr, $l:ident => $body:expr; $($width:literal)+) => {
        match $modulus.width() {
            $($width => {
                const $l: usize = $width;
                $body
            })+
            _ => panic!("the modulus is not inline"),
        }
    };
}

impl BigModulus {
    /// Takes `n` without leading zeros, and `floor((B^(2L + 2) - 1) / n)`.
    pub fn new(n: &[u64], mut reciprocal: Vec<u64>, platform: Platform) -> Self {
        let mut complement = [n, &[0]].concat();
        limbs::negate_if(&mut complement, true);
        reciprocal.resize(n.len() + 3, 0);
        Self {
            n: n.into(),
            inline: std::array::from_fn(|i| n.get(i).copied().unwrap_or(0)),
            complement: complement.into(),
            reciprocal: reciprocal.into(),
            limbs: Limbs::new(platform),
        }
    }

    /// The limbs of `n`.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        &self.n
    }

    /// How many there are.
    #[inline]
    pub fn width(&self) -> usize {
        self.n.len()
    }

    /// Whether `x`, which has as many limbs as `n`, is below it.
    #[inline]
    pub fn exceeds(&self, x: &[u64]) -> bool {
        x.iter().rev().lt(self.n.iter().rev())
    }

    /// `x += y` on residues, of which `y` may lack leading zeros.
    #[inline]
    pub fn add(&self, x: &mut [u64], y: &[u64]) {
        if limbs::add(x, y) || !self.exceeds(x) {
            limbs::sub(x, &self.n);
        }
    }

    /// `x += x`.
    pub(super) fn double(&self, x: &mut [u64]) {
        if limbs::shift_left(x, 1) != 0 || !self.exceeds(x) {
            limbs::sub(x, &self.n);
        }
    }

    /// `x -= y`, as for `add`.
    #[inline]
    pub fn sub(&self, x: &mut [u64], y: &[u64]) {
        if limbs::sub(x, y) {
            limbs::add(x, &self.n);
        }
    }

    /// `x *= y`, for a nonempty `y` that is no longer than the residue `x`.
    pub fn mul(&self, x: &mut [u64], y: &[u64]) {
        let mut room = StackWords::<STACK_LIMBS>::default();
        let product = room.zeros(x.len() + y.len());
        self.limbs.product(product, x, y);
        self.reduce(product);
        x.copy_from_slice(&product[..x.len()]);
    }

    /// Replaces the first `L` limbs of `x`, which has from `L + 1` to `2L + 1`, by its residue.
    pub fn reduce(&self, x: &mut [u64]) {
        let mut room = StackWords::<STACK_LIMBS>::default();
        let quotient = room.zeros(x.len() + 3 - self.width());
        with_rows!(self.limbs, rows => {
            self.barrett(self.width(), x, quotient, |sum, a, b, first| by_rows(rows, sum, a, b, first));
        });
    }

    /// As `reduce`, for each run of `L + 1` limbs.
    pub(super) fn reduce_each(&self, numbers: &mut [u64]) {
        if self.width() > INLINE_LIMBS {
            return numbers.chunks_exact_mut(self.width() + 1).for_each(|x| self.reduce(x));
        }
        with_width!(self, L => for x in numbers.as_chunks_mut::<{ L + 1 }>().0 {
            self.unrolled_barrett(L, x, &mut [0; 4]);
        });
    }

    /// See `reduce`. `quotient` has `x.len() - L + 3` zeros, and `add_product` is `by_rows` or `by_columns`.
    ///
    /// The product of `x` and the reciprocal, over `B^(2L + 2)`, falls short of `x / n` by less
    /// than `2 / B`, and by less than `(L + 4) / B` more without its columns below `B^2L`. So the
    /// quotient is right or, if the residue is tiny, one too small.
    #[inline(always)]
    fn barrett(
        &self,
        l: usize,
        x: &mut [u64],
        quotient: &mut [u64],
        add_product: impl Fn(&mut [u64], &[u64], &[u64], usize),
    ) {
        add_product(quotient, x, &self.reciprocal[..l + 3], 2 * l);
        add_product(&mut x[..l + 1], &quotient[2..], &self.complement[..l + 1], 0);
        if x[l] != 0 || x[l - 1] >= self.n[l - 1] {
            self.correct(&mut x[..l + 1]);
        }
    }

    /// The same for lengths that are constants.
    #[inline(always)]
    fn unrolled_barrett(&self, l: usize, x: &mut [u64], quotient: &mut [u64]) {
        let add_product =
            inline!(|sum: &mut [u64], a: &[u64], b: &[u64], first| by_columns(sum, a, b, first));
        self.barrett(l, x, quotient, add_product);
    }

    /// Subtracts `n` from `L + 1` limbs unless they are below it.
    #[inline(never)]
    fn correct(&self, x: &mut [u64]) {
        if x[self.width()] != 0 || !self.exceeds(&x[..self.width()]) {
            limbs::sub(x, &self.n);
        }
    }
}

/// For a modulus of at most [`INLINE_LIMBS`].
impl BigModulus {
    /// Whether `x` is below `n`.
    #[inline]
    pub fn exceeds_inline(&self, x: &Inline) -> bool {
        difference(x, &self.inline).1
    }

    /// `a + b`.
    #[inline]
    pub fn add_inline(&self, a: &Inline, b: &Inline) -> Inline {
        self.sub_inline(a, &difference(&self.inline, b).0)
    }

    /// `a - b`, where `b` may be `n`.
    #[inline]
    pub fn sub_inline(&self, a: &Inline, b: &Inline) -> Inline {
        let (x, borrow) = difference(a, b);
        let mask = std::hint::select_unpredictable(borrow, u64::MAX, 0);
        let halves = |x: Inline| [crate::join(x[1], x[0]), crate::join(x[3], x[2])];
        let (x, n) = (halves(x), halves(self.inline.map(|limb| limb & mask)));
        let (low, carry) = x[0].overflowing_add(n[0]);
        let high = x[1].wrapping_add(n[1]).wrapping_add(carry.into());
        [low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64]
    }

    /// `start` plus the sum of the products of the pairs, with one reduction.
    #[inline(always)]
    pub fn sum_inline<'a>(
        &self,
        start: &Inline,
        pairs: impl Iterator<Item = (&'a Inline, &'a Inline)>,
    ) -> Inline {
        let mut sum = Sum::default();
        sum[..INLINE_LIMBS].copy_from_slice(start);
        with_width!(self, L => {
            pairs.for_each(|(a, b)| by_columns(&mut sum[..2 * L + 1], &a[..L], &b[..L], 0));
            self.finish::<L>(&mut sum)
        })
    }

    #[inline(never)]
    fn finish<const L: usize>(&self, sum: &mut Sum) -> Inline {
        let mut quotient = [0; INLINE_LIMBS + 4];
        if sum[2 * L] == 0 {
            self.unrolled_barrett(L, &mut sum[..2 * L], &mut quotient[..L + 3]);
        } else {
            self.unrolled_barrett(L, &mut sum[..2 * L + 1], &mut quotient[..L + 4]);
        }
        std::array::from_fn(|i| if i < L { sum[i] } else { 0 })
    }
}

/// `a - b`, and whether that borrows.
#[inline(always)]
fn difference(a: &Inline, b: &Inline) -> (Inline, bool) {
    let (mut x, mut borrow) = (Inline::default(), false);
    for i in 0..INLINE_LIMBS {
        let (limb, first) = a[i].overflowing_sub(b[i]);
        let (limb, second) = limb.overflowing_sub(borrow.into());
        (x[i], borrow) = (limb, first | second);
    }
    (x, borrow)
}

/// Adds to `sum` the columns of `a b` from `first` on, as far as it goes, with their carries.
#[inline(always)]
fn by_rows(rows: impl Rows, sum: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    for (i, &limb) in a.iter().enumerate().skip((first + 1).saturating_sub(b.len())) {
        let Some(sum) = sum.get_mut(i.saturating_sub(first)..) else { return };
        let b = &b[first.saturating_sub(i)..];
        let (sum, rest) = sum.split_at_mut(b.len().min(sum.len()));
        let carry = rows.add_mul(sum, &b[..sum.len()], limb);
        limbs::add_word(rest, carry);
    }
}

/// The same for lengths that are constants, up to those of a [`Sum`].
#[inline(always)]
fn by_columns(sum: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    let mut carry = 0;
    unrolled!(
        K < 2 * INLINE_LIMBS + 1,
        if let Some(limb) = sum.get_mut(K) {
            let (column, mut total): (_, Total) = (first + K, (carry + u128::from(*limb), 0));
            for i in (column + 1).saturating_sub(b.len())..a.len().min(column + 1) {
                total = total::add_product::<3>(total, a[i], b[column - i]);
            }
            (*limb, carry) = (total.0 as u64, crate::join(total.1, (total.0 >> 64) as u64));
        }
    );
    let _ = carry;
}
