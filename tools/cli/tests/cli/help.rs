//! The help texts.

use crate::ok;

/// The words of a shell line that has only single quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(
            |(i, part)| if i % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        )
        .collect()
}

fn check(command: &[&str]) {
    let help = ok(&[command, &["--help"]].concat());
    let examples: Vec<_> =
        help.lines().filter_map(|line| line.strip_prefix("  polyntt ")).collect();
    assert!(!examples.is_empty(), "{command:?} has no example");
    // Those with a dot need files.
    for example in examples.iter().filter(|line| !line.contains('.') && !line.starts_with("speed"))
    {
        ok(&words(example));
    }
    listed(&help).into_iter().for_each(|name| check(&[command, &[name]].concat()));
}

/// The commands that a help text lists, under any heading.
fn listed(help: &str) -> Vec<&str> {
    let is_other = |part: &&str| {
        ["Arguments", "Options", "Example", "Usage"].iter().any(|word| part.starts_with(word))
    };
    let lists = help
        .split("\n\n")
        .filter(|part| !is_other(part))
        .filter_map(|part| part.split_once(":\n  "));
    let lines = lists
        .filter(|(heading, _)| !heading.starts_with(' '))
        .flat_map(|(_, list)| list.split("\n  "));
    lines
        .filter_map(|line| line.split(' ').next())
        .filter(|&name| !["", "help"].contains(&name))
        .collect()
}

#[test]
fn every_command_has_examples_that_run() {
    check(&[]);
}

#[test]
fn help_completions_and_the_manual_know_the_same_commands() {
    let (help, completions, manual) =
        (ok(&["--help"]), ok(&["completions", "bash"]), ok(&["manual"]));
    let offered = completions.lines().find(|line| line.trim_start().starts_with("opts=")).unwrap();
    let offered = offered.split(['"', ' ']).filter(|word| word.starts_with(char::is_alphabetic));
    let names = listed(&help);
    assert!(names.len() > 40 && help.contains("Power series:"));
    for word in offered.filter(|word| !["opts=", "help"].contains(word)) {
        assert!(names.contains(&word) || help.contains(&format!("[alias: {word}]")), "{word}");
    }
    for name in names.into_iter().chain(["rs protect", "int gcd"]) {
        assert!(manual.contains(&format!(".SS \"polyntt {name}\"")), "{name}");
    }
}

#[test]
fn speed_names_the_cpu_and_its_units() {
    let arguments = ["speed", "--mod", "17", "--sizes", "2", "--operations", "mul"];
    let report: serde_json::Value =
        serde_json::from_str(&ok(&[&arguments[..], &["--json"]].concat())).unwrap();
    let (cpu, text) = (report["cpu"].as_str().unwrap(), ok(&arguments));
    assert!(!cpu.is_empty() && text.starts_with(cpu));
    assert!([" ns ", " µs "].iter().any(|unit| text.contains(unit)), "{text}");
}

/// `script` lends a terminal. The command waits for its input for longer than the spinner does.
#[cfg(target_os = "linux")]
#[test]
fn a_long_command_shows_activity_on_a_terminal_alone() {
    let line =
        format!("(sleep 1.5; echo 1 1) | '{}' factor --mod 7 -", env!("CARGO_BIN_EXE_polyntt"));
    let start = |program, arguments: &[&str]| {
        std::process::Command::new(program).args(arguments).env("TERM", "xterm").output().unwrap()
    };
    let shown = String::from_utf8(start("script", &["-qec", &line, "/dev/null"]).stdout).unwrap();
    assert!(shown.contains("factor, 1s") && shown.ends_with("1 1\r\n1\r\n"), "{shown:?}");
    let piped = start("sh", &["-c", &line]);
    assert_eq!((&*piped.stdout, &*piped.stderr), (&b"1 1\n1\n"[..], &b""[..]));
}
