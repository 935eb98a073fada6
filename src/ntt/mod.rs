//! Number-theoretic transforms.

pub(crate) mod prime;
pub(crate) mod walk;
