//! polyntt as a C program gets it: the shared library of `capi/`, with its own copy of the engine.

use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::LazyLock;

use libloading::Library;

use crate::shapes::Part;

type Handle = *mut c_void;
type Out = *mut u64;
type In = *const u64;

/// Declares the functions of `polyntt.h` that return a status.
macro_rules! functions {
    ($($name:ident($($argument:ty),*);)*) => {
        struct Functions {
            $($name: unsafe extern "C" fn($($argument),*) -> c_int,)*
        }

        impl Functions {
            fn load() -> Self {
                Self { $($name: function(stringify!($name)),)* }
            }
        }
    };
}

functions! {
    set_threads(usize);
    ring_new(u64, *mut Handle);
    mul(Handle, Out, usize, In, usize, In, usize);
    mul_low(Handle, Out, usize, In, usize, In, usize);
    mul_middle(Handle, Out, usize, In, usize, In, usize, usize);
    inv_series(Handle, Out, usize, In, usize);
    div_rem(Handle, Out, usize, Out, usize, In, usize, In, usize);
    gcd(Handle, Out, usize, In, usize, In, usize);
    interpolate(Handle, Out, usize, In, usize, In, usize);
    int_mul(Out, usize, In, usize, In, usize);
}

static LIBRARY: LazyLock<Library> = LazyLock::new(|| crate::library::load("polyntt"));

/// `F` is the signature of `polyntt_<name>` in the header.
fn function<F: Copy>(name: &str) -> F {
    // SAFETY: this file gives each name its signature, and the library is never unloaded.
    unsafe { *LIBRARY.get(format!("polyntt_{name}").as_bytes()).unwrap() }
}

/// Calls a function with each slice as a pointer and a length, and checks its status.
macro_rules! call {
    ($function:expr; $($handle:expr)?; $($out:ident),*; $($input:ident),* $(; $last:expr)?) => {{
        // SAFETY: a handle lives until it is dropped, and each pointer has its length.
        let status = unsafe {
            ($function)(
                $($handle,)?
                $($out.as_mut_ptr(), $out.len(),)*
                $($input.as_ptr(), $input.len(),)*
                $($last)?
            )
        };
        assert!(status == 0, "the C interface refused a call");
    }};
}

/// The library, on one thread.
#[derive(Clone, Copy)]
pub struct Interface(&'static Functions);

impl Interface {
    pub fn get() -> Self {
        static FUNCTIONS: LazyLock<Functions> = LazyLock::new(Functions::load);
        call!(FUNCTIONS.set_threads;;;; 1);
        Self(&FUNCTIONS)
    }

    #[inline]
    pub fn integer_product(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        call!(self.0.int_mul;; out; a, b);
    }
}

/// A `polyntt_ring`.
pub struct Ring {
    functions: &'static Functions,
    handle: Handle,
}

impl Ring {
    pub fn new(modulus: u64) -> Self {
        let (functions, mut handle) = (Interface::get().0, ptr::null_mut());
        call!(functions.ring_new; modulus;;; &mut handle);
        Self { functions, handle }
    }

    #[inline]
    pub fn product(&self, part: Part, out: &mut [u64], a: &[u64], b: &[u64]) {
        match part {
            Part::Whole | Part::Square => call!(self.functions.mul; self.handle; out; a, b),
            Part::Low => call!(self.functions.mul_low; self.handle; out; a, b),
            Part::Middle(start) => call!(self.functions.mul_middle; self.handle; out; a, b; start),
        }
    }

    #[inline]
    pub fn inverse(&self, out: &mut [u64], a: &[u64]) {
        call!(self.functions.inv_series; self.handle; out; a);
    }

    #[inline]
    pub fn div_rem(&self, q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64]) {
        call!(self.functions.div_rem; self.handle; q, r; a, b);
    }

    #[inline]
    pub fn gcd(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        call!(self.functions.gcd; self.handle; out; a, b);
    }

    #[inline]
    pub fn interpolate(&self, out: &mut [u64], points: &[u64], values: &[u64]) {
        call!(self.functions.interpolate; self.handle; out; points, values);
    }
}

impl Drop for Ring {
    fn drop(&mut self) {
        // SAFETY: the handle is freed once.
        unsafe { function::<unsafe extern "C" fn(Handle)>("ring_free")(self.handle) }
    }
}
