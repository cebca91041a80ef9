//! The examples in the manual run, and its transcripts show what focal prints.
//!
//! A `focal` block is a script. A `console` block is a transcript: under each statement stands all
//! of its output, but that a line `…` stands for one or more lines. The blocks of a page share a
//! session. `FOCAL_BLESS=1 cargo test manual` rewrites each output that does not match.

use std::path::Path;

use crate::sandbox::{Sandbox, files, is_blessing, source};

const PROMPT: &str = "focal> ";
const GAP: &str = "…";

/// A script, or one statement of a transcript.
struct Example {
    input: String,
    /// The lines of the page that show the output. A script shows none.
    shown: Option<std::ops::Range<usize>>,
}

fn examples(lines: &[&str]) -> Vec<Example> {
    let mut found = Vec::new();
    let mut language = None;
    for (i, line) in lines.iter().enumerate() {
        let rest = &lines[i + 1..];
        let until = |is_end: fn(&&str) -> bool| rest.iter().position(is_end).unwrap();
        if let Some(name) = line.strip_prefix("```") {
            language = language.is_none().then_some(name);
            match language {
                Some("console") => assert!(rest[0].starts_with(PROMPT), "{}", rest[0]),
                Some("focal") => found.push(Example {
                    input: rest[..until(|line| *line == "```")].join("\n"),
                    shown: None,
                }),
                _ => {}
            }
        } else if let (Some("console"), Some(statement)) = (language, line.strip_prefix(PROMPT)) {
            let length = until(|line| *line == "```" || line.starts_with(PROMPT));
            found.push(Example {
                input: statement.into(),
                shown: Some(i + 1..i + 1 + length),
            });
        }
    }
    found
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [GAP, rest @ ..] => (1..=printed.len()).any(|gap| matches(rest, &printed[gap..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// Checks the transcripts of a page, and returns the full output of its examples.
fn run_page(page: &str) -> String {
    let text = std::fs::read_to_string(page).unwrap();
    let mut lines: Vec<&str> = text.lines().collect();
    let examples = examples(&lines);
    let inputs: Vec<String> = examples.iter().map(|one| one.input.clone()).collect();
    let outputs = Sandbox::new().outputs(&inputs);
    // From the end, so that a rewritten output does not move those that are yet to come.
    for (example, output) in examples.iter().zip(&outputs).rev() {
        let printed: Vec<&str> = output.lines().collect();
        if let Some(shown) = example.shown.clone()
            && !matches(&lines[shown.clone()], &printed)
        {
            assert!(
                is_blessing(),
                "{page}:{}: `{}` prints\n{output}",
                shown.start,
                example.input
            );
            lines.splice(shown, printed);
            std::fs::write(page, lines.join("\n") + "\n").unwrap();
        }
    }
    let mut record = String::new();
    for (input, output) in inputs.iter().zip(&outputs) {
        record.extend(input.lines().map(|line| format!("{PROMPT}{line}\n")));
        record += output;
    }
    record
}

#[test]
fn each_page_shows_what_focal_prints() {
    let mut pages = files("docs", ".md");
    pages.push(source("README.md"));
    for page in pages {
        let record = run_page(&page);
        if !record.is_empty() {
            let name = Path::new(&page).file_stem().unwrap().to_str().unwrap();
            insta::assert_snapshot!(name, record);
        }
    }
}

#[test]
fn the_index_lists_every_page_and_worked_notebook() {
    let index = std::fs::read_to_string(source("docs/README.md")).unwrap();
    for (folder, ending, way) in [("docs", ".md", ""), ("sessions", ".focal", "../sessions/")] {
        for file in files(folder, ending) {
            let name = Path::new(&file).file_name().unwrap().to_str().unwrap();
            let is_listed = name == "README.md" || index.contains(&format!("]({way}{name}) |"));
            assert!(is_listed, "docs/README.md has no row for {folder}/{name}");
        }
    }
}

#[test]
fn output_is_left_out_only_at_a_mark() {
    let printed = ["a", "b", "c"];
    for shown in [&printed[..], &["a", GAP], &[GAP, "c"], &[GAP, "b", GAP]] {
        assert!(matches(shown, &printed), "{shown:?}");
    }
    for shown in [&[][..], &["a", "c"], &["a", "b"], &["a", GAP, "b", "c"]] {
        assert!(!matches(shown, &printed), "{shown:?}");
    }
}
