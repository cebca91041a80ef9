//! Records as a session. Nothing in a file is trusted: each value passes the checks that typed
//! input does.

use std::sync::Arc;

use super::frame::damaged;
use super::records::{
    Counting, Held, Mark, Names, Piece, ROLES, Record, Reference, StoredClause, StoredPicture,
    StoredRelation, Symbol, TONES,
};
use crate::base::{Budget, Result, Set};
use crate::draw::Picture;
use crate::logic::{Ball, Def, Formula, Name, Quantifier, Syntax, names};
use crate::outcome::Fields;
use crate::outcome::{Block, Cell, Entry};
use crate::print::layout::{Math, Token};
use crate::session::{State, Value};
use crate::structure::{self, Elements, Structure};
use crate::syntax::words::MAX_NUMBER;
use crate::syntax::{Clause, Family, Meaning};
use crate::types::Type;

#[derive(Default)]
pub struct Decoder {
    pub state: State,
    definitions: Vec<Def>,
    structures: Vec<Arc<Structure>>,
    families: Vec<Arc<Family>>,
}

fn ensure(holds: bool, reason: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(damaged(reason)) }
}

fn pick<T: Clone>(table: &[T], number: impl Into<u32>) -> Result<T> {
    table
        .get(number.into() as usize)
        .cloned()
        .ok_or_else(|| damaged("it refers to something that it does not hold"))
}

fn name(word: String) -> Result<Name> {
    ensure(names::is_name(&word), "it holds a name that is not allowed").map(|()| word.into())
}

fn relation_name(word: String) -> Result<Name> {
    match word == names::LESS {
        true => Ok(word.into()),
        false => name(word),
    }
}

/// The name under which a family is kept, the short name of a type, or an ordinary name.
fn key(word: String, family: Option<&Arc<Family>>) -> Result<Name> {
    match family {
        Some(family) => {
            ensure(family.key() == word, "a family has a wrong name").map(|()| word.into())
        }
        None if names::short_number(&word).is_some_and(|own| own <= MAX_NUMBER) => Ok(word.into()),
        None => name(word),
    }
}

fn name_list(words: Vec<String>) -> Result<Vec<Name>> {
    words.into_iter().map(name).collect()
}

fn number(value: u64) -> Result<u64> {
    ensure(
        value <= MAX_NUMBER + 1,
        "it holds a number that is too large",
    )
    .map(|()| value)
}

impl Decoder {
    pub fn finish(mut self) -> State {
        super::short_names::supply(&mut self.state);
        self.state
    }

    pub fn apply(&mut self, records: Vec<Record>, budget: &Budget) -> Result<()> {
        for record in records {
            budget.check()?;
            match record {
                Record::Definition {
                    name: own,
                    parameters,
                    body,
                } => {
                    let def = Def::new(
                        &name(own)?,
                        parameters.map(name_list).transpose()?,
                        self.formula(body)?,
                    );
                    self.definitions
                        .push(def.map_err(|error| damaged(&error.message))?);
                }
                Record::Structure {
                    elements,
                    relations,
                } => self
                    .structures
                    .push(Arc::new(build(elements, relations, budget)?)),
                Record::Bind(own, reference) => {
                    let value = reference
                        .map(|reference| self.value(reference, budget))
                        .transpose()?;
                    let family = match value.as_ref().or(self.state.get(&own)) {
                        Some(Value::Family(family)) => Some(family),
                        _ => None,
                    };
                    let is_type = matches!(value, None | Some(Value::Type(_)));
                    ensure(
                        is_type || !names::is_short(&own),
                        "it numbers something that is no type",
                    )?;
                    self.state.bind(key(own, family)?, value);
                }
                Record::Family {
                    clauses,
                    cases,
                    of_structures,
                } => {
                    let clauses = clauses.into_iter().map(|own| self.clause(own, budget));
                    let case = |(numbers, held)| Ok((numbers, self.meaning(held)?));
                    let family = Family::new(
                        clauses.collect::<Result<_>>()?,
                        cases.into_iter().map(case).collect::<Result<_>>()?,
                        of_structures,
                    );
                    self.families
                        .push(family.map_err(|error| damaged(&error.message))?);
                }
                Record::Graphs(graphs) => self.state.graphs = graphs,
                Record::Keep(count) => self.state.entries.truncate(count as usize),
                Record::Entry {
                    text,
                    fields,
                    blocks,
                } => {
                    let fields =
                        Fields::from_json(&fields).map_err(|_| damaged("a result is not JSON"))?;
                    let blocks = blocks.into_iter().map(block).collect::<Result<_>>()?;
                    self.state.entries.push(Arc::new(Entry {
                        text,
                        fields,
                        blocks,
                    }));
                }
            }
        }
        Ok(())
    }

