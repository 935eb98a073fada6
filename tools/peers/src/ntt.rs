//! The races of `ntt`.

use crate::Area;

pub const AREA: Area = Area { name: "ntt", race: |_, _| {}, compare: |_, _| 0, peak: |_| {} };
