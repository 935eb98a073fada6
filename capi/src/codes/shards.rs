//! Erasure codes on shards.

use polyntt::codes::ShardCode;
use polyntt_kernels::StackList;

use crate::boundary::{Buffer, BufferMut, Slot, buffers, export};
use crate::checks::check_len;
use crate::memory::listed;

/// An erasure code: k data shards, with the indices 0 to k - 1, make m parity shards, with those
/// from k on. Any k of them restore the rest.
pub struct polyntt_shards(ShardCode);

export!(
    /// Makes the code for at most 65536 shards in all. Up to 256 it has the bytes of ISA-L's
    /// gf_gen_cauchy1_matrix, and beyond those of `polyntt_shards_new_transform`.
    fn polyntt_shards_new(k: usize, m: usize, out: Slot<*mut polyntt_shards>) {
        out.give(polyntt_shards(ShardCode::new(k, m)?))
    }

    /// Makes the code whose parity has the weights of `matrix`, m rows of k, over GF(256) by 0x11D,
    /// for at most 256 shards in all.
    fn polyntt_shards_new_matrix(
        k: usize,
        m: usize,
        matrix: &[u8],
        out: Slot<*mut polyntt_shards>,
    ) {
        out.give(polyntt_shards(ShardCode::with_matrix(k, m, matrix)?))
    }

    /// Makes the code over GF(2^16) that takes O(n log n). Its parity shards have an even length:
    /// one byte more than the data shards, if theirs is odd.
    fn polyntt_shards_new_transform(k: usize, m: usize, out: Slot<*mut polyntt_shards>) {
        out.give(polyntt_shards(ShardCode::by_transform(k, m)?))
    }
);

/// Frees a code.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_shards_free(code: Option<Box<polyntt_shards>>) {
    drop(code);
}

impl polyntt_shards {
    /// The length of shard `index`, where the data shards have `len` bytes.
    fn len(&self, index: usize, len: usize) -> usize {
        if index < self.0.counts().0 { len } else { self.0.parity_len(len) }
    }
}

export!(
    /// The length of the parity shards for data shards of `len` bytes.
    fn polyntt_shards_parity_len(code: &polyntt_shards, out: Slot<usize>, len: usize) {
        out.set(code.0.parity_len(len))
    }

    /// Fills the m parity shards from the k data shards, which have `len` bytes each. Here and in
    /// `polyntt_shards_recover`, a shard that is written may overlap no other.
    fn polyntt_shards_encode(
        code: &polyntt_shards,
        parity: &[BufferMut],
        data: &[Buffer],
        len: usize,
    ) {
        let lens = [code.0.parity_len(len), len];
        buffers((parity, |_| lens[0]), (data, |_| lens[1]), |parity, data| {
            code.0.encode(parity, data)
        })
    }

    /// Fills the lost shards, data or parity, from the known ones. Each list of shards has a list of
    /// their indices, and the data shards have `len` bytes.
    fn polyntt_shards_recover(
        code: &polyntt_shards,
        lost: &[BufferMut],
        lost_indices: &[usize],
        known: &[Buffer],
        known_indices: &[usize],
        len: usize,
    ) {
        check_len("lost_indices", lost_indices.len(), lost.len())?;
        check_len("known_indices", known_indices.len(), known.len())?;
        // The indices are copied, since a lost shard may overlap them.
        let mut rooms = [StackList::default(), StackList::default()];
        let [lost_room, known_room] = &mut rooms;
        let lost_at = &*listed(lost_room, lost_indices.iter().copied())?;
        let known_at = &*listed(known_room, known_indices.iter().copied())?;
        buffers(
            (lost, |i| code.len(lost_at[i], len)),
            (known, |i| code.len(known_at[i], len)),
            |lost, known| {
                let lost = lost_at.iter().copied().zip(lost.iter_mut().map(|shard| &mut **shard));
                let known = known_at.iter().copied().zip(known.iter().copied());
                code.0.recover(
                    listed(&mut StackList::default(), lost)?,
                    listed(&mut StackList::default(), known)?,
                )
            },
        )
    }
);
