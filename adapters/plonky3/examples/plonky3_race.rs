//! Races the adapter against Plonky3's transforms, alone and inside its prover, and prints the
//! tables of BENCHMARKS.md. Give the host its best flags: `RUSTFLAGS=-Ctarget-cpu=native`.

#[path = "../tests/common/mod.rs"]
mod common;
#[path = "../../timing.rs"]
mod timing;

use std::sync::{Arc, Mutex};

use common::{Random, Stark};
use p3_baby_bear::BabyBear;
use p3_dft::{Radix2DFTSmallBatch, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_goldilocks::Goldilocks;
use p3_koala_bear::KoalaBear;
use p3_matrix::Matrix;
use p3_matrix::bitrev::BitReversibleMatrix;
use p3_matrix::dense::RowMajorMatrix;
use p3_monty_31::dft::RecursiveDft;
use polyntt_plonky3::{Dft, DftField};
use timing::{medians, on_threads, print_head, print_row, seconds};

/// The columns of a quotient's chunk, and of the traces of Poseidon2 over KoalaBear and BabyBear,
/// Keccak and BLAKE3; and for each, the bits of a small and of a large height.
const SHAPES: [(usize, [u32; 2]); 5] =
    [(4, [14, 19]), (1312, [10, 13]), (2384, [10, 12]), (2633, [10, 12]), (9168, [8, 10])];

/// The permutations in a proof: a trace of 2^12 rows.
const HASHES: usize = 170;

/// A twofold extension on the generator's coset, in bit-reversed order, as a commitment makes it.
type Extension<F> = Arc<dyn Fn(RowMajorMatrix<F>) -> RowMajorMatrix<F> + Send + Sync>;

fn extension<F: DftField>(dft: impl TwoAdicSubgroupDft<F> + Send + Sync + 'static) -> Extension<F> {
    Arc::new(move |mat| {
        dft.coset_lde_batch(mat, 1, F::GENERATOR).bit_reverse_rows().to_row_major_matrix()
    })
}

/// The fastest of the host's times over ours. Each gets a fresh trace with room to grow.
fn ratio<F: DftField>(hosts: &[Extension<F>], mat: &RowMajorMatrix<F>) -> f64 {
    let time = |extend: Extension<F>| {
        move || {
            let mut values = Vec::with_capacity(2 * mat.values.len());
            values.extend_from_slice(&mat.values);
            seconds(|| extend(RowMajorMatrix::new(values, mat.width)))
        }
    };
    let ours = extension(Dft::default());
    let mut runs = Vec::from_iter([&ours].into_iter().chain(hosts).cloned().map(time));
    let times =
        medians(&mut Vec::from_iter(runs.iter_mut().map(|run| run as &mut dyn FnMut() -> f64)));
    times[1..].iter().copied().fold(f64::INFINITY, f64::min) / times[0]
}

fn race_extensions<F: DftField>(name: &str, recursive: Option<Extension<F>>) {
    let generic =
        [extension(Radix2DitParallel::default()), extension(Radix2DFTSmallBatch::default())];
    let hosts = Vec::from_iter(generic.into_iter().chain(recursive));
    let shapes = SHAPES.iter().flat_map(|&(width, bits)| bits.map(|bits| (1 << bits, width)));
    let matrices =
        Vec::from_iter(shapes.map(|(height, width)| Random(1).matrix::<F>(height, width)));
    for threads in [1, 2] {
        let ratios =
            on_threads(threads, || Vec::from_iter(matrices.iter().map(|mat| ratio(&hosts, mat))));
        print_row(&format!("{name}, {threads}"), &ratios);
    }
}

/// A transform that adds up the time of the prover's calls. One type for all contestants keeps the
/// prover's code the same.
#[derive(Clone, Default)]
struct Timed<F>(Option<AnyExtension<F>>, Arc<Mutex<f64>>);

type AnyExtension<F> = Arc<dyn Fn(RowMajorMatrix<F>, usize, F) -> RowMajorMatrix<F> + Send + Sync>;

impl<F: DftField> Timed<F> {
    fn new(dft: impl TwoAdicSubgroupDft<F> + Send + Sync + 'static) -> Self {
        let extend = move |mat, bits, shift| {
            dft.coset_lde_batch(mat, bits, shift).bit_reverse_rows().to_row_major_matrix()
        };
        Self(Some(Arc::new(extend)), Arc::default())
    }
}

impl<F: DftField> TwoAdicSubgroupDft<F> for Timed<F> {
    type Evaluations = <RowMajorMatrix<F> as BitReversibleMatrix<F>>::BitRev;

    fn dft_batch(&self, _: RowMajorMatrix<F>) -> Self::Evaluations {
        unreachable!("this prover only extends")
    }

    fn coset_lde_batch(&self, mat: RowMajorMatrix<F>, bits: usize, shift: F) -> Self::Evaluations {
        let mut extended = None;
        *self.1.lock().unwrap() +=
            seconds(|| extended = self.0.as_ref().map(|extend| extend(mat, bits, shift)));
        extended.unwrap().bit_reverse_rows()
    }
}

/// Each contestant's best proof of three counts, and the host's fastest transform is the one that
/// spent least there.
fn race_provers<F: Stark>(name: &str, recursive: Option<Timed<F>>) {
    let all = [
        Timed::new(Dft::default()),
        Timed::new(Radix2DitParallel::default()),
        Timed::new(Radix2DFTSmallBatch::default()),
    ];
    let all = Vec::from_iter(all.into_iter().chain(recursive));
    for threads in [1, 2] {
        let mut best = vec![[f64::INFINITY; 2]; all.len()];
        for i in (0..3 * all.len()).map(|turn| turn % all.len()) {
            let trace = F::trace(HASHES);
            let whole = on_threads(threads, || seconds(|| F::prove(all[i].clone(), trace)));
            let transforms = std::mem::take(&mut *all[i].1.lock().unwrap());
            if whole < best[i][0] {
                best[i] = [whole, transforms];
            }
        }
        let host = best[1..].iter().min_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
        let cells = |[whole, part]: &[f64; 2]| {
            format!("{:.0} ms | {:.0}%", whole * 1e3, 100.0 * part / whole)
        };
        println!("| {name}, {threads} | {} | {} |", cells(host), cells(&best[0]));
    }
}

fn main() {
    let shapes =
        SHAPES.iter().flat_map(|(width, bits)| bits.map(|bits| format!("2^{bits} by {width}")));
    print_head("Plonky3 / polyntt, by field and threads", shapes.chain(["mean".into()]));
    race_extensions::<BabyBear>("BabyBear", Some(extension(RecursiveDft::default())));
    race_extensions::<KoalaBear>("KoalaBear", Some(extension(RecursiveDft::default())));
    race_extensions::<Goldilocks>("Goldilocks", None);

    let columns = ["with Plonky3's", "its transforms", "with polyntt", "its transforms"];
    print_head(
        &format!("proof of {HASHES} Keccak permutations, by field and threads"),
        columns.map(String::from),
    );
    race_provers::<BabyBear>("BabyBear", Some(Timed::new(RecursiveDft::default())));
    race_provers::<Goldilocks>("Goldilocks", None);
}
