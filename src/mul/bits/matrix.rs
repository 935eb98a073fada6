//! The product of packed matrices, whose rows have whole words.
//!
//! Once its 8 by 8 blocks are transposed, a band of eight rows is a string of bytes, one for each
//! column. A block of the left matrix is a linear map of those bytes, so a band of the product is a
//! sum of images of the right matrix's bands, just as a parity shard is of the data.

use polyntt_kernels::binary::{ByteKernels, Map};
use polyntt_kernels::matrix::{Block, BlockMut};

use super::{Bits, fastest_maps, trim};
use crate::mul::matrix::strassen::Strassen;
use crate::thresholds::bits::{PANEL, STRASSEN_BITS};
use crate::{Error, Result, Ring, memory};

/// The bands of the product that are made together.
const BANDS: usize = 4;

/// Bands lie a cache line further apart than their length, which is often a power of two.
const GAP: usize = 8;

/// 64 copies of GF(2): all that Strassen's recursion needs to know of a word.
#[derive(Clone)]
struct Bitwise;

impl Ring for Bitwise {
    type Elem = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        u64::MAX
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a & b
    }

    fn inv(&self, &a: &u64) -> Result<u64> {
        if a == u64::MAX { Ok(a) } else { Err(Error::NotAUnit { element: a.to_string() }) }
    }
}

impl Bits {
    /// The product of `a`, `rows` by `inner`, and `b`, `inner` by `cols`.
    pub(crate) fn matrix_product(
        &self,
        a: &[u64],
        b: &[u64],
        shape: (usize, usize, usize),
    ) -> Result<Vec<u64>> {
        let mut out = memory::filled(0, shape.0 * shape.2.div_ceil(64))?;
        self.add_matrix_product(&mut out, [a, b], shape).map(|()| out)
    }

    /// Adds that product to `out`.
    pub(crate) fn add_matrix_product(
        &self,
        out: &mut [u64],
        [a, b]: [&[u64]; 2],
        (rows, inner, cols): (usize, usize, usize),
    ) -> Result<()> {
        let kernels = fastest_maps(self.platform);
        let add_product =
            |out: BlockMut<u64>, a: Block<u64>, b: Block<u64>| add_product(kernels, out, a, b);
        let strassen = Strassen::<_, _, 64> { ring: &Bitwise, size: STRASSEN_BITS, add_product };
        strassen.add_to(out, a, b, (rows, inner, cols.div_ceil(64)))
    }
}

/// Fills `band` with eight rows of `a` from `first` on, transposed. Rows past its end are zeros.
fn read_band(kernels: &dyn ByteKernels, band: &mut [u64], a: Block<u64>, first: usize) {
    for (i, row) in (first..).zip(band.chunks_exact_mut(a.cols())) {
        if i < a.rows() { row.copy_from_slice(a.row(i)) } else { row.fill(0) }
    }
    kernels.transpose(band);
}

/// `out += a b`, a panel at a time.
fn add_product(
    kernels: &dyn ByteKernels,
    mut out: BlockMut<u64>,
    a: Block<u64>,
    b: Block<u64>,
) -> Result<()> {
    let spans = |len: usize, most: usize| {
        let step = len.div_ceil(len.div_ceil(most).max(1)).max(1).next_multiple_of(most / 8);
        (0..len).step_by(step).map(move |start| start..len.min(start + step))
    };
    let sources = b.rows().div_ceil(8).min(8 * PANEL[1]);
    let mut maps = memory::filled(Map::default(), a.rows().min(PANEL[0]).div_ceil(8) * sources)?;
    let mut space =
        memory::Buffer::new::<u64>((sources + BANDS) * (8 * b.cols().min(PANEL[2]) + GAP))?;
    for rows in spans(a.rows(), PANEL[0]) {
        for words in spans(a.cols(), PANEL[1]) {
            let inner = 64 * words.start..b.rows().min(64 * words.end);
            let (left, count) = (a.part(rows.clone(), words), inner.len().div_ceil(8));
            let maps = &mut maps[..rows.len().div_ceil(8) * count];
            let band = &mut [0; 8 * PANEL[1]][..8 * left.cols()];
            for (i, maps) in maps.chunks_exact_mut(count).enumerate() {
                read_band(kernels, band, left, 8 * i);
                kernels.prepare(maps, band);
            }
            // An inverse in the making ends in zeros.
            let used = inner.clone().fold(0, |used, i| used + trim(&b.row(i)[used..]).len());
            for cols in spans(used, PANEL[2]) {
                let right = b.part(inner.clone(), cols.clone());
                add_panel(
                    kernels,
                    out.part_mut(rows.clone(), cols),
                    maps,
                    right,
                    space.words_mut(),
                );
            }
        }
    }
    Ok(())
}

/// `out += a b`, given the `maps` of `a`.
fn add_panel(
    kernels: &dyn ByteKernels,
    mut out: BlockMut<u64>,
    maps: &[Map],
    b: Block<u64>,
    space: &mut [u64],
) {
    let (count, len) = (b.rows().div_ceil(8), 8 * b.cols());
    let (sums, bands) = space.split_at_mut(BANDS * len);
    let mut sources: [&[u8]; 8 * PANEL[1]] = [&[]; _];
    for (j, band) in bands.chunks_exact_mut(len + GAP).take(count).enumerate() {
        read_band(kernels, &mut band[..len], b, 8 * j);
        sources[j] = bytemuck::cast_slice(band);
    }
    for (first, maps) in (0..).step_by(8 * BANDS).zip(maps.chunks(BANDS * count)) {
        let mut bands = sums.chunks_exact_mut(len).map(bytemuck::cast_slice_mut);
        let mut outputs: [&mut [u8]; BANDS] =
            std::array::from_fn(|_| bands.next().unwrap_or_default());
        kernels.combine(&mut outputs[..maps.len() / count], maps, &sources[..count], 0);
        sums.chunks_exact_mut(len)
            .take(maps.len() / count)
            .for_each(|band| kernels.transpose(band));
        for (i, row) in (first..out.rows()).zip(sums.chunks_exact(b.cols())) {
            out.row_mut(i).iter_mut().zip(row).for_each(|(x, y)| *x ^= y);
        }
    }
}
