//! Gives the shared library its versioned name.

use std::env;

/// The interface only grows, so this number should never change.
const SONAME: &str = "libpolyntt.so.1";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    match env::var("CARGO_CFG_TARGET_OS").unwrap_or_default().as_str() {
        "macos" => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libpolyntt.dylib")
        }
        "linux" | "freebsd" => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
            link_beside_the_library();
        }
        _ => {}
    }
}

/// Programs look for the soname, so those linked against the build folder need it there too.
fn link_beside_the_library() {
    #[cfg(unix)]
    if let Some(out_dir) = env::var_os("OUT_DIR")
        && let Some(folder) = std::path::Path::new(&out_dir).ancestors().nth(3)
    {
        // It may exist already, and an installed library does not need it.
        let _ = std::os::unix::fs::symlink("libpolyntt.so", folder.join(SONAME));
    }
}
