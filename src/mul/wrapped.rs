//! Products modulo `x^n - 1` and `x^n + 1`.

use polyntt_kernels::vectors::Vectors;

use super::method::Window;
use super::slices::operand;
use super::window::window;
use crate::engine::Engine;
use crate::memory::{self, Scratch};
use crate::{Error, Result, Word, Zn};

/// `out = a b mod (x^n - 1)`, where `n >= 1` is the length of `out`. Operands may be longer.
///
/// If `n` is a power of two this costs `M(n) / 2`, and otherwise `M(n)`.
///
/// ```
/// let mut c = [0u64; 3];
/// polyntt::mul::cyclic_product(&polyntt::Zn::new(17)?, &mut c, &[1, 2, 3], &[0, 1])?;
/// assert_eq!(c, [3, 1, 2]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub fn cyclic_product<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W]) -> Result<()> {
    wrapped_product(ring, out, a, b, false)
}

/// `out = a b mod (x^n + 1)`, where `n >= 1` is the length of `out`. Operands may be longer.
///
/// If `n` is a power of two this costs `M(n) / 2`, and otherwise `M(n)`.
///
/// ```
/// let mut c = [0u64; 3];
/// polyntt::mul::negacyclic_product(&polyntt::Zn::new(17)?, &mut c, &[1, 2, 3], &[0, 1])?;
/// assert_eq!(c, [14, 1, 2]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub fn negacyclic_product<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W]) -> Result<()> {
    wrapped_product(ring, out, a, b, true)
}

/// Refuses an `n` that no product can wrap at.
pub(super) fn check_period(n: usize) -> Result<()> {
    if n == 0 {
        return Err(Error::InvalidArgument {
            name: "length",
            reason: "products cannot wrap at 0".into(),
        });
    }
    memory::check_len("the product's length", 2 * n as u128 - 1).map(drop)
}

/// Adds `a`, wrapped to the length of `sum`.
pub(super) fn fold<W>(vectors: &dyn Vectors<W>, sum: &mut [W], a: &[W], negacyclic: bool) {
    for (i, row) in a.chunks(sum.len()).enumerate() {
        if negacyclic && i % 2 == 1 { vectors.sub(sum, row) } else { vectors.add(sum, row) }
    }
}

/// `a` with at most `n` coefficients, in `room` if it must be wrapped first.
fn shortened<'a, 'r: 'a, W: Word>(
    ring: &'r Zn,
    a: &'a [W],
    (n, negacyclic): (usize, bool),
    room: &'a mut Option<Scratch<'r>>,
) -> Result<&'a [W]> {
    if a.len() <= n {
        return Ok(a);
    }
    let words = room.insert(ring.engine().pool.take::<W>(n)?).words();
    words.fill(W::default());
    fold(ring.vectors(), words, a, negacyclic);
    Ok(words)
}

fn wrapped_product<W: Word>(
    ring: &Zn,
    out: &mut [W],
    a: &[W],
    b: &[W],
    negacyclic: bool,
) -> Result<()> {
    let n = out.len();
    check_period(n)?;
    let (mut room_a, mut room_b) = (None, None);
    let a = shortened(ring, operand(ring, "a", a)?, (n, negacyclic), &mut room_a)?;
    let b = shortened(ring, operand(ring, "b", b)?, (n, negacyclic), &mut room_b)?;
    let (long, short) = (a.len().max(b.len()), a.len().min(b.len()));
    if long + short <= n + 1 {
        return window(ring, out, a, b, 0);
    }
    let (engine @ Engine { profile, pool, .. }, end) = (ring.engine(), long + short - 1);
    if let Some(transform) = profile.wrapping(n, short, negacyclic, negacyclic)
        && profile.wrapping_pays(transform, Window { long, short, start: 0, end })
    {
        return engine.build(transform)?.window(out, a, b, 0);
    }
    let mut full = pool.take::<W>(end)?;
    window(ring, full.words(), a, b, 0)?;
    out.fill(W::default());
    fold(ring.vectors(), out, full.words(), negacyclic);
    Ok(())
}
