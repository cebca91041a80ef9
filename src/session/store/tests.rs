use std::sync::Arc;

use super::decode::Decoder;
use super::encode::Encoder;
use super::file::{from_bytes, to_bytes};
use crate::logic::Class;
use crate::session::Value;
use crate::testing::{self, EVERYTHING, budget, cases, session};

const SCRIPT: &str = "r(x) := !exists y. E(y,x)\nf := exists=1 x. r(x)\n\
    r := { a, \"b c\"; R: (a,a,a) }\n\
    :set graphs on\n\
    :bsnf f 2\nA := path(3)\n:equiv f it 2 --stored\n:type r 1 a a\n:draw A --types 1\n:note $x$\n\
    up_{0}(x) := L(x)\nup_{n+1}(x) := exists y. x < y & up_{n}(y) & f\n\
    all_{k} := and i in 0..k. up_{i}(x)\nB_{n} := A + n * path(n)";

#[test]
fn save_then_load_is_the_identity() {
    cases(200, |rng| {
        let mut state = session(SCRIPT).state;
        let def = EVERYTHING.formula(rng);
        let structure = testing::random_structure(rng, &def.signature, Class::ALL, 7);
        state.bind("g".into(), Some(Value::Formula(def)));
        state.bind("B".into(), Some(Value::Structure(Arc::new(structure))));
        assert!(from_bytes(&to_bytes(&state, &budget()).unwrap(), &budget()).unwrap() == state);
    });
}

#[test]
fn the_updates_of_a_journal_add_up_to_the_session() {
    const STATEMENTS: [&str; 14] = [
        "f := L(x)",
        "f := f & M(x)",
        "A := path(2)",
        "up_0(x) := M(x)",
        "up_{n+1}(x) := exists y. up_{n}(y)",
        ":drop f",
        ":drop up_0",
        ":for k in 1..2 B_k := path(k)",
        ":note text",
        ":edit 1 f := N(x)",
        ":remove 2",
        ":new",
        ":undo",
        ":undo",
    ];
    cases(60, |rng| {
        let mut session = session("");
        let mut encoder = Encoder::default();
        let mut decoder = Decoder::default();
        for _ in 0..25 {
            _ = session.run(STATEMENTS[rng.below(STATEMENTS.len())]);
            if rng.below(4) > 0 {
                let records = encoder.update(&session.state, &budget()).unwrap();
                decoder.apply(records, &budget()).unwrap();
                assert!(decoder.state == session.state);
            }
        }
    });
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let bytes = to_bytes(&session(SCRIPT).state, &budget()).unwrap();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 0x10;
        assert!(
            from_bytes(&bytes[..at], &budget()).is_err()
                && from_bytes(&changed, &budget()).is_err(),
            "byte {at}"
        );
    }
}

#[test]
fn damage_behind_a_right_checksum_is_refused_or_gives_a_sound_session() {
    let bytes = to_bytes(&session(SCRIPT).state, &budget()).unwrap();
    cases(3000, |rng| {
        let mut bytes = bytes.clone();
        for _ in 0..=rng.below(3) {
            let at = 24 + rng.below(bytes.len() - 24).min(rng.below(bytes.len() - 24));
            bytes[at] = if rng.below(2) == 0 {
                rng.below(12) as u8
            } else {
                rng.next() as u8
            };
        }
        let checksum = crc32fast::hash(&bytes[24..]);
        bytes[20..24].copy_from_slice(&checksum.to_le_bytes());
        if let Ok(state) = from_bytes(&bytes, &budget()) {
            assert!(
                from_bytes(&to_bytes(&state, &budget()).unwrap(), &budget())
                    .unwrap()
                    .entries
                    == state.entries
            );
        }
    });
}

#[test]
fn a_session_gets_the_oldest_version_that_holds_it() {
    for (script, version) in [
        ("reach_{0}(x,y) := and i in 1..2. x E y", 1),
        ("f_{k} := exists>=k x. L(x)\n:undo\nA := path(2)", 1),
        ("f_{k} := exists>=k x. L(x)", 2),
        ("f := x < y", 2),
        (":types path(2) 1", 2),
        ("A := { a, b; <: (a,b) }", 2),
    ] {
        let bytes = to_bytes(&session(script).state, &budget()).unwrap();
        assert_eq!(bytes[8], version, "{script}");
    }
}
