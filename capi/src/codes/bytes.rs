//! Reed-Solomon codes on bytes.

use std::ffi::c_int;

use polyntt::codes::{ByteCode, Encoding, Parameters};
use polyntt::field::BinaryField;

use super::write_correction;
use crate::boundary::{Output, Slot, export};

/// A Reed-Solomon code on bytes, given by a generator polynomial.
pub struct polyntt_rs8(ByteCode);

export!(
    /// Makes a code of n bytes for messages of k, over the field of at most 256 elements with this
    /// polynomial, such as 0x11D. The generator's roots are alpha^(root_step (first_root + i)),
    /// where alpha is the least primitive element. Bytes are in sending order, the highest degree
    /// first: a systematic word is its message and then the parity, as in libfec, and any other is
    /// the message times the generator. QR codes and DVDs have the arguments 0x11D, 0, 1, n, k, 1.
    fn polyntt_rs8_new(
        polynomial: u32,
        first_root: u64,
        root_step: u64,
        n: usize,
        k: usize,
        systematic: c_int,
        out: Slot<*mut polyntt_rs8>,
    ) {
        let encoding = if systematic != 0 { Encoding::Systematic } else { Encoding::Plain };
        let parameters = Parameters::new(n, k).first_root(first_root).root_step(root_step);
        let field = BinaryField::with_polynomial(polynomial.into())?;
        out.give(polyntt_rs8(ByteCode::new(&field, parameters.encoding(encoding))?))
    }

    /// Makes the CCSDS code with 32 bytes of parity for messages of k <= 223 bytes, in the dual
    /// basis or the conventional one.
    fn polyntt_rs8_new_ccsds(k: usize, dual_basis: c_int, out: Slot<*mut polyntt_rs8>) {
        let code = if dual_basis != 0 { ByteCode::ccsds() } else { ByteCode::ccsds_conventional() };
        out.give(polyntt_rs8(code?.shortened(k)?))
    }
);

/// Frees a code.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_rs8_free(code: Option<Box<polyntt_rs8>>) {
    drop(code);
}

export!(
    /// The n bytes of the word of a message of k.
    fn polyntt_rs8_encode(code: &polyntt_rs8, word: &mut [u8], message: &[u8]) {
        word.write_with(code.0.word_len(), |word| code.0.encode(word, message))
    }

    /// As `polyntt_rs_decode`, on bytes.
    fn polyntt_rs8_decode(
        code: &polyntt_rs8,
        message: &mut [u8],
        received: &[u8],
        erasures: &[usize],
    ) {
        message.write_with(code.0.message_len(), |out| {
            code.0.decode(out, received, erasures).map(drop)
        })
    }

    /// As `polyntt_rs_correct`, on bytes.
    fn polyntt_rs8_correct(
        code: &polyntt_rs8,
        word: &mut [u8],
        positions: &mut [usize],
        count: Slot<usize>,
        received: &[u8],
        erasures: &[usize],
    ) {
        write_correction((word, positions, count), received, |word| code.0.correct(word, erasures))
    }
);
