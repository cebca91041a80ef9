//! Writes the parts of a branch as a matrix, with a comment on each line, and its seats as a
//! legend.

use num_bigint::BigUint;

use super::branch::Branch;
use super::parts::{self, Case, Line, Parts, Says, Shape};
use crate::base::text::joined;
use crate::base::{Map, Result, Set};
use crate::forms::legend::{Duty, KIND_STEM, Legend, Noun, Seat, inline, list, number, property};
use crate::forms::tuning::{MAX_SPELT_KIND, MAX_SPOKEN_SENTENCES};
use crate::logic::comments::Comments;
use crate::logic::names::Fresh;
use crate::logic::{Formula, Name, Syntax};
use crate::term::arena::Arena;
use crate::term::measure::{self, is_quantifier_free};
use crate::term::node::{CENTRE, FALSE, Op, TRUE, Term, Var};
use crate::term::piece::{Piece, pieces};
use crate::term::write::TermWriter;
use crate::term::write::log::Log;

pub struct Annotated {
    pub matrix: Formula,
    pub comments: Comments,
    pub legend: Legend,
    pub log: Log,
}

struct Annotator<'a, 'b> {
    arena: &'a Arena,
    writer: TermWriter<'b>,
    names: &'a Map<Var, Name>,
    whole: &'a Branch,
    /// The user's names for sentences.
    titles: &'a Map<Term, Name>,
    /// The kinds that a seat has.
    kinds: Set<Term>,
    comments: Comments,
    legend: Legend,
    /// How many have been written.
    cases: usize,
}

/// `names` must cover the constants of the seats too. `fresh` gives the names of kinds.
pub fn annotate(
    arena: &Arena,
    mut writer: TermWriter,
    names: &Map<Var, Name>,
    whole: &Branch,
    titles: &Map<Term, Name>,
    mut fresh: Fresh,
) -> Result<Annotated> {
    let mut kinds = Set::default();
    let seats = whole.parts.cases().into_iter().flat_map(|case| &case.seats);
    for &kind in seats.flat_map(parts::Seat::kinds) {
        let is_spelt =
            is_quantifier_free(arena, kind) && measure::size(arena, kind) <= MAX_SPELT_KIND;
        if kinds.insert(kind) && !is_spelt && !writer.is_atomic(kind)? {
            writer.christen(kind, || fresh.numbered(KIND_STEM))?;
        }
    }
    // All lines are seen before the first is written, so that repeated parts get their names.
    let lines = whole.parts.cases().into_iter().flat_map(|case| &case.lines);
    let tests = lines.map(|line| line.test);
    let mut roots: Vec<Term> = kinds.iter().copied().collect();
    roots.sort_unstable();
    roots.extend(tests.filter(|test| !kinds.contains(test) && !kinds.contains(&!*test)));
    writer.survey(&roots)?;
    let mut annotator = Annotator {
        arena,
        writer,
        names,
        whole,
        titles,
        kinds,
        comments: Comments::default(),
        legend: Legend::default(),
        cases: 0,
    };
    Ok(Annotated {
        matrix: annotator.parts(&whole.parts, &[])?,
        log: annotator.writer.take_log(),
        comments: annotator.comments,
        legend: annotator.legend,
    })
}

impl Annotator<'_, '_> {
    /// `parts` together with the last of the `tests` that lead to it.
    fn parts(&mut self, parts: &Parts, tests: &[Term]) -> Result<Formula> {
        let guard = tests.last().map(|&test| self.write(test)).transpose()?;
        match parts {
            Parts::Case(case) => self.case(case, tests, guard),
            Parts::Choice(test, sides) => {
                let yes = self.parts(&sides[0], &[tests, &[*test]].concat())?;
                let no = self.parts(&sides[1], &[tests, &[!*test]].concat())?;
                Ok(Formula::and(
                    guard.into_iter().chain([Formula::or([yes, no])]),
                ))
            }
        }
    }

