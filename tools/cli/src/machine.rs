//! What the operating system says of this computer.

use std::{env, fs, process};

use anyhow::{Result, ensure};

/// The value of a line `key: value` in one of Linux's files.
fn field(file: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim().into())
}

fn sysctl(name: &str) -> Option<String> {
    let ask = || process::Command::new("/usr/sbin/sysctl").args(["-n", name]).output().ok();
    let output = cfg!(target_os = "macos").then(ask)??;
    String::from_utf8(output.stdout).ok().map(|text| text.trim().into())
}

/// The CPU's name, or else its architecture.
pub fn cpu() -> String {
    let name = field("/proc/cpuinfo", "model name").or_else(|| sysctl("machdep.cpu.brand_string"));
    let name = name.or_else(|| env::var("PROCESSOR_IDENTIFIER").ok());
    name.filter(|name| !name.is_empty()).unwrap_or_else(|| env::consts::ARCH.into())
}

/// The bytes of memory and swap. The system grants more than that, and ends the process that uses it.
fn memory() -> Option<u128> {
    let kibibytes = |key| field("/proc/meminfo", key)?.strip_suffix(" kB")?.parse::<u128>().ok();
    let linux =
        kibibytes("MemTotal").map(|memory| (memory + kibibytes("SwapTotal").unwrap_or(0)) << 10);
    linux.or_else(|| sysctl("hw.memsize")?.parse().ok())
}

/// Refuses the count of an `option` if that many items of at least so many `bytes` cannot be held.
pub fn check_count(option: &str, count: usize, bytes: usize) -> Result<()> {
    let needed = count as u128 * bytes as u128;
    ensure!(
        needed < 1 << 28 || memory().is_none_or(|memory| needed < memory),
        "{option} {count} cannot be met: it needs at least {} GiB, more memory than this machine has",
        needed >> 30
    );
    Ok(())
}
