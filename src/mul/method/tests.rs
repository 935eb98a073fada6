//! The choice of method, without multiplying.

use polyntt_kernels::transform::AnyKernel;
use polyntt_kernels::{Modulus, Platform};

use super::*;
use crate::MAX_LEN;
use crate::engine::Moduli;
use crate::ring::is_prime;

fn profile(n: u64, platform: Platform) -> Profile {
    let own = (n > 2 && is_prime(n)).then(|| AnyKernel::new(Modulus::new(n), platform));
    Profile::new(Modulus::new(n), own.as_ref(), platform)
}

fn balanced(len: usize) -> Window {
    Window { long: len, short: len, start: 0, end: 2 * len - 1 }
}

#[test]
fn the_fewest_primes_that_the_bound_allows() {
    for platform in Platform::available() {
        let primes =
            |n, len, terms| profile(n, platform).priced(len, terms, false, Uses::PRODUCT).1.moduli;
        assert_eq!(primes(998_244_353, 1 << 26, 1 << 25), Moduli::Own);
        assert_ne!(primes(998_244_353, 1 << 28, 1 << 27), Moduli::Own);
        assert!(matches!(primes(2, 1 << 20, 1 << 19), Moduli::Narrow(1) | Moduli::Wide(1)));
        assert_eq!(primes(1 << 40, 1 << 20, 1 << 19), Moduli::Wide(2));
        assert_eq!(primes(0, 1 << 22, 1 << 21), Moduli::Wide(3));
        assert_eq!(primes(0, 1 << 23, 1 << 22), Moduli::Wide(4));
        assert_eq!(primes(0, MAX_LEN, usize::MAX), Moduli::Wide(4));
    }
}

#[test]
fn each_method_has_its_range() {
    for platform in Platform::available() {
        let choose = |window| profile(998_244_353, platform).choose(window).1;
        let direct = |len| Transform { moduli: Moduli::Own, len, negacyclic: false };
        assert_eq!(choose(balanced(17)), Method::Schoolbook);
        assert_eq!(choose(balanced(4096)), Method::Whole(direct(8192)));
        assert_eq!(choose(balanced(4097)), Method::Wrapped(direct(8192)));
        assert_eq!(choose(balanced(6100)), Method::Whole(direct(12288)));
        assert_eq!(
            choose(Window { long: 8191, short: 4096, start: 4095, end: 8191 }),
            Method::Whole(direct(8192))
        );
        assert!(matches!(
            choose(Window { long: 1 << 20, short: 200, start: 0, end: 1 << 20 }),
            Method::Pieces(_)
        ));
    }
    assert_eq!(profile(0, Platform::SCALAR).choose(balanced(80)).1, Method::Karatsuba);
}

/// Rounding up to a power of two would double it.
#[test]
fn one_more_term_adds_less_than_a_third_to_the_modelled_cost() {
    for (platform, n) in
        Platform::available().flat_map(|p| [998_244_353, 1_000_000_007, 0].map(|n| (p, n)))
    {
        let profile = profile(n, platform);
        let costs: Vec<_> = (64..5000).map(|len| profile.choose(balanced(len)).0).collect();
        let cliff = costs.windows(2).position(|pair| pair[1] > 1.3 * pair[0]).map(|i| 64 + i);
        assert_eq!(cliff, None, "{n} on {platform:?}");
    }
}

/// Odd lengths are rounded up like any other, and not priced as one chunk for each of their bits.
#[test]
fn whether_spectra_pay_does_not_depend_on_the_low_bits() {
    for (platform, n) in
        Platform::available().flat_map(|p| [998_244_353, 1_000_000_007, 0].map(|n| (p, n)))
    {
        let pays = |len| profile(n, platform).spectra_pay(len, len / 2);
        assert!(pays(2048));
        for len in [128, 256, 512, 1024, 2048] {
            assert_eq!(pays(len - 1), pays(len), "{len} mod {n} on {platform:?}");
        }
    }
}
