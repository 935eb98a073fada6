//! Large calls on many cores: their work and critical path, and the speed-up that those allow.
//!
//! Each call runs on one thread, split as it would be for 16 or 64. By Brent's bound, so many cores
//! then need at most `(work - span) / cores + span`. The model knows nothing of memory bandwidth.
//! The last column is measured, on the cores that this machine has.

#[path = "../tests/common/mod.rs"]
mod common;

use std::time::Instant;

use common::{BABY_BEAR, NTT30, PRIME60, PRIME64, Random, narrowed, ring};
use polyntt::ntt::Plan;
use polyntt::poly::Poly;
use polyntt_kernels::meter;

const RUNS: usize = 3;

fn least(run: impl FnMut(usize) -> f64) -> f64 {
    (0..RUNS).map(run).fold(f64::INFINITY, f64::min)
}

fn report(name: &str, mut job: impl FnMut()) {
    let [alone, together] = [1, 0].map(|threads| {
        polyntt::set_threads(threads);
        least(|_| {
            let start = Instant::now();
            job();
            start.elapsed().as_secs_f64()
        })
    });
    print!("| {name} | {:.0} |", alone * 1e3);
    for cores in [16, 64] {
        let readings = [(); RUNS].map(|()| meter::measure(cores, &mut job));
        let work = least(|i| readings[i].work.as_secs_f64());
        let span = least(|i| readings[i].span.as_secs_f64());
        let speedup = alone / ((work - span) / cores as f64 + span);
        print!(" {:.0} | {:.1} | {speedup:.1} |", work * 1e3, span * 1e3);
    }
    println!(" {:.2} |", alone / together);
}

fn main() {
    let (mut random, cores) = (Random::new(1), rayon::current_num_threads());
    println!(
        "| call | one thread, ms | work | span | on 16 | work | span | on 64 | on {cores}, measured |"
    );
    println!("|---|{}", "--:|".repeat(8));
    for (name, n) in [("998244353", NTT30), ("2^64-59", PRIME64)] {
        let (ring, [a, b]) = (ring(n), [(); 2].map(|()| random.residues(n, 1 << 22)));
        let mut out = vec![0; 1 << 23];
        report(&format!("product of 2^22 terms mod {name}"), || {
            polyntt::mul::product(&ring, &mut out, &a, &b).unwrap();
        });
    }

    let (field, rows, width) = (ring(BABY_BEAR), 1 << 20, 100);
    let plan = Plan::new(&field, rows).unwrap();
    let target = Plan::builder(&field, 2 * rows).coset(31).bit_reversed(true).build().unwrap();
    let values = narrowed(&random.residues(BABY_BEAR, rows)).repeat(width);
    let mut out = vec![0; 2 * values.len()];
    report("extension of 2^20 by 100, BabyBear", || {
        plan.extend_columns(&target, &mut out, &values, width).unwrap();
    });
    drop((values, out));

    let field = ring(NTT30);
    let (points, values) =
        (Vec::from_iter((0..1 << 20).map(|i| 7 * i + i % 5)), random.residues(NTT30, 1 << 20));
    report("interpolation at 2^20 points mod 998244353", || {
        Poly::interpolate(&field, &points, &values).unwrap();
    });

    let field = ring(PRIME60);
    let [a, b] = [(); 2].map(|()| Poly::new(&field, random.residues(PRIME60, 1 << 16)).unwrap());
    report("gcd of 2^16 terms mod 2^60-93", || _ = a.gcd(&b).unwrap());
}
