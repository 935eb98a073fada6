//! Each method of the product at the edges of its range, on every platform.

use polyntt_kernels::Platform;

use super::natural::{self, Naturals};
use super::plan::{Layout, Strategy, headroom};
use super::toom;
use crate::engine::WIDE_PRIMES;
use crate::thresholds::int::Limits;

fn big(x: &[u64]) -> super::BigUint {
    natural::to_big(x).unwrap()
}

fn product(naturals: Naturals, method: Strategy, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![7; a.len() + b.len()];
    naturals.product_by(method, &mut out, a, b).unwrap();
    out
}

/// `(B^m - 1)(B^n - 1) = B^(m + n) - B^m - B^n + 1`, for `m >= n`.
fn product_of_ones(m: usize, n: usize) -> Vec<u64> {
    let mut limbs = vec![u64::MAX; m + n];
    natural::write(&mut limbs[..n], &[1]);
    limbs[m] -= 1;
    limbs
}

/// All ones, a power of two, zero, and leading zero limbs.
fn check_extremes(naturals: Naturals, method: Strategy, m: usize, n: usize) {
    let (ones, other) = (vec![u64::MAX; m], vec![u64::MAX; n]);
    let context = format!("{m} by {n} limbs, {method:?} on {:?}", naturals.platform);
    assert!(product(naturals, method, &ones, &other) == product_of_ones(m, n), "{context}");
    if m == n {
        assert!(product(naturals, method, &ones, &ones) == product_of_ones(m, m), "{context}");
    }
    let mut power = vec![0; n];
    assert!(natural::trim(&product(naturals, method, &ones, &power)).is_empty(), "{context}");
    for bit in [64 * n - 1, 32 * n] {
        power.fill(0);
        power[bit / 64] = 1 << (bit % 64);
        assert!(big(&product(naturals, method, &ones, &power)) == big(&ones) << bit, "{context}");
    }
}

#[test]
fn headroom_is_within_the_primes() {
    for primes in 1..=WIDE_PRIMES.len() {
        let limit: super::BigUint = WIDE_PRIMES[..primes].iter().map(|prime| prime.p).product();
        for terms in (1..5000).chain((0..32).map(|log| (8 << log) / 9 + 1)) {
            assert!(super::BigUint::from(terms) << headroom(primes, terms) < limit);
        }
    }
}

#[test]
fn the_longest_operands_for_each_width() {
    let platforms: Vec<_> = Platform::available().collect();
    for (primes, width) in [(3, 8), (3, 9), (4, 12), (5, 15), (6, 18), (7, 21), (8, 24)] {
        let fits = |terms: &usize| 16 * width <= headroom(primes, *terms);
        let terms = (1..).take_while(fits).last().unwrap();
        let (limbs, len) = (terms * width / 8, (2 * terms).next_power_of_two());
        let method = Strategy::Whole(Layout { primes, width, len });
        if limbs < 1 << 16 {
            platforms.iter().for_each(|&on| check_extremes(Naturals::on(on), method, limbs, limbs));
        } else {
            let ones = vec![u64::MAX; limbs];
            let square = product(Naturals::detect().unwrap(), method, &ones, &ones);
            assert!(square == product_of_ones(limbs, limbs));
        }
    }
}

#[test]
fn both_sides_of_every_change_of_method() {
    for naturals in Platform::available().map(Naturals::on) {
        for (ratio, limit) in [(1, 6000), (9, 1200)] {
            let choose = |n: usize| naturals.planner().choose(ratio * n, n).1;
            let layout = |n: usize| match choose(n) {
                Strategy::Toom => None,
                Strategy::Whole(plan) | Strategy::Pieces(plan, _) => Some(plan),
            };
            let changes: Vec<_> = (1..limit).filter(|&n| layout(n) != layout(n + 1)).collect();
            assert!(!changes.is_empty());
            for n in changes.into_iter().flat_map(|n| [n, n + 1]) {
                check_extremes(naturals, choose(n), ratio * n, n);
            }
        }
    }
}

/// Both sides of the changes of width or primes that steps of a thirty-second reveal.
fn check_changes_of_digits(lens: std::ops::Range<usize>) {
    let naturals = Naturals::detect().unwrap();
    let choose = |n: usize| naturals.planner().choose(n, n).1;
    let digits = |n: usize| match choose(n) {
        Strategy::Whole(plan) => (plan.primes, plan.width),
        method => panic!("{method:?} for {n} limbs"),
    };
    let (mut n, mut changes) = (lens.start, 0);
    while n < lens.end {
        let next = n + n / 32;
        if digits(n) != digits(next) {
            let change = (n..=next).find(|&m| digits(m) != digits(n)).unwrap();
            [change - 1, change]
                .into_iter()
                .for_each(|n| check_extremes(naturals, choose(n), n, n));
            changes += 1;
        }
        n = next;
    }
    assert!(changes > 0);
}

#[test]
fn both_sides_of_the_changes_of_digits() {
    check_changes_of_digits(6000..1 << 16);
}

#[test]
#[ignore = "takes minutes, and about 3 GB"]
fn both_sides_of_the_changes_of_digits_in_long_products() {
    check_changes_of_digits(1 << 16..1 << 24);
}

#[test]
fn toom_at_every_shape() {
    let scrambled = |len: usize| -> Vec<u64> {
        (1..=len as u64)
            .map(|i| (i * len as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(i as u32))
            .collect()
    };
    for naturals in Platform::available().map(Naturals::on) {
        for m in (20..520).step_by(7).chain([1400]) {
            for n in [m, m - 1, 2 * m / 3 + 1, 2 * m / 3 + 3, m / 2, m / 2 + 1, m / 2 + 2, m / 5] {
                check_extremes(naturals, Strategy::Toom, m, n);
                let (a, b) = (scrambled(m), scrambled(n));
                assert_eq!(big(&product(naturals, Strategy::Toom, &a, &b)), big(&a) * big(&b));
            }
        }
    }
}

/// The scratch is sized by the shorter operand, and must last for every longer one.
#[test]
fn both_sides_of_the_limits_of_the_recursive_methods() {
    for naturals in Platform::available().map(Naturals::on) {
        let Limits { karatsuba, karatsuba_square, toom, .. } = toom::limits(naturals.limbs);
        for n in [karatsuba, karatsuba_square, toom].into_iter().flat_map(|n| [n - 1, n]) {
            for m in (n..2 * n + 3).chain([3 * n - 1]) {
                check_extremes(naturals, Strategy::Toom, m, n);
            }
        }
    }
}
