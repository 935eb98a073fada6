//! One operation of a transform, in a rival's convention.

use std::cell::RefCell;
use std::time::Instant;

use polyntt::ntt::{Plan, Root};
use polyntt::{Word, Zn, mul};

use super::operation::Operation;
use super::rivals::{PLONKY3, Rival, TFHE};
use crate::capi::{self, Ring};
use crate::race::Cell;
use crate::{Random, against};

/// A call that writes its argument.
type Call<'a, W> = Box<dyn Fn(&mut [W]) + 'a>;

pub struct Job {
    pub p: u64,
    operation: Operation,
    width: usize,
    plan: Plan,
    /// Where an extension goes.
    target: Option<Plan>,
    /// The matrix that is transformed, or the sum that a product is added to.
    pub input: Vec<u64>,
    /// Empty but for a product.
    factors: [Vec<u64>; 2],
    /// The rival. Plonky3's is picked when it is needed, because that takes long.
    variant: Option<u32>,
    /// Whether polyntt is called through its C interface, and from Rust as one more rival.
    from_c: bool,
}

impl Job {
    /// None if tfhe-ntt cannot serve the prime at that length.
    pub fn tfhe(p: u64, len: usize, operation: Operation, random: &mut Random) -> Option<Self> {
        let is_transform = matches!(operation, Operation::Forward | Operation::Inverse);
        let root = if is_transform && !against::is_on() {
            // The transform of x starts with the root.
            let x: Vec<_> = (0..len).map(|i| u64::from(i == 1)).collect();
            let mut rival = Rival::new(TFHE, p, &x, 1)?;
            rival.run(Operation::Forward);
            Root::Given(rival.words(1)[0])
        } else {
            Root::Default
        };
        let builder = Plan::builder(&Zn::new(p).unwrap(), len).negacyclic(true).bit_reversed(true);
        let (plan, input) = (builder.root(root).build().unwrap(), random.residues(p, len));
        let factors = [(); 2].map(|()| random.residues(p, if is_transform { 0 } else { len }));
        let variant = Some(TFHE);
        Some(Self {
            p,
            operation,
            width: 1,
            plan,
            target: None,
            input,
            factors,
            variant,
            from_c: false,
        })
    }

    pub fn plonky3(
        p: u64,
        (len, width): (usize, usize),
        operation: Operation,
        random: &mut Random,
    ) -> Self {
        let ring = Zn::new(p).unwrap();
        let plan = Plan::builder(&ring, len).bit_reversed(operation == Operation::Forward);
        let coset =
            Plan::builder(&ring, 2 * len).bit_reversed(true).coset(ring.primitive_root().unwrap());
        let target = (operation == Operation::Extend).then(|| coset.build().unwrap());
        let (plan, input) = (plan.build().unwrap(), random.residues(p, len * width));
        Self {
            p,
            operation,
            width,
            plan,
            target,
            input,
            factors: Default::default(),
            variant: None,
            from_c: false,
        }
    }

    /// For any job of tfhe-ntt's but a negacyclic product, and for an extension.
    pub fn through_c(self) -> Self {
        Self { from_c: true, ..self }
    }

    /// Runs both sides once and compares them; with a cell, then times them.
    pub fn meet(&self, cell: Option<Cell<'_>>) {
        if self.p >> 32 == 0 { self.meet_on::<u32>(cell) } else { self.meet_on::<u64>(cell) }
    }

