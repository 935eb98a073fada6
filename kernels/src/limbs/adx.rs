//! Rows on x86-64 with `mulx` and two carry chains, which compilers do not generate.

use std::arch::asm;

use super::rows::Rows;

cpufeatures::new!(features, "adx", "bmi2");

/// Proof of ADX and BMI2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Adx(());

impl Adx {
    #[inline]
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }
}

/// One limb at byte `$at`: takes the high limb before it in `$from`, and leaves its own in `$to`.
/// High limbs join on the carry flag's chain, and the limbs of `x` on the overflow flag's.
#[rustfmt::skip]
macro_rules! step {
    (product $at:literal $from:literal $to:literal) => { concat!(
        "mulx ", $to, ", {low}, [{a} + ", $at, "]\n",
        "adcx {low}, ", $from, "\n",
    ) };
    (mul $at:literal $from:literal $to:literal) => { concat!(
        step!(product $at $from $to),
        "mov [{x} + ", $at, "], {low}\n",
    ) };
    (add_mul $at:literal $from:literal $to:literal) => { concat!(
        step!(product $at $from $to),
        "adox {low}, [{x} + ", $at, "]\n",
        "mov [{x} + ", $at, "], {low}\n",
    ) };
    (sub_mul $at:literal $from:literal $to:literal) => { concat!(
        step!(product $at $from $to),
        "mov ", $from, ", [{x} + ", $at, "]\n",
        "not ", $from, "\n",
        "adox {low}, ", $from, "\n",
        "not {low}\n",
        "mov [{x} + ", $at, "], {low}\n",
    ) };
}

/// One limb and then two, as the length's low bits say, and then four at a time.
///
/// The limb that leaves any prefix of a row fits a word, so both flags can be added to `carry`.
/// The loop does that only with the overflow flag, which its `dec` would destroy.
macro_rules! row {
    ($visibility:vis $name:ident) => {
        #[inline(always)]
        $visibility fn $name(self, x: &mut [u64], a: &[u64], m: u64) -> u64 {
            let x = &mut x[..a.len()];
            let carry;
            // SAFETY: `self` proves the instructions, and they touch `a.len()` limbs of each slice.
            unsafe {
                asm!(
                    "xor {zero:e}, {zero:e}",
                    "xor {carry:e}, {carry:e}",
                    "test {len:l}, 1",
                    "jz 2f",
                    step!($name 0 "{carry}" "{high}"),
                    "mov {carry}, {high}",
                    "adox {carry}, {zero}",
                    "lea {a}, [{a} + 8]",
                    "lea {x}, [{x} + 8]",
                    "2:",
                    "test {len:l}, 2",
                    "jz 3f",
                    step!($name 0 "{carry}" "{high}"),
                    step!($name 8 "{high}" "{carry}"),
                    "adox {carry}, {zero}",
                    "adcx {carry}, {zero}",
                    "lea {a}, [{a} + 16]",
                    "lea {x}, [{x} + 16]",
                    "3:",
                    "shr {len}, 2",
                    "test {len}, {len}",
                    "jz 5f",
                    "4:",
                    step!($name 0 "{carry}" "{high}"),
                    step!($name 8 "{high}" "{carry}"),
                    step!($name 16 "{carry}" "{high}"),
                    step!($name 24 "{high}" "{carry}"),
                    "adox {carry}, {zero}",
                    "lea {a}, [{a} + 32]",
                    "lea {x}, [{x} + 32]",
                    "dec {len}",
                    "jnz 4b",
                    "adcx {carry}, {zero}",
                    "5:",
                    x = inout(reg) x.as_mut_ptr() => _,
                    a = inout(reg) a.as_ptr() => _,
                    len = inout(reg) a.len() => _,
                    carry = out(reg) carry,
                    high = out(reg) _,
                    low = out(reg) _,
                    zero = out(reg) _,
                    in("rdx") m,
                    options(nostack),
                );
            }
            carry
        }
    };
}

impl Adx {
    row!(pub(super) mul);
}

impl Rows for Adx {
    row!(add_mul);
    row!(sub_mul);
}