    fn clause(&self, stored: StoredClause, budget: &Budget) -> Result<Arc<Clause>> {
        let capture = |(word, held)| {
            let meaning = self.meaning(held)?;
            let family = match &meaning {
                Meaning::Family(family) => Some(family),
                _ => None,
            };
            Ok((key(word, family)?, meaning))
        };
        let captured = stored.captured.into_iter().map(capture);
        let clause = Clause::restore(stored.text, captured.collect::<Result<_>>()?, budget);
        budget.check()?;
        clause
            .map(Arc::new)
            .map_err(|_| damaged("a clause of a family cannot be read"))
    }

    fn meaning(&self, held: Held) -> Result<Meaning> {
        Ok(match held {
            Held::Formula(number) => Meaning::Formula(pick(&self.definitions, number)?),
            Held::Structure(number) => Meaning::Structure(pick(&self.structures, number)?),
            Held::Family(number) => Meaning::Family(pick(&self.families, number)?),
            Held::Number(value) => Meaning::Number(number(value)?),
        })
    }

    fn value(&self, reference: Reference, budget: &Budget) -> Result<Value> {
        Ok(match reference {
            Reference::Formula(number) => Value::Formula(pick(&self.definitions, number)?),
            Reference::Family(number) => Value::Family(pick(&self.families, number)?),
            Reference::Structure(number) => Value::Structure(pick(&self.structures, number)?),
            Reference::Type(number, centres, radius) => {
                let ball = pick(&self.structures, number)?;
                ensure(
                    !centres.is_empty() && centres.iter().all(|a| ball.universe().contains(a)),
                    "a type has no such centres",
                )?;
                Value::Type(Arc::new(Type::of(
                    &ball,
                    &centres,
                    radius,
                    &Arc::new(ball.signature()),
                    &budget.meter(),
                )?))
            }
        })
    }

    fn formula(&self, symbols: Vec<Symbol>) -> Result<Formula> {
        let mut stack: Vec<Formula> = Vec::new();
        for symbol in symbols {
            let needed = match symbol {
                Symbol::Not | Symbol::Quant(..) => 1,
                Symbol::Implies | Symbol::Iff => 2,
                Symbol::And(count) | Symbol::Or(count) => count as usize,
                _ => 0,
            };
            ensure(needed <= stack.len(), "a formula is cut short")?;
            let mut parts = stack.split_off(stack.len() - needed);
            let formula = match symbol {
                Symbol::Const(value) => Formula::truth(value),
                Symbol::Rel(_, variables) if variables.is_empty() => {
                    return Err(damaged("a relation has no places"));
                }
                Symbol::Rel(relation, variables) => {
                    Syntax::Rel(relation_name(relation)?, name_list(variables)?).into()
                }
                Symbol::Eq(a, b) => Syntax::Eq(name(a)?, name(b)?).into(),
                Symbol::Dist(a, b, radius) => {
                    Syntax::Dist(name(a)?, name(b)?, number(radius)?).into()
                }
                Symbol::Not => !parts.remove(0),
                Symbol::And(_) => Formula::and(parts),
                Symbol::Or(_) => Formula::or(parts),
                Symbol::Implies => parts.remove(0).implies(parts.remove(0)),
                Symbol::Iff => parts.remove(0).iff(parts.remove(0)),
                Symbol::Quant(counting, variable, ball) => {
                    let ball = ball
                        .map(|(centre, radius)| {
                            Ok(Ball {
                                centre: name(centre)?,
                                radius: number(radius)?,
                            })
                        })
                        .transpose()?;
                    parts
                        .remove(0)
                        .quantified(quantifier(counting)?, &name(variable)?, ball)
                }
                Symbol::Call(number, variables) => {
                    let def = pick(&self.definitions, number)?;
                    let variables = name_list(variables)?;
                    let fits = if def.bare {
                        variables == def.parameters
                    } else {
                        variables.len() == def.parameters.len()
                    };
                    ensure(fits, "a named formula has the wrong arguments")?;
                    def.apply(&variables)
                }
            };
            if formula.is_too_deep() {
                crate::base::stack::require_full_size()?;
                return Err(damaged("a formula is too deep"));
            }
            stack.push(formula);
        }
        stack
            .pop()
            .filter(|_| stack.is_empty())
            .ok_or_else(|| damaged("a definition is not one formula"))
    }
}

