//! Reed-Solomon codes, secret sharing and checks of products.

mod checks;
mod sharing;

use std::ffi::c_int;

use polyntt::codes::{ByteCode, Encoding, EvaluationCode, Parameters};
use polyntt::field::BinaryField;
use polyntt::{Error, Result};

use crate::boundary::{Output, call, free};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// A Reed-Solomon code whose words are the values of polynomials at fixed points.
pub struct polyntt_rs(EvaluationCode);

/// A Reed-Solomon code on bytes, given by a generator polynomial.
pub struct polyntt_rs8(ByteCode);

/// Lets `fill`, which writes nothing if it fails, fill the first `len` items, and pads them.
fn padded<T: Copy + Default, U>(
    mut out: Output<T>,
    len: usize,
    fill: impl FnOnce(&mut [T]) -> Result<U>,
) -> Result<U> {
    out.fits(len)?;
    let (head, padding) = out.slice().split_at_mut(len);
    fill(head).inspect(|_| padding.fill(T::default()))
}

/// `len` items: those of `items`, and then zeros.
fn resized<T: Copy + Default>(items: &[T], len: usize) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    let bytes = len.saturating_mul(size_of::<T>());
    copy.try_reserve_exact(len).map_err(|_| Error::OutOfMemory { bytes })?;
    copy.extend(items.iter().take(len));
    copy.resize(len, T::default());
    Ok(copy)
}

/// Writes a corrected word, the positions that changed and their number, or none of them.
fn write_correction<T: Copy + Default>(
    (word, positions, count): (Output<T>, Output<usize>, Output<usize>),
    received: &[T],
    correct: impl FnOnce(&mut [T]) -> Result<Vec<usize>>,
) -> Result<()> {
    word.fits(received.len())?;
    let mut symbols = resized(received, received.len())?;
    let changed = correct(&mut symbols)?;
    if positions.len() > 0 {
        positions.write(&changed)?;
    }
    word.write(&symbols).and(count.write(&[changed.len()]))
}

/// Makes the code of n = points_len distinct points, modulo a prime, for messages of k symbols. The
/// word is the message, read as a polynomial, evaluated at the points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs_new(
    ring: *const polyntt_ring,
    points: *const u64,
    points_len: usize,
    k: usize,
    out: *mut *mut polyntt_rs,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, points) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, 1)?,
                args.input("points", points, points_len)?,
            )
        };
        out.give(polyntt_rs(EvaluationCode::new(&ring.0, &points, k, Encoding::Plain)?));
        Ok(())
    })
}

/// As `polyntt_rs_new`, but the message is the first k symbols of its word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs_new_systematic(
    ring: *const polyntt_ring,
    points: *const u64,
    points_len: usize,
    k: usize,
    out: *mut *mut polyntt_rs,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, points) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, 1)?,
                args.input("points", points, points_len)?,
            )
        };
        out.give(polyntt_rs(EvaluationCode::new(&ring.0, &points, k, Encoding::Systematic)?));
        Ok(())
    })
}

/// Frees a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs_free(code: *mut polyntt_rs) {
    // SAFETY: the crate's contract.
    unsafe { free(code) }
}

/// The n symbols of the word of a message. A message shorter than k is padded with zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs_encode(
    code: *const polyntt_rs,
    word: *mut u64,
    word_len: usize,
    message: *const u64,
    message_len: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (code, word, message) = unsafe {
            (
                args.handle("code", code)?,
                args.output("word", word, word_len)?,
                args.input("message", message, message_len)?,
            )
        };
        let k = code.0.message_len();
        if message.iter().skip(k).any(|&symbol| symbol != 0) {
            return Err(Error::WrongLength { operand: "message", len: message.len(), expected: k });
        }
        padded(word, code.0.word_len(), |word| code.0.encode(word, &resized(&message, k)?))
    })
}

/// The k symbols of the message whose word is within e errors of the n received symbols, where
/// 2e + s <= n - k for s erased positions; POLYNTT_UNDECODABLE if there is none. A word with more
/// errors may be that close to the word of another message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs_decode(
    code: *const polyntt_rs,
    message: *mut u64,
    message_len: usize,
    received: *const u64,
    received_len: usize,
    erasures: *const usize,
    erasures_len: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (code, message, received, erasures) = unsafe {
            (
                args.handle("code", code)?,
                args.output("message", message, message_len)?,
                args.input("received", received, received_len)?,
                args.input("erasures", erasures, erasures_len)?,
            )
        };
        padded(message, code.0.message_len(), |out| {
            code.0.decode(out, &received, &erasures).map(drop)
        })
    })
}

/// As `polyntt_rs_decode`, but gives the corrected word, the positions that changed, in increasing
/// order, and their count. n - k positions always suffice; with positions_len 0 they are left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_rs_correct(
    code: *const polyntt_rs,
    word: *mut u64,
    word_len: usize,
    positions: *mut usize,
    positions_len: usize,
    count: *mut usize,
    received: *const u64,
    received_len: usize,
    erasures: *const usize,
    erasures_len: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (code, word, positions, count, received, erasures) = unsafe {
            (
                args.handle("code", code)?,
                args.output("word", word, word_len)?,
                args.output("positions", positions, positions_len)?,
                args.output("count", count, 1)?,
                args.input("received", received, received_len)?,
                args.input("erasures", erasures, erasures_len)?,
            )
        };
        write_correction((word, positions, count), &received, |word| {
            code.0.correct(word, &erasures)
        })
    })
}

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
    call(|args| {
        // SAFETY: the crate's contract.
        let out = unsafe { args.output("out", out, 1)? };
        let encoding = if systematic != 0 { Encoding::Systematic } else { Encoding::Plain };
        let parameters = Parameters::new(n, k).first_root(first_root).root_step(root_step);
        let field = BinaryField::with_polynomial(polynomial.into())?;
        out.give(polyntt_rs8(ByteCode::new(&field, parameters.encoding(encoding))?));
        Ok(())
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
    call(|args| {
        // SAFETY: the crate's contract.
        let out = unsafe { args.output("out", out, 1)? };
        let code = if dual_basis != 0 { ByteCode::ccsds() } else { ByteCode::ccsds_conventional() };
        out.give(polyntt_rs8(code?.shortened(k)?));
        Ok(())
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (code, word, message) = unsafe {
            (
                args.handle("code", code)?,
                args.output("word", word, word_len)?,
                args.input("message", message, message_len)?,
            )
        };
        padded(word, code.0.word_len(), |word| code.0.encode(word, &message))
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (code, message, received, erasures) = unsafe {
            (
                args.handle("code", code)?,
                args.output("message", message, message_len)?,
                args.input("received", received, received_len)?,
                args.input("erasures", erasures, erasures_len)?,
            )
        };
        padded(message, code.0.message_len(), |out| {
            code.0.decode(out, &received, &erasures).map(drop)
        })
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (code, word, positions, count, received, erasures) = unsafe {
            (
                args.handle("code", code)?,
                args.output("word", word, word_len)?,
                args.output("positions", positions, positions_len)?,
                args.output("count", count, 1)?,
                args.input("received", received, received_len)?,
                args.input("erasures", erasures, erasures_len)?,
            )
        };
        write_correction((word, positions, count), &received, |word| {
            code.0.correct(word, &erasures)
        })
    })
}
