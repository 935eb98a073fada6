//! [`TileKernel`] on digits: a row of a tile is a value of a [`Field`].

use std::hint::black_box;

use bytemuck::Zeroable;

use super::field::{Factor, Field, Value};
use super::{BigModulus, Lines, Order, TileKernel};
use crate::Word;
use crate::arithmetic::Multiplier;
use crate::lanes::{Cpu, MAX_LANES, Vector, arrays, arrays_mut};

/// A value in memory.
type Row<M, const D: usize> = [<<M as Multiplier>::V as Vector>::Array; D];

impl<M: Multiplier, const L: usize, const D: usize> Field<M, L, D> {
    pub fn kernel(m: M, p: &BigModulus) -> Box<dyn TileKernel> {
        Box::new(Self::new(m, p))
    }

    #[inline(always)]
    fn read(&self, row: &Row<M, D>) -> Value<M, D> {
        let mut x = [self.m.splat(0); D];
        for j in 0..D {
            x[j] = Vector::new(self.m.cpu(), row[j]);
        }
        x
    }

    /// What takes the digits of a value to `row`.
    #[inline(always)]
    fn writer(row: &mut Row<M, D>) -> impl FnMut(usize, M::V) {
        inline!(|j: usize, digit: M::V| row[j] = digit.to_array())
    }

    #[inline(always)]
    fn tile(words: &mut [u64]) -> &mut [Row<M, D>] {
        arrays_mut::<M::V>(words).as_chunks_mut().0
    }

    #[inline(always)]
    fn factor(words: &[u64]) -> &Factor<M, D> {
        let rows = bytemuck::cast_slice(words).as_chunks().0;
        rows.first_chunk().expect("a table holds whole factors")
    }

    /// The value of as many residues as there are, up to one for each lane.
    #[inline(always)]
    fn unpack_slice(&self, residues: &[u64]) -> Value<M, D> {
        let count = (residues.len() / self.width).min(M::V::LANES);
        self.unpack(
            count,
            #[inline(always)]
            |lane| &residues[lane * self.width..][..self.width],
        )
    }

    #[inline(always)]
    fn butterflies(
        &self,
        [x, y]: [&mut [Row<M, D>]; 2],
        w: Option<&Factor<M, D>>,
        tightened: usize,
    ) {
        for (i, (x, y)) in x.iter_mut().zip(y).enumerate() {
            // The constants are best read where they are. Hoisted, they would all be spilled.
            let (f, w) = black_box((self, w));
            if i * D * M::V::LANES < tightened {
                f.tighten(f.read(x), Self::writer(x));
            }
            let side = f.read(y);
            let put = inline!(|j: usize, digit| {
                let [sum, difference] =
                    f.sum_and_difference(j, Vector::new(f.m.cpu(), x[j]), digit);
                (x[j], y[j]) = (sum.to_array(), difference.to_array());
            });
            match w {
                Some(w) => f.rotate(side, w, put),
                None => f.tighten(side, put),
            }
        }
    }

    #[inline(always)]
    fn store_row(&self, lines: &mut Lines<'_>, i: usize, residues: &[[u64; L]; MAX_LANES]) {
        if lines.count() == M::V::LANES && self.width == L {
            for (lane, residue) in residues.iter().enumerate().take(M::V::LANES) {
                lines.get_mut(lane, i)[..L].copy_from_slice(residue);
            }
        } else {
            for (lane, residue) in residues.iter().enumerate().take(lines.count()) {
                lines.get_mut(lane, i).iter_mut().zip(residue).for_each(|(to, &from)| *to = from);
            }
        }
    }
}

impl<M: Multiplier, const L: usize, const D: usize> TileKernel for Field<M, L, D> {
    fn lanes(&self) -> usize {
        M::V::LANES
    }

    fn row_len(&self) -> usize {
        D * M::V::LANES
    }

    fn factor_len(&self) -> usize {
        size_of::<Factor<M, D>>().div_ceil(8)
    }

    fn write_factors(&self, table: &mut [u64], residues: &[u64]) {
        let groups = table.chunks_mut(M::V::LANES * self.factor_len());
        for (factors, residues) in groups.zip(residues.chunks(M::V::LANES * self.width)) {
            let rows = self.rows_of(residues);
            for (lane, factor) in factors.chunks_exact_mut(self.factor_len()).enumerate() {
                let digits = bytemuck::cast_slice_mut::<_, M::Digit>(factor).iter_mut();
                for (digit, lanes) in digits.zip(rows.as_flattened()) {
                    *digit = Word::truncate(lanes.to_array().as_ref()[lane]);
                }
            }
        }
    }

    fn load(&self, tile: &mut [u64], lines: &Lines<'_>, order: Order) {
        vectorized!(self.m.cpu(), {
            let tile = Self::tile(tile);
            for i in 0..lines.len() {
                let x = self.unpack(
                    lines.count(),
                    #[inline(always)]
                    |lane| lines.get(lane, i),
                );
                let row = &mut tile[order.row(i, lines.len())];
                for j in 0..D {
                    row[j] = x[j].to_array();
                }
            }
        });
    }

