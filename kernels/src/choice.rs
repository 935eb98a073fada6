//! The one choice of arithmetic for a modulus and a platform, and the kernels that follow from it.

use std::sync::Arc;

use crate::arithmetic::float::{self, FloatButterflies, FloatSums};
use crate::arithmetic::{
    CompactSums, GOLDILOCKS, Montgomery, Scalars, Shoup, Small, Split, Sums, TwoLimbs,
};
use crate::euclid::{self, Basecases};
use crate::lanes::{Isa, Vector};
use crate::matrix::{Matrices, PackedProduct, Paired, Unpaired};
use crate::recombine::Recombiner;
use crate::transform::AnyKernel;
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

/// Every kernel modulo one `n`.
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
    /// For an odd `n`.
    pub transform: Option<AnyKernel>,
}

/// A row of the choice: the sums under each kind of kernel.
struct Row<A, B, C, D> {
    /// Where both sides of a product are used once: elementwise kernels and matrices.
    general: A,
    /// Where a factor is used often: the schoolbook.
    reused: B,
    /// Where sums are short: Euclid's algorithm, and the other base cases.
    short: C,
    /// Where operands are digits of CRT primes.
    digits: D,
}

fn row<A, B, C, D>(general: A, reused: B, short: C, digits: D) -> Row<A, B, C, D> {
    Row { general, reused, short, digits }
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
        let mut kernels = match (arithmetic, odd) {
            (Lazy30 | Strict31, _) if const { I::U64::LANES > 1 } => {
                Self::small(isa, n, arithmetic, FloatSums::<I::U64>::new(isa, n))
            }
            (Lazy30 | Strict31, _) if const { I::U64::LANES == 1 } => {
                Self::small(isa, n, arithmetic, Scalars::<2>::new(isa, n))
            }
            (Float50 | Ifma50, _) if const { I::U64::LANES > 1 } => {
                let floats = FloatSums::<I::U64>::new(isa, n);
                Self::large(isa, arithmetic, row(floats, floats, floats, floats))
            }
            (Lazy60, Some(m)) if const { I::U64::LANES >= LONG } => {
                let (split, limbs) =
                    (Split::<I::U64>::new(isa, n), TwoLimbs::<I::U64> { cpu: isa, m });
                Self::large(isa, arithmetic, row(Scalars::<2>::new(isa, n), split, limbs, split))
            }
            (Lazy62, _) => Self::by_scalars(isa, arithmetic, Scalars::<2>::new(isa, n)),
            _ => Self::by_scalars(isa, arithmetic, Scalars::<3>::new(isa, n)),
        };
        kernels.transform = odd.map(|_| transform(isa, n, arithmetic));
        kernels
    }

    fn small<I: Isa>(isa: I, n: Modulus, arithmetic: Arithmetic, digits: impl Sums) -> Self {
        let small = Small::<I::U64>::new(isa, n);
        let matrices = (Box::new(Paired(small)) as _, Some(matrix::one_plane(small)));
        if arithmetic == Arithmetic::Lazy30 && n.get() % 2 == 1 {
            let short = Small::<I::U64, true>::new(isa, n);
            return Self::with(isa, arithmetic, row(small, small, short, digits), matrices);
        }
        Self::with(isa, arithmetic, row(small, small, small, digits), matrices)
    }

    fn by_scalars<I: Isa>(isa: I, arithmetic: Arithmetic, scalars: impl CompactSums) -> Self {
        if const { I::U64::LANES >= LONG } {
            let split = Split::<I::U64>::new(isa, scalars.modulus());
            return Self::large(isa, arithmetic, row(scalars, split, scalars, split));
        }
        Self::large(isa, arithmetic, row(scalars, scalars, scalars, scalars))
    }

    /// For residues that take more than one of the 32-bit multiplier's products.
    fn large<I: Isa>(
        isa: I,
        arithmetic: Arithmetic,
        row: Row<impl Sums, impl Sums, impl CompactSums, impl Sums>,
    ) -> Self {
        let packed = match const { I::U64::LANES > 1 } {
            true => Some(matrix::planes::<I::U64, _>(isa, row.digits)),
            false => None,
        };
        let matrices = (Box::new(Unpaired(row.general)) as _, packed);
        Self::with(isa, arithmetic, row, matrices)
    }

    fn with<I: Isa>(
        isa: I,
        arithmetic: Arithmetic,
        row: Row<impl Sums, impl Sums, impl CompactSums, impl Sums>,
        (matrices, packed): (Box<dyn Matrices>, Option<Box<dyn PackedProduct>>),
    ) -> Self {
        Self {
            arithmetic,
            narrow: vectors::new::<I::U32>(isa, row.general, row.reused),
            wide: vectors::new::<I::U64>(isa, row.general, row.reused),
            basecases: euclid::new(isa, row.short),
            recombiner: Arc::new(row.digits),
            matrices,
            packed,
            transform: None,
        }
    }
}

/// The transform kernel modulo the odd `p`.
fn transform<I: Isa>(isa: I, p: Modulus, arithmetic: Arithmetic) -> AnyKernel {
    use Arithmetic::*;
    #[cfg(target_arch = "x86_64")]
    if let (Ifma50, Some(cpu)) = (arithmetic, isa.ifma()) {
        return AnyKernel::wide(Shoup::<crate::lanes::avx512::U52x8, true>::new(cpu, p), p);
    }
    let long = isa.long();
    match arithmetic {
        Lazy30 => AnyKernel::narrow(Shoup::<I::U32, true>::new(isa, p), p),
        Strict31 => AnyKernel::narrow(Shoup::<I::U32, false>::new(isa, p), p),
        Float50 if const { I::U64::LANES > 1 } => {
            AnyKernel::wide(FloatButterflies::<I::U64>::new(isa, p), p)
        }
        Goldilocks if const { I::Long::LANES >= LONG } => {
            AnyKernel::wide(Montgomery::<I::Long, true>::new(long, p), p)
        }
        Goldilocks | Strict64 => AnyKernel::wide(Montgomery::<I::Long, false>::new(long, p), p),
        _ => AnyKernel::wide(Shoup::<I::Long, true>::new(long, p), p),
    }
}
