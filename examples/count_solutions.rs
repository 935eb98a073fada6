//! Williams's proof that a CNF formula in `n` variables has so many solutions, which is verified in
//! time about `2^(n/2)`, where counting takes `2^n`.
//!
//! The formula becomes a polynomial `P`, the product of `1 - (1 - l1)(1 - l2)...` over its clauses,
//! which is 1 at solutions and 0 at all other assignments. The first `h = n/2` variables are
//! replaced by *curves*: polynomials in one variable `t` that run through all `2^h` assignments as
//! `t` runs through the roots of unity of that order. The proof is
//!
//! ```text
//! Q(t) = the sum of P(curves(t), b) over all assignments b of the other variables,
//! ```
//!
//! of degree below `2^h` times the formula's size. The count is its sum over those roots.
//!
//! The prover hands out values of `Q` as independent jobs. These form a Reed-Solomon code word, so
//! the decoder repairs what faulty workers return. The verifier computes a few values of `Q`
//! itself, at random points: a false proof agrees with the true one at no more points than its
//! degree.
//!
//! R. Williams, "Strong ETH breaks with Merlin and Arthur" (2016); the workers are those of
//! A. Björklund and P. Kaski, "How proofs are prepared at Camelot" (2016).
//!
//! ```text
//! cargo run --release --example count_solutions examples/data/random24.cnf
//! ```

use std::error::Error;
use std::process::ExitCode;
use std::time::Instant;
use std::{env, fs, iter};

use chacha20::ChaCha20Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use polyntt::codes::{Encoding, EvaluationCode};
use polyntt::ntt::Plan;
use polyntt::ring::{FiniteField, vector};
use polyntt::{Ring, Zn};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// 63 * 2^44 + 1: above every count, and rich in roots of unity.
const PRIME: u64 = 0x3_f000_0000_0001;
const MAX_VARIABLES: u32 = 40;
const MAX_DEGREE: usize = 1 << 26;
/// A false proof passes with a probability below `(MAX_DEGREE / PRIME)^CHALLENGES < 2^-64`.
const CHALLENGES: usize = 3;
/// The values in one worker's job.
const JOB_LEN: usize = 128;

/// The variables that stand in a clause plain, and negated, as bits.
#[derive(Clone, Copy, Default)]
struct Clause {
    plain: u64,
    negated: u64,
}

impl Clause {
    fn variables(self) -> u64 {
        self.plain | self.negated
    }

    /// Whether one of the variables in `mask` makes it true.
    fn holds(self, assignment: u64, mask: u64) -> bool {
        (assignment & self.plain | !assignment & self.negated) & mask != 0
    }
}

/// A conjunction of clauses.
pub struct Formula {
    variables: u32,
    clauses: Vec<Clause>,
}

impl Formula {
    /// Reads the DIMACS format.
    pub fn parse(source: &str) -> Result<Self> {
        let (mut header, mut clauses, mut open) = (None, Vec::new(), None::<Clause>);
        // The files of SATLIB end with a line `%`.
        let lines = source.trim_start_matches('\u{feff}').lines();
        for (line, text) in (1..).zip(lines.map(str::trim).take_while(|&text| text != "%")) {
            let fault = |reason: &str| format!("line {line}: {reason}");
            match (&text.split_whitespace().collect::<Vec<_>>()[..], header) {
                _ if text.is_empty() || text.starts_with('c') => {}
                (["p", "cnf", variables, count], None) => {
                    let sizes = variables.parse::<u32>().ok().zip(count.parse::<usize>().ok());
                    header = Some(sizes.ok_or_else(|| fault("the header needs two counts"))?);
                }
                (_, None) => return Err(fault("expected `p cnf VARIABLES CLAUSES`").into()),
                (_, Some((variables, _))) if variables > MAX_VARIABLES => break,
                (literals, Some((variables, _))) => {
                    for literal in literals {
                        let number =
                            literal.parse::<i32>().ok().filter(|l| l.unsigned_abs() <= variables);
                        match number.ok_or_else(|| fault(&format!("`{literal}` is no literal")))? {
                            0 => clauses.push(open.take().unwrap_or_default()),
                            l @ 1.. => open.get_or_insert_default().plain |= 1 << (l - 1),
                            l => open.get_or_insert_default().negated |= 1 << (-l - 1),
                        }
                    }
                }
            }
        }
        clauses.extend(open);
        match header.ok_or("the header `p cnf VARIABLES CLAUSES` is missing")? {
            (variables, _) if variables > MAX_VARIABLES => {
                Err(format!("{variables} variables are more than {MAX_VARIABLES}").into())
            }
            (_, count) if count != clauses.len() => {
                Err(format!("the header announces {count} clauses, but {} follow", clauses.len())
                    .into())
            }
            (variables, _) => Ok(Self { variables, clauses }),
        }
    }

