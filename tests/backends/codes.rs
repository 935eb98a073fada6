//! The kernels behind `codes`.
