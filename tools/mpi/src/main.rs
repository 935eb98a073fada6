//! The `polyntt-mpi` command: MPI's ranks as the team of polyntt's sparse solver.

#![forbid(unsafe_code)]

use std::process::ExitCode;
use std::thread::sleep;
use std::time::{Duration, Instant};

use mpi::Threading;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Root};
use polyntt::linalg::Team;

/// A rank that has failed waits so long to hear that all have.
const PATIENCE: Duration = Duration::from_secs(20);

/// MPI counts in 32 bits, so bytes go in batches.
const BATCH: usize = 1 << 30;

struct World;

impl Team for World {
    fn place(&self) -> (usize, usize) {
        let world = SimpleCommunicator::world();
        (world.rank() as usize, world.size() as usize)
    }

    fn gather(&self, all: &mut [u64], own: &[u64]) {
        SimpleCommunicator::world().all_gather_into(own, all);
    }

    fn exchange(&self, pieces: &mut [u64], own: &[u64]) {
        SimpleCommunicator::world().all_to_all_into(own, pieces);
    }

    fn broadcast(&self, bytes: &mut Vec<u8>) {
        let (world, mut len) = (SimpleCommunicator::world(), bytes.len());
        let first = world.process_at_rank(0);
        first.broadcast_into(&mut len);
        bytes.resize(len, 0);
        bytes.chunks_mut(BATCH).for_each(|batch| first.broadcast_into(batch));
    }
}

/// Whether every rank comes here in time.
fn all_arrive(ending: &SimpleCommunicator) -> bool {
    let (mut request, start) = (ending.immediate_barrier(), Instant::now());
    while let Err(pending) = request.test() {
        if start.elapsed() > PATIENCE {
            // It can never complete, and the caller aborts.
            std::mem::forget(pending);
            return false;
        }
        request = pending;
        sleep(Duration::from_millis(2));
    }
    true
}

fn main() -> ExitCode {
    let Some((universe, _)) = mpi::initialize_with_threading(Threading::Funneled) else {
        eprintln!("polyntt-mpi: MPI did not start");
        return ExitCode::FAILURE;
    };
    let (ending, rank) = (universe.world().duplicate(), World.place().0);
    let Err(error) = polyntt_cli::team::run(&World) else {
        // Only the first rank can still fail, in printing.
        ending.immediate_barrier().wait();
        return ExitCode::SUCCESS;
    };
    if !all_arrive(&ending) {
        eprintln!("polyntt-mpi: rank {rank}: {error:#}");
        ending.abort(1);
    }
    // The others end well, or mpirun might stop the first before its message is out.
    match error.downcast_ref::<clap::Error>() {
        _ if rank > 0 => ExitCode::SUCCESS,
        Some(usage) if usage.print().is_ok() => ExitCode::from(usage.exit_code() as u8),
        _ => {
            eprintln!("polyntt-mpi: {error:#}");
            ExitCode::FAILURE
        }
    }
}
