//! The races of `linalg`.

use crate::Area;

pub const AREA: Area = Area { name: "linalg", race: |_, _| {}, compare: |_, _| 0, peak: |_| {} };
