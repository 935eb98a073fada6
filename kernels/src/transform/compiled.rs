//! [`Kernel`] for one arithmetic on one instruction set.

use super::ragged::Level;
use super::stretches::Parts;
use super::{
    Accumulate, Direction, Gather, Kernel, Source, Twiddles, blocks, digits, layers, linear,
    ragged, rows, tail, twiddles,
};
use crate::arithmetic::{Butterflies, PIECE_BITS};
use crate::lanes::{Cpu, Vector};
use crate::word::typed;
use crate::{Modulus, Word, WordsMut};

pub(super) struct Compiled<F> {
    pub f: F,
    pub p: Modulus,
}

impl<F: Butterflies<V: Vector<Word = W>>, W: Word> Kernel<W> for Compiled<F> {
    fn lanes(&self) -> usize {
        F::V::LANES
    }

    fn block_len(&self) -> usize {
        F::BLOCK
    }

    fn write_twiddles(&self, parts: [&mut [W]; 2], roots: &[W], c: u64) {
        twiddles::write(&self.f, self.p, parts, roots, c);
    }

    fn load(&self, dst: &mut [W], source: &Source<'_>, start: usize, mode: Accumulate) {
        let (cpu, range) = (self.f.cpu(), || start..source.count().min(start + dst.len()));
        match *source {
            Source::Reduced(words) | Source::Watched(words, _) => {
                typed!(words.part(range()), Words(src) => {
                    vectorized!(cpu, linear::load::<F, _, false>(self.f, dst, src, mode));
                })
            }
            Source::Unreduced(words) if const { F::SERVES_CRT && W::BITS == 64 } => {
                let src = &words[range()];
                vectorized!(cpu, linear::load::<F, _, true>(self.f, dst, src, mode));
            }
            Source::Digits(digits) if const { F::SERVES_CRT && W::BITS == 64 } => {
                digits::load(self.f, self.p, dst, digits, start, mode);
            }
            _ => panic!("only a wide CRT prime reads integers that are not reduced"),
        }
    }

    fn radix2(&self, way: Direction, halves: [&mut [W]; 2], node: usize, table: &Twiddles<W>) {
        if halves[0].len().is_multiple_of(F::V::LANES) {
            directed!(self.f, way, FORWARD => {
                layers::radix2::<F, FORWARD>(self.f, halves, node, table)
            });
        } else {
            let level = Level::inner(way, node, halves[0].len(), table);
            ragged::one_layer(&self.f, Parts::Apart(halves, None), level);
        }
    }

    fn radix4(&self, way: Direction, quarters: [&mut [W]; 4], node: usize, table: &Twiddles<W>) {
        if const { F::FUSES_LAYERS } && quarters[0].len().is_multiple_of(F::V::LANES) {
            return directed!(self.f, way, FORWARD => {
                layers::radix4::<F, FORWARD>(self.f, quarters, node, table)
            });
        }
        let level = Level::inner(way, node, quarters[0].len(), table);
        if const { F::FUSES_LAYERS } && level.len >= F::V::LANES {
            return ragged::two_layers(&self.f, Parts::Apart(quarters, None), level);
        }
        let [a, b, c, d] = quarters;
        for step in if way == Direction::Forward { [0, 1, 2, 3] } else { [2, 3, 0, 1] } {
            let (halves, node) = match step {
                0 => ([&mut *a, &mut *c], node),
                1 => ([&mut *b, &mut *d], node),
                2 => ([&mut *a, &mut *b], 2 * node),
                _ => ([&mut *c, &mut *d], 2 * node + 1),
            };
            self.radix2(way, halves, node, table);
        }
    }

    fn radix4_from(
        &self,
        quarters: [&mut [W]; 4],
        sources: [&[W]; 4],
        node: usize,
        table: &Twiddles<W>,
    ) {
        let level = Level::inner(Direction::Forward, node, quarters[0].len(), table);
        if const { F::FUSES_LAYERS } && level.len >= F::V::LANES {
            return ragged::two_layers(&self.f, Parts::Apart(quarters, Some(sources)), level);
        }
        let ([a, b, c, d], [w, x, y, z]) = (quarters, sources);
        ragged::one_layer(&self.f, Parts::Apart([a, c], Some([w, y])), level);
        ragged::one_layer(&self.f, Parts::Apart([b, d], Some([x, z])), level);
        self.radix2(Direction::Forward, [a, b], 2 * node, table);
        self.radix2(Direction::Forward, [c, d], 2 * node + 1, table);
    }

    fn last_layer(&self, halves: [&mut [W]; 2], scales: [u64; 2]) {
        ragged::last_layer(&self.f, halves, scales.map(|c| F::factor(self.p, c)));
    }

