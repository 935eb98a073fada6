//! [`TileKernel`] for primes that are too wide for digits: a row of a tile, and a factor, is one
//! plain residue.

use super::{BigModulus, Lines, Order, TileKernel};

pub(super) struct Plain(pub BigModulus);

impl Plain {
    fn row<'a>(&self, tile: &'a mut [u64], i: usize, order: Order) -> &'a mut [u64] {
        let width = self.0.width();
        let start = order.row(i, tile.len() / width) * width;
        &mut tile[start..][..width]
    }
}

impl TileKernel for Plain {
    fn lanes(&self) -> usize {
        1
    }

    fn row_len(&self) -> usize {
        self.0.width()
    }

    fn factor_len(&self) -> usize {
        self.0.width()
    }

    fn write_factors(&self, table: &mut [u64], residues: &[u64]) {
        table.copy_from_slice(residues);
    }

    fn load(&self, tile: &mut [u64], lines: &Lines<'_>, order: Order) {
        (0..lines.len()).for_each(|i| self.row(tile, i, order).copy_from_slice(lines.get(0, i)));
    }

    fn store(&self, lines: &mut Lines<'_>, tile: &[u64], order: Order, _: bool) {
        let (len, width) = (lines.len(), self.0.width());
        for i in 0..len {
            lines.get_mut(0, i).copy_from_slice(&tile[order.row(i, len) * width..][..width]);
        }
    }

    fn layer(&self, [x, y]: [&mut [u64]; 2], w: Option<&[u64]>, _: usize) {
        let (p, width) = (&self.0, self.0.width());
        for (x, y) in x.chunks_exact_mut(width).zip(y.chunks_exact_mut(width)) {
            w.inspect(|w| p.mul(y, w));
            // With t in y: x - t, then that plus 2t.
            p.sub(x, y);
            x.swap_with_slice(y);
            p.double(x);
            p.add(x, y);
        }
    }

    fn scale(&self, tile: &mut [u64], table: &[u64], order: Order) {
        for (i, w) in table.chunks_exact(self.0.width()).enumerate() {
            self.0.mul(self.row(tile, i, order), w);
        }
    }

    fn twist(&self, tile: &mut [u64], [first, ratio]: [&[u64]; 2], order: Order) {
        let mut w = first.to_vec();
        for i in 0..tile.len() / w.len() {
            self.0.mul(self.row(tile, i, order), &w);
            self.0.mul(&mut w, ratio);
        }
    }

    fn multiply(&self, out: &mut [u64], a: &[u64], b: &[u64], accumulate: bool) {
        let (width, mut product) = (self.0.width(), vec![0; self.0.width()]);
        let pairs = a.chunks_exact(width).zip(b.chunks_exact(width));
        for (out, (a, b)) in out.chunks_exact_mut(width).zip(pairs) {
            product.copy_from_slice(a);
            self.0.mul(&mut product, b);
            if accumulate { self.0.add(out, &product) } else { out.copy_from_slice(&product) }
        }
    }
}
