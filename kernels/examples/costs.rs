//! Measures, on every platform of this CPU, the costs that polyntt's `src/thresholds.rs` holds.
//! Run it in release mode on a quiet machine.

use std::hint::black_box;
use std::time::Instant;

use polyntt_kernels::limbs::Limbs;
use polyntt_kernels::transform::Direction::{Forward, Inverse};
use polyntt_kernels::transform::{Accumulate, AnyKernel, Kernel, Source, Twiddles};
use polyntt_kernels::{Arithmetic, Kernels, Modulus, Platform, Word, Words, WordsMut};

const POINTS: usize = 2048;
const PRIMES: [u64; 6] = [
    998_244_353,
    0x7800_0001,
    0x3_f000_0000_0001,
    29 << 57 | 1,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

fn seconds(mut work: impl FnMut()) -> f64 {
    let lap = |_| {
        let start = Instant::now();
        (0..20).for_each(|_| work());
        start.elapsed().as_secs_f64() / 20.0
    };
    (0..100).map(lap).fold(f64::INFINITY, f64::min)
}

/// A chain of squarings takes three cycles a step on current CPUs.
fn clock_rate() -> f64 {
    let chain = || _ = black_box((0..10_000).fold(black_box(3u64), |x, _| x.wrapping_mul(x)));
    3e4 / seconds(chain)
}

/// Seconds for a layer and a point; what the rest of a product adds, in layers of three transforms;
/// and seconds for a butterfly that never leaves the registers.
fn transform<W: Word>(kernel: &dyn Kernel<W>, p: u64) -> [f64; 3] {
    let mut table = Twiddles::new(POINTS).unwrap();
    kernel.write_twiddles(table.parts_mut(), &[W::truncate(p / 3); POINTS], 1);
    let (mut a, b, mut words) =
        (vec![W::default(); POINTS], vec![W::default(); POINTS], vec![1; POINTS]);
    let depth = (POINTS / kernel.block_len()).ilog2();
    let layers = seconds(|| {
        [Forward, Forward, Inverse]
            .into_iter()
            .for_each(|way| kernel.subtree(way, &mut a, 1, depth, &table));
    });
    let rest = seconds(|| {
        (0..2).for_each(|_| {
            kernel.load(&mut a, &Source::Reduced(Words::U64(&words)), 0, Accumulate::Set)
        });
        kernel.multiply(&mut a, (None, Some(&b)), (0, &table), 1, Accumulate::Set);
        kernel.store(WordsMut::U64(&mut words), &a);
    });
    // A product skips the blocks' layers, and the first of two transforms.
    let layer = layers / f64::from(depth);
    let extra = rest / layer - f64::from(kernel.block_len().ilog2()) - 0.67;
    [layer / (3 * POINTS) as f64, extra, seconds(|| _ = kernel.spin(100)) / kernel.spin(100) as f64]
}

/// Seconds for a coefficient product, and for an output, fitted to two lengths.
fn schoolbook(n: Modulus, platform: Platform) -> (f64, f64) {
    let (kernels, a, mut out) = (Kernels::new(n, platform), vec![n.max(); 128], vec![0; 256]);
    let [short, long] = [32, 128].map(|len| {
        seconds(|| kernels.wide.schoolbook(&mut out[..2 * len], &a[..len], &a[..len], 0))
            / len as f64
    });
    let product = (long - short) / 96.0;
    (product, (short - 32.0 * product) / 2.0)
}

fn main() {
    let rate = clock_rate();
    println!("cycles at {:.2} GHz", rate / 1e9);
    for platform in Platform::available() {
        println!("\n{}, {} lanes", platform.name(), platform.lanes());
        let (a, mut out, limbs) = ([u64::MAX / 3; 78], [0; 156], Limbs::new(platform));
        // Both lengths are whole blocks of 52-bit digits.
        let [short, long] = [26, 78].map(|len| {
            let a = &a[..len];
            seconds(|| limbs.digit_product(black_box(&mut out), a, a)) * rate / len as f64
        });
        let product = (long - short) / 52.0;
        println!("limb product {product:.2}, each limb {:.1}", short - 26.0 * product);
        for p in PRIMES {
            let arithmetic = Arithmetic::of(Modulus::new(p), platform);
            let [layer, extra, bare] = match AnyKernel::new(Modulus::new(p), platform) {
                AnyKernel::Narrow(kernel) => transform(&*kernel, p),
                AnyKernel::Wide(kernel) => transform(&*kernel, p),
            };
            println!(
                "{arithmetic:?}: layer {:.2}, extra layers {extra:.1}, a butterfly in registers {:.2}",
                layer * rate,
                bare * rate
            );
        }
        for n in [PRIMES[0], PRIMES[2], PRIMES[5]].map(Modulus::new) {
            let (product, output) = schoolbook(n, platform);
            println!(
                "{:?}: product {:.2}, output {:.1}",
                Arithmetic::of(n, platform),
                product * rate,
                output * rate
            );
        }
    }
}
