//! Short products. *Terms* is the length of the shorter operand.

use polyntt_kernels::Arithmetic;

/// A product within any one of these limits is faster on the scalar multiplier than on vectors.
#[derive(Clone, Copy, Debug)]
pub struct ColumnLimits {
    /// The coefficient products, which take less time than setting up vectors.
    pub products: usize,
    /// The same where the terms are too many for straight-line code.
    pub long_products: usize,
    /// The outputs, which would leave most lanes of the schoolbook idle.
    pub outputs: usize,
}

impl ColumnLimits {
    #[inline]
    pub fn of(arithmetic: Arithmetic) -> &'static Self {
        use Arithmetic::*;
        match arithmetic {
            Lazy30 => &SMALL,
            Strict31 | Float50 | Ifma50 => &MIDDLE,
            Lazy60 | Lazy62 => &WIDE,
            Goldilocks | Strict64 => &FULL,
        }
    }
}

/// The least limit on `products`. The C library relies on these running no floating-point
/// instruction.
pub const COLUMN_PRODUCTS: usize = MIDDLE.products;

const SMALL: ColumnLimits = ColumnLimits { products: 81, long_products: 36, outputs: 3 };
const MIDDLE: ColumnLimits = ColumnLimits { products: 72, long_products: 36, outputs: 4 };
const WIDE: ColumnLimits = ColumnLimits { products: 170, long_products: 96, outputs: 5 };
const FULL: ColumnLimits = ColumnLimits { products: 100, long_products: 72, outputs: 5 };
const _: () = assert!(COLUMN_PRODUCTS <= SMALL.products && COLUMN_PRODUCTS <= FULL.products);
