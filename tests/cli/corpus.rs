//! What each formula of the corpus becomes. A change of any result shows in a snapshot.

use crate::sandbox::{Sandbox, table, with_corpus};

/// A result with more lines than this is recorded by its headline.
const LONGEST_SHOWN: usize = 16;

/// Their proofs take seconds even in an optimised build.
const HUGE: [&str; 2] = ["twins1", "twins2"];

fn names() -> impl Iterator<Item = String> {
    table("targets.tsv").into_iter().map(|row| row[0].clone())
}

/// Each result as it is printed, with its pebbles, radius, size, class and floor.
fn results(command: &str, degree: &str) -> String {
    let mut statements = vec![with_corpus("")];
    statements.extend(names().map(|name| format!("{command} {name} {degree}")));
    let outputs = Sandbox::new().outputs(&statements);
    let mut record = String::new();
    for (statement, output) in statements.iter().zip(outputs).skip(1) {
        record += &format!("> {statement}\n");
        if output.lines().count() <= LONGEST_SHOWN {
            record += &output;
        } else {
            let (headline, _) = output.split_once("\nit").unwrap();
            record += &format!("{headline}\n…\n");
        }
        record += "\n";
    }
    record
}

#[test]
fn bsnf_at_degree_2() {
    insta::assert_snapshot!(results(":bsnf", "2"));
}

#[test]
fn bsnf_at_degree_3() {
    insta::assert_snapshot!(results(":bsnf", "3"));
}

#[test]
fn bsnf_at_any_degree() {
    insta::assert_snapshot!(results(":bsnf", "any"));
}

#[test]
fn gaifman_form_at_any_degree() {
    insta::assert_snapshot!(results(":gnf", "any"));
}

fn assert_all_proved(command: &str, degree: &str) {
    let names: Vec<String> = names().filter(|name| !HUGE.contains(&&**name)).collect();
    let statement = |name: &String| format!("{command} {name} {degree} --verify\n");
    let script: String = names.iter().map(statement).collect();
    let results = Sandbox::new().script(&with_corpus(&script)).passed().json();
    for (name, result) in names.iter().zip(&results[results.len() - names.len()..]) {
        assert_eq!(result["method"], "a checked proof", "{name}");
        assert_eq!(result["searched"], 0, "{name} was left to a search");
    }
}

#[test]
fn each_bsnf_at_degree_2_is_proved() {
    assert_all_proved(":bsnf", "2");
}

#[test]
fn each_bsnf_at_any_degree_is_proved() {
    assert_all_proved(":bsnf", "any");
}

#[test]
fn each_gaifman_form_is_proved() {
    assert_all_proved(":gnf", "any");
}

/// A floor at degree 2 is one for every larger class too, so a result below it is wrong.
#[test]
fn no_result_has_fewer_pebbles_than_its_proved_floor() {
    let rows = table("targets.tsv");
    let mut record = String::new();
    for degree in ["2", "3", "any"] {
        let script: String = names()
            .map(|name| format!(":bsnf {name} {degree}\n"))
            .collect();
        let results = Sandbox::new().script(&with_corpus(&script)).passed().json();
        for (row, result) in rows.iter().zip(&results[results.len() - rows.len()..]) {
            let name = &row[0];
            let pebbles = result["pebbles"].as_u64().unwrap();
            let proved = row[2].parse().unwrap_or(0);
            assert!(pebbles >= proved, "{name} at degree {degree}: {pebbles}");
            if degree == "2" {
                assert_eq!(pebbles.to_string(), row[1], "{name} in targets.tsv");
            }
            record += &format!(
                "{name:20} degree {degree:3}  pebbles {pebbles}, radius {}, size {}, floor {}\n",
                result["radius"], result["size"], result["floor"]
            );
        }
    }
    insta::assert_snapshot!("measures", record);
}
