//! Long and prepared products through the C interface, beside FLINT's and polyntt's own from Rust.

use polyntt::Zn;
use polyntt::mul::Domain;

use super::case::Case;
use crate::capi::{self, RUST, Ring};
use crate::moduli::{NTT_30, NTT_50, PRIME_64};
use crate::race::Race;
use crate::shapes::Part;
use crate::{Filter, Report};

pub fn race(filter: &Filter, report: &mut Report) {
    let long = Race::new("long-from-c", "Long products, through the C interface", "terms");
    let mut long = long.seeded(1 << 12, &super::LONG[..4]);
    let title = "Products by a prepared operand, through the C interface";
    let mut prepared =
        Race::new("prepared-from-c", title, "terms").seeded(64, &[1 << 8, 1 << 12, 1 << 16]);
    for (name, n) in [NTT_30, NTT_50, PRIME_64] {
        let ring = Ring::new(n);
        for draw in long.draws(filter, name, |_| 4) {
            let case = Case::draw(n, draw, 1 << 12);
            let [a, b] = case.operands();
            let ours = |out: &mut [u64]| ring.product(case.product.part, out, a, b);
            meet(&mut long, name, &case, &ours, &case.ours());
        }
        for draw in prepared.draws(filter, name, |_| 7) {
            let case = Case::draw(n, draw, 64);
            if case.product.part == Part::Whole {
                let ([a, b], len) = (case.operands(), case.product.result_len());
                let rust = Domain::plain(&Zn::new(n).unwrap(), len).unwrap().prepare(a).unwrap();
                let rust = |out: &mut [u64]| rust.product(out, b).unwrap();
                meet(&mut prepared, name, &case, &ring.prepared(len, a, b), &rust);
            }
        }
    }
    report.race(&long);
    report.race(&prepared);
}

fn meet(
    race: &mut Race,
    name: &str,
    case: &Case,
    ours: &dyn Fn(&mut [u64]),
    rust: &dyn Fn(&mut [u64]),
) {
    let cell = (race, name, case.product.shape());
    capi::meet(cell, &case.output(), ours, &[("FLINT", &case.flint()), (RUST, rust)]);
}
