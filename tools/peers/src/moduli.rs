//! The moduli that several areas race, with their names in the tables.

pub type Modulus = (&'static str, u64);

// Transform primes, which have roots of unity of a high power of two.
pub const NTT_30: Modulus = ("998244353", 998_244_353);
pub const OTHER_NTT_30: Modulus = ("754974721", 754_974_721);
pub const BABY_BEAR: Modulus = ("BabyBear", 0x7800_0001);
pub const KOALA_BEAR: Modulus = ("KoalaBear", 0x7f00_0001);
pub const NTT_50: Modulus = ("50-bit transform prime", 0x3_f000_0000_0001);
pub const GOLDILOCKS: Modulus = ("Goldilocks", 0xffff_ffff_0000_0001);

// Primes without them.
pub const PRIME_30: Modulus = ("10^9+7", 1_000_000_007);
pub const PRIME_50: Modulus = ("2^50-27", (1 << 50) - 27);
pub const PRIME_60: Modulus = ("2^60-93", (1 << 60) - 93);
pub const MERSENNE: Modulus = ("2^61-1", (1 << 61) - 1);
pub const PRIME_64: Modulus = ("2^64-59", u64::MAX - 58);
