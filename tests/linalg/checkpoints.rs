//! Runs that are stopped and resumed.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use polyntt::linalg::{BlackBox, Progress, SparseMatrix, Stage, Wiedemann};
use polyntt::{Error, Result, Zn};

use crate::common::*;
use crate::sparse::random_sparse;

fn empty_folder(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&path);
    path
}

fn saving<'a>(a: &'a dyn BlackBox, folder: &Path) -> Wiedemann<'a> {
    Wiedemann::new(a).elimination_memory(1).checkpoints(folder, Duration::ZERO)
}

#[test]
fn a_run_that_is_stopped_at_every_report_still_ends() {
    let random = &mut Random::new(1);
    for (p, size) in [(2, 12_000), (3, 2500), (NTT30, 1500), (PRIME64, 1000)] {
        let (a, folder, mut b) =
            (random_sparse(random, p, (size, size + 2), 9), empty_folder("stopped"), vec![0; size]);
        a.apply(&mut b, &random.residues(p, size + 2)).unwrap();
        let copy = |ring: Zn| SparseMatrix::new(&ring, size, size + 2, a.triplets()).unwrap();
        let (copies, mut seen) = (Vec::from_iter(rings(p).map(copy)), Vec::<Progress>::new());
        let x = loop {
            // Each run is on another back end, and stops at the first report that is new.
            let a = &copies[seen.len() % copies.len()];
            let stop = |progress| {
                if seen.contains(&progress) {
                    return ControlFlow::Continue(());
                }
                seen.push(progress);
                ControlFlow::Break(())
            };
            match saving(a, &folder).on_progress(stop).solve(&b, 7) {
                Err(Error::Cancelled) => {}
                outcome => break outcome,
            }
        };
        assert_eq!(x, Wiedemann::new(&a).elimination_memory(1).solve(&b, 7));
        assert!(seen.iter().any(|progress| (1..progress.total()).contains(&progress.done())));
        let is_finished = |progress: Progress| progress.done() == progress.total();
        let at_once = |progress| {
            if is_finished(progress) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        assert_eq!(saving(&a, &folder).on_progress(at_once).solve(&b, 7), x);
    }
}

/// A matrix whose product of one number is wrong.
struct Faulty(SparseMatrix, AtomicUsize);

impl BlackBox for Faulty {
    fn ring(&self) -> &Zn {
        self.0.ring()
    }

    fn shape(&self) -> (usize, usize) {
        self.0.shape()
    }

    fn apply(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.0.apply(out, x)?;
        if self.1.fetch_sub(1, Ordering::Relaxed) == 0 {
            out.iter_mut().take(20).for_each(|entry| *entry = u64::from(*entry == 0));
        }
        Ok(())
    }

    fn apply_transpose(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.0.apply_transpose(out, x)
    }
}

#[test]
fn a_corrupted_vector_is_caught_before_it_is_saved() {
    let random = &mut Random::new(2);
    // One fault in the sequence, and one in the evaluation.
    for (p, fault) in [(2, 500), (3, 1500), (NTT30, 300), (NTT30, 2700)] {
        let (a, folder, mut b) =
            (random_sparse(random, p, (1200, 1200), 9), empty_folder("corrupted"), vec![0; 1200]);
        a.apply(&mut b, &random.residues(p, 1200)).unwrap();
        let a = Faulty(a, fault.into());
        assert!(
            matches!(saving(&a, &folder).solve(&b, 0), Err(Error::Corrupted { .. })),
            "{p} {fault}"
        );
        assert_eq!(saving(&a, &folder).solve(&b, 0), Wiedemann::new(&a).solve(&b, 0));
    }
}

/// A matrix of 40 rows that no release will draw differently.
fn fixed(p: u128, corner: u64) -> SparseMatrix {
    let entries = (0..40)
        .flat_map(|i| (1..5).map(move |k| (i, (i + k * k - 1) % 40, (2 * i + 2 * k + 1) as u64)));
    // Without the corner, two rows are equal.
    let entries = entries.filter(|entry| entry.0 > 1).chain([(0, 1, 1), (1, 1, 1), (0, 0, corner)]);
    SparseMatrix::new(&ring(p), 40, 40, entries.map(|(i, j, x)| (i, j, x % p as u64))).unwrap()
}

#[test]
fn the_files_of_another_run_and_damaged_ones_are_refused() {
    let (a, folder) = (fixed(101, 1), empty_folder("refused"));
    assert_eq!(saving(&a, &folder).determinant(0), a.to_dense().unwrap().determinant());
    let refused = |outcome: Result<u64>, file: &str, cause: &str| {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(file) && message.contains(cause), "{message}");
    };
    refused(saving(&fixed(101, 2), &folder).determinant(0), "run.ckpt", "another matrix");
    refused(saving(&fixed(103, 1), &folder).determinant(0), "run.ckpt", "another modulus");
    refused(saving(&a, &folder).determinant(1), "run.ckpt", "another seed");
    refused(saving(&a, &folder).rank(0).map(|_| 0), "run.ckpt", "another question");
    refused(saving(&a, &folder).elimination_memory(0).determinant(0), "run.ckpt", "another method");
    refused(saving(&a, &folder.join("run.ckpt")).determinant(0), "run.ckpt", "cannot be made");

    let file = folder.join("1-sequence.ckpt");
    let bytes = fs::read(&file).unwrap();
    let changed =
        |place: usize| [&bytes[..place], &[bytes[place] ^ 2], &bytes[place + 1..]].concat();
    let other = fs::read(folder.join("run.ckpt")).unwrap();
    for (contents, cause) in [
        (changed(200), "damaged"),
        (bytes[..99].to_vec(), "damaged"),
        (Vec::new(), "damaged"),
        (other, "damaged"),
        (changed(8), "version 3"),
    ] {
        fs::write(&file, contents).unwrap();
        refused(saving(&a, &folder).determinant(0), "1-sequence.ckpt", cause);
    }
}

#[test]
fn version_1_resumes() {
    for p in [2, 101] {
        let (a, folder) = (fixed(p, 0), empty_folder("stored"));
        fs::create_dir_all(&folder).unwrap();
        for file in fs::read_dir(
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/checkpoints-1/{p}")),
        )
        .unwrap()
        {
            fs::copy(file.as_ref().unwrap().path(), folder.join(file.unwrap().file_name()))
                .unwrap();
        }
        // Nothing on file is done again, and what is missing follows from it.
        let mut stages = Vec::new();
        let note = |progress: Progress| {
            stages.extend((progress.done() < progress.total()).then_some(progress.stage()));
            ControlFlow::Continue(())
        };
        let x = saving(&a, &folder)
            .elimination_memory(0)
            .on_progress(note)
            .kernel_vector(0)
            .unwrap()
            .unwrap();
        assert_eq!(
            (a.to_dense().unwrap().apply(&x), stages),
            (Ok(vec![0; 40]), vec![Stage::Evaluation])
        );
    }
}
