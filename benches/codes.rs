//! Reed-Solomon codes, secret sharing, and products over GF(2^m).

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use polyntt::Zn;
use polyntt::codes::{ByteCode, Encoding, EvaluationCode, sharing};
use polyntt::field::BinaryField;
use polyntt::poly::Poly;

/// Words that look random, below `2^bits`.
fn scrambled(len: usize, bits: u32) -> Vec<u64> {
    (1..=len as u64).map(|i| i.pow(3).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)).collect()
}

fn bytes(len: usize) -> Vec<u8> {
    scrambled(len, 8).into_iter().map(|byte| byte as u8).collect()
}

fn byte_code(c: &mut Criterion) {
    let (code, mut message, mut word) = (ByteCode::ccsds().unwrap(), bytes(223), [0; 255]);
    c.bench_function("ccsds/encode", |b| b.iter(|| code.encode(&mut word, black_box(&message))));
    code.encode(&mut word, &message).unwrap();
    word.iter_mut().step_by(16).for_each(|byte| *byte ^= 0x5a);
    c.bench_function("ccsds/16 errors", |b| {
        b.iter(|| code.decode(&mut message, &word, &[]).unwrap())
    });
}

fn evaluation_code(c: &mut Criterion) {
    let (field, n) = (Zn::new(998_244_353).unwrap(), 1 << 12);
    let (mut word, mut message) = (Vec::from_iter(0..n as u64), scrambled(n / 2, 29));
    let code = EvaluationCode::new(&field, &word, n / 2, Encoding::Plain).unwrap();
    code.encode(&mut word, &message).unwrap();
    word.iter_mut().step_by(4).zip(scrambled(n, 28)).for_each(|(symbol, noise)| *symbol = noise);
    c.bench_function("gao/4096", |b| b.iter(|| code.decode(&mut message, &word, &[]).unwrap()));
}

fn secret_sharing(c: &mut Criterion) {
    let secret = bytes(1 << 16);
    c.bench_function("sharing/split 64 KiB", |b| {
        b.iter(|| sharing::split_bytes(&secret, 3, 5).unwrap())
    });
    let shares = sharing::split_bytes(&secret, 3, 5).unwrap();
    c.bench_function("sharing/recover 64 KiB", |b| {
        b.iter(|| sharing::recover_bytes(&shares).unwrap())
    });
}

fn binary_products(c: &mut Criterion) {
    for degree in [8, 16, 64] {
        let a = Poly::new(&BinaryField::new(degree).unwrap(), scrambled(1 << 12, degree)).unwrap();
        let other = a.reversed(1 << 12).unwrap();
        c.bench_function(&format!("product/GF(2^{degree})"), |b| {
            b.iter(|| a.try_mul(&other).unwrap())
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = byte_code, evaluation_code, secret_sharing, binary_products
}
criterion_main!(benches);