    /// The number of solutions, by trying every assignment.
    pub fn count(&self) -> u64 {
        let solves = |&assignment: &u64| self.clauses.iter().all(|c| c.holds(assignment, !0));
        (0..1 << self.variables).filter(solves).count() as u64
    }
}

/// What prover and verifier both derive from the formula.
pub struct Statement {
    field: Zn,
    variables: u32,
    /// `h`, the number of variables that curves replace.
    half: u32,
    /// Clause `i` is decided once the first `decided[i]` variables are set; in increasing order.
    decided: Vec<u32>,
    clauses: Vec<Clause>,
    /// The coefficients of each curve.
    curves: Vec<Vec<u64>>,
    /// A bound on the degree of `Q`.
    pub degree: usize,
}

impl Statement {
    /// Takes `O(n^2 2^(n/2))` operations.
    pub fn new(formula: &Formula) -> Result<Self> {
        let (field, half) = (Zn::new(PRIME)?, formula.variables / 2);
        let mut clauses = formula.clauses.clone();
        let decided = |clause: &Clause| (u64::BITS - clause.variables().leading_zeros()).max(half);
        clauses.sort_by_key(decided);

        let curved = |bits: u64| (bits % (1 << half)).count_ones() as usize;
        let literals: usize = clauses.iter().map(|c| curved(c.plain) + curved(c.negated)).sum();
        let degree = literals * ((1 << half) - 1);
        if degree > MAX_DEGREE {
            return Err(format!("the proof's degree, {degree}, is above {MAX_DEGREE}").into());
        }
        let plan = Plan::new(&field, 1 << half)?;
        let curve = |variable| {
            let mut bits: Vec<u64> = (0..1u64 << half).map(|i| i >> variable & 1).collect();
            plan.inverse(&mut bits).map(|()| bits)
        };
        let curves = (0..half).map(curve).collect::<polyntt::Result<_>>()?;
        let decided = clauses.iter().map(decided).collect();
        Ok(Self { field, variables: formula.variables, half, decided, clauses, curves, degree })
    }

    /// One job: the values of `Q` at `len` points, given each curve's values there.
    fn evaluate(&self, curves: &[&[u64]], len: usize) -> polyntt::Result<Vec<u64>> {
        let field = &self.field;
        let one_minus = |x: &[u64]| x.iter().map(|x| field.sub(&1, x)).collect::<Vec<_>>();
        let complements: Vec<_> = curves.iter().map(|curve| one_minus(curve)).collect();
        // What each clause is worth if no later variable makes it true.
        let mut factors = Vec::new();
        for clause in &self.clauses {
            let mut falsity = vec![1; len];
            for variable in 0..curves.len() {
                if clause.plain >> variable & 1 == 1 {
                    vector::mul(field, &mut falsity, &complements[variable])?;
                }
                if clause.negated >> variable & 1 == 1 {
                    vector::mul(field, &mut falsity, curves[variable])?;
                }
            }
            factors.push(one_minus(&falsity));
        }
        let mut sum = vec![0; len];
        let mut products = vec![1; len * (self.variables - self.half + 2) as usize];
        self.add_assignments(&mut sum, &mut products, &factors, 0, self.half)?;
        Ok(sum)
    }

    /// Adds to `sum` the values of `P` for all ways to complete an assignment of `set` variables.
    /// The first row of `products` is the product of the clauses that were decided earlier.
    fn add_assignments(
        &self,
        sum: &mut [u64],
        products: &mut [u64],
        factors: &[Vec<u64>],
        assignment: u64,
        set: u32,
    ) -> polyntt::Result<()> {
        let (earlier, products) = products.split_at_mut(sum.len());
        let product = &mut products[..sum.len()];
        product.copy_from_slice(earlier);
        let first = self.decided.partition_point(|&decided| decided < set);
        for i in (first..self.clauses.len()).take_while(|&i| self.decided[i] == set) {
            if self.clauses[i].holds(assignment, !0 << self.half) {
                continue;
            }
            if self.clauses[i].variables().trailing_zeros() >= self.half {
                return Ok(());
            }
            vector::mul(&self.field, product, &factors[i])?;
        }
        if set == self.variables {
            return vector::add(&self.field, sum, product);
        }
        self.add_assignments(sum, products, factors, assignment, set + 1)?;
        self.add_assignments(sum, products, factors, assignment | 1 << set, set + 1)
    }

