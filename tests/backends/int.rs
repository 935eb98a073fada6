//! The kernels behind `int`.
