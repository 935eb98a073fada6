//! Codes on bytes, beside libfec.

use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::ptr;

use polyntt::codes::{ByteCode, Parameters};
use polyntt::field::BinaryField;

use super::positions;
use crate::race::Race;
use crate::{Filter, Random, Report};

unsafe extern "C" {
    fn init_rs_char(
        bits: c_int,
        polynomial: c_int,
        first: c_int,
        step: c_int,
        roots: c_int,
        pad: c_int,
    ) -> *mut c_void;
    fn free_rs_char(code: *mut c_void);
    fn encode_rs_char(code: *mut c_void, data: *const u8, parity: *mut u8);
    fn decode_rs_char(
        code: *mut c_void,
        word: *mut u8,
        erasures: *mut c_int,
        count: c_int,
    ) -> c_int;
    fn encode_rs_8(data: *const u8, parity: *mut u8, pad: c_int);
    fn decode_rs_8(word: *mut u8, erasures: *mut c_int, count: c_int, pad: c_int) -> c_int;
    fn encode_rs_ccsds(data: *const u8, parity: *mut u8, pad: c_int);
    fn decode_rs_ccsds(word: *mut u8, erasures: *mut c_int, count: c_int, pad: c_int) -> c_int;
}

enum Coder {
    General(*mut c_void),
    Conventional,
    DualBasis,
}

/// One code in both libraries.
struct Pair {
    ours: ByteCode,
    theirs: Coder,
    /// The number of symbols, and how many libfec leaves out of a full word.
    order: usize,
    pad: c_int,
}

impl Pair {
    fn new(ours: ByteCode, polynomial: u128, first: usize, step: usize) -> Self {
        let (bits, n) = (polynomial.ilog2(), ours.word_len());
        let (roots, pad) = ((n - ours.message_len()) as c_int, (1 << bits) - 1 - n as c_int);
        // SAFETY: libfec checks these numbers.
        let code =
            unsafe { init_rs_char(bits as _, polynomial as _, first as _, step as _, roots, pad) };
        assert!(!code.is_null());
        Self { ours, theirs: Coder::General(code), order: 1 << bits, pad }
    }

    fn ccsds(theirs: Coder, k: usize) -> Self {
        let ours = if matches!(theirs, Coder::DualBasis) {
            ByteCode::ccsds()
        } else {
            ByteCode::ccsds_conventional()
        };
        Self {
            ours: ours.unwrap().shortened(k).unwrap(),
            theirs,
            order: 256,
            pad: 223 - k as c_int,
        }
    }

    /// libfec's parity of the message that `word` starts with.
    fn encode(&self, word: &mut [u8]) {
        assert_eq!(word.len(), self.ours.word_len());
        let (data, parity) = word.split_at_mut(self.ours.message_len());
        // SAFETY: the lengths are the code's.
        unsafe {
            match self.theirs {
                Coder::General(code) => encode_rs_char(code, data.as_ptr(), parity.as_mut_ptr()),
                Coder::Conventional => encode_rs_8(data.as_ptr(), parity.as_mut_ptr(), self.pad),
                Coder::DualBasis => encode_rs_ccsds(data.as_ptr(), parity.as_mut_ptr(), self.pad),
            }
        }
    }

    /// Whether libfec corrects `word`.
    fn correct(&self, word: &mut [u8], erasures: &[usize]) -> bool {
        assert_eq!(word.len(), self.ours.word_len());
        // libfec writes its findings over the erasures.
        let mut room = [0; 256];
        room.iter_mut().zip(erasures).for_each(|(slot, &i)| *slot = i as c_int);
        let (word, count) = (word.as_mut_ptr(), erasures.len() as c_int);
        let room = if erasures.is_empty() { ptr::null_mut() } else { room.as_mut_ptr() };
        // SAFETY: the word has the code's length, and `room` a slot for each symbol.
        unsafe {
            0 <= match self.theirs {
                Coder::General(code) => decode_rs_char(code, word, room, count),
                Coder::Conventional => decode_rs_8(word, room, count, self.pad),
                Coder::DualBasis => decode_rs_ccsds(word, room, count, self.pad),
            }
        }
    }

