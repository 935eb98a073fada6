//! Compiles the C++ shims around NTL, M4RI and LinBox, with the rivals' best flags.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const FLAGS: [&str; 6] = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-fPIC", "-c"];

/// LinBox's headers take a minute, so an object is named after its source's text, and kept.
fn compile(source: &Path, out: &Path) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    (FLAGS, fs::read(source).unwrap()).hash(&mut hasher);
    let object = out.join(format!("{:x}.o", hasher.finish()));
    if !object.exists() {
        let partial = object.with_extension("part");
        let mut command = Command::new("c++");
        command.args(FLAGS).arg(source).arg("-o").arg(&partial);
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        fs::rename(partial, &object).unwrap();
    }
    object
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    // Checkouts share the build folder. The whole path tells cargo whose shims it last saw.
    let shims = env::current_dir().unwrap().join("shims");
    println!("cargo::rerun-if-changed={}", shims.display());
    for entry in fs::read_dir(shims).unwrap() {
        println!("cargo::rustc-link-arg={}", compile(&entry.unwrap().path(), &out).display());
    }
    // `run` names the rivals that it has rebuilt. They come first, so that they replace Debian's.
    println!("cargo::rerun-if-env-changed=REBUILT_RIVALS");
    if let Ok(archive) = env::var("REBUILT_RIVALS") {
        println!("cargo::rustc-link-arg=-Wl,--whole-archive,{archive},--no-whole-archive");
    }
    for library in "m4ri linbox givaro lapack blas ntl gmpxx gmp fec stdc++ m c".split(' ') {
        println!("cargo::rustc-link-arg=-l{library}");
    }
}
