//! The numbers that keep the prompt quick and calm.

use std::time::Duration;

// The screen.

/// A narrower screen is taken to be this wide, so that an error has room to show its place.
pub const MIN_WIDTH: usize = 20;
/// A lower screen is taken to be this high, so that a cut formula still shows some lines.
pub const MIN_HEIGHT: usize = 10;

// The progress line.

/// Shorter work shows no line, which would only flicker. After longer silence focal seems stuck.
pub const PROGRESS_DELAY: Duration = Duration::from_millis(500);
/// The line shows tenths of a second, so drawing it more often adds nothing.
pub const PROGRESS_TICK: Duration = Duration::from_millis(100);
/// The cells of the bar. With these, the whole line fits 80 columns.
pub const PROGRESS_BAR: usize = 20;

// Piped input.

/// An empty line ends a statement if no line follows within this time. A dialogue waits that long
/// for each answer. With less, a script's next line may not have come through the pipe yet.
pub const SILENCE_AFTER_WHOLE: Duration = Duration::from_millis(10);
/// The same inside a bracket or after an operator, where a script nearly always goes on. Without an
/// end, a program that forgot a bracket would wait for its answer for ever.
pub const SILENCE_AFTER_UNFINISHED: Duration = Duration::from_secs(2);
/// While focal waits for input, it notices Ctrl-C within this time.
pub const INTERRUPT_TICK: Duration = Duration::from_millis(20);
/// What a pipe holds on Linux, so that one read empties it.
pub const BYTES_PER_CHUNK: usize = 1 << 16;
/// Reading keeps this far ahead, so that a file never seems silent and an endless source waits.
pub const CHUNKS_AHEAD: usize = 16;

// The line editor.

/// The history is read at every start, so a longer one delays the prompt. The file is cut to this
/// length once by each shell.
pub const HISTORY_LINES: usize = 5000;
/// The line is coloured anew at every key. Input of more bytes is a paste, and stays plain.
pub const MAX_COLOURED: usize = 10_000;
