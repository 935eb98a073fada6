//! Products of every other shape, and work on vectors.

use flint3_sys::*;
use num_bigint::{BigInt, BigUint};
use polyntt::mul::{self, Domain};
use polyntt::ring::vector;
use polyntt::{Ring, int};

use crate::Random;
use crate::int::rivals::{Fmpz, flint_poly_product};
use crate::poly::rivals::{FlintPoly, words};

fn flint_product(n: u64, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut c = FlintPoly::new(n, &[]);
    // SAFETY: all three are initialized.
    unsafe { nmod_poly_mul(&mut c.0, &FlintPoly::new(n, a).0, &FlintPoly::new(n, b).0) };
    words(&c.0).to_vec()
}

pub fn vectors(random: &mut Random) {
    let ((n, ring), len) = (random.ring(), random.length(14));
    let ([x, y], c) =
        ([(); 2].map(|()| random.awkward_residues(n, len)), random.awkward_residues(n, 1)[0]);
    let (mut ours, mut theirs, zero) = (x.clone(), x.clone(), FlintPoly::new(n, &[]));
    let modulus = || nmod_t { ..zero.0.mod_ };
    let (z, w, count) = (theirs.as_mut_ptr(), y.as_ptr(), len as i64);
    vector::add(&ring, &mut ours, &y).unwrap();
    vector::scale(&ring, &mut ours, c).unwrap();
    vector::sub(&ring, &mut ours, &y).unwrap();
    vector::neg(&ring, &mut ours).unwrap();
    vector::add_scaled(&ring, &mut ours, &y, c).unwrap();
    vector::mul(&ring, &mut ours, &y).unwrap();
    vector::add_product(&ring, &mut ours, &x, &y).unwrap();
    // SAFETY: the vectors have `count` residues, and FLINT lets a result replace an operand.
    let dot = unsafe {
        _nmod_vec_add(z, z, w, count, modulus());
        _nmod_vec_scalar_mul_nmod(z, z, count, c, modulus());
        _nmod_vec_sub(z, z, w, count, modulus());
        _nmod_vec_neg(z, z, count, modulus());
        _nmod_vec_scalar_addmul_nmod(z, w, count, c, modulus());
        let times = |a, b| n_mulmod2_preinv(a, b, n, modulus().ninv);
        (0..len).for_each(|i| *z.add(i) = n_addmod(times(*z.add(i), y[i]), times(x[i], y[i]), n));
        (0..len).fold(0, |sum, i| n_addmod(sum, times(x[i], y[i]), n))
    };
    assert!(ours == theirs && vector::dot(&ring, &x, &y) == Ok(dot), "{len} words mod {n}");
}

pub fn cyclic_and_prepared(random: &mut Random) {
    let ((n, ring), len, is_negacyclic) =
        (random.ring(), 1 + random.length(13), random.index(2) == 0);
    let [a, b] = [(); 2].map(|()| random.awkward_residues(n, len));
    let (mut expected, mut out) = (vec![0; len], vec![0; len]);
    for (k, c) in flint_product(n, &a, &b).iter().enumerate() {
        let c = if k >= len && is_negacyclic { ring.neg(c) } else { *c };
        expected[k % len] = ring.add(&expected[k % len], &c);
    }
    let product = if is_negacyclic { mul::negacyclic_product } else { mul::cyclic_product };
    product(&ring, &mut out, &a, &b).unwrap();
    assert!(out == expected, "cyclic product of {len} mod {n}");

    let domain =
        if is_negacyclic { Domain::negacyclic(&ring, len) } else { Domain::cyclic(&ring, len) }
            .unwrap();
    let ([a, b], mut sum) = ([a, b].map(|x| domain.prepare(&x).unwrap()), domain.sum().unwrap());
    sum.add_product(&a, &b).unwrap();
    sum.sub_product(&b, &b).unwrap();
    sum.add_product(&b, &b).unwrap();
    sum.take(&mut out).unwrap();
    assert!(out == expected, "sum of products of {len} mod {n}");
}

/// Two variables, which FLINT multiplies by Kronecker's substitution.
pub fn multivariate(random: &mut Random) {
    let ((n, ring), shape) = (random.ring(), [(); 2].map(|()| 1 + random.length(6)));
    let ([rows, cols], len) = (shape, shape[0] * shape[1]);
    let [a, b] = [(); 2].map(|()| random.awkward_residues(n, len));
    let spread =
        |x: &[u64]| Vec::from_iter(x.chunks(cols).flat_map(|row| [row, &vec![0; cols]].concat()));
    let (mut cyclic, mut truncated, mut out) = (vec![0; len], vec![0; len], vec![0; len]);
    for (k, c) in flint_product(n, &spread(&a), &spread(&b)).iter().enumerate() {
        let (i, j) = (k / (2 * cols), k % (2 * cols));
        let place = i % rows * cols + j % cols;
        cyclic[place] = ring.add(&cyclic[place], c);
        if i < rows && j < cols {
            truncated[place] = *c;
        }
    }
    mul::cyclic_multivariate_product(&ring, &mut out, &a, &b, &shape).unwrap();
    assert!(out == cyclic, "cyclic product of {shape:?} mod {n}");
    mul::truncated_multivariate_product(&ring, &mut out, &a, &b, &shape).unwrap();
    assert!(out == truncated, "truncated product of {shape:?} mod {n}");
}

pub fn large_modulus(random: &mut Random) {
    let number =
        |random: &mut Random, len| (0..len).fold(BigUint::ZERO, |x, _| (x << 64) + random.word());
    let width = 1 + random.length(4);
    let n = (number(random, width) >> random.index(64)) + 2u8;
    let [a, b] = [(); 2].map(|()| {
        let (len, is_extreme) = (1 + random.length(10), random.index(3) == 0);
        Vec::from_iter(
            (0..len).map(|_| if is_extreme { &n - 1u8 } else { number(random, width) % &n }),
        )
    });
    let list = |x: &[BigUint]| Fmpz::list(&Vec::from_iter(x.iter().cloned().map(BigInt::from)));
    let mut theirs = Vec::from_iter(
        flint_poly_product(&list(&a), &list(&b)).iter().map(|c| c.get().magnitude() % &n),
    );
    let mut ours = int::poly_product_mod(&a, &b, &n).unwrap();
    [&mut ours, &mut theirs].into_iter().for_each(|c| c.resize(a.len() + b.len(), BigUint::ZERO));
    assert!(ours == theirs, "{} by {} mod {n}", a.len(), b.len());
}
