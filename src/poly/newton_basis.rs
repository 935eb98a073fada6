//! Polynomials in Newton's basis.

use super::{Poly, dense, division, tree};
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::thresholds::poly::NEWTON_LEAF;
use crate::{Error, PolyRing, Result, memory};

/// The products of `x - point` over the lower half of some points, and so on in each half.
struct Halves<E>(Option<Box<(Vec<E>, [Self; 2])>>);

impl<E: Clone + Send + Sync> Halves<E> {
    /// With the product over all of them, if that is `wanted`.
    fn new<R: PolyRing<Elem = E>>(ring: &R, points: &[E], wanted: bool) -> Result<(Self, Vec<E>)> {
        if points.len() <= NEWTON_LEAF {
            return Ok((Self(None), tree::from_roots(ring, points)?));
        }
        let (low, high) = points.split_at(points.len().next_power_of_two() / 2);
        let ((low, left), (high, right)) =
            (Self::new(ring, low, true)?, Self::new(ring, high, wanted)?);
        let whole = if wanted { ring.products().product(&left, &right)? } else { Vec::new() };
        Ok((Self(Some(Box::new((left, [low, high])))), whole))
    }

    /// Takes one coefficient for each point to Newton's basis, or `back` from it.
    fn convert<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        a: &mut [E],
        points: &[E],
        back: bool,
    ) -> Result<()> {
        let Some((product, [low, high])) = self.0.as_deref() else {
            let len = a.len();
            let steps = (0..len).flat_map(|i| (i + 1..len).rev().map(move |j| (i, j)));
            if back {
                steps.rev().for_each(|(i, j)| {
                    a[j - 1] = ring.sub(&a[j - 1], &ring.mul(&a[j], &points[i]))
                });
            } else {
                steps.for_each(|(i, j)| {
                    a[j - 1] = ring.add(&a[j - 1], &ring.mul(&a[j], &points[i]))
                });
            }
            return Ok(());
        };
        let half = product.len() - 1;
        if !back {
            let (q, r) = division::div_rem(ring, a, product)?;
            a.fill(ring.zero());
            a[..r.len()].clone_from_slice(&r);
            a[half..][..q.len()].clone_from_slice(&q);
        }
        low.convert(ring, &mut a[..half], &points[..half], back)?;
        high.convert(ring, &mut a[half..], &points[half..], back)?;
        if back {
            let lower_terms = ring.products().product(&a[half..], &product[..half])?;
            ring.slices().add(a, &lower_terms);
        }
        Ok(())
    }
}

fn convert<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    points: &[R::Elem],
    back: bool,
) -> Result<Vec<R::Elem>> {
    ring.slices().check("points", points)?;
    if points.len() + 1 < a.len() {
        return Err(Error::WrongLength {
            operand: "points",
            len: points.len(),
            expected: a.len() - 1,
        });
    }
    let (mut a, points) = (memory::copied(a)?, dense::padded(ring, points, a.len())?);
    Halves::new(ring, &points, false)?.0.convert(ring, &mut a, &points, back).map(|()| a)
}

/// Newton's basis of some points is `1`, `x - points[0]`, `(x - points[0]) (x - points[1])` and so
/// on. The points need not differ, and the ring need not be a field. Either way takes `O(M(n) log n)`.
impl<R: PolyRing> Poly<R> {
    /// The coefficients in that basis, as many as there are now.
    ///
    /// # Errors
    /// There are fewer points than the degree, or one is no element of the ring.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let ring = Zn::new(101)?;
    /// let cube = Poly::parse(&ring, "x^3")?;
    /// assert_eq!(cube.to_newton(&[0, 1, 2])?, [0, 1, 3, 1]); // Stirling's numbers
    /// assert_eq!(Poly::from_newton(&ring, &[0, 1, 2], &[0, 1, 3, 1])?, cube);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn to_newton(&self, points: &[R::Elem]) -> Result<Vec<R::Elem>> {
        convert(self.ring(), self.coefficients(), points, false)
    }

    /// The polynomial with these coefficients in that basis.
    ///
    /// # Errors
    /// As [`to_newton`](Self::to_newton), or a coefficient is no element of the ring.
    pub fn from_newton(ring: &R, points: &[R::Elem], coefficients: &[R::Elem]) -> Result<Self> {
        ring.slices().check("coefficients", coefficients)?;
        Ok(Self::from_reduced(ring, convert(ring, ring.slices().trim(coefficients), points, true)?))
    }
}
