//! The half-gcd, in Schönhage's form as Möller presents it, in `O(M(n) log n)`.
//!
//! A *reduction* subtracts multiples of each number from the other, and takes `(a, b)` to `(x, y)`
//! with `(a, b) = (m00 x + m01 y, m10 x + m11 y)`, for a matrix of natural numbers with determinant
//! one. The longest that leaves both at least `2^floor` ends with `|x - y| < 2^floor`; for floor 0,
//! both are then the gcd.
//!
//! Lemma: if a matrix reduces the top `n` bits of two numbers to at least `2^s`, where `2s > n`,
//! its entries are below `2^(s - 1)`. So it also reduces the whole numbers, which have `p` more
//! bits, and leaves them above `2^(p + s - 1)`. No step is ever undone.

use polyntt_kernels::limbs;
use polyntt_kernels::transform::Accumulate;

use super::lehmer::Step;
use super::natural::{self, Natural, Naturals, bits, compare, minus, plus, split, trim, trimmed};
use super::plan::Layout;
use super::transforms::Transforms;
use crate::engine::cost::{Priced, Uses};
use crate::mul::bits::shifts::{shifted_left, shifted_right};
use crate::thresholds::int::{HALF_GCD_LIMBS, TRANSFORM_LIMBS};
use crate::{Result, memory};

/// Two numbers, or a row of a matrix.
pub(super) type Pair = [Natural; 2];

/// The rows of the identity matrix.
pub(super) fn identity() -> [Pair; 2] {
    [[vec![1], vec![]], [vec![], vec![1]]]
}

fn longest<'a>(numbers: impl IntoIterator<Item = &'a Natural>) -> usize {
    numbers.into_iter().map(Vec::len).max().unwrap_or(0)
}

/// Runs `f` on both numbers, padded to the same length and by `room` more limbs.
fn padded(pair: &mut Pair, room: usize, f: impl FnOnce(&mut [u64], &mut [u64])) -> Result<()> {
    let len = longest(&*pair) + room;
    pair.iter_mut().try_for_each(|x| natural::extend(x, len))?;
    let [x, y] = pair;
    f(x, y);
    pair.iter_mut().for_each(|x| x.truncate(trim(x).len()));
    Ok(())
}

impl Naturals {
    pub fn gcd(self, a: Natural, b: Natural) -> Result<Natural> {
        if a.is_empty() || b.is_empty() {
            return Ok(if a.is_empty() { b } else { a });
        }
        if a == [1] || b == [1] {
            return Ok(vec![1]);
        }
        // Whole limbs of zeros are worth taking out, and with them the rest of the powers of two.
        if a[0] == 0 || b[0] == 0 {
            let twos = [&a, &b].map(|x| {
                let limbs = x.iter().take_while(|&&limb| limb == 0).count();
                64 * limbs + x[limbs].trailing_zeros() as usize
            });
            let odd = self.gcd(shifted_right(&a, twos[0])?, shifted_right(&b, twos[1])?)?;
            return shifted_left(&odd, twos[0].min(twos[1]));
        }
        let mut pair = if compare(&a, &b).is_lt() { [b, a] } else { [a, b] };
        // Related numbers often end within two divisions, which cost others nothing to speak of.
        for _ in 0..2 {
            if pair[0].len() >= HALF_GCD_LIMBS && !pair[1].is_empty() {
                pair[0] = self.rem(std::mem::take(&mut pair[0]), &pair[1])?;
                pair.swap(0, 1);
            }
        }
        self.reduce(&mut pair, 0, &mut [])?;
        let [g, _] = pair;
        Ok(g)
    }

    /// For positive `a` and `b` without leading zeros: their gcd `g`, and `[r, s]` with
    /// `r + s = b / g` and `-r a = s a = g` modulo `b`, where `s > 0`.
    pub fn gcd_with_cofactors(self, a: &[u64], b: &[u64]) -> Result<(Natural, Pair)> {
        let ([_, row], mut pair) = (identity(), [memory::copied(a)?, memory::copied(b)?]);
        let mut rows = [row];
        self.reduce(&mut pair, 0, &mut rows)?;
        // g = m11 a - m01 b = m00 b - m10 a.
        let ([g, _], [row]) = (pair, rows);
        Ok((g, row))
    }

