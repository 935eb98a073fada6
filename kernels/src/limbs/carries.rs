//! Sums, differences and shifts. Each returns what leaves the number.

/// Defines `$name(out, a, b, len)`, which adds or subtracts `len` limbs and returns the carry.
macro_rules! chain {
    ($name:ident, $instruction:literal, $overflowing:ident) => {
        /// # Safety
        /// Each pointer is valid for `len` limbs, and `out` is either `a` or apart from both.
        #[inline(always)]
        unsafe fn $name(out: *mut u64, a: *const u64, b: *const u64, len: usize) -> bool {
            #[cfg(target_arch = "x86_64")]
            {
                let carry: u8;
                // SAFETY: the first round skips the limbs that `len` lacks of a multiple of 4, so
                // the rounds touch `len` limbs of each array.
                unsafe {
                    std::arch::asm!(
                        // Each `test` also clears the carry.
                        "test {i:l}, 1",
                        "jnz 2f",
                        "test {i:l}, 2",
                        "jnz 6f",
                        "test {rounds}, {rounds}",
                        "jnz 4f",
                        "jmp 8f",
                        "2:",
                        "test {i:l}, 2",
                        "jnz 5f",
                        "jmp 7f",
                        "4:",
                        chain!(limb $instruction 32),
                        "5:",
                        chain!(limb $instruction 24),
                        "6:",
                        chain!(limb $instruction 16),
                        "7:",
                        chain!(limb $instruction 8),
                        "lea {i}, [{i} + 4]",
                        "dec {rounds}",
                        "jnz 4b",
                        "8:",
                        "setc {carry}",
                        out = in(reg) out,
                        a = in(reg) a,
                        b = in(reg) b,
                        // The end of the round, in limbs.
                        i = inout(reg) len.wrapping_sub(1) % 4 + 1 => _,
                        rounds = inout(reg) len.div_ceil(4) => _,
                        limb = out(reg) _,
                        carry = out(reg_byte) carry,
                        options(nostack),
                    );
                }
                carry != 0
            }
            #[cfg(not(target_arch = "x86_64"))]
            (0..len).fold(false, |carry, i| {
                // SAFETY: `i` is below `len`.
                unsafe {
                    let (limb, first) = a.add(i).read().$overflowing(b.add(i).read());
                    let (limb, second) = limb.$overflowing(u64::from(carry));
                    out.add(i).write(limb);
                    first | second
                }
            })
        }
    };
    (limb $instruction:literal $back:literal) => {
        concat!(
            concat!("mov {limb}, [{a} + 8 * {i} - ", $back, "]\n"),
            concat!($instruction, " {limb}, [{b} + 8 * {i} - ", $back, "]\n"),
            concat!("mov [{out} + 8 * {i} - ", $back, "], {limb}"),
        )
    };
}

chain!(add_limbs, "adc", overflowing_add);
chain!(sub_limbs, "sbb", overflowing_sub);

/// `x += y`, for a `y` that is no longer.
#[inline]
pub fn add(x: &mut [u64], y: &[u64]) -> bool {
    let (low, high) = x.split_at_mut(y.len());
    let low = low.as_mut_ptr();
    // SAFETY: `low` has as many limbs as `y`.
    let carry = unsafe { add_limbs(low, low, y.as_ptr(), y.len()) };
    add_word(high, carry.into())
}

/// `x -= y`, for a `y` that is no longer.
#[inline]
pub fn sub(x: &mut [u64], y: &[u64]) -> bool {
    let (low, high) = x.split_at_mut(y.len());
    let low = low.as_mut_ptr();
    // SAFETY: `low` has as many limbs as `y`.
    let borrow = unsafe { sub_limbs(low, low, y.as_ptr(), y.len()) };
    sub_word(high, borrow.into())
}

/// `out = a + b`, where `out` is as long as `a`, and `b` no longer.
#[inline]
pub fn sum(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (low, high) = split_and_copy(out, a, b.len());
    // SAFETY: `low` has as many limbs as `b`, and `split_and_copy` shows that `a` has no fewer.
    let carry = unsafe { add_limbs(low.as_mut_ptr(), a.as_ptr(), b.as_ptr(), b.len()) };
    add_word(high, carry.into())
}

/// `out = a - b`, where `out` is as long as `a`, and `b` no longer.
#[inline]
pub fn difference(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (low, high) = split_and_copy(out, a, b.len());
    // SAFETY: `low` has as many limbs as `b`, and `split_and_copy` shows that `a` has no fewer.
    let borrow = unsafe { sub_limbs(low.as_mut_ptr(), a.as_ptr(), b.as_ptr(), b.len()) };
    sub_word(high, borrow.into())
}

/// Splits `out` at `len`, and copies the limbs of `a` from there on. In a product there is mostly
/// one such limb or none, which is not worth a call.
#[inline(always)]
fn split_and_copy<'a>(out: &'a mut [u64], a: &[u64], len: usize) -> (&'a mut [u64], &'a mut [u64]) {
    let (low, high) = out.split_at_mut(len);
    match (&mut *high, &a[len..]) {
        ([], []) => {}
        ([out], [a]) => *out = *a,
        (out, a) => out.copy_from_slice(a),
    }
    (low, high)
}

/// `x += word`.
#[inline]
pub fn add_word(x: &mut [u64], mut word: u64) -> bool {
    for x in x {
        let carry;
        (*x, carry) = x.overflowing_add(word);
        if !carry {
            return false;
        }
        word = 1;
    }
    word != 0
}

/// `x -= word`.
#[inline]
pub fn sub_word(x: &mut [u64], mut word: u64) -> bool {
    for x in x {
        let borrow;
        (*x, borrow) = x.overflowing_sub(word);
        if !borrow {
            return false;
        }
        word = 1;
    }
    word != 0
}

/// `x = -x` in two's complement if `negate`, without a branch on it.
#[inline]
pub fn negate_if(x: &mut [u64], negate: bool) {
    let (mask, mut carry) = (u64::from(negate).wrapping_neg(), negate);
    for x in x {
        (*x, carry) = (*x ^ mask).overflowing_add(carry.into());
    }
}

/// `x <<= count`, for `count < 64`.
pub fn shift_left(x: &mut [u64], count: u32) -> u64 {
    let Some(&top) = x.last().filter(|_| count > 0) else { return 0 };
    for i in (1..x.len()).rev() {
        x[i] = x[i] << count | x[i - 1] >> (64 - count);
    }
    x[0] <<= count;
    top >> (64 - count)
}

/// `out[i]` is the limb at bit `count < 64` of `x[i]` and `x[i + 1]`, as far as both slices go.
#[inline]
pub fn realign(out: &mut [u64], x: &[u64], count: u32) {
    for (out, pair) in out.iter_mut().zip(x.windows(2)) {
        *out = pair[0] >> count | pair[1] << 1 << (63 - count);
    }
}

/// `x >>= count`, for `count < 64`.
pub fn shift_right(x: &mut [u64], count: u32) {
    let Some(last) = x.len().checked_sub(1).filter(|_| count > 0) else { return };
    for i in 0..last {
        x[i] = x[i] >> count | x[i + 1] << (64 - count);
    }
    x[last] >>= count;
}
