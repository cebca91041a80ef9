//! The command that shows a normal form as a machine.

use serde_json::{Value as Json, json};

use super::{Command, draw, evaluate, types};
use crate::base::text::{self, counted};
use crate::base::{Fault, Result};
use crate::check;
use crate::check::automaton::{Automaton, Excess, MAX_TYPES, Row, Run};
use crate::convert::bsnf::Request;
use crate::convert::normal_form::NormalForm;
use crate::draw::{Marks, is_drawable};
use crate::logic::names::{self, Fresh};
use crate::logic::shape::Bsnf;
use crate::logic::{Class, Name};
use crate::session::call::Call;
use crate::session::outcome::Cell;
use crate::session::{Block, Outcome, Tone};
use crate::structure::{Element, Elements, Structure};
use crate::types::Patch;
use crate::types::pebbled::Lens;
use crate::types::sketch::Sketch;

pub const COMMANDS: &[Command] = &[Command {
    name: "automaton",
    usage: "F D [A] [x=a...] [--graphs] [--limit N] [== EXPECTED]",
    about: "Shows the normal form of F as a machine that places pebbles, and then accepts or rejects each pebbled \
        neighbourhood. It lists the pebbled types if they are few. Given a structure, it shows a run: the placement, and \
        the verdict of each element. If no placement works, it shows one that few elements reject.",
    example: ":automaton (exists p. forall z. z = p | E(p,z)) 2 path(3) --graphs == true",
    run: automaton,
}];

const MATRIX_TOKENS: usize = 1500;
/// The most elements of a run in JSON, unless `--limit` says more.
const LISTED: usize = 1000;
/// The most elements that stand for a group.
const EXAMPLES: usize = 3;

/// A machine with its table, and how many rows to show.
struct View<'a> {
    machine: &'a Automaton<'a>,
    table: &'a [Row],
    limit: usize,
}

fn automaton(call: &Call) -> Result<Outcome> {
    let (input, class, limit) = (call.formula(0)?, call.class(1)?, types::row_limit(call)?);
    let (mut outcome, mut subject) = (Outcome::default(), None);
    if call.len() > 2 {
        if call.word(2).split_once('=').is_some_and(|(variable, _)| names::is_name(variable.trim())) {
            return Err(call.misuse("a structure must come before the values of variables".into(), call.span(2)));
        }
        let structure;
        (structure, outcome) = evaluate::structure_for(call, 2, &input)?;
        if let Some(reason) = structure.outside(class) {
            let error = Fault::Input.error(format!("{} is not among the {class}: {reason}", call.label(2)));
            let help = match class.degree.is_some_and(|bound| bound < structure.degree()) {
                true => format!("raise the degree bound to {}", structure.degree()),
                false => "leave out `--graphs`, or use `:set graphs off`".into(),
            };
            return Err(error.at(call.span(2)).help(help));
        }
        subject = Some((call.assignment(3, &input, &structure)?, structure));
    }
    let NormalForm { def, shape, .. } = match Bsnf::check(&input.body) {
        Some(_) => NormalForm::new(input.clone(), class)?,
        None => Request::new(&input, class, "it")
            .run(call.budget, None)
            .map_err(|error| error.during("the normal form grew too large"))?,
    };
    let machine = Automaton::new(&def, &shape, subject.as_ref().map(|(_, structure)| &**structure));
    let measures = format!("{} and radius {}", counted(shape.pebbles.len(), "pebble"), shape.radius);
    let listing =
        machine.table(class, call.budget).map_err(|error| error.during(format!("in the table for {measures}")))?;
    let (excess, mut table) = (listing.as_ref().err().copied(), listing.unwrap_or_default());
    let run = subject
        .as_ref()
        .map(|(tuple, structure)| {
            let is_false =
                def != input && !shape.pebbles.is_empty() && !check::holds(&input, structure, tuple, call.budget)?;
            machine.run(structure, tuple, is_false, &mut table, call.budget)
        })
        .transpose()
        .map_err(|error| error.during(format!("in the run with {measures}")))?;
    let view = View { machine: &machine, table: &table, limit };
    outcome = outcome
        .field("pebbles", shape.pebbles.len())
        .field("radius", shape.radius)
        .field("complete", excess.is_none())
        .field("types", view.types(run.as_ref()))
        .say(Tone::Heading, format!("Automaton with {measures}, on {class}"))
        .say(Tone::Plain, rule(&shape))
        .block(Block::Math(
            call.session.styled(None, MATRIX_TOKENS, |style| style.formula(&shape.matrix)),
            Some("`:bsnf` names the normal form, for `:show`".into()),
        ))
        .and(match excess {
            Some(excess) => Outcome::default().say(Tone::Quiet, view.excuse(excess, class)),
            None => view.listing(run.is_some()),
        });
    let Some(((tuple, structure), run)) = subject.zip(run) else { return Ok(outcome) };
    let mut pins = draw::pins(&tuple, &def.parameters);
    pins.extend(draw::pins(&run.placement, &shape.pebbles));
    let (placement, words) = evaluate::assignment(&structure, &shape.pebbles, &run.placement);
    let heading = match (run.accepts, words.is_empty()) {
        (_, true) => String::new(),
        (true, _) => format!(", with {words}"),
        (false, _) if run.is_best => format!(": no placement works, and none comes closer than {words}"),
        (false, _) => format!(": no placement works; this one is {words}"),
    };
    let entry = |(a, &row): (Element, &u32)| {
        let accepts = table[row as usize].accepts;
        json!({ "element": structure.elements.name(a), "type": row + 1, "accepts": accepts })
    };
    outcome = outcome
        .field("placement", if run.accepts { placement.clone().into() } else { Json::Null })
        .field("tried", placement)
        .field("run", Vec::from_iter(structure.universe().zip(&run.rows).take(limit.max(LISTED)).map(entry)))
        .say(Tone::Heading, format!("Run on {}{heading}", call.label(2)))
        .and(match structure.size() <= limit {
            true => view.by_element(&structure, &tuple, &run),
            false => view.by_type(&structure, &run),
        });
    if is_drawable(&structure) {
        let colours = run.rows.iter().map(|&row| Some(u32::from(!table[row as usize].accepts))).collect();
        let legend = vec!["accepts".into(), "rejects".into()];
        outcome = outcome.and(draw::figure(call, &structure, Marks { pins, colours, legend })?);
    }
    Ok(outcome.and(view.conclusion(&structure, &run)))
}

