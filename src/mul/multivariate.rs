//! Truncated and cyclic products in several variables, at a cost that does not double with each.

use num_integer::lcm;
use polyntt_kernels::{Modulus, Word as _};

use super::{Domain, low_product};
use crate::error::check_length;
use crate::ntt::permute::transpose_with;
use crate::ntt::{self, Plan};
use crate::ring::vector;
use crate::{Result, Ring, Word, Zn, memory};

/// Checks the arrays, and returns the sides that are longer than 1.
fn sides<W: Word>(ring: &Zn, out: &[W], [a, b]: [&[W]; 2], shape: &[usize]) -> Result<Vec<usize>> {
    let volume = shape.iter().fold(1u128, |len, &side| len.saturating_mul(side as u128));
    let expected = memory::check_len("the number of coefficients", volume)?;
    for (operand, len) in [("a", a.len()), ("b", b.len()), ("out", out.len())] {
        check_length(operand, len, expected)?;
    }
    ring.check("a", a).and(ring.check("b", b))?;
    Ok(shape.iter().copied().filter(|&side| side > 1 && expected > 0).collect())
}

/// `out = a b` modulo each `x_i^shape[i]`. All three are arrays of that shape, in which the last
/// variable's exponent runs fastest. With every side 2, this is the subset convolution.
///
/// For `k` variables and `n` coefficients, it takes `O(k M(n) + k^2 n)`.
///
/// # Errors
/// Also, an array does not have the shape's length.
///
/// ```
/// // (1 + 2y + 3x) (4 + 5y + 6x) modulo x^2 and y^2
/// let (ring, mut out) = (polyntt::Zn::new(101)?, [0u32; 4]);
/// polyntt::mul::truncated_multivariate_product(&ring, &mut out, &[1, 2, 3, 0], &[4, 5, 6, 0], &[2, 2])?;
/// assert_eq!(out, [4, 13, 18, 27]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub fn truncated_multivariate_product<W: Word>(
    ring: &Zn,
    out: &mut [W],
    a: &[W],
    b: &[W],
    shape: &[usize],
) -> Result<()> {
    let sides = sides(ring, out, [a, b], shape)?;
    let (k, len) = (sides.len(), out.len());
    if k <= 1 {
        return low_product(ring, out, a, b);
    }
    // The sum of an index's quotients by the strides gains one for each carry in a sum of indices.
    // There are fewer than k, so the terms to keep are those where it adds up modulo k.
    let mut classes = memory::filled(0u8, len)?;
    for stride in sides[1..]
        .iter()
        .rev()
        .scan(1, |stride, side| Some(*stride * side).inspect(|&next| *stride = next))
    {
        for (run, quotient) in classes.chunks_mut(stride).zip((0..k as u8).cycle()) {
            run.iter_mut().for_each(|class| {
                *class = (*class + quotient).min((*class + quotient).wrapping_sub(k as u8))
            });
        }
    }
    let (domain, mut part) =
        (Domain::plain(ring, 2 * len - 1)?, memory::filled(W::default(), 2 * len - 1)?);
    let mut prepare = |x: &[W], class: usize| {
        for ((part, &x), &own) in part.iter_mut().zip(x).zip(&classes) {
            *part = if usize::from(own) == class { x } else { W::default() };
        }
        domain.prepare(&part[..len])
    };
    let images = [a, b].map(|x| (0..k).map(|class| prepare(x, class)).collect::<Result<Vec<_>>>());
    let ([a, b], mut sum, mut product) =
        (images, domain.sum()?, memory::filled(W::default(), len)?);
    let (a, b) = (a?, b?);
    for class in 0..k {
        (0..k).try_for_each(|i| sum.add_product(&a[i], &b[(class + k - i) % k]))?;
        sum.take(&mut part)?;
        let terms = product.iter_mut().zip(&part).zip(&classes);
        terms.filter(|&(_, &own)| usize::from(own) == class).for_each(|((out, &c), _)| *out = c);
    }
    out.copy_from_slice(&product);
    Ok(())
}

