//! The kernels for moduli of several limbs: their lazy sums at their bounds, and what is built on
//! them.

use num_bigint::BigUint;
use polyntt::PolyRing;
use polyntt::big::{Plan, Residue};
use polyntt_kernels::Platform;
use polyntt_kernels::big::{
    BigModulus, Lines, MAX_LIFTED_PRIMES, Order, TileKernel, lifter, tile_kernel,
};

use crate::common::big::*;
use crate::common::*;

fn modulus(n: &BigUint, platform: Platform) -> BigModulus {
    let limbs = n.to_u64_digits();
    BigModulus::new(
        &limbs,
        (near_power(128 * (limbs.len() as u32 + 1), -1) / n).to_u64_digits(),
        platform,
    )
}

/// A kernel on digits, with what its documentation says about them.
struct Digits {
    kernel: Box<dyn TileKernel>,
    p: BigUint,
    /// The multiple of `p` that fills the kernel's limbs.
    multiple: BigUint,
    count: usize,
    bits: usize,
}

impl Digits {
    fn new(p: &BigUint, platform: Platform) -> Self {
        let kernel = tile_kernel(&modulus(p, platform), platform);
        let (count, size) =
            (kernel.row_len() / kernel.lanes(), if p.bits() > 128 { 256 } else { 128 });
        let bits = if 52 * (count - 1) < size { 52 } else { 29 };
        Self { kernel, p: p.clone(), multiple: p << (size as u64 - p.bits()), count, bits }
    }

    /// In all lanes, the largest value below `hundredths` of the multiple whose lower digits are the
    /// largest below `slack` times their range.
    fn largest(&self, hundredths: u32, slack: u64) -> Vec<u64> {
        let top = (&self.multiple * hundredths / 100u8) >> (self.bits * (self.count - 1));
        let digits = (1..self.count).map(|_| (slack << self.bits) - 1);
        let digits = digits.chain([u64::try_from(top).unwrap() - slack]);
        digits.flat_map(|digit| vec![digit; self.kernel.lanes()]).collect()
    }

    /// The value in the last lane, which must be within these bounds.
    fn value(&self, row: &[u64], hundredths: u32, slack: u64) -> BigUint {
        let digits = row.chunks(self.kernel.lanes()).map(|lanes| lanes[lanes.len() - 1]);
        assert!(digits.clone().all(|digit| digit < slack << self.bits));
        let value = digits.rev().fold(BigUint::ZERO, |x, digit| (x << self.bits) + digit);
        assert!(&value * 100u8 < &self.multiple * hundredths);
        value % &self.p
    }

    /// The digits of the first lane as the multiplier takes them. IFMA reads only 52 bits, so there
    /// the kernel carries first.
    fn multiplied(&self, row: &[u64]) -> Vec<u64> {
        let mut digits = Vec::from_iter(row.iter().copied().step_by(self.kernel.lanes()));
        if self.bits == 52 && self.kernel.lanes() > 1 {
            for j in 1..self.count {
                digits[j] += digits[j - 1] >> 52;
                digits[j - 1] %= 1 << 52;
            }
        }
        digits
    }

    /// A table whose rows all have the largest digits that a residue can have, and that residue.
    fn largest_rows(&self) -> (Vec<u64>, BigUint) {
        let low_bits = (self.p.bits() as usize - 1) / self.bits * self.bits;
        let row = (&self.p >> low_bits << low_bits) - 1u8;
        let digit =
            |j: usize| u64::try_from((&row >> (j * self.bits)) % (1u64 << self.bits)).unwrap();
        let digits: Vec<_> = (0..self.count * self.count).map(|i| digit(i % self.count)).collect();
        let pack = |pair: &[u64]| pair.iter().rev().fold(0, |word, digit| word << 32 | digit);
        (if self.bits == 52 { digits } else { digits.chunks(2).map(pack).collect() }, row)
    }
}

#[test]
fn layers_keep_their_bounds_at_the_largest_values() {
    for platform in platforms() {
        for p in limit_primes().filter(|p| p.bits() <= 256) {
            let digits = Digits::new(&p, platform);
            let (table, row) = digits.largest_rows();
            let (loose, widest) = (digits.largest(551, 5), digits.largest(751, 7));
            let (x, y) = (digits.value(&loose, 551, 5), digits.value(&widest, 751, 7));
            let digit_sum = digits.multiplied(&widest).into_iter().sum::<BigUint>();
            let unshift = BigUint::from(1u8 << 2).pow(digits.bits as u32).modinv(&p).unwrap();
            for (w, product) in [(None, y), (Some(&table[..]), digit_sum * row * unshift % &p)] {
                for (tightened, hundredths, slack) in [(0, 751, 7), (usize::MAX, 351, 3)] {
                    let (mut sum, mut difference) = (loose.clone(), widest.clone());
                    digits.kernel.layer([&mut sum, &mut difference], w, tightened);
                    assert_eq!(digits.value(&sum, hundredths, slack), (&x + &product) % &p);
                    assert_eq!(
                        digits.value(&difference, hundredths, slack),
                        (&x + &p - &product) % &p
                    );
                }
            }

            let (width, minus_one) = (p.bits().div_ceil(64) as usize, [&p - 1u8]);
            let stored = |tile: &[u64], are_products| {
                let mut limbs = vec![0; width];
                digits.kernel.store(
                    &mut Lines::rows(&mut limbs, 1, width),
                    tile,
                    Order::Natural,
                    are_products,
                );
                from_limbs(&limbs)
            };
            assert_eq!(stored(&loose, false), x, "{p} on {platform:?}");
            let (mut tile, factor) = (loose.clone(), to_limbs(&minus_one, width));
            digits.kernel.twist(&mut tile, [&factor, &factor], Order::Natural);
            assert_eq!(stored(&tile, true), (&p - &x) % &p, "{p} on {platform:?}");
        }
    }
}