    /// Applies the longest reduction that leaves both numbers at least `2^floor`, and multiplies
    /// `rows` by its matrix. Does nothing if a number is below that already.
    pub fn reduce(self, pair: &mut Pair, floor: u64, rows: &mut [Pair]) -> Result<()> {
        let floor_limbs = floor.div_ceil(64) as usize;
        let total = longest(&*pair).saturating_sub(floor_limbs);
        while pair.iter().all(|x| bits(x) > floor) {
            let len = longest(&*pair);
            let excess = len.saturating_sub(floor_limbs);
            let mut goal = len;
            if 2 * excess >= HALF_GCD_LIMBS && total >= HALF_GCD_LIMBS {
                // The top limbs lose half their length: half of the excess at first, then the rest.
                let wanted = if 4 * excess > 3 * total { excess } else { 2 * excess };
                let top = wanted.min(if excess > len / 2 { len / 2 } else { len });
                if top >= HALF_GCD_LIMBS {
                    self.reduce_by_top(pair, len - top, rows)?;
                    goal = len - top / 2 + 3;
                }
            }
            // What the top could not do takes a few large quotients.
            loop {
                if !self.step(pair, floor, rows)? {
                    return Ok(());
                }
                if longest(&*pair) <= goal {
                    break;
                }
            }
        }
        Ok(())
    }

    /// One of Lehmer's steps, or else one division. Returns whether there was anything to do.
    fn step(self, pair: &mut Pair, floor: u64, rows: &mut [Pair]) -> Result<bool> {
        if let Some(step) = Step::find(&pair[0], &pair[1], floor) {
            padded(pair, 0, |a, b| step.reduce(a, b))?;
            rows.iter_mut().try_for_each(|row| padded(row, 1, |x, y| step.advance(x, y)))?;
            return Ok(true);
        }
        let mut least = natural::zeros(floor as usize / 64 + 1)?;
        least[floor as usize / 64] = 1 << (floor % 64);
        let larger = usize::from(compare(&pair[0], &pair[1]).is_lt());
        let spare = minus(memory::copied(&pair[larger])?, &least);
        if compare(&spare, &pair[1 - larger]).is_lt() {
            return Ok(false);
        }
        let (q, r) = self.div_rem(&spare, &pair[1 - larger])?;
        pair[larger] = plus(r, &least)?;
        self.subtracted(larger, &q, rows).map(|()| true)
    }

    /// Records that `q` times the other number was subtracted from number `larger`.
    pub fn subtracted(self, larger: usize, q: &[u64], rows: &mut [Pair]) -> Result<()> {
        for row in rows {
            row[1 - larger] = plus(self.mul(q, &row[larger])?, &row[1 - larger])?;
        }
        Ok(())
    }

    /// Applies the reduction that halves the limbs from `low` on.
    fn reduce_by_top(self, pair: &mut Pair, low: usize, rows: &mut [Pair]) -> Result<()> {
        let mut top =
            [memory::copied(split(&pair[0], low).1)?, memory::copied(split(&pair[1], low).1)?];
        let (floor, mut matrix) = (32 * longest(&top) as u64 + 1, identity());
        self.reduce(&mut top, floor, &mut matrix)?;
        if matrix[0][1].is_empty() && matrix[1][0].is_empty() {
            return Ok(());
        }
        self.lift(pair, low, &top, &matrix)?;
        if rows.len() == 2 && rows[0][1].is_empty() && rows[1][0].is_empty() {
            rows.swap_with_slice(&mut matrix);
            return Ok(());
        }
        self.advance(rows, &matrix)
    }

    /// Transforms by the layout, if they beat `count` separate products of these lengths.
    fn shared_transforms(
        self,
        count: usize,
        (a, b): (usize, usize),
        layout: impl FnOnce() -> Priced<Layout>,
    ) -> Result<Option<Transforms>> {
        let separate = || count as f32 * self.planner().choose(a.max(b), a.min(b)).0;
        let layout =
            (2 * a.min(b) >= TRANSFORM_LIMBS).then(layout).filter(|layout| layout.0 < separate());
        layout.map(|(_, layout)| Transforms::new(self, layout)).transpose()
    }

