//! Secret sharing.

use polyntt::codes::sharing::{Share, recover, recover_bytes, split, split_bytes};
use polyntt::field::{BinaryField, ExtensionField};
use polyntt::ring::FiniteField;
use polyntt::{Error, PolyRing};

use crate::common::{NTT30, Random, ring};
use crate::{elements, nonzero, refused, shuffled};

/// Spoils one value in more and more shares, each in a column of its own.
fn check<F: FiniteField + PolyRing + 'static>(
    field: &F,
    points: &[F::Elem],
    threshold: usize,
    len: usize,
) {
    let (random, n) = (&mut Random::new(1), points.len());
    let secret = elements(field, len, random);
    let mut shares = shuffled(split(field, &secret, threshold, points).unwrap(), random);
    assert_eq!(recover(field, &shares[..threshold], threshold).unwrap().secret(), secret);
    let too_few = Error::TooFewShares { count: threshold - 1, needed: threshold };
    assert_eq!(recover(field, &shares[..threshold - 1], threshold), Err(too_few));

    let (radius, mut wrong) = ((n - threshold) / 2, Vec::new());
    for i in shuffled(0..n, random).into_iter().take(radius + 1) {
        if wrong.len() < 2 || wrong.len() == radius {
            let recovery = recover(field, &shares, threshold).unwrap();
            assert_eq!((recovery.secret(), recovery.wrong_shares()), (&secret[..], &wrong[..]));
        }
        let (mut values, column) =
            (shares[i].values().to_vec(), (wrong.len() * 1009 + len - 1) % len);
        values[column] = field.add(&values[column], &nonzero(field, random));
        shares[i] = Share::new(shares[i].point().clone(), values);
        wrong.push(i);
        wrong.sort_unstable();
    }
    if n > threshold {
        assert_eq!(recover(field, &shares, threshold), Err(Error::Undecodable { radius }));
    }
}

#[test]
fn elements_are_recovered_and_wrong_shares_named() {
    let points = |n| (1..=n).collect::<Vec<u64>>();
    for (n, threshold, len) in [(1, 1, 3), (4, 1, 1), (5, 5, 2), (12, 4, 1500), (400, 200, 3)] {
        check(&ring(NTT30), &points(n), threshold, len);
    }
    check(&ring(7), &points(6), 2, 40);
    check(&BinaryField::new(64).unwrap(), &points(9), 3, 600);
    let field = ExtensionField::new(&ring(3), 2).unwrap();
    check(&field, &[vec![1, 0], vec![0, 1], vec![2, 2], vec![1, 2]], 2, 5);
}

/// The 25 pairs are expected 1000 times each, and 700 lies more than nine deviations below that.
#[test]
fn fewer_shares_than_the_threshold_are_uniform() {
    let shares = split(&ring(5), &[3; 25_000], 3, &[1, 2, 3, 4]).unwrap();
    let mut counts = [0; 25];
    shares[0]
        .values()
        .iter()
        .zip(shares[3].values())
        .for_each(|(a, b)| counts[(5 * a + b) as usize] += 1);
    assert!(counts.iter().all(|count| (700..1300).contains(count)), "{counts:?}");
    assert_ne!(
        split_bytes(&[0; 32], 2, 2).unwrap()[0][11..],
        split_bytes(&[0; 32], 2, 2).unwrap()[0][11..]
    );
}

/// The lines are 'h' + 0x80 x and 'i' + 0x01 x, and 0x80 times 2 is 0x1D.
#[test]
fn version_1_stays_readable() {
    let share = |rest: [u8; 3]| [&[1, 2, 9, 8, 7, 6, 5, 4, 3, 2][..], &rest].concat();
    let shares = [share([1, 0xE8, 0x68]), share([2, 0x75, 0x6B]), share([3, 0xF5, 0x6A])];
    assert_eq!(recover_bytes(&shares).unwrap().secret(), b"hi");

    let shares = split_bytes(b"hi", 1, 2).unwrap();
    assert_eq!(shares[1], [&[1, 1][..], &shares[0][2..10], &[2], b"hi"].concat());
}

