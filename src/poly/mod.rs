//! Polynomials.

pub mod text;
