//! The kernels that hold assembly or raw pointers, on lengths that do not fit each other. Each may
//! panic, but none may touch a word outside its slices. The sanitizer cannot see into assembly, so
//! the slices stand between guards.

use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};

use polyntt_kernels::limbs::{self, Limbs};
use polyntt_kernels::transform::{Accumulate, AnyKernel, Digits, Source};

use crate::common::{NTT50, platforms, transform_kernel};

const LENS: [usize; 6] = [0, 1, 3, 8, 9, 18];
const GUARDS: usize = 24;

type Kernel<'a> = &'a dyn Fn(&mut [u64], &mut [u64], &[u64]);

/// The first two slices afterwards, and whether the call returned.
fn outcome(kernel: Kernel<'_>, lens: [usize; 3], guard: u64) -> ([Vec<u64>; 2], bool) {
    let fence = |len| [vec![guard; GUARDS], vec![u64::MAX - 1; len], vec![guard; GUARDS]].concat();
    let mut arrays = lens.map(fence);
    let [x, y, z] = arrays.each_mut().map(|array| {
        let end = array.len() - GUARDS;
        &mut array[GUARDS..end]
    });
    let returned = catch_unwind(AssertUnwindSafe(|| kernel(x, y, z))).is_ok();
    let slices = [x.to_vec(), y.to_vec()];
    for (array, len) in arrays.iter().zip(lens) {
        let mut guards = array[..GUARDS].iter().chain(&array[GUARDS + len..]);
        assert!(guards.all(|&word| word == guard), "wrote past a slice, at the lengths {lens:?}");
    }
    (slices, returned)
}

#[test]
fn lengths_that_do_not_fit() {
    // The kernels' own panics are expected here, by the thousand.
    let (report, this) = (take_hook(), std::thread::current().id());
    set_hook(Box::new(move |panic| {
        let place = panic.location().map_or("", |place| place.file());
        if std::thread::current().id() != this || place == file!() {
            report(panic);
        }
    }));
    for platform in platforms() {
        let rows = Limbs::new(platform);
        let AnyKernel::Wide(prime) = transform_kernel(NTT50, platform) else { panic!("50 bits") };
        let read = |out: &mut [u64], width, limbs: &[u64]| {
            prime.load(
                out,
                &Source::Digits(Digits { limbs, width, signed: true }),
                1,
                Accumulate::Set,
            );
        };
        let kernels: [(&str, Kernel<'_>); 12] = [
            ("add", &|x, _, z| _ = limbs::add(x, z)),
            ("sub", &|x, _, z| _ = limbs::sub(x, z)),
            ("sum", &|x, y, z| _ = limbs::sum(x, y, z)),
            ("difference", &|x, y, z| _ = limbs::difference(x, y, z)),
            ("add_mul", &|x, _, z| _ = rows.add_mul(x, z, 3)),
            ("sub_mul", &|x, _, z| _ = rows.sub_mul(x, z, 3)),
            ("product", &|x, y, z| rows.product(x, y, z)),
            ("square", &|x, _, z| rows.square(x, z)),
            ("digit_product", &|x, y, z| rows.digit_product(x, y, z)),
            ("digit_square", &|x, _, z| rows.digit_square(x, z)),
            ("divide", &|x, y, z| rows.divide(x, y, z)),
            ("digits", &|x, y, z| read(x, 2 * y.len(), z)),
        ];
        for (name, kernel) in kernels {
            for i in 0..LENS.len().pow(3) {
                let lens = [0, 1, 2].map(|k| LENS[i / LENS.len().pow(k) % LENS.len()]);
                // A read past a slice would let the guards show in the result.
                assert_eq!(outcome(kernel, lens, 5), outcome(kernel, lens, 7), "{name}, {lens:?}");
            }
        }
    }
}
