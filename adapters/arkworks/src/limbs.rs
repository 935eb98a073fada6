//! The host's field elements as polyntt's limbs, with no copy where their layout is known.
//!
//! An `Fp` with arkworks' own back end holds its value times a constant, reduced. A transform is
//! linear, so it can run on those limbs as they are.

use std::any::type_name;

use ark_ff::{BigInt, Fp, MontBackend, MontConfig, PrimeField};
use polyntt::Result;

/// The limbs in a residue.
fn width<F: PrimeField>() -> usize {
    F::MODULUS_BIT_SIZE.div_ceil(64) as usize
}

/// Whether `F` is an `Fp` in Montgomery's form with no limb to spare.
///
/// Generic code cannot name that type's parameters, so it is told by its name, as a known one has
/// it. Such a type has one field with a size, an array of limbs, and so with that array's size and
/// alignment it has its layout.
fn is_in_place<F: PrimeField>() -> bool {
    fn head(name: &str) -> Option<&str> {
        name.find("MontBackend<").map(|end| &name[..end])
    }
    let has_layout =
        const { align_of::<F>() == align_of::<u64>() && size_of::<F>() == size_of::<F::BigInt>() };
    let known = head(type_name::<Known>());
    has_layout
        && size_of::<F>() == 8 * width::<F>()
        && known.is_some()
        && head(type_name::<F>()) == known
}

#[derive(MontConfig)]
#[modulus = "340282366920938463463374607431768211297"]
#[generator = "5"]
struct KnownConfig;

type Known = Fp<MontBackend<KnownConfig, 2>, 2>;

const _: () = {
    // This stops compiling if `Fp` or `BigInt` gets another field.
    let Fp(BigInt(limbs), std::marker::PhantomData) = <Known as ark_ff::Field>::ONE;
    assert!(size_of::<Known>() == size_of_val(&limbs));
    // 2^128 modulo the prime: the form is Montgomery's, and is reduced.
    assert!(limbs[0] == 159 && limbs[1] == 0);
};

/// The element with these limbs, which are below the prime.
pub(crate) fn element<F: PrimeField>(limbs: &[u64]) -> F {
    let mut integer = F::BigInt::default();
    integer.as_mut()[..limbs.len()].copy_from_slice(limbs);
    F::from_bigint(integer).expect("polyntt's results are reduced")
}

/// Runs a linear `transform` on the limbs of the elements. After an error they are as they were.
pub(crate) fn transform<F: PrimeField>(
    elements: &mut [F],
    transform: impl FnOnce(&mut [u64]) -> Result<()>,
) -> Result<()> {
    let width = width::<F>();
    if is_in_place::<F>() {
        // SAFETY: the elements are arrays of so many limbs, which any limbs are valid for.
        return transform(unsafe {
            std::slice::from_raw_parts_mut(elements.as_mut_ptr().cast(), elements.len() * width)
        });
    }
    let mut limbs = Vec::with_capacity(elements.len() * width);
    elements.iter().for_each(|x| limbs.extend_from_slice(&x.into_bigint().as_ref()[..width]));
    transform(&mut limbs)?;
    elements.iter_mut().zip(limbs.chunks_exact(width)).for_each(|(x, limbs)| *x = element(limbs));
    Ok(())
}

/// The coefficients as field elements, if that is what they are.
pub(crate) fn as_elements<F: PrimeField, T>(coefficients: &mut Vec<T>) -> Option<&mut Vec<F>> {
    // SAFETY: the types differ at most in lifetimes, and a `T` that comes back has those of `F`,
    // which outlive all others.
    (typeid::of::<T>() == typeid::of::<F>())
        .then(|| unsafe { &mut *std::ptr::from_mut(coefficients).cast() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(MontConfig)]
    #[modulus = "998244353"]
    #[generator = "3"]
    struct Word;

    #[test]
    fn the_usual_fields_are_not_copied() {
        assert!(is_in_place::<ark_bn254::Fr>() && is_in_place::<ark_bls12_381::Fr>());
        assert!(is_in_place::<Fp<MontBackend<Word, 1>, 1>>());
    }
}
