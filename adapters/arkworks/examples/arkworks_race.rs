//! Races the adapter against arkworks, alone and inside Groth16's prover, and prints the tables of
//! BENCHMARKS.md. Give the host its best flags: `RUSTFLAGS=-Ctarget-cpu=native`.

#[path = "../tests/common/mod.rs"]
mod common;
#[path = "../../timing.rs"]
mod timing;

use ark_bn254::{Bn254, Fr};
use ark_ff::PrimeField;
use ark_groth16::Groth16;
use ark_groth16::r1cs_to_qap::{LibsnarkReduction, R1CSToQAP};
use ark_poly::univariate::DensePolynomial;
use ark_poly::{DenseUVPolynomial, EvaluationDomain, GeneralEvaluationDomain};
use ark_std::test_rng;
use common::Squarings;
use polyntt_arkworks::{Domain, Reduction, poly};
use timing::{medians, on_threads, print_head, print_row, seconds};

const BITS: [u32; 5] = [6, 10, 13, 16, 20];

/// With the two inputs, these fill a domain of 2^15.
const CONSTRAINTS: usize = (1 << 15) - 2;

/// A run of a transform on a coset and its inverse, as a prover alternates them.
fn transforms<F: PrimeField, D: EvaluationDomain<F>>(len: usize) -> impl FnMut() -> f64 {
    let (domain, mut data) =
        (D::new(len).unwrap(), DensePolynomial::<F>::rand(len - 1, &mut test_rng()).coeffs);
    let coset = domain.get_coset(F::GENERATOR).unwrap();
    move || seconds(|| (domain.ifft_in_place(&mut data), coset.fft_in_place(&mut data)))
}

/// The times of the host's transforms and of ours.
fn both<F: PrimeField>(len: usize) -> Vec<f64> {
    medians(&mut [
        &mut transforms::<F, GeneralEvaluationDomain<F>>(len),
        &mut transforms::<F, Domain<F>>(len),
    ])
}

fn race(name: &str, times: fn(usize) -> Vec<f64>) {
    for threads in [1, 2] {
        let times = on_threads(threads, || BITS.map(|bits| times(1 << bits)));
        print_row(&format!("{name}, {threads}"), &times.map(|times| times[0] / times[1]));
    }
}

/// The times of the host's product with so many terms and of ours.
fn products(len: usize) -> Vec<f64> {
    let [a, b] = [(); 2].map(|()| DensePolynomial::<Fr>::rand(len / 2 - 1, &mut test_rng()));
    medians(&mut [&mut || seconds(|| &a * &b), &mut || seconds(|| poly::product(&a, &b))])
}

fn race_provers() {
    fn prove<R: R1CSToQAP>(circuit: Squarings, key: &ark_groth16::ProvingKey<Bn254>) -> f64 {
        seconds(|| {
            Groth16::<Bn254, R>::create_random_proof_with_reduction(circuit, key, &mut test_rng())
        })
    }
    let circuit = Squarings { secret: Fr::from(3), count: CONSTRAINTS };
    let key = Groth16::<Bn254>::generate_random_parameters_with_reduction(circuit, &mut test_rng())
        .unwrap();
    for threads in [1, 2] {
        let (wholes, pairs) = on_threads(threads, || {
            let (mut host, mut ours) = (
                || prove::<LibsnarkReduction>(circuit, &key),
                || prove::<Reduction>(circuit, &key),
            );
            (medians(&mut [&mut host, &mut ours]), both::<Fr>(CONSTRAINTS + 2))
        });
        // A proof takes seven transforms.
        let cells =
            |i: usize| format!("{:.0} ms | {:.0}%", wholes[i] * 1e3, 350.0 * pairs[i] / wholes[i]);
        println!("| BN254, {threads} | {} | {} |", cells(0), cells(1));
    }
}

fn main() {
    let sizes = BITS.map(|bits| format!("2^{bits}"));
    print_head("arkworks / polyntt, by work and threads", sizes.into_iter().chain(["mean".into()]));
    race("transforms over BN254", both::<Fr>);
    race("transforms over BLS12-381", both::<ark_bls12_381::Fr>);
    race("products over BN254", products);

    let columns = ["with arkworks'", "its transforms", "with polyntt", "its transforms"];
    print_head(
        "Groth16 proof of 2^15 constraints, by field and threads",
        columns.map(String::from),
    );
    race_provers();
}
