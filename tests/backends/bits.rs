//! The kernels of packed bits and of shards, for every multiplier, against shifts and exclusive ors.

use polyntt::codes::ShardCode;
use polyntt::mul;
use polyntt_kernels::Platform;
use polyntt_kernels::binary::{
    BinaryModulus, Butterfly, Map, bit_kernels, byte_kernels, pair_point, pair_product,
};
use polyntt_kernels::transform::Direction;

use crate::common::{Random, platforms, ring, rings};

fn words(random: &mut Random, len: usize) -> Vec<u64> {
    (0..len).map(|_| random.word()).collect()
}

fn bytes(random: &mut Random, len: usize) -> Vec<u8> {
    (0..len).map(|_| random.word() as u8).collect()
}

fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0; a.len() + b.len()];
    for (i, bit) in
        (0..64 * b.len()).filter(|i| b[i / 64] >> (i % 64) & 1 == 1).map(|i| (i / 64, i % 64))
    {
        for (j, &word) in a.iter().enumerate() {
            out[i + j] ^= word << bit;
            out[i + j + 1] ^= word >> 1 >> (63 - bit);
        }
    }
    out
}

#[test]
fn carryless_schoolbook() {
    let random = &mut Random::new(1);
    for kernels in platforms().into_iter().flat_map(bit_kernels) {
        let small = (1..=10).flat_map(|n| (1..=n).map(move |m| [n, m]));
        for [n, m] in
            small.chain([[37, 1], [40, 1], [17, 9], [128, 128], [255, 2], [259, 3], [530, 13]])
        {
            let (a, b, mut out) = (words(random, n), words(random, m), vec![1; n + m]);
            for wanted in [m..n + m, 0..n, 0..n + m] {
                out.fill(1);
                kernels.schoolbook(&mut out, [&a, &b], wanted.clone());
                assert_eq!(out[wanted.clone()], product(&a, &b)[wanted], "{n} by {m}");
            }
            kernels.square(&mut out[..2 * m], &b);
            assert_eq!(out[..2 * m], product(&b, &b));
        }
        let (a, b, c) = (words(random, 16), words(random, 16), words(random, 4));
        let (mut x, mut y) = (a.clone(), b.clone());
        kernels.advance([&mut x, &mut y], [[c[0], c[1]], [c[2], c[3]]]);
        for (out, c) in [x, y].iter().zip(c.chunks(2)) {
            let (first, second) = (product(&a, &c[..1]), product(&b, &c[1..]));
            assert!((0..16).all(|i| out[i] == first[i] ^ second[i]));
        }
    }
}

/// The order of the values is each kernel's own, so they are sorted.
#[test]
fn additive_layers_agree_with_the_portable_ones() {
    let (random, portable) = (&mut Random::new(2), bit_kernels(Platform::SCALAR).next().unwrap());
    for kernels in platforms().into_iter().flat_map(bit_kernels) {
        for (len, node) in [(16, 0), (64, 5), (256, 70_001)] {
            let (data, factors) = (words(random, len), words(random, len));
            let [ours, theirs] = [kernels, portable].map(|kernels| {
                let mut x = data.clone();
                kernels.subtree(Direction::Forward, &mut x, 1, node);
                let mut values = x.clone();
                kernels.subtree(Direction::Inverse, &mut x, 1, node);
                assert_eq!(x, data);
                values.sort_unstable();
                kernels.add_product(&mut values, &data, &factors);
                kernels.mul(&mut values, &factors);
                let (low, high) = values.split_at_mut(len / 2);
                kernels.layer(Butterfly::Lower, [low, high], node);
                kernels.divide(Direction::Forward, &mut values, 16, 1);
                values
            });
            assert_eq!(ours, theirs);
        }
    }
}

#[test]
fn products_modulo_two_by_each_method() {
    let random = &mut Random::new(3);
    for len in [300, 3500, 12_000, 26_000] {
        let (a, b) = (random.residues(2, len), random.residues(2, len - 70));
        let (mut expected, mut out) = (vec![0; 2 * len], vec![0; 2 * len]);
        mul::product(&ring(998_244_353), &mut expected, &a, &b).unwrap();
        for ring in rings(2) {
            mul::product(&ring, &mut out, &a, &b).unwrap();
            assert!(out.iter().zip(&expected).all(|(c, sum)| *c == sum % 2), "{len}");
        }
    }
}

