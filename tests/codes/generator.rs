//! Generator-polynomial codes over any field.

use polyntt::PolyRing;
use polyntt::codes::Encoding::{Plain, Systematic};
use polyntt::codes::{GeneratorCode, Parameters};
use polyntt::field::{BinaryField, ZechField};
use polyntt::ring::FiniteField;

use crate::common::{NTT30, Random, ring};
use crate::{channel, elements, horner, refused};

#[test]
fn known_answers() {
    let (field, parameters) = (BinaryField::with_polynomial(0x13).unwrap(), Parameters::new(8, 4));
    let code = GeneratorCode::new(&field, &2, parameters.encoding(Plain)).unwrap();
    assert_eq!(code.generator(), [12, 1, 3, 15, 1]);
    let (mut word, mut message) = ([15, 5, 6, 6, 13, 11, 3, 15], [0; 4]);
    assert_eq!(code.decode(&mut message, &word, &[]), Ok(vec![2, 5]));
    assert_eq!(message, [12, 5, 9, 15]);
    code.encode(&mut word, &message).unwrap();
    assert_eq!(word, [15, 5, 4, 6, 13, 9, 3, 15]);

    GeneratorCode::new(&field, &2, parameters).unwrap().encode(&mut word, &[13, 9, 3, 15]).unwrap();
    assert_eq!(word, [15, 5, 4, 6, 13, 9, 3, 15]);
}

fn check<F: FiniteField + PolyRing>(field: &F, alpha: &F::Elem, n: usize, step: u64) {
    let random = &mut Random::new(n as u64);
    for (k, encoding) in
        [(n.div_ceil(2), Plain), (1 + random.index(n), Systematic), (1, Systematic), (n, Plain)]
    {
        let first = random.word() >> random.index(64);
        let parameters = Parameters::new(n, k).first_root(first).root_step(step).encoding(encoding);
        let code = GeneratorCode::new(field, alpha, parameters).unwrap();
        let mut word = vec![field.zero(); n];
        code.encode(&mut word, &elements(field, k, random)).unwrap();
        let beta = field.pow(alpha, step);
        for i in (0..n - k).step_by(n / 50 + 1) {
            let root = field.mul(&field.pow(&beta, first), &field.pow(&beta, i as u64));
            assert!(field.is_zero(&horner(field, &word, &root)));
        }
        channel::exercise(&code, |random| field.random(&mut || random.word()), random);
    }
}

#[test]
fn any_field_first_root_and_step() {
    for (degree, n, step) in
        [(1, 1, 1), (3, 7, 3), (8, 85, 3), (10, 544, 1), (16, 2000, 7), (64, 100, 5)]
    {
        let field = BinaryField::new(degree).unwrap();
        check(&field, &field.primitive_element(), n, step);
    }
    check(&ring(929), &3, 928, 1);
    check(&ring(NTT30), &3, 2500, 11);
    let field = ZechField::new(&ring(3), 4).unwrap();
    check(&field, &field.primitive_element(), 80, 7);
}

#[test]
fn every_word_of_a_tiny_code() {
    for (n, k, erasures) in [(5, 1, &[][..]), (5, 2, &[]), (4, 2, &[]), (5, 2, &[3]), (5, 1, &[0])]
    {
        let code = GeneratorCode::new(&ring(7), &3, Parameters::new(n, k).first_root(2)).unwrap();
        channel::exhaust(&code, &[0, 1, 2, 3, 4, 5, 6], erasures);
    }
}

#[test]
fn refusals() {
    let new = |p, alpha, parameters| GeneratorCode::new(&ring(p), &alpha, parameters);
    refused(new(7, 3, Parameters::new(4, 5)), "k = 5");
    refused(new(7, 3, Parameters::new(7, 2)), "n = 7 is past 6");
    refused(new(7, 3, Parameters::new(polyntt::MAX_LEN, 2)), "is past 6");
    refused(new(7, 3, Parameters::new(usize::MAX, 2)), "limit");
    refused(new(7, 3, Parameters::new(4, 2).root_step(2)), "n = 4 is past 3");
    refused(new(7, 0, Parameters::new(4, 2)), "alpha");
    refused(new(7, 0, Parameters::new(1, 1).root_step(0)), "alpha");
    refused(new(7, 7, Parameters::new(4, 2)), "not reduced");
    refused(new(8, 3, Parameters::new(2, 1)), "not prime");
    channel::misuse(&new(7, 3, Parameters::new(6, 2)).unwrap(), 7);
}
