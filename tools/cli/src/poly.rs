//! The commands of the polynomial toolbox.

use anyhow::{Result, bail, ensure};
use clap::{Args, Subcommand};
use polyntt::poly::{Poly, PolyModulus, RemainderTree, sparse_interpolate};
use polyntt::{Ring, Zn};

use crate::input::Operand;
use crate::output::{Value, polynomial};
use crate::{Context, modulus};

/// A ring and one operand.
#[derive(Args)]
pub struct Unary {
    /// The modulus, such as 998244353, 2^61-1 or goldilocks
    #[arg(long = "mod", value_name = "N", value_parser = modulus::ring)]
    ring: Zn,
    /// A file, `-` for standard input, or the list or polynomial itself
    #[arg(allow_hyphen_values = true)]
    a: Operand,
}

/// A ring and two operands.
#[derive(Args)]
pub struct Binary {
    #[command(flatten)]
    first: Unary,
    /// The second operand
    #[arg(allow_hyphen_values = true)]
    b: Operand,
}

/// Operands and a precision.
#[derive(Args)]
#[group(skip)]
pub struct Series<T: Args> {
    #[command(flatten)]
    operands: T,
    /// The number of terms
    #[arg(long, short = 'n', value_name = "COUNT", value_parser = modulus::number::<usize>)]
    terms: usize,
}

