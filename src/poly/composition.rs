//! Composition: in a quotient ring by Brent and Kung's method, of polynomials by halving, and with
//! `x + c` by one product.

use super::division::{Divisor, PreparedResidue};
use super::{Poly, dense, few_terms};
use crate::mul::products::Products;
use crate::ring::Factorials;
use crate::ring::slices::Slices;
use crate::thresholds::poly::{HORNER_SHIFT_LEN, MAX_SHIFT_RADIX, MAX_TABLE_LEN};
use crate::{Error, PolyRing, Result, memory};

/// A quotient of the polynomial ring, with products by prepared factors.
pub(crate) trait Quotient<R: PolyRing> {
    type Factor;

    /// The most coefficients in a residue. At least 1.
    fn len(&self) -> usize;
    fn prepare(&self, ring: &R, a: Vec<R::Elem>) -> Result<Self::Factor>;
    fn times(&self, ring: &R, a: &[R::Elem], factor: &Self::Factor) -> Result<Vec<R::Elem>>;
}

impl<R: PolyRing> Quotient<R> for Divisor<R::Elem> {
    type Factor = PreparedResidue<R::Elem>;

    fn len(&self) -> usize {
        self.degree()
    }

    fn prepare(&self, ring: &R, a: Vec<R::Elem>) -> Result<Self::Factor> {
        self.multiplier(ring, a)
    }

    fn times(&self, ring: &R, a: &[R::Elem], factor: &Self::Factor) -> Result<Vec<R::Elem>> {
        self.multiply(ring, a, factor)
    }
}

/// The first powers of a residue `h`, for compositions with it.
pub(crate) struct Powers<R: PolyRing, Q: Quotient<R>> {
    /// One row for each of `h^0` to `h^(rows - 1)`.
    table: Vec<R::Elem>,
    rows: usize,
    /// `h^rows`.
    giant: Q::Factor,
}

impl<R: PolyRing, Q: Quotient<R>> Powers<R, Q> {
    /// The table that is best for so many `uses` on polynomials with `len` coefficients.
    pub fn new(ring: &R, quotient: &Q, h: Vec<R::Elem>, len: usize, uses: usize) -> Result<Self> {
        let width = quotient.len();
        let rows = len.saturating_mul(uses).isqrt().min(len).min(MAX_TABLE_LEN / width).max(1);
        let mut table = dense::padded(ring, &[ring.one()], rows * width)?;
        let (mut power, h) = (memory::copied(&h)?, quotient.prepare(ring, h)?);
        for row in table.chunks_exact_mut(width).skip(1) {
            row[..power.len()].clone_from_slice(&power);
            power = quotient.times(ring, &power, &h)?;
        }
        Ok(Self { table, rows, giant: quotient.prepare(ring, power)? })
    }

    /// `g(h)`: one product of matrices evaluates the pieces of `g`, and Horner's rule joins them.
    pub fn compose(&self, ring: &R, quotient: &Q, g: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let (rows, width) = (self.rows, quotient.len());
        let mut sum = Vec::new();
        for g in g.chunks(rows * (MAX_TABLE_LEN / width).max(1)).rev() {
            let count = g.len().div_ceil(rows);
            let (g, mut pieces) =
                (dense::padded(ring, g, count * rows)?, dense::zeros(ring, count * width)?);
            ring.products().matrix_product(&mut pieces, &g, &self.table, (count, rows, width))?;
            for piece in pieces.chunks_exact(width).rev() {
                if !sum.is_empty() {
                    sum = quotient.times(ring, &sum, &self.giant)?;
                }
                sum = dense::sum(ring, sum, piece)?;
            }
        }
        Ok(sum)
    }
}

/// `g(h)`, given `squares[i] = h^(2^i)` for all `2^i < g.len()`.
fn by_halves<R: PolyRing>(
    ring: &R,
    g: &[R::Elem],
    squares: &[Vec<R::Elem>],
) -> Result<Vec<R::Elem>> {
    let g = ring.slices().trim(g);
    if g.len() <= 1 {
        return Ok(g.to_vec());
    }
    let level = (g.len() - 1).ilog2() as usize;
    let (low, high) = g.split_at(1 << level);
    let top = ring.products().product(&by_halves(ring, high, squares)?, &squares[level])?;
    dense::sum(ring, top, &by_halves(ring, low, squares)?)
}

