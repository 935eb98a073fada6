//! Transform kernels for one prime.
//!
//! A transform walks a binary tree of moduli. Node `k` of length `n` stands for `x^n - w[k]^2`,
//! and its children `2k` and `2k + 1` for the factors `x^(n/2) - w[k]` and `x^(n/2) + w[k]`. With
//! the roots of unity in bit-reversed order as `w`, node 0 is `x^n - 1`, node 1 is `x^n + 1`, and
//! one table serves every length. A forward layer takes a residue to its two children; an inverse
//! layer, given the inverses of `w`, returns twice the residue.
//!
//! Words hold values in a form private to the kernel, either *tight* or, more widely, *loose*.
//! Slices of them are a whole number of vectors long.

mod blocks;
mod digits;
mod layers;
mod linear;
mod tail;
mod twiddles;

use std::collections::TryReserveError;
use std::sync::Arc;

pub use digits::{Digits, MAX_DIGIT_BYTES};
pub use twiddles::Twiddles;

use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::{Cpu, Vector};
use crate::word::typed;
use crate::{Modulus, Words, WordsMut};

/// The most primes in one Chinese remaindering.
pub const MAX_PRIMES: usize = 8;

/// What happens to the old contents of an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accumulate {
    /// The result replaces them.
    Set,
    /// The result is added to them.
    Add,
    /// The result is subtracted from them.
    Sub,
}

/// Which way layers run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards the leaves, from loose values to loose values.
    Forward,
    /// Towards the root, from tight values to tight values.
    Inverse,
}

