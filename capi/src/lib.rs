//! The C interface of polyntt. `include/polyntt.h` is generated from this crate.
//!
//! # Safety
//! Every function here has the same contract: each handle is null or came from this library and
//! has not been freed, each array pointer is valid for its length, and no other thread writes to
//! an array, or reads an output, during the call.

#![allow(non_camel_case_types, reason = "these are the C names")]
#![allow(clippy::too_many_arguments, reason = "each array takes two")]

mod boundary;
mod checks;
mod elementwise;
mod memory;
mod status;

// The header follows the order of the modules. The blank lines keep rustfmt from sorting them.
mod library;

mod ring;

mod elements;

mod vector;

mod mul;

mod prepared;

mod ntt;

mod poly;

mod int;

mod big;

mod gf2;

mod codes;

mod linalg;
