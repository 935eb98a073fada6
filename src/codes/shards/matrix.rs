//! Shards by a matrix over GF(256). Recovery finds the matrix from the known shards to the lost ones.

use polyntt_kernels::binary::{BinaryModulus, ByteKernels, Map};

use super::{Counts, list};
use crate::field::Gf256;
use crate::linalg::Matrix;
use crate::mul::bits::fastest_maps;
use crate::ring::slices::Slices;
use crate::threads::{Split, Workers};
use crate::thresholds::codes::SHARD_PRODUCTS_PER_WORD;
use crate::{Backend, Error, Result, Ring, memory};

pub(super) struct ByMatrix {
    counts: Counts,
    pub matrix: Vec<u8>,
    field: Gf256,
    kernels: &'static dyn ByteKernels,
    multiples: Box<[Map; 256]>,
    /// The entries of the matrix.
    maps: Vec<Map>,
}

impl ByMatrix {
    pub fn cauchy(counts @ Counts { data, parity }: Counts) -> Result<Self> {
        let mut matrix = Vec::from_iter(
            (data..data + parity).flat_map(|i| (0..data).map(move |j| (i ^ j) as u8)),
        );
        Gf256::new()?.slices().invert(&mut matrix)?;
        Self::new(counts, &matrix, Backend::detect()?)
    }

    pub fn new(counts: Counts, matrix: &[u8], backend: Backend) -> Result<Self> {
        let (field, kernels) =
            (Gf256::new()?.with_backend(backend)?, fastest_maps(backend.platform()?));
        let multiples = kernels.multiples(BinaryModulus::new(field.polynomial().into()));
        let maps = list(matrix.iter().map(|&c| multiples[usize::from(c)]))?;
        Ok(Self { counts, matrix: matrix.to_vec(), field, kernels, multiples, maps })
    }

    fn combine(&self, outputs: Vec<&mut [u8]>, maps: &[Map], sources: &[&[u8]]) {
        let (len, outputs) = (outputs[0].len(), Columns(outputs));
        let workers = Workers::for_words(len.saturating_mul(maps.len()) / SHARD_PRODUCTS_PER_WORD);
        let share = len.div_ceil(workers.count()).next_multiple_of(256).max(1);
        workers.strips(outputs, share, &|offset, mut outputs, _| {
            self.kernels.combine(&mut outputs.0, maps, sources, offset);
        });
    }

    pub fn encode(&self, parity: Vec<&mut [u8]>, data: &[&[u8]]) -> Result<()> {
        self.combine(parity, &self.maps, data);
        Ok(())
    }

    /// The weight of data shard `j` in shard `index`.
    fn weight(&self, index: usize, j: usize) -> u8 {
        match index.checked_sub(self.counts.data) {
            Some(i) => self.matrix[i * self.counts.data + j],
            None => (index == j).into(),
        }
    }

    /// A lost shard is the sum of known parity shards that agrees with it in the missing data, and
    /// of known data shards to make up the difference.
    pub fn recover(&self, lost: Vec<(usize, &mut [u8])>, known: &[(usize, &[u8])]) -> Result<()> {
        let (k, (indices, lost)): (_, (Vec<_>, _)) = (self.counts.data, lost.into_iter().unzip());
        let (data, parity): (Vec<_>, Vec<_>) =
            known.iter().copied().partition(|&(index, _)| index < k);
        let mut is_known = [false; 256];
        data.iter().for_each(|&(j, _)| is_known[j] = true);
        let in_missing = |indices: &[usize]| {
            let missing = (0..k).filter(|&j| !is_known[j]);
            let weights =
                missing.flat_map(|j| indices.iter().map(move |&index| self.weight(index, j)));
            Matrix::new(&self.field, k - data.len(), indices.len(), Vec::from_iter(weights))
        };
        let equations = in_missing(&list(parity.iter().map(|&(index, _)| index))?)?;
        let Some((solution, _)) = equations.divide(&in_missing(&indices)?)? else {
            return Err(Error::TooFewShards { count: data.len() + equations.rank()?, needed: k });
        };
        let used = parity
            .iter()
            .zip(solution.rows())
            .filter(|(_, weights)| weights.iter().any(|&c| c != 0));

        let sources = Vec::from_iter(
            data.iter().chain(used.clone().map(|(shard, _)| shard)).map(|shard| shard.1),
        );
        let mut maps = memory::with_capacity(indices.len() * sources.len())?;
        for (i, &index) in indices.iter().enumerate() {
            let mut rest = list((0..k).map(|j| self.weight(index, j)))?;
            for ((parity, _), weights) in used.clone() {
                self.field.slices().add_scaled(
                    &mut rest,
                    &self.matrix[(parity - k) * k..][..k],
                    &weights[i],
                );
            }
            let weights = data
                .iter()
                .map(|&(j, _)| rest[j])
                .chain(used.clone().map(|(_, weights)| weights[i]));
            maps.extend(weights.map(|c| self.multiples[usize::from(c)]));
        }
        self.combine(lost, &maps, &sources);
        Ok(())
    }
}

/// Shards of one length that threads share out by their columns.
struct Columns<'a>(Vec<&'a mut [u8]>);

impl Split for Columns<'_> {
    fn len(&self) -> usize {
        self.0[0].len()
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let (low, high) = self.0.into_iter().map(|shard| shard.split(mid)).unzip();
        (Self(low), Self(high))
    }
}
