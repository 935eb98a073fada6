//! Owned FLINT and LinBox matrices.

use std::mem::MaybeUninit;

use flint3_sys as flint;
use polyntt::linalg::{BlackBox, Matrix, SparseMatrix};

use crate::poly::rivals::{FlintPoly, words};

/// FLINT's dense matrix.
pub struct Flint(flint::nmod_mat_struct);

// SAFETY, throughout: each matrix is initialized, and the shapes fit.
impl Flint {
    pub fn zero(n: u64, (rows, cols): (usize, usize)) -> Self {
        let mut matrix = MaybeUninit::uninit();
        unsafe {
            flint::nmod_mat_init(matrix.as_mut_ptr(), rows as _, cols as _, n);
            Self(matrix.assume_init())
        }
    }

    pub fn new(a: &Matrix) -> Self {
        let (mut matrix, cols) = (Self::zero(a.ring().modulus() as u64, a.shape()), a.shape().1);
        for (k, &x) in a.entries().iter().enumerate() {
            unsafe {
                flint::nmod_mat_set_entry(&mut matrix.0, (k / cols) as _, (k % cols) as _, x)
            };
        }
        matrix
    }

    pub fn entries(&self) -> Vec<u64> {
        let places = (0..self.0.r).flat_map(|i| (0..self.0.c).map(move |j| (i, j)));
        places
            .map(|(i, j)| unsafe { *self.0.entries.offset((i * self.0.stride + j) as isize) })
            .collect()
    }

    /// The first entry.
    pub fn corner(&self) -> u64 {
        assert!(self.0.r > 0 && self.0.c > 0);
        unsafe { *self.0.entries }
    }

    pub fn set_product(&mut self, a: &Self, b: &Self) {
        unsafe { flint::nmod_mat_mul(&mut self.0, &a.0, &b.0) }
    }

    /// Whether there is an inverse.
    pub fn set_inverse(&mut self, a: &Self) -> bool {
        unsafe { flint::nmod_mat_inv(&mut self.0, &a.0) != 0 }
    }

    pub fn determinant(&self) -> u64 {
        unsafe { flint::nmod_mat_det(&self.0) }
    }

    pub fn rank(&self) -> usize {
        unsafe { flint::nmod_mat_rank(&self.0) as usize }
    }

    pub fn can_solve(&self, b: &Self) -> bool {
        let mut x = Self::zero(self.0.mod_.n, (self.0.c as usize, 1));
        unsafe { flint::nmod_mat_can_solve(&mut x.0, &self.0, &b.0) != 0 }
    }

    pub fn minimal_polynomial(&self) -> Vec<u64> {
        let mut f = FlintPoly::new(self.0.mod_.n, &[]);
        unsafe { flint::nmod_mat_minpoly(&mut f.0, &self.0) };
        words(&f.0).to_vec()
    }

    pub fn characteristic_polynomial(&self) -> Vec<u64> {
        let mut f = FlintPoly::new(self.0.mod_.n, &[]);
        unsafe { flint::nmod_mat_charpoly(&mut f.0, &self.0) };
        words(&f.0).to_vec()
    }
}

impl Drop for Flint {
    fn drop(&mut self) {
        unsafe { flint::nmod_mat_clear(&mut self.0) }
    }
}

unsafe extern "C" {
    fn linbox_new(
        p: u32,
        size: usize,
        entries: *const u64,
        count: usize,
        side: *const u64,
    ) -> *mut u8;
    fn linbox_solve(system: *mut u8, solution: *mut u64);
    fn linbox_determinant(system: *const u8) -> u64;
    fn linbox_rank(p: u32, rows: usize, cols: usize, entries: *const u64, count: usize) -> usize;
    fn linbox_free(system: *mut u8);
}

/// The rank by LinBox's sparse elimination.
pub fn linbox_elimination(a: &SparseMatrix) -> impl Fn() -> usize {
    let entries = Vec::from_iter(a.triplets().flat_map(|(i, j, x)| [i as u64, j as u64, x]));
    let (p, (rows, cols)) = (a.ring().modulus() as u32, a.shape());
    // SAFETY: the list has that many entries, all within the shape.
    move || unsafe { linbox_rank(p, rows, cols, entries.as_ptr(), entries.len() / 3) }
}

/// A square sparse system in LinBox's form.
pub struct Linbox {
    system: *mut u8,
    size: usize,
}

// SAFETY, throughout: the system is alive until `drop`, and each list has its length.
impl Linbox {
    pub fn new(p: u32, a: &SparseMatrix, side: &[u64]) -> Self {
        let entries = Vec::from_iter(a.triplets().flat_map(|(i, j, x)| [i as u64, j as u64, x]));
        let (size, count) = (side.len(), entries.len() / 3);
        assert_eq!(a.shape(), (size, size));
        Self {
            system: unsafe { linbox_new(p, size, entries.as_ptr(), count, side.as_ptr()) },
            size,
        }
    }

    pub fn solve(&self) -> Vec<u64> {
        let mut solution = vec![0; self.size];
        unsafe { linbox_solve(self.system, solution.as_mut_ptr()) };
        solution
    }

    pub fn determinant(&self) -> u64 {
        unsafe { linbox_determinant(self.system) }
    }
}

impl Drop for Linbox {
    fn drop(&mut self) {
        unsafe { linbox_free(self.system) }
    }
}
