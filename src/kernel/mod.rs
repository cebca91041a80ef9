//! The Jupyter kernel: a session that is driven by the messages of protocol 5.4.
//!
//! `spec` registers the kernel, and Jupyter starts it with a `connection` file. Two threads then
//! share the work. That of the `network` owns the sockets, and answers what cannot wait: the
//! heartbeat and the control channel. The `worker` has the session, and takes the requests of the
//! shell channel in turn: it runs a `cell`, answers the `editor`, or looks into the `history`.
//! `message` is the form in which all of these travel.

mod cell;
mod connection;
mod editor;
mod history;
mod message;
mod network;
pub mod spec;
mod tuning;
mod worker;

use std::path::Path;

use crate::base::{Fault, Result};
use crate::session::Session;
use connection::Connection;
use network::Network;

/// Serves the clients of a connection file, until one of them shuts the kernel down.
pub fn serve(file: &Path, mut session: Session) -> Result<()> {
    let connection = Connection::read(file, &session.budget())?;
    // The open notebook is a running script, which no statement may write over.
    let notebook = std::env::var_os("JPY_SESSION_NAME");
    session.scripts.extend(notebook.map(Into::into));
    let (network, link) = Network::bind(&connection, session.interrupted.clone())?;
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .spawn_scoped(scope, || network.run())
            .map_err(|error| Fault::Budget.error(format!("cannot start a thread: {error}")))?;
        worker::work(session, link);
        Ok(())
    })
}
