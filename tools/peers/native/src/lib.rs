//! tfhe-ntt's and Plonky3's transforms behind C functions. A rival holds its data in its own form.

mod arkworks;
#[path = "../../src/ntt/operation.rs"]
mod operation;
mod shards;

use std::{mem, slice};

pub use operation::Operation;
use p3_baby_bear::BabyBear;
use p3_dft::{Radix2Bowers, Radix2DFTSmallBatch, Radix2Dit, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_field::{PrimeField64, TwoAdicField};
use p3_goldilocks::Goldilocks;
use p3_koala_bear::KoalaBear;
use p3_matrix::Matrix;
use p3_matrix::bitrev::BitReversibleMatrix;
use p3_matrix::dense::RowMajorMatrix;
use p3_monty_31::dft::RecursiveDft;
use tfhe_ntt::{prime32, prime64};

pub trait Rival {
    fn run(&mut self, operation: Operation);
    fn word(&self, i: usize) -> u64;

    fn set_factors(&mut self, _factors: [&[u64]; 2]) {
        unimplemented!("only tfhe-ntt multiplies")
    }
}

struct Tfhe<P, W> {
    plan: P,
    data: Vec<W>,
    factors: [Vec<W>; 2],
    scratch: Vec<W>,
}

impl<P, W> Tfhe<P, W> {
    fn new(plan: P, data: Vec<W>) -> Self {
        Self { plan, data, factors: Default::default(), scratch: Vec::new() }
    }
}

macro_rules! tfhe {
    ($plan:ty, $word:ty) => {
        impl Rival for Tfhe<$plan, $word> {
            fn run(&mut self, operation: Operation) {
                let Self { plan, data, factors: [a, b], scratch } = self;
                match operation {
                    Operation::Forward => plan.fwd(data),
                    Operation::Inverse => {
                        plan.inv(data);
                        plan.normalize(data);
                    }
                    Operation::Pointwise => plan.mul_assign_normalize(data, b),
                    Operation::Accumulate => plan.mul_accumulate(data, a, b),
                    Operation::Negacyclic => {
                        data.copy_from_slice(a);
                        plan.fwd(data);
                        scratch.copy_from_slice(b);
                        plan.fwd(scratch);
                        plan.mul_assign_normalize(data, scratch);
                        plan.inv(data);
                    }
                    _ => unimplemented!("tfhe-ntt is negacyclic and bit-reversed"),
                }
            }

            fn word(&self, i: usize) -> u64 {
                self.data[i].into()
            }

            fn set_factors(&mut self, factors: [&[u64]; 2]) {
                self.factors = factors.map(|words| words.iter().map(|&word| word as _).collect());
                self.scratch = self.data.clone();
            }
        }
    };
}

tfhe!(prime32::Plan, u32);
tfhe!(prime64::Plan, u64);

struct Plonky3<D, F> {
    dft: D,
    values: Vec<F>,
    len: usize,
    width: usize,
}

impl<F: TwoAdicField + PrimeField64, D: TwoAdicSubgroupDft<F>> Rival for Plonky3<D, F> {
    fn run(&mut self, operation: Operation) {
        // An extension finds its room already allocated.
        self.values.truncate(self.len);
        let matrix = RowMajorMatrix::new(mem::take(&mut self.values), self.width);
        let result = match operation {
            Operation::Forward => {
                self.dft.dft_batch(matrix).bit_reverse_rows().to_row_major_matrix()
            }
            Operation::ForwardNatural => self.dft.dft_batch(matrix).to_row_major_matrix(),
            Operation::Inverse => self.dft.idft_batch(matrix),
            Operation::Extend => self
                .dft
                .coset_lde_batch(matrix, 1, F::GENERATOR)
                .bit_reverse_rows()
                .to_row_major_matrix(),
            _ => unimplemented!("only tfhe-ntt multiplies"),
        };
        self.values = result.values;
    }

    fn word(&self, i: usize) -> u64 {
        self.values[i].as_canonical_u64()
    }
}

fn plonky3<F, D>(words: &[u64], width: usize) -> Option<Box<dyn Rival>>
where
    F: TwoAdicField + PrimeField64,
    D: TwoAdicSubgroupDft<F> + 'static,
{
    let values = words.iter().map(|&word| F::from_u64(word)).collect();
    Some(Box::new(Plonky3 { dft: D::default(), values, len: words.len(), width }))
}

fn any_field<F: TwoAdicField + PrimeField64>(
    variant: u32,
    words: &[u64],
    width: usize,
) -> Option<Box<dyn Rival>> {
    match variant {
        1 => plonky3::<F, Radix2Dit<F>>(words, width),
        2 => plonky3::<F, Radix2DitParallel<F>>(words, width),
        3 => plonky3::<F, Radix2DFTSmallBatch<F>>(words, width),
        4 => plonky3::<F, Radix2Bowers>(words, width),
        _ => None,
    }
}

fn new(variant: u32, p: u64, words: &[u64], width: usize) -> Option<Box<dyn Rival>> {
    match (variant, p) {
        (0, ..=0xffff_ffff) => {
            let narrow = words.iter().map(|&word| word as u32).collect();
            Some(Box::new(Tfhe::new(prime32::Plan::try_new(words.len(), p as u32)?, narrow)))
        }
        (0, _) => {
            Some(Box::new(Tfhe::new(prime64::Plan::try_new(words.len(), p)?, words.to_vec())))
        }
        (5, BabyBear::ORDER_U64) => plonky3::<_, RecursiveDft<BabyBear>>(words, width),
        (5, KoalaBear::ORDER_U64) => plonky3::<_, RecursiveDft<KoalaBear>>(words, width),
        (_, BabyBear::ORDER_U64) => any_field::<BabyBear>(variant, words, width),
        (_, KoalaBear::ORDER_U64) => any_field::<KoalaBear>(variant, words, width),
        (_, Goldilocks::ORDER_U64) => any_field::<Goldilocks>(variant, words, width),
        _ => None,
    }
}

/// Variant 0 is tfhe-ntt, and 1 to 5 are Plonky3's transforms. Null if it cannot serve `p`.
///
/// # Safety
/// `words` points to `len` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rival_new(
    variant: u32,
    p: u64,
    words: *const u64,
    len: usize,
    width: usize,
) -> Option<Box<Box<dyn Rival>>> {
    // SAFETY: the caller's promise.
    new(variant, p, unsafe { slice::from_raw_parts(words, len) }, width).map(Box::new)
}

/// # Safety
/// `a` and `b` each point to `len` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rival_set_factors(
    rival: &mut Box<dyn Rival>,
    a: *const u64,
    b: *const u64,
    len: usize,
) {
    // SAFETY: the caller's promise.
    rival.set_factors([a, b].map(|words| unsafe { slice::from_raw_parts(words, len) }));
}

#[unsafe(no_mangle)]
pub extern "C" fn rival_run(rival: &mut Box<dyn Rival>, operation: Operation) {
    rival.run(operation);
}

#[unsafe(no_mangle)]
pub extern "C" fn rival_word(rival: &mut Box<dyn Rival>, i: usize) -> u64 {
    rival.word(i)
}

#[unsafe(no_mangle)]
pub extern "C" fn rival_free(_: Box<Box<dyn Rival>>) {}
