//! What one statement may spend. Long work polls its budget, and so also notices Ctrl-C.
//!
//! Time and memory end a statement. Steps end one attempt among several, so that the choice between
//! attempts does not depend on the clock.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::progress::{Extent, Gauge, Task};
use super::tuning::{
    BYTES_HANDLED_PER_SECOND, LEAST_RESERVATION, MILLISECONDS_PER_MEMORY_READING,
    STATEMENTS_IN_ROOM, STEPS_PER_CHECK, UNITS_PER_REPORT,
};
use super::{Error, Fault, Poll, Result, address_space};

#[derive(Clone)]
pub struct Budget {
    start: Instant,
    time: Duration,
    megabytes: u64,
    resident_at_start: u64,
    /// What was left of the address space, if that is limited.
    room_at_start: Option<u64>,
    next_reading: Arc<AtomicU64>,
    interrupted: Arc<AtomicBool>,
    gauge: Option<Gauge>,
    /// What the work under this budget reports on.
    task: Option<Arc<Task>>,
}

fn resident_bytes() -> u64 {
    #[cfg(test)]
    if let Some(bytes) = super::probe::held() {
        return bytes;
    }
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

impl Budget {
    pub fn new(time: Duration, megabytes: u64, interrupted: Arc<AtomicBool>) -> Self {
        Budget {
            start: Instant::now(),
            time,
            megabytes,
            resident_at_start: resident_bytes(),
            room_at_start: address_space::room(),
            next_reading: Arc::new(AtomicU64::new(MILLISECONDS_PER_MEMORY_READING)),
            interrupted,
            gauge: None,
            task: None,
        }
    }

    pub fn reporting_to(self, gauge: Option<Gauge>) -> Self {
        Budget { gauge, ..self }
    }

    /// The same budget, for a piece of work whose progress is shown under `label`. The task ends
    /// when the result, its clones and their meters are dropped.
    pub fn task(&self, label: &'static str, extent: Extent) -> Budget {
        Budget {
            task: self.gauge.as_ref().map(|gauge| gauge.begin(label, extent)),
            ..self.clone()
        }
    }

    /// Reports so many more `Extent::Units` as done. Threads share the count, so a hot loop
    /// reports once for a block of items.
    #[inline]
    pub fn advance(&self, units: usize) {
        if let Some(task) = &self.task {
            task.advance(units);
        }
    }

    /// Reports the unit with this number, in a loop that meets each number once in any order.
    #[inline]
    pub fn pass(&self, number: usize) {
        if number % UNITS_PER_REPORT == UNITS_PER_REPORT - 1 {
            self.advance(UNITS_PER_REPORT);
        }
    }

    /// Reports that an `Extent::Text` is read up to `piece`, if that is a part of it.
    #[inline]
    pub fn reach(&self, piece: &str) {
        if let Some(task) = &self.task {
            task.reach(piece);
        }
    }

    /// A meter for one thread's loop, with no limit on steps.
    pub fn meter(&self) -> Meter {
        self.steps(u64::MAX)
    }

    /// A meter that fails with `Fault::Steps` after `limit` steps.
    pub fn steps(&self, limit: u64) -> Meter {
        Meter {
            budget: self.clone(),
            used: Cell::new(0),
            next_check: Cell::new(0),
            unchecked: Cell::new(0),
            limit: Cell::new(limit),
        }
    }

    /// The same budget, but with no more than so many seconds from now.
    pub fn at_most(&self, seconds: f64) -> Budget {
        Budget {
            time: self.time.min(
                Duration::try_from_secs_f64(seconds)
                    .unwrap_or(self.time)
                    .saturating_add(self.start.elapsed()),
            ),
            ..self.clone()
        }
    }

    pub fn seconds(&self) -> f64 {
        self.time.as_secs_f64()
    }

    /// The time that has passed, unless the user has interrupted or less than `needed` is left.
    fn elapsed(&self, needed: Duration) -> Result<Duration> {
        if self.interrupted.load(Relaxed) {
            return Err(Fault::Interrupted.error("interrupted"));
        }
        let elapsed = self.start.elapsed();
        if elapsed.saturating_add(needed) <= self.time {
            return Ok(elapsed);
        }
        let seconds = (self.time.as_secs_f64() * 1e3).round() / 1e3;
        let message = if elapsed > self.time {
            format!("the time budget of {seconds} s ran out")
        } else {
            format!("this needs more than the time budget of {seconds} s")
        };
        Err(Fault::Budget
            .error(message)
            .help("raise it with `--timeout SECONDS` or `:set timeout SECONDS`"))
    }

    pub fn check(&self) -> Result<()> {
        let elapsed = self.elapsed(Duration::ZERO)?;
        // What a probe sees must not depend on the clock.
        #[cfg(test)]
        if super::probe::held().is_some() {
            return self.reserve(0);
        }
        let now = elapsed.as_millis() as u64;
        if now >= self.next_reading.load(Relaxed) {
            self.reserve(0)?;
            self.next_reading
                .store(now + MILLISECONDS_PER_MEMORY_READING, Relaxed);
        }
        Ok(())
    }

    /// Nothing if an attempt ran into a limit of its own. The end of this budget is still an error.
    pub fn unless_exhausted<T>(&self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if error.is_exhaustion() => self.check().map(|()| None),
            other => other.map(Some),
        }
    }

    /// Fails unless there is room for `bytes` more, and time to fill and free them. Called before
    /// work that cannot poll, such as laying out a result.
    pub fn afford(&self, bytes: u64) -> Result<()> {
        self.elapsed(Duration::ZERO)?;
        self.reserve(bytes)?;
        self.elapsed(Duration::from_secs_f64(
            bytes as f64 / BYTES_HANDLED_PER_SECOND,
        ))
        .map(drop)
    }

    /// Fails unless `bytes` more fit. Called before a large allocation, which polling would notice
    /// too late.
    pub fn reserve(&self, bytes: u64) -> Result<()> {
        let used = resident_bytes().saturating_sub(self.resident_at_start);
        if used.saturating_add(bytes) >> 20 < self.megabytes {
            return self.reserve_address_space(bytes);
        }
        let message = format!(
            "this needs more than the memory budget of {} MB",
            self.megabytes
        );
        Err(Fault::Budget
            .error(message)
            .help("raise it with `--memory MB` or `:set memory MB`"))
    }

    fn reserve_address_space(&self, bytes: u64) -> Result<()> {
        let Some((before, now)) = self.room_at_start.zip(address_space::room()) else {
            return Ok(());
        };
        let share = before / STATEMENTS_IN_ROOM;
        if before.saturating_sub(now).saturating_add(bytes) <= share {
            return Ok(());
        }
        let message = format!(
            "this needs more than the {} MB that the system's limit on memory leaves for it",
            share >> 20
        );
        Err(Fault::Budget
            .error(message)
            .help("raise `ulimit -v` or `ulimit -d`, or `:drop` what is large"))
    }
}

