//! Memory and threads.

use std::sync::Barrier;
use std::thread;

use allocation_counter::measure;
use polyntt::mul::{self, Domain};
use polyntt::ntt::Plan;
use rayon::prelude::*;

use crate::common::*;

fn product_holds(ring: &polyntt::Zn, seed: u64, len: usize) -> bool {
    let (n, mut random) = (ring.modulus(), Random::new(seed));
    let (a, b, x, mut out) =
        (random.residues(n, len), random.residues(n, len), random.below(n), vec![0; 2 * len]);
    mul::product(ring, &mut out, &a, &b).unwrap();
    evaluate(&out, x, n) == mul_mod(evaluate(&a, x, n), evaluate(&b, x, n), n)
}

#[test]
fn warm_calls_do_not_allocate() {
    for ring in [NTT30, GOLDILOCKS].into_iter().flat_map(rings) {
        let (a, mut out) = (Random::new(1).residues(ring.modulus(), 9000), vec![0; 18_000]);
        let (plan, domain) =
            (Plan::new(&ring, 1024).unwrap(), Domain::negacyclic(&ring, 100).unwrap());
        let (mut prepared, mut sum) = (domain.prepare(&a[..100]).unwrap(), domain.sum().unwrap());
        let mut work = || {
            for (long, short) in [(3, 3), (80, 80), (1025, 1025), (3000, 3000), (9000, 100)] {
                mul::product(&ring, &mut out, &a[..long], &a[1..short]).unwrap();
                mul::cyclic_product(&ring, &mut out[..short], &a[..long], &a[..short]).unwrap();
            }
            prepared.set(&a[..100]).and(prepared.product(&mut out, &a[..100])).unwrap();
            sum.add_product(&prepared, &prepared).and(sum.take(&mut out)).unwrap();
            plan.forward(&mut out[..1024]).unwrap();
        };
        work();
        assert_eq!(measure(work).count_total, 0, "{ring:?}");
    }
}

#[test]
fn dropped_rings_leave_nothing_behind() {
    let use_ring = |n: u128| {
        let len = if n.is_multiple_of(50) { 300 } else { 20 };
        assert!(product_holds(&ring(n), 1, len));
    };
    // The CRT primes' tables are shared, and stay.
    (1000..1100).chain(100_000..100_100).for_each(use_ring);
    assert_eq!(measure(|| (1000..101_000).for_each(use_ring)).bytes_current, 0);
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "it has no threads")]
fn many_threads_on_one_cold_ring() {
    for n in [NTT30, PRIME60] {
        let (ring, start) = (ring(n), Barrier::new(12));
        thread::scope(|scope| {
            for i in 0..12 {
                let (ring, start) = (&ring, &start);
                scope.spawn(move || {
                    start.wait();
                    assert!((0..4).all(|round| product_holds(
                        ring,
                        i,
                        40 << ((i + 3 * round) % 11)
                    )));
                });
            }
        });
    }
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "it has no threads")]
fn inside_the_callers_own_pool() {
    for threads in [1, 3] {
        let (ring, pool) = (ring(PRIME60), Pool::new(threads));
        assert!(
            pool.install(|| (0..4).into_par_iter().all(|seed| product_holds(&ring, seed, 70_000)))
        );
    }
}