    fn meet_on<W: Word + TryFrom<u64>>(&self, cell: Option<Cell<'_>>) {
        let narrow = |words: &Vec<u64>| -> Vec<W> {
            words.iter().filter_map(|&word| word.try_into().ok()).collect()
        };
        let (input, [a, b]) = (narrow(&self.input), self.factors.each_ref().map(narrow));
        let data = input.repeat(if self.target.is_some() { 2 } else { 1 });
        let mut buffers = [input, a, b, data];
        let [input, a, b, data] = buffers.each_mut().map(against::place);
        let Self { plan, width, .. } = self;
        let ours = |data: &mut [W]| {
            match (self.operation, &self.target) {
                (_, Some(target)) => plan.extend_columns(target, data, input, *width),
                (Operation::Inverse, _) => plan.inverse_columns(data, *width),
                (Operation::Pointwise, _) => plan.product(data, input, b),
                (Operation::Accumulate, _) => plan.add_product(data, a, b),
                (Operation::Negacyclic, _) => mul::negacyclic_product(plan.ring(), data, a, b),
                _ => plan.forward_columns(data, *width),
            }
            .unwrap()
        };
        if let Some((race, case, shape)) = &cell
            && race.run_against_commit(case, shape.clone(), &mut || ours(data))
        {
            return;
        }
        let pick = || if cell.is_some() { self.fastest_plonky3() } else { *PLONKY3.start() };
        let mut rival = self.rival(self.variant.unwrap_or_else(pick)).unwrap();
        let start = self.from_c.then(|| data.to_vec());
        ours(data);
        rival.run(self.operation);
        let same = data.iter().map(|&word| word.into()).eq(self.result(&rival, data.len()));
        assert!(same, "the rival differs: {:?} by {plan:?}, width {width}", self.operation);
        if let Some((race, case, shape)) = cell {
            let name = if self.variant == Some(TFHE) { "tfhe-ntt" } else { "Plonky3" };
            let mut theirs = || rival.run(self.operation);
            if let Some(start) = start {
                let (theirs, c) = (RefCell::new(theirs), self.c_call([input, a, b]));
                let theirs = |_: &mut [W]| theirs.borrow_mut()();
                let rust = (capi::RUST, &ours as _);
                capi::compare(case, &start, &c, &[rust]);
                capi::time((race, case, shape), data, &c, &[(name, &theirs), rust]);
            } else {
                race.run(case, shape, &mut || ours(data), &mut [(name, &mut theirs)]);
            }
        }
    }

    fn c_call<'a, W: Word>(&self, [input, a, b]: [&'a [W]; 3]) -> Call<'a, W> {
        let ring = Ring::new(self.p);
        let plan = |flags, shift| ring.plan(&self.plan, flags, shift);
        let tfhe = || plan(capi::NEGACYCLIC | capi::BIT_REVERSED, 1);
        match (self.operation, &self.target) {
            (_, Some(target)) => {
                let shift = target.ring().primitive_root().unwrap();
                let target = ring.plan(target, capi::BIT_REVERSED, shift);
                Box::new(plan(0, 1).extension(target, input, self.width))
            }
            (Operation::Inverse, _) => Box::new(tfhe().transform("ntt_inverse")),
            (Operation::Pointwise, _) => Box::new(tfhe().product("ntt_mul", input, b)),
            (Operation::Accumulate, _) => Box::new(tfhe().product("ntt_mul_add", a, b)),
            _ => Box::new(tfhe().transform("ntt_forward")),
        }
    }

    fn rival(&self, variant: u32) -> Option<Rival> {
        let mut rival = Rival::new(variant, self.p, &self.input, self.width)?;
        if !self.factors[0].is_empty() {
            rival.set_factors(&self.factors);
        }
        Some(rival)
    }

    /// tfhe-ntt's only pointwise product also divides by the length, which this undoes.
    fn result(&self, rival: &Rival, len: usize) -> Vec<u64> {
        let mut words = rival.words(len);
        if self.operation == Operation::Pointwise {
            let scale = |word: u64| u128::from(word) * len as u128 % u128::from(self.p);
            words.iter_mut().for_each(|word| *word = scale(*word) as u64);
        }
        words
    }

    fn fastest_plonky3(&self) -> u32 {
        let time = |variant| {
            let mut rival = self.rival(variant)?;
            let runs = 2 + (1 << 19) / self.input.len();
            let run = |_| {
                let start = Instant::now();
                rival.run(self.operation);
                start.elapsed()
            };
            Some(((0..runs.min(200)).map(run).min(), variant))
        };
        PLONKY3.filter_map(time).min().unwrap().1
    }
}
