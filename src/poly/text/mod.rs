//! Polynomials and lists of integers, as people and other programs write them.
//!
//! - A *list* gives coefficients lowest degree first, split by blanks, commas, semicolons or lines,
//!   with or without one pair of brackets: `[3, -2, 0, 5]`, NumPy's `array([3, -2])`, PARI's
//!   `[Mod(3, 17)]~`. Its length is kept.
//! - An *expression* is a sum of terms in one single-letter variable, as Sage, SymPy, PARI, Magma,
//!   Maple and galois print it: `5*x^3 - 2*x + 3`, `5x**3-2x+3`, `Mod(5, 17)*x^3`, `4*$.1^3`,
//!   `f := x + 1;`, `Poly(5*x**3, x, modulus=17)`. With `O(x^n)`, it has `n` coefficients.
//!
//! Integers may be negative, hexadecimal (`0x1f`) and of any size, or in floating-point notation
//! (`2.0`, `1.5e3`) if that shows every digit. A modulus in the text must be zero in the ring.
//! Comments run from `#`, `//` or `\\` to the end of the line. Whatever could be read in two ways, such
//! as `1 - 2` or `1,000`, is refused with its line and column. The time is quasi-linear in the text.
//!
//! ```
//! use polyntt::{Zn, poly::text};
//!
//! let ring = Zn::new(17)?;
//! assert_eq!(text::residues(&ring, "5*x^3 - 2*x + 3")?, [3, 15, 0, 5]);
//! assert_eq!(text::residues(&ring, "[3, -2, 0, 0x16]")?, [3, 15, 0, 5]);
//! # Ok::<(), polyntt::Error>(())
//! ```

mod cursor;
mod expression;
mod list;
mod literal;
mod wrapper;

use cursor::Cursor;
pub(crate) use literal::{Doubt, Literal};
use num_bigint::BigInt;

use crate::{Error, Result, Ring, Zn};

/// Reads a list or an expression, and reduces its coefficients.
///
/// # Errors
/// [`Parse`](Error::Parse), also for an exponent past [`MAX_LEN`](crate::MAX_LEN).
pub fn residues(ring: &Zn, text: &str) -> Result<Vec<u64>> {
    elements(ring, text)
}

/// Reads a list or an expression over the integers.
///
/// # Errors
/// As [`residues`].
pub fn integers(text: &str) -> Result<Vec<BigInt>> {
    read(&Integers, text)
}

/// Reads a list or an expression, and maps its integers into any ring.
///
/// # Errors
/// As [`residues`].
pub fn elements<R: Ring>(ring: &R, text: &str) -> Result<Vec<R::Elem>> {
    read(&InRing(ring), text)
}

fn read<T: Target>(target: &T, text: &str) -> Result<Vec<T::Value>> {
    let cursor = Cursor::new(text);
    let place = |error: &Error| match *error {
        Error::Parse { line, column, .. } => (line, column),
        _ => (usize::MAX, 0),
    };
    let as_list = match list::read(target, cursor) {
        Err(error @ Error::Parse { .. }) => error,
        outcome => return outcome,
    };
    // The reader that got further has found the real fault; in a tie, letters speak for an expression.
    let has_name = text.contains(|c: char| c.is_ascii_alphabetic() && !"eE".contains(c));
    let favour = |error: &Error| (place(error), has_name) > (place(&as_list), false);
    expression::read(target, cursor)
        .map_err(|error| if favour(&error) { error } else { as_list.clone() })
}

/// What integers are read into.
trait Target {
    type Value: Clone + PartialEq;

    fn zero(&self) -> Self::Value;
    fn value(&self, literal: Literal<'_>) -> Result<Self::Value>;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
}

struct InRing<'a, R>(&'a R);

impl<R: Ring> Target for InRing<'_, R> {
    type Value = R::Elem;

    fn zero(&self) -> R::Elem {
        self.0.zero()
    }

    fn value(&self, literal: Literal<'_>) -> Result<R::Elem> {
        Ok(literal.element(self.0))
    }

    fn add(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.0.add(a, b)
    }
}

struct Integers;

impl Target for Integers {
    type Value = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    fn value(&self, literal: Literal<'_>) -> Result<BigInt> {
        literal.integer()
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }
}
