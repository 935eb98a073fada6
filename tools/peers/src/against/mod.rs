//! The working tree against an earlier commit.
//!
//! The same races are built around both libraries. This process leads, the commit's follows, and both
//! walk through the same cells. At each cell they take turns at polyntt's work, so that the host's
//! noise meets both. No rival is timed.

mod summary;

use std::env;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Mutex, OnceLock};
use std::time::Instant;

use summary::Cell;

use crate::timing::{median, repeats, turn};
use crate::{Area, Filter, Report};

/// A cell's rounds end at either limit, but not before there are three.
#[derive(Clone, Copy)]
struct Patience {
    rounds: usize,
    seconds: f64,
}

const USUAL: Patience = Patience { rounds: 7, seconds: 0.04 };
/// A cell that seems slower or faster gets more rounds, since the worst of a thousand cells would
/// otherwise be the unluckiest.
const SUSPICIOUS: Patience = Patience { rounds: 21, seconds: 0.4 };
const UNSUSPICIOUS_RATIOS: std::ops::Range<f64> = 0.95..1.0 / 0.95;
/// Work that takes longer than this is not warmed up, and may have fewer than three rounds.
const LONG_SECONDS: f64 = 0.1;
/// Work that takes longer than this runs once.
const LONGEST_SECONDS: f64 = 1.0;

enum Role {
    Leader(Mutex<Leader>),
    Follower,
}

static ROLE: OnceLock<Role> = OnceLock::new();

/// Whether this process races another commit, in place of the rivals.
pub fn is_on() -> bool {
    ROLE.get().is_some()
}

/// The greatest size to race. Cells that take seconds are left out against a commit: there is time
/// for only one round of them, which says nothing on a noisy host.
pub fn size_limit(against_commit: usize) -> usize {
    if is_on() { against_commit } else { usize::MAX }
}

/// The buffer's words. Against a commit they are first moved to 16 bytes past a cache line's start,
/// where `malloc` puts a long array, or the luck of the two heaps would decide a short transform.
pub fn place<W: Copy>(buffer: &mut Vec<W>) -> &mut [W] {
    let (len, size) = (buffer.len(), size_of::<W>());
    if !is_on() || len == 0 {
        return buffer;
    }
    buffer.resize(len + 64 / size, buffer[0]);
    let start = 16usize.wrapping_sub(buffer.as_ptr().addr()) % 64 / size;
    buffer.copy_within(..len, start);
    &mut buffer[start..][..len]
}

/// Takes turns at one cell with the other process, and returns false if there is none.
pub fn take_turns(table: &str, name: &str, work: &mut dyn FnMut()) -> bool {
    match ROLE.get() {
        Some(Role::Leader(leader)) => leader.lock().unwrap().lead(table, name, work),
        Some(Role::Follower) => obey(name, work),
        None => return false,
    }
    true
}

/// Races `areas` against `program`, and prints the ratios.
pub fn lead(program: &Path, areas: &[&Area], filter: &Filter) {
    // The follower gets the arguments after `against`.
    let mut command = Command::new(program);
    command.arg("follow").args(env::args_os().skip(2)).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{program:?}: {error}"));
    let (orders, replies) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let leader = Leader { orders, replies: BufReader::new(replies), cells: Vec::new() };
    let Role::Leader(leader) = ROLE.get_or_init(|| Role::Leader(Mutex::new(leader))) else {
        unreachable!()
    };
    println!("The commit's time over the working tree's: above 1, the working tree is faster.\n");
    let mut all = Vec::new();
    for area in areas {
        (area.race)(filter, &mut Report::default());
        let cells = std::mem::take(&mut leader.lock().unwrap().cells);
        summary::print_area(area.name, &cells);
        all.push((area.name, cells));
    }
    summary::print_overall(&all);
    assert!(child.wait().unwrap().success(), "the commit's races failed");
}

/// Runs `areas` as the leader says, on standard input and output.
pub fn follow(areas: &[&Area], filter: &Filter) {
    ROLE.get_or_init(|| Role::Follower);
    areas.iter().for_each(|area| (area.race)(filter, &mut Report::default()));
}

