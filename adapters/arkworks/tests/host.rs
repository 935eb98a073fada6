//! The adapter against arkworks' own domains, polynomials and verifier.

mod common;

use ark_bn254::{Bn254, Fr, G1Projective};
use ark_ff::{
    Field, Fp, MontBackend, MontConfig, PrimeField, SmallFp, SmallFpConfig, UniformRand, Zero,
};
use ark_groth16::{Groth16, prepare_verifying_key};
use ark_poly::univariate::DensePolynomial;
use ark_poly::{DenseUVPolynomial, EvaluationDomain, GeneralEvaluationDomain, Polynomial};
use ark_std::rand::rngs::StdRng;
use ark_std::rand::{Rng, SeedableRng};
use common::Squarings;
use polyntt::Error;
use polyntt_arkworks::{Domain, Reduction, poly};

#[derive(MontConfig)]
#[modulus = "18446744069414584321"]
#[generator = "7"]
struct OneLimb;

/// 2^128 - 126 * 2^16 + 1.
#[derive(MontConfig)]
#[modulus = "340282366920938463463374607431759953921"]
#[generator = "3"]
struct TwoLimbs;

/// 2^256 - 81 * 2^16 + 1.
#[derive(MontConfig)]
#[modulus = "115792089237316195423570985008687907853269984665640564039457584007913124331521"]
#[generator = "3"]
struct FullLimbs;

/// No `Fp`, so its elements are converted.
#[derive(SmallFpConfig)]
#[modulus = "2013265921"]
#[generator = "31"]
struct Small;

type Montgomery<C, const N: usize> = Fp<MontBackend<C, N>, N>;

fn elements<F: UniformRand>(random: &mut StdRng, len: usize) -> Vec<F> {
    (0..len).map(|_| F::rand(random)).collect()
}

/// The result of every method, in one list.
fn results<F: PrimeField, D: EvaluationDomain<F>>(
    len: usize,
    offset: F,
    a: &[F],
    tau: F,
) -> (Vec<F>, Vec<u8>) {
    let (domain, half) = (D::new_coset(len, offset).unwrap(), D::new(len.div_ceil(2)).unwrap());
    let (mut scaled, mut bytes, subgroup) = (a.to_vec(), Vec::new(), D::new(len).unwrap());
    D::distribute_powers_and_mul_by_const(&mut scaled, tau, offset);
    domain.serialize_compressed(&mut bytes).unwrap();
    assert_eq!(D::deserialize_compressed(&*bytes).unwrap(), domain);
    let sizes = [
        domain.size(),
        D::compute_size_of_domain(len).unwrap(),
        domain.log_size_of_group() as usize,
        subgroup.reindex_by_subdomain(half, 0),
    ];
    let lists = [
        domain.fft(a),
        domain.ifft(a),
        domain.elements().collect(),
        domain.evaluate_all_lagrange_coefficients(tau),
        domain.mul_polynomials_in_evaluation_domain(a, &scaled),
        subgroup.filter_polynomial(&half).coeffs,
        sizes.map(|size| F::from(size as u64)).to_vec(),
        vec![
            domain.size_inv(),
            domain.size_as_field_element(),
            domain.group_gen(),
            domain.group_gen_inv(),
        ],
        vec![
            domain.coset_offset(),
            domain.coset_offset_inv(),
            domain.coset_offset_pow_size(),
            domain.element(3),
        ],
        vec![
            domain.vanishing_polynomial().evaluate(&tau),
            domain.evaluate_vanishing_polynomial(tau),
        ],
        vec![
            subgroup.evaluate_filter_polynomial(&half, tau),
            domain.sample_element_outside_domain(&mut StdRng::seed_from_u64(1)),
        ],
    ];
    (lists.concat(), bytes)
}

