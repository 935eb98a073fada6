//! Tables and plots, and their place in BENCHMARKS.md.

mod plot;
mod race;

use std::borrow::Borrow;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// One area's section.
#[derive(Default)]
pub struct Report {
    text: String,
    /// The cases that a rival wins, one line for each row of a table.
    losses: Vec<String>,
    plots: Vec<(&'static str, String)>,
    /// Whether a seeded race also gets a row for each of its shapes.
    lists_shapes: bool,
}

impl Report {
    pub fn new(lists_shapes: bool) -> Self {
        Self { lists_shapes, ..Self::default() }
    }

    /// A paragraph.
    pub fn text(&mut self, text: impl AsRef<str>) {
        writeln!(self.text, "{}\n", text.as_ref()).unwrap();
    }

    /// A table under a heading; nothing if it has no rows.
    pub fn table(&mut self, title: &str, header: &[impl Borrow<str>], rows: &[Vec<String>]) {
        if !rows.is_empty() {
            self.text(format!("### {title}"));
            self.grid(header, rows);
        }
    }

    fn grid(&mut self, header: &[impl Borrow<str>], rows: &[Vec<String>]) {
        writeln!(self.text, "| {} |\n|---|{}", header.join(" | "), "--:|".repeat(header.len() - 1))
            .unwrap();
        rows.iter().for_each(|row| writeln!(self.text, "| {} |", row.join(" | ")).unwrap());
        self.text.push('\n');
    }

    /// The section; nothing if the filter admitted none of its races.
    pub fn markdown(&self) -> String {
        if self.text.is_empty() {
            return String::new();
        }
        let losses = if self.losses.is_empty() {
            "Nowhere in these tables.".into()
        } else {
            self.losses.join("\n")
        };
        format!("{}### Where a rival wins\n\n{losses}\n", self.text)
    }

    /// Replaces what stands between the area's two markers in BENCHMARKS.md, and writes the plots.
    pub fn write(&self, area: &str) {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let page = fs::read_to_string(root.join("BENCHMARKS.md")).unwrap();
        let (begin, end) = (format!("<!-- begin {area} -->\n"), format!("<!-- end {area} -->"));
        let (before, after) =
            (page.split_once(&begin).unwrap().0, page.split_once(&end).unwrap().1);
        fs::write(
            root.join("BENCHMARKS.md"),
            [before, &begin, &self.markdown(), &end, after].concat(),
        )
        .unwrap();
        fs::create_dir_all(root.join("docs/plots")).unwrap();
        for (name, svg) in &self.plots {
            fs::write(root.join(format!("docs/plots/{name}.svg")), svg).unwrap();
        }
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
