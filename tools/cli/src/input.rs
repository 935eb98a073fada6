//! Operands: where their bytes come from, and how those become text or residues.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fmt, fs};

use anyhow::{Context as _, Result, ensure};
use clap::builder::{OsStringValueParser, TypedValueParser, ValueParser, ValueParserFactory};
use num_bigint::BigInt;
use polyntt::poly::text;

use crate::Context;
use crate::ring::Residues;
use crate::stream::Stream;

/// A file, `-` for standard input, or else the text itself. Give its argument `allow_hyphen_values`.
#[derive(Clone)]
pub struct Operand(OsString);

impl ValueParserFactory for Operand {
    type Parser = ValueParser;

    /// An operand may start with a minus, so a mistyped option arrives here.
    fn value_parser() -> ValueParser {
        ValueParser::new(OsStringValueParser::new().try_map(|argument| {
            let is_option = argument.as_encoded_bytes().starts_with(b"--");
            if is_option { Err("there is no such option") } else { Ok(Self(argument)) }
        }))
    }
}

/// The operand's name in a message.
impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.to_string_lossy() {
            name if name == "-" => f.write_str("standard input"),
            name if self.is_file() => f.write_str(&name),
            text if text.chars().count() > 40 => write!(f, "`{text:.37}...`"),
            text => write!(f, "`{text}`"),
        }
    }
}

impl Operand {
    /// Whether this names a file: one that exists, or anything that looks like a path.
    fn is_file(&self) -> bool {
        let (path, text) = (Path::new(&self.0), self.0.to_string_lossy());
        let is_name = |part: &str| part.starts_with(char::is_alphabetic);
        let has_extension = text.rsplit_once('.').is_some_and(|(_, extension)| {
            is_name(extension) && extension.chars().all(char::is_alphanumeric)
        });
        let has_folder = text.starts_with(['/', '~'])
            || text.starts_with("./")
            || text.ends_with('/')
            || text.split('/').skip(1).any(is_name);
        let has_comment = text.contains(['#', '%']) || text.contains("//") || text.contains("\\\\");
        path.exists() && !path.is_dir() || (has_extension || has_folder) && !has_comment
    }

    /// The file or standard input, and its length if that is known.
    pub fn open(&self) -> Result<(Box<dyn Read>, Option<u64>)> {
        static STDIN_READ: AtomicBool = AtomicBool::new(false);
        if self.0 == "-" {
            ensure!(
                !STDIN_READ.swap(true, Ordering::Relaxed),
                "only one operand can be standard input"
            );
            return Ok((Box::new(io::stdin()), None));
        }
        let file = fs::File::open(&self.0).with_context(|| format!("cannot read {self}"))?;
        let len = file.metadata().ok().filter(fs::Metadata::is_file).map(|metadata| metadata.len());
        Ok((Box::new(file), len))
    }

    /// The bytes of the file or of standard input.
    pub fn bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open()?.0.read_to_end(&mut bytes).with_context(|| format!("cannot read {self}"))?;
        Ok(bytes)
    }

    /// The same as a stream, for the work that `verb` names.
    pub fn stream(&self, verb: &'static str) -> Result<Stream> {
        let (reader, len) = self.open()?;
        Stream::new(reader, self.to_string(), len, verb)
    }

    /// Decodes the text and hands it to `read`, whose errors get the operand's name.
    pub fn parse<T, E: Into<anyhow::Error>>(
        &self,
        read: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<T> {
        let text = if self.0 == "-" || self.is_file() {
            // A mistyped `2>1` leaves such a file, which would silently replace the number.
            ensure!(
                !self.0.as_encoded_bytes().iter().all(u8::is_ascii_digit),
                "{self} is both a number and a file: write +{self} or ./{self}"
            );
            decode(self.bytes()?)
        } else {
            Ok(self.0.to_string_lossy().into_owned())
        };
        text.and_then(|text| read(&text).map_err(Into::into)).with_context(|| format!("in {self}"))
    }
}

/// UTF-8, or UTF-16 or UTF-32 where a byte-order mark or zero bytes show it, without the mark. What
/// is not valid becomes U+FFFD: harmless in a comment, and refused with its place anywhere else.
fn decode(bytes: Vec<u8>) -> Result<String> {
    let (width, big_endian) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => (2, true),
        _ => (1, false),
    };
    let unit = |bytes: &[u8]| {
        let push = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
    };
    let complete = bytes.len().is_multiple_of(width);
    let units = bytes.chunks_exact(width).map(unit);
    let mut text = match width {
        1 => String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
        2 => String::from_utf16_lossy(&units.map(|unit| unit as u16).collect::<Vec<_>>()),
        _ => {
            units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        }
    };
    ensure!(
        complete && !text.bytes().any(|byte| byte < b'\t'),
        "this is not text: for binary words, give --raw-input"
    );
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}

impl Context {
    /// A list or a polynomial, reduced.
    pub fn residues<R: Residues>(&self, ring: &R, operand: &Operand) -> Result<Vec<R::Elem>> {
        let Some(raw) = self.raw_input else { return operand.parse(|text| ring.parse(text)) };
        let (bytes, size) = (operand.bytes()?, ring.raw_size(raw));
        let unit = if size == raw as usize { "words" } else { "residues" };
        ensure!(
            bytes.len().is_multiple_of(size),
            "{operand} has {} bytes, which is no whole number of {size}-byte {unit}",
            bytes.len()
        );
        ring.read_raw(&bytes, size)
    }

    /// A list or a polynomial over the integers.
    pub fn integers(&self, operand: &Operand) -> Result<Vec<BigInt>> {
        self.refuse_raw_input()?;
        operand.parse(text::integers)
    }

    /// For work on bytes.
    pub fn refuse_formats(&self, reason: &'static str) -> Result<()> {
        ensure!(!self.json && self.raw_input.is_none() && self.raw_output.is_none(), reason);
        Ok(())
    }

    /// For work over the integers.
    pub fn refuse_raw_input(&self) -> Result<()> {
        ensure!(self.raw_input.is_none(), "--raw-input is for residues, not for integers");
        Ok(())
    }
}
