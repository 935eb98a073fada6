//! Results as Sage, PARI and SymPy read them.

use std::io::{self, Write};

use super::{Value, join};

/// Their parsers recurse once for each term of a sum, so longer sums go in parentheses.
const GROUP: usize = 500;

/// Writes a part of a result on its own line; several polynomials get one each.
pub fn write_lines<W: Write>(out: &mut W, value: &Value) -> io::Result<()> {
    match value {
        Value::Rows(rows) => rows.iter().try_for_each(|row| write_lines(out, row)),
        _ => write(out, value).and_then(|()| writeln!(out)),
    }
}

fn write<W: Write>(out: &mut W, value: &Value) -> io::Result<()> {
    const LIST: [&str; 3] = ["[", ", ", "]"];
    match value {
        Value::Polynomial(list) => polynomial(out, list),
        Value::Series(list) => {
            let degrees = degrees(list, false);
            if !degrees.is_empty() {
                sum(out, list, &degrees)?;
                out.write_all(b" + ")?;
            }
            write!(out, "O(x^{})", list.len())
        }
        Value::Product { unit, factors } => {
            let unit = Some(unit.entry(0)).filter(|unit| unit != "1" || factors.is_empty());
            out.write_all(unit.as_deref().unwrap_or("").as_bytes())?;
            for (k, (factor, exponent)) in factors.iter().enumerate() {
                let is_x = factor.len() == 2 && factor.entry(0) == "0";
                out.write_all(if k > 0 || unit.is_some() { b"*" } else { b"" })?;
                join(out, if is_x { [""; 3] } else { ["(", "", ")"] }, [factor], polynomial)?;
                if *exponent > 1 {
                    write!(out, "^{exponent}")?;
                }
            }
            Ok(())
        }
        Value::Rows(rows) | Value::Matrix { rows, .. } => join(out, LIST, rows, write),
        Value::Words(_) | Value::Residues { .. } | Value::Texts(_) => {
            join(out, LIST, 0..value.len(), |out, k| out.write_all(value.entry(k).as_bytes()))
        }
        _ => out.write_all(value.entry(0).as_bytes()),
    }
}

/// Those of the nonzero coefficients.
fn degrees(list: &Value, highest_first: bool) -> Vec<usize> {
    let mut degrees = Vec::from_iter((0..list.len()).filter(|&k| list.entry(k) != "0"));
    if highest_first {
        degrees.reverse();
    }
    degrees
}

fn polynomial<W: Write>(out: &mut W, list: &Value) -> io::Result<()> {
    match &degrees(list, true)[..] {
        [] => out.write_all(b"0"),
        degrees => sum(out, list, degrees),
    }
}

fn sum<W: Write>(out: &mut W, list: &Value, degrees: &[usize]) -> io::Result<()> {
    if degrees.len() > GROUP {
        let groups = degrees.chunks(GROUP.pow((degrees.len() - 1).ilog(GROUP)));
        return join(out, ["(", ") + (", ")"], groups, |out, group| sum(out, list, group));
    }
    for (k, &degree) in degrees.iter().enumerate() {
        let coefficient = list.entry(degree);
        let magnitude = coefficient.trim_start_matches('-');
        let sign =
            [["", "-"], [" + ", " - "]][usize::from(k > 0)][usize::from(magnitude != coefficient)];
        match (degree, magnitude) {
            (0, _) => write!(out, "{sign}{magnitude}"),
            (1, "1") => write!(out, "{sign}x"),
            (1, _) => write!(out, "{sign}{magnitude}*x"),
            (_, "1") => write!(out, "{sign}x^{degree}"),
            _ => write!(out, "{sign}{magnitude}*x^{degree}"),
        }?;
    }
    Ok(())
}
