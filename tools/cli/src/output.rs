//! Results: lines of text, one JSON object, or raw words.

use std::io::{self, BufWriter, Write};

use anyhow::{Result, bail, ensure};
use polyntt::big::Residue;

use crate::{Context, Raw};

/// One named part of a result.
pub enum Value<'a> {
    /// A residue or a count.
    Word(u64),
    /// `yes` or `no`, or a JSON boolean.
    Truth(bool),
    /// A list of residues or positions.
    Words(&'a [u64]),
    /// Several lists: a line each, or a JSON array of arrays.
    Rows(Vec<Value<'a>>),
    /// A residue of a modulus past 2^64: a JSON string.
    Residue(&'a Residue),
    /// A list of those, and the bits of their modulus.
    Residues { residues: &'a [Residue], bits: u64 },
    /// A big integer, a fraction or a message: a JSON string.
    Text(&'a str),
    /// A list of those.
    Texts(&'a [String]),
}

impl Context {
    /// Prints each part on a line of its own, or with `--json` under its name.
    pub fn print(&self, parts: &[(&str, Value<'_>)]) -> Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        if let Some(raw) = self.raw_output {
            write_raw(&mut out, parts, raw)?;
        } else if self.json {
            join(&mut out, ["{", ", ", "}\n"], parts, |out, (name, value)| {
                write!(out, "\"{name}\": ")?;
                write_json(out, value)
            })?;
        } else {
            parts.iter().try_for_each(|(_, value)| write_lines(&mut out, value))?;
        }
        Ok(out.flush()?)
    }

    /// Writes bytes as they are.
    pub fn print_bytes(&self, bytes: &[u8]) -> Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(bytes)?;
        Ok(out.flush()?)
    }
}

fn write_raw(out: &mut impl Write, parts: &[(&str, Value<'_>)], word: Raw) -> Result<()> {
    match parts {
        [(_, Value::Words(words))] => {
            let size = word as usize;
            ensure!(
                size == 8 || words.iter().all(|&word| word >> 32 == 0),
                "the result does not fit u32 words"
            );
            words.iter().try_for_each(|word| out.write_all(&word.to_le_bytes()[..size]))?;
        }
        [(_, Value::Residues { residues, bits })] => {
            let mut bytes = Vec::new();
            for residue in *residues {
                bytes.clear();
                bytes.extend(residue.limbs().iter().flat_map(|limb| limb.to_le_bytes()));
                bytes.resize(word.bytes_for(*bits), 0);
                out.write_all(&bytes)?;
            }
        }
        _ => bail!("--raw-output needs a result that is one list of residues"),
    }
    Ok(())
}

fn join<W: Write, T>(
    out: &mut W,
    [open, separator, close]: [&str; 3],
    items: &[T],
    write: impl Fn(&mut W, &T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(open.as_bytes())?;
    for (i, item) in items.iter().enumerate() {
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
    match value {
        Value::Word(word) => writeln!(out, "{word}"),
        Value::Truth(holds) => writeln!(out, "{}", if *holds { "yes" } else { "no" }),
        Value::Words(words) => join(out, LINE, words, write_word),
        Value::Rows(rows) => rows.iter().try_for_each(|row| write_lines(out, row)),
        Value::Residue(residue) => writeln!(out, "{residue}"),
        Value::Residues { residues, .. } => join(out, LINE, residues, |out, x| write!(out, "{x}")),
        Value::Text(text) => writeln!(out, "{text}"),
        Value::Texts(texts) => join(out, LINE, texts, |out, text| out.write_all(text.as_bytes())),
    }
}

fn write_json<W: Write>(out: &mut W, value: &Value<'_>) -> io::Result<()> {
    const ARRAY: [&str; 3] = ["[", ", ", "]"];
    let string = |out: &mut W, text: &str| Ok(serde_json::to_writer(out, text)?);
    match value {
        Value::Word(word) => write_word(out, word),
        Value::Truth(holds) => write!(out, "{holds}"),
        Value::Words(words) => join(out, ARRAY, words, write_word),
        Value::Rows(rows) => join(out, ARRAY, rows, write_json),
        Value::Residue(residue) => write!(out, "\"{residue}\""),
        Value::Residues { residues, .. } => {
            join(out, ARRAY, residues, |out, x| write_json(out, &Value::Residue(x)))
        }
        Value::Text(text) => string(out, text),
        Value::Texts(texts) => join(out, ARRAY, texts, |out, text| string(out, text)),
    }
}
