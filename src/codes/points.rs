//! The points of an evaluation code, with the fastest way between coefficients and values there.

use std::any::Any;

use crate::ntt::{Plan, Root};
use crate::poly::tree::Points;
use crate::poly::{Poly, dense};
use crate::ring::slices::Slices;
use crate::thresholds::codes::STRUCTURED_POINTS;
use crate::{PolyRing, Result, Ring, Zn, memory};

/// Distinct points, at least one.
pub(super) enum Domain<F: Ring> {
    Arbitrary(Points<F::Elem>),
    Structured { points: Vec<F::Elem>, vanishing: Vec<F::Elem>, structure: Structure<F::Elem> },
}

pub(super) enum Structure<E> {
    /// A geometric progression with this ratio.
    Progression(E),
    Coset(Coset),
}

impl<F: PolyRing + 'static> Domain<F> {
    /// Refuses repeated points.
    pub fn new(field: &F, points: &[F::Elem]) -> Result<Self> {
        let (points, ratio) = (memory::copied(points)?, ratio(field, points)?);
        let coset = match (cast::<Zn>(field), cast::<Vec<u64>>(&points)) {
            (Some(field), Some(points)) => {
                Coset::find(field, points, ratio.as_ref().and_then(|ratio| cast(ratio)).copied())?
            }
            _ => None,
        };
        let (vanishing, structure) = match (coset, ratio) {
            (Some(coset), _) => {
                let mut vanishing = dense::shifted(field, &[field.one()], points.len())?;
                vanishing[0] = field.neg(&field.pow(&points[0], points.len() as u64));
                (vanishing, Structure::Coset(coset))
            }
            (None, Some(ratio)) => (
                Poly::from_roots(field, &points)?.into_coefficients(),
                Structure::Progression(ratio),
            ),
            (None, None) => {
                let tree = Points::new(field, &points)?;
                tree.weights(field)?;
                return Ok(Self::Arbitrary(tree));
            }
        };
        Ok(Self::Structured { points, vanishing, structure })
    }

    /// The values of `a`, which is no longer than the list of points.
    pub fn evaluate(&self, field: &F, a: &[F::Elem]) -> Result<Vec<F::Elem>> {
        match self {
            Self::Arbitrary(tree) => tree.evaluate(field, a),
            Self::Structured { points, structure: Structure::Progression(ratio), .. } => {
                progression_values(field, a, &points[0], ratio, points.len())
            }
            Self::Structured { points, structure: Structure::Coset(coset), .. } => {
                on_words(dense::padded(field, a, points.len())?, |words| coset.forward(words))
            }
        }
    }

    /// The polynomial of least degree with these values, perhaps with leading zeros.
    pub fn interpolate(&self, field: &F, values: &[F::Elem]) -> Result<Vec<F::Elem>> {
        match self {
            Self::Arbitrary(tree) => tree.interpolate(field, values),
            Self::Structured { points, structure: Structure::Progression(ratio), .. } => {
                Poly::interpolate_geometric(field, &points[0], ratio, values)
                    .map(Poly::into_coefficients)
            }
            Self::Structured { structure: Structure::Coset(coset), .. } => {
                on_words(memory::copied(values)?, |words| coset.inverse(words))
            }
        }
    }
}

impl<F: Ring> Domain<F> {
    pub fn points(&self) -> &[F::Elem] {
        match self {
            Self::Arbitrary(tree) => tree.points(),
            Self::Structured { points, .. } => points,
        }
    }

    /// The product of all `x - points[i]`.
    pub fn vanishing(&self) -> &[F::Elem] {
        match self {
            Self::Arbitrary(tree) => tree.product(),
            Self::Structured { vanishing, .. } => vanishing,
        }
    }
}

/// `a(start ratio^i)` for `i < count`.
pub(super) fn progression_values<F: PolyRing>(
    field: &F,
    a: &[F::Elem],
    start: &F::Elem,
    ratio: &F::Elem,
    count: usize,
) -> Result<Vec<F::Elem>> {
    Poly::from_reduced(field, memory::copied(a)?).evaluate_geometric(start, ratio, count)
}

/// The ratio of the points, if they are a geometric progression of distinct units that is long
/// enough to gain from it.
fn ratio<F: Ring>(field: &F, points: &[F::Elem]) -> Result<Option<F::Elem>> {
    let [first, second, ..] = points else { return Ok(None) };
    if points.len() < STRUCTURED_POINTS || field.is_zero(first) || field.is_zero(second) {
        return Ok(None);
    }
    let (ratio, mut next) =
        (field.mul(second, &field.inv(first)?), memory::copied(&points[..points.len() - 1])?);
    field.slices().scale(&mut next, &ratio);
    Ok((next == points[1..] && !next.contains(first)).then_some(ratio))
}

fn cast<T: Any>(x: &dyn Any) -> Option<&T> {
    x.downcast_ref()
}

fn on_words<E: 'static>(
    mut elements: Vec<E>,
    f: impl FnOnce(&mut Vec<u64>) -> Result<()>,
) -> Result<Vec<E>> {
    let words = (&mut elements as &mut dyn Any).downcast_mut();
    f(words.expect("only Z/p has cosets")).map(|()| elements)
}

/// A coset of the `n`-th roots of unity modulo a prime.
pub(super) struct Coset {
    plan: Plan,
    /// Where each point stands in the plan's output, unless the orders agree.
    places: Option<Vec<usize>>,
}

impl Coset {
    /// Recognizes the points, given their ratio if they are a progression of distinct units.
    fn find(field: &Zn, points: &[u64], ratio: Option<u64>) -> Result<Option<Self>> {
        let (n, first) = (points.len(), points[0]);
        let power = |x: &u64| field.pow(x, n as u64);
        if n < STRUCTURED_POINTS
            || first == 0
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

        let mut natural = dense::powers(field, &plan.root(), n)?;
        field.slices().scale(&mut natural, &first);
        let sorted = |points: &[u64]| {
            dense::collect(points.iter().copied().zip(0..n)).map(|mut pairs| {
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

    fn forward(&self, data: &mut Vec<u64>) -> Result<()> {
        self.plan.forward(data)?;
        if let Some(places) = &self.places {
            *data = dense::collect(places.iter().map(|&place| data[place]))?;
        }
        Ok(())
    }

    fn inverse(&self, data: &mut [u64]) -> Result<()> {
        if let Some(places) = &self.places {
            places
                .iter()
                .zip(memory::copied(data)?)
                .for_each(|(&place, value)| data[place] = value);
        }
        self.plan.inverse(data)
    }
}
