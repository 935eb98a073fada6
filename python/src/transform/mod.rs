//! `ntt`, `intt` and `Plan`.

mod along;

use polyntt::{big, ntt as word};
use pyo3::prelude::*;
use pyo3::types::PyString;

use self::along::{AnyPlan, Direction};
use crate::Object;
use crate::arrays::Integers;
use crate::cache::Cache;
use crate::domain::{AnyRing, Domain};
use crate::error::{Result, bad_value, collect};
use crate::scalars::{Count, Int};

pub static PLANS: Cache<Options, AnyPlan> = Cache::new();

#[derive(Clone, PartialEq)]
pub enum Root {
    Default,
    Least,
    Given(Int),
}

impl<'py> FromPyObject<'_, 'py> for Root {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match object.cast::<PyString>() {
            Ok(name) if name.to_cow()? == "default" => Ok(Self::Default),
            Ok(name) if name.to_cow()? == "least" => Ok(Self::Least),
            Ok(_) => Err(bad_value("the root is 'default', 'least' or an integer").into()),
            Err(_) => Ok(Self::Given(Int::of(&object)?)),
        }
    }
}

#[derive(PartialEq)]
pub struct Options {
    len: usize,
    ring: AnyRing,
    negacyclic: bool,
    bit_reversed: bool,
    root: Root,
    coset: Int,
    block_len: usize,
}

impl Options {
    fn build(&self, py: Python<'_>) -> Result<AnyPlan> {
        macro_rules! builder {
            ($module:ident, $ring:expr) => {
                $module::Plan::builder($ring, self.len)
                    .negacyclic(self.negacyclic)
                    .bit_reversed(self.bit_reversed)
                    .coset($ring.element(self.coset.clone())?)
                    .root(match &self.root {
                        Root::Default => $module::Root::Default,
                        Root::Least => $module::Root::Least,
                        Root::Given(root) => $module::Root::Given($ring.element(root.clone())?),
                    })
            };
        }
        match &self.ring {
            AnyRing::Word(ring) => {
                let builder = builder!(word, ring).block_len(self.block_len);
                Ok(AnyPlan::Word(py.detach(|| builder.build())?))
            }
            AnyRing::Big(ring) if self.block_len == 1 => {
                let builder = builder!(big, ring);
                Ok(AnyPlan::Big(py.detach(|| builder.build())?))
            }
            AnyRing::Big(_) => Err(bad_value("block_len needs a modulus of at most 2^64")),
            _ => Err(bad_value("a transform needs a prime as its modulus")),
        }
    }
}

/// Defines a transform whose plan comes from the cache.
macro_rules! transform {
    ($(#[$doc:meta])+ $name:ident, $direction:expr) => {
        $(#[$doc])+
        #[pyfunction]
        #[pyo3(
            signature = (a, r#mod, *, axis = Count(-1), len = None, negacyclic = false, bit_reversed = false,
                root = Root::Default, coset = Int::Small(1), block_len = Count(1)),
            text_signature = "(a, mod, *, axis=-1, len=None, negacyclic=False, bit_reversed=False, root='default', coset=1, block_len=1)"
        )]
        pub fn $name<'py>(
            a: &Object<'py>,
            r#mod: AnyRing,
            axis: Count<isize>,
            len: Option<Count>,
            negacyclic: bool,
            bit_reversed: bool,
            root: Root,
            coset: Int,
            block_len: Count,
        ) -> Result<Object<'py>> {
            let (py, a) = (a.py(), Integers::of(a)?);
            let axis = along::axis(a.shape(), axis.0)?;
            let (len, block_len) = (len.map_or(a.shape()[axis], |len| len.0), block_len.0);
            let options = Options { len, ring: r#mod, negacyclic, bit_reversed, root, coset, block_len };
            PLANS.get(options, |options| options.build(py))?.copy(py, &a, axis, $direction)
        }
    };
}

transform! {
    /// The values of the polynomials along an axis at the powers of a root of unity modulo a prime.
    ///
    /// `len` pads them with zeros; the other options are those of `Plan`. The result is `uint32` if `a` is
    /// and its residues fit, otherwise `uint64`, and past 2^64 Python's integers.
    ///
    /// >>> ntt([1, 2, 3], mod=769, len=4)
    /// array([  6, 122,   2, 643], dtype=uint64)
    ntt, Direction::Forward
}

transform! {
    /// Undoes `ntt` with the same options, scaling included.
    ///
    /// >>> intt([6, 122, 2, 643], mod=769)
    /// array([1, 2, 3, 0], dtype=uint64)
    intt, Direction::Inverse
}

