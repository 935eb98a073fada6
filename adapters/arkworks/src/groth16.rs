//! The reduction from constraints to polynomials that Groth16 proves.

use ark_ff::PrimeField;
use ark_groth16::r1cs_to_qap::{LibsnarkReduction, R1CSToQAP};
use ark_poly::EvaluationDomain;
use ark_relations::gr1cs::{ConstraintSystemRef, Matrix, Result};

use crate::Domain;

/// ark-groth16's default reduction on polyntt's [`Domain`], for `Groth16<E, Reduction>`. Keys and
/// proofs are those of the default, so either side may use it without the other.
#[derive(Clone, Copy, Debug)]
pub struct Reduction;

impl R1CSToQAP for Reduction {
    fn instance_map_with_evaluation<F: PrimeField, D: EvaluationDomain<F>>(
        cs: ConstraintSystemRef<F>,
        t: &F,
    ) -> Result<(Vec<F>, Vec<F>, Vec<F>, F, usize, usize)> {
        LibsnarkReduction::instance_map_with_evaluation::<F, D>(cs, t)
    }

    fn witness_map_from_matrices<F: PrimeField, D: EvaluationDomain<F>>(
        matrices: &[Matrix<F>],
        num_inputs: usize,
        num_constraints: usize,
        full_assignment: &[F],
    ) -> Result<Vec<F>> {
        // A caller may ask for a kind of domain that picks other points than the prover's kind does.
        fn points<F: PrimeField, D: EvaluationDomain<F>>(len: usize) -> Option<(usize, F, F)> {
            D::new(len).map(|domain| (domain.size(), domain.group_gen(), domain.coset_offset()))
        }
        let len = num_constraints + num_inputs;
        let witness_map = match points::<F, D>(len) == points::<F, Domain<F>>(len) {
            true => LibsnarkReduction::witness_map_from_matrices::<F, Domain<F>>,
            false => LibsnarkReduction::witness_map_from_matrices::<F, D>,
        };
        witness_map(matrices, num_inputs, num_constraints, full_assignment)
    }

    fn h_query_scalars<F: PrimeField, D: EvaluationDomain<F>>(
        max_power: usize,
        t: F,
        zt: F,
        delta_inverse: F,
    ) -> Result<Vec<F>> {
        LibsnarkReduction::h_query_scalars::<F, D>(max_power, t, zt, delta_inverse)
    }
}
