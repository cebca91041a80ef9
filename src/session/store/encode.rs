//! A session as records. An encoder remembers what it has written, and writes only what has changed
//! since.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Weak};

use super::records::{
    Counting, Held, Mark, Names, Piece, ROLES, Record, Reference, StoredClause, StoredRelation,
    Symbol, TONES,
};
use crate::base::budget::Meter;
use crate::base::{Budget, Map, Poll, Result};
use crate::logic::{Def, Formula, Name, Quantifier, Syntax};
use crate::outcome::{Block, Cell, Entry, Weigh};
use crate::print::layout::Token;
use crate::session::changes::Bookmark;
use crate::session::tuning::{RECORD_BYTES_PER_NUMBER, RECORD_BYTES_PER_WORD};
use crate::session::{State, Value};
use crate::structure::{Elements, Structure};
use crate::syntax::{Family, Meaning};

/// A value that has its record.
struct Written<T> {
    number: u32,
    /// Holding on to the value keeps its address from being used again.
    _held: T,
}

#[derive(Default)]
pub struct Encoder {
    /// What was written, by address.
    definitions: Map<usize, Written<Def>>,
    structures: Map<usize, Written<Weak<Structure>>>,
    families: Map<usize, Written<Arc<Family>>>,
    bound: BTreeMap<Name, Reference>,
    entries: Vec<Arc<Entry>>,
    graphs: bool,
    /// How far the changes of the last state were read.
    bookmark: Bookmark,
    records: Vec<Record>,
    /// The bytes that the structures among `records` will take in their frame.
    owed: usize,
}

impl Encoder {
    /// The records that turn the state of the last call, or an empty one, into `state`.
    pub fn update(&mut self, state: &State, budget: &Budget) -> Result<Vec<Record>> {
        let meter = budget.meter();
        self.owed = 0;
        let changed = state.changes.since(&self.bookmark);
        let names: BTreeSet<Name> = match changed {
            Some(names) => names.iter().cloned().collect(),
            None => (state.values().map(|(name, _)| name))
                .chain(self.bound.keys())
                .cloned()
                .collect(),
        };
        for name in names.iter().filter(|name| state.get(name).is_none()) {
            if self.bound.remove(name).is_some() {
                self.records.push(Record::Bind(name.to_string(), None));
            }
        }
        for (name, value) in names
            .iter()
            .filter_map(|name| Some((name, state.get(name)?)))
        {
            let reference = match value {
                Value::Formula(def) => Reference::Formula(self.definition(def, &meter)?),
                Value::Family(family) => Reference::Family(self.family(family, &meter)?),
                Value::Structure(structure) => {
                    Reference::Structure(self.structure(structure, budget)?)
                }
                Value::Type(tau) => Reference::Type(
                    self.structure(tau.structure(), budget)?,
                    tau.centres().into(),
                    tau.radius,
                ),
            };
            if self.bound.get(name) != Some(&reference) {
                self.bound.insert(name.clone(), reference.clone());
                self.records
                    .push(Record::Bind(name.to_string(), Some(reference)));
            }
        }
        if std::mem::replace(&mut self.graphs, state.graphs) != state.graphs {
            self.records.push(Record::Graphs(state.graphs));
        }
        let mut same = (self.entries.iter().zip(&state.entries)).map(|(a, b)| Arc::ptr_eq(a, b));
        let kept = match changed {
            Some(_) => same.rposition(|is_same| is_same).map_or(0, |last| last + 1),
            None => same.take_while(|&is_same| is_same).count(),
        };
        if kept < self.entries.len() {
            self.records.push(Record::Keep(kept as u64));
        }
        for entry in &state.entries[kept..] {
            meter.poll(1)?;
            meter.reserve((entry.fields.weight() + entry.blocks.weight()) as usize + self.owed)?;
            self.records.push(Record::Entry {
                text: entry.text.clone(),
                fields: serde_json::Value::Object(entry.fields.to_json()).to_string(),
                blocks: entry.blocks.iter().map(piece).collect(),
            });
        }
        self.entries.truncate(kept);
        self.entries.extend_from_slice(&state.entries[kept..]);
        self.bookmark = state.changes.end();
        Ok(std::mem::take(&mut self.records))
    }

