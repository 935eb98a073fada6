//! The tokens that lists and expressions share.

use super::literal::{Doubt, Literal, MINUS};
use crate::{Error, Result};

/// A place in the text.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
    /// Whether a number such as `2e+3` lies behind.
    pub has_seen_exponent: bool,
}

fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        Self { text, rest: text, has_seen_exponent: false }
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Steps over `token` if it comes next.
    pub fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// Steps over the next character if it is one of `set`.
    pub fn eat_any(&mut self, set: &[char]) -> Option<char> {
        let c = self.peek().filter(|c| set.contains(c))?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    /// Steps over blanks and then `token`, which must come next.
    pub fn expect(&mut self, token: &str) -> Result<()> {
        self.skip_blanks();
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn take_while(&mut self, mut keep: impl FnMut(u8) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.bytes().take_while(|&b| keep(b)).count());
        taken
    }

    fn skip_comment(&mut self) -> bool {
        let found = self.eat("#") || self.eat("//") || self.eat("\\\\");
        if found {
            self.rest = self.rest.trim_start_matches(|c| !is_line_end(c));
        }
        found
    }

    /// Whether a spreadsheet's error value comes next. Read as a comment, it would drop entries.
    fn is_at_failed_cell(&self) -> bool {
        let values =
            ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#SPILL!", "#VALUE!"];
        values.iter().any(|value| self.rest.starts_with(value))
    }

    /// Steps over blanks and comments, and tells whether a line ended among them.
    pub fn skip_blanks(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            match self.peek() {
                Some(c) if c.is_whitespace() => {
                    line_ended |= is_line_end(c);
                    self.rest = &self.rest[c.len_utf8()..];
                }
                Some('#' | '/' | '\\') if !self.is_at_failed_cell() && self.skip_comment() => {}
                _ => return line_ended,
            }
        }
    }

    /// Steps over a sign, and tells whether it is a minus.
    pub fn sign(&mut self) -> Option<bool> {
        self.eat_any(&MINUS).or_else(|| self.eat_any(&['+'])).map(|c| c != '+')
    }

    /// Steps over a run of ASCII letters.
    pub fn letters(&mut self) -> &'a str {
        self.take_while(|b| b.is_ascii_alphabetic())
    }

    /// Steps over a run of ASCII letters, digits and underscores that starts with no digit, or
    /// follows a `%`.
    pub fn name(&mut self) -> &'a str {
        let follows_percent = self.behind().ends_with('%');
        let may_start = follows_percent || !self.is_at_digit();
        self.take_while(|b| may_start && (b.is_ascii_alphanumeric() || b == b'_'))
    }

    /// Steps to the comma or the bracket that ends an argument of a call.
    pub fn argument(&mut self) -> &'a str {
        let mut depth = 0usize;
        self.take_while(|byte| {
            match byte {
                b'(' | b'[' => depth += 1,
                b',' | b')' | b']' if depth == 0 => return false,
                b')' | b']' => depth -= 1,
                _ => {}
            }
            true
        })
    }

    pub fn is_at_digit(&self) -> bool {
        self.rest.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Steps over an unsigned integer, if one comes next.
    pub fn unsigned(&mut self) -> Result<Option<Literal<'a>>> {
        if let [b'0', b'x' | b'X', first, ..] = self.rest.as_bytes()
            && first.is_ascii_hexdigit()
        {
            self.rest = &self.rest[2..];
            return Ok(Some(Literal::new(self.take_while(|b| b.is_ascii_hexdigit()), 16)));
        }
        let start = *self;
        let digits = self.take_while(|b| b.is_ascii_digit());
        match self.rest.as_bytes() {
            _ if digits.is_empty() => Ok(None),
            [b'.' | b'e' | b'E', ..] => self.floating(start).map(Some),
            [b'/', b'0'..=b'9', ..] => Err(start.error(Doubt::NotWhole.reason(&start.word()))),
            [0x80..=0xff, ..] if self.is_at_grouped_thousands() => {
                let reason = "this could be one integer with its thousands grouped: remove the \
                              typographic space if it is, or use a plain one if it is not";
                Err(start.error(reason.into()))
            }
            _ => Ok(Some(Literal::new(digits, 10))),
        }
    }

    /// Steps over any fraction and exponent of the number at `start`. Fortran's `D` counts only after
    /// a point, because `2d+3` is a polynomial.
    fn floating(&mut self, start: Self) -> Result<Literal<'a>> {
        let has_point = self.eat(".");
        self.take_while(|b| b.is_ascii_digit());
        let mut ahead = *self;
        if ahead.eat_any(&['e', 'E', 'd', 'D'][..if has_point { 4 } else { 2 }]).is_some() {
            ahead.eat_any(&['+', '-']);
            if !ahead.take_while(|b| b.is_ascii_digit()).is_empty() {
                *self = Self { has_seen_exponent: true, ..ahead };
            }
        }
        let literal = match self.peek() {
            Some('.') => Err(Doubt::NotWhole),
            _ => Literal::decimal(self.since(&start)),
        };
        literal.map_err(|doubt| start.error(doubt.reason(&start.word())))
    }

    /// Whether a no-break or thin space comes next, and then exactly three digits.
    fn is_at_grouped_thousands(mut self) -> bool {
        self.eat_any(&['\u{a0}', '\u{2009}', '\u{202f}']).is_some()
            && self.take_while(|b| b.is_ascii_digit()).len() == 3
    }

    /// Steps over an integer with an optional sign directly before it, which must come next.
    pub fn integer(&mut self) -> Result<Literal<'a>> {
        let start = *self;
        let sign = self.sign();
        match self.unsigned()? {
            Some(literal) => Ok(literal.signed(sign == Some(true))),
            None if sign.is_some() => {
                Err(start.error("a sign must stand directly before its integer".into()))
            }
            None => Err(self.unexpected("an integer")),
        }
    }

    /// The start of what comes next, to quote in a message.
    fn word(&self) -> String {
        let mut chars = self.rest.chars();
        let first = chars.next();
        let more = chars.take_while(|&c| !c.is_whitespace() && !",;])".contains(c)).take(31);
        first.into_iter().chain(more).flat_map(char::escape_debug).collect()
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        self.error(match self.peek() {
            Some(_) if self.rest.starts_with("...") => {
                "`...` stands for entries that were not printed: save the whole array".into()
            }
            Some(_) => format!("expected {expected}, found `{}`", self.word()),
            None => format!("expected {expected}, found the end of the text"),
        })
    }

    pub fn error(&self, reason: String) -> Error {
        let before = self.behind();
        let line = 1 + before.matches(is_line_end).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|&c| !is_line_end(c)).count();
        Error::Parse { line, column, reason }
    }

    fn behind(&self) -> &'a str {
        &self.text[..self.text.len() - self.rest.len()]
    }

    /// The text from an earlier place to this one.
    pub fn since(&self, start: &Self) -> &'a str {
        &start.rest[..start.rest.len() - self.rest.len()]
    }

    pub fn is_at(&self, other: &Self) -> bool {
        self.rest.len() == other.rest.len()
    }
}
