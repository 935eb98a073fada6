//! NumPy's `.npy` files of integers, truth values, or floats that are whole.

use std::io::{ErrorKind, Read};

use anyhow::{Context as _, Result, bail, ensure};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::grid::Entries;
use super::numbers::Numbers;
use super::source::{Source, peek};
use crate::push;

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// NumPy writes 128 bytes for a plain array, and by default reads no more than this.
const MAX_HEADER: usize = 10_000;
const BATCH: usize = 1 << 12;

pub fn list<N: Numbers>(numbers: &N, source: Source) -> Result<Vec<N::Value>> {
    let (array, mut list) = (Array::open(source)?, Vec::new());
    let shape = array.header.shape();
    let long_axes = shape.iter().filter(|&&len| len > 1).count();
    ensure!(long_axes <= 1, "this array has the shape {shape:?}, where a list belongs");
    array.each(|x| push(&mut list, numbers.small(x)))?;
    Ok(list)
}

pub fn matrix<N: Numbers>(numbers: &N, source: Source) -> Result<Entries<N::Value>> {
    let array = Array::open(source)?;
    let &[rows, cols] = array.header.shape() else {
        bail!("this array has the shape {:?}, where a matrix belongs", array.header.shape())
    };
    let (rows, cols) = (usize::try_from(rows)?, usize::try_from(cols)?);
    let (mut entries, by_rows, mut k) =
        (Entries::new((rows, cols)), array.header.order() == Order::C, 0);
    array.each(|x| {
        let (i, j) = if by_rows { (k / cols, k % cols) } else { (k % rows, k / rows) };
        k += 1;
        entries.push(i, j, numbers.small(x))
    })?;
    Ok(entries)
}

struct Array {
    header: NpyHeader,
    data: Source,
}

/// Whether the header is short and flat, and its numbers have a product. The parser takes any header on
/// trust: its length, its nesting and its shape.
fn is_plain(head: &[u8]) -> bool {
    let text = match *head.get(MAGIC.len()..).unwrap_or(&[]) {
        [1, _, a, b, ref rest @ ..] => rest.get(..u16::from_le_bytes([a, b]).into()),
        [2 | 3, _, a, b, 0, 0, ref rest @ ..] => rest.get(..u16::from_le_bytes([a, b]).into()),
        _ => None,
    };
    let Some(Ok(text)) = text.map(str::from_utf8) else { return false };
    let shape = text.split_once('(').and_then(|(_, rest)| rest.split_once(')'));
    let mut lens = shape.map_or("", |(lens, _)| lens).split(',').map(str::trim);
    let times = |size: u64, len: &str| match len {
        "" => Some(size),
        _ => size.checked_mul(len.parse::<u64>().ok()?.max(1)),
    };
    text.matches(['(', '[', '{']).count() == 2
        && shape.is_some()
        && lens.try_fold(16, times).is_some()
}

impl Array {
    fn open(source: Source) -> Result<Self> {
        let (head, mut data) = peek(source, MAX_HEADER)?;
        ensure!(is_plain(&head), "the NumPy header is damaged, or is that of an array of records");
        let header = NpyHeader::from_reader(&mut data).context("the NumPy header is damaged")?;
        Ok(Self { header, data })
    }

    /// Hands on each value, in the file's order.
    fn each(mut self, mut take: impl FnMut(i128) -> Result<()>) -> Result<()> {
        let DType::Plain(kind) = self.header.dtype() else { bail!("this is an array of records") };
        let size = kind.size_field() as usize;
        let convert: fn(u64, u32) -> Result<i128> = match (kind.type_char(), size) {
            (TypeChar::Bool, 1) => |word, _| Ok((word != 0).into()),
            (TypeChar::Uint, 1 | 2 | 4 | 8) => |word, _| Ok(word.into()),
            (TypeChar::Int, 1 | 2 | 4 | 8) => {
                |word, bits| Ok((((word << (64 - bits)) as i64) >> (64 - bits)).into())
            }
            (TypeChar::Float, 2) => |word, _| whole(half(word), 11),
            (TypeChar::Float, 4) => |word, _| whole(f32::from_bits(word as u32).into(), 24),
            (TypeChar::Float, 8) => |word, _| whole(f64::from_bits(word), 53),
            (TypeChar::Object, _) => {
                bail!(
                    "this array holds pickled objects: save large integers as text, with fmt='%d'"
                )
            }
            _ => bail!("this array has the type {kind}, which is not one of integers"),
        };
        let (len, mut bytes) = (self.header.len(), vec![0; BATCH * size]);
        for first in (0..len).step_by(BATCH) {
            let bytes = &mut bytes[..(len - first).min(BATCH as u64) as usize * size];
            self.data.read_exact(bytes).map_err(|error| match error.kind() {
                ErrorKind::UnexpectedEof => {
                    anyhow::anyhow!("the file ends before its {len} entries do")
                }
                _ => error.into(),
            })?;
            for (index, item) in (first..).zip(bytes.chunks_exact(size)) {
                let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
                let word = match kind.endianness() {
                    Endianness::Big => item.iter().fold(0, append),
                    _ => item.iter().rev().fold(0, append),
                };
                take(convert(word, 8 * size as u32).with_context(|| format!("at index {index}"))?)?;
            }
        }
        ensure!(self.data.read(&mut [0])? == 0, "the array has ended, but the file goes on");
        Ok(())
    }
}

/// The integer that a float with so many bits of precision surely stands for.
fn whole(x: f64, bits: i32) -> Result<i128> {
    ensure!(x.fract() == 0.0, "{x} is not a whole number");
    ensure!(x.abs() < 2f64.powi(bits), "{x} may have lost digits in floating point: save integers");
    Ok(x as i128)
}

/// The value of a 16-bit float.
fn half(word: u64) -> f64 {
    let (exponent, fraction) = ((word >> 10 & 31) as i32, (word & 1023) as f64);
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 => f64::NAN,
        _ => (fraction + 1024.0) * 2f64.powi(exponent - 25),
    };
    if word >> 15 == 1 { -magnitude } else { magnitude }
}
