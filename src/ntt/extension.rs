//! Low-degree extension between powers of two: an inverse transform, and a forward one for each
//! part of the output.
//!
//! Copies are part of a layer. The first inverse layers read long rows where the caller has them,
//! and the first forward layers of each part read the coefficients. Those run in one pass with the
//! last inverse layers, so the coefficients of a twofold extension never leave the cache.

use polyntt_kernels::transform::{Direction, Gather};

use super::permute::reverse_rows;
use super::plan::{Algorithm, Plan, convert};
use super::power_of_two::{Matrix, PowerOfTwo};
use crate::engine::walk::{MAX_FAN, Walk};
use crate::memory::{self, Pool};
use crate::threads::{Rows, Workers};
use crate::thresholds::GATHERED_ROW_BYTES;
use crate::{Error, Result, Word};

impl Plan {
    /// Low-degree extension: from a polynomial's `values` under this plan, fills `out` with its
    /// values under `target`, which is at least as long and usually on a coset.
    ///
    /// # Errors
    /// Also if `target` is shorter, or has another modulus or block length.
    ///
    /// ```
    /// use polyntt::{Zn, ntt::Plan};
    ///
    /// let ring = Zn::new(17)?;
    /// let target = Plan::builder(&ring, 4).coset(3).build()?;
    /// let mut out = [0u32; 4];
    /// // x has the values 1 and -1, and the target's points are 3 * 13^j.
    /// Plan::new(&ring, 2)?.extend(&target, &mut out, &[1, 16])?;
    /// assert_eq!(out, [3, 5, 14, 12]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn extend<W: Word>(&self, target: &Self, out: &mut [W], values: &[W]) -> Result<()> {
        self.extend_columns(target, out, values, 1)
    }

    /// As [`extend`](Self::extend), for each column of row-major matrices of `width` columns.
    pub fn extend_columns<W: Word>(
        &self,
        target: &Self,
        out: &mut [W],
        values: &[W],
        width: usize,
    ) -> Result<()> {
        self.check_extension(target, ("values", values), width)?;
        target.check_len("out", out.len(), width)?;
        self.extend_checked(target, out, Some(values), width)
    }

    /// As [`extend_columns`](Self::extend_columns), where `data` holds the values and grows to hold
    /// the result. That spares the memory of one copy, and the time that fresh pages take.
    ///
    /// ```
    /// use polyntt::{Zn, ntt::Plan};
    ///
    /// let ring = Zn::new(17)?;
    /// let target = Plan::builder(&ring, 4).coset(3).build()?;
    /// let mut data = vec![1u32, 7, 16, 7]; // the columns are x and 7
    /// Plan::new(&ring, 2)?.extend_in_place(&target, &mut data, 2)?;
    /// assert_eq!(data, [3, 7, 5, 7, 14, 7, 12, 7]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn extend_in_place<W: Word>(
        &self,
        target: &Self,
        data: &mut Vec<W>,
        width: usize,
    ) -> Result<()> {
        self.check_extension(target, ("data", data), width)?;
        let len = data.len();
        memory::grow(data, target.len().saturating_mul(width))?;
        self.extend_checked(target, data, None, width).inspect_err(|_| data.truncate(len))
    }

    fn check_extension<W: Word>(
        &self,
        target: &Self,
        (operand, values): (&'static str, &[W]),
        width: usize,
    ) -> Result<()> {
        if self.ring() != target.ring()
            || self.0.convention.block_len != target.0.convention.block_len
        {
            return Err(Error::Incompatible { what: "moduli or block lengths" });
        }
        check_target(target.len(), self.len())?;
        self.check(operand, values, width)
    }

    /// Without `values`, they are at the start of `out`.
    fn extend_checked<W: Word>(
        &self,
        target: &Self,
        out: &mut [W],
        values: Option<&[W]>,
        columns: usize,
    ) -> Result<()> {
        let (pool, width) = (&self.0.pool, columns * self.0.convention.block_len);
        match (&self.0.algorithm, &target.0.algorithm) {
            _ if out.is_empty() => Ok(()),
            (Algorithm::Narrow(from), Algorithm::Narrow(to)) => {
                on_lanes(pool, [from, to], out, values, width)
            }
            (Algorithm::Wide(from), Algorithm::Wide(to)) => {
                on_lanes(pool, [from, to], out, values, width)
            }
            _ => {
                // Here a step could fail for lack of scratch, so `out` waits until all are done.
                let mut copy = pool.take::<W>(out.len())?;
                let (coefficients, rest) = copy.words().split_at_mut(self.len() * columns);
                coefficients.copy_from_slice(values.unwrap_or(&out[..coefficients.len()]));
                rest.fill(W::default());
                self.run(Direction::Inverse, coefficients, columns)?;
                target.run(Direction::Forward, copy.words::<W>(), columns)?;
                out.copy_from_slice(copy.words());
                Ok(())
            }
        }
    }
}

/// Refuses to extend a plan of length `len` to a shorter one.
pub(crate) fn check_target(target: usize, len: usize) -> Result<()> {
    if target < len {
        let reason = format!("its length {target} is below this plan's {len}");
        return Err(Error::InvalidArgument { name: "target", reason });
    }
    Ok(())
}

