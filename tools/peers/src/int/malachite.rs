//! malachite, from the library that `malachite/` builds.

use std::ffi::c_void;
use std::sync::LazyLock;

use libloading::Library;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| crate::library::load("malachite_rival"));

/// In the order of the library's `job_new`.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub enum Operation {
    Product,
    Division,
    Format,
    Parse,
    Gcd,
    Xgcd,
}

type New = unsafe extern "C" fn(Operation, *const u64, usize, *const u64, usize) -> *mut c_void;
type Run = unsafe extern "C" fn(*mut c_void) -> u64;
type Free = unsafe extern "C" fn(*mut c_void);

/// One operation, with its operands in malachite's form.
pub struct Job {
    handle: *mut c_void,
    run: Run,
}

impl Job {
    /// Checks that the low limb of the first result, or the length of the text, is `expected`.
    pub fn new(operation: Operation, a: &[u64], b: &[u64], expected: u64) -> Self {
        // SAFETY: the types are those of the library's functions.
        let job = unsafe {
            let new = LIBRARY.get::<New>(b"job_new").unwrap();
            let handle = new(operation, a.as_ptr(), a.len(), b.as_ptr(), b.len());
            Self { handle, run: *LIBRARY.get::<Run>(b"job_run").unwrap() }
        };
        assert_eq!(job.run(), expected, "malachite differs");
        job
    }

    pub fn run(&self) -> u64 {
        // SAFETY: the handle lives until `drop`.
        unsafe { (self.run)(self.handle) }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        // SAFETY: the type is that of the library's function, and the handle is freed once.
        unsafe { LIBRARY.get::<Free>(b"job_free").unwrap()(self.handle) };
    }
}
