//! Products modulo a word.

#[path = "../tests/common/mod.rs"]
mod common;

use common::{BABY_BEAR, NTT30, NTT50, PRIME64, Random, ring};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use polyntt::mul;

fn products(criterion: &mut Criterion) {
    polyntt::set_threads(1);
    for n in [NTT30, BABY_BEAR, 1_000_000_007, NTT50, PRIME64] {
        let mut group = criterion.benchmark_group(format!("product mod {n}"));
        for len in [16, 256, 4097, 100_000] {
            let (ring, mut random, mut out) = (ring(n), Random::new(1), vec![0; 2 * len]);
            let (a, b) = (random.residues(n, len), random.residues(n, len));
            group.throughput(Throughput::Elements(len as u64));
            group.bench_function(BenchmarkId::from_parameter(len), |bencher| {
                bencher.iter(|| mul::product(&ring, &mut out, &a, &b).unwrap());
            });
        }
        group.finish();
    }
}

criterion_group!(benches, products);
criterion_main!(benches);
