//! The arithmetic of single words, against FLINT's.

use flint3_sys::*;
use polyntt::ring::is_prime;
use polyntt::{Ring, Zn};

use crate::Random;

/// One case: a modulus of any kind, and then a prime.
pub fn compare(random: &mut Random) {
    let ((n, ring), p) = (random.ring(), random.prime());
    let ([a, b], e) = ([(); 2].map(|()| random.awkward_residues(n, 1)[0]), random.word());
    let (field, x) = (Zn::new(p).unwrap(), random.awkward_residues(p, 1)[0]);
    // SAFETY: these take words, and the residues are reduced.
    unsafe {
        let (reciprocal, mut inverse) = (n_preinvert_limb(n), 0);
        assert_eq!(is_prime(n), n_is_prime(n) != 0, "{n}");
        assert_eq!(ring.mul(&a, &b), n_mulmod2_preinv(a, b, n, reciprocal), "{a} {b} mod {n}");
        assert_eq!(ring.pow(&a, e), n_powmod2_ui_preinv(a, e, n, reciprocal), "{a}^{e} mod {n}");
        let is_unit = n_gcdinv(&mut inverse, a, n) == 1;
        assert_eq!(ring.inv(&a).ok(), is_unit.then_some(inverse), "1/{a} mod {n}");
        let root = n_sqrtmod(x, p);
        let root = (root != 0 || x == 0).then(|| root.min(p - root));
        assert_eq!(field.sqrt(&x).ok(), root, "the root of {x} mod {p}");
        assert_eq!(field.primitive_root(), Ok(n_primitive_root_prime(p)), "{p}");
    }
}
