//! The points of the additive transforms, over GF(2^64) and GF(2^16).
//!
//! Cantor's basis has `b[0] = 1` and `b[i]^2 + b[i] = b[i - 1]`; any element of trace 1 can be its
//! last. Point `j` is the sum of the `b[i]` at the bits of `j`, so points add as their numbers do
//! under exclusive or. The polynomial `s_k` that vanishes on the first `2^k` points is linear, has
//! its coefficients in GF(2), and takes point `j` to point `j >> k`.

/// GF(2^64) is GF(2) with a root `z` of `z^64` plus this, where `z^61` has the trace 1.
const WORD_TAIL: u64 = 0x1B;

/// GF(2^16) is the field of bytes modulo `0x11D`, with a root `y` of `y^2 + y` plus this byte,
/// whose trace is 1. The *pair* `a + 256 b` stands for `a + b y`. Stored shards depend on all this.
const PAIR_CONSTANT: u64 = 0x20;

/// The product modulo `z^bits + tail`.
const fn product(a: u64, b: u64, bits: u32, tail: u64) -> u64 {
    let (mut sum, mut bit) = (0, bits);
    while bit > 0 {
        bit -= 1;
        let doubled = (sum << 1 & u64::MAX >> (64 - bits)) ^ ((sum >> (bits - 1)) * tail);
        sum = doubled ^ (a * (b >> bit & 1));
    }
    sum
}

const fn byte_product(a: u8, b: u8) -> u8 {
    product(a as u64, b as u64, 8, 0x1D) as u8
}

/// The bytes `[p, q, r, s]` for which `c` takes the pair `(a, b)` to `(p a + q b, r a + s b)`.
/// Since `r = p + s`, the second is also `p a + s (a + b)`.
pub(super) const fn pair_matrix(c: u16) -> [u8; 4] {
    let [low, high] = c.to_le_bytes();
    [low, byte_product(high, PAIR_CONSTANT as u8), high, low ^ high]
}

/// The product of two pairs.
pub const fn pair_product(x: u16, c: u16) -> u16 {
    let ([p, q, r, s], [a, b]) = (pair_matrix(c), x.to_le_bytes());
    let low = byte_product(p, a) ^ byte_product(q, b);
    u16::from_le_bytes([low, byte_product(r, a) ^ byte_product(s, b)])
}

/// The basis of GF(2^64) for `N = 64`, and of the pairs for 16.
const fn basis<const N: usize>(last: u64) -> [u64; N] {
    let (mut basis, mut i) = ([last; N], N - 1);
    while i > 0 {
        let b = basis[i];
        let square = match N {
            64 => product(b, b, 64, WORD_TAIL),
            _ => pair_product(b as u16, b as u16) as u64,
        };
        i -= 1;
        basis[i] = square ^ b;
    }
    assert!(basis[0] == 1);
    basis
}

const WORD_BASIS: [u64; 64] = basis(1 << 61);
const PAIR_BASIS: [u64; 16] = basis(PAIR_CONSTANT << 8);

/// The sum of the `basis` at the bits of `j`.
#[inline(always)]
const fn span(basis: &[u64], mut j: usize) -> u64 {
    let mut sum = 0;
    while j != 0 {
        sum ^= basis[j.trailing_zeros() as usize];
        j &= j - 1;
    }
    sum
}

/// Point `j` among the pairs, for `j < 2^16`.
pub const fn pair_point(j: usize) -> u16 {
    span(&PAIR_BASIS, j) as u16
}

/// The twiddles of the first nodes over GF(2^64).
pub(super) static WORD_TWIDDLES: [u64; 1024] = {
    let (mut table, mut node) = ([0; 1024], 0);
    while node < table.len() {
        table[node] = span(&WORD_BASIS, 2 * node);
        node += 1;
    }
    table
};

#[inline(always)]
pub(super) fn word_twiddle(node: usize) -> u64 {
    let low = node % WORD_TWIDDLES.len();
    WORD_TWIDDLES[low] ^ span(&WORD_BASIS, 2 * (node - low))
}

/// The [`pair_matrix`] of a node's twiddle, which is linear in the node's two bytes.
#[inline(always)]
pub(super) fn pair_twiddle(node: usize) -> [u8; 4] {
    static TABLE: [u32; 384] = {
        let (mut table, mut i) = ([0; 384], 0);
        while i < table.len() {
            let node = if i < 256 { i } else { (i - 256) << 8 };
            table[i] = u32::from_le_bytes(pair_matrix(pair_point(2 * node)));
            i += 1;
        }
        table
    };
    (TABLE[node % 256] ^ TABLE[256 + node / 256]).to_le_bytes()
}
