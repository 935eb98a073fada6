//! Moduli of several limbs, beside arkworks, FLINT and NTL. polyntt runs through its C interface,
//! so its times include the conversions and the checks.

mod ours;
mod rivals;
mod toolbox;
mod transforms;

use toolbox::{Case, Operation};

use crate::{Area, Filter, Random, Report, against};

pub const AREA: Area = Area { name: "big", race, compare, peak: transforms::peak };

fn race(filter: &Filter, report: &mut Report) {
    // Earlier commits may lack these functions.
    if !against::is_on() {
        ours::set_threads(1);
        transforms::race(filter, report);
        toolbox::race(filter, report);
    }
}

fn compare(random: &mut Random, cases: usize) -> usize {
    (0..cases / 4).for_each(|_| transforms::compare(random));
    (cases / 4..cases).for_each(|_| toolbox::compare(random));
    cases
}

/// The limbs of `len` residues modulo `n`. If `awkward`, many are 0 or just below `n`.
fn residues(random: &mut Random, n: &[u64], len: usize, awkward: bool) -> Vec<u64> {
    let (top, mut limbs) = (n.len() - 1, random.words(len * n.len()));
    let kind = if awkward { random.index(4) } else { 3 };
    for residue in limbs.chunks_exact_mut(n.len()) {
        residue[top] = random.below(n[top]);
        if kind == 0 || kind == 1 && random.index(2) == 0 {
            residue.copy_from_slice(n);
            for limb in residue {
                let borrow;
                (*limb, borrow) = limb.overflowing_sub(1);
                if !borrow {
                    break;
                }
            }
        } else if kind < 3 && random.index(4) > 0 {
            residue.fill(0);
        }
    }
    limbs
}
