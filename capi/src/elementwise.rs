//! Elementwise operations whose operands may be the output.
//!
//! Rust has one function for an operation in place and another for one between separate slices; C
//! has a single one. Each function here picks the Rust one that needs no copy. Where there is none,
//! it copies a strip at a time, which stays in the first-level cache and allocates nothing.
//!
//! An operation of several steps checks its operands before the first, so that a refusal leaves
//! the output untouched.

use polyntt::ring::vector;
use polyntt::{Error, Result, Word, Zn};

use crate::boundary::{Operand, Output};
use crate::checks::{check_len, check_reduced};

/// Three strips of 64-bit words fit a cache of 32 KiB, and each outweighs the call of its kernel.
const STRIP_LEN: usize = 1024;

/// `out = x + y`.
pub(crate) fn add<W: Word>(ring: &Zn, out: &mut [W], x: Operand<W>, y: Operand<W>) -> Result<()> {
    write(ring, out, &[x, y], |out| match (x.apart, y.apart) {
        (Some(x), Some(y)) => vector::sum(ring, out, x, y),
        (Some(other), None) | (None, Some(other)) => vector::add(ring, out, other),
        (None, None) => by_strips(ring, out, [None; 2], &vector::sum),
    })
}

/// `out = x - y`.
pub(crate) fn sub<W: Word>(ring: &Zn, out: &mut [W], x: Operand<W>, y: Operand<W>) -> Result<()> {
    write(ring, out, &[x, y], |out| match (x.apart, y.apart) {
        (Some(x), Some(y)) => vector::difference(ring, out, x, y),
        (None, Some(y)) => vector::sub(ring, out, y),
        (Some(x), None) => vector::sub(ring, out, x).and_then(|()| vector::neg(ring, out)),
        (None, None) => vector::check(ring, out).map(|()| out.fill(W::default())),
    })
}

/// `out = x y`.
pub(crate) fn mul<W: Word>(ring: &Zn, out: &mut [W], x: Operand<W>, y: Operand<W>) -> Result<()> {
    write(ring, out, &[x, y], |out| match (x.apart, y.apart) {
        (Some(x), Some(y)) => vector::product(ring, out, x, y),
        (Some(other), None) | (None, Some(other)) => vector::mul(ring, out, other),
        (None, None) => by_strips(ring, out, [None; 2], &vector::product),
    })
}

/// `out += x y`, where errors call `out` by `name`.
pub(crate) fn mul_add<W: Word>(
    ring: &Zn,
    (name, out): (&'static str, &mut [W]),
    x: Operand<W>,
    y: Operand<W>,
) -> Result<()> {
    let sum = Operand { name, len: out.len(), apart: None };
    write(ring, out, &[sum, x, y], |out| match (x.apart, y.apart) {
        (Some(x), Some(y)) => vector::add_product(ring, out, x, y),
        (x, y) => by_strips(ring, out, [x, y], &vector::add_product),
    })
}

/// `out = c x`.
pub(crate) fn scale<W: Word>(ring: &Zn, out: &mut [W], x: Operand<W>, c: W) -> Result<()> {
    write(ring, out, &[x], |out| set_scaled(ring, out, x, c))
}

/// `out = x + c y`.
pub(crate) fn add_scaled<W: Word>(
    ring: &Zn,
    out: &mut [W],
    x: Operand<W>,
    y: Operand<W>,
    c: W,
) -> Result<()> {
    write(ring, out, &[x, y], |out| match (x.apart, y.apart) {
        (None, Some(y)) => vector::add_scaled(ring, out, y, c),
        (Some(x), _) => {
            vector::check(ring, x)?;
            set_scaled(ring, out, y, c)?;
            vector::add(ring, out, x)
        }
        (None, None) => {
            check_reduced(ring, "c", &[c])?;
            let factor = (u128::from(c.into()) + 1) % ring.modulus();
            vector::scale(ring, out, W::truncate(factor as u64))
        }
    })
}

/// `out = x mod n`, for any words.
pub(crate) fn reduce<W: Word>(ring: &Zn, out: &mut [W], x: Operand<W>) -> Result<()> {
    let update = |words: &mut [W]| vector::reduce(ring, words);
    out.write_with(x.len, |out| match x.apart {
        Some(x) => update_copy(out, x, &update),
        None => update(out),
    })
}

/// Sets `out` to what `update`, an operation in place on residues, makes of `x`.
pub(crate) fn map<W: Word>(
    ring: &Zn,
    out: &mut [W],
    x: Operand<W>,
    update: &dyn Fn(&mut [W]) -> Result<()>,
) -> Result<()> {
    write(ring, out, &[x], |out| match x.apart {
        Some(x) => vector::check(ring, x).and_then(|()| update_copy(out, x, update)),
        None => update(out),
    })
}

/// Lets `compute` write as many words of `out` as each operand has, and pads them with zeros.
#[inline(always)]
fn write<W: Word>(
    ring: &Zn,
    out: &mut [W],
    operands: &[Operand<W>],
    compute: impl FnOnce(&mut [W]) -> Result<()>,
) -> Result<()> {
    let len = operands[0].len;
    operands.iter().try_for_each(|x| check_len(x.name, x.len, len))?;
    out.write_with(len, |out| compute(out).map_err(|error| blame(ring, out, operands, error)))
}

/// The refusal of the first unreduced operand by its name in the header, or else `error`. The Rust
/// function may have had the operands under other names, or in another order.
#[cold]
fn blame<W: Word>(ring: &Zn, out: &[W], operands: &[Operand<W>], error: Error) -> Error {
    let refusal = |x: &Operand<W>| check_reduced(ring, x.name, x.apart.unwrap_or(out)).err();
    operands.iter().find_map(refusal).unwrap_or(error)
}

fn set_scaled<W: Word>(ring: &Zn, out: &mut [W], x: Operand<W>, c: W) -> Result<()> {
    match x.apart {
        Some(x) => vector::scaled(ring, out, x, c),
        None => vector::scale(ring, out, c),
    }
}

/// Copies `x` to `out` and updates it there. `update` must not refuse the words of `x`.
fn update_copy<W: Word>(
    out: &mut [W],
    x: &[W],
    update: &dyn Fn(&mut [W]) -> Result<()>,
) -> Result<()> {
    // Any other refusal, such as that of a constant, comes before the first word is written.
    update(&mut [])?;
    out.chunks_mut(STRIP_LEN).zip(x.chunks(STRIP_LEN)).try_for_each(|(out, x)| {
        out.copy_from_slice(x);
        update(out)
    })
}

/// An operation between separate slices: the output, and then two operands.
type Binary<'a, W> = &'a dyn Fn(&Zn, &mut [W], &[W], &[W]) -> Result<()>;

/// Runs `operation` on each strip, with a copy of the output's for an operand that is `None`.
fn by_strips<W: Word>(
    ring: &Zn,
    out: &mut [W],
    operands: [Option<&[W]>; 2],
    operation: Binary<'_, W>,
) -> Result<()> {
    vector::check(ring, out)?;
    operands.iter().flatten().try_for_each(|x| vector::check(ring, x))?;
    let mut copy = [W::default(); STRIP_LEN];
    for (i, out) in out.chunks_mut(STRIP_LEN).enumerate() {
        let copy = &mut copy[..out.len()];
        copy.copy_from_slice(out);
        let [x, y] = operands.map(|x| x.map_or(&*copy, |x| &x[i * STRIP_LEN..][..copy.len()]));
        operation(ring, out, x, y)?;
    }
    Ok(())
}