#[test]
fn bytes_survive_any_damage_to_a_share() {
    let random = &mut Random::new(2);
    for (len, threshold, count) in [(0, 2, 3), (9000, 3, 7), (5, 255, 255), (70, 100, 255)] {
        let secret: Vec<u8> = (0..len).map(|_| random.word() as u8).collect();
        let shares = shuffled(split_bytes(&secret, threshold, count).unwrap(), random);
        assert_eq!(recover_bytes(&shares[..threshold]).unwrap().secret(), secret);
        assert_eq!(recover_bytes(&shares).unwrap().into_secret(), secret);
    }

    let (shares, foreign) =
        (split_bytes(b"a secret", 2, 6).unwrap(), split_bytes(b"a secret", 2, 6).unwrap());
    let flipped = |i: usize, bits: u8| {
        let mut share = shares[1].clone();
        share[i] ^= bits;
        share
    };
    let flips = (0..shares[1].len()).flat_map(|i| [1, 2, 3, 0x80].map(|bits| flipped(i, bits)));
    for damaged in flips.chain([vec![], shares[1][..12].to_vec(), foreign[1].clone()]) {
        let mut shares = shares.clone();
        shares[1] = damaged;
        shares[4][15] ^= 1;
        shares.push(shares[0].clone());
        let recovery = recover_bytes(&shares).unwrap();
        assert_eq!((recovery.secret(), recovery.wrong_shares()), (&b"a secret"[..], &[1, 4][..]));
    }
}

#[test]
fn refusals() {
    let field = ring(7);
    refused(split(&field, &[1], 0, &[1, 2]), "threshold");
    refused(split(&field, &[1], 3, &[1, 2]), "threshold");
    refused(split(&field, &[1], 2, &[1, 0]), "point 1 is 0");
    refused(split(&field, &[1], 2, &[1, 1]), "points 0 and 1 are equal");
    refused(split(&field, &[7], 2, &[1, 2]), "secret[0] = 7");
    refused(split(&ring(8), &[1], 2, &[1, 2]), "not prime");
    refused(recover(&field, &[], 0), "threshold");
    refused(recover(&field, &[Share::new(1, [1]), Share::new(1, [1])], 2), "are equal");
    refused(recover(&field, &[Share::new(1, [1]), Share::new(2, [1, 2])], 2), "length 2");
    refused(recover(&field, &[Share::new(1, [9])], 1), "not reduced");

    refused(split_bytes(b"x", 2, 256), "limit of 255");
    refused(split_bytes(b"x", 0, 0), "threshold");
    let (mut shares, other) = (split_bytes(b"x", 3, 4).unwrap(), split_bytes(b"x", 3, 4).unwrap());
    let too_few = Error::TooFewShares { count: 2, needed: 3 };
    assert_eq!(recover_bytes(&[&shares[0], &shares[1], &shares[0]]), Err(too_few.clone()));
    assert_eq!(recover_bytes(&[&shares[0], &shares[1], &other[2]]), Err(too_few));
    refused(recover_bytes(&[&shares[0], &other[1]]), "different splits");
    refused(recover_bytes(&shares[..0]), "too few");
    refused(recover_bytes(&[[1, 2, 3]]), "cut short");
    refused(recover_bytes(&[[]]), "cut short");
    shares[0][11] ^= 1;
    refused(recover_bytes(&shares), "too many errors");
    shares.iter_mut().for_each(|share| share[0] = 2);
    assert_eq!(recover_bytes(&shares), Err(Error::UnknownVersion { version: 2 }));
}

#[test]
fn debug_output_keeps_the_secret() {
    let field = polyntt::Zn::new(998_244_353).unwrap();
    let shares = polyntt::codes::sharing::split(&field, &[123_456_789], 1, &[7]).unwrap();
    let recovery = polyntt::codes::sharing::recover(&field, &shares, 1).unwrap();
    assert_eq!(
        format!("{shares:?} {recovery:?}"),
        "[Share { point: 7, .. }] Recovery { wrong_shares: [], .. }"
    );
}