    fn definition(&mut self, def: &Def, meter: &Meter) -> Result<u32> {
        if let Some(written) = self.definitions.get(&def.id()) {
            return Ok(written.number);
        }
        let mut body = Vec::new();
        self.postfix(&def.body, &mut body, meter)?;
        self.records.push(Record::Definition {
            name: def.name.to_string(),
            parameters: def.listed().map(|all| strings(&all)),
            body,
        });
        let number = self.definitions.len() as u32;
        self.definitions.insert(
            def.id(),
            Written {
                number,
                _held: def.clone(),
            },
        );
        Ok(number)
    }

    fn family(&mut self, family: &Arc<Family>, meter: &Meter) -> Result<u32> {
        let address = Arc::as_ptr(family) as usize;
        if let Some(written) = self.families.get(&address) {
            return Ok(written.number);
        }
        let mut clauses = Vec::new();
        for clause in &family.clauses {
            let mut captured = Vec::new();
            for (name, meaning) in &clause.captured {
                captured.push((name.to_string(), self.held(meaning, meter)?));
            }
            let text = clause.text.clone();
            clauses.push(StoredClause { text, captured });
        }
        let mut cases = Vec::new();
        for (numbers, case) in &family.cases {
            cases.push((numbers.clone(), self.held(case, meter)?));
        }
        self.records.push(Record::Family {
            clauses,
            cases,
            of_structures: family.of_structures,
        });
        let number = self.families.len() as u32;
        let _held = family.clone();
        self.families.insert(address, Written { number, _held });
        Ok(number)
    }

    fn held(&mut self, meaning: &Meaning, meter: &Meter) -> Result<Held> {
        meter.step()?;
        Ok(match meaning {
            Meaning::Formula(def) => Held::Formula(self.definition(def, meter)?),
            Meaning::Structure(own) => Held::Structure(self.structure(own, meter.budget())?),
            Meaning::Family(family) => Held::Family(self.family(family, meter)?),
            Meaning::Number(value) => Held::Number(*value),
        })
    }

    fn postfix(&mut self, formula: &Formula, out: &mut Vec<Symbol>, meter: &Meter) -> Result<()> {
        meter.step()?;
        for part in formula.syntax.parts() {
            self.postfix(part, out, meter)?;
        }
        out.push(match &formula.syntax {
            Syntax::Const(value) => Symbol::Const(*value),
            Syntax::Rel(name, variables) => Symbol::Rel(name.to_string(), strings(variables)),
            Syntax::Eq(a, b) => Symbol::Eq(a.to_string(), b.to_string()),
            Syntax::Dist(a, b, radius) => Symbol::Dist(a.to_string(), b.to_string(), *radius),
            Syntax::Not(_) => Symbol::Not,
            Syntax::And(parts) => Symbol::And(parts.len() as u32),
            Syntax::Or(parts) => Symbol::Or(parts.len() as u32),
            Syntax::Implies(_) => Symbol::Implies,
            Syntax::Iff(_) => Symbol::Iff,
            Syntax::Call(def, variables) => {
                Symbol::Call(self.definition(def, meter)?, strings(variables))
            }
            Syntax::Quant(quantifier, variable, ball, _) => {
                let counting = match *quantifier {
                    Quantifier::Forall => Counting::Forall,
                    Quantifier::Exists => Counting::Exists,
                    Quantifier::AtLeast(k) => Counting::AtLeast(k),
                    Quantifier::Exactly(k) => Counting::Exactly(k),
                    Quantifier::AtMost(k) => Counting::AtMost(k),
                };
                Symbol::Quant(
                    counting,
                    variable.to_string(),
                    ball.as_ref()
                        .map(|ball| (ball.centre.to_string(), ball.radius)),
                )
            }
        });
        Ok(())
    }

