//! tfhe-ntt's and Plonky3's transforms behind C functions. A rival holds its data in its own form.

use std::{mem, slice};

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

/// What `rival_run` does; the races have the same list.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Operation {
    Forward,
    Inverse,
    ForwardNatural,
    Extend,
}

pub trait Rival {
    fn run(&mut self, operation: Operation);
    fn word(&self, i: usize) -> u64;
}

struct Tfhe<P, W>(P, Vec<W>);

macro_rules! tfhe {
    ($plan:ty, $word:ty) => {
        impl Rival for Tfhe<$plan, $word> {
            fn run(&mut self, operation: Operation) {
                if let Operation::Forward = operation {
                    self.0.fwd(&mut self.1);
                } else {
                    self.0.inv(&mut self.1);
                    self.0.normalize(&mut self.1);
                }
            }

            fn word(&self, i: usize) -> u64 {
                self.1[i].into()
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
            Some(Box::new(Tfhe(prime32::Plan::try_new(words.len(), p as u32)?, narrow)))
        }
        (0, _) => Some(Box::new(Tfhe(prime64::Plan::try_new(words.len(), p)?, words.to_vec()))),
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