    fn case(&mut self, case: &Case, tests: &[Term], guard: Option<Formula>) -> Result<Formula> {
        let arena = self.arena;
        let code = arena.and(tests.iter().copied())?;
        let mut given = arena.conjuncts(code);
        given.retain(|&mut part| arena.node(part).op.is_leaf());
        self.cases += 1;
        let number = guard.is_some().then_some(self.cases);
        if number.is_some() {
            let mut pebbles = arena.constants(code);
            pebbles.retain(|own| self.whole.pebbles.contains(own));
            let test = Some(self.write(code)?);
            self.legend.seats.push(Seat {
                test,
                case: number,
                ..Seat::new(Duty::Case, self.named(&pebbles), None)
            });
        }
        for seat in &case.seats {
            let names = self.names;
            let seat = seat.map(|own| names[own].clone(), |&term| self.write(term))?;
            self.legend.seats.push(Seat {
                case: number,
                ..seat
            });
        }

        let mut lines: Vec<(Formula, String)> = Vec::new();
        let tidied = case.tidy(arena, &given)?;
        let is_one_line = guard.is_some() && tidied.len() == 1;
        for line in tidied {
            for line in if is_one_line {
                vec![line]
            } else {
                self.split(line)?
            } {
                lines.push((self.line(&line)?, self.words(&line, case)?));
            }
        }
        let Some(guard) = guard else {
            if lines.len() > 1 || !self.whole.pebbles.is_empty() {
                self.comment(&lines);
            }
            return Ok(Formula::and(lines.into_iter().map(|(line, _)| line)));
        };
        let title = format!("case {}", self.cases);
        if let [(only, words)] = &lines[..] {
            let whole = Formula::and(conjuncts(&guard).into_iter().chain(conjuncts(only)));
            self.comments.set(&whole, format!("{title}: {words}"));
            return Ok(whole);
        }
        self.comments.set(&guard, title);
        self.comment(&lines);
        let lines = lines.into_iter().map(|(line, _)| line);
        Ok(Formula::and([guard].into_iter().chain(lines)))
    }

    /// A comment that would repeat the one above it is cut short.
    fn comment(&mut self, lines: &[(Formula, String)]) {
        for (i, (line, words)) in lines.iter().enumerate() {
            let repeats = i > 0 && lines[i - 1].1 == *words;
            self.comments.set(
                line,
                if repeats {
                    "likewise".into()
                } else {
                    words.clone()
                },
            );
        }
    }

    /// A line for each conjunct of a claim about z, unless a name stands for it all.
    fn split(&mut self, line: Line) -> Result<Vec<Line>> {
        let arena = self.arena;
        if !matches!(line.says, Says::Claim(_))
            || !arena.mentions(line.test, CENTRE)
            || arena.conjuncts(line.test).len() < 2
            || self.kinds.contains(&!line.test)
            || self.writer.is_atomic(line.test)?
        {
            return Ok(vec![line]);
        }
        let own = |piece: &Piece| {
            let test = arena.and(piece.conjuncts(arena)?)?;
            Ok(Line {
                test,
                ..line.clone()
            })
        };
        let lines = pieces(arena, line.test)
            .iter()
            .map(own)
            .collect::<Result<Vec<_>>>()?;
        // The writer may find a name across conjuncts, or say once what they share.
        let mut apart = BigUint::from(lines.len() + 1);
        for line in &lines {
            apart += self.write(line.test)?.size();
        }
        Ok(if apart <= self.write(line.test)?.size() {
            lines
        } else {
            vec![line]
        })
    }

    fn write(&mut self, term: Term) -> Result<Formula> {
        self.writer.part(term)
    }

    fn named(&self, pebbles: &[Var]) -> Vec<Name> {
        pebbles.iter().map(|own| self.names[own].clone()).collect()
    }

    fn line(&mut self, line: &Line) -> Result<Formula> {
        let Line { test, kind, .. } = *line;
        let is_constant = |term: Term| term.positive() == TRUE;
        if line.shape == Shape::Test || is_constant(test) || is_constant(kind) {
            return self.write(line.term(self.arena)?);
        }
        let kind = self.write(kind)?;
        let test = self.write(test)?;
        Ok(match line.shape {
            Shape::Marks => test.implies(kind),
            Shape::Covers => kind.implies(test),
            _ => kind.iff(test),
        })
    }

    fn noun(&mut self, kind: Term) -> Result<Noun> {
        Ok(Noun::new(Some(&self.write(kind)?), &self.names[&CENTRE]))
    }