/// `g(h)`, for `h` without leading zeros.
pub(super) fn compose<R: PolyRing>(ring: &R, g: &[R::Elem], h: &[R::Elem]) -> Result<Vec<R::Elem>> {
    match (few_terms::stride(ring, h), h) {
        (0, _) => Ok(vec![dense::value(ring, g, h.first().unwrap_or(&ring.zero()))?]),
        (1, [constant, slope]) => {
            let mut out = taylor_shift(ring, g, constant)?;
            if *slope != ring.one() {
                ring.slices().mul(&mut out, &dense::powers(ring, slope, g.len())?);
            }
            Ok(out)
        }
        (1, _) => by_squares(ring, g, h),
        (stride, _) => {
            few_terms::inflated(ring, compose(ring, g, &few_terms::deflated(h, stride)?)?, stride)
        }
    }
}

fn by_squares<R: PolyRing>(ring: &R, g: &[R::Elem], h: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let degree = g.len().saturating_sub(1) as u128 * h.len().saturating_sub(1) as u128;
    // A result that cannot be held is refused before the work.
    memory::with_capacity::<R::Elem>(memory::check_len("the composition's length", degree + 1)?)?;
    let mut squares = vec![memory::copied(h)?];
    while 1 << squares.len() < g.len() {
        let last = &squares[squares.len() - 1];
        squares.push(ring.products().product(last, last)?);
    }
    by_halves(ring, g, &squares)
}

/// `a(x + c)`. Its coefficient `k`, times `k!`, is the sum of `a[k + j] (k + j)! c^j / j!`.
fn taylor_shift<R: PolyRing>(ring: &R, a: &[R::Elem], c: &R::Elem) -> Result<Vec<R::Elem>> {
    let (Some(degree), false) = (a.len().checked_sub(1), ring.is_zero(c)) else {
        return memory::copied(a);
    };
    if let (Some(kernels), ..=HORNER_SHIFT_LEN) = (ring.products().basecases(), a.len()) {
        return Ok(kernels.taylor_shift(a, c));
    }
    let factorials = match Factorials::new(ring, degree) {
        Err(Error::CharacteristicTooSmall { divisor: p @ ..=MAX_SHIFT_RADIX })
            if ring.is_zero(&ring.integer(p)) =>
        {
            return shift_by_digits(ring, a, c, p as usize);
        }
        Err(Error::CharacteristicTooSmall { .. }) => {
            return dense::padded(ring, &by_squares(ring, a, &[c.clone(), ring.one()])?, a.len());
        }
        other => other?,
    };
    let (slices, inverses) = (ring.slices(), factorials.inverses());
    let mut weighted = memory::copied(factorials.values())?;
    slices.mul(&mut weighted, a);
    let mut exponential = dense::powers(ring, c, a.len())?;
    slices.mul(&mut exponential, inverses);
    exponential.reverse();
    let mut out = ring.products().window_vec(&weighted, &exponential, degree, a.len())?;
    slices.mul(&mut out, inverses);
    Ok(out)
}

/// `a(x + c)` in characteristic `p`, in `O(n p log n)`. There `(x + c)^s = x^s + c^s` for each power
/// `s` of `p`, so Horner's rule on `p` blocks of `s` coefficients joins their shifts.
fn shift_by_digits<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    c: &R::Elem,
    p: usize,
) -> Result<Vec<R::Elem>> {
    let (mut a, mut block) = (memory::copied(a)?, 1);
    if let Some(kernels) = ring.products().basecases() {
        block = p.pow(HORNER_SHIFT_LEN.ilog(p).max(1));
        a.chunks_mut(block).for_each(|a| a.clone_from_slice(&kernels.taylor_shift(a, c)));
    }
    while block < a.len() {
        let c = ring.pow(c, block as u64);
        for group in a.chunks_mut(p * block) {
            let count = group.len().div_ceil(block);
            for i in (1..count).flat_map(|done| (done..count).rev()) {
                let (low, high) = group[(i - 1) * block..].split_at_mut(block);
                let high = dense::low(high, block);
                ring.slices().add_scaled(&mut low[..high.len()], high, &c);
            }
        }
        block *= p;
    }
    Ok(a)
}

impl<R: PolyRing> Poly<R> {
    /// `self(inner)`, in `O(M(n) log n)` for a result of length `n`.
    pub fn compose(&self, inner: &Self) -> Result<Self>
    where
        R: PartialEq,
    {
        Ok(self.with(compose(self.ring(), self.coefficients(), self.operand(inner)?)?))
    }

    /// `self(x + c)`: one product if 1 to the degree are units, and otherwise `O(M(n) log n)`.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("x^2")?.taylor_shift(&1)?, poly("x^2 + 2x + 1")?);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// `c` is no element of the ring.
    pub fn taylor_shift(&self, c: &R::Elem) -> Result<Self> {
        self.check_element("c", c)?;
        Ok(self.with(taylor_shift(self.ring(), self.coefficients(), c)?))
    }
}
