//! `solve`, `det` and `rank`.

use crate::{fails, file, ok, run};

const SYSTEM: &str = "%%MatrixMarket matrix array integer general\r\n% by columns\r\n3 3\r\n\
                      22\r\n15\r\n-25\r\n44\r\n14\r\n-28\r\n74\r\n-10\r\n20\r\n";

#[test]
fn a_known_system_over_the_integers_and_modulo_primes() {
    let a = file("system.mtx", SYSTEM);
    let b = file("side.sms", "3 1 M\n1 1 1\n2 1 -2\n3 1 34\n0 0 0\n");
    assert_eq!(ok(&["det", &a]), "-7380");
    assert_eq!(ok(&["rank", &a]), "3");
    assert_eq!(ok(&["solve", &a, "1 -2 34"]), "6 -11/2 3/2");
    assert_eq!(ok(&["solve", "--json", &a, &b]), r#"{"solution": ["6", "-11/2", "3/2"]}"#);
    for method in ["dense", "sparse"] {
        assert_eq!(ok(&["solve", "--mod", "101", "--method", method, &a, &b]), "6 45 52");
        assert_eq!(ok(&["det", "--mod", "101", "--method", method, &a]), "94");
        assert_eq!(ok(&["rank", "--mod", "41", "--method", method, &a]), "2");
        fails(&["solve", "--mod", "2", "--method", method, &a, "1 0 0"], "inconsistent");
    }
}

#[test]
fn matrices_take_the_signs_and_line_ends_of_lists() {
    let a = file("mac.mtx", SYSTEM.replace('\n', "").replace('-', "\u{2212}"));
    let b = file("mac.sms", "% b\r3 1 I\r1 1 1\r2 1 -2\r3 1 34\r0 0 0\r");
    assert_eq!(ok(&["solve", &a, &b]), "6 -11/2 3/2");
    fails(&["rank", &file("mixed.sms", "2 2 M\r1 1 1\r\n\n1 x 1")], "line 4, column 3");
}

#[test]
fn a_long_cycle_from_standard_input_shows_no_bar_in_a_pipe() {
    let entries = (1..=1000).map(|i| format!("{i} {i} 1\n{i} {} -1\n", i % 1000 + 1));
    let text = format!("1000 1000 M\n{}0 0 0\n", String::from_iter(entries));
    let output = run(&["rank", "--mod", "3", "-"], text.as_bytes());
    assert_eq!((&*output.stdout, &*output.stderr), (&b"999\n"[..], &b""[..]));
}

#[test]
fn faults_are_named() {
    let a = file("wide.sms", "1 2 M\n1 1 1\n0 0 0\n");
    fails(&["det", "--mod", "7", &a], "1 by 2, but must be square");
    fails(&["rank", "--mod", "15", &a], "not prime");
    fails(&["solve", "--mod", "7", &a, "1 2"], "must have length 1");
    fails(&["solve", "--mod", "7", &a, &a], "must have length 1");
    fails(&["rank", &file("bad.sms", "2 2 M\n1 1 1\n1 x 1\n")], "bad.sms: line 3, column 3");
    fails(&["rank", "--mod", "7", &file("huge.sms", "99999999999 2 M\n0 0 0\n")], "past the limit");
}

#[test]
fn inverses_kernels_and_characteristic_polynomials() {
    let a = file("small.sms", "2 2 M\n1 1 2\n1 2 13\n2 1 13\n2 2 2\n0 0 0\n");
    for method in ["dense", "sparse"] {
        assert_eq!(ok(&["det", "--mod", "26", "--method", method, &a]), "17");
        assert_eq!(ok(&["solve", "--mod", "26", "--method", method, &a, "1 0"]), "20 13");
    }
    assert_eq!(ok(&["inverse", "--mod", "26", &a]), "20 13\n13 20");
    assert_eq!(ok(&["inverse", &a]), "-2/165 13/165\n13/165 -2/165");
    fails(&["inverse", "--mod", "11", &a], "singular");
    assert_eq!(ok(&["charpoly", &a]), "-165 -4 1");
    assert_eq!(ok(&["charpoly", "--json", "--mod", "100", &a]), r#"{"polynomial": [35, 96, 1]}"#);
    assert_eq!(ok(&["charpoly", "--mod", "10^30", &a]), format!("{0}835 {0}996 1", "9".repeat(27)));
    assert_eq!(ok(&["kernel", "--mod", "11", &a]), "10 1");
    assert_eq!(ok(&["kernel", "--json", &a]), r#"{"kernel": []}"#);

    let wide = file("row.sms", "1 3 M\n1 1 2\n1 3 3\n0 0 0\n");
    assert_eq!(ok(&["kernel", &wide]), "0 1 0\n-3 0 2");
    assert_eq!(ok(&["kernel", "--count", "1", "--mod", "bn254", &wide]), "0 1 0");
}

#[test]
fn checkpoints_and_sparse_kernels() {
    let entries = (1..=300).map(|i| format!("{i} {i} 1\n{i} {} -1\n", i % 300 + 1));
    let a = file("cycle.sms", format!("300 300 M\n{}0 0 0\n", String::from_iter(entries)));
    let folder = format!("{a}.saved");
    let _ = std::fs::remove_dir_all(&folder);
    let ones = ["1"; 300].join(" ");
    assert_eq!(ok(&["kernel", "--mod", "2", &a]), ones);
    let saving = ["kernel", "--mod", "2", "--method", "wiedemann", "--checkpoint", &folder, &a];
    assert_eq!([ok(&saving), ok(&saving)], [&*ones; 2]);
    assert!(std::fs::exists(format!("{folder}/1-sequence.ckpt")).unwrap());
    fails(&[&saving[..], &["--seed", "1"]].concat(), "run.ckpt is from a run with another seed");
    fails(
        &["det", "--mod", "2", "--method", "dense", "--checkpoint", &folder, &a],
        "no checkpoints",
    );
}
