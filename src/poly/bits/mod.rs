//! The toolbox over GF(2) on packed bits, as methods of [`Bits`](crate::mul::bits::Bits).
//!
//! Factoring is the generic code. Division and Euclid's algorithm are their own: the generic ones
//! cut at single coefficients and lean on wrapped products, and packed bits offer neither.

mod division;
mod euclid;
mod quotient_ring;
