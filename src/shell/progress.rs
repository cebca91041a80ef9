//! A line on the terminal that shows that long work is going on, and how far it has come.

use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::keyboard;
use super::tuning::{PROGRESS_BAR, PROGRESS_DELAY, PROGRESS_TICK};
use crate::base::progress::{Gauge, Reading};
use crate::outcome::text::TextView;
use crate::session::Session;

const CLEAR: &str = "\r\x1b[K";

/// A gauge, if there is a person to see the line.
pub fn gauge(json: bool) -> Option<Gauge> {
    (!json && stderr().is_terminal() && !keyboard::is_dumb()).then(Gauge::default)
}

/// Shows the line while `work` runs, if the session has a gauge.
pub fn during<T>(session: &mut Session, work: impl FnOnce(&mut Session) -> T) -> T {
    let Some(gauge) = session.gauge.clone() else {
        return work(session);
    };
    let ascii = session.preferences.ascii;
    let (done, waiting) = channel::<()>();
    let start = Instant::now();
    std::thread::scope(|scope| {
        // If no thread can be had, the work goes without its line.
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            let mut ticks = 0;
            let mut wait = PROGRESS_DELAY;
            while waiting.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let line = Line {
                    reading: gauge.read(PROGRESS_TICK),
                    elapsed: start.elapsed(),
                    ticks,
                    ascii,
                };
                _ = stderr().write_all(format!("{CLEAR}{}", line.within(room())).as_bytes());
                ticks += 1;
                wait = PROGRESS_TICK;
            }
            if ticks > 0 {
                _ = stderr().write_all(CLEAR.as_bytes());
            }
        });
        let _done = done;
        work(session)
    })
}

/// The columns for the line. One that wrapped could not be cleared, so two stay free for the echo
/// of Ctrl-C, and one for the cursor.
fn room() -> usize {
    let size = terminal_size::terminal_size_of(stderr());
    let width = size.map_or(TextView::PAPER.width, |(width, _)| width.0.into());
    width.saturating_sub("^C ".len())
}

struct Line {
    reading: Option<Reading>,
    elapsed: Duration,
    ticks: usize,
    ascii: bool,
}

impl Line {
    /// The fullest wording that fits.
    fn within(&self, room: usize) -> String {
        let label = self.reading.as_ref().map_or("working", |own| own.label);
        let seconds = format!("{:.1} s", self.elapsed.as_secs_f64());
        let (full, short) = match self.reading.as_ref().and_then(|own| own.fraction) {
            Some(fraction) => {
                // Work that is still going on is not at 100%.
                let percent = ((fraction * 100.0) as usize).min(99);
                let bar = self.bar(percent);
                let full = format!("{label} {bar} {percent:2}%, {seconds}");
                (full, format!("{label} {percent:2}%"))
            }
            None => {
                let spinner = ['|', '/', '-', '\\'][self.ticks % 4];
                let short = format!("{spinner} {label}");
                (format!("{short} for {seconds}"), short)
            }
        };
        [format!("{full}; Ctrl-C stops it"), full]
            .into_iter()
            .find(|text| text.chars().count() <= room)
            .unwrap_or_else(|| short.chars().take(room).collect())
    }

    fn bar(&self, percent: usize) -> String {
        let [done, left] = if self.ascii {
            ["#", "-"]
        } else {
            ["█", "░"]
        };
        let filled = percent * PROGRESS_BAR / 100;
        done.repeat(filled) + &left.repeat(PROGRESS_BAR - filled)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(fraction: Option<f64>) -> Line {
        Line {
            reading: Some(Reading {
                label: "counting",
                fraction,
            }),
            elapsed: Duration::from_millis(1500),
            ticks: 1,
            ascii: true,
        }
    }

    #[test]
    fn the_line_says_as_much_as_fits() {
        let half = line(Some(0.5));
        let full = "counting ##########---------- 50%, 1.5 s";
        assert_eq!(half.within(77), format!("{full}; Ctrl-C stops it"));
        assert_eq!(half.within(40), full);
        assert_eq!(half.within(39), "counting 50%");
        assert_eq!(line(Some(1.0)).within(20), "counting 99%");
        assert_eq!(line(None).within(30), "/ counting for 1.5 s");
        for room in 0..80 {
            assert!(half.within(room).len() <= room && line(None).within(room).len() <= room);
        }
    }
}
