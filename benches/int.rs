//! Big integers, and products over Z.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use polyntt::int::{self, BigInt, BigUint, limbs};

fn integer(random: &mut ChaCha8Rng, len: usize) -> BigInt {
    BigUint::new((0..2 * len).map(|_| random.next_u32()).collect()).into()
}

fn integers(c: &mut Criterion) {
    let (mut random, mut group) = (ChaCha8Rng::seed_from_u64(1), c.benchmark_group("int"));
    group.sample_size(10);
    for len in [16, 1 << 10, 1 << 16] {
        let [a, b, long] = [len, len, 2 * len].map(|len| integer(&mut random, len));
        let ((_, x), (_, y), mut out) = (a.to_u64_digits(), b.to_u64_digits(), vec![0; 2 * len]);
        let (text, id) = (int::format(&a, 10).unwrap(), |name| BenchmarkId::new(name, len));
        group.bench_function(id("product"), |run| run.iter(|| limbs::product(&mut out, &x, &y)));
        group.bench_function(id("div_rem"), |run| run.iter(|| int::div_rem(&long, &b)));
        group.bench_function(id("gcd"), |run| run.iter(|| int::gcd(&a, &b)));
        group.bench_function(id("format"), |run| run.iter(|| int::format(&a, 10)));
        group.bench_function(id("parse"), |run| run.iter(|| int::parse(&text, 10)));
    }
}

fn polynomials(c: &mut Criterion) {
    let (mut random, mut group) =
        (ChaCha8Rng::seed_from_u64(2), c.benchmark_group("Z[x], 4096 terms"));
    group.sample_size(10);
    for len in [1, 4, 64] {
        let [a, b]: [Vec<_>; 2] =
            [(); 2].map(|()| (0..4096).map(|_| integer(&mut random, len)).collect());
        let id = BenchmarkId::new("bits", 64 * len);
        group.bench_function(id, |run| run.iter(|| int::poly_product(&a, &b)));
    }
}

criterion_group!(benches, integers, polynomials);
criterion_main!(benches);
