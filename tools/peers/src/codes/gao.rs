//! Gao's decoder, beside the same steps in FLINT: interpolation, half-gcd, division.
//!
//! FLINT too gets its subproduct tree and its weights beforehand. It is not asked for the positions
//! of the errors, which cost polyntt one more evaluation.

use std::iter;

use flint3_sys as flint;
use polyntt::codes::{Encoding, EvaluationCode};
use polyntt::{Ring, Zn};

use super::positions;
use crate::mul::rivals::flint_modulus;
use crate::race::Race;
use crate::report::duration;
use crate::{Filter, Random, Report, against, memory};

const NTT30: u64 = 998_244_353;

struct FlintCode {
    p: u64,
    k: usize,
    tree: *mut *mut u64,
    weights: Vec<u64>,
    vanishing: Vec<u64>,
}

fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1)]
}

impl FlintCode {
    fn new(p: u64, points: &[u64], k: usize) -> Self {
        let (mut weights, mut vanishing) = (points.to_vec(), vec![0; points.len() + 1]);
        let (n, modulus) = (points.len() as _, || flint_modulus(p));
        // SAFETY: the lengths are as FLINT asks, and the points are distinct.
        unsafe {
            let tree = flint::_nmod_poly_tree_alloc(n);
            flint::_nmod_poly_tree_build(tree, points.as_ptr(), n, modulus());
            flint::_nmod_poly_interpolation_weights(weights.as_mut_ptr(), tree, n, modulus());
            flint::_nmod_poly_product_roots_nmod_vec(
                vanishing.as_mut_ptr(),
                points.as_ptr(),
                n,
                modulus(),
            );
            Self { p, k, tree, weights, vanishing }
        }
    }

    fn decode(&self, received: &[u64]) -> Option<Vec<u64>> {
        let (n, k, modulus) = (self.weights.len(), self.k, || flint_modulus(self.p));
        assert_eq!(received.len(), n);
        let padded = |a: &[u64]| {
            (a.len() <= k).then(|| a.iter().copied().chain(iter::repeat(0)).take(k).collect())
        };
        let mut word = vec![0; n];
        // SAFETY: every output has the length that FLINT asks for, and each divisor and each
        // operand of a product or the half-gcd is nonzero, with the longer one first.
        unsafe {
            let weights = self.weights.as_ptr();
            flint::_nmod_poly_interpolate_nmod_vec_fast_precomp(
                word.as_mut_ptr(),
                received.as_ptr(),
                self.tree,
                weights,
                n as _,
                modulus(),
            );
            let word = trimmed(&word);
            if word.len() <= k {
                return padded(word);
            }
            // Without the low k coefficients, the half-gcd halts exactly where Gao's decoder does.
            let (a, b) = (&self.vanishing[k..], &word[k..]);
            let mut room = [(); 6].map(|()| vec![0; a.len()]);
            let [m0, m1, m2, m3, r0, r1] = room.each_mut().map(|entry| entry.as_mut_ptr());
            let (mut lens, mut len0, mut len1) = ([0; 4], 0, 0);
            flint::_nmod_poly_hgcd(
                [m0, m1, m2, m3].as_mut_ptr(),
                lens.as_mut_ptr(),
                r0,
                &mut len0,
                r1,
                &mut len1,
                a.as_ptr(),
                a.len() as _,
                b.as_ptr(),
                b.len() as _,
                modulus(),
            );
            // The remainder is ±(m0 word - m2 vanishing), and its cofactor ±m0.
            let (locator, other) = (&room[0][..lens[0] as usize], &room[2][..lens[2] as usize]);
            let product = |a: &[u64], b: &[u64]| {
                let (mut out, (a, b)) =
                    (vec![0; 2 * n + 1], if a.len() >= b.len() { (a, b) } else { (b, a) });
                if !b.is_empty() {
                    flint::_nmod_poly_mul(
                        out.as_mut_ptr(),
                        a.as_ptr(),
                        a.len() as _,
                        b.as_ptr(),
                        b.len() as _,
                        modulus(),
                    );
                }
                out
            };
            let (mut remainder, subtrahend) =
                (product(word, locator), product(&self.vanishing, other));
            let out = remainder.as_mut_ptr();
            flint::_nmod_vec_sub(
                out,
                out,
                subtrahend.as_ptr(),
                (n + locator.len()) as _,
                modulus(),
            );
            let remainder = trimmed(&remainder);
            if remainder.len() < locator.len() {
                return padded(&[]).filter(|_| remainder.is_empty());
            }
            let (mut q, mut r) =
                (vec![0; remainder.len() + 1 - locator.len()], vec![0; locator.len()]);
            flint::_nmod_poly_divrem(
                q.as_mut_ptr(),
                r.as_mut_ptr(),
                remainder.as_ptr(),
                remainder.len() as _,
                locator.as_ptr(),
                locator.len() as _,
                modulus(),
            );
            padded(&q).filter(|_| trimmed(&r).is_empty())
        }
    }
}

