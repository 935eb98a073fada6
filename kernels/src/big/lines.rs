//! The rows or the columns of a matrix of residues, which threads can share out.

use std::marker::PhantomData;

/// Some rows, or some columns, of a row-major matrix of residues.
#[derive(Debug)]
pub struct Lines<'a> {
    start: *mut u64,
    count: usize,
    len: usize,
    width: usize,
    /// The limbs from a line to the next, and from a residue of a line to the next.
    steps: [usize; 2],
    borrow: PhantomData<&'a mut [u64]>,
}

// SAFETY: it owns the residues of its lines, as a mutable slice of them would.
unsafe impl Send for Lines<'_> {}

impl<'a> Lines<'a> {
    /// The rows of `len` residues of `width` limbs.
    pub fn rows(data: &'a mut [u64], len: usize, width: usize) -> Self {
        let (start, count) = (data.as_mut_ptr(), data.len() / width / len);
        Self {
            start,
            count,
            len,
            width,
            steps: [len.wrapping_mul(width), width],
            borrow: PhantomData,
        }
    }

    /// The columns of `len` residues of `width` limbs.
    pub fn columns(data: &'a mut [u64], len: usize, width: usize) -> Self {
        let rows = Self::rows(data, len, width);
        Self { steps: [width, rows.count * width], ..rows }
    }

    /// How many lines there are.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The residues in each.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The first `count` lines, or all if there are fewer, and the rest.
    pub fn split_at(self, count: usize) -> (Self, Self) {
        let count = count.min(self.count);
        let start = self.start.wrapping_add(count * self.steps[0]);
        (Self { count, ..self }, Self { start, count: self.count - count, ..self })
    }

    /// Where residue `i` of a line would be.
    #[inline(always)]
    fn address(&self, line: usize, i: usize) -> *mut u64 {
        self.start.wrapping_add(line * self.steps[0] + i * self.steps[1])
    }

    /// Residue `i` of a line.
    #[inline(always)]
    pub(super) fn get(&self, line: usize, i: usize) -> &[u64] {
        assert!(line < self.count && i < self.len);
        // SAFETY: the residue is in one of these lines, which are borrowed.
        unsafe { std::slice::from_raw_parts(self.address(line, i), self.width) }
    }

    /// Residue `i` of a line.
    #[inline(always)]
    pub fn get_mut(&mut self, line: usize, i: usize) -> &mut [u64] {
        assert!(line < self.count && i < self.len);
        // SAFETY: the residue is in one of these lines, which are borrowed alone.
        unsafe { std::slice::from_raw_parts_mut(self.address(line, i), self.width) }
    }
}
