//! Every kernel on every back end, against integer arithmetic.
//!
//! This is one binary with modest sizes, so that emulators can run it: see `tools/emulation`.
//! `POLYNTT_TEST_PLATFORMS` lists the platforms that a run must execute; by default, all it can.

#[path = "../common/mod.rs"]
mod common;

mod agreement;
mod big;
mod bits;
mod butterflies;
mod codes;
mod int;
mod linalg;
#[cfg(panic = "unwind")]
mod misuse;
mod poly;
mod products;
mod short;
mod transforms;
mod vectors;

#[test]
fn states_what_it_executes() {
    use std::io::Write;

    let names: Vec<_> = common::platforms().iter().map(|platform| platform.name()).collect();
    let backends: Vec<_> = common::rings(2).map(|ring| ring.backend().name()).collect();
    assert!(names.iter().all(|name| backends.iter().any(|backend| name.starts_with(backend))));
    if let Ok(fastest) = std::env::var("POLYNTT_TEST_FASTEST") {
        assert_eq!(polyntt_kernels::Platform::available().last().unwrap().name(), fastest);
    }
    // The CPU that has IFMA under emulation is the one that must test GFNI.
    if std::env::var("POLYNTT_TEST_FASTEST").as_deref() == Ok("avx512-ifma") {
        let mut vectors = polyntt_kernels::Platform::available().skip(1);
        assert!(
            vectors.all(|platform| polyntt_kernels::binary::byte_kernels(platform).count() == 2)
        );
    }
    // Straight to the stream, which the test harness does not capture.
    writeln!(std::io::stderr(), "\nexecuting: {}", names.join(", ")).unwrap();
}
