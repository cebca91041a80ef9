//! A normal form with its comments, and the legend of its pebbles.

use super::values;
use crate::base::text::counted;
use crate::base::{Map, Result, Set};
use crate::forms::legend::{Duty, Row, list};
use crate::forms::normal_form::NormalForm;
use crate::logic::{Def, Name};
use crate::outcome::text::TextView;
use crate::outcome::{Block, Cell, Fields, Tone, strings};
use crate::print::layout::{Role, Token};
use crate::print::notation::{Style, Typeset};
use crate::session::Outcome;
use crate::session::call::Call;
use crate::session::tuning::{GLIMPSE, LEGEND_ROWS, OPENING, SUMMARY_ROWS};

/// With `--full`, nothing is cut or summed up.
pub fn annotated(call: &Call, form: &NormalForm) -> Result<Outcome> {
    let NormalForm { def, shape, .. } = form;
    let name = call.target();
    let is_full = call.has("--full");
    let typeset = |limit: usize| {
        let write = |style: Style| style.commented(name, def, &form.comments);
        call.context.styled(Some(name), limit, write)
    };
    let glimpse = typeset(GLIMPSE);
    let formula = if is_full {
        let math = values::printed(usize::MAX, call.budget, |limit| typeset(limit).math)?;
        Block::Math(math, None)
    } else {
        let mut hint = values::hint(name);
        if !form.comments.is_empty() {
            hint += ", or `--full` with comments";
        }
        let TextView { width, height, .. } = TextView::PAPER;
        let is_long = glimpse.math.cut || glimpse.math.lines(width, false).len() > height;
        let math = match is_long && !shape.pebbles.is_empty() {
            true => typeset(OPENING).math,
            false => glimpse.math.clone(),
        };
        Block::Math(math, Some(hint))
    };
    let rows = form.legend.rows(&shape.pebbles, &shape.centre);
    let field = |row: &Row| {
        Fields::default()
            .with("pebbles", strings(&row.pebbles))
            .with("role", row.role.as_str())
    };
    let outcome = Outcome::default()
        .field("legend", rows.iter().map(field).collect::<Vec<_>>())
        .block(formula);
    if rows.is_empty() {
        return Ok(outcome);
    }

    let cell = |words: &str| Cell::new(Tone::Plain, glimpse.respell(words));
    if rows.len() > LEGEND_ROWS && !is_full {
        let sorts = sorts(&rows);
        let line = |sort: &Vec<&Row>| {
            let first = sort[0];
            let groups = format!("{} of {}", sort.len(), first.pebbles.len());
            let example = format!("{}: {}", list(&first.pebbles), first.role);
            vec![cell(&groups), cell(&example)]
        };
        let lines = sorts.iter().take(SUMMARY_ROWS).map(line).collect();
        let hint = format!(
            "the legend has {}, of {}; `--full` prints them all, with the whole formula",
            counted(rows.len(), "group"),
            counted(sorts.len(), "sort")
        );
        return Ok(outcome
            .table(["groups", "the first of them"], lines)
            .say(Tone::Quiet, hint));
    }
    let line = |row: &Row| vec![cell(&list(&row.pebbles)), cell(&row.role)];
    let header = ["pebbles", "a placement that works, if any does"];
    let outcome = outcome.table(header, rows.iter().map(line).collect());
    Ok(other_kinds(call, form, &glimpse).fold(outcome, Outcome::block))
}

/// The rows that are alike, in the order of the first of each.
fn sorts(rows: &[Row]) -> Vec<Vec<&Row>> {
    let mut places = Map::<(Duty, usize), usize>::default();
    let mut sorts: Vec<Vec<&Row>> = Vec::new();
    for row in rows {
        let duty = match row.duty {
            Duty::Witness(_) => Duty::Witness(Name::default()),
            ref other => other.clone(),
        };
        let place = *places
            .entry((duty, row.pebbles.len()))
            .or_insert(sorts.len());
        if place == sorts.len() {
            sorts.push(Vec::new());
        }
        sorts[place].push(row);
    }
    sorts
}

/// The definitions that the legend names, and the formula does not.
fn other_kinds(call: &Call, form: &NormalForm, typeset: &Typeset) -> impl Iterator<Item = Block> {
    let shown = form.def.body.definitions(&|_| true);
    let shown: Set<Name> = shown.iter().map(|def| def.name.clone()).collect();
    let block = |def: Def| {
        let mut math = call.context.styled(None, GLIMPSE, |style| {
            let known = &|_: &Def| true;
            Style { known, ..style }.definition(&def.name, &def)
        });
        for token in &mut math.tokens {
            if let Token::Word(Role::Variable, name) = token {
                *name = typeset.respell(name).into();
            }
        }
        Block::Math(math, None)
    };
    let kinds = form.legend.kinds(&form.shape.pebbles).into_iter();
    kinds
        .filter(move |def| !shown.contains(&def.name))
        .map(block)
}
