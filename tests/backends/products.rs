//! Whole products.
use crate::common::*;
use polyntt::mul;
#[test]
fn windows() {
    let mut r = Random::new(1);
    for n in [
        2,
        17,
        257,
        12289,
        NTT30,
        BABY_BEAR,
        1000000007,
        1 << 30,
        (1 << 31) - 1,
        1 << 32,
        0xfff00001,
        NTT50,
        (1 << 50) - 1,
        29 << 57 | 1,
        PRIME60,
        GOLDILOCKS,
        PRIME64,
        1 << 64,
    ] {
        for ring in rings(n) {
            for it in 0..150 {
                let mut l = || {
                    let m = 1 << r.index(15);
                    r.index(m) + 1
                };
                let (la, lb) = (l(), l());
                let (a, b) = if it % 3 == 0 {
                    (vec![(n - 1) as u64; la], vec![(n - 1) as u64; lb])
                } else {
                    (r.residues(n, la), r.residues(n, lb))
                };
                let (start, len) = if it % 2 == 0 {
                    (0, la + lb - 1)
                } else {
                    (r.index(la + lb), r.index(la + lb) + 1)
                };
                let mut out = vec![1; len];
                mul::middle_product(&ring, &mut out, &a, &b, start).unwrap();
                for k in [0, len - 1, r.index(len), r.index(len), r.index(len), r.index(len)] {
                    assert_eq!(
                        out[k],
                        coefficient(&a, &b, start + k, n),
                        "{ring:?} {la} {lb} {start} {len} {k}"
                    );
                }
            }
        }
    }
}
