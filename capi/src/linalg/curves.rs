//! Polynomials in two variables.

use polyntt::linalg::Bivariate;
use polyntt::{Result, Zn};

use super::collect;
use crate::boundary::{call, invalid};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

fn curve(ring: &Zn, coefficients: &[u64], width: usize) -> Result<Bivariate> {
    if width == 0 && !coefficients.is_empty() {
        return Err(invalid("width", "it is 0, but there are coefficients"));
    }
    Bivariate::new(ring, coefficients.iter().enumerate().map(|(k, &c)| (k % width, k / width, c)))
}

/// The resultant in y, a polynomial in x, modulo a prime. The coefficient of x^i y^j in f is `f[j *
/// f_width + i]`, and likewise in g.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_bivariate_resultant(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    f: *const u64,
    f_len: usize,
    f_width: usize,
    g: *const u64,
    g_len: usize,
    g_width: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, f, g) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("f", f, f_len)?,
                args.input("g", g, g_len)?,
            )
        };
        let (f, g) = (curve(&ring.0, &f, f_width)?, curve(&ring.0, &g, g_width)?);
        out.write(f.resultant(&g)?.coefficients())
    })
}

/// The `count` common zeros of f and g, as pairs x, y in rising order, or POLYNTT_NO_SOLUTION if
/// the curves share a component. The product of the total degrees bounds the count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_bivariate_common_zeros(
    ring: *const polyntt_ring,
    zeros: *mut u64,
    zeros_len: usize,
    count: *mut usize,
    f: *const u64,
    f_len: usize,
    f_width: usize,
    g: *const u64,
    g_len: usize,
    g_width: usize,
    seed: u64,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, zeros, count, f, g) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("zeros", zeros, zeros_len)?,
                args.output("count", count, 1)?,
                args.input("f", f, f_len)?,
                args.input("g", g, g_len)?,
            )
        };
        let (f, g) = (curve(&ring.0, &f, f_width)?, curve(&ring.0, &g, g_width)?);
        let found = f.common_zeros(&g, seed)?;
        zeros.write(&collect(2 * found.len(), found.iter().flat_map(|&(x, y)| [x, y]))?)?;
        count.write(&[found.len()])
    })
}
