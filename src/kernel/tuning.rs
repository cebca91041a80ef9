//! The times and sizes of the kernel.

use std::time::Duration;

/// A failed cell waits this long before it replies, and aborts the cells that have come by then.
/// focal can fail sooner than "Run All" has sent the next cell, which would then run.
pub const QUEUE_GRACE: Duration = Duration::from_millis(100);
/// The sockets stay open this long after the last message is queued, so that it is written out.
pub const LINGER: Duration = Duration::from_millis(100);
/// A kernel outlives the Jupyter that started it by at most this time.
pub const PARENT_TICK: Duration = Duration::from_secs(1);
/// A message that repeats one of so many before it is ignored. Their signatures take a few MB.
pub const REMEMBERED_SIGNATURES: usize = 1 << 16;
