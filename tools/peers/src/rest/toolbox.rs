//! The parts of the toolbox whose results FLINT gives only by way of simpler calls.

use std::mem::zeroed;

use flint3_sys::*;
use num_bigint::BigInt;
use polyntt::poly::{Poly, RemainderTree};
use polyntt::{Ring, Zn};

use crate::Random;
use crate::int::rivals::Fmpz;
use crate::poly::rivals::{FlintPoly, trim, words};

fn field(random: &mut Random) -> (u64, Zn) {
    let p = random.prime();
    (p, Zn::new(p).unwrap())
}

fn poly(random: &mut Random, ring: &Zn, bits: usize) -> Poly {
    let len = random.length(bits);
    Poly::new(ring, random.awkward_residues(ring.modulus() as u64, len)).unwrap()
}

// SAFETY, throughout: FLINT's objects are initialized, and cleared after their last use.

pub fn logarithm(random: &mut Random) {
    let p = std::iter::repeat_with(|| random.prime()).find(|p| (3..1 << 24).contains(p)).unwrap();
    let (field, a) = (Zn::new(p).unwrap(), 1 + random.below(p - 1));
    let (base, theirs) = unsafe {
        let mut table = zeroed();
        nmod_discrete_log_pohlig_hellman_init(&mut table);
        nmod_discrete_log_pohlig_hellman_precompute_prime(&mut table, p);
        let found = (table.alpha, nmod_discrete_log_pohlig_hellman_run(&table, a));
        nmod_discrete_log_pohlig_hellman_clear(&mut table);
        found
    };
    assert_eq!(field.discrete_log(&a, &base), Ok(theirs), "log of {a} to {base} mod {p}");
}

pub fn half_gcd(random: &mut Random) {
    let (p, field) = field(random);
    let (b, top) = (poly(random, &field, 9), poly(random, &field, 4));
    let a = poly(random, &field, 9).truncated(b.coefficients().len()).unwrap()
        + (top * Poly::x(&field) + 1).shift_left(b.coefficients().len()).unwrap();
    let degree = random.index(a.coefficients().len());
    let row =
        |r: &Poly, s: u64, t: u64| [r.coefficients(), &[s], &[t]].map(|x| FlintPoly::new(p, x));
    let (mut rows, mut quotients) = ([row(&a, 1, 0), row(&b, 0, 1)], Vec::new());
    while words(&rows[1][0].0).len() > degree {
        let [mut q, mut product] = [(); 2].map(|()| FlintPoly::new(p, &[]));
        let [first, second] = &mut rows;
        unsafe {
            nmod_poly_div(&mut q.0, &first[0].0, &second[0].0);
            for (x, y) in first.iter_mut().zip(second) {
                nmod_poly_mul(&mut product.0, &q.0, &y.0);
                nmod_poly_sub(&raw mut x.0, &raw const x.0, &product.0);
            }
        }
        rows.swap(0, 1);
        quotients.push(q);
    }
    let halt = a.half_gcd(&b, degree).unwrap();
    let ours = halt.rows().as_flattened().iter().chain(halt.quotients()).map(Poly::coefficients);
    let theirs = rows.as_flattened().iter().chain(&quotients).map(|f| words(&f.0));
    assert!(ours.eq(theirs), "half-gcd of {a} and {b} to {degree} mod {p}");
}

pub fn remainders(random: &mut Random) {
    let (p, field) = field(random);
    let (a, count) = (poly(random, &field, 12), 1 + random.length(7));
    let monic = |random: &mut Random| {
        let len = 1 + random.length(5);
        Poly::new(&field, [random.residues(p, len), vec![1]].concat()).unwrap()
    };
    let moduli = Vec::from_iter((0..count).map(|_| monic(random)));
    let flint = |f: &Poly| FlintPoly::new(p, f.coefficients());
    let remainder = |f: &FlintPoly, m: &FlintPoly| {
        let mut r = FlintPoly::new(p, &[]);
        unsafe { nmod_poly_rem(&mut r.0, &f.0, &m.0) };
        words(&r.0).to_vec()
    };
    let (tree, whole) = (RemainderTree::new(&field, &moduli).unwrap(), flint(&a));
    let (residues, mut product, mut are_coprime) =
        (tree.remainders(&a).unwrap(), FlintPoly::new(p, &[1]), true);
    for (r, m) in residues.iter().zip(&moduli) {
        let (m, mut common) = (flint(m), FlintPoly::new(p, &[]));
        assert!(r.coefficients() == remainder(&whole, &m), "{count} remainders mod {p}");
        unsafe {
            nmod_poly_gcd(&mut common.0, &product.0, &m.0);
            nmod_poly_mul(&raw mut product.0, &raw const product.0, &m.0);
        }
        are_coprime &= words(&common.0) == [1];
    }
    let ours = tree.chinese_remainder(&residues).ok().map(Poly::into_coefficients);
    assert!(ours == are_coprime.then(|| remainder(&whole, &product)), "CRT of {count} mod {p}");
}

pub fn geometric(random: &mut Random) {
    let (p, field) = field(random);
    let (a, count, [start, ratio]) = (
        poly(random, &field, 12),
        random.length(12),
        [(); 2].map(|()| random.awkward_residues(p, 1)[0]),
    );
    let points = Vec::from_iter(
        std::iter::successors(Some(start), |x| Some(field.mul(x, &ratio))).take(count),
    );
    let (mut theirs, f) = (vec![0; count], FlintPoly::new(p, a.coefficients()));
    unsafe {
        nmod_poly_evaluate_nmod_vec(theirs.as_mut_ptr(), &f.0, points.as_ptr(), count as i64)
    };
    assert!(
        a.evaluate_geometric(&start, &ratio, count).unwrap() == theirs,
        "{count} values mod {p}"
    );
    let are_distinct = std::collections::HashSet::<_>::from_iter(&points).len() == count;
    if are_distinct && count >= a.coefficients().len() && start != 0 && ratio != 0 {
        assert!(
            Poly::interpolate_geometric(&field, &start, &ratio, &theirs) == Ok(a),
            "{count} points mod {p}"
        );
    }
}

/// Modulo any number, a resultant is that of the integers.
pub fn composite_resultant(random: &mut Random) {
    let (n, ring) = random.ring();
    let [a, b] = [(); 2].map(|()| poly(random, &ring, 5));
    let mut theirs = Fmpz::default();
    unsafe {
        let mut pair: [fmpz_poly_struct; 2] = zeroed();
        for (f, ours) in pair.iter_mut().zip([&a, &b]) {
            fmpz_poly_init(f);
            trim(ours.coefficients())
                .iter()
                .zip(0..)
                .for_each(|(&c, k)| fmpz_poly_set_coeff_ui(f, k, c));
        }
        fmpz_poly_resultant(&mut theirs.0, &pair[0], &pair[1]);
        pair.iter_mut().for_each(|f| fmpz_poly_clear(f));
    }
    assert_eq!(
        BigInt::from(a.resultant(&b).unwrap()),
        (theirs.get() % n + n) % n,
        "{a}, {b} mod {n}"
    );
}
