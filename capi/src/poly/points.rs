//! Many points or many moduli at once.

use polyntt::Zn;
use polyntt::poly::{Poly, RemainderTree, SubproductTree, capi, shift_samples};

use super::write_list;
use crate::boundary::{Named, Output, Slot, export};
use crate::ring::{InRing, polyntt_ring};

export!(
    /// `values[i] = a(points[i])`.
    fn polyntt_evaluate(ring: &polyntt_ring, values: &mut [u64], a: Named<u64>, points: &[u64]) {
        values.fits(points.len())?;
        values.write(&a.poly(ring)?.evaluate_many(points)?)
    }

    /// The polynomial of least degree that has `values[i]` at `points[i]`. The points are distinct,
    /// and the result always fits points_len words.
    #[integer_only(capi::interpolation_is_integer_only(points.len))]
    fn polyntt_interpolate(ring: &polyntt_ring, out: &mut [u64], points: &[u64], values: &[u64]) {
        capi::interpolate(&ring.0, out, points, values)
    }

    /// `values[i] = a(start ratio^i)` for every i below values_len.
    fn polyntt_evaluate_geometric(
        ring: &polyntt_ring,
        values: &mut [u64],
        a: Named<u64>,
        start: u64,
        ratio: u64,
    ) {
        values.write(&a.poly(ring)?.evaluate_geometric(&start, &ratio, values.len())?)
    }

    /// The polynomial of least degree that has `values[i]` at start ratio^i. Those points must be
    /// distinct, and the result always fits values_len words.
    fn polyntt_interpolate_geometric(
        ring: &polyntt_ring,
        out: &mut [u64],
        values: &[u64],
        start: u64,
        ratio: u64,
    ) {
        out.write(Poly::interpolate_geometric(&ring.0, &start, &ratio, values)?.coefficients())
    }

    /// `out[i] = f(start + i)`, for the polynomial f of least degree that has `f(j) = values[j]`.
    fn polyntt_shift_samples(ring: &polyntt_ring, out: &mut [u64], values: &[u64], start: u64) {
        out.write(&shift_samples(&ring.0, values, &start, out.len())?)
    }

    /// The coefficients of a in Newton's basis 1, `x - points[0]`, `(x - points[0]) (x - points[1])`
    /// and so on. They always fit a_len words.
    fn polyntt_to_newton(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>, points: &[u64]) {
        out.write(&a.poly(ring)?.to_newton(points)?)
    }

    /// The polynomial with these coefficients in that basis.
    fn polyntt_from_newton(
        ring: &polyntt_ring,
        out: &mut [u64],
        points: &[u64],
        coefficients: &[u64],
    ) {
        out.write(Poly::from_newton(&ring.0, points, coefficients)?.coefficients())
    }

    /// The product of all `x - roots[i]`. It has roots_len + 1 coefficients.
    fn polyntt_from_roots(ring: &polyntt_ring, out: &mut [u64], roots: &[u64]) {
        out.write(Poly::from_roots(&ring.0, roots)?.coefficients())
    }

    /// The product of the polynomials that stand one after another in `factors`, with these
    /// lengths.
    fn polyntt_mul_many(ring: &polyntt_ring, out: &mut [u64], factors: Named<u64>, lens: &[usize]) {
        out.write(Poly::from_factors(&ring.0, &factors.polys(ring, lens)?)?.coefficients())
    }

    /// The remainders of a by each of the moduli, and their lengths. Both lists of polynomials are
    /// laid out as for `polyntt_mul_many`. They always fit moduli_len words.
    fn polyntt_remainders(
        ring: &polyntt_ring,
        out: &mut [u64],
        out_lens: &mut [usize],
        a: Named<u64>,
        moduli: Named<u64>,
        lens: &[usize],
    ) {
        let tree = RemainderTree::new(&ring.0, &moduli.polys(ring, lens)?)?;
        write_list(out, out_lens, tree.remainders(&a.poly(ring)?)?.iter())
    }

    /// The polynomial of least degree with these residues modulo coprime moduli. Both lists are
    /// laid out as for `polyntt_mul_many`.
    fn polyntt_chinese_remainder(
        ring: &polyntt_ring,
        out: &mut [u64],
        residues: Named<u64>,
        residue_lens: &[usize],
        moduli: Named<u64>,
        lens: &[usize],
    ) {
        let tree = RemainderTree::new(&ring.0, &moduli.polys(ring, lens)?)?;
        out.write(tree.chinese_remainder(&residues.polys(ring, residue_lens)?)?.coefficients())
    }
);

/// Points, prepared for evaluation and interpolation.
pub struct polyntt_tree(SubproductTree, Zn);

impl InRing for polyntt_tree {
    fn ring(&self) -> &Zn {
        &self.1
    }
}

export!(
    /// Builds the subproduct tree of the points.
    fn polyntt_tree_new(ring: &polyntt_ring, points: &[u64], out: Slot<*mut polyntt_tree>) {
        out.give(polyntt_tree(SubproductTree::new(&ring.0, points)?, ring.0.clone()))
    }
);

/// Frees a subproduct tree.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_tree_free(tree: Option<Box<polyntt_tree>>) {
    drop(tree);
}

export!(
    /// As `polyntt_evaluate`, at the tree's points.
    fn polyntt_tree_evaluate(tree: &polyntt_tree, values: &mut [u64], a: Named<u64>) {
        values.write(&tree.0.evaluate(&a.poly(tree)?)?)
    }

    /// As `polyntt_interpolate`, at the tree's points.
    fn polyntt_tree_interpolate(tree: &polyntt_tree, out: &mut [u64], values: &[u64]) {
        out.write(tree.0.interpolate(values)?.coefficients())
    }
);
