//! Sparse matrices and black boxes.

use std::ffi::{c_int, c_void};
use std::iter;
use std::ops::ControlFlow;
use std::sync::Arc;

use polyntt::linalg::{BlackBox, SparseMatrix, Wiedemann};
use polyntt::{Error, Result, Zn};

use crate::boundary::{Output, Slot, export};
use crate::checks::{check_len, check_reduced, invalid};
use crate::memory::collect;
use crate::ring::polyntt_ring;

/// Hears that `done` of `total` steps of a stage are finished, on the thread that called the
/// library. The stages are 0 (sequence), 1 (generator) and 2 (evaluation). Anything but 0 in return
/// cancels the run, with POLYNTT_GAVE_UP.
pub type polyntt_progress = Option<
    unsafe extern "C" fn(context: *mut c_void, stage: c_int, done: usize, total: usize) -> c_int,
>;

/// Sets all of out to the residues of A x, or of A^T x if `transposed` is not 0. It may be called
/// from several threads at once. Anything but 0 in return cancels the run, with POLYNTT_GAVE_UP.
pub type polyntt_black_box = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        out: *mut u64,
        out_len: usize,
        x: *const u64,
        x_len: usize,
        transposed: c_int,
    ) -> c_int,
>;

/// A matrix that is used only through its products with vectors. It may have any shape and rank.
/// The rank, the minimal polynomial and a black box need a prime modulus; 2 and 3 will do.
pub struct polyntt_sparse {
    matrix: Arc<dyn BlackBox + Send>,
    progress: (polyntt_progress, *mut c_void),
}

impl polyntt_sparse {
    fn new(matrix: impl BlackBox + Send + 'static) -> Self {
        Self { matrix: Arc::new(matrix), progress: (None, std::ptr::null_mut()) }
    }

    fn solver(&self) -> Wiedemann<'_> {
        let (callback, context) = self.progress;
        Wiedemann::new(&*self.matrix).on_progress(move |progress| {
            let stage = progress.stage() as c_int;
            // SAFETY: the caller gave this function with this context.
            match callback.map(|f| unsafe { f(context, stage, progress.done(), progress.total()) })
            {
                None | Some(0) => ControlFlow::Continue(()),
                Some(_) => ControlFlow::Break(()),
            }
        })
    }
}

/// A caller's black box.
struct Callback {
    ring: Zn,
    shape: (usize, usize),
    apply: unsafe extern "C" fn(*mut c_void, *mut u64, usize, *const u64, usize, c_int) -> c_int,
    context: *mut c_void,
}

// SAFETY: the caller promises a function that any thread may call with this context.
unsafe impl Send for Callback {}
// SAFETY: the same promise.
unsafe impl Sync for Callback {}

impl Callback {
    fn product(&self, out: &mut [u64], x: &[u64], transposed: c_int) -> Result<()> {
        let (out, out_len) = (out.as_mut_ptr(), out.len());
        let apply = self.apply;
        // SAFETY: the caller gave this function with this context, and both arrays are whole.
        let status = unsafe { apply(self.context, out, out_len, x.as_ptr(), x.len(), transposed) };
        if status == 0 { Ok(()) } else { Err(Error::Cancelled) }
    }
}

impl BlackBox for Callback {
    fn ring(&self) -> &Zn {
        &self.ring
    }

    fn shape(&self) -> (usize, usize) {
        self.shape
    }

    fn apply(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.product(out, x, 0)
    }

    fn apply_transpose(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.product(out, x, 1)
    }
}

