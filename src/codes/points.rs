//! The points of an evaluation code, with the fastest way between coefficients and values there.

use crate::mul::products::{Evaluator, Products};
use crate::poly::tree::Points;
use crate::poly::{Poly, dense};
use crate::ring::slices::Slices;
use crate::thresholds::codes::STRUCTURED_POINTS;
use crate::{PolyRing, Result, Ring, memory};

/// Distinct points, at least one.
pub(super) enum PointSet<F: Ring> {
    Arbitrary(Points<F::Elem>),
    Structured { points: Vec<F::Elem>, vanishing: Vec<F::Elem>, structure: Structure<F::Elem> },
}

pub(super) enum Structure<E> {
    /// A geometric progression with this ratio.
    Progression(E),
    Coset(Box<dyn Evaluator<E>>),
}

impl<F: PolyRing> PointSet<F> {
    /// Refuses repeated points.
    pub fn new(field: &F, points: &[F::Elem]) -> Result<Self> {
        let (points, ratio) = (memory::copied(points)?, ratio(field, points)?);
        let coset = match points.len() {
            ..STRUCTURED_POINTS => None,
            _ => field.products().coset(&points, ratio.as_ref())?,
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
                let mut values = dense::padded(field, a, points.len())?;
                coset.evaluate(&mut values).map(|()| values)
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
                let mut coefficients = memory::copied(values)?;
                coset.interpolate(&mut coefficients).map(|()| coefficients)
            }
        }
    }
}

impl<F: Ring> PointSet<F> {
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
