//! The Jupyter kernel, over its sockets. `tests/jupyter` has the tests with Jupyter's own clients.

mod client;

use serde_json::{Value, json};
use zeromq::prelude::*;

use crate::sandbox::Sandbox;
use client::{Client, KEY, Received, connection, frames, receive, send};

const ENDLESS: &str = ":models (E(x,y)) 9 12";

fn kinds(published: &[Received]) -> Vec<&str> {
    published.iter().map(|message| &*message.kind).collect()
}

#[test]
fn the_kernel_is_registered_where_jupyter_seeks_it() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command();
    command.env("JUPYTER_DATA_DIR", sandbox.path("j"));
    command.args(["--install-kernel", "--timeout", "5"]);
    assert!(command.output().unwrap().status.success());
    let spec: Value = serde_json::from_str(&sandbox.read("j/kernels/focal/kernel.json")).unwrap();
    let arguments = spec["argv"].as_array().unwrap();
    assert_eq!(arguments[1..3], ["--timeout", "5"]);
    assert_eq!(arguments[5..], ["--kernel", "{connection_file}"]);
}

#[test]
fn a_port_that_is_taken_is_an_error() {
    let sandbox = Sandbox::new();
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let mut file = connection();
    file["shell_port"] = taken.local_addr().unwrap().port().into();
    sandbox.write("c.json", file.to_string());
    let run = sandbox.run(&["--kernel", "c.json"], "");
    assert_eq!(run.status, 2);
    assert!(
        run.err.contains("cannot listen on 127.0.0.1:"),
        "{}",
        run.err
    );
}

#[tokio::test]
async fn a_cell_runs_up_to_its_first_error() {
    let mut client = Client::start().await;
    let (reply, published) = client.run("p := L(x)\nq := p & & p\nr := p").await;
    assert_eq!(
        kinds(&published),
        ["execute_input", "display_data", "error"]
    );
    assert_eq!(reply["ename"], "syntax");
    assert_eq!(reply["execution_count"], 1);
    let report = reply["traceback"].to_string();
    assert!(
        report.contains("cell:2:") && report.contains('^'),
        "{report}"
    );
    assert_eq!(client.run("r").await.0["ename"], "name");
    let (_, published) = client.run("q := !p").await;
    assert_eq!(published[1].kind, "execute_result");
    assert_eq!(published[1].content["execution_count"], 3);
    assert_eq!(published[1].content["data"]["text/plain"], "q := ¬p");
}

#[tokio::test]
async fn only_a_stored_cell_is_counted_and_a_silent_one_shows_nothing() {
    let mut client = Client::start().await;
    let expressions = json!({ "good": "B := A", "bad": "B" });
    let cell = json!({ "code": "A := cycle(3)", "silent": true, "user_expressions": expressions });
    let (reply, published) = client.ask("execute", cell).await;
    assert!(published.is_empty());
    assert_eq!(reply["user_expressions"]["good"]["status"], "ok");
    assert_eq!(reply["user_expressions"]["bad"]["status"], "error");
    let cell = json!({ "code": "A", "store_history": false });
    let (reply, published) = client.ask("execute", cell).await;
    assert_eq!(published[1].kind, "execute_result");
    assert_eq!(reply["execution_count"], 0);
}

#[tokio::test]
async fn a_busy_kernel_beats_and_an_interrupt_aborts_its_queue() {
    let mut client = Client::start().await;
    for (stop_on_error, status) in [(true, "aborted"), (false, "ok")] {
        let cell = json!({ "code": ENDLESS, "stop_on_error": stop_on_error });
        let id = send(&mut client.shell, "execute_request", cell).await;
        let next = json!({ "code": "A := cycle(3)" });
        send(&mut client.shell, "execute_request", next).await;
        send(&mut client.shell, "comm_info_request", json!({})).await;
        client.published(&id, "execute_input").await;
        client.heartbeat.send("ping".into()).await.unwrap();
        assert_eq!(client.heartbeat.recv().await.unwrap().into_vec(), ["ping"]);
        send(&mut client.control, "interrupt_request", json!({})).await;
        assert_eq!(receive(&mut client.control).await.kind, "interrupt_reply");
        assert_eq!(
            receive(&mut client.shell).await.content["ename"],
            "interrupted"
        );
        assert_eq!(receive(&mut client.shell).await.content["status"], status);
        assert_eq!(receive(&mut client.shell).await.content["comms"], json!({}));
    }
}

#[tokio::test]
async fn a_message_that_is_wrongly_signed_or_malformed_is_ignored() {
    let mut client = Client::start().await;
    let cell = r#"{"code": "A := cycle(3)"}"#;
    for message in [
        frames("another key", "1", "execute_request", cell),
        frames("another key", "2", "shutdown_request", "{}"),
        frames(KEY, "3", "execute_request", "{"),
        frames(KEY, "4", "execute_request", "[]"),
        frames(KEY, "5", "unknown_request", "{}"),
        "<IDS|MSG>".into(),
    ] {
        client.control.send(message.clone()).await.unwrap();
        client.shell.send(message).await.unwrap();
    }
    let id = send(&mut client.control, "kernel_info_request", json!({})).await;
    assert_eq!(receive(&mut client.control).await.parent, id);
    assert_eq!(client.run("A").await.0["ename"], "name");
    assert_eq!(client.ask("complete", json!({})).await.0["status"], "error");
}

#[tokio::test]
async fn a_comm_is_closed_at_once_and_a_game_says_how_to_move() {
    let mut client = Client::start().await;
    let id = send(&mut client.shell, "comm_open", json!({ "comm_id": "c" })).await;
    assert_eq!(client.published(&id, "").await[1].kind, "comm_close");
    let (_, published) = client.run(":play cycle(3) cycle(4) 2").await;
    let last = &published.last().unwrap().content;
    assert!(last.to_string().contains("run the cell again"), "{last}");
}

#[tokio::test]
async fn a_shutdown_ends_a_busy_kernel() {
    let mut client = Client::start().await;
    let id = send(
        &mut client.shell,
        "execute_request",
        json!({ "code": ENDLESS }),
    )
    .await;
    client.published(&id, "execute_input").await;
    send(
        &mut client.control,
        "shutdown_request",
        json!({ "restart": true }),
    )
    .await;
    assert_eq!(receive(&mut client.control).await.content["restart"], true);
    assert_eq!(
        receive(&mut client.shell).await.content["ename"],
        "interrupted"
    );
    assert!(client.process.0.wait().unwrap().success());
}
