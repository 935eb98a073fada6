//! The codes of QR symbols, DVDs and CCSDS telemetry.

use super::{Basis, ByteCode};
use crate::Result;
use crate::codes::Parameters;
use crate::field::BinaryField;

const CCSDS_POLYNOMIAL: u16 = 0x187;

/// Berlekamp's basis is dual to the powers of `beta = z^117`: bit `7 - i` of a byte on the wire is
/// the trace of `beta^i x`.
static DUAL_BASIS: Basis = {
    const fn mul(a: u8, b: u8) -> u8 {
        let (mut product, mut bit) = (0u16, 8);
        while bit > 0 {
            bit -= 1;
            product = (product << 1) ^ ((product >> 7) * CCSDS_POLYNOMIAL);
            product ^= (a * (b >> bit & 1)) as u16;
        }
        product as u8
    }
    const fn trace(mut x: u8) -> u8 {
        let (mut sum, mut i) = (0, 0);
        while i < 8 {
            (sum, x, i) = (sum ^ x, mul(x, x), i + 1);
        }
        sum
    }
    let (mut beta, mut i) = (1, 0);
    while i < 117 {
        (beta, i) = (mul(beta, 2), i + 1);
    }
    let (mut basis, mut x) = (Basis { to_wire: [0; 256], from_wire: [0; 256] }, 0);
    while x < 256 {
        let (mut wire, mut multiple, mut i) = (0, x as u8, 0);
        while i < 8 {
            (wire, multiple, i) = (wire << 1 | trace(multiple), mul(multiple, beta), i + 1);
        }
        (basis.to_wire[x], basis.from_wire[wire as usize]) = (wire, x as u8);
        x += 1;
    }
    basis
};

/// The presets are systematic, and agree with libfec byte for byte.
impl ByteCode {
    /// A block of a QR symbol, with `n` code words of which `k` hold data: field `0x11D`, roots
    /// `2^0, 2^1, ...`.
    ///
    /// # Errors
    /// Not `1 <= k <= n <= 255`, or `POLYNTT_BACKEND` is unusable.
    pub fn qr(n: usize, k: usize) -> Result<Self> {
        Self::new(&BinaryField::with_polynomial(0x11D)?, Parameters::new(n, k))
    }

    /// The inner code (PI) of a DVD, RS(182, 172), with the field and the roots of
    /// [`qr`](Self::qr).
    pub fn dvd_inner() -> Result<Self> {
        Self::qr(182, 172)
    }

    /// The outer code (PO) of a DVD, RS(208, 192), with the field and the roots of
    /// [`qr`](Self::qr).
    pub fn dvd_outer() -> Result<Self> {
        Self::qr(208, 192)
    }

    /// RS(255, 223) of CCSDS, with symbols in the dual basis as the standard sends them: libfec's
    /// `encode_rs_ccsds`. For virtual fill, see [`shortened`](Self::shortened).
    pub fn ccsds() -> Result<Self> {
        Ok(Self { basis: Some(&DUAL_BASIS), ..Self::ccsds_conventional()? })
    }

    /// RS(255, 223) of CCSDS in the conventional basis, libfec's `encode_rs_8`: field `0x187`,
    /// roots `b^112` to `b^143` for `b = 2^11`.
    pub fn ccsds_conventional() -> Result<Self> {
        let field = BinaryField::with_polynomial(CCSDS_POLYNOMIAL.into())?;
        Self::new(&field, Parameters::new(255, 223).first_root(112).root_step(11))
    }
}
