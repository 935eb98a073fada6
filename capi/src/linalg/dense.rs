//! Dense matrices, modulo n and over the integers.

use polyntt::Result;
use polyntt::int::BigInt;
use polyntt::linalg::IntegerMatrix;

use super::{collect, matrix};
use crate::boundary::call;
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// out = a b, where a is `rows` by `inner` and b is `inner` by `cols`. A dense matrix is an array
/// of its rows, one after the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_mul(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    rows: usize,
    inner: usize,
    cols: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, a, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        let (a, b) = (matrix(&ring.0, rows, inner, &a)?, matrix(&ring.0, inner, cols, &b)?);
        out.write(a.product(&b)?.entries())
    })
}

/// The determinant of a square matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_det(
    ring: *const polyntt_ring,
    out: *mut u64,
    a: *const u64,
    a_len: usize,
    size: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, a) = unsafe {
            (args.handle("ring", ring)?, args.output("out", out, 1)?, args.input("a", a, a_len)?)
        };
        out.write(&[matrix(&ring.0, size, size, &a)?.determinant()?])
    })
}

/// The rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_rank(
    ring: *const polyntt_ring,
    out: *mut usize,
    a: *const u64,
    a_len: usize,
    rows: usize,
    cols: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, a) = unsafe {
            (args.handle("ring", ring)?, args.output("out", out, 1)?, args.input("a", a, a_len)?)
        };
        out.write(&[matrix(&ring.0, rows, cols, &a)?.rank()?])
    })
}

/// The inverse of a square matrix, or POLYNTT_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_inverse(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    size: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, a) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("a", a, a_len)?,
            )
        };
        out.write(matrix(&ring.0, size, size, &a)?.inverse()?.entries())
    })
}

/// The solution of a x = b whose free unknowns are zero, or POLYNTT_NO_SOLUTION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_solve(
    ring: *const polyntt_ring,
    x: *mut u64,
    x_len: usize,
    a: *const u64,
    a_len: usize,
    rows: usize,
    cols: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, x, a, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("x", x, x_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        x.write(&matrix(&ring.0, rows, cols, &a)?.solve(&b)?)
    })
}

/// A basis of the solutions of a x = 0: `count` vectors of length `cols`, one after the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_kernel(
    ring: *const polyntt_ring,
    basis: *mut u64,
    basis_len: usize,
    count: *mut usize,
    a: *const u64,
    a_len: usize,
    rows: usize,
    cols: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, basis, count, a) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("basis", basis, basis_len)?,
                args.output("count", count, 1)?,
                args.input("a", a, a_len)?,
            )
        };
        let kernel = matrix(&ring.0, rows, cols, &a)?.kernel()?;
        basis.write(kernel.entries())?;
        count.write(&[kernel.shape().0])
    })
}

/// The words of `x` in two's complement, least first: at least `len`, and more if it needs them.
fn signed_words(x: &BigInt, len: usize) -> Result<Vec<u64>> {
    let (bytes, negative) = (x.to_signed_bytes_le(), *x < BigInt::ZERO);
    let byte = |k: usize| bytes.get(k).copied().unwrap_or(if negative { 0xff } else { 0 });
    let words = (0..).map(|i| u64::from_le_bytes(std::array::from_fn(|k| byte(8 * i + k))));
    collect(len.max(bytes.len().div_ceil(8)), words)
}

/// The determinant of a square matrix of integers, in two's complement across the whole output,
/// least word first. 2 size + 1 words always suffice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_matrix_det(
    out: *mut u64,
    out_len: usize,
    a: *const i64,
    a_len: usize,
    size: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (out, a) = unsafe { (args.output("out", out, out_len)?, args.input("a", a, a_len)?) };
        let determinant = IntegerMatrix::new(size, size, a.iter().copied())?.determinant()?;
        let words = signed_words(&determinant, out.len())?;
        out.write(&words)
    })
}

/// A rational solution of a x = b, or POLYNTT_NO_SOLUTION: `cols` numerators over their least
/// common denominator. Each number takes `denominator_len` words, in two's complement with the
/// least first; 2 cols + 1 always suffice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_matrix_solve(
    numerators: *mut u64,
    numerators_len: usize,
    denominator: *mut u64,
    denominator_len: usize,
    a: *const i64,
    a_len: usize,
    rows: usize,
    cols: usize,
    b: *const i64,
    b_len: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (numerators, denominator, a, b) = unsafe {
            (
                args.output("numerators", numerators, numerators_len)?,
                args.output("denominator", denominator, denominator_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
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
    })
}
