//! Sums of terms in one variable.

use super::Target;
use super::cursor::{Cursor, Literal};
use crate::{MAX_LEN, Result, memory};

pub(super) fn read<T: Target>(target: &T, cursor: Cursor<'_>) -> Result<Vec<T::Value>> {
    let mut reader = Reader { target, cursor, variable: None };
    reader.cursor.skip_blanks();
    let wrapped = reader.cursor.eat("Poly(");

    // All the text is checked before the degree decides how much memory to take.
    let mut terms = Vec::new();
    loop {
        reader.cursor.skip_blanks();
        let sign = reader.cursor.sign();
        if sign.is_none() && !terms.is_empty() {
            break;
        }
        terms.try_reserve(1).map_err(|_| memory::out_of_memory::<T::Value>(4 * terms.len()))?;
        terms.push(reader.term(sign == Some(true))?);
    }
    if wrapped {
        reader.sympy_arguments()?;
    }
    reader.cursor.eat(";");
    reader.cursor.finish("`+`, `-` or the end of the polynomial")?;

    let len = terms.iter().map(|(degree, _)| degree + 1).max().unwrap_or(0);
    let mut coefficients = memory::filled(target.zero(), len)?;
    for (degree, value) in terms {
        coefficients[degree] = target.add(&coefficients[degree], &value);
    }
    Ok(coefficients)
}

struct Reader<'a, T> {
    target: &'a T,
    cursor: Cursor<'a>,
    variable: Option<&'a str>,
}

impl<'a, T: Target> Reader<'a, T> {
    /// A degree and its coefficient.
    fn term(&mut self, negative: bool) -> Result<(usize, T::Value)> {
        self.cursor.skip_blanks();
        let coefficient = self.coefficient()?;
        let line_ended = self.cursor.skip_blanks();
        let has_variable = coefficient.is_none()
            || self.cursor.eat_any(&['*', '\u{b7}', '\u{d7}']).is_some()
            || !line_ended && self.cursor.peek().is_some_and(|c| c.is_ascii_alphabetic());
        let degree = if has_variable { self.power()? } else { 0 };
        let literal = coefficient.unwrap_or(Literal::ONE);
        Ok((
            degree,
            self.target.value(Literal { negative: negative != literal.negative, ..literal })?,
        ))
    }

    /// An integer, signed as in `x + -3`, or PARI's `Mod(a, n)`.
    fn coefficient(&mut self) -> Result<Option<Literal<'a>>> {
        if self.cursor.eat("Mod(") {
            self.cursor.skip_blanks();
            let literal = self.cursor.integer()?;
            self.cursor.expect(",")?;
            self.modulus()?;
            return self.cursor.expect(")").map(|()| Some(literal));
        }
        if { self.cursor }.sign().is_some() {
            self.cursor.integer().map(Some)
        } else {
            self.cursor.unsigned()
        }
    }

    /// A modulus that the text declares. Its residues make sense here only if it is zero here.
    fn modulus(&mut self) -> Result<()> {
        self.cursor.skip_blanks();
        let start = self.cursor;
        let literal = self.cursor.integer()?;
        if self.target.value(literal)? == self.target.zero() {
            return Ok(());
        }
        Err(start
            .error(format!("the modulus {} in the text is not the one in use", literal.digits)))
    }

    fn variable(&mut self) -> Result<()> {
        self.cursor.skip_blanks();
        let start = self.cursor;
        let name = self.cursor.letters();
        match *self.variable.get_or_insert(name) {
            _ if name.len() != 1 => Err(start.unexpected("an integer or a one-letter variable")),
            first if first != name => {
                Err(start.error(format!("`{name}` is a second variable, beside `{first}`")))
            }
            _ => Ok(()),
        }
    }

    /// The variable and its exponent.
    fn power(&mut self) -> Result<usize> {
        self.variable()?;
        self.cursor.skip_blanks();
        if !self.cursor.eat("^") && !self.cursor.eat("**") {
            return Ok(1);
        }
        self.cursor.skip_blanks();
        let start = self.cursor;
        let literal =
            self.cursor.unsigned()?.ok_or_else(|| start.unexpected("an exponent of 0 or more"))?;
        let exponent =
            usize::from_str_radix(literal.digits, literal.radix).ok().filter(|&e| e < MAX_LEN);
        exponent.ok_or_else(|| {
            start.error(format!("the exponent is past the limit of {}", MAX_LEN - 1))
        })
    }

    /// What follows the sum in `Poly(x + 1, x, modulus=17)` or `Poly(x + 1, x, domain='ZZ')`.
    fn sympy_arguments(&mut self) -> Result<()> {
        self.cursor.expect(",")?;
        self.variable()?;
        if self.cursor.eat(",") {
            self.cursor.skip_blanks();
            if self.cursor.eat("modulus=") {
                self.modulus()?;
            } else {
                self.cursor.expect("domain='ZZ'")?;
            }
        }
        self.cursor.expect(")")
    }
}
