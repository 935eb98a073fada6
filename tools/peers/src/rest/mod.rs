//! Comparisons with FLINT for the calls that no race times.

mod matrices;
mod products;
mod toolbox;

use crate::{Area, Random};

pub const AREA: Area = Area { name: "rest", race: |_, _| {}, compare, peak: |_| {} };

fn compare(random: &mut Random, cases: usize) -> usize {
    let kinds = [
        products::vectors,
        products::cyclic_and_prepared,
        products::multivariate,
        products::large_modulus,
        toolbox::logarithm,
        toolbox::half_gcd,
        toolbox::remainders,
        toolbox::geometric,
        toolbox::composite_resultant,
        matrices::integers,
        matrices::any_modulus,
    ];
    (0..cases).map(|case| kinds[case % kinds.len()](random)).count()
}
