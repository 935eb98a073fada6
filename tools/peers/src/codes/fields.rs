//! Products of polynomials over GF(2^m) and GF(p^k), beside NTL's `GF2EX` and `zz_pEX`.

use std::fmt::Debug;

use polyntt::field::{BinaryField, ExtensionField, Gf256, ZechField};
use polyntt::poly::Poly;
use polyntt::ring::FiniteField;
use polyntt::{PolyRing, Zn};

use crate::race::Race;
use crate::{Filter, Random, Report, against};

unsafe extern "C" {
    fn ntl_field_product_new(
        p: u64,
        modulus: *const u64,
        degree: usize,
        a: *const u64,
        b: *const u64,
        len: usize,
    ) -> *mut u8;
    fn ntl_field_product_run(product: *mut u8);
    fn ntl_field_product_digit(product: *const u8, i: usize, j: usize) -> u64;
    fn ntl_field_product_free(product: *mut u8);
}

/// A field whose elements can be spelled out for NTL.
trait Spelled: FiniteField + PolyRing + PartialEq + Debug {
    fn modulus(&self) -> (u64, Vec<u64>);
    fn digits(&self, a: &Self::Elem) -> Vec<u64>;
}

fn spell(word: u128, p: u128, len: u32) -> Vec<u64> {
    (0..len).map(|i| (word / p.pow(i) % p) as u64).collect()
}

impl Spelled for BinaryField {
    fn modulus(&self) -> (u64, Vec<u64>) {
        (2, spell(self.polynomial(), 2, self.degree() + 1))
    }

    fn digits(&self, &a: &u64) -> Vec<u64> {
        spell(a.into(), 2, self.degree())
    }
}

impl Spelled for Gf256 {
    fn modulus(&self) -> (u64, Vec<u64>) {
        (2, spell(self.polynomial().into(), 2, 9))
    }

    fn digits(&self, &a: &u8) -> Vec<u64> {
        spell(a.into(), 2, 8)
    }
}

impl Spelled for ZechField {
    fn modulus(&self) -> (u64, Vec<u64>) {
        (self.base().modulus() as u64, self.polynomial().to_vec())
    }

    fn digits(&self, &a: &u64) -> Vec<u64> {
        spell(a.into(), self.base().modulus(), self.degree())
    }
}

impl Spelled for ExtensionField {
    fn modulus(&self) -> (u64, Vec<u64>) {
        (self.base().modulus() as u64, self.polynomial().to_vec())
    }

    fn digits(&self, a: &Vec<u64>) -> Vec<u64> {
        a.clone()
    }
}

/// Compares a random product with NTL's, and then hands both computations to `time`.
fn product<F: Spelled>(
    field: &F,
    len: usize,
    random: &mut Random,
    time: impl FnOnce(&mut dyn FnMut(), &mut dyn FnMut()),
) {
    let operands =
        [(); 2].map(|()| (0..len).map(|_| field.random(&mut || random.word())).collect::<Vec<_>>());
    let spelled =
        operands.each_ref().map(|a| a.iter().flat_map(|c| field.digits(c)).collect::<Vec<_>>());
    let ((p, modulus), [a, b]) = (field.modulus(), operands.map(|a| Poly::new(field, a).unwrap()));
    let mut ours = || drop(a.try_mul(&b).unwrap());
    if against::is_on() {
        return time(&mut ours, &mut || {});
    }
    let c = a.try_mul(&b).unwrap();
    // SAFETY: both operands have `len` elements of `degree` digits, and the handle is freed once,
    // after its last use.
    unsafe {
        let [x, y] = spelled.each_ref().map(|digits| digits.as_ptr());
        let ntl = ntl_field_product_new(p, modulus.as_ptr(), modulus.len() - 1, x, y, len);
        ntl_field_product_run(ntl);
        for i in 0..2 * len {
            let theirs: Vec<_> =
                (0..modulus.len() - 1).map(|j| ntl_field_product_digit(ntl, i, j)).collect();
            assert_eq!(field.digits(&c.coefficient(i)), theirs, "NTL differs: {field:?}, {len}");
        }
        time(&mut ours, &mut || ntl_field_product_run(ntl));
        ntl_field_product_free(ntl);
    }
}

pub fn race(filter: &Filter, report: &mut Report) {
    fn row(race: &mut Race, filter: &Filter, name: &str, field: impl Spelled) {
        for len in race.sizes(filter, name, &[16, 256, 1 << 12, 1 << 16]) {
            product(&field, len, &mut Random::new(1), |ours, ntl| {
                _ = race.run(name, len, ours, &mut [("NTL", ntl)])
            });
        }
    }
    let (mut race, ring) =
        (Race::new("fields", "Products over extension fields", "terms"), |p| Zn::new(p).unwrap());
    row(&mut race, filter, "GF(2^8)", Gf256::new().unwrap());
    for degree in [16, 32, 64] {
        row(&mut race, filter, &format!("GF(2^{degree})"), BinaryField::new(degree).unwrap());
    }
    row(&mut race, filter, "GF(3^8)", ZechField::new(&ring(3), 8).unwrap());
    row(&mut race, filter, "GF(BabyBear^4)", ExtensionField::new(&ring(0x7800_0001), 4).unwrap());
    report.race(&race);
}

pub fn compare(random: &mut Random) {
    let (len, degree) = (random.length(11), 1 + random.index(64));
    match random.index(4) {
        0 => product(&Gf256::new().unwrap(), len, random, |_, _| {}),
        1 => product(&BinaryField::new(degree as u32).unwrap(), len, random, |_, _| {}),
        2 => {
            let base = Zn::new([2, 3, 5, 7][random.index(4)]).unwrap();
            product(&ZechField::new(&base, 1 + degree % 5).unwrap(), len, random, |_, _| {});
        }
        _ => {
            // NTL stops at 60 bits.
            let p = std::iter::repeat_with(|| random.prime()).find(|p| p >> 60 == 0).unwrap();
            product(
                &ExtensionField::new(&Zn::new(p).unwrap(), 1 + degree / 4).unwrap(),
                len / 4,
                random,
                |_, _| {},
            );
        }
    }
}
