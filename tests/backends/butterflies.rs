//! Each arithmetic's passes at the edges of its lazy ranges: every output must be congruent to what
//! integer arithmetic gives, and lie inside the range that the next pass relies on.

use polyntt_kernels::transform::Direction::{Forward, Inverse};
use polyntt_kernels::transform::{Accumulate, AnyKernel, Kernel, MAX_PRIMES, Source, Twiddles};
use polyntt_kernels::{Arithmetic, Word};

use crate::common::*;
use crate::transforms::lane_limits;

const LEN: usize = 256;

#[derive(Clone, Copy, Debug)]
enum Range {
    Loose,
    Tight,
}

use Arithmetic::*;
use Range::{Loose, Tight};

struct Bench<'a, W> {
    kernel: &'a dyn Kernel<W>,
    arithmetic: Arithmetic,
    p: u128,
    random: &'a mut Random,
}

impl<W: Word> Bench<'_, W> {
    /// The least and the greatest value of a range.
    fn bounds(&self, range: Range) -> (i128, i128) {
        let p = self.p as i128;
        let bits = if self.arithmetic == Ifma50 { 52 } else { 64 };
        let room =
            if W::BITS == 64 && self.kernel.lanes() > 1 && p >> (bits - 3) == 0 { 4 } else { 2 };
        match (self.arithmetic, range) {
            (Float50, Loose) => (-2 * p, 2 * p),
            (Float50, Tight) => (-p * 115 / 100, p * 115 / 100),
            (Lazy30 | Ifma50 | Lazy60 | Lazy62, Loose) => (0, 2 * room * p - 1),
            (Lazy30 | Ifma50 | Lazy60 | Lazy62, Tight) => (0, room * p - 1),
            (Strict31, Loose) => (0, 2 * p - 1),
            _ => (0, p - 1),
        }
    }

    /// Words near the ends of a range and near the multiples of `p/2` in it, and their residues.
    fn words(&mut self, range: Range) -> (Vec<W>, Vec<u64>) {
        let ((low, high), half) = (self.bounds(range), self.p as i128 / 2);
        let constant = (self.random.index(3) == 0).then(|| self.random.index(11));
        let value = |_| {
            let centre = match constant.unwrap_or_else(|| self.random.index(12)) as i128 {
                0..3 => high,
                3..5 => low,
                11 => low + (high - low) / 1024 * self.random.index(1024) as i128,
                k => (k - 7) * half,
            };
            (centre + self.random.index(5) as i128 - 2).clamp(low, high)
        };
        let values: Vec<_> = (0..LEN).map(value).collect();
        let is_float = self.arithmetic == Float50;
        let word = |&x: &i128| W::truncate(if is_float { (x as f64).to_bits() } else { x as u64 });
        (
            values.iter().map(word).collect(),
            values.iter().map(|x| x.rem_euclid(self.p as i128) as u64).collect(),
        )
    }

    #[track_caller]
    fn expect(&self, words: &[W], range: Range, expected: &[u64]) {
        let (low, high) = self.bounds(range);
        for (&word, &expected) in words.iter().zip(expected) {
            let is_float = self.arithmetic == Float50;
            let value =
                if is_float { f64::from_bits(word.into()) as i128 } else { word.into().into() };
            let right = (low..=high).contains(&value)
                && value.rem_euclid(self.p as i128) == expected.into();
            assert!(
                right,
                "{:?} mod {}: {value} for {expected}, {range:?}",
                self.arithmetic, self.p
            );
        }
    }

    fn table(&self, roots: &[u64]) -> Twiddles<W> {
        let mut table = Twiddles::new(roots.len()).unwrap();
        let roots = Vec::from_iter(roots.iter().map(|&root| W::truncate(root)));
        self.kernel.write_twiddles(table.parts_mut(), &roots, 1);
        table
    }

    fn layers(&mut self) {
        let (p, root_node) = (self.p, self.random.index(2));
        let roots = [vec![1], self.random.extremes(p, 2 * LEN)].concat();
        let table = self.table(&roots);
        // Stretches of whole vectors, of more than one that are not whole, and of less than one.
        let shapes = [(LEN, 1), (LEN, 2), (LEN, 4), (LEN, 6), (16 * 13, 4), (4 * 3, 2)];
        for ((way, range), (len, depth)) in [(Forward, Loose), (Inverse, Tight)]
            .into_iter()
            .flat_map(|way| shapes.map(|shape| (way, shape)))
        {
            let (mut words, mut x) = self.words(range);
            words.truncate(len);
            x.truncate(len);
            self.kernel.subtree(way, &mut words, root_node, depth, &table);
            for step in 0..depth {
                let layer = if way == Forward { step } else { depth - 1 - step };
                for (node, x) in x.chunks_mut(len >> layer).enumerate() {
                    let ((low, high), w) =
                        (x.split_at_mut(x.len() / 2), roots[(root_node << layer) + node]);
                    for (a, b) in low.iter_mut().zip(high) {
                        let t = if way == Forward { mul_mod(*b, w, p) } else { *b };
                        (*a, *b) = (add_mod(*a, t, p), sub_mod(*a, t, p));
                        *b = if way == Forward { *b } else { mul_mod(*b, w, p) };
                    }
                }
            }
            self.expect(&words, range, &x);
        }
    }

    fn block_products(&mut self) {
        let (p, block, roots) =
            (self.p, self.kernel.block_len(), self.random.extremes(self.p, LEN));
        let table = self.table(&roots);
        let ((a_words, a), (b_words, b), (mut out, old)) =
            (self.words(Loose), self.words(Loose), self.words(Loose));
        let (mut product, scale) = (Vec::new(), self.random.extremes(p, 1)[0]);
        for (i, (a, b)) in a.chunks(block).zip(b.chunks(block)).enumerate() {
            let w = if i % 2 == 0 { roots[i / 2] } else { sub_mod(0, roots[i / 2], p) };
            let wrapped = |k| {
                add_mod(coefficient(a, b, k, p), mul_mod(coefficient(a, b, k + block, p), w, p), p)
            };
            product.extend((0..block).map(|k| mul_mod(wrapped(k), scale, p)));
        }
        let factors = (Some(&a_words[..]), Some(&b_words[..]));
        self.kernel.multiply(&mut out, factors, (0, &table), scale, Accumulate::Sub);
        self.expect(
            &out,
            Tight,
            &old.iter().zip(&product).map(|(&x, &y)| sub_mod(x, y, p)).collect::<Vec<_>>(),
        );
        self.kernel.multiply(&mut out, factors, (0, &table), scale, Accumulate::Add);
        self.expect(&out, Tight, &old);
        self.kernel.multiply(&mut out, factors, (0, &table), scale, Accumulate::Set);
        self.expect(&out, Tight, &product);
    }

    fn linear_passes(&mut self) {
        let (p, c) = (self.p, self.random.extremes(self.p, 1)[0]);
        let ((mut words, x), (z_words, z)) = (self.words(Tight), self.words(Tight));
        self.kernel.add(&mut words, &z_words, true);
        self.expect(
            &words,
            Tight,
            &x.iter().zip(&z).map(|(&x, &z)| sub_mod(x, z, p)).collect::<Vec<_>>(),
        );
        self.kernel.add(&mut words, &z_words, false);
        self.expect(&words, Tight, &x);

        let (y_words, y) = self.words(Loose);
        let scaled: Vec<_> = y.iter().map(|&y| mul_mod(y, c, p)).collect();
        words.copy_from_slice(&y_words);
        self.kernel.scale(&mut words, c);
        self.expect(&words, Tight, &scaled);

        let mut stored = vec![0u64; LEN - 3];
        self.kernel.store(Word::erase_mut(&mut stored), &y_words);
        assert_eq!(stored, y[..LEN - 3]);

        for len in [3, LEN / 2 - 1] {
            let ((mut words, x), d) = (self.words(Tight), self.random.extremes(p, 1)[0]);
            self.kernel.last_layer(words[..2 * len].split_at_mut(len).into(), [c, d]);
            for i in 0..len {
                assert_eq!(words[i].into(), mul_mod(add_mod(x[i], x[len + i], p), c, p));
                assert_eq!(words[len + i].into(), mul_mod(sub_mod(x[i], x[len + i], p), d, p));
            }
        }
    }

    /// The passes that only the arithmetic of CRT primes has.
    fn crt_passes(&mut self) {
        let (p, c) = (self.p, self.random.extremes(self.p, 1)[0]);
        let ((y_words, y), mut words) = (self.words(Tight), vec![W::default(); LEN]);
        let digits = self.random.extremes(p, LEN);
        let digit_words: Vec<_> = digits.iter().map(|&digit| W::truncate(digit)).collect();
        for count in [0, 1, 2, MAX_PRIMES - 1] {
            words.copy_from_slice(&y_words);
            self.kernel.digit(&mut words, (p - 1) as u64, &vec![(&digit_words[..], c); count]);
            let weight = mul_mod(c, count as u64, p);
            let expected = y
                .iter()
                .zip(&digits)
                .map(|(&y, &d)| sub_mod(add_mod(y, mul_mod(d, weight, p), p), 1, p));
            assert!(
                words.iter().map(|&word| word.into()).eq(expected),
                "{:?} mod {p}",
                self.arithmetic
            );
        }

        if p >> 35 != 0 {
            let any = self.random.extremes(1 << 64, LEN - 3);
            self.kernel.load(&mut words, &Source::Unreduced(&any), 0, Accumulate::Set);
            self.expect(
                &words,
                Tight,
                &any.iter().map(|&x| mul_mod(x, 1, p)).chain([0; 3]).collect::<Vec<_>>(),
            );
        }
    }

    fn run(mut self) {
        for _ in 0..4 {
            self.layers();
            self.block_products();
            self.linear_passes();
            // CRT primes leave no third bit to spare.
            let is_full = self.bounds(Loose).1 < 4 * self.p as i128;
            if is_full
                && matches!(
                    (self.arithmetic, self.kernel.lanes()),
                    (Lazy30 | Float50 | Ifma50, _) | (Lazy62, 1)
                )
            {
                self.crt_passes();
            }
        }
    }
}

#[test]
fn every_arithmetic_at_its_bounds() {
    let random = &mut Random::new(1);
    for (platform, p) in platforms()
        .into_iter()
        .flat_map(|platform| lane_limits(2).into_iter().map(move |p| (platform, p)))
    {
        let arithmetic = kernels(p, platform).arithmetic;
        match transform_kernel(p, platform) {
            AnyKernel::Narrow(kernel) => Bench { kernel: &*kernel, arithmetic, p, random }.run(),
            AnyKernel::Wide(kernel) => Bench { kernel: &*kernel, arithmetic, p, random }.run(),
        }
    }
}
