//! Evaluation codes.

use polyntt::codes::Encoding::{Plain, Systematic};
use polyntt::codes::EvaluationCode;
use polyntt::field::{BinaryField, ExtensionField, Gf256, ZechField};
use polyntt::ring::FiniteField;
use polyntt::{Error, PolyRing, Ring};

use crate::common::{GOLDILOCKS, NTT30, PRIME64, Random, ring};
use crate::{channel, elements, horner, refused, shuffled};

#[test]
fn known_answers() {
    let code = EvaluationCode::new(&ring(11), &[0, 1, 2, 3, 4, 5, 6, 7], 4, Plain).unwrap();
    let mut message = [0; 4];
    assert_eq!(code.decode(&mut message, &[5, 7, 1, 2, 9, 4, 1, 5], &[]), Ok(vec![2, 4]));
    assert_eq!(message, [5, 3, 1, 9]);

    let code = EvaluationCode::new(&ring(13), &[1, 2, 3, 4, 5, 6], 2, Plain).unwrap();
    code.decode(&mut message[..2], &[3, 8, 6, 0, 7, 1], &[]).unwrap();
    assert_eq!(message[..2], [11, 7]);

    let (code, mut word) =
        (EvaluationCode::new(&ring(11), &[0, 1, 2, 3, 4, 5], 4, Systematic).unwrap(), [0; 6]);
    code.encode(&mut word, &[5, 7, 10, 2]).unwrap();
    assert_eq!(word, [5, 7, 10, 2, 4, 4]);
}

fn check<F: FiniteField + PolyRing + 'static>(field: &F, points: &[F::Elem], random: &mut Random) {
    let n = points.len();
    for (k, encoding) in
        [(n.div_ceil(2), Plain), (1 + random.index(n), Systematic), (1, Plain), (n, Systematic)]
    {
        let code = EvaluationCode::new(field, points, k, encoding).unwrap();
        let (message, mut word) = (elements(field, k, random), vec![field.zero(); n]);
        code.encode(&mut word, &message).unwrap();
        if encoding == Plain {
            let mut spots = (0..n).step_by(n / 50 + 1);
            assert!(spots.all(|i| word[i] == horner(field, &message, &points[i])), "({n}, {k})");
        } else {
            assert!(word[..k] == message);
        }
        channel::exercise(&code, |random| field.random(&mut || random.word()), random);
    }
}

#[test]
fn arbitrary_points() {
    let random = &mut Random::new(1);
    for p in [2, 3, 257, NTT30, PRIME64] {
        for n in [1, 2, 3, 8, 33, 257, 1500].into_iter().filter(|&n| n <= p) {
            check(&ring(p), &shuffled(0..n as u64, random), random);
        }
    }
}

#[test]
fn roots_of_unity_and_progressions() {
    let random = &mut Random::new(2);
    for (p, n) in [(13, 12), (NTT30, 2), (NTT30, 119), (NTT30, 1024), (GOLDILOCKS, 96), (257, 256)]
    {
        let field = ring(p);
        let g = field.primitive_root().unwrap();
        let root = field.pow(&g, (p as u64 - 1) / n);
        let coset = |shift, root| {
            (0..n).map(|i| field.mul(&shift, &field.pow(&root, i))).collect::<Vec<_>>()
        };
        check(&field, &coset(1, root), random);
        check(&field, &coset(g, field.inv(&root).unwrap()), random);
        check(&field, &shuffled(coset(g, root), random), random);
        check(&field, &coset(g, root)[..n as usize * 3 / 4], random);
        check(&field, &coset(5, g), random);

        let mut repeated = coset(1, root);
        repeated[n as usize - 1] = 1;
        let error = EvaluationCode::new(&field, &repeated, 1, Plain).unwrap_err();
        assert_eq!(error, Error::RepeatedPoint { first: 0, second: n as usize - 1 });
        repeated = [coset(1, root), coset(1, root)].concat();
        let error = EvaluationCode::new(&field, &repeated, 1, Plain).unwrap_err();
        assert_eq!(error, Error::RepeatedPoint { first: 0, second: n as usize });
    }
}

#[test]
fn other_fields() {
    let random = &mut Random::new(3);
    check(&Gf256::new().unwrap(), &shuffled(0..=255, random), random);
    for degree in [9, 64] {
        let field = BinaryField::new(degree).unwrap();
        check(&field, &shuffled(0..400, random), random);
        check(&field, &(0..511).map(|i| field.pow(&2, i)).collect::<Vec<_>>(), random);
    }
    check(&ZechField::new(&ring(3), 5).unwrap(), &shuffled(0..243, random), random);
    let field = ExtensionField::new(&ring(NTT30), 3).unwrap();
    check(&field, &elements(&field, 70, random), random);
}

#[test]
fn every_word_of_a_tiny_code() {
    for (k, erasures) in [(1, &[][..]), (2, &[]), (3, &[]), (2, &[3]), (1, &[0, 4])] {
        let code = EvaluationCode::new(&ring(5), &[3, 0, 1, 4, 2], k, Plain).unwrap();
        channel::exhaust(&code, &[0, 1, 2, 3, 4], erasures);
    }
}

#[test]
fn refusals() {
    let new = |p, points: &[u64], k| EvaluationCode::new(&ring(p), points, k, Plain);
    assert_eq!(new(7, &[1, 2, 3, 2], 2).unwrap_err(), Error::RepeatedPoint { first: 1, second: 3 });
    assert_eq!(new(7, &[0, 0], 1).unwrap_err(), Error::RepeatedPoint { first: 0, second: 1 });
    refused(new(7, &[1, 2], 3), "k = 3");
    refused(new(7, &[1, 2], 0), "k = 0");
    refused(new(7, &[], 1), "n = 0");
    refused(new(7, &[1, 7], 1), "points[1] = 7");
    refused(new(9, &[1, 2], 1), "not prime");
    channel::misuse(&new(7, &[0, 1, 2, 3, 4, 5], 2).unwrap(), 7);
}
