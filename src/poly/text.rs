//! Polynomials and lists of integers, as people and other programs write them.
//!
//! - A *list* gives coefficients lowest degree first, split by blanks, commas, semicolons or lines,
//!   with or without one pair of brackets: `[3, -2, 0, 5]`. Its length is kept.
//! - An *expression* is a sum of terms in one single-letter variable, as Sage, SymPy and PARI print
//!   it: `5*x^3 - 2*x + 3`, `5x**3-2x+3`, `Mod(5, 17)*x^3`, `Poly(5*x**3, x, modulus=17)`.
//!
//! Integers may be negative, hexadecimal (`0x1f`) and of any size. Comments run from `#`, `//` or
//! `\\` to the end of the line. Whatever could be read in two ways, such as `1 - 2` or `1,000`, is
//! refused with its line and column. The time is quasi-linear in the text.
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

use cursor::{Cursor, Literal};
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

/// Reads a list or an expression, and maps its integers into `ring`.
pub(crate) fn elements<R: Ring>(ring: &R, text: &str) -> Result<Vec<R::Elem>> {
    read(&InRing(ring), text)
}

fn read<T: Target>(target: &T, text: &str) -> Result<Vec<T::Value>> {
    let cursor = Cursor::new(text);
    if !cursor.has_letters() {
        return list::read(target, cursor);
    }
    // This may be a list with a stray word. The reader that got further has found the real fault.
    let place = |error: &Error| match *error {
        Error::Parse { line, column, .. } => Some((line, column)),
        _ => None,
    };
    expression::read(target, cursor).map_err(|error| match list::read(target, cursor) {
        Err(later) if place(&error).is_some() && place(&later) > place(&error) => later,
        _ => error,
    })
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
        let ring = self.0;
        let (mut words, base) = literal.words();
        let top = ring.integer(words.next().unwrap_or(0));
        let value = words
            .fold(top, |x, word| ring.add(&ring.mul(&x, &ring.integer(base)), &ring.integer(word)));
        Ok(if literal.negative { ring.neg(&value) } else { value })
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
        let value = crate::int::parse(literal.digits, literal.radix)?;
        Ok(if literal.negative { -value } else { value })
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }
}
