//! Slice arithmetic and the last step of the CRT, on short, unaligned and extreme input.

use polyntt::ring::vector;
use polyntt::{Error, Word, Zn};
use polyntt_kernels::vectors::MAX_SCHOOLBOOK_LEN;
use polyntt_kernels::{Words, WordsMut};

use crate::common::*;

type Operation<'a, W> = &'a dyn Fn(&mut [W], &[W]) -> polyntt::Result<()>;

fn elementwise<W: Word>(ring: &Zn, random: &mut Random, len: usize) {
    let n = ring.modulus();
    // Dropping the first word leaves the slices unaligned.
    let (x, y, c) =
        (random.extremes(n, len + 1), random.extremes(n, len + 1), random.extremes(n, 1)[0]);
    let words = |x: &[u64]| x.iter().map(|&x| W::truncate(x)).collect::<Vec<_>>();
    let check = |operation: Operation<'_, W>, expected: &dyn Fn(u64, u64) -> u64| {
        let mut out = words(&x);
        operation(&mut out[1..], &words(&y)[1..]).unwrap();
        let expected: Vec<_> = x.iter().zip(&y).skip(1).map(|(&x, &y)| expected(x, y)).collect();
        assert_eq!(out[1..], words(&expected), "{ring:?}");
    };
    check(&|x, y| vector::add(ring, x, y), &|x, y| add_mod(x, y, n));
    check(&|x, y| vector::sub(ring, x, y), &|x, y| sub_mod(x, y, n));
    check(&|x, y| vector::mul(ring, x, y), &|x, y| mul_mod(x, y, n));
    check(&|x, _| vector::neg(ring, x), &|x, _| sub_mod(0, x, n));
    check(&|x, _| vector::scale(ring, x, W::truncate(c)), &|x, _| mul_mod(x, c, n));
    check(&|x, y| vector::add_scaled(ring, x, y, W::truncate(c)), &|x, y| {
        add_mod(x, mul_mod(y, c, n), n)
    });
    check(&|out, y| vector::sum(ring, out, &words(&x)[1..], y), &|x, y| add_mod(x, y, n));
    check(&|out, y| vector::difference(ring, out, y, &words(&x)[1..]), &|x, y| sub_mod(y, x, n));
    check(&|out, y| vector::product(ring, out, y, y), &|_, y| mul_mod(y, y, n));
    check(&|out, y| vector::scaled(ring, out, y, W::truncate(c)), &|_, y| mul_mod(y, c, n));
    check(&|sum, y| vector::add_product(ring, sum, y, &words(&x)[1..]), &|x, y| {
        add_mod(x, mul_mod(x, y, n), n)
    });
    check(&|x, _| vector::add_constant(ring, x, W::truncate(c)), &|x, _| add_mod(x, c, n));
    for range in [x[0]..=y[0], (n / 2) as u64..=(n - 1) as u64] {
        let ends = W::truncate(*range.start())..=W::truncate(*range.end());
        check(&|x, _| vector::add_where(ring, x, ends.clone(), W::truncate(c)), &|x, _| {
            if range.contains(&x) { add_mod(x, c, n) } else { x }
        });
    }
    let any = random.extremes(1 << W::BITS, len);
    let mut reduced = words(&any);
    vector::reduce(ring, &mut reduced).unwrap();
    assert!(reduced.iter().zip(any).all(|(&r, x)| r.into() == mul_mod(x, 1, n)), "{ring:?}");

    let dot = x.iter().zip(&y).skip(1).fold(0, |sum, (&x, &y)| add_mod(sum, mul_mod(x, y, n), n));
    assert_eq!(
        vector::dot(ring, &words(&x)[1..], &words(&y)[1..]),
        Ok(W::truncate(dot)),
        "{ring:?}"
    );

    // The last shows only in the upper half of a word.
    let bad_words = [n, (1 << W::BITS) - 1, 1 << 32].map(u64::try_from).into_iter().flatten();
    for bad in bad_words.filter(|&bad| (n..1 << W::BITS).contains(&bad.into())) {
        let (mut unreduced, place) = (words(&x), random.index(len + 1));
        unreduced[place] = W::truncate(bad);

        // These have done a part of their work when they meet the word.
        let operations: [Operation<'_, W>; 4] = [
            &|x, y| vector::add(ring, x, y),
            &|x, y| vector::sub(ring, x, y),
            &|x, y| vector::dot(ring, x, y).map(drop),
            &|x, y| vector::check(ring, y).and_then(|()| vector::neg(ring, x)),
        ];
        for (operation, operand) in operations.iter().flat_map(|f| [(f, 0), (f, 1)]) {
            let mut operands = [words(&y), words(&x)];
            operands[operand] = unreduced.clone();
            let [mut a, b] = operands.clone();
            let refusal = operation(&mut a, &b);
            assert!(matches!(refusal, Err(Error::Unreduced { index, .. }) if index == place));
            assert_eq!(a, operands[0], "{ring:?}");
        }
        for operand in 0..3 {
            let mut operands = [words(&y), words(&y), words(&x)];
            operands[operand] = unreduced.clone();
            let [mut sum, a, b] = operands.clone();
            let refusal = vector::add_product(ring, &mut sum, &a, &b);
            assert!(matches!(refusal, Err(Error::Unreduced { index, .. }) if index == place));
            assert_eq!(sum, operands[0], "{ring:?}");
        }
    }
}