/// One operand and the seed of a randomized search.
#[derive(Args)]
pub struct Seeded {
    #[command(flatten)]
    operand: Unary,
    /// Changes only the time, never the result
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// A ring and any number of polynomials.
#[derive(Args)]
pub struct Many {
    #[command(flatten)]
    first: Unary,
    /// Further polynomials
    #[arg(value_name = "B")]
    rest: Vec<Operand>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Divide A by B: the quotient, then the remainder
    #[command(alias = "divrem", alias = "div")]
    DivRem(Binary),
    /// The monic greatest common divisor of A and B
    Gcd(Binary),
    /// G, S and T with S A + T B = G, the monic gcd
    Xgcd(Binary),
    /// Euclid's algorithm, halted: the last two rows R, S, T with R = S A + T B, then the quotients
    HalfGcd {
        #[command(flatten)]
        operands: Binary,
        /// Halt at the first remainder below this degree
        #[arg(long, default_value_t = 0)]
        degree: usize,
    },
    /// The resultant of A and B
    Resultant(Binary),
    /// The discriminant of A
    Discriminant(Unary),
    /// The numerator and the denominator of a fraction that equals A modulo B
    Reconstruct {
        #[command(flatten)]
        operands: Binary,
        /// The numerator's highest degree
        #[arg(long)]
        degree: usize,
    },
    /// The numerator and the denominator of a Padé approximant of the series A
    Pade {
        #[command(flatten)]
        operand: Unary,
        /// The numerator's highest degree
        #[arg(long)]
        numerator: usize,
        /// The denominator's highest degree
        #[arg(long)]
        denominator: usize,
    },
    /// The derivative of A
    Derivative(Unary),
    /// The integral of A
    Integral(Unary),
    /// A(x + C)
    TaylorShift {
        #[command(flatten)]
        operand: Unary,
        /// C
        #[arg(long, value_name = "C", value_parser = modulus::number::<u64>)]
        by: u64,
    },
    /// A to a power: whole, as a series, or modulo a polynomial
    Pow {
        #[command(flatten)]
        operand: Unary,
        /// The exponent
        #[arg(value_parser = modulus::number::<u64>)]
        exponent: u64,
        #[command(flatten)]
        reduction: Reduction,
    },
    /// A(B): whole, as a series, or modulo a polynomial
    Compose {
        #[command(flatten)]
        operands: Binary,
        #[command(flatten)]
        reduction: Reduction,
    },
    /// The inverse of A modulo B
    InvMod(Binary),
    /// The series 1 / A
    #[command(alias = "inv")]
    InvSeries(Series<Unary>),
    /// The series A / B
    DivSeries(Series<Binary>),
    /// The series sqrt A
    #[command(alias = "sqrt")]
    SqrtSeries(Series<Unary>),
    /// The series log A
    #[command(alias = "log")]
    LogSeries(Series<Unary>),
    /// The series exp A
    #[command(alias = "exp")]
    ExpSeries(Series<Unary>),
    /// The series R with A(R) = x
    #[command(alias = "revert")]
    RevertSeries(Series<Unary>),
    /// The values of A at the points B
    #[command(alias = "eval")]
    Evaluate(Binary),
    /// The polynomial that has, at the points A, the values B
    Interpolate(Binary),
    /// The monic polynomial with the roots A
    FromRoots(Unary),
    /// The remainders of A by each B
    Remainders(Many),
    /// The polynomial with given remainders; the operands are a residue and its modulus in turn
    ChineseRemainder(Many),
    /// The shortest recurrence F of the terms A, with sum F(j) A(i + j) = 0
    #[command(alias = "recurrence")]
    MinRecurrence(Unary),
    /// Terms of the sequence with the recurrence A and the initial terms B
    NthTerm {
        #[command(flatten)]
        operands: Binary,
        /// The index of the first term to print, from 0
        #[arg(value_parser = modulus::number::<u64>)]
        index: u64,
        /// The number of terms
        #[arg(long, default_value_t = 1, value_parser = modulus::number::<usize>)]
        count: usize,
    },
    /// The roots of A modulo a prime, then their multiplicities
    Roots(Seeded),
    /// Whether A is irreducible modulo a prime
    Irreducible(Unary),
    /// The monic irreducible factors of A modulo a prime, then their multiplicities
    Factor(Seeded),
    /// The least exponent that takes a base to A, modulo a prime
    DiscreteLog {
        #[command(flatten)]
        operand: Unary,
        /// [default: the least primitive root]
        #[arg(long, value_parser = modulus::number::<u64>)]
        base: Option<u64>,
    },
    /// The exponents, then the coefficients, of the sparse polynomial with the values A at 1, base, base^2, ...
    SparseInterpolate {
        #[command(flatten)]
        values: Seeded,
        /// [default: the least primitive root]
        #[arg(long, value_parser = modulus::number::<u64>)]
        base: Option<u64>,
    },
}

/// What a result is reduced by, if anything.
#[derive(Args)]
#[group(multiple = false)]
pub struct Reduction {
    /// Keep this many terms
    #[arg(long, short = 'n', value_name = "COUNT", value_parser = modulus::number::<usize>)]
    terms: Option<usize>,
    /// Reduce modulo this polynomial
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    modulo: Option<Operand>,
}

impl Unary {
    fn list(&self, context: &Context) -> Result<Vec<u64>> {
        context.residues(&self.ring, &self.a)
    }

    fn poly(&self, context: &Context) -> Result<Poly> {
        self.other(context, &self.a)
    }

    fn other(&self, context: &Context, operand: &Operand) -> Result<Poly> {
        Ok(Poly::new(&self.ring, context.residues(&self.ring, operand)?)?)
    }

    fn base(&self, base: Option<u64>) -> Result<u64> {
        Ok(base.map_or_else(|| self.ring.primitive_root(), Ok)?)
    }
}

impl Binary {
    fn polys(&self, context: &Context) -> Result<[Poly; 2]> {
        Ok([self.first.poly(context)?, self.first.other(context, &self.b)?])
    }

    fn second_list(&self, context: &Context) -> Result<Vec<u64>> {
        context.residues(&self.first.ring, &self.b)
    }
}

impl Many {
    fn polys(&self, context: &Context) -> Result<Vec<Poly>> {
        [&self.first.a]
            .into_iter()
            .chain(&self.rest)
            .map(|x| self.first.other(context, x))
            .collect()
    }
}

fn rows<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Value<'a> {
    Value::Rows(
        polys.into_iter().map(|a| if a.is_zero() { &[0] } else { a.coefficients() }).collect(),
    )
}

