//! A host uses rayon's pool and forks, and the child makes the first large call. This is a program of
//! its own, so that no other test has called before.
#![cfg(unix)]

mod common;

use common::{NTT30, Random, evaluate, mul_mod, ring};

unsafe extern "C" {
    safe fn alarm(seconds: u32) -> u32;
    safe fn _exit(status: i32) -> !;
    fn fork() -> i32;
    fn waitpid(child: i32, status: *mut i32, options: i32) -> i32;
}

#[test]
fn the_first_large_call_is_a_childs() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4);
    pool.build_global().unwrap();
    assert_eq!(rayon::join(|| 1, || 2), (1, 2));
    // SAFETY: the child uses only the allocator, which the C library keeps usable, and the library.
    let child = unsafe { fork() };
    if child == 0 {
        alarm(120);
        let (a, mut square) = (Random::new(1).residues(NTT30, 200_000), vec![0; 400_000]);
        let done = polyntt::mul::product(&ring(NTT30), &mut square, &a, &a).is_ok();
        let value = evaluate(&a, 3, NTT30);
        _exit(i32::from(!done || evaluate(&square, 3, NTT30) != mul_mod(value, value, NTT30)));
    }
    let mut status = -1;
    // SAFETY: `status` is writable.
    assert_eq!(unsafe { waitpid(child, &mut status, 0) }, child);
    assert_eq!(status, 0);
}
