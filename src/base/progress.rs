//! How far long work has come. The work reports to its `Budget`, and whoever gave that budget a
//! `Gauge` may read it from another thread. Without a gauge, nothing is kept.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

/// How a task is measured.
pub enum Extent {
    Unknown,
    /// So many units, which the work reports with `Budget::advance`.
    Units(usize),
    /// About so many items, which its meters count as they are polled.
    Polls(usize),
    /// The addresses of a text, in which the work reports its place with `Budget::reach`.
    Text(Range<usize>),
}

impl Extent {
    pub fn of_text(text: &str) -> Self {
        let start = text.as_ptr() as usize;
        Extent::Text(start..start + text.len())
    }

    fn total(&self) -> usize {
        match self {
            Extent::Unknown => 0,
            Extent::Units(total) | Extent::Polls(total) => *total,
            Extent::Text(addresses) => addresses.len(),
        }
    }
}

pub(super) struct Task {
    label: &'static str,
    extent: Extent,
    start: Instant,
    done: AtomicUsize,
}

impl Task {
    pub fn advance(&self, units: usize) {
        if let Extent::Units(_) = self.extent {
            self.done.fetch_add(units, Relaxed);
        }
    }

    pub fn poll(&self, items: usize) {
        if let Extent::Polls(_) = self.extent {
            self.done.fetch_add(items, Relaxed);
        }
    }

    #[inline]
    pub fn reach(&self, piece: &str) {
        let address = piece.as_ptr() as usize;
        if let Extent::Text(addresses) = &self.extent
            && addresses.contains(&address)
        {
            self.done.store(address - addresses.start, Relaxed);
        }
    }

    fn reading(&self) -> Reading {
        let total = self.extent.total();
        let done = self.done.load(Relaxed).min(total);
        Reading {
            label: self.label,
            fraction: (total > 0).then(|| done as f64 / total as f64),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Reading {
    /// What is being done, such as "counting".
    pub label: &'static str,
    pub fraction: Option<f64>,
}

/// The tasks that are under way, the outermost first. Clones share them.
#[derive(Clone, Default)]
pub struct Gauge(Arc<Mutex<Vec<Weak<Task>>>>);

impl Gauge {
    /// The task lasts for as long as somebody holds it.
    pub(super) fn begin(&self, label: &'static str, extent: Extent) -> Arc<Task> {
        let task = Arc::new(Task {
            label,
            extent,
            start: Instant::now(),
            done: AtomicUsize::new(0),
        });
        let mut tasks = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        tasks.retain(|task| task.strong_count() > 0);
        tasks.push(Arc::downgrade(&task));
        task
    }

    /// Of the tasks that have run for `age`: the outermost with a fraction, or else the outermost.
    pub fn read(&self, age: Duration) -> Option<Reading> {
        let tasks = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        tasks
            .iter()
            .filter_map(Weak::upgrade)
            .filter(|task| task.start.elapsed() >= age)
            .map(|task| task.reading())
            .min_by_key(|reading| reading.fraction.is_none())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Poll;
    use crate::testing::budget;

    #[test]
    fn the_outermost_fraction_shows_while_its_task_lasts() {
        let gauge = Gauge::default();
        let read = || {
            gauge
                .read(Duration::ZERO)
                .map(|own| (own.label, own.fraction))
        };
        let whole = budget().reporting_to(Some(gauge.clone()));
        let loading = whole.task("loading", Extent::Unknown);
        let text = "abcd";
        let reading = loading.task("reading", Extent::of_text(text));
        reading.reach(&text[1..]);
        reading.reach(&String::from("another text"));
        let counting = reading.task("counting", Extent::Units(4));
        counting.meter().budget().advance(3);
        assert_eq!(read(), Some(("reading", Some(0.25))));
        assert_eq!(gauge.read(Duration::MAX), None);
        drop(reading);
        assert_eq!(read(), Some(("counting", Some(0.75))));
        counting.advance(3);
        assert_eq!(read(), Some(("counting", Some(1.0))));
        drop(counting);
        assert_eq!(read(), Some(("loading", None)));
        drop(loading);
        assert_eq!(read(), None);
        let meter = whole.task("generating", Extent::Polls(1 << 30)).meter();
        meter.poll(1 << 29).unwrap();
        assert_eq!(read(), Some(("generating", Some(0.5))));
    }
}
