//! The border with NumPy: integers in any container, and new arrays.
//!
//! An array's memory is borrowed as NumPy's own functions borrow it, with no lock: the caller keeps other
//! threads from writing to it during a call.

use std::ffi::c_int;
use std::{ptr, slice};

use numpy::npyffi::{self, PY_ARRAY_API};
use numpy::{Element, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFrozenSet, PyList, PyMemoryView, PySet, PyString, PyTuple};

use crate::Object;
use crate::error::{Result, bad_type, bad_value};
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::scalars::Int;

pub type Array<'py> = Bound<'py, PyUntypedArray>;

/// A type of NumPy's whose every bit pattern is a value.
pub trait Plain: Element + bytemuck::Pod + Into<i128> {
    const KIND: u8;
}

impl Plain for u32 {
    const KIND: u8 = b'u';
}

impl Plain for u64 {
    const KIND: u8 = b'u';
}

impl Plain for i64 {
    const KIND: u8 = b'i';
}

fn holds<T: Plain>(array: &Array<'_>) -> bool {
    let dtype = array.dtype();
    dtype.kind() == T::KIND
        && dtype.itemsize() == size_of::<T>()
        && dtype.is_native_byteorder() == Some(true)
        && array.is_aligned()
}

fn fields<'a>(array: &'a Array<'_>) -> &'a npyffi::PyArrayObject_fields {
    // SAFETY: the array is alive, and the interpreter is ours.
    unsafe { &*npyffi::_PyArray_GET_ITEM_DATA(array.as_array_ptr()) }
}

/// The items of an array of `T` without gaps, in the order of its memory.
fn memory<T: Plain>(array: &Array<'_>) -> Option<*mut [T]> {
    let data = fields(array).data.cast::<T>();
    let data = if array.is_empty() { ptr::dangling_mut() } else { data };
    (holds::<T>(array) && array.is_contiguous())
        .then(|| ptr::slice_from_raw_parts_mut(data, array.len()))
}

/// The same, if the array may be written to.
pub fn writable<'a, T: Plain>(array: &'a mut Array<'_>) -> Option<&'a mut [T]> {
    let may_write = fields(array).flags & npyffi::NPY_ARRAY_WRITEABLE != 0;
    // SAFETY: the array is alive, and its memory holds that many aligned items. No call that writes to
    // an array has another one borrowed, unless the one that it writes to is new.
    memory(array).filter(|_| may_write).map(|items| unsafe { &mut *items })
}

/// `object` as a plain array of `T` in C's order, which is a copy only if it must be.
fn converted<'py, T: Element>(object: &Object<'py>) -> Result<Array<'py>> {
    let (py, flags) = (
        object.py(),
        npyffi::NPY_ARRAY_CARRAY_RO | npyffi::NPY_ARRAY_ENSUREARRAY | npyffi::NPY_ARRAY_FORCECAST,
    );
    // SAFETY: the call takes over the type's reference, and gives a new array or sets an exception.
    unsafe {
        let dtype = T::get_dtype(py).into_dtype_ptr();
        let array =
            PY_ARRAY_API.PyArray_FromAny(py, object.as_ptr(), dtype, 0, 0, flags, ptr::null_mut());
        Ok(Bound::from_owned_ptr_or_err(py, array)?.cast_into_unchecked())
    }
}

fn empty<'py, T: Element>(py: Python<'py>, shape: &[usize]) -> Result<Array<'py>> {
    // SAFETY: as in `converted`. The shape is only read, and a length past `isize` is refused as negative.
    unsafe {
        let (axes, dtype) = (shape.len() as c_int, T::get_dtype(py).into_dtype_ptr());
        let array =
            PY_ARRAY_API.PyArray_Empty(py, axes, shape.as_ptr().cast_mut().cast(), dtype, 0);
        Ok(Bound::from_owned_ptr_or_err(py, array)?.cast_into_unchecked())
    }
}

