//! Owned FLINT and NTL objects.

use std::ffi::{CString, c_char};

use flint3_sys as flint;

/// An `nmod_poly_t`.
pub struct FlintPoly(pub flint::nmod_poly_struct);

impl FlintPoly {
    /// Leading zeros stay in the allocation, so that it also serves as a list.
    pub fn new(n: u64, words: &[u64]) -> Self {
        let mut poly = Self(Default::default());
        // SAFETY: initializes a local.
        unsafe { flint::nmod_poly_init(&mut poly.0, n) };
        poly.set(words);
        poly
    }

    pub fn set(&mut self, words: &[u64]) {
        // SAFETY: the allocation is made long enough first.
        unsafe {
            flint::nmod_poly_fit_length(&mut self.0, words.len() as i64 + 1);
            self.0.coeffs.copy_from(words.as_ptr(), words.len());
        }
        self.0.length = trim(words).len() as _;
    }
}

impl Drop for FlintPoly {
    fn drop(&mut self) {
        // SAFETY: `new` initialized it.
        unsafe { flint::nmod_poly_clear(&mut self.0) }
    }
}

pub fn trim(words: &[u64]) -> &[u64] {
    &words[..words.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1)]
}

/// The coefficients of a polynomial that FLINT has initialized.
pub fn words(poly: &flint::nmod_poly_struct) -> &[u64] {
    // SAFETY: FLINT keeps `length` coefficients there.
    if poly.length == 0 {
        &[]
    } else {
        trim(unsafe { std::slice::from_raw_parts(poly.coeffs, poly.length as _) })
    }
}

/// The factors that `find` leaves, with their multiplicities.
pub fn flint_factors(
    find: impl FnOnce(&mut flint::nmod_poly_factor_struct),
) -> Vec<(Vec<u64>, usize)> {
    let mut list = Default::default();
    // SAFETY: the list is initialized first and cleared last, and holds `num` items.
    unsafe {
        flint::nmod_poly_factor_init(&mut list);
        find(&mut list);
        let item = |i| (words(&*list.p.add(i)).to_vec(), *list.exp.add(i) as usize);
        let factors = (0..list.num as usize).map(item).collect();
        flint::nmod_poly_factor_clear(&mut list);
        factors
    }
}

unsafe extern "C" {
    fn ntl_toolbox_new(
        name: *const c_char,
        p: u64,
        is_transform_prime: bool,
        len: usize,
        operands: *const *const u64,
        lens: *const usize,
    ) -> *mut u8;
    fn ntl_toolbox_run(toolbox: *mut u8);
    fn ntl_toolbox_coefficient(toolbox: *const u8, i: usize) -> u64;
    fn ntl_toolbox_free(toolbox: *mut u8);
}

/// One operation of NTL, with its operands.
pub struct Ntl(*mut u8);

impl Ntl {
    pub fn new(operation: &str, p: u64, len: usize, lists: &[Vec<u64>; 3]) -> Option<Self> {
        let (name, has_roots) = (CString::new(operation).unwrap(), (p - 1).trailing_zeros() > 20);
        let (operands, lens) =
            (lists.each_ref().map(|x| x.as_ptr()), lists.each_ref().map(Vec::len));
        // SAFETY: three lists with their lengths, which the shim copies.
        let toolbox = unsafe {
            ntl_toolbox_new(name.as_ptr(), p, has_roots, len, operands.as_ptr(), lens.as_ptr())
        };
        (!toolbox.is_null()).then(|| Self(toolbox))
    }

    pub fn run(&self) {
        // SAFETY: the pointer is alive.
        unsafe { ntl_toolbox_run(self.0) }
    }

    /// The first `len` coefficients of the first result.
    pub fn result(&self, len: usize) -> Vec<u64> {
        // SAFETY: the pointer is alive, and any index is valid.
        (0..len).map(|i| unsafe { ntl_toolbox_coefficient(self.0, i) }).collect()
    }
}

impl Drop for Ntl {
    fn drop(&mut self) {
        // SAFETY: the pointer is alive, and freed once.
        unsafe { ntl_toolbox_free(self.0) }
    }
}
