//! Unreduced sums of products of words, for the kernels on the scalar multiplier.

use crate::Word;
use crate::word::wide;

/// The two low words of a sum, and the third. Functions of it are told how many words are in use.
pub(crate) type Total = (u128, u64);

/// `total + x`.
#[inline(always)]
pub(crate) fn add<const WORDS: usize>((sum, top): Total, x: u128) -> Total {
    match WORDS {
        1 => ((sum as u64).wrapping_add(x as u64).into(), 0),
        2 => (sum.wrapping_add(x), 0),
        _ => (sum.wrapping_add(x), top + u64::from(sum.overflowing_add(x).1)),
    }
}

/// `total + a b`.
#[inline(always)]
pub(crate) fn add_product<const WORDS: usize>(total: Total, a: u64, b: u64) -> Total {
    // In unrolled code LLVM collects the carries in bytes, which doubles the cost of a product.
    #[cfg(target_arch = "x86_64")]
    if WORDS == 3 {
        let (mut low, mut high, mut top) = (total.0 as u64, (total.0 >> 64) as u64, total.1);
        // SAFETY: base instructions, which touch only the named registers and the flags.
        unsafe {
            std::arch::asm!(
                "mul {b}",
                "add {low}, rax",
                "adc {high}, rdx",
                "adc {top}, 0",
                b = in(reg) b,
                low = inout(reg) low,
                high = inout(reg) high,
                top = inout(reg) top,
                inout("rax") a => _,
                out("rdx") _,
                options(pure, nomem, nostack),
            );
        }
        return (crate::join(high, low), top);
    }
    add::<WORDS>(total, wide(a, b))
}

/// Adds each `x[i] y[len - 1 - i]`, for the length of `x`. The last term of `x` and the first of
/// `y` are needed last, so a recurrence can still be working on them.
#[inline(always)]
pub(crate) fn add_reversed<W: Word, const WORDS: usize>(
    mut total: Total,
    x: &[W],
    y: &[W],
) -> Total {
    let y = &y[..x.len()];
    #[cfg(target_arch = "x86_64")]
    if let (2.., crate::Words::U64(x), crate::Words::U64(y)) = (WORDS, W::erase(x), W::erase(y)) {
        return add_reversed_x86::<WORDS>(total, x, y);
    }
    let ((x_rest, x_fours), (y_fours, y_rest)) = (x.as_rchunks::<4>(), y.as_chunks::<4>());
    let mut add = |x: W, y: W| total = add_product::<WORDS>(total, x.into(), y.into());
    for (i, &x) in x_rest.iter().enumerate().take(3) {
        add(x, y_rest[x_rest.len() - 1 - i]);
    }
    for (x, y) in x_fours.iter().zip(y_fours.iter().rev()) {
        (0..4).for_each(|i| add(x[i], y[3 - i]));
    }
    total
}

/// As [`add_reversed`], in four or five instructions a product. LLVM takes two more, to move each
/// product out of the multiplier's registers.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn add_reversed_x86<const WORDS: usize>((sum, mut top): Total, x: &[u64], y: &[u64]) -> Total {
    let (mut low, mut high) = (sum as u64, (sum >> 64) as u64);
    // Takes a product for each offset, from the start of x and the end of y, and moves both on.
    macro_rules! products {
        ($carry:literal, $bytes:literal: $($offset:literal)+) => {
            concat!(
                $(
                    "mov rax, [{x} + ", $offset, "]\n",
                    "mul qword ptr [{y} - 8 - ", $offset, "]\n",
                    "add {low}, rax\nadc {high}, rdx\n", $carry, "\n",
                )+
                "add {x}, ", $bytes, "\nsub {y}, ", $bytes,
            )
        };
    }
    macro_rules! sum {
        ($carry:literal $(, $top:ident)?) => {
            // SAFETY: base instructions, which read each word of two slices of one length once.
            unsafe {
                std::arch::asm!(
                    "shr {count}, 1", "jnc 2f", products!($carry, 8: 0),
                    "2: shr {count}, 1", "jnc 3f", products!($carry, 16: 0 8),
                    "3: test {count}, {count}", "jz 5f",
                    "4:", products!($carry, 32: 0 8 16 24), "dec {count}", "jnz 4b",
                    "5:",
                    count = inout(reg) x.len() => _,
                    x = inout(reg) x.as_ptr() => _,
                    y = inout(reg) y[..x.len()].as_ptr_range().end => _,
                    low = inout(reg) low,
                    high = inout(reg) high,
                    $($top = inout(reg) $top,)?
                    out("rax") _,
                    out("rdx") _,
                    options(pure, readonly, nostack),
                )
            }
        };
    }
    match WORDS {
        2 => sum!(""),
        _ => sum!("adc {top}, 0", top),
    }
    (crate::join(high, low), top)
}