/// `out = a b` modulo each `x_i^shape[i] - 1`, on arrays as for [`truncated_multivariate_product`].
/// With every side 2, this is the convolution under exclusive or.
///
/// It takes three transforms along each side, in `O(n log n)`: modulo the ring's own prime if that has
/// the roots of unity, and otherwise modulo two to four others.
///
/// # Errors
/// Also, an array does not have the shape's length.
///
/// ```
/// let (ring, mut out) = (polyntt::Zn::new(101)?, [0u32; 4]);
/// polyntt::mul::cyclic_multivariate_product(&ring, &mut out, &[1, 2, 3, 4], &[0, 1, 0, 0], &[2, 2])?;
/// assert_eq!(out, [2, 1, 4, 3]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub fn cyclic_multivariate_product<W: Word>(
    ring: &Zn,
    out: &mut [W],
    a: &[W],
    b: &[W],
    shape: &[usize],
) -> Result<()> {
    let (sides, n) = (sides(ring, out, [a, b], shape)?, ring.arithmetic());
    let order = sides.iter().fold(1, |order, &side| lcm(order, side as u64));
    if sides.len() <= 1 {
        return if out.is_empty() { Ok(()) } else { super::cyclic_product(ring, out, a, b) };
    }
    if ring.is_field() && n.max().is_multiple_of(order) {
        return match n.max() >> 31 {
            0 => by_transforms::<W, u32>(ring, [a, b], &sides)
                .map(|c| W::erase_mut(out).copy_from(u32::erase(&c))),
            _ => by_transforms::<W, u64>(ring, [a, b], &sides)
                .map(|c| W::erase_mut(out).copy_from(u64::erase(&c))),
        };
    }
    // The product over the integers, in Garner's mixed radix.
    let bits = 2 * (n.max().ilog2() + 1) + out.len().ilog2() + 1;
    let mut digits: Vec<(u64, Vec<u64>)> = Vec::new();
    for p in ntt::primes(50, order)?.take(bits.div_ceil(49) as usize) {
        let field = Zn::on(Modulus::new(p), ring.platform());
        let mut digit = by_transforms::<W, u64>(&field, [a, b], &sides)?;
        for (radix, lower) in &digits {
            digit.iter_mut().zip(lower).for_each(|(x, y)| *x = field.sub(x, y));
            vector::scale(&field, &mut digit, field.inv(radix)?)?;
        }
        digits.push((p, digit));
    }
    for (i, out) in out.iter_mut().enumerate() {
        let append = |x: u64, (radix, digit): &(u64, Vec<u64>)| {
            n.reduce_sum(0, u128::from(x) * u128::from(*radix) + u128::from(digit[i]))
        };
        *out = W::truncate(digits.iter().rev().fold(0, append));
    }
    Ok(())
}

/// The cyclic product over a field that has the roots, on words of its lanes.
///
/// A side is transformed as columns, which are fast only if there are many. So the first sides go
/// first, and the others after a transposition.
fn by_transforms<W: Word, L: Word>(
    field: &Zn,
    operands: [&[W]; 2],
    sides: &[usize],
) -> Result<Vec<L>> {
    let len = operands[0].len();
    let plan =
        |&side: &usize| Plan::builder(field, side).bit_reversed(side.is_power_of_two()).build();
    let plans = sides.iter().map(plan).collect::<Result<Vec<_>>>()?;
    let split = (1..sides.len())
        .min_by_key(|&k| sides[..k].iter().product::<usize>().abs_diff(len.isqrt()));
    let (first, last) = plans.split_at(split.unwrap_or(0));
    let [rows, cols] = [first, last].map(|plans| plans.iter().map(Plan::len).product::<usize>());
    let forward = |x: &[W]| {
        let mut x = memory::generated(len, |start| {
            x[start..].iter().map(|&c| L::truncate(field.integer(c.into())))
        })?;
        along(first, &mut x, Plan::forward_columns)?;
        let mut x = transposed(&x, cols)?;
        along(last, &mut x, Plan::forward_columns).map(|()| x)
    };
    let mut x = forward(operands[0])?;
    vector::mul(field, &mut x, &forward(operands[1])?)?;
    along(last, &mut x, Plan::inverse_columns)?;
    let mut x = transposed(&x, rows)?;
    along(first, &mut x, Plan::inverse_columns).map(|()| x)
}

/// Transforms the leading sides of an array, depth first.
fn along<L: Word>(
    plans: &[Plan],
    x: &mut [L],
    transform: fn(&Plan, &mut [L], usize) -> Result<()>,
) -> Result<()> {
    let Some((plan, rest)) = plans.split_first() else { return Ok(()) };
    let width = x.len() / plan.len();
    transform(plan, x, width)?;
    x.chunks_exact_mut(width).try_for_each(|part| along(rest, part, transform))
}

fn transposed<L: Word>(x: &[L], cols: usize) -> Result<Vec<L>> {
    let mut out = memory::filled(L::default(), x.len())?;
    transpose_with(&mut out, x, cols, Clone::clone);
    Ok(out)
}
