//! The lines above the data: comments, titles and the names of columns.

use anyhow::{Result, bail, ensure};
use polyntt::poly::text;

use super::{Format, Reading};

/// What stands in a cell that has no value. A line that starts so is faulty data, not a heading.
const NO_VALUES: [&str; 9] =
    ["nan", "inf", "infinity", "na", "n/a", "none", "null", "true", "false"];

pub struct Preamble<'a> {
    /// The last line of words, if there is any.
    pub heading: Option<&'a str>,
    /// The first one that ends in what could be data, with its number.
    doubtful: Option<(usize, &'a str)>,
    pub is_series: bool,
    pub lines: usize,
    /// The text from the first line of data on.
    pub body: &'a str,
}

/// The words of a line, whatever parts them.
pub fn words(line: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    let words = line.split(|c: char| c.is_whitespace() || ",;".contains(c));
    words.map(|word| word.trim_matches(['"', '\''])).filter(|word| !word.is_empty())
}

/// The line without its comment, and without the blanks and separators that trail it.
pub fn data(line: &str) -> &str {
    // The library knows a spreadsheet's `#N/A` from a comment.
    let starts_comment = |at: &usize| match line.as_bytes()[*at] {
        b'%' => !is_history(line) && !line[..*at].ends_with(|c: char| c.is_ascii_digit()),
        _ => text::integers(&line[*at..]).is_ok(),
    };
    let marks = line.bytes().position(|byte| matches!(byte, b'#' | b'%' | b'/' | b'\\'));
    let line = &line[..marks.filter(starts_comment).unwrap_or(line.len())];
    line.trim_end_matches(|c: char| c.is_whitespace() || ",;".contains(c))
}

/// Whether the line starts as PARI's results do, with `%1 =`.
fn is_history(line: &str) -> bool {
    let number = line.trim_start().strip_prefix('%').and_then(|rest| rest.split_once(" ="));
    number.is_some_and(|(number, _)| number.parse::<u32>().is_ok())
}

fn is_number(word: &str) -> bool {
    let unsigned = word.trim_start_matches(['+', '-', '\u{2212}', '\u{2013}', '.']);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
        && unsigned.bytes().all(|byte| byte.is_ascii_hexdigit() || b".xX".contains(&byte))
}

fn is_heading(line: &str) -> bool {
    let first = words(line).next().unwrap_or("");
    let is_quoted_comment = first.starts_with('#') && line.trim_start().starts_with('"');
    let is_name = first.starts_with(|c: char| c.is_alphabetic() || "_<\u{fffd}".contains(c))
        && !NO_VALUES.iter().any(|word| word.eq_ignore_ascii_case(first));
    let opens_list = |rest: &str| rest.trim_start().starts_with(['[', '(', '{']);
    let holds_list = line.contains("([") || line.split('=').skip(1).any(opens_list);

    // Prose may have operators. Names such as `f(x)` have none, and no call on a number.
    let is_word = |word: &str| word.len() > 2 && word.chars().all(char::is_alphabetic);
    let is_prose = words(line).any(|word| is_word(word) && word != "mod");
    let is_formula = line.contains(['+', '*', '^'])
        || line.contains(" - ")
        || line.contains('-') && text::integers(line).is_ok()
        || line.starts_with("Poly(");
    let are_names =
        !is_formula && line.split('(').skip(1).all(|rest| rest.starts_with(char::is_alphabetic));
    is_quoted_comment
        || is_name
            && !holds_list
            && !line.ends_with(['+', '*', '^'])
            && !line.ends_with(" -")
            && (is_prose || are_names)
}

/// Whether a heading could hold data, as `a: 1`, `a 1` and `a b,1` could. Only the first line may be a
/// title that ends in a number, such as `Results of run 3`.
fn is_doubtful(line: &str, is_first: bool) -> bool {
    let mut words = words(line).rev();
    let ends_in_number = |last: &&str| is_number(last.rsplit(['=', ':']).next().unwrap_or(""));
    let Some(last) = words.next().filter(ends_in_number) else { return false };
    let before = line[..line.rfind(last).unwrap_or(0)].trim_end_matches([' ', '"']);
    let is_title = is_number(last)
        && words.next().is_some_and(|word| !is_number(word))
        && words.next().is_some();
    !is_first || !is_title || before.ends_with([':', '=', ',', ';', '\t'])
}

