//! FLINT's `fmpz_mod_poly`, NTL's `ZZ_pX` and arkworks' transforms, each with its operands in its
//! own form.

use std::ffi::{CString, c_char, c_void};

use flint3_sys as flint;

use super::{Case, Operation};
use crate::ntt::rivals::LIBRARY;

/// One operation of FLINT.
pub struct Flint {
    context: Box<flint::fmpz_mod_ctx_struct>,
    /// The operands and the results. Leading zeros stay in the allocation, so each is a list too.
    polys: [flint::fmpz_mod_poly_struct; 4],
    operation: Operation,
    width: usize,
    /// The residues in the first operand, and in the second.
    lens: [i64; 2],
}

// SAFETY, throughout: each object is initialized first and cleared last, and has room for the
// coefficients that are touched.
impl Flint {
    pub fn new(case: &Case) -> Self {
        let (width, mut context, mut n) = (case.n.len(), Box::default(), 0);
        let (mut polys, lens) = (<[_; 4]>::default(), case.lens().map(|len| len as i64));
        unsafe {
            flint::fmpz_set_ui_array(&mut n, case.n.as_ptr(), width as _);
            flint::fmpz_mod_ctx_init(&mut *context, &n);
            flint::fmpz_set_ui_array(&mut n, &0, 1);
            for (i, poly) in polys.iter_mut().enumerate() {
                flint::fmpz_mod_poly_init(poly, &*context);
                flint::fmpz_mod_poly_fit_length(poly, lens[0].max(lens[1]), &*context);
                for (j, limbs) in case.lists.get(i).map_or(&[][..], |x| x).chunks(width).enumerate()
                {
                    flint::fmpz_set_ui_array(poly.coeffs.add(j), limbs.as_ptr(), width as _);
                    if limbs.iter().any(|&limb| limb != 0) {
                        poly.length = j as i64 + 1;
                    }
                }
            }
        }
        Self { context, polys, operation: case.operation, width, lens }
    }

    pub fn run(&mut self) {
        let (ctx, [a, b, out, rest], [a_len, b_len]) = (&*self.context, &mut self.polys, self.lens);
        unsafe {
            match self.operation {
                Operation::Product => flint::fmpz_mod_poly_mul(out, a, b, ctx),
                Operation::Inverse => flint::fmpz_mod_poly_inv_series(out, a, a_len, ctx),
                Operation::Division => flint::fmpz_mod_poly_divrem(out, rest, a, b, ctx),
                Operation::Gcd => flint::fmpz_mod_poly_gcd(out, a, b, ctx),
                Operation::Evaluation => {
                    flint::fmpz_mod_poly_evaluate_fmpz_vec(out.coeffs, a, b.coeffs, b_len, ctx);
                    out.length = b_len;
                }
                Operation::Interpolation => {
                    let mut ring = Default::default();
                    flint::_gr_ctx_init_fmpz_mod_from_ref(
                        &mut ring,
                        std::ptr::from_ref(ctx).cast(),
                    );
                    let [to, points, values] = [out.coeffs, b.coeffs, a.coeffs].map(<*mut _>::cast);
                    assert_eq!(
                        flint::_gr_poly_interpolate_fast(to, points, values, b_len, &mut ring),
                        0
                    );
                    out.length = b_len;
                }
            }
        }
    }

    /// Fills `out` with result `i`, which it must hold.
    pub fn result(&self, i: usize, out: &mut [u64]) {
        let poly = &self.polys[2 + i];
        out.fill(0);
        for j in 0..poly.length as usize {
            let limbs = &mut out[j * self.width..][..self.width];
            unsafe {
                flint::fmpz_get_ui_array(limbs.as_mut_ptr(), self.width as _, poly.coeffs.add(j))
            };
        }
    }
}

impl Drop for Flint {
    fn drop(&mut self) {
        unsafe {
            self.polys.iter_mut().for_each(|poly| flint::fmpz_mod_poly_clear(poly, &*self.context));
            flint::fmpz_mod_ctx_clear(&mut *self.context);
        }
    }
}

type Handle = *mut c_void;

unsafe extern "C" {
    fn ntl_big_new(
        name: *const c_char,
        n: *const u64,
        width: usize,
        a: *const u64,
        a_len: usize,
        b: *const u64,
        b_len: usize,
    ) -> Handle;
    fn ntl_big_run(toolbox: Handle);
    fn ntl_big_result(toolbox: Handle, out: *mut u64, len: usize);
    fn ntl_big_free(toolbox: Handle);
}

/// One operation of NTL.
pub struct Ntl(Handle);

// SAFETY, throughout: the handle is alive, and each pointer has its length.
impl Ntl {
    pub fn new(Case { operation, n, lists: [a, b] }: &Case) -> Self {
        let name = CString::new(operation.name()).unwrap();
        Self(unsafe {
            ntl_big_new(
                name.as_ptr(),
                n.as_ptr(),
                n.len(),
                a.as_ptr(),
                a.len(),
                b.as_ptr(),
                b.len(),
            )
        })
    }

    pub fn run(&self) {
        unsafe { ntl_big_run(self.0) }
    }

    pub fn result(&self, out: &mut [u64]) {
        unsafe { ntl_big_result(self.0, out.as_mut_ptr(), out.len()) }
    }
}

impl Drop for Ntl {
    fn drop(&mut self) {
        unsafe { ntl_big_free(self.0) }
    }
}

/// One transform of arkworks, which takes its limbs for Montgomery forms.
pub struct Arkworks(Handle);

fn arkworks<F: Copy>(name: &str) -> F {
    // SAFETY: each use has the signature in `native/src/arkworks.rs`.
    unsafe { *LIBRARY.get(format!("arkworks_{name}").as_bytes()).unwrap() }
}

// SAFETY, throughout: the handle is alive, and each pointer has its length.
impl Arkworks {
    pub fn new(is_bn254: bool, shift: u64, limbs: &[u64]) -> Self {
        let new: unsafe extern "C" fn(bool, u64, *const u64, usize) -> Handle = arkworks("new");
        Self(unsafe { new(is_bn254, shift, limbs.as_ptr(), limbs.len() / 4) })
    }

    pub fn run(&self, inverse: bool) {
        unsafe { arkworks::<unsafe extern "C" fn(Handle, bool)>("run")(self.0, inverse) }
    }

    pub fn result(&self, out: &mut [u64]) {
        let limbs: unsafe extern "C" fn(Handle, *mut u64, usize) = arkworks("limbs");
        unsafe { limbs(self.0, out.as_mut_ptr(), out.len() / 4) }
    }
}

impl Drop for Arkworks {
    fn drop(&mut self) {
        unsafe { arkworks::<unsafe extern "C" fn(Handle)>("free")(self.0) }
    }
}
