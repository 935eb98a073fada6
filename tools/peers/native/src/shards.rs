//! reed-solomon-simd behind C functions, with its encoder and decoder kept warm.

use std::slice;

use reed_solomon_simd::{ReedSolomonDecoder, ReedSolomonEncoder};

pub struct Shards {
    encoder: ReedSolomonEncoder,
    decoder: ReedSolomonDecoder,
    data: Vec<Vec<u8>>,
    parity: Vec<Vec<u8>>,
}

/// # Safety
/// `data` points at `k` shards of `len` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shards_new(
    data: *const u8,
    k: usize,
    m: usize,
    len: usize,
) -> Box<Shards> {
    let data = unsafe { slice::from_raw_parts(data, k * len) }
        .chunks(len)
        .map(Vec::from)
        .collect::<Vec<_>>();
    Box::new(Shards {
        encoder: ReedSolomonEncoder::new(k, m, len).unwrap(),
        decoder: ReedSolomonDecoder::new(k, m, len).unwrap(),
        parity: reed_solomon_simd::encode(k, m, &data).unwrap(),
        data,
    })
}

/// Encodes, or recovers the first `lost` data shards. The results stay in the rival's own buffer.
#[unsafe(no_mangle)]
pub extern "C" fn shards_run(shards: &mut Shards, lost: usize) {
    let Shards { encoder, decoder, data, parity } = shards;
    if lost == 0 {
        data.iter().for_each(|shard| encoder.add_original_shard(shard).unwrap());
        return drop(encoder.encode().unwrap());
    }
    (lost..data.len()).for_each(|i| decoder.add_original_shard(i, &data[i]).unwrap());
    (0..lost).for_each(|i| decoder.add_recovery_shard(i, &parity[i]).unwrap());
    assert!(decoder.decode().unwrap().restored_original(0) == Some(&data[0]));
}

#[unsafe(no_mangle)]
pub extern "C" fn shards_free(_: Box<Shards>) {}
