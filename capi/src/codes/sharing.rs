//! Shamir's secret sharing. Shares have one length, and lie one after another in one array.

use polyntt::codes::sharing::{self, Recovery, Share};
use polyntt::{Error, Result};

use crate::boundary::{Output, export};
use crate::checks::invalid;
use crate::memory::{collect, copied};
use crate::ring::polyntt_ring;

/// The `count` shares in an array.
fn pieces<T>(shares: &[T], count: usize) -> Result<impl Iterator<Item = &[T]>> {
    if !shares.len().is_multiple_of(count) {
        return Err(invalid(
            "shares",
            format!("its length is no multiple of their number, {count}"),
        ));
    }
    Ok((0..count).map(move |i| &shares[i * (shares.len() / count)..][..shares.len() / count]))
}

/// Writes the secret and a flag for each share, or nothing.
fn write_recovery<T: Copy + Default>(
    (secret, wrong): (&mut [T], &mut [u8]),
    recovery: &Recovery<T>,
    count: usize,
) -> Result<()> {
    if !wrong.is_empty() {
        wrong.fits(count)?;
    }
    secret.write(recovery.secret())?;
    for (i, flag) in wrong.iter_mut().enumerate() {
        *flag = recovery.wrong_shares().binary_search(&i).is_ok().into();
    }
    Ok(())
}

export!(
    /// Splits a secret, modulo a prime, into a share of secret_len words at each of the distinct
    /// nonzero points, with the operating system's entropy. Any `threshold` of them recover it. The
    /// shares stand one after another, in the order of the points.
    fn polyntt_share_split(
        ring: &polyntt_ring,
        shares: &mut [u64],
        secret: &[u64],
        points: &[u64],
        threshold: usize,
    ) {
        let len = secret.len().saturating_mul(points.len());
        shares.fits(len)?;
        let made = sharing::split(&ring.0, secret, threshold, points)?;
        shares.write_from(len, made.iter().flat_map(Share::values).copied())
    }

    /// Recovers a secret from a share at each point. Among threshold + 2e shares, e may be wrong,
    /// and `wrong` gets a 1 or a 0 for each share, unless wrong_len is 0.
    fn polyntt_share_recover(
        ring: &polyntt_ring,
        secret: &mut [u64],
        wrong: &mut [u8],
        shares: &[u64],
        points: &[u64],
        threshold: usize,
    ) {
        let mut all = collect(points.len(), [])?;
        for (values, &point) in pieces(shares, points.len())?.zip(points) {
            all.push(Share::new(point, copied(values)?));
        }
        write_recovery((secret, wrong), &sharing::recover(&ring.0, &all, threshold)?, all.len())
    }

    /// Splits bytes into count <= 255 serialized shares of secret_len + 11 bytes each, with the
    /// operating system's entropy. Any `threshold` of them recover the secret. The shares stand one
    /// after another.
    fn polyntt_share_split_bytes(shares: &mut [u8], secret: &[u8], threshold: usize, count: usize) {
        let made = sharing::split_bytes(secret, threshold, count)?;
        shares.write_from(made.iter().map(Vec::len).sum(), made.into_iter().flatten())
    }

    /// As `polyntt_share_recover`, from count <= 255 serialized shares in any order. The secret is
    /// 11 bytes shorter than a share.
    fn polyntt_share_recover_bytes(
        secret: &mut [u8],
        wrong: &mut [u8],
        shares: &[u8],
        count: usize,
    ) {
        if count > 255 {
            return Err(Error::TooLarge {
                what: "the number of shares",
                size: count as u128,
                limit: 255,
            });
        }
        let shares: Vec<_> = pieces(shares, count)?.collect();
        write_recovery((secret, wrong), &sharing::recover_bytes(&shares)?, count)
    }
);
