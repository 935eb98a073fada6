//! A circuit for Groth16.

use ark_bn254::Fr;
use ark_ff::Field;
use ark_relations::gr1cs::{ConstraintSynthesizer, ConstraintSystemRef, Result};
use ark_relations::lc;

/// Knowledge of a number that gives the public one when it is squared so many times.
#[derive(Clone, Copy)]
pub struct Squarings {
    pub secret: Fr,
    pub count: usize,
}

impl ConstraintSynthesizer<Fr> for Squarings {
    fn generate_constraints(self, cs: ConstraintSystemRef<Fr>) -> Result<()> {
        let (mut value, mut variable) = (self.secret, cs.new_witness_variable(|| Ok(self.secret))?);
        for left in (0..self.count).rev() {
            value.square_in_place();
            let square = match left {
                0 => cs.new_input_variable(|| Ok(value))?,
                _ => cs.new_witness_variable(|| Ok(value))?,
            };
            cs.enforce_r1cs_constraint(
                || lc!() + variable,
                || lc!() + variable,
                || lc!() + square,
            )?;
            variable = square;
        }
        Ok(())
    }
}
