//! Sparse matrices as they come in practice: boundary maps, grids, bands, and heavy rows over GF(2).

use std::collections::HashMap;
use std::time::Instant;

use polyntt::Zn;
use polyntt::linalg::{BlackBox, SparseMatrix, Wiedemann};

use super::rivals::linbox_elimination;
use crate::race::Race;
use crate::report::duration;
use crate::{Filter, Random, Report, memory};

const P: u64 = 42_013;
const LARGEST: usize = 300_000;

fn matrix(
    shape: (usize, usize),
    entries: impl IntoIterator<Item = (usize, usize, u64)>,
) -> SparseMatrix {
    SparseMatrix::new(&Zn::new(P).unwrap(), shape.0, shape.1, entries).unwrap()
}

/// The boundary map from a graph's matchings of `size` edges. Each edge is a mask of its two ends.
fn matchings(edges: &[u32], size: usize) -> SparseMatrix {
    let mut levels = vec![vec![Vec::<u32>::new()]];
    for k in 0..size {
        let extend = |chosen: &Vec<u32>| {
            let free = edges
                .iter()
                .filter(|&edge| chosen.iter().all(|other| other < edge && other & edge == 0));
            Vec::from_iter(free.map(|&edge| [chosen, &[edge][..]].concat()))
        };
        levels.push(levels[k].iter().flat_map(extend).collect());
    }
    let (rows, faces) =
        (&levels[size], HashMap::<_, _>::from_iter(levels[size - 1].iter().zip(0..)));
    let entry = |(i, k): (usize, usize)| {
        (i, faces[&[&rows[i][..k], &rows[i][k + 1..]].concat()], [1, P - 1][k % 2])
    };
    matrix(
        (rows.len(), faces.len()),
        (0..rows.len()).flat_map(|i| (0..size).map(move |k| (i, k))).map(entry),
    )
}

fn structure(name: &str) -> SparseMatrix {
    let (mut random, n) = (Random::new(1), 10_000);
    let pairs = |count: u32| (0..count).flat_map(|i| (0..i).map(move |j| (i, j)));
    let edges = |pairs: &mut dyn Iterator<Item = (u32, u32)>| {
        Vec::from_iter(pairs.map(|(i, j)| 1 << i | 1 << j))
    };
    let mut filled = |places: &mut dyn Iterator<Item = (usize, usize)>| {
        matrix((n, n), places.map(|(i, j)| (i, j, 1 + random.below(P - 1))))
    };
    match name {
        "matching complex mk11.b4" => matchings(&edges(&mut pairs(11)), 5),
        "chessboard complex ch7-6.b4" => {
            matchings(&edges(&mut pairs(13).filter(|&(i, j)| i >= 6 && j < 6)), 5)
        }
        "Laplacian of a grid of 100 by 100" => {
            let edges = (0..n)
                .flat_map(|i| {
                    [(i % 100 > 0).then(|| (i, i - 1)), i.checked_sub(100).map(|j| (i, j))]
                })
                .flatten();
            matrix(
                (n, n),
                edges.flat_map(|(i, j)| [(i, i, 1), (j, j, 1), (i, j, P - 1), (j, i, P - 1)]),
            )
        }
        "band of 11" => filled(
            &mut (0..n).flat_map(|i| (i.saturating_sub(5)..n.min(i + 6)).map(move |j| (i, j))),
        ),
        "permutation" => filled(&mut (0..n).map(|i| (i, i * 7 % n))),
        "triangle" => filled(&mut (0..n).flat_map(|i| [(i, i), (i, i / 2), (i, i / 3)])),
        _ => filled(&mut (0..n).flat_map(|i| [(0, i), (i, 0)])),
    }
}

/// 25 entries a row, and 64 more columns than rows.
fn binary(cols: usize) -> SparseMatrix {
    let (mut random, rows) = (Random::new(cols as u64), cols - 64);
    SparseMatrix::new(
        &Zn::new(2).unwrap(),
        rows,
        cols,
        (0..25 * rows).map(|k| (k / 25, random.index(cols), 1)),
    )
    .unwrap()
}

pub fn race(filter: &Filter, report: &mut Report) {
    let (mut race, mut rows) =
        (Race::new("structures", "The rank of sparse structures, mod 42013", "rows"), Vec::new());
    let names = [
        "matching complex mk11.b4",
        "chessboard complex ch7-6.b4",
        "Laplacian of a grid of 100 by 100",
        "band of 11",
        "permutation",
        "triangle",
        "cross",
    ];
    for name in Vec::from_iter(names.into_iter().filter(|name| race.admits(filter, name, 10_000))) {
        let a = structure(name);
        let (mut ours, theirs) = (|| _ = a.rank(1), linbox_elimination(&a));
        if !race.run_against_commit(name, a.shape().0, &mut ours) {
            let (rank, mut found) = (a.rank(1).unwrap(), 0);
            let entry =
                race.run(name, a.shape().0, &mut ours, &mut [("LinBox", &mut || found = theirs())]);
            assert_eq!(rank, found, "LinBox differs: {name}");
            let (height, width) = a.shape();
            rows.push(vec![
                format!("{name}, {height} by {width}"),
                rank.to_string(),
                format!("{:.1}", entry.ratios[0].1),
                duration(entry.seconds),
            ]);
        }
    }
    report.cells(&race);
    report.table(
        &race.title,
        &["matrix", "rank", "LinBox's elimination / polyntt", "polyntt"],
        &rows,
    );

    let (mut race, mut rows) = (
        Race::new("packed", "A kernel vector over GF(2), with 25 entries a row", "unknowns"),
        Vec::new(),
    );
    if race.admits(filter, "", 15_000) {
        let a = binary(15_000);
        let seconds = race
            .seconds("kernel vector", 15_000, &mut || drop(Wiedemann::new(&a).kernel_vector(1)));
        rows.push(vec!["15000".into(), duration(seconds), String::new()]);
    }
    if filter.admits_memory("packed", LARGEST) {
        let start = Instant::now();
        let (peak, seconds) = (memory::peak("linalg", "packed"), start.elapsed().as_secs_f64());
        rows.push(vec![
            format!("{LARGEST}, making the matrix included"),
            duration(seconds),
            format!("{peak} MiB"),
        ]);
    }
    report.table(&race.title, &["unknowns", "time", "peak memory"], &rows);
}

pub fn peak() {
    let (a, mut image) = (binary(LARGEST), vec![0; LARGEST - 64]);
    let x = Wiedemann::new(&a).kernel_vector(1).unwrap().unwrap();
    a.apply(&mut image, &x).unwrap();
    assert!(x.contains(&1) && !image.contains(&1));
}
