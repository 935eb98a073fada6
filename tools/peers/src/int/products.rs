//! Products of integers: into the caller's limbs beside FLINT and GMP, and into a new integer beside
//! the libraries that must allocate.

use std::hint::black_box;

use polyntt::int::{self, limbs};

use super::malachite::{Job, Operation};
use super::rivals::{flint_product, gmp_product, signed};
use super::work;
use crate::capi::Interface;
use crate::race::{Race, Rival};
use crate::shapes::{Draw, Part, Product};
use crate::{Filter, Random, Report};

/// FLINT is the faster rival long before this length, where GMP stops.
const GMP_LEN: usize = 1 << 20;
/// num-bigint has no transforms, and takes too long to wait for beyond this length.
const NUM_BIGINT_LEN: usize = 1 << 14;

pub fn race(filter: &Filter, report: &mut Report) {
    let title = "Integer products of 16 to 200 limbs, through the C interface";
    let race = Race::new("limbs-from-c", title, "limbs").seeded(16, &[24, 40, 64, 100, 150, 200]);
    let from_c = Interface::get();
    report.race(&seeded(race, filter, |out, a, b| from_c.integer_product(out, a, b)));

    let tops = [4, 16, 200, 2000, 1 << 14, 1 << 17, 1 << 20, 1 << 22];
    let race = Race::new("any-limbs", "Integer products", "limbs").seeded(1, &tops);
    report.race(&seeded(race, filter, |out, a, b| limbs::product(out, a, b).unwrap()));

    let mut race = Race::new("new-integer", "Products into a new integer", "limbs");
    for len in race.sizes(filter, "product", &[1, 4, 16, 64, 256, 1500, 1 << 14, 100_000, 1 << 20])
    {
        allocating(&mut race, len);
    }
    report.race(&race);
}

fn seeded(mut race: Race, filter: &Filter, ours: impl Fn(&mut [u64], &[u64], &[u64])) -> Race {
    let least = *race.ranges[0].start();
    for case in ["product", "square", "unequal"] {
        for mut draw in race.draws(filter, case, |top| if top > 1 << 17 { 2 } else { 6 }) {
            let kind =
                if case == "product" { draw.kind(&["nearly equal", "spare room"]) } else { case };
            let product = Product::draw(kind, &mut draw, least);
            meet(&mut race, case, &product, draw, &ours);
        }
    }
    race
}

fn meet(
    race: &mut Race,
    case: &str,
    product: &Product,
    mut draw: Draw,
    ours: &impl Fn(&mut [u64], &[u64], &[u64]),
) {
    let (shape, [a, b]) = (product.shape(), product.lens.map(|len| draw.random.words(len)));
    let (a, b) = (&a[..], if product.part == Part::Square { &a[..] } else { &b });
    let len = a.len() + b.len();
    let mut out = vec![1; len + product.spare];
    let polyntt = |out: &mut [u64]| ours(black_box(out), black_box(a), black_box(b));
    if race.run_against_commit(case, shape.clone(), &mut || polyntt(&mut out)) {
        return;
    }
    polyntt(&mut out);
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let (with_gmp, [mut by_flint, mut by_gmp]) =
        (shape.size <= GMP_LEN, [(); 2].map(|()| vec![0; len]));
    flint_product(&mut by_flint, long, short);
    let is_same = out[..len] == by_flint && out[len..].iter().all(|&limb| limb == 0);
    assert!(is_same, "FLINT differs: {}", shape.text);
    if with_gmp {
        gmp_product(&mut by_gmp, long, short);
        assert!(by_gmp == by_flint, "GMP differs: {}", shape.text);
    }
    let mut flint = || flint_product(&mut by_flint, black_box(long), black_box(short));
    let mut gmp = || gmp_product(&mut by_gmp, black_box(long), black_box(short));
    let mut rivals: [Rival<'_>; 2] = [("FLINT", &mut flint), ("GMP", &mut gmp)];
    race.run(case, shape, &mut || polyntt(&mut out), &mut rivals[..1 + usize::from(with_gmp)]);
}

fn allocating(race: &mut Race, len: usize) {
    let mut random = Random::new(len as u64);
    let limbs = [(); 2].map(|()| random.words(len));
    let [a, b] = limbs.each_ref().map(|limbs| signed(false, limbs));
    let mut polyntt = work(|| int::product(&a, &b).unwrap());
    if race.run_against_commit("product", len, &mut polyntt) {
        return;
    }
    let ours = int::product(&a, &b).unwrap();
    let job = Job::new(Operation::Product, &limbs[0], &limbs[1], super::low_limb(&ours));
    let (mut malachite, mut num_bigint) = (work(|| job.run()), work(|| &a * &b));
    let mut rivals: Vec<Rival<'_>> = vec![("malachite", &mut malachite)];
    if len <= NUM_BIGINT_LEN {
        assert!(&a * &b == ours, "num-bigint differs: {len}");
        rivals.push(("num-bigint", &mut num_bigint));
    }
    race.run("product", len, &mut polyntt, &mut rivals);
}
