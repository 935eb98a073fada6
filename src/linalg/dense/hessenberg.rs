//! Characteristic and minimal polynomials, from Hessenberg's form, in `n^3` products on vectors.

use super::Matrix;
use crate::linalg::{Random, square};
use crate::mul::products::Products;
use crate::poly::{Poly, dense};
use crate::ring::FiniteField;
use crate::ring::integers::Pivot;
use crate::ring::slices::Slices;
use crate::{PolyRing, Result, memory};

impl<R: PolyRing> Matrix<R> {
    /// Exchanges two vectors of the basis.
    fn exchange(&mut self, i: usize, k: usize) {
        let n = self.cols;
        (0..n).for_each(|j| self.entries.swap(i * n + j, k * n + j));
        (0..n).for_each(|j| self.entries.swap(j * n + i, j * n + k));
    }

    /// A similarity that takes `factors[k]` times row `j + 1` from row `j + 2 + k`. All those rows are
    /// zero before column `j`.
    fn shear(&mut self, j: usize, factors: &[R::Elem]) -> Result<()> {
        let (ring, pivot_row) = (&self.ring, memory::copied(&self.row(j + 1)[j..])?);
        let skip = factors.iter().take_while(|c| ring.is_zero(c)).count();
        let (first, factors) = (j + 2 + skip, ring.slices().trim(&factors[skip..]));
        for (i, row) in
            self.entries.chunks_exact_mut(self.cols).enumerate().filter(|_| !factors.is_empty())
        {
            if let Some(factor) =
                i.checked_sub(first).and_then(|k| factors.get(k)).filter(|c| !ring.is_zero(c))
            {
                ring.slices().add_scaled(&mut row[j..], &pivot_row, &ring.neg(factor));
            }
            row[j + 1] = ring.add(&row[j + 1], &ring.slices().dot(&row[first..], factors));
        }
        Ok(())
    }

    /// Clears column `j` below its subdiagonal, and returns whether that is not zero.
    fn clear_column(&mut self, j: usize) -> Result<bool> {
        let (ring, n) = (self.ring.clone(), self.cols);
        let products = ring.products();
        let mut next = (j + 1..n).find(|&i| !ring.is_zero(&self.row(i)[j]));
        let is_coupled = next.is_some();
        // A pivot that is no unit gives way to a remainder by it, until it divides the whole column.
        while let Some(i) = next.take() {
            if i != j + 1 {
                self.exchange(i, j + 1);
            }
            let (entry, integers) = (&self.row(j + 1)[j], products.integers());
            let pivot = Pivot::new(&ring, integers, entry)?;
            let factor = |i: usize| {
                pivot.divide(&ring, integers, &self.row(i)[j]).unwrap_or_else(|| {
                    next = Some(i);
                    integers.expect("only Z/n has such pivots").div_rem(&self.row(i)[j], entry)[0]
                        .clone()
                })
            };
            let factors = memory::collect((j + 2..n).map(factor))?;
            self.shear(j, &factors)?;
        }
        Ok(is_coupled)
    }

    /// The characteristic polynomial, or with `is_first` only its factor for the span of the powers
    /// of the matrix on the first unit vector.
    fn hessenberg_polynomial(mut self, is_first: bool) -> Result<Vec<R::Elem>> {
        let ring = &self.ring.clone();
        // The polynomials of the leading blocks, since the last zero on the subdiagonal.
        let (mut leading, mut product) = (vec![vec![ring.one()]], vec![ring.one()]);
        for j in 0..self.cols {
            let is_coupled = self.clear_column(j)?;
            let (mut next, mut weight) =
                (dense::shifted(ring, &leading[leading.len() - 1], 1)?, ring.neg(&ring.one()));
            for (i, earlier) in (0..=j).rev().zip(leading.iter().rev()) {
                if !ring.is_zero(&self.row(i)[j]) {
                    ring.slices().add_scaled(
                        &mut next,
                        earlier,
                        &ring.mul(&weight, &self.row(i)[j]),
                    );
                }
                weight = ring.mul(&weight, &self.row(i)[i.saturating_sub(1)]);
            }
            if is_coupled {
                leading.push(next);
            } else if is_first {
                return Ok(next);
            } else {
                product = ring.products().product(&product, &next)?;
                leading.truncate(1);
            }
        }
        Ok(product)
    }

