//! What Jupyter knows about the kernel: the file that registers it, and what it says of itself.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::message::PROTOCOL;
use crate::base::{Fault, Result, disk};
use crate::notebook::jupyter::ipynb::{KERNEL, language_info};
use crate::session::Preferences;

pub(super) fn kernel_info() -> Value {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "status": "ok",
        "protocol_version": PROTOCOL,
        "implementation": KERNEL,
        "implementation_version": version,
        "language_info": language_info(),
        "banner": format!("focal {version}. :help lists the commands."),
        "debugger": false,
        "help_links": [],
    })
}

/// The folder in which Jupyter seeks this user's data.
fn data_folder() -> Option<PathBuf> {
    let setting = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    if let Some(folder) = setting("JUPYTER_DATA_DIR") {
        return Some(folder.into());
    }
    let is_off = ["no", "n", "false", "off", "0", "0.0"];
    let follows_platform = setting("JUPYTER_PLATFORM_DIRS")
        .is_some_and(|value| !is_off.iter().any(|word| value.eq_ignore_ascii_case(word)));
    Some(match std::env::consts::OS {
        "macos" if !follows_platform => dirs::home_dir()?.join("Library/Jupyter"),
        "windows" if !follows_platform => dirs::data_dir()?.join("jupyter"),
        _ => dirs::data_local_dir()?.join("jupyter"),
    })
}

/// Registers this binary as the kernel, with this budget. Returns the file that it wrote.
pub fn install(preferences: &Preferences) -> Result<PathBuf> {
    let folder = data_folder().ok_or_else(|| {
        Fault::File.error("Jupyter has no data folder: set HOME or JUPYTER_DATA_DIR")
    })?;
    let program = std::env::current_exe().ok();
    let program = program.as_deref().and_then(|path| path.to_str());
    let program = program
        .ok_or_else(|| Fault::File.error("the path of this program is unknown, or not Unicode"))?;
    let spec = json!({
        "argv": [
            program,
            "--timeout", preferences.timeout.as_secs_f64().to_string(),
            "--memory", preferences.megabytes.to_string(),
            "--kernel", "{connection_file}",
        ],
        "display_name": KERNEL,
        "language": KERNEL,
        // A signal works too, but not on Windows.
        "interrupt_mode": "message",
    });
    let folder = folder.join("kernels").join(KERNEL);
    disk::create_folder(&folder)?;
    let path = folder.join("kernel.json");
    disk::write(&path, format!("{spec:#}\n"))?;
    Ok(path)
}
