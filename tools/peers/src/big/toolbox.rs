//! The polynomial toolbox modulo numbers of several limbs, beside FLINT and NTL.

use super::rivals::{Flint, Ntl};
use super::{ours, residues};
use crate::race::{Race, Rival};
use crate::shapes::Shape;
use crate::{Filter, Random, Report};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Product,
    Inverse,
    Division,
    Gcd,
    /// Of the first list at the second.
    Evaluation,
    /// With the first list as the values, at the second.
    Interpolation,
}

impl Operation {
    const ALL: [Self; 6] = [
        Self::Product,
        Self::Inverse,
        Self::Division,
        Self::Gcd,
        Self::Evaluation,
        Self::Interpolation,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// The primes `2^bits - offset`.
const PRIMES: [(usize, u64); 8] =
    [(128, 159), (256, 189), (1024, 105), (65, 49), (192, 237), (255, 19), (521, 1), (4096, 2549)];

/// NTL evaluates and interpolates in quadratic time, and sits out past this size.
const NTL_POINTS: usize = 1 << 10;

fn prime((bits, offset): (usize, u64)) -> Vec<u64> {
    let mut limbs = vec![u64::MAX; bits.div_ceil(64)];
    limbs[(bits - 1) / 64] >>= bits.wrapping_neg() % 64;
    limbs[0] -= offset - 1;
    limbs
}

pub struct Case {
    pub operation: Operation,
    pub n: Vec<u64>,
    pub lists: [Vec<u64>; 2],
}

impl Case {
    /// With operands of these lengths. A constant term or a leading one that is inverted is 1 if
    /// `awkward`.
    fn new(
        operation: Operation,
        n: Vec<u64>,
        lens: [usize; 2],
        random: &mut Random,
        awkward: bool,
    ) -> Self {
        let lens = if operation == Operation::Interpolation { [lens[0]; 2] } else { lens };
        let are_points = matches!(operation, Operation::Interpolation);
        let mut a = residues(random, &n, lens[0], awkward);
        let mut b = residues(random, &n, lens[1], awkward && !are_points);
        let unit = match operation {
            Operation::Inverse => a.get_mut(..n.len()),
            Operation::Division => b.rchunks_mut(n.len()).next(),
            _ => None,
        };
        if let Some(unit) = unit.filter(|_| awkward) {
            unit.fill(0);
            unit[0] = 1;
        }
        Self { operation, n, lists: [a, b] }
    }

    pub fn lens(&self) -> [usize; 2] {
        self.lists.each_ref().map(|list| list.len() / self.n.len())
    }

    fn outputs(&self) -> [Vec<u64>; 2] {
        let [a, b] = self.lens();
        let lens = match self.operation {
            Operation::Product => [a + b - 1, 0],
            Operation::Inverse | Operation::Interpolation => [a, 0],
            Operation::Division => [(a + 1).saturating_sub(b), b - 1],
            Operation::Gcd => [a.max(b), 0],
            Operation::Evaluation => [b, 0],
        };
        lens.map(|len| vec![0; len * self.n.len()])
    }

    /// FLINT, once it has found the `results`.
    fn agree(&self, results: &[Vec<u64>; 2]) -> Flint {
        let (mut flint, mut theirs) = (Flint::new(self), self.outputs());
        flint.run();
        theirs.iter_mut().enumerate().for_each(|(i, out)| flint.result(i, out));
        assert!(
            theirs == *results,
            "{:?} differs: {:x?}, {:?}",
            self.operation,
            self.n,
            self.lens()
        );
        flint
    }
}

pub fn compare(random: &mut Random) {
    let operation = Operation::ALL[random.index(Operation::ALL.len())];
    let mut n = prime(PRIMES[random.index(PRIMES.len())]);
    if !matches!(operation, Operation::Gcd | Operation::Interpolation) && random.index(2) == 0 {
        let width = random.log_uniform(1..=60);
        n = random.words(width);
        n[width - 1] = (n[width - 1] >> random.index(64)).max(2);
    }
    let lens = [(); 2].map(|()| 1 + random.length(if n.len() > 4 { 7 } else { 10 }));
    let case = Case::new(operation, n, lens, random, true);
    let mut results = case.outputs();
    case.run(&ours::ring(&case.n), &mut results);
    case.agree(&results);
}

pub fn race(filter: &Filter, report: &mut Report) {
    let title = "The toolbox modulo primes of several limbs";
    let mut race =
        Race::new("big-toolbox", title, "terms").seeded(1 << 8, &[1 << 9, 1 << 12, 1 << 16]);
    for operation in Operation::ALL {
        for modulus @ (bits, _) in PRIMES.into_iter().take(3) {
            let (name, n) = (format!("{}, {bits} bits", operation.name()), prime(modulus));
            let ring = ours::ring(&n);
            for mut draw in race.draws(filter, &name, |_| 2) {
                let (size, kind) = (draw.size, draw.kind(&["nearly equal"]));
                let other = if draw.is_plain() { size } else { draw.near(1) };
                let lens = if operation == Operation::Division {
                    [2 * size, other]
                } else {
                    [size, other]
                };
                let case = Case::new(operation, n.clone(), lens, &mut draw.random, false);
                meet(&mut race, &name, Shape { kind, ..size.into() }, &case, &ring);
            }
        }
    }
    report.race(&race);
}

fn meet(race: &mut Race, name: &str, shape: Shape, case: &Case, ring: &ours::Owned) {
    let (mut results, mut theirs) = (case.outputs(), case.outputs());
    case.run(ring, &mut results);
    let mut flint = case.agree(&results);
    let has_points = matches!(case.operation, Operation::Evaluation | Operation::Interpolation);
    let ntl = (!has_points || shape.size <= NTL_POINTS).then(|| Ntl::new(case));
    if let Some(ntl) = &ntl {
        ntl.run();
        ntl.result(&mut theirs[0]);
        assert!(theirs[0] == results[0], "NTL differs: {name}, {}", shape.text);
    }
    let (mut run_flint, mut run_ntl) = (|| flint.run(), || ntl.iter().for_each(Ntl::run));
    let mut rivals: [Rival<'_>; 2] = [("FLINT", &mut run_flint), ("NTL", &mut run_ntl)];
    race.run(
        name,
        shape,
        &mut || case.run(ring, &mut results),
        &mut rivals[..1 + usize::from(ntl.is_some())],
    );
    race.put_fastest_first("the faster of FLINT and NTL");
}
