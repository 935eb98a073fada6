//! Finite fields, Reed-Solomon codes, secret sharing, checks of products, and the examples on them.

#[path = "../common/mod.rs"]
mod common;

mod bytes;
mod channel;
mod checks;
mod evaluation;
mod examples;
mod fields;
mod generator;
mod shards;
mod sharing;

use common::Random;
use polyntt::Ring;
use polyntt::ring::FiniteField;

fn elements<F: FiniteField>(field: &F, len: usize, random: &mut Random) -> Vec<F::Elem> {
    (0..len).map(|_| field.random(&mut || random.word())).collect()
}

fn nonzero<F: FiniteField>(field: &F, random: &mut Random) -> F::Elem {
    std::iter::repeat_with(|| field.random(&mut || random.word()))
        .find(|x| !field.is_zero(x))
        .unwrap()
}

fn shuffled<T>(items: impl IntoIterator<Item = T>, random: &mut Random) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    (1..items.len()).for_each(|i| items.swap(i, random.index(i + 1)));
    items
}

fn horner<R: Ring>(ring: &R, a: &[R::Elem], x: &R::Elem) -> R::Elem {
    a.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, x), c))
}

/// Checks that a call is refused with a message that contains `cause`.
#[track_caller]
fn refused<T: std::fmt::Debug, E: std::fmt::Display>(result: Result<T, E>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}