    /// Fails unless the record of `structure` fits the budget, and then the frame.
    fn make_room(&mut self, structure: &Structure, budget: &Budget) -> Result<()> {
        let names = match &*structure.elements {
            Elements::Range { .. } => 0,
            Elements::Numbers(numbers) => size_of_val(&numbers[..]),
            Elements::Words(words, _) => words
                .iter()
                .map(|word| RECORD_BYTES_PER_WORD + word.len())
                .sum(),
        };
        let entries: usize = structure
            .relations()
            .map(|(_, relation)| relation.len() * relation.arity())
            .sum();
        let bytes = names + entries * RECORD_BYTES_PER_NUMBER;
        self.owed += bytes;
        budget.meter().reserve(bytes + self.owed)
    }

    fn structure(&mut self, structure: &Arc<Structure>, budget: &Budget) -> Result<u32> {
        let address = Arc::as_ptr(structure) as usize;
        if let Some(written) = self.structures.get(&address) {
            return Ok(written.number);
        }
        budget.check()?;
        self.make_room(structure, budget)?;
        let elements = match &*structure.elements {
            Elements::Range { first, len } => Names::Range {
                first: *first,
                len: *len as u64,
            },
            Elements::Numbers(numbers) => Names::Numbers(numbers.clone()),
            Elements::Words(words, _) => Names::Words(strings(words)),
        };
        let tables = structure
            .relations()
            .map(|(name, relation)| StoredRelation {
                name: name.to_string(),
                arity: relation.arity() as u32,
                entries: relation.entries(),
            });
        self.records.push(Record::Structure {
            elements,
            relations: tables.collect(),
        });
        let number = self.structures.len() as u32;
        self.structures.insert(
            address,
            Written {
                number,
                _held: Arc::downgrade(structure),
            },
        );
        Ok(number)
    }
}

fn strings(names: &[Name]) -> Vec<String> {
    names.iter().map(|name| name.to_string()).collect()
}

fn code<T: PartialEq>(table: &[T], item: &T) -> u8 {
    table
        .iter()
        .position(|other| other == item)
        .expect("the format lists every tone and role") as u8
}

fn piece(block: &Block) -> Piece {
    match block {
        Block::Text(tone, text) => Piece::Text(code(&TONES, tone), text.clone()),
        Block::Code(text) => Piece::Code(text.clone()),
        Block::Prose(text) => Piece::Prose(text.clone()),
        Block::Picture(own, sketch) => Piece::Figure(super::picture::stored(own), sketch.clone()),
        Block::Math(math, hint) => Piece::Math {
            tokens: math.tokens.iter().map(mark).collect(),
            cut: math.cut,
            hint: hint.clone(),
        },
        Block::Proof(steps) => Piece::Math {
            tokens: super::proof::flatten(steps)
                .tokens
                .iter()
                .map(mark)
                .collect(),
            cut: false,
            hint: None,
        },
        Block::Paragraph(paragraph) => {
            piece(&Block::Math(super::paragraph::flatten(paragraph), None))
        }
        Block::Table(header, rows) => {
            let row = |cells: &Vec<Cell>| {
                cells
                    .iter()
                    .map(
                        |Cell {
                             tone, words: text, ..
                         }| (code(&TONES, tone), text.clone()),
                    )
                    .collect()
            };
            let words = rows.iter().map(row).collect();
            match super::picture::gallery(rows) {
                pictures if pictures.is_empty() => Piece::Table(header.clone(), words),
                pictures => Piece::Gallery(header.clone(), words, pictures),
            }
        }
    }
}

fn mark(token: &Token) -> Mark {
    match token {
        Token::Word(role, word) => Mark::Word(code(&ROLES, role), word.to_string()),
        Token::Space => Mark::Space,
        Token::Open { indent, fill } => Mark::Open(*indent, *fill),
        Token::Close => Mark::Close,
        Token::Break { space } => Mark::Break(*space),
        Token::Line(indent) => Mark::Line(*indent),
    }
}
