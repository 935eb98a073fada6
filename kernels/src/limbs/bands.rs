//! The schoolbook on x86-64, up to eight rows at a time.
//!
//! A band is the product of a number `a` and a few limbs `m`. It goes column by column: each limb
//! of `a` times all of `m` finishes one limb of the result, and the limbs above that one, which are
//! still open, stay in registers. So the result is read and written once a band, not once a row.
//!
//! With `B = 2^64`, a column of height `h` adds a product of at most `(B^h - 1)(B - 1)`, open limbs
//! of at most `B^h - 1` and one limb of the result. That is below `B^(h + 1)`: no carry leaves it.

use std::arch::asm;

use super::adx::Adx;
use super::rows::Rows;

/// The rows in a full band: as many limbs as x86-64 has spare registers for.
const BAND: usize = 8;

/// From this length on, two rows are faster than their band.
const TWO_ROWS_LEN: usize = 24;

/// Row `$row` of a column of height `$height`. The product's high limb goes to `$high`, and takes
/// the open limb `$above` on the overflow flag's chain. Its low limb goes to `$low`, and then
/// `$sum` adds it to the row below on the carry flag's. The top row ends both chains.
#[rustfmt::skip]
macro_rules! step {
    ($height:literal $row:literal: $high:literal $low:literal, $sum:literal, $above:literal) => {
        concat!(
            ".if ", $row, " < ", $height, "\n",
            "mulx ", $high, ", ", $low, ", [rbx + 8 * ", $row, "]\n",
            "adcx ", $sum, "\n",
            ".if ", $row, " + 1 < ", $height, "\n",
            "adox ", $high, ", ", $above, "\n",
            ".else\n",
            "adox ", $high, ", [rsp]\n",
            "adc ", $high, ", 0\n",
            ".endif\n",
            ".endif\n",
        )
    };
}

/// The column of limb `rbp + $index`, counted from the ends of `a` (`rsi`) and of its part of the
/// result (`rdi`). `rbx` points to `m` and `rsp` to a zero. The open limbs are in `r8` and up, and
/// the steps leave each of them one register further down.
#[rustfmt::skip]
macro_rules! band_column {
    ($height:literal $index:literal) => { concat!(
        "mov rdx, [rsi + 8 * rbp + 8 * ", $index, "]\n",
        // Both flags are clear already, but this frees them from the column before.
        "xor eax, eax\n",
        ".if {add}\n",
        "adox r8, [rdi + 8 * rbp + 8 * ", $index, "]\n",
        ".endif\n",
        step!($height 0: "rcx" "rax", "r8, rax", "r9"),
        "mov [rdi + 8 * rbp + 8 * ", $index, "], r8\n",
        ".if ", $height, " == 1\n",
        "mov r8, rcx\n",
        ".endif\n",
        step!($height 1: "r9" "r8", "r8, rcx", "r10"),
        step!($height 2: "r10" "rax", "r9, rax", "r11"),
        step!($height 3: "r11" "rax", "r10, rax", "r12"),
        step!($height 4: "r12" "rax", "r11, rax", "r13"),
        step!($height 5: "r13" "rax", "r12, rax", "r14"),
        step!($height 6: "r14" "rax", "r13, rax", "r15"),
        step!($height 7: "r15" "rax", "r14, rax", "none"),
    ) };
}

/// Writes `a m` to the first `a.len() + H` limbs of `x`, where `m` has `H` limbs. With `ADD`, the
/// first `a.len()` limbs of `x` are added to it.
///
/// With `TRIANGLE`, limb `i` of `a` meets only the first `i + 1` limbs of `m`.
#[inline(always)]
fn band<const H: usize, const ADD: bool, const TRIANGLE: bool>(
    _: Adx,
    x: &mut [u64],
    a: &[u64],
    m: &[u64],
) {
    let (x, m) = (&mut x[..a.len() + H], &m[..H]);
    let full_columns = a[if TRIANGLE { H - 1 } else { 0 }..].len();
    // SAFETY: `Adx` proves the instructions. The columns touch `a.len()` limbs of `a` and of `x`
    // and `H` of `m`, and the open limbs fill the rest of `x`. `rbx`, `rbp` and `rsp` are restored.
    unsafe {
        asm!(
            "push rbx",
            "push rbp",
            "push 0",
            "mov rbx, rax",
            "mov rbp, rcx",
            ".irp open, 8, 9, 10, 11, 12, 13, 14, 15",
            r".if \open - 8 < {height}",
            r"xor r\open, r\open",
            ".endif",
            ".endr",
            ".irp rows, 1, 2, 3, 4, 5, 6, 7",
            r".if {triangle} && \rows < {height}",
            band_column!(r"\rows" r"(\rows - {height})"),
            ".endif",
            ".endr",
            // Two columns a round. An odd number of them starts with the second.
            "test rbp, rbp",
            "jz 4f",
            "btr rbp, 0",
            "jc 3f",
            ".p2align 4",
            "2:",
            band_column!("{height}" 0),
            "3:",
            band_column!("{height}" 1),
            "add rbp, 2",
            "jnz 2b",
            "4:",
            ".irp open, 8, 9, 10, 11, 12, 13, 14, 15",
            r".if \open - 8 < {height}",
            r"mov [rdi + 8 * (\open - 8)], r\open",
            ".endif",
            ".endr",
            "pop rax",
            "pop rbp",
            "pop rbx",
            height = const H,
            add = const ADD as u8,
            triangle = const TRIANGLE as u8,
            in("rdi") x.as_mut_ptr().add(a.len()),
            in("rsi") a.as_ptr_range().end,
            inout("rax") m.as_ptr() => _,
            inout("rcx") full_columns.wrapping_neg() => _,
            out("rdx") _,
            out("r8") _, out("r9") _, out("r10") _, out("r11") _,
            out("r12") _, out("r13") _, out("r14") _, out("r15") _,
        );
    }
}

