//! polyntt's SIMD transforms as Plonky3's [`TwoAdicSubgroupDft`].
//!
//! ```
//! use p3_baby_bear::BabyBear;
//! use p3_dft::{Radix2Dit, TwoAdicSubgroupDft};
//! use polyntt_plonky3::Dft;
//!
//! let a = BabyBear::new_array([1, 2, 3, 4]).to_vec();
//! assert_eq!(Dft::default().lde(a.clone(), 1), Radix2Dit::default().lde(a, 1));
//! ```

mod evaluations;
mod field;
mod plans;

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

pub use evaluations::Evaluations;
pub use field::DftField;
use field::with_words;
use p3_dft::{Layout, TwoAdicSubgroupDft};
use p3_field::BasedVectorSpace;
use p3_matrix::Matrix;
use p3_matrix::dense::{RowMajorMatrix, RowMajorMatrixViewMut};
use p3_util::log2_strict_usize;
use plans::{Key, Order, Plans};
use polyntt::ntt::Plan;

/// Transforms over `F`, with a bounded cache of plans that clones and threads share.
///
/// A matrix without columns or rows comes back as it is.
///
/// # Panics
/// As Plonky3's own: if a height is no power of two or is past the field's roots of unity, if the
/// shift of an inverse transform is zero, or if memory runs out.
#[derive(Clone)]
pub struct Dft<F> {
    plans: Arc<Plans>,
    field: PhantomData<F>,
}

impl<F: DftField> Default for Dft<F> {
    fn default() -> Self {
        Self { plans: Arc::new(Plans::new(F::ORDER_U64)), field: PhantomData }
    }
}

impl<F> fmt::Debug for Dft<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dft").finish_non_exhaustive()
    }
}

impl<F: DftField> Dft<F> {
    fn plan(&self, bits: usize, shift: F, order: Order) -> Plan {
        let (root, shift) =
            (F::two_adic_generator(bits).as_canonical_u64(), shift.as_canonical_u64());
        self.plans.get(Key { bits, root, shift, order }, size_of::<F>())
    }

    /// From coefficients to values on `2^added_bits` times as many points.
    fn forward(
        &self,
        mut mat: RowMajorMatrix<F>,
        added_bits: usize,
        shift: F,
        order: Order,
    ) -> RowMajorMatrix<F> {
        let (width, Some(bits)) = (mat.width, log_height(&mat)) else { return mat };
        let plan =
            self.plan(bits + added_bits, if shift.is_zero() { F::ONE } else { shift }, order);
        if shift.is_zero() {
            // Every point is zero, where only the constant terms count.
            mat.values.truncate(width);
        }
        mat.values.resize(plan.len() * width, F::ZERO);
        with_words(&plan, &mut mat.values, |words| plan.forward_columns(words, width));
        mat
    }

    fn inverse(&self, mut mat: RowMajorMatrix<F>, shift: F) -> RowMajorMatrix<F> {
        let (width, Some(bits)) = (mat.width, log_height(&mat)) else { return mat };
        let plan = self.plan(bits, shift, Order::Natural);
        with_words(&plan, &mut mat.values, |words| plan.inverse_columns(words, width));
        mat
    }

    fn extend(
        &self,
        mut mat: RowMajorMatrix<F>,
        added_bits: usize,
        shift: F,
        order: Order,
    ) -> RowMajorMatrix<F> {
        let (width, Some(bits)) = (mat.width, log_height(&mat)) else { return mat };
        if shift.is_zero() {
            return self.forward(self.inverse(mat, F::ONE), added_bits, shift, order);
        }
        let (plan, target) =
            (self.plan(bits, F::ONE, Order::Natural), self.plan(bits + added_bits, shift, order));
        with_words(&plan, &mut mat.values, |words| plan.extend_in_place(&target, words, width));
        mat
    }
}

/// `None` for an empty matrix.
fn log_height<F: DftField>(mat: &RowMajorMatrix<F>) -> Option<usize> {
    (!mat.values.is_empty()).then(|| log2_strict_usize(mat.height()))
}