#[test]
fn matrices_of_maps() {
    let random = &mut Random::new(4);
    for kernels in Platform::available().flat_map(byte_kernels) {
        for (count, len) in [(1, 5), (2, 64), (3, 100), (4, 256), (7, 333)] {
            // Eight rows of five words have forty blocks.
            let (rows, sources) = (words(random, 40), [(); 5].map(|()| bytes(random, len + 3)));
            let (mut transposed, mut maps) = (rows.clone(), vec![Map::default(); 5 * count]);
            kernels.transpose(&mut transposed);
            kernels.prepare(&mut maps, &transposed);
            let mut outputs = vec![vec![1; len]; count];
            let mut slices = Vec::from_iter(outputs.iter_mut().map(Vec::as_mut_slice));
            kernels.combine(&mut slices, &maps, &sources.each_ref().map(Vec::as_slice), 3);
            let image = |block: usize, x: u8| {
                let row = |i: usize| (rows[5 * i + block / 8] >> (block % 8 * 8)) as u8;
                (0..8).fold(0, |y, i| y | ((row(i) & x).count_ones() as u8 & 1) << i)
            };
            for (i, at) in (0..count).flat_map(|i| (0..len).map(move |at| (i, at))) {
                assert_eq!(
                    outputs[i][at],
                    (0..5).fold(0, |y, j| y ^ image(5 * i + j, sources[j][at + 3]))
                );
            }
        }
        let (mut out, maps) = ([0; 2], kernels.multiples(BinaryModulus::new(0x11B)));
        kernels.combine(&mut [&mut out], &maps[0x57..], &[&[0x83, 0x13]], 0);
        assert_eq!(out, [0xC1, 0xFE], "the examples of FIPS 197");
    }
}

#[test]
fn layers_on_pairs() {
    let random = &mut Random::new(5);
    let symbol = |bytes: &[u8], i: usize| u16::from_le_bytes([bytes[2 * i], bytes[2 * i + 1]]);
    for kernel in Platform::available().flat_map(byte_kernels).map(|kernels| kernels.pairs()) {
        for node in [0, 1, 127, 128, 32_767] {
            let (mut shards, mut rows) = ([bytes(random, 202), bytes(random, 202)], [9; 512]);
            let expected = Vec::from_iter((0..101).map(|i| {
                let low = symbol(&shards[0], i)
                    ^ pair_product(symbol(&shards[1], i), pair_point(2 * node));
                [low, low ^ symbol(&shards[1], i)].map(|x| pair_product(x, 0xBEEF))
            }));
            rows.chunks_mut(256).zip(&shards).for_each(|(row, shard)| kernel.read(row, shard));
            let before = rows;
            kernel.subtree(Direction::Forward, &mut rows, 256, node);
            let mut after = rows;
            kernel.subtree(Direction::Inverse, &mut after, 256, node);
            assert_eq!(after, before);
            kernel.scale(&mut rows, 0xBEEF);
            rows.chunks(256).zip(&mut shards).for_each(|(row, shard)| kernel.write(shard, row));
            assert!(
                (0..101).all(|i| shards.each_ref().map(|shard| symbol(shard, i)) == expected[i])
            );
        }
    }
}

#[test]
fn shards_are_the_portable_ones() {
    let random = &mut Random::new(6);
    for code in [ShardCode::new(10, 4), ShardCode::by_transform(300, 20)].map(Result::unwrap) {
        let (k, m) = code.counts();
        let data = Vec::from_iter((0..k).map(|_| bytes(random, 150)));
        let parity = |backend| {
            let mut parity = vec![[0; 150]; m];
            code.with_backend(backend).unwrap().encode(&mut parity, &data).map(|()| parity)
        };
        assert!(rings(2).all(|ring| parity(ring.backend()) == parity(polyntt::Backend::Scalar)));
    }
}
