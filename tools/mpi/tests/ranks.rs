//! `polyntt-mpi` under `mpirun`, on one to four ranks of this machine.

use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use polyntt::Zn;
use polyntt::linalg::{BlackBox, SparseMatrix};

const LOCAL: &str = "--host localhost:4 --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1";

fn start(ranks: usize, arguments: &str) -> Child {
    let mut command = Command::new("mpirun");
    command.args(LOCAL.split(' ')).args([
        "-n",
        &ranks.to_string(),
        env!("CARGO_BIN_EXE_polyntt-mpi"),
        "--threads",
        "1",
    ]);
    // Builds in containers run as root.
    command.envs([("OMPI_ALLOW_RUN_AS_ROOT", "1"), ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")]);
    command.args(arguments.split(' ')).current_dir(env!("CARGO_TARGET_TMPDIR"));
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn run(ranks: usize, arguments: &str) -> Output {
    start(ranks, arguments).wait_with_output().unwrap()
}

/// The lines of numbers that a run prints.
fn answer(ranks: usize, arguments: &str) -> Vec<Vec<u64>> {
    let output = run(ranks, arguments);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
    String::from_utf8(output.stdout).unwrap().lines().map(numbers).collect()
}

fn fails(ranks: usize, arguments: &str, cause: &str) {
    let output = run(ranks, arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success() && output.stdout.is_empty(), "{arguments}: {output:?}");
    assert_eq!(message.matches(cause).count(), 1, "{arguments}: {message}");
}

fn write(name: &str, text: &str) {
    fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), text).unwrap();
}

/// Writes `name.sms` with seven entries a row, and a right-hand side `name.txt` in its range.
fn system(name: &str, p: u64, rows: usize, cols: usize) -> (SparseMatrix, Vec<u64>) {
    let mut state = p;
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        state >> 33
    };
    let entry = |k: usize| {
        format!(
            "{} {} {}\n",
            k % rows + 1,
            if k < rows { k } else { next() as usize } % cols + 1,
            next() | 1
        )
    };
    let text = format!("{rows} {cols} M\n{}0 0 0\n", String::from_iter((0..7 * rows).map(entry)));
    let a = SparseMatrix::parse(&Zn::new(p).unwrap(), &text).unwrap();
    let b = image(&a, &Vec::from_iter((0..cols).map(|_| next() % p)));
    write(&format!("{name}.sms"), &text);
    write(&format!("{name}.txt"), &format!("{b:?}"));
    (a, b)
}

fn image(a: &SparseMatrix, x: &[u64]) -> Vec<u64> {
    let mut b = vec![0; a.shape().0];
    a.apply(&mut b, x).unwrap();
    b
}

#[test]
fn every_command_agrees_with_dense_elimination() {
    for (ranks, p) in [(1, 3), (2, 998_244_353), (3, 2), (4, (1 << 61) - 1)] {
        let (a, b) = system("square", p, 301, 301);
        assert_eq!(
            answer(ranks, &format!("det --mod {p} square.sms")),
            [[a.to_dense().unwrap().determinant().unwrap()]]
        );
        assert_eq!(
            image(&a, &answer(ranks, &format!("solve --mod {p} square.sms square.txt"))[0]),
            b
        );

        let (a, _) = system("wide", p, 200, 211);
        let rank = a.to_dense().unwrap().rank().unwrap();
        assert_eq!(answer(ranks, &format!("rank --mod {p} wide.sms")), [[rank as u64]]);
        let basis = answer(ranks, &format!("kernel --mod {p} wide.sms"));
        assert!(basis.len() == 211 - rank && basis.iter().all(|x| image(&a, x) == [0; 200]));
    }
}

#[test]
fn it_reads_what_polyntt_reads() {
    let forms = concat!(env!("CARGO_MANIFEST_DIR"), "/../cli/tests/data/forms");
    for name in ["matrix-collection.tar.gz", "matrix-pandas-csv"] {
        assert_eq!(answer(2, &format!("det --mod 17 {forms}/{name}")), [[4]]);
    }
}

#[test]
fn bad_input_ends_all_ranks_with_one_message() {
    write("bad.sms", "2 2 M\n1 1 1\n1 x 1\n");
    write("tall.sms", "2 1 M\n1 1 1\n2 1 1\n0 0 0\n");
    fails(3, "rank --mod 7 bad.sms", "bad.sms: line 3, column 3");
    fails(2, "rank --mod 7 missing.sms", "cannot read missing.sms");
    fails(2, "rank --mod 8 tall.sms", "not prime");
    fails(2, "rank --mud 7 tall.sms", "unexpected argument");
    fails(4, "solve --mod 7 tall.sms 1,2", "inconsistent");
}

#[test]
fn a_run_that_loses_a_rank_resumes_on_another_number_of_them() {
    let (a, b) = system("long", 998_244_353, 6000, 6003);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("saved");
    let _ = fs::remove_dir_all(&folder);
    let plain = "solve --mod 998244353 long.sms long.txt";
    let arguments = format!("{plain} --checkpoint saved --checkpoint-interval 0");
    let (job, began) = (start(2, &arguments), Instant::now());
    while !folder.join("1-sequence.ckpt").exists() {
        assert!(began.elapsed() < Duration::from_secs(120), "no checkpoint came");
        thread::sleep(Duration::from_millis(1));
    }
    // The newest child of this mpirun is its last rank.
    assert!(
        Command::new("pkill")
            .args(["-KILL", "-n", "-P", &job.id().to_string()])
            .status()
            .unwrap()
            .success()
    );
    let killed = job.wait_with_output().unwrap();
    assert!(!killed.status.success() && killed.stdout.is_empty());
    assert!(String::from_utf8_lossy(&killed.stderr).contains("exited on signal 9"));

    fails(2, &format!("{arguments} --seed 1"), "another seed");
    let resumed = answer(3, &format!("{plain} --checkpoint saved"));
    assert_eq!((image(&a, &resumed[0]), &resumed), (b, &answer(1, plain)));
}
