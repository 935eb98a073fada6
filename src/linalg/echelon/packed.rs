//! Elimination on rows of packed bits. They stay in the order of their pivots, so that columns are
//! only ever selected in rising order, and mostly by whole words.

use polyntt_kernels::binary::ROW_WORDS;

use super::{Echelon, Storage};
use crate::linalg::sort_places;
use crate::memory::collect;
use crate::mul::bits::{Bits, Packing};
use crate::{Result, Ring, memory};

/// The bits to take from a row, from some word on.
enum Selection {
    /// So many whole words.
    Words(usize),
    /// The bits under a mask, and those that move down by 1, 2, 4 and so on, in turn, to close
    /// the gaps.
    Bits { mask: u64, moves: [u64; 6] },
}

impl Selection {
    /// The selection of the first of some rising `columns`, and how many it takes.
    fn new(columns: &[usize]) -> (Self, usize) {
        let word = columns[0] / 64;
        let wholes = columns.chunks_exact(64).zip(word..);
        let words = wholes
            .take_while(|&(run, word)| run[0] == 64 * word && run[63] == 64 * word + 63)
            .count();
        if words > 0 {
            return (Self::Words(words), 64 * words);
        }
        let (count, mut mask, mut moves) = (columns.partition_point(|j| j / 64 == word), 0, [0; 6]);
        let mut place = 0;
        for run in columns[..count].chunk_by(|i, j| i + 1 == *j) {
            let (ones, distance) = ((1 << run.len()) - 1, run[0] % 64 - place);
            mask |= ones << (place + distance);
            for (i, moves) in moves.iter_mut().enumerate().filter(|(i, _)| distance >> i & 1 == 1) {
                *moves |= ones << (place + (distance >> i << i));
            }
            place += run.len();
        }
        (Self::Bits { mask, moves }, count)
    }

    /// Adds the bits of `words` to `out` from bit `shift` on. It may touch one word more.
    #[inline]
    fn apply(&self, out: &mut [u64], shift: usize, words: &[u64]) {
        let spill = |word: u64| word >> 1 >> (63 - shift);
        match *self {
            Self::Words(count) => {
                let (out, words) = (&mut out[..=count], &words[..count]);
                out[0] |= words[0] << shift;
                for ((out, &low), high) in out[1..].iter_mut().zip(words).zip(&words[1..]) {
                    *out = spill(low) | high << shift;
                }
                out[count] = spill(words[count - 1]);
            }
            Self::Bits { mask, moves } => {
                let step = |x: u64, i: usize| x & !moves[i] | (x & moves[i]) >> (1 << i);
                let bits = (0..6).fold(words[0] & mask, step);
                out[0] |= bits << shift;
                out[1] = spill(bits);
            }
        }
    }
}

/// The `columns` of some rows.
fn select<'a>(
    rows: impl ExactSizeIterator<Item = &'a [u64]>,
    columns: &[usize],
) -> Result<Vec<u64>> {
    let (mut selections, mut at) = (Vec::new(), 0);
    while at < columns.len() {
        let (selection, count) = Selection::new(&columns[at..]);
        memory::push(&mut selections, (selection, columns[at] / 64, at))?;
        at += count;
    }
    let stride = columns.len().div_ceil(64);
    let mut out = memory::filled(0, rows.len() * stride + 1)?;
    for (i, row) in rows.enumerate() {
        for (selection, word, at) in &selections {
            selection.apply(&mut out[i * stride + at / 64..], at % 64, &row[*word..]);
        }
    }
    out.pop();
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
        a: Vec<u64>,
        b: &[u64],
        shape: (usize, usize, usize),
    ) -> Result<()> {
        self.add_matrix_product(x, [&a, b], shape)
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
    sort_places(&mut order, keys);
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
