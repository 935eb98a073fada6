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
    let listed = help.split_once("Commands:\n").map_or("", |(_, rest)| rest);
    let names = listed.lines().map_while(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").for_each(|name| check(&[command, &[name]].concat()));
}

#[test]
fn every_command_has_examples_that_run() {
    check(&[]);
}
