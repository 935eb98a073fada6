//! Matrices over Z and resultants in two variables, against FLINT's.

use std::mem::zeroed;

use flint3_sys::*;
use num_bigint::BigInt;
use polyntt::Zn;
use polyntt::linalg::{Bivariate, IntegerMatrix};

use crate::Random;
use crate::int::rivals::Fmpz;

/// The rank, and the determinant of a square matrix.
fn flint_elimination(entries: &[BigInt], rows: usize, cols: usize) -> (usize, Option<BigInt>) {
    let (entries, mut determinant) = (Fmpz::list(entries), Fmpz::default());
    // SAFETY: the matrix is initialized first and cleared last, and has room for the entries.
    unsafe {
        let mut a = zeroed();
        fmpz_mat_init(&mut a, rows as _, cols as _);
        for (k, entry) in entries.iter().enumerate() {
            fmpz_set(a.entries.add(k / cols * a.stride as usize + k % cols), &entry.0);
        }
        if rows == cols {
            fmpz_mat_det(&mut determinant.0, &a);
        }
        let rank = fmpz_mat_rank(&a) as usize;
        fmpz_mat_clear(&mut a);
        (rank, (rows == cols).then(|| determinant.get()))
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
    assert_eq!(ours, flint_elimination(&entries, rows, cols), "{rows} by {cols}, {bits} bits");
}

/// The resultant in `y`, as `len` coefficients in `x`.
fn flint_resultant(p: u64, pair: [&Bivariate; 2], len: usize) -> Vec<u64> {
    // SAFETY: everything is initialized first and cleared last, with one context of two variables.
    unsafe {
        let (mut context, mut polys) = (zeroed(), zeroed::<[nmod_mpoly_struct; 3]>());
        nmod_mpoly_ctx_init(&mut context, 2, ordering_t_ORD_LEX, p);
        polys.iter_mut().for_each(|poly| nmod_mpoly_init(poly, &context));
        for (poly, f) in polys.iter_mut().zip(pair) {
            for (i, j, c) in f.terms() {
                nmod_mpoly_set_coeff_ui_ui(poly, c, [i as u64, j as u64].as_ptr(), &context);
            }
        }
        let [f, g, resultant] = &mut polys;
        assert_ne!(nmod_mpoly_resultant(resultant, f, g, 1, &context), 0);
        assert!(nmod_mpoly_degree_si(resultant, 0, &context) < len as i64);
        let coefficient = |i| nmod_mpoly_get_coeff_ui_ui(resultant, [i, 0].as_ptr(), &context);
        let coefficients = (0..len as u64).map(coefficient).collect();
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