    /// The coefficients of `Q`, and how many values had to be repaired. `transmit` gets each job's
    /// number and its results, and may spoil up to a tenth of all values.
    pub fn prove(&self, mut transmit: impl FnMut(usize, &mut [u64])) -> Result<(Vec<u64>, usize)> {
        let k = self.degree + 1;
        let n = (k + k.div_ceil(4)).max(1 << self.half).next_power_of_two();
        let plan = Plan::new(&self.field, n)?;
        let mut curves = self.curves.clone();
        for curve in &mut curves {
            curve.resize(n, 0);
            plan.forward(curve)?;
        }

        let mut word = Vec::with_capacity(n);
        for (job, start) in (0..n).step_by(JOB_LEN).enumerate() {
            let len = JOB_LEN.min(n);
            let inputs: Vec<_> = curves.iter().map(|curve| &curve[start..][..len]).collect();
            word.extend(self.evaluate(&inputs, len)?);
            transmit(job, &mut word[start..]);
        }

        let points = self.powers(plan.root(), n);
        let code = EvaluationCode::new(&self.field, &points, k, Encoding::Plain)?;
        let mut proof = vec![0; k];
        let repaired = code.decode(&mut proof, &word, &[])?;
        Ok((proof, repaired.len()))
    }

    /// The count that a proof stands for. Over the roots of unity of order `2^h`, `t^j` sums to
    /// `2^h` if that divides `j`, and otherwise to 0.
    pub fn count(&self, proof: &[u64]) -> u64 {
        let sum = proof.iter().step_by(1 << self.half).fold(0, |sum, c| self.field.add(&sum, c));
        self.field.mul(&sum, &(1 << self.half))
    }

    /// Whether `proof` shows that there are `count` solutions. Takes about `2^(n/2)` operations
    /// for each literal.
    pub fn verify(&self, count: u64, proof: &[u64]) -> Result<bool> {
        let field = &self.field;
        if proof.len() > self.degree + 1
            || proof.iter().any(|&c| c >= PRIME)
            || self.count(proof) != count
        {
            return Ok(false);
        }
        let mut key = [0; 32];
        getrandom::fill(&mut key).map_err(|error| error.to_string())?;
        let mut stream = ChaCha20Rng::from_seed(key);

        let (mut claimed, mut curves) = (Vec::new(), vec![Vec::new(); self.curves.len()]);
        for _ in 0..CHALLENGES {
            let t = field.random(&mut || stream.next_u64());
            let (powers, stride) = (self.powers(t, 1 << self.half), field.pow(&t, 1 << self.half));
            let at_t = |coefficients: &[u64]| {
                coefficients.chunks(powers.len()).rev().try_fold(0, |value, block| {
                    let low = vector::dot(field, block, &powers[..block.len()]);
                    low.map(|low| field.add(&field.mul(&value, &stride), &low))
                })
            };
            claimed.push(at_t(proof)?);
            for (values, curve) in curves.iter_mut().zip(&self.curves) {
                values.push(at_t(curve)?);
            }
        }
        let curves: Vec<_> = curves.iter().map(Vec::as_slice).collect();
        Ok(self.evaluate(&curves, CHALLENGES)? == claimed)
    }

    fn powers(&self, x: u64, len: usize) -> Vec<u64> {
        iter::successors(Some(1), |power| Some(self.field.mul(power, &x))).take(len).collect()
    }
}

/// Proves and verifies the count of the formula in a file, with faulty workers, and reports on it.
pub fn run(path: &str) -> Result<String> {
    let formula = Formula::parse(&fs::read_to_string(path).map_err(|e| format!("{path}: {e}"))?)?;
    let start = Instant::now();
    let statement = Statement::new(&formula)?;
    // One worker in twenty returns nonsense.
    let (mut proof, repaired) = statement.prove(|job, values| {
        if job % 20 == 19 {
            values.fill(job as u64);
        }
    })?;
    let (count, proving) = (statement.count(&proof), start.elapsed());

    let start = Instant::now();
    let accepted = Statement::new(&formula)?.verify(count, &proof)?;
    let verifying = start.elapsed();
    let (counted, counting) = (formula.count(), start.elapsed() - verifying);

    // Changing the constant term makes a proof that stands for any other count.
    let field = &statement.field;
    proof[0] = field.add(&proof[0], &field.inv(&(1 << statement.half))?);
    let forged = statement.verify(count + 1, &proof)?;

    let verdict = |accepted| if accepted { "accepted" } else { "rejected" };
    Ok(format!(
        "a proof of degree {} in {proving:.1?}, with {repaired} wrong values repaired\n\
         {count} solutions: {} in {verifying:.1?}\n\
         {} solutions, with a forged proof: {}\n\
         trying every assignment finds {counted} in {counting:.1?}\n",
        statement.degree,
        verdict(accepted),
        count + 1,
        verdict(forged),
    ))
}

fn main() -> ExitCode {
    let path = env::args().nth(1).ok_or("usage: count_solutions FORMULA.cnf".into());
    match path.and_then(|path| run(&path)) {
        Ok(report) => print!("{report}"),
        Err(error) => {
            eprintln!("count_solutions: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
