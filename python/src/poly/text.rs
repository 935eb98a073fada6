//! Polynomials from text, and as text.

use polyntt::poly::{self, text};
use polyntt::{Ring, int};

use crate::domain::Domain;
use crate::error::{Result, bad_value, collect};

/// Counts terms in the place of adding them: a number is one, and what shifts its digits is none.
#[derive(Clone)]
struct Tally;

impl Ring for Tally {
    type Elem = u8;

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        1
    }

    fn integer(&self, _: u64) -> u8 {
        1
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        a.saturating_add(*b)
    }

    fn sub(&self, a: &u8, b: &u8) -> u8 {
        a.saturating_add(*b)
    }

    fn mul(&self, _: &u8, _: &u8) -> u8 {
        0
    }

    fn inv(&self, _: &u8) -> polyntt::Result<u8> {
        Err(polyntt::Error::DivisionByZero)
    }
}

pub fn parse<R: Domain>(ring: &R, text: &str) -> Result<Vec<R::Elem>> {
    if ring.degree() == 1 {
        return Ok(text::elements(ring, text)?);
    }
    // The integers name elements, so like terms cannot be added as integers are.
    let integers = text::integers(text)?;
    if text::elements(&Tally, text)?.iter().any(|&terms| terms > 1) {
        return Err(bad_value(
            "over an extension field, text may have only one term of each degree",
        ));
    }
    ring.room_for(integers.len())?;
    collect(integers.into_iter().map(|x| ring.element(x.into())))
}

/// The sum, with at most about `limit` terms.
pub fn describe<R: Domain>(f: &poly::Poly<R>, limit: usize) -> Result<String> {
    let ring = f.ring();
    let terms = || f.coefficients().iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c));
    let (count, mut text) = (terms().count(), String::new());
    let is_shown = |k: usize| count <= limit || k < 3 || k + 3 >= count;
    for (k, (degree, c)) in terms().enumerate().filter(|&(k, _)| is_shown(k)) {
        let joint = if k == 0 {
            ""
        } else if is_shown(k - 1) {
            " + "
        } else {
            " + ... + "
        };
        let c = int::format(&ring.number(c).into(), 10)?;
        text.try_reserve(c.len() + 32)?;
        text += &match (degree, &*c) {
            (0, _) => format!("{joint}{c}"),
            (1, "1") => format!("{joint}x"),
            (1, _) => format!("{joint}{c}*x"),
            (_, "1") => format!("{joint}x^{degree}"),
            _ => format!("{joint}{c}*x^{degree}"),
        };
    }
    Ok(if count == 0 { "0".into() } else { text })
}
