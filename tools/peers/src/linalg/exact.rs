//! Matrices over Z and resultants in two variables, against FLINT's.

use std::mem::zeroed;

use flint3_sys::*;
use num_bigint::BigInt;
use polyntt::Zn;
use polyntt::linalg::{Bivariate, IntegerMatrix};

use crate::Random;
use crate::int::rivals::Fmpz;

/// FLINT's matrix of integers.
pub struct FlintIntegers(fmpz_mat_struct);

// SAFETY, throughout: each matrix is initialized and has room for its entries, and the shapes fit.
impl FlintIntegers {
    pub fn new(entries: &[BigInt], rows: usize, cols: usize) -> Self {
        unsafe {
            let mut a = zeroed();
            fmpz_mat_init(&mut a, rows as _, cols as _);
            for (k, entry) in Fmpz::list(entries).iter().enumerate() {
                fmpz_set(a.entries.add(k / cols * a.stride as usize + k % cols), &entry.0);
            }
            Self(a)
        }
    }

    pub fn rank(&self) -> usize {
        unsafe { fmpz_mat_rank(&self.0) as usize }
    }

    pub fn determinant(&self) -> Option<BigInt> {
        let mut determinant = Fmpz::default();
        (self.0.r == self.0.c).then(|| {
            unsafe { fmpz_mat_det(&mut determinant.0, &self.0) };
            determinant.get()
        })
    }

    /// For a square matrix, the first numerator of the solution and the least common denominator.
    pub fn solve(&self, b: &Self) -> Option<[BigInt; 2]> {
        let (mut x, [mut first, mut denominator]) =
            (Self::new(&[], self.0.c as _, 1), <[Fmpz; 2]>::default());
        let is_solved = unsafe { fmpz_mat_solve(&mut x.0, &mut denominator.0, &self.0, &b.0) != 0 };
        is_solved.then(|| {
            let mut common = Fmpz::default();
            unsafe {
                _fmpz_vec_content_chained(&mut common.0, x.0.entries, x.0.r, &denominator.0);
                _fmpz_vec_scalar_divexact_fmpz(x.0.entries, x.0.entries, x.0.r, &common.0);
                fmpz_divexact(&raw mut denominator.0, &raw const denominator.0, &common.0);
                fmpz_set(&mut first.0, x.0.entries);
            }
            [first.get(), denominator.get()]
        })
    }
}

impl Drop for FlintIntegers {
    fn drop(&mut self) {
        unsafe { fmpz_mat_clear(&mut self.0) }
    }
}

pub fn compare_integers(random: &mut Random) {
    let (rows, bits, zeros) = (random.length(4), random.length(8), random.index(4));
    let cols = if random.index(3) == 0 { random.length(4) } else { rows };
    let mut entry = || {
        let x = (0..bits.div_ceil(64)).fold(BigInt::ZERO, |x, _| (x << 64) + random.word());
        let x: BigInt = (x >> (bits.wrapping_neg() % 64)) * [1, -1][random.index(2)];
        if random.index(4) < zeros { BigInt::ZERO } else { x }
    };
    let entries: Vec<_> = (0..rows * cols).map(|_| entry()).collect();
    let a = IntegerMatrix::new(rows, cols, entries.iter().cloned()).unwrap();
    let ours = (a.rank().unwrap(), a.determinant().ok());
    let theirs = FlintIntegers::new(&entries, rows, cols);
    assert_eq!(ours, (theirs.rank(), theirs.determinant()), "{rows} by {cols}, {bits} bits");
}

/// The resultant in `y`, as `len` coefficients in `x`.
pub fn flint_resultant(p: u64, pair: [&Bivariate; 2], len: usize) -> Vec<u64> {
    // SAFETY: everything is initialized first and cleared last, with one context of two variables.
    unsafe {
        let (mut context, mut polys) = (zeroed(), zeroed::<[nmod_mpoly_struct; 3]>());
        nmod_mpoly_ctx_init(&mut context, 2, ordering_t_ORD_LEX, p);
        polys.iter_mut().for_each(|poly| nmod_mpoly_init(poly, &context));
        for (poly, f) in polys.iter_mut().zip(pair) {
            for (i, j, c) in f.terms() {
                nmod_mpoly_push_term_ui_ui(poly, c, [i as u64, j as u64].as_ptr(), &context);
            }
            nmod_mpoly_sort_terms(poly, &context);
        }
        let [f, g, resultant] = &mut polys;
        assert_ne!(nmod_mpoly_resultant(resultant, f, g, 1, &context), 0);
        assert!(nmod_mpoly_degree_si(resultant, 0, &context) < len as i64);
        let mut coefficients = vec![0; len];
        for k in 0..resultant.length {
            let degree = nmod_mpoly_get_term_var_exp_ui(resultant, k, 0, &context);
            coefficients[degree as usize] = *resultant.coeffs.offset(k as isize);
        }
        polys.iter_mut().for_each(|poly| nmod_mpoly_clear(poly, &context));
        nmod_mpoly_ctx_clear(&mut context);
        coefficients
    }
}

pub fn compare_resultants(random: &mut Random) {
    let p = if random.index(3) == 0 { 2 + random.below(2) } else { random.prime() };
    let field = Zn::new(p).unwrap();
    let [f, g] = [(); 2].map(|()| {
        let (width, height) = (1 + random.index(6), 1 + random.index(6));
        let coefficients = random.awkward_residues(p, width * height).into_iter().enumerate();
        Bivariate::new(&field, coefficients.map(|(k, c)| (k % width, k / width, c))).unwrap()
    });
    let ours = f.resultant(&g).unwrap().into_coefficients();
    assert_eq!(ours, flint_resultant(p, [&f, &g], ours.len()), "{f:?}, {g:?}");
}
