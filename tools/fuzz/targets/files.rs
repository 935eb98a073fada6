//! The command's readers of files, under each format. None may panic, and what reads over the integers
//! reads as the same residues.

#![no_main]

mod costly;

use std::io::Cursor;
use std::sync::LazyLock;

use clap::Parser;
use polyntt::Zn;
use polyntt_cli::input::{Integers, Numbers, Options};

const CHOICES: [&str; 10] = [
    "--select=2",
    "--format=list",
    "--format=expression",
    "--format=indexed",
    "--format=rows",
    "--format=table",
    "--format=triplets",
    "--format=flint",
    "--format=json",
    "--max-unpacked=100",
];

/// Half of the runs guess.
static OPTIONS: LazyLock<Vec<Options>> = LazyLock::new(|| {
    let guesses = ["--max-unpacked=2^20"; CHOICES.len()].into_iter();
    guesses.chain(CHOICES).map(|option| Options::parse_from(["", option])).collect()
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    if costly::is_costly(&String::from_utf8_lossy(bytes).replace('\0', "")) {
        return;
    }
    let (options, ring) = (&OPTIONS[usize::from(choice) % OPTIONS.len()], Zn::new(17).unwrap());
    let file = || Box::new(Cursor::new(bytes.to_vec()));

    let residues = options.list(&ring, "", file());
    if let Ok(integers) = options.list(&Integers, "", file()) {
        assert_eq!(
            residues.unwrap(),
            Vec::from_iter(integers.iter().map(|x| ring.reduce(x).unwrap()))
        );
    }
    let residues = options.matrix(&ring, "", file()).and_then(|a| a.modulo(&ring));
    if let Ok(a) = options.matrix(&Integers, "", file()).and_then(|a| a.exact()) {
        let reduced = a.triplets().map(|(i, j, x)| (i, j, ring.reduce(x).unwrap()));
        assert!(residues.unwrap().triplets().eq(reduced.filter(|entry| entry.2 != 0)));
    }
});
