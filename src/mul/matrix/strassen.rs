//! Winograd's form of Strassen's recursion: seven products of quarters in place of eight.

use polyntt_kernels::matrix::{Block, BlockMut};

use crate::ring::slices::Slices;
use crate::threads::Workers;
use crate::thresholds::matrix::{PRODUCTS_PER_WORD, TASK_ROWS};
use crate::{Result, Ring, memory};

/// The recursion over `ring`, which leaves to `add_product` whatever has a dimension below `size`.
/// An item of a row holds `PACKED` entries, and a shape counts entries but for its last number.
pub(crate) struct Strassen<'a, R, F, const PACKED: usize> {
    pub ring: &'a R,
    pub size: usize,
    pub add_product: F,
}

impl<R: Ring, F, const PACKED: usize> Strassen<'_, R, F, PACKED>
where
    F: Fn(BlockMut<R::Elem>, Block<R::Elem>, Block<R::Elem>) -> Result<()> + Sync,
{
    /// `out = a b`.
    #[inline]
    pub fn product(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        shape: (usize, usize, usize),
    ) -> Result<()> {
        out.fill(self.ring.zero());
        self.add_to(out, a, b, shape)
    }

    /// `out += a b`.
    #[inline]
    pub fn add_to(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        (rows, inner, cols): (usize, usize, usize),
    ) -> Result<()> {
        let (mut halves, mut len) = ([rows, inner, cols], 0);
        while let Some([m, k, n]) = self.halves(halves) {
            halves = [m, k * PACKED, n];
            len += m * k + k * PACKED * n + m * n;
        }
        let out = BlockMut::new(out, rows, cols);
        let (a, b) = (Block::new(a, rows, inner.div_ceil(PACKED)), Block::new(b, inner, cols));
        match len {
            0 => self.add_leaf(out, a, b),
            _ => self.add(out, a, b, &mut memory::filled(self.ring.zero(), len)?),
        }
    }

    /// The items down and across a quarter of `a`, and across one of `b`, unless the recursion ends.
    #[inline]
    fn halves(&self, [rows, inner, cols]: [usize; 3]) -> Option<[usize; 3]> {
        let is_large = rows.min(inner).min(cols.saturating_mul(PACKED)) >= self.size;
        is_large.then_some([rows / 2, inner / PACKED / 2, cols / 2])
    }

    /// `out += a b`, without recursion.
    #[inline]
    fn add_leaf(&self, out: BlockMut<R::Elem>, a: Block<R::Elem>, b: Block<R::Elem>) -> Result<()> {
        if a.rows() < 2 * TASK_ROWS {
            return (self.add_product)(out, a, b);
        }
        let work = (a.rows() * b.cols()).saturating_mul(a.cols()) / PRODUCTS_PER_WORD;
        in_bands(Workers::for_words(work), out, a, b, &self.add_product)
    }

    /// `out += a b`.
    fn add(
        &self,
        mut out: BlockMut<R::Elem>,
        a: Block<R::Elem>,
        b: Block<R::Elem>,
        scratch: &mut [R::Elem],
    ) -> Result<()> {
        let (rows, inner, cols) = (a.rows(), b.rows(), b.cols());
        let Some([m, items, n]) = self.halves([rows, inner, cols]) else {
            return self.add_leaf(out, a, b);
        };
        let k = items * PACKED;
        let (s, scratch) = scratch.split_at_mut(m * items);
        let (t, scratch) = scratch.split_at_mut(k * n);
        let (u, scratch) = scratch.split_at_mut(m * n);
        let half = |i: usize, len: usize| i * len..(i + 1) * len;
        let quarters = [(0, 0), (0, 1), (1, 0), (1, 1)];
        let [a11, a12, a21, a22] = quarters.map(|(i, j)| a.part(half(i, m), half(j, items)));
        let [b11, b12, b21, b22] = quarters.map(|(i, j)| b.part(half(i, k), half(j, n)));
        let [c11, c12, c21, c22] = quarters.map(|(i, j)| move || (half(i, m), half(j, n)));

        let slices = self.ring.slices();
        let plus = |x: &mut [R::Elem], y: &[R::Elem]| slices.add(x, y);
        let minus = |x: &mut [R::Elem], y: &[R::Elem]| slices.sub(x, y);
        let spread = |out: &mut BlockMut<R::Elem>, (rows, cols), u: &[R::Elem]| {
            let mut out = out.part_mut(rows, cols);
            u.chunks_exact(n).enumerate().for_each(|(i, row)| plus(out.row_mut(i), row));
        };
        let mut add = |out: BlockMut<R::Elem>, a: Block<R::Elem>, b: Block<R::Elem>| {
            self.add(out, a, b, scratch)
        };

        // u = (a21 + a22) (b12 - b11) goes to both right quarters.
        combine(s, Some(a21), a22, plus);
        combine(t, Some(b12), b11, minus);
        u.fill(self.ring.zero());
        add(BlockMut::new(u, m, n), Block::new(s, m, items), Block::new(t, k, n))?;
        spread(&mut out, c12(), u);
        spread(&mut out, c22(), u);

        u.fill(self.ring.zero());
        add(BlockMut::new(u, m, n), a11, b11)?;
        spread(&mut out, c11(), u);
        add(out.part_mut(c11().0, c11().1), a12, b21)?;

        // u = a11 b11 + (a21 + a22 - a11) (b22 - b12 + b11) is part of the other three.
        let from = |x: &mut [R::Elem], y: &[R::Elem]| {
            slices.neg(x);
            slices.add(x, y);
        };
        combine(s, None, a11, minus);
        combine(t, None, b22, from);
        add(BlockMut::new(u, m, n), Block::new(s, m, items), Block::new(t, k, n))?;
        spread(&mut out, c12(), u);
        combine(s, None, a12, from);
        add(out.part_mut(c12().0, c12().1), Block::new(s, m, items), b22)?;
        combine(t, None, b21, from);
        add(out.part_mut(c21().0, c21().1), a22, Block::new(t, k, n))?;

        combine(s, Some(a11), a21, minus);
        combine(t, Some(b22), b12, minus);
        add(BlockMut::new(u, m, n), Block::new(s, m, items), Block::new(t, k, n))?;
        spread(&mut out, c21(), u);
        spread(&mut out, c22(), u);

        // What an odd dimension leaves over: a last term, a last column, a last row.
        let rest = [
            (0..2 * m, 2 * k..inner, 0..2 * n),
            (0..2 * m, 0..inner, 2 * n..cols),
            (2 * m..rows, 0..inner, 0..cols),
        ];
        for (i, l, j) in rest {
            if !(i.is_empty() || l.is_empty() || j.is_empty()) {
                let items = l.start / PACKED..l.end.div_ceil(PACKED);
                add(out.part_mut(i.clone(), j.clone()), a.part(i, items), b.part(l, j))?;
            }
        }
        Ok(())
    }
}

