//! What a transform is asked to do. The rivals' library in `native/` compiles this file too.

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    /// To bit-reversed order.
    Forward,
    /// Scaled.
    Inverse,
    ForwardNatural,
    /// From natural order to twice the points on the generator's coset, in bit-reversed order.
    Extend,
    /// Times the second factor, and divided by the length.
    Pointwise,
    /// Plus the pointwise product of the factors.
    Accumulate,
    /// The product of the factors modulo `x^len + 1`, which leaves them as they are.
    Negacyclic,
}
