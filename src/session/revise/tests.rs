//! An edit against running the edited script afresh.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::base::rng::Rng;
use crate::outcome::text::TextView;
use crate::outcome::{Datum, Fields};
use crate::session::{Session, digest};
use crate::testing;

/// Few names, so that statements often use and rebind those of others.
const STATEMENTS: &str = r"p(x) := L(x)
p(x) := exists y. E(x,y)
p(x) := !(exists y. E(y,x))
q(x) := !p(x)
q(x) := exists y. E(x,y) & p(y)
L(x) := E(x,x)
φ := forall x. q(x)
φ := exists x. p(x) & L(x)
f := !\varphi
f := exists x. r_{2}(x)
r_{0}(x) := p(x)
r_{0}(x) := L(x)
r_{k+1}(x) := exists y. E(x,y) & r_{k}(y)
A := dipath(3)
A := cycle(4) with { L: 0 }
A := A + dipath(2)
B := A with L(x) := p(x)
B := path(3)
exists x. q(x)
it
f
:show φ
:show r_{1}
:eval φ A
:eval f B
:eval it A
:count p A
:count (q(x) & r_{1}(x)) B
:answers q A
:bsnf φ 2
:bsnf f 2 as φ
:equiv f φ 2 --stored
:types A 1
:types B 1
:type A 1 0 as p
:count @1 A
:for k in 1..2 :count p dipath(k+1)
:for k in 0..1 r_{k}(x) := q(x)
:play A B 1 A:0
:drop p
:drop A
:drop r_0
:set graphs on
:set ascii on
:note Some (words.";

fn pick(rng: &mut Rng) -> &'static str {
    let all: Vec<&str> = STATEMENTS.lines().collect();
    all[rng.below(all.len())]
}

fn runs(session: &mut Session, statement: &str) -> bool {
    (session.run(statement)).is_ok_and(|outcome| outcome.failure.is_none())
}

fn afresh(script: &[&str]) -> Option<Session> {
    let mut session = Session::default();
    let all_run = script.iter().all(|statement| runs(&mut session, statement));
    all_run.then_some(session)
}

fn untimed(fields: &Fields) -> Fields {
    let kept = fields
        .iter()
        .filter(|(name, _)| !["seconds", "times"].contains(name));
    kept.map(|(name, datum)| (name.to_string(), without_times(datum)))
        .collect()
}

fn without_times(datum: &Datum) -> Datum {
    match datum {
        Datum::Record(fields) => untimed(fields).into(),
        Datum::List(items) => Datum::List(items.iter().map(without_times).collect()),
        other => other.clone(),
    }
}

/// All that a user can see of a session.
fn portrait(session: &Session) -> Vec<String> {
    let mut lines = vec![format!("graphs {}", session.state.graphs)];
    for entry in &session.state.entries {
        let fields = serde_json::Value::Object(untimed(&entry.fields).to_json());
        let shown = TextView::PAPER.blocks(&entry.blocks);
        // The table of a `:for` has timings, and else only what the fields have.
        let shown = if entry.text.starts_with(":for") {
            ""
        } else {
            &shown
        };
        lines.push(format!("{}\n{fields}\n{shown}", entry.text));
    }
    for (name, value) in session.state.values() {
        let shown = session.clone().run(&format!(":show {name}"));
        let shown = shown.map(|outcome| TextView::PAPER.blocks(&outcome.blocks));
        lines.push(format!(
            "{name} {:?} {:?}",
            digest::of_binding(Some(value)),
            shown.ok()
        ));
    }
    lines
}

fn assert_same(session: &Session, expected: &[String], story: &str) {
    let found = portrait(session);
    for (found, expected) in found.iter().zip(expected) {
        assert_eq!(found, expected, "{story}");
    }
    assert_eq!(found.len(), expected.len(), "{story}");
}

/// Edits a random script several times. `reopen` is `:load` or `:replay`, if it is saved first.
fn check(rng: &mut Rng, reopen: Option<&str>) -> usize {
    let mut session = Session::default();
    let mut script = Vec::new();
    while script.len() < 12 {
        let statement = pick(rng);
        if runs(&mut session, statement) {
            script.push(statement);
        }
    }
    let folder = tempfile::tempdir().unwrap();
    if let Some(command) = reopen {
        let path = folder.path().join("s.session").display().to_string();
        let path = crate::print::literal::quoted(&path);
        assert!(runs(&mut session, &format!(":save {path}")));
        session = Session::default();
        assert!(runs(&mut session, &format!("{command} {path}")));
    }
    let mut story = format!("{}\n{reopen:?}", script.join("\n"));
    let mut done = 0;
    for _ in 0..4 {
        let index = rng.below(script.len());
        let mut edited = script.clone();
        let command = if rng.below(3) == 0 {
            edited.remove(index);
            format!(":remove {}", index + 1)
        } else {
            edited[index] = pick(rng);
            format!(":edit {} {}", index + 1, edited[index])
        };
        story += &format!("\n{command}");
        let before = portrait(&session);
        let has_run = runs(&mut session, &command);
        let expected = afresh(&edited);
        assert_eq!(has_run, expected.is_some(), "{story}");
        let Some(expected) = expected else {
            assert_same(&session, &before, &story);
            continue;
        };
        let mut undone = session.clone();
        assert!(runs(&mut undone, ":undo"));
        assert_same(&undone, &before, &story);
        // A saved session does not hold its preferences.
        let mut seen = session.clone();
        if reopen.is_some() {
            seen.preferences = expected.preferences.clone();
        }
        assert_same(&seen, &portrait(&expected), &story);
        script = edited;
        done += 1;
    }
    done
}

fn check_all(cases: u64, reopen: Option<&str>) {
    let done = AtomicUsize::new(0);
    testing::cases(cases, |rng| _ = done.fetch_add(check(rng, reopen), Relaxed));
    assert!(done.into_inner() > 0, "every edit was refused");
}

#[test]
fn an_edit_gives_the_session_of_the_edited_script() {
    check_all(30, None);
}

#[test]
fn so_does_an_edit_of_a_saved_session() {
    check_all(15, Some(":load"));
    check_all(10, Some(":replay"));
}
