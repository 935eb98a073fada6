//! The one choice of arithmetic for a modulus and a platform, and the kernels that follow from it.

use std::sync::Arc;

use crate::arithmetic::float::{self, FloatButterflies, FloatSums};
use crate::arithmetic::{
    CompactSums, GOLDILOCKS, Montgomery, Scalars, Shoup, Small, Split, Sums, TwoLimbs, Whole,
};
use crate::euclid::{self, Basecases};
#[cfg(target_arch = "x86_64")]
use crate::lanes::avx512::U52x8;
use crate::lanes::{Isa, Vector};
use crate::matrix::{Matrices, PackedProduct, Paired, Unpaired};
use crate::recombine::{ByWidth, Recombiner};
use crate::transform::{self, AnyKernel, Kernel};
use crate::vectors::{self, Vectors};
use crate::{Modulus, OddModulus, Platform, matrix};

/// A way to compute modulo `n`, cheapest first. The number is the most bits in `n`; *lazy* means
/// that the lanes have two bits to spare, so that a transform can put off its reductions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// The 32-bit vector multiplier.
    Lazy30,
    /// The same with one bit to spare.
    Strict31,
    /// The 52-bit vector multiplier of AVX-512 IFMA.
    Ifma50,
    /// `f64` vectors. A CPU without vectors may well lack a fused multiply-add.
    Float50,
    /// As `Lazy62` for an odd `n` on long vectors, where short sums run on two limbs.
    Lazy60,
    /// Partial products on long vectors, and elsewhere the scalar multiplier.
    Lazy62,
    /// As `Strict64` for 2^64 - 2^32 + 1 on long vectors, with a shorter reduction.
    Goldilocks,
    /// As `Lazy62`, with no bit to spare.
    Strict64,
}

impl Arithmetic {
    /// The fastest arithmetic modulo `n`.
    pub fn of(n: Modulus, platform: Platform) -> Self {
        let below = |bits: u32| n.max() < (1 << bits) - 1;
        let (is_odd, lanes) = (n.get() % 2 == 1, platform.lanes());
        match () {
            () if below(30) => Self::Lazy30,
            () if below(31) => Self::Strict31,
            () if below(float::BITS) && platform.has_ifma() => Self::Ifma50,
            () if below(float::BITS) && lanes > 1 => Self::Float50,
            () if below(60) && is_odd && lanes >= LONG => Self::Lazy60,
            () if below(62) => Self::Lazy62,
            () if n.get() == GOLDILOCKS && lanes >= LONG => Self::Goldilocks,
            () => Self::Strict64,
        }
    }
}

/// From so many lanes on, partial products on vectors beat the scalar 64-bit multiplier.
const LONG: usize = 4;

/// The kernels modulo one `n`. Those of transforms are made apart, by [`AnyKernel::new`]: most rings
/// never need them.
pub struct Kernels {
    /// What they compute with.
    pub arithmetic: Arithmetic,
    /// For `u32` slices; meaningful only for `n <= 2^32`.
    pub narrow: Box<dyn Vectors<u32>>,
    /// For `u64` slices.
    pub wide: Box<dyn Vectors<u64>>,
    /// The bottom of the polynomial toolbox.
    pub basecases: Box<dyn Basecases<u64>>,
    /// The way back from CRT primes.
    pub recombiner: Arc<dyn Recombiner>,
    /// Sparse matrices, and dense ones as they lie.
    pub matrices: Box<dyn Matrices>,
    /// Large dense matrices, where packing them pays.
    pub packed: Option<Box<dyn PackedProduct>>,
}

/// A row of the choice: the sums under each kind of kernel.
struct Row<A, B, C, D> {
    /// Where both sides of a product are used once, and sums are long: dot products and matrices.
    general: A,
    /// Where a factor is used often, or there is no sum: the schoolbook and elementwise products.
    reused: B,
    /// Where sums are short: Euclid's algorithm, and the other base cases.
    short: C,
    /// Where operands are digits of CRT primes.
    digits: D,
}

