//! Euclid's algorithm without inversions, on any ring's slice operations: what
//! [`Basecases::euclid`](crate::mul::products::Basecases::euclid) is for a ring with kernels.

use polyntt_kernels::euclid::{Keep, Run, Step};

use super::matrix;
use crate::PolyRing;
use crate::ring::slices::Slices;

/// See `Basecases::euclid`.
pub(super) fn euclid<R: PolyRing>(
    ring: &R,
    [a, b]: [&[R::Elem]; 2],
    budget: usize,
    keep: Keep,
    mut steps: Option<&mut Vec<Step<R::Elem>>>,
) -> Run<R::Elem> {
    let (slices, mut scales) = (ring.slices(), [ring.one(), ring.one()]);
    let (mut remainders, mut cofactors) = ([a.to_vec(), b.to_vec()], matrix::identity(ring));
    while remainders[1].len() + budget >= a.len() {
        let ([r, divisor], [row, other]) = (&mut remainders, &mut cofactors);
        let (n, lead) = (divisor.len() - 1, &divisor[divisor.len() - 1]);
        if let Some(steps) = &mut steps {
            steps.push(Step {
                degree: r.len() - 1 - n,
                lead: lead.clone(),
                scale: scales[1].clone(),
            });
        }
        // With the budget that is left, no coefficient below this one can decide a quotient.
        let floor =
            if keep.remainders { 0 } else { (2 * (a.len() - 1 - budget)).saturating_sub(n) };
        while r.len() > n {
            // `r` becomes `c r + x^shift (q[0] + q[1] x) divisor`, without its top term or two.
            let (top, shift) = (ring.neg(&r[r.len() - 1]), (r.len() - n).saturating_sub(2));
            let (c, q) = if r.len() == n + 1 {
                (lead.clone(), [top, ring.zero()])
            } else {
                let below = n.checked_sub(1).map_or(ring.zero(), |i| ring.mul(&top, &divisor[i]));
                let q0 = ring.neg(&ring.add(&ring.mul(lead, &r[r.len() - 2]), &below));
                (ring.mul(lead, lead), [q0, ring.mul(lead, &top)])
            };
            let update = |x: &mut Vec<R::Elem>, y: &[R::Elem], floor: usize| {
                // The coefficient just below the floor lacks a product, and is not needed.
                let skip = floor.saturating_sub(shift + 1).min(y.len());
                let (low, high) = x.split_at_mut(shift + skip);
                slices.scale(&mut low[floor.min(shift + skip)..], &c);
                slices.eliminate(high, &c, &y[skip..y.len().min(skip + high.len())], &q);
                x.truncate(floor + slices.trim(&x[floor..]).len());
            };
            r.truncate(n + shift);
            update(r, divisor, floor.min(n));
            for (x, y) in row.iter_mut().zip(&*other).filter(|_| keep.cofactors) {
                x.resize(x.len().max(shift + y.len() + 1), ring.zero());
                update(x, y, 0);
            }
            scales[0] = ring.mul(&scales[0], &c);
        }
        remainders.swap(0, 1);
        cofactors.swap(0, 1);
        scales.swap(0, 1);
    }
    let lead = remainders[0][remainders[0].len() - 1].clone();
    Run {
        remainders: if keep.remainders { remainders } else { Default::default() },
        cofactors: if keep.cofactors { cofactors } else { Default::default() },
        lead,
        scales,
    }
}
