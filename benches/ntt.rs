//! Transforms of each kind of length.

#[path = "../tests/common/mod.rs"]
mod common;

use common::{BABY_BEAR, GOLDILOCKS, Random, narrowed, ring};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use polyntt::Word;
use polyntt::ntt::Plan;

fn forward<W: Word>(
    criterion: &mut Criterion,
    p: u128,
    lengths: &[usize],
    words: fn(&[u64]) -> Vec<W>,
) {
    let mut group = criterion.benchmark_group(format!("transform mod {p}"));
    for &len in lengths {
        let plan =
            Plan::builder(&ring(p), len).bit_reversed(len.is_power_of_two()).build().unwrap();
        let mut data = words(&Random::new(1).residues(p, len));
        group.throughput(Throughput::Elements(len as u64));
        group.bench_function(BenchmarkId::from_parameter(len), |bencher| {
            bencher.iter(|| plan.forward(&mut data).unwrap());
        });
    }
    group.finish();
}

fn transforms(criterion: &mut Criterion) {
    polyntt::set_threads(1);
    forward(criterion, BABY_BEAR, &[256, 1 << 16, 15 << 12], narrowed);
    forward(criterion, GOLDILOCKS, &[256, 1 << 16, 15 << 12, 65_537], <[u64]>::to_vec);
}

criterion_group!(benches, transforms);
criterion_main!(benches);
