//! Every operation that polyntt and FLINT share, as each of them spells it.

use std::cell::OnceCell;
use std::hint::black_box;

use flint3_sys::*;
use polyntt::poly::{Poly, PolyModulus};
use polyntt::{Result, Zn};

use super::rivals::{FlintPoly, flint_factors, words};

/// An exponent that need not be a residue.
const HIGH: u64 = 1_000_003;

/// Up to three lists of residues.
pub type Lists = [Vec<u64>; 3];

/// The operands of one call, as lists and in each library's form.
pub struct Case {
    pub ring: Zn,
    /// The precision or the size.
    pub len: usize,
    pub lists: Lists,
    ours: [Poly; 3],
    theirs: [FlintPoly; 3],
    /// The third operand as a modulus. Each library prepares it in its first call, which is not timed.
    modulus: OnceCell<PolyModulus>,
    reversed_inverse: OnceCell<FlintPoly>,
}

impl Case {
    pub fn new(n: u64, len: usize, lists: Lists) -> Self {
        let ring = Zn::new(n).unwrap();
        let ours = lists.each_ref().map(|list| Poly::new(&ring, &list[..]).unwrap());
        let theirs = lists.each_ref().map(|list| FlintPoly::new(n, list));
        Self {
            ring,
            len,
            lists,
            ours,
            theirs,
            modulus: OnceCell::new(),
            reversed_inverse: OnceCell::new(),
        }
    }

    fn p(&self) -> u64 {
        self.ring.modulus() as u64
    }

    fn modulus(&self) -> &PolyModulus {
        self.modulus.get_or_init(|| PolyModulus::new(&self.ours[2]).unwrap())
    }

    /// What FLINT's `_preinv` routines take beside the modulus.
    fn preinverse(&self) -> &nmod_poly_struct {
        let prepare = || {
            let (f, [mut reversed, mut inverse, _]) = (&self.theirs[2].0, self.flint_outputs());
            // SAFETY: all are initialized, and the modulus has a unit as its leading coefficient.
            unsafe {
                nmod_poly_reverse(&mut reversed.0, f, f.length);
                nmod_poly_inv_series(&mut inverse.0, &reversed.0, f.length);
            }
            inverse
        };
        &self.reversed_inverse.get_or_init(prepare).0
    }

    /// polyntt's call, with its results dropped unseen.
    pub fn work(&self, operation: &str) -> impl Fn() + use<'_> {
        let run = self.ours(operation);
        move || drop(black_box(run().unwrap()))
    }

    /// polyntt's results.
    pub fn ours(&self, operation: &str) -> impl Fn() -> Result<Lists> + use<'_> {
        let run = ours(operation);
        move || run(self, &self.ours)
    }

    /// Leaves FLINT's results in its argument. FLINT aborts on operands that polyntt refuses.
    pub fn flint(&self, operation: &str) -> impl Fn(&mut [FlintPoly; 3]) + use<'_> {
        let run = flint(operation);
        move |out| run(self, self.theirs.each_ref().map(|x| &x.0), out)
    }

    pub fn flint_outputs(&self) -> [FlintPoly; 3] {
        [(); 3].map(|()| FlintPoly::new(self.p(), &[]))
    }
}

fn list(words: Vec<u64>) -> Lists {
    [words, Vec::new(), Vec::new()]
}

fn one(poly: Poly) -> Lists {
    list(poly.into_coefficients())
}

/// The number of factors, their coefficients and their multiplicities, in one order.
fn flatten(mut factors: Vec<(Vec<u64>, usize)>) -> Lists {
    factors.sort_unstable();
    let multiplicities = factors.iter().map(|&(_, e)| e as u64).collect();
    [vec![factors.len() as u64], factors.into_iter().flat_map(|(g, _)| g).collect(), multiplicities]
}

