//! polyntt's rings and plans of several limbs, through the C interface.

use std::ffi::{c_int, c_void};
use std::ptr;

use super::{Case, Operation};
use crate::capi::function;

type Handle = *mut c_void;
type Out = *mut u64;
type In = *const u64;

/// Calls `polyntt_big_<name>` with arguments of these types, and checks its status.
macro_rules! call {
    ($name:expr, $($argument:expr => $type:ty),*) => {{
        let f: unsafe extern "C" fn($($type),*) -> c_int = function(&format!("big_{}", $name));
        // SAFETY: the types are the header's, a handle is alive, and each pointer has its length.
        assert_eq!(unsafe { f($($argument),*) }, 0, "{}", $name);
    }};
}

/// A handle, and the name of what frees it.
pub struct Owned(Handle, &'static str);

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the handle is alive, and freed once.
        unsafe { function::<unsafe extern "C" fn(Handle)>(self.1)(self.0) }
    }
}

pub fn set_threads(count: usize) {
    // SAFETY: the type is the header's.
    unsafe { function::<unsafe extern "C" fn(usize) -> c_int>("set_threads")(count) };
}

pub fn ring(n: &[u64]) -> Owned {
    let mut ring = Owned(ptr::null_mut(), "big_ring_free");
    call!("ring_new", n.as_ptr() => In, n.len() => usize, &mut ring.0 => *mut Handle);
    ring
}

/// A transform in natural order, with the default root, on the coset of `shift`.
pub struct Plan(Owned);

impl Plan {
    pub fn new(p: &[u64; 4], len: usize, shift: u64) -> Self {
        let (ring, mut plan) = (ring(p), Owned(ptr::null_mut(), "big_ntt_free"));
        call!("ntt_new_coset", ring.0 => Handle, len => usize, 0 => u32, ptr::null() => In, 0 => usize,
            [shift, 0, 0, 0].as_ptr() => In, 4 => usize, &mut plan.0 => *mut Handle);
        Self(plan)
    }

    pub fn run(&self, data: &mut [u64], inverse: bool) {
        let name = if inverse { "ntt_inverse" } else { "ntt_forward" };
        call!(name, self.0.0 => Handle, data.as_mut_ptr() => Out, data.len() => usize);
    }
}

impl Case {
    /// Fills the `outputs`.
    pub fn run(&self, ring: &Owned, [out, rest]: &mut [Vec<u64>; 2]) {
        let ([a, b], ring, out_len, out) = (&self.lists, ring.0, out.len(), out.as_mut_ptr());
        let binary = |name, a: &[u64], b: &[u64]| {
            call!(name, ring => Handle, out => Out, out_len => usize,
                a.as_ptr() => In, a.len() => usize, b.as_ptr() => In, b.len() => usize);
        };
        match self.operation {
            Operation::Product => binary("mul", a, b),
            Operation::Gcd => binary("gcd", a, b),
            Operation::Evaluation => binary("evaluate", a, b),
            Operation::Interpolation => binary("interpolate", b, a),
            Operation::Inverse => call!("inv_series", ring => Handle, out => Out, out_len => usize,
                a.as_ptr() => In, a.len() => usize),
            Operation::Division => call!("div_rem", ring => Handle, out => Out, out_len => usize,
                rest.as_mut_ptr() => Out, rest.len() => usize,
                a.as_ptr() => In, a.len() => usize, b.as_ptr() => In, b.len() => usize),
        }
    }
}
