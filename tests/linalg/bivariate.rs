use polyntt::Error;
use polyntt::linalg::Bivariate;

use crate::common::*;
use crate::oracle::*;

type Term = (usize, usize, u64);

fn curve(p: u128, terms: &[Term]) -> Bivariate {
    Bivariate::new(&ring(p), terms.iter().copied()).unwrap()
}

fn random_curve(random: &mut Random, p: u128, (x, y): (usize, usize)) -> Bivariate {
    let terms = (0..(x + 1) * (y + 1)).map(|k| (k % (x + 1), k / (x + 1), random.below(p)));
    Bivariate::new(&ring(p), terms).unwrap()
}

fn product(f: &Bivariate, g: &Bivariate) -> Bivariate {
    let p = f.ring().modulus();
    let terms = f
        .terms()
        .flat_map(|a| g.terms().map(move |b| (a.0 + b.0, a.1 + b.1, mul_mod(a.2, b.2, p))));
    Bivariate::new(f.ring(), terms).unwrap()
}

/// The entries of Sylvester's matrix, as polynomials in `x`.
fn sylvester(f: &Bivariate, g: &Bivariate) -> Vec<Vec<Vec<u64>>> {
    let [m, n] = [f, g].map(|f| f.terms().map(|term| term.1).max().unwrap());
    let row = |f: &Bivariate, top: usize| {
        let mut row = vec![Vec::new(); m + n];
        for (i, j, c) in f.terms() {
            row[top - j].resize(i + 1, 0);
            row[top - j][i] = c;
        }
        row
    };
    (0..n).map(|k| row(f, m + k)).chain((0..m).map(|k| row(g, n + k))).collect()
}

