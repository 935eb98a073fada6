//! Arithmetic on slices of residues modulo any `n`, prime or not.

mod elementwise;
mod schoolbook;

pub use schoolbook::MAX_SCHOOLBOOK_LEN;

use crate::Word;
use crate::arithmetic::Sums;
use crate::lanes::Vector;

/// The slices of an elementwise operation, where `None` stands for the output itself. Operands are
/// at least as long as the output.
#[allow(missing_docs, reason = "the operations explain these")]
pub struct Operands<'a, W> {
    pub out: &'a mut [W],
    pub x: Option<&'a [W]>,
    pub y: Option<&'a [W]>,
}

impl<'a, W> Operands<'a, W> {
    /// `x` alone, in place.
    #[inline]
    pub fn one(x: &'a mut [W]) -> Self {
        Self { out: x, x: None, y: None }
    }

    /// `x` in place, as far as `y` goes.
    #[inline]
    pub fn update(x: &'a mut [W], y: &'a [W]) -> Self {
        Self { out: &mut x[..y.len()], x: None, y: Some(y) }
    }

    /// An output apart from both operands.
    #[inline]
    pub fn apart(out: &'a mut [W], x: &'a [W], y: &'a [W]) -> Self {
        Self { out, x: Some(x), y: Some(y) }
    }
}

/// What an output becomes, without a product.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Addition {
    /// `x + y`.
    Add,
    /// `x - y`.
    Sub,
    /// `-x`.
    Neg,
    /// `x + c` where `least <= x <= greatest`, which is not nowhere, and otherwise `x`.
    Where { least: u64, greatest: u64, c: u64 },
}

/// What an output becomes, with a product.
#[derive(Clone, Copy, Debug)]
pub enum Multiplication {
    /// `x y`.
    Mul,
    /// `c x`.
    Scale(u64),
    /// `x + c y`.
    AddScaled(u64),
    /// The residue of any word `x`.
    Reduce,
}

impl<W> dyn Vectors<W> + '_ {
    /// `x += y`, as far as `y` goes.
    #[inline]
    pub fn add(&self, x: &mut [W], y: &[W]) {
        self.addition(Addition::Add, Operands::update(x, y));
    }

    /// `x -= y`, as far as `y` goes.
    #[inline]
    pub fn sub(&self, x: &mut [W], y: &[W]) {
        self.addition(Addition::Sub, Operands::update(x, y));
    }

    /// `x = -x`.
    #[inline]
    pub fn neg(&self, x: &mut [W]) {
        self.addition(Addition::Neg, Operands::one(x));
    }

    /// `x[i] *= y[i]`, as far as `y` goes.
    #[inline]
    pub fn mul(&self, x: &mut [W], y: &[W]) {
        self.multiplication(Multiplication::Mul, Operands::update(x, y));
    }

    /// `x *= c`.
    #[inline]
    pub fn scale(&self, x: &mut [W], c: u64) {
        self.multiplication(Multiplication::Scale(c), Operands::one(x));
    }

    /// `x += c y`, as far as `y` goes.
    #[inline]
    pub fn add_scaled(&self, x: &mut [W], y: &[W], c: u64) {
        self.multiplication(Multiplication::AddScaled(c), Operands::update(x, y));
    }
}

/// Operations on residues in `[0, n)`, for a modulus whose residues fit `W`.
pub trait Vectors<W>: Send + Sync {
    /// Whether every word, of any value, is below `n`.
    fn all_reduced(&self, x: &[W]) -> bool;
    /// Runs an operation on each position.
    fn addition(&self, operation: Addition, operands: Operands<'_, W>);
    /// The same on words of any value: it stops before one that is not below `n`. Returns how many
    /// positions it has done.
    fn checked_addition(&self, operation: Addition, operands: Operands<'_, W>) -> usize;
    /// Runs an operation on each position.
    fn multiplication(&self, operation: Multiplication, operands: Operands<'_, W>);
    /// `sum[i] += x[i] y[i]`, on words of any value: it stops before one that is not below `n`.
    /// Returns how many it has added to.
    fn add_products(&self, sum: &mut [W], x: &[W], y: &[W]) -> usize;
    /// The sum of `x[i] y[i]` over the shorter length.
    fn dot(&self, x: &[W], y: &[W]) -> u64;
    /// The same for slices of one length and words of any value, if they are all below `n`.
    fn checked_dot(&self, x: &[W], y: &[W]) -> Option<u64>;
    /// Fills `out` with the coefficients of the polynomial `a b` from degree `start` on, in
    /// quadratic time. `a` has 1 to [`MAX_SCHOOLBOOK_LEN`] coefficients.
    fn schoolbook(&self, out: &mut [W], a: &[W], b: &[W], start: usize);
}

/// Additions run on the lanes `V` of the slice's own word.
struct Compiled<V: Vector, S, P, T> {
    cpu: V::Cpu,
    dots: S,
    products: P,
    schoolbook: T,
}

/// The kernels with these sums under dot products, elementwise products and the schoolbook.
pub(crate) fn new<V: Vector>(
    cpu: V::Cpu,
    dots: impl Sums,
    products: impl Sums,
    schoolbook: impl Sums,
) -> Box<dyn Vectors<V::Word>> {
    Box::new(Compiled::<V, _, _, _> { cpu, dots, products, schoolbook })
}

impl<V: Vector<Word = W>, W: Word, S: Sums, P: Sums, T: Sums> Vectors<W> for Compiled<V, S, P, T> {
    fn all_reduced(&self, x: &[W]) -> bool {
        !elementwise::exceeds::<V>(self.cpu, x, W::truncate(self.dots.modulus().max()))
    }

    fn addition(&self, operation: Addition, mut operands: Operands<'_, W>) {
        elementwise::addition::<V, false>(self.cpu, self.dots.modulus(), operation, &mut operands);
    }

    fn checked_addition(&self, operation: Addition, mut operands: Operands<'_, W>) -> usize {
        elementwise::addition::<V, true>(self.cpu, self.dots.modulus(), operation, &mut operands)
    }

    fn multiplication(&self, operation: Multiplication, mut operands: Operands<'_, W>) {
        elementwise::multiplication(&self.products, operation, &mut operands);
    }

    fn add_products(&self, sum: &mut [W], x: &[W], y: &[W]) -> usize {
        elementwise::add_products(&self.products, &mut Operands::apart(sum, x, y))
    }

    fn dot(&self, x: &[W], y: &[W]) -> u64 {
        elementwise::dot(&self.dots, x, y, false).unwrap_or_default()
    }

    fn checked_dot(&self, x: &[W], y: &[W]) -> Option<u64> {
        // Beside the scalar multiplier, passes of their own are the faster check.
        let may_pass = S::V::LANES > 1 || self.all_reduced(x) && self.all_reduced(y);
        may_pass.then(|| elementwise::dot(&self.dots, x, y, true))?
    }

    fn schoolbook(&self, out: &mut [W], a: &[W], b: &[W], start: usize) {
        schoolbook::window(
            &self.schoolbook,
            &mut W::erase_mut(out),
            W::erase(a),
            W::erase(b),
            start,
        );
    }
}
