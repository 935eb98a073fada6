//! Sparse matrices with a structure that elimination finds, and the layouts of large ones.

use std::collections::HashMap;

use polyntt::int::BigInt;
use polyntt::linalg::{BlackBox, IntegerMatrix, SparseMatrix, Wiedemann};
use polyntt::{Error, Ring};

use crate::common::*;
use crate::sparse::{check, random_sparse};

/// A shape and its entries.
type Table = ((usize, usize), Vec<(usize, usize, i64)>);

fn modulo(p: u128, ((rows, cols), entries): &Table) -> SparseMatrix {
    let residue =
        |&(i, j, x): &(usize, usize, i64)| (i, j, i128::from(x).rem_euclid(p as i128) as u64);
    SparseMatrix::new(&ring(p), *rows, *cols, entries.iter().map(residue)).unwrap()
}

fn over_integers(((rows, cols), entries): &Table) -> IntegerMatrix {
    IntegerMatrix::from_triplets(*rows, *cols, entries.iter().copied()).unwrap()
}

/// The boundary map from the ways to place so many `rooks` on a board.
fn chessboard(height: usize, width: usize, rooks: usize) -> Table {
    let mut all = vec![Vec::<usize>::new()];
    for _ in 0..rooks {
        let fits = |placed: &[usize], square: usize| {
            placed
                .iter()
                .all(|&other| other / width < square / width && other % width != square % width)
        };
        all = all
            .iter()
            .flat_map(|placed| {
                (0..height * width)
                    .filter(|&square| fits(placed, square))
                    .map(|square| [placed, &[square][..]].concat())
            })
            .collect();
    }
    let (mut faces, mut entries) = (HashMap::new(), Vec::new());
    for (i, k) in (0..all.len()).flat_map(|i| (0..rooks).map(move |k| (i, k))) {
        let count = faces.len();
        entries.push((
            i,
            *faces.entry([&all[i][..k], &all[i][k + 1..]].concat()).or_insert(count),
            1 - 2 * (k as i64 % 2),
        ));
    }
    ((all.len(), faces.len()), entries)
}

/// The Laplacian of a square grid.
fn grid(side: usize) -> Table {
    let edges = (0..side * side)
        .flat_map(|i| [(i % side > 0).then(|| (i, i - 1)), i.checked_sub(side).map(|j| (i, j))])
        .flatten();
    (
        (side * side, side * side),
        edges.flat_map(|(i, j)| [(i, i, 1), (j, j, 1), (i, j, -1), (j, i, -1)]).collect(),
    )
}

/// A permutation, a triangle, a band, blocks of three, and a cross, with rows and columns shuffled.
fn squares(random: &mut Random, n: usize) -> [Table; 5] {
    let places: [Vec<(usize, usize)>; 5] = [
        (0..n).map(|i| (i, i)).collect(),
        (0..n).flat_map(|i| [(i, i), (i, i / 2), (i, i / 3)]).collect(),
        (0..n).flat_map(|i| (i.saturating_sub(3)..n.min(i + 4)).map(move |j| (i, j))).collect(),
        (0..n).flat_map(|i| (i / 3 * 3..n.min(i / 3 * 3 + 3)).map(move |j| (i, j))).collect(),
        (0..n).flat_map(|i| [(0, i), (i, 0)]).collect(),
    ];
    places.map(|places| {
        let [rows, cols] = [(); 2].map(|()| {
            let mut order = Vec::from_iter(0..n);
            (0..n).for_each(|i| order.swap(i, random.index(i + 1)));
            order
        });
        (
            (n, n),
            places
                .into_iter()
                .map(|(i, j)| (rows[i], cols[j], 1 + random.index(1000) as i64))
                .collect(),
        )
    })
}

fn transposed(((rows, cols), entries): &Table) -> Table {
    ((*cols, *rows), entries.iter().map(|&(i, j, x)| (j, i, x)).collect())
}

#[test]
fn structures_against_dense_elimination() {
    let random = &mut Random::new(1);
    for p in [2, 3, NTT30, PRIME64] {
        let boundary = chessboard(4, 5, 3);
        for table in
            squares(random, 200).into_iter().chain([transposed(&boundary), boundary, grid(13)])
        {
            let a = modulo(p, &table);
            check(random, "structured", &a, &a.to_dense().unwrap());
        }
    }
}

