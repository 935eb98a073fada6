//! Polynomials and matrices over GF(2), on packed bits.

use std::ffi::c_int;

use polyntt::Result;
use polyntt::gf2::{self, Matrix, Poly};

use crate::boundary::{Output, Slot, export, write_all};
use crate::memory::copied;

fn poly(words: &[u64]) -> Result<Poly> {
    copied(words).map(Poly::new)
}

fn matrix(words: &[u64], rows: usize, cols: usize) -> Result<Matrix> {
    Matrix::new(rows, cols, copied(words)?)
}

/// Writes each result, or none of them.
fn write<const N: usize>(outputs: [&mut [u64]; N], results: [Poly; N]) -> Result<()> {
    write_all(outputs, results.each_ref().map(Poly::words))
}

export!(
    /// The product in GF(2)[x]. In every `polyntt_gf2_` function, bit i of word j is the coefficient
    /// of x^(64 j + i), as in NTL and gf2x. If a and b are one array, this is a square, in linear time.
    #[integer_only(a.len.max(b.len) <= 64)]
    fn polyntt_gf2_mul(out: &mut [u64], a: &[u64], b: &[u64]) {
        gf2::product(out, a, b)
    }

    /// a = q b + r with deg r < deg b.
    fn polyntt_gf2_div_rem(q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64]) {
        write([q, r], poly(a)?.div_rem(&poly(b)?)?.into())
    }

    /// The gcd, which is 0 for two zeros.
    fn polyntt_gf2_gcd(g: &mut [u64], a: &[u64], b: &[u64]) {
        write([g], [poly(a)?.gcd(&poly(b)?)?])
    }

    /// The gcd g = s a + t b, with s and t of least degrees.
    fn polyntt_gf2_xgcd(g: &mut [u64], s: &mut [u64], t: &mut [u64], a: &[u64], b: &[u64]) {
        write([g, s, t], poly(a)?.xgcd(&poly(b)?)?.into())
    }

    /// 1 / a modulo f.
    fn polyntt_gf2_inv_mod(out: &mut [u64], a: &[u64], f: &[u64]) {
        write([out], [poly(a)?.inv_mod(&poly(f)?)?])
    }

    /// The f of least degree with sum f[j] u[i + j] = 0, for the first `count` bits u of `terms`.
    fn polyntt_gf2_min_recurrence(f: &mut [u64], terms: &[u64], count: usize) {
        write([f], [Poly::min_recurrence(terms, count)?])
    }

    /// 1 if f has positive degree and no proper factor, and otherwise 0.
    fn polyntt_gf2_is_irreducible(out: Slot<c_int>, f: &[u64]) {
        out.set(poly(f)?.is_irreducible()?.into())
    }

    /// The `count` irreducible factors of f in rising order, one after another, with their lengths
    /// in words and their multiplicities. For f of degree n, n items
    /// are enough in each array.
    fn polyntt_gf2_factor(
        factors: &mut [u64],
        lens: &mut [usize],
        multiplicities: &mut [usize],
        count: Slot<usize>,
        f: &[u64],
        seed: u64,
    ) {
        let found = poly(f)?.factor(seed)?;
        let words = found.iter().flat_map(|(g, _)| g.words().iter().copied());
        lens.fits(found.len()).and(multiplicities.fits(found.len()))?;
        factors.write_from(words.clone().count(), words)?;
        lens.write_from(found.len(), found.iter().map(|(g, _)| g.words().len()))?;
        multiplicities.write_from(found.len(), found.iter().map(|&(_, e)| e))?;
        count.set(found.len())
    }

    /// The product of a, rows by inner, and b, inner by cols. Each row of a matrix over GF(2) has
    /// just enough whole words, with no bit set past its last column, and so has a vector.
    fn polyntt_gf2_matrix_mul(
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        rows: usize,
        inner: usize,
        cols: usize,
    ) {
        out.write(matrix(a, rows, inner)?.product(&matrix(b, inner, cols)?)?.words())
    }

    /// The rank.
    fn polyntt_gf2_matrix_rank(rank: Slot<usize>, a: &[u64], rows: usize, cols: usize) {
        rank.set(matrix(a, rows, cols)?.rank()?)
    }

    /// The `rank` rows of the reduced row echelon form that are not zero, and the columns of their
    /// leading ones.
    fn polyntt_gf2_matrix_echelon(
        out: &mut [u64],
        pivots: &mut [usize],
        rank: Slot<usize>,
        a: &[u64],
        rows: usize,
        cols: usize,
    ) {
        let (reduced, columns) = matrix(a, rows, cols)?.echelon()?;
        pivots.fits(columns.len())?;
        out.write(reduced.words())?;
        pivots.write_from(columns.len(), columns.iter().copied())?;
        rank.set(columns.len())
    }

    /// The inverse of a square matrix.
    fn polyntt_gf2_matrix_inverse(out: &mut [u64], a: &[u64], size: usize) {
        out.write(matrix(a, size, size)?.inverse()?.words())
    }

    /// The solution of A x = b whose free unknowns are zero.
    fn polyntt_gf2_matrix_solve(x: &mut [u64], a: &[u64], rows: usize, cols: usize, b: &[u64]) {
        x.write(&matrix(a, rows, cols)?.solve(b)?)
    }

    /// A basis of the solutions of A x = 0, as `count` rows.
    fn polyntt_gf2_matrix_kernel(
        basis: &mut [u64],
        count: Slot<usize>,
        a: &[u64],
        rows: usize,
        cols: usize,
    ) {
        let kernel = matrix(a, rows, cols)?.kernel()?;
        basis.write(kernel.words()).and_then(|()| count.set(kernel.shape().0))
    }
);
