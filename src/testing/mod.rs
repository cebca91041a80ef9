//! Tools for seeded property tests.
//!
//! `formulas`, `structures` and `sparse` draw the cases. `compare` checks a transformation on them,
//! `shrink` makes a failure small, and `tally` counts the real checks. `routes` is the random
//! tester of the normal forms.
//!
//! `FOCAL_CASES=N` runs each property on N cases instead of its usual number, and `FOCAL_SEED=S`
//! starts at seed S.

mod compare;
pub mod facts;
mod formulas;
mod routes;
mod shrink;
mod sparse;
mod structures;
pub mod tally;
mod tuning;

use std::time::Duration;

pub use compare::{Scale, assert_preserved, check};
pub use formulas::{EVERYTHING, Menu};
pub use sparse::sparse;
pub use structures::{random_class, random_structure, random_tuple, structures};

use crate::base::rng::Rng;
use crate::base::{Budget, stack};
use crate::eval::plain::Evaluator;
use crate::logic::{Class, Def};
use crate::print::notation::Style;
use crate::session::{Session, Value};
use crate::structure::{Element, Structure};

pub fn budget() -> Budget {
    Budget::new(Duration::from_secs(600), 8192, Default::default())
}

pub fn degree(bound: u64) -> Class {
    Class {
        degree: Some(bound),
        graphs: false,
    }
}

/// The session that a script leaves.
pub fn session(script: &str) -> Session {
    let mut session = Session::default();
    for statement in crate::syntax::script::split(script).statements {
        let outcome = session
            .run(statement.text)
            .unwrap_or_else(|error| panic!("{}: {}", statement.text, error.message));
        assert!(outcome.failure.is_none(), "{} fails", statement.text);
    }
    session
}

pub fn formula(text: &str) -> Def {
    defined(&format!("f := {text}"), "f")
}

/// The formula that a script leaves under a name.
pub fn defined(script: &str, name: &str) -> Def {
    match session(script).state.get(name) {
        Some(Value::Formula(def)) => def.clone(),
        _ => panic!("{script} defines no formula {name}"),
    }
}

pub fn structure(text: &str) -> Structure {
    (*session(&format!("A := {text}"))
        .state
        .structure("A")
        .unwrap())
    .clone()
}

pub fn text(def: &Def) -> String {
    Style {
        dotted: true,
        known: &|_| false,
        limit: 2000,
    }
    .definition("f", def)
    .text(usize::MAX, true)
}

/// Runs `property` with a generator for each of `usual` seeds, on a stack like the shell's.
pub fn cases(usual: u64, property: impl Fn(&mut Rng) + Sync) {
    let setting =
        |name: &str, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first = setting("FOCAL_SEED", 0);
    let count = setting("FOCAL_CASES", usual);
    std::thread::scope(|scope| {
        let run = || {
            for seed in first..first + count {
                let passed = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                    property(&mut Rng::new(seed))
                }))
                .is_ok();
                assert!(passed, "fails with FOCAL_SEED={seed} FOCAL_CASES=1");
            }
            tally::PRESERVED
                .with(|tally| tally.assert_share(tuning::LEAST_CHECKED_PERCENT, "the property"));
        };
        std::thread::Builder::new()
            .stack_size(stack::bytes())
            .spawn_scoped(scope, run)
            .unwrap()
            .join()
            .unwrap();
    });
}

pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.below(items.len())].clone()
}

pub fn holds(def: &Def, structure: &Structure, tuple: &[Element]) -> bool {
    Evaluator::new(structure, &budget())
        .holds(def, tuple)
        .unwrap()
}