    /// A damaged code word, once both libraries have agreed on the word and on its repair.
    fn transmit(&self, random: &mut Random, errors: usize, erased: usize) -> Vec<u8> {
        let (n, k) = (self.ours.word_len(), self.ours.message_len());
        let mut word: Vec<_> = (0..n).map(|_| random.index(self.order) as u8).collect();
        let mut ours = vec![0; n];
        self.ours.encode(&mut ours, &word[..k]).unwrap();
        self.encode(&mut word);
        assert_eq!(ours, word, "libfec encodes differently: {:?}", self.ours);

        let damaged = positions(random, n, erased + errors);
        damaged.iter().for_each(|&i| ours[i] ^= 1 + random.index(self.order - 1) as u8);
        let (received, mut theirs) = (ours.clone(), ours.clone());
        self.ours.correct(&mut ours, &damaged[..erased]).unwrap();
        assert!(self.correct(&mut theirs, &damaged[..erased]) && theirs == word && ours == word);
        received
    }
}

impl Drop for Pair {
    fn drop(&mut self) {
        if let Coder::General(code) = self.theirs {
            // SAFETY: it came from `init_rs_char`.
            unsafe { free_rs_char(code) }
        }
    }
}

pub fn race(filter: &Filter, report: &mut Report) {
    let general = |code: polyntt::Result<ByteCode>| Pair::new(code.unwrap(), 0x11D, 0, 1);
    let pairs = [
        ("RS(255,223)", Pair::ccsds(Coder::Conventional, 223)),
        ("RS(255,223), dual basis", Pair::ccsds(Coder::DualBasis, 223)),
        ("DVD (208,192)", general(ByteCode::dvd_outer())),
        ("QR (26,16)", general(ByteCode::qr(26, 16))),
    ];
    let (mut race, random) = (Race::new("bytes", "Codes on bytes", "bytes"), &mut Random::new(1));
    for (name, pair) in &pairs {
        let (code, n, k) = (&pair.ours, pair.ours.word_len(), pair.ours.message_len());
        if !race.admits(filter, name, n) {
            continue;
        }
        let (mut ours, mut theirs) = (vec![0; n], pair.transmit(random, 0, 0));
        let message = theirs[..k].to_vec();
        race.run(
            &format!("{name}: encode"),
            n,
            &mut || code.encode(&mut ours, black_box(&message)).unwrap(),
            &mut [("libfec", &mut || pair.encode(&mut theirs))],
        );
        for (case, errors) in
            [("clean word".into(), 0), (format!("{} errors", (n - k) / 2), (n - k) / 2)]
        {
            // Many different words, so that no branch predictor learns them.
            let words: Vec<_> = (0..256).map(|_| pair.transmit(random, errors, 0)).collect();
            let (mut our_words, mut their_words) = (words.iter().cycle(), words.iter().cycle());
            let mut libfec = || {
                theirs.copy_from_slice(their_words.next().unwrap());
                assert!(pair.correct(&mut theirs, &[]));
            };
            let mut polyntt = || {
                ours.copy_from_slice(our_words.next().unwrap());
                code.correct(&mut ours, &[]).unwrap();
            };
            race.run(&format!("{name}: {case}"), n, &mut polyntt, &mut [("libfec", &mut libfec)]);
        }
    }
    report.race(&race);
}

pub fn compare(random: &mut Random) {
    let pair = match random.index(6) {
        0 => Pair::ccsds(Coder::Conventional, 1 + random.index(223)),
        1 => Pair::ccsds(Coder::DualBasis, 1 + random.index(223)),
        _ => loop {
            // libfec takes primitive polynomials only, and steps that keep the order.
            let order = 4 << random.index(7);
            let (polynomial, step) =
                ((order + random.index(order)) as u128, 1 + random.index(order - 1));
            let is_primitive = |field: &BinaryField| field.primitive_element() == 2;
            let Some(field) = BinaryField::with_polynomial(polynomial).ok().filter(is_primitive)
            else {
                continue;
            };
            let (first, k) = (random.index(order), 1 + random.index(order - 2));
            let parameters =
                Parameters::new(order - 1, k).first_root(first as u64).root_step(step as u64);
            if let Ok(code) = ByteCode::new(&field, parameters) {
                break Pair::new(
                    code.shortened(1 + random.index(k)).unwrap(),
                    polynomial,
                    first,
                    step,
                );
            }
        },
    };
    let redundancy = pair.ours.word_len() - pair.ours.message_len();
    let erased = [0, redundancy, random.index(redundancy)][random.index(3)];
    let radius = (redundancy - erased) / 2;
    let errors = random.index(2 * radius + 1).min(radius);
    pair.transmit(random, errors, erased);
}
