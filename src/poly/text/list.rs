//! Lists of integers.

use super::cursor::Cursor;
use super::literal::Literal;
use super::{Target, wrapper};
use crate::{Result, memory};

/// What parts an entry from the one before it.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    /// The entry starts the list, or a line after one that ended without a mark.
    Row,
    /// A line ended after a comma or a semicolon.
    Continued,
    Blank,
    /// A comma or a semicolon, and whether no blank stood beside it.
    Mark(char, bool),
}

pub(super) fn read<T: Target>(target: &T, mut cursor: Cursor<'_>) -> Result<Vec<T::Value>> {
    cursor.skip_blanks();
    let start = cursor;
    let is_assigned = wrapper::assignment(&mut cursor);
    let mut ahead = cursor;
    let call = wrapper::call(&mut ahead, |name| wrapper::LISTS.contains(&name))
        .filter(|_| ahead.peek() == Some('['))
        .inspect(|_| cursor = ahead);
    let closer = match cursor.eat_any(&['[', '(', '{']) {
        Some('[') => "]",
        Some('(') => ")",
        Some(_) => "}",
        // In `p = 17`, a line before the list, the number would be no entry.
        None if is_assigned => return Err(start.unexpected("an integer")),
        None => "",
    };
    let mut values = Vec::new();
    let (mut rows, mut points) = (Rows::default(), Points::default());
    while let Some(gap) = gap(&mut cursor, values.is_empty())? {
        let start = cursor;
        let quote = cursor.eat_any(&['"', '\'']);
        let literal = wrapper::number(target, &mut cursor)?;
        let literal = literal.ok_or_else(|| cursor.unexpected("an integer"))?;
        if let Some(quote) = quote {
            cursor.expect(quote.encode_utf8(&mut [0; 4]))?;
        }
        rows.admit(gap, literal, start)?;
        points.admit(cursor.since(&start), start);
        values.try_reserve(1).map_err(|_| memory::out_of_memory::<T::Value>(2 * values.len()))?;
        values.push(target.value(literal)?);
    }
    rows.finish()?;
    points.finish()?;
    cursor.expect(closer)?;
    // PARI marks a column so.
    cursor.eat("~");
    if call.is_some() {
        wrapper::arguments(target, &mut cursor)?;
    }
    if call == Some("poly1d") {
        values.reverse();
    }
    wrapper::finish(cursor, "the end of the list").map(|()| values)
}

/// Steps to the next entry; `None` if the list ends. Marks may trail a line, as spreadsheets leave them.
fn gap(cursor: &mut Cursor<'_>, first: bool) -> Result<Option<Gap>> {
    let start = *cursor;
    let line_ended = cursor.skip_blanks();
    let (mut gap, mut empty_entry) =
        (if line_ended || first { Gap::Row } else { Gap::Blank }, None);
    loop {
        let before = *cursor;
        let Some(mark) = cursor.eat_any(&[',', ';']) else { break };
        if !matches!(gap, Gap::Blank) {
            empty_entry = empty_entry.or(Some(before));
        }
        let after = *cursor;
        let line_ended = cursor.skip_blanks();
        gap = Gap::Mark(mark, before.is_at(&start) && after.is_at(cursor));
        if line_ended {
            (gap, empty_entry) = (Gap::Continued, None);
        }
    }
    match (cursor.peek(), empty_entry) {
        (None | Some(']' | ')' | '}'), _) => Ok(None),
        (_, Some(place)) => Err(place.error("an entry is missing: write 0 for zero".into())),
        _ if cursor.is_at(&start) && !first => {
            Err(cursor.unexpected("a blank, a comma or a semicolon"))
        }
        _ => Ok(Some(gap)),
    }
}

/// Watches for commas that may be part of a number, as in `1,000` or `2,5; 3,5`.
#[derive(Default)]
struct Rows<'a> {
    count: usize,
    /// What parts the entries of this line.
    separator: Option<char>,
    /// Where this line starts, while it could be one integer with its thousands grouped.
    grouped: Option<Cursor<'a>>,
    /// The first whole line of that kind.
    suspect: Option<Cursor<'a>>,
}

const GROUPED: &str = "this could be one integer with its thousands grouped: \
                       remove the comma if it is, or put a blank after it if it is not";

impl<'a> Rows<'a> {
    fn admit(&mut self, gap: Gap, literal: Literal<'_>, place: Cursor<'a>) -> Result<()> {
        let separator = match gap {
            Gap::Row | Gap::Continued => {
                if gap == Gap::Row {
                    self.end_row();
                }
                self.separator = None;
                self.grouped = (gap == Gap::Row && literal.whole.len() <= 3).then_some(place);
                return Ok(());
            }
            Gap::Blank => ' ',
            Gap::Mark(mark, _) => mark,
        };
        if self.separator.replace(separator).is_some_and(|earlier| earlier != separator) {
            let reason =
                "this line mixes separators, so a comma could be part of a number: use one kind";
            return Err(place.error(reason.into()));
        }
        let unsigned = place.is_at_digit() && literal.radix == 10;
        if gap != Gap::Mark(',', true) || !unsigned || literal.whole.len() != 3 {
            self.grouped = None;
        } else if literal.whole.starts_with('0') {
            return Err(place.error(GROUPED.into()));
        }
        Ok(())
    }

    fn end_row(&mut self) {
        self.count += 1;
        self.suspect = self.suspect.or(self.grouped.filter(|_| self.separator.is_some()));
    }

    /// Alone, a line such as `100,200` is a list; among other lines it is in doubt.
    fn finish(mut self) -> Result<()> {
        let lines = self.count;
        self.end_row();
        self.suspect.filter(|_| lines > 1).map_or(Ok(()), |place| Err(place.error(GROUPED.into())))
    }
}

/// Watches for points that may group thousands: `1.000` among numbers that have no point.
#[derive(Default)]
struct Points<'a> {
    has_plain: bool,
    suspect: Option<Cursor<'a>>,
}

impl<'a> Points<'a> {
    fn admit(&mut self, entry: &str, place: Cursor<'a>) {
        match entry.strip_suffix(".000").map(|whole| whole.trim_start_matches('-')) {
            Some(whole) if whole.len() <= 3 && whole != "0" => {
                self.suspect.get_or_insert(place);
            }
            _ => self.has_plain = self.has_plain || !entry.contains('.'),
        }
    }

    fn finish(self) -> Result<()> {
        let reason = "the point could group thousands: write this integer without one";
        self.suspect.filter(|_| self.has_plain).map_or(Ok(()), |at| Err(at.error(reason.into())))
    }
}
