//! The tokens that lists and expressions share.

use crate::{Error, Result};

/// An integer as it was written.
#[derive(Clone, Copy)]
pub(super) struct Literal<'a> {
    pub negative: bool,
    pub radix: u32,
    pub digits: &'a str,
}

impl Literal<'_> {
    pub const ONE: Self = Self { negative: false, radix: 10, digits: "1" };

    /// The magnitude's digits in a base that nearly fills a word, highest first, and that base.
    pub fn words(self) -> (impl Iterator<Item = u64>, u64) {
        let (width, base) = if self.radix == 10 { (19, 10u64.pow(19)) } else { (15, 1 << 60) };
        let digit = |byte: u8| u64::from((byte & 15) + 9 * (byte >> 6));
        let word = move |run: &[u8]| {
            run.iter().fold(0, |x, &byte| x * u64::from(self.radix) + digit(byte))
        };
        (self.digits.as_bytes().rchunks(width).rev().map(word), base)
    }
}

/// A place in the text.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
}

fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        Self { text, rest: text }
    }

    /// Whether a letter stands outside comments and hexadecimal integers.
    pub fn has_letters(mut self) -> bool {
        while let Some(at) =
            self.rest.bytes().position(|b| b.is_ascii_alphabetic() || b"#/\\".contains(&b))
        {
            let zero_before = self.rest[..at].ends_with('0');
            self.rest = &self.rest[at - usize::from(zero_before)..];
            let digits = self.digits();
            if digits.is_some_and(|literal| literal.radix == 16) {
                continue;
            }
            match self.peek() {
                Some(c) if c.is_ascii_alphabetic() => return true,
                _ if self.skip_comment() => {}
                _ => self.rest = &self.rest[1..],
            }
        }
        false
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

    fn take_while(&mut self, keep: impl Fn(u8) -> bool) -> &'a str {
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
        self.eat_any(&['+', '-', '\u{2212}', '\u{2013}']).map(|c| c != '+')
    }

    /// Steps over a run of ASCII letters.
    pub fn letters(&mut self) -> &'a str {
        self.take_while(|b| b.is_ascii_alphabetic())
    }

    fn digits(&mut self) -> Option<Literal<'a>> {
        if let [b'0', b'x' | b'X', first, ..] = self.rest.as_bytes()
            && first.is_ascii_hexdigit()
        {
            self.rest = &self.rest[2..];
            return Some(Literal {
                negative: false,
                radix: 16,
                digits: self.take_while(|b| b.is_ascii_hexdigit()),
            });
        }
        let digits = self.take_while(|b| b.is_ascii_digit());
        (!digits.is_empty()).then_some(Literal { negative: false, radix: 10, digits })
    }

    /// Steps over an unsigned integer, if one comes next.
    pub fn unsigned(&mut self) -> Result<Option<Literal<'a>>> {
        let start = *self;
        let literal = self.digits();
        match self.rest.as_bytes() {
            [b'.', ..]
            | [b'/' | b'e' | b'E', b'0'..=b'9', ..]
            | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..]
                if literal.is_some() =>
            {
                Err(start.error(format!("`{}` is not written as an integer", start.word())))
            }
            [0x80..=0xff, ..] if literal.is_some() && self.is_at_grouped_thousands() => {
                let reason = "this could be one integer with its thousands grouped: remove the \
                              typographic space if it is, or use a plain one if it is not";
                Err(start.error(reason.into()))
            }
            _ => Ok(literal),
        }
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
            Some(literal) => Ok(Literal { negative: sign == Some(true), ..literal }),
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
        let more = chars.take_while(|&c| !c.is_whitespace() && !",;".contains(c)).take(23);
        first.into_iter().chain(more).flat_map(char::escape_debug).collect()
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        self.error(match self.peek() {
            Some(_) => format!("expected {expected}, found `{}`", self.word()),
            None => format!("expected {expected}, found the end of the text"),
        })
    }

    pub fn error(&self, reason: String) -> Error {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line = 1 + before.matches(is_line_end).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|&c| !is_line_end(c)).count();
        Error::Parse { line, column, reason }
    }

    /// Steps over the last blanks; nothing else may follow.
    pub fn finish(mut self, expected: &str) -> Result<()> {
        self.skip_blanks();
        if self.rest.is_empty() { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    pub fn is_at(&self, other: &Self) -> bool {
        self.rest.len() == other.rest.len()
    }
}