#[test]
fn known_ranks_of_large_structures() {
    let random = &mut Random::new(2);
    // The chessboard complex of 5 by 5 has torsion of order 3 there.
    assert_eq!([2, 3].map(|p| modulo(p, &chessboard(5, 5, 4)).rank(0)), [Ok(424), Ok(423)]);
    let boundary = modulo(42_013, &chessboard(6, 7, 5));
    assert_eq!((boundary.shape(), boundary.rank(0)), ((15_120, 12_600), Ok(8989)));
    let laplacian = modulo(PRIME60, &grid(150));
    let kernel = laplacian.kernel(5, 0).unwrap().into_entries();
    assert!(kernel[0] != 0 && kernel == vec![kernel[0]; 22_500]);
    for (table, rank) in squares(random, 60_000).iter().zip([60_000, 60_000, 60_000, 60_000, 2]) {
        let (a, mut b, mut image) = (modulo(PRIME64, table), vec![0; 60_000], vec![0; 60_000]);
        assert_eq!(a.rank(0), Ok(rank));
        a.apply(&mut b, &random.residues(PRIME64, 60_000)).unwrap();
        a.apply(&mut image, &a.solve(&b, 0).unwrap()).unwrap();
        assert!(image == b);
    }
}

#[test]
fn complements_of_low_rank() {
    let random = &mut Random::new(3);
    for p in [2, 3, NTT30] {
        // Many sums of a few sparse rows.
        let base = random_sparse(random, p, (30, 700), 25).to_dense().unwrap();
        let dense = random_sparse(random, p, (900, 30), 2).to_dense().unwrap() * base;
        check(random, "low rank", &crate::sparse::sparse(&dense), &dense);
    }
}

#[test]
fn signs_and_long_rows_of_a_wide_prime() {
    let (random, p) = (&mut Random::new(4), PRIME64);
    let value = |random: &mut Random| [1, p as u64 - 1, 1, random.below(p)][random.index(4)];
    let triplets = (0..200 * 30).map(|k| (k % 200, random.index(200), value(random)));
    let a = SparseMatrix::new(&ring(p), 200, 200, triplets).unwrap();
    check(random, "signs", &a, &a.to_dense().unwrap());

    // So many columns in each row that a product takes them in ranges.
    let triplets = (0..12 * 50_000).map(|k| (k % 12, random.index(150_000), value(random)));
    let (a, b, mut image) = (
        SparseMatrix::new(&ring(p), 12, 150_000, triplets).unwrap(),
        random.residues(p, 12),
        [0; 12],
    );
    a.apply(&mut image, &a.solve(&b, 0).unwrap()).unwrap();
    assert_eq!(image[..], b);
}

#[test]
fn packed_blocks_with_a_recursive_generator() {
    let random = &mut Random::new(5);
    let a = random_sparse(random, 2, (17_000, 17_010), 8);
    let basis = Wiedemann::new(&a).elimination_memory(0).kernel(usize::MAX, 0).unwrap();
    assert_eq!((basis.rank(), a.rank(1)), (Ok(basis.shape().0), Ok(17_010 - basis.shape().0)));
    let mut image = vec![0; 17_000];
    assert!(basis.rows().all(|x| a.apply(&mut image, x).is_ok() && image == [0; 17_000]));
}

#[test]
fn integer_matrices_stay_sparse() {
    let random = &mut Random::new(6);
    let identity = ((20_000, 20_000), (0..20_000).map(|i| (i, i, 1)).collect());
    assert_eq!(
        (over_integers(&identity).rank(), over_integers(&identity).determinant()),
        (Ok(20_000), Ok(1.into()))
    );
    assert_eq!(over_integers(&squares(random, 20_000)[4]).rank(), Ok(2));
    assert_eq!(over_integers(&chessboard(5, 5, 4)).rank(), Ok(424));
    assert_eq!(over_integers(&grid(40)).kernel(), IntegerMatrix::new(1, 1600, [1; 1600]));
    for table in squares(random, 200) {
        let (a, b) =
            (over_integers(&table), Vec::from_iter((0..200).map(|_| BigInt::from(random.word()))));
        let determinant = a.determinant().unwrap();
        let residue = modulo(PRIME64, &table).to_dense().unwrap().determinant().unwrap();
        assert_eq!((&determinant - residue) % PRIME64, BigInt::ZERO);
        if ring(PRIME64).is_zero(&residue) {
            assert_eq!(a.solve(&b), Err(Error::Inconsistent));
        } else {
            crate::integer::check_solution(&a, &b);
        }
    }
}
