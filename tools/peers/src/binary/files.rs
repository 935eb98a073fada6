//! The command's protected files beside par2's, with 10% of parity and one thread, in the page cache.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, process};

use crate::{Filter, Random, Report};

const LEN: usize = 200_000_000;

pub fn race(filter: &Filter, report: &mut Report) {
    if !filter.admits("files", LEN) {
        return;
    }
    let folder = env::temp_dir().join(format!("polyntt-files-{}", process::id()));
    fs::create_dir(&folder).unwrap();
    let bytes =
        Vec::from_iter(Random::new(1).words(LEN / 8).into_iter().flat_map(u64::to_le_bytes));
    fs::write(folder.join("file"), &bytes).unwrap();
    let speed = |command: &mut Command, out: Option<&str>| {
        let out = out.map_or(Stdio::null(), |name| File::create(folder.join(name)).unwrap().into());
        let start = Instant::now();
        let output = command.current_dir(&folder).stdout(out).output().unwrap();
        assert!(output.status.success(), "{command:?}: {output:?}");
        LEN as f64 / 1e6 / start.elapsed().as_secs_f64()
    };
    let ours = |verb, input, out| {
        let mut command = Command::new(env::current_exe().unwrap().with_file_name("polyntt"));
        command.args(["rs", verb, "--threads=1", input]);
        (0..3).map(|_| speed(&mut command, Some(out))).fold(0.0, f64::max)
    };
    let par2 =
        |args: &[&str]| speed(Command::new("par2").args(args).args(["-q", "-t1", "file"]), None);
    let mut speeds = vec![
        ("protect", ours("protect", "file", "protected"), par2(&["create", "-r10"])),
        (
            "check, and for polyntt write the original",
            ours("repair", "protected", "repaired"),
            par2(&["verify"]),
        ),
    ];
    for name in ["protected", "file"] {
        File::options()
            .write(true)
            .open(folder.join(name))
            .unwrap()
            .write_all_at(&vec![0; LEN / 50], 1000)
            .unwrap();
    }
    speeds.push((
        "repair a burst of 2%",
        ours("repair", "protected", "repaired"),
        par2(&["repair"]),
    ));
    assert!(["repaired", "file"].iter().all(|name| fs::read(folder.join(name)).unwrap() == bytes));
    fs::remove_dir_all(&folder).unwrap();
    let row = |(name, ours, par2): (&str, f64, f64)| {
        vec![name.into(), format!("{ours:.0}"), format!("{par2:.0}")]
    };
    let rows = Vec::from_iter(speeds.into_iter().map(row));
    report.table("A file of 200 MB with 10% of parity", &["MB/s", "polyntt", "par2"], &rows);
}
