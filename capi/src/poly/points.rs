//! Many points or many moduli at once.

use polyntt::Zn;
use polyntt::poly::{Poly, RemainderTree, SubproductTree};

use super::write_list;
use crate::boundary::{arguments, call, free};
use crate::ring::{InRing, polyntt_ring};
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
    call(|| {
        arguments!(handles ring; out values[values_len]; in a[a_len], points[points_len]);
        values.fits(points.len())?;
        values.write(&a.poly(ring)?.evaluate_many(&points)?)
    })
}

/// The polynomial of least degree that has `values[i]` at `points[i]`. The points are distinct, and
/// the result always fits points_len words.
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in points[points_len], values[values_len]);
        out.write(Poly::interpolate(&ring.0, &points, &values)?.coefficients())
    })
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
    call(|| {
        arguments!(handles ring; out values[values_len]; in a[a_len]);
        values.write(&a.poly(ring)?.evaluate_geometric(&start, &ratio, values_len)?)
    })
}

/// The polynomial of least degree that has `values[i]` at start ratio^i. Those points must be
/// distinct, and the result always fits values_len words.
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in values[values_len]);
        out.write(Poly::interpolate_geometric(&ring.0, &start, &ratio, &values)?.coefficients())
    })
}

/// The product of all `x - roots[i]`. It has roots_len + 1 coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_from_roots(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    roots: *const u64,
    roots_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in roots[roots_len]);
        out.write(Poly::from_roots(&ring.0, &roots)?.coefficients())
    })
}

/// The product of the polynomials that stand one after another in `factors`, with these lengths.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_many(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    factors: *const u64,
    factors_len: usize,
    lens: *const usize,
    lens_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in factors[factors_len], lens[lens_len]);
        out.write(Poly::from_factors(&ring.0, &factors.polys(ring, &lens)?)?.coefficients())
    })
}

/// The remainders of a by each of the moduli, and their lengths. Both lists of polynomials are laid
/// out as for `polyntt_mul_many`. They always fit moduli_len words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_remainders(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    out_lens: *mut usize,
    out_lens_len: usize,
    a: *const u64,
    a_len: usize,
    moduli: *const u64,
    moduli_len: usize,
    lens: *const usize,
    lens_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles ring;
            out out[out_len], out_lens[out_lens_len];
            in a[a_len], moduli[moduli_len], lens[lens_len]
        );
        let tree = RemainderTree::new(&ring.0, &moduli.polys(ring, &lens)?)?;
        write_list(out, out_lens, tree.remainders(&a.poly(ring)?)?.iter())
    })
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
    residue_lens: *const usize,
    residue_lens_len: usize,
    moduli: *const u64,
    moduli_len: usize,
    lens: *const usize,
    lens_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles ring;
            out out[out_len];
            in residues[residues_len], residue_lens[residue_lens_len],
                moduli[moduli_len], lens[lens_len]
        );
        let tree = RemainderTree::new(&ring.0, &moduli.polys(ring, &lens)?)?;
        out.write(tree.chinese_remainder(&residues.polys(ring, &residue_lens)?)?.coefficients())
    })
}

/// Points, prepared for evaluation and interpolation.
pub struct polyntt_tree(SubproductTree, Zn);

impl InRing for polyntt_tree {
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
    call(|| {
        arguments!(handles ring; out out; in points[points_len]);
        out.give(polyntt_tree(SubproductTree::new(&ring.0, &points)?, ring.0.clone()))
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
    call(|| {
        arguments!(handles tree; out values[values_len]; in a[a_len]);
        values.write(&tree.0.evaluate(&a.poly(tree)?)?)
    })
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
    call(|| {
        arguments!(handles tree; out out[out_len]; in values[values_len]);
        out.write(tree.0.interpolate(&values)?.coefficients())
    })
}
