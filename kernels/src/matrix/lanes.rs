//! An operation that the lane traits lack.

use bytemuck::Zeroable;

use crate::lanes::Vector64;

/// `x` in every lane, for `mul_halves`; what stands above it is unspecified. This is one load,
/// where widening `x` first would take two more instructions.
#[inline(always)]
pub(super) fn splat_half<V: Vector64>(cpu: V::Cpu, x: u32) -> V {
    if V::LANES <= 2 {
        return V::splat(cpu, x.into());
    }
    let mut lanes = V::Array::zeroed();
    bytemuck::cast_slice_mut(lanes.as_mut()).fill(x);
    V::new(cpu, lanes)
}
