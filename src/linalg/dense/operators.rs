//! The operators, indexing and printing. [`Matrix`] says when they panic.

use std::{fmt, ops};

use super::Matrix;
use crate::PolyRing;
use crate::operators::{operators, scalar_operators};
use crate::ring::slices::Slices;

operators!([R: PolyRing + PartialEq] Matrix<R>: Add sum, Sub difference, Mul product);
scalar_operators!(Matrix: Mul |a, c| a.scale(&c));

impl<R: PolyRing> ops::Neg for Matrix<R> {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.ring.slices().neg(&mut self.entries);
        self
    }
}

impl<R: PolyRing> ops::Neg for &Matrix<R> {
    type Output = Matrix<R>;

    fn neg(self) -> Matrix<R> {
        -self.clone()
    }
}

/// The entry in a row and a column.
impl<R: PolyRing> ops::Index<(usize, usize)> for Matrix<R> {
    type Output = R::Elem;

    #[track_caller]
    fn index(&self, (i, j): (usize, usize)) -> &R::Elem {
        match self.get(i, j) {
            Some(entry) => entry,
            None => panic!("({i}, {j}) is outside a matrix of {} by {}", self.rows, self.cols),
        }
    }
}

/// A line in brackets for each row, with the columns aligned.
impl<R: PolyRing<Elem: fmt::Display>> fmt::Display for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.entries.iter().map(|x| x.to_string().len()).max().unwrap_or(0);
        for (i, row) in self.rows().enumerate() {
            let cells = Vec::from_iter(row.iter().map(|x| format!("{:>width$}", x.to_string())));
            write!(f, "{}[{}]", if i == 0 { "" } else { "\n" }, cells.join(" "))?;
        }
        Ok(())
    }
}
