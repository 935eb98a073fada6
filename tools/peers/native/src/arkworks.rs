//! arkworks' transforms behind C functions, on the limbs of its Montgomery forms.

use std::slice;

use ark_ff::{BigInt, Fp256, MontBackend, MontConfig};
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};

pub trait Transform {
    fn run(&mut self, inverse: bool);
    fn limbs(&self, out: &mut [[u64; 4]]);
}

type Field<C> = Fp256<MontBackend<C, 4>>;

struct Arkworks<C: MontConfig<4>> {
    domain: Radix2EvaluationDomain<Field<C>>,
    data: Vec<Field<C>>,
}

impl<C: MontConfig<4>> Transform for Arkworks<C> {
    fn run(&mut self, inverse: bool) {
        match inverse {
            true => self.domain.ifft_in_place(&mut self.data),
            false => self.domain.fft_in_place(&mut self.data),
        }
    }

    fn limbs(&self, out: &mut [[u64; 4]]) {
        out.iter_mut().zip(&self.data).for_each(|(out, x)| *out = x.0.0);
    }
}

fn new<C: MontConfig<4>>(residues: &[[u64; 4]], shift: u64) -> Box<dyn Transform> {
    let domain = Radix2EvaluationDomain::new_coset(residues.len(), shift.into()).unwrap();
    let data = residues.iter().map(|&limbs| Field::<C>::new_unchecked(BigInt(limbs))).collect();
    Box::new(Arkworks { domain, data })
}

/// The transform of `len` residues on the coset of `shift`, over BN254 or else BLS12-381.
///
/// # Safety
/// `residues` points to `len` of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arkworks_new(
    is_bn254: bool,
    shift: u64,
    residues: *const [u64; 4],
    len: usize,
) -> Box<Box<dyn Transform>> {
    let new = if is_bn254 { new::<ark_bn254::FrConfig> } else { new::<ark_bls12_381::FrConfig> };
    // SAFETY: the caller's promise.
    Box::new(new(unsafe { slice::from_raw_parts(residues, len) }, shift))
}

#[unsafe(no_mangle)]
pub extern "C" fn arkworks_run(transform: &mut Box<dyn Transform>, inverse: bool) {
    transform.run(inverse);
}

/// Copies out the residues.
///
/// # Safety
/// `out` points to room for `len` residues.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arkworks_limbs(
    transform: &mut Box<dyn Transform>,
    out: *mut [u64; 4],
    len: usize,
) {
    // SAFETY: the caller's promise.
    transform.limbs(unsafe { slice::from_raw_parts_mut(out, len) });
}

#[unsafe(no_mangle)]
pub extern "C" fn arkworks_free(_: Box<Box<dyn Transform>>) {}
