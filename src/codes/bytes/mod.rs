//! Generator-polynomial codes on bytes.
//!
//! A word has at most 255 symbols, so every linear step is a product with a stored matrix, on
//! table shuffles: encoding, the syndromes, and the values of a polynomial at all positions.

mod errors;
mod presets;
mod tables;

use std::fmt;
use std::sync::Arc;

use tables::Tables;

use super::parameters::{check_dimensions, check_len, erased_positions};
use super::{Encoding, Parameters};
use crate::field::BinaryField;
use crate::ring::FiniteField;
use crate::{Error, Result, Ring};

/// More than the symbols of any word.
const ROOM: usize = 256;

/// A Reed-Solomon code over GF(2^m) for `m <= 8`, with one symbol in each byte.
///
/// Words and messages are in sending order, the highest degree first, so a systematic word is its
/// message followed by the parity. Read backwards, they are those of the
/// [`GeneratorCode`](super::GeneratorCode) with the same [`Parameters`].
///
/// Encoding, and passing a clean word, take `k (n - k)` products of bytes; correcting takes
/// `O(n (n - k))`. Clones are cheap, and threads may share one.
///
/// ```
/// use polyntt::codes::ByteCode;
///
/// let code = ByteCode::qr(15, 5)?;
/// let mut word = [0; 15];
/// code.encode(&mut word, b"hello")?;
///
/// (word[1], word[4], word[9]) = (b'a', b'?', 0);
/// let mut message = [0; 5];
/// assert_eq!(code.decode(&mut message, &word, &[4])?, [1, 4, 9]);
/// assert_eq!(&message, b"hello");
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct ByteCode {
    parameters: Parameters,
    tables: Arc<Tables>,
    /// How symbols travel, if not in the basis of the powers of `z`.
    basis: Option<&'static Basis>,
}

/// A change of basis, and its inverse.
struct Basis {
    to_wire: [u8; 256],
    from_wire: [u8; 256],
}

impl ByteCode {
    /// The code over `field`, with its [primitive element](BinaryField::primitive_element) as
    /// `alpha`.
    ///
    /// # Errors
    /// The field has more than 256 elements, `k` is not from 1 to `n`, or `n` is past the order of
    /// `alpha^step`.
    pub fn new(field: &BinaryField, parameters: Parameters) -> Result<Self> {
        if field.degree() > 8 {
            let size = field.degree().into();
            return Err(Error::TooLarge {
                what: "the degree of a byte code's field",
                size,
                limit: 8,
            });
        }
        check_dimensions(parameters.n, parameters.k)?;
        Ok(Self { parameters, tables: Arc::new(Tables::new(field, parameters)?), basis: None })
    }

    /// `n`, the symbols in a word.
    pub fn word_len(&self) -> usize {
        self.parameters.n
    }

    /// `k`, the symbols in a message.
    pub fn message_len(&self) -> usize {
        self.parameters.k
    }

    /// The same code for messages of only `k` symbols, as if zeros had been sent before them.
    ///
    /// # Errors
    /// `k` is 0, or more than this code's.
    pub fn shortened(&self, k: usize) -> Result<Self> {
        let Parameters { n, k: full, .. } = self.parameters;
        if !(1..=full).contains(&k) {
            let reason = format!("a shortened code needs k from 1 to {full}, not {k}");
            return Err(Error::InvalidArgument { name: "message length", reason });
        }
        let parameters = Parameters { n: n - full + k, k, ..self.parameters };
        Ok(Self { basis: self.basis, ..Self::new(&self.tables.field, parameters)? })
    }

    /// Fills `word` with the code word of `message`.
    ///
    /// # Errors
    /// The lengths are not `n` and `k`, or a symbol has more than `m` bits.
    pub fn encode(&self, word: &mut [u8], message: &[u8]) -> Result<()> {
        let Parameters { n, k, encoding, .. } = self.parameters;
        check_len("word", word, n)?;
        check_len("message", message, k)?;
        let symbols = &mut [0; ROOM][..k];
        self.receive("message", symbols, message, &[])?;
        match encoding {
            Encoding::Plain => self.tables.multiply(word, symbols),
            Encoding::Systematic => {
                word[..k].copy_from_slice(symbols);
                self.tables.parity(&mut word[k..], symbols);
            }
        }
        self.send(word);
        Ok(())
    }

