//! Bytes as they are stored: compressed, or alone in a tar archive.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Result, bail};
use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;

pub type Source = Box<dyn BufRead>;

const BUFFER: usize = 1 << 16;
const TAR_BLOCK: usize = 512;

/// The first bytes of what is not read here, and the way to read it.
const FOREIGN: [(&[u8], &str); 3] = [
    (b"\xfd7zXZ\0", "this is an xz file: unpack it, or read `xz -dc` from a pipe"),
    (b"\x28\xb5\x2f\xfd", "this is a zstd file: unpack it, or read `zstd -dc` from a pipe"),
    (
        b"PK\x03\x04",
        "this is a zip archive, as .npz and .xlsx files are: save the data by itself, as .npy, \
         Matrix Market or CSV",
    ),
];

/// Up to `len` first bytes, and a source that still has them.
pub fn peek(mut source: Source, len: usize) -> io::Result<(Vec<u8>, Source)> {
    let mut head = Vec::new();
    source.by_ref().take(len as u64).read_to_end(&mut head)?;
    // A terminal would wait for more after its end.
    let rest: Source = if head.len() < len { Box::new(io::empty()) } else { source };
    Ok((head.clone(), Box::new(Cursor::new(head).chain(rest))))
}

pub fn buffered(reader: impl Read + 'static) -> Source {
    Box::new(BufReader::with_capacity(BUFFER, reader))
}

/// The content of a file. If that is compressed, more than `limit` bytes of it are an error.
pub fn unpack(bytes: Box<dyn Read>, limit: u64) -> Result<Source> {
    let (head, source) = peek(buffered(bytes), 10)?;
    let source = match Packing::of(&head) {
        Some(packing) => buffered(packing.reader(source, limit)),
        None => source,
    };
    let (head, source) = peek(source, TAR_BLOCK)?;
    if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        bail!(*advice);
    }
    Ok(if is_tar(&head) { buffered(Member::first(source)?) } else { source })
}

pub fn is_tar(head: &[u8]) -> bool {
    matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) && head[..257].contains(&0)
}

/// Whether the bytes start as a compressed file does.
pub fn seems_packed(head: &[u8]) -> bool {
    Packing::of(head).is_some() || FOREIGN.iter().any(|(magic, _)| head.starts_with(magic))
}

/// The content of `bytes`, if they are a compressed file with a right checksum; or else `bytes`.
pub fn unpack_if_sound(bytes: Vec<u8>, limit: u64) -> Result<Vec<u8>> {
    let Some(packing) = Packing::of(&bytes) else { return Ok(bytes) };
    let mut content = Vec::new();
    let outcome = packing.reader(&bytes[..], limit).read_to_end(&mut content);
    match outcome {
        Ok(_) => Ok(content),
        // A few words may look like a header by chance, but a buffer's worth does not unpack by chance.
        Err(_) if content.len() < BUFFER.min(limit as usize) => Ok(bytes),
        Err(error) => Err(error.into()),
    }
}

#[derive(Clone, Copy)]
enum Packing {
    Gzip,
    Bzip2,
}

impl Packing {
    fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, ..] => Some(Self::Bzip2),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    fn reader<'a>(self, source: impl BufRead + 'a, limit: u64) -> Unpacked<'a> {
        let (name, decoder): (_, Box<dyn Read>) = match self {
            Self::Gzip => ("gzip", Box::new(MultiGzDecoder::new(source))),
            Self::Bzip2 => ("bzip2", Box::new(MultiBzDecoder::new(source))),
        };
        Unpacked { name, decoder: decoder.take(limit), limit }
    }
}

struct Unpacked<'a> {
    name: &'static str,
    decoder: io::Take<Box<dyn Read + 'a>>,
    limit: u64,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let name = self.name;
        let damaged =
            |error| io::Error::other(format!("the {name} data is damaged or cut short ({error})"));
        if self.decoder.limit() == 0 && self.decoder.get_mut().read(&mut [0]).map_err(damaged)? > 0
        {
            return Err(io::Error::other(format!(
                "the {name} data unpacks to more than the limit of {} bytes, which --max-unpacked raises",
                self.limit
            )));
        }
        self.decoder.read(buffer).map_err(damaged)
    }
}

/// The only file of a tar archive, as matrix collections ship. A second one is an error at its end.
struct Member {
    name: String,
    content: io::Take<Source>,
    padding: u64,
    has_ended: bool,
}

impl Member {
    fn first(mut source: Source) -> Result<Self> {
        let Some((name, len)) = next_file(&mut source)? else {
            bail!("the tar archive has no file")
        };
        let padding = len.next_multiple_of(TAR_BLOCK as u64) - len;
        Ok(Self { name, content: source.take(len), padding, has_ended: false })
    }
}

/// Moves to the content of the next plain file, and returns its name and length.
fn next_file(source: &mut Source) -> io::Result<Option<(String, u64)>> {
    let field = |bytes: &[u8]| {
        String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or(&[])).into_owned()
    };
    let damaged = || io::Error::other("the tar archive is damaged or cut short");
    let mut header = [0; TAR_BLOCK];
    loop {
        source.read_exact(&mut header).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => damaged(),
            _ => error,
        })?;
        if header[0] == 0 {
            // Any checksum of a compressed archive comes last.
            return io::copy(source, &mut io::sink()).map(|_| None);
        }
        let len = u64::from_str_radix(field(&header[124..136]).trim(), 8).map_err(|_| damaged())?;
        if matches!(header[156], b'0' | 0) {
            return Ok(Some((field(&header[..100]), len)));
        }
        io::copy(&mut source.take(len.next_multiple_of(TAR_BLOCK as u64)), &mut io::sink())?;
    }
}

impl Read for Member {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(buffer)?;
        if count > 0 || buffer.is_empty() || std::mem::replace(&mut self.has_ended, true) {
            return Ok(count);
        }
        let source = self.content.get_mut();
        io::copy(&mut source.take(self.padding), &mut io::sink())?;
        next_file(source)?.map_or(Ok(0), |(second, _)| {
            Err(io::Error::other(format!(
                "the tar archive has several files, among them {} and {second}: choose one with \
                 `tar -xOf ARCHIVE NAME |`, and read `-`",
                self.name
            )))
        })
    }
}