/// As [`extend`], through a copy if the words are not those of the lanes.
fn on_lanes<L: Word, W: Word>(
    pool: &Pool,
    plans: [&PowerOfTwo<L>; 2],
    out: &mut [W],
    values: Option<&[W]>,
    width: usize,
) -> Result<()> {
    if W::BITS == L::BITS {
        extend(plans, bytemuck::cast_slice_mut(out), values.map(bytemuck::cast_slice), width);
        return Ok(());
    }
    let (mut copy, len) = (pool.take::<L>(out.len())?, plans[0].points * width);
    convert::<L, W>(&mut copy.words()[..len], values.unwrap_or(&out[..len]));
    extend(plans, copy.words(), None, width);
    convert::<W, L>(out, copy.words());
    Ok(())
}

/// Fills `out` with the values under `target` of the columns with these `values` under `plan`, all
/// residues. Without `values`, they are at the start of `out`.
fn extend<L: Word>(
    [plan, target]: [&PowerOfTwo<L>; 2],
    out: &mut [L],
    values: Option<&[L]>,
    width: usize,
) {
    let (len, workers) = (plan.points * width, Workers::for_words(out.len()));
    let [from, to] = [plan, target].map(|side| side.matrix(width, plan.points));
    let (fan, first) = (from.walk.fan(len), target.root_node * (out.len() / len));
    let (rest, coefficients) = out.split_at_mut(out.len() - len);
    invert_children(&from, coefficients, values.or(rest.get(..len)), workers);
    if fan == 1 {
        from.walk.kernel.encode(coefficients);
        let coefficients = &*coefficients;
        workers.strips(Rows::new(rest, len), 1, &|_, part, _| {
            part.data.copy_from_slice(&coefficients[..part.data.len()]);
        });
    } else {
        turn([&from, &to], coefficients, rest, first, workers);
    }
    workers.strips(Rows::new(&mut *out, len / fan), 1, &|i, child, workers| {
        to.descend(child.data, fan * first + i, workers);
    });
    if !target.bit_reversed {
        reverse_rows(target.platform, out, width, workers);
    }
}

/// Fills `out` with the residues at the children of the root, or if that is a leaf, with the
/// coefficients. Without `values`, they are in `out`.
fn invert_children<L: Word>(
    from: &Matrix<'_, L>,
    out: &mut [L],
    values: Option<&[L]>,
    workers: Workers,
) {
    let &Matrix { plan, width, ref walk } = from;
    let gathered =
        values.filter(|_| plan.bit_reversed || width * size_of::<L>() >= GATHERED_ROW_BYTES);
    if gathered.is_none() && !plan.bit_reversed {
        values.inspect(|values| workers.copy(out, values));
        reverse_rows(plan.platform, out, width, workers);
    }
    let reversed_bits = (!plan.bit_reversed).then(|| plan.points.ilog2());
    let start = |node: usize, leaf: &mut [L]| {
        let first = node * (leaf.len() / width) - plan.root_node * plan.points;
        let rows = gathered.map(|words| Gather { words, first, reversed_bits });
        from.border(Direction::Inverse, node, leaf, rows);
        true
    };
    let (fan, len) = (walk.fan(out.len()), out.len());
    workers.strips(Rows::new(out, len / fan), 1, &|i, child, workers| {
        from.inverse(child.data, fan * plan.root_node + i, workers, &start);
    });
}

/// From the residues at the children of one root, in `own`, to those at the children of the other
/// tree's nodes from `first` on, in each part of `rest` and then in `own`.
fn turn<L: Word>(
    [from, to]: [&Matrix<'_, L>; 2],
    own: &mut [L],
    rest: &mut [L],
    first: usize,
    workers: Workers,
) {
    let (walk, len, fan) = (&to.walk, own.len(), to.walk.fan(own.len()));
    let (others, mut parts) = (rest.len() / len, rest.chunks_exact_mut(len));
    let passes = others.max(1);
    for pass in 1..=passes {
        let children = [&mut *own, parts.next().unwrap_or_default()].map(|part| {
            let mut children = part.chunks_exact_mut(len / fan);
            std::array::from_fn::<_, MAX_FAN, _>(|_| children.next().unwrap_or_default())
        });
        let [own, other] = children;
        workers.strips((own, other), Walk::<L>::strip(fan), &|_, (mut own, mut other), _| {
            let (own, other) = (&mut own[..fan], &mut other[..fan]);
            if pass == 1 {
                from.last_layers(own);
                own.iter_mut().for_each(|strip| walk.kernel.encode(strip));
            }
            if !other[0].is_empty() {
                first_layers(walk, other, own, first + pass - 1);
            }
            if pass == passes {
                walk.layers(Direction::Forward, own, first + others);
            }
        });
    }
}

/// As [`Walk::layers`], forward, on four or eight strips whose contents are in `sources`.
fn first_layers<L: Word>(
    walk: &Walk<'_, L>,
    strips: &mut [&mut [L]],
    sources: &[&mut [L]],
    node: usize,
) {
    let step = strips.len() / 4;
    for i in 0..step {
        let places = [0, 1, 2, 3].map(|quarter| i + quarter * step);
        let quarters = strips.get_disjoint_mut(places).expect("the places differ");
        walk.kernel.radix4_from(
            quarters.map(|strip| &mut **strip),
            places.map(|i| &*sources[i]),
            node,
            &walk.tables.forward,
        );
    }
    for (i, halves) in strips.chunks_exact_mut(2).enumerate().filter(|_| step == 2) {
        walk.layers(Direction::Forward, halves, 4 * node + i);
    }
}
