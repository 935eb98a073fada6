//! Sequences of calls to every function of the header, with arguments made up from their types.
//! No call may panic, touch memory outside its arrays, or change an output and then fail.

#![no_main]

extern crate exports;

use libfuzzer_sys::arbitrary::{Result, Unstructured};

struct Function {
    name: &'static str,
    address: unsafe extern "C" fn(),
    parameters: &'static [&'static str],
}

include!(concat!(env!("OUT_DIR"), "/functions.rs"));

const MODULI: [u64; 10] =
    [17, 2, 3, 12, 257, 998_244_353, 1_000_000_007, 0xffff_ffff_0000_0001, u64::MAX, 0];
const MODULUS_TAKERS: [&str; 2] = ["polyntt_big_ring_new", "polyntt_big_is_prime"];
const INTERNAL_ERROR: u32 = 12;

/// Every parameter is a word or a pointer, and on 64-bit Unix a callee ignores those it does not have.
fn call(function: &Function, words: &[u64]) -> u32 {
    #[repr(C)]
    struct Stack([u64; 14]);
    type Any = unsafe extern "C" fn(u64, u64, u64, u64, u64, u64, Stack) -> u32;
    let mut w = [0; 20];
    w[..words.len()].copy_from_slice(words);
    let stack = Stack(w[6..].try_into().unwrap());
    // SAFETY: see above; the callers pass live handles, and arrays with their true lengths.
    unsafe {
        std::mem::transmute::<unsafe extern "C" fn(), Any>(function.address)(
            w[0], w[1], w[2], w[3], w[4], w[5], stack,
        )
    }
}

fn named(name: &str) -> &'static Function {
    FUNCTIONS.iter().find(|function| function.name == name).unwrap()
}

struct Process {
    modulus: u64,
    /// Each handle, with its type.
    handles: Vec<(&'static str, u64)>,
}

impl Process {
    /// A small number or one past every limit: those between are only slow.
    fn number(input: &mut Unstructured<'_>) -> Result<u64> {
        Ok(match input.arbitrary::<u8>()? {
            small @ ..200 => u64::from(small % 40),
            medium @ ..250 => u64::from(medium - 199) * 6,
            large => [1 << 40, 1 << 61, 1 << 63, u64::MAX / 3, u64::MAX - 1, u64::MAX]
                [usize::from(large - 250)],
        })
    }

    /// An array of exactly `len` items, so that the sanitizer sees any step past it.
    fn array(&self, input: &mut Unstructured<'_>, kind: &str, len: usize) -> Result<Vec<u8>> {
        let width = [("char", 1), ("uint8_t", 1), ("uint32_t", 4), ("int", 4)]
            .iter()
            .find(|(name, _)| *name == kind);
        let (width, style, mut state) = (
            width.map_or(8, |&(_, width)| width),
            input.int_in_range(0..=5)?,
            input.arbitrary::<u8>()?.into(),
        );
        let mut bytes = Vec::with_capacity(len * width);
        for i in 0..len as u64 {
            state = u64::wrapping_mul(state ^ 1, 0x9e37_79b9_7f4a_7c15).rotate_left(23);
            let word = match style {
                0 if kind == "size_t" => Self::number(input)?,
                0 => input.arbitrary::<u8>()?.into(),
                1 => i + 1,
                2 => self.modulus.wrapping_sub(1),
                3 if kind != "size_t" => state.checked_rem(self.modulus).unwrap_or(state),
                4 => u64::from(i == 0),
                _ => u64::from(input.arbitrary::<u8>()? % 4),
            };
            bytes.extend(&word.to_le_bytes()[..width]);
        }
        Ok(bytes)
    }

