//! The time of a butterfly, and of building a plan.

use polyntt::ntt::Plan;
use polyntt::{Word, Zn};

use crate::race::Race;
use crate::report::duration;
use crate::timing::geometric_mean;
use crate::{Filter, Report};

pub fn race(filter: &Filter, report: &mut Report, primes: &[(String, u64)]) {
    let title = "Nanoseconds a butterfly, and the time to build a ring and its plan";
    let (mut race, mut rows, mut ratios) = (Race::new("plans", title, "length"), vec![], vec![]);
    for (name, p) in primes {
        if race.admits(filter, name, 1 << 20) {
            let row = if p >> 32 == 0 { row::<u32> } else { row::<u64> };
            let (row, ratio) = row(&mut race, name, *p);
            rows.push(row);
            ratios.push(ratio);
        }
    }
    let header = [
        "prime",
        "length 2^10",
        "2^16",
        "2^20",
        "plan for 2^10",
        "plan for 2^20",
        "in its transforms",
    ];
    report.table(title, &header, &rows);
    if let Some(most) = ratios.iter().copied().reduce(f64::max) {
        let mean = geometric_mean(&ratios);
        report
            .fact("A plan for 2^20, in its transforms", format!("mean {mean:.2}, most {most:.2}"));
    }
}

/// The cells, and the last of them as a number.
fn row<W: Word + From<u32>>(race: &mut Race, name: &str, p: u64) -> (Vec<String>, f64) {
    let plan = |len| {
        let builder = Plan::builder(&Zn::new(p).unwrap(), len);
        builder.negacyclic(true).bit_reversed(true).build().unwrap()
    };
    let transform = |len| {
        let (plan, mut data) = (plan(len), vec![W::from(1); len]);
        move || plan.forward(&mut data).unwrap()
    };
    let mut row = vec![name.to_owned()];
    for bits in [10, 16, 20] {
        let seconds =
            race.seconds(&format!("{name} transform"), 1 << bits, &mut transform(1 << bits));
        row.push(format!("{:.2}", seconds * 1e9 / f64::from(bits << (bits - 1))));
    }
    // A plan is timed with its first transform, less a warm one, so that putting work off gains nothing.
    let [short, long] = [1 << 10, 1 << 20].map(|len| {
        let mut data = vec![W::from(1); len];
        let (mut first, mut warm) = (|| plan(len).forward(&mut data).unwrap(), transform(len));
        let entry = race.run(&format!("{name} plan"), len, &mut first, &mut [("", &mut warm)]);
        let share = entry.ratios[0].1;
        (entry.seconds * (1.0 - share), 1.0 / share - 1.0)
    });
    row.extend([duration(short.0), duration(long.0), format!("{:.2}", long.1)]);
    (row, long.1)
}
