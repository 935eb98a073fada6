//! `mul`, and through it the input and output that all commands share.

use crate::{command, fails, file, ok, run};

#[test]
fn operands_are_inline_files_or_standard_input() {
    assert_eq!(ok(&["mul", "--mod", "17", "1 2 3", "4 5"]), "4 13 5 15");
    assert_eq!(ok(&["mul", "--mod", "17", "-1", "-x + 2"]), "15 1");
    assert_eq!(ok(&["mul", "--mod", "17", "", "4 5"]), "0");
    let output = run(&["mul", "--mod", "17", &file("a.txt", "1 2 3\n"), "-"], b"4 5");
    assert_eq!(output.stdout, b"4 13 5 15\n");
    fails(&["mul", "--mod", "17", "-", "-"], "only one operand");
    fails(&["mul", "--mod", "17", "missing.txt", "1"], "cannot read missing.txt");
    fails(
        &["mul", "--mod", "17", &file("bad.txt", "1 2\n3 4.5"), "1"],
        "bad.txt: line 2, column 3",
    );
}

#[test]
fn paths_and_text_are_told_apart() {
    for missing in ["my data.txt", "data/a", "../a"] {
        fails(&["mul", "--mod", "17", missing, "1"], &format!("cannot read {missing}"));
    }
    assert_eq!(ok(&["mul", "--mod", "17", "1 2 # as in data/a.txt", "3 //b"]), "3 6");

    let folder = format!("{}/clashes", env!("CARGO_TARGET_TMPDIR"));
    std::fs::create_dir_all(format!("{folder}/x")).unwrap();
    file("clashes/2", "5");
    let times_x = |a| command(&["mul", a, "x"]).current_dir(&folder).output().unwrap();
    assert!(String::from_utf8_lossy(&times_x("2").stderr).contains("both a number and a file"));
    assert_eq!((&*times_x("+2").stdout, &*times_x("./2").stdout), (&b"0 2\n"[..], &b"0 5\n"[..]));
}

#[test]
fn thousands_grouped_by_typographic_spaces_are_refused() {
    for list in ["7\n1\u{a0}234", "7\n1\u{202f}234\u{202f}567"] {
        fails(&["mul", list, "1"], "line 2, column 1: this could be one integer");
    }
    assert_eq!(ok(&["mul", "1\u{a0}2 \u{a0}345", "1"]), "1 2 345");
}

#[test]
fn a_fault_is_named_where_it_stands() {
    fails(&["mul", "1,2,#DIV/0!,4", "1"], "column 5: expected an integer, found `#DIV/0!`");
    fails(&["mul", "1\n#N/A\n3", "1"], "line 2, column 1");
    fails(&["mul", "1\n2\nNaN\n4", "1"], "line 3, column 1: expected an integer, found `NaN`");
    fails(&["mul", "--jsn", "1", "2"], "'--jsn'");
    fails(&["mul", "1", "--jsn"], "no such option");
}

#[test]
fn without_a_modulus_over_the_integers() {
    assert_eq!(
        ok(&["mul", "x - 0x10000000000000000", "x + 18446744073709551616"]),
        "-340282366920938463463374607431768211456 0 1"
    );
    assert_eq!(ok(&["mul", "--json", "0 0", "1"]), r#"{"product": ["0"]}"#);
}

#[test]
fn moduli_are_formulas_or_names() {
    for (modulus, minus_one) in [
        ("2^61-1", "2305843009213693950"),
        ("2**64", "18446744073709551615"),
        ("Goldilocks", "18446744069414584320"),
        ("15*2^27 + 1", "2013265920"),
        ("0x3001", "12288"),
        ("0x1e1", "480"),
        ("1e9+7", "1000000006"),
        ("ML-KEM", "3328"),
    ] {
        assert_eq!(ok(&["mul", "--mod", modulus, "-1", "1"]), minus_one);
    }
    for (modulus, cause) in [
        ("1", "at least 2"),
        ("2^99999999", "too large"),
        ("1.5", "neither"),
        ("1e-9", "neither"),
        ("1-8", "negative"),
    ] {
        fails(&["mul", "--mod", modulus, "1", "1"], cause);
    }
}

#[test]
fn every_encoding_reads_alike() {
    let text = "\u{feff}# caf\u{e9}\r\n1\r\n\u{2212}2\r\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let encodings = [
        text.into(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf16(&text[3..], u16::to_le_bytes),
        text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        b"# caf\xe9\n1 -2".to_vec(),
    ];
    for bytes in encodings {
        assert_eq!(run(&["mul", "--mod", "17", "-", "1"], &bytes).stdout, b"1 15\n");
    }
}

#[test]
fn json_and_raw_words() {
    assert_eq!(
        ok(&["mul", "--json", "--threads", "1", "--mod", "17", "1 2", "3"]),
        r#"{"product": [3, 6]}"#
    );
    let a = file("a.bin", [1, 0, 0, 0, 19, 0, 0, 0]);
    let output = run(
        &["mul", "--mod", "17", "--raw-input", "u32", "--raw-output", "u64", &a, "-"],
        &[3, 0, 0, 0],
    );
    assert_eq!(output.stdout, [3u64.to_le_bytes(), 6u64.to_le_bytes()].concat());
    fails(&["mul", "--mod", "17", &a, "1"], "--raw-input");
    fails(&["mul", "--mod", "17", "--raw-input", "u32", &file("odd.bin", [1; 5]), &a], "5 bytes");
    fails(&["mul", "--mod", "2^64", "--raw-output", "u32", "-1", "1"], "does not fit");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = command(&["mul", "--mod", "17", "x^300000", "1"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn the_environment_chooses_the_back_end() {
    let info =
        |backend| command(&["info", "--json"]).env("POLYNTT_BACKEND", backend).output().unwrap();
    assert!(String::from_utf8_lossy(&info("scalar").stdout).contains(r#""backend": "scalar""#));
    let foreign = if cfg!(target_arch = "aarch64") { "avx2" } else { "neon" };
    assert!(String::from_utf8_lossy(&info(foreign).stderr).contains("cannot run"));
    let [with, without] = ["avx512", "avx512-no-ifma"].map(info);
    assert_eq!((with.status, with.stderr), (without.status, without.stderr));
    assert!(String::from_utf8_lossy(&info("sse").stderr).contains("unknown back end"));
}
