//! The command, run as a user would.

mod big;
mod codes;
mod forms;
mod help;
mod int;
mod linalg;
mod mul;
mod ntt;
mod poly;
mod protect;

use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polyntt"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs the command with the given standard input.
fn run(args: &[&str], stdin: &[u8]) -> Output {
    let mut child = command(args).spawn().unwrap();
    // A command that fails early may not read its input.
    let _ = child.stdin.take().unwrap().write_all(stdin);
    child.wait_with_output().unwrap()
}

/// The standard output of a run that must succeed, without the last line end.
fn ok(args: &[&str]) -> String {
    let output = run(args, b"");
    assert!(output.status.success(), "{args:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim_end().into()
}

/// Checks that a run fails, prints no result, and says `cause` on standard error.
fn fails(args: &[&str], cause: &str) {
    let output = run(args, b"");
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        matches!(output.status.code(), Some(1 | 2)) && output.stdout.is_empty(),
        "{args:?}: {output:?}"
    );
    assert!(message.contains(cause), "{args:?}: {message}");
}

/// Writes a scratch file and returns its path.
fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, contents).unwrap();
    path
}