/// A new array, all of which `fill` must write.
pub fn new<'py, T: Plain>(
    py: Python<'py>,
    shape: &[usize],
    fill: impl FnOnce(&mut [T]) -> Result<()>,
) -> Result<Object<'py>> {
    let mut array = empty::<T>(py, shape)?;
    fill(writable(&mut array).expect("a new array is plain"))?;
    Ok(array.into_any())
}

pub fn from_slice<'py, T: Plain>(
    py: Python<'py>,
    shape: &[usize],
    items: &[T],
) -> Result<Object<'py>> {
    new(py, shape, |out| {
        out.copy_from_slice(items);
        Ok(())
    })
}

/// A new array of Python's own objects.
pub fn from_objects<'py>(
    py: Python<'py>,
    shape: &[usize],
    items: impl Iterator<Item = Result<Object<'py>>>,
) -> Result<Object<'py>> {
    let array = empty::<Py<PyAny>>(py, shape)?;
    // SAFETY: a new array of objects has a reference to `None` in each place, and nothing else sees it yet.
    let places =
        unsafe { slice::from_raw_parts_mut(fields(&array).data.cast::<Py<PyAny>>(), array.len()) };
    for (place, item) in places.iter_mut().zip(items) {
        *place = item?.unbind();
    }
    Ok(array.into_any())
}

/// What lies under a mask is no data.
pub fn refuse_masks(array: &Array<'_>) -> Result<()> {
    let is_masked =
        || array.py().import("numpy.ma")?.call_method1("is_masked", (array,))?.is_truthy();
    // SAFETY: the array is alive.
    let is_plain = unsafe { npyffi::PyArray_CheckExact(array.py(), array.as_ptr()) } != 0;
    if !is_plain && is_masked()? {
        Err(bad_value("the array has masked entries: fill them"))
    } else {
        Ok(())
    }
}

