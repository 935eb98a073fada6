//! Transforms, beside tfhe-ntt and Plonky3.

use std::time::Instant;

use polyntt::ntt::{Plan, Root, primes};
use polyntt::{Word, Zn};

use crate::native::{Operation, PLONKY3, Rival, TFHE};
use crate::race::{Race, seconds};
use crate::report::duration;
use crate::{Area, Filter, Random, Report, against};

pub const AREA: Area = Area { name: "ntt", race, compare, peak: |_| {} };

const BABY_BEAR: u64 = 0x7800_0001;
const KOALA_BEAR: u64 = 0x7f00_0001;
const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

fn tfhe_primes() -> Vec<(String, u64)> {
    let largest = |bits| (format!("{bits}-bit"), primes(bits, 1 << 21).unwrap().next().unwrap());
    [30, 31, 32, 50, 60]
        .map(largest)
        .into_iter()
        .chain([("Goldilocks".into(), GOLDILOCKS)])
        .collect()
}

/// One operation on one matrix, in a rival's convention.
struct Job {
    p: u64,
    operation: Operation,
    width: usize,
    plan: Plan,
    /// Where an extension goes.
    target: Option<Plan>,
    input: Vec<u64>,
}

impl Job {
    fn tfhe(p: u64, len: usize, operation: Operation, random: &mut Random) -> Option<Self> {
        let root = if against::is_on() {
            Root::Least
        } else {
            // The transform of x starts with the root.
            let x: Vec<_> = (0..len).map(|i| u64::from(i == 1)).collect();
            let mut rival = Rival::new(TFHE, p, &x, 1)?;
            rival.run(Operation::Forward);
            Root::Given(rival.words(1)[0])
        };
        let builder = Plan::builder(&Zn::new(p).unwrap(), len).negacyclic(true).bit_reversed(true);
        let plan = builder.root(root).build().unwrap();
        Some(Self { p, operation, width: 1, plan, target: None, input: random.residues(p, len) })
    }

    fn plonky3(
        p: u64,
        (len, width): (usize, usize),
        operation: Operation,
        random: &mut Random,
    ) -> Self {
        let ring = Zn::new(p).unwrap();
        let plan = Plan::builder(&ring, len)
            .bit_reversed(operation == Operation::Forward)
            .build()
            .unwrap();
        let coset =
            Plan::builder(&ring, 2 * len).bit_reversed(true).coset(ring.primitive_root().unwrap());
        let target = (operation == Operation::Extend).then(|| coset.build().unwrap());
        Self { p, operation, width, plan, target, input: random.residues(p, len * width) }
    }

    fn rival(&self, variant: u32) -> Option<Rival> {
        Rival::new(variant, self.p, &self.input, self.width)
    }

    /// Runs both once and compares them; with a race, then times them.
    fn meet(&self, rival: &dyn Fn() -> Rival, race: Option<(&mut Race, &str, &str)>) {
        if self.p >> 32 == 0 {
            self.meet_on::<u32>(rival, race)
        } else {
            self.meet_on::<u64>(rival, race)
        }
    }

    fn meet_on<W: Word + TryFrom<u64>>(
        &self,
        rival: &dyn Fn() -> Rival,
        race: Option<(&mut Race, &str, &str)>,
    ) {
        let input: Vec<W> = self.input.iter().filter_map(|&word| word.try_into().ok()).collect();
        let mut data = input.repeat(if self.target.is_some() { 2 } else { 1 });
        let ours = |data: &mut [W]| match (self.operation, &self.target) {
            (_, Some(target)) => {
                self.plan.extend_columns(target, data, &input, self.width).unwrap()
            }
            (Operation::Inverse, _) => self.plan.inverse_columns(data, self.width).unwrap(),
            _ => self.plan.forward_columns(data, self.width).unwrap(),
        };
        if let Some((race, case, _)) = &race
            && race.run_against_commit(case, self.plan.len(), &mut || ours(&mut data))
        {
            return;
        }
        let mut rival = rival();
        ours(&mut data);
        rival.run(self.operation);
        let same = data.iter().map(|&word| word.into()).eq(rival.words(data.len()));
        assert!(same, "the rival differs: {:?}, width {}", self.plan, self.width);
        if let Some((race, case, name)) = race {
            race.run(
                case,
                self.plan.len(),
                &mut || ours(&mut data),
                &mut [(name, &mut || rival.run(self.operation))],
            );
        }
    }

    fn fastest_plonky3(&self) -> Rival {
        let time = |variant| {
            let mut rival = self.rival(variant)?;
            let runs = 2 + (1 << 20) / self.input.len();
            let run = |_| {
                let start = Instant::now();
                rival.run(self.operation);
                start.elapsed()
            };
            Some(((0..runs.min(200)).map(run).min(), variant))
        };
        self.rival(PLONKY3.filter_map(time).min().unwrap().1).unwrap()
    }
}

