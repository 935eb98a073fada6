//! Operands, and where their bytes come from.

use std::borrow::Cow;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fmt, fs};

use anyhow::{Context as _, Result, ensure};
use clap::builder::{OsStringValueParser, TypedValueParser, ValueParser, ValueParserFactory};

use crate::progress;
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
            let is_exponent = extension.starts_with(['e', 'E']) && text.parse::<f64>().is_ok();
            is_name(extension) && extension.chars().all(char::is_alphanumeric) && !is_exponent
        });
        let has_folder = text.starts_with(['/', '~'])
            || text.starts_with("./")
            || text.ends_with('/')
            || text.split('/').skip(1).any(is_name);
        let has_comment = text.contains(['#', '%']) || text.contains("//") || text.contains("\\\\");
        let has_lines = text.contains('\n');
        path.exists() && !path.is_dir()
            || (has_extension || has_folder) && !has_comment && !has_lines
    }

    /// The file or standard input, and its length if that is known.
    fn open(&self) -> Result<(Box<dyn Read>, Option<u64>)> {
        static STDIN_READ: AtomicBool = AtomicBool::new(false);
        if self.0 == "-" {
            ensure!(
                !STDIN_READ.swap(true, Ordering::Relaxed),
                "only one operand can be standard input"
            );
            let is_typed = io::stdin().is_terminal();
            return Ok((if is_typed { Box::new(Typed) } else { Box::new(io::stdin()) }, None));
        }
        let file = fs::File::open(&self.0).with_context(|| format!("cannot read {self}"))?;
        let len = file.metadata().ok().filter(fs::Metadata::is_file).map(|metadata| metadata.len());
        Ok((Box::new(file), len))
    }

    /// The bytes of the file or of standard input.
    pub(super) fn bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open()?.0.read_to_end(&mut bytes).with_context(|| format!("cannot read {self}"))?;
        Ok(bytes)
    }

    /// The same as a stream, for the work that `verb` names.
    pub(crate) fn stream(&self, verb: &'static str) -> Result<Stream> {
        let (reader, len) = self.open()?;
        Stream::new(reader, self.to_string(), len, verb)
    }

    /// The text, if the operand is that itself.
    pub(super) fn inline(&self) -> Option<Cow<'_, str>> {
        (self.0 != "-" && !self.is_file()).then(|| self.0.to_string_lossy())
    }

    /// The bytes of the file, of standard input or of the text itself.
    pub(super) fn content(&self) -> Result<Box<dyn Read>> {
        if let Some(text) = self.inline() {
            return Ok(Box::new(io::Cursor::new(text.into_owned())));
        }
        // A mistyped `2>1` leaves such a file, which would silently replace the number.
        ensure!(
            !self.0.as_encoded_bytes().iter().all(u8::is_ascii_digit),
            "{self} is both a number and a file: write +{self} or ./{self}"
        );
        Ok(self.open()?.0)
    }
}

/// What the user types. No spinner runs meanwhile.
struct Typed;

impl Read for Typed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        progress::pause(true);
        io::stdin().read(buffer).inspect(|&count| progress::pause(count > 0))
    }
}
