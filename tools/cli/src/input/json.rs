//! JSON objects: the results of `--json`, and the values that the library stores with serde.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use serde_json::value::RawValue;

use super::Reading;
use super::grid::Entries;
use super::numbers::Numbers;

/// The parts stay text, so that no number passes through a float.
pub struct Object<'a>(BTreeMap<String, &'a RawValue>);

/// Whether an object starts here, and not a list in braces.
pub fn starts(text: &str) -> bool {
    let key =
        text.trim_start().strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
    key.and_then(|key| key.split_once('"'))
        .is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

impl<'a> Object<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        starts(text).then(|| Self::read(text).ok()).flatten()
    }

    pub fn read(text: &'a str) -> Result<Self> {
        Ok(Self(serde_json::from_str(text)?))
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.get(key).map(|value| value.get())
    }

    /// Checks the version and the ring of a stored value.
    fn confirm(&self, numbers: &impl Numbers) -> Result<()> {
        let version = self.get("version").unwrap_or("1");
        ensure!(version == "1", "format version {version:.20} is not known to this release");
        match (self.get("ring"), self.get("modulus")) {
            (Some("\"integers\""), _) | (None, None) => Ok(()),
            (Some(ring), _) if starts(ring) && ring.matches('{').count() == 1 => {
                Self::read(ring)?.confirm(numbers)
            }
            (Some(ring), _) => bail!("values over the ring {ring:.20} are not read here"),
            (None, Some(modulus)) => numbers.confirm(modulus.trim_matches('"')),
        }
    }

    /// The text of the only part, or of the selected one.
    pub fn part(&self, reading: &Reading<impl Numbers>) -> Result<&'a str> {
        self.confirm(reading.numbers)?;
        ensure!(self.get("shape").is_none(), "this is a stored matrix, where a list belongs");
        let is_data = |key: &&str| !["version", "ring", "modulus"].contains(key);
        let keys = Vec::from_iter(self.0.keys().map(String::as_str).filter(is_data));
        let key = if let [only] = keys[..] { Some(only) } else { reading.select };
        match key.and_then(|key| self.get(key)) {
            Some(part) => Ok(part),
            None => bail!("this JSON has the parts {}: choose one with --select", keys.join(", ")),
        }
    }

    /// The matrix, if this is a stored one.
    pub fn stored_matrix<N: Numbers>(&self, numbers: &N) -> Result<Option<Entries<N::Value>>> {
        let Some((shape, items)) = self.get("shape").zip(self.get("entries")) else {
            return Ok(None);
        };
        self.confirm(numbers)?;
        let mut entries = Entries::new(serde_json::from_str(shape)?);
        let ((rows, cols), items) = (entries.shape, serde_json::from_str::<Vec<&RawValue>>(items)?);
        let is_dense = items.first().is_some_and(|item| !item.get().starts_with('['));
        ensure!(
            !is_dense || rows.checked_mul(cols) == Some(items.len()),
            "{} entries are no {rows} by {cols} matrix",
            items.len()
        );
        for (k, item) in items.into_iter().enumerate() {
            let (i, j, value): (_, _, &RawValue) = if is_dense {
                (k / cols, k % cols, item)
            } else {
                serde_json::from_str(item.get())?
            };
            ensure!(i < rows && j < cols, "({i}, {j}) lies outside the matrix");
            entries.push(i, j, numbers.entry(value.get())?)?;
        }
        Ok(Some(entries))
    }
}
