//! The places of a product's coefficients in the long number that they add up to.

/// Where the coefficients of a product count: `width >= 8` bytes apart, in groups of `group` that
/// start `group_bytes` apart.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// The bytes from a coefficient to the next of its group.
    pub width: usize,
    /// The coefficients in a group.
    pub group: usize,
    /// The bytes from a group to the next: at least `group * width`.
    pub group_bytes: usize,
}

impl Placement {
    /// Coefficient `i` counts from byte `i width`.
    pub fn even(width: usize) -> Self {
        Self { width, group: 1, group_bytes: width }
    }

    /// Sets `out` to the sum of the words, each at its place.
    pub(super) fn scatter(self, out: &mut [u64], words: &[u64]) {
        let run = |bytes: &mut [u8], words: &[u64], width: usize| {
            for (place, word) in bytes.chunks_exact_mut(width).zip(words) {
                place[..8].copy_from_slice(&word.to_le_bytes());
            }
        };
        out.fill(0);
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(out);
        if self.group == 1 {
            run(bytes, words, self.group_bytes);
        } else {
            for (bytes, words) in bytes.chunks_mut(self.group_bytes).zip(words.chunks(self.group)) {
                run(bytes, words, self.width);
            }
        }
        out.iter_mut().for_each(|limb| *limb = u64::from_le(*limb));
    }
}