    /// The comment on a line.
    fn words(&mut self, line: &Line, case: &Case) -> Result<String> {
        if let Says::Claim(claim) = line.says {
            return match self.spoken(claim)? {
                Some(words) => Ok(words),
                None => self.outline(line, case),
            };
        }
        let noun = self.noun(line.kind)?;
        let Noun { one, many } = &noun;
        let some = noun.some();
        let pebbles = list(&self.named(&line.pebbles));
        let count = number(line.pebbles.len());
        let mut seats = case.seats.iter();
        let is_pair = seats.any(|seat| seat.duty == Duty::Pair && seat.pebbles == line.pebbles);
        let is_flag = |seat: &&parts::Seat| {
            matches!(seat.duty, Duty::Flag { is_borrowed: false }) && seat.kind == Some(line.kind)
        };
        let flag = match case.seats.iter().find(is_flag).and_then(|seat| seat.test) {
            Some(test) => Some(self.write(test)?).filter(is_comparison),
            None => None,
        };
        let flag = flag.map_or("the flag says so".into(), |test| inline(&test));
        Ok(match (line.says, line.pebbles.len()) {
            (Says::Differ, _) => format!("{pebbles} are different"),
            (Says::AtLeast, 1) => format!("there is {some}: {pebbles}"),
            (Says::AtLeast, _) => format!("there are {count} {many}: {pebbles}"),
            (Says::AtMost, 0) => self.none(line.kind)?,
            (Says::AtMost, _) => format!("there is no {one} besides {pebbles}"),
            (Says::Exactly, 1) => format!("{pebbles} is the only {one}"),
            (Says::Exactly, _) => format!("the {many} are exactly {pebbles}"),
            (Says::Honest, 1) => format!("if {flag}, then {pebbles} is {some}"),
            (Says::Honest, _) if is_pair => format!("if {pebbles} show two, they are {many}"),
            (Says::Honest, _) => format!("if {pebbles} differ, they are {many}"),
            (Says::Complete, 1) => format!("if there is {some}, {pebbles} is one"),
            (Says::Complete, _) => format!("if there are {count} {many}, {pebbles} show it"),
            (Says::Flagged, _) => format!("if there is {some}, then {flag}"),
            (Says::Alike(first), _) => format!("the {many} are the {}", self.noun(first)?.many),
            (Says::Alone | Says::Claim(_), _) => "there is only one element".into(),
        })
    }

    fn none(&mut self, kind: Term) -> Result<String> {
        let centre = &self.names[&CENTRE];
        Ok(match property(&self.write(kind)?, centre) {
            Some((_, false)) => format!("every element is {}", self.noun(!kind)?.some()),
            _ => format!("there is no {}", self.noun(kind)?.one),
        })
    }

    /// A sentence, or a short disjunction of them, in words.
    fn spoken(&mut self, claim: Term) -> Result<Option<String>> {
        if let Some(title) = self.titles.get(&claim) {
            return Ok(Some(format!("{title} holds")));
        }
        if let Some(title) = self.titles.get(&!claim) {
            return Ok(Some(format!("{title} fails")));
        }
        let arena = self.arena;
        if let Some(count) = arena.as_sentence(claim) {
            let kind = arena.open(&count, CENTRE)?;
            let is_short = arena.node(kind).op.parts().is_empty()
                || self.kinds.contains(&kind)
                || self.writer.is_atomic(kind)?;
            let constants = arena.constants(kind);
            if !is_short || !constants.iter().all(|own| self.names.contains_key(own)) {
                return Ok(None);
            }
            let noun = self.noun(kind)?;
            let k = count.threshold as usize;
            return Ok(Some(match (claim.is_negated(), k) {
                (false, 1) => format!("there is {}", noun.some()),
                (false, _) => format!("there are {} {}", number(k), noun.many),
                (true, 1) => self.none(kind)?,
                (true, 2) => format!("there is at most one {}", noun.one),
                (true, _) => format!("there are at most {} {}", number(k - 1), noun.many),
            }));
        }
        let ways = arena.disjuncts(claim);
        if !(2..=MAX_SPOKEN_SENTENCES).contains(&ways.len()) || claim == FALSE {
            return Ok(None);
        }
        let mut words = Vec::new();
        for way in ways {
            words.push(self.spoken(way)?);
        }
        let words: Option<Vec<String>> = words.into_iter().collect();
        Ok(words.map(|words| joined(words, ", or ")))
    }