fn ours(operation: &str) -> fn(&Case, &[Poly; 3]) -> Result<Lists> {
    match operation {
        "product" => |_, [a, b, _]| a.try_mul(b).map(one),
        "inverse" => |t, [a, ..]| a.inv_series(t.len).map(one),
        "series quotient" => |t, [a, b, _]| b.div_series(a, t.len).map(one),
        "square root" => |t, [a, ..]| a.sqrt_series(t.len).map(one),
        "logarithm" => |t, [a, ..]| a.log_series(t.len).map(one),
        "exponential" => |t, [a, ..]| a.exp_series(t.len).map(one),
        "series power" => |t, [a, _, e]| a.pow_series(e.coefficient(0), t.len).map(one),
        "series composition" => |t, [a, b, _]| b.compose_series(a, t.len).map(one),
        "reversion" => |t, [a, ..]| a.revert_series(t.len).map(one),
        "Taylor shift" => |_, [a, _, c]| a.taylor_shift(&c.coefficient(0)).map(one),
        "division" => |_, [a, b, _]| {
            a.div_rem(b).map(|(q, r)| [q.into_coefficients(), r.into_coefficients(), Vec::new()])
        },
        "gcd" => |_, [a, b, _]| a.gcd(b).map(one),
        "extended gcd" => {
            |_, [a, b, _]| a.xgcd(b).map(|(g, s, t)| [g, s, t].map(Poly::into_coefficients))
        }
        "resultant" => |_, [a, b, _]| Ok(list(vec![a.resultant(b)?])),
        "discriminant" => |_, [a, ..]| Ok(list(vec![a.discriminant()?])),
        "evaluation" => |t, [a, ..]| a.evaluate_many(&t.lists[1]).map(list),
        "interpolation" => |t, _| Poly::interpolate(&t.ring, &t.lists[1], &t.lists[0]).map(one),
        "product of roots" => |t, _| Poly::from_roots(&t.ring, &t.lists[0]).map(one),
        "recurrence" => |t, _| Poly::min_recurrence(&t.ring, &t.lists[0]).map(one),
        "modular power" => |t, [a, e, _]| t.modulus().pow(a, e.coefficient(0)).map(one),
        "modular composition" => |t, [g, h, _]| t.modulus().compose(g, h).map(one),
        "modular product" => |t, [a, b, _]| t.modulus().mul(a, b).map(one),
        "modular inverse" => |t, [a, ..]| {
            let inverse = t.modulus().inv(a);
            Ok(inverse.map_or_else(|_| Lists::default(), one))
        },
        "high series power" => |t, [a, ..]| a.pow_series(HIGH, t.len).map(one),
        "high modular power" => |t, [a, ..]| t.modulus().pow(a, HIGH).map(one),
        "composition" => |_, [a, b, _]| a.compose(b).map(one),
        "power" => |t, [a, ..]| a.pow(t.len as u64 % 20).map(one),
        "derivative" => |_, [a, ..]| a.derivative().map(one),
        "integral" => |_, [a, ..]| a.integral().map(one),
        "value" => |_, [a, _, c]| Ok(list(vec![a.evaluate(&c.coefficient(0))?])),
        "irreducibility" => |_, [a, ..]| Ok(list(vec![a.is_irreducible()?.into()])),
        "roots" => |t, [a, ..]| {
            let linear = |(root, e)| (vec![(t.p() - root) % t.p(), 1], e);
            Ok(flatten(a.roots(0)?.into_iter().map(linear).collect()))
        },
        "square-free parts" => |_, [a, ..]| {
            Ok(flatten(
                a.square_free()?.into_iter().map(|(g, e)| (g.into_coefficients(), e)).collect(),
            ))
        },
        "factoring" => |_, [a, ..]| {
            Ok(flatten(a.factor(0)?.into_iter().map(|(g, e)| (g.into_coefficients(), e)).collect()))
        },
        _ => panic!("no operation {operation}"),
    }
}

type FlintCall = fn(&Case, [&nmod_poly_struct; 3], &mut [FlintPoly; 3]);

