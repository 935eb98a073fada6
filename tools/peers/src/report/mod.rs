//! Tables for the terminal, and cells for the data files.

mod race;

use std::borrow::Borrow;
use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

/// One area's section.
#[derive(Default)]
pub struct Report {
    text: String,
    /// The cells as tools/benchmarks.py takes them, each under the title of its table.
    cells: Vec<(String, String)>,
    /// Whether a seeded race also gets a row for each of its shapes.
    lists_shapes: bool,
}

impl Report {
    pub fn new(lists_shapes: bool) -> Self {
        Self { lists_shapes, ..Self::default() }
    }

    fn text(&mut self, text: impl AsRef<str>) {
        writeln!(self.text, "{}\n", text.as_ref()).unwrap();
    }

    /// One figure that stands in no table.
    pub fn fact(&mut self, what: &str, figure: String) {
        self.text(format!("{what}: {figure}."));
        self.cells.push((String::new(), format!("facts\t{what}\t\t\t\t\t{figure}")));
    }

    /// A table under a heading; nothing if it has no rows. It is recorded as it is, unless the cells of a
    /// race with that title are.
    pub fn table(&mut self, title: &str, header: &[impl Borrow<str>], rows: &[Vec<String>]) {
        if rows.is_empty() {
            return;
        }
        self.text(format!("### {title}"));
        self.grid(header, rows);
        if self.cells.iter().all(|cell| cell.0 != title) {
            for row in rows {
                for (column, figure) in header.iter().zip(row).skip(1) {
                    let line = format!("{title}\t{}\t{}\t\t\t\t{figure}", row[0], column.borrow());
                    self.cells.push((String::new(), line));
                }
            }
        }
    }

    fn grid(&mut self, header: &[impl Borrow<str>], rows: &[Vec<String>]) {
        writeln!(self.text, "| {} |\n|---|{}", header.join(" | "), "--:|".repeat(header.len() - 1))
            .unwrap();
        rows.iter().for_each(|row| writeln!(self.text, "| {} |", row.join(" | ")).unwrap());
        self.text.push('\n');
    }

    pub fn markdown(&self) -> &str {
        &self.text
    }

    /// Records the cells for this CPU. Those of a whole race replace all of the area's.
    pub fn write(&self, area: &str, is_whole: bool) {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../benchmarks.py");
        let mut command = Command::new("python3");
        command.args([script, "record", area]).args((!is_whole).then_some("--merge"));
        let mut recorder = command.stdin(Stdio::piped()).spawn().unwrap();
        let lines = String::from_iter(self.cells.iter().map(|(_, line)| format!("{line}\n")));
        recorder.stdin.take().unwrap().write_all(lines.as_bytes()).unwrap();
        assert!(recorder.wait().unwrap().success());
    }
}

pub fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut seen, item| {
        if !seen.contains(&item) {
            seen.push(item);
        }
        seen
    })
}

pub fn size_label(size: usize) -> String {
    if size > 512 && size.is_power_of_two() {
        format!("2^{}", size.ilog2())
    } else {
        size.to_string()
    }
}

/// Three significant digits and a unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) =
        units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}
