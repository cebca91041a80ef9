//! The threads that walk formulas, and how deep their stacks let them go.
//!
//! Formulas are walked by recursion, in parallel loops too, so every worker needs a large stack.
//! Where address space is short there are fewer workers, and then one with a smaller stack. The
//! limits on depth shrink with that stack, so that it never overflows. Short work is over
//! before the second worker is started.

use std::sync::{LazyLock, OnceLock, mpsc};
use std::{io, thread};

use rayon::{ThreadBuilder, ThreadPool};

use super::tuning::{MIN_STACK_BYTES, STACK_BYTES, STACKS_IN_ROOM, TIME_ON_ONE_THREAD};
use super::{Fault, Result, address_space};

/// The bytes that all stacks together may take, if there is a limit.
static SHARE: LazyLock<Option<usize>> = LazyLock::new(|| {
    address_space::room().map(|room| (room / STACKS_IN_ROOM).try_into().unwrap_or(usize::MAX))
});

/// The size of a stack. It stays once work has run, as formulas of that depth may then exist.
static SETTLED: OnceLock<usize> = OnceLock::new();

/// The size of the stack of a thread that walks formulas.
pub fn bytes() -> usize {
    let planned = || SHARE.map_or(STACK_BYTES, |share| share >> 20 << 20);
    SETTLED
        .get()
        .copied()
        .unwrap_or_else(|| planned().clamp(MIN_STACK_BYTES, STACK_BYTES))
}

/// How many levels fit the stack, of a recursion of which `levels` fit a stack of full size.
pub fn scaled(levels: u32) -> u32 {
    (u64::from(levels) * bytes() as u64 / STACK_BYTES as u64) as u32
}

/// Fails if the limits on depth are lowered, so that a file which exceeds them is not taken for
/// damaged.
pub fn require_full_size() -> Result<()> {
    if bytes() == STACK_BYTES {
        return Ok(());
    }
    Err(Fault::Limit
        .error("a formula is too deep for the stack that the system's limit on memory allows")
        .help("raise `ulimit -v` or `ulimit -d`"))
}

fn workers() -> usize {
    let wanted = std::env::var("RAYON_NUM_THREADS")
        .ok()
        .and_then(|number| number.parse().ok())
        .or_else(|| thread::available_parallelism().ok())
        .map_or(1, std::num::NonZero::get);
    let fitting = SHARE.map_or(usize::MAX, |share| share / STACK_BYTES);
    wanted.min(fitting).max(1)
}

/// Runs `work`, and its parallel loops, on threads that end with it.
pub fn run<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    let mut work = Some(work);
    let mut size = bytes();
    loop {
        match on_stacks_of(size, &mut work) {
            Ok(Some(result)) => return Ok(result),
            Ok(None) => size = bytes(),
            Err(_) if SETTLED.get().is_none() && size / 2 >= MIN_STACK_BYTES => size /= 2,
            Err(error) => {
                return Err(Fault::Budget.error(format!("cannot start a thread: {error}")));
            }
        }
    }
}

/// Leaves `work` undone if no thread can be had, or if another session has meanwhile settled on
/// larger stacks.
fn on_stacks_of<T: Send>(
    size: usize,
    work: &mut Option<impl FnOnce() -> T + Send>,
) -> io::Result<Option<T>> {
    thread::scope(|threads| {
        let (pool, mut workers) = unstarted_pool()?;
        let mut start_next = || {
            let worker = workers.next()?;
            let builder = thread::Builder::new().stack_size(size);
            Some(builder.spawn_scoped(threads, || worker.run()).map(drop))
        };
        start_next().transpose()?;
        if *SETTLED.get_or_init(|| size) > size {
            return Ok(None);
        }
        // The parallel loops make do with the workers that the system grants.
        let mut start_others = || while let Some(Ok(())) = start_next() {};
        if SHARE.is_some() {
            // Later on, their stacks would count as memory that a statement has taken.
            start_others();
        }
        let mut result = None;
        let (running, end) = mpsc::channel::<()>();
        pool.in_place_scope(|jobs| {
            jobs.spawn(|_| {
                let _running = running;
                result = work.take().map(|work| work());
            });
            if end.recv_timeout(TIME_ON_ONE_THREAD) == Err(mpsc::RecvTimeoutError::Timeout) {
                start_others();
            }
        });
        Ok(result)
    })
}

/// A pool, and its workers, each of which still needs a thread.
fn unstarted_pool() -> io::Result<(ThreadPool, impl Iterator<Item = ThreadBuilder>)> {
    let mut unstarted = Vec::new();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(workers())
        .spawn_handler(|worker| {
            unstarted.push(worker);
            Ok(())
        })
        .build()
        .map_err(io::Error::other)?;
    Ok((pool, unstarted.into_iter()))
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use rayon::prelude::*;

    use super::*;

    #[test]
    fn work_that_lasts_gets_every_worker() {
        let everyone = Barrier::new(workers());
        let leaders = run(|| rayon::broadcast(|_| everyone.wait().is_leader())).unwrap();
        assert_eq!(leaders.len(), workers());
    }

    #[test]
    fn a_parallel_loop_needs_no_second_worker() {
        let (pool, mut workers) = unstarted_pool().unwrap();
        let first = workers.next().unwrap();
        thread::spawn(|| first.run());
        let sum: u32 = pool.install(|| (1..=1000).into_par_iter().sum());
        assert_eq!(sum, 500_500);
    }
}
