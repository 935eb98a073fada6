//! The polynomial toolbox, modulo a transform prime and a prime without roots of unity.
#![allow(missing_docs, reason = "criterion's macros make public items")]

#[path = "../tests/common/mod.rs"]
mod common;

use common::{NTT30, PRIME60, Random, ring};
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use polyntt::poly::Poly;

fn toolbox(criterion: &mut Criterion) {
    for p in [NTT30, PRIME60] {
        let (ring, mut random) = (ring(p), Random::new(1));
        let mut group = criterion.benchmark_group(format!("mod {p}"));
        group.sample_size(10);
        for len in [64, 1 << 10, 1 << 14] {
            let [a, b] =
                [2 * len, len].map(|len| Poly::new(&ring, random.residues(p, len)).unwrap());
            let (h, points) = (b.shift_left(1).unwrap(), Vec::from_iter(0..len as u64));
            let operations: [(&str, &dyn Fn() -> polyntt::Result<Poly>); 6] = [
                ("inverse", &|| b.inv_series(len)),
                ("exponential", &|| h.exp_series(len)),
                ("remainder", &|| a.try_rem(&b)),
                ("gcd", &|| h.gcd(&a)),
                ("interpolation", &|| Poly::interpolate(&ring, &points, b.coefficients())),
                ("recurrence", &|| Poly::min_recurrence(&ring, a.coefficients())),
            ];
            for (name, operation) in operations {
                group.bench_function(BenchmarkId::new(name, len), |bencher| {
                    bencher.iter(|| operation().unwrap())
                });
            }
        }
    }
}

criterion_group!(benches, toolbox);
criterion_main!(benches);
