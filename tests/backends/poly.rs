//! The kernels behind `poly`.
