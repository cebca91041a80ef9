//! A kernel on the loopback address, and a client that shares no code with it.

use std::net::{TcpListener, TcpStream};
use std::process::Child;
use std::time::Duration;

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use tokio::time::{sleep, timeout};
use zeromq::prelude::*;
use zeromq::{DealerSocket, ReqSocket, SubSocket, ZmqMessage};

use crate::sandbox::Sandbox;

pub const KEY: &str = "a key";
/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const PAUSE: Duration = Duration::from_millis(50);

/// A process that does not outlive its test.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Client {
    pub shell: DealerSocket,
    pub control: DealerSocket,
    pub heartbeat: ReqSocket,
    iopub: SubSocket,
    pub process: Process,
    _sandbox: Sandbox,
}

pub struct Received {
    pub kind: String,
    /// The `msg_id` of the request.
    pub parent: Value,
    pub content: Value,
}

/// A connection file with ports that were free just now.
pub fn connection() -> Value {
    let mut file = json!({ "transport": "tcp", "ip": "127.0.0.1", "key": KEY });
    let names = ["shell", "control", "iopub", "stdin", "hb"];
    let listeners = names.map(|_| TcpListener::bind("127.0.0.1:0").unwrap());
    for (name, listener) in names.iter().zip(&listeners) {
        file[format!("{name}_port")] = listener.local_addr().unwrap().port().into();
    }
    file
}

fn signature(key: &str, parts: &[Bytes]) -> String {
    let mut signer = Hmac::<sha2::Sha256>::new_from_slice(key.as_bytes()).unwrap();
    signer.update(&parts.concat());
    hex::encode(signer.finalize().into_bytes())
}

/// The frames of a request whose content may be any text.
pub fn frames(key: &str, id: &str, kind: &str, content: &str) -> ZmqMessage {
    let header = json!({ "msg_id": id, "msg_type": kind }).to_string();
    let parts = [header, "{}".into(), "{}".into(), content.into()].map(Bytes::from);
    let mut frames = vec!["<IDS|MSG>".into(), signature(key, &parts).into()];
    frames.extend(parts);
    frames.try_into().unwrap()
}

/// Returns the `msg_id`.
pub async fn send(socket: &mut DealerSocket, kind: &str, content: Value) -> String {
    let id = uuid::Uuid::new_v4().to_string();
    let frames = frames(KEY, &id, kind, &content.to_string());
    socket.send(frames).await.unwrap();
    id
}

pub async fn receive(socket: &mut impl SocketRecv) -> Received {
    let message = timeout(PATIENCE, socket.recv()).await.unwrap().unwrap();
    let frames = message.into_vec();
    let (start, parts) = frames.split_at(frames.len() - 4);
    assert_eq!(start[start.len() - 1], signature(KEY, parts));
    let part = |i: usize| serde_json::from_slice::<Value>(&parts[i]).unwrap();
    Received {
        kind: part(0)["msg_type"].as_str().unwrap().into(),
        parent: part(1)["msg_id"].clone(),
        content: part(3),
    }
}

async fn connect<S: Socket>(port: &Value) -> S {
    let address = format!("127.0.0.1:{port}");
    let listening = async {
        while TcpStream::connect(&address).is_err() {
            sleep(PAUSE).await;
        }
    };
    timeout(PATIENCE, listening).await.unwrap();
    let mut socket = S::new();
    socket.connect(&format!("tcp://{address}")).await.unwrap();
    socket
}

impl Client {
    pub async fn start() -> Self {
        let sandbox = Sandbox::new();
        let file = connection();
        sandbox.write("connection.json", file.to_string());
        let mut command = sandbox.command();
        command.args(["--kernel", "connection.json"]);
        let mut client = Client {
            process: Process(command.spawn().unwrap()),
            heartbeat: connect(&file["hb_port"]).await,
            shell: connect(&file["shell_port"]).await,
            control: connect(&file["control_port"]).await,
            iopub: connect(&file["iopub_port"]).await,
            _sandbox: sandbox,
        };
        client.iopub.subscribe("").await.unwrap();
        // What is published before the subscription arrives is lost.
        loop {
            send(&mut client.shell, "kernel_info_request", json!({})).await;
            receive(&mut client.shell).await;
            if timeout(PAUSE, client.iopub.recv()).await.is_ok() {
                return client;
            }
        }
    }

    /// What is published about a request, from `busy` up to `idle` or a message of the kind `last`.
    pub async fn published(&mut self, id: &str, last: &str) -> Vec<Received> {
        let mut all = Vec::new();
        loop {
            let message = receive(&mut self.iopub).await;
            let is_last = message.kind == last || message.content["execution_state"] == "idle";
            if message.parent == id {
                all.push(message);
                if is_last {
                    assert_eq!(all[0].content["execution_state"], "busy");
                    return all;
                }
            }
        }
    }

    /// The content of the reply, and what was published between `busy` and `idle`.
    pub async fn ask(&mut self, kind: &str, content: Value) -> (Value, Vec<Received>) {
        let id = send(&mut self.shell, &format!("{kind}_request"), content).await;
        let reply = receive(&mut self.shell).await;
        assert_eq!(reply.parent, id);
        assert_eq!(reply.kind, format!("{kind}_reply"));
        let mut published = self.published(&id, "").await;
        published.pop();
        (reply.content, published.split_off(1))
    }

    pub async fn run(&mut self, code: &str) -> (Value, Vec<Received>) {
        self.ask("execute", json!({ "code": code })).await
    }
}
