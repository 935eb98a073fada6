//! The shared libraries that `./run` puts beside the program.

use std::env;

use libloading::{Library, library_filename};

pub fn load(name: &str) -> Library {
    let path = env::current_exe().unwrap().with_file_name(library_filename(name));
    // SAFETY: none of these libraries runs code when it is loaded.
    unsafe { Library::new(path) }.expect("build the races with ./run")
}
