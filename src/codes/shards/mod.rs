//! Erasure codes on shards: the checks, and the choice of method.

mod locator;
mod matrix;
mod strips;
mod transform;

use std::fmt;
use std::sync::Arc;

use polyntt_kernels::StackList;

use self::matrix::ByMatrix;
use self::transform::ByTransform;
use crate::error::check_length;
use crate::{Backend, Error, Result, memory};

/// An erasure code: `k` data shards make `m` parity shards, and any `k` of them all restore the
/// rest. The data shards have the indices 0 to `k - 1`, and the parity shards those from `k` on.
///
/// Shards are the caller's buffers, of any one length. The code does not notice a damaged shard, so
/// give each a checksum. Long calls use threads. Clones are cheap, and threads may share one. The
/// bytes of the parity never change between releases.
///
/// ```
/// use polyntt::codes::ShardCode;
///
/// let code = ShardCode::new(3, 2)?;
/// let (data, mut parity) = ([b"one", b"two", b"six"], [[0; 3]; 2]);
/// code.encode(&mut parity, &data)?;
///
/// let mut lost = [(0, [0; 3]), (2, [0; 3])];
/// code.recover(&mut lost, &[(1, data[1]), (3, &parity[0]), (4, &parity[1])])?;
/// assert_eq!(lost, [(0, *b"one"), (2, *b"six")]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct ShardCode {
    counts: Counts,
    method: Arc<Method>,
}

#[derive(Clone, Copy)]
struct Counts {
    data: usize,
    parity: usize,
}

enum Method {
    Matrix(ByMatrix),
    Transform(ByTransform),
}

impl Counts {
    fn new(data: usize, parity: usize, limit: usize) -> Result<Self> {
        if data == 0 {
            return Err(Error::InvalidArgument {
                name: "data shards",
                reason: "there are none".into(),
            });
        }
        let (size, limit) = (data as u128 + parity as u128, limit as u128);
        if size > limit {
            return Err(Error::TooLarge { what: "the number of shards", size, limit });
        }
        Ok(Self { data, parity })
    }
}

impl ShardCode {
    /// The code for so many shards. Up to 256 in all, it has the Cauchy matrix `1 / (i + j)` over
    /// GF(256) by `0x11D`, for parity index `i` and data index `j`, and so the bytes of ISA-L's
    /// `gf_gen_cauchy1_matrix`. Beyond, it is [`by_transform`](Self::by_transform).
    ///
    /// # Errors
    /// There is no data shard, there are more than 65,536 in all, or `POLYNTT_BACKEND` is unusable.
    pub fn new(data: usize, parity: usize) -> Result<Self> {
        match Counts::new(data, parity, 256) {
            Ok(counts) => Ok(Self::with(counts, Method::Matrix(ByMatrix::cauchy(counts)?))),
            Err(_) => Self::by_transform(data, parity),
        }
    }

    /// The code whose parity shard `i` is the sum of `matrix[i data + j]` times data shard `j`, over
    /// GF(256) by `0x11D`. A byte costs `k m` products. Any matrix will do: shards are recovered
    /// whenever the known ones determine them.
    ///
    /// # Errors
    /// As [`new`](Self::new), with a limit of 256; or `matrix` has not `parity` rows of `data` bytes.
    pub fn with_matrix(data: usize, parity: usize, matrix: &[u8]) -> Result<Self> {
        let counts = Counts::new(data, parity, 256)?;
        check_length("matrix", matrix.len(), data * parity)?;
        Ok(Self::with(counts, Method::Matrix(ByMatrix::new(counts, matrix, Backend::detect()?)?)))
    }

