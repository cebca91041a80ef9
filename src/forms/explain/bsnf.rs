//! The whole way to Barthelmann-Schwentick normal form, and the two directions at its end.

use itertools::Itertools;

use super::sites::View;
use super::step::{Direction, Explanation, Phrase, Step};
use super::story::{Draft, Placement, Story, label};
use super::tree;
use super::voice::{Voice, length, series};
use crate::base::Result;
use crate::base::text::{counted, joined};
use crate::forms::bsnf::record::{Construction, Course, Record};
use crate::forms::bsnf::route::{Passage, Route};
use crate::forms::normal_form::NormalForm;
use crate::forms::shorten::{Change, Shortcut, Warrant, turned};
use crate::forms::tuning::{MAX_PLACEMENTS, MAX_QUOTED_PARTS};
use crate::logic::{Def, Name};

/// The first step on either route.
pub fn opening(input: &Def, centre: &Name) -> Step {
    let words = |words: &str| Phrase::Words(words.into());

    let aim = vec![
        words("The aim is an equivalent formula: some ∃, whose variables are the pebbles; one "),
        Phrase::Forall(centre.clone()),
        words("; and a matrix, the rest, that quantifies only within some radius of "),
        Phrase::Variable(centre.clone()),
        words("."),
    ];
    Step::input(input, aim)
}

pub fn explain(record: &Record, is_detailed: bool) -> Result<Explanation> {
    let Record {
        request, result, ..
    } = *record;
    let first = opening(request.input, &result.shape.centre);
    let construction = match &record.course {
        Course::Constructed(construction) => &**construction,
        Course::Constant(value) => {
            let reason = format!(
                "The prover shows that the formula is {value} on {}. So no pebble is needed.",
                result.class
            );
            return Ok(Explanation {
                steps: vec![first, result.step("Constant formulas", &reason)],
                ..Explanation::default()
            });
        }
    };
    let Construction {
        strategy, routes, ..
    } = *construction;
    let written = &construction.written.matrix;
    let names = tree::names(construction);
    let voice = Voice::new(
        strategy.arena,
        request.input,
        written,
        &strategy.free,
        names,
    )?;
    let mut story = Story::new(voice, request.input, request.class, is_detailed);
    story.steps.push(first);
    story.simplify(strategy.input, construction.prepared)?;
    story.approach(routes)?;
    let view = |(case, route): (usize, &Route)| match route.passage {
        Passage::Localized { view: term, .. } => Some(View { case, term }),
        Passage::SmallWorld { .. } => None,
    };
    let views: Vec<View> = routes.iter().enumerate().filter_map(view).collect();
    if !views.is_empty() {
        story.voice.turn_local(request.input)?;
        story.localize(strategy.stage, &views)?;
    }
    story.pebble(construction)?;
    story.shorten(&construction.shortcuts, result)?;
    let directions = story.directions(result);
    Ok(story.finish(directions))
}

