//! The floating-point environment that the kernels' bounds assume.

use std::marker::PhantomData;

/// Rounds to nearest with all exceptions masked while it lives, and then restores this thread's
/// floating-point control and status. Rust code may take that mode for granted; C callers can
/// have set another.
#[derive(Debug)]
pub struct DefaultRounding {
    saved: arch::State,
    /// The mode belongs to the thread, so the guard may not leave it.
    thread: PhantomData<*const ()>,
}

impl DefaultRounding {
    /// Saves the current mode and sets the default one.
    #[must_use]
    pub fn enter() -> Self {
        let saved = arch::get();
        if !arch::is_default(saved) {
            arch::set(arch::DEFAULT);
        }
        Self { saved, thread: PhantomData }
    }
}

impl Drop for DefaultRounding {
    fn drop(&mut self) {
        if arch::get() != self.saved {
            arch::set(self.saved);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod arch {
    use std::arch::asm;

    /// MXCSR.
    pub type State = u32;
    pub const DEFAULT: State = 0x1f80;
    const STATUS_FLAGS: State = 0x3f;

    pub fn is_default(state: State) -> bool {
        state & !STATUS_FLAGS == DEFAULT
    }

    pub fn get() -> State {
        let mut state = 0;
        // SAFETY: stores four bytes to a local; every x86-64 CPU has the instruction.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut state, options(nostack)) };
        state
    }

    pub fn set(state: State) {
        // SAFETY: the value is Rust's default, or the one this thread had before.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &state, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod arch {
    use std::arch::asm;

    /// FPCR and FPSR.
    pub type State = (u64, u64);
    pub const DEFAULT: State = (0, 0);

    pub fn is_default((control, _): State) -> bool {
        control == DEFAULT.0
    }

    pub fn get() -> State {
        let (control, status);
        // SAFETY: reads two registers that user code may read.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status) };
        (control, status)
    }

    pub fn set((control, status): State) {
        // SAFETY: the values are Rust's default, or the ones this thread had before.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) control, in(reg) status) };
    }
}

/// Elsewhere only the scalar platform runs, and its exact arithmetic is all on integers.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod arch {
    pub type State = u8;
    pub const DEFAULT: State = 0;

    pub fn is_default(_: State) -> bool {
        true
    }

    pub fn get() -> State {
        DEFAULT
    }

    pub fn set(_: State) {}
}
