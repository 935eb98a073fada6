//! The dense and the sparse matrix kernels, at the bounds of their sums.

use polyntt::linalg::Matrix;
use polyntt_kernels::Platform;
use polyntt_kernels::matrix::{Panel, SparseRows};

use crate::common::*;

/// Each side of every limit between kernels, and of the counts of limbs. A power of two would hide
/// a sum that wraps, so each bound is also met by an odd modulus. Modulo 1431655767, 2^32 is nearly
/// the largest residue, which makes a folded sum largest.
const MODULI: [u128; 17] = [
    2,
    NTT30,
    1_431_655_767,
    (1 << 31) - 1,
    1 << 31,
    (1 << 32) - 1,
    (1 << 50) - 1,
    1 << 50,
    (1 << 58) - 1,
    (1 << 60) - 1,
    1 << 60,
    (1 << 60) + 1,
    (1 << 62) - 1,
    1 << 62,
    (1 << 62) + 1,
    u64::MAX as u128,
    1 << 64,
];

/// The largest residues, the largest in magnitude, and random ones.
fn fillings(random: &mut Random, n: u128, len: usize) -> [Vec<u64>; 3] {
    [vec![(n - 1) as u64; len], vec![(n / 2) as u64; len], random.residues(n, len)]
}

#[test]
fn dense_products() {
    let random = &mut Random::new(1);
    for n in MODULI {
        for (rows, inner, cols) in [(6, 256, 17), (7, 25, 21), (2, 70, 43)] {
            for entries in fillings(random, n, (rows + cols) * inner) {
                let (a, b) = entries.split_at(rows * inner);
                let entry = |k: usize| {
                    let term = |l| mul_mod(a[k / cols * inner + l], b[l * cols + k % cols], n);
                    (0..inner).fold(0, |sum, l| add_mod(sum, term(l), n))
                };
                let expected = Vec::from_iter((0..rows * cols).map(entry));
                for ring in rings(n) {
                    let (a, b) =
                        (Matrix::new(&ring, rows, inner, a), Matrix::new(&ring, inner, cols, b));
                    assert_eq!(
                        a.unwrap().product(&b.unwrap()).unwrap().entries(),
                        expected,
                        "{ring:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn sparse_products() {
    let random = &mut Random::new(2);
    let starts = [0, 0, 1, 4, 9, 18, 36, 55, 125];
    let columns = Vec::from_iter((0..125).map(|_| random.index(8) as u32));
    for (n, platform) in
        MODULI.into_iter().chain([2]).flat_map(|n| Platform::available().map(move |p| (n, p)))
    {
        let (matrices, counts) =
            (kernels(n, platform).matrices, if n == 2 { &[8, 65, 256, 1000][..] } else { &[8] });
        for panel in counts.iter().map(|&count| matrices.wide_panel(count)).chain([Panel::SINGLE]) {
            for (values, add) in fillings(random, n, 128).iter().zip([true, true, false]) {
                let places = (0..8).flat_map(|i| (0..panel.width()).map(move |j| (i, j)));
                let (mut x, entry) = (vec![0; 8 * panel.words()], |i: usize, j: usize| {
                    values[(16 * i + j + j / 128) % 128]
                });
                places.clone().for_each(|(i, j)| panel.set(&mut x, i, j, entry(i, j)));
                let sum = |run: std::ops::Range<usize>, j, value: &dyn Fn(usize) -> u64| {
                    run.fold(0, |sum, k| {
                        add_mod(sum, mul_mod(value(k), entry(columns[k] as usize, j), n), n)
                    })
                };
                let halves = |shift, is_kept| {
                    Vec::from_iter(
                        values.iter().filter(|_| is_kept).map(|value| (value >> shift) as u32),
                    )
                };
                let (lows, highs, mut out) = (halves(0, n > 2), halves(32, n > 1 << 32), x.clone());
                let a =
                    SparseRows { starts: &starts, columns: &columns, lows: &lows, highs: &highs };
                matrices.multiply_panel(panel, &mut out, a, &x, add);
                for (i, j) in places.clone() {
                    let product =
                        sum(starts[i]..starts[i + 1], j, &|k| if n == 2 { 1 } else { values[k] });
                    let expected = add_mod(if add { entry(i, j) } else { 0 }, product, n);
                    assert_eq!(panel.get(&out, i, j), expected, "{} mod {n}", platform.name());
                }
                if n > 1 << 31 {
                    let mut out = x[..4 * panel.words()].to_vec();
                    polyntt_kernels::matrix::add_signs(
                        (polyntt_kernels::Modulus::new(n as u64), platform),
                        panel,
                        &mut out,
                        SparseRows { lows: &[], highs: &[], ..a },
                        &x,
                    );
                    for (i, j) in places.filter(|&(i, _)| i < 4) {
                        let [plus, minus] = [2 * i, 2 * i + 1]
                            .map(|run| sum(starts[run]..starts[run + 1], j, &|_| 1));
                        assert_eq!(
                            panel.get(&out, i, j),
                            sub_mod(add_mod(entry(i, j), plus, n), minus, n)
                        );
                    }
                }
            }
        }
    }
}
