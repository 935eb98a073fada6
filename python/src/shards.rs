//! Shards and secret shares, on bytes-like objects.

use polyntt::codes::{self, sharing};
use pyo3::prelude::*;

use crate::buffers::{self, Bytes, NewBytes};
use crate::error::{Result, bad_value, collect};
use crate::scalars::Count;
use crate::{Object, run};

fn each<'py, T: FromPyObjectOwned<'py, Error = PyErr>>(items: &Object<'py>) -> Result<Vec<T>> {
    collect(items.try_iter()?.map(|item| Ok(item?.extract()?)))
}

/// An erasure code: any `data` of the `data + parity` shards restore the rest.
///
/// Up to 256 shards in all, the parity is that of ISA-L's Cauchy matrix. Past that, data shards of an odd
/// length have parity that is one byte longer. Damage is not noticed, so give each shard a checksum.
///
/// >>> code = ShardCode(3, 2)
/// >>> parity = code.encode([b"one", b"two", b"six"])
/// >>> code.recover([None, b"two", None, *parity])[:3]
/// [b'one', b'two', b'six']
#[pyclass(module = "polyntt", frozen)]
pub struct ShardCode(codes::ShardCode);

#[pymethods]
impl ShardCode {
    #[new]
    fn new(data: Count, parity: Count) -> Result<Self> {
        Ok(Self(codes::ShardCode::new(data.0, parity.0)?))
    }

    /// The numbers of data shards and of parity shards.
    #[getter]
    fn counts(&self) -> (usize, usize) {
        self.0.counts()
    }

    /// The parity of data shards that have one length.
    fn encode<'py>(&self, data: &Object<'py>) -> Result<Vec<Object<'py>>> {
        let (py, data) = (data.py(), each::<Bytes>(data)?);
        let len = self.0.parity_len(data.first().map_or(0, |shard| shard.as_ref().len()));
        let mut parity = collect((0..self.0.counts().1).map(|_| NewBytes::new(py, len)))?;
        let mut slices = Vec::from_iter(parity.iter_mut().map(NewBytes::slice));
        run(py, len * data.len() / 8, || self.0.encode(&mut slices, &data))?;
        Ok(parity.into_iter().map(NewBytes::finish).collect())
    }

    /// All the shards, from a list of them in which the lost ones are `None`.
    ///
    /// `data_len` is needed only if it is odd, every data shard is lost, and there are more than 256 shards.
    #[pyo3(signature = (shards, data_len = None))]
    fn recover<'py>(
        &self,
        shards: &Object<'py>,
        data_len: Option<Count>,
    ) -> Result<Vec<Object<'py>>> {
        let (py, (data, parity)) = (shards.py(), self.0.counts());
        let mut all = collect(shards.try_iter()?.map(|shard| Ok(shard?)))?;
        if all.len() != data + parity {
            return Err(bad_value(format!(
                "expected {} shards, with None for the lost, not {}",
                data + parity,
                all.len()
            )));
        }
        let (missing, present): (Vec<_>, Vec<_>) = (0..all.len()).partition(|&i| all[i].is_none());
        let known = collect(present.into_iter().map(|i| Ok((i, all[i].extract::<Bytes>()?))))?;
        let len = data_len
            .map(|len| len.0)
            .or(known.first().map(|(_, shard)| shard.as_ref().len()))
            .unwrap_or(0);
        let len_of = |i: usize| if i < data { len } else { self.0.parity_len(len) };
        let mut lost =
            collect(missing.into_iter().map(|i| Ok((i, NewBytes::new(py, len_of(i))?))))?;
        let mut slices = Vec::from_iter(lost.iter_mut().map(|(i, shard)| (*i, shard.slice())));
        run(py, len * data / 8, || self.0.recover(&mut slices, &known))?;
        lost.into_iter().for_each(|(i, shard)| all[i] = shard.finish());
        Ok(all)
    }

    fn __repr__(&self) -> String {
        format!("ShardCode{:?}", self.0.counts())
    }
}

/// Splits a secret into `count` shares, of which any `threshold` recover it and fewer tell nothing.
///
/// >>> shares = split_bytes(b"secret", 2, 5)
/// >>> recover_bytes(shares[3:])
/// (b'secret', [])
#[pyfunction]
pub fn split_bytes(
    py: Python<'_>,
    secret: Bytes,
    threshold: Count,
    count: Count,
) -> Result<Vec<Object<'_>>> {
    let shares = py.detach(|| sharing::split_bytes(secret.as_ref(), threshold.0, count.0))?;
    collect(shares.into_iter().map(|share| buffers::copied(py, &share)))
}

/// The secret, and the positions of any wrong shares. Two spare shares outvote each wrong one.
///
/// >>> shares = split_bytes(b"secret", 2, 4)
/// >>> recover_bytes([b"forged", *shares[1:]])
/// (b'secret', [0])
#[pyfunction]
pub fn recover_bytes<'py>(shares: &Object<'py>) -> Result<(Object<'py>, Vec<usize>)> {
    let (py, shares) = (shares.py(), each::<Bytes>(shares)?);
    let recovery = py.detach(|| sharing::recover_bytes(&shares))?;
    Ok((buffers::copied(py, recovery.secret())?, recovery.wrong_shares().to_vec()))
}