fn race(filter: &Filter, report: &mut Report) {
    let random = &mut Random::new(1);
    let lengths = || (8..=20).step_by(2).map(|bits| 1usize << bits);
    let mut negacyclic = Race::new("Negacyclic transforms, bit-reversed", "length");
    for (name, p) in tfhe_primes() {
        for (way, operation) in [("forward", Operation::Forward), ("inverse", Operation::Inverse)] {
            let case = format!("{name} {way}");
            for len in lengths().filter(|&len| filter.admits(&case, len)) {
                let job = Job::tfhe(p, len, operation, random).unwrap();
                job.meet(&|| job.rival(TFHE).unwrap(), Some((&mut negacyclic, &case, "tfhe-ntt")));
            }
        }
    }
    report.race(&negacyclic);
    report.plot("transforms", &negacyclic, "tfhe-ntt");

    let mut cyclic = Race::new(
        "Cyclic transforms and twofold coset extensions, bit-reversed unless said",
        "rows",
    );
    let shapes = [
        ("1 column", 1, Operation::Forward),
        ("1 column in natural order", 1, Operation::ForwardNatural),
        ("64 columns", 64, Operation::Forward),
        ("extension of 64 columns", 64, Operation::Extend),
    ];
    for (name, p) in [("BabyBear", BABY_BEAR), ("Goldilocks", GOLDILOCKS)] {
        for (shape, width, operation) in shapes {
            let case = format!("{name}: {shape}");
            let limit = against::size_limit((1 << 22) / width);
            for len in lengths().filter(|&len| len <= limit && filter.admits(&case, len)) {
                let job = Job::plonky3(p, (len, width), operation, random);
                job.meet(&|| job.fastest_plonky3(), Some((&mut cyclic, &case, "Plonky3")));
            }
        }
    }
    report.race(&cyclic);

    let rows: Vec<_> =
        tfhe_primes().into_iter().filter(|_| filter.admits("costs", 1 << 16)).map(costs).collect();
    let header = ["prime", "length 2^10", "2^16", "2^20", "plan for 2^10", "plan for 2^20"];
    report.table(
        "Nanoseconds a butterfly, and the time to build a ring and its plan",
        &header,
        &rows,
    );
}

fn costs((name, p): (String, u64)) -> Vec<String> {
    let plan = |len| {
        Plan::builder(&Zn::new(p).unwrap(), len)
            .negacyclic(true)
            .bit_reversed(true)
            .build()
            .unwrap()
    };
    let butterfly = |bits: usize| {
        let (plan, mut narrow, mut wide) =
            (plan(1 << bits), vec![1u32; 1 << bits], vec![1u64; 1 << bits]);
        let mut run = || {
            if p >> 32 == 0 { plan.forward(&mut narrow) } else { plan.forward(&mut wide) }.unwrap()
        };
        seconds("Butterflies", &name, 1 << bits, &mut run) / (bits << (bits - 1)) as f64
    };
    let butterflies =
        [butterfly(10), butterfly(16), butterfly(20)].map(|time| format!("{:.2}", time * 1e9));
    let plans = [10, 20]
        .map(|bits| duration(seconds("Plans", &name, 1 << bits, &mut || drop(plan(1 << bits)))));
    [name].into_iter().chain(butterflies).chain(plans).collect()
}

fn compare(random: &mut Random, cases: usize) -> usize {
    let mut count = 0;
    while count < cases {
        let bits = if random.index(200) == 0 { 17 } else { 11 };
        let len = 1 << random.index(bits + 1);
        let (job, variant) = if random.index(2) == 0 {
            let p =
                primes(20 + random.index(45) as u32, 2 * len as u64).unwrap().nth(random.index(3));
            let operation = [Operation::Forward, Operation::Inverse][random.index(2)];
            (p.filter(|_| len >= 32).and_then(|p| Job::tfhe(p, len, operation, random)), TFHE)
        } else {
            let p = [BABY_BEAR, KOALA_BEAR, GOLDILOCKS][random.index(3)];
            let operations = [
                Operation::Forward,
                Operation::ForwardNatural,
                Operation::Inverse,
                Operation::Extend,
            ];
            let (operation, width) = (operations[random.index(4)], random.length(5).max(1));
            (Some(Job::plonky3(p, (len, width), operation, random)), 1)
        };
        if let Some(mut job) = job {
            job.input = random.awkward_residues(job.p, job.input.len());
            job.meet(&|| job.rival(variant).unwrap(), None);
            count += 1;
        }
    }
    count
}
