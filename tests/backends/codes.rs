//! The kernels of GF(2^m), against shifts and exclusive ors.

use std::fmt::Debug;

use bytemuck::Pod;
use polyntt_kernels::Platform;
use polyntt_kernels::binary::{
    BLOCK_BYTES, BinaryModulus, BinaryVectors, Logarithms, bit_kernels, byte_kernels,
};

use crate::common::Random;

fn times(a: u64, b: u64, f: u128) -> u64 {
    let product = (0..f.ilog2()).rev().fold(0u128, |x, bit| {
        let x = (x << 1) ^ (u128::from(a) * u128::from(b >> bit & 1));
        x.min(x ^ f)
    });
    product as u64
}

fn check<W: Pod + Into<u64> + TryFrom<u64, Error: Debug>>(
    kernels: &dyn BinaryVectors<W>,
    f: u128,
    lens: &[usize],
) {
    let (order, mut random) = (1 << f.ilog2(), Random::new(1));
    let narrow = |x: &[u64]| x.iter().map(|&x| W::try_from(x).unwrap()).collect::<Vec<W>>();
    let after = |x: &[u64], pass: &dyn Fn(&mut [W])| {
        let mut x = narrow(x);
        pass(&mut x);
        x.into_iter().map(Into::into).collect::<Vec<u64>>()
    };
    for &len in lens {
        let (mut x, mut y) = (random.residues(order, len), random.residues(order, len));
        let weights = [(order - 1) as u64, random.below(order), 0];
        (x[0], y[0]) = (weights[0], weights[0]);
        y[len / 2] *= u64::from(len < 3);
        let (c, ws, ys) = (weights[0], narrow(&weights), narrow(&y));
        let each = |g: &dyn Fn(usize) -> u64| (0..len).map(g).collect::<Vec<_>>();

        let products = each(&|i| times(x[i], y[i], f));
        assert_eq!(each(&|i| kernels.product(narrow(&[x[i]])[0], ys[i]).into()), products);
        assert_eq!(after(&x, &|x| kernels.mul(x, &ys)), products);
        assert_eq!(kernels.dot(&narrow(&x), &ys).into(), products.iter().fold(0, |s, p| s ^ p));
        assert_eq!(after(&x, &|x| kernels.add(x, &ys)), each(&|i| x[i] ^ y[i]));
        let scaled = each(&|i| times(y[i], c, f));
        assert_eq!(after(&y, &|y| kernels.scale(y, ws[0])), scaled);
        assert_eq!(after(&x, &|x| kernels.add_scaled(x, &ys, ws[0])), each(&|i| x[i] ^ scaled[i]));

        let rows = narrow(&[&y[..], &x, &y].concat());
        let combined = each(&|i| scaled[i] ^ times(x[i], weights[1], f));
        assert_eq!(after(&x, &|out| kernels.combine(out, &ws, &rows, len)), combined);

        let margin = vec![0; BLOCK_BYTES / size_of::<W>()];
        let padded = narrow(&[&margin[..], &y, &margin].concat());
        let window = each(&|i| scaled.get(i + 1).unwrap_or(&0) ^ times(y[i], weights[1], f));
        assert_eq!(after(&x, &|out| kernels.schoolbook(out, &ws, &padded, 1)), window);
    }
}

#[test]
fn maps_of_bytes() {
    for platform in Platform::available() {
        for f in [0x3, 0x13, 0x11D] {
            for kernels in byte_kernels(platform) {
                check(&*kernels.field(BinaryModulus::new(f)), f, &[1, 15, 32, 65, 200]);
            }
        }
    }
}

#[test]
fn carryless_products() {
    // The reduction does not need an irreducible polynomial, and all ones are its extreme.
    for f in [0x3, 0x1_0000_008D, (1 << 64) - 1, 1 << 64 | 0x1B, (1 << 65) - 1] {
        for platform in Platform::available() {
            for kernels in bit_kernels(platform) {
                check(&*kernels.field(BinaryModulus::new(f)), f, &[1, 3, 8, 27]);
            }
        }
    }
}

#[test]
fn logarithms() {
    for f in [0x3u128, 0x11D] {
        let tables = Logarithms::new(f.ilog2(), |x| times(x, if f == 3 { 1 } else { 2 }, f));
        check(&*tables.kernels(), f, &[1, 2, 9]);
    }
}
