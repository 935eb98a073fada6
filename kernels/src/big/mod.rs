//! Residues modulo a number of several limbs: their scalar arithmetic, the tiles of their
//! transforms, and the way to them from residues modulo many primes.
//!
//! A residue in a slice has as many limbs as the modulus, its *width*, least significant first.

/// Evaluates `$body` for each constant `$k` below `$count`, which is at most 9. LLVM would keep
/// a loop this long, and then neither its bounds nor its indices would be constants.
macro_rules! unrolled {
    ($k:ident < $count:expr, $body:expr) => {
        unrolled!($k < $count, $body; 0 1 2 3 4 5 6 7 8)
    };
    ($k:ident < $count:expr, $body:expr; $($value:literal)+) => {{
        $(if const { $value < $count } {
            const $k: usize = $value;
            $body;
        })+
    }};
}

/// A closure that is always inlined, as all that uses vectors must be.
macro_rules! inline {
    ($closure:expr) => {
        std::convert::identity(
            #[inline(always)]
            $closure,
        )
    };
}

mod barrett;
mod field;
mod lift;
mod lines;
mod plain;
mod tiles;

pub use barrett::{BigModulus, INLINE_LIMBS, Inline};
pub use lift::Lifter;
pub use lines::Lines;

use self::field::Field;
use crate::arithmetic::Multiplier;
use crate::lanes::scalar::Scalar;
use crate::platform::Token;
use crate::{Platform, reversed};

/// Which row of a tile of `2^k` rows stands for item `i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Row `i`.
    Natural,
    /// The row whose bits are those of `i` reversed.
    Reversed,
    /// The same for `-i`.
    NegatedReversed,
}

impl Order {
    /// The row for item `i` of `len`.
    #[inline(always)]
    pub fn row(self, i: usize, len: usize) -> usize {
        match self {
            Self::Natural => i,
            Self::Reversed => reversed(i, len.trailing_zeros()),
            Self::NegatedReversed => reversed(i.wrapping_neg(), len.trailing_zeros()),
        }
    }
}

/// The passes of transforms modulo an odd prime of several limbs.
///
/// A *tile* holds a few [`Lines`] side by side, one in each lane, in a form private to the kernel.
/// Its values are *tight* or, more widely, *loose*, as in [`crate::transform`]. A *factor* is a
/// residue prepared for many products, all lanes alike.
pub trait TileKernel: Send + Sync {
    /// The lines in a tile.
    fn lanes(&self) -> usize;

    /// The words in a row of a tile.
    fn row_len(&self) -> usize;

    /// The words in a factor.
    fn factor_len(&self) -> usize;

    /// Fills `table` with these residues as factors.
    fn write_factors(&self, table: &mut [u64], residues: &[u64]);

    /// Fills `tile` with the tight values of at most `lanes` lines.
    fn load(&self, tile: &mut [u64], lines: &Lines<'_>, order: Order);

    /// Fills the lines from `tile`. Values that `are_products`, as `scale` and `twist` leave them,
    /// need less reduction.
    fn store(&self, lines: &mut Lines<'_>, tile: &[u64], order: Order, are_products: bool);

    /// Replaces matching rows `x` and `y` by `x + w y` and `x - w y`, where no factor `w` stands
    /// for 1, after it has tightened the first `tightened` words of `x`.
    ///
    /// Loose rows stay loose if all of `x` is tightened. So they do after two layers on the
    /// quarters of a node, if the first quarter is tightened in the first.
    fn layer(&self, halves: [&mut [u64]; 2], w: Option<&[u64]>, tightened: usize);

    /// The same on each of the nodes in `data`, whose halves have `half` words. `table` starts with
    /// the factor of the first, which `starts_at_one` if that is 1.
    fn level(
        &self,
        data: &mut [u64],
        half: usize,
        (table, starts_at_one): (&[u64], bool),
        tightened: usize,
    ) {
        let nodes = data.chunks_exact_mut(2 * half).zip(table.chunks_exact(self.factor_len()));
        for (i, (node, w)) in nodes.enumerate() {
            self.layer(
                node.split_at_mut(half).into(),
                (i > 0 || !starts_at_one).then_some(w),
                tightened,
            );
        }
    }

    /// Multiplies item `i` by factor `i` of the table, from loose to tight.
    fn scale(&self, tile: &mut [u64], table: &[u64], order: Order);

    /// Multiplies item `i` of each line by `first ratio^i`, from loose to tight, given each line's
    /// `[first, ratio]`.
    fn twist(&self, tile: &mut [u64], progressions: [&[u64]; 2], order: Order);

    /// Sets each residue of `out` to the product of those of `a` and `b`, or adds that.
    fn multiply(&self, out: &mut [u64], a: &[u64], b: &[u64], accumulate: bool);
}

/// Evaluates `$body` with `$m` bound to the platform's fastest multiplier of digits.
macro_rules! with_multiplier {
    ($platform:expr, $m:ident => $body:expr) => {
        match $platform.0 {
            Token::Scalar => with_multiplier!(@ $m = Scalar; $body),
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(isa) => with_multiplier!(@ $m = by_halves(isa); $body),
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(isa) => match crate::lanes::Isa::ifma(isa) {
                Some($m) => $body,
                None => with_multiplier!(@ $m = by_halves(isa); $body),
            },
            #[cfg(target_arch = "aarch64")]
            Token::Neon(isa) => with_multiplier!(@ $m = by_halves(isa); $body),
        }
    };
    (@ $m:ident = $multiplier:expr; $body:expr) => {{
        let $m = $multiplier;
        $body
    }};
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn by_halves<I: crate::lanes::Isa>(isa: I) -> impl Multiplier {
    crate::arithmetic::ByHalves::<I::U64>(isa)
}

/// The fastest transform kernel modulo the prime `p`. One for 2 can only multiply.
pub fn tile_kernel(p: &BigModulus, platform: Platform) -> Box<dyn TileKernel> {
    /// The digits of a value have four bits more than its limbs.
    fn on<M: Multiplier>(m: M, p: &BigModulus) -> Box<dyn TileKernel> {
        let is_narrow = p.width() <= 2;
        if const { M::BITS == 29 } {
            if is_narrow { Field::<M, 2, 5>::kernel(m, p) } else { Field::<M, 4, 9>::kernel(m, p) }
        } else if is_narrow {
            Field::<M, 2, 3>::kernel(m, p)
        } else {
            Field::<M, 4, 5>::kernel(m, p)
        }
    }
    if p.width() > 4 || p.limbs() == [2] {
        return Box::new(plain::Plain(p.clone()));
    }
    with_multiplier!(platform, m => on(m, p))
}

/// The way to residues modulo `n` from those modulo at most [`MAX_LIFTED_PRIMES`] of 50 bits.
pub fn lifter(n: &BigModulus, primes: &[u64], platform: Platform) -> Box<dyn Lifter> {
    with_multiplier!(platform, m => Box::new(lift::Weights::new(m, n, primes)))
}

/// The most primes of a [`Lifter`].
pub const MAX_LIFTED_PRIMES: usize = 128;
