//! The commands of `linalg`.
