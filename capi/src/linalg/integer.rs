//! Dense matrices over the integers.

use polyntt::Result;
use polyntt::int::BigInt;
use polyntt::linalg::IntegerMatrix;

use crate::boundary::{Output, Slot, export};
use crate::memory::collect;

/// The words of `x` in two's complement, least first: at least `len`, and more if it needs them.
fn signed_words(x: &BigInt, len: usize) -> Result<Vec<u64>> {
    let (bytes, negative) = (x.to_signed_bytes_le(), *x < BigInt::ZERO);
    let byte = |k: usize| bytes.get(k).copied().unwrap_or(if negative { 0xff } else { 0 });
    let words = (0..).map(|i| u64::from_le_bytes(std::array::from_fn(|k| byte(8 * i + k))));
    collect(len.max(bytes.len().div_ceil(8)), words)
}

export!(
    /// The determinant of a square matrix of integers, in two's complement across the whole output,
    /// least word first. 2 size + 1 words always suffice.
    fn polyntt_int_matrix_det(out: &mut [u64], a: &[i64], size: usize) {
        let determinant = IntegerMatrix::new(size, size, a.iter().copied())?.determinant()?;
        let words = signed_words(&determinant, out.len())?;
        out.write(&words)
    }

    /// The rank over the rationals of a matrix that is `rows` by `cols`.
    fn polyntt_int_matrix_rank(out: Slot<usize>, a: &[i64], rows: usize, cols: usize) {
        out.set(IntegerMatrix::new(rows, cols, a.iter().copied())?.rank()?)
    }

    /// A rational solution of a x = b, or POLYNTT_NO_SOLUTION: `cols` numerators over their least
    /// common denominator. Each number takes `denominator_len` words, in two's complement with the
    /// least first; 2 cols + 1 always suffice.
    fn polyntt_int_matrix_solve(
        numerators: &mut [u64],
        denominator: &mut [u64],
        a: &[i64],
        rows: usize,
        cols: usize,
        b: &[i64],
    ) {
        let (a, width) = (IntegerMatrix::new(rows, cols, a.iter().copied())?, denominator.len());
        numerators.fits(cols.saturating_mul(width))?;
        let (x, common) = a.solve(&collect(b.len(), b.iter().map(|&b| b.into()))?)?;
        let mut all = collect(x.len() * width, [])?;
        for numerator in &x {
            let words = signed_words(numerator, width)?;
            denominator.fits(words.len())?;
            all.extend(words);
        }
        denominator.write(&signed_words(&common.into(), width)?)?;
        numerators.write(&all)
    }
);
