//! The adapter against Plonky3's own transforms, prover and verifier.

mod common;

use std::sync::Mutex;

use common::{Random, Stark};
use p3_baby_bear::BabyBear;
use p3_dft::{Layout, Radix2Dit, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_field::extension::BinomialExtensionField;
use p3_field::{ExtensionField, Field, PrimeCharacteristicRing};
use p3_goldilocks::Goldilocks;
use p3_koala_bear::KoalaBear;
use p3_matrix::Matrix;
use p3_matrix::bitrev::BitReversibleMatrix;
use p3_matrix::dense::{RowMajorMatrix, RowMajorMatrixView, RowMajorMatrixViewMut};
use polyntt_plonky3::{Dft, DftField};

/// The result of every method on one input, by name.
fn results<F: DftField, E: ExtensionField<F>>(
    dft: &impl TwoAdicSubgroupDft<F>,
    mat: &RowMajorMatrix<F>,
    (bits, shift): (usize, F),
) -> Vec<(&'static str, Vec<F>)> {
    let (m, column) =
        (|| mat.clone(), || Vec::from_iter(mat.values.iter().copied().step_by(mat.width)));
    let lift = |x: &F| E::from_basis_coefficients_fn(|i| x.exp_u64(i as u64 + 1));
    let (e, e_column) = (
        || RowMajorMatrix::new(mat.values.iter().map(lift).collect(), mat.width),
        || Vec::from_iter(column().iter().map(lift)),
    );
    let (unit, flat) = (if shift.is_zero() { F::TWO } else { shift }, E::flatten_to_base);
    let double_constants =
        |mat: &mut RowMajorMatrixViewMut<'_, F>, _: Layout| mat.scale_row(0, F::TWO);
    let seen = Mutex::new(0);
    let count_rows =
        |_| |_, block: RowMajorMatrixView<'_, F>| *seen.lock().unwrap() += block.height();
    let blocks = dft.coset_lde_batch_with_blocks(m(), bits, shift, double_constants, count_rows);
    assert_eq!(seen.into_inner().unwrap(), mat.height() << bits);
    vec![
        ("dft", dft.dft(column())),
        ("dft_batch", dft.dft_batch(m()).to_row_major_matrix().values),
        ("coset_dft", dft.coset_dft(column(), shift)),
        ("coset_dft_batch", dft.coset_dft_batch(m(), shift).rows().flatten().collect()),
        ("idft", dft.idft(column())),
        ("idft_batch", dft.idft_batch(m()).values),
        ("coset_idft", dft.coset_idft(column(), unit)),
        ("coset_idft_batch", dft.coset_idft_batch(m(), unit).values),
        ("lde", dft.lde(column(), bits)),
        ("lde_batch", dft.lde_batch(m(), bits).row_slice(mat.height() / 2).unwrap().to_vec()),
        ("coset_lde", dft.coset_lde(column(), bits, shift)),
        (
            "coset_lde_batch",
            dft.coset_lde_batch(m(), bits, shift).bit_reverse_rows().to_row_major_matrix().values,
        ),
        (
            "with_transform",
            dft.coset_lde_batch_with_transform(m(), bits, shift, double_constants)
                .to_row_major_matrix()
                .values,
        ),
        ("with_blocks", blocks.to_row_major_matrix().values),
        ("dft_algebra", flat(dft.dft_algebra(e_column()))),
        ("dft_algebra_batch", flat(dft.dft_algebra_batch(e()).values)),
        ("coset_dft_algebra", flat(dft.coset_dft_algebra(e_column(), shift))),
        ("coset_dft_algebra_batch", flat(dft.coset_dft_algebra_batch(e(), shift).values)),
        ("idft_algebra", flat(dft.idft_algebra(e_column()))),
        ("idft_algebra_batch", flat(dft.idft_algebra_batch(e()).values)),
        ("coset_idft_algebra", flat(dft.coset_idft_algebra(e_column(), unit))),
        ("coset_idft_algebra_batch", flat(dft.coset_idft_algebra_batch(e(), unit).values)),
        ("lde_algebra", flat(dft.lde_algebra(e_column(), bits))),
        ("lde_algebra_batch", flat(dft.lde_algebra_batch(e(), bits).values)),
        ("coset_lde_algebra", flat(dft.coset_lde_algebra(e_column(), bits, shift))),
        ("coset_lde_algebra_batch", flat(dft.coset_lde_algebra_batch(e(), bits, shift).values)),
    ]
}

fn agree<F: DftField, E: ExtensionField<F>>(
    dft: &Dft<F>,
    mat: &RowMajorMatrix<F>,
    options: (usize, F),
) {
    let theirs = results::<F, E>(&Radix2Dit::default(), mat, options);
    for ((name, ours), (_, theirs)) in results::<F, E>(dft, mat, options).into_iter().zip(theirs) {
        assert!(ours == theirs, "{name} of {:?} with {options:?}", mat.dimensions());
    }
}

/// Two threads share the plans.
fn every_method<F: DftField, E: ExtensionField<F>>() {
    let dft = Dft::default();
    let run = |seed| {
        let (mut random, dft) = (Random(seed), dft.clone());
        for bits in (0..=10).chain(0..4) {
            let width = 1 + random.word() as usize % if bits % 2 == 0 { 9 } else { 70 };
            let shift = [F::ONE, F::GENERATOR, F::ZERO, F::from_u64(random.word())]
                [random.word() as usize % 4];
            agree::<F, E>(
                &dft,
                &random.matrix(1 << bits, width),
                (random.word() as usize % 4, shift),
            );
        }
    };
    rayon::join(|| run(1), || run(2));
}

#[test]
fn every_method_is_the_hosts() {
    every_method::<BabyBear, BinomialExtensionField<BabyBear, 4>>();
    every_method::<KoalaBear, BinomialExtensionField<KoalaBear, 4>>();
    every_method::<Goldilocks, BinomialExtensionField<Goldilocks, 2>>();
}

#[test]
fn goldilocks_may_be_unreduced() {
    let mut mat = Random(3).matrix::<Goldilocks>(1 << 11, 5);
    mat.values[10_000] = Goldilocks::new(u64::MAX);
    mat.values[10_001] = Goldilocks::new(0xffff_ffff_0000_0001);
    agree::<_, BinomialExtensionField<Goldilocks, 2>>(
        &Dft::default(),
        &mat,
        (1, Goldilocks::GENERATOR),
    );
}

/// Most of the host's methods panic here, and those that answer return the matrix.
#[test]
fn a_matrix_without_columns_comes_back() {
    type E = BinomialExtensionField<BabyBear, 4>;
    let (dft, shift) = (Dft::<BabyBear>::default(), BabyBear::GENERATOR);
    let empty = || RowMajorMatrix::<BabyBear>::new(vec![], 0);
    assert_eq!(
        dft.idft_batch(empty()),
        p3_monty_31::dft::RecursiveDft::default().idft_batch(empty())
    );
    assert_eq!(dft.dft_batch(empty()).to_row_major_matrix(), empty());
    assert_eq!(dft.coset_lde_batch(empty(), 1, shift).bit_reverse_rows(), empty());
    assert_eq!(dft.coset_idft_batch(empty(), shift), empty());
    assert_eq!(dft.lde_algebra_batch(RowMajorMatrix::<E>::new(vec![], 0), 2).width, 0);
}

#[test]
fn an_extension_stays_in_the_traces_memory() {
    let trace = BabyBear::trace(1);
    let address = trace.values.as_ptr();
    let extension = Dft::default().coset_lde_batch(trace, 1, BabyBear::GENERATOR);
    assert_eq!(extension.bit_reverse_rows().values.as_ptr(), address);
}

#[test]
#[should_panic(expected = "nonzero shift")]
fn an_inverse_transform_refuses_the_shift_zero() {
    Dft::default().coset_idft(vec![BabyBear::ONE; 2], BabyBear::ZERO);
}

fn proofs_agree<F: Stark>() {
    let (host, trace) = (Radix2DitParallel::default, || F::trace(5));
    let mut proof = F::prove(Dft::default(), trace());
    assert!(proof == F::prove(host(), trace()));
    assert!(F::verify(host(), &proof));
    proof[100] ^= 1;
    assert!(!F::verify(host(), &proof));
}

#[test]
fn the_hosts_prover_makes_the_same_proof_and_its_verifier_accepts_it() {
    proofs_agree::<BabyBear>();
    proofs_agree::<Goldilocks>();
}
