//! The search for pivots that form a triangle, and so cause no fill among themselves.
//!
//! A row with one *open* column is a pivot, and closes that column. So is a column with one open row.
//! When there is neither, the lightest row gets a pivot by closing its other columns without one.
//! Those are the columns of the Schur complement, and on a band, a grid or a boundary map they are few.

use std::collections::VecDeque;

use super::Compressed;
use crate::{Result, memory};

/// Rows with at least so many open columns are not told apart.
const HEAVY: usize = 63;

/// A row and a column.
pub(super) type Pivot = (usize, usize);

struct Peeling<'a> {
    a: &'a Compressed,
    by_columns: &'a Compressed,
    is_open: [Vec<bool>; 2],
    /// The open columns in each row.
    weights: Vec<u32>,
    /// For each weight, the rows that have had it, in that order.
    queues: Vec<VecDeque<u32>>,
    pivots: Vec<Pivot>,
}

/// Pivots, in an order in which no row has an entry in the column of a later one. If many come
/// without closing any other column, those are all, so that the rest can be written out first.
pub(super) fn pivots(a: &Compressed) -> Result<Vec<Pivot>> {
    let ((rows, cols), by_columns) = (a.shape(), a.column_patterns()?);
    let pivots = peel(a, &by_columns)?;
    if 8 * cols <= 9 * rows || pivots.len() == rows {
        return Ok(pivots);
    }
    // The columns of a wide matrix are lighter than its rows, and often peel further.
    let mut others = peel(&by_columns, a)?;
    others.reverse();
    others.iter_mut().for_each(|(i, j)| std::mem::swap(i, j));
    Ok(if others.len() > pivots.len() { others } else { pivots })
}

fn peel(a: &Compressed, by_columns: &Compressed) -> Result<Vec<Pivot>> {
    let (rows, cols) = a.shape();
    let mut peeling = Peeling {
        a,
        by_columns,
        is_open: [memory::filled(true, rows)?, memory::filled(true, cols)?],
        weights: memory::collect((0..rows).map(|i| a.columns(i).len() as u32))?,
        queues: vec![VecDeque::new(); HEAVY + 1],
        pivots: memory::with_capacity(rows.min(cols))?,
    };
    (0..rows).try_for_each(|i| peeling.enqueue(i))?;
    peeling.take_rows(1)?;
    let last = peeling.take_columns()?;
    if 8 * (peeling.pivots.len() + last.len()) < rows.min(cols) {
        peeling.take_rows(HEAVY)?;
    }
    peeling.pivots.extend(last.into_iter().rev());
    Ok(peeling.pivots)
}

impl Peeling<'_> {
    fn enqueue(&mut self, i: usize) -> Result<()> {
        let queue = &mut self.queues[HEAVY.min(self.weights[i] as usize)];
        queue.try_reserve(1).map_err(|_| memory::out_of_memory::<u32>(2 * queue.len()))?;
        queue.push_back(i as u32);
        Ok(())
    }

    /// Gives pivots to the lightest rows, while any has at most so many open columns.
    fn take_rows(&mut self, heaviest: usize) -> Result<()> {
        while let Some(i) = self.queues[1..=heaviest].iter_mut().find_map(VecDeque::pop_front) {
            let (i, columns) = (i as usize, self.a.columns(i as usize).iter().map(|&j| j as usize));
            if !self.is_open[0][i] || self.weights[i] == 0 {
                continue;
            }
            let open = columns.clone().filter(|&j| self.is_open[1][j]);
            self.pivots
                .extend(open.min_by_key(|&j| self.by_columns.columns(j).len()).map(|j| (i, j)));
            self.is_open[0][i] = false;
            columns.into_iter().try_for_each(|j| self.close(j))?;
        }
        Ok(())
    }

    fn close(&mut self, j: usize) -> Result<()> {
        if std::mem::take(&mut self.is_open[1][j]) {
            for i in self.by_columns.columns(j).iter().map(|&i| i as usize) {
                self.weights[i] -= 1;
                if (1..HEAVY).contains(&(self.weights[i] as usize)) {
                    self.enqueue(i)?;
                }
            }
        }
        Ok(())
    }

    /// The pivots of columns with one open row. No other open row is changed by them.
    fn take_columns(&mut self) -> Result<Vec<Pivot>> {
        let cols = self.a.shape().1;
        let mut counts = memory::collect((0..cols).map(|j| self.by_columns.columns(j).len()))?;
        let (mut ready, mut pivots) = (memory::collect(0..cols)?, Vec::new());
        while let Some(j) = ready.pop() {
            if self.is_open[1][j]
                && counts[j] == 1
                && let Some(&i) =
                    self.by_columns.columns(j).iter().find(|&&i| self.is_open[0][i as usize])
            {
                (self.is_open[0][i as usize], self.is_open[1][j]) = (false, false);
                memory::push(&mut pivots, (i as usize, j))?;
                for &j in self.a.columns(i as usize) {
                    counts[j as usize] -= 1;
                    if counts[j as usize] == 1 {
                        memory::push(&mut ready, j as usize)?;
                    }
                }
            }
        }
        Ok(pivots)
    }
}
