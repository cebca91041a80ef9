//! What the pebbles of a normal form are for, and a placement that works, if any does.
//!
//! A `Seat` is recorded where its pebbles are made. Take a case that is true, give the pebbles of
//! leading `∃` their witnesses, and put the others as their seats say: then the matrix holds. On
//! one element there is nothing to choose, and the matrix holds in the only placement.

use itertools::Itertools;

use crate::base::text::joined;
use crate::base::{Result, Set};
use crate::logic::{Def, Formula, Name, Syntax};
use crate::print::notation::Style;

/// Kinds are named by this and a number.
pub const KIND_STEM: &str = "κ";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Duty {
    /// The pebble stands for the input's `∃` on this variable.
    Witness(Name),
    /// The pebbles lie on different elements of the kind while those last, and the rest on the
    /// first. The formula asserts that there are `least`, and if `are_all`, none beyond them.
    Count { least: usize, are_all: bool },
    /// The pebble makes the test say whether there is an element of the kind. If it `is_borrowed`
    /// from a count, that is only where there are fewer than two.
    Flag { is_borrowed: bool },
    /// Two pebbles count as above, but the first keeps off the other constant. Where it cannot, it
    /// lies there, and the second is a flag.
    Pair,
    /// The pebbles are picked one by one from the kind, more than so far apart, and off the other
    /// pebbles. One that is left over repeats a pick. With one kind and no other pebbles, the first
    /// pick is one that allows a second, if any does.
    Scattered { apart: u64 },
    /// The pebbles count as above, but the first of them are `count` rounds of scattered picks, at
    /// most `width` in each.
    Layers {
        apart: u64,
        count: usize,
        width: usize,
    },
    /// The pebble lies anywhere.
    Middle,
    /// The pebbles make the test true, to choose a case.
    Case,
    /// Words that need no formula.
    Told(&'static str),
}

/// Some pebbles with one duty. It is over terms while a matrix is built, and then over formulas.
#[derive(Clone)]
pub struct Seat<P = Name, F = Formula> {
    pub duty: Duty,
    pub pebbles: Vec<P>,
    /// The constants that they are set against.
    pub others: Vec<P>,
    /// A formula about the centre.
    pub kind: Option<F>,
    /// Kinds from which scattered pebbles are picked before that one, in this order.
    pub stricter: Vec<F>,
    /// The kind of element that they lie on if there is no pick.
    pub fallback: Option<F>,
    /// A formula about the pebbles.
    pub test: Option<F>,
    /// The case in which they have this duty, from 1.
    pub case: Option<usize>,
}

impl<P, F> Seat<P, F> {
    pub fn new(duty: Duty, pebbles: Vec<P>, kind: Option<F>) -> Self {
        Seat {
            duty,
            pebbles,
            others: Vec::new(),
            kind,
            stricter: Vec::new(),
            fallback: None,
            test: None,
            case: None,
        }
    }

    pub fn kinds(&self) -> impl Iterator<Item = &F> {
        self.stricter.iter().chain(&self.kind).chain(&self.fallback)
    }

    pub fn map<Q, G>(
        &self,
        pebble: impl Fn(&P) -> Q,
        mut formula: impl FnMut(&F) -> Result<G>,
    ) -> Result<Seat<Q, G>> {
        Ok(Seat {
            duty: self.duty.clone(),
            pebbles: self.pebbles.iter().map(&pebble).collect(),
            others: self.others.iter().map(&pebble).collect(),
            kind: self.kind.as_ref().map(&mut formula).transpose()?,
            stricter: self
                .stricter
                .iter()
                .map(&mut formula)
                .collect::<Result<_>>()?,
            fallback: self.fallback.as_ref().map(&mut formula).transpose()?,
            test: self.test.as_ref().map(&mut formula).transpose()?,
            case: self.case,
        })
    }
}

#[derive(Clone, Default)]
pub struct Legend {
    pub seats: Vec<Seat>,
    /// The pebbles for which shortening has left the seat only a place to start from.
    pub moved: Set<Name>,
}

/// One entry of a legend, as it is shown.
pub struct Row {
    pub pebbles: Vec<Name>,
    pub role: String,
    /// Rows that agree in this differ only in their pebbles, kinds and cases.
    pub duty: Duty,
}

impl Legend {
    /// The entries for a result with these pebbles and this centre. It may have lost some pebbles
    /// since the seats were recorded.
    pub fn rows(&self, pebbles: &[Name], centre: &Name) -> Vec<Row> {
        let present: Set<&Name> = pebbles.iter().collect();
        let row = |seat: &Seat| {
            let mut seat = seat.clone();
            if matches!(
                seat.duty,
                Duty::Count { .. } | Duty::Scattered { .. } | Duty::Layers { .. }
            ) {
                let last = seat.pebbles.iter().rposition(|own| present.contains(own))?;
                if let Duty::Count { are_all, .. } = &mut seat.duty {
                    *are_all &= last + 1 == seat.pebbles.len();
                }
                seat.pebbles.truncate(last + 1);
            }
            let (kept, gone): (Vec<Name>, Vec<Name>) = seat
                .pebbles
                .iter()
                .cloned()
                .partition(|own| present.contains(own));
            let mut role = seat.role(centre);
            if !gone.is_empty() {
                role += &format!(" (the formula does without {})", list(&gone));
            }
            let moved: Vec<Name> = kept
                .iter()
                .filter(|own| self.moved.contains(*own))
                .cloned()
                .collect();
            if !moved.is_empty() {
                role += &format!(
                    "; but the shortened matrix may need {} elsewhere",
                    list(&moved)
                );
            }
            (!kept.is_empty()).then_some(Row {
                pebbles: kept,
                role,
                duty: seat.duty,
            })
        };
        self.seats.iter().filter_map(row).collect()
    }

    /// A group whose pebbles the shortened matrix keeps apart outright has none left over.
    pub fn heed(&mut self, matrix: &Formula) {
        let mut apart = Set::default();
        let mut conjuncts = vec![matrix];
        while let Some(part) = conjuncts.pop() {
            match (&part.syntax, &affirmed(part).syntax) {
                (Syntax::And(parts), _) => conjuncts.extend(parts),
                (Syntax::Not(_), Syntax::Eq(a, b)) => apart.extend([[a, b], [b, a]]),
                _ => {}
            }
        }
        for seat in &mut self.seats {
            let mut pairs = seat.pebbles.iter().array_combinations();
            if let Duty::Count { least, .. } = &mut seat.duty
                && seat.pebbles.len() > 1
                && !seat.pebbles.iter().any(|own| self.moved.contains(own))
                && pairs.all(|pair| apart.contains(&pair))
            {
                *least = seat.pebbles.len();
            }
        }
    }

    /// The named kinds of the seats that have one of these pebbles.
    pub fn kinds(&self, pebbles: &[Name]) -> Vec<Def> {
        let present: Set<&Name> = pebbles.iter().collect();
        let seats = self.seats.iter();
        let kinds = seats
            .filter(|seat| seat.pebbles.iter().any(|own| present.contains(own)))
            .flat_map(|seat| seat.kinds().cloned());
        Formula::and(kinds).definitions(&|_| true)
    }
}

impl Seat {
    fn role(&self, centre: &Name) -> String {
        let noun = Noun::new(self.kind.as_ref(), centre);
        let test = self.test.as_ref().map(inline).unwrap_or_default();
        let others = list(&self.others);
        let role = match self.duty {
            Duty::Witness(ref variable) => {
                format!("the input's own ∃{variable}: an element that makes the matrix true")
            }
            Duty::Count { least, are_all } => self.counting(&noun, least, are_all),
            Duty::Flag { is_borrowed: false } => format!("a flag: {}", self.flag(&noun)),
            Duty::Flag { is_borrowed: true } => format!(
                "but with fewer than two {}, a flag: {}",
                noun.many,
                self.flag(&noun)
            ),
            Duty::Pair => format!(
                "two different {}, with {first} not on {others}; both on the same if there is \
                 just one. If there is none besides {others}, then {first} = {others}, and {}",
                noun.many,
                self.flag(&noun),
                first = self.pebbles[0],
            ),
            Duty::Scattered { apart } => self.scattered(centre, apart),
            Duty::Layers {
                apart,
                count,
                width,
            } => format!(
                "{}. The first are picked in {} rounds, each of as many as can be {}, up to {}",
                self.counting(&noun, 0, false),
                number(count),
                spread(apart),
                number(width)
            ),
            Duty::Middle => "any element; all others must be near it".into(),
            Duty::Case => {
                let case = self.case.unwrap_or(1);
                return format!("{test} chooses case {case}");
            }
            Duty::Told(words) => words.into(),
        };
        match self.case {
            Some(case) => format!("in case {case}: {role}"),
            None => role,
        }
    }

    fn scattered(&self, centre: &Name, apart: u64) -> String {
        let noun = |kind: &Formula| Noun::new(Some(kind), centre);
        let kinds: Vec<Noun> = self.stricter.iter().chain(&self.kind).map(noun).collect();
        let besides = match &self.others[..] {
            [] => String::new(),
            others => format!(" other than {}", list(others)),
        };
        let mut words = if self.pebbles.len() == 1 {
            let choice = joined(kinds.iter().map(Noun::some), ", or failing that ");
            match choice.as_str() {
                _ if !besides.is_empty() => format!("{choice}{besides}, or else one of those"),
                "an element" => "any element".into(),
                _ => format!("{choice}, if there is one"),
            }
        } else {
            // The lemma on the own kind needs two picks wherever two are possible.
            let start = match apart > 0 && self.stricter.is_empty() && besides.is_empty() {
                true => " (start with two that are, if any are)",
                false => "",
            };
            format!(
                "{}{besides}, picked one by one so that they are {}{start}; when no more can be \
                 picked, the rest repeat a pick",
                joined(kinds.iter().map(|own| &own.many), " first, then "),
                spread(apart)
            )
        };
        if let Some(fallback) = &self.fallback {
            words += &format!("; with no pick at all, {}", noun(fallback).some());
        } else if self.pebbles.len() > 1
            && self
                .kind
                .as_ref()
                .is_some_and(|kind| kind.syntax != Syntax::Const(true))
            && besides.is_empty()
        {
            words += "; anywhere if there is none";
        }
        words
    }

    fn counting(&self, noun: &Noun, least: usize, are_all: bool) -> String {
        let count = self.pebbles.len();
        let first = &self.pebbles[0];
        let Noun { one, many } = noun;
        match (count, least >= count, are_all) {
            (1, true, true) => format!("the only {one}"),
            (1, true, false) => noun.some(),
            (1, false, true) => format!("the only {one}, if there is one"),
            (1, false, false) => format!("{}, if there is one", noun.some()),
            (_, true, true) => format!("the {} {many}", number(count)),
            (_, true, false) => format!("{} different {many}", number(count)),
            (_, false, true) => format!("all the {many}; a pebble left over lies on {first}"),
            (2, false, false) => {
                format!("two different {many}; both on it if there is only one, equal if none")
            }
            (_, false, false) => format!(
                "different {many}, as many as there are; a pebble left over lies on {first}"
            ),
        }
    }

    fn flag(&self, noun: &Noun) -> String {
        let test = self.test.as_ref().expect("a flag has a test");
        let words = format!("{} just if there is {}", inline(test), noun.some());
        match affirmed(test).syntax {
            Syntax::Eq(..) => words,
            _ => words + ". The relations are there for structures with one element",
        }
    }
}

fn spread(apart: u64) -> String {
    match apart {
        0 => "different".into(),
        _ => format!("more than {apart} apart"),
    }
}

/// How the elements of a kind are called.
pub struct Noun {
    pub one: String,
    pub many: String,
}

impl Noun {
    pub fn new(kind: Option<&Formula>, centre: &Name) -> Self {
        let kind = kind.filter(|kind| kind.syntax != Syntax::Const(true));
        let (before, after) = match kind.map(|kind| (kind, property(kind, centre))) {
            None => Default::default(),
            Some((_, Some((name, true)))) => (format!("{name}-"), String::new()),
            Some((_, Some((name, false)))) => (format!("non-{name} "), String::new()),
            Some((kind, None)) => (String::new(), format!(" {centre} with {}", inline(kind))),
        };
        Noun {
            one: format!("{before}element{after}"),
            many: format!("{before}elements{after}"),
        }
    }

    /// With its article, as it is spoken: "an L-element", "a root-element".
    pub fn some(&self) -> String {
        let is_letter = self.one.chars().nth(1).is_some_and(|c| !c.is_lowercase());
        let vowels = match is_letter {
            true => "AEFHILMNORSXaefhilmnorsxαεη",
            false => "AEIOaeio",
        };
        let has_vowel = self.one.starts_with(|c| vowels.contains(c));
        format!("{} {}", if has_vowel { "an" } else { "a" }, self.one)
    }
}

/// The name and the sign of a kind that is one name applied to the centre.
pub fn property(kind: &Formula, centre: &Name) -> Option<(Name, bool)> {
    let (name, arguments) = match &affirmed(kind).syntax {
        Syntax::Rel(name, arguments) => (name, arguments),
        Syntax::Call(def, arguments) => (&def.name, arguments),
        _ => return None,
    };
    let is_positive = !matches!(kind.syntax, Syntax::Not(_));
    // A kind that was named here always takes the same pebbles, so they go without saying.
    let is_own = matches!(affirmed(kind).syntax, Syntax::Call(..)) && name.starts_with(KIND_STEM);
    (arguments.contains(centre) && (is_own || arguments.len() == 1))
        .then(|| (name.clone(), is_positive))
}

/// The formula without one negation in front.
fn affirmed(formula: &Formula) -> &Formula {
    formula.denied().unwrap_or(formula)
}

/// A formula within a sentence.
pub fn inline(formula: &Formula) -> String {
    let style = Style {
        dotted: false,
        known: &|_| true,
        limit: usize::MAX,
    };
    style.formula(formula).text(usize::MAX / 2, false)
}

pub fn number(count: usize) -> String {
    let words = ["no", "one", "two", "three", "four", "five", "six"];
    words
        .get(count)
        .map_or_else(|| count.to_string(), |&word| word.into())
}

/// Names with commas, or the ends of a long run like p1, p2, p3, p4, p5.
pub fn list(names: &[Name]) -> String {
    let split = |name: &Name| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((stem.to_string(), name[stem.len()..].parse::<u64>().ok()?))
    };
    let follows = |a: &Name, b: &Name| {
        split(a).is_some_and(|(stem, index)| split(b) == Some((stem, index.saturating_add(1))))
    };
    let run = |run: &[Name]| match run {
        [first, _, _, _, .., last] => format!("{first} … {last}"),
        _ => joined(run, ", "),
    };
    joined(names.chunk_by(follows).map(run), ", ")
}