fn row<A, B, C, D>(general: A, reused: B, short: C, digits: D) -> Row<A, B, C, D> {
    Row { general, reused, short, digits }
}

/// The kernels that differ by more than their sums.
struct Layouts {
    narrow: Box<dyn Vectors<u32>>,
    matrices: Box<dyn Matrices>,
    packed: Option<Box<dyn PackedProduct>>,
}

impl Kernels {
    /// The fastest kernels modulo `n`.
    pub fn new(n: Modulus, platform: Platform) -> Self {
        dispatch!(platform, isa => Self::on(isa, n, Arithmetic::of(n, platform)))
    }

    /// The guards keep each instruction set from compiling the rows that it never chooses.
    fn on<I: Isa>(isa: I, n: Modulus, arithmetic: Arithmetic) -> Self {
        use Arithmetic::*;
        let odd = OddModulus::new(n);
        match (arithmetic, odd, isa.ifma()) {
            #[cfg(target_arch = "x86_64")]
            (Lazy30 | Strict31, _, Some(cpu)) if const { I::U64::LANES == U52x8::LANES } => {
                Self::small(isa, n, arithmetic, Whole::<U52x8>::new(cpu, n))
            }
            (Lazy30 | Strict31, ..) if const { I::U64::LANES > 1 } => {
                Self::small(isa, n, arithmetic, FloatSums::<I::U64>::new(isa, n))
            }
            (Lazy30 | Strict31, ..) if const { I::U64::LANES == 1 } => {
                Self::small(isa, n, arithmetic, Scalars::<2>::new(isa, n))
            }
            #[cfg(target_arch = "x86_64")]
            (Ifma50, _, Some(cpu)) if const { I::U64::LANES == U52x8::LANES } => {
                let s = Whole::<U52x8>::new(cpu, n);
                Self::uniform(isa, arithmetic, s, Some(Box::new(matrix::Tiled(s))))
            }
            (Float50, ..) if const { I::U64::LANES > 1 } => {
                let s = FloatSums::<I::U64>::new(isa, n);
                Self::uniform(isa, arithmetic, s, planes(isa, s))
            }
            (Lazy60, Some(m), _) if const { I::U64::LANES >= LONG } => {
                let limbs = TwoLimbs::<I::U64> { cpu: isa, m };
                Self::split(isa, arithmetic, Scalars::<2>::new(isa, n), limbs)
            }
            (Lazy62, ..) => Self::large(isa, arithmetic, Scalars::<2>::new(isa, n)),
            _ => Self::large(isa, arithmetic, Scalars::<3>::new(isa, n)),
        }
    }

    /// For residues of 31 bits, which fill only half of a 64-bit lane.
    fn small<I: Isa>(isa: I, n: Modulus, arithmetic: Arithmetic, digits: impl Sums) -> Self {
        let (small, whole) = (Small::<I::U64>::new(isa, n), Whole::<I::U32>::new(isa, n));
        let digits = ByWidth(whole, digits);
        let layouts = Layouts {
            narrow: vectors::new::<I::U32>(isa, whole, whole, small),
            matrices: Box::new(Paired(small)),
            packed: Some(matrix::one_plane(small)),
        };
        if arithmetic == Arithmetic::Lazy30 && n.get() % 2 == 1 {
            let short = Small::<I::U64, true>::new(isa, n);
            return Self::with(isa, arithmetic, row(small, small, short, digits), layouts);
        }
        Self::with(isa, arithmetic, row(small, small, small, digits), layouts)
    }

    /// For one kind of sums under every kernel.
    fn uniform<I: Isa>(
        isa: I,
        arithmetic: Arithmetic,
        s: impl CompactSums,
        packed: Option<Box<dyn PackedProduct>>,
    ) -> Self {
        let narrow = vectors::new::<I::U32>(isa, s, s, s);
        Self::with(
            isa,
            arithmetic,
            row(s, s, s, s),
            Layouts { narrow, matrices: Box::new(Unpaired(s)), packed },
        )
    }

