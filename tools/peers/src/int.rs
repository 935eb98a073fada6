//! The races of `int`.

use crate::Area;

pub const AREA: Area = Area { name: "int", race: |_, _| {}, compare: |_, _| 0, peak: |_| {} };
