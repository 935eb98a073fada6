//! Arithmetic on slices of residues modulo any `n`, prime or not.

pub(crate) mod elementwise;
pub(crate) mod residues;
mod schoolbook;
mod tiles;

use elementwise::update;
use residues::{Large, Residues, Small};
pub use schoolbook::MAX_SCHOOLBOOK_LEN;
use tiles::{Limbs, Plain, Tile};

use crate::float::{self, FloatModulus};
use crate::lanes::{Isa, Vector};
use crate::{Modulus, Platform, Word};

/// Operations on residues in `[0, n)`, for a modulus whose residues fit `W`.
///
/// Where `x` is updated from `y`, it is at least as long, and the excess stays as it is.
pub trait Vectors<W>: Send + Sync {
    /// Whether every word, of any value, is below `n`.
    fn all_reduced(&self, x: &[W]) -> bool;
    /// `x += y`.
    fn add(&self, x: &mut [W], y: &[W]);
    /// `x -= y`.
    fn sub(&self, x: &mut [W], y: &[W]);
    /// `x = -x`.
    fn neg(&self, x: &mut [W]);
    /// `x[i] *= y[i]`.
    fn mul(&self, x: &mut [W], y: &[W]);
    /// `x[i] += y[i] z[i]`, for slices of one length.
    fn add_products(&self, x: &mut [W], y: &[W], z: &[W]);
    /// `x *= c`.
    fn scale(&self, x: &mut [W], c: u64);
    /// `x += c y`.
    fn add_scaled(&self, x: &mut [W], y: &[W], c: u64);
    /// The sum of `x[i] y[i]` over the shorter length.
    fn dot(&self, x: &[W], y: &[W]) -> u64;
    /// Fills `out` with the coefficients of the polynomial `a b` from degree `start` on, in
    /// quadratic time. `a` has 1 to [`MAX_SCHOOLBOOK_LEN`] coefficients.
    fn schoolbook(&self, out: &mut [W], a: &[W], b: &[W], start: usize);
}

/// How sums of products are formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Multiplier {
    /// Integer vectors, for `n < 2^31`.
    Small,
    /// Float vectors, for `n < 2^50`.
    Float,
    /// The scalar 64-bit multiplier, or limbs on long vectors.
    Large,
}

impl Multiplier {
    /// The one for the modulus `n`.
    pub fn of(n: Modulus, platform: Platform) -> Self {
        if n.max() < residues::SMALL_LIMIT - 1 {
            Self::Small
        } else if n.max() < float::LIMIT - 1 && platform != Platform::SCALAR {
            Self::Float
        } else {
            Self::Large
        }
    }
}

/// The operations for one modulus, on slices of either word.
pub struct VectorKernels {
    /// For `u32` slices; meaningful only for `n <= 2^32`.
    pub narrow: Box<dyn Vectors<u32>>,
    /// For `u64` slices.
    pub wide: Box<dyn Vectors<u64>>,
}

impl VectorKernels {
    /// The kernels for the modulus `n`.
    pub fn new(n: Modulus, platform: Platform) -> Self {
        dispatch!(platform, isa => Self::on(isa, n, Multiplier::of(n, platform)))
    }

    fn on<I: Isa>(isa: I, n: Modulus, multiplier: Multiplier) -> Self {
        match multiplier {
            Multiplier::Small => {
                let r = Small::<I::U64>::new(isa, n);
                Self::with(isa, n, r, Plain(r))
            }
            Multiplier::Float => {
                let r = FloatModulus::<I::U64>::new(isa, n.get());
                Self::with(isa, n, r, Plain(r))
            }
            Multiplier::Large if const { I::U64::LANES < 4 } => {
                Self::with(isa, n, Large(n), Plain(Large(n)))
            }
            Multiplier::Large => Self::with(isa, n, Large(n), Limbs::<I::U64>::new(isa, n)),
        }
    }

    fn with<I: Isa, R: Residues, T: Tile>(cpu: I, n: Modulus, r: R, tile: T) -> Self {
        Self {
            narrow: Box::new(Compiled::<I::U32, R, T> { cpu, n, r, tile }),
            wide: Box::new(Compiled::<I::U64, R, T> { cpu, n, r, tile }),
        }
    }
}

/// Sums run on the lanes `V` of the slice's own word, products on `R`, and the schoolbook on `T`.
#[derive(Clone, Copy)]
struct Compiled<V: Vector, R, T> {
    cpu: V::Cpu,
    n: Modulus,
    r: R,
    tile: T,
}

impl<V: Vector<Word = W>, W: Word, R: Residues, T: Tile> Vectors<W> for Compiled<V, R, T> {
    fn all_reduced(&self, x: &[W]) -> bool {
        !vectorized!(self.cpu, elementwise::exceeds::<V>(self.cpu, x, W::truncate(self.n.max())))
    }

    fn add(&self, x: &mut [W], y: &[W]) {
        vectorized!(self.cpu, {
            let n = V::constant(self.cpu, self.n.get());
            update(
                self.cpu,
                x,
                Some(y),
                #[inline(always)]
                |x: V, y| x.add_mod(y, n),
            );
        });
    }

    fn sub(&self, x: &mut [W], y: &[W]) {
        vectorized!(self.cpu, {
            let n = V::constant(self.cpu, self.n.get());
            update(
                self.cpu,
                x,
                Some(y),
                #[inline(always)]
                |x: V, y| x.sub_mod(y, n),
            );
        });
    }

    fn neg(&self, x: &mut [W]) {
        vectorized!(self.cpu, {
            let (zero, n) = (V::constant(self.cpu, 0), V::constant(self.cpu, self.n.get()));
            update(
                self.cpu,
                x,
                None,
                #[inline(always)]
                |x, _| zero.sub_mod(x, n),
            );
        });
    }

    fn mul(&self, x: &mut [W], y: &[W]) {
        vectorized!(self.cpu, {
            let r = self.r;
            update(
                r.cpu(),
                x,
                Some(y),
                #[inline(always)]
                |x, y| r.product(x, y),
            );
        });
    }

    fn add_products(&self, x: &mut [W], y: &[W], z: &[W]) {
        vectorized!(self.cpu, elementwise::add_products(self.r, self.n, x, y, z));
    }

    fn scale(&self, x: &mut [W], c: u64) {
        vectorized!(self.cpu, {
            let (r, c) = (self.r, self.r.factor(self.n, c));
            update(
                r.cpu(),
                x,
                None,
                #[inline(always)]
                |x, _| r.mul(x, c),
            );
        });
    }

    fn add_scaled(&self, x: &mut [W], y: &[W], c: u64) {
        vectorized!(self.cpu, {
            let (r, c) = (self.r, self.r.factor(self.n, c));
            let n = R::V::splat(r.cpu(), self.n.get());
            update(
                r.cpu(),
                x,
                Some(y),
                #[inline(always)]
                |x: R::V, y| x.add_mod(r.mul(y, c), n),
            );
        });
    }

    fn dot(&self, x: &[W], y: &[W]) -> u64 {
        vectorized!(self.cpu, elementwise::dot(self.r, self.n, x, y))
    }

    fn schoolbook(&self, out: &mut [W], a: &[W], b: &[W], start: usize) {
        vectorized!(self.cpu, schoolbook::window(self.tile, out, a, b, start));
    }
}
