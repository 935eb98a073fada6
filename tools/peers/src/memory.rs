//! Peak memory, each job in a process of its own.

use std::process::Command;
use std::{env, fs};

/// The most memory, in MiB, that a fresh process holds while it runs an area's `peak` on `job`.
pub fn peak(area: &str, job: &str) -> u64 {
    let output =
        Command::new(env::current_exe().unwrap()).args(["peak", area, job]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().parse().unwrap()
}

/// This process's largest resident size so far, in MiB.
pub fn high_water_mark() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<u64>().unwrap() / 1024
}
