//! The interface of any matrix that is known only by its products.

use super::{SharedMatrix, SparseMatrix};
use crate::{Result, Zn};

/// A linear map over Z/n that is known by its products with vectors, as
/// [`Wiedemann`](super::Wiedemann) needs it.
///
/// The solver passes slices of the right lengths, may call from several threads at once, refuses
/// results that are not reduced, and hands on any error.
///
/// ```
/// use polyntt::linalg::{BlackBox, Wiedemann};
/// use polyntt::{Result, Zn};
///
/// /// Moves each of 100 entries one place up, cyclically.
/// struct Rotation(Zn);
///
/// impl BlackBox for Rotation {
///     fn ring(&self) -> &Zn {
///         &self.0
///     }
///     fn shape(&self) -> (usize, usize) {
///         (100, 100)
///     }
///     fn apply(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
///         out.copy_from_slice(x);
///         out.rotate_left(1);
///         Ok(())
///     }
///     fn apply_transpose(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
///         out.copy_from_slice(x);
///         out.rotate_right(1);
///         Ok(())
///     }
/// }
///
/// assert_eq!(Wiedemann::new(&Rotation(Zn::new(7)?)).determinant(0)?, 6);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub trait BlackBox: Sync {
    /// The ring of the entries.
    fn ring(&self) -> &Zn;

    /// The numbers of rows and of columns.
    fn shape(&self) -> (usize, usize);

    /// `out = A x`.
    ///
    /// # Errors
    /// The implementation's own.
    fn apply(&self, out: &mut [u64], x: &[u64]) -> Result<()>;

    /// `out = A^T x`. The solver calls this only to prove a system inconsistent, and for the
    /// running check of a run with checkpoints.
    ///
    /// # Errors
    /// The implementation's own.
    fn apply_transpose(&self, out: &mut [u64], x: &[u64]) -> Result<()>;

    /// Not part of the public interface: lets the solver put many vectors across the lanes.
    #[doc(hidden)]
    fn as_sparse(&self) -> Option<&SparseMatrix> {
        None
    }

    /// Nor is this, which lets it share them among processes.
    #[doc(hidden)]
    fn as_shared(&self) -> Option<&SharedMatrix> {
        None
    }
}
