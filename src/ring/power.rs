//! Powers of anything that multiplies.

/// `base^exponent` by repeated squaring, for a positive exponent in limbs. A square passes one
/// reference to `product` twice.
pub(crate) fn power<T, E>(
    base: T,
    exponent: &[u64],
    product: impl Fn(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    let top = exponent.iter().rposition(|&limb| limb != 0).expect("the exponent is positive");
    let mut power = None;
    for bit in (0..64 * top + exponent[top].ilog2() as usize).rev() {
        let x = power.as_ref().unwrap_or(&base);
        let square = product(x, x)?;
        let is_set = exponent[bit / 64] >> (bit % 64) & 1 == 1;
        power = Some(if is_set { product(&square, &base)? } else { square });
    }
    Ok(power.unwrap_or(base))
}
