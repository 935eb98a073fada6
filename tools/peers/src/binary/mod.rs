//! Characteristic two, through the C interface: packed bits beside NTL and M4RI, shards beside ISA-L
//! and reed-solomon-simd, and the command's protected files beside par2.

/// Calls `polyntt_<name>` with words or pointers as arguments, and gives its status.
macro_rules! call {
    ($name:literal, $($argument:expr),+) => {{
        type Function = unsafe extern "C" fn($(call!(@word $argument)),+) -> std::ffi::c_int;
        static FUNCTION: std::sync::LazyLock<Function> = std::sync::LazyLock::new(|| crate::capi::function($name));
        // SAFETY: the arguments are the header's, a handle is alive, and each pointer has its length.
        unsafe { FUNCTION($($argument as usize),+) }
    }};
    (@word $argument:expr) => { usize };
}

mod files;
mod matrices;
mod polynomials;
mod shards;

use crate::{Area, Filter, Random, Report, against};

pub const AREA: Area = Area { name: "binary", race, compare, peak: |_| {} };

fn race(filter: &Filter, report: &mut Report) {
    // Earlier commits may lack these functions.
    if !against::is_on() {
        call!("set_threads", 1);
        polynomials::race(filter, report);
        matrices::race(filter, report);
        shards::race(filter, report);
        files::race(filter, report);
    }
}

fn compare(random: &mut Random, cases: usize) -> usize {
    let kinds = [polynomials::compare, polynomials::compare, matrices::compare, shards::compare];
    (0..cases).map(|case| kinds[case % kinds.len()](random)).count()
}

/// So many random bits. Unless they are `dense`, few are set.
fn bits(random: &mut Random, len: usize, dense: bool) -> Vec<u64> {
    let mut words = random.words(len.div_ceil(64));
    for word in words.iter_mut().filter(|_| !dense) {
        *word = u64::from(random.index(8) == 0) << (*word % 64);
    }
    if let Some(top) = words.last_mut() {
        *top &= u64::MAX >> (len.wrapping_neg() % 64);
    }
    words
}
