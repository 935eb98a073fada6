//! Text in any Unicode encoding and with any line ends, as UTF-8 with line feeds and without colours.

use std::io::{self, BufRead, Read};

use anyhow::Result;

use super::source::{Source, peek};

const BATCH: u64 = 1 << 16;
const ESCAPE: u8 = 0x1b;
const NOT_TEXT: &str = "this is not text: for binary words, give --raw-input";

/// UTF-16 and UTF-32 show by a byte-order mark or by zero bytes. The mark is dropped. What is not
/// valid becomes U+FFFD at last: harmless in a comment, and refused with its place anywhere else.
pub fn decode(source: Source) -> Result<Source> {
    let (head, source) = peek(source, 4)?;
    let (width, is_big_endian) = match head[..] {
        [0xff, 0xfe, 0, 0] | [1..=0xff, 0, 0, 0] => (4, false),
        [0, 0, 0xfe, 0xff] | [0, 0, 0, 1..=0xff] => (4, true),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => (2, true),
        _ => (1, false),
    };
    let mut text =
        Decoder { source, width, is_big_endian, after: After::Text, batch: Vec::new(), start: 0 };
    let mark = "\u{feff}".as_bytes();
    while text.fill_buf()?.starts_with(mark) {
        text.consume(mark.len());
    }
    Ok(Box::new(text))
}

/// All of the text.
pub fn whole(source: Source) -> Result<String> {
    string(decode(source)?)
}

/// All of a text that is decoded already.
pub fn string(mut text: Source) -> Result<String> {
    let mut bytes = Vec::new();
    text.read_to_end(&mut bytes)?;
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

/// What the last bytes were.
#[derive(Clone, Copy, PartialEq)]
enum After {
    Text,
    Return,
    /// The start of a colour code, which Debian's `gp` writes even to a file.
    Escape,
}

impl After {
    /// Moves past a byte, and tells whether that stays in the text.
    fn keeps(&mut self, byte: &mut u8) -> bool {
        let (stays, next) = match (*self, *byte) {
            (_, ESCAPE) | (Self::Escape, b'[' | b';' | b'0'..=b'9') => (false, Self::Escape),
            (Self::Escape, b'm') | (Self::Return, b'\n') => (false, Self::Text),
            (_, b'\r') => (true, Self::Return),
            _ => (true, Self::Text),
        };
        if *byte == b'\r' {
            *byte = b'\n';
        }
        *self = next;
        stays
    }
}

struct Decoder {
    source: Source,
    width: usize,
    is_big_endian: bool,
    after: After,
    batch: Vec<u8>,
    start: usize,
}

impl Decoder {
    fn units(&self) -> impl DoubleEndedIterator<Item = u32> {
        let push = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        self.batch.chunks_exact(self.width).map(move |bytes| match self.is_big_endian {
            true => bytes.iter().fold(0, push),
            false => bytes.iter().rev().fold(0, push),
        })
    }

    /// Returns whether any bytes were left.
    fn next_batch(&mut self) -> io::Result<bool> {
        self.batch.clear();
        self.start = 0;
        self.source.by_ref().take(BATCH).read_to_end(&mut self.batch)?;
        let is_half = |unit| (0xd800..0xdc00).contains(&unit);
        if self.width == 2 && self.units().next_back().is_some_and(is_half) {
            self.source.by_ref().take(2).read_to_end(&mut self.batch)?;
        }
        if (self.batch.len() as u64) < BATCH {
            self.source = Box::new(io::empty());
        }
        let had_bytes = !self.batch.is_empty();
        let is_complete = self.batch.len().is_multiple_of(self.width);
        let lossy = |c: Option<char>| c.unwrap_or(char::REPLACEMENT_CHARACTER);
        if self.width == 2 {
            let chars = char::decode_utf16(self.units().map(|unit| unit as u16));
            self.batch = String::from_iter(chars.map(|c| lossy(c.ok()))).into_bytes();
        } else if self.width == 4 {
            self.batch =
                String::from_iter(self.units().map(char::from_u32).map(lossy)).into_bytes();
        }
        if !is_complete || self.batch.iter().min().is_some_and(|&least| least < b'\t') {
            return Err(io::Error::other(NOT_TEXT));
        }
        if self.after != After::Text || memchr::memchr2(b'\r', ESCAPE, &self.batch).is_some() {
            self.batch.retain_mut(|byte| self.after.keeps(byte));
        }
        Ok(had_bytes)
    }
}

impl BufRead for Decoder {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.start == self.batch.len() && self.next_batch()? {}
        Ok(&self.batch[self.start..])
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

impl Read for Decoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&count| self.consume(count))
    }
}