#[test]
fn elementwise_operations_and_checks() {
    let mut random = Random::new(1);
    for ring in limit_moduli().into_iter().flat_map(rings) {
        for len in [0, 1, 3, 4, 7, 8, 9, 16, 17, 33, 64, 290] {
            elementwise::<u64>(&ring, &mut random, len);
            if ring.modulus() <= 1 << 32 {
                elementwise::<u32>(&ring, &mut random, len);
            }
        }
    }
}

#[test]
fn schoolbook_windows() {
    let mut random = Random::new(2);
    for (platform, n) in
        platforms().into_iter().flat_map(|p| limit_moduli().into_iter().map(move |n| (p, n)))
    {
        let kernels = kernels(n, platform);
        for (short, long) in
            [(1, 1), (3, 2), (9, 17), (13, 900), (40, 50), (MAX_SCHOOLBOOK_LEN, 300)]
        {
            let (a, b) = (random.extremes(n, short), random.extremes(n, long));
            let start = random.index(short);
            let mut out = vec![1; short + long + 1 - start];
            kernels.wide.schoolbook(&mut out, &a, &b, start);
            for k in (0..out.len()).rev().step_by(1 + short / 8) {
                assert_eq!(
                    out[k],
                    coefficient(&a, &b, start + k, n),
                    "{n} on {platform:?}, {short} by {long}"
                );
            }
        }
        let (largest, mut middle) = (vec![(n - 1) as u64; MAX_SCHOOLBOOK_LEN], [0]);
        kernels.wide.schoolbook(&mut middle, &largest, &largest, MAX_SCHOOLBOOK_LEN - 1);
        assert_eq!(u128::from(middle[0]), MAX_SCHOOLBOOK_LEN as u128 % n);
    }
}

#[test]
fn recombination() {
    let mut random = Random::new(3);
    for (platform, n) in
        platforms().into_iter().flat_map(|p| limit_moduli().into_iter().map(move |n| (p, n)))
    {
        for (count, len, is_narrow) in [
            (1, 9, false),
            (2, 1, false),
            (2, 21, false),
            (3, 40, false),
            (4, 40, false),
            (2, 7, true),
            (3, 75, true),
        ] {
            let is_narrow = is_narrow && n < 1 << 30;
            let bound = if is_narrow { 1 << 30 } else { 1 << 50 };
            let (radices, offset) = (random.residues(1 << 50, count), random.extremes(n, 1)[0]);
            let digits: Vec<_> = (0..count).map(|_| random.extremes(bound, len)).collect();
            let mut out = vec![0; len];
            let narrow =
                Vec::from_iter(digits.iter().filter(|_| is_narrow).map(|digits| narrowed(digits)));
            let row =
                |j: usize| if is_narrow { Words::U32(&narrow[j]) } else { Words::U64(&digits[j]) };
            let slices = Vec::from_iter((0..count).map(row));
            let weight = |j: usize| radices[..j].iter().fold(1, |x, &radix| mul_mod(x, radix, n));
            kernels(n, platform).recombiner.combine(
                WordsMut::U64(&mut out),
                &slices,
                &Vec::from_iter((0..count).map(weight)),
                offset,
            );
            for (i, &out) in out.iter().enumerate() {
                let value = (0..count)
                    .rev()
                    .fold(0, |x, j| add_mod(mul_mod(x, radices[j], n), digits[j][i], n));
                assert_eq!(out, add_mod(value, offset, n), "{n} on {platform:?}");
            }
        }
    }
}
