//! polyntt as a C program gets it: the shared library of `capi/`, with its own copy of the engine.

mod contest;

use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::LazyLock;

pub use contest::{RUST, Rival, compare, meet, time};
use libloading::Library;
use polyntt::Word;
use polyntt::ntt;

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
pub fn function<F: Copy>(name: &str) -> F {
    // SAFETY: this file gives each name its signature, and the library is never unloaded.
    unsafe { *LIBRARY.get(format!("polyntt_{name}").as_bytes()).unwrap() }
}

/// Calls a function with each slice as a pointer and a length, and checks its status.
macro_rules! call {
    (
        $function:expr; $($handle:expr),*; $($out:ident),*; $($input:ident),* $(; $($last:expr),*)?
    ) => {{
        // SAFETY: a handle lives until it is dropped, and each pointer has its length.
        let status = unsafe {
            ($function)(
                $($handle,)*
                $($out.as_mut_ptr(), $out.len(),)*
                $($input.as_ptr(), $input.len(),)*
                $($($last),*)?
            )
        };
        assert!(status == 0, "the C interface refused a call");
    }};
}

/// The function `name` on words of `W`, looked up once for many calls.
fn twin<W: Word, F: Copy>(name: &str) -> F {
    function(&format!("{name}{}", if size_of::<W>() == 4 { "_u32" } else { "" }))
}

/// The type of a function that returns a status.
macro_rules! signature {
    ($($argument:ty),*) => { unsafe extern "C" fn($($argument),*) -> c_int };
}

/// A handle, with the name of the function that frees it.
struct Owned(Handle, &'static str);

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the handle is freed once.
        unsafe { function::<unsafe extern "C" fn(Handle)>(self.1)(self.0) }
    }
}

impl Owned {
    /// Through this, a closure takes the owner along and not just the pointer.
    fn get(&self) -> Handle {
        self.0
    }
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
    handle: Owned,
}

impl Ring {
    pub fn new(modulus: u64) -> Self {
        let (functions, mut handle) = (Interface::get().0, ptr::null_mut());
        call!(functions.ring_new; modulus;;; &mut handle);
        Self { functions, handle: Owned(handle, "ring_free") }
    }

    #[inline]
    pub fn product(&self, part: Part, out: &mut [u64], a: &[u64], b: &[u64]) {
        match part {
            Part::Whole | Part::Square => call!(self.functions.mul; self.handle.0; out; a, b),
            Part::Low => call!(self.functions.mul_low; self.handle.0; out; a, b),
            Part::Middle(start) => {
                call!(self.functions.mul_middle; self.handle.0; out; a, b; start)
            }
        }
    }

    #[inline]
    pub fn inverse(&self, out: &mut [u64], a: &[u64]) {
        call!(self.functions.inv_series; self.handle.0; out; a);
    }

