//! Operands that are transformed once and used many times.

use std::fmt;

use polyntt_kernels::transform::Accumulate;

use super::slices::operand;
use super::wrapped::{check_period, fold};
use crate::engine::{RingBasis, Transform};
use crate::memory::{self, Shelved};
use crate::{Error, Result, Word, Zn};

/// The primes are chosen so that a [`Sum`] takes at least this many products between inversions.
const MIN_SUMMANDS: usize = 16;

/// Products of one size, in the transform domain.
///
/// A product is three transforms. A [`Prepared`] operand saves its one in every product that it is
/// part of, and a [`Sum`] of any number of products shares the last.
///
/// ```
/// use polyntt::{Zn, mul::Domain};
///
/// let domain = Domain::negacyclic(&Zn::new(17)?, 2)?;
/// let (a, b) = (domain.prepare(&[1u32, 2])?, domain.prepare(&[3u32, 1])?);
/// let (mut sum, mut out) = (domain.sum()?, [0u32; 2]);
/// sum.add_product(&a, &b)?;
/// sum.sub_product(&a, &a)?;
/// sum.take(&mut out)?;
/// assert_eq!(out, [4, 3]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Domain {
    ring: Zn,
    len: usize,
    kind: Kind,
    transform: Transform,
    /// How many products the primes can add up.
    summands: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Plain,
    Cyclic,
    Negacyclic,
}

impl Domain {
    /// For products of at most `len` coefficients.
    ///
    /// # Errors
    /// `len` is past [`MAX_LEN`](crate::MAX_LEN).
    pub fn plain(ring: &Zn, len: usize) -> Result<Self> {
        memory::check_len("the product's length", len as u128)?;
        Ok(Self::new(ring, len, Kind::Plain))
    }

    /// For products modulo `x^len - 1`, of operands with at most `len` coefficients.
    ///
    /// # Errors
    /// `len` is 0, or past half of [`MAX_LEN`](crate::MAX_LEN).
    pub fn cyclic(ring: &Zn, len: usize) -> Result<Self> {
        check_period(len).map(|()| Self::new(ring, len, Kind::Cyclic))
    }

    /// For products modulo `x^len + 1`, of operands with at most `len` coefficients.
    ///
    /// # Errors
    /// `len` is 0, or past half of [`MAX_LEN`](crate::MAX_LEN).
    pub fn negacyclic(ring: &Zn, len: usize) -> Result<Self> {
        check_period(len).map(|()| Self::new(ring, len, Kind::Negacyclic))
    }

    fn new(ring: &Zn, len: usize, kind: Kind) -> Self {
        let profile = &ring.engine().profile;
        let each = if kind == Kind::Plain { len / 2 + 1 } else { len };
        let terms = MIN_SUMMANDS * each;
        let transform = match kind {
            Kind::Plain => profile.covering(len, terms, true).1,
            _ => profile
                .wrapping(len, terms, kind == Kind::Negacyclic, true)
                .unwrap_or_else(|| profile.covering(2 * len - 1, terms, true).1),
        };
        Self {
            ring: ring.clone(),
            len,
            kind,
            transform,
            summands: profile.capacity(transform.moduli) / each,
        }
    }

    /// Transforms `a`.
    ///
    /// # Errors
    /// As [`Prepared::set`].
    pub fn prepare<W: Word>(&self, a: &[W]) -> Result<Prepared> {
        let image = self.ring.engine().build(self.transform)?.image()?;
        let mut prepared = Prepared { domain: self.clone(), image, len: 0 };
        prepared.set(a).map(|()| prepared)
    }

    /// An empty sum.
    pub fn sum(&self) -> Result<Sum> {
        let mut image = self.ring.engine().build(self.transform)?.image()?;
        image.words_mut::<u64>().fill(0);
        Ok(Sum { domain: self.clone(), image, count: 0, settled: Vec::new() })
    }

