//! Settings and facts of the library as a whole.

use std::ffi::c_char;

use polyntt::Backend;

use crate::boundary::export;

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The back end in use: "scalar", "avx2", "avx512" or "neon". It is the fastest that the CPU runs,
/// unless the environment variable POLYNTT_BACKEND names another. If that one is unknown or cannot
/// run, this is "none", and the calls that need a back end fail.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_backend() -> *const c_char {
    let name = Backend::detect().map(Backend::name).unwrap_or_default();
    let names = [c"scalar", c"avx2", c"avx512", c"neon"];
    names
        .into_iter()
        .find(|c_name| c_name.to_bytes() == name.as_bytes())
        .unwrap_or(c"none")
        .as_ptr()
}

export!(
    /// Limits every later call to `count` threads. With 0, the default, large calls use all cores;
    /// with 1, no thread is started. A forked child computes on one thread.
    fn polyntt_set_threads(count: usize) {
        polyntt::set_threads(count);
        Ok(())
    }

    /// Frees the tables and the scratch space that belong to no handle. Later calls rebuild them.
    fn polyntt_release_memory() {
        polyntt::release_memory();
        Ok(())
    }
);
