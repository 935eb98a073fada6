//! polyntt's SIMD transforms and polynomial arithmetic for arkworks' prime fields.
//!
//! ```
//! use ark_bn254::Fr;
//! use ark_poly::{EvaluationDomain, GeneralEvaluationDomain};
//! use polyntt_arkworks::Domain;
//!
//! let a = Vec::from_iter((0..1000).map(Fr::from));
//! let (ours, theirs) = (Domain::<Fr>::new(1000).unwrap(), GeneralEvaluationDomain::<Fr>::new(1000).unwrap());
//! assert_eq!(ours.fft(&a), theirs.fft(&a));
//! ```

mod cache;
mod domain;
#[cfg(feature = "groth16")]
mod groth16;
mod limbs;
pub mod poly;

pub use cache::release_memory;
pub use domain::Domain;
#[cfg(feature = "groth16")]
pub use groth16::Reduction;