/// Updates each row of `x`, after setting it to that of `start` if there is one, with that of `y`.
fn combine<E: Clone>(
    x: &mut [E],
    start: Option<Block<E>>,
    y: Block<E>,
    update: impl Fn(&mut [E], &[E]),
) {
    for (i, x) in x.chunks_exact_mut(y.cols()).enumerate() {
        if let Some(start) = start {
            x.clone_from_slice(start.row(i));
        }
        update(x, y.row(i));
    }
}

/// Runs `add_product` on bands of rows, one for each worker.
fn in_bands<E: Send + Sync>(
    workers: Workers,
    out: BlockMut<E>,
    a: Block<E>,
    b: Block<E>,
    add_product: &(impl Fn(BlockMut<E>, Block<E>, Block<E>) -> Result<()> + Sync),
) -> Result<()> {
    let (rows, inner) = (a.rows(), a.cols());
    if workers.count() == 1 || rows < 2 * TASK_ROWS {
        return add_product(out, a, b);
    }
    let mid = (rows / 2).next_multiple_of(4);
    let (top, bottom) = out.split_rows(mid);
    let (top, bottom) = workers.join(
        |workers| in_bands(workers, top, a.part(0..mid, 0..inner), b, add_product),
        |workers| in_bands(workers, bottom, a.part(mid..rows, 0..inner), b, add_product),
    );
    top.and(bottom)
}
