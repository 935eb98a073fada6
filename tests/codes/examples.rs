//! The two example programs.

#[allow(dead_code, reason = "`main` only prints what `run` returns")]
#[path = "../../examples/count_solutions.rs"]
mod count_solutions;
#[allow(dead_code, reason = "`main` only prints what `run` returns")]
#[path = "../../examples/delegate_product.rs"]
mod delegate_product;

use count_solutions::{Formula, Statement};
use polyntt::linalg::Matrix;

use crate::common::{Random, ring};
use crate::refused;

fn data(name: &str) -> String {
    format!("{}/examples/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn a_count_is_proved_despite_faulty_workers() {
    let report = count_solutions::run(&data("cycle16.cnf")).unwrap();
    for line in [
        "384 wrong values repaired",
        "2207 solutions: accepted",
        "forged proof: rejected",
        "finds 2207",
    ] {
        assert!(report.contains(line), "{report}");
    }
}

#[test]
fn proofs_agree_with_counting_and_false_ones_fail() {
    let random = &mut Random::new(1);
    let mut sources = ["p cnf 0 0", "p cnf 3 0", "p cnf 2 1\n0", "p cnf 4 2\n1 -1 0 4 4\n-2\n%\n0"]
        .map(String::from)
        .to_vec();
    for n in 1..=11 {
        let mut literal = || (1 + random.index(n) as i32) * [1, -1][random.index(2)];
        let clauses: String =
            (0..2 * n).map(|_| format!("{} {} {} 0\n", literal(), literal(), literal())).collect();
        sources.push(format!("c random\np cnf {n} {}\n{clauses}", 2 * n));
    }
    for source in sources {
        let formula = Formula::parse(&source).unwrap();
        let (statement, count) = (Statement::new(&formula).unwrap(), formula.count());
        let (mut proof, _) = statement.prove(|_, _| {}).unwrap();
        assert!(statement.verify(count, &proof).unwrap(), "{source}");
        assert!(!statement.verify(count + 1, &proof).unwrap());
        proof[statement.degree] ^= 1;
        assert!(!statement.verify(statement.count(&proof), &proof).unwrap());
    }
}

#[test]
fn malformed_formulas_are_refused() {
    let cases = [
        ("", "is missing"),
        ("1 2 0", "line 1: expected `p cnf"),
        ("p cnf x 1", "two counts"),
        ("p cnf 2 1\n1 3 0", "line 2: `3` is no literal"),
        ("p cnf 2 2\n1 0", "announces 2"),
        ("p cnf 99 1\n99 0", "more than 40"),
    ];
    cases.into_iter().for_each(|(source, cause)| refused(Formula::parse(source).map(drop), cause));
}

#[test]
fn a_product_is_delegated() {
    assert_eq!(delegate_product::run(&[data("a.txt"), data("b.txt")]).unwrap(), "58 64\n139 154\n");
    refused(delegate_product::run(&[data("a.txt"), data("a.txt")]), "do not fit");

    let field = ring(delegate_product::PRIME.into());
    let secret = Matrix::new(&field, 4, 4, [7; 16]).unwrap();
    let mut seen = vec![7];
    let product = delegate_product::delegate(&secret, &secret, |_, a, b| {
        seen.extend([a.entries(), b.entries()].concat());
        a.product(b)
    });
    assert_eq!(product.unwrap().entries(), [196; 16]);
    // All entries of the secret are equal, and no two that the parties saw.
    seen.sort_unstable();
    seen.dedup();
    assert_eq!(seen.len(), 1 + 3 * 32);

    let liar = |point, a: &Matrix, b: &Matrix| a.product(if point == 2 { a } else { b });
    refused(delegate_product::delegate(&secret, &secret, liar), "false answer");
}
