//! Generator-polynomial codes on bytes.

use polyntt::Backend;
use polyntt::codes::Encoding::{Plain, Systematic};
use polyntt::codes::{ByteCode, GeneratorCode, Parameters};
use polyntt::field::BinaryField;

use crate::common::Random;
use crate::{channel, refused};

fn encode(code: &ByteCode, message: &[u8]) -> Vec<u8> {
    let mut word = vec![0; code.word_len()];
    code.encode(&mut word, message).map(|()| word).unwrap()
}

#[test]
fn qr_parity() {
    let data = [32, 91, 11, 120, 209, 114, 220, 77, 67, 64, 236, 17, 236, 17, 236, 17];
    let parity = [196, 35, 39, 119, 235, 215, 231, 226, 93, 23];
    assert_eq!(encode(&ByteCode::qr(26, 16).unwrap(), &data), [&data[..], &parity].concat());
}

/// The parities are libfec's, for the message 0, 1, 2, ...
#[test]
fn presets_agree_with_libfec() {
    let presets = [
        (ByteCode::ccsds(), "4ffb92dd557ec67f27fb8982cf58f8fd028ad117fcef6b2793d0418826578651"),
        (
            ByteCode::ccsds_conventional(),
            "2fbd4fb4748494b9acd554627212eeb3ebed41191de1d36320ea49290b25abcf",
        ),
        (
            ByteCode::ccsds().unwrap().shortened(100),
            "d5ce9fa9d65a446bc9fbede976d4c5c40bfd69f7b8bb3a71eebac7ec7b97a607",
        ),
        (ByteCode::dvd_inner(), "dd27987cc8364d8b2402"),
        (ByteCode::dvd_outer(), "f838ebd0e98eb102d143e465863671fd"),
    ];
    for (code, parity) in presets {
        let code = code.unwrap();
        let message: Vec<u8> = (0..code.message_len() as u8).collect();
        let word = encode(&code, &message);
        let (start, rest) = word.split_at(message.len());
        assert_eq!(start, message);
        assert_eq!(rest.iter().map(|byte| format!("{byte:02x}")).collect::<String>(), parity);
        channel::exercise(&code, |random| random.word() as u8, &mut Random::new(1));
    }
}

#[test]
fn any_field_first_root_and_step_on_every_back_end() {
    let random = &mut Random::new(2);
    // 0x1F and 0x11B are irreducible, but not primitive.
    for polynomial in [0x3u128, 0x7, 0xB, 0x1F, 0x25, 0x43, 0x89, 0x11B, 0x187] {
        let order = 1 << polynomial.ilog2();
        for (backend, round) in Backend::available().flat_map(|b| (0..24).map(move |i| (b, i))) {
            let field =
                BinaryField::with_polynomial(polynomial).unwrap().with_backend(backend).unwrap();
            let n = if round < 4 { order - 1 } else { 1 + random.index(order - 1) };
            let k = [1, n].get(round).copied().unwrap_or(1 + random.index(n));
            let parameters = Parameters::new(n, k)
                .first_root(random.word() >> random.index(64))
                .root_step([1, 11, 13][round % 3])
                .encoding([Systematic, Plain][round % 2]);
            let code = ByteCode::new(&field, parameters).unwrap();
            channel::exercise(&code, |random| random.index(order) as u8, random);

            let (message, mut word) = (random.residues(order as u128, k), vec![0; n]);
            let general =
                GeneratorCode::new(&field, &field.primitive_element(), parameters).unwrap();
            general.encode(&mut word, &message).unwrap();
            let sent = |symbols: &[u64]| symbols.iter().rev().map(|&x| x as u8).collect::<Vec<_>>();
            assert_eq!(encode(&code, &sent(&message)), sent(&word));
        }
    }
}

#[test]
fn every_word_of_a_tiny_code() {
    let field = BinaryField::new(3).unwrap();
    for (n, k, erasures) in [(5, 1, &[][..]), (5, 2, &[]), (4, 2, &[]), (5, 2, &[3]), (5, 1, &[0])]
    {
        let code = ByteCode::new(&field, Parameters::new(n, k).first_root(5).root_step(3)).unwrap();
        channel::exhaust(&code, &[0, 1, 2, 3, 4, 5, 6, 7], erasures);
    }
}

#[test]
fn refusals() {
    let new = |degree, parameters| ByteCode::new(&BinaryField::new(degree).unwrap(), parameters);
    refused(new(9, Parameters::new(6, 2)), "limit of 8");
    refused(new(8, Parameters::new(100, 2).root_step(3)), "n = 100 is past 85");
    refused(new(8, Parameters::new(2, 1).root_step(0)), "n = 2 is past 1");
    refused(ByteCode::qr(256, 200), "n = 256 is past 255");
    refused(ByteCode::qr(10, 11), "k = 11");
    refused(ByteCode::ccsds().unwrap().shortened(224), "from 1 to 223");
    channel::misuse(&new(4, Parameters::new(6, 2)).unwrap(), 16);
}
