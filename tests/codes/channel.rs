//! What every code must do with a damaged word.

use polyntt::codes::{ByteCode, EvaluationCode, GeneratorCode};
use polyntt::ring::FiniteField;
use polyntt::{Error, PolyRing, Result};

use crate::common::Random;
use crate::{refused, shuffled};

/// The methods that the three codes share.
pub trait Code<E> {
    fn lengths(&self) -> (usize, usize);
    fn encode(&self, word: &mut [E], message: &[E]) -> Result<()>;
    fn correct(&self, word: &mut [E], erasures: &[usize]) -> Result<Vec<usize>>;
    fn decode(&self, message: &mut [E], received: &[E], erasures: &[usize]) -> Result<Vec<usize>>;
}

macro_rules! methods {
    ($symbol:ty) => {
        fn lengths(&self) -> (usize, usize) {
            (self.word_len(), self.message_len())
        }
        fn encode(&self, word: &mut [$symbol], message: &[$symbol]) -> Result<()> {
            self.encode(word, message)
        }
        fn correct(&self, word: &mut [$symbol], erasures: &[usize]) -> Result<Vec<usize>> {
            self.correct(word, erasures)
        }
        fn decode(
            &self,
            out: &mut [$symbol],
            word: &[$symbol],
            erased: &[usize],
        ) -> Result<Vec<usize>> {
            self.decode(out, word, erased)
        }
    };
}

impl<F: FiniteField + PolyRing + 'static> Code<F::Elem> for EvaluationCode<F> {
    methods!(F::Elem);
}

impl<F: FiniteField + PolyRing> Code<F::Elem> for GeneratorCode<F> {
    methods!(F::Elem);
}

impl Code<u8> for ByteCode {
    methods!(u8);
}

fn differences<E: PartialEq>(a: &[E], b: &[E]) -> Vec<usize> {
    (0..a.len()).filter(|&i| a[i] != b[i]).collect()
}

/// Sends random messages through every kind of damage up to the radius and just beyond it. Some
/// erasures are false.
pub fn exercise<E: Clone + PartialEq + std::fmt::Debug>(
    code: &impl Code<E>,
    symbol: impl Fn(&mut Random) -> E,
    random: &mut Random,
) {
    let (n, k) = code.lengths();
    let (r, some) = (n - k, random.index(n - k + 1));
    let within = [(0, 0), (r.min(2) / 2, 0), (r / 2, 0), (0, r), (0, some), ((r - some) / 2, some)];
    for (errors, erased) in within.into_iter().chain([(r / 2 + 1, 0), ((r - some) / 2 + 1, some)]) {
        let mut symbols = |len| (0..len).map(|_| symbol(random)).collect::<Vec<_>>();
        let (message, mut word, blank) = (symbols(k), symbols(n), symbols(k));
        code.encode(&mut word, &message).unwrap();
        let (positions, mut received) = (shuffled(0..n, random), word.clone());
        let (erasures, rest) = positions.split_at(erased);
        erasures.iter().skip(1).for_each(|&i| received[i] = symbol(random));
        for &i in &rest[..errors] {
            while received[i] == word[i] {
                received[i] = symbol(random);
            }
        }

        let (mut decoded, mut corrected) = (blank.clone(), received.clone());
        let outcome = code.decode(&mut decoded, &received, erasures);
        assert_eq!(code.correct(&mut corrected, erasures), outcome);
        let (case, radius) =
            (format!("({n}, {k}), {errors} errors, {erased} erased"), (r - erased) / 2);
        if errors <= radius {
            assert_eq!(outcome, Ok(differences(&word, &received)), "{case}");
            assert!(decoded == message && corrected == word, "{case}");
        } else if let Ok(changed) = outcome {
            code.encode(&mut word, &decoded).unwrap();
            assert!(corrected == word && changed == differences(&word, &received), "{case}");
            assert!(changed.iter().filter(|i| !erasures.contains(i)).count() <= radius, "{case}");
        } else {
            assert_eq!(outcome, Err(Error::Undecodable { radius }), "{case}");
            assert!(decoded == blank && corrected == received, "{case}");
        }
    }
}

/// Decodes every word over a tiny alphabet, against a search through all code words.
pub fn exhaust<E: Copy + PartialEq + std::fmt::Debug>(
    code: &impl Code<E>,
    alphabet: &[E],
    erasures: &[usize],
) {
    let ((n, k), q) = (code.lengths(), alphabet.len());
    let all = |len: usize| {
        let digits =
            move |i: usize| (0..len).map(|j| alphabet[i / q.pow(j as u32) % q]).collect::<Vec<_>>();
        (0..q.pow(len as u32)).map(digits)
    };
    let encode = |message: Vec<E>| {
        let mut word = vec![alphabet[0]; n];
        code.encode(&mut word, &message).map(|()| word).unwrap()
    };
    let words: Vec<_> = all(k).map(encode).collect();
    for mut received in all(n) {
        let distance = |word: &[E]| {
            (0..n).filter(|i| word[*i] != received[*i] && !erasures.contains(i)).count()
        };
        let near = words.iter().find(|word| 2 * distance(word) + erasures.len() <= n - k);
        assert_eq!(code.correct(&mut received, erasures).ok().map(|_| &received), near);
    }
}

/// The refusals of a code with n = 6 and k = 2, of which `stranger` is no symbol.
pub fn misuse<E: Copy + Default + PartialEq + std::fmt::Debug>(code: &impl Code<E>, stranger: E) {
    let (mut word, mut message) = ([E::default(); 6], [E::default(); 2]);
    refused(code.encode(&mut word[..5], &message), "word has length 5");
    refused(code.encode(&mut word, &message[..1]), "message has length 1");
    refused(code.encode(&mut word, &[message[0], stranger]), "message[1]");
    refused(code.decode(&mut message[..1], &word, &[]), "message has length 1");
    refused(code.decode(&mut message, &word[..5], &[]), "received has length 5");
    refused(code.correct(&mut word, &[6]), "erasure 6 is out of range");
    refused(code.correct(&mut word, &[usize::MAX]), "out of range");
    assert_eq!(
        code.correct(&mut word, &[0, 1, 2, 3, 4]),
        Err(Error::TooManyErasures { count: 5, limit: 4 })
    );
    word[3] = stranger;
    refused(code.correct(&mut word, &[2]), "received[3]");
    assert_eq!(code.correct(&mut word, &[3; 9]), Ok(vec![3]));
    assert_eq!(word, [E::default(); 6]);
}
