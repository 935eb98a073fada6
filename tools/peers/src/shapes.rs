//! Shapes drawn from a seed, so that no table can be won by tuning for its sizes.

use std::ops::RangeInclusive;

use crate::Random;
use crate::report::size_label;

/// The kind of a cell's first shape: the greatest size of its range, with nothing odd about it.
pub const PLAIN: &str = "plain";

/// Where an entry stands in its row.
#[derive(Clone)]
pub struct Shape {
    pub size: usize,
    pub kind: &'static str,
    /// Enough to repeat the call, such as "5 by 4".
    pub text: String,
}

impl From<usize> for Shape {
    fn from(size: usize) -> Self {
        Self { size, kind: PLAIN, text: size_label(size) }
    }
}

/// A size from a cell's range, and the randomness for the rest of the shape and for the operands.
pub struct Draw {
    pub size: usize,
    pub random: Random,
    /// Counts up through the cell from a random start; none for the plain shape.
    turn: Option<usize>,
}

impl Draw {
    /// The `index`th draw of the cell whose randomness comes from `seed`.
    pub fn new(seed: u64, range: RangeInclusive<usize>, index: usize) -> Self {
        let start = Random::new(seed).index(1 << 16);
        let mut random = Random::new(seed.wrapping_add(1 + index as u64));
        let size = if index == 0 { *range.end() } else { random.log_uniform(range) };
        Self { size, random, turn: (index > 0).then_some(start + index) }
    }

    /// The plain draw of one size, for a table of fixed sizes.
    pub fn plain(size: usize) -> Self {
        Self::new(size as u64, size..=size, 0)
    }

    pub fn is_plain(&self) -> bool {
        self.turn.is_none()
    }

    /// [`PLAIN`] for a cell's first draw; the others take the `kinds` in turn.
    pub fn kind(&self, kinds: &[&'static str]) -> &'static str {
        self.turn.map_or(PLAIN, |turn| kinds[turn % kinds.len()])
    }

    /// A length up to a quarter below the size, and at least `least`.
    pub fn near(&mut self, least: usize) -> usize {
        (self.size - 1 - self.random.index(self.size / 4)).max(least)
    }

    /// A length from a hundredth of the size to half of it, and at least `least`.
    pub fn shorter(&mut self, least: usize) -> usize {
        self.random.log_uniform((self.size / 100).max(least)..=(self.size / 2).max(least))
    }
}

/// The part of a product that is asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Whole,
    /// The whole, with one array as both operands.
    Square,
    Low,
    /// From this coefficient on.
    Middle(usize),
}

/// The lengths of a product of polynomials or of integers.
pub struct Product {
    kind: &'static str,
    pub lens: [usize; 2],
    pub part: Part,
    /// How much longer the output is than the result.
    pub spare: usize,
}

impl Product {
    pub const KINDS: [&str; 6] =
        ["nearly equal", "unequal", "spare room", "square", "low", "middle"];

    /// The longer operand has the drawn size, and the shorter at least `least` words.
    pub fn draw(kind: &'static str, draw: &mut Draw, least: usize) -> Self {
        let size = draw.size;
        let other = match kind {
            PLAIN | "square" => size,
            "unequal" => draw.shorter(least),
            "middle" => (size / 4 + draw.random.index(size / 2)).max(least),
            _ => draw.near(least),
        };
        let part = match kind {
            "square" => Part::Square,
            "low" => Part::Low,
            "middle" => Part::Middle(other - 1),
            _ => Part::Whole,
        };
        let spare = if kind == "spare room" { 1 + draw.random.index(size / 8) } else { 0 };
        let lens = if draw.random.index(2) == 0 { [size, other] } else { [other, size] };
        Self { kind, lens, part, spare }
    }

    /// The number of coefficients that a product of polynomials computes. A low product has as many
    /// as the longer operand, and a middle product those to which all of the shorter contributes.
    pub fn result_len(&self) -> usize {
        let [a, b] = self.lens;
        match self.part {
            Part::Whole | Part::Square => a + b - 1,
            Part::Low => a.max(b),
            Part::Middle(start) => a.max(b) - start,
        }
    }

    pub fn shape(&self) -> Shape {
        let [a, b] = self.lens.map(size_label);
        let text = match self.part {
            Part::Whole if self.spare > 0 => format!("{a} by {b} with {} to spare", self.spare),
            Part::Whole => format!("{a} by {b}"),
            Part::Square => format!("{a} squared"),
            Part::Low => format!("low {a} by {b}"),
            Part::Middle(_) => format!("middle {a} by {b}"),
        };
        Shape { size: self.lens[0].max(self.lens[1]), kind: self.kind, text }
    }
}