/// Whether `line` is the numbers that pandas gives to columns, above a row with its label.
fn is_numbering(line: &str, next: &str) -> bool {
    line.starts_with([' ', ',', ';', '\t'])
        && words(line).zip(0usize..).all(|(word, k)| word.parse() == Ok(k))
        && (words(next).next() == Some("0")
            || line.starts_with("   ") && line.len() == next.len()
            || !line.starts_with([' ', '\t']))
        && words(next).count() == words(line).count() + 1
}

/// Whether `line` is a word and numbers, under a heading with an empty corner.
fn is_labelled_row(heading: &str, line: &str) -> bool {
    heading.starts_with([',', ';', '\t', ' '])
        && words(line).count() == words(heading).count() + 1
        && words(line).skip(1).all(is_number)
}

/// Whether the line is a rule under a heading.
fn is_rule(line: &str) -> bool {
    (line.contains("---") || line.contains("===")) && line.chars().all(|c| "-=+| ".contains(c))
}

impl<'a> Preamble<'a> {
    /// As a table, the text has a line of numbers for its heading if it has no line of words. As a list
    /// or as rows, it never has.
    pub fn of(text: &'a str, format: Option<Format>) -> Self {
        let (has_heading, may_be_numbered) =
            (format == Some(Format::Table), !matches!(format, Some(Format::List | Format::Rows)));
        // pandas prints this line under a series, whose first column is always its labels.
        let is_footer = |last: &str| {
            last.starts_with("dtype: ") || last.starts_with("Name: ") && last.contains("dtype: ")
        };
        let series = text
            .trim_end()
            .rsplit_once('\n')
            .filter(|(_, last)| is_footer(last))
            .map(|(rest, _)| rest);
        let (text, is_series) = (series.unwrap_or(text), series.is_some());
        let mut preamble = Self { is_series, heading: None, doubtful: None, lines: 0, body: text };
        while !preamble.body.is_empty() {
            let (line, rest) = preamble.body.split_once('\n').unwrap_or((preamble.body, ""));
            let line = data(line);
            let next = || rest.lines().next().unwrap_or("");
            // A quoted empty cell is a blank line above a heading, and a missing entry below one.
            let is_blank =
                words(line).next().is_none() && (!line.contains(['"', '\'']) || is_heading(next()));
            if is_blank || is_rule(line) {
            } else if preamble.heading.is_some_and(|heading| is_labelled_row(heading, line)) {
                break;
            } else if is_heading(line) {
                let is_first = preamble.heading.replace(line).is_none();
                let doubt = is_doubtful(line, is_first).then_some((preamble.lines + 1, line));
                preamble.doubtful = preamble.doubtful.or(doubt);
            } else if may_be_numbered && is_numbering(line, next())
                || has_heading && preamble.heading.is_none()
            {
                preamble.heading = Some(line);
            } else {
                break;
            }
            (preamble.lines, preamble.body) = (preamble.lines + 1, rest);
        }
        preamble
    }

    /// Says that the headings are skipped, or refuses one that is in doubt. `escape` is the format
    /// that skips them all.
    pub fn skip<N>(&self, reading: &Reading<N>, escape: &str) -> Result<()> {
        let (heading, row) = (self.heading.unwrap_or(""), self.body.lines().next().unwrap_or(""));
        let marks = |line: &str| line.matches([',', ';']).count();
        ensure!(
            marks(heading) <= marks(data(row))
                || marks(heading) > marks(row)
                || !row.trim_end().ends_with([',', ';']),
            "line {}: an entry is missing: write 0 for zero",
            self.lines + 1
        );
        match (self.heading, self.doubtful) {
            _ if reading.format.is_some() || reading.select.is_some() => {}
            (_, Some((number, line))) => bail!(
                "line {number}: `{:.40}` could be a heading or hold data: --format {escape} skips it",
                line.trim()
            ),
            (Some(line), _) => {
                reading.note(format_args!("skipped the heading `{:.40}`", line.trim()))
            }
            _ => {}
        }
        Ok(())
    }
}
