//! Many points or many moduli at once.

use polyntt::Zn;
use polyntt::poly::{Poly, RemainderTree, SubproductTree};

use super::{Handle, export, joined, one};
use crate::boundary::{call, free};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// `values[i] = a(points[i])`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_evaluate(
    ring: *const polyntt_ring,
    values: *mut u64,
    values_len: usize,
    a: *const u64,
    a_len: usize,
    points: *const u64,
    points_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("values", values, values_len)],
            [("a", a, a_len), ("points", points, points_len)],
            |_, [a, points]| Ok([a.poly()?.evaluate_many(points)?]),
        )
    }
}

/// The polynomial of least degree that has `values[i]` at `points[i]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_interpolate(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    points: *const u64,
    points_len: usize,
    values: *const u64,
    values_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len)],
            [("points", points, points_len), ("values", values, values_len)],
            |ring, [points, values]| Poly::interpolate(&ring.0, points, values).map(one),
        )
    }
}

/// `values[i] = a(start ratio^i)` for every i below values_len.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_evaluate_geometric(
    ring: *const polyntt_ring,
    values: *mut u64,
    values_len: usize,
    a: *const u64,
    a_len: usize,
    start: u64,
    ratio: u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("values", values, values_len)], [("a", a, a_len)], |_, [a]| {
            Ok([a.poly()?.evaluate_geometric(&start, &ratio, values_len)?])
        })
    }
}

/// The polynomial of least degree that has `values[i]` at start ratio^i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_interpolate_geometric(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    values: *const u64,
    values_len: usize,
    start: u64,
    ratio: u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len)],
            [("values", values, values_len)],
            |ring, [values]| Poly::interpolate_geometric(&ring.0, &start, &ratio, values).map(one),
        )
    }
}

/// The product of all `x - roots[i]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_from_roots(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    roots: *const u64,
    roots_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len)],
            [("roots", roots, roots_len)],
            |ring, [roots]| Poly::from_roots(&ring.0, roots).map(one),
        )
    }
}

/// The product of the polynomials that stand one after another in `factors`, with these lengths.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_many(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    factors: *const u64,
    factors_len: usize,
    lens: *const u64,
    lens_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len)],
            [("factors", factors, factors_len), ("lens", lens, lens_len)],
            |ring, [factors, lens]| Poly::product(&ring.0, &factors.polys(lens)?).map(one),
        )
    }
}

/// The remainders of a by each of the moduli, and their lengths. Both lists of polynomials are laid
/// out as for `polyntt_mul_many`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_remainders(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    out_lens: *mut u64,
    out_lens_len: usize,
    a: *const u64,
    a_len: usize,
    moduli: *const u64,
    moduli_len: usize,
    lens: *const u64,
    lens_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len), ("out_lens", out_lens, out_lens_len)],
            [("a", a, a_len), ("moduli", moduli, moduli_len), ("lens", lens, lens_len)],
            |ring, [a, moduli, lens]| {
                joined(
                    RemainderTree::new(&ring.0, &moduli.polys(lens)?)?
                        .remainders(&a.poly()?)?
                        .iter(),
                )
            },
        )
    }
}

/// The polynomial of least degree with these residues modulo coprime moduli. Both lists are laid
/// out as for `polyntt_mul_many`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_chinese_remainder(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    residues: *const u64,
    residues_len: usize,
    residue_lens: *const u64,
    residue_lens_len: usize,
    moduli: *const u64,
    moduli_len: usize,
    lens: *const u64,
    lens_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len)],
            [
                ("residues", residues, residues_len),
                ("residue_lens", residue_lens, residue_lens_len),
                ("moduli", moduli, moduli_len),
                ("lens", lens, lens_len),
            ],
            |ring, [residues, residue_lens, moduli, lens]| {
                let tree = RemainderTree::new(&ring.0, &moduli.polys(lens)?)?;
                tree.chinese_remainder(&residues.polys(residue_lens)?).map(one)
            },
        )
    }
}

/// Points, prepared for evaluation and interpolation.
pub struct polyntt_tree(SubproductTree, Zn);

impl Handle for polyntt_tree {
    fn ring(&self) -> &Zn {
        &self.1
    }
}

/// Builds the subproduct tree of the points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_tree_new(
    ring: *const polyntt_ring,
    points: *const u64,
    points_len: usize,
    out: *mut *mut polyntt_tree,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, points) = unsafe {
            (
                &args.handle("ring", ring)?.0,
                args.output("out", out, 1)?,
                args.input("points", points, points_len)?,
            )
        };
        out.give(polyntt_tree(SubproductTree::new(ring, &points)?, ring.clone()));
        Ok(())
    })
}

/// Frees a subproduct tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_tree_free(tree: *mut polyntt_tree) {
    // SAFETY: the crate's contract.
    unsafe { free(tree) }
}

/// As `polyntt_evaluate`, at the tree's points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_tree_evaluate(
    tree: *const polyntt_tree,
    values: *mut u64,
    values_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("tree", tree), [("values", values, values_len)], [("a", a, a_len)], |tree, [a]| {
            Ok([tree.0.evaluate(&a.poly()?)?])
        })
    }
}

/// As `polyntt_interpolate`, at the tree's points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_tree_interpolate(
    tree: *const polyntt_tree,
    out: *mut u64,
    out_len: usize,
    values: *const u64,
    values_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("tree", tree),
            [("out", out, out_len)],
            [("values", values, values_len)],
            |tree, [values]| tree.0.interpolate(values).map(one),
        )
    }
}
