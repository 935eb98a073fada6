//! Lists of points that are the points of a transform, in any order.

use super::{Plan, Root, geometric};
use crate::{Result, Ring, Zn, memory};

/// A coset of the `n`-th roots of unity modulo a prime.
pub(crate) struct Coset {
    plan: Plan,
    /// Where each point stands in the plan's output, unless the orders agree.
    places: Option<Vec<usize>>,
}

impl Coset {
    /// Recognizes two or more points, given their ratio if they are a progression of distinct
    /// units.
    pub fn find(field: &Zn, points: &[u64], ratio: Option<u64>) -> Result<Option<Self>> {
        let (n, first) = (points.len(), points[0]);
        let power = |x: &u64| field.pow(x, n as u64);
        if first == 0
            || !field.arithmetic().max().is_multiple_of(n as u64)
            || power(&points[1]) != power(&first)
        {
            return Ok(None);
        }
        let root = ratio.map_or(Root::Default, Root::Given);
        let plan = Plan::builder(field, n).root(root).coset(first).build()?;
        if ratio.is_some() {
            return Ok(Some(Self { plan, places: None }));
        }

        let natural = geometric(field.arithmetic(), first, plan.root(), n)?;
        let sorted = |points: &[u64]| {
            memory::with_capacity(n).map(|mut pairs| {
                pairs.extend(points.iter().copied().zip(0..n));
                pairs.sort_unstable();
                pairs
            })
        };
        let mut places = memory::filled(0, n)?;
        for ((point, i), (other, place)) in sorted(points)?.into_iter().zip(sorted(&natural)?) {
            if point != other {
                return Ok(None);
            }
            places[i] = place;
        }
        Ok(Some(Self { plan, places: Some(places) }))
    }

    pub fn forward(&self, data: &mut [u64]) -> Result<()> {
        self.plan.forward(data)?;
        if let Some(places) = &self.places {
            let natural = memory::copied(data)?;
            data.iter_mut().zip(places).for_each(|(value, &place)| *value = natural[place]);
        }
        Ok(())
    }

    pub fn inverse(&self, data: &mut [u64]) -> Result<()> {
        if let Some(places) = &self.places {
            places
                .iter()
                .zip(memory::copied(data)?)
                .for_each(|(&place, value)| data[place] = value);
        }
        self.plan.inverse(data)
    }
}
