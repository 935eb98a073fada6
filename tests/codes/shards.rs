//! Erasure codes on shards.

use polyntt::codes::ShardCode;
use polyntt::field::Gf256;
use polyntt::{Error, Ring};

use crate::common::Random;
use crate::{refused, shuffled};

/// Random data shards, and then their parity.
fn encoded(code: &ShardCode, len: usize, random: &mut Random) -> Vec<Vec<u8>> {
    let (k, m) = code.counts();
    let mut shards =
        Vec::from_iter((0..k).map(|_| Vec::from_iter((0..len).map(|_| random.word() as u8))));
    let mut parity = vec![vec![1; code.parity_len(len)]; m];
    code.encode(&mut parity, &shards).unwrap();
    shards.append(&mut parity);
    shards
}

fn recover(
    code: &ShardCode,
    shards: &[Vec<u8>],
    lost: &[usize],
    known: &[usize],
) -> Result<(), Error> {
    let mut lost = Vec::from_iter(lost.iter().map(|&i| (i, vec![1; shards[i].len()])));
    code.recover(&mut lost, &Vec::from_iter(known.iter().map(|&i| (i, &shards[i]))))?;
    assert!(
        lost.iter().all(|(i, shard)| *shard == shards[*i]),
        "{code:?}, {} bytes",
        shards[0].len()
    );
    Ok(())
}

#[test]
fn encoding_a_few_short_shards_allocates_nothing() {
    let (code, mut parity) = (ShardCode::new(20, 4).unwrap(), [[0; 100]; 4]);
    let counts = allocation_counter::measure(|| code.encode(&mut parity, &[[7; 100]; 20]).unwrap());
    assert_eq!(counts.count_total, 0);
}

#[test]
fn any_k_shards_restore_the_rest() {
    let random = &mut Random::new(1);
    let few = [
        (1, 0),
        (1, 1),
        (1, 5),
        (2, 1),
        (3, 7),
        (10, 4),
        (16, 16),
        (17, 17),
        (20, 21),
        (21, 20),
        (128, 128),
        (255, 1),
    ];
    let few =
        few.into_iter().flat_map(|(k, m)| [ShardCode::new(k, m), ShardCode::by_transform(k, m)]);
    let many = [(256, 1), (1000, 1000), (300, 40), (40, 300), (513, 257)]
        .map(|(k, m)| ShardCode::new(k, m));
    for code in few.chain(many).map(Result::unwrap) {
        let (k, m) = code.counts();
        for len in [0, 1, 31, 130, if k + m < 50 { 70_001 } else { 700 }] {
            let (shards, order) = (encoded(&code, len, random), shuffled(0..k + m, random));
            recover(&code, &shards, &order[k..], &order[..k]).unwrap();
            recover(&code, &shards, &order[..m.min(1)], &order[m.min(1)..]).unwrap();
            if m > 0 {
                let refusal = recover(&code, &shards, &order[k..], &order[1..k]);
                assert_eq!(refusal, Err(Error::TooFewShards { count: k - 1, needed: k }));
            }
        }
    }
}

#[test]
fn all_of_the_field_in_each_layout() {
    let random = &mut Random::new(2);
    for (k, m) in [(32_768, 32_768), (40_000, 25_536), (65_535, 1), (1, 65_535), (65_000, 530)] {
        let code = ShardCode::new(k, m).unwrap();
        let (shards, order) = (encoded(&code, 3, random), shuffled(0..k + m, random));
        recover(&code, &shards, &order[k..], &order[..k]).unwrap();
    }
}

#[test]
fn the_default_matrix_is_cauchys() {
    let (field, code) = (Gf256::new().unwrap(), ShardCode::new(10, 4).unwrap());
    let shards = encoded(&code, 100, &mut Random::new(3));
    for (i, at) in (10..14u8).flat_map(|i| (0..100).map(move |at| (i, at))) {
        let term = |j: u8| field.mul(&field.inv(&(i ^ j)).unwrap(), &shards[usize::from(j)][at]);
        assert_eq!(shards[usize::from(i)][at], (0..10).fold(0, |sum, j| sum ^ term(j)));
    }
}

#[test]
fn a_callers_matrix_recovers_what_it_determines() {
    // Each half has its sum, and the last shard is the sum of those.
    let code = ShardCode::with_matrix(4, 3, &[1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1]).unwrap();
    let shards = encoded(&code, 50, &mut Random::new(4));
    recover(&code, &shards, &[0], &[1, 4]).unwrap();
    recover(&code, &shards, &[0, 2, 5], &[1, 3, 4, 6]).unwrap();
    assert_eq!(
        recover(&code, &shards, &[0], &[2, 3, 4, 5, 6]),
        Err(Error::TooFewShards { count: 3, needed: 4 })
    );
}

/// Stored parity must stay what it is. These values come from Lagrange's formula, on the points and
/// in the field that docs/shards.md defines.
#[test]
fn the_transforms_parity_is_fixed() {
    let stored = include_str!("../data/shards.txt");
    for line in stored.lines().filter(|line| !line.starts_with('#')) {
        let numbers = Vec::from_iter(line.split(' ').map(|x| x.parse::<usize>().unwrap()));
        let (k, m, expected) = (numbers[0], numbers[1], &numbers[2..]);
        let data =
            Vec::from_iter((0..k).map(|j| ((j as u64 * j as u64 * 257 + 1) as u16).to_le_bytes()));
        let mut parity = vec![[0; 2]; m];
        ShardCode::by_transform(k, m).unwrap().encode(&mut parity, &data).unwrap();
        let found = parity.iter().map(|&symbol| usize::from(u16::from_le_bytes(symbol)));
        assert_eq!(Vec::from_iter(found.take(expected.len())), expected, "{k} + {m}");
    }
}

#[test]
fn refusals_name_their_cause() {
    refused(ShardCode::new(0, 1), "data shards: there are none");
    refused(ShardCode::new(65_536, 1), "65537, past the limit of 65536");
    refused(ShardCode::with_matrix(200, 57, &[]), "limit of 256");
    refused(ShardCode::with_matrix(2, 2, &[1; 3]), "must have length 4");
    let (code, mut parity) = (ShardCode::new(2, 1).unwrap(), [[7; 2]]);
    refused(code.encode(&mut parity, &[[0; 2]]), "data shards has length 1");
    refused(
        code.encode(&mut parity, &[&[0; 2][..], &[0; 3]]),
        "shard 1 has 3 bytes, but must have 2",
    );
    refused(code.recover(&mut [(0, &mut parity[0])], &[(1, [0; 2]), (1, [0; 2])]), "1 is repeated");
    refused(code.recover(&mut [(1, &mut parity[0])], &[(1, [0; 2]), (2, [0; 2])]), "1 is repeated");
    refused(code.recover(&mut [(3, &mut parity[0])], &[(1, [0; 2])]), "shard 3 is out of range");
    assert_eq!(parity, [[7; 2]]);
    let code = ShardCode::by_transform(2, 1).unwrap();
    refused(code.encode(&mut [[0; 3]], &[[0; 3]; 2]), "shard 2 has 3 bytes, but must have 4");
}
