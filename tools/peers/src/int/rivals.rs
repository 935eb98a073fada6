//! GMP's and FLINT's integers, behind safe functions.

use std::ffi::{CStr, CString, c_char, c_int};

use flint3_sys as flint;
use num_bigint::{BigInt, BigUint, Sign};

unsafe extern "C" {
    fn flint_mpn_mul(out: *mut u64, a: *const u64, m: usize, b: *const u64, n: usize) -> u64;
    fn __gmpn_mul(out: *mut u64, a: *const u64, m: usize, b: *const u64, n: usize) -> u64;
    fn __gmpz_init(x: *mut Mpz);
    fn __gmpz_clear(x: *mut Mpz);
    fn __gmpz_limbs_write(x: *mut Mpz, len: isize) -> *mut u64;
    fn __gmpz_limbs_finish(x: *mut Mpz, signed_len: isize);
    fn __gmpz_tdiv_qr(q: *mut Mpz, r: *mut Mpz, a: *const Mpz, b: *const Mpz);
    fn __gmpz_gcd(g: *mut Mpz, a: *const Mpz, b: *const Mpz);
    fn __gmpz_gcdext(g: *mut Mpz, s: *mut Mpz, t: *mut Mpz, a: *const Mpz, b: *const Mpz);
    fn __gmpz_sizeinbase(x: *const Mpz, radix: c_int) -> usize;
    fn __gmpz_get_str(out: *mut c_char, radix: c_int, x: *const Mpz) -> *mut c_char;
    fn __gmpz_set_str(x: *mut Mpz, text: *const c_char, radix: c_int) -> c_int;
}

pub fn signed(negative: bool, limbs: &[u64]) -> BigInt {
    let halves = limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect();
    BigInt::new(if negative { Sign::Minus } else { Sign::Plus }, halves)
}

#[inline]
pub fn gmp_product(out: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(a.len() >= b.len() && !b.is_empty() && out.len() == a.len() + b.len());
    // SAFETY: the lengths are as GMP asks.
    unsafe { __gmpn_mul(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr(), b.len()) };
}

#[inline]
pub fn flint_product(out: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(a.len() >= b.len() && !b.is_empty() && out.len() == a.len() + b.len());
    // SAFETY: the lengths are as FLINT asks.
    unsafe { flint_mpn_mul(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr(), b.len()) };
}

/// GMP's `mpz_t`, always initialized.
#[repr(C)]
pub struct Mpz {
    capacity: c_int,
    signed_len: c_int,
    limbs: *mut u64,
}

impl Mpz {
    fn zero() -> Self {
        let mut x = Self { capacity: 0, signed_len: 0, limbs: std::ptr::null_mut() };
        // SAFETY: initializes a local.
        unsafe { __gmpz_init(&mut x) };
        x
    }

    pub fn new(value: &BigInt) -> Self {
        let (mut x, (sign, limbs)) = (Self::zero(), value.to_u64_digits());
        let len = limbs.len() as isize;
        // SAFETY: GMP makes room for the limbs before they are written.
        unsafe {
            __gmpz_limbs_write(&mut x, len.max(1)).copy_from(limbs.as_ptr(), limbs.len());
            __gmpz_limbs_finish(&mut x, if sign == Sign::Minus { -len } else { len });
        }
        x
    }

    pub fn get(&self) -> BigInt {
        // SAFETY: an initialized integer has that many limbs, behind a pointer that is never null.
        let limbs =
            unsafe { std::slice::from_raw_parts(self.limbs, self.signed_len.unsigned_abs() as _) };
        signed(self.signed_len < 0, limbs)
    }

    pub fn div_rem(&self, divisor: &Self) -> [Self; 2] {
        assert!(divisor.signed_len != 0);
        let [mut q, mut r] = [Self::zero(), Self::zero()];
        // SAFETY: all are initialized.
        unsafe { __gmpz_tdiv_qr(&mut q, &mut r, self, divisor) };
        [q, r]
    }

    pub fn gcd(&self, other: &Self) -> Self {
        let mut g = Self::zero();
        // SAFETY: all are initialized.
        unsafe { __gmpz_gcd(&mut g, self, other) };
        g
    }

    pub fn xgcd(&self, other: &Self) -> [Self; 3] {
        let [mut g, mut s, mut t] = [Self::zero(), Self::zero(), Self::zero()];
        // SAFETY: all are initialized.
        unsafe { __gmpz_gcdext(&mut g, &mut s, &mut t, self, other) };
        [g, s, t]
    }

