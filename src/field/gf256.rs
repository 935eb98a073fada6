//! GF(2^8) on bytes.

use num_bigint::BigUint;

use super::BinaryField;
use super::binary_slices::OnKernels;
use crate::mul::products::Products;
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::{Backend, Error, PolyRing, Result, Ring};

/// The field GF(2^8), with bytes as its elements: bit `i` is the coefficient of `z^i`.
///
/// Slices are multiplied by table shuffles, 16 to 64 bytes at a time. Clones are cheap, and threads
/// may share one.
///
/// ```
/// use polyntt::{Ring, field::Gf256};
///
/// let aes = Gf256::with_polynomial(0x11B)?;
/// assert_eq!(aes.mul(&0x57, &0x83), 0xC1);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gf256(pub(super) BinaryField);

impl Gf256 {
    /// The field of the polynomial `0x11D`, as in QR codes and most storage codes.
    ///
    /// # Errors
    /// `POLYNTT_BACKEND` is unusable.
    pub fn new() -> Result<Self> {
        Self::with_polynomial(0x11D)
    }

    /// The field of any irreducible polynomial of degree 8, given with its leading bit.
    ///
    /// # Errors
    /// The polynomial has another degree or is [`Reducible`](Error::Reducible), or as
    /// [`new`](Self::new).
    pub fn with_polynomial(polynomial: u16) -> Result<Self> {
        if polynomial >> 8 != 1 {
            let reason = format!("{polynomial:#x} does not have degree 8");
            return Err(Error::InvalidArgument { name: "field polynomial", reason });
        }
        BinaryField::with_polynomial(polynomial.into()).map(Self)
    }

    /// The same field on another back end.
    ///
    /// # Errors
    /// This CPU lacks the back end.
    pub fn with_backend(&self, backend: Backend) -> Result<Self> {
        self.0.with_backend(backend).map(Self)
    }

    /// The field polynomial, with its leading bit.
    pub fn polynomial(&self) -> u16 {
        self.0.polynomial() as u16
    }

    /// The least generator of the multiplicative group: `z`, or 2, if the polynomial is primitive.
    pub fn primitive_element(&self) -> u8 {
        self.0.primitive_element() as u8
    }

    /// The back end that does this field's work.
    pub fn backend(&self) -> Backend {
        self.0.backend()
    }
}

impl Ring for Gf256 {
    type Elem = u8;

    #[inline]
    fn zero(&self) -> u8 {
        0
    }

    #[inline]
    fn one(&self) -> u8 {
        1
    }

    #[inline]
    fn add(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    #[inline]
    fn sub(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    #[inline]
    fn mul(&self, &a: &u8, &b: &u8) -> u8 {
        self.0.mul(&a.into(), &b.into()) as u8
    }

    fn inv(&self, &a: &u8) -> Result<u8> {
        self.0.inv(&a.into()).map(|inverse| inverse as u8)
    }

    #[inline]
    fn integer(&self, k: u64) -> u8 {
        k as u8 & 1
    }

    #[inline]
    fn slices(&self) -> impl Slices<Self> {
        OnKernels(self)
    }
}

impl FiniteField for Gf256 {
    fn characteristic(&self) -> BigUint {
        2u32.into()
    }

    fn degree(&self) -> u32 {
        8
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> u8 {
        next_word() as u8
    }
}

impl PolyRing for Gf256 {
    #[inline]
    fn products(&self) -> impl Products<Self> {
        OnKernels(self)
    }
}
