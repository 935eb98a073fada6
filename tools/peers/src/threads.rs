//! Two threads beside one, from the least sizes that are split.

use std::cell::RefCell;
use std::hint::black_box;
use std::thread;

use polyntt::int::limbs;
use polyntt::ntt::Plan;
use polyntt::poly::Poly;
use polyntt::{Zn, mul};

use crate::moduli::{BABY_BEAR, GOLDILOCKS, NTT_30, PRIME_60, PRIME_64};
use crate::mul::case::Case;
use crate::race::Race;
use crate::{Area, Filter, Random, Report, against};

/// `compare --threads` runs the other areas' cases on several threads.
pub const AREA: Area = Area { name: "threads", race, compare: |_, _| 0, peak: |_| {} };

/// A call starts to split at some power of two, or just past one, and gains the least there.
const SIZES: [usize; 11] =
    [1 << 13, 8500, 1 << 14, 17_000, 1 << 15, 34_000, 1 << 16, 68_000, 1 << 17, 1 << 18, 1 << 20];

struct Cell<'a> {
    race: &'a mut Race,
    case: &'a str,
    size: usize,
    p: u64,
    random: Random,
}

fn race(filter: &Filter, report: &mut Report) {
    let mut race = Race::new("two-threads", "The speed-up on two threads", "words");
    race.subject = "two threads";
    let powers = Vec::from_iter(SIZES.into_iter().filter(|size| size.is_power_of_two()));
    let (all, shorter) = (&SIZES[..], &SIZES[..SIZES.len() - 1]);
    type Operation = fn(Cell<'_>);
    let rows: [(&str, Operation, _, &[usize]); 10] = [
        ("product", product, Some(NTT_30), all),
        ("product", product, Some(PRIME_64), all),
        ("transform", transform, Some(NTT_30), &powers),
        ("transform", transform, Some(GOLDILOCKS), &powers),
        ("extension", extension, Some(BABY_BEAR), all),
        ("gcd", gcd, Some(NTT_30), all),
        ("gcd", gcd, Some(PRIME_60), shorter),
        ("interpolation", interpolation, Some(NTT_30), all),
        ("interpolation", interpolation, Some(PRIME_60), shorter),
        ("integer product", integer_product, None, all),
    ];
    for (operation, run, modulus, sizes) in rows {
        let case = modulus.map_or(operation.into(), |(name, _)| format!("{operation} mod {name}"));
        let (p, limit) = (modulus.map_or(0, |(_, p)| p), sizes[sizes.len() - 2]);
        for size in race.sizes(filter, &case, sizes) {
            if size <= against::size_limit(limit) {
                run(Cell {
                    race: &mut race,
                    case: &case,
                    size,
                    p,
                    random: Random::new(size as u64),
                });
            }
        }
    }
    report.race(&race);
    if !race.entries.is_empty() && !against::is_on() {
        let ceiling = unrelated_products();
        report.fact("The gain of two unrelated products on two threads", format!("{ceiling:.2}"));
    }
}

impl Cell<'_> {
    /// Compares what `work` makes of `start` on one thread and on two, and then times both.
    fn meet<T: Clone + PartialEq>(self, start: T, work: impl Fn(&mut T)) {
        let on = |threads, state: &mut T| {
            polyntt::set_threads(threads);
            work(black_box(state));
            polyntt::set_threads(1);
        };
        let (mut one, mut two) = (start.clone(), start);
        if self.race.run_against_commit(self.case, self.size, &mut || on(2, &mut two)) {
            return;
        }
        on(1, &mut one);
        on(2, &mut two);
        assert!(one == two, "two threads differ from one: {}, {}", self.case, self.size);
        // Both are timed on one buffer, whose place in memory would otherwise favour one of them.
        let state = &RefCell::new(two);
        let [mut serial, mut split] =
            [1, 2].map(|threads| move || on(threads, &mut state.borrow_mut()));
        self.race.run(self.case, self.size, &mut split, &mut [("one thread", &mut serial)]);
    }

    fn ring(&self) -> Zn {
        Zn::new(self.p).unwrap()
    }

    fn residues(&mut self) -> Vec<u64> {
        self.random.residues(self.p, self.size)
    }
}

fn product(mut cell: Cell<'_>) {
    let (ring, a, b) = (cell.ring(), cell.residues(), cell.residues());
    cell.meet(vec![0; 2 * a.len() - 1], |out| mul::product(&ring, out, &a, &b).unwrap());
}

fn transform(mut cell: Cell<'_>) {
    let (plan, data) = (Plan::new(&cell.ring(), cell.size).unwrap(), cell.residues());
    cell.meet(data, |data| plan.forward(data).unwrap());
}

/// A twofold coset extension of 64 columns or a few more, which hold about `size` words.
fn extension(mut cell: Cell<'_>) {
    let (ring, len) = (cell.ring(), 1 << (cell.size / 64).ilog2());
    let width = cell.size.div_ceil(len);
    let values = Vec::from_iter((0..len * width).map(|_| cell.random.below(cell.p) as u32));
    let coset =
        Plan::builder(&ring, 2 * len).bit_reversed(true).coset(ring.primitive_root().unwrap());
    let (plan, target) = (Plan::new(&ring, len).unwrap(), coset.build().unwrap());
    cell.meet(vec![0; 2 * values.len()], |out| {
        plan.extend_columns(&target, out, &values, width).unwrap()
    });
}

/// The operands share a short factor, so that the result says something.
fn gcd(mut cell: Cell<'_>) {
    let ring = cell.ring();
    let mut poly = |len| Poly::new(&ring, cell.random.residues(cell.p, len)).unwrap();
    let factor = poly(5);
    let [a, b] = [(); 2].map(|()| poly(cell.size - 4) * &factor);
    cell.meet(Poly::zero(&ring), |out| *out = a.gcd(&b).unwrap());
}

fn interpolation(mut cell: Cell<'_>) {
    let (ring, values, points) =
        (cell.ring(), cell.residues(), cell.random.distinct(cell.p, cell.size));
    cell.meet(Poly::zero(&ring), |out| *out = Poly::interpolate(&ring, &points, &values).unwrap());
}

fn integer_product(mut cell: Cell<'_>) {
    let [a, b] = [(); 2].map(|()| cell.random.words(cell.size));
    cell.meet(vec![0; 2 * a.len()], |out| limbs::product(out, &a, &b).unwrap());
}

/// What the machine gives two threads that share nothing.
fn unrelated_products() -> f64 {
    let case = Case::plain(NTT_30.1, 1 << 20);
    let [mut alone, mut left, mut right] = [(); 3].map(|()| {
        let (ours, mut out) = (case.ours(), case.output());
        ours(&mut out);
        move || ours(&mut out)
    });
    let mut both = || {
        thread::scope(|scope| {
            scope.spawn(&mut left);
            right();
        })
    };
    2.0 * Race::new("", "", "").run("", 0, &mut both, &mut [("", &mut alone)]).ratios[0].1
}
