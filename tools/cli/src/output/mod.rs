//! Results, and their two main forms: lines of text, and one JSON object.

mod binary;
mod expression;

use std::borrow::Cow;
use std::io::{self, BufWriter, IsTerminal, Write};

use anyhow::{Result, ensure};
use polyntt::big::Residue;

use crate::{Context, Raw, progress};

/// The options that say how to print.
#[derive(clap::Args)]
#[group(id = "output", multiple = false)]
pub struct Options {
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// How to print the result [default: list]
    #[arg(long, global = true, value_name = "FORM")]
    output_format: Option<Form>,
    /// Write the result, one list of residues, as little-endian words
    #[arg(long, global = true, value_name = "WORD")]
    raw_output: Option<Raw>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Form {
    /// A line for each list, lowest degree first
    List,
    /// Polynomials in x, factorizations as products and lists in brackets, for Sage, PARI and SymPy
    Expression,
    /// A NumPy array
    Npy,
}

impl Options {
    pub fn is_plain(&self) -> bool {
        !self.json && self.output_format.is_none() && self.raw_output.is_none()
    }

    pub fn is_expression(&self) -> bool {
        self.output_format == Some(Form::Expression)
    }

    /// Whether only a result of one part can be written.
    pub fn is_binary(&self) -> bool {
        self.raw_output.is_some() || self.output_format == Some(Form::Npy)
    }
}

/// One named part of a result.
pub enum Value<'a> {
    /// A residue or a count.
    Word(u64),
    /// `yes` or `no`, or a JSON boolean.
    Truth(bool),
    /// A list of residues or positions.
    Words(&'a [u64]),
    /// A residue of a modulus past 2^64: a JSON string.
    Residue(&'a Residue),
    /// A list of those, and the bits of their modulus.
    Residues { residues: &'a [Residue], bits: u64 },
    /// A big integer, a fraction or a message: a JSON string.
    Text(&'a str),
    /// A list of those.
    Texts(&'a [String]),
    /// A list that holds coefficients.
    Polynomial(Box<Value<'a>>),
    /// A list that holds the known coefficients of a series.
    Series(Box<Value<'a>>),
    /// Several polynomials: a line each, or a JSON array of arrays.
    Rows(Vec<Value<'a>>),
    /// The same for lists of one length.
    Matrix { rows: Vec<Value<'a>>, cols: usize },
    /// A number times powers of polynomials. Only an expression shows it.
    Product { unit: Box<Value<'a>>, factors: Vec<(Value<'a>, usize)> },
}

impl Value<'_> {
    /// This value, without what its list stands for.
    fn plain(&self) -> &Self {
        match self {
            Self::Polynomial(list) | Self::Series(list) => list,
            _ => self,
        }
    }

    /// The entries of a list, or 1.
    fn len(&self) -> usize {
        match self.plain() {
            Self::Words(words) => words.len(),
            Self::Residues { residues, .. } => residues.len(),
            Self::Texts(texts) => texts.len(),
            _ => 1,
        }
    }

    /// The text of an entry of a list, or of a single value.
    fn entry(&self, k: usize) -> Cow<'_, str> {
        match self.plain() {
            Self::Word(word) => word.to_string().into(),
            Self::Truth(holds) => if *holds { "yes" } else { "no" }.into(),
            Self::Words(words) => words[k].to_string().into(),
            Self::Residue(residue) => residue.to_string().into(),
            Self::Residues { residues, .. } => residues[k].to_string().into(),
            Self::Text(text) => (*text).into(),
            Self::Texts(texts) => (&texts[k]).into(),
            _ => unreachable!("this value has several lists"),
        }
    }
}

impl Context {
    /// Prints each part on a line of its own, or with `--json` under its name.
    pub(crate) fn print(&self, parts: &[(&str, Value<'_>)]) -> Result<()> {
        progress::make_way();
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let mut values = parts.iter().map(|(_, value)| value);
        match self.output {
            Options { raw_output: Some(word), .. } => binary::write_raw(&mut out, parts, word)?,
            Options { output_format: Some(Form::Npy), .. } => {
                ensure!(
                    !io::stdout().is_terminal(),
                    "the output is binary: send it to a file with >"
                );
                binary::write_npy(&mut out, parts)?;
            }
            Options { output_format: Some(Form::Expression), .. } => {
                values.try_for_each(|value| expression::write_lines(&mut out, value))?;
            }
            Options { json: true, .. } => {
                join(&mut out, ["{", ", ", "}\n"], parts, |out, (name, value)| {
                    write!(out, "\"{name}\": ")?;
                    write_json(out, value)
                })?
            }
            _ => values.try_for_each(|value| write_lines(&mut out, value))?,
        }
        Ok(out.flush()?)
    }

    /// Writes bytes as they are.
    pub(crate) fn print_bytes(&self, bytes: &[u8]) -> Result<()> {
        let mut out = io::stdout().lock();
        Ok(progress::beside(|| out.write_all(bytes).and_then(|()| out.flush()))?)
    }
}

fn join<W: Write, T>(
    out: &mut W,
    [open, separator, close]: [&str; 3],
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(open.as_bytes())?;
    for (i, item) in items.into_iter().enumerate() {
        out.write_all(if i == 0 { b"" } else { separator.as_bytes() })?;
        write(out, item)?;
    }
    out.write_all(close.as_bytes())
}

fn write_word(out: &mut impl Write, word: &u64) -> io::Result<()> {
    out.write_all(itoa::Buffer::new().format(*word).as_bytes())
}

fn write_lines<W: Write>(out: &mut W, value: &Value<'_>) -> io::Result<()> {
    const LINE: [&str; 3] = ["", " ", "\n"];
    match value.plain() {
        Value::Words(words) => join(out, LINE, *words, write_word),
        Value::Rows(rows) | Value::Matrix { rows, .. } => {
            rows.iter().try_for_each(|row| write_lines(out, row))
        }
        list => join(out, LINE, 0..list.len(), |out, k| out.write_all(list.entry(k).as_bytes())),
    }
}

fn write_json<W: Write>(out: &mut W, value: &Value<'_>) -> io::Result<()> {
    const ARRAY: [&str; 3] = ["[", ", ", "]"];
    let string = |out: &mut W, k| Ok(serde_json::to_writer(out, &value.entry(k))?);
    match value.plain() {
        Value::Word(word) => write_word(out, word),
        Value::Truth(holds) => write!(out, "{holds}"),
        Value::Words(words) => join(out, ARRAY, *words, write_word),
        Value::Rows(rows) | Value::Matrix { rows, .. } => join(out, ARRAY, rows, write_json),
        Value::Residues { .. } | Value::Texts(_) => join(out, ARRAY, 0..value.len(), string),
        _ => string(out, 0),
    }
}
