//! Reed-Solomon codes on bytes.

use std::ffi::c_int;

use polyntt::codes::{ByteCode, Encoding, Parameters};
use polyntt::field::BinaryField;

use super::write_correction;
use crate::boundary::{arguments, call, free};
use crate::status::polyntt_status;

/// A Reed-Solomon code on bytes, given by a generator polynomial.
pub struct polyntt_rs8(ByteCode);

/// Makes a code of n bytes for messages of k, over the field of at most 256 elements with this
/// polynomial, such as 0x11D. The generator's roots are alpha^(root_step (first_root + i)), where
/// alpha is the least primitive element. Bytes are in sending order, the highest degree first: a
/// systematic word is its message and then the parity, as in libfec, and any other is the message
/// times the generator. QR codes and DVDs have the arguments 0x11D, 0, 1, n, k, 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs8_new(
    polynomial: u32,
    first_root: u64,
    root_step: u64,
    n: usize,
    k: usize,
    systematic: c_int,
    out: *mut *mut polyntt_rs8,
) -> polyntt_status {
    call(|| {
        arguments!(out out);
        let encoding = if systematic != 0 { Encoding::Systematic } else { Encoding::Plain };
        let parameters = Parameters::new(n, k).first_root(first_root).root_step(root_step);
        let field = BinaryField::with_polynomial(polynomial.into())?;
        out.give(polyntt_rs8(ByteCode::new(&field, parameters.encoding(encoding))?))
    })
}

/// Makes the CCSDS code with 32 bytes of parity for messages of k <= 223 bytes, in the dual basis
/// or the conventional one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs8_new_ccsds(
    k: usize,
    dual_basis: c_int,
    out: *mut *mut polyntt_rs8,
) -> polyntt_status {
    call(|| {
        arguments!(out out);
        let code = if dual_basis != 0 { ByteCode::ccsds() } else { ByteCode::ccsds_conventional() };
        out.give(polyntt_rs8(code?.shortened(k)?))
    })
}

/// Frees a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs8_free(code: *mut polyntt_rs8) {
    // SAFETY: the crate's contract.
    unsafe { free(code) }
}

/// The n bytes of the word of a message of k.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs8_encode(
    code: *const polyntt_rs8,
    word: *mut u8,
    word_len: usize,
    message: *const u8,
    message_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles code; out word[word_len]; in message[message_len]);
        word.fill(code.0.word_len(), |word| code.0.encode(word, &message))
    })
}

/// As `polyntt_rs_decode`, on bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs8_decode(
    code: *const polyntt_rs8,
    message: *mut u8,
    message_len: usize,
    received: *const u8,
    received_len: usize,
    erasures: *const usize,
    erasures_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles code;
            out message[message_len];
            in received[received_len], erasures[erasures_len]
        );
        message.fill(code.0.message_len(), |out| code.0.decode(out, &received, &erasures).map(drop))
    })
}

/// As `polyntt_rs_correct`, on bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs8_correct(
    code: *const polyntt_rs8,
    word: *mut u8,
    word_len: usize,
    positions: *mut usize,
    positions_len: usize,
    count: *mut usize,
    received: *const u8,
    received_len: usize,
    erasures: *const usize,
    erasures_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles code;
            out word[word_len], positions[positions_len], count;
            in received[received_len], erasures[erasures_len]
        );
        write_correction((word, positions, count), &received, |word| {
            code.0.correct(word, &erasures)
        })
    })
}
