//! Which of the toolbox's thresholds suit a ring.

use polyntt_kernels::euclid::Method;

use crate::PolyRing;
use crate::mul::products::Products;
use crate::thresholds::poly::{FLOAT, GENERIC, LIMBS, SCALAR, SMALL, Thresholds};

impl Thresholds {
    #[inline]
    pub(super) fn of<R: PolyRing>(ring: &R) -> &'static Self {
        match ring.products().basecases().map(|kernels| kernels.method()) {
            Some(Method::Narrow | Method::Small) => &SMALL,
            Some(Method::Float) => &FLOAT,
            Some(Method::Limbs) => &LIMBS,
            Some(Method::Wide | Method::Large) => &SCALAR,
            None => &GENERIC,
        }
    }
}