export!(
    /// Makes the matrix that has `values[k]` in row `row[k]` and column `col[k]`, counted from 0.
    /// Values at the same place add up.
    fn polyntt_sparse_new(
        ring: &polyntt_ring,
        rows: usize,
        cols: usize,
        row: &[usize],
        col: &[usize],
        values: &[u64],
        out: Slot<*mut polyntt_sparse>,
    ) {
        check_len("row", row.len(), values.len())?;
        check_len("col", col.len(), values.len())?;
        let triplets = (0..values.len()).map(|k| (row[k], col[k], values[k]));
        out.give(polyntt_sparse::new(SparseMatrix::new(&ring.0, rows, cols, triplets)?))
    }

    /// Makes the matrix whose products `apply` computes. The context must outlive the handle.
    fn polyntt_sparse_new_black_box(
        ring: &polyntt_ring,
        rows: usize,
        cols: usize,
        apply: polyntt_black_box,
        context: *mut c_void,
        out: Slot<*mut polyntt_sparse>,
    ) {
        let apply = apply.ok_or_else(|| invalid("apply", "the pointer is null"))?;
        let (ring, shape) = (ring.0.clone(), (rows, cols));
        out.give(polyntt_sparse::new(Callback { ring, shape, apply, context }))
    }

    /// Makes another handle to the same matrix, whose runs report to `progress`. The context must
    /// outlive the new handle, and either handle may be freed first.
    fn polyntt_sparse_with_progress(
        matrix: &polyntt_sparse,
        progress: polyntt_progress,
        context: *mut c_void,
        out: Slot<*mut polyntt_sparse>,
    ) {
        out.give(polyntt_sparse { matrix: matrix.matrix.clone(), progress: (progress, context) })
    }
);

/// Frees a sparse matrix.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_sparse_free(matrix: Option<Box<polyntt_sparse>>) {
    drop(matrix);
}

export!(
    /// out = A x.
    fn polyntt_sparse_apply(matrix: &polyntt_sparse, out: &mut [u64], x: &[u64]) {
        let (rows, cols) = matrix.matrix.shape();
        out.fits(rows)?;
        let mut image = collect(rows, iter::repeat(0))?;
        check_len("x", x.len(), cols)?;
        check_reduced(matrix.matrix.ring(), "x", x)?;
        matrix.matrix.apply(&mut image, x)?;
        check_reduced(matrix.matrix.ring(), "the black box's product", &image)?;
        out.write(&image)
    }

    /// A checked solution of A x = b, or POLYNTT_NO_SOLUTION if there is none. If there are many,
    /// the seed may pick one.
    fn polyntt_sparse_solve(matrix: &polyntt_sparse, x: &mut [u64], b: &[u64], seed: u64) {
        x.fits(matrix.matrix.shape().1)?;
        x.write(&matrix.solver().solve(b, seed)?)
    }

    /// The determinant of a square matrix. It is certain for every seed.
    fn polyntt_sparse_det(matrix: &polyntt_sparse, out: Slot<u64>, seed: u64) {
        out.set(matrix.solver().determinant(seed)?)
    }

    /// The rank. It is never too high, and too low with probability at most 2^-64.
    fn polyntt_sparse_rank(matrix: &polyntt_sparse, out: Slot<usize>, seed: u64) {
        out.set(matrix.solver().rank(seed)?)
    }

    /// A nonzero x with A x = 0, or zeros if there is none.
    fn polyntt_sparse_kernel_vector(matrix: &polyntt_sparse, x: &mut [u64], seed: u64) {
        x.fits(matrix.matrix.shape().1)?;
        x.write(&matrix.solver().kernel_vector(seed)?.unwrap_or_default())
    }

    /// `wanted` independent solutions of A x = 0, or a basis of them all if there are fewer: `count`
    /// vectors, one after the other.
    fn polyntt_sparse_kernel(
        matrix: &polyntt_sparse,
        basis: &mut [u64],
        count: Slot<usize>,
        wanted: usize,
        seed: u64,
    ) {
        let kernel = matrix.solver().kernel(wanted, seed)?;
        basis.write(kernel.entries())?;
        count.set(kernel.shape().0)
    }

    /// The monic minimal polynomial. With probability at most 2^-64 it is only a factor of that. It
    /// always fits rows + 1 words.
    fn polyntt_sparse_min_poly(matrix: &polyntt_sparse, f: &mut [u64], seed: u64) {
        f.write(matrix.solver().minimal_polynomial(seed)?.coefficients())
    }
);
