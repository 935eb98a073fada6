//! What the files of the instruction sets have in common, so that each is a table of intrinsics.

/// Calls register-to-register intrinsics from a method of a vector or of a `Cpu`.
macro_rules! intrinsics {
    ($body:expr) => {
        // SAFETY: the caller holds a vector or a `Cpu` of this instruction set, which proves that
        // the CPU has it, and the body touches no memory.
        unsafe { $body }
    };
}

/// Defines methods from vectors to a vector. In each body, the names stand for the registers.
macro_rules! methods {
    ($(fn $name:ident($x:ident $(, $y:ident)* $(; $count:ident)?) = $body:expr;)+) => {$(
        #[inline(always)]
        fn $name(self $(, $y: Self)* $(, $count: u32)?) -> Self {
            let ($x, $($y),*) = (self.0, $($y.0),*);
            #[allow(unused_unsafe, reason = "some bodies call only other methods")]
            Self(intrinsics!($body))
        }
    )+};
}

/// Implements binary operators on a vector type by intrinsics.
macro_rules! operators {
    ($vector:ty: $($op:ident::$method:ident = $intrinsic:ident),+) => {$(
        impl std::ops::$op for $vector {
            type Output = Self;

            methods!(fn $method(a, b) = $intrinsic(a, b););
        }
    )+};
}

/// The part of [`Vector`](super::Vector) that says what the lanes are, and moves them.
macro_rules! storage {
    ($cpu:ty, [$word:ty; $lanes:literal], $splat:ident) => {
        type Cpu = $cpu;
        type Word = $word;
        type Array = [$word; $lanes];

        #[inline(always)]
        fn splat(_: $cpu, x: $word) -> Self {
            Self(intrinsics!($splat(x as _)))
        }

        #[inline(always)]
        fn new(_: $cpu, lanes: Self::Array) -> Self {
            Self(bytemuck::cast(lanes))
        }

        #[inline(always)]
        fn to_array(self) -> Self::Array {
            bytemuck::cast(self.0)
        }
    };
}

/// The wide products of 64-bit lanes, from those of their halves. `$cpu` proves what `self` does.
macro_rules! wide_by_halves {
    ($cpu:expr) => {
        type Wide = (Self, Self);

        const SHOUP_RANGE: u64 = 4;

        #[inline(always)]
        fn mul_shoup(self, w: Factor<Self>, p: Self, _half: Self) -> Self {
            self.sub_multiple(w.value, self.mul_high_roughly(w.companion), p)
        }

        #[inline(always)]
        fn mul_wide(self, other: Self) -> Self::Wide {
            partial_products::mul_wide(self, other)
        }

        #[inline(always)]
        fn mul_add_wide(self, other: Self, (low, high): Self::Wide) -> Self::Wide {
            let product = self.mul_wide(other);
            product.0.add_wide((low, high + product.1))
        }

        #[inline(always)]
        fn add_wide(self, (low, high): Self::Wide) -> Self::Wide {
            (low + self, high + Self::splat($cpu, 1).where_less(low + self, low))
        }

        #[inline(always)]
        fn wide_zero(cpu: Self::Cpu) -> Self::Wide {
            (Self::splat(cpu, 0), Self::splat(cpu, 0))
        }

        #[inline(always)]
        fn digits(sum: Self::Wide) -> (Self, Self) {
            sum
        }
    };
}

/// The wide products of 32-bit lanes, in two vectors of 64-bit lanes, given the way to those and
/// the way back to the low and the high digits. `$cpu` proves what `self` does.
macro_rules! wide_in_two {
    (
        $cpu:expr, $half:ident,
        |$a:ident, $b:ident| $product:expr, |$x:ident, $y:ident| $digits:expr
    ) => {
        type Wide = ($half, $half);

        const HAS_MAX: bool = true;

        #[inline(always)]
        fn mul_wide(self, $b: Self) -> Self::Wide {
            let $a = self;
            $product
        }

        #[inline(always)]
        fn mul_add_wide(self, other: Self, sum: Self::Wide) -> Self::Wide {
            let product = self.mul_wide(other);
            (sum.0 + product.0, sum.1 + product.1)
        }

        #[inline(always)]
        fn add_wide(self, sum: Self::Wide) -> Self::Wide {
            self.mul_add_wide(Self::splat($cpu, 1), sum)
        }

        #[inline(always)]
        fn wide_zero(cpu: Self::Cpu) -> Self::Wide {
            ($half::splat(cpu, 0), $half::splat(cpu, 0))
        }

        #[inline(always)]
        fn digits(($x, $y): Self::Wide) -> (Self, Self) {
            let (low, high) = intrinsics!($digits);
            (Self(low), Self(high))
        }
    };
}

/// Shorter ways for 32-bit lanes whose wide products are those of the even and of the odd lanes.
#[cfg(target_arch = "x86_64")]
macro_rules! even_and_odd {
    ($half:ident) => {
        /// The odd lanes are the even ones of the next window, so none is moved.
        #[inline(always)]
        fn mul_add_window(
            cpu: Self::Cpu,
            x: u32,
            window: &[u32],
            (even, odd): Self::Wide,
        ) -> Self::Wide {
            let x = $half(Self::splat(cpu, x).0);
            let windows = [Self::load(cpu, window), Self::load(cpu, &window[1..])];
            (even + x.mul_halves($half(windows[0].0)), odd + x.mul_halves($half(windows[1].0)))
        }

        /// The low digits are multiplied where they are.
        #[inline(always)]
        fn reduce_wide((even, odd): Self::Wide, p: Self, p_inverse: Self) -> Self {
            let (p, p_inverse) = ($half(p.0), $half(p_inverse.0));
            let multiples =
                (even.mul_halves(p_inverse).mul_halves(p), odd.mul_halves(p_inverse).mul_halves(p));
            Self::digits((even - multiples.0, odd - multiples.1)).1
        }
    };
}

/// Makes `$floats` the floats in the registers of `$bits`, with these methods.
macro_rules! floats {
    ($floats:ident in $bits:ident { $($methods:tt)+ }) => {
        impl $crate::lanes::Vector64 for $bits {
            type Floats = $floats;
        }

        impl $crate::lanes::Floats for $floats {
            type Bits = $bits;

            #[inline(always)]
            fn from_bits(bits: $bits) -> Self {
                Self(bytemuck::cast(bits.0))
            }

            #[inline(always)]
            fn to_bits(self) -> $bits {
                $bits(bytemuck::cast(self.0))
            }

            methods!($($methods)+);
        }
    };
}

/// Implements [`Cpu`](super::Cpu) for a type whose values prove these features.
#[cfg(target_arch = "x86_64")]
macro_rules! cpu {
    ($cpu:ty, $features:literal) => {
        impl $crate::lanes::Cpu for $cpu {
            #[inline(always)]
            fn run<T>(self, f: impl FnOnce() -> T) -> T {
                // The hint puts each kernel in its caller's unit of compilation. Without it, all of
                // an instruction set's would share one, and so be compiled on one core.
                #[target_feature(enable = $features)]
                #[inline]
                fn enabled<T>(f: impl FnOnce() -> T) -> T {
                    f()
                }
                // SAFETY: `self` proves the features.
                unsafe { enabled(f) }
            }
        }
    };
}
