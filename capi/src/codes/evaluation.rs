//! Reed-Solomon codes modulo a prime.

use std::iter;

use polyntt::Error;
use polyntt::codes::{Encoding, EvaluationCode};

use super::write_correction;
use crate::boundary::{Output, Slot, export};
use crate::memory::collect;
use crate::ring::polyntt_ring;

/// A Reed-Solomon code whose words are the values of polynomials at fixed points.
pub struct polyntt_rs(EvaluationCode);

export!(
    /// Makes the code of n = points_len distinct points, modulo a prime, for messages of k symbols.
    /// The word is the message, read as a polynomial, evaluated at the points.
    fn polyntt_rs_new(ring: &polyntt_ring, points: &[u64], k: usize, out: Slot<*mut polyntt_rs>) {
        out.give(polyntt_rs(EvaluationCode::new(&ring.0, points, k, Encoding::Plain)?))
    }

    /// As `polyntt_rs_new`, but the message is the first k symbols of its word.
    fn polyntt_rs_new_systematic(
        ring: &polyntt_ring,
        points: &[u64],
        k: usize,
        out: Slot<*mut polyntt_rs>,
    ) {
        out.give(polyntt_rs(EvaluationCode::new(&ring.0, points, k, Encoding::Systematic)?))
    }
);

/// Frees a code.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_rs_free(code: Option<Box<polyntt_rs>>) {
    drop(code);
}

export!(
    /// The n symbols of the word of a message. A message shorter than k is padded with zeros.
    fn polyntt_rs_encode(code: &polyntt_rs, word: &mut [u64], message: &[u64]) {
        let k = code.0.message_len();
        if message.iter().skip(k).any(|&symbol| symbol != 0) {
            return Err(Error::WrongLength { operand: "message", len: message.len(), expected: k });
        }
        let message = collect(k, message.iter().copied().chain(iter::repeat(0)))?;
        word.write_with(code.0.word_len(), |word| code.0.encode(word, &message))
    }

    /// The k symbols of the message whose word is within e errors of the n received symbols, where
    /// 2e + s <= n - k for s erased positions; POLYNTT_UNDECODABLE if there is none. A word with
    /// more errors may be that close to the word of another message.
    fn polyntt_rs_decode(
        code: &polyntt_rs,
        message: &mut [u64],
        received: &[u64],
        erasures: &[usize],
    ) {
        message.write_with(code.0.message_len(), |out| {
            code.0.decode(out, received, erasures).map(drop)
        })
    }

    /// As `polyntt_rs_decode`, but gives the corrected word, the positions that changed, in
    /// increasing order, and their count. n - k positions always suffice; with positions_len 0 they
    /// are left out.
    fn polyntt_rs_correct(
        code: &polyntt_rs,
        word: &mut [u64],
        positions: &mut [usize],
        count: Slot<usize>,
        received: &[u64],
        erasures: &[usize],
    ) {
        write_correction((word, positions, count), received, |word| code.0.correct(word, erasures))
    }
);