impl Story<'_> {
    fn shorten(&mut self, shortcuts: &[Shortcut], result: &NormalForm) -> Result<()> {
        if shortcuts.is_empty() {
            return Ok(());
        }
        let voice = &self.voice;
        let z = voice.mark(Phrase::Variable(result.shape.centre.clone()));
        let mut draft = Draft::new("Shortening", "");
        let part = |shortcut: &Shortcut| match length(&shortcut.part) <= MAX_QUOTED_PARTS
            || self.is_detailed
        {
            true => voice.quote(shortcut.part.clone()),
            false => "a longer part".into(),
        };
        let (told, untold) = shortcuts.split_at(self.most_listed().min(shortcuts.len()));
        let turn = |shortcut: &Shortcut| {
            let new = turned(&shortcut.part).filter(|_| shortcut.change == Change::Turn)?;
            Some(format!("{} by {}", part(shortcut), voice.quote(new)))
        };
        let turns = joined(told.iter().filter_map(turn), ", and ");
        if !turns.is_empty() {
            draft.add(format!(
                "We replace {turns}. Said of all {z}, the new part implies the old: {z} does the \
                 work of the inner quantifier."
            ));
        }
        let edit = |shortcut: &Shortcut| {
            let place = match shortcut.warrant {
                Warrant::Definition(_) => " in a definition",
                _ => "",
            };
            let part = part(shortcut);
            match shortcut.change {
                Change::Constant(value) => Some(format!("replace {part}{place} by {value}")),
                Change::Radius(radius) => Some(format!("lower the radius in {part} to {radius}")),
                Change::Turn => None,
            }
        };
        let mut edits: Vec<String> = told.iter().filter_map(edit).collect();
        if !untold.is_empty() {
            edits.push(format!("make {}", counted(untold.len(), "more small edit")));
        }
        if !edits.is_empty() {
            let also = if turns.is_empty() { "We" } else { "We also" };
            draft.add(format!("{also} {}.", series(edits, "and")));
        }
        let variable = |name: &Name| voice.mark(Phrase::Variable(name.clone()));
        let moved = shortcuts.iter().flat_map(|own| &own.moved).unique();
        let moved: Vec<String> = moved.map(variable).collect();
        let after = match moved.is_empty() {
            true => "still does".into(),
            false => format!("still does after moving {}", series(moved, "and")),
        };
        draft.add(format!(
            "This is safe, as focal's prover has checked: a placement that worked {after}, and if \
             the new matrix holds at every {z}, it still gives the input."
        ));
        if shortcuts.len() > 1 {
            for (i, shortcut) in shortcuts.iter().enumerate().take(self.most_listed()) {
                let matrix = voice.mark(Phrase::Display(String::new(), shortcut.matrix.clone()));
                let words = format!("After edit {}, the matrix is{matrix}", i + 1);
                draft.details.push(words);
            }
        }
        let shape = &result.shape;
        let is_direct = |own: &Shortcut| matches!(own.warrant, Warrant::Sound);
        if shortcuts.iter().any(is_direct) {
            self.leap = Some(self.number());
        }
        self.safeguard("the prover has checked the shorter matrix");
        self.settle(result.def.body.clone(), shape.pebbles.len(), shape.radius);
        self.tell(draft)
    }

    fn directions(&self, result: &NormalForm) -> Vec<Direction> {
        let direction = |title, draft: &str| Direction {
            title,
            reason: self.voice.prose(draft),
        };
        let z = self
            .voice
            .mark(Phrase::Variable(result.shape.centre.clone()));
        if result.shape.pebbles.is_empty() {
            let forth = format!(
                "then the matrix holds at every {z}, as each step is an equivalence. There is no \
                 pebble to place."
            );
            let back = format!("at every {z}, the same equivalences lead back to the input.");
            return vec![
                direction("If the input holds,", &forth),
                direction("If the matrix holds", &back),
            ];
        }
        let mut forth = self.placing();
        forth.extend(self.selections.iter().map(|own| format!(" {own}")));
        forth +=
            &format!(" Then each step keeps the formula true, so the matrix holds at every {z}.");
        let moved = result.shape.pebbles.iter();
        let moved = moved.filter(|own| result.legend.moved.contains(*own));
        let moved: Vec<String> = moved
            .map(|own| self.voice.mark(Phrase::Variable(own.clone())))
            .collect();
        if !moved.is_empty() {
            forth += &format!(
                " Only the last step may need {} elsewhere; the prover shows that there is a \
                 place.",
                series(moved, "and")
            );
        }
        let reasons = self.safeguards.iter().map(|&(words, _)| words).unique();
        let reasons = reasons.map(|words| {
            let own = self.safeguards.iter().filter(|(other, _)| *other == words);
            format!("{words} ({})", steps(own.map(|&(_, step)| step)))
        });
        let guarded = self.safeguards.iter().map(|&(_, step)| step).unique();
        let others = match guarded.count() + 1 < self.steps.len() {
            true => "; the other steps are equivalences",
            false => "",
        };
        let back = match self.leap {
            Some(step) => format!(
                "at every {z}, the input holds, wherever the pebbles lie: step {step} has checked \
                 just that."
            ),
            None if self.safeguards.is_empty() => {
                format!("at every {z}, the same equivalences lead back to the input.")
            }
            None => format!(
                "at every {z}, each step leads back to the one before, wherever the pebbles lie: \
                 {}{others}.",
                joined(reasons, "; ")
            ),
        };
        vec![
            direction("If the input holds,", &forth),
            direction("If the matrix holds", &back),
        ]
    }

    /// All placements, in the order in which they are made.
    fn placing(&self) -> String {
        // Neighbours that come from one step name it once.
        let clause = |alike: &[&Placement]| {
            let words = joined(alike.iter().map(|own| &own.words), "; ");
            match alike[0].step {
                Some(step) => format!("{words} (step {step})"),
                None => words,
            }
        };
        let most = if self.is_detailed {
            usize::MAX
        } else {
            MAX_PLACEMENTS
        };
        let mut placements: Vec<&Placement> = self.placements.iter().collect();
        // Those for all cases stay before or after the others.
        let first = placements.iter().position(|own| own.case.is_some());
        let last = placements.iter().rposition(|own| own.case.is_some());
        let mut words = String::new();
        if !self.selections.is_empty() {
            words += "take a case that holds.";
        }
        if let Some((first, last)) = first.zip(last) {
            placements[first..=last].sort_by_key(|own| own.case);
        }
        let (told, untold) = placements.split_at(most.min(placements.len()));
        for run in told.chunk_by(|a, b| a.case == b.case) {
            let start = match run[0].case {
                Some(case) if words.is_empty() => format!("then in {}, put", label(case)),
                Some(case) => format!(" In {}, put", label(case)),
                None if words.is_empty() => "put".into(),
                None => " Put".into(),
            };
            words += &format!(
                "{start} {}.",
                joined(run.chunk_by(|a, b| a.step == b.step).map(clause), "; then ")
            );
        }
        if !untold.is_empty() {
            let steps = steps(untold.iter().filter_map(|own| own.step));
            words += &format!(" For the other pebbles, see {steps}.");
        }
        if words.is_empty() {
            words += "put the pebbles anywhere.";
        }
        words
    }
}

/// "step 3", "steps 3 and 5".
fn steps(numbers: impl Iterator<Item = usize>) -> String {
    let numbers: Vec<String> = numbers
        .sorted()
        .dedup()
        .map(|own| own.to_string())
        .collect();
    match numbers.len() {
        0 => "the steps above".into(),
        1 => format!("step {}", numbers[0]),
        _ => format!("steps {}", series(numbers, "and")),
    }
}
