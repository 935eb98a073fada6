//! Results as raw words, and as NumPy arrays.

use std::io::Write;

use anyhow::{Context as _, Result, bail, ensure};
use npyz::{AutoSerialize, WriteOptions, WriterBuilder};

use super::Value;
use crate::Raw;

pub fn write_raw(out: &mut impl Write, parts: &[(&str, Value)], word: Raw) -> Result<()> {
    match parts.iter().map(|(_, value)| value.plain()).collect::<Vec<_>>()[..] {
        [Value::Words(words)] => {
            let size = word as usize;
            ensure!(
                size == 8 || words.iter().all(|&word| word >> 32 == 0),
                "the result does not fit u32 words"
            );
            words.iter().try_for_each(|word| out.write_all(&word.to_le_bytes()[..size]))?;
        }
        [Value::Residues { residues, bits }] => {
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

/// Residues are `uint64`, and integers `int64`.
pub fn write_npy(out: &mut impl Write, parts: &[(&str, Value)]) -> Result<()> {
    const UNFIT: &str = "a NumPy array holds one list or matrix of integers of up to 64 bits";
    let [(_, value)] = parts else { bail!("{UNFIT}, and this result has {} parts", parts.len()) };
    let (shape, rows) = match value.plain() {
        Value::Matrix { rows, cols } => (vec![rows.len(), *cols], &rows[..]),
        list @ (Value::Words(_) | Value::Residues { .. } | Value::Texts(_)) => {
            (vec![list.len()], std::slice::from_ref(list))
        }
        one @ (Value::Word(_) | Value::Residue(_) | Value::Text(_)) => {
            (vec![], std::slice::from_ref(one))
        }
        _ => bail!("{UNFIT}, which this result is not"),
    };
    let entries = rows.iter().flat_map(|row| (0..row.len()).map(|k| row.entry(k)));
    let unfit = || format!("{UNFIT}, which these numbers are not");
    match rows {
        [Value::Words(words)] => write_array(out, &shape, words),
        [Value::Texts(_) | Value::Text(_), ..] => {
            let words: Result<Vec<i64>, _> = entries.map(|entry| entry.parse()).collect();
            write_array(out, &shape, &words.ok().with_context(unfit)?)
        }
        _ => {
            let words: Result<Vec<u64>, _> = entries.map(|entry| entry.parse()).collect();
            write_array(out, &shape, &words.ok().with_context(unfit)?)
        }
    }
}

fn write_array<T: AutoSerialize>(out: &mut impl Write, shape: &[usize], words: &[T]) -> Result<()> {
    let shape = Vec::from_iter(shape.iter().map(|&len| len as u64));
    let mut writer =
        WriteOptions::<T>::new().default_dtype().shape(&shape).writer(out).begin_nd()?;
    words.iter().try_for_each(|word| writer.push(word))?;
    Ok(writer.finish()?)
}
