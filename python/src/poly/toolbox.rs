//! `Poly`'s arithmetic, Euclid's algorithm and factors.

use polyntt::poly::{self, HalfGcd, RemainderTree};
use pyo3::prelude::*;

use super::{Poly, call, method, operand, operands};
use crate::Object;
use crate::domain::{AnyRing, Domain};
use crate::error::Result;
use crate::output::One;
use crate::scalars::{Count, Int};

#[pymethods]
impl Poly {
    /// The multiple with leading coefficient 1.
    ///
    /// >>> Poly("2x + 1", mod=7).monic()
    /// Poly('x + 4', mod=7)
    fn monic<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        method!(py, self, f => f.monic())
    }

    /// The derivative.
    ///
    /// >>> Poly("x^3 + x", mod=7).derivative()
    /// Poly('3*x^2 + 1', mod=7)
    fn derivative<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        method!(py, self, f => f.derivative())
    }

    /// The integral with constant term 0.
    ///
    /// >>> Poly("3x^2 + 1", mod=7).integral()
    /// Poly('x^3 + x', mod=7)
    fn integral<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        method!(py, self, f => f.integral())
    }

    /// The first `len` coefficients in reverse order.
    ///
    /// >>> Poly("2x + 1", mod=7).reversed(3)
    /// Poly('x^2 + 2*x', mod=7)
    fn reversed<'py>(&self, py: Python<'py>, len: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, len = ring.room_for(len.0) => f.reversed(len))
    }

    /// f(x + c).
    ///
    /// >>> Poly("x^2", mod=7).taylor_shift(-1)
    /// Poly('x^2 + 5*x + 1', mod=7)
    fn taylor_shift<'py>(&self, py: Python<'py>, c: Int) -> Result<Object<'py>> {
        method!(py, self, f, ring, c = Domain::element(ring, c) => f.taylor_shift(&c))
    }

    /// f(inner).
    ///
    /// >>> Poly("x^2", mod=7).compose("x + 1")
    /// Poly('x^2 + 2*x + 1', mod=7)
    pub(super) fn compose<'py>(&self, inner: &Object<'py>) -> Result<Object<'py>> {
        let py = inner.py();
        method!(py, self, f, ring, inner = operand(ring, inner) => f.compose(&inner))
    }

    /// The quotient and the remainder, as `divmod` gives them.
    ///
    /// >>> Poly("x^2", mod=7).div_rem("x + 1")
    /// (Poly('x + 6', mod=7), Poly('1', mod=7))
    fn div_rem<'py>(&self, divisor: &Object<'py>) -> Result<Object<'py>> {
        let py = divisor.py();
        method!(py, self, f, ring, divisor = operand(ring, divisor) => f.div_rem(&divisor))
    }

    /// The monic greatest common divisor.
    ///
    /// >>> Poly("x^2 - 1", mod=7).gcd("x^2 + 2x + 1")
    /// Poly('x + 1', mod=7)
    fn gcd<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        let py = other.py();
        method!(py, self, f, ring, other = operand(ring, other) => f.gcd(&other))
    }

    /// (g, s, t) with s f + t other = g, the monic gcd.
    ///
    /// >>> Poly("x", mod=7).xgcd("x + 1")
    /// (Poly('1', mod=7), Poly('6', mod=7), Poly('1', mod=7))
    fn xgcd<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        let py = other.py();
        method!(py, self, f, ring, other = operand(ring, other) => f.xgcd(&other))
    }

    /// Euclid's algorithm, halted at the first remainder below `degree`: the last two rows [r, s, t]
    /// with r = s f + t other, and the quotients.
    ///
    /// >>> Poly("x^4 + 1", mod=7).half_gcd("x^3 + x", 2)[1][0]
    /// Poly('2*x', mod=7)
    fn half_gcd<'py>(&self, other: &Object<'py>, degree: Count) -> Result<Object<'py>> {
        let py = other.py();
        method!(py, self, f, ring, other = operand(ring, other) => {
            f.half_gcd(&other, degree.0).map(rows)
        })
    }

    /// The resultant.
    ///
    /// >>> Poly("x^2 + 1", mod=11).resultant("x + 3")
    /// 10
    fn resultant<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        let py = other.py();
        method!(py, self, f, ring, other = operand(ring, other) => f.resultant(&other).map(One))
    }

    /// The discriminant.
    ///
    /// >>> Poly("x^2 + 3x + 1", mod=7).discriminant()
    /// 5
    fn discriminant<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        method!(py, self, f => f.discriminant().map(One))
    }

    /// The numerator and the denominator of a fraction that equals f modulo `modulus`.
    ///
    /// >>> Poly("1 1 1", mod=7).rational_reconstruction("x^3", 1)
    /// (Poly('6', mod=7), Poly('x + 6', mod=7))
    fn rational_reconstruction<'py>(
        &self,
        modulus: &Object<'py>,
        numerator_degree: Count,
    ) -> Result<Object<'py>> {
        let py = modulus.py();
        method!(py, self, f, ring, modulus = operand(ring, modulus) => {
            f.rational_reconstruction(&modulus, numerator_degree.0)
        })
    }

    /// The remainders by each of the `moduli`.
    ///
    /// >>> Poly("x^3", mod=7).remainders(["x^2 + 1", "x - 2"])
    /// [Poly('6*x', mod=7), Poly('1', mod=7)]
    fn remainders<'py>(&self, moduli: &Object<'py>) -> Result<Object<'py>> {
        let py = moduli.py();
        method!(py, self, f, ring, moduli = operands(ring, moduli) => {
            RemainderTree::new(ring, &moduli)?.remainders(f)
        })
    }

    /// The polynomial of least degree with these remainders by coprime `moduli`.
    ///
    /// >>> Poly.chinese_remainder([1, 2], ["x", "x - 1"], mod=7)
    /// Poly('x + 1', mod=7)
    #[staticmethod]
    fn chinese_remainder<'py>(
        residues: &Object<'py>,
        moduli: &Object<'py>,
        r#mod: AnyRing,
    ) -> Result<Object<'py>> {
        let py = residues.py();
        call!(py, &r#mod, ring, residues = operands(ring, residues), moduli = operands(ring, moduli) => {
            RemainderTree::new(ring, &moduli)?.chinese_remainder(&residues)
        })
    }

    /// The product of many polynomials.
    ///
    /// >>> Poly.from_factors(["x", "x + 1"], mod=7)
    /// Poly('x^2 + x', mod=7)
    #[staticmethod]
    fn from_factors<'py>(factors: &Object<'py>, r#mod: AnyRing) -> Result<Object<'py>> {
        let py = factors.py();
        call!(py, &r#mod, ring, factors = operands(ring, factors) => {
            poly::Poly::from_factors(ring, &factors)
        })
    }

    /// The coprime square-free parts over a field, with their multiplicities.
    ///
    /// >>> Poly("x^3 + x^2", mod=7).square_free()
    /// [(Poly('x + 1', mod=7), 1), (Poly('x', mod=7), 2)]
    fn square_free<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        method!(py, self, f => f.square_free())
    }

    /// The monic irreducible factors over a field, with their multiplicities. The seed changes only the time.
    ///
    /// >>> Poly("x^2 - 1", mod=7).factor()
    /// [(Poly('x + 1', mod=7), 1), (Poly('x + 6', mod=7), 1)]
    #[pyo3(signature = (seed = Count(0)), text_signature = "($self, seed=0)")]
    fn factor<'py>(&self, py: Python<'py>, seed: Count<u64>) -> Result<Object<'py>> {
        method!(py, self, f => f.factor(seed.0))
    }

    /// The roots in a field, with their multiplicities.
    ///
    /// >>> Poly("x^3 - x^2", mod=7).roots()
    /// [(0, 2), (1, 1)]
    #[pyo3(signature = (seed = Count(0)), text_signature = "($self, seed=0)")]
    fn roots<'py>(&self, py: Python<'py>, seed: Count<u64>) -> Result<Object<'py>> {
        method!(py, self, f, ring => f.roots(seed.0).map(|roots| counted(ring, roots)))
    }

    /// Whether f is irreducible over a field.
    ///
    /// >>> Poly("x^127 + x + 1", mod=2).is_irreducible()
    /// True
    fn is_irreducible<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        method!(py, self, f => f.is_irreducible())
    }
}

type Polys<R> = Vec<poly::Poly<R>>;

fn rows<R: Domain>(halt: HalfGcd<R>) -> (Polys<R>, Polys<R>, Polys<R>) {
    (halt.rows()[0].to_vec(), halt.rows()[1].to_vec(), halt.quotients().to_vec())
}

/// The roots in the order of their integers.
fn counted<R: Domain>(ring: &R, mut roots: Vec<(R::Elem, usize)>) -> Vec<(One<R::Elem>, usize)> {
    roots.sort_by_cached_key(|(root, _)| ring.number(root));
    roots.into_iter().map(|(root, count)| (One(root), count)).collect()
}
