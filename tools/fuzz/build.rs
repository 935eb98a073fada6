//! Reads the header, so that every C function is fuzzed from the day that it is added.

use std::fmt::Write;
use std::{env, fs, path::Path};

const HEADER: &str = "../../capi/include/polyntt.h";

fn main() {
    let header = fs::read_to_string(HEADER).unwrap();
    let (mut declarations, mut table) = (String::new(), String::new());
    for prototype in
        header.split("*/").filter_map(|item| item.split_once(");")).map(|(text, _)| text.trim())
    {
        let Some(rest) =
            prototype.strip_prefix("enum polyntt_status").or(prototype.strip_prefix("void"))
        else {
            continue;
        };
        let (name, parameters) = rest.trim().split_once('(').unwrap();
        let parameters: Vec<_> =
            parameters.split(',').map(str::trim).filter(|&p| p != "void").collect();
        writeln!(declarations, "fn {name}();").unwrap();
        writeln!(
            table,
            "Function {{ name: {name:?}, address: {name}, parameters: &{parameters:?} }},"
        )
        .unwrap();
    }
    let code = format!(
        "unsafe extern \"C\" {{ {declarations} }}\nconst FUNCTIONS: &[Function] = &[{table}];"
    );
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("functions.rs"), code).unwrap();
    println!("cargo::rerun-if-changed={HEADER}");
}
