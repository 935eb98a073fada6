//! Reed-Solomon codes, and what stands on them: secret sharing and checked computation.
//!
//! A code turns a message of `k` symbols into a word of `n`. Its decoder corrects `e` errors at
//! unknown positions together with `s` erasures at known ones, whenever `2e + s <= n - k`.
//!
//! | code | words | decoder |
//! |---|---|---|
//! | [`EvaluationCode`] | values of a polynomial at any distinct points | Gao's, in `O(M(n) log n)` |
//! | [`GeneratorCode`] | multiples of a generator polynomial | from syndromes, in `O(M(n) log n)` |
//! | [`ByteCode`] | the same on bytes, as in QR, DVD and CCSDS | from syndromes, on table shuffles |
//!
//! [`ShardCode`] is for storage, where whole buffers get lost and it is known which.
//!
//! # Beyond the radius
//!
//! A decoder returns a code word within the radius `(n - k - s) / 2` of what it received, or
//! [`Undecodable`](crate::Error::Undecodable), and nothing else. But a word with more errors than
//! that can land within the radius of *another* code word, and is then decoded to it, with no sign
//! of a fault. Over `q` symbols, a random word does so with a probability of at most
//! `C(n - s, t) q^(t - r)`, where `r = n - k - s` and `t = r / 2`: rarely for a long parity, and
//! always if the erasures use it up. Where that matters, put a checksum in the message.

mod bytes;
pub mod checks;
mod evaluation;
mod generator;
mod parameters;
mod points;
mod shards;
pub mod sharing;

pub use bytes::ByteCode;
pub use evaluation::EvaluationCode;
pub use generator::GeneratorCode;
pub use parameters::{Encoding, Parameters};
pub use shards::ShardCode;
