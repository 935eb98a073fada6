//! Transform kernels for one prime.
//!
//! A transform walks a binary tree of moduli. Node `k` of length `n` stands for `x^n - w[k]^2`,
//! and its children `2k` and `2k + 1` for the factors `x^(n/2) - w[k]` and `x^(n/2) + w[k]`. With
//! the roots of unity in bit-reversed order as `w`, node 0 is `x^n - 1`, node 1 is `x^n + 1`, and
//! one table serves every length. A forward layer takes a residue to its two children; an inverse
//! layer, given the inverses of `w`, returns twice the residue.
//!
//! Words hold values in a form private to the kernel, either *tight* or, more widely, *loose*.
//! Layers, `encode`, `decode` and `scale` take slices of any length, and the others whole vectors.

/// Evaluates `$body` on the features of the arithmetic `$f`, with the direction as a constant.
macro_rules! directed {
    ($f:expr, $way:expr, $forward:ident => $body:expr) => {
        if $way == Direction::Forward {
            const $forward: bool = true;
            vectorized!($f.cpu(), $body)
        } else {
            const $forward: bool = false;
            vectorized!($f.cpu(), $body)
        }
    };
}

mod blocks;
mod compiled;
mod digits;
mod layers;
mod linear;
mod ragged;
mod rows;
mod stretches;
mod tail;
mod twiddles;

use std::sync::Arc;

use compiled::Compiled;
pub use digits::{Digits, MAX_DIGIT_BYTES};
pub use stretches::Gather;
pub use twiddles::Twiddles;

pub use crate::arithmetic::PIECE_BITS;
use crate::arithmetic::{Butterflies, WordOf};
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
    /// Words that may not be below `p`, in which case results are arbitrary. The kernel's caller
    /// shows each of them to the watcher.
    Watched(Words<'a>, &'a dyn Watcher),
    /// Any words, for a wide CRT prime.
    Unreduced(&'a [u64]),
    /// The digits of a long integer, for a wide CRT prime.
    Digits(Digits<'a>),
}

/// Checks coefficients while a transform has them in cache.
pub trait Watcher: Sync + std::fmt::Debug {
    /// Looks at some of them.
    fn see(&self, words: Words<'_>);
}

impl Source<'_> {
    /// The number of coefficients.
    #[inline]
    pub fn count(&self) -> usize {
        match self {
            Self::Reduced(words) | Self::Watched(words, _) => words.len(),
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

    /// The length of the blocks that `multiply` works on: a power of two.
    fn block_len(&self) -> usize;

    /// Fills matching stretches of a table's parts with the twiddles `c roots[i]`.
    fn write_twiddles(&self, parts: [&mut [W]; 2], roots: &[W], c: u64);

    /// Combines the tight values in `dst` with the coefficients from `start` on, which zeros
    /// follow.
    fn load(&self, dst: &mut [W], source: &Source<'_>, start: usize, mode: Accumulate);

    /// One layer on matching stretches of the halves of `node`.
    fn radix2(&self, way: Direction, halves: [&mut [W]; 2], node: usize, table: &Twiddles<W>);

    /// Two layers on matching stretches of the quarters of `node`.
    fn radix4(&self, way: Direction, quarters: [&mut [W]; 4], node: usize, table: &Twiddles<W>);

    /// As `radix4`, forward, on quarters whose contents are in `sources`.
    fn radix4_from(
        &self,
        quarters: [&mut [W]; 4],
        sources: [&[W]; 4],
        node: usize,
        table: &Twiddles<W>,
    );

    /// The last layer of an inverse transform: takes tight `x` and `y` to the integers
    /// `(x + y) scales[0]` and `(x - y) scales[1]` below `p`.
    fn last_layer(&self, halves: [&mut [W]; 2], scales: [u64; 2]);

    /// The `depth` layers below `node`.
    fn subtree(&self, way: Direction, data: &mut [W], node: usize, depth: u32, table: &Twiddles<W>);

    /// The `depth` layers inside vectors, on an even number of them that are the nodes from the
    /// even `first_node` on. Forward, it ends with integers below `p`; inverse, it starts from
    /// them.
    fn tail(
        &self,
        way: Direction,
        data: &mut [W],
        first_node: usize,
        depth: u32,
        table: &Twiddles<W>,
    );

    /// The two layers inside each four rows of `data`, given with its width, which are the nodes
    /// from `first_node` on.
    ///
    /// Forward, it ends with integers below `p`. Inverse, it starts from them, or from those that
    /// `gather` finds. Rows that are shorter than a vector are for `tail` if their width is a power
    /// of two, and else must make an even number of nodes from an even one on.
    fn rows(
        &self,
        way: Direction,
        data: (&mut [W], usize),
        gather: Option<Gather<'_, W>>,
        first_node: usize,
        table: &Twiddles<W>,
    );

    /// Turns integers below `p` into tight values.
    fn encode(&self, data: &mut [W]);

    /// Turns loose values into integers below `p`.
    fn decode(&self, data: &mut [W]);

    /// For measurement: runs forward butterflies that never leave the registers, and tells how
    /// many.
    fn spin(&self, rounds: usize) -> usize;

    /// Multiplies an even number of loose blocks, each modulo its node and all by `scale`, and
    /// leaves `out` tight. `None` stands for `out` itself. `blocks` has the number of the first,
    /// which is even, and the forward table.
    fn multiply(
        &self,
        out: &mut [W],
        factors: (Option<&[W]>, Option<&[W]>),
        blocks: (usize, &Twiddles<W>),
        scale: u64,
        mode: Accumulate,
    );

    /// `x += y`, or `x -= y` if `negate`, on tight values, over the shorter length.
    fn add(&self, x: &mut [W], y: &[W], negate: bool);

    /// `x *= c`, from loose to tight.
    fn scale(&self, x: &mut [W], c: u64);

    /// Fills `dst`, of any length, with the loose values in `src`, as integers below `p`.
    fn store(&self, dst: WordsMut<'_>, src: &[W]);

    /// For a CRT prime, a step of Garner's algorithm: replaces the tight `x` by the integer
    /// `x + offset + sum(c d) mod p` over the pairs `(d, c)` in `earlier`, where each `d` holds
    /// the digits of another CRT prime. The length is a multiple of 32.
    fn digit(&self, x: &mut [W], offset: u64, earlier: &[(&[W], u64)]);

    /// For a wide CRT prime, the weights of the first `count` pieces of a long number.
    fn piece_weights(&self, count: usize) -> Vec<W>;

    /// Fills `out`, of a multiple of 32 words, with the residues of as many long numbers. For each
    /// of their `weights`, `pieces` has a row of [`PIECE_BITS`] of each, after `encode`.
    fn join_pieces(&self, out: &mut [W], pieces: &[W], weights: &[W]);
}

/// The passes modulo `p` on this arithmetic.
pub(crate) fn new<F: Butterflies>(f: F, p: Modulus) -> Arc<dyn Kernel<WordOf<F>>> {
    Arc::new(Compiled { f, p })
}
