//! The evaluation domain.

use ark_ff::PrimeField;
use ark_poly::domain::DomainCoeff;
use ark_poly::univariate::SparsePolynomial;
use ark_poly::{EvaluationDomain, GeneralEvaluationDomain};
use ark_serialize::{CanonicalDeserialize, CanonicalSerialize};

use crate::cache::{self, Plan};
use crate::limbs;

/// polyntt's vector kernels end at primes of so many bits.
const MAX_BITS: u32 = 256;

/// Below this size, finding the plan and filling the lanes cost more than they save.
const MIN_SIZE: usize = 32;

/// The host's transform costs a layer for each bit of the input's length, not of the domain's size.
/// It is the faster one with at most one in so many of the layers.
const SHORT_INPUT_RATIO: u32 = 5;

/// arkworks' [`GeneralEvaluationDomain`], with polyntt's transforms: the same points, results and
/// serialized form.
///
/// The host's own transforms still serve fields past 256 bits, coefficients that are not elements of
/// the field, mixed-radix domains and very short input. As there, coefficients past the domain's size
/// are dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, CanonicalSerialize, CanonicalDeserialize)]
pub struct Domain<F: PrimeField>(GeneralEvaluationDomain<F>);

impl<F: PrimeField> Domain<F> {
    /// Transforms `data` and returns true, or leaves it to the host, perhaps resized.
    ///
    /// A refusal is left to the host too. It takes limbs that no arithmetic has made, a domain that
    /// was deserialized from damaged bytes, or a lack of memory.
    fn try_transform<T>(&self, data: &mut Vec<T>, is_inverse: bool) -> bool {
        let (GeneralEvaluationDomain::Radix2(domain), Some(data)) =
            (&self.0, limbs::as_elements::<F, T>(data))
        else {
            return false;
        };
        let is_short = !is_inverse
            && data.len().max(1).ilog2() * SHORT_INPUT_RATIO <= domain.log_size_of_group;
        if F::MODULUS_BIT_SIZE > MAX_BITS || domain.size() < MIN_SIZE || is_short {
            return false;
        }
        let Ok(plan) = cache::plan(domain) else { return false };
        data.resize(domain.size(), F::ZERO);
        let outcome = limbs::transform(data, |limbs| match (plan, is_inverse) {
            (Plan::Word(plan), false) => plan.forward(limbs),
            (Plan::Word(plan), true) => plan.inverse(limbs),
            (Plan::Big(plan), false) => plan.forward(limbs),
            (Plan::Big(plan), true) => plan.inverse(limbs),
        });
        outcome.is_ok()
    }
}

/// Defines methods that call their namesakes on the host's domain.
macro_rules! delegate {
    ($(fn $name:ident($($argument:ident: $type:ty)?) -> $result:ty;)+) => {$(
        fn $name(&self $(, $argument: $type)?) -> $result {
            self.0.$name($($argument)?)
        }
    )+};
}

impl<F: PrimeField> EvaluationDomain<F> for Domain<F> {
    type Elements = <GeneralEvaluationDomain<F> as EvaluationDomain<F>>::Elements;

    fn new(num_coeffs: usize) -> Option<Self> {
        GeneralEvaluationDomain::new(num_coeffs).map(Self)
    }

    fn get_coset(&self, offset: F) -> Option<Self> {
        self.0.get_coset(offset).map(Self)
    }

    fn compute_size_of_domain(num_coeffs: usize) -> Option<usize> {
        GeneralEvaluationDomain::<F>::compute_size_of_domain(num_coeffs)
    }

    fn fft_in_place<T: DomainCoeff<F>>(&self, coeffs: &mut Vec<T>) {
        if !self.try_transform(coeffs, false) {
            self.0.fft_in_place(coeffs);
        }
    }

    fn ifft_in_place<T: DomainCoeff<F>>(&self, evals: &mut Vec<T>) {
        if !self.try_transform(evals, true) {
            self.0.ifft_in_place(evals);
        }
    }

    delegate! {
        fn size() -> usize;
        fn log_size_of_group() -> u64;
        fn size_inv() -> F;
        fn group_gen() -> F;
        fn group_gen_inv() -> F;
        fn coset_offset() -> F;
        fn coset_offset_inv() -> F;
        fn coset_offset_pow_size() -> F;
        fn elements() -> Self::Elements;
        fn evaluate_all_lagrange_coefficients(tau: F) -> Vec<F>;
        fn vanishing_polynomial() -> SparsePolynomial<F>;
        fn evaluate_vanishing_polynomial(tau: F) -> F;
    }
}