    fn store(&self, lines: &mut Lines<'_>, tile: &[u64], order: Order, are_products: bool) {
        vectorized!(self.m.cpu(), {
            let tile = arrays::<M::V>(tile).as_chunks().0;
            for i in 0..lines.len() {
                let f = black_box(self);
                let x = f.read(&tile[order.row(i, lines.len())]);
                f.store_row(lines, i, &f.pack(if are_products { x } else { f.reduce(x) }));
            }
        });
    }

    fn layer(&self, halves: [&mut [u64]; 2], w: Option<&[u64]>, tightened: usize) {
        vectorized!(
            self.m.cpu(),
            self.butterflies(halves.map(Self::tile), w.map(Self::factor), tightened)
        );
    }

    /// A call for each node would add a fifth to the last layers.
    fn level(
        &self,
        data: &mut [u64],
        half: usize,
        (table, starts_at_one): (&[u64], bool),
        tightened: usize,
    ) {
        vectorized!(self.m.cpu(), {
            let nodes = Self::tile(data).chunks_exact_mut(2 * (half / self.row_len()));
            for (i, (node, w)) in nodes.zip(table.chunks_exact(self.factor_len())).enumerate() {
                let w = (i > 0 || !starts_at_one).then(|| Self::factor(w));
                self.butterflies(node.split_at_mut(node.len() / 2).into(), w, tightened);
            }
        });
    }

    fn scale(&self, tile: &mut [u64], table: &[u64], order: Order) {
        vectorized!(self.m.cpu(), {
            let (tile, factors) = (Self::tile(tile), table.chunks_exact(self.factor_len()));
            for (i, w) in factors.enumerate() {
                let (f, row) = (black_box(self), &mut tile[order.row(i, tile.len())]);
                f.rotate(f.read(row), Self::factor(w), Self::writer(row));
            }
        });
    }

    fn twist(&self, tile: &mut [u64], [firsts, ratios]: [&[u64]; 2], order: Order) {
        let (rows, mut w, tile) = (self.rows_of(ratios), self.row_of(firsts), Self::tile(tile));
        vectorized!(self.m.cpu(), {
            self.mul_assign(&mut w, &self.lift(0));
            let mut w = self.read(&w);
            for i in 0..tile.len() {
                self.mul_assign(&mut tile[order.row(i, tile.len())], &w);
                let (f, rows) = black_box((self, &rows));
                f.rotate_lanes(w, rows, inline!(|j: usize, digit| w[j] = digit));
            }
        });
    }

    fn multiply(&self, out: &mut [u64], a: &[u64], b: &[u64], accumulate: bool) {
        let (width, group) = (self.width, M::V::LANES * self.width);
        vectorized!(self.m.cpu(), {
            let lift = self.lift(0);
            for (out, (a, b)) in out.chunks_mut(group).zip(a.chunks(group).zip(b.chunks(group))) {
                let mut x = self.row_of(a);
                self.mul_assign(&mut x, &lift);
                self.mul_assign(&mut x, &self.unpack_slice(b));
                for (out, product) in out.chunks_exact_mut(width).zip(&self.pack(self.read(&x))) {
                    match accumulate {
                        true => self.modulus.add(out, &product[..width]),
                        false if width == L => out[..L].copy_from_slice(product),
                        false => out.copy_from_slice(&product[..width]),
                    }
                }
            }
        });
    }
}

/// What is compiled once for several callers.
impl<M: Multiplier, const L: usize, const D: usize> Field<M, L, D> {
    /// See `Field::mul`.
    #[inline(never)]
    fn mul_assign(&self, x: &mut Row<M, D>, y: &Value<M, D>) {
        vectorized!(self.m.cpu(), self.mul(self.read(x), y, Self::writer(x)));
    }

    /// See `unpack_slice`.
    #[inline(never)]
    fn row_of(&self, residues: &[u64]) -> Row<M, D> {
        vectorized!(self.m.cpu(), {
            let (x, mut row) = (self.unpack_slice(residues), [Zeroable::zeroed(); D]);
            for j in 0..D {
                row[j] = x[j].to_array();
            }
            row
        })
    }

    /// The rows of these residues as factors, one in each lane.
    #[inline(never)]
    fn rows_of(&self, residues: &[u64]) -> [Value<M, D>; D] {
        let mut last = self.row_of(residues);
        vectorized!(self.m.cpu(), {
            self.mul_assign(&mut last, &self.lift(1));
            let mut rows = [self.read(&last); D];
            for i in (1..D).rev() {
                self.previous_row(rows[i], inline!(|j: usize, digit| rows[i - 1][j] = digit));
            }
            rows
        })
    }
}