#[test]
fn lifts_reach_their_bound() {
    let primes: Vec<_> = polyntt::ntt::primes(50, 2).unwrap().take(MAX_LIFTED_PRIMES).collect();
    for (count, bits) in [(1, 2), (3, 64), (6, 128), (11, 256), (MAX_LIFTED_PRIMES, 3136)] {
        let (primes, n) = (&primes[..count], near_power(bits, -1));
        let product: BigUint = primes.iter().product();
        let cofactors: Vec<_> = primes.iter().map(|p| &product / p).collect();
        // The extremes of either sign, and the number whose terms are all the largest.
        let limit = &product * 499u16 / 1000u16;
        let crowded =
            cofactors.iter().zip(primes).map(|(c, p)| c * (p - 1)).sum::<BigUint>() % &product;
        let numbers = [&product - &limit, limit, crowded, BigUint::ZERO];
        let row = |(p, cofactor): (&u64, &BigUint)| {
            let inverse = (cofactor % p).modinv(&(*p).into()).unwrap();
            numbers.each_ref().map(|c| u64::try_from(c % p * &inverse % p).unwrap()).repeat(4)
        };
        let rows: Vec<_> = primes.iter().zip(&cofactors).flat_map(row).collect();
        let signed =
            |c: &BigUint| if c * 2u8 < product { c % &n } else { (&n - (&product - c) % &n) % &n };
        for platform in platforms() {
            let (n, mut out) =
                (modulus(&n, platform), vec![0; 16 * (bits.div_ceil(64) as usize + 1)]);
            lifter(&n, primes, platform).lift(&mut out, &rows);
            for (limbs, c) in out.chunks(n.width() + 1).zip(numbers.iter().cycle()) {
                assert_eq!(from_limbs(&limbs[..n.width()]), signed(c), "{count} on {platform:?}");
            }
        }
    }
}

#[test]
fn transforms_evaluate_at_each_limit() {
    let mut random = Random::new(1);
    for (i, p) in limit_primes().enumerate() {
        for ring in big_rings(&p) {
            // Tiles that are partly empty, and those of an even and of an odd number of layers.
            for len in [2, 16, if i % 2 == 0 { 128 } else { 512 }] {
                let (a, shift) =
                    (random.big_extremes(&p, len), BigUint::from(1 + random.index(2) * 6));
                let plan = Plan::builder(&ring, len).coset((&shift).into()).build().unwrap();
                let (width, root) = (ring.width(), BigUint::from(plan.root()));
                let mut data = to_limbs(&a, width);
                plan.forward(&mut data).unwrap();
                for j in [0, len - 1, random.index(len)] {
                    let point = root.modpow(&j.into(), &p) * &shift;
                    assert_eq!(
                        from_limbs(&data[j * width..][..width]),
                        big_value(&a, &point, &p),
                        "{plan:?}"
                    );
                }
                let (mut sum, values) = (data.clone(), data.chunks(width).map(from_limbs));
                plan.add_product(&mut sum, &data, &data).unwrap();
                assert_eq!(
                    sum,
                    to_limbs(&Vec::from_iter(values.map(|x| (&x * &x + x) % &p)), width)
                );
                plan.inverse(&mut data).unwrap();
                assert_eq!(data, to_limbs(&a, width), "{plan:?}");
            }
        }
    }
}

#[test]
fn products_of_the_largest_residues() {
    // With 64 terms, 121 and 246 bits are the most that five and ten primes serve.
    for (bits, offset) in [(64, 1), (121, -1), (122, 0), (246, -1), (256, -1), (256, 0), (480, -1)]
    {
        let n = near_power(bits, offset);
        for ring in big_rings(&n) {
            let (a, mut out) =
                (vec![Residue::from(&(&n - 1u8)); 200], vec![Residue::default(); 263]);
            ring.middle_product(&mut out, &a, &a[..64], 0).unwrap();
            let terms = (0..263).map(|k| Residue::from((k + 1).min(263 - k).min(64)));
            assert!(out.into_iter().eq(terms), "{ring:?}");
        }
    }
}
