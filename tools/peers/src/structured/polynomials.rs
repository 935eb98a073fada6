//! The toolbox on each kind of operand.

use polyntt::Zn;
use polyntt::poly::Poly;

use super::{P, grid};
use crate::poly::agree;
use crate::poly::operations::Case;
use crate::race::Race;
use crate::{Filter, Random, Report};

const KINDS: [&str; 7] = ["8 terms", "2 terms", "in x^10", "a power", "unequal", "mod 2", "mod 3"];

/// Each operation with its greater size. The lesser is a sixteenth of that.
const OPERATIONS: [(&str, usize); 25] = [
    ("product", 30_000),
    ("power", 3007),
    ("inverse", 30_000),
    ("series quotient", 30_000),
    ("square root", 30_000),
    ("logarithm", 30_000),
    ("exponential", 30_000),
    ("high series power", 10_000),
    ("series composition", 3000),
    ("reversion", 2000),
    ("composition", 10_000),
    ("Taylor shift", 10_000),
    ("division", 30_000),
    ("gcd", 8000),
    ("extended gcd", 8000),
    ("resultant", 8000),
    ("discriminant", 8000),
    ("modular product", 30_000),
    ("high modular power", 5000),
    ("modular inverse", 5000),
    ("modular composition", 1000),
    ("irreducibility", 400),
    ("roots", 1000),
    ("square-free parts", 4000),
    ("factoring", 400),
];

/// A monic polynomial of about `len` terms with the constant 1.
fn operand(random: &mut Random, kind: &str, p: u64, len: usize) -> Vec<u64> {
    let mut a = vec![0; len];
    match kind {
        "2 terms" => {}
        "8 terms" => (0..6).for_each(|_| a[random.index(len)] = random.below(p)),
        "in x^10" => {
            a.truncate((len - 1) / 10 * 10 + 1);
            a.iter_mut().step_by(10).for_each(|c| *c = random.below(p));
        }
        "a power" => {
            let base = Poly::new(&Zn::new(p).unwrap(), [1, 2, 3, 4, 5, 1]).unwrap();
            a = base.pow(len as u64 / 5 + random.below(3)).unwrap().into_coefficients();
        }
        _ => a = random.residues(p, len),
    }
    (a[0], *a.last_mut().unwrap()) = (1, 1);
    a
}

fn case(operation: &str, kind: &str, len: usize) -> Case {
    let p = kind.strip_prefix("mod ").map_or(P, |p| p.parse().unwrap());
    let random = &mut Random::new(len as u64);
    let mut draw = |len| operand(random, kind, p, len);
    let own = if kind == "unequal" { 4 } else { len };
    let [mut a, mut b, mut c] = [draw(own), draw(len - 3), draw(len + 20)];
    match operation {
        "division" => (a, b) = (draw(2 * len), a),
        "composition" => (a, b) = (random.residues(p, len), operand(random, kind, p, own.min(11))),
        "exponential" | "series composition" => a[0] = 0,
        "reversion" => a.insert(0, 0),
        "Taylor shift" => c = vec![1_000_003 % p],
        _ => {}
    }
    Case::new(p, len, [a, b, c])
}

pub fn race(filter: &Filter, report: &mut Report) {
    let mut race =
        Race::new("structured-polynomials", "Polynomials, the worse of two sizes", "terms");
    for (operation, size) in OPERATIONS {
        for kind in KINDS {
            let label = format!("{operation}, {kind}");
            for len in race.sizes(filter, &label, &[size / 16, size]) {
                let case = case(operation, kind, len);
                // Tiny fields lack some series, and FLINT would abort.
                if case.ours(operation)().is_ok()
                    && (operation != "reversion" || !kind.starts_with("mod"))
                {
                    agree(operation, &case);
                    let (flint, mut out) = (case.flint(operation), case.flint_outputs());
                    race.run(
                        &label,
                        len,
                        &mut case.work(operation),
                        &mut [("FLINT", &mut || flint(&mut out))],
                    );
                }
            }
        }
    }
    grid(report, &race);
}