/// Integers of any shape, in C's order.
pub enum Integers<'py> {
    /// An array of `u32`, `u64` or `i64`.
    Words(Array<'py>),
    /// A list or a tuple, and the shape that it is flattened from.
    Objects(Object<'py>, Vec<usize>),
}

impl<'py> Integers<'py> {
    pub fn of(object: &Object<'py>) -> Result<Self> {
        if let Ok(array) = object.cast::<PyUntypedArray>() {
            return refuse_masks(array).and_then(|()| Self::of_array(array));
        }
        if object.is_exact_instance_of::<PyList>() || object.is_exact_instance_of::<PyTuple>() {
            let is_nested =
                object.get_item(0).is_ok_and(|first| !is_integer(&first) && first.len().is_ok());
            return match is_nested {
                true => Self::of_array(&converted::<Py<PyAny>>(object)?),
                false => Ok(Self::Objects(object.clone(), vec![object.len()?])),
            };
        }
        let is_unordered = object.is_instance_of::<PyDict>()
            || object.is_instance_of::<PySet>()
            || object.is_instance_of::<PyFrozenSet>();
        if is_unordered || object.is_instance_of::<PyString>() {
            return Err(bad_type(format!(
                "expected a sequence of integers, not a {}",
                object.get_type().name()?
            )));
        }
        if object.is_instance_of::<Poly>() || object.is_instance_of::<Matrix>() {
            return Err(bad_type(
                "expected integers: a Poly has coefficients(), and a Matrix entries()",
            ));
        }
        let py = object.py();
        match object.hasattr("__array__")? || object.is_instance_of::<PyMemoryView>() {
            true => Self::of(&py.import("numpy")?.call_method1("asarray", (object,))?),
            false => Self::of(&py.get_type::<PyList>().call1((object,))?),
        }
    }

    fn of_array(array: &Array<'py>) -> Result<Self> {
        let (dtype, is_wide) = (array.dtype(), array.dtype().itemsize() > 4);
        let is_ready = holds::<u32>(array) || holds::<u64>(array) || holds::<i64>(array);
        Ok(match dtype.kind() {
            _ if is_ready && array.is_c_contiguous() => Self::Words(array.clone()),
            b'u' if dtype.itemsize() == 4 => Self::Words(converted::<u32>(array)?),
            b'u' if is_wide => Self::Words(converted::<u64>(array)?),
            b'u' | b'i' | b'b' => Self::Words(converted::<i64>(array)?),
            b'O' => {
                let flat =
                    converted::<Py<PyAny>>(array)?.call_method0("ravel")?.call_method0("tolist")?;
                Self::Objects(flat, array.shape().to_vec())
            }
            _ => {
                return Err(bad_type(format!(
                    "expected integers, not an array of {dtype}: convert it if it is exact"
                )));
            }
        })
    }

    /// The same for one axis.
    pub fn list(object: &Object<'py>) -> Result<Self> {
        let integers = Self::of(object)?;
        match integers.shape().len() {
            1 => Ok(integers),
            axes => Err(bad_value(format!("expected an array of one axis, not {axes}"))),
        }
    }

    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Words(array) => array.shape(),
            Self::Objects(_, shape) => shape,
        }
    }

    pub fn len(&self) -> usize {
        self.shape().iter().product()
    }

    /// The caller's own memory, if it has this type.
    pub fn slice<T: Plain>(&self) -> Option<&[T]> {
        let Self::Words(array) = self else { return None };
        // SAFETY: `self` keeps the array alive, and its memory holds that many aligned items.
        memory(array).map(|items| unsafe { &*items })
    }

    /// Hands on each integer with its position.
    #[inline]
    pub fn each(&self, mut take: impl FnMut(usize, Int) -> Result<()>) -> Result<()> {
        fn words<T: Plain>(
            words: &[T],
            mut take: impl FnMut(usize, Int) -> Result<()>,
        ) -> Result<()> {
            words.iter().enumerate().try_for_each(|(k, &word)| take(k, Int::Small(word.into())))
        }
        let Self::Objects(items, _) = self else {
            return match (self.slice::<u32>(), self.slice::<u64>(), self.slice::<i64>()) {
                (Some(items), ..) => words(items, take),
                (_, Some(items), _) => words(items, take),
                (.., Some(items)) => words(items, take),
                _ => Err(bad_value("the array was changed during the call")),
            };
        };
        // An `__index__` may change the list, so each item is looked up anew.
        match items.cast::<PyList>() {
            Ok(list) => (0..self.len()).try_for_each(|k| take(k, Int::of(&list.get_item(k)?)?)),
            Err(_) => (0..self.len()).try_for_each(|k| take(k, Int::of(&items.get_item(k)?)?)),
        }
    }

    #[inline]
    pub fn map<T>(&self, convert: impl Fn(Int) -> Result<T>) -> Result<Vec<T>> {
        let mut all = Vec::new();
        all.try_reserve_exact(self.len())?;
        self.each(|_, x| convert(x).map(|item| all.push(item))).map(|()| all)
    }
}

/// Whether the object stands for one integer. An array with axes does not, whatever its size.
pub fn is_integer(object: &Object<'_>) -> bool {
    // SAFETY: the object is alive.
    let has_index = unsafe { pyo3::ffi::PyIndex_Check(object.as_ptr()) } != 0;
    has_index && !object.cast::<PyUntypedArray>().is_ok_and(|array| array.ndim() > 0)
}

/// What `__array__` returns for a new array.
pub fn exported<'py>(
    array: Object<'py>,
    dtype: Option<Object<'py>>,
    copy: Option<bool>,
) -> Result<Object<'py>> {
    match dtype {
        _ if copy == Some(false) => Err(bad_value("this object becomes an array only as a copy")),
        Some(dtype) => Ok(array.call_method1("astype", (dtype,))?),
        None => Ok(array),
    }
}
