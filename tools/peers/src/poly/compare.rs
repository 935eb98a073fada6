//! The toolbox against FLINT's, on random and degenerate operands modulo words of every width.

use polyntt::poly::Poly;
use polyntt::{Ring, Zn};

use super::agree;
use super::operations::{Case, Lists};
use crate::Random;

/// Each operation, with the bits of its longest operands.
const OPERATIONS: [(&str, usize); 32] = [
    ("product", 12),
    ("power", 9),
    ("composition", 6),
    ("derivative", 12),
    ("integral", 12),
    ("value", 12),
    ("inverse", 13),
    ("series quotient", 13),
    ("square root", 13),
    ("logarithm", 13),
    ("exponential", 13),
    ("series power", 10),
    ("series composition", 10),
    ("reversion", 10),
    ("Taylor shift", 11),
    ("division", 13),
    ("gcd", 12),
    ("extended gcd", 12),
    ("resultant", 12),
    ("discriminant", 11),
    ("evaluation", 12),
    ("interpolation", 12),
    ("product of roots", 12),
    ("recurrence", 11),
    ("modular power", 10),
    ("modular composition", 10),
    ("modular product", 12),
    ("modular inverse", 11),
    ("irreducibility", 6),
    ("square-free parts", 8),
    ("roots", 7),
    ("factoring", 6),
];

/// These also run modulo composites.
const NEED_NO_FIELD: [&str; 12] = [
    "product",
    "power",
    "composition",
    "derivative",
    "value",
    "inverse",
    "series quotient",
    "series composition",
    "division",
    "product of roots",
    "modular power",
    "modular product",
];

pub fn compare(random: &mut Random, cases: usize) -> usize {
    let mut count = 0;
    for &(operation, bits) in OPERATIONS.iter().cycle().take(cases) {
        let p = if NEED_NO_FIELD.contains(&operation) { random.modulus() } else { random.prime() };
        let len = random.length(bits).max(2);
        if let Some((len, lists)) = operands(random, operation, p, len, bits) {
            agree(operation, &Case::new(p, len, lists));
            count += 1;
        }
    }
    count
}

/// Operands that both libraries accept, and for which the result is unique.
fn operands(
    random: &mut Random,
    operation: &str,
    p: u64,
    mut len: usize,
    bits: usize,
) -> Option<(usize, Lists)> {
    let ring = Zn::new(p).unwrap();
    let mut list = || {
        let len = if random.index(2) == 0 { len } else { random.length(bits) };
        random.awkward_residues(p, len)
    };
    let [mut a, mut b, mut c] = [list(), list(), list()];
    let unit = std::iter::repeat_with(|| random.below(p)).find(|x| ring.inv(x).is_ok()).unwrap();
    let poly = |x: &[u64]| Poly::new(&ring, x).unwrap();
    match operation {
        "inverse" | "series quotient" => a.insert(0, unit),
        "square root" if p == 2 => return None,
        "square root" => a.insert(0, 1),
        "logarithm" | "exponential" => {
            a.insert(0, (operation == "logarithm").into());
            len = len.min(p as usize);
        }
        // FLINT takes 0^0 to be 0.
        "series power" => c = vec![(random.below(p) >> random.index(64)).max(1)],
        "series composition" => a.insert(0, 0),
        "reversion" => (a, len) = ([&[0, unit], &a[..]].concat(), len.min(p as usize)),
        "division" => b.push(unit),
        "gcd" | "extended gcd" | "resultant" if random.index(3) == 0 => {
            [a, b] = [a, b].map(|x| (poly(&x) * poly(&c)).into_coefficients());
        }
        "interpolation" => {
            a.truncate(p as usize);
            b = random.distinct(p, a.len());
        }
        "recurrence" => {
            b.push(unit);
            a = poly(&b)
                .terms(&random.awkward_residues(p, b.len()), 0, 2 * b.len() + len % 3)
                .unwrap();
        }
        "integral" => a.truncate(p as usize - 1),
        "power" => a.push(unit),
        "modular power" | "modular composition" | "modular product" | "modular inverse" => {
            c.extend([unit, unit])
        }
        "irreducibility" => a.extend([unit, unit]),
        "square-free parts" | "roots" | "factoring" => {
            a.push(unit);
            let repeated = Poly::from_roots(&ring, &b).unwrap()
                * poly(&a[a.len() / 2..]).pow(len as u64 % 5).unwrap();
            a = (poly(&a) * repeated).into_coefficients();
        }
        _ => {}
    }
    Some((len, [a, b, c]))
}
