//! Products of polynomials whose coefficients lie side by side in a slice of limbs.

use super::coefficients::{Coefficient, Operand, Unsigned};
use super::{Factors, deliver, with_factors};
use crate::int::crt::describe;
use crate::int::natural::{self, compare, trim};
use crate::{Error, Result, memory};

/// The coefficients in a caller's slice.
fn count(name: &str, limbs: &[u64], width: usize) -> Result<usize> {
    if width == 0 || !limbs.len().is_multiple_of(width) {
        let reason = format!("{name} has {} limbs, not coefficients of {width}", limbs.len());
        return Err(Error::InvalidArgument { name: "coefficient width", reason });
    }
    Ok(limbs.len() / width)
}

/// See [`crate::int::limbs::poly_product`].
pub(in crate::int) fn product_of_rows(
    (out, width): (&mut [u64], usize),
    a: (&[u64], usize),
    b: (&[u64], usize),
) -> Result<()> {
    count("out", out, width)?;
    let (a_len, b_len) = (count("a", a.0, a.1)?, count("b", b.0, b.1)?);
    let at_a = |i: usize| a.0.get(i * a.1..(i + 1) * a.1);
    let at_b = |i: usize| b.0.get(i * b.1..(i + 1) * b.1);
    let other = (!std::ptr::eq(a.0, b.0) || a.1 != b.1).then(|| Operand::new(b_len, &at_b));
    deliver((out, width), Factors::new(Operand::new(a_len, &at_a), other)?, |out, factors| {
        if factors.row_len() <= width {
            return factors.write_rows(out, width);
        }
        let rows = factors.rows()?;
        let rows = rows.chunks_exact(factors.row_len());
        let size = rows.clone().map(|row| row.bits() + 1).max().unwrap_or(0).into();
        let limit = 64 * width as u128;
        if size > limit {
            return Err(Error::TooLarge { what: "the size of a coefficient in bits", size, limit });
        }
        out.chunks_exact_mut(width).zip(rows).for_each(|(out, row)| row.write(out));
        Ok(())
    })
}

/// See [`crate::int::limbs::poly_product_mod`].
pub(in crate::int) fn product_of_residues(
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    modulus: &[u64],
) -> Result<()> {
    if natural::bits(modulus) < 2 {
        return Err(Error::ModulusTooSmall { modulus: natural::bits(modulus) });
    }
    let width = modulus.len();
    count("out", out, width)?;
    let residues = |operand, x| {
        let mut residues = memory::with_capacity(count(operand, x, width)?)?;
        for (index, row) in <[u64]>::chunks_exact(x, width).enumerate() {
            if compare(row, modulus).is_ge() {
                let value = describe(&natural::to_big(row)?);
                return Err(Error::Unreduced { operand, index, value });
            }
            residues.push(Unsigned(trim(row)));
        }
        Ok(residues)
    };
    let (a, b) = (residues("a", a)?, residues("b", b)?);
    let write = |out: &mut [u64], factors: Factors<'_, Unsigned<'_>>| {
        let rows = factors.reduced_rows(modulus)?;
        for (out, row) in out.chunks_exact_mut(width).zip(rows.chunks_exact(factors.row_len())) {
            natural::write(out, trim(row));
        }
        Ok(())
    };
    with_factors(&a, &b, |factors| deliver((out, width), factors, write))
}