    /// Turns `word` into the code word within `e` errors of it, where `2e + s <= n - k` and `s`
    /// positions are in `erasures`. Returns the positions that changed, in increasing order.
    ///
    /// A word with more errors is usually refused, but may lie that close to another code word:
    /// see [the module](super#beyond-the-radius).
    ///
    /// # Errors
    /// [`Undecodable`](Error::Undecodable) if there is no such code word;
    /// [`TooManyErasures`](Error::TooManyErasures), an erasure out of range, a wrong length, or a
    /// symbol of more than `m` bits that is not erased.
    pub fn correct(&self, word: &mut [u8], erasures: &[usize]) -> Result<Vec<usize>> {
        let symbols = &mut [0; ROOM][..self.parameters.n];
        let corrected = self.nearest(symbols, word, erasures)?;
        for &i in &corrected {
            word[i] = symbols[i];
            self.send(&mut word[i..=i]);
        }
        Ok(corrected)
    }

    /// As [`correct`](Self::correct), but fills `message` with the message of that code word.
    pub fn decode(
        &self,
        message: &mut [u8],
        received: &[u8],
        erasures: &[usize],
    ) -> Result<Vec<usize>> {
        let Parameters { n, k, encoding, .. } = self.parameters;
        check_len("message", message, k)?;
        let symbols = &mut [0; ROOM][..n];
        let corrected = self.nearest(symbols, received, erasures)?;
        match encoding {
            Encoding::Plain => self.tables.divide(message, symbols),
            Encoding::Systematic => message.copy_from_slice(&symbols[..k]),
        }
        self.send(message);
        Ok(corrected)
    }

    /// Fills `symbols` with the code word near `received`, and returns where they differ.
    fn nearest(
        &self,
        symbols: &mut [u8],
        received: &[u8],
        erasures: &[usize],
    ) -> Result<Vec<usize>> {
        let Parameters { n, k, .. } = self.parameters;
        check_len("received", received, n)?;
        let erased = erased_positions(erasures, n, k)?;
        self.receive("received", symbols, received, &erased)?;
        let mut corrected = errors::correct(&self.tables, symbols, &erased)?;
        // A byte that was no symbol has changed, even if its symbol turns out to be 0.
        if erased.iter().any(|&i| !self.is_symbol(received[i])) {
            corrected = super::parameters::differences(symbols, received)?;
        }
        Ok(corrected)
    }

    fn is_symbol(&self, byte: u8) -> bool {
        self.tables.field.contains(&byte.into())
    }

    /// Fills `symbols` from the caller's `bytes`, with 0 for an erased byte that is no symbol.
    fn receive(
        &self,
        operand: &'static str,
        symbols: &mut [u8],
        bytes: &[u8],
        erased: &[usize],
    ) -> Result<()> {
        symbols.copy_from_slice(bytes);
        if let Some(basis) = self.basis {
            translate(symbols, &basis.from_wire);
        }
        if self.is_symbol(u8::MAX) {
            return Ok(());
        }
        erased.iter().filter(|&&i| !self.is_symbol(bytes[i])).for_each(|&i| symbols[i] = 0);
        match symbols.iter().position(|&byte| !self.is_symbol(byte)) {
            Some(index) => {
                Err(Error::Unreduced { operand, index, value: bytes[index].to_string() })
            }
            None => Ok(()),
        }
    }

    fn send(&self, symbols: &mut [u8]) {
        if let Some(basis) = self.basis {
            translate(symbols, &basis.to_wire);
        }
    }
}

fn translate(bytes: &mut [u8], table: &[u8; 256]) {
    bytes.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]);
}

impl fmt::Debug for ByteCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteCode")
            .field("field", &self.tables.field)
            .field("parameters", &self.parameters)
            .field("dual_basis", &self.basis.is_some())
            .finish()
    }
}
