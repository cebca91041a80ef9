//! Each error message, as the user sees it.
//!
//! A line of a table in `tests/fixtures/errors` is one case: steps joined by ` ;; `, of which the
//! last statement must fail. A step `@NAME CONTENT` writes a file, with `\n` and `\xFF` for bytes.
//! `«3*ab»` stands for `ababab`.

use crate::sandbox::{Sandbox, source};

/// The text with each `«COUNT*PART»` spelt out.
fn repeated(text: &str) -> String {
    let Some((before, rest)) = text.split_once('«') else {
        return text.into();
    };
    let (inside, after) = rest.split_once('»').unwrap();
    let (count, part) = inside.split_once('*').unwrap();
    before.to_string() + &part.repeat(count.parse().unwrap()) + &repeated(after)
}

fn unescaped(content: &str) -> Vec<u8> {
    let content = content.replace("\\n", "\n");
    let mut pieces = content.split("\\x");
    let mut bytes = Vec::from(pieces.next().unwrap());
    for piece in pieces {
        let (code, rest) = piece.split_at(2);
        bytes.push(u8::from_str_radix(code, 16).unwrap());
        bytes.extend(rest.bytes());
    }
    bytes
}

/// Why a file cannot be opened is said in the words of the system, or of a library.
fn without_foreign_words(message: &str) -> String {
    let line = |line: &str| match line.rsplit_once(": ") {
        Some((ours, _)) if ours.contains("cannot read ") || ours.contains("cannot write ") => {
            format!("{ours}: [reason]\n")
        }
        _ => format!("{line}\n"),
    };
    message.lines().map(line).collect()
}

fn report(case: &str) -> String {
    let sandbox = Sandbox::new();
    let mut statements = Vec::new();
    for step in repeated(case).split(" ;; ") {
        match step.strip_prefix('@').and_then(|file| file.split_once(' ')) {
            Some((name, content)) => sandbox.write(name, unescaped(content)),
            None => statements.push(step.to_string()),
        }
    }
    let run = sandbox.run(&[], &statements.join("\n"));
    assert!(
        run.status != 0 && run.err.contains(&format!("<stdin>:{}:", statements.len())),
        "the last statement must fail in {case}\n{}",
        run.err
    );
    let message = without_foreign_words(&sandbox.portable(&run.err));
    format!("{case}\n{message}exit status {}\n\n", run.status)
}

fn reports(table: &str) -> String {
    let path = source(&format!("tests/fixtures/errors/{table}.txt"));
    let cases = std::fs::read_to_string(path).unwrap();
    cases.lines().map(report).collect()
}

#[test]
fn of_syntax() {
    insta::assert_snapshot!(reports("syntax"));
}

#[test]
fn of_structures() {
    insta::assert_snapshot!(reports("structures"));
}

#[test]
fn of_arguments() {
    insta::assert_snapshot!(reports("arguments"));
}

#[test]
fn of_commands() {
    insta::assert_snapshot!(reports("commands"));
}

#[test]
fn of_sessions() {
    insta::assert_snapshot!(reports("sessions"));
}

#[test]
fn of_files() {
    insta::assert_snapshot!(reports("files"));
}

#[test]
fn of_ranges() {
    insta::assert_snapshot!(reports("for"));
}

#[test]
fn of_mistakes_that_students_make() {
    insta::assert_snapshot!(reports("mistakes"));
}
