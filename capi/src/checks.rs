//! Refusals that the Rust interface does not make for an export.

use polyntt::{Error, Result, Ring, Word, Zn};

pub(crate) fn invalid(name: &'static str, reason: impl Into<String>) -> Error {
    Error::InvalidArgument { name, reason: reason.into() }
}

pub(crate) fn check_len(operand: &'static str, len: usize, expected: usize) -> Result<()> {
    if len == expected { Ok(()) } else { Err(Error::WrongLength { operand, len, expected }) }
}

pub(crate) fn check_reduced<W: Word>(ring: &Zn, operand: &'static str, words: &[W]) -> Result<()> {
    match words.iter().position(|&word| !ring.contains(&word.into())) {
        Some(index) => Err(Error::Unreduced { operand, index, value: words[index].to_string() }),
        None => Ok(()),
    }
}
