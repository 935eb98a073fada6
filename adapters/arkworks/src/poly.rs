//! Quasi-linear arithmetic on [`DensePolynomial`], over a prime field of any size, with or without
//! roots of unity. `M(n) = O(n log n)` is the cost of a product.
//!
//! Besides the errors that it lists, a function can find that memory has run out.
//!
//! ```
//! use ark_bn254::Fr;
//! use polyntt_arkworks::poly;
//!
//! let (points, values) = ([1, 2, 3].map(Fr::from), [2, 5, 10].map(Fr::from));
//! let f = poly::interpolate(&points, &values)?;
//! assert_eq!(f.coeffs, [1, 0, 1].map(Fr::from));
//! assert_eq!(poly::evaluate(&poly::product(&f, &f)?, &points[..1])?, [Fr::from(4)]);
//! # Ok::<(), polyntt::Error>(())
//! ```

use ark_ff::PrimeField;
use ark_poly::univariate::DensePolynomial;
use polyntt::big::Residue;
use polyntt::poly::Poly;
use polyntt::{BigZn, PolyRing, Result, Zn};

use crate::cache::{self, Ring};
use crate::limbs::element;

/// A ring of polyntt's that is the field `F`.
trait Twin: PolyRing + PartialEq {
    fn residue<F: PrimeField>(x: &F) -> Self::Elem;
    fn element<F: PrimeField>(x: &Self::Elem) -> F;

    fn residues<F: PrimeField>(&self, x: &[F]) -> Vec<Self::Elem> {
        x.iter().map(Self::residue).collect()
    }

    fn elements<F: PrimeField>(&self, x: &[Self::Elem]) -> Vec<F> {
        x.iter().map(Self::element).collect()
    }

    fn poly<F: PrimeField>(&self, a: &DensePolynomial<F>) -> Result<Poly<Self>> {
        Poly::new(self, self.residues(&a.coeffs))
    }

    fn dense<F: PrimeField>(&self, a: Poly<Self>) -> DensePolynomial<F> {
        DensePolynomial { coeffs: self.elements(a.coefficients()) }
    }
}

impl Twin for Zn {
    fn residue<F: PrimeField>(x: &F) -> u64 {
        x.into_bigint().as_ref()[0]
    }

    fn element<F: PrimeField>(x: &u64) -> F {
        element(&[*x])
    }
}

impl Twin for BigZn {
    fn residue<F: PrimeField>(x: &F) -> Residue {
        cache::residue(x)
    }

    fn element<F: PrimeField>(x: &Residue) -> F {
        element(x.limbs())
    }
}

/// Evaluates `$body` with `$ring` bound to the twin of the field `F`.
macro_rules! with_twin {
    ($ring:ident => $body:expr) => {
        Ok(match cache::ring::<F>()? {
            Ring::Word($ring) => $body,
            Ring::Big($ring) => $body,
        })
    };
}

/// `a b`, in `M(n)`.
pub fn product<F: PrimeField>(
    a: &DensePolynomial<F>,
    b: &DensePolynomial<F>,
) -> Result<DensePolynomial<F>> {
    with_twin!(ring => ring.dense(ring.poly(a)?.try_mul(&ring.poly(b)?)?))
}

/// The `q` and `r` with `a = q b + r` and `deg r < deg b`, in `O(M(n))`.
///
/// # Errors
/// `b` is zero.
pub fn div_rem<F: PrimeField>(
    a: &DensePolynomial<F>,
    b: &DensePolynomial<F>,
) -> Result<(DensePolynomial<F>, DensePolynomial<F>)> {
    with_twin!(ring => {
        let (q, r) = ring.poly(a)?.div_rem(&ring.poly(b)?)?;
        (ring.dense(q), ring.dense(r))
    })
}

/// The values of `a` at any `points`, in `O(M(n) log n)`.
pub fn evaluate<F: PrimeField>(a: &DensePolynomial<F>, points: &[F]) -> Result<Vec<F>> {
    with_twin!(ring => ring.elements(&ring.poly(a)?.evaluate_many(&ring.residues(points))?))
}

/// The polynomial of least degree that has `values[i]` at `points[i]`, in `O(M(n) log n)`.
///
/// # Errors
/// Two points are equal, or the lengths differ.
pub fn interpolate<F: PrimeField>(points: &[F], values: &[F]) -> Result<DensePolynomial<F>> {
    with_twin!(ring => ring.dense(Poly::interpolate(&ring, &ring.residues(points), &ring.residues(values))?))
}
