//! The table and the run of an automaton, as rows to show and as fields.

use crate::base::text::counted;
use crate::draw::{Marks, Picture};
use crate::eval::automaton::{Automaton, Excess, MAX_TYPES, Row, Run};
use crate::logic::names::Fresh;
use crate::logic::{Class, Name};
use crate::outcome::{Cell, Fields, Tone};
use crate::session::Outcome;
use crate::session::present::pictures;
use crate::session::present::{answers, types};
use crate::session::tuning::{RUN_ELEMENTS, RUN_EXAMPLES};
use crate::structure::{Element, Elements, Structure};
use crate::types::Patch;
use crate::types::pebbled::Lens;
use crate::types::sketch::Sketch;

/// A machine with its table, and how many rows to show.
pub struct AutomatonView<'a> {
    pub machine: &'a Automaton<'a>,
    pub table: &'a [Row],
    pub limit: usize,
}

fn verdict(row: &Row) -> Cell {
    if row.accepts {
        Cell::new(Tone::Good, "accepts".into())
    } else {
        Cell::new(Tone::Bad, "rejects".into())
    }
}

impl AutomatonView<'_> {
    fn structure(&self, patch: &Patch, names: Vec<Name>) -> Structure {
        let mut structure = patch.structure(&self.machine.signature);
        structure.elements = Elements::words(names).into();
        structure
    }

    /// A type as a structure in which an element is called by the first variable on it.
    fn named(&self, ty: &Patch) -> Structure {
        let mut fresh = Fresh::avoiding(self.machine.variables().cloned());
        let name = |a| match self
            .machine
            .variables()
            .zip(ty.centres())
            .find(|&(_, &centre)| centre == a)
        {
            Some((name, _)) => name.clone(),
            None => fresh.numbered("v"),
        };
        self.structure(ty, (0..ty.size() as Element).map(name).collect())
    }

    /// The components, side by side if each takes one line.
    fn sketch(structure: &Structure) -> String {
        let lines = Sketch::new(structure, &[], true).text();
        if lines.contains('└') {
            lines
        } else {
            lines.replace('\n', "; ")
        }
    }

    /// A type in characters, and which variables share an element.
    fn picture(&self, row: &Row) -> Cell {
        let ty = &row.ty;
        let structure = self.named(ty);
        let places = self
            .machine
            .variables()
            .zip(ty.centres())
            .map(|(v, &a)| (v, structure.elements.name(a)));
        let mut shared = String::new();
        let mut pinned = structure.clone();
        for ((v, at), &a) in places.zip(ty.centres()) {
            if **v != *at {
                shared += &format!("; {v}={at}");
                pinned = pinned.with(&format!("={v}"), 1, vec![a]);
            }
        }
        let words = Self::sketch(&structure) + &shared;
        self.cell(&words, &pinned, ty, row)
    }

    /// The centre has the colour of its verdict, as in the picture of a run.
    fn cell(&self, words: &str, structure: &Structure, ty: &Patch, row: &Row) -> Cell {
        let centre = &ty.centres()[..1];
        let colour = |a| centre.contains(&a).then_some(u32::from(!row.accepts));
        let marks = Marks {
            colours: structure.universe().map(colour).collect(),
            ..Marks::default()
        };
        let sketch = Sketch::new(structure, centre, true);
        pictures::cell(words, Picture::small(&sketch, marks))
    }

    /// The table for JSON, with how often a run meets each type.
    pub fn types(&self, run: Option<&Run>) -> Vec<Fields> {
        let mut counts = vec![0usize; self.table.len()];
        if let Some(run) = run {
            for &row in &run.rows {
                counts[row as usize] += 1;
            }
        }
        let entry = |(number, (row, count)): (usize, (&Row, usize))| {
            let structure = self.named(&row.ty);
            let variables = Vec::from_iter(self.machine.variables().cloned());
            let places = answers::assignment(&structure, &variables, row.ty.centres()).fields;
            let mut entry = Fields::default()
                .with("type", number)
                .with("structure", structure.literal())
                .with("assignment", places)
                .with("accepts", row.accepts);
            if run.is_some() {
                entry = entry.with("count", count);
            }
            entry
        };
        (1..)
            .zip(self.table.iter().zip(counts))
            .take(self.limit.max(MAX_TYPES))
            .map(entry)
            .collect()
    }

    pub fn excuse(&self, excess: Excess, class: Class) -> String {
        let signature = &self.machine.signature;
        let marks = self.machine.variables().count() - 1;
        let ball = match class.ball_size(self.machine.shape.radius) {
            u64::MAX => "a vast number of elements".into(),
            1 => "1 element".into(),
            size => format!("up to {size} elements"),
        };
        let variables = if marks == 0 {
            String::new()
        } else {
            format!(", and {} to place", counted(marks, "variable"))
        };
        let cause = format!("with a ball of {ball} over {signature}{variables}");
        match excess {
            Excess::Infinite => {
                "No table: with no bound on the degree there are infinitely many pebbled types."
                    .into()
            }
            Excess::Types => {
                format!("No table: {cause}, there are more than {MAX_TYPES} pebbled types.")
            }
            Excess::Steps => format!("No table: {cause}, the pebbled types take too long to list."),
        }
    }

    /// The table. Before a run it is shown whole or not at all.
    pub fn listing(&self, has_run: bool) -> Outcome {
        let count = self.table.len();
        let accepting = self.table.iter().filter(|row| row.accepts).count();
        let shown = if has_run && count > self.limit {
            0
        } else {
            count.min(self.limit)
        };
        let line = |(number, row): (usize, &Row)| {
            vec![Cell::from(&number), self.picture(row), verdict(row)]
        };
        let cut = if shown < count {
            format!("; `--limit {count}` shows them all")
        } else {
            String::new()
        };
        let total = counted(count, "pebbled type");
        Outcome::default()
            .table(
                ["type", "neighbourhood", "verdict"],
                (1..).zip(self.table).take(shown).map(line).collect(),
            )
            .say(
                Tone::Quiet,
                format!(
                    "{total} over {}, {accepting} accepting{cut}",
                    self.machine.signature
                ),
            )
    }

    /// The verdicts of a run: for each element if the rows allow it, or else for each type.
    pub fn verdicts(&self, structure: &Structure, tuple: &[Element], run: &Run) -> Outcome {
        let entry = |(a, &row): (Element, &u32)| {
            let accepts = self.table[row as usize].accepts;
            Fields::default()
                .with("element", structure.elements.name(a))
                .with("type", row + 1)
                .with("accepts", accepts)
        };
        let listed = Vec::from_iter(
            structure
                .universe()
                .zip(&run.rows)
                .take(self.limit.max(RUN_ELEMENTS))
                .map(entry),
        );
        let shown = if structure.size() <= self.limit {
            self.by_element(structure, tuple, run)
        } else {
            self.by_type(structure, run)
        };
        shown.field("run", listed)
    }

    fn by_element(&self, structure: &Structure, tuple: &[Element], run: &Run) -> Outcome {
        let machine = self.machine;
        let marks = self.machine.marked(tuple, &run.placement);
        let mut lens = Lens::new(structure, &machine.signature, &marks, machine.shape.radius);
        let line = |(a, &row): (Element, &u32)| {
            let names = lens
                .elements(a)
                .into_iter()
                .map(|b| structure.elements.name(b).into())
                .collect();
            let patch = lens.around(a);
            // A variable is shown as a label that no relation can have.
            let pin = |part: Structure, (v, &at): (&Name, &Element)| {
                part.with(&format!("●{v}"), 1, vec![at])
            };
            let part = machine
                .variables()
                .zip(patch.centres())
                .fold(self.structure(&patch, names), pin);
            let picture = self.cell(
                &Self::sketch(&part),
                &part,
                &patch,
                &self.table[row as usize],
            );
            vec![
                Cell::from(&structure.label(a)),
                picture,
                Cell::from(&(row + 1)),
                verdict(&self.table[row as usize]),
            ]
        };
        let rows = structure.universe().zip(&run.rows).map(line).collect();
        Outcome::default().table(
            [&*machine.shape.centre, "neighbourhood", "type", "verdict"],
            rows,
        )
    }

    /// One line for each type that occurs: those that reject first, and then the commonest.
    fn by_type(&self, structure: &Structure, run: &Run) -> Outcome {
        let mut groups = vec![(0, Vec::new()); self.table.len()];
        for (a, &row) in structure.universe().zip(&run.rows) {
            let (count, first) = &mut groups[row as usize];
            first.extend((*count < RUN_EXAMPLES).then_some(a));
            *count += 1;
        }
        let mut met: Vec<usize> = (0..groups.len()).filter(|&i| groups[i].0 > 0).collect();
        met.sort_by_key(|&i| (self.table[i].accepts, std::cmp::Reverse(groups[i].0)));
        let line = |&i: &usize| {
            let (count, first) = &groups[i];
            let row = &self.table[i];
            let elements = Cell::from(&types::examples(structure, first, *count));
            vec![
                elements,
                Cell::from(count),
                self.picture(row),
                Cell::from(&(i + 1)),
                verdict(row),
            ]
        };
        let header = [
            &*self.machine.shape.centre,
            "count",
            "neighbourhood",
            "type",
            "verdict",
        ];
        let cut = format!(
            "{} of the {} met; `--limit N` shows N",
            self.limit,
            counted(met.len(), "type")
        );
        Outcome::default()
            .table(header, met.iter().take(self.limit).map(line).collect())
            .say_each(Tone::Quiet, (met.len() > self.limit).then_some(cut))
    }

    pub fn conclusion(&self, structure: &Structure, run: &Run) -> Outcome {
        let rejecting = || {
            structure
                .universe()
                .filter(|&a| !self.table[run.rows[a as usize] as usize].accepts)
        };
        let count = rejecting().count();
        let first = Vec::from_iter(rejecting().take(RUN_EXAMPLES));
        let said = match count {
            0 => "every element accepts".into(),
            _ => format!(
                "rejected by {count} of {}: {}",
                counted(structure.size(), "element"),
                types::examples(structure, &first, count)
            ),
        };
        Outcome::default()
            .field("rejecting", count)
            .say(Tone::Quiet, said)
            .and(answers::truth(run.accepts))
    }
}
