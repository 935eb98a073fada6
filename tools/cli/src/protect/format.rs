//! The format of a protected file, version 1, as docs/shards.md states it.

use polyntt::codes::ShardCode;

pub const MAGIC: [u8; 4] = *b"\x89PRS";
pub const VERSION: u8 = 1;

pub const HEADER_LEN: usize = 24;
pub const CHECK_LEN: usize = 8;

/// A group's bytes are followed by their hash, and by one of that and all earlier groups'.
pub const HASHES_LEN: usize = 2 * blake3::OUT_LEN;

/// The sizes that a piece's payload may have.
pub const SIZES: [usize; 5] = [256, 512, 1024, 2048, 4096];
pub const MAX_PIECE_LEN: usize = HEADER_LEN + SIZES[4] + CHECK_LEN;

/// The most pieces in a group. Their payloads have 160 MiB at most.
pub const MAX_PIECES: usize = 40_960;

/// The files' offsets are below this.
pub const MAX_OFFSET: u64 = 1 << 48;

/// A stretch of the file with its own parity. Each of its pieces says all this.
#[derive(Clone, Copy, PartialEq)]
pub struct Group {
    /// The same in all groups of a file.
    pub id: u32,
    pub offset: u64,
    pub len: usize,
    pub is_last: bool,
    /// The bytes in a payload.
    pub size: usize,
    /// The pieces of parity.
    pub parity: usize,
}

impl Group {
    /// The pieces that hold the bytes and the hashes.
    pub fn data(&self) -> usize {
        (self.len + HASHES_LEN).div_ceil(self.size)
    }

    pub fn code(&self) -> polyntt::Result<ShardCode> {
        ShardCode::by_transform(self.data(), self.parity)
    }

    /// Appends piece `index` to `out`.
    pub fn write_piece(&self, out: &mut Vec<u8>, index: usize, payload: &[u8]) {
        let start = out.len();
        out.extend(MAGIC);
        out.extend([VERSION, self.size.ilog2() as u8 | u8::from(self.is_last) << 7]);
        out.extend(&self.offset.to_le_bytes()[..6]);
        out.extend(self.id.to_le_bytes());
        out.extend((self.len as u32).to_le_bytes());
        out.extend((self.parity as u16).to_le_bytes());
        out.extend((index as u16).to_le_bytes());
        out.extend_from_slice(payload);
        out.extend(crc(&out[start..]).to_le_bytes());
    }

    /// The group and the index that a header states, if they could be true. It may be damaged.
    pub fn read_header(bytes: &[u8]) -> Option<(Self, usize)> {
        let header = bytes
            .get(..HEADER_LEN)
            .filter(|header| header[..4] == MAGIC && header[4] == VERSION)?;
        let field = |start: usize, end| {
            header[start..end].iter().rfold(0, |x, &byte| x << 8 | u64::from(byte))
        };
        let group = Self {
            size: stated_size(header)?,
            is_last: header[5] >> 7 == 1,
            offset: field(6, 12),
            id: field(12, 16) as u32,
            len: usize::try_from(field(16, 20)).ok().filter(|&len| len < MAX_PIECES * SIZES[4])?,
            parity: field(20, 22) as usize,
        };
        let (index, count) = (field(22, 24) as usize, group.data() + group.parity);
        (index < count && count <= MAX_PIECES && (group.len > 0 || group.is_last))
            .then_some((group, index))
    }
}

/// The size of the payload, by its one byte in a header.
pub fn stated_size(header: &[u8]) -> Option<usize> {
    SIZES
        .into_iter()
        .find(|size| header.get(5).is_some_and(|&byte| u32::from(byte & 0x7F) == size.ilog2()))
}

/// The hashes that follow a group's bytes, given in two parts, and the second hash of the group
/// before, or zeros.
pub fn hashes(bytes: [&[u8]; 2], before: &[u8]) -> [u8; HASHES_LEN] {
    let hash =
        |[first, second]: [&[u8]; 2]| blake3::Hasher::new().update(first).update(second).finalize();
    let own = hash(bytes);
    let chain = hash([before, own.as_bytes()]);
    std::array::from_fn(|i| [own, chain][i / blake3::OUT_LEN].as_bytes()[i % blake3::OUT_LEN])
}

/// CRC-64/XZ.
fn crc(bytes: &[u8]) -> u64 {
    let mut digest = crc64fast::Digest::new();
    digest.write(bytes);
    digest.sum64()
}

/// How a piece's check differs from what it should be.
pub fn syndrome(piece: &[u8]) -> u64 {
    piece
        .split_last_chunk()
        .map_or(u64::MAX, |(bytes, check)| crc(bytes) ^ u64::from_le_bytes(*check))
}

/// The one wrong byte that explains a piece's syndrome, and its wrong bits. Each byte after a fault
/// moves it on through the CRC's register, so this runs the register back until a byte is left. For
/// other damage, it finds one with a probability below 2^-43.
pub fn find_fault(len: usize, mut syndrome: u64) -> Option<(usize, u8)> {
    /// Eight steps back, for each top byte.
    const BACK: [u64; 256] = {
        let (mut table, mut i) = ([0; 256], 0);
        while i < 256 * 8 {
            let x = if i % 8 == 0 { (i as u64 / 8) << 56 } else { table[i / 8] };
            table[i / 8] = x << 1 ^ ((x >> 63) * (0xC96C_5795_D787_0F42 << 1 | 1));
            i += 1;
        }
        table
    };
    let byte = syndrome.trailing_zeros() as usize / 8 % 8;
    if let Ok(bits) = u8::try_from(syndrome >> (8 * byte)) {
        return Some((len - CHECK_LEN + byte, bits));
    }
    (0..len - CHECK_LEN).rev().find_map(|at| {
        syndrome = syndrome << 8 ^ BACK[(syndrome >> 56) as usize];
        Some((at, u8::try_from(syndrome).ok()?))
    })
}