    /// What can be said of a line whose claim is too long for words.
    fn outline(&mut self, line: &Line, case: &Case) -> Result<String> {
        let arena = self.arena;
        let centre = &self.names[&CENTRE];
        let constants = arena.constants(line.test);
        if constants.is_empty() && !arena.mentions(line.test, CENTRE) {
            return Ok("this is never true".into());
        }
        if !arena.mentions(line.test, CENTRE) {
            return Ok(format!("about {} alone", list(&self.named(&constants))));
        }
        if let (Op::Dist(_, radius @ 1..), [own]) = (&arena.node(line.test).op, &constants[..])
            && !line.test.is_negated()
        {
            return Ok(format!(
                "every element is within {radius} of {}",
                self.names[own]
            ));
        }
        let is_met = |seat: &&parts::Seat| seat.pebbles.iter().any(|own| constants.contains(own));
        let seats = case.seats.iter().filter(|seat| seat.kind.is_some());
        let (far, counts): (Vec<_>, Vec<_>) = seats
            .filter(is_met)
            .partition(|seat| matches!(seat.duty, Duty::Scattered { .. } | Duty::Layers { .. }));
        for seat in &far {
            let is_pebbled = arena.any(&seat.pebbles, |&own| arena.eq(CENTRE, own))?;
            for &kind in seat.kinds() {
                if arena.implies(is_pebbled, kind)? == line.test {
                    let pebbles = list(&self.named(&seat.pebbles));
                    return Ok(format!(
                        "only {} lie under {pebbles}",
                        self.noun(kind)?.many
                    ));
                }
            }
        }

        let plain = format!("checked at every {centre}");
        let mut words = plain.clone();
        for &own in &constants {
            if arena.assume(line.test, &[!arena.eq(CENTRE, own)?])? == TRUE {
                words = format!("checked where {centre} is {}", self.names[&own]);
            }
        }
        if let Some((pebbles, noun)) = self.gathered(&far)? {
            let many = noun.map_or("elements".into(), |own| own.many);
            let is_near = |seat: &&parts::Seat| seat.duty == Duty::Scattered { apart: 0 };
            let which = if far.iter().all(is_near) {
                "other than"
            } else {
                "far from"
            };
            words += &format!(", with {pebbles} standing in for the {many} {which} {centre}");
        }
        let are_single = counts.iter().all(|seat| seat.pebbles.len() == 1);
        let counting = match self.gathered(&counts)? {
            Some((pebbles, Some(noun))) if are_single => {
                format!("whether there is {} is told by {pebbles}", noun.some())
            }
            Some((pebbles, Some(noun))) => format!("the {} are counted by {pebbles}", noun.many),
            Some((pebbles, None)) => {
                format!("{pebbles} tell whether there are enough of each kind")
            }
            None => return Ok(words),
        };
        Ok(if words == plain {
            counting
        } else {
            format!("{words}; {counting}")
        })
    }

    /// The pebbles of some seats as a list, and their kind if they have only one.
    fn gathered(&mut self, seats: &[&parts::Seat]) -> Result<Option<(String, Option<Noun>)>> {
        let Some(first) = seats.first() else {
            return Ok(None);
        };
        let mut pebbles: Vec<Var> = seats.iter().flat_map(|own| own.pebbles.clone()).collect();
        pebbles.retain(|own| self.whole.pebbles.contains(own));
        pebbles.sort_unstable();
        pebbles.dedup();
        let kind = first
            .kind
            .filter(|_| seats.iter().all(|own| own.kind == first.kind));
        let noun = kind.map(|kind| self.noun(kind)).transpose()?;
        Ok(Some((list(&self.named(&pebbles)), noun)))
    }
}

/// Whether it is an equation or its negation.
fn is_comparison(formula: &Formula) -> bool {
    matches!(formula.unsigned().syntax, Syntax::Eq(..))
}

fn conjuncts(formula: &Formula) -> Vec<Formula> {
    match &formula.syntax {
        Syntax::And(parts) => parts.clone(),
        _ => vec![formula.clone()],
    }
}