    /// For residues that no vector multiplier takes whole.
    fn large<I: Isa>(isa: I, arithmetic: Arithmetic, scalars: impl CompactSums) -> Self {
        match const { I::U64::LANES >= LONG } {
            true => Self::split(isa, arithmetic, scalars, scalars),
            false => Self::uniform(isa, arithmetic, scalars, planes(isa, scalars)),
        }
    }

    /// The same on long vectors.
    fn split<I: Isa>(
        isa: I,
        arithmetic: Arithmetic,
        scalars: impl Sums,
        short: impl CompactSums,
    ) -> Self {
        let split = Split::<I::U64>::new(isa, scalars.modulus());
        let layouts = Layouts {
            narrow: vectors::new::<I::U32>(isa, scalars, scalars, split),
            matrices: Box::new(Unpaired(scalars)),
            packed: planes(isa, split),
        };
        Self::with(isa, arithmetic, row(scalars, split, short, split), layouts)
    }

    fn with<I: Isa>(
        isa: I,
        arithmetic: Arithmetic,
        row: Row<impl Sums, impl Sums, impl CompactSums, impl Recombiner + 'static>,
        Layouts { narrow, matrices, packed }: Layouts,
    ) -> Self {
        Self {
            arithmetic,
            narrow,
            wide: vectors::new::<I::U64>(isa, row.general, row.reused, row.reused),
            basecases: euclid::new(isa, row.short),
            recombiner: Arc::new(row.digits),
            matrices,
            packed,
        }
    }
}

/// Without vectors, one wide product is cheaper than several planes.
fn planes<I: Isa>(isa: I, digits: impl Sums) -> Option<Box<dyn PackedProduct>> {
    if const { I::U64::LANES > 1 } { Some(matrix::planes::<I::U64, _>(isa, digits)) } else { None }
}

impl AnyKernel {
    /// The fastest transform kernel modulo the odd `p`.
    pub fn new(p: Modulus, platform: Platform) -> Self {
        assert!(p.get() % 2 == 1);
        dispatch!(platform, isa => transform(isa, p, Arithmetic::of(p, platform)))
    }
}

fn transform<I: Isa>(isa: I, p: Modulus, arithmetic: Arithmetic) -> AnyKernel {
    use Arithmetic::*;
    let long = isa.long();
    match (arithmetic, isa.ifma()) {
        (Lazy30, _) => AnyKernel::Narrow(transform::new(Shoup::<I::U32, 2>::new(isa, p), p)),
        (Strict31, _) => AnyKernel::Narrow(transform::new(Shoup::<I::U32, 1>::new(isa, p), p)),
        #[cfg(target_arch = "x86_64")]
        (Ifma50, Some(cpu)) => AnyKernel::Wide(lazy::<U52x8>(cpu, p)),
        (Float50, _) if const { I::U64::LANES > 1 } => {
            AnyKernel::Wide(transform::new(FloatButterflies::<I::U64>::new(isa, p), p))
        }
        (Goldilocks, _) if const { I::Long::LANES >= LONG } => {
            AnyKernel::Wide(transform::new(Montgomery::<I::Long, true>::new(long, p), p))
        }
        (Goldilocks | Strict64, _) => {
            AnyKernel::Wide(transform::new(Montgomery::<I::Long, false>::new(long, p), p))
        }
        _ => AnyKernel::Wide(lazy::<I::Long>(long, p)),
    }
}

/// Lazy butterflies on 64-bit lanes, which on vectors use a third spare bit if there is one. On
/// 32-bit lanes, that gains only 2%.
fn lazy<V: Vector>(cpu: V::Cpu, p: Modulus) -> Arc<dyn Kernel<V::Word>> {
    if const { V::LANES > 1 } && p.get() >> (V::BITS - 3) == 0 {
        return transform::new(Shoup::<V, 4>::new(cpu, p), p);
    }
    transform::new(Shoup::<V, 2>::new(cpu, p), p)
}
