//! Transforms over BN254 and BLS12-381, beside arkworks.

use std::cell::RefCell;

use super::ours::{Plan, set_threads};
use super::residues;
use super::rivals::Arkworks;
use crate::race::Race;
use crate::{Filter, Random, Report, memory};

/// A field's name, its prime and its generator.
type Field = (&'static str, [u64; 4], u64);

#[rustfmt::skip]
const FIELDS: [Field; 2] = [
    ("BN254", [0x43e1f593f0000001, 0x2833e84879b97091, 0xb85045b68181585d, 0x30644e72e131a029], 5),
    ("BLS12-381", [0xffffffff00000001, 0x53bda402fffe5bfe, 0x3339d80809a1d805, 0x73eda753299d7d48], 7),
];

const SIZES: [usize; 7] = [1 << 10, 1 << 11, 1 << 13, 1 << 16, 1 << 18, 1 << 20, 1 << 22];

/// Both transforms of `data`, once they have made the same of it.
fn agree((name, p, _): &Field, data: &mut [u64], shift: u64, inverse: bool) -> (Plan, Arkworks) {
    let (ours, theirs) =
        (Plan::new(p, data.len() / 4, shift), Arkworks::new(*name == "BN254", shift, data));
    let mut expected = vec![0; data.len()];
    ours.run(data, inverse);
    theirs.run(inverse);
    theirs.result(&mut expected);
    assert!(*data == expected, "{name}: {} limbs, shift {shift}, inverse {inverse}", data.len());
    (ours, theirs)
}

pub fn compare(random: &mut Random) {
    let (field, len) = (&FIELDS[random.index(2)], 1 << random.index(14));
    let shift = if random.index(2) == 0 { 1 } else { random.word() | 1 };
    agree(field, &mut residues(random, &field.1, len, true), shift, random.index(2) == 0);
}

pub fn race(filter: &Filter, report: &mut Report) {
    let mut race = Race::new(
        "big-transforms",
        "Transforms over large prime fields, in natural order",
        "points",
    );
    for field @ (name, p, generator) in &FIELDS {
        let kinds = [
            ("forward", 1, false),
            ("inverse", 1, true),
            ("forward on a coset", *generator, false),
            ("inverse on a coset", *generator, true),
        ];
        for (kind, shift, inverse) in kinds {
            let case = format!("{kind}, {name}");
            for len in race.sizes(filter, &case, &SIZES) {
                let mut data = residues(&mut Random::new(len as u64), p, len, false);
                let (ours, theirs) = agree(field, &mut data, shift, inverse);
                race.run(
                    &case,
                    len,
                    &mut || ours.run(&mut data, inverse),
                    &mut [("arkworks", &mut || theirs.run(inverse))],
                );
            }
        }
    }
    report.race(&race);

    let mut race = Race::new("big-threads", "Transforms over BN254 on two threads", "points");
    race.subject = "two threads";
    for len in race.sizes(filter, "forward", &SIZES[1..]) {
        let (plan, data) = (Plan::new(&FIELDS[0].1, len, 1), &RefCell::new(vec![1; 4 * len]));
        let [mut one, mut two] = [1, 2].map(|threads| {
            let plan = &plan;
            move || {
                set_threads(threads);
                plan.run(&mut data.borrow_mut(), false);
            }
        });
        race.run("forward", len, &mut two, &mut [("one thread", &mut one)]);
    }
    set_threads(1);
    report.race(&race);

    if filter.admits_memory("big-memory", 1 << 24) {
        let peak = memory::peak("big", "");
        report.fact("The peak memory of a transform of 512 MiB over BN254", format!("{peak} MiB"));
    }
}

pub fn peak(_: &str) {
    Plan::new(&FIELDS[0].1, 1 << 24, 5).run(&mut vec![1; 4 << 24], false);
}