    /// Reduces `pair` by a matrix that has taken its limbs from `low` on to `top`.
    fn lift(self, pair: &mut Pair, low: usize, top: &Pair, matrix: &[Pair; 2]) -> Result<()> {
        let [[m00, m01], [m10, m11]] = matrix;
        let (len, entry_len) = (low + longest(top) + 1, longest(matrix.as_flattened()));
        let layout =
            || self.planner().cyclic(len, entry_len, 2, Uses { forward: 6.0, inverse: 2.0 });
        let Some(transforms) = self.shared_transforms(4, (low, entry_len), layout)? else {
            let [a, b] = [0, 1].map(|i| split(&pair[i], low).0);
            let lifted = |top: &[u64], added: Natural, removed: Natural| {
                let mut x = natural::zeros(len)?;
                x[low..][..top.len()].copy_from_slice(top);
                limbs::add(&mut x, &added);
                Ok(minus(x, &removed))
            };
            *pair = [
                lifted(&top[0], self.mul(m11, a)?, self.mul(m01, b)?)?,
                lifted(&top[1], self.mul(m00, b)?, self.mul(m10, a)?)?,
            ];
            return Ok(());
        };

        // Modulo B^n - 1 the complement negates: x = m11 a + m01 !b, and !y = m10 a + m00 !b.
        let n = transforms.layout.limbs();
        let complement = |x: &mut [u64]| x.iter_mut().for_each(|limb| *limb = !*limb);
        let (mut x, mut y) = (natural::wrapped(&pair[0], n)?, natural::wrapped(&pair[1], n)?);
        complement(&mut y);
        let mut scratch = transforms.scratch(4 * transforms.basis().image_len())?;
        let [a, b, sum, term] = images(&transforms, scratch.words());
        transforms.forward(a, &x);
        transforms.forward(b, &y);
        for (out, left, right) in [(&mut x, m11, m01), (&mut y, m10, m00)] {
            transforms.forward(sum, left);
            transforms.basis().multiply(sum, None, a, Accumulate::Set);
            transforms.forward(term, right);
            transforms.basis().multiply(sum, Some(term), b, Accumulate::Add);
            transforms.basis().inverse(sum);
            transforms.emit_wrapped(out, sum);
        }
        complement(&mut y);
        *pair = [trimmed(x), trimmed(y)];
        Ok(())
    }

    /// Multiplies `rows` by `matrix`.
    fn advance(self, rows: &mut [Pair], matrix: &[Pair; 2]) -> Result<()> {
        let (len, entry_len) = (longest(rows.as_flattened()), longest(matrix.as_flattened()));
        let count = 2 * rows.len();
        let uses = Uses { forward: 4.0 + count as f32, inverse: count as f32 };
        let layout = || self.planner().exact(len, entry_len, 2, uses);
        let Some(transforms) = self.shared_transforms(2 * count, (len, entry_len), layout)? else {
            for row in rows {
                let entry = |j: usize| {
                    plus(self.mul(&row[0], &matrix[0][j])?, &self.mul(&row[1], &matrix[1][j])?)
                };
                *row = [entry(0)?, entry(1)?];
            }
            return Ok(());
        };

        let mut scratch = transforms.scratch(7 * transforms.basis().image_len())?;
        let [x, y, sum, mut entries @ ..] = images::<7>(&transforms, scratch.words());
        for (image, entry) in entries.iter_mut().zip(matrix.as_flattened()) {
            transforms.forward(image, entry);
        }
        for row in rows {
            transforms.forward(x, &row[0]);
            transforms.forward(y, &row[1]);
            for (j, out) in row.iter_mut().enumerate() {
                transforms.basis().multiply(sum, Some(x), entries[j], Accumulate::Set);
                transforms.basis().multiply(sum, Some(y), entries[2 + j], Accumulate::Add);
                transforms.basis().inverse(sum);
                natural::extend(out, len + entry_len + 1)?;
                transforms.emit(out, sum);
                out.truncate(trim(out).len());
            }
        }
        Ok(())
    }
}

fn images<'a, const N: usize>(transforms: &Transforms, words: &'a mut [u64]) -> [&'a mut [u64]; N] {
    let mut images = words.chunks_exact_mut(transforms.basis().image_len());
    std::array::from_fn(|_| images.next().unwrap_or_default())
}
