//! What describes a code, and the checks that all codes share.

use crate::error::check_length;
use crate::ring::slices::Slices;
use crate::{Error, Result, Ring, memory};

/// How a message becomes a code word. Both ways give the same set of words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// The message is a polynomial, which is evaluated or multiplied by the generator.
    Plain,
    /// The message stands in the word as it is.
    Systematic,
}

/// The description of a generator-polynomial code, for a [`GeneratorCode`](super::GeneratorCode)
/// or a [`ByteCode`](super::ByteCode).
///
/// With `alpha` a primitive element, the generator's `n - k` roots are
/// `alpha^(step (first + i))`. The code is shortened if `n` is below the order of `alpha^step`.
///
/// ```
/// use polyntt::codes::Parameters;
///
/// let ccsds = Parameters::new(255, 223).first_root(112).root_step(11);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Parameters {
    pub(super) n: usize,
    pub(super) k: usize,
    pub(super) first_root: u64,
    pub(super) root_step: u64,
    pub(super) encoding: Encoding,
}

impl Parameters {
    /// Words of `n` symbols for messages of `k`: systematic, with first root 0 and step 1.
    pub const fn new(n: usize, k: usize) -> Self {
        Self { n, k, first_root: 0, root_step: 1, encoding: Encoding::Systematic }
    }

    /// Sets `first`, which libfec calls `fcr`.
    pub const fn first_root(self, first_root: u64) -> Self {
        Self { first_root, ..self }
    }

    /// Sets `step`, which libfec calls `prim`.
    pub const fn root_step(self, root_step: u64) -> Self {
        Self { root_step, ..self }
    }

    /// Sets the encoding.
    pub const fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }
}

/// Refuses all but `1 <= k <= n <= MAX_LEN`.
pub(super) fn check_dimensions(n: usize, k: usize) -> Result<()> {
    memory::check_len("the word length", n as u128)?;
    if (1..=n).contains(&k) {
        return Ok(());
    }
    let reason = format!("k = {k} must be at least 1 and at most the word length n = {n}");
    Err(Error::InvalidArgument { name: "message length", reason })
}

pub(super) fn check_len<T>(operand: &'static str, x: &[T], expected: usize) -> Result<()> {
    check_length(operand, x.len(), expected)
}

/// The erased positions in increasing order, each once, for a code that can restore them.
pub(super) fn erased_positions(erasures: &[usize], n: usize, k: usize) -> Result<Vec<usize>> {
    if let Some(&index) = erasures.iter().find(|&&index| index >= n) {
        return Err(Error::IndexOutOfRange { what: "erasure", index, len: n });
    }
    let mut positions = memory::copied(erasures)?;
    positions.sort_unstable();
    positions.dedup();
    if positions.len() > n - k {
        return Err(Error::TooManyErasures { count: positions.len(), limit: n - k });
    }
    Ok(positions)
}

/// A received word with 0 at its erased positions, if the rest is reduced.
pub(super) fn without_erased<R: Ring>(
    ring: &R,
    received: &[R::Elem],
    erased: &[usize],
) -> Result<Vec<R::Elem>> {
    let mut word = memory::copied(received)?;
    erased.iter().for_each(|&i| word[i] = ring.zero());
    ring.slices().check("received", &word).map(|()| word)
}

/// Where two words differ.
pub(super) fn differences<E: PartialEq>(a: &[E], b: &[E]) -> Result<Vec<usize>> {
    let mut positions = memory::with_capacity(a.iter().zip(b).filter(|(a, b)| a != b).count())?;
    positions.extend((0..a.len()).filter(|&i| a[i] != b[i]));
    Ok(positions)
}
