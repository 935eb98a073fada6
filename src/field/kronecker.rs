//! Kronecker's substitution: a product over GF(p^k) as one product over Z/p.
//!
//! With `x = z^(2k - 1)`, each coefficient gets a slot of `2k - 1` digits, wide enough for a
//! product of two before it is reduced. The cost is `M(2kn)` and one reduction for each output.

use crate::mul::window::relevant;
use crate::{Result, Ring, Word, Zn, memory, mul};

/// A field whose elements are `k` digits modulo `p`.
pub(super) trait Digits: Ring {
    /// A word that holds a digit.
    type Digit: Word;

    /// Z/p and `k`.
    fn layout(&self) -> (&Zn, usize);

    /// Writes the `k` digits of `a`.
    fn unpack(&self, digits: &mut [Self::Digit], a: &Self::Elem);

    /// The element that `2k - 1` digits stand for. It may spoil them.
    fn pack(&self, digits: &mut [Self::Digit]) -> Result<Self::Elem>;
}

/// See [`crate::mul::products::Products::window`].
pub(super) fn window<F: Digits>(
    field: &F,
    out: &mut [F::Elem],
    a: &[F::Elem],
    b: &[F::Elem],
    start: usize,
) -> Result<()> {
    let Some((long, short, start)) = relevant(a, b, start, out.len()) else {
        out.fill(field.zero());
        return Ok(());
    };
    let (base, k) = field.layout();
    let slot = 2 * k - 1;
    let slots = |count: usize| {
        let len = memory::check_len("the product's length", count as u128 * slot as u128)?;
        memory::filled(F::Digit::default(), len)
    };
    let substitute = |a: &[F::Elem]| -> Result<Vec<F::Digit>> {
        let mut digits = slots(a.len())?;
        digits.chunks_mut(slot).zip(a).for_each(|(digits, a)| field.unpack(&mut digits[..k], a));
        digits.truncate(digits.len() - (k - 1));
        Ok(digits)
    };
    let (out, excess) = out.split_at_mut(out.len().min(long.len() + short.len() - 1 - start));
    let mut product = slots(out.len())?;
    let other = if std::ptr::eq(long, short) { None } else { Some(substitute(short)?) };
    let long = substitute(long)?;
    mul::window::window(base, &mut product, &long, other.as_ref().unwrap_or(&long), start * slot)?;
    for (out, digits) in out.iter_mut().zip(product.chunks_mut(slot)) {
        *out = field.pack(digits)?;
    }
    excess.fill(field.zero());
    Ok(())
}