fn quantifier(counting: Counting) -> Result<Quantifier> {
    Ok(match counting {
        Counting::Forall => Quantifier::Forall,
        Counting::Exists => Quantifier::Exists,
        Counting::AtLeast(k) => Quantifier::AtLeast(number(k)?),
        Counting::Exactly(k) => Quantifier::Exactly(number(k)?),
        Counting::AtMost(k) => Quantifier::AtMost(number(k)?),
    })
}

fn build(names: Names, tables: Vec<StoredRelation>, budget: &Budget) -> Result<Structure> {
    const WRONG_NAMES: &str = "a structure's elements are not distinct names";
    let elements = match names {
        Names::Range { first, len } => ensure(first.checked_add(len).is_some(), WRONG_NAMES)
            .map(|()| Elements::range(first, len as usize))?,
        Names::Numbers(numbers) => ensure(numbers.is_sorted_by(|a, b| a < b), WRONG_NAMES)
            .map(|()| Elements::Numbers(numbers))?,
        Names::Words(words) => {
            ensure(
                words.iter().collect::<Set<_>>().len() == words.len(),
                WRONG_NAMES,
            )?;
            Elements::words(words.into_iter().map(Name::from).collect())
        }
    };
    ensure(
        (1..=structure::MAX_ELEMENTS).contains(&(elements.len() as u64)),
        "a structure is empty or too large",
    )?;
    let mut whole = Structure::new(elements);
    for table in tables {
        let entries = table.entries;
        let arity = table.arity as usize;
        let size = structure::make_room(whole.size() as u64, entries.len() as u64, budget)?;
        let is_sound = arity < 1 << 20
            && entries.len().is_multiple_of(arity)
            && entries.iter().all(|&a| (a as usize) < size);
        ensure(is_sound, "a tuple is out of range")?;
        whole = whole.with(&relation_name(table.name)?, arity, entries);
    }
    Ok(whole)
}

fn block(piece: Piece) -> Result<Block> {
    Ok(match piece {
        Piece::Text(tone, text) => Block::Text(pick(&TONES, tone)?, text),
        Piece::Code(text) => Block::Code(text),
        Piece::Prose(text) => Block::Prose(text),
        Piece::Picture {
            nodes,
            edges,
            legend,
            sketch,
        } => Block::Picture(
            picture(super::picture::plain(nodes, edges, legend))?,
            sketch,
        ),
        Piece::Figure(stored, sketch) => Block::Picture(picture(stored)?, sketch),
        Piece::Gallery(header, words, pictures) => {
            let mut table = block(Piece::Table(header, words))?;
            for (row, column, stored) in pictures {
                let cell = match &mut table {
                    Block::Table(_, rows) => rows.get_mut(row as usize),
                    _ => None,
                }
                .and_then(|cells| cells.get_mut(column as usize))
                .ok_or_else(|| damaged("a picture lies outside its table"))?;
                cell.picture = Some(Box::new(picture(stored)?));
            }
            table
        }
        Piece::Math { tokens, cut, hint } => {
            let tokens = tokens.into_iter().map(token).collect::<Result<_>>()?;
            let math = Math { tokens, cut };
            match super::paragraph::paragraph(&math) {
                Some(paragraph) => Block::Paragraph(paragraph),
                None => super::proof::steps(&math).map_or(Block::Math(math, hint), Block::Proof),
            }
        }
        Piece::Table(header, rows) => {
            let row = |cells: Vec<(u8, String)>| {
                cells
                    .into_iter()
                    .map(|(tone, text)| Ok(Cell::new(pick(&TONES, tone)?, text)))
                    .collect()
            };
            Block::Table(header, rows.into_iter().map(row).collect::<Result<_>>()?)
        }
    })
}

fn picture(stored: StoredPicture) -> Result<Picture> {
    super::picture::restored(stored)
        .ok_or_else(|| damaged("a picture has an edge without ends, or a node off the page"))
}

fn token(mark: Mark) -> Result<Token> {
    Ok(match mark {
        Mark::Word(role, word) => Token::Word(pick(&ROLES, role)?, word.into()),
        Mark::Space => Token::Space,
        Mark::Open(indent, fill) => Token::Open { indent, fill },
        Mark::Close => Token::Close,
        Mark::Break(space) => Token::Break { space },
        Mark::Line(indent) => Token::Line(indent),
    })
}