fn every_method<F: PrimeField>(longest: usize) {
    let random = &mut StdRng::seed_from_u64(1);
    for len in [1, 2, 3, 16, 17, 64, longest] {
        // No coefficients, a few, some, all, and more than there are points.
        for count in [0, 3, random.gen_range(0..len), len.next_power_of_two(), 2 * len + 5] {
            let offset = if random.gen_bool(0.5) {
                F::ONE
            } else {
                F::GENERATOR.pow([random.gen_range(1..99)])
            };
            let (a, tau) = (elements::<F>(random, count), F::rand(random));
            let theirs = results::<F, GeneralEvaluationDomain<F>>(len, offset, &a, tau);
            assert!(
                results::<F, Domain<F>>(len, offset, &a, tau) == theirs,
                "{}: {count} on {len}",
                F::MODULUS
            );
        }
    }
}

#[test]
fn every_method_is_the_hosts() {
    every_method::<Fr>(5000);
    every_method::<ark_bls12_381::Fr>(1000);
    every_method::<Montgomery<OneLimb, 1>>(1000);
    every_method::<Montgomery<TwoLimbs, 2>>(1000);
    every_method::<Montgomery<FullLimbs, 4>>(1000);
    every_method::<SmallFp<Small>>(200);
    // With one factor 2 in p - 1, and wider than the kernels.
    assert_eq!(
        Domain::<ark_bls12_381::Fq>::new(64).map(|domain| domain.size()),
        GeneralEvaluationDomain::<ark_bls12_381::Fq>::new(64).map(|domain| domain.size())
    );
}

#[test]
fn points_of_a_curve_go_to_the_host() {
    let points = elements::<G1Projective>(&mut StdRng::seed_from_u64(2), 40);
    let (ours, theirs) =
        (Domain::<Fr>::new(40).unwrap(), GeneralEvaluationDomain::<Fr>::new(40).unwrap());
    assert_eq!(
        (ours.fft(&points), ours.ifft(&points)),
        (theirs.fft(&points), theirs.ifft(&points))
    );
}

fn polynomials<F: PrimeField>() {
    let random = &mut StdRng::seed_from_u64(3);
    let [a, b] = [300, 120].map(|degree| DensePolynomial::<F>::rand(degree, random));
    let (zero, product) = (DensePolynomial::zero(), poly::product(&a, &b).unwrap());
    assert_eq!((&product, &poly::product(&a, &zero).unwrap()), (&a.naive_mul(&b), &zero));
    let (q, r) = poly::div_rem(&a, &b).unwrap();
    assert!(r.degree() < b.degree() && &q.naive_mul(&b) + &r == a);
    assert_eq!(poly::div_rem(&a, &zero), Err(Error::DivisionByZero));

    let points = Vec::from_iter((0..400u64).map(F::from));
    let values = poly::evaluate(&a, &points).unwrap();
    assert!(values.iter().copied().eq(points.iter().map(|x| a.evaluate(x))));
    assert_eq!(poly::interpolate(&points, &values), Ok(a));
    let repeated = poly::interpolate(&[F::ONE; 2], &values[..2]);
    assert_eq!(repeated, Err(Error::RepeatedPoint { first: 0, second: 1 }));
}

#[test]
fn polynomials_agree_with_the_schoolbook() {
    polynomials::<Fr>();
    polynomials::<ark_bls12_381::Fq>();
    polynomials::<SmallFp<Small>>();
}

#[test]
fn a_groth16_proof_is_the_hosts_and_passes_its_verifier() {
    type Ours = Groth16<Bn254, Reduction>;
    let (circuit, seeded) = (Squarings { secret: Fr::from(3), count: 300 }, StdRng::seed_from_u64);
    let key = Groth16::<Bn254>::generate_random_parameters_with_reduction(circuit, &mut seeded(1))
        .unwrap();
    assert!(
        Ours::generate_random_parameters_with_reduction(circuit, &mut seeded(1)).unwrap() == key
    );
    let proof = Ours::create_random_proof_with_reduction(circuit, &key, &mut seeded(2)).unwrap();
    assert_eq!(
        Groth16::<Bn254>::create_random_proof_with_reduction(circuit, &key, &mut seeded(2))
            .unwrap(),
        proof
    );

    let verifies = |input| {
        Groth16::<Bn254>::verify_proof(&prepare_verifying_key(&key.vk), &proof, &[input]).unwrap()
    };
    let public = (0..circuit.count).fold(circuit.secret, |x, _| x.square());
    assert!(verifies(public) && !verifies(public + Fr::ONE));
}
