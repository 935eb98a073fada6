//! The command's own documents: its help by subject, completions, and a manual page.

use std::fmt::Write as _;

use anyhow::Result;
use clap::builder::StyledStr;
use clap_mangen::Man;

use crate::Context;

const SUBJECTS: [(&str, &str); 10] = [
    ("Products and transforms", "mul ntt primes"),
    ("Polynomial arithmetic", "div-rem pow compose taylor-shift derivative integral inv-mod"),
    ("Euclid's algorithm", "gcd xgcd half-gcd resultant discriminant reconstruct pade"),
    ("Power series", "inv-series div-series sqrt-series log-series exp-series revert-series"),
    ("Recurrences", "min-recurrence nth-term"),
    (
        "Many points or moduli",
        "evaluate interpolate from-roots remainders chinese-remainder sparse-interpolate",
    ),
    ("Roots, factors and logarithms", "roots factor irreducible discrete-log"),
    ("Matrices", "solve det rank kernel inverse charpoly"),
    ("Big integers, codes and files", "int rs"),
    ("This program", "speed info completions manual"),
];

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the completions for a shell
    #[command(after_help = "Example:\n  polyntt completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, for `man -l -` or a file polyntt.1
    #[command(visible_alias = "man", after_help = "Example:\n  polyntt manual")]
    Manual,
}

/// The commands of each subject.
fn subjects(root: &clap::Command) -> impl Iterator<Item = (&str, Vec<&clap::Command>)> {
    let commands =
        |names: &str| names.split(' ').filter_map(|name| root.find_subcommand(name)).collect();
    SUBJECTS.into_iter().map(move |(subject, names)| (subject, commands(names)))
}

/// `root`, with its commands listed by subject in its help.
pub fn by_subject(root: clap::Command) -> clap::Command {
    let (header, literal) = (root.get_styles().get_header(), root.get_styles().get_literal());
    let mut text = StyledStr::from("{about-with-newline}\n{usage-heading} {usage}\n\n");
    for (subject, commands) in subjects(&root) {
        let _ = writeln!(text, "{header}{subject}:{header:#}");
        for command in commands {
            let (name, about) =
                (command.get_name(), command.get_about().cloned().unwrap_or_default());
            let aliases = String::from_iter(
                command.get_visible_aliases().map(|alias| format!(" [alias: {alias}]")),
            );
            let _ = writeln!(text, "  {literal}{name:18}{literal:#}  {about}{aliases}");
        }
        text.push_str("\n");
    }
    let _ = write!(text, "{header}Options of every command:{header:#}\n{{options}}{{after-help}}");
    root.help_template(text)
}

impl Command {
    pub fn run(self, context: &Context, mut root: clap::Command) -> Result<()> {
        let mut bytes = Vec::new();
        match self {
            Self::Completions { shell } => {
                clap_complete::generate(shell, &mut root, "polyntt", &mut bytes)
            }
            Self::Manual => bytes = manual(&root)?.into_bytes(),
        }
        context.print_bytes(&bytes)
    }
}

type Section = fn(&Man, &mut dyn std::io::Write) -> std::io::Result<()>;

/// The lines of one of clap's sections, without the definitions that each one repeats.
fn lines(page: &Man, section: Section) -> Result<Vec<String>> {
    let mut bytes = Vec::new();
    section(page, &mut bytes)?;
    let text = String::from_utf8(bytes)?;
    Ok(text
        .lines()
        .skip_while(|line| !line.starts_with(".SH"))
        .map(|line| format!("{line}\n"))
        .collect())
}

/// The examples and remarks that follow a command's help, line for line.
fn remarks(command: &clap::Command) -> String {
    let text = command.get_after_help().map_or(String::new(), ToString::to_string);
    let escaped = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    format!(
        ".PP\n.nf\n{}.fi\n",
        String::from_iter(escaped.lines().map(|line| format!("\\&{line}\n")))
    )
}

/// One page for all commands, where clap would make a page for each.
fn manual(root: &clap::Command) -> Result<String> {
    let (page, mut title) = (Man::new(root.clone()), Vec::new());
    page.render_title(&mut title)?;
    let mut text = String::from_utf8(title)?;
    for section in
        [Man::render_name_section, Man::render_synopsis_section, Man::render_options_section]
    {
        text.extend(lines(&page, section)?);
    }
    write!(text, ".SH OPERANDS\n{}", remarks(root))?;
    for (subject, commands) in subjects(root) {
        writeln!(text, ".SH \"{}\"", subject.to_uppercase())?;
        commands.into_iter().try_for_each(|command| describe(&mut text, "polyntt", command))?;
    }
    Ok(text)
}

fn describe(text: &mut String, parent: &str, command: &clap::Command) -> Result<()> {
    let name = format!("{parent} {}", command.get_name());
    let page = Man::new(command.clone().bin_name(&name).disable_help_flag(true));
    writeln!(text, ".SS \"{name}\"")?;
    for section in
        [Man::render_synopsis_section, Man::render_description_section, Man::render_options_section]
    {
        text.push_str(".PP\n");
        text.extend(lines(&page, section)?.into_iter().skip(1));
    }
    if !command.has_subcommands() {
        text.push_str(&remarks(command));
    }
    command.get_subcommands().try_for_each(|inner| describe(text, &name, inner))
}
