//! The transforms of tfhe-ntt and Plonky3, from the library that `native/` builds.

use std::ffi::c_void;
use std::sync::LazyLock;

use libloading::{Library, Symbol};

use super::operation::Operation;

pub static LIBRARY: LazyLock<Library> = LazyLock::new(|| crate::library::load("native_rivals"));

pub const TFHE: u32 = 0;
pub const PLONKY3: std::ops::RangeInclusive<u32> = 1..=5;

type Handle = *mut c_void;

/// One transform, holding one matrix.
pub struct Rival {
    handle: Handle,
    run: Symbol<'static, unsafe extern "C" fn(Handle, Operation)>,
}

// SAFETY, throughout: the signatures are those of `native/src/lib.rs`, and the handle is alive.
impl Rival {
    pub fn new(variant: u32, p: u64, words: &[u64], width: usize) -> Option<Self> {
        type New = unsafe extern "C" fn(u32, u64, *const u64, usize, usize) -> Handle;
        unsafe {
            let handle = LIBRARY.get::<New>(b"rival_new").unwrap()(
                variant,
                p,
                words.as_ptr(),
                words.len(),
                width,
            );
            (!handle.is_null()).then(|| Self { handle, run: LIBRARY.get(b"rival_run").unwrap() })
        }
    }

    /// For tfhe-ntt's products. Both have the length of the transform.
    pub fn set_factors(&mut self, [a, b]: &[Vec<u64>; 2]) {
        type Set = unsafe extern "C" fn(Handle, *const u64, *const u64, usize);
        assert_eq!(a.len(), b.len());
        unsafe {
            let set = LIBRARY.get::<Set>(b"rival_set_factors").unwrap();
            set(self.handle, a.as_ptr(), b.as_ptr(), a.len())
        }
    }

    pub fn run(&mut self, operation: Operation) {
        unsafe { (self.run)(self.handle, operation) }
    }

    pub fn words(&self, len: usize) -> Vec<u64> {
        unsafe {
            let word =
                LIBRARY.get::<unsafe extern "C" fn(Handle, usize) -> u64>(b"rival_word").unwrap();
            (0..len).map(|i| word(self.handle, i)).collect()
        }
    }
}

impl Drop for Rival {
    fn drop(&mut self) {
        unsafe { LIBRARY.get::<unsafe extern "C" fn(Handle)>(b"rival_free").unwrap()(self.handle) }
    }
}