    fn subtree(
        &self,
        way: Direction,
        data: &mut [W],
        node: usize,
        depth: u32,
        table: &Twiddles<W>,
    ) {
        // The layers whose stretches are whole vectors, and the nodes that they leave.
        let whole = depth.min(data.len().trailing_zeros().saturating_sub(F::V::LANES.ilog2()));
        let rest = |data: &mut [W]| {
            if const { F::BLOCK < F::V::LANES } && data.len() == F::BLOCK << depth && whole > 0 {
                directed!(self.f, way, FORWARD => {
                    tail::to_blocks::<F, FORWARD>(self.f, data, node << whole, table)
                });
            } else {
                ragged::levels(&self.f, way, data, node, whole..depth, table);
            }
        };
        if whole < depth && way == Direction::Inverse {
            rest(data);
        }
        directed!(self.f, way, FORWARD => {
            layers::subtree::<F, FORWARD>(self.f, data, node, whole, table)
        });
        if whole < depth && way == Direction::Forward {
            rest(data);
        }
    }

    fn tail(
        &self,
        way: Direction,
        data: &mut [W],
        first_node: usize,
        depth: u32,
        table: &Twiddles<W>,
    ) {
        directed!(self.f, way, FORWARD => {
            tail::layers::<F, FORWARD>(self.f, data, first_node, depth, table)
        });
    }

    fn rows(
        &self,
        way: Direction,
        (data, len): (&mut [W], usize),
        gather: Option<Gather<'_, W>>,
        first: usize,
        table: &Twiddles<W>,
    ) {
        rows::layers(self, data, gather, Level { way, first, len, table, is_border: true });
    }

    fn encode(&self, data: &mut [W]) {
        if const { F::ENCODES } {
            vectorized!(self.f.cpu(), {
                let f = self.f;
                linear::map(
                    f,
                    data,
                    #[inline(always)]
                    move |x| f.encode(x),
                )
            });
        }
    }

    fn decode(&self, data: &mut [W]) {
        vectorized!(self.f.cpu(), {
            let f = self.f;
            linear::map(
                f,
                data,
                #[inline(always)]
                move |x| f.decode(f.tighten(x)),
            )
        });
    }

    fn spin(&self, rounds: usize) -> usize {
        vectorized!(self.f.cpu(), layers::spin(self.f, F::factor(self.p, self.p.max() / 3), rounds))
    }

    fn multiply(
        &self,
        out: &mut [W],
        factors: (Option<&[W]>, Option<&[W]>),
        blocks: (usize, &Twiddles<W>),
        scale: u64,
        mode: Accumulate,
    ) {
        let scale = F::factor(self.p, self.p.mul(scale, F::product_radix(self.p)));
        vectorized!(
            self.f.cpu(),
            blocks::multiply(self.f, out, factors.into(), blocks, scale, mode)
        );
    }

    fn add(&self, x: &mut [W], y: &[W], negate: bool) {
        vectorized!(self.f.cpu(), linear::add(self.f, x, y, negate));
    }

    fn scale(&self, x: &mut [W], c: u64) {
        vectorized!(self.f.cpu(), {
            let (f, c) = (self.f, F::factor(self.p, c).splat(self.f.cpu()));
            linear::map(
                f,
                x,
                #[inline(always)]
                move |x| f.mul(x, c),
            );
        });
    }

    fn store(&self, dst: WordsMut<'_>, src: &[W]) {
        typed!(dst, WordsMut(dst) => vectorized!(self.f.cpu(), linear::store(self.f, dst, src)));
    }

    fn digit(&self, x: &mut [W], offset: u64, earlier: &[(&[W], u64)]) {
        if const { !F::SERVES_CRT } {
            panic!("only a CRT prime has digits");
        }
        vectorized!(self.f.cpu(), linear::digit(self.f, self.p, x, offset, earlier));
    }

    fn piece_weights(&self, count: usize) -> Vec<W> {
        let (f, p) = (self.f, self.p);
        let next = |&w: &u64| Some(p.reduce_wide(u128::from(w) << PIECE_BITS));
        let powers = std::iter::successors(Some(F::product_radix(p)), next);
        let mut weights: Vec<W> = powers.take(count).map(W::truncate).collect();
        if const { F::SERVES_CRT && W::BITS == 64 } {
            vectorized!(
                f.cpu(),
                linear::map(
                    f,
                    &mut weights,
                    #[inline(always)]
                    move |w| f.side(f.encode(w)),
                )
            );
        }
        weights
    }

    fn join_pieces(&self, out: &mut [W], pieces: &[W], weights: &[W]) {
        if const { !F::SERVES_CRT || W::BITS < 64 } {
            panic!("only a wide CRT prime reads pieces");
        }
        vectorized!(self.f.cpu(), linear::join_pieces(self.f, out, pieces, weights));
    }
}