/// The band that starts a product, and so adds to nothing. It takes the rows of `m` that full
/// bands would leave over, and returns their number.
#[inline(always)]
fn first_band<const TRIANGLE: bool>(adx: Adx, x: &mut [u64], a: &[u64], m: &[u64]) -> usize {
    let height = m.len().wrapping_sub(1) % BAND + 1;
    match height {
        1 => band::<1, false, TRIANGLE>(adx, x, a, m),
        2 => band::<2, false, TRIANGLE>(adx, x, a, m),
        3 => band::<3, false, TRIANGLE>(adx, x, a, m),
        4 => band::<4, false, TRIANGLE>(adx, x, a, m),
        5 => band::<5, false, TRIANGLE>(adx, x, a, m),
        6 => band::<6, false, TRIANGLE>(adx, x, a, m),
        7 => band::<7, false, TRIANGLE>(adx, x, a, m),
        _ => band::<BAND, false, TRIANGLE>(adx, x, a, m),
    }
    height
}

/// See [`super::Limbs::product`].
pub(super) fn product(adx: Adx, out: &mut [u64], long: &[u64], short: &[u64]) {
    // A column takes four cycles at least, and a limb of a single row less than two.
    if short.len() == 1 || short.len() == 2 && long.len() >= TWO_ROWS_LEN {
        out[long.len()] = adx.mul(out, long, short[0]);
        if let &[_, m] = short {
            out[long.len() + 1] = adx.add_mul(&mut out[1..], long, m);
        }
        return;
    }
    let mut row = first_band::<false>(adx, out, long, short);
    while row < short.len() {
        band::<BAND, true, false>(adx, &mut out[row..], long, &short[row..]);
        row += BAND;
    }
}

/// See [`super::Limbs::square`]. The products off the diagonal are formed once, and doubled.
pub(super) fn square(adx: Adx, out: &mut [u64], a: &[u64]) {
    out[0] = 0;
    let mut row = first_band::<true>(adx, &mut out[1..], &a[1..], a);
    while row < a.len() {
        band::<BAND, true, true>(adx, &mut out[2 * row + 1..], &a[row + 1..], &a[row..]);
        row += BAND;
    }
    double_and_add_diagonal(adx, out, a);
}

/// `x = 2 x + sum of a[i]^2 B^(2 i)`, on `2 a.len()` limbs. The doubling runs on the carry flag's
/// chain and the sum on the overflow flag's, so the loop's counter may touch neither.
#[inline(always)]
fn double_and_add_diagonal(_: Adx, x: &mut [u64], a: &[u64]) {
    let x = &mut x[..2 * a.len()];
    // SAFETY: `Adx` proves the instructions, and each of `a.len()` rounds touches the next limb of
    // `a` and the next two of `x`.
    unsafe {
        asm!(
            "xor edx, edx",
            "jmp 3f",
            "2:",
            "mov rdx, [{a} + 8 * rcx]",
            "mulx rdx, {low}, rdx",
            "mov {limb}, [{x}]",
            "adcx {limb}, {limb}",
            "adox {limb}, {low}",
            "mov [{x}], {limb}",
            "mov {limb}, [{x} + 8]",
            "adcx {limb}, {limb}",
            "adox {limb}, rdx",
            "mov [{x} + 8], {limb}",
            "lea {x}, [{x} + 16]",
            "lea rcx, [rcx + 1]",
            "3:",
            "jrcxz 4f",
            "jmp 2b",
            "4:",
            x = inout(reg) x.as_mut_ptr() => _,
            a = in(reg) a.as_ptr_range().end,
            low = out(reg) _,
            limb = out(reg) _,
            inout("rcx") a.len().wrapping_neg() => _,
            out("rdx") _,
            options(nostack),
        );
    }
}
