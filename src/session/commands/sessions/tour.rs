//! `:tour`. Each note of its script starts a step.

use crate::base::Result;
use crate::outcome::Block;
use crate::session::Outcome;
use crate::session::call::Call;
use crate::session::outcome::Request;
use crate::syntax::script::{self, Statement};

const SCRIPT: &str = include_str!("../../../../sessions/tour.focal");

pub fn tour(call: &Call) -> Result<Outcome> {
    let statements = script::split(SCRIPT).statements;
    let is_note = |statement: &Statement| script::note(statement.text).is_some();
    if call.context.can_wait {
        let steps = statements.chunk_by(|_, next| !is_note(next));
        let text = |step: &[Statement]| step.iter().map(|it| format!("{}\n", it.text)).collect();
        return Ok(Outcome::asking(Request::Tour(steps.map(text).collect())));
    }
    let mut apart = call.context.interpreter.emptied(true);
    let mut outcome = Outcome::default().aside();
    for statement in &statements {
        let echo = if is_note(statement) {
            String::new()
        } else {
            format!("focal> {}", statement.text)
        };
        outcome.blocks.push(Block::Code(echo));
        outcome.blocks.extend(apart.run(statement.text)?.blocks);
    }
    Ok(outcome)
}
