//! The files of a run that can resume. docs/sparse.md describes them.
//!
//! A run is determined by its input and its seed. So it resumes by starting anew, and each long piece
//! of work, known by its number in the run, begins with what is on file for it.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use polyntt_kernels::Modulus;

use crate::linalg::Team;
use crate::{Error, Result, memory};

const MAGIC: u64 = u64::from_le_bytes(*b"\x89PNTCKP\n");
const VERSION: u64 = 1;

/// What the words of a header after those two stand for.
const IDENTITY: [&str; 5] = ["modulus", "method", "matrix", "seed", "question or right-hand side"];

/// A polynomial in the words modulo 2^64 - 59, which any one changed word changes.
pub(super) fn checksum(words: impl IntoIterator<Item = u64>) -> u64 {
    const PRIME: Modulus = Modulus::new(u64::MAX - 58);
    let step = |sum: u64, half: u64| {
        PRIME.reduce_wide(u128::from(sum) * 0x9e37_79b9_7f4a_7c15 + u128::from(half))
    };
    words.into_iter().fold(1, |sum, word| step(step(sum, word & 0xffff_ffff), word >> 32))
}

/// The contents of a file, on their way to it or from it.
pub(super) struct Record {
    words: Vec<u64>,
    /// The words that have been read, if they come from the file.
    read: Option<usize>,
    path: PathBuf,
}

/// State that lists its parts to a record, which either takes them or fills them in.
pub(super) trait Saved {
    fn exchange(&mut self, record: &mut Record) -> Result<()>;
}

fn refusal(path: &Path, reason: impl Into<String>) -> Error {
    Error::Checkpoint { file: path.display().to_string(), reason: reason.into() }
}

impl Record {
    pub fn words(&mut self, words: &mut [u64]) -> Result<()> {
        let Some(read) = &mut self.read else {
            return memory::append(&mut self.words, words.iter().copied());
        };
        let part = self.words[*read..]
            .get(..words.len())
            .ok_or_else(|| refusal(&self.path, "does not fit this run"))?;
        words.copy_from_slice(part);
        *read += words.len();
        Ok(())
    }

    /// A number of at most `limit`.
    pub fn number(&mut self, number: &mut usize, limit: usize) -> Result<()> {
        let mut word = [*number as u64];
        self.words(&mut word)?;
        *number = usize::try_from(word[0])
            .ok()
            .filter(|&number| number <= limit)
            .ok_or_else(|| refusal(&self.path, "does not fit this run"))?;
        Ok(())
    }
}

/// A folder of checkpoints. In a team, the first member alone touches it.
pub(super) struct Folder {
    path: PathBuf,
    pub interval: Duration,
    identity: [u64; IDENTITY.len()],
    team: Option<&'static dyn Team>,
}

impl Folder {
    /// Opens the folder of the run with this identity, or makes it.
    pub fn open(
        path: &Path,
        interval: Duration,
        identity: [u64; IDENTITY.len()],
        team: Option<&'static dyn Team>,
    ) -> Result<Self> {
        let folder = Self { path: path.into(), interval, identity, team };
        if folder.is_first() {
            fs::create_dir_all(path)
                .map_err(|error| refusal(path, format!("cannot be made: {error}")))?;
        }
        if folder.load("run")?.is_none() {
            folder.save("run", |_| Ok(()))?;
        }
        Ok(folder)
    }

    fn is_first(&self) -> bool {
        self.team.is_none_or(|team| team.place().0 == 0)
    }

    fn file(&self, name: &str) -> PathBuf {
        self.path.join(name).with_extension("ckpt")
    }

    /// The checksum covers the name, so that no file passes for another.
    fn seal(name: &str, words: &[u64]) -> u64 {
        checksum(name.bytes().map(u64::from).chain(words.iter().copied()))
    }

    /// The checked contents of a file, if it exists.
    pub fn load(&self, name: &str) -> Result<Option<Record>> {
        let path = self.file(name);
        // The last byte says whether there is a file, or else the others are what went wrong.
        let mut bytes = match self.is_first().then(|| fs::read(&path)) {
            Some(Ok(bytes)) => [bytes, vec![1]].concat(),
            Some(Err(error)) if error.kind() != ErrorKind::NotFound => {
                format!("cannot be read: {error}\0").into_bytes()
            }
            _ => Vec::new(),
        };
        self.team.into_iter().for_each(|team| team.broadcast(&mut bytes));
        let (words, rest) = match bytes.split_last() {
            None => return Ok(None),
            Some((0, reason)) => return Err(refusal(&path, String::from_utf8_lossy(reason))),
            Some((_, bytes)) => bytes.as_chunks(),
        };
        let mut words = memory::collect(words.iter().map(|&bytes| u64::from_le_bytes(bytes)))?;
        let (sum, start) = (words.pop(), 2 + IDENTITY.len());
        match words[..] {
            [MAGIC, version @ ..256, ..] if version > VERSION => {
                Err(refusal(&path, format!("has version {version}, and needs a later polyntt")))
            }
            [MAGIC, VERSION, ..]
                if words.len() >= start
                    && rest.is_empty()
                    && sum == Some(Self::seal(name, &words)) =>
            {
                match (0..IDENTITY.len()).find(|&k| words[2 + k] != self.identity[k]) {
                    Some(k) => {
                        Err(refusal(&path, format!("is from a run with another {}", IDENTITY[k])))
                    }
                    None => Ok(Some(Record { words, read: Some(start), path })),
                }
            }
            _ => Err(refusal(&path, "is damaged: without it, the run would redo that part")),
        }
    }

    /// Replaces a file at one stroke, once its contents are on the disk.
    pub fn save(&self, name: &str, fill: impl FnOnce(&mut Record) -> Result<()>) -> Result<()> {
        if !self.is_first() {
            return Ok(());
        }
        let mut record = Record {
            words: [&[MAGIC, VERSION], &self.identity[..]].concat(),
            read: None,
            path: self.file(name),
        };
        fill(&mut record)?;
        let write = || -> io::Result<()> {
            let draft = record.path.with_extension("part");
            let mut out = io::BufWriter::new(fs::File::create(&draft)?);
            record
                .words
                .iter()
                .chain([&Self::seal(name, &record.words)])
                .try_for_each(|word| out.write_all(&word.to_le_bytes()))?;
            out.into_inner()?.sync_all()?;
            fs::rename(draft, &record.path)
        };
        write().map_err(|error| refusal(&record.path, format!("cannot be written: {error}")))
    }

    /// Removes a file that a later one has made needless, if it exists.
    pub fn discard(&self, name: &str) {
        if self.is_first() {
            // One that stays does no harm.
            let _ = fs::remove_file(self.file(name));
        }
    }
}