/// Coefficients that a kernel can read modulo its prime `p`.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// Words below `p`, or if `p` is a CRT prime, of no more bits than it.
    Reduced(Words<'a>),
    /// Any words, for a wide CRT prime.
    Unreduced(&'a [u64]),
    /// The digits of a long integer, for a wide CRT prime.
    Digits(Digits<'a>),
}

impl Source<'_> {
    /// The number of coefficients.
    #[inline]
    pub fn count(&self) -> usize {
        match self {
            Self::Reduced(words) => words.len(),
            Self::Unreduced(words) => words.len(),
            Self::Digits(digits) => digits.count(),
        }
    }
}

/// A kernel on lanes of either width.
#[derive(Clone)]
pub enum AnyKernel {
    /// 32-bit lanes.
    Narrow(Arc<dyn Kernel<u32>>),
    /// 64-bit lanes.
    Wide(Arc<dyn Kernel<u64>>),
}

impl AnyKernel {
    pub(crate) fn narrow(f: impl Butterflies<V: Vector<Word = u32>>, p: Modulus) -> Self {
        Self::Narrow(Arc::new(Compiled { f, p }))
    }

    pub(crate) fn wide(f: impl Butterflies<V: Vector<Word = u64>>, p: Modulus) -> Self {
        Self::Wide(Arc::new(Compiled { f, p }))
    }

    /// See [`Kernel::block_len`].
    pub fn block_len(&self) -> usize {
        match self {
            Self::Narrow(kernel) => kernel.block_len(),
            Self::Wide(kernel) => kernel.block_len(),
        }
    }
}

/// The passes of a transform modulo one prime `p`, on lanes of `W`. Constants are below `p`.
pub trait Kernel<W>: Send + Sync {
    /// The words in a vector.
    fn lanes(&self) -> usize;

    /// The length of the blocks that `multiply` works on: a power of two, at least `lanes`.
    fn block_len(&self) -> usize;

    /// A table of the given twiddles.
    fn twiddles(&self, roots: &[u64]) -> Result<Twiddles<W>, TryReserveError>;

    /// Combines the tight values in `dst` with the coefficients from `start` on, which zeros follow.
    fn load(&self, dst: &mut [W], source: &Source<'_>, start: usize, mode: Accumulate);

    /// One layer on matching stretches of the halves of `node`.
    fn radix2(&self, way: Direction, halves: [&mut [W]; 2], node: usize, table: &Twiddles<W>);

    /// Two layers on matching stretches of the quarters of `node`.
    fn radix4(&self, way: Direction, quarters: [&mut [W]; 4], node: usize, table: &Twiddles<W>);

    /// The `depth` layers below `node`, which end at blocks of whole vectors.
    fn subtree(&self, way: Direction, data: &mut [W], node: usize, depth: u32, table: &Twiddles<W>);

    /// The `depth` layers inside vectors, on an even number of them that are the nodes from the even
    /// `first_node` on. Forward, it ends with integers below `p`; inverse, it starts from them.
    fn tail(
        &self,
        way: Direction,
        data: &mut [W],
        first_node: usize,
        depth: u32,
        table: &Twiddles<W>,
    );

    /// Turns integers below `p` into tight values.
    fn encode(&self, data: &mut [W]);

    /// Turns loose values, times `c`, into integers below `p`.
    fn decode(&self, data: &mut [W], c: u64);

    /// For measurement: runs forward butterflies that never leave the registers, and tells how many.
    fn spin(&self, rounds: usize) -> usize;

    /// Multiplies an even number of loose blocks, numbered from the even `first_block`, each modulo
    /// its node, and leaves `out` tight. `None` stands for `out` itself. Takes the forward table.
    fn multiply(
        &self,
        out: &mut [W],
        factors: (Option<&[W]>, Option<&[W]>),
        first_block: usize,
        table: &Twiddles<W>,
        mode: Accumulate,
    );

    /// `x += y`, or `x -= y` if `negate`, on tight values, over the shorter length.
    fn add(&self, x: &mut [W], y: &[W], negate: bool);

    /// `x *= c`, from loose to tight.
    fn scale(&self, x: &mut [W], c: u64);

    /// Fills `dst`, of any length, with `c` times the loose values in `src`, as integers below `p`.
    fn store(&self, dst: WordsMut<'_>, src: &[W], c: u64);

    /// For a CRT prime, a step of Garner's algorithm: replaces the loose `x` by the integer
    /// `scale x + offset + sum(c d) mod p` over the pairs `(d, c)` in `earlier`, where each `d` holds
    /// the digits of another CRT prime.
    fn digit(&self, x: &mut [W], scale: u64, offset: u64, earlier: &[(&[W], u64)]);
}

/// The kernels compiled for one arithmetic on one instruction set.
struct Compiled<F> {
    f: F,
    p: Modulus,
}

/// Calls a kernel with the direction as a constant.
macro_rules! directed {
    ($f:expr, $way:expr, $module:ident::$kernel:ident($($argument:expr),+)) => {
        match $way {
            Direction::Forward => vectorized!($f.cpu(), $module::$kernel::<F, true>($f, $($argument),+)),
            Direction::Inverse => vectorized!($f.cpu(), $module::$kernel::<F, false>($f, $($argument),+)),
        }
    };
}

impl<F: Butterflies<V: Vector<Word = W>>, W: crate::Word> Kernel<W> for Compiled<F> {
    fn lanes(&self) -> usize {
        F::V::LANES
    }

    fn block_len(&self) -> usize {
        F::BLOCK
    }

    fn twiddles(&self, roots: &[u64]) -> Result<Twiddles<WordOf<F>>, TryReserveError> {
        Twiddles::collect(roots.iter().map(|&w| F::factor(self.p, w)))
    }

    fn load(&self, dst: &mut [W], source: &Source<'_>, start: usize, mode: Accumulate) {
        let (cpu, range) = (self.f.cpu(), || start..source.count().min(start + dst.len()));
        match *source {
            Source::Reduced(words) => typed!(words.part(range()), Words(src) => {
                vectorized!(cpu, linear::load::<F, _, false>(self.f, dst, src, mode));
            }),
            Source::Unreduced(words) if const { F::SERVES_CRT && W::BITS == 64 } => {
                let src = &words[range()];
                vectorized!(cpu, linear::load::<F, _, true>(self.f, dst, src, mode));
            }
            Source::Digits(digits) if const { F::SERVES_CRT && W::BITS == 64 } => {
                digits::load(self.f, self.p, dst, digits, start, mode);
            }
            _ => panic!("only a wide CRT prime reads integers that are not reduced"),
        }
    }

    fn radix2(&self, way: Direction, halves: [&mut [W]; 2], node: usize, table: &Twiddles<W>) {
        directed!(self.f, way, layers::radix2(halves, node, table));
    }

    fn radix4(&self, way: Direction, quarters: [&mut [W]; 4], node: usize, table: &Twiddles<W>) {
        directed!(self.f, way, layers::radix4(quarters, node, table));
    }

    fn subtree(
        &self,
        way: Direction,
        data: &mut [W],
        node: usize,
        depth: u32,
        table: &Twiddles<W>,
    ) {
        directed!(self.f, way, layers::subtree(data, node, depth, table));
    }

    fn multiply(
        &self,
        out: &mut [W],
        factors: (Option<&[W]>, Option<&[W]>),
        first_block: usize,
        table: &Twiddles<W>,
        mode: Accumulate,
    ) {
        vectorized!(
            self.f.cpu(),
            blocks::multiply(self.f, out, factors.into(), first_block, table, mode)
        );
    }

    fn add(&self, x: &mut [W], y: &[W], negate: bool) {
        vectorized!(self.f.cpu(), linear::add(self.f, x, y, negate));
    }

    fn scale(&self, x: &mut [W], c: u64) {
        vectorized!(self.f.cpu(), linear::scale(self.f, x, F::factor(self.p, c)));
    }

    fn store(&self, dst: WordsMut<'_>, src: &[W], c: u64) {
        let (cpu, c) = (self.f.cpu(), F::factor(self.p, c));
        typed!(dst, WordsMut(dst) => vectorized!(cpu, linear::store(self.f, dst, src, c)));
    }

    fn digit(&self, x: &mut [W], scale: u64, offset: u64, earlier: &[(&[W], u64)]) {
        if const { !F::SERVES_CRT } {
            panic!("only a CRT prime has digits");
        }
        vectorized!(self.f.cpu(), linear::digit(self.f, self.p, x, (scale, offset), earlier));
    }

    fn tail(
        &self,
        way: Direction,
        data: &mut [W],
        first_node: usize,
        depth: u32,
        table: &Twiddles<W>,
    ) {
        directed!(self.f, way, tail::layers(data, first_node, depth, table));
    }

    fn encode(&self, data: &mut [W]) {
        vectorized!(self.f.cpu(), linear::encode(self.f, data));
    }

    fn decode(&self, data: &mut [W], c: u64) {
        vectorized!(
            self.f.cpu(),
            linear::decode(self.f, data, (c != 1).then(|| F::factor(self.p, c)))
        );
    }

    fn spin(&self, rounds: usize) -> usize {
        vectorized!(self.f.cpu(), layers::spin(self.f, F::factor(self.p, self.p.max() / 3), rounds))
    }
}
