//! Every shared operation against GMP or FLINT.

use num_bigint::{BigInt, BigUint};
use polyntt::int::{self, Crt, limbs};

use super::rivals::{self, Fmpz, Mpz, signed};
use crate::Random;

/// Uniform, all ones, sparse, or made of extreme limbs; the top ones may be zero.
fn awkward_limbs(random: &mut Random, len: usize) -> Vec<u64> {
    let kind = random.index(6);
    let mut limb = || match kind {
        0 => u64::MAX,
        1 if random.index(len) > 1 => 0,
        2 => [0, 1, 1 << 63, u64::MAX - 1, u64::MAX][random.index(5)],
        _ => random.word(),
    };
    (0..len).map(|_| limb()).collect()
}

fn integer_of(random: &mut Random, len: usize) -> BigInt {
    signed(random.index(2) == 0, &awkward_limbs(random, len))
}

fn integer(random: &mut Random, max_bits: usize) -> BigInt {
    let len = random.length(max_bits);
    integer_of(random, len) >> random.index(64)
}

fn polynomial(random: &mut Random) -> Vec<BigInt> {
    let (len, bits, constant) = (1 + random.length(12), random.length(11), random.index(4) == 0);
    let mut coefficient = || integer_of(random, bits.div_ceil(64)) >> (bits.wrapping_neg() % 64);
    if constant { vec![coefficient(); len] } else { (0..len).map(|_| coefficient()).collect() }
}

pub fn compare(random: &mut Random, cases: usize) -> usize {
    let checks = [product, product, division, gcd, text, polynomials, remainders, fraction];
    for case in 0..cases {
        assert!(checks[case % checks.len()](random), "case {case} differs");
    }
    cases
}

fn product(random: &mut Random) -> bool {
    let (m, n) = (1 + random.length(17), 1 + random.length(16));
    let (a, b) = (awkward_limbs(random, m.max(n)), awkward_limbs(random, m.min(n)));
    let a = if random.index(5) == 0 { &b } else { &a };
    let (mut ours, mut theirs) = (vec![1; a.len() + b.len()], vec![2; a.len() + b.len()]);
    limbs::product(&mut ours, a, &b).unwrap();
    rivals::gmp_product(&mut theirs, a, &b);
    ours == theirs
}

fn division(random: &mut Random) -> bool {
    let b = integer(random, 14);
    let a = match random.index(2) {
        0 => integer(random, 15),
        _ => int::product(&b, &integer(random, 14)).unwrap() + integer(random, 1),
    };
    match int::div_rem(&a, &b) {
        Ok(ours) => Mpz::new(&a).div_rem(&Mpz::new(&b)).map(|x| x.get()) == <[_; 2]>::from(ours),
        Err(_) => b == BigInt::ZERO,
    }
}

fn gcd(random: &mut Random) -> bool {
    let (factor, len) = (integer(random, 10), random.length(13));
    let a = integer_of(random, len);
    let b = if random.index(2) == 0 { integer_of(random, len) } else { integer(random, 13) };
    let [a, b] = [a, b].map(|x| int::product(&x, &factor).unwrap());
    let theirs = Mpz::new(&a).xgcd(&Mpz::new(&b)).map(|x| x.get());
    int::gcd(&a, &b).unwrap() == theirs[0] && theirs == <[_; 3]>::from(int::xgcd(&a, &b).unwrap())
}

fn text(random: &mut Random) -> bool {
    let radix = if random.index(2) == 0 { 10 } else { 2 + random.index(35) as u32 };
    let x = match random.index(4) {
        0 => BigInt::from(radix).pow(random.length(16) as u32) - random.index(2),
        _ => integer(random, 14),
    };
    let theirs = Mpz::new(&x).format(radix).into_string().unwrap();
    int::format(&x, radix).unwrap() == theirs && int::parse(&theirs, radix).unwrap() == x
}

fn polynomials(random: &mut Random) -> bool {
    let (a, b) = (polynomial(random), polynomial(random));
    let b = if random.index(5) == 0 { &a } else { &b };
    let theirs = rivals::flint_poly_product(&Fmpz::list(&a), &Fmpz::list(b));
    int::poly_product(&a, b).unwrap().into_iter().eq(theirs.iter().map(Fmpz::get))
}

fn remainders(random: &mut Random) -> bool {
    let (count, max_power) = (1 + random.length(7), 1 + random.length(6));
    let mut primes: Vec<_> = (0..count).map(|_| random.prime()).collect();
    if random.index(4) > 0 {
        primes.sort_unstable();
        primes.dedup();
    }
    let power = |p| BigUint::from(p).pow(1 + random.index(max_power) as u32);
    let (moduli, x): (Vec<_>, _) = (primes.into_iter().map(power).collect(), integer(random, 12));
    let residues = int::remainders(&x, &moduli).unwrap();
    let list = |values: &[BigUint]| -> Vec<_> {
        values.iter().map(|x| Fmpz::new(&x.clone().into())).collect()
    };
    let ours = Crt::new(&moduli).map(|crt| crt.chinese_remainder(&residues).unwrap().into());
    let congruent = |(r, m): (&BigUint, &BigUint)| {
        r < m && (&x - BigInt::from(r.clone())).magnitude() % m == BigUint::ZERO
    };
    residues.iter().zip(&moduli).all(congruent)
        && ours.ok() == rivals::flint_chinese_remainder(&list(&moduli), &list(&residues))
}

fn fraction(random: &mut Random) -> bool {
    let m = integer(random, 12).magnitude() + 3u8;
    let x = BigInt::from(integer_of(random, m.iter_u64_digits().len()).magnitude() % &m);
    let theirs = rivals::flint_fraction(&Fmpz::new(&x), &Fmpz::new(&m.clone().into()));
    int::rational_reconstruction(&x, &m).ok() == theirs
}
