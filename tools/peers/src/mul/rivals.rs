//! FLINT's and NTL's products, behind safe functions.

use flint3_sys as flint;

use crate::shapes::Part;

pub fn flint_modulus(n: u64) -> flint::nmod_t {
    let mut modulus = flint::nmod_t { n, ninv: 0, norm: 0 };
    // SAFETY: fills a local.
    unsafe { flint::nmod_init(&mut modulus, n) };
    modulus
}

/// FLINT's call for `len` coefficients of a product. It leaves the rest of its output alone.
pub fn flint_product<'a>(
    n: u64,
    part: Part,
    len: usize,
    [a, b]: [&'a [u64]; 2],
) -> impl Fn(&mut [u64]) + 'a {
    let (modulus, (a, b)) = (flint_modulus(n), if a.len() >= b.len() { (a, b) } else { (b, a) });
    assert!(!b.is_empty() && len > 0);
    match part {
        Part::Whole | Part::Square => assert_eq!(len, a.len() + b.len() - 1),
        Part::Low => assert!(len < a.len() + b.len()),
        Part::Middle(start) => assert!(start + len < a.len() + b.len()),
    }
    move |out| {
        let (out, modulus) = (out[..len].as_mut_ptr(), flint::nmod_t { ..modulus });
        let (a, m, b, n) = (a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _);
        // SAFETY: the lengths are as FLINT asks.
        unsafe {
            match part {
                Part::Whole | Part::Square => flint::_nmod_poly_mul(out, a, m, b, n, modulus),
                Part::Low => flint::_nmod_poly_mullow(out, a, m, b, n, len as _, modulus),
                Part::Middle(start) => {
                    let end = start + len;
                    flint::_nmod_poly_mulmid(out, a, m, b, n, start as _, end as _, modulus)
                }
            }
        }
    }
}

unsafe extern "C" {
    fn ntl_product_new(
        p: u64,
        is_transform_prime: bool,
        a: *const u64,
        b: *const u64,
        len: usize,
    ) -> *mut u8;
    fn ntl_product_run(product: *mut u8);
    fn ntl_product_coefficient(product: *const u8, i: usize) -> u64;
    fn ntl_product_free(product: *mut u8);
}

/// NTL's product of two operands of one length.
pub struct Ntl(*mut u8);

// SAFETY, throughout: the pointer is alive until `drop`, and any index is valid.
impl Ntl {
    /// None above 60 bits, where NTL stops.
    pub fn new(n: u64, [a, b]: [&[u64]; 2]) -> Option<Self> {
        assert_eq!(a.len(), b.len());
        let has_roots = (n - 1).trailing_zeros() > 20;
        let new = || unsafe { ntl_product_new(n, has_roots, a.as_ptr(), b.as_ptr(), a.len()) };
        (n >> 60 == 0).then(|| Self(new()))
    }

    pub fn run(&self) {
        unsafe { ntl_product_run(self.0) }
    }

    pub fn result(&self, len: usize) -> Vec<u64> {
        (0..len).map(|i| unsafe { ntl_product_coefficient(self.0, i) }).collect()
    }
}

impl Drop for Ntl {
    fn drop(&mut self) {
        unsafe { ntl_product_free(self.0) }
    }
}
