//! One product, with random operands.

use polyntt::{Zn, mul};

use super::rivals::{Ntl, flint_product};
use crate::race::{Race, Rival};
use crate::shapes::{Draw, PLAIN, Part, Product};

/// NTL is far enough behind to be timed at the plain shapes alone, up to this length.
const NTL_LEN: usize = 1 << 16;

pub struct Case {
    pub n: u64,
    pub product: Product,
    operands: [Vec<u64>; 2],
}

impl Case {
    /// The shorter operand has at least `least` terms.
    pub fn draw(n: u64, mut draw: Draw, least: usize) -> Self {
        let product = Product::draw(draw.kind(&Product::KINDS), &mut draw, least);
        Self { n, operands: product.lens.map(|len| draw.random.residues(n, len)), product }
    }

    /// Two operands of `len` terms.
    pub fn plain(n: u64, len: usize) -> Self {
        Self::draw(n, Draw::plain(len), 1)
    }

    pub fn operands(&self) -> [&[u64]; 2] {
        let [a, b] = &self.operands;
        [a, if self.product.part == Part::Square { a } else { b }]
    }

    pub fn output(&self) -> Vec<u64> {
        vec![0; self.product.result_len() + self.product.spare]
    }

    /// polyntt's call through its Rust interface, on a ring of its own.
    pub fn ours(&self) -> impl Fn(&mut [u64]) {
        let (ring, part, [a, b]) = (Zn::new(self.n).unwrap(), self.product.part, self.operands());
        move |out| {
            match part {
                Part::Whole => mul::product(&ring, out, a, b),
                Part::Square => mul::square(&ring, out, a),
                Part::Low => mul::low_product(&ring, out, a, b),
                Part::Middle(start) => mul::middle_product(&ring, out, a, b, start),
            }
            .unwrap()
        }
    }

    pub fn flint(&self) -> impl Fn(&mut [u64]) {
        flint_product(self.n, self.product.part, self.product.result_len(), self.operands())
    }

    /// Compares and then times `ours`, `flint` and, where it runs, NTL.
    pub fn race(
        &self,
        race: &mut Race,
        name: &str,
        ours: impl Fn(&mut [u64]),
        flint: impl Fn(&mut [u64]),
        with_ntl: bool,
    ) {
        let (shape, mut out) = (self.product.shape(), self.output());
        out.fill(1);
        if race.run_against_commit(name, shape.clone(), &mut || ours(&mut out)) {
            return;
        }
        let mut theirs = self.output();
        ours(&mut out);
        flint(&mut theirs);
        assert!(out == theirs, "FLINT differs: {name}, {}", shape.text);
        let with_ntl = with_ntl && shape.kind == PLAIN && shape.size <= NTL_LEN;
        let ntl = with_ntl.then(|| Ntl::new(self.n, self.operands())).flatten();
        if let Some(ntl) = &ntl {
            ntl.run();
            assert!(out == ntl.result(out.len()), "NTL differs: {name}, {}", shape.text);
        }
        let (mut flint, mut run_ntl) = (|| flint(&mut theirs), || ntl.iter().for_each(Ntl::run));
        let mut rivals: [Rival<'_>; 2] = [("FLINT", &mut flint), ("NTL", &mut run_ntl)];
        let count = 1 + usize::from(ntl.is_some());
        race.run(name, shape, &mut || ours(&mut out), &mut rivals[..count]);
    }
}