impl Context {
    fn print_polys<const N: usize>(
        &self,
        names: [&str; N],
        polys: impl Into<[Poly; N]>,
    ) -> Result<()> {
        let polys = polys.into();
        self.print(&std::array::from_fn::<_, N, _>(|i| {
            (names[i], polynomial(polys[i].coefficients()))
        }))
    }

    /// Prints exactly `terms` coefficients.
    fn print_series(&self, series: Poly, terms: usize) -> Result<()> {
        let mut coefficients = series.into_coefficients();
        coefficients.try_reserve_exact(terms - coefficients.len())?;
        coefficients.resize(terms, 0);
        self.print(&[("series", Value::Words(&coefficients))])
    }

    fn print_pairs(&self, names: [&str; 2], pairs: impl Iterator<Item = (u64, u64)>) -> Result<()> {
        let (firsts, seconds): (Vec<_>, Vec<_>) = pairs.unzip();
        self.print(&[(names[0], Value::Words(&firsts)), (names[1], Value::Words(&seconds))])
    }
}

impl Series<Unary> {
    fn run(
        self,
        context: &Context,
        operation: fn(&Poly, usize) -> polyntt::Result<Poly>,
    ) -> Result<()> {
        context.print_series(operation(&self.operands.poly(context)?, self.terms)?, self.terms)
    }
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        let result = |a: Poly| context.print_polys(["result"], [a]);
        let word = |name, word| context.print(&[(name, Value::Word(word))]);
        let fraction = |parts| context.print_polys(["numerator", "denominator"], parts);
        match self {
            Self::DivRem(operands) => {
                let [a, b] = operands.polys(context)?;
                context.print_polys(["quotient", "remainder"], a.div_rem(&b)?)
            }
            Self::Gcd(operands) => {
                let [a, b] = operands.polys(context)?;
                context.print_polys(["gcd"], [a.gcd(&b)?])
            }
            Self::Xgcd(operands) => {
                let [a, b] = operands.polys(context)?;
                context.print_polys(["gcd", "s", "t"], a.xgcd(&b)?)
            }
            Self::HalfGcd { operands, degree } => {
                let [a, b] = operands.polys(context)?;
                let halt = a.half_gcd(&b, degree)?;
                let [first, second] = halt.rows().each_ref().map(rows);
                context.print(&[
                    ("first", first),
                    ("second", second),
                    ("quotients", rows(halt.quotients())),
                ])
            }
            Self::Resultant(operands) => {
                let [a, b] = operands.polys(context)?;
                word("resultant", a.resultant(&b)?)
            }
            Self::Discriminant(a) => word("discriminant", a.poly(context)?.discriminant()?),
            Self::Reconstruct { operands, degree } => {
                let [a, b] = operands.polys(context)?;
                fraction(a.rational_reconstruction(&b, degree)?)
            }
            Self::Pade { operand, numerator, denominator } => {
                fraction(operand.poly(context)?.pade(numerator, denominator)?)
            }
            Self::Derivative(a) => result(a.poly(context)?.derivative()?),
            Self::Integral(a) => result(a.poly(context)?.integral()?),
            Self::TaylorShift { operand, by } => {
                result(operand.poly(context)?.taylor_shift(&operand.ring.integer(by))?)
            }
            Self::Pow { operand, exponent, reduction } => {
                let a = operand.poly(context)?;
                match (reduction.terms, reduction.modulo) {
                    (Some(terms), _) => context.print_series(a.pow_series(exponent, terms)?, terms),
                    (_, Some(f)) => {
                        result(PolyModulus::new(&operand.other(context, &f)?)?.pow(&a, exponent)?)
                    }
                    _ => result(a.pow(exponent)?),
                }
            }
            Self::Compose { operands, reduction } => {
                let [a, b] = operands.polys(context)?;
                match (reduction.terms, reduction.modulo) {
                    (Some(terms), _) => context.print_series(a.compose_series(&b, terms)?, terms),
                    (_, Some(f)) => result(
                        PolyModulus::new(&operands.first.other(context, &f)?)?.compose(&a, &b)?,
                    ),
                    _ => result(a.compose(&b)?),
                }
            }
            Self::InvMod(operands) => {
                let [a, b] = operands.polys(context)?;
                result(PolyModulus::new(&b)?.inv(&a)?)
            }
            Self::InvSeries(series) => series.run(context, Poly::inv_series),
            Self::DivSeries(Series { operands, terms }) => {
                let [a, b] = operands.polys(context)?;
                context.print_series(a.div_series(&b, terms)?, terms)
            }
            Self::SqrtSeries(series) => series.run(context, Poly::sqrt_series),
            Self::LogSeries(series) => series.run(context, Poly::log_series),
            Self::ExpSeries(series) => series.run(context, Poly::exp_series),
            Self::RevertSeries(series) => series.run(context, Poly::revert_series),
            Self::Evaluate(operands) => {
                let values =
                    operands.first.poly(context)?.evaluate_many(&operands.second_list(context)?)?;
                context.print(&[("values", Value::Words(&values))])
            }
            Self::Interpolate(operands) => {
                let (points, values) =
                    (operands.first.list(context)?, operands.second_list(context)?);
                result(Poly::interpolate(&operands.first.ring, &points, &values)?)
            }
            Self::FromRoots(roots) => result(Poly::from_roots(&roots.ring, &roots.list(context)?)?),
            Self::Remainders(operands) => {
                let polys = operands.polys(context)?;
                let tree = RemainderTree::new(&operands.first.ring, &polys[1..])?;
                context.print(&[("remainders", rows(&tree.remainders(&polys[0])?))])
            }
            Self::ChineseRemainder(operands) => {
                let polys = operands.polys(context)?;
                ensure!(polys.len() % 2 == 0, "the last residue has no modulus");
                let [residues, moduli] =
                    [0, 1].map(|i| polys[i..].iter().step_by(2).cloned().collect::<Vec<_>>());
                result(
                    RemainderTree::new(&operands.first.ring, &moduli)?
                        .chinese_remainder(&residues)?,
                )
            }
            Self::MinRecurrence(terms) => context.print_polys(
                ["recurrence"],
                [Poly::min_recurrence(&terms.ring, &terms.list(context)?)?],
            ),
            Self::NthTerm { operands, index, count } => {
                let (f, initial) = (operands.first.poly(context)?, operands.second_list(context)?);
                let terms = if count == 1 {
                    vec![f.nth_term(&initial, index)?]
                } else {
                    f.terms(&initial, index, count)?
                };
                context.print(&[("terms", Value::Words(&terms))])
            }
            Self::Roots(Seeded { operand, seed }) => {
                let roots = operand.poly(context)?.roots(seed)?;
                context.print_pairs(
                    ["roots", "multiplicities"],
                    roots.into_iter().map(|(root, e)| (root, e as u64)),
                )
            }
            Self::Irreducible(a) => {
                let verdict = if a.poly(context)?.is_irreducible()? { "yes" } else { "no" };
                context.print(&[("irreducible", Value::Text(verdict))])
            }
            Self::Factor(Seeded { operand, seed }) => {
                let (factors, multiplicities): (Vec<_>, Vec<_>) = operand
                    .poly(context)?
                    .factor(seed)?
                    .into_iter()
                    .map(|(g, e)| (g, e as u64))
                    .unzip();
                context.print(&[
                    ("factors", rows(&factors)),
                    ("multiplicities", Value::Words(&multiplicities)),
                ])
            }
            Self::DiscreteLog { operand, base } => {
                let [a] = operand.list(context)?[..] else { bail!("A must be one residue") };
                word("exponent", operand.ring.discrete_log(&a, &operand.base(base)?)?)
            }
            Self::SparseInterpolate { values: Seeded { operand, seed }, base } => {
                let terms = sparse_interpolate(
                    &operand.ring,
                    operand.base(base)?,
                    &operand.list(context)?,
                    seed,
                )?;
                context.print_pairs(["exponents", "coefficients"], terms.into_iter())
            }
        }
    }
}
