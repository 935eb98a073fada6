//! The kernels behind `linalg`.
