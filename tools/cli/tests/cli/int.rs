use crate::{fails, file, ok, run};

#[test]
fn products_quotients_and_gcds() {
    assert_eq!(ok(&["int", "mul", "18446744073709551616", "-3"]), "-55340232221128654848");
    assert_eq!(ok(&["int", "divide", "-17", "+5"]), "-3\n-2");
    assert_eq!(ok(&["int", "gcd", "0", "0"]), "0");
    assert_eq!(ok(&["int", "gcd", "--cofactors", "240", "46"]), "2\n-9\n47");
    assert_eq!(
        ok(&["int", "div", "--json", "1_000", "7"]),
        r#"{"quotient": "142", "remainder": "6"}"#
    );
}

#[test]
fn hexadecimal() {
    assert_eq!(ok(&["int", "mul", "-0xFF", "10"]), "-2550");
    assert_eq!(ok(&["int", "mul", "--hex", "0xff", "10"]), "ff0");
    assert_eq!(ok(&["int", "gcd", "ff00", "f0f", "--hex"]), "f");
}

#[test]
fn long_numbers_from_files_and_standard_input() {
    let nines = file("nines.txt", format!("\n {}\n", vec!["9".repeat(50); 2000].join("\\\r\n")));
    let square = ok(&["int", "mul", &nines, &nines]);
    assert!(square == format!("{}8{}1", "9".repeat(99_999), "0".repeat(99_999)));
    let output = run(&["int", "div", "-", &nines], square.as_bytes());
    assert!(output.stdout == format!("{}\n0\n", "9".repeat(100_000)).as_bytes());
}

#[test]
fn integers_take_the_signs_comments_and_line_ends_of_lists() {
    for text in ["\u{2212}1234", "# n\r\n-12 \r\n  34 // end\r\n\r\n", "\r-0x4\\\rd2\r"] {
        assert_eq!(ok(&["int", "mul", text, "1"]), "-1234", "{text:?}");
    }
    fails(&["int", "mul", "1\r2\r\n -3", "1"], "line 3, column 2: '-' is not a digit");
    fails(&["int", "mul", "# nothing", "1"], "expected a digit");
}

#[test]
fn refusals() {
    fails(&["int", "div", "1", "0"], "division by zero");
    fails(&["int", "mul", "-12a", "1"], "line 1, column 4: 'a' is not a digit in base 10");
    fails(&["int", "mul", "1", "12\n3 4"], "line 2, column 2: ' ' is not a digit");
    fails(&["int", "mul", "0x", "1"], "column 3: expected a digit");
    fails(&["int", "mul", "missing.txt", "1"], "cannot read missing.txt");
}
