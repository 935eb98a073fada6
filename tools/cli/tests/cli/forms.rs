//! The forms of input that the command tells apart, and the forms of output.

use std::fs;
use std::io::Write;

use crate::{fails, file, ok, run};

const FORMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/forms");
const INVERSE: &str = "8 1 12\n15 2 7\n4 15 6";

/// The standard output and error of a run on these bytes.
fn piped(args: &[&str], bytes: impl AsRef<[u8]>) -> (String, String) {
    let output = run(args, bytes.as_ref());
    let [out, notes] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.success(), !out.is_empty(), "{out} {notes}");
    (out.trim_end().into(), notes)
}

fn list(bytes: impl AsRef<[u8]>, options: &[&str]) -> (String, String) {
    piped(&[&["mul", "--mod", "17", "-", "1"], options].concat(), bytes)
}

fn inverse(bytes: impl AsRef<[u8]>, options: &[&str]) -> (String, String) {
    piped(&[&["inverse", "--mod", "17", "-"], options].concat(), bytes)
}

fn form(name: &str) -> Vec<u8> {
    fs::read(format!("{FORMS}/{name}")).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn what_real_programs_write_reads_as_the_clean_form() {
    assert_eq!(
        inverse("3 3 M\n1 1 2\n1 2 -1\n2 1 7\n2 3 3\n3 1 1\n3 2 12\n3 3 4\n0 0 0", &[]).0,
        INVERSE
    );
    let names =
        Vec::from_iter(fs::read_dir(FORMS).unwrap().map(|entry| entry.unwrap().file_name()));
    assert!(names.len() > 80);
    for name in names.iter().map(|name| name.to_str().unwrap()) {
        let is_list = name.starts_with("list");
        let (out, notes) = if is_list { list(form(name), &[]) } else { inverse(form(name), &[]) };
        assert_eq!(out, if is_list { "3 15 0 5" } else { INVERSE }, "{name}: {notes}");
    }
}

#[test]
fn lists_in_other_forms() {
    let plain = [
        "f := 5*$.1^3 + 15*$.1 + 3;",
        "%12 = [3, -2, 0, 5]",
        "{\"product\": [3, 15, 0, 5]}",
        "{\"version\":1,\"ring\":{\"version\":1,\"modulus\":\"17\"},\"coefficients\":[3,15,0,5]}",
        "%%MatrixMarket vector coordinate double general\n4 3\n1 3.0D+00\n2 -2\n4 5",
        "[[3], [15], [0], [5]]",
        "[3] // a\n[15] % b\n[0] \\\\ c\n[5]",
        "Vector(4, [3, 15, 0, 5])",
        "x-1\n+4 -3*x\n+5*x^3",
        "17000\\\n   000003 15 0 5",
        "3 15\n0 5",
        "x\n- x + 3 - 2*x\n+ 5*x^3",
    ];
    for text in plain {
        assert_eq!(list(text, &[]), ("3 15 0 5".into(), String::new()), "{text}");
    }
    let noted = [
        ("4 17  3 15 0 5\n", "FLINT"),
        ("4  3 -2 0 5 # f\n# end", "FLINT"),
        ("4 1  3 -2 0 5", "FLINT"),
        ("0 3\n1 -2\n2 0\n3 5", "an index and a value"),
        ("3;5\r\n2;0\r\n1;-2\r\n0;3\r\n", "an index and a value"),
        ("c\n-14\n-2\n-17\n-12", "heading `c`"),
        ("Coefficients of run 3\n\ndegree,value\n-----\n0,3\n1,15\n2,0\n3,5", "heading"),
        ("\"\",\"x\"\n\"1\",3\n\"2\",15\n\"3\",0\n\"4\",5", "heading"),
        ("c0,c1,c2,c3\n3,15,0,5", "heading"),
        ("The result\n5*x^3 - 2*x + 3", "heading"),
    ];
    for (text, note) in noted {
        let (out, notes) = list(text, &[]);
        assert!(out == "3 15 0 5" && notes.contains(note), "{text}: {out} {notes}");
    }
}

#[test]
fn lists_that_only_resemble_other_forms_stay_lists() {
    for text in [
        "3 1 2 3",
        "3  1  2  3",
        "4  1 2 3",
        " 3  1 12 13",
        "3 7  1 2 9",
        "1 2\n3 4\n5 6",
        "0 1\n2 3\n4 5",
        "0 4",
        "1 1\n0 3",
    ] {
        let clean = Vec::from_iter(text.split_whitespace()).join(" ");
        assert_eq!(list(text, &[]), (clean, String::new()), "{text}");
    }
}

#[test]
fn a_doubt_names_the_options_that_settle_it() {
    let cases: [(_, &[(_, _)]); 7] = [
        ("1  5", &[("--format list", "1 5"), ("--format flint", "5")]),
        ("3 19  1 2 3", &[("--format list", "3 2 1 2 3")]),
        ("x\n-4", &[("--format list", "13"), ("--format expression", "13 1")]),
        (
            "1 4\n2 9\n3 6",
            &[
                ("--format indexed", "0 4 9 6"),
                ("--select 2", "4 9 6"),
                ("--format list", "1 4 2 9 3 6"),
            ],
        ),
        ("0 4\n2 9\n5 6", &[("--format indexed", "4 0 9 0 0 6")]),
        ("terms: 3\n4 9 6", &[("--format list", "4 9 6")]),
        ("a,b\n5,1\n3,2", &[("--format list", "5 1 3 2")]),
    ];
    for (text, ways) in cases {
        let (out, message) = list(text, &[]);
        for (option, expected) in ways {
            assert!(out.is_empty() && message.contains(option), "{text}: {out} {message}");
            assert_eq!(list(text, &Vec::from_iter(option.split(' '))).0, *expected, "{text}");
        }
    }
    assert_eq!(list("a,b\n5,1\n3,2", &["--select", "b"]).0, "1 2");
    let division = ok(&["div", "--json", "--mod", "17", "x^3 + 2", "x - 1"]);
    assert!(list(&division, &[]).1.contains("quotient, remainder: choose one with --select"));
    assert_eq!(list(&division, &["--select", "quotient"]).0, "1 1 1");
    assert_eq!(list("a,b\n4,9", &["--select", "b"]).0, "9");
    assert_eq!(list(",0,1\n0,4,5\n1,9,8", &["--select", "1"]).0, "5 8");
    assert_eq!(list(" 0 1\n0 4 5", &["--format", "list"]).0, "0 1 0 4 5");
    assert_eq!(list("0 17", &["--format", "flint"]).0, "0");
}

#[test]
fn faulty_lists_are_refused() {
    let cases = [
        ("3 19  1 2 3", "modulus 19"),
        ("GF([1, 2], order=19)", "modulus 19"),
        ("NaN\n1\n2", "NaN"),
        ("3 17  1 2 3\n2 17  4 5", "more follow"),
        ("1    4\n3    9\n4    6\nName: c, dtype: int64", "--select"),
        ("0,4\n1,\n2,6\n3,7", "line 2 has 1"),
        ("0;1.000\n1;5\n2;7", "thousands"),
        ("poly := x^5 + 1/2*x^4 +\n  2*x + 1;", "not a whole number"),
        ("% c\n%%MatrixMarket matrix array integer general\n1 1\n4", "banner"),
        ("value\n1\n2 x", "line 3, column"),
        ("name\nother", "line 1"),
        ("c\nabout 3\n4", "could be a heading"),
        ("degree,value\n0,\n1,", "missing"),
        ("c\n3\n(2)", "line 3"),
        ("p = 17\n1 2 3", "could be a heading"),
        ("array([0, 1, ..., 8, 9], shape=(2000,))", "not printed"),
        ("1.844674407370955162e+19", "lost digits"),
        ("[[1, 2], [3, 4]]", "2 by 2 matrix"),
        ("PK\x03\x04", "zip archive"),
    ];
    for (text, cause) in cases {
        let (out, message) = list(text, &[]);
        assert!(out.is_empty() && message.contains(cause), "{text}: {out} {message}");
    }
    assert!(list("1 2 3", &["--format", "npy"]).1.contains("not in the format `npy`"));
    fails(&["mul", "3 17  1 2 3", "1"], "there is no --mod");
}

#[test]
fn matrices_in_other_forms() {
    let forms = [
        "2 -1 0\n7 0 3\n1 12 4",
        "A title\r\nrow;a;b;c;;\r\n1;2;-1;0;;\r\n;;;\r\n2;7;\"0\";3;;\r\n3;1;12;4 # last\r\n",
        "[ 2 -1  0]\n[ 7  0  3]\n[ 1 12  4]",
        "A := Matrix(3, 3, [[2, -1, 0], [7, 0, 3], [1, 12, 4]]);",
        "{{2, -1, 0}, {7, 0, 3}, {1, 12, 4}}",
        "[[2 -1\n  0]\n[7 0 3]\n[1 12 4]\n]",
        "3 3  2 -1 0 7 0 3 1 12 4\n# end",
        "[2, 7, 1; -1, 0, 12; 0, 3, 4]~",
        "[2 -1 0] // first\n[7 0 3]\n[1 1\\\n   2 4]",
        ",a,b,c\nx,2,-1,0\ny,7,0,3\nz,1,12,4",
        "   a   b  c\n4  2  -1  0\n7  7   0  3\n9  1  12  4",
        "DomainMatrix([[2, -1, 0], [7, 0, 3], [1, 12, 4]], (3, 3), ZZ)",
        "3 3 17  2 16 0 7 0 3 1 12 4",
        "<3 x 3 integer matrix mod 17>\n[ 2 16  0]\n[ 7  0  3]\n[ 1 12  4]",
        "row,col,value\n0,0,2\n0,1,-1\n1,0,7\n1,2,3\n2,0,1\n2,1,12\n2,2,4",
        "{\"inverse\": [[\"2\", \"-1\", \"0\"], [7, 0, 3], [1, 12, 4]]}",
        "{\"version\":1,\"ring\":{\"version\":1,\"modulus\":\"17\"},\"shape\":[3,3],\"entries\":[2,16,0,7,0,3,1,12,4]}",
    ];
    for text in forms {
        let (out, notes) = inverse(text, &[]);
        assert_eq!(out, INVERSE, "{text}: {notes}");
    }
    assert_eq!(ok(&["det", "[[1, 2], [3, 4]]"]), "-2");
    assert_eq!(ok(&["rank", "--format", "triplets", "3 3 2\n0 0 5\n2 2 7"]), "2");
    assert_eq!(ok(&["det", "--mod", "2^89-1", "Mat(Mod(5, 618970019642690137449562111))"]), "5");
    assert_eq!(ok(&["solve", "[1, 2; 3, 4]", "[[5], [11]]"]), "1 2");
}

#[test]
fn faulty_and_doubtful_matrices_are_refused() {
    let triplets = "3 3 7\n1 1 2\n1 2 -1\n2 1 7\n2 3 3\n3 1 1\n3 2 12\n3 3 4";
    let numbered = "0,1,2\n2,-1,0\n7,0,3\n1,12,4";
    for (text, format) in
        [(triplets, "triplets"), (&triplets[6..], "triplets"), (numbered, "table")]
    {
        assert!(inverse(text, &[]).1.contains(&format!("--format {format}")), "{text}");
        assert_eq!(inverse(text, &["--format", format]).0, INVERSE);
        assert!(inverse(text, &["--format", "rows"]).1.contains("by 3, but must be square"));
    }
    let cases = [
        ("1 2\n3", "line 2: row 2 has 1 entries"),
        ("1,,2\n1,2,3\n1,2,3", "entry 2: an entry is missing"),
        ("[[1, 2], [3,, 4]]", "missing"),
        ("1,000\n2,000", "thousands"),
        ("1.000;2\n3;4", "thousands"),
        ("1 2\n#N/A 4", "#N/A"),
        ("[[1, 2], [3, 4]", "brackets close"),
        ("[[[1]]]", "deeper"),
        ("[1, 2; 3, 4]\n[5, 6; 7, 8]", "around a matrix"),
        ("50%,20%\n30%,10%", "entry 1"),
        ("1\u{a0}234\n5\u{a0}678", "thousands"),
        ("[1 2\n3 4]", "one row or several"),
        ("[[1 ... 2]]", "not printed"),
        ("GF([[1, 2], [3, 4]], order=19)", "modulus 19"),
        ("[[1, 2], [3, 4]] / 2", "around a matrix"),
        (
            "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n2 1 5\n1 2 5",
            "entries in both",
        ),
    ];
    for (text, cause) in cases {
        let (out, message) = inverse(text, &[]);
        assert!(out.is_empty() && message.contains(cause), "{text}: {out} {message}");
    }
}

#[test]
fn long_matrices_cross_every_buffer() {
    let row = |i: usize, mark| {
        Vec::from_iter((0..300).map(|j| if j >= i { "\u{2212}1" } else { "0" })).join(mark)
    };
    let nested = format!("[[{}]]", Vec::from_iter((0..300).map(|i| row(i, ", "))).join("], ["));
    let names = String::from_iter(
        (0..300).map(|j| format!("a rather long name of the column \u{1f600}{j};")),
    );
    let table =
        format!("{names}\r\n{}", Vec::from_iter((0..300).map(|i| row(i, ";"))).join("\r\n"));
    let wide = Vec::from_iter(table.encode_utf16().flat_map(u16::to_be_bytes));
    for bytes in [nested.into_bytes(), gzip(table.as_bytes()), wide] {
        assert_eq!(piped(&["det", "--mod", "7", "-"], bytes).0, "1");
    }
}

#[test]
fn binary_files_are_known_under_raw_input_too() {
    let raw = |bytes: &[u8], options: &[&str]| {
        piped(&[&["derivative", "--mod", "17", "--raw-input", "u32", "-"], options].concat(), bytes)
    };
    let words = Vec::from_iter([3u32, 15, 0, 5].into_iter().flat_map(u32::to_le_bytes));
    for bytes in [form("list-i8.npy"), form("list-npy.gz"), gzip(&words)] {
        assert_eq!(raw(&bytes, &[]).0, "15 0 15");
    }
    // These words start as gzip does.
    assert_eq!(raw(&[0x1f, 0x8b, 8, 0, 7, 0, 0, 0], &[]).0, "7");
    assert_eq!(raw(b"\x93NUMPY\0\0", &["--format", "raw"]).0, (0x5950 % 17).to_string());
}

#[test]
fn damaged_and_oversized_files_are_refused() {
    let (array, packed) = (form("list-i8.npy"), gzip(&b"1 ".repeat(100_000)));
    assert!(list(&array[..array.len() - 1], &[]).1.contains("ends before"));
    assert!(list([&array[..], &array].concat(), &[]).1.contains("goes on"));
    assert!(list(form("matrix-i8.npy"), &[]).1.contains("shape [3, 3]"));
    assert!(list(&packed[..packed.len() - 1], &[]).1.contains("cut short"));
    assert!(inverse(&form("matrix-savetxt.bz2")[..50], &[]).1.contains("cut short"));
    let half = [&form("list-big-f8.npy")[..152], &0.5f64.to_be_bytes()].concat();
    assert!(list(half, &[]).1.contains("index 3: 0.5 is not a whole number"));
    for refusal in [list, inverse].map(|read| read(&packed, &["--max-unpacked", "199999"])) {
        assert!(refusal.1.contains("limit of 199999 bytes"), "{refusal:?}");
    }
    assert_eq!(list(&packed, &["--max-unpacked", "200000"]).0.len(), 199_999);
}

#[test]
fn counts_that_cannot_be_met() {
    fails(&["primes", "--bits", "64", "--order", "2", "--count", "1e12"], "cannot be met");
    fails(&["nth-term", "--mod", "7", "x - 1", "1", "0", "--count", "1e15"], "cannot be met");
    let (primes, note) = piped(&["primes", "--bits", "4", "--order", "2", "--count", "1e12"], "");
    assert!(primes == "13 11" && note.contains("only 2"));
}

#[test]
fn expressions_for_the_way_back() {
    let printed = |args: &[&str]| ok(&[args, &["--output-format", "expression"]].concat());
    assert_eq!(printed(&["mul", "1 -1", "-1 0 2"]), "-2*x^3 + 2*x^2 + x - 1");
    assert_eq!(printed(&["div", "--mod", "7", "x^2 + x", "x"]), "x + 1\n0");
    assert_eq!(printed(&["inv", "--mod", "7", "-n", "4", "1 - x^2"]), "1 + x^2 + O(x^4)");
    assert_eq!(printed(&["factor", "--mod", "7", "3x^4 + 6x^3 + 3x^2"]), "3*x^2*(x + 1)^2");
    assert_eq!(printed(&["factor", "--mod", "7", "1"]), "1");
    assert_eq!(printed(&["inverse", "[[1, 2], [3, 4]]"]), "[[-2, 1], [3/2, -1/2]]");

    let long = Vec::from_iter((0..1300).map(|k| (k % 7 - 3).to_string())).join(" ");
    let grouped = printed(&["mul", &long, "1"]);
    assert_eq!((grouped.matches('(').count(), ok(&["mul", &grouped, "1"])), (3, long));
}

#[test]
fn arrays_for_the_way_back() {
    let array = |args: &[&str]| run(&[args, &["--output-format", "npy"]].concat(), b"").stdout;
    let (ours, numpy) = (array(&["mul", "--mod", "17", "3 -2 0 5", "1"]), form("list-u8.npy"));
    assert_eq!(ours[ours.len() - 32..], numpy[128..]);
    assert_eq!(list(array(&["mul", "3 -2 0 5", "1"]), &[]).0, "3 15 0 5");
    assert_eq!(inverse(array(&["inverse", "--mod", "17", INVERSE]), &[]).0, INVERSE);
    assert_eq!(
        ok(&[
            "int",
            "mul",
            &file("det.npy", array(&["det", "[1, 2; 3, 4]"])),
            "{\"product\": \"4\"}"
        ]),
        "-8"
    );
    fails(&["mul", "--output-format", "npy", "9223372036854775808", "1"], "64 bits");
    fails(&["div", "--output-format", "npy", "--mod", "7", "1", "1"], "2 parts");
}
