//! Byte codes beside libfec, Gao's decoder beside one assembled from FLINT's calls, and the checks
//! beside the products that they check.

mod fields;
mod gao;
mod libfec;

use polyntt::codes::checks;
use polyntt::linalg::Matrix;
use polyntt::{Zn, mul};

use crate::race::Race;
use crate::report::{duration, size_label};
use crate::{Area, Filter, Random, Report};

pub const AREA: Area = Area { name: "codes", race, compare, peak: gao::peak };

fn race(filter: &Filter, report: &mut Report) {
    libfec::race(filter, report);
    gao::race(filter, report);
    fields::race(filter, report);
    race_checks(filter, report);
}

fn compare(random: &mut Random, cases: usize) -> usize {
    let kinds = [libfec::compare, libfec::compare, gao::compare, fields::compare];
    (0..cases).map(|case| kinds[case % kinds.len()](random)).count()
}

/// `count` distinct positions below `n`, in random order.
fn positions(random: &mut Random, n: usize, count: usize) -> Vec<usize> {
    let mut all: Vec<_> = (0..n).collect();
    (0..count).for_each(|i| all.swap(i, i + random.index(n - i)));
    all.truncate(count);
    all
}

fn race_checks(filter: &Filter, report: &mut Report) {
    let moduli = [("2", 2), ("998244353", 998_244_353), ("2^64-59", u64::MAX - 58)];
    let (mut rows, random, (len, size)) = (Vec::new(), &mut Random::new(1), (1 << 20, 1 << 10));
    let mut race = Race::new("checks", "Checking a product", "words");
    let row = |case: String, check: f64, product: f64| {
        vec![case, duration(check), format!("{:.1}", product / check)]
    };
    for (name, p) in moduli.into_iter().filter(|_| filter.admits("checks", len)) {
        let ring = Zn::new(p).unwrap();
        let mut seconds = |case: &str, size, work: &mut dyn FnMut()| {
            race.seconds(&format!("{case} mod {name}"), size, work)
        };
        let (a, b, mut c) = (random.residues(p, len), random.residues(p, len), vec![0; 2 * len]);
        let product = seconds("product", len, &mut || mul::product(&ring, &mut c, &a, &b).unwrap());
        let check = seconds("check", len, &mut || {
            assert!(checks::is_product(&ring, &c, &a, &b, random.word()).unwrap())
        });
        rows.push(row(format!("{} terms mod {name}", size_label(len)), check, product));

        let [a, b] = [a, b].map(|entries| Matrix::new(&ring, size, size, entries).unwrap());
        let mut c = a.clone();
        let product = seconds("matrix product", size, &mut || c = a.product(&b).unwrap());
        let check = seconds("matrix check", size, &mut || {
            assert!(checks::is_matrix_product(&c, &a, &b, 1).unwrap())
        });
        rows.push(row(format!("{size} by {size} mod {name}"), check, product));
    }
    report.table(&race.title, &["case", "check", "product / check"], &rows);
}