/// Runs `f` on the columns of the coordinates. For extension fields, nothing is copied.
fn on_coordinates<F: DftField, V: BasedVectorSpace<F> + Clone + Send + Sync>(
    mat: RowMajorMatrix<V>,
    f: impl FnOnce(RowMajorMatrix<F>) -> RowMajorMatrix<F>,
) -> RowMajorMatrix<V> {
    let coordinates = RowMajorMatrix::new(V::flatten_to_base(mat.values), mat.width * V::DIMENSION);
    RowMajorMatrix::new(V::reconstitute_from_base(f(coordinates).values), mat.width)
}

/// The methods that are left out call these, and do no work of their own.
impl<F: DftField> TwoAdicSubgroupDft<F> for Dft<F> {
    type Evaluations = Evaluations<F>;

    fn dft(&self, vec: Vec<F>) -> Vec<F> {
        self.coset_dft(vec, F::ONE)
    }

    fn dft_batch(&self, mat: RowMajorMatrix<F>) -> Evaluations<F> {
        self.coset_dft_batch(mat, F::ONE)
    }

    fn coset_dft(&self, vec: Vec<F>, shift: F) -> Vec<F> {
        self.forward(RowMajorMatrix::new_col(vec), 0, shift, Order::Natural).values
    }

    fn coset_dft_batch(&self, mat: RowMajorMatrix<F>, shift: F) -> Evaluations<F> {
        Evaluations(self.forward(mat, 0, shift, Order::BitReversed))
    }

    fn idft_batch(&self, mat: RowMajorMatrix<F>) -> RowMajorMatrix<F> {
        self.inverse(mat, F::ONE)
    }

    fn coset_idft_batch(&self, mat: RowMajorMatrix<F>, shift: F) -> RowMajorMatrix<F> {
        self.inverse(mat, shift)
    }

    fn lde(&self, vec: Vec<F>, added_bits: usize) -> Vec<F> {
        self.coset_lde(vec, added_bits, F::ONE)
    }

    fn coset_lde(&self, vec: Vec<F>, added_bits: usize, shift: F) -> Vec<F> {
        self.extend(RowMajorMatrix::new_col(vec), added_bits, shift, Order::Natural).values
    }

    fn coset_lde_batch(
        &self,
        mat: RowMajorMatrix<F>,
        added_bits: usize,
        shift: F,
    ) -> Evaluations<F> {
        Evaluations(self.extend(mat, added_bits, shift, Order::BitReversed))
    }

    fn coset_lde_batch_with_transform<T>(
        &self,
        mat: RowMajorMatrix<F>,
        added_bits: usize,
        shift: F,
        transform: T,
    ) -> Evaluations<F>
    where
        T: FnOnce(&mut RowMajorMatrixViewMut<'_, F>, Layout),
    {
        let mut coefficients = self.idft_batch(mat);
        transform(&mut coefficients.as_view_mut(), Layout::Natural);
        Evaluations(self.forward(coefficients, added_bits, shift, Order::BitReversed))
    }

    fn dft_algebra_batch<V>(&self, mat: RowMajorMatrix<V>) -> RowMajorMatrix<V>
    where
        V: BasedVectorSpace<F> + Clone + Send + Sync,
    {
        self.coset_dft_algebra_batch(mat, F::ONE)
    }

    fn coset_dft_algebra_batch<V>(&self, mat: RowMajorMatrix<V>, shift: F) -> RowMajorMatrix<V>
    where
        V: BasedVectorSpace<F> + Clone + Send + Sync,
    {
        on_coordinates(mat, |mat| self.forward(mat, 0, shift, Order::Natural))
    }

    fn lde_algebra_batch<V>(&self, mat: RowMajorMatrix<V>, added_bits: usize) -> RowMajorMatrix<V>
    where
        V: BasedVectorSpace<F> + Clone + Send + Sync,
    {
        self.coset_lde_algebra_batch(mat, added_bits, F::ONE)
    }

    fn coset_lde_algebra_batch<V>(
        &self,
        mat: RowMajorMatrix<V>,
        added_bits: usize,
        shift: F,
    ) -> RowMajorMatrix<V>
    where
        V: BasedVectorSpace<F> + Clone + Send + Sync,
    {
        on_coordinates(mat, |mat| self.extend(mat, added_bits, shift, Order::Natural))
    }
}
