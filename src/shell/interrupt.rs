//! Ctrl-C as a flag. Where no handler can be set it ends the process, which is the next best thing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// From now on, Ctrl-C raises the flag. Only the first call counts.
///
/// `ctrlc` would start a thread for this, which a short script notices.
#[cfg(unix)]
pub fn raise_on_ctrl_c(flag: Arc<AtomicBool>) {
    static FLAG: std::sync::OnceLock<Arc<AtomicBool>> = std::sync::OnceLock::new();
    extern "C" fn raise(_: libc::c_int) {
        if let Some(flag) = FLAG.get() {
            flag.store(true, Relaxed);
        }
    }
    _ = FLAG.set(flag);
    // SAFETY: all zeros are a valid `sigaction`, and the handler neither blocks nor allocates.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = raise as extern "C" fn(libc::c_int) as libc::sighandler_t;
        action.sa_flags = libc::SA_RESTART;
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}

#[cfg(not(unix))]
pub fn raise_on_ctrl_c(flag: Arc<AtomicBool>) {
    _ = ctrlc::set_handler(move || flag.store(true, Relaxed));
}
