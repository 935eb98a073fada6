//! Shares of byte strings, serialized.

use super::recovery::{Lagrange, Recovery, Row, recover_rows};
use super::split;
use crate::field::Gf256;
use crate::{Error, Result, memory};

const VERSION: u8 = 1;
/// The field of this version.
const POLYNOMIAL: u16 = 0x11D;
/// The version, the threshold and the tag: what the shares of one split have in common.
const COMMON_LEN: usize = 10;

/// Splits `secret` into `count` serialized shares, of which any `threshold` recover it.
///
/// A share is 11 bytes longer than the secret:
///
/// | bytes | content |
/// |---|---|
/// | 0 | the format version, 1 |
/// | 1 | the threshold |
/// | 2 to 9 | a random tag, the same in all shares of one split |
/// | 10 | the point, from 1 to `count` |
/// | from 11 | a value for each byte of the secret, in GF(256) by the polynomial `0x11D` |
///
/// # Errors
/// Not `1 <= threshold <= count <= 255`, or the operating system gives
/// [no entropy](Error::NoEntropy).
pub fn split_bytes(secret: &[u8], threshold: usize, count: usize) -> Result<Vec<Vec<u8>>> {
    let Ok(last) = u8::try_from(count) else {
        return Err(Error::TooLarge {
            what: "the number of shares",
            size: count as u128,
            limit: 255,
        });
    };
    let points: Vec<u8> = (1..=last).collect();
    let shares = split(&Gf256::with_polynomial(POLYNOMIAL)?, secret, threshold, &points)?;
    let tag: [u8; COMMON_LEN - 2] = super::entropy()?;
    let serialize = |share: super::Share<u8>| {
        let mut bytes = memory::with_capacity(COMMON_LEN + 1 + secret.len())?;
        for part in [&[VERSION, threshold as u8][..], &tag, &[share.point], &share.values] {
            bytes.extend_from_slice(part);
        }
        Ok(bytes)
    };
    shares.into_iter().map(serialize).collect()
}

/// Recovers the secret from shares made by [`split_bytes`], in any order. A share that is given
/// twice counts once.
///
/// Among `threshold + 2e` shares, `e` may be wrong in any way, in their header and their length
/// too. The threshold is the one that most of the shares state, so a majority of forged shares can
/// pass off any secret.
///
/// # Errors
/// [`TooFewShares`](Error::TooFewShares); [`Undecodable`](Error::Undecodable) if too many are
/// wrong; [`Incompatible`](Error::Incompatible) unless most come from one split;
/// [`UnknownVersion`](Error::UnknownVersion); or they are no shares at all.
pub fn recover_bytes(shares: &[impl AsRef<[u8]>]) -> Result<Recovery<u8>> {
    let mut distinct = memory::with_capacity(shares.len())?;
    distinct.extend(shares.iter().map(AsRef::as_ref));
    distinct.sort_unstable_by_key(|&share| (kind(share), share));
    distinct.dedup();
    let (common, len) = majority(&distinct)?;
    let threshold = usize::from(common[1]);

    // Sorted, the shares of one split stand in the order of their points.
    let fits = |share: &[u8]| kind(share) == (common, len) && share[COMMON_LEN] != 0;
    distinct.retain(|share| fits(share));
    let (mut rows, mut rivals) = (Vec::new(), Vec::new());
    for claims in distinct.chunk_by(|a, b| a[COMMON_LEN] == b[COMMON_LEN]) {
        if let [share] = claims { rows.push(row(share)) } else { rivals.push(claims) }
    }
    let field = Gf256::with_polynomial(POLYNOMIAL)?;
    let Recovery { secret, wrong } = recover_rows(&field, &rows, threshold)?;

    // The right values at each point that some share claims, where they are known.
    let mut right: [Option<&[u8]>; 256] = [None; 256];
    wrong.iter().rev().for_each(|&i| _ = rows.remove(i));
    rows.iter().for_each(|&(point, values)| right[usize::from(point)] = Some(values));
    for claims in rivals {
        let (point, lagrange) = (row(claims[0]).0, Lagrange::new(&field, &rows[..threshold])?);
        let mut predicted = memory::filled(0, secret.len())?;
        lagrange.predict(&mut predicted, &lagrange.weights(&point)?, 0..secret.len());
        let mut claimed = claims.iter().map(|share| row(share).1);
        right[usize::from(point)] = claimed.find(|&values| values == predicted);
    }
    let is_right =
        |share: &[u8]| fits(share) && right[usize::from(row(share).0)] == Some(row(share).1);
    let mut wrong = memory::collect(0..shares.len())?;
    wrong.retain(|&i| !is_right(shares[i].as_ref()));
    Ok(Recovery { secret, wrong })
}

/// The start and the length, in which the shares of one split agree.
fn kind(share: &[u8]) -> (&[u8], usize) {
    (&share[..share.len().min(COMMON_LEN)], share.len())
}

fn row(share: &[u8]) -> Row<'_, u8> {
    (share[COMMON_LEN], &share[COMMON_LEN + 1..])
}

/// The kind of more than half of the shares, if it is one that this release can read. They are
/// sorted by kind, so whatever most of them have in common, the middle one has too.
fn majority<'a>(shares: &[&'a [u8]]) -> Result<(&'a [u8], usize)> {
    let middle =
        *shares.get(shares.len() / 2).ok_or(Error::TooFewShares { count: 0, needed: 1 })?;
    let most = |agrees: &dyn Fn(&[u8]) -> bool| {
        2 * shares.iter().filter(|share| agrees(share)).count() > shares.len()
    };
    // Another version may lay out the rest differently, so its shares need not be of one kind.
    if let Some(&version) = middle.first()
        && version != VERSION
        && most(&|share| share.first() == Some(&version))
    {
        return Err(Error::UnknownVersion { version: version.into() });
    }
    if !most(&|share| kind(share) == kind(middle)) {
        return Err(Error::Incompatible { what: "splits" });
    }
    if middle.len() <= COMMON_LEN || middle[1] == 0 {
        let reason = "its header is cut short or states the threshold 0".into();
        return Err(Error::InvalidArgument { name: "share", reason });
    }
    Ok(kind(middle))
}
