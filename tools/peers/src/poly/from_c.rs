//! Short operations of any shape through the C interface, beside FLINT's calls on bare arrays.

use flint3_sys::*;
use polyntt::Zn;
use polyntt::poly::Poly;

use crate::capi::Ring;
use crate::moduli::{NTT_30, PRIME_50, PRIME_60, PRIME_64};
use crate::mul::case::Case;
use crate::mul::rivals::flint_modulus;
use crate::race::Race;
use crate::shapes::{Draw, PLAIN, Shape};
use crate::{Filter, Random, Report};

const LEAST: usize = 2;
const SHAPES_IN_A_CELL: usize = 7;

/// One row of the table.
struct Row<'a> {
    race: &'a mut Race,
    case: &'a str,
    p: u64,
    ring: Ring,
}

pub fn race(filter: &Filter, report: &mut Report) {
    type Operation = fn(&mut Row<'_>, Draw);
    let operations: [(&str, Operation); 5] = [
        ("product", product),
        ("inverse", inverse),
        ("division", division),
        ("gcd", gcd),
        ("interpolation", interpolation),
    ];
    let mut race =
        Race::new("short-from-c", "From 2 to 200 terms, through the C interface", "terms")
            .seeded(LEAST, &[4, 8, 16, 32, 64, 128, 200]);
    for (operation, run) in operations {
        for (name, p) in [NTT_30, PRIME_50, PRIME_60, PRIME_64] {
            let case = format!("{operation} mod {name}");
            for draw in race.draws(filter, &case, |_| SHAPES_IN_A_CELL) {
                run(&mut Row { race: &mut race, case: &case, p, ring: Ring::new(p) }, draw);
            }
        }
    }
    report.race(&race);
}

/// No coefficient is zero, so the lengths are exact and every division succeeds.
fn units(random: &mut Random, p: u64, len: usize) -> Vec<u64> {
    (0..len).map(|_| 1 + random.below(p - 1)).collect()
}

/// Compares and then times two calls that each fill `len` words.
fn meet(
    race: &mut Race,
    case: &str,
    shape: Shape,
    len: usize,
    ours: impl Fn(&mut [u64]),
    flint: impl Fn(*mut u64),
) {
    let (mut out, mut theirs) = (vec![1; len], vec![0; len]);
    ours(&mut out);
    flint(theirs.as_mut_ptr());
    assert!(out == theirs, "FLINT differs: {case}, {}", shape.text);
    race.run(
        case,
        shape,
        &mut || ours(&mut out),
        &mut [("FLINT", &mut || flint(theirs.as_mut_ptr()))],
    );
}

fn product(Row { race, case, p, ring }: &mut Row<'_>, draw: Draw) {
    let product = Case::draw(*p, draw, LEAST);
    let (part, [a, b]) = (product.product.part, product.operands());
    product.race(race, case, |out| ring.product(part, out, a, b), product.flint(), false);
}

fn inverse(Row { race, case, p, ring }: &mut Row<'_>, mut draw: Draw) {
    let (size, kind) = (draw.size, draw.kind(&["any length", "any length", "unequal"]));
    let len = if kind == "unequal" { draw.shorter(LEAST) } else { size };
    let (a, modulus) = (units(&mut draw.random, *p, len), flint_modulus(*p));
    // SAFETY: the output has `size` words, and the constant term is a unit.
    let flint = |out| unsafe {
        _nmod_poly_inv_series(out, a.as_ptr(), len as _, size as _, nmod_t { ..modulus })
    };
    let shape = Shape { size, kind, text: format!("{len} terms to {size}") };
    meet(race, case, shape, size, |out| ring.inverse(out, &a), flint);
}

/// The size is the dividend's. The plain divisor has half its degree.
fn division(Row { race, case, p, ring }: &mut Row<'_>, mut draw: Draw) {
    let (size, kind) = (draw.size, draw.kind(&["nearly equal", "unequal", "any length"]));
    let len = match kind {
        PLAIN => size / 2 + 1,
        "nearly equal" => draw.near(LEAST),
        "unequal" => draw.shorter(LEAST),
        _ => LEAST + draw.random.index(size + 1 - LEAST),
    };
    let [a, b] = [size, len].map(|len| units(&mut draw.random, *p, len));
    let (q_len, modulus) = (size + 1 - len, flint_modulus(*p));
    let ours = |out: &mut [u64]| {
        let (q, r) = out.split_at_mut(q_len);
        ring.div_rem(q, r, &a, &b);
    };
    // SAFETY: the output's `size` words hold the quotient and then the remainder.
    let flint = |q: *mut u64| unsafe {
        let (a, b) = (a.as_ptr(), b.as_ptr());
        _nmod_poly_divrem(q, q.add(q_len), a, size as _, b, len as _, nmod_t { ..modulus })
    };
    meet(race, case, Shape { size, kind, text: format!("{size} by {len}") }, size, ours, flint);
}

fn gcd(Row { race, case, p, ring }: &mut Row<'_>, mut draw: Draw) {
    let (size, kind) = (draw.size, draw.kind(&["nearly equal", "unequal", "common factor"]));
    let len = match kind {
        PLAIN => size,
        "unequal" => draw.shorter(LEAST),
        _ => draw.near(LEAST),
    };
    let degree = if kind == "common factor" { 1 + draw.random.index(len / 2) } else { 0 };
    let field = Zn::new(*p).unwrap();
    let mut poly = |len| Poly::new(&field, units(&mut draw.random, *p, len)).unwrap();
    let factor = poly(degree + 1);
    let [a, b] = [size, len].map(|len| (poly(len - degree) * &factor).into_coefficients());
    let modulus = flint_modulus(*p);
    // SAFETY: the output has the shorter operand's length. FLINT also uses it as scratch space.
    let flint = |g: *mut u64| unsafe {
        let (a, b) = (a.as_ptr(), b.as_ptr());
        let found = _nmod_poly_gcd(g, a, size as _, b, len as _, nmod_t { ..modulus });
        if found == 1 {
            *g = 1
        } else {
            _nmod_poly_make_monic(g, g, found, nmod_t { ..modulus })
        }
        g.add(found as _).write_bytes(0, len - found as usize);
    };
    let text = format!("{size} and {len} with a gcd of degree {degree}");
    meet(race, case, Shape { size, kind, text }, len, |out| ring.gcd(out, &a, &b), flint);
}

fn interpolation(Row { race, case, p, ring }: &mut Row<'_>, mut draw: Draw) {
    let (size, kind, modulus) = (draw.size, draw.kind(&["any length"]), flint_modulus(*p));
    let (points, values) = (draw.random.distinct(*p, size), draw.random.residues(*p, size));
    // SAFETY: all three arrays have `size` words, and the points are distinct.
    let flint = |out| unsafe {
        let (points, values) = (points.as_ptr(), values.as_ptr());
        _nmod_poly_interpolate_nmod_vec(out, points, values, size as _, nmod_t { ..modulus })
    };
    let shape = Shape { size, kind, text: format!("{size} points") };
    meet(race, case, shape, size, |out| ring.interpolate(out, &points, &values), flint);
}
