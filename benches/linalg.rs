//! Dense products, sparse solving and structured solving.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use polyntt::Zn;
use polyntt::linalg::{Matrix, SparseMatrix, Toeplitz};

const P: u64 = 998_244_353;

fn residues(n: u64, len: usize, seed: u64) -> Vec<u64> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    (0..len).map(|_| random.next_u64() % n).collect()
}

fn dense(criterion: &mut Criterion) {
    for (name, p) in [("30 bits", P), ("60 bits", (1 << 60) - 93)] {
        let a = Matrix::new(&Zn::new(p).unwrap(), 256, 256, residues(p, 256 * 256, 1)).unwrap();
        criterion.bench_function(&format!("dense product/{name}"), |b| b.iter(|| a.product(&a)));
        criterion.bench_function(&format!("dense rank/{name}"), |b| b.iter(|| a.rank()));
    }
}

fn solving(criterion: &mut Criterion) {
    let (field, mut group) = (Zn::new(P).unwrap(), criterion.benchmark_group("solve"));
    for size in [1000, 4000] {
        let (side, columns) = (residues(P, size, 2), residues(size as u64, 10 * size, 3));
        let triplets = residues(P, 10 * size, 4)
            .into_iter()
            .enumerate()
            .map(|(k, value)| (k % size, if k < size { k } else { columns[k] as usize }, value));
        let sparse = SparseMatrix::new(&field, size, size, triplets).unwrap();
        group.bench_function(BenchmarkId::new("sparse", size), |b| {
            b.iter(|| sparse.solve(&side, 0))
        });

        let (column, mut row) = (residues(P, size, 5), residues(P, size, 6));
        row[0] = column[0];
        let toeplitz = Toeplitz::new(&field, &column, &row).unwrap();
        let generator = toeplitz.to_quasi_toeplitz().unwrap();
        group.bench_function(BenchmarkId::new("Toeplitz", size), |b| {
            b.iter(|| toeplitz.solve(&side))
        });
        group.bench_function(BenchmarkId::new("quasi-Toeplitz", size), |b| {
            b.iter(|| generator.solve(&side, 0))
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = dense, solving
}
criterion_main!(benches);