fn rule(shape: &Bsnf) -> String {
    let each = format!("element {} must accept, which it does if", shape.centre);
    match &shape.pebbles[..] {
        [] => format!("Every {each}"),
        [first, .., last] if shape.pebbles.len() > 6 => format!("It places {first}, …, {last}. Then every {each}"),
        all => format!("It places {}. Then every {each}", text::joined(all, ", ")),
    }
}

fn verdict(row: &Row) -> Cell {
    if row.accepts { Cell(Tone::Good, "accepts".into()) } else { Cell(Tone::Bad, "rejects".into()) }
}

impl View<'_> {
    fn structure(&self, patch: &Patch, names: Vec<Name>) -> Structure {
        let mut structure = patch.structure(&self.machine.signature);
        structure.elements = Elements::words(names).into();
        structure
    }

    /// A type as a structure in which an element is called by the first variable on it.
    fn named(&self, kind: &Patch) -> Structure {
        let mut fresh = Fresh::avoiding(self.machine.variables().cloned());
        let name = |a| match self.machine.variables().zip(kind.centres()).find(|&(_, &centre)| centre == a) {
            Some((name, _)) => name.clone(),
            None => fresh.numbered("v"),
        };
        self.structure(kind, (0..kind.size() as Element).map(name).collect())
    }

    /// The components, side by side if each takes one line.
    fn sketch(structure: &Structure) -> String {
        let lines = Sketch::new(structure, &[], true).text();
        if lines.contains('└') { lines } else { lines.replace('\n', "; ") }
    }

    /// A type in characters, and which variables share an element.
    fn picture(&self, kind: &Patch) -> Cell {
        let structure = self.named(kind);
        let places = self.machine.variables().zip(kind.centres()).map(|(v, &a)| (v, structure.elements.name(a)));
        let shared: String = places.filter(|(v, at)| ***v != **at).map(|(v, at)| format!("; {v}={at}")).collect();
        types::cut(&(Self::sketch(&structure) + &shared))
    }

    /// The table for JSON, with how often a run meets each type.
    fn types(&self, run: Option<&Run>) -> Vec<Json> {
        let mut counts = vec![0usize; self.table.len()];
        run.iter().flat_map(|run| &run.rows).for_each(|&row| counts[row as usize] += 1);
        let entry = |(number, (row, count)): (usize, (&Row, usize))| {
            let (structure, variables) = (self.named(&row.kind), Vec::from_iter(self.machine.variables().cloned()));
            let places = evaluate::assignment(&structure, &variables, row.kind.centres()).0;
            let mut entry = json!({ "type": number, "structure": structure.literal(), "assignment": places, "accepts": row.accepts });
            if run.is_some() {
                entry["count"] = count.into();
            }
            entry
        };
        (1..).zip(self.table.iter().zip(counts)).take(self.limit.max(MAX_TYPES)).map(entry).collect()
    }

    fn excuse(&self, excess: Excess, class: Class) -> String {
        let (signature, marks) = (&self.machine.signature, self.machine.variables().count() - 1);
        let ball = match class.ball_size(self.machine.shape.radius) {
            u64::MAX => "a vast number of elements".into(),
            1 => "1 element".into(),
            size => format!("up to {size} elements"),
        };
        let variables =
            if marks == 0 { String::new() } else { format!(", and {} to place", counted(marks, "variable")) };
        let cause = format!("with a ball of {ball} over {signature}{variables}");
        match excess {
            Excess::Infinite => "No table: with no bound on the degree there are infinitely many pebbled types.".into(),
            Excess::Types => format!("No table: {cause}, there are more than {MAX_TYPES} pebbled types."),
            Excess::Steps => format!("No table: {cause}, the pebbled types take too long to list."),
        }
    }

    /// The table. Before a run it is shown whole or not at all.
    fn listing(&self, has_run: bool) -> Outcome {
        let (count, accepting) = (self.table.len(), self.table.iter().filter(|row| row.accepts).count());
        let shown = if has_run && count > self.limit { 0 } else { count.min(self.limit) };
        let line = |(number, row): (usize, &Row)| vec![Cell::from(&number), self.picture(&row.kind), verdict(row)];
        let cut = if shown < count { format!("; `--limit {count}` shows them all") } else { String::new() };
        let total = counted(count, "pebbled type");
        Outcome::default()
            .table(["type", "neighbourhood", "verdict"], (1..).zip(self.table).take(shown).map(line).collect())
            .say(Tone::Quiet, format!("{total} over {}, {accepting} accepting{cut}", self.machine.signature))
    }

    fn by_element(&self, structure: &Structure, tuple: &[Element], run: &Run) -> Outcome {
        let (machine, marks) = (self.machine, self.machine.marked(tuple, &run.placement));
        let mut lens = Lens::new(structure, &machine.signature, &marks, machine.shape.radius);
        let line = |(a, &row): (Element, &u32)| {
            let names = lens.elements(a).into_iter().map(|b| structure.elements.name(b).into()).collect();
            let patch = lens.around(a);
            // A pebble is shown as a label that no relation can have.
            let pin = |part: Structure, (v, &at): (&Name, &Element)| part.with(&format!("●{v}"), 1, vec![at]);
            let part = machine.variables().zip(patch.centres()).skip(1).fold(self.structure(&patch, names), pin);
            let picture = types::cut(&Self::sketch(&part));
            vec![Cell::from(&structure.label(a)), picture, Cell::from(&(row + 1)), verdict(&self.table[row as usize])]
        };
        let rows = structure.universe().zip(&run.rows).map(line).collect();
        Outcome::default().table([&*machine.shape.centre, "neighbourhood", "type", "verdict"], rows)
    }

    /// One line for each type that occurs: those that reject first, and then the commonest.
    fn by_type(&self, structure: &Structure, run: &Run) -> Outcome {
        let mut groups = vec![(0, Vec::new()); self.table.len()];
        for (a, &row) in structure.universe().zip(&run.rows) {
            let (count, first) = &mut groups[row as usize];
            first.extend((*count < EXAMPLES).then_some(a));
            *count += 1;
        }
        let mut met: Vec<usize> = (0..groups.len()).filter(|&i| groups[i].0 > 0).collect();
        met.sort_by_key(|&i| (self.table[i].accepts, std::cmp::Reverse(groups[i].0)));
        let line = |&i: &usize| {
            let ((count, first), row) = (&groups[i], &self.table[i]);
            let elements = Cell::from(&types::examples(structure, first, *count));
            vec![elements, Cell::from(count), self.picture(&row.kind), Cell::from(&(i + 1)), verdict(row)]
        };
        let header = [&*self.machine.shape.centre, "count", "neighbourhood", "type", "verdict"];
        let cut = format!("{} of the {} met; `--limit N` shows N", self.limit, counted(met.len(), "type"));
        Outcome::default()
            .table(header, met.iter().take(self.limit).map(line).collect())
            .remark(Tone::Quiet, (met.len() > self.limit).then_some(cut))
    }

    fn conclusion(&self, structure: &Structure, run: &Run) -> Outcome {
        let rejecting = || structure.universe().filter(|&a| !self.table[run.rows[a as usize] as usize].accepts);
        let (count, first) = (rejecting().count(), Vec::from_iter(rejecting().take(EXAMPLES)));
        let said = match count {
            0 => "every element accepts".into(),
            _ => format!(
                "rejected by {count} of {}: {}",
                counted(structure.size(), "element"),
                types::examples(structure, &first, count)
            ),
        };
        Outcome::default().field("rejecting", count).say(Tone::Quiet, said).and(evaluate::truth(run.accepts))
    }
}
