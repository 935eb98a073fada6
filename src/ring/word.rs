//! The words that hold residues in slices.

use polyntt_kernels::Kernels;
use polyntt_kernels::vectors::Vectors;

/// `u32` or `u64`: what the slices of a caller who links a back end may hold.
///
/// The modulus decides which lanes do the work, not this type. The trait is sealed.
pub trait Word: Sealed {}

impl Word for u32 {}
impl Word for u64 {}

pub trait Sealed: polyntt_kernels::Word {
    fn vectors(kernels: &Kernels) -> &dyn Vectors<Self>;
}

impl Sealed for u32 {
    fn vectors(kernels: &Kernels) -> &dyn Vectors<u32> {
        &*kernels.narrow
    }
}

impl Sealed for u64 {
    fn vectors(kernels: &Kernels) -> &dyn Vectors<u64> {
        &*kernels.wide
    }
}
