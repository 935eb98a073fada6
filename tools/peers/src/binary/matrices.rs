//! Packed matrices beside M4RI, which gets the faster of its two methods for each case.

use std::ffi::{c_int, c_void};

use super::bits;
use crate::race::Race;
use crate::shapes::Shape;
use crate::{Filter, Random, Report};

/// In the order of the shim.
const OPERATIONS: [&str; 4] = ["product", "rank", "echelon form", "inverse"];

unsafe extern "C" {
    fn m4ri_new(
        a: *const u64,
        b: *const u64,
        rows: c_int,
        inner: c_int,
        cols: c_int,
    ) -> *mut c_void;
    fn m4ri_run(matrices: *mut c_void, operation: c_int, by_tables: bool) -> c_int;
    fn m4ri_result(matrices: *mut c_void, out: *mut u64);
    fn m4ri_free(matrices: *mut c_void);
}

/// Compares a case with M4RI, and hands our computation and both of its to `time`.
fn meet(
    operation: usize,
    [rows, inner, cols]: [usize; 3],
    (random, dense): (&mut Random, bool),
    time: impl FnOnce(&mut dyn FnMut(), [&mut dyn FnMut(); 2]),
) {
    let (inner, mut rank) = (if operation == 3 { rows } else { inner }, 0usize);
    let cols = if operation == 0 { cols } else { inner };
    let mut matrix = |rows, cols| Vec::from_iter((0..rows).flat_map(|_| bits(random, cols, dense)));
    let (b, mut out) = (matrix(inner, cols), vec![0; rows * cols.div_ceil(64)]);
    let ours = |out: &mut [u64], rank: *mut usize, a: &[u64]| {
        let (len, out, a_len, a) = (out.len(), out.as_mut_ptr(), a.len(), a.as_ptr());
        match operation {
            0 => {
                call!("gf2_matrix_mul", out, len, a, a_len, b.as_ptr(), b.len(), rows, inner, cols)
            }
            1 => call!("gf2_matrix_rank", rank, a, a_len, rows, inner),
            2 => {
                let mut pivots = vec![0usize; rows];
                call!(
                    "gf2_matrix_echelon",
                    out,
                    len,
                    pivots.as_mut_ptr(),
                    rows,
                    rank,
                    a,
                    a_len,
                    rows,
                    inner
                )
            }
            _ => call!("gf2_matrix_inverse", out, len, a, a_len, rows),
        }
    };
    let a = std::iter::repeat_with(|| matrix(rows, inner))
        .find(|a| ours(&mut out, &mut rank, a) == 0)
        .unwrap();
    let mut theirs = vec![0; out.len()];
    // SAFETY: the matrices have these shapes, and the handle is freed once, after its last use.
    unsafe {
        let m4ri = m4ri_new(a.as_ptr(), b.as_ptr(), rows as _, inner as _, cols as _);
        let run = |by_tables| m4ri_run(m4ri, operation as _, by_tables) as usize;
        let their_rank = run(false);
        m4ri_result(m4ri, theirs.as_mut_ptr());
        let agrees = their_rank == rank && (operation == 1 || theirs == out);
        assert!(agrees, "M4RI differs: {}, {rows} by {inner} by {cols}", OPERATIONS[operation]);
        time(
            &mut || _ = ours(&mut out, &mut rank, &a),
            [&mut || _ = run(false), &mut || _ = run(true)],
        );
        m4ri_free(m4ri);
    }
}

pub fn compare(random: &mut Random) {
    let (operation, shape) = (random.index(4), [(); 3].map(|()| 1 + random.length(10)));
    let dense = operation == 3 || random.index(2) == 0;
    meet(operation, shape, (random, dense), |_, _| {});
}

pub fn race(filter: &Filter, report: &mut Report) {
    let mut race = Race::new("gf2-matrices", "Matrices over GF(2), packed", "rows")
        .seeded(512, &[512, 1 << 10, 1 << 12, 1 << 14]);
    for (operation, name) in OPERATIONS.into_iter().enumerate() {
        for mut draw in race.draws(filter, name, |top| if top > 1 << 12 { 1 } else { 3 }) {
            let (size, kind) = (draw.size, draw.kind(&["nearly square"]));
            let [inner, cols] = [(); 2].map(|()| if draw.is_plain() { size } else { draw.near(1) });
            let shape = Shape { kind, ..size.into() };
            meet(
                operation,
                [size, inner, cols],
                (&mut draw.random, true),
                |ours, [first, second]| {
                    // Its inverse has one method, and its tables alone cannot keep up at the largest size.
                    let count = if operation == 3 || size > 1 << 12 { 1 } else { 2 };
                    race.run(
                        name,
                        shape,
                        ours,
                        &mut [("M4RI's recursion", first), ("M4RI's tables", second)][..count],
                    );
                },
            );
            race.put_fastest_first("M4RI");
        }
    }
    report.race(&race);
}
