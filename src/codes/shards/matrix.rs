//! Shards by a matrix over GF(256). Recovery finds the matrix from the known shards to the lost ones.

use polyntt_kernels::StackList;
use polyntt_kernels::binary::{BinaryModulus, ByteKernels, Map};

use super::Counts;
use crate::field::Gf256;
use crate::linalg::echelon::Echelon;
use crate::mul::bits::fastest_maps;
use crate::poly::dense::low;
use crate::ring::slices::Slices;
use crate::threads::{Columns, Workers};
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
        let maps = memory::collect(matrix.iter().map(|&c| multiples[usize::from(c)]))?;
        Ok(Self { counts, matrix: matrix.to_vec(), field, kernels, multiples, maps })
    }

    fn combine(&self, outputs: &mut [&mut [u8]], maps: &[Map], sources: &[&[u8]]) {
        let len = outputs[0].len();
        let workers = Workers::for_words(len.saturating_mul(maps.len()) / SHARD_PRODUCTS_PER_WORD);
        if workers.count() == 1 {
            return self.kernels.combine(outputs, maps, sources, 0);
        }
        let outputs = Columns(outputs.iter_mut().map(|shard| &mut **shard).collect());
        let share = len.div_ceil(workers.count()).next_multiple_of(256);
        workers.strips(outputs, share, &|offset, mut outputs, _| {
            self.kernels.combine(&mut outputs.0, maps, sources, offset);
        });
    }

    pub fn encode(&self, parity: &mut [&mut [u8]], data: &[&[u8]]) -> Result<()> {
        self.combine(parity, &self.maps, data);
        Ok(())
    }

    /// In most codes any `k` shards will do, and data shards add no equation.
    pub fn recover(&self, lost: &mut [(usize, &mut [u8])], known: &[(usize, &[u8])]) -> Result<()> {
        let (k, mut rooms) = (self.counts.data, (StackList::default(), StackList::default()));
        let sorted = memory::listed(&mut rooms.0, known.iter().copied())?;
        let (data, parity) = (known.iter().filter(|s| s.0 < k), known.iter().filter(|s| s.0 >= k));
        sorted.iter_mut().zip(data.chain(parity)).for_each(|(place, &shard)| *place = shard);
        let express = |known| self.express(lost.iter().map(|shard| shard.0), known);
        let (sources, maps) = express(low(sorted, k)).or_else(|_| express(sorted))?;
        let outputs = memory::listed(&mut rooms.1, lost.iter_mut().map(|shard| &mut *shard.1))?;
        self.combine(outputs, &maps, &sources);
        Ok(())
    }

    /// Some of the `known` shards, and for each lost one a row of maps that makes it from those.
    ///
    /// Each parity shard gives an equation. With the unknown shards in its first columns, the echelon
    /// form has a lost shard in terms of known ones if they determine it.
    fn express<'a>(
        &self,
        lost: impl Iterator<Item = usize> + Clone,
        known: &[(usize, &'a [u8])],
    ) -> Result<(Vec<&'a [u8]>, Vec<Map>)> {
        let Counts { data: k, parity: m } = self.counts;
        let (listed, mut is_listed) =
            (lost.clone().chain(known.iter().map(|shard| shard.0)), [false; 256]);
        listed.clone().for_each(|index| is_listed[index] = true);
        let mut columns = Vec::with_capacity(k + m);
        columns.extend((0..k).filter(|&j| !is_listed[j]).chain(listed));
        let mut equations = Vec::with_capacity(m * columns.len());
        for &i in columns.iter().filter(|&&i| i >= k) {
            let weights = &self.matrix[(i - k) * k..][..k];
            equations
                .extend(columns.iter().map(|&j| weights.get(j).map_or((i == j).into(), |&c| c)));
        }
        let form =
            Echelon::new(&self.field, &equations, equations.len() / columns.len(), columns.len())?;

        let first_known = columns.len() - known.len();
        let (open, free) = form.free.split_at(form.free.partition_point(|&j| j < first_known));
        let mut maps = Vec::with_capacity(first_known * free.len());
        for column in first_known - lost.count()..first_known {
            let row = form
                .pivots
                .iter()
                .position(|&j| j == column)
                .map(|i| form.row(i).split_at(open.len()));
            let Some((_, weights)) = row.filter(|(open, _)| open.iter().all(|&c| c == 0)) else {
                return Err(Error::TooFewShards { count: free.len(), needed: k });
            };
            maps.extend(weights.iter().map(|&c| self.multiples[usize::from(c)]));
        }
        Ok((free.iter().map(|j| known[j - first_known].1).collect(), maps))
    }
}