/// Counts the steps of one thread, and checks the budget every so often.
pub struct Meter {
    budget: Budget,
    used: Cell<u64>,
    next_check: Cell<u64>,
    /// The items that were polled since the last check for them.
    unchecked: Cell<u64>,
    limit: Cell<u64>,
}

impl Meter {
    #[inline]
    pub fn step(&self) -> Result<()> {
        self.spend(1)
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.used.set(self.used.get().saturating_add(steps as u64));
        if self.used.get() < self.next_check.get() {
            Ok(())
        } else {
            self.check()
        }
    }

    #[cold]
    fn check(&self) -> Result<()> {
        if self.used.get() > self.limit.get() {
            return Err(Fault::Steps.error("the work grew too large"));
        }
        self.budget.check()?;
        self.next_check.set(
            self.used
                .get()
                .saturating_add(STEPS_PER_CHECK)
                .min(self.limit.get()),
        );
        Ok(())
    }

    /// The result of `work`, unless it takes more than `steps`. A limit that is already in force
    /// stays so.
    pub fn within<T>(&self, steps: u64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let outer = self.limit.get();
        self.limit
            .set(outer.min(self.used.get().saturating_add(steps)));
        self.next_check
            .set(self.next_check.get().min(self.limit.get()));
        let result = work();
        let inner = self.limit.replace(outer);
        match result {
            Err(error) if error.fault == Fault::Steps && inner < outer => {
                // Steps that were asked for in advance and refused were not taken.
                self.used.set(self.used.get().min(inner));
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// Counts steps that were taken elsewhere. They are noticed at the next step.
    pub fn owe(&self, steps: u64) {
        self.used.update(|used| used.saturating_add(steps));
    }

    pub fn used(&self) -> u64 {
        self.used.get()
    }

    /// The steps that may still be taken.
    pub fn left(&self) -> u64 {
        self.limit.get().saturating_sub(self.used.get())
    }

    /// Allows `steps` more from now on.
    pub fn allow(&self, steps: u64) {
        self.limit.set(self.used.get().saturating_add(steps));
        self.next_check
            .set(self.next_check.get().min(self.limit.get()));
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }
}

impl Poll for Meter {
    type Stop = Error;

    #[inline]
    fn poll(&self, items: usize) -> Result<()> {
        let unchecked = self.unchecked.get().saturating_add(items as u64);
        if unchecked < STEPS_PER_CHECK {
            self.unchecked.set(unchecked);
            return Ok(());
        }
        self.unchecked.set(0);
        if let Some(task) = &self.budget.task {
            task.poll(unchecked as usize);
        }
        self.budget.check()
    }

    #[inline]
    fn reserve(&self, bytes: usize) -> Result<()> {
        if bytes < LEAST_RESERVATION {
            return Ok(());
        }
        self.budget.check()?;
        self.budget.reserve(bytes as u64)
    }
}
