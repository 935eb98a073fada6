//! The macro that writes the exports.

/// Makes a C function of each Rust one. The body gives a `Result<()>`, and the export its status.
///
/// | parameter | in C |
/// |---|---|
/// | `ring: &polyntt_ring` | `const polyntt_ring *ring` |
/// | `sum: Changed<polyntt_sum>` | `polyntt_sum *sum` |
/// | `a: &[T]`, `a: Named<T>`, `a: Operand<T>` | `const T *a, size_t a_len` |
/// | `out: &mut [T]` | `T *out, size_t out_len` |
/// | `out: Slot<T>` | `T *out` |
/// | any other | itself |
///
/// Two attributes may follow the doc comment, in this order.
/// - `#[u32_twin = "for ..."]` makes two exports: one in which the type `W` is `u64`, and one with
///   the suffix `_u32` in which it is `u32`. The text ends the twin's comment in the header.
/// - `#[integer_only(condition)]` states when the body runs no floating-point instruction, so that
///   the caller's mode need be neither read nor restored. In the condition an array is a
///   [`Span`](super::Span).
///
/// `tests/header.rs` reads the same declarations to write the header.
macro_rules! export {
    ($(
        $(#[doc = $doc:literal])+
        $(#[u32_twin = $limit:literal])?
        $(#[integer_only($condition:expr)])?
        fn $name:ident $parameters:tt $body:block
    )+) => {
        $(export!(@twins [$($limit)?] $name $parameters [$($condition)?] $body);)+
    };

    (@twins [] $name:ident ($($parameters:tt)*) $($rest:tt)+) => {
        const _: () = {
            export!(@next (stringify!($name), $($rest)+) [] [] [] $($parameters)*);
        };
    };
    (@twins [$limit:literal] $name:ident ($($parameters:tt)*) $($rest:tt)+) => {
        const _: () = {
            type W = u64;
            export!(@next (stringify!($name), $($rest)+) [] [] [] $($parameters)*);
        };
        const _: () = {
            type W = u32;
            export!(@next (concat!(stringify!($name), "_u32"), $($rest)+) [] [] [] $($parameters)*);
        };
    };

    // Sorts the parameters, one at a time, into three lists: those of the C function, the pointers
    // with their types and lengths, and the plain values.
    (@next $f:tt $c:tt $ptrs:tt $values:tt $p:ident: &[$t:ty] $(, $($rest:tt)*)?) => {
        export!(@array $f $c $ptrs $values $p: &[$t], $($($rest)*)?);
    };
    (@next $f:tt $c:tt $ptrs:tt $values:tt $p:ident: &mut [$t:ty] $(, $($rest:tt)*)?) => {
        export!(@array $f $c $ptrs $values $p: &mut [$t], $($($rest)*)?);
    };
    (@next $f:tt $c:tt $ptrs:tt $values:tt $p:ident: Named<$t:ty> $(, $($rest:tt)*)?) => {
        export!(@array $f $c $ptrs $values $p: Named<$t>, $($($rest)*)?);
    };
    (@next $f:tt $c:tt $ptrs:tt $values:tt $p:ident: Operand<$t:ty> $(, $($rest:tt)*)?) => {
        export!(@array $f $c $ptrs $values $p: Operand<$t>, $($($rest)*)?);
    };
    (@next $f:tt $c:tt $ptrs:tt $values:tt $p:ident: Changed<$t:ty> $(, $($rest:tt)*)?) => {
        export!(@single $f $c $ptrs $values $p: Changed<$t>, $($($rest)*)?);
    };
    (@next $f:tt $c:tt $ptrs:tt $values:tt $p:ident: Slot<$t:ty> $(, $($rest:tt)*)?) => {
        export!(@single $f $c $ptrs $values $p: Slot<$t>, $($($rest)*)?);
    };
    (@next $f:tt $c:tt $ptrs:tt $values:tt $p:ident: &$t:ty $(, $($rest:tt)*)?) => {
        export!(@single $f $c $ptrs $values $p: &$t, $($($rest)*)?);
    };
    (@next $f:tt [$($c:tt)*] $ptrs:tt [$($values:tt)*] $p:ident: $t:ty $(, $($rest:tt)*)?) => {
        export!(@next $f [$($c)* $p: $t,] $ptrs [$($values)* $p: $t,] $($($rest)*)?);
    };
    // Hygiene makes each `len` a name of its own.
    (@array $f:tt [$($c:tt)*] [$($ptrs:tt)*] $values:tt $p:ident: $t:ty, $($rest:tt)*) => {
        export!(
            @next $f [$($c)* $p: *mut u8, len: usize,] [$($ptrs)* ($p, $t, len)] $values $($rest)*
        );
    };
    (@single $f:tt [$($c:tt)*] [$($ptrs:tt)*] $values:tt $p:ident: $t:ty, $($rest:tt)*) => {
        export!(@next $f [$($c)* $p: *mut u8,] [$($ptrs)* ($p, $t, 1)] $values $($rest)*);
    };

    (
        @next ($symbol:expr, [$($condition:expr)?] $body:block)
        [$($c:tt)*] [$(($p:ident, $t:ty, $len:expr))*] [$($value:ident: $value_type:ty,)*]
    ) => {
        use $crate::boundary::{self, Parameter, Span};

        const PARAMETERS: &[Parameter] = &[$(Parameter::of::<$t>(stringify!($p))),*];

        /// The spans must be plain or mended.
        #[inline(always)]
        unsafe fn body(spans: &[Span], $($value: $value_type),*) -> polyntt::Result<()> {
            let &[$($p),*] = spans else { unreachable!() };
            let _output = spans.get(const { boundary::operands_output(PARAMETERS) }).copied();
            // SAFETY: the caller's promise.
            $(let $p: $t = unsafe { boundary::Pointer::new(stringify!($p), $p, _output) };)*
            $body
        }

        #[unsafe(export_name = $symbol)]
        unsafe extern "C" fn export($($c)*) -> $crate::status::polyntt_status {
            $(let $p = Span { data: $p, len: $len };)*
            let spans = [$($p),*];
            let plain = boundary::is_plain(PARAMETERS, &spans);
            // SAFETY: both uses below give it plain or mended spans.
            let body = boundary::inlined(#[inline(always)] move |spans| unsafe {
                body(spans, $($value),*)
            });
            $(if plain && $condition {
                return boundary::catch(|| body(&spans));
            })?
            // The braces make copies, so that the originals can stay in registers above.
            // SAFETY: the crate's contract, and `plain` is about these spans.
            unsafe { boundary::call(PARAMETERS, &mut { spans }, plain, &{ body }) }
        }
    };
}
pub(crate) use export;