fn flint(operation: &str) -> FlintCall {
    fn constant(a: &nmod_poly_struct) -> u64 {
        words(a).first().copied().unwrap_or(0)
    }
    fn set(out: &mut [FlintPoly; 3], lists: Lists) {
        out.iter_mut().zip(lists).for_each(|(out, list)| out.set(&list));
    }
    // SAFETY: every polynomial is initialized with one modulus, and every list has its length.
    unsafe {
        match operation {
            "product" => |_, [a, b, _], [x, ..]| nmod_poly_mul(&mut x.0, a, b),
            "inverse" => |t, [a, ..], [x, ..]| nmod_poly_inv_series(&mut x.0, a, t.len as _),
            "series quotient" => {
                |t, [a, b, _], [x, ..]| nmod_poly_div_series(&mut x.0, b, a, t.len as _)
            }
            "square root" => |t, [a, ..], [x, ..]| nmod_poly_sqrt_series(&mut x.0, a, t.len as _),
            "logarithm" => |t, [a, ..], [x, ..]| nmod_poly_log_series(&mut x.0, a, t.len as _),
            "exponential" => |t, [a, ..], [x, ..]| nmod_poly_exp_series(&mut x.0, a, t.len as _),
            "series power" => {
                |t, [a, _, e], [x, ..]| nmod_poly_pow_trunc(&mut x.0, a, constant(e), t.len as _)
            }
            "series composition" => {
                |t, [a, b, _], [x, ..]| nmod_poly_compose_series(&mut x.0, b, a, t.len as _)
            }
            "reversion" => |t, [a, ..], [x, ..]| nmod_poly_revert_series(&mut x.0, a, t.len as _),
            "Taylor shift" => {
                |_, [a, _, c], [x, ..]| nmod_poly_taylor_shift(&mut x.0, a, constant(c))
            }
            "division" => |_, [a, b, _], [q, r, _]| nmod_poly_divrem(&mut q.0, &mut r.0, a, b),
            "gcd" => |_, [a, b, _], [g, ..]| nmod_poly_gcd(&mut g.0, a, b),
            "extended gcd" => {
                |_, [a, b, _], [g, s, t]| nmod_poly_xgcd(&mut g.0, &mut s.0, &mut t.0, a, b)
            }
            "resultant" => |_, [a, b, _], [x, ..]| x.set(&[nmod_poly_resultant(a, b)]),
            "discriminant" => |_, [a, ..], [x, ..]| x.set(&[nmod_poly_discriminant(a)]),
            "evaluation" => |t, [a, points, _], [x, ..]| {
                x.0.length = t.lists[1].len() as _;
                nmod_poly_fit_length(&mut x.0, x.0.length);
                nmod_poly_evaluate_nmod_vec(x.0.coeffs, a, points.coeffs, x.0.length);
            },
            "interpolation" => |t, [values, points, _], [x, ..]| {
                nmod_poly_interpolate_nmod_vec(
                    &mut x.0,
                    points.coeffs,
                    values.coeffs,
                    t.lists[1].len() as _,
                );
            },
            "product of roots" => |t, [a, ..], [x, ..]| {
                nmod_poly_product_roots_nmod_vec(&mut x.0, a.coeffs, t.lists[0].len() as _)
            },
            "recurrence" => |t, [terms, ..], [x, ..]| {
                let mut state = Default::default();
                nmod_berlekamp_massey_init(&mut state, t.p());
                nmod_berlekamp_massey_add_points(&mut state, terms.coeffs, t.lists[0].len() as _);
                nmod_berlekamp_massey_reduce(&mut state);
                nmod_poly_make_monic(&mut x.0, nmod_berlekamp_massey_V_poly(&state));
                nmod_berlekamp_massey_clear(&mut state);
            },
            "modular power" => |t, [a, e, f], [x, ..]| {
                nmod_poly_powmod_ui_binexp_preinv(&mut x.0, a, constant(e), f, t.preinverse())
            },
            // The next two `_preinv` routines take reduced operands only, as those of the races are.
            "modular composition" => |t, [g, h, f], [x, ..]| {
                if g.length < f.length {
                    nmod_poly_compose_mod_brent_kung_preinv(&mut x.0, g, h, f, t.preinverse())
                } else {
                    nmod_poly_compose_mod(&mut x.0, g, h, f)
                }
            },
            "modular product" => |t, [a, b, f], [x, ..]| {
                if a.length.max(b.length) < f.length {
                    nmod_poly_mulmod_preinv(&mut x.0, a, b, f, t.preinverse())
                } else {
                    nmod_poly_mulmod(&mut x.0, a, b, f)
                }
            },
            "modular inverse" => |_, [a, _, f], [x, ..]| {
                if nmod_poly_invmod(&mut x.0, a, f) == 0 {
                    x.set(&[]);
                }
            },
            "high series power" => {
                |t, [a, ..], [x, ..]| nmod_poly_pow_trunc(&mut x.0, a, HIGH, t.len as _)
            }
            "high modular power" => |t, [a, _, f], [x, ..]| {
                nmod_poly_powmod_ui_binexp_preinv(&mut x.0, a, HIGH, f, t.preinverse())
            },
            "composition" => |_, [a, b, _], [x, ..]| nmod_poly_compose(&mut x.0, a, b),
            "power" => |t, [a, ..], [x, ..]| nmod_poly_pow(&mut x.0, a, t.len as u64 % 20),
            "derivative" => |_, [a, ..], [x, ..]| nmod_poly_derivative(&mut x.0, a),
            "integral" => |_, [a, ..], [x, ..]| nmod_poly_integral(&mut x.0, a),
            "value" => |_, [a, _, c], [x, ..]| x.set(&[nmod_poly_evaluate_nmod(a, constant(c))]),
            "irreducibility" => |_, [a, ..], [x, ..]| x.set(&[nmod_poly_is_irreducible(a) as u64]),
            "roots" => |_, [a, ..], out| {
                set(out, flatten(flint_factors(|list| nmod_poly_roots(list, a, 1))))
            },
            "square-free parts" => |_, [a, ..], out| {
                set(out, flatten(flint_factors(|list| nmod_poly_factor_squarefree(list, a))))
            },
            "factoring" => |_, [a, ..], out| {
                set(out, flatten(flint_factors(|list| _ = nmod_poly_factor(list, a))))
            },
            _ => panic!("no operation {operation}"),
        }
    }
}
