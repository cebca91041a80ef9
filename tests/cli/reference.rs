//! The command reference lists the fields that commands give.

use serde_json::Value;

use crate::sandbox::{Sandbox, source};

/// The names of the fields of an object, and of the objects in its lists.
fn field_names(object: &Value) -> Vec<&str> {
    let mut names = Vec::new();
    for (name, value) in object.as_object().into_iter().flatten() {
        names.push(name.as_str());
        names.extend(value.as_array().into_iter().flatten().flat_map(field_names));
    }
    names
}

#[test]
fn every_field_of_an_example_is_documented() {
    let page = std::fs::read_to_string(source("docs/commands.md")).unwrap();
    let table_of = |command: &str| {
        let is_own = |section: &&str| section.split([' ', '`']).next() == Some(command);
        let section = page.split("\n### `").find(is_own).unwrap();
        section.split_once("| Field |").unwrap_or_default().1
    };
    let mut checked = 0;
    for block in page.split("```text\n").skip(1) {
        let example = block.split_once("```").unwrap().0;
        let results = Sandbox::new().script(example).passed().json();
        assert_eq!(results.len(), example.lines().count(), "{example}");
        for (statement, result) in example.lines().zip(&results) {
            let command = statement.split(' ').next().unwrap();
            if !command.starts_with(':') {
                continue;
            }
            let mut table = table_of(command).to_owned();
            if table.contains("for `:types`") {
                table += table_of(":types");
            }
            if command == ":for" {
                table += table_of(statement.split(' ').nth(4).unwrap());
            }
            for name in field_names(result) {
                let is_documented = ["ok", "remarks", "seconds"].contains(&name)
                    || table.contains(&format!("`{name}`"));
                assert!(is_documented, "`{name}` of {command}");
                checked += 1;
            }
        }
    }
    assert!(checked > 200, "only {checked} fields were checked");
}