/// Laplace's expansion along the first row.
fn expand(rows: &[Vec<Vec<u64>>], columns: &[usize], p: u128) -> Vec<u64> {
    let Some((row, rest)) = rows.split_first() else { return vec![1] };
    let mut sum = Vec::new();
    for (k, &j) in columns.iter().enumerate().filter(|&(_, &j)| !row[j].is_empty()) {
        let others = [&columns[..k], &columns[k + 1..]].concat();
        let term = naive_product(&row[j], &expand(rest, &others, p), p);
        sum.resize(sum.len().max(term.len()), 0);
        let add = if k % 2 == 0 { add_mod } else { sub_mod };
        sum.iter_mut().zip(term).for_each(|(sum, c)| *sum = add(*sum, c, p));
    }
    sum.truncate(sum.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
    sum
}

#[test]
fn resultants_are_sylvester_determinants() {
    let random = &mut Random::new(1);
    let degrees = [(0, 0), (3, 0), (0, 2), (1, 1), (5, 3), (2, 3)];
    let small = [2, 3, 7, NTT30, PRIME64]
        .into_iter()
        .flat_map(|p| degrees.into_iter().flat_map(move |f| degrees.map(|g| (p, f, g))));
    // 1031^2 is past the fields with tables.
    for (p, f, g) in small.chain([(2, (300, 1), (200, 2)), (1031, (400, 1), (300, 2))]) {
        let (f, g) = (random_curve(random, p, f), random_curve(random, p, g));
        let expected = if f.terms().next().and(g.terms().next()).is_some() {
            let rows = sylvester(&f, &g);
            expand(&rows, &Vec::from_iter(0..rows.len()), p)
        } else {
            Vec::new()
        };
        assert_eq!(f.resultant(&g).unwrap().coefficients(), expected, "{f:?} {g:?}");
    }
}

#[test]
fn leading_coefficients_that_vanish_on_the_first_points() {
    let (random, p) = (&mut Random::new(2), NTT30);
    let one = curve(p, &[(0, 0, 1)]);
    let vanishing =
        (0..9).fold(one, |f, k| product(&f, &curve(p, &[(1, 0, 1), (0, 0, sub_mod(0, k, p))])));
    let lower = random_curve(random, p, (9, 11));
    let f = Bivariate::new(
        &ring(p),
        lower.terms().chain(vanishing.terms().map(|(i, _, c)| (i, 12, c))),
    )
    .unwrap();
    let g = random_curve(random, p, (20, 15));
    let (resultant, rows) = (f.resultant(&g).unwrap(), sylvester(&f, &g));
    for x in [0, 3, random.below(p)] {
        let matrix = from_fn(p, (27, 27), |i, j| evaluate(&rows[i][j], x, p));
        assert_eq!(evaluate(resultant.coefficients(), x, p), rank_and_determinant(&matrix).1);
    }
}

#[test]
fn common_zeros_are_those_of_a_search() {
    let (random, mut found) = (&mut Random::new(3), 0);
    for p in [2, 3, 5, 31] {
        for round in 0..60 {
            let (f, g) =
                (random_curve(random, p, (3, round % 4)), random_curve(random, p, (2, round % 3)));
            let zeros = f.common_zeros(&g, round as u64);
            if zeros == Err(Error::SharedComponent) {
                let swapped = f.swap_variables().unwrap().resultant(&g.swap_variables().unwrap());
                assert!(f.resultant(&g).unwrap().is_zero() || swapped.unwrap().is_zero());
                continue;
            }
            let vanishes = |f: &Bivariate, (x, y)| {
                let term = |(i, j, c)| {
                    mul_mod(c, mul_mod(pow_mod(x, i as u64, p), pow_mod(y, j as u64, p), p), p)
                };
                f.terms().fold(0, |sum, t| add_mod(sum, term(t), p)) == 0
            };
            let plane = (0..(p * p) as u64).map(|k| (k / p as u64, k % p as u64));
            let expected = Vec::from_iter(plane.filter(|&at| vanishes(&f, at) && vanishes(&g, at)));
            found += expected.len();
            assert_eq!(zeros, Ok(expected));
        }
    }
    assert!(found > 100);
}

#[test]
fn spurious_roots_and_shared_components() {
    // x y = 1 and x y = 2 meet only at infinity, above x = 0.
    let (f, g) = (curve(7, &[(1, 1, 1), (0, 0, 6)]), curve(7, &[(1, 1, 1), (0, 0, 5)]));
    assert_eq!(f.resultant(&g).unwrap().coefficients(), [0, 6]);
    assert_eq!(f.common_zeros(&g, 0), Ok(vec![]));
    for factor in [&[(1, 0, 1), (0, 1, 1)], &[(2, 0, 1), (0, 0, 1)], &[(0, 1, 1), (0, 0, 3)]] {
        let factor = curve(7, factor);
        assert_eq!(
            product(&f, &factor).common_zeros(&product(&g, &factor), 0),
            Err(Error::SharedComponent)
        );
    }
    let (zero, one) = (curve(7, &[]), curve(7, &[(0, 0, 1)]));
    assert_eq!(
        (zero.common_zeros(&f, 0), zero.common_zeros(&one, 0)),
        (Err(Error::SharedComponent), Ok(vec![]))
    );
    assert_eq!(curve(8, &[]).resultant(&curve(8, &[])), Err(Error::NotPrime { modulus: 8 }));
    assert!(matches!(f.resultant(&curve(5, &[])), Err(Error::Incompatible { .. })));
    assert!(matches!(Bivariate::new(&ring(7), [(usize::MAX, 0, 1)]), Err(Error::TooLarge { .. })));
}

#[test]
fn resultants_with_a_small_degree_or_a_tiny_field() {
    let (f, g) = (curve(2, &[(0, 1, 1), (100_000, 0, 1)]), curve(2, &[(0, 1, 1), (0, 0, 1)]));
    assert_eq!(f.resultant(&g).unwrap().to_string(), "x^100000 + 1");
    let random = &mut Random::new(9);
    for p in [2, 3, NTT30] {
        // Gaps among the powers of y make the degrees of the remainders fall by more than one.
        for (f, g) in [
            (&[0, 4][..], &[0, 1, 4][..]),
            (&[1, 5], &[0, 3]),
            (&[0, 2], &[0, 2, 6]),
            (&[0, 1, 2], &[0, 1]),
        ] {
            let [f, g] = [f, g].map(|powers| {
                let terms = powers.iter().flat_map(|&j| (0..40).map(move |i| (i, j)));
                curve(p, &Vec::from_iter(terms.map(|(i, j)| (i, j, random.below(p)))))
            });
            let rows = sylvester(&f, &g);
            assert_eq!(
                f.resultant(&g).unwrap().coefficients(),
                expand(&rows, &Vec::from_iter(0..rows.len()), p)
            );
        }
    }
}
