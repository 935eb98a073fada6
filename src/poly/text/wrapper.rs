//! What other programs print around their data: names, calls such as `array(...)`, and moduli.

use super::Target;
use super::cursor::Cursor;
use super::literal::Literal;
use crate::Result;

/// Calls whose first argument is a list. Only the last has the highest degree first.
pub(super) const LISTS: [&str; 17] = [
    "array",
    "matrix",
    "tensor",
    "Polynomial",
    "GF",
    "vector",
    "Vector",
    "Vecsmall",
    "List",
    "Mat",
    "Matrix",
    "Array",
    "DomainMatrix",
    "fmpz_poly",
    "nmod_poly",
    "fmpz_mod_poly",
    "poly1d",
];

/// Steps over `f =`, `f :=`, `f(x) =` or `%1 =`, and tells whether one came next.
pub(super) fn assignment(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    let is_named = ahead.eat("%") | !ahead.name().is_empty();
    let is_closed = !ahead.eat("(") || !ahead.name().is_empty() && ahead.eat(")");
    ahead.skip_blanks();
    let found = is_named && is_closed && (ahead.eat(":=") || ahead.eat("="));
    if found {
        ahead.skip_blanks();
        *cursor = ahead;
    }
    found
}

/// Steps over the name of a call and its opening parenthesis, if the name is wanted.
pub(super) fn call<'a>(cursor: &mut Cursor<'a>, wanted: impl Fn(&str) -> bool) -> Option<&'a str> {
    let mut ahead = *cursor;
    let _ = ahead.eat("np.") || ahead.eat("numpy.");
    let name = ahead.name();
    (wanted(name) && ahead.eat("(")).then(|| {
        ahead.skip_blanks();
        *cursor = ahead;
        name
    })
}

/// Steps over a modulus that the text declares. Its residues make sense here only if it is zero here.
fn modulus<T: Target>(target: &T, cursor: &mut Cursor<'_>) -> Result<()> {
    cursor.skip_blanks();
    let start = *cursor;
    let literal = cursor.integer()?;
    if cursor.eat("^") || cursor.eat("**") {
        return Err(start.error("these are elements of an extension field, not residues".into()));
    }
    if target.value(literal)? == target.zero() {
        return Ok(());
    }
    Err(start.error(format!("the modulus {} in the text is not the one in use", literal.digits())))
}

/// Steps over the arguments that follow the data, and the closing parenthesis.
pub(super) fn arguments<T: Target>(target: &T, cursor: &mut Cursor<'_>) -> Result<()> {
    loop {
        cursor.skip_blanks();
        if !cursor.eat(",") {
            return cursor.expect(")");
        }
        cursor.skip_blanks();
        let mut start = *cursor;
        if cursor.eat("modulus=") || cursor.eat("order=") || cursor.is_at_digit() {
            modulus(target, cursor)?;
            continue;
        }
        // A shape.
        if cursor.peek() == Some('(') {
            cursor.argument();
            continue;
        }
        let is_domain = cursor.eat("domain=");
        let quote = cursor.eat_any(&['\'']);
        if call(cursor, |name| ["GF", "fmpz_mod_ctx", "fmpz_mod_poly_ctx"].contains(&name))
            .is_some()
        {
            modulus(target, cursor)?;
            cursor.expect(")")?;
        } else if !cursor.eat("ZZ") && !cursor.eat("QQ") {
            // NumPy's `Polynomial` maps its domain to its window before it evaluates.
            let is_harmless = match start.name() {
                "dtype" | "shape" | "symbol" => true,
                "domain" | "window" => {
                    let interval = start.argument().replace([' ', '.'], "");
                    interval == "=[-1,1]"
                }
                _ => false,
            };
            if !is_harmless {
                let expected = if is_domain { "ZZ, QQ or GF(p)" } else { "a modulus or a type" };
                return Err(cursor.unexpected(expected));
            }
            cursor.argument();
        }
        if quote.is_some() {
            cursor.expect("'")?;
        }
    }
}

/// Steps over an integer in any guise, if one comes next: `-3`, `(-3)`, `Mod(3, 17)`, `3 mod 17`,
/// `np.int64(3)` or `True`.
pub(super) fn number<'a, T: Target>(
    target: &T,
    cursor: &mut Cursor<'a>,
) -> Result<Option<Literal<'a>>> {
    if cursor.is_at_digit() || { *cursor }.sign().is_some() {
        let literal = cursor.integer()?;
        if cursor.eat(" mod ") {
            modulus(target, cursor)?;
        }
        return Ok(Some(literal));
    }
    let is_scalar = |name: &str| {
        let names = ["int", "uint", "longlong", "ulonglong", "float", "mpz", "fmpz", "nmod"];
        names.contains(&name.trim_end_matches(|c: char| c.is_ascii_digit()))
            || ["Mod", "Integer", "GF", "fmpz_mod", ""].contains(&name)
    };
    let mut ahead = *cursor;
    match call(&mut ahead, is_scalar) {
        Some("") => {
            // Any other parenthesis opens a sum, or is a bookkeeper's minus.
            let mut end = ahead;
            let is_integer = end.sign() == Some(true) && end.unsigned()?.is_some() && end.eat(")");
            let literal = is_integer.then(|| ahead.integer()).transpose()?;
            Ok(literal.inspect(|_| *cursor = end))
        }
        Some(_) => {
            *cursor = ahead;
            let literal = cursor.integer()?;
            arguments(target, cursor).map(|()| Some(literal))
        }
        None => {
            let truths = [("True", Literal::ONE), ("False", Literal::ZERO)];
            Ok(truths.into_iter().find(|(word, _)| cursor.eat(word)).map(|(_, literal)| literal))
        }
    }
}

/// Steps over the `;` or `:` that ends a statement; nothing else may follow.
pub(super) fn finish(mut cursor: Cursor<'_>, expected: &str) -> Result<()> {
    cursor.skip_blanks();
    cursor.eat_any(&[';', ':']);
    cursor.skip_blanks();
    if cursor.peek().is_none() { Ok(()) } else { Err(cursor.unexpected(expected)) }
}
