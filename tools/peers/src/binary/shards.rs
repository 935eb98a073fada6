//! Shards beside ISA-L and reed-solomon-simd. Recovery is of as many data shards as can be lost.

use std::ffi::{c_int, c_void};

use crate::ntt::rivals::LIBRARY;
use crate::race::Race;
use crate::{Filter, Random, Report};

unsafe extern "C" {
    fn gf_gen_cauchy1_matrix(matrix: *mut u8, rows: c_int, k: c_int);
    fn gf_invert_matrix(matrix: *mut u8, inverse: *mut u8, size: c_int) -> c_int;
    fn ec_init_tables(k: c_int, rows: c_int, matrix: *const u8, tables: *mut u8);
    fn ec_encode_data(
        len: c_int,
        k: c_int,
        rows: c_int,
        tables: *const u8,
        data: *const *mut u8,
        out: *const *mut u8,
    );
}

/// Encoded shards, and room for as many again as there is parity. Each starts on a cache line.
struct Case {
    code: *mut c_void,
    counts: [usize; 2],
    len: usize,
    shards: Vec<*mut u8>,
    indices: Vec<usize>,
    _words: Vec<u64>,
}

impl Case {
    fn new(k: usize, m: usize, len: usize, random: &mut Random) -> Self {
        let (stride, mut code) = (len.next_multiple_of(64) + 64, std::ptr::null_mut());
        let mut words = random.words((k + 2 * m + 1) * stride / 8);
        let start = words.as_mut_ptr().cast::<u8>().map_addr(|at| at.next_multiple_of(64));
        let shards = Vec::from_iter((0..k + 2 * m).map(|i| start.wrapping_add(i * stride)));
        assert_eq!(call!("shards_new", k, m, &raw mut code), 0);
        let case = Self {
            code,
            counts: [k, m],
            len,
            shards,
            indices: (0..k + m).collect(),
            _words: words,
        };
        case.ours(false);
        case
    }

    fn lost(&self) -> usize {
        self.counts[0].min(self.counts[1])
    }

    fn bytes(&self, first: usize, count: usize) -> Vec<u8> {
        // SAFETY: each shard has this length.
        let shard = |&start: &*mut u8| unsafe { std::slice::from_raw_parts(start, self.len) };
        Vec::from_iter(self.shards[first..][..count].iter().map(shard)).concat()
    }

    /// Encodes, or recovers into the spare shards.
    fn ours(&self, recovers: bool) {
        let ([k, m], lost, at) = (self.counts, self.lost(), |i: usize| self.shards[i..].as_ptr());
        let status = if recovers {
            let indices = [0, lost].map(|i| self.indices[i..].as_ptr());
            call!(
                "shards_recover",
                self.code,
                at(k + m),
                lost,
                indices[0],
                lost,
                at(lost),
                k,
                indices[1],
                k,
                self.len
            )
        } else {
            call!("shards_encode", self.code, at(k), m, at(0), k, self.len)
        };
        assert_eq!(status, 0);
    }

    /// Checks the spare shards, after a run that has encoded or recovered into them.
    fn check(&self, recovers: bool) {
        let [k, m] = self.counts;
        let (first, count) = if recovers { (0, self.lost()) } else { (k, m) };
        assert!(
            self.bytes(k + m, count) == self.bytes(first, count),
            "{k} + {m} shards of {}",
            self.len
        );
    }

    /// ISA-L's run, into the spare shards. As ours does, a recovery finds its matrix anew.
    fn isal(&self, recovers: bool) -> impl FnMut() {
        let ([k, m], lost) = (self.counts, self.lost());
        let (mut matrix, mut inverse, mut tables) =
            (vec![0; (k + m) * k], vec![0; k * k], vec![0; 32 * k * m]);
        // SAFETY, here and below: the arrays have the sizes that ISA-L states for these counts.
        unsafe {
            gf_gen_cauchy1_matrix(matrix.as_mut_ptr(), (k + m) as _, k as _);
            ec_init_tables(k as _, m as _, matrix[k * k..].as_ptr(), tables.as_mut_ptr());
        }
        move || unsafe {
            let (first, count) = if recovers { (lost, lost) } else { (0, m) };
            if recovers {
                gf_invert_matrix(
                    matrix[lost * k..][..k * k].to_vec().as_mut_ptr(),
                    inverse.as_mut_ptr(),
                    k as _,
                );
                ec_init_tables(k as _, lost as _, inverse.as_ptr(), tables.as_mut_ptr());
            }
            let [data, out] = [first, k + m].map(|i| self.shards[i..].as_ptr());
            ec_encode_data(self.len as _, k as _, count as _, tables.as_ptr(), data, out);
        }
    }
}

impl Drop for Case {
    fn drop(&mut self) {
        call!("shards_free", self.code);
    }
}

pub fn compare(random: &mut Random) {
    let k = 1 + random.length(7);
    let case = Case::new(k, 1 + random.length(7).min(255 - k), 1 + random.length(12), random);
    case.ours(true);
    case.check(true);
    case.isal(false)();
    case.check(false);
}

pub fn race(filter: &Filter, report: &mut Report) {
    let verbs = [("encode", false), ("recover", true)];
    let mut race = Race::new("shards", "Shards by a matrix", "bytes in a shard");
    for ((k, m), (verb, recovers)) in [(10, 4), (4, 2), (17, 3), (50, 20)]
        .into_iter()
        .flat_map(|counts| verbs.map(|verb| (counts, verb)))
    {
        let name = format!("{verb} {k} + {m}");
        for len in race.sizes(filter, &name, &[1000, 1 << 16, 1 << 20]) {
            let case = Case::new(k, m, len, &mut Random::new(1));
            let mut isal = case.isal(recovers);
            isal();
            case.check(recovers);
            race.run(&name, len, &mut || case.ours(recovers), &mut [("ISA-L", &mut isal)]);
        }
    }
    report.race(&race);

    let mut race = Race::new("many-shards", "Shards by the additive transform", "bytes in a shard");
    let counts = [(1000, 1000), (32_768, 32_768), (10_000, 1000), (100, 1000), (300, 40)];
    for ((k, m), (verb, recovers)) in
        counts.into_iter().flat_map(|counts| verbs.map(|verb| (counts, verb)))
    {
        let name = format!("{verb} {k} + {m}");
        for len in race.sizes(filter, &name, &[64, 1 << 10, 4000]) {
            let case = Case::new(k, m, len, &mut Random::new(1));
            case.ours(true);
            case.check(true);
            // SAFETY: these are the functions of native/src/shards.rs, and the handle is freed last.
            unsafe {
                type New = unsafe extern "C" fn(*const u8, usize, usize, usize) -> *mut c_void;
                let rival = LIBRARY.get::<New>(b"shards_new").unwrap()(
                    case.bytes(0, k).as_ptr(),
                    k,
                    m,
                    len,
                );
                let run =
                    LIBRARY.get::<unsafe extern "C" fn(*mut c_void, usize)>(b"shards_run").unwrap();
                let mut theirs = || run(rival, if recovers { case.lost() } else { 0 });
                theirs();
                race.run(
                    &name,
                    len,
                    &mut || case.ours(recovers),
                    &mut [("reed-solomon-simd", &mut theirs)],
                );
                LIBRARY.get::<unsafe extern "C" fn(*mut c_void)>(b"shards_free").unwrap()(rival);
            }
        }
    }
    report.race(&race);
}
