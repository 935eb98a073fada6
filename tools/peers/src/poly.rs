//! The races of `poly`.

use crate::Area;

pub const AREA: Area = Area { name: "poly", race: |_, _| {}, compare: |_, _| 0, peak: |_| {} };
