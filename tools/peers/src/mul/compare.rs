//! Products and their windows against FLINT's, modulo words of every kind.

use polyntt::mul;

use super::rivals::flint_product;
use crate::Random;
use crate::shapes::Part;

pub fn compare(random: &mut Random, cases: usize) -> usize {
    let mut count = 0;
    while count < cases {
        crate::ring::compare(random);
        count += 1;
        let (n, ring) = random.ring();
        for _ in 0..4 {
            let bits = if random.index(100) == 0 { 18 } else { 11 };
            let lengths = (random.length(bits).max(1), random.length(bits).max(1));
            let a = random.awkward_residues(n, lengths.0);
            let other_len = if random.index(2) == 0 { lengths.0 } else { lengths.1 };
            let other = random.awkward_residues(n, other_len);
            let b = if random.index(8) == 0 { &a } else { &other };
            let mut expected = vec![0; a.len() + b.len() - 1];
            flint_product(n, Part::Whole, expected.len(), [&a, b])(&mut expected);

            let mut out = vec![1; expected.len()];
            mul::product(&ring, &mut out, &a, b).unwrap();
            assert!(out == expected, "product mod {n}, {} by {}", a.len(), b.len());
            let start = if random.index(2) == 0 { 0 } else { random.index(expected.len()) };
            let len = random.index(expected.len() - start + 1);
            out.fill(1);
            mul::middle_product(&ring, &mut out[..len], &a, b, start).unwrap();
            assert!(
                out[..len] == expected[start..][..len],
                "window mod {n}, {} by {}, {start}+{len}",
                a.len(),
                b.len()
            );
            count += 2;
        }
    }
    count
}