    /// The Reed-Solomon code over GF(2^16) that the additive transform encodes and recovers in
    /// `O(n log n)`. It beats a matrix from about 24 + 24 shards on. Its symbols have two bytes, so
    /// data shards of an odd length have parity shards that are one byte longer.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn by_transform(data: usize, parity: usize) -> Result<Self> {
        let counts = Counts::new(data, parity, locator::POINTS)?;
        Ok(Self::with(counts, Method::Transform(ByTransform::new(counts, Backend::detect()?)?)))
    }

    /// The same code on another back end.
    ///
    /// # Errors
    /// This CPU lacks the back end.
    pub fn with_backend(&self, backend: Backend) -> Result<Self> {
        let method = match &*self.method {
            Method::Matrix(code) => {
                Method::Matrix(ByMatrix::new(self.counts, &code.matrix, backend)?)
            }
            Method::Transform(_) => Method::Transform(ByTransform::new(self.counts, backend)?),
        };
        Ok(Self::with(self.counts, method))
    }

    fn with(counts: Counts, method: Method) -> Self {
        Self { counts, method: Arc::new(method) }
    }

    /// The numbers of data shards and of parity shards.
    pub fn counts(&self) -> (usize, usize) {
        (self.counts.data, self.counts.parity)
    }

    /// The length of the parity shards for data shards of this one: the same, or in a code
    /// [`by_transform`](Self::by_transform), the next even number if it is odd.
    pub fn parity_len(&self, data_len: usize) -> usize {
        match *self.method {
            Method::Matrix(_) => data_len,
            Method::Transform(_) => data_len.saturating_add(data_len % 2),
        }
    }

    /// Fills the `parity` shards from the `data` shards.
    ///
    /// # Errors
    /// There are too few or too many of either, or their lengths are unequal.
    pub fn encode(&self, parity: &mut [impl AsMut<[u8]>], data: &[impl AsRef<[u8]>]) -> Result<()> {
        self.encode_slices(
            memory::listed(&mut StackList::default(), parity.iter_mut().map(AsMut::as_mut))?,
            memory::listed(&mut StackList::default(), data.iter().map(AsRef::as_ref))?,
        )
    }

    fn encode_slices(&self, parity: &mut [&mut [u8]], data: &[&[u8]]) -> Result<()> {
        check_length("the list of data shards", data.len(), self.counts.data)?;
        check_length("the list of parity shards", parity.len(), self.counts.parity)?;
        let lens =
            data.iter().map(|shard| shard.len()).chain(parity.iter().map(|shard| shard.len()));
        self.check_lens(lens.enumerate())?;
        match &*self.method {
            _ if parity.is_empty() => Ok(()),
            Method::Matrix(code) => code.encode(parity, data),
            Method::Transform(code) => code.encode(parity, data),
        }
    }

    /// Fills the `lost` shards, data or parity, from the `known` ones. Each comes with its index.
    /// Shards that are lost but not wanted are in neither list.
    ///
    /// # Errors
    /// [`TooFewShards`](Error::TooFewShards), an index that is out of range or repeated, or unequal
    /// lengths.
    pub fn recover(
        &self,
        lost: &mut [(usize, impl AsMut<[u8]>)],
        known: &[(usize, impl AsRef<[u8]>)],
    ) -> Result<()> {
        let lost = lost.iter_mut().map(|(index, shard)| (*index, shard.as_mut()));
        let known = known.iter().map(|(index, shard)| (*index, shard.as_ref()));
        self.recover_slices(
            memory::listed(&mut StackList::default(), lost)?,
            memory::listed(&mut StackList::default(), known)?,
        )
    }

    fn recover_slices(
        &self,
        lost: &mut [(usize, &mut [u8])],
        known: &[(usize, &[u8])],
    ) -> Result<()> {
        let lens = known.iter().map(|(index, shard)| (*index, shard.len()));
        let lens = lens.chain(lost.iter().map(|(index, shard)| (*index, shard.len())));
        let len = self.counts.data + self.counts.parity;
        let mut room = StackList::default();
        let is_listed = memory::listed(&mut room, std::iter::repeat_n(false, len))?;
        for (index, _) in lens.clone() {
            let outside = || Error::IndexOutOfRange { what: "shard", index, len };
            if std::mem::replace(is_listed.get_mut(index).ok_or_else(outside)?, true) {
                return Err(Error::InvalidArgument {
                    name: "shard index",
                    reason: format!("{index} is repeated"),
                });
            }
        }
        self.check_lens(lens)?;
        match &*self.method {
            _ if lost.is_empty() => Ok(()),
            Method::Matrix(code) => code.recover(lost, known),
            Method::Transform(code) => code.recover(lost, known),
        }
    }

    /// Refuses shards, given by index and length, unless they fit the first data shard among them.
    fn check_lens(&self, mut lens: impl Iterator<Item = (usize, usize)> + Clone) -> Result<()> {
        let is_data = |index| index < self.counts.data;
        let first = lens.clone().find(|&(index, _)| is_data(index)).or(lens.clone().next());
        let Some((model, len)) = first else { return Ok(()) };
        let expected = |index| if is_data(index) { len } else { self.parity_len(len) };
        let Some((index, actual)) = lens.find(|&(index, len)| len != expected(index)) else {
            return Ok(());
        };
        let reason = match index == model {
            true => format!(
                "shard {index} has {actual} bytes, but this code's parity has an even length"
            ),
            false => format!(
                "shard {index} has {actual} bytes, but must have {} since shard {model} has {len}",
                expected(index)
            ),
        };
        Err(Error::InvalidArgument { name: "shard length", reason })
    }
}

impl fmt::Debug for ShardCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Counts { data, parity } = &self.counts;
        f.debug_struct("ShardCode")
            .field("data", data)
            .field("parity", parity)
            .finish_non_exhaustive()
    }
}
