//! Rows on x86-64 with `mulx` and two carry chains, which compilers do not generate.

use std::arch::asm;

use super::rows::{BAND, Rows};

cpufeatures::new!(features, "adx", "bmi2");

/// Proof of ADX and BMI2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Adx(());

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
    ($name:ident) => {
        #[inline(always)]
        fn $name(self, x: &mut [u64], a: &[u64], m: u64) -> u64 {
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

/// One limb of a band's column, at byte `$at`: its low limb finishes `$below`, and its high limb and
/// `$above` make `$open`. So each open limb moves down a register, without a move.
#[rustfmt::skip]
macro_rules! band_step {
    ($at:literal $below:literal $open:literal $above:literal) => { concat!(
        "mulx ", $open, ", {low}, [{m} + ", $at, "]\n",
        "adcx ", $below, ", {low}\n",
        "adox ", $open, ", ", $above, "\n",
    ) };
}

impl Rows for Adx {
    row!(mul);
    row!(add_mul);
    row!(sub_mul);

    /// The open limbs stay in registers, so `x` is read and written once and not eight times.
    /// With `B = 2^64`, a column adds up to at most `(B^8 - 1) B + B - 1`, which fits nine limbs.
    #[inline(always)]
    fn add_band(self, x: &mut [u64], a: &[u64], m: &[u64; BAND]) {
        let (x, top) = x.split_at_mut(a.len());
        let mut open = [0; BAND];
        for (x, &a) in x.iter_mut().zip(a) {
            // SAFETY: `self` proves the instructions, and they read only the eight limbs of `m`.
            unsafe {
                asm!(
                    "xor {low:e}, {low:e}",
                    "adox {x}, {0}",
                    band_step!(0 "{x}" "{0}" "{1}"),
                    band_step!(8 "{0}" "{1}" "{2}"),
                    band_step!(16 "{1}" "{2}" "{3}"),
                    band_step!(24 "{2}" "{3}" "{4}"),
                    band_step!(32 "{3}" "{4}" "{5}"),
                    band_step!(40 "{4}" "{5}" "{6}"),
                    band_step!(48 "{5}" "{6}" "{7}"),
                    "mulx {7}, {low}, [{m} + 56]",
                    "adcx {6}, {low}",
                    "mov {low:e}, 0",
                    "adox {7}, {low}",
                    "adcx {7}, {low}",
                    inout(reg) open[0],
                    inout(reg) open[1],
                    inout(reg) open[2],
                    inout(reg) open[3],
                    inout(reg) open[4],
                    inout(reg) open[5],
                    inout(reg) open[6],
                    inout(reg) open[7],
                    x = inout(reg) *x,
                    m = in(reg) m,
                    low = out(reg) _,
                    in("rdx") a,
                    options(pure, readonly, nostack),
                );
            }
        }
        top[..BAND].copy_from_slice(&open);
    }
}