    fn step(&mut self, input: &mut Unstructured<'_>) -> Result<()> {
        let function = input.choose(FUNCTIONS)?;
        if function.name.ends_with("_free") || function.name == "polyntt_set_threads" {
            return Ok(());
        }
        let (mut words, mut arrays, mut made) = (Vec::new(), Vec::new(), (None, Box::new(0u64)));
        let mut first: Option<(&str, u64, u64)> = None;
        let (mut tables, mut shard_len) = (Vec::new(), None);
        let mut parameters = function.parameters.iter().peekable();
        while let Some(parameter) = parameters.next() {
            let kind = parameter
                .trim_start_matches("const ")
                .trim_start_matches("struct ")
                .split(' ')
                .next()
                .unwrap();
            if parameter.contains("**") {
                made.0 = Some(kind);
                words.push(&raw mut *made.1 as u64);
            } else if parameter.contains("*const *") {
                // The length is even, so that parity has it too. Now and then a shard is missing, or
                // overlaps the first.
                let len = *shard_len.get_or_insert(2 * (Self::number(input)? % 150));
                let mut table: Vec<u64> = Vec::new();
                for _ in 0..Self::number(input)? % 41 {
                    let mut shard = self.array(input, kind, len as usize)?;
                    table.push(match input.arbitrary::<u8>()? {
                        255 => 0,
                        254 if !table.is_empty() => table[0],
                        _ => shard.as_mut_ptr() as u64,
                    });
                    arrays.push((shard.clone(), shard));
                }
                parameters.next();
                words.extend([table.as_ptr() as u64, table.len() as u64]);
                tables.push(table);
            } else if let (Some(len), "size_t len") = (shard_len, *parameter) {
                words.push(len);
            } else if kind.starts_with("polyntt_") || parameter.starts_with("void") {
                let mut fitting = self.handles.iter().rev().filter(|(of, _)| *of == kind);
                words.push(
                    fitting.nth(usize::from(input.ratio(1, 8)?)).map_or(0, |&(_, handle)| handle),
                );
            } else if parameter.contains('*') {
                let counted = parameters
                    .next_if(|next| next.ends_with("_len") && !next.contains('*'))
                    .is_some();
                // Elementwise functions need equal lengths, and have paths for work in place.
                let like_first = first.filter(|&(of, ..)| counted && of == kind);
                let len = match (like_first, input.int_in_range(0..=3)?) {
                    (Some((_, address, len)), 3) => {
                        words.extend([address, len]);
                        continue;
                    }
                    (Some((.., len)), 2) => len,
                    // Testing a longer modulus for primality is only slow.
                    _ if MODULUS_TAKERS.contains(&function.name) => Self::number(input)? % 13,
                    _ if counted => Self::number(input)? % 301,
                    _ => 1,
                };
                let mut array = self.array(input, kind, len as usize)?;
                let address = array.as_mut_ptr() as u64;
                first.get_or_insert((kind, address, len));
                words.push(address);
                words.extend(counted.then_some(len));
                arrays.push((array.clone(), array));
            } else {
                words.push(Self::number(input)?);
            }
        }
        let status = call(function, &words);
        assert_ne!(status, INTERNAL_ERROR, "{}", function.name);
        assert!(
            status == 0 || arrays.iter().all(|(before, after)| before == after),
            "{} wrote and failed",
            function.name
        );
        if let (0, Some(kind)) = (status, made.0) {
            self.handles.push((kind, *made.1));
        }
        Ok(())
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Unstructured::new(bytes);
    let (modulus, mut ring) = (*input.choose(&MODULI).unwrap(), 0);
    assert_eq!(call(named("polyntt_ring_new"), &[modulus, &raw mut ring as u64]), 0);
    let mut process = Process { modulus, handles: vec![("polyntt_ring", ring)] };
    // Enough to make a domain, two operands and a sum, add their product and take it.
    for _ in 0..6 {
        if input.is_empty() || process.step(&mut input).is_err() {
            break;
        }
    }
    for (kind, handle) in process.handles {
        call(named(&format!("{kind}_free")), &[handle]);
    }
});
