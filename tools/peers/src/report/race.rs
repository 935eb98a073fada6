//! A race's tables. A race of fixed sizes shows every ratio. A seeded race shows the mean of each
//! range of sizes, and names its worst shapes.

use super::{Report, distinct, duration, size_label};
use crate::race::{Entry, Race};
use crate::shapes::PLAIN;
use crate::timing::geometric_mean;

const WORST_SHAPES: usize = 4;

/// The entries in which one rival ran, each with its ratio.
struct Results<'a>(Vec<(&'a Entry, f64)>);

impl<'a> Results<'a> {
    fn new(race: &'a Race, rival: &str) -> Self {
        let result = |entry: &'a Entry| {
            entry.ratios.iter().find(|(name, _)| name == rival).map(|&(_, ratio)| (entry, ratio))
        };
        Self(race.entries.iter().filter_map(result).collect())
    }

    /// The results that share a key, in the order in which the keys first appear.
    fn by<K: PartialEq>(&self, key: impl Fn(&'a Entry) -> K) -> Vec<(K, Self)> {
        let group = |k: K| {
            let results = self.0.iter().copied().filter(|(entry, _)| key(entry) == k).collect();
            (k, Self(results))
        };
        distinct(self.0.iter().map(|(entry, _)| key(entry))).into_iter().map(group).collect()
    }

    fn mean(&self) -> f64 {
        geometric_mean(&Vec::from_iter(self.0.iter().map(|&(_, ratio)| ratio)))
    }

    fn worst_first(&self) -> Vec<(&'a Entry, f64)> {
        let mut results = self.0.clone();
        results.sort_by(|a, b| a.1.total_cmp(&b.1));
        results
    }

    fn least(&self) -> f64 {
        self.worst_first()[0].1
    }

    fn summary(&self) -> String {
        format!("mean {:.2}, least {:.2}", self.mean(), self.least())
    }
}

impl Report {
    /// A race's ratios and polyntt's times. In a seeded race, rivals after the first get one line.
    pub fn race(&mut self, race: &Race) {
        if race.entries.is_empty() {
            return;
        }
        self.cells(race);
        self.text(format!("### {}", race.title));
        let mut columns = distinct(race.entries.iter().map(|entry| entry.column));
        columns.sort_unstable();
        let ratios = race.entries.iter().flat_map(|entry| &entry.ratios);
        for (i, rival) in distinct(ratios.map(|(name, _)| name)).into_iter().enumerate() {
            let results = Results::new(race, rival);
            let (count, summary) = (results.0.len(), results.summary());
            if race.ranges.is_empty() {
                self.ratios(race, rival, &columns, &results);
                self.text(format!("Over the table (`{}`): {summary}.", race.name));
            } else if i == 0 {
                self.ratios(race, rival, &columns, &results);
                self.text(format!("Over the table (`{}`, {count} shapes): {summary}.", race.name));
                self.kinds_and_worst(&results);
            } else {
                self.text(format!("{rival} / polyntt, at {count} of these shapes: {summary}."));
            }
        }
        self.times(race, &columns);
        if self.lists_shapes && !race.ranges.is_empty() {
            self.list_shapes(race);
        }
    }

    /// Records a race. One that prints a table of its own does this first.
    pub fn cells(&mut self, race: &Race) {
        for Entry { case, shape, seconds, ratios, .. } in &race.entries {
            for (rival, ratio) in ratios {
                let place = format!("{}\t{case}\t{}\t{}", race.name, shape.text, shape.size);
                self.cells.push((
                    race.title.clone(),
                    format!("{place}\t{seconds:.2e}\t{rival}\t{ratio:.3}"),
                ));
            }
        }
    }

    fn ratios(&mut self, race: &Race, rival: &str, columns: &[usize], results: &Results<'_>) {
        let label = |&column: &usize| match race.ranges.iter().find(|r| *r.end() == column) {
            Some(range) if column == columns[0] => {
                format!("{} to {}", size_label(*range.start()), size_label(column))
            }
            Some(_) => format!("to {}", size_label(column)),
            None => size_label(column),
        };
        let mut header = vec![format!("{rival} / {}, by {}", race.subject, race.unit)];
        header.extend(columns.iter().map(label).chain(["mean".into()]));
        let is_seeded = !race.ranges.is_empty();
        header.extend(is_seeded.then(|| "least".into()));

        let row = |(case, results): (&String, Results<'_>)| {
            let cells = results.by(|entry| entry.column);
            let cell = |column: &usize| {
                let cell = cells.iter().find(|(top, _)| top == column);
                cell.map_or(String::new(), |(_, cell)| format!("{:.2}", cell.mean()))
            };
            let mut row = vec![case.clone()];
            row.extend(columns.iter().map(cell).chain([format!("**{:.2}**", results.mean())]));
            row.extend(is_seeded.then(|| format!("{:.2}", results.least())));
            row
        };
        self.grid(&header, &Vec::from_iter(results.by(|entry| &entry.case).into_iter().map(row)));
    }

    fn kinds_and_worst(&mut self, results: &Results<'_>) {
        let mut kinds = results.by(|entry| entry.shape.kind);
        kinds.sort_by_key(|&(kind, _)| (kind != PLAIN, kind));
        let kinds = kinds.iter().map(|(kind, results)| format!("{kind} {:.2}", results.mean()));
        // A narrow range draws the same shape more than once.
        let shapes = Results(results.worst_first()).by(|entry| (&entry.shape.text, &entry.case));
        let worst = shapes.iter().take(WORST_SHAPES);
        let worst =
            worst.map(|((text, case), all)| format!("{:.2} at {text} ({case})", all.least()));
        let (kinds, worst) = (Vec::from_iter(kinds).join(", "), Vec::from_iter(worst).join("; "));
        self.text(format!("- Means by kind of shape: {kinds}.\n- Worst shapes: {worst}."));
    }

    /// The times of the plain shapes.
    fn times(&mut self, race: &Race, columns: &[usize]) {
        let plain = || race.entries.iter().filter(|entry| entry.shape.kind == PLAIN);
        let row = |case: &String| {
            let cell = |&column: &usize| {
                let entry = plain().find(|entry| entry.case == *case && entry.column == column);
                entry.map_or(String::new(), |entry| duration(entry.seconds))
            };
            [case.clone()].into_iter().chain(columns.iter().map(cell)).collect()
        };
        let cases = distinct(plain().map(|entry| &entry.case));
        if !cases.is_empty() {
            let mut header = vec![format!("time of {}, by {}", race.subject, race.unit)];
            header.extend(columns.iter().copied().map(size_label));
            self.grid(&header, &Vec::from_iter(cases.into_iter().map(row)));
        }
    }

    fn list_shapes(&mut self, race: &Race) {
        let row = |entry: &Entry| {
            let ratio = format!("{:.2}", entry.ratios[0].1);
            vec![entry.case.clone(), entry.shape.text.clone(), duration(entry.seconds), ratio]
        };
        let header = ["case", "shape", "time", &race.entries[0].ratios[0].0];
        self.grid(&header, &Vec::from_iter(race.entries.iter().map(row)));
    }
}