    /// Whoever has an image has built this.
    fn basis(&self) -> RingBasis<'_> {
        self.ring.engine().basis(self.transform)
    }

    /// Whether the transform holds whole products, which must still be wrapped.
    fn folds(&self) -> bool {
        self.kind != Kind::Plain && self.transform.len != self.len
    }

    fn operand<'a, W: Word>(&self, name: &'static str, a: &'a [W]) -> Result<&'a [W]> {
        let a = operand(&self.ring, name, a)?;
        self.check_len("the operand's length", a.len()).map(|()| a)
    }

    fn check_len(&self, what: &'static str, len: usize) -> Result<()> {
        if len > self.len {
            return Err(Error::TooLarge { what, size: len as u128, limit: self.len as u128 });
        }
        Ok(())
    }

    fn check_product(&self, a_len: usize, b_len: usize) -> Result<()> {
        let len = if self.kind == Kind::Plain { (a_len + b_len).saturating_sub(1) } else { 0 };
        self.check_len("the product's length", len)
    }

    fn check_output<W: Word>(&self, out: &[W]) -> Result<()> {
        if out.len() < self.len {
            return Err(Error::OutputTooShort { len: out.len(), needed: self.len });
        }
        self.ring.check::<W>("out", &[])
    }

    /// Fills `out` with the coefficients whose residues `compute` leaves in `image`. An error comes
    /// before that.
    fn emit<W: Word>(
        &self,
        out: &mut [W],
        image: &mut [u64],
        compute: impl FnOnce(&RingBasis<'_>, &mut [u64]),
    ) -> Result<()> {
        let (basis, (out, padding)) = (self.basis(), out.split_at_mut(self.len));
        let whole = self
            .folds()
            .then(|| self.ring.engine().pool.take::<W>(2 * self.len - 1))
            .transpose()?;
        compute(&basis, image);
        padding.fill(W::default());
        match whole {
            None => basis.write(out, image, 0, true),
            Some(mut whole) => {
                basis.write(whole.words::<W>(), image, 0, true);
                out.fill(W::default());
                fold(self.ring.vectors(), out, whole.words(), self.kind == Kind::Negacyclic);
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Domain");
        fields.field("ring", &self.ring).field("len", &self.len).field("kind", &self.kind).finish()
    }
}

/// An operand in a [`Domain`].
pub struct Prepared {
    domain: Domain,
    image: Shelved,
    /// The operand's length without leading zeros.
    len: usize,
}

impl Prepared {
    /// Becomes the operand `a`, without allocating.
    ///
    /// # Errors
    /// `a` is unreduced, or has more coefficients than the domain's length.
    pub fn set<W: Word>(&mut self, a: &[W]) -> Result<()> {
        let a = self.domain.operand("a", a)?;
        let basis = self.domain.basis();
        basis.forward(self.image.words_mut(), &basis.read(a, &mut []));
        self.len = a.len();
        Ok(())
    }

    /// Fills `out` with this operand times `b`, in two transforms.
    ///
    /// # Errors
    /// `b` is unreduced, `b` or the product has more coefficients than the domain's length, or `out`
    /// has fewer.
    pub fn product<W: Word>(&self, out: &mut [W], b: &[W]) -> Result<()> {
        let domain = &self.domain;
        let b = domain.operand("b", b)?;
        domain.check_product(self.len, b.len())?;
        domain.check_output(out)?;
        let mut image = domain.ring.engine().pool.take::<u64>(domain.basis().image_len())?;
        domain.emit(out, image.words(), |basis, image| {
            basis.times(image, &basis.read(b, &mut []), self.image.words())
        })
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared").field("domain", &self.domain).finish_non_exhaustive()
    }
}

/// A sum of any number of products of [`Prepared`] operands, each added in linear time.
pub struct Sum {
    domain: Domain,
    image: Shelved,
    /// The products in `image`.
    count: usize,
    /// The coefficients of earlier products, moved here before they could overflow the CRT primes.
    settled: Vec<u64>,
}

impl Sum {
    /// Adds `a b`.
    ///
    /// # Errors
    /// An operand comes from another kind of domain, or the product is longer than the domain.
    pub fn add_product(&mut self, a: &Prepared, b: &Prepared) -> Result<()> {
        self.accumulate(a, b, Accumulate::Add)
    }

    /// Subtracts `a b`.
    ///
    /// # Errors
    /// As [`add_product`](Self::add_product).
    pub fn sub_product(&mut self, a: &Prepared, b: &Prepared) -> Result<()> {
        self.accumulate(a, b, Accumulate::Sub)
    }

    /// Fills `out` with the sum's coefficients, padded with zeros, and starts again from zero.
    ///
    /// # Errors
    /// `out` is shorter than the domain's length.
    pub fn take<W: Word>(&mut self, out: &mut [W]) -> Result<()> {
        self.domain.check_output(out)?;
        self.domain.emit(out, self.image.words_mut(), |basis, image| basis.inverse(image))?;
        let n = self.domain.ring.arithmetic();
        for (out, settled) in out.iter_mut().zip(self.settled.drain(..)) {
            *out = W::truncate(n.add((*out).into(), settled));
        }
        self.image.words_mut::<u64>().fill(0);
        self.count = 0;
        Ok(())
    }

    fn accumulate(&mut self, a: &Prepared, b: &Prepared, mode: Accumulate) -> Result<()> {
        let key = |d: &Domain| (d.ring.modulus(), d.ring.platform(), d.len, d.kind);
        if key(&a.domain) != key(&self.domain) || key(&b.domain) != key(&self.domain) {
            return Err(Error::Incompatible { what: "domains" });
        }
        self.domain.check_product(a.len, b.len)?;
        if self.count == self.domain.summands {
            let mut settled = memory::filled(0, self.domain.len)?;
            self.take(&mut settled)?;
            self.settled = settled;
        }
        self.domain.basis().multiply(
            self.image.words_mut(),
            Some(a.image.words()),
            b.image.words(),
            mode,
        );
        self.count += 1;
        Ok(())
    }
}

impl fmt::Debug for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sum").field("domain", &self.domain).finish_non_exhaustive()
    }
}