    pub fn format(&self, radix: u32) -> CString {
        // SAFETY: the buffer has the room that GMP asks for, and GMP ends the text with a zero.
        unsafe {
            let mut text = Vec::with_capacity(__gmpz_sizeinbase(self, radix as _) + 2);
            CStr::from_ptr(__gmpz_get_str(text.as_mut_ptr(), radix as _, self)).into()
        }
    }

    pub fn parse(text: &CStr, radix: u32) -> Self {
        let mut x = Self::zero();
        // SAFETY: `x` is initialized.
        assert_eq!(unsafe { __gmpz_set_str(&mut x, text.as_ptr(), radix as _) }, 0);
        x
    }
}

impl Drop for Mpz {
    fn drop(&mut self) {
        // SAFETY: initialized, and never used again.
        unsafe { __gmpz_clear(self) };
    }
}

/// FLINT's `fmpz_t`. The default, a zero word, is an initialized zero.
#[derive(Default)]
#[repr(transparent)]
pub struct Fmpz(pub flint::fmpz);

impl Fmpz {
    pub fn new(value: &BigInt) -> Self {
        let (mut x, (sign, mut limbs)) = (Self::default(), value.to_u64_digits());
        limbs.push(0);
        let pointer = &raw mut x.0;
        // SAFETY: `x` is initialized, and there is at least one limb.
        unsafe {
            flint::fmpz_set_ui_array(pointer, limbs.as_ptr(), limbs.len() as _);
            if sign == Sign::Minus {
                flint::fmpz_neg(pointer, pointer);
            }
        }
        x
    }

    pub fn get(&self) -> BigInt {
        let mut magnitude = Self::default();
        // SAFETY: both are initialized, and the limbs hold the magnitude.
        unsafe {
            flint::fmpz_abs(&mut magnitude.0, &self.0);
            let mut limbs = vec![0; flint::fmpz_size(&self.0) as usize + 1];
            flint::fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as _, &magnitude.0);
            signed(flint::fmpz_sgn(&self.0) < 0, &limbs)
        }
    }

    pub fn list(values: &[BigInt]) -> Vec<Self> {
        values.iter().map(Self::new).collect()
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: initialized, and never used again.
        unsafe { flint::fmpz_clear(&mut self.0) };
    }
}

pub fn flint_poly_product(a: &[Fmpz], b: &[Fmpz]) -> Vec<Fmpz> {
    let mut out: Vec<_> = (1..a.len() + b.len()).map(|_| Fmpz::default()).collect();
    flint_poly_product_into(&mut out, a, b);
    out
}

pub fn flint_poly_product_into(out: &mut [Fmpz], a: &[Fmpz], b: &[Fmpz]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    assert!(!b.is_empty() && out.len() == a.len() + b.len() - 1);
    let [(a, a_len), (b, b_len)] = [a, b].map(|f| (f.as_ptr().cast(), f.len() as _));
    // SAFETY: the lengths are as FLINT asks, and every coefficient is initialized.
    unsafe { flint::_fmpz_poly_mul(out.as_mut_ptr().cast(), a, a_len, b, b_len) };
}

/// The least nonnegative solution, if the moduli are coprime.
pub fn flint_chinese_remainder(moduli: &[Fmpz], residues: &[Fmpz]) -> Option<BigInt> {
    assert!(!moduli.is_empty() && moduli.len() == residues.len());
    let mut x = Fmpz::default();
    // SAFETY: both lists have that many initialized integers.
    let found = unsafe {
        flint::fmpz_multi_CRT(
            &mut x.0,
            moduli.as_ptr().cast(),
            residues.as_ptr().cast(),
            moduli.len() as _,
            0,
        )
    };
    (found != 0).then(|| x.get())
}

/// For `0 <= x < m` and `m > 2`.
pub fn flint_fraction(x: &Fmpz, m: &Fmpz) -> Option<(BigInt, BigUint)> {
    let (mut n, mut d) = (Fmpz::default(), Fmpz::default());
    // SAFETY: all are initialized.
    let found = unsafe { flint::_fmpq_reconstruct_fmpz(&mut n.0, &mut d.0, &x.0, &m.0) };
    (found != 0).then(|| (n.get(), d.get().into_parts().1))
}
