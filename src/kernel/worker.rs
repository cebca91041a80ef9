//! The requests of the shell channel, one at a time, each between `busy` and `idle`.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::SeqCst;

use serde_json::{Map, Value, json};

use super::cell::{self, Failure};
use super::editor::{self, Place};
use super::history::History;
use super::message::{Channel, Message, Request};
use super::network::Link;
use super::spec;
use super::tuning::QUEUE_GRACE;
use crate::base::{Fault, Result, bug};
use crate::notebook::jupyter::display::Display;
use crate::session::Session;

struct Worker {
    session: Session,
    link: Link,
    history: History,
    /// The requests that were waiting when a cell failed. The cells among them are not run.
    behind_failure: VecDeque<Request>,
}

/// Returns when the kernel is shut down.
pub fn work(session: Session, link: Link) {
    let starting = json!({ "execution_state": "starting" });
    link.send(Message::broadcast("status", starting));
    let mut worker = Worker {
        session,
        link,
        history: History::default(),
        behind_failure: VecDeque::new(),
    };
    loop {
        let waiting = worker.behind_failure.pop_front();
        let is_aborted = waiting.is_some();
        let Some(request) = waiting.or_else(|| worker.link.requests.recv().ok()) else {
            return;
        };
        // An interrupt is for the request during which it came. That of a shutdown may be cleared
        // too, so the check comes after this.
        worker.session.interrupted.store(false, SeqCst);
        if worker.link.is_closing() {
            return;
        }
        worker.handle(&request, is_aborted);
        if request.kind() == "shutdown_request" {
            return;
        }
    }
}

fn code(request: &Request) -> Result<&str> {
    let code = request.content["code"].as_str();
    code.ok_or_else(|| Fault::Input.error("the request has no `code`"))
}

fn place(request: &Request) -> Result<Place<'_>> {
    let cursor = request.content["cursor_pos"].as_u64();
    Ok(Place::new(code(request)?, cursor))
}

impl Worker {
    fn handle(&mut self, request: &Request, is_aborted: bool) {
        self.link.send(request.status("busy"));
        let answer = bug::guard("the kernel", || self.answer(request, is_aborted)).flatten();
        let content = answer.unwrap_or_else(|error| Some(Failure::from(error).reply()));
        if let Some(mut content) = content {
            // A count would make an aborted cell look as if it had run.
            if request.kind() == "execute_request" && !is_aborted {
                content["execution_count"] = self.history.count().into();
            }
            self.link.send(request.reply(Channel::Shell, content));
        }
        self.link.send(request.status("idle"));
    }

    /// The content of the reply, if the request has one.
    fn answer(&mut self, request: &Request, is_aborted: bool) -> Result<Option<Value>> {
        Ok(Some(match request.kind() {
            "execute_request" if is_aborted => json!({ "status": "aborted" }),
            "execute_request" => self.execute(request, code(request)?),
            "complete_request" => editor::complete(&self.session, &place(request)?),
            "inspect_request" => editor::inspect(&self.session, &place(request)?),
            "is_complete_request" => editor::is_complete(code(request)?),
            "history_request" => self.history.reply(&request.content),
            "kernel_info_request" => spec::kernel_info(),
            "comm_info_request" => json!({ "status": "ok", "comms": {} }),
            "shutdown_request" => {
                json!({ "status": "ok", "restart": request.flag("restart", false) })
            }
            "comm_open" => {
                // There are no targets, so the client must be told to close its end.
                let content = json!({ "comm_id": request.content["comm_id"], "data": {} });
                self.link.send(request.broadcast("comm_close", content));
                return Ok(None);
            }
            _ => return Ok(None),
        }))
    }

    fn execute(&mut self, request: &Request, code: &str) -> Value {
        let is_silent = request.flag("silent", false);
        let is_stored = !is_silent && request.flag("store_history", true);
        if is_stored {
            self.history.push(code);
        }
        let count = self.history.count();
        let publish = |kind: &str, content: Value| {
            if !is_silent {
                self.link.send(request.broadcast(kind, content));
            }
        };
        let input = json!({ "code": code, "execution_count": count });
        publish("execute_input", input);
        let show = |display: Display, is_result: bool| {
            if is_result && is_stored {
                self.history.set_output(display.text());
            }
            let (kind, content) = display.output(is_result.then_some(count));
            publish(kind, content);
        };
        match cell::run(&mut self.session, code, show) {
            Ok(ending) => json!({
                "status": "ok",
                "payload": Vec::from_iter(ending.payload()),
                "user_expressions": self.expressions(request),
            }),
            Err(failure) => {
                publish("error", failure.content());
                if !is_silent && request.flag("stop_on_error", true) {
                    std::thread::sleep(QUEUE_GRACE);
                    self.behind_failure.extend(self.link.requests.try_iter());
                }
                failure.reply()
            }
        }
    }

    /// The results of the statements that a client sends along with a cell. They change nothing.
    fn expressions(&self, request: &Request) -> Map<String, Value> {
        let result = |statement: &Value| match cell::preview(
            &self.session,
            statement.as_str().unwrap_or_default(),
        ) {
            Ok(display) => json!({ "status": "ok", "data": display.data, "metadata": {} }),
            Err(error) => Failure::from(error).reply(),
        };
        let asked = request.content["user_expressions"].as_object();
        let asked = asked.into_iter().flatten();
        asked.map(|(key, own)| (key.clone(), result(own))).collect()
    }
}