impl Drop for FlintCode {
    fn drop(&mut self) {
        // SAFETY: it came from `_nmod_poly_tree_alloc` with this length.
        unsafe { flint::_nmod_poly_tree_free(self.tree, self.weights.len() as _) }
    }
}

/// A message, and its word with errors.
struct Case {
    code: EvaluationCode,
    message: Vec<u64>,
    received: Vec<u64>,
}

impl Case {
    fn new(ring: &Zn, points: &[u64], k: usize, errors: usize, random: &mut Random) -> Self {
        let (p, code) =
            (ring.modulus() as u64, EvaluationCode::new(ring, points, k, Encoding::Plain).unwrap());
        let (message, mut received) = (random.residues(p, k), points.to_vec());
        code.encode(&mut received, &message).unwrap();
        for i in positions(random, points.len(), errors) {
            received[i] = ring.add(&received[i], &(1 + random.below(p - 1)));
        }
        Self { code, message, received }
    }

    /// Rate 1/2, with as many errors as can be corrected.
    fn hardest(p: u64, n: usize, at_roots: bool) -> Self {
        let (ring, random) = (Zn::new(p).unwrap(), &mut Random::new(n as u64));
        let mut points = random.distinct(p, n);
        if at_roots {
            let root = ring.pow(&ring.primitive_root().unwrap(), (p - 1) / n as u64);
            points = iter::successors(Some(1), |x| Some(ring.mul(x, &root))).take(n).collect();
        }
        Self::new(&ring, &points, n / 2, n / 4, random)
    }

    fn decode(&self) -> Option<Vec<u64>> {
        let mut message = vec![0; self.message.len()];
        self.code.decode(&mut message, &self.received, &[]).ok().map(|_| message)
    }

    fn check(&self, decoded: Option<Vec<u64>>) {
        assert!(decoded.as_ref() == Some(&self.message));
    }
}

pub fn race(filter: &Filter, report: &mut Report) {
    let mut race = Race::new("gao", "Gao's decoder, k = n/2, with n/4 errors", "symbols");
    let cases = [
        ("998244353, arbitrary points", NTT30, false),
        ("998244353, roots of unity", NTT30, true),
        ("2^60-93, arbitrary points", (1 << 60) - 93, false),
    ];
    let mut largest = Vec::new();
    for (name, p, at_roots) in cases {
        for n in race.sizes(filter, name, &[1 << 5, 1 << 8, 1 << 12, 1 << 16]) {
            let case = Case::hardest(p, n, at_roots);
            let mut ours = || case.check(case.decode());
            if race.run_against_commit(name, n, &mut ours) {
                continue;
            }
            let flint = FlintCode::new(p, case.code.points(), n / 2);
            let mut theirs = || case.check(flint.decode(&case.received));
            race.run(name, n, &mut ours, &mut [("FLINT", &mut theirs)]);
        }
        if p == NTT30 && race.admits(filter, name, 1 << 20) {
            let case = Case::hardest(p, 1 << 20, at_roots);
            let time = duration(Race::new(race.name, &race.title, race.unit).seconds(
                name,
                1 << 20,
                &mut || case.check(case.decode()),
            ));
            if against::is_on() {
                continue;
            }
            let peak = format!("{} MiB", memory::peak("codes", &at_roots.to_string()));
            largest.push(vec![name.into(), time, peak]);
        }
    }
    report.race(&race);
    report.table("The same at n = 2^20", &["case", "time", "peak memory"], &largest);
}

pub fn peak(job: &str) {
    let case = Case::hardest(NTT30, 1 << 20, job.parse().unwrap());
    case.check(case.decode());
}

/// Within the radius and beyond it, both decoders give the same message or both refuse.
pub fn compare(random: &mut Random) {
    let p = if random.index(3) == 0 { [2, 3, 5, 17, 257][random.index(5)] } else { random.prime() };
    let n = (random.length(10) as u64).clamp(2, p) as usize;
    let (points, k) = (random.distinct(p, n), 1 + random.index(n));
    let radius = (n - k) / 2;
    let errors = [radius, radius + 1, random.index(radius + 1), random.index(n)][random.index(4)];
    let case = Case::new(&Zn::new(p).unwrap(), &points, k, errors, random);
    let decoded = case.decode();
    assert_eq!(
        decoded,
        FlintCode::new(p, &points, k).decode(&case.received),
        "mod {p}: ({n}, {k})"
    );
    if errors <= radius {
        case.check(decoded);
    }
}
