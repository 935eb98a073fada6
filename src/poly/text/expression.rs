//! Sums of terms in one variable.

use super::cursor::Cursor;
use super::literal::Literal;
use super::{Target, wrapper};
use crate::{MAX_LEN, Result, memory};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(super) fn read<T: Target>(target: &T, mut cursor: Cursor<'_>) -> Result<Vec<T::Value>> {
    cursor.skip_blanks();
    let is_assigned = wrapper::assignment(&mut cursor);
    let is_wrapped = wrapper::call(&mut cursor, |name| name == "Poly").is_some();
    let mut reader = Reader { target, cursor, variable: None, terms: Vec::new(), order: None };

    // All the text is checked before the degree decides how much memory to take.
    let second_sign = reader.sum()?;
    let is_plain = !is_wrapped && !{ cursor }.eat("Mod(") && reader.variable.is_none();
    if let Some(sign) = second_sign.filter(|_| is_plain) {
        let reason = match is_assigned {
            true => "without a variable, this could be a sum or a list",
            false => "a sign must stand directly before its integer",
        };
        return Err(sign.error(reason.into()));
    }
    if is_wrapped {
        reader.generator()?;
        wrapper::arguments(target, &mut reader.cursor)?;
    }
    wrapper::finish(reader.cursor, "`+`, `-` or the end of the polynomial")?;

    let len = reader.terms.iter().map(|(degree, _)| degree + 1).max().unwrap_or(0);
    if let Some((_, place)) = reader.order.filter(|&(order, _)| order < len) {
        return Err(place.error("the series has a term at or past this order".into()));
    }
    let len = reader.order.map_or(len, |(order, _)| order);
    let mut coefficients = memory::filled(target.zero(), len)?;
    for (degree, value) in reader.terms {
        coefficients[degree] = target.add(&coefficients[degree], &value);
    }
    Ok(coefficients)
}

struct Reader<'a, T: Target> {
    target: &'a T,
    cursor: Cursor<'a>,
    variable: Option<&'a str>,
    /// Degrees and their coefficients.
    terms: Vec<(usize, T::Value)>,
    /// The `n` of `O(x^n)`, and its place.
    order: Option<(usize, Cursor<'a>)>,
}

impl<'a, T: Target> Reader<'a, T> {
    /// Reads terms, which parentheses may group. Returns the place of the first sign between two.
    fn sum(&mut self) -> Result<Option<Cursor<'a>>> {
        // Whether each open group is negated.
        let (mut groups, mut is_first, mut second_sign) = (Vec::new(), true, None);
        loop {
            self.cursor.skip_blanks();
            let (start, sign) = (self.cursor, self.cursor.sign());
            if sign.is_none() && !is_first {
                if groups.pop().is_none() {
                    return Ok(second_sign);
                }
                self.cursor.expect(")")?;
                continue;
            }
            second_sign = second_sign.or((!is_first).then_some(start));
            let negate = (sign == Some(true)) != (groups.last() == Some(&true));
            self.cursor.skip_blanks();
            let coefficient = wrapper::number(self.target, &mut self.cursor)?;
            is_first = coefficient.is_none() && self.cursor.eat("(");
            if is_first {
                groups.push(negate);
            } else {
                self.term(coefficient, negate)?;
            }
        }
    }

    /// Reads the rest of a term.
    fn term(&mut self, coefficient: Option<Literal<'a>>, negate: bool) -> Result<()> {
        let start = self.cursor;
        if coefficient.is_none() && self.order.is_none() && self.cursor.eat("O(") {
            self.order = Some((if self.cursor.eat("1") { 0 } else { self.power()? }, start));
            return self.cursor.expect(")");
        }
        let line_ended = self.cursor.skip_blanks();
        let has_variable = coefficient.is_none()
            || self.cursor.eat_any(&['*', '\u{b7}', '\u{d7}', '\u{22c5}']).is_some()
            || !line_ended && self.cursor.peek().is_some_and(|c| c.is_ascii_alphabetic());
        let degree = if has_variable { self.power()? } else { 0 };
        if matches!(self.variable, Some("e" | "E")) && self.cursor.has_seen_exponent {
            let reason = "`e` could be the variable or start an exponent: write `2*e` for `2e`";
            return Err(start.error(reason.into()));
        }
        let value = self.target.value(coefficient.unwrap_or(Literal::ONE).signed(negate))?;
        memory::push(&mut self.terms, (degree, value))
    }

    /// One letter, or Magma's `$.1`.
    fn variable(&mut self) -> Result<()> {
        self.cursor.skip_blanks();
        let start = self.cursor;
        let name = if self.cursor.eat("$.1") { "$.1" } else { self.cursor.letters() };
        match *self.variable.get_or_insert(name) {
            _ if name.len() != 1 && name != "$.1" => {
                Err(start.unexpected("an integer or a one-letter variable"))
            }
            first if first != name => {
                Err(start.error(format!("`{name}` is a second variable, beside `{first}`")))
            }
            _ => Ok(()),
        }
    }

    /// The variable and its exponent.
    fn power(&mut self) -> Result<usize> {
        self.variable()?;
        let mut start = self.cursor;
        let raised = std::iter::from_fn(|| self.cursor.eat_any(&SUPERSCRIPTS))
            .filter_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c))
            .reduce(|e, digit| e.saturating_mul(10).saturating_add(digit));
        self.cursor.skip_blanks();
        let exponent = match raised {
            Some(exponent) => exponent,
            None if !self.cursor.eat("^") && !self.cursor.eat("**") => 1,
            None => {
                self.cursor.skip_blanks();
                start = self.cursor;
                let literal = self.cursor.unsigned()?;
                let literal =
                    literal.ok_or_else(|| start.unexpected("an exponent of 0 or more"))?;
                usize::from_str_radix(&literal.digits(), literal.radix).unwrap_or(usize::MAX)
            }
        };
        match exponent < MAX_LEN {
            true => Ok(exponent),
            false => Err(start.error(format!("the exponent is past the limit of {}", MAX_LEN - 1))),
        }
    }

    /// The `, x` of SymPy's `Poly(x + 1, x, modulus=17)`, which galois's `Poly(x + 1, GF(17))` lacks.
    fn generator(&mut self) -> Result<()> {
        let mut ahead = self.cursor;
        ahead.expect(",")?;
        ahead.skip_blanks();
        if { ahead }.eat("GF(") {
            return Ok(());
        }
        self.cursor = ahead;
        self.variable()
    }
}
