//! Compiles the C++ shims around NTL and LinBox, with the rivals' best flags.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn run(command: &mut Command) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for entry in fs::read_dir("shims").unwrap() {
        let source = entry.unwrap().path();
        let name = source.file_name().unwrap();
        let (copy, object) = (out.join(name), out.join(Path::new(name).with_extension("o")));
        // LinBox's headers take a minute, so a shim is compiled only when its text changes.
        if fs::read(&copy).ok() != fs::read(&source).ok() {
            let flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-fPIC", "-c"];
            run(Command::new("c++").args(flags).arg(&source).arg("-o").arg(&object));
            fs::copy(&source, &copy).unwrap();
        }
        println!("cargo::rustc-link-arg={}", object.display());
    }
    for library in "linbox givaro lapack blas ntl gmpxx gmp fec stdc++ m c".split(' ') {
        println!("cargo::rustc-link-arg=-l{library}");
    }
    println!("cargo::rerun-if-changed=shims");
}
