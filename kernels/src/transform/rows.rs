//! The two layers that combine each four rows of a matrix of any width, and are next to the
//! caller's words.

use super::compiled::Compiled;
use super::ragged::{self, Level};
use super::stretches::{Gather, Parts};
use super::{Direction, Kernel};
use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::Vector;

/// See [`Kernel::rows`]. The parts of `level` are rows.
pub(super) fn layers<F: Butterflies>(
    kernel: &Compiled<F>,
    data: &mut [WordOf<F>],
    gather: Option<Gather<'_, WordOf<F>>>,
    level: Level<'_, WordOf<F>>,
) {
    let (f, Level { way, first, len: width, table, .. }) = (&kernel.f, level);
    if width < F::V::LANES && !width.is_power_of_two() {
        gather.inspect(|rows| rows.copy_to(data, width));
        let len = width.next_power_of_two();
        return ragged::padded(f, data, [width, len], &|copy, done| {
            layers(kernel, copy, None, Level { first: first + done / 4, len, ..level });
        });
    }
    if const { F::FUSES_LAYERS } && width >= F::V::LANES {
        // After two layers, decoding floats would make too long a chain for the CPU's window.
        let is_border = !F::ENCODES || way == Direction::Inverse;
        ragged::two_layers(f, Parts::Nodes(data, gather), Level { is_border, ..level });
        if !is_border {
            kernel.decode(data);
        }
        return;
    }
    if 4 * width == F::V::LANES {
        return kernel.tail(way, data, first, 2, table);
    }
    let upper = |data: &mut [WordOf<F>]| {
        ragged::one_layer(f, Parts::Nodes(data, None), Level::inner(way, first, 2 * width, table));
    };
    if way == Direction::Forward {
        upper(data);
    }
    if 2 * width == F::V::LANES {
        kernel.tail(way, data, 2 * first, 1, table);
    } else {
        ragged::one_layer(f, Parts::Nodes(data, gather), Level { first: 2 * first, ..level });
    }
    if way == Direction::Inverse {
        upper(data);
    }
}
