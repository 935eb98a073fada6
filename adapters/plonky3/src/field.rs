//! The host's field elements as polyntt's words, with no copy.
//!
//! BabyBear and KoalaBear hold a reduced Montgomery form, which a transform leaves in that form
//! because it is linear. Goldilocks holds any word that is congruent to its value.

use std::mem::{self, ManuallyDrop};

use p3_baby_bear::BabyBear;
use p3_field::{PrimeField64, TwoAdicField};
use p3_goldilocks::Goldilocks;
use p3_koala_bear::KoalaBear;
use polyntt::ntt::Plan;
use polyntt::ring::vector;
use polyntt::{Error, Result, Word};

/// A field that [`Dft`](crate::Dft) serves: BabyBear, KoalaBear or Goldilocks. The trait is sealed.
pub trait DftField: TwoAdicField + PrimeField64 + Transparent {}

/// # Safety
/// The type has the layout of its word, and every word below the prime is one of its values.
pub unsafe trait Transparent {
    type Word: Word;
}

/// Implements both traits, and checks the layout by the word that 1 is stored as.
macro_rules! fields {
    ($($field:ty: $word:ty = $one:expr;)+) => {$(
        // SAFETY: the host declares it `repr(transparent)` around such a word, and see below.
        unsafe impl Transparent for $field {
            type Word = $word;
        }

        impl DftField for $field {}

        const _: () = {
            assert!(align_of::<$field>() == align_of::<$word>());
            // SAFETY: this compiles only if the sizes agree, and only if no byte is padding.
            let one: $word = unsafe { mem::transmute(<$field as p3_field::PrimeCharacteristicRing>::ONE) };
            assert!(one as u64 == $one % <$field>::ORDER_U64);
        };
    )+};
}

fields! {
    BabyBear: u32 = 1u64 << 32;
    KoalaBear: u32 = 1u64 << 32;
    Goldilocks: u64 = 1u64;
}

/// # Safety
/// `A` and `B` have one layout, and each item is a valid `B`.
unsafe fn cast<A, B>(items: Vec<A>) -> Vec<B> {
    let mut items = ManuallyDrop::new(items);
    // SAFETY: the caller's promise.
    unsafe { Vec::from_raw_parts(items.as_mut_ptr().cast(), items.len(), items.capacity()) }
}

/// Runs a `transform` of the plan's ring on the words of `values`.
pub(crate) fn with_words<F: DftField>(
    plan: &Plan,
    values: &mut Vec<F>,
    transform: impl Fn(&mut Vec<F::Word>) -> Result<()>,
) {
    // SAFETY: the layouts agree, and any bits are a word.
    let mut words = unsafe { cast::<F, F::Word>(mem::take(values)) };
    let outcome = match transform(&mut words) {
        // A refusal changes nothing, so words that are reduced already pay for no pass of their own.
        Err(Error::Unreduced { .. }) => {
            vector::reduce(plan.ring(), &mut words).and_then(|()| transform(&mut words))
        }
        outcome => outcome,
    };
    outcome.unwrap_or_else(|error| panic!("{error}"));
    // SAFETY: the layouts agree, and a transform leaves words below the prime.
    *values = unsafe { cast(words) };
}
