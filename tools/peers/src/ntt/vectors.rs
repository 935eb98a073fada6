//! The vector operations through the C interface, beside FLINT's and polyntt's own from Rust.

use flint3_sys::*;
use polyntt::Zn;
use polyntt::ring::vector;

use crate::capi::{self, Ring, Vector};
use crate::moduli::{NTT_30, PRIME_50, PRIME_64};
use crate::mul::rivals::flint_modulus;
use crate::race::Race;
use crate::shapes::{Draw, Shape};
use crate::{Filter, Report};

const OPERATIONS: [(&str, Vector); 8] = [
    ("x += y", Vector::Add),
    ("x -= y", Vector::Sub),
    ("x = -x", Vector::Neg),
    ("x *= y", Vector::Mul),
    ("x *= c", Vector::Scale),
    ("x += c y", Vector::AddScaled),
    ("x mod n", Vector::Reduce),
    ("dot product", Vector::Dot),
];

pub fn race(filter: &Filter, report: &mut Report) {
    let race = Race::new("vectors-from-c", "Vector operations, through the C interface", "length");
    let mut race = race.seeded(64, &[1 << 8, 1 << 12, 1 << 16]);
    for (name, operation) in OPERATIONS {
        for (modulus, n) in [NTT_30, PRIME_50, PRIME_64] {
            let case = format!("{name}, {modulus}");
            for draw in race.draws(filter, &case, |_| 2) {
                meet(&mut race, &case, (operation, n), draw);
            }
        }
    }
    report.race(&race);
}

/// A dot product goes to the first word of `x`.
fn meet(race: &mut Race, case: &str, (operation, n): (Vector, u64), mut draw: Draw) {
    let (len, c) = (draw.size, draw.random.below(n));
    let [mut x, y] = [(); 2].map(|()| draw.random.residues(n, len));
    if operation == Vector::Reduce {
        x = draw.random.words(len);
    }
    let (ring, modulus, split_radix) = (Zn::new(n).unwrap(), flint_modulus(n), (1 << 56) % n);
    let rust = |x: &mut [u64]| {
        match operation {
            Vector::Add => vector::add(&ring, x, &y),
            Vector::Sub => vector::sub(&ring, x, &y),
            Vector::Neg => vector::neg(&ring, x),
            Vector::Mul => vector::mul(&ring, x, &y),
            Vector::Scale => vector::scale(&ring, x, c),
            Vector::AddScaled => vector::add_scaled(&ring, x, &y, c),
            Vector::Reduce => vector::reduce(&ring, x),
            Vector::Dot => vector::dot(&ring, x, &y).map(|dot| x[0] = dot),
        }
        .unwrap()
    };
    // SAFETY: both arrays have `len` words, and FLINT lets an operand be the output.
    let flint = |x: &mut [u64]| unsafe {
        let (x, y, len, m) = (x.as_mut_ptr(), y.as_ptr(), len as _, || nmod_t { ..modulus });
        match operation {
            Vector::Add => _nmod_vec_add(x, x, y, len, m()),
            Vector::Sub => _nmod_vec_sub(x, x, y, len, m()),
            Vector::Neg => _nmod_vec_neg(x, x, len, m()),
            Vector::Scale => _nmod_vec_scalar_mul_nmod(x, x, len, c, m()),
            Vector::AddScaled => _nmod_vec_scalar_addmul_nmod(x, y, len, c, m()),
            Vector::Reduce => _nmod_vec_reduce(x, x, len, m()),
            // What FLINT's inline `_nmod_vec_dot` picks for these three moduli.
            Vector::Dot => {
                *x = match n.ilog2() {
                    ..30 => _nmod_vec_dot2_split(x, y, len, m(), split_radix),
                    30..50 => _nmod_vec_dot2(x, y, len, m()),
                    _ => _nmod_vec_dot3(x, y, len, m()),
                }
            }
            Vector::Mul => unreachable!("FLINT has no elementwise product"),
        }
    };
    let rivals: [capi::Rival<'_, u64>; 2] = [(capi::RUST, &rust), ("FLINT", &flint)];
    let rivals = &rivals[..if operation == Vector::Mul { 1 } else { 2 }];
    let shape = Shape { kind: draw.kind(&["any length"]), ..len.into() };
    capi::meet((race, case, shape), &x, &Ring::new(n).vector(operation, &y, c), rivals);
}
