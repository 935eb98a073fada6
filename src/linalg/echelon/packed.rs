//! Elimination on rows of packed bits. They stay in the order of their pivots, so that columns are
//! only ever selected in rising order, and mostly by whole words.

use polyntt_kernels::binary::ROW_WORDS;

use super::{Echelon, Storage};
use crate::mul::bits::{Bits, Packing};
use crate::poly::dense::collect;
use crate::{Result, Ring, memory};

/// The bits to take from one word of a row.
struct Selection {
    word: usize,
    mask: u64,
    /// The bits that move down by 1, 2, 4 and so on, in turn, to close the gaps.
    moves: [u64; 6],
}

impl Selection {
    /// Selects `columns`, which rise within one word.
    fn new(columns: &[usize]) -> Self {
        let mut selection = Self { word: columns[0] / 64, mask: u64::MAX, moves: [0; 6] };
        if columns.len() < 64 {
            selection.mask = columns.iter().fold(0, |mask, j| mask | 1 << (j % 64));
            for (place, j) in columns.iter().enumerate() {
                let distance = j % 64 - place;
                for (i, moves) in selection.moves.iter_mut().enumerate() {
                    *moves |= ((distance >> i & 1) as u64) << (place + (distance >> i << i));
                }
            }
        }
        selection
    }

    #[inline]
    fn apply(&self, row: &[u64]) -> u64 {
        let step = |x: u64, i: usize| x & !self.moves[i] | (x & self.moves[i]) >> (1 << i);
        if self.mask == u64::MAX {
            row[self.word]
        } else {
            (0..6).fold(row[self.word] & self.mask, step)
        }
    }
}

/// The `columns` of some rows.
fn select<'a>(
    rows: impl ExactSizeIterator<Item = &'a [u64]>,
    columns: &[usize],
) -> Result<Vec<u64>> {
    let mut selections = Vec::new();
    let mut rest = columns;
    while let [first, ..] = rest {
        let count = rest[..rest.len().min(64)].partition_point(|j| j / 64 == first / 64);
        crate::linalg::push(&mut selections, (Selection::new(&rest[..count]), count))?;
        rest = &rest[count..];
    }
    let stride = columns.len().div_ceil(64);
    let mut out = memory::filled(0, rows.len() * stride)?;
    for (out, row) in out.chunks_exact_mut(stride.max(1)).zip(rows) {
        let (mut pending, mut at) = (0, 0);
        for (selection, count) in &selections {
            let (bits, shift) = (selection.apply(row), at % 64);
            pending |= bits << shift;
            out[at / 64] = pending;
            if shift + count >= 64 {
                pending = bits >> 1 >> (63 - shift);
            }
            at += count;
        }
        if at % 64 > 0 {
            out[at / 64] = pending;
        }
    }
    Ok(out)
}

impl Storage for Bits {
    type Item = u64;

    const ROWS: [usize; 2] = [64; 2];

    fn stride(&self, cols: usize) -> usize {
        cols.div_ceil(64)
    }

    fn by_rows(&self, a: &[u64], cols: usize) -> Result<Echelon<u64>> {
        let stride = self.stride(cols).max(1);
        let (count, padded) = (a.len() / stride, stride.next_multiple_of(ROW_WORDS / 2));
        let (mut rows, mut pivots) = (memory::filled(0, count * padded)?, [None; 64]);
        for (row, words) in rows.chunks_exact_mut(padded).zip(a.chunks_exact(stride)) {
            row[..stride].copy_from_slice(words);
        }
        self.kernels.eliminate(&mut rows, padded, &mut pivots[..count]);
        let mut found = Vec::from_iter((0..count).filter_map(|i| Some((pivots[i]?, i))));
        found.sort_unstable();
        let (mut free, mut start) = (memory::with_capacity(cols - found.len())?, 0);
        for end in found.iter().map(|&(pivot, _)| pivot).chain([cols]) {
            free.extend(start..end);
            start = end + 1;
        }
        let entries = select(found.iter().map(|(_, i)| &rows[i * padded..]), &free)?;
        let (pivots, rows) = found.into_iter().unzip();
        Ok(Echelon { rows, pivots, free, entries, minor: 1 })
    }

    fn select(&self, a: &[u64], cols: usize, columns: &[usize]) -> Result<Vec<u64>> {
        select(a.chunks_exact(self.stride(cols)), columns)
    }

    fn sub_product(
        &self,
        x: &mut [u64],
        [a, b]: [&[u64]; 2],
        shape: (usize, usize, usize),
    ) -> Result<()> {
        self.kernels.add(x, &self.matrix_product(a, b, shape)?);
        Ok(())
    }

    fn complete(&self, joined: Echelon<u64>, _: &u64) -> Result<Echelon<u64>> {
        let (order, stride) = (order(&joined.pivots)?, self.stride(joined.free.len()));
        let mut entries = memory::with_capacity(joined.entries.len())?;
        order
            .iter()
            .for_each(|i| entries.extend_from_slice(&joined.entries[i * stride..][..stride]));
        let [rows, pivots] = joined.arranged(&order)?;
        Ok(Echelon { rows, pivots, entries, ..joined })
    }
}

/// The places of the keys, from the least on.
fn order(keys: &[usize]) -> Result<Vec<usize>> {
    let mut order = collect(0..keys.len())?;
    order.sort_by_key(|&i| keys[i]);
    Ok(order)
}

impl Echelon<u64> {
    /// The rows and the pivots in another order.
    fn arranged(&self, order: &[usize]) -> Result<[Vec<usize>; 2]> {
        let arrange = |items: &[usize]| collect(order.iter().map(|&i| items[i]));
        Ok([arrange(&self.rows)?, arrange(&self.pivots)?])
    }

    /// The same form on elements.
    pub(super) fn unpacked<R: Ring>(
        self,
        ring: &R,
        packing: &Packing<R::Elem>,
    ) -> Result<Echelon<R::Elem>> {
        let (order, width) = (order(&self.rows)?, self.free.len());
        let mut entries = memory::filled(ring.zero(), order.len() * width)?;
        for (row, i) in entries.chunks_exact_mut(width.max(1)).zip(&order) {
            packing.unpack_into(row, &self.entries[i * width.div_ceil(64)..], 0);
        }
        let [rows, pivots] = self.arranged(&order)?;
        Ok(Echelon { rows, pivots, free: self.free, entries, minor: ring.one() })
    }
}