    /// `det(x - A)`, in `O(n^3)`.
    ///
    /// # Errors
    /// The matrix is not square, or over a ring of your own, a pivot is no unit.
    ///
    /// ```
    /// use polyntt::{Zn, linalg::Matrix};
    ///
    /// let a = Matrix::new(&Zn::new(7)?, 3, 3, [2, 0, 0, 0, 2, 0, 1, 1, 3])?;
    /// assert_eq!(a.characteristic_polynomial()?.to_string(), "x^3 + 2*x + 2");
    /// assert_eq!(a.minimal_polynomial(0)?.to_string(), "x^2 + 2*x + 6");
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn characteristic_polynomial(&self) -> Result<Poly<R>> {
        square(self.shape())?;
        if let Some((f, _)) = self.generic_polynomial()? {
            return Ok(f);
        }
        Ok(Poly::from_reduced(&self.ring, self.copied()?.hessenberg_polynomial(false)?))
    }

    /// The monic polynomial of least degree that vanishes at the matrix, in `O(n^3)`. With probability
    /// at most 2^-64, the answer is only a factor of it.
    ///
    /// # Errors
    /// The matrix is not square, or the ring is no field.
    pub fn minimal_polynomial(&self, seed: u64) -> Result<Poly<R>>
    where
        R: FiniteField,
    {
        let (field, n, mut random) = (&self.ring, square(self.shape())?, Random::new(seed));
        field.check_field()?;
        // A square-free characteristic polynomial is minimal.
        if let Some((f, is_minimal)) = self.generic_polynomial()?
            && (is_minimal || f.is_separable()?)
        {
            return Ok(f);
        }
        let bits = (field.characteristic().bits() - 1) * u64::from(field.degree());
        let trials = (65 + n.max(1).ilog2() as u64).div_ceil(bits) as usize;
        let start = random.vector(field, n)?;
        let mut f = self.annihilator(&start)?;
        // If the images of that vector span nearly all, a few others settle the rest for certain.
        let degree = f.len() - 1;
        let others = (1..trials).contains(&(n - degree)).then(|| self.complement(start, degree));
        let others = others.transpose()?;
        while f.len() <= n {
            let vectors = match &others {
                Some(others) => others.copied()?,
                None => Self::new(field, n, trials, random.vector(field, n * trials)?)?,
            };
            let mut images = vectors.copied()?;
            for c in f.iter().rev().skip(1) {
                images = self.times(&images)?;
                field.slices().add_scaled(&mut images.entries, &vectors.entries, c);
            }
            let Some(place) = images.entries.iter().position(|x| !field.is_zero(x)) else { break };
            let left = memory::collect(images.rows().map(|row| row[place % row.len()].clone()))?;
            f = field.products().product(&f, &self.annihilator(&left)?)?;
        }
        Ok(Poly::from_reduced(field, f))
    }

    /// The least monic `f` with `f(A) v = 0`, from a border that takes a new first unit vector to `v`.
    fn annihilator(&self, v: &[R::Elem]) -> Result<Vec<R::Elem>> {
        // The border may take it past the limit on a caller's matrix.
        let size = v.len() + 1;
        let entries = memory::filled(self.ring.zero(), size * size)?;
        let mut bordered = Self { ring: self.ring.clone(), rows: size, cols: size, entries };
        for (i, x) in v.iter().enumerate() {
            bordered.row_mut(i + 1)[0] = x.clone();
            bordered.row_mut(i + 1)[1..].clone_from_slice(self.row(i));
        }
        Ok(bordered.hessenberg_polynomial(true)?.split_off(1))
    }

    /// Unit columns that complete the first `count` of `v`, `A v`, `A^2 v` and so on to a basis.
    fn complement(&self, mut v: Vec<R::Elem>, count: usize) -> Result<Self> {
        let mut images = Self::zero(&self.ring, count, self.cols)?;
        for i in 0..count {
            images.row_mut(i).clone_from_slice(&v);
            v = self.apply(&v)?;
        }
        let free = images.eliminate()?.free;
        let mut units = Self::zero(&self.ring, self.cols, free.len())?;
        free.iter().enumerate().for_each(|(k, &j)| units.row_mut(j)[k] = self.ring.one());
        Ok(units)
    }
}
