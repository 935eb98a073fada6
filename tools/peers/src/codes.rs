//! The races of `codes`.

use crate::Area;

pub const AREA: Area = Area { name: "codes", race: |_, _| {}, compare: |_, _| 0, peak: |_| {} };