    #[inline]
    pub fn div_rem(&self, q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64]) {
        call!(self.functions.div_rem; self.handle.0; q, r; a, b);
    }

    #[inline]
    pub fn gcd(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        call!(self.functions.gcd; self.handle.0; out; a, b);
    }

    #[inline]
    pub fn interpolate(&self, out: &mut [u64], points: &[u64], values: &[u64]) {
        call!(self.functions.interpolate; self.handle.0; out; points, values);
    }

    /// The product of `b` and of `a`, which is prepared for `len` coefficients.
    pub fn prepared<'a>(&self, len: usize, a: &[u64], b: &'a [u64]) -> impl Fn(&mut [u64]) + 'a {
        let [mut domain, mut prepared] =
            ["domain_free", "prepared_free"].map(|free| Owned(ptr::null_mut(), free));
        let new: signature!(Handle, usize, *mut Handle) = function("domain_new");
        call!(new; self.handle.0;;; len, &mut domain.0);
        let new: signature!(Handle, In, usize, *mut Handle) = function("prepared_new");
        call!(new; domain.0;; a; &mut prepared.0);
        let mul: signature!(Handle, Out, usize, In, usize) = function("prepared_mul");
        move |out| call!(mul; prepared.get(); out; b)
    }

    /// The operation in place on its argument `x`. A dot product goes to the first word.
    pub fn vector<'a>(self, operation: Vector, y: &'a [u64], c: u64) -> impl Fn(&mut [u64]) + 'a {
        type Unary = signature!(Handle, Out, usize, In, usize);
        type Binary = signature!(Handle, Out, usize, In, usize, In, usize);
        let [neg, reduce] = ["vector_neg", "vector_reduce"].map(function::<Unary>);
        let [add, sub, mul] = ["vector_add", "vector_sub", "vector_mul"].map(function::<Binary>);
        let scale: signature!(Handle, Out, usize, In, usize, u64) = function("vector_scale");
        let add_scaled: signature!(Handle, Out, usize, In, usize, In, usize, u64) =
            function("vector_add_scaled");
        let dot: signature!(Handle, Out, In, usize, In, usize) = function("vector_dot");
        move |words| {
            let (ring, len, x, y) =
                (self.handle.get(), words.len(), words.as_mut_ptr(), y[..words.len()].as_ptr());
            match operation {
                Vector::Add => call!(add; ring;;; x, len, x, len, y, len),
                Vector::Sub => call!(sub; ring;;; x, len, x, len, y, len),
                Vector::Neg => call!(neg; ring;;; x, len, x, len),
                Vector::Mul => call!(mul; ring;;; x, len, x, len, y, len),
                Vector::Scale => call!(scale; ring;;; x, len, x, len, c),
                Vector::AddScaled => call!(add_scaled; ring;;; x, len, x, len, y, len, c),
                Vector::Reduce => call!(reduce; ring;;; x, len, x, len),
                Vector::Dot => {
                    let mut sum = 0;
                    call!(dot; ring;;; &mut sum, x, len, y, len);
                    words[0] = sum;
                }
            }
        }
    }

    /// The plan with the length and the root of `like`.
    pub fn plan(&self, like: &ntt::Plan, flags: u32, shift: u64) -> Plan {
        let new: signature!(Handle, usize, u32, u64, u64, usize, *mut Handle) =
            function("ntt_new_general");
        let mut plan = Owned(ptr::null_mut(), "ntt_free");
        call!(new; self.handle.0;;; like.len(), flags, like.root(), shift, 1, &mut plan.0);
        Plan(plan)
    }
}

/// The `polyntt_vector_` functions that are raced.
#[derive(Clone, Copy, PartialEq)]
pub enum Vector {
    Add,
    Sub,
    Neg,
    Mul,
    Scale,
    AddScaled,
    Reduce,
    Dot,
}

pub const NEGACYCLIC: u32 = 1;
pub const BIT_REVERSED: u32 = 2;

/// A `polyntt_ntt`. Each method makes a call that writes its argument.
pub struct Plan(Owned);

impl Plan {
    pub fn transform<W: Word>(self, name: &str) -> impl Fn(&mut [W]) + use<W> {
        let run: signature!(Handle, *mut W, usize) = twin::<W, _>(name);
        move |data| call!(run; self.0.get(); data;)
    }

    pub fn product<'a, W: Word>(
        self,
        name: &str,
        a: &'a [W],
        b: &'a [W],
    ) -> impl Fn(&mut [W]) + use<'a, W> {
        let run: signature!(Handle, *mut W, usize, *const W, usize, *const W, usize) =
            twin::<W, _>(name);
        move |out| call!(run; self.0.get(); out; a, b)
    }

    pub fn extension<W: Word>(self, target: Self, values: &[W], width: usize) -> impl Fn(&mut [W]) {
        let run: signature!(Handle, Handle, *mut W, usize, *const W, usize, usize) =
            twin::<W, _>("ntt_extend");
        move |out| call!(run; self.0.get(), target.0.get(); out; values; width)
    }
}