/// A transform of one length modulo one prime, with its tables. Threads may share one.
///
/// Output j is a(w^j) for a root w of order `len`: by default a power of the least primitive root, or with
/// `root` the 'least' one or a given one. `negacyclic` takes the odd powers of a root of twice that order,
/// `coset` multiplies each point, `bit_reversed` is the faster order of the values, and `block_len` stops at
/// blocks of that many coefficients.
///
/// >>> ml_kem = Plan(256, mod=3329, negacyclic=True, bit_reversed=True, root=17, block_len=2)
/// >>> ml_kem.forward([0, 0, 1])[:4]
/// array([  17,    0, 3312,    0], dtype=uint64)
#[pyclass(module = "polyntt", frozen)]
pub struct Plan(AnyPlan);

impl Plan {
    fn apply<'py>(
        &self,
        a: &Object<'py>,
        axis: isize,
        in_place: bool,
        direction: Direction,
    ) -> Result<Object<'py>> {
        if in_place {
            return self.0.in_place(a, axis, direction).map(|()| a.clone());
        }
        let integers = Integers::of(a)?;
        self.0.copy(a.py(), &integers, along::axis(integers.shape(), axis)?, direction)
    }
}

#[pymethods]
impl Plan {
    #[new]
    #[pyo3(
        signature = (len, r#mod, *, negacyclic = false, bit_reversed = false, root = Root::Default, coset = Int::Small(1), block_len = Count(1)),
        text_signature = "(len, mod, *, negacyclic=False, bit_reversed=False, root='default', coset=1, block_len=1)"
    )]
    fn new(
        py: Python<'_>,
        len: Count,
        r#mod: AnyRing,
        negacyclic: bool,
        bit_reversed: bool,
        root: Root,
        coset: Int,
        block_len: Count,
    ) -> Result<Self> {
        let (len, block_len) = (len.0, block_len.0);
        Options { len, ring: r#mod, negacyclic, bit_reversed, root, coset, block_len }
            .build(py)
            .map(Self)
    }

    /// The values of the polynomials along an axis. Shorter ones are padded with zeros.
    ///
    /// With `in_place`, they replace the coefficients in `a`, whose type must hold every residue
    /// and whose entries must not overlap.
    ///
    /// >>> a = np.array([1, 2, 3, 4], dtype=np.uint32)
    /// >>> Plan(4, mod=17).forward(a, in_place=True) is a, a
    /// (True, array([10,  6, 15,  7], dtype=uint32))
    #[pyo3(signature = (a, *, axis = Count(-1), in_place = false), text_signature = "($self, a, *, axis=-1, in_place=False)")]
    fn forward<'py>(
        &self,
        a: &Object<'py>,
        axis: Count<isize>,
        in_place: bool,
    ) -> Result<Object<'py>> {
        self.apply(a, axis.0, in_place, Direction::Forward)
    }

    /// Undoes `forward`, scaling included.
    ///
    /// >>> Plan(4, mod=17).inverse([10, 6, 15, 7])
    /// array([1, 2, 3, 4], dtype=uint64)
    #[pyo3(signature = (a, *, axis = Count(-1), in_place = false), text_signature = "($self, a, *, axis=-1, in_place=False)")]
    fn inverse<'py>(
        &self,
        a: &Object<'py>,
        axis: Count<isize>,
        in_place: bool,
    ) -> Result<Object<'py>> {
        self.apply(a, axis.0, in_place, Direction::Inverse)
    }

    /// The transform of a product, from those of its factors: arrays of one shape, along their last axis.
    ///
    /// >>> plan = Plan(2, mod=17, negacyclic=True)
    /// >>> plan.inverse(plan.product(plan.forward([0, 1]), plan.forward([0, 1])))
    /// array([16,  0], dtype=uint64)
    fn product<'py>(&self, a: &Object<'py>, b: &Object<'py>) -> Result<Object<'py>> {
        self.0.product(a.py(), &Integers::of(a)?, &Integers::of(b)?)
    }

    /// The root of unity in use.
    #[getter]
    fn root<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        match &self.0 {
            AnyPlan::Word(plan) => plan.ring().scalar(py, &plan.root()),
            AnyPlan::Big(plan) => plan.ring().scalar(py, plan.root()),
        }
    }

    /// The prime.
    #[getter(r#mod)]
    fn modulus<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        self.0.ring().name(py)
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __repr__(&self, py: Python<'_>) -> Result<String> {
        Ok(format!(
            "<Plan of length {} modulo {}, with the root {}>",
            self.0.len(),
            self.0.ring().describe()?,
            self.root(py)?
        ))
    }
}

/// Up to `count` of the largest primes of so many `bits` that have a root of unity of this `order`.
///
/// >>> primes(30, 2**23, count=2)
/// [998244353, 897581057]
#[pyfunction]
#[pyo3(signature = (bits, order, count = Count(1)), text_signature = "(bits, order, count=1)")]
pub fn primes(
    py: Python<'_>,
    bits: Count<u32>,
    order: Count<u64>,
    count: Count,
) -> Result<Vec<u64>> {
    collect(
        word::primes(bits.0, order.0)?.take(count.0).map(|p| Ok(py.check_signals().map(|()| p)?)),
    )
}
