//! Reed-Solomon codes modulo a prime.

use std::iter;

use polyntt::Error;
use polyntt::codes::{Encoding, EvaluationCode};

use super::write_correction;
use crate::boundary::{arguments, call, free};
use crate::memory::collect;
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// A Reed-Solomon code whose words are the values of polynomials at fixed points.
pub struct polyntt_rs(EvaluationCode);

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
    call(|| {
        arguments!(handles ring; out out; in points[points_len]);
        out.give(polyntt_rs(EvaluationCode::new(&ring.0, &points, k, Encoding::Plain)?))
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
    call(|| {
        arguments!(handles ring; out out; in points[points_len]);
        out.give(polyntt_rs(EvaluationCode::new(&ring.0, &points, k, Encoding::Systematic)?))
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
    call(|| {
        arguments!(handles code; out word[word_len]; in message[message_len]);
        let k = code.0.message_len();
        if message.iter().skip(k).any(|&symbol| symbol != 0) {
            return Err(Error::WrongLength { operand: "message", len: message.len(), expected: k });
        }
        let message = collect(k, message.iter().copied().chain(iter::repeat(0)))?;
        word.fill(code.0.word_len(), |word| code.0.encode(word, &message))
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
    call(|| {
        arguments!(
            handles code;
            out message[message_len];
            in received[received_len], erasures[erasures_len]
        );
        message.fill(code.0.message_len(), |out| code.0.decode(out, &received, &erasures).map(drop))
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
