//! Tables and plots, and their place in BENCHMARKS.md.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use plotters::prelude::*;

use crate::race::{Entry, Race};
use crate::timing::geometric_mean;

/// One area's section.
#[derive(Default)]
pub struct Report {
    text: String,
    /// The cases that a rival wins, one line for each row of a table.
    losses: Vec<String>,
    plots: Vec<(&'static str, String)>,
}

impl Report {
    /// A paragraph.
    pub fn text(&mut self, text: impl AsRef<str>) {
        writeln!(self.text, "{}\n", text.as_ref()).unwrap();
    }

    /// A table under a heading; nothing if it has no rows.
    pub fn table(&mut self, title: &str, header: &[&str], rows: &[Vec<String>]) {
        if !rows.is_empty() {
            self.text(format!("### {title}"));
            self.grid(header, rows);
        }
    }

    fn grid(&mut self, header: &[&str], rows: &[Vec<String>]) {
        writeln!(self.text, "| {} |\n|---|{}", header.join(" | "), "--:|".repeat(header.len() - 1))
            .unwrap();
        rows.iter().for_each(|row| writeln!(self.text, "| {} |", row.join(" | ")).unwrap());
        self.text.push('\n');
    }

    /// A race's ratios, one table for each rival, and polyntt's times.
    pub fn race(&mut self, race: &Race) {
        if race.entries.is_empty() {
            return;
        }
        self.text(format!("### {}", race.title));
        let mut sizes = distinct(race.entries.iter().map(|entry| entry.size));
        sizes.sort_unstable();
        let labels: Vec<_> = sizes.iter().map(|&size| size_label(size)).collect();
        let labels = labels.iter().map(String::as_str);
        let cases = distinct(race.entries.iter().map(|entry| entry.case.as_str()));
        let cells = |case: &str, cell: &dyn Fn(&Entry) -> Option<String>| {
            let at =
                |size| race.entries.iter().find(|entry| entry.case == case && entry.size == size);
            let cells = sizes.iter().map(|&size| at(size).and_then(cell).unwrap_or_default());
            [case.to_owned()].into_iter().chain(cells).collect::<Vec<_>>()
        };

        for rival in distinct(
            race.entries.iter().flat_map(|entry| &entry.ratios).map(|(name, _)| name.as_str()),
        ) {
            let (mut rows, mut all) = (Vec::new(), Vec::new());
            for &case in &cases {
                let points = series(race, case, rival);
                let ratios: Vec<_> = points.iter().map(|&(_, ratio)| ratio).collect();
                if ratios.is_empty() {
                    continue;
                }
                let mut row =
                    cells(case, &|entry| ratio(entry, rival).map(|ratio| format!("{ratio:.2}")));
                row.push(format!("**{:.2}**", geometric_mean(&ratios)));
                rows.push(row);
                all.extend(ratios);
                let lost = points.iter().filter(|(_, ratio)| *ratio < 0.995);
                let lost: Vec<_> = lost
                    .map(|&(size, ratio)| format!("{ratio:.2} at {}", size_label(size)))
                    .collect();
                if !lost.is_empty() {
                    self.losses.push(format!(
                        "- {rival}; {}; {case}: {}",
                        race.title.to_lowercase(),
                        lost.join(", ")
                    ));
                }
            }
            let corner = format!("{rival} / polyntt, by {}", race.unit);
            self.grid(
                &[&*corner].into_iter().chain(labels.clone()).chain(["mean"]).collect::<Vec<_>>(),
                &rows,
            );
            let least = all.iter().copied().fold(f64::INFINITY, f64::min);
            self.text(format!(
                "Over the table: mean {:.2}, least {least:.2}.",
                geometric_mean(&all)
            ));
        }
        let rows: Vec<_> =
            cases.iter().map(|case| cells(case, &|entry| Some(duration(entry.seconds)))).collect();
        let corner = format!("polyntt's time, by {}", race.unit);
        self.grid(&[&*corner].into_iter().chain(labels).collect::<Vec<_>>(), &rows);
    }

    /// A plot of one rival's ratios against size, as docs/plots/`name`.svg.
    pub fn plot(&mut self, name: &'static str, race: &Race, rival: &str) {
        let cases = distinct(race.entries.iter().map(|entry| entry.case.as_str()));
        let logarithmic = |(size, ratio): (usize, f64)| ((size as f64).log2(), ratio);
        let line = |case| {
            (case, series(race, case, rival).into_iter().map(logarithmic).collect::<Vec<_>>())
        };
        let lines: Vec<_> =
            cases.into_iter().map(line).filter(|(_, points)| points.len() > 1).collect();
        if !lines.is_empty() {
            let caption = format!("{}: {rival}'s time over polyntt's", race.title);
            self.plots.push((name, draw(&caption, race.unit, &lines).unwrap()));
            self.text(format!("![{caption}](docs/plots/{name}.svg)"));
        }
    }

    pub fn markdown(&self) -> String {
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

fn ratio(entry: &Entry, rival: &str) -> Option<f64> {
    entry.ratios.iter().find(|(name, _)| name == rival).map(|&(_, ratio)| ratio)
}

fn series(race: &Race, case: &str, rival: &str) -> Vec<(usize, f64)> {
    let entries = race.entries.iter().filter(|entry| entry.case == case);
    entries.filter_map(|entry| Some((entry.size, ratio(entry, rival)?))).collect()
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

type Line<'a> = (&'a str, Vec<(f64, f64)>);

fn draw(
    caption: &str,
    unit: &str,
    lines: &[Line<'_>],
) -> Result<String, Box<dyn std::error::Error>> {
    let points = || lines.iter().flat_map(|(_, points)| points.iter().copied());
    let (left, right) =
        points().fold((f64::MAX, 0f64), |(left, right), (x, _)| (left.min(x), right.max(x)));
    let top = points().fold(1f64, |top, (_, y)| top.max(y)) * 1.08;
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (860, 400)).into_drawing_area();
        area.fill(&WHITE)?;
        let (plot, legend) = area.split_horizontally(660);
        let mut builder = ChartBuilder::on(&plot);
        builder
            .caption(caption, ("sans-serif", 18))
            .margin(12)
            .x_label_area_size(40)
            .y_label_area_size(40);
        let mut chart = builder.build_cartesian_2d(left..right, 0.0..top)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .label_style(("sans-serif", 15))
            .x_desc(unit)
            .x_label_formatter(&|x| format!("2^{x}"))
            .y_label_formatter(&|y| format!("{y}x"))
            .draw()?;
        chart.draw_series(LineSeries::new([(left, 1.0), (right, 1.0)], BLACK))?;
        for (i, (case, points)) in lines.iter().enumerate() {
            let color =
                HSLColor(i as f64 / lines.len() as f64, 0.7, if i % 2 == 0 { 0.35 } else { 0.5 });
            let (style, y) = (color.stroke_width(2), 50 + 20 * i as i32);
            chart.draw_series(LineSeries::new(points.iter().copied(), style))?;
            legend.draw(&PathElement::new([(0, y + 6), (20, y + 6)], style))?;
            legend.draw(&Text::new(*case, (26, y), ("sans-serif", 15)))?;
        }
    }
    Ok(svg)
}
