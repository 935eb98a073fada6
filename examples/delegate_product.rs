//! Delegates a matrix product to three parties, so that none learns the factors.
//!
//! The owner shares both factors with threshold 2: each entry becomes a random line, and each party
//! gets its value at one point, which on its own is uniformly distributed. Each party multiplies
//! its two matrices. The entries of these products lie on parabolas through the entries of the true
//! product, so all three recover it. Three points leave nothing to spare for finding a liar; the
//! owner checks the result instead, in time linear in the matrices.
//!
//! Two parties who pool their shares do learn the factors.
//!
//! ```text
//! cargo run --release --example delegate_product examples/data/a.txt examples/data/b.txt
//! ```

use std::error::Error;
use std::process::ExitCode;
use std::{env, fs};

use polyntt::Zn;
use polyntt::codes::checks;
use polyntt::codes::sharing::{self, Share};
use polyntt::linalg::Matrix;
use polyntt::poly::text;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The prime of the field.
pub const PRIME: u64 = (1 << 61) - 1;

/// Each party's point.
const PARTIES: [u64; 3] = [1, 2, 3];

/// Reads a matrix with a row on each line.
pub fn parse(field: &Zn, source: &str) -> Result<Matrix> {
    let lines = source.lines().filter(|line| !line.trim().is_empty());
    let rows: Vec<_> =
        lines.map(|line| text::residues(field, line)).collect::<polyntt::Result<_>>()?;
    let cols = rows.first().map_or(0, Vec::len);
    if rows.iter().any(|row| row.len() != cols) {
        return Err("the rows differ in length".into());
    }
    Ok(Matrix::new(field, rows.len(), cols, rows.concat())?)
}

/// The matrix that each party gets in place of `secret`.
fn share(secret: &Matrix) -> polyntt::Result<Vec<Matrix>> {
    let (field, (rows, cols)) = (secret.ring(), secret.shape());
    let shares = sharing::split(field, secret.entries(), 2, &PARTIES)?;
    shares.iter().map(|share| Matrix::new(field, rows, cols, share.values())).collect()
}

/// `a b`, from the answers of the parties. `party` stands for the network: it takes a party's point
/// and all that this party gets to see.
pub fn delegate(
    a: &Matrix,
    b: &Matrix,
    mut party: impl FnMut(u64, &Matrix, &Matrix) -> polyntt::Result<Matrix>,
) -> Result<Matrix> {
    let mut answers = Vec::new();
    for (point, (a, b)) in PARTIES.into_iter().zip(share(a)?.iter().zip(&share(b)?)) {
        answers.push(Share::new(point, party(point, a, b)?.entries()));
    }
    let entries = sharing::recover(a.ring(), &answers, PARTIES.len())?.into_secret();
    let product = Matrix::new(a.ring(), a.shape().0, b.shape().1, entries)?;
    let seed = getrandom::u64().map_err(|error| error.to_string())?;
    if !checks::is_matrix_product(&product, a, b, seed)? {
        return Err("a party gave a false answer".into());
    }
    Ok(product)
}

/// The product of the matrices in two files, as text.
pub fn run(paths: &[String]) -> Result<String> {
    let [a, b] = paths else { return Err("usage: delegate_product A B".into()) };
    let field = Zn::new(PRIME)?;
    let read = |path| parse(&field, &fs::read_to_string(path).map_err(|e| format!("{path}: {e}"))?);
    let product = delegate(&read(a)?, &read(b)?, |_, a, b| a.product(b))?;
    let line = |row: &[u64]| row.iter().map(u64::to_string).collect::<Vec<_>>().join(" ") + "\n";
    Ok(product.rows().map(line).collect())
}

fn main() -> ExitCode {
    match run(&env::args().skip(1).collect::<Vec<_>>()) {
        Ok(product) => print!("{product}"),
        Err(error) => {
            eprintln!("delegate_product: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
