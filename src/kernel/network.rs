//! The five sockets, on a thread that is never busy. It echoes the heartbeat, answers the control
//! channel, and carries the other messages to and from the worker.

use std::net::SocketAddr;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};

use serde_json::json;
use tokio::runtime::Runtime;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use zeromq::prelude::*;
use zeromq::{Endpoint, PubSocket, RouterSocket, ZmqMessage};

use super::connection::Connection;
use super::message::{Channel, Message, Request, Wire};
use super::spec;
use super::tuning::{LINGER, PARENT_TICK};
use crate::base::{Fault, Result};

/// The worker's end. The network stops when this is dropped.
pub struct Link {
    /// Those of the shell channel. They end when the kernel is to shut down.
    pub requests: mpsc::Receiver<Request>,
    outbox: UnboundedSender<Message>,
    is_closing: Arc<AtomicBool>,
}

impl Link {
    pub fn send(&self, message: Message) {
        // Without the network the requests end too, and so does the worker.
        _ = self.outbox.send(message);
    }

    /// Whether the requests that still wait are to be dropped.
    pub fn is_closing(&self) -> bool {
        self.is_closing.load(SeqCst)
    }
}

pub struct Network {
    runtime: Runtime,
    sockets: Sockets,
}

struct Sockets {
    shell: RouterSocket,
    control: RouterSocket,
    iopub: PubSocket,
    /// Clients connect to it, but focal never asks for input.
    stdin: RouterSocket,
    heartbeat: RouterSocket,
    wire: Wire,
    /// `None` once the kernel is shutting down.
    worker: Option<mpsc::Sender<Request>>,
    outbox: UnboundedReceiver<Message>,
    interrupted: Arc<AtomicBool>,
    is_closing: Arc<AtomicBool>,
}

async fn listen<S: Socket>(address: SocketAddr) -> Result<S> {
    let mut socket = S::new();
    let endpoint = Endpoint::from_tcp_addr(address).to_string();
    match socket.bind(&endpoint).await {
        Ok(_) => Ok(socket),
        Err(error) => Err(Fault::File.error(format!("cannot listen on {address}: {error}"))),
    }
}

/// The parent process, if Jupyter wants the kernel to end with it.
fn parent() -> Option<u32> {
    #[cfg(unix)]
    return std::env::var_os("JPY_PARENT_PID").map(|_| std::os::unix::process::parent_id());
    #[cfg(not(unix))]
    None
}

impl Network {
    pub fn bind(connection: &Connection, interrupted: Arc<AtomicBool>) -> Result<(Self, Link)> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()
            .map_err(|error| Fault::File.error(format!("cannot use the network: {error}")))?;
        let (worker, requests) = mpsc::channel();
        let (sender, outbox) = unbounded_channel();
        let link = Link {
            requests,
            outbox: sender,
            is_closing: Arc::default(),
        };
        let sockets: Result<Sockets> = runtime.block_on(async {
            Ok(Sockets {
                shell: listen(connection.shell).await?,
                control: listen(connection.control).await?,
                iopub: listen(connection.iopub).await?,
                stdin: listen(connection.stdin).await?,
                heartbeat: listen(connection.heartbeat).await?,
                wire: Wire::new(&connection.key),
                worker: Some(worker),
                outbox,
                interrupted,
                is_closing: link.is_closing.clone(),
            })
        });
        let sockets = sockets?;
        Ok((Network { runtime, sockets }, link))
    }

    pub fn run(self) {
        self.runtime.block_on(self.sockets.serve());
    }
}

impl Sockets {
    async fn serve(mut self) {
        let first_parent = parent();
        let mut tick = tokio::time::interval(PARENT_TICK);
        loop {
            tokio::select! {
                message = self.outbox.recv() => match message {
                    Some(message) => self.send(message).await,
                    None => break,
                },
                Ok(frames) = self.shell.recv() => self.pass_on(frames),
                Ok(frames) = self.control.recv() => self.obey(frames).await,
                Ok(ping) = self.heartbeat.recv() => drop(self.heartbeat.send(ping).await),
                Ok(_) = self.stdin.recv() => {}
                _ = tick.tick() => {
                    if parent() != first_parent {
                        self.close();
                    }
                }
            }
        }
        tokio::time::sleep(LINGER).await;
    }

    async fn send(&mut self, message: Message) {
        let channel = message.channel;
        let Ok(frames) = ZmqMessage::try_from(self.wire.write(message)) else {
            return;
        };
        // A client that has gone away misses its reply.
        _ = match channel {
            Channel::Shell => self.shell.send(frames).await,
            Channel::Control => self.control.send(frames).await,
            Channel::Broadcast => self.iopub.send(frames).await,
        };
    }

    fn pass_on(&mut self, frames: ZmqMessage) {
        if let Some(request) = self.wire.read(&frames.into_vec())
            && let Some(worker) = &self.worker
        {
            _ = worker.send(request);
        }
    }

    async fn obey(&mut self, frames: ZmqMessage) {
        let Some(request) = self.wire.read(&frames.into_vec()) else {
            return;
        };
        let content = match request.kind() {
            "kernel_info_request" => spec::kernel_info(),
            "interrupt_request" => {
                self.interrupted.store(true, SeqCst);
                json!({ "status": "ok" })
            }
            "shutdown_request" => {
                self.close();
                json!({ "status": "ok", "restart": request.flag("restart", false) })
            }
            _ => return,
        };
        self.send(request.status("busy")).await;
        self.send(request.reply(Channel::Control, content)).await;
        self.send(request.status("idle")).await;
    }

    /// Makes the worker stop, whatever it is doing.
    fn close(&mut self) {
        self.is_closing.store(true, SeqCst);
        self.interrupted.store(true, SeqCst);
        self.worker = None;
    }
}