/// The follower names the cell when it is ready. Each order is a core and a number of repeats, and
/// the reply is the seconds of one. An empty order ends the cell.
fn obey(name: &str, work: &mut dyn FnMut()) {
    println!("{name}");
    loop {
        let order = read_line(&mut io::stdin().lock());
        let Some((core, repeats)) = order.split_once(' ') else { return };
        move_to(core.parse().unwrap());
        println!("{}", turn(work, repeats.parse().unwrap()));
    }
}

fn read_line(pipe: &mut impl BufRead) -> String {
    let mut line = String::new();
    pipe.read_line(&mut line).unwrap();
    assert_eq!(line.pop(), Some('\n'), "the other process has ended");
    line
}

struct Leader {
    orders: ChildStdin,
    replies: BufReader<ChildStdout>,
    cells: Vec<Cell>,
}

impl Leader {
    fn lead(&mut self, table: &str, name: &str, work: &mut dyn FnMut()) {
        assert_eq!(read_line(&mut self.replies), name, "the commit's races are out of date");
        let start = Instant::now();
        let first = self.round(work, [1, 1], self.cells.len().is_multiple_of(2));
        let slower = first[0].max(first[1]);
        let is_long = slower > LONG_SECONDS;
        let (mut rounds, mut last) = (if is_long { vec![first] } else { Vec::new() }, first);
        let ratio = |rounds: &[[f64; 2]]| median(rounds.iter().map(|[ours, theirs]| theirs / ours));
        let is_enough = |rounds: &[[f64; 2]]| {
            let is_usual = rounds.is_empty() || UNSUSPICIOUS_RATIOS.contains(&ratio(rounds));
            let patience = if is_usual { USUAL } else { SUSPICIOUS };
            let fewest = if is_long && is_usual { 1 } else { 3 };
            let is_late = start.elapsed().as_secs_f64() > patience.seconds;
            rounds.len() >= fewest && (is_late || rounds.len() >= patience.rounds)
        };
        while slower <= LONGEST_SECONDS && !is_enough(&rounds) {
            last = self.round(work, last.map(repeats), rounds.len().is_multiple_of(2));
            rounds.push(last);
        }
        self.order("");
        self.cells.push(Cell {
            table: table.into(),
            name: name.into(),
            ratio: ratio(&rounds),
            seconds: median(rounds.iter().map(|round| round[0])),
            rounds: rounds.len(),
        });
    }

    /// The seconds of the working tree and of the commit, on one core.
    fn round(&mut self, work: &mut dyn FnMut(), repeats: [usize; 2], we_start: bool) -> [f64; 2] {
        let (core, mut seconds) = (sched_getcpu() as usize, [0.0; 2]);
        for is_ours in [we_start, !we_start] {
            if is_ours {
                move_to(core);
                seconds[0] = turn(work, repeats[0]);
            } else {
                self.order(&format!("{core} {}", repeats[1]));
                seconds[1] = read_line(&mut self.replies).parse().unwrap();
            }
        }
        seconds
    }

    fn order(&mut self, order: &str) {
        self.orders.write_all(format!("{order}\n").as_bytes()).unwrap();
    }
}

type Cores = [u64; 16];

unsafe extern "C" {
    safe fn sched_getcpu() -> i32;
    fn sched_getaffinity(thread: i32, bytes: usize, cores: &mut Cores) -> i32;
    fn sched_setaffinity(thread: i32, bytes: usize, cores: &Cores) -> i32;
}

/// The cores of a shared host differ in speed from moment to moment. This moves the thread to one,
/// and does not pin it, because the threads that it starts would inherit that.
fn move_to(core: usize) {
    let (mut allowed, mut one) = (Cores::default(), Cores::default());
    one[core / 64 % one.len()] = 1 << (core % 64);
    // SAFETY: each set has the size that is passed with it.
    unsafe {
        if sched_getaffinity(0, size_of::<Cores>(), &mut allowed) == 0 {
            sched_setaffinity(0, size_of::<Cores>(), &one);
            sched_setaffinity(0, size_of::<Cores>(), &allowed);
        }
    }
}
