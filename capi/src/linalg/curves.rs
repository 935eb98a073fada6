//! Polynomials in two variables.

use polyntt::Result;
use polyntt::linalg::Bivariate;

use crate::boundary::{Named, Output, Slot, export};
use crate::checks::{check_reduced, invalid};
use crate::ring::polyntt_ring;

/// The polynomial whose coefficients stand in rows of `width`, a row for each power of y.
fn curve(ring: &polyntt_ring, coefficients: Named<u64>, width: usize) -> Result<Bivariate> {
    if width == 0 && !coefficients.is_empty() {
        return Err(invalid(coefficients.name, "it has coefficients, but its width is 0"));
    }
    check_reduced(&ring.0, coefficients.name, &coefficients)?;
    let terms = coefficients.iter().enumerate().map(|(k, &c)| (k % width, k / width, c));
    Bivariate::new(&ring.0, terms)
}

export!(
    /// The resultant in y, a polynomial in x, modulo a prime. The coefficient of x^i y^j in f is
    /// `f[j * f_width + i]`, and likewise in g. The product of the total degrees bounds the
    /// result's degree.
    fn polyntt_bivariate_resultant(
        ring: &polyntt_ring,
        out: &mut [u64],
        f: Named<u64>,
        f_width: usize,
        g: Named<u64>,
        g_width: usize,
    ) {
        let (f, g) = (curve(ring, f, f_width)?, curve(ring, g, g_width)?);
        out.write(f.resultant(&g)?.coefficients())
    }

    /// The `count` common zeros of f and g, as pairs x, y in rising order, or POLYNTT_NO_SOLUTION
    /// if the curves share a component. Both are stored as for `polyntt_bivariate_resultant`. The
    /// product of the total degrees bounds the count, and each zero takes two words.
    fn polyntt_bivariate_common_zeros(
        ring: &polyntt_ring,
        zeros: &mut [u64],
        count: Slot<usize>,
        f: Named<u64>,
        f_width: usize,
        g: Named<u64>,
        g_width: usize,
        seed: u64,
    ) {
        let (f, g) = (curve(ring, f, f_width)?, curve(ring, g, g_width)?);
        let found = f.common_zeros(&g, seed)?;
        zeros.write_from(2 * found.len(), found.iter().flat_map(|&(x, y)| [x, y]))?;
        count.set(found.len())
    }
);
