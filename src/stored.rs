//! The forms in which serde sees rings, polynomials and matrices. docs/serde.md describes them.
//!
//! Each is read through its type's own constructor, and so checked as a caller's arguments are.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::big::Residue;
use crate::linalg::{BlackBox, IntegerMatrix, Matrix, SparseMatrix};
use crate::poly::Poly;
use crate::{BigZn, Error, PolyRing, Result, Zn, gf2, int};

/// The first field of every form.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
struct Version;

impl From<Version> for u32 {
    fn from(_: Version) -> Self {
        1
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(number: u32) -> Result<Self, String> {
        (number == Self.into())
            .then_some(Self)
            .ok_or_else(|| format!("this polyntt cannot read version {number}"))
    }
}

/// An integer as its decimal digits, since many formats round long numbers.
struct Decimal<'a>(Cow<'a, BigInt>);

impl Decimal<'_> {
    fn new(x: impl Into<BigInt>) -> Self {
        Self(Cow::Owned(x.into()))
    }

    fn natural(self) -> Result<BigUint> {
        let refusal = |_| Error::InvalidArgument {
            name: "a modulus or a residue",
            reason: "it is negative".into(),
        };
        self.0.into_owned().try_into().map_err(refusal)
    }
}

impl Serialize for Decimal<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&int::format(&self.0, 10).map_err(serde::ser::Error::custom)?)
    }
}

impl<'de> Deserialize<'de> for Decimal<'_> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        int::parse(&String::deserialize(from)?, 10).map(Self::new).map_err(D::Error::custom)
    }
}

/// Stores a type, with its bounds for writing and for reading, by way of a form.
macro_rules! stored {
    (
        $type:ty, [$($writing:tt)*] [$($reading:tt)*]
        |$value:ident| $write:expr, |$form:ident: $form_type:ty| $read:expr
    ) => {
        impl<$($writing)*> Serialize for $type {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                $write.serialize(to)
            }
        }

        impl<'de, $($reading)*> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let read = |$form: $form_type| -> Result<Self> { $read };
                read(Deserialize::deserialize(from)?).map_err(D::Error::custom)
            }
        }
    };
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Modulo {
    version: Version,
    modulus: Decimal<'static>,
}

stored!(Zn, [] [] |ring| Modulo { version: Version, modulus: Decimal::new(ring.modulus()) }, |form: Modulo| {
    match u128::try_from(form.modulus.natural()?) {
        Ok(n) if n == 1 << 64 => Zn::wrapping(),
        Ok(n) if n >> 64 == 0 => Zn::new(n as u64),
        _ => Err(Error::InvalidArgument { name: "modulus", reason: "it is past 2^64".into() }),
    }
});

stored!(BigZn, [] []
    |ring| Modulo { version: Version, modulus: Decimal::new(ring.modulus().clone()) },
    |form: Modulo| BigZn::new(&form.modulus.natural()?)
);

stored!(Residue, [] [] |x| Decimal::new(BigUint::from(x)), |form: Decimal| Ok((&form.natural()?).into()));

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Polynomial<R, List> {
    version: Version,
    ring: R,
    coefficients: List,
}

stored!(Poly<R>, [R: PolyRing<Elem: Serialize> + Serialize] [R: PolyRing<Elem: Deserialize<'de>> + Deserialize<'de>]
    |a| Polynomial { version: Version, ring: a.ring(), coefficients: a.coefficients() },
    |form: Polynomial<R, Vec<R::Elem>>| Poly::new(&form.ring, form.coefficients)
);

stored!(gf2::Poly, [] []
    |a| Polynomial { version: Version, ring: Implied::Gf2, coefficients: a.words() },
    |form: Polynomial<Implied, Vec<u64>>| form.ring.expect(Implied::Gf2).map(|()| gf2::Poly::new(form.coefficients))
);

/// The ring of a type that has only one.
#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Implied {
    Gf2,
    Integers,
}

impl Implied {
    fn expect(self, ring: Self) -> Result<()> {
        if self == ring { Ok(()) } else { Err(Error::Incompatible { what: "rings" }) }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Table<R, List> {
    version: Version,
    ring: R,
    shape: (usize, usize),
    entries: List,
}

fn table<R, List>(ring: R, shape: (usize, usize), entries: List) -> Table<R, List> {
    Table { version: Version, ring, shape, entries }
}

type Triplets<T> = Vec<(usize, usize, T)>;

stored!(Matrix<R>, [R: PolyRing<Elem: Serialize> + Serialize] [R: PolyRing<Elem: Deserialize<'de>> + Deserialize<'de>]
    |a| table(a.ring(), a.shape(), a.entries()),
    |form: Table<R, Vec<R::Elem>>| Matrix::new(&form.ring, form.shape.0, form.shape.1, form.entries)
);

stored!(gf2::Matrix, [] [] |a| table(Implied::Gf2, a.shape(), a.words()), |form: Table<Implied, Vec<u64>>| {
    form.ring.expect(Implied::Gf2)?;
    gf2::Matrix::new(form.shape.0, form.shape.1, form.entries)
});

stored!(SparseMatrix, [] []
    |a| table(a.ring(), a.shape(), Vec::from_iter(a.triplets())),
    |form: Table<Zn, Triplets<u64>>| SparseMatrix::new(&form.ring, form.shape.0, form.shape.1, form.entries)
);

stored!(IntegerMatrix, [] []
    |a| {
        let entries = a.triplets().map(|(i, j, x)| (i, j, Decimal(Cow::Borrowed(x))));
        table(Implied::Integers, a.shape(), Vec::from_iter(entries))
    },
    |form: Table<Implied, Triplets<Decimal>>| {
        form.ring.expect(Implied::Integers)?;
        let entries = form.entries.into_iter().map(|(i, j, x)| (i, j, x.0.into_owned()));
        IntegerMatrix::from_triplets(form.shape.0, form.shape.1, entries)
    }
);
