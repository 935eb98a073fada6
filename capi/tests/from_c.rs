//! Every program in `tests/c` against the shared library.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn run(command: &mut Command) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
}

/// Builds the libraries, which `cargo test` does not, and returns their folder.
fn build_libraries() -> PathBuf {
    let folder = env::current_exe().unwrap().ancestors().nth(2).unwrap().to_owned();
    let mut cargo = Command::new(env!("CARGO"));
    // With `--tests` the dependencies have the features of `cargo test`, and are not built again.
    cargo
        .args(["build", "--workspace", "--lib", "--tests", "--target-dir"])
        .arg(folder.parent().unwrap());
    run(cargo.args(folder.ends_with("release").then_some("--release")));
    folder
}

#[test]
fn c_programs_pass() {
    let libraries = build_libraries();
    let files = fs::read_dir(here("tests/c")).unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<_> = files.filter(|path| path.extension().is_some_and(|e| e == "c")).collect();
    assert!(!sources.is_empty());
    for source in sources {
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(source.file_stem().unwrap());
        let mut cc = Command::new(env::var_os("CC").unwrap_or("cc".into()));
        cc.args(["-std=c99", "-O1", "-Wall", "-Wextra", "-pedantic", "-Werror", "-I"])
            .arg(here("include"));
        cc.arg(&source).arg("-o").arg(&program).arg("-L").arg(&libraries);
        run(cc
            .args(["-lpolyntt", "-lm", "-pthread"])
            .arg(format!("-Wl,-rpath,{}", libraries.display())));
        run(&mut Command::new(program));
    }
}
