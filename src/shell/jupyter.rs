//! `--install-kernel` and `--kernel`. Each returns the exit status.

use std::path::Path;

use super::runner::Runner;
use crate::base::text;
use crate::kernel;

pub fn install(runner: &mut Runner) -> u8 {
    match kernel::spec::install(&runner.session.preferences) {
        Ok(path) if runner.console.json => {
            let object = serde_json::json!({ "ok": true, "path": path.to_string_lossy() });
            runner.console.print(&format!("{object}\n"));
        }
        Ok(path) => runner.console.print(&format!(
            "wrote {}\nIn Jupyter, choose the kernel \"focal\".\n",
            text::printable(&path.to_string_lossy())
        )),
        Err(error) => runner.fail(&error),
    }
    runner.status
}

pub fn serve(runner: &mut Runner, connection: &Path) -> u8 {
    // Jupyter shows the colours of an error, although it is no terminal.
    colored::control::set_override(true);
    if let Err(error) = kernel::serve(connection, runner.session.clone()) {
        runner.fail(&error);
    }
    runner.status
}
