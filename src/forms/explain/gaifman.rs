//! The whole way to Gaifman normal form. Each step is an equivalence.

use super::sites::View;
use super::step::{Direction, Explanation, Phrase, Step};
use super::story::{Draft, Story};
use super::voice::Voice;
use crate::base::Result;
use crate::forms::gaifman::{Construction, Record};
use crate::locality::gather::Sentence;
use crate::term::measure::radius;
use crate::term::node::{CENTRE, Op, Term};

const AIM: &str = "The aim is a Boolean combination of formulas whose quantifiers stay near the \
    free variables, and of basic local sentences. Such a sentence says that some elements lie far \
    apart, and all have one property that looks only at a ball around them. ";

pub fn explain(record: &Record, is_detailed: bool) -> Result<Explanation> {
    let Record {
        request, result, ..
    } = *record;
    let input = request.input;
    let words = |words: &str| vec![Phrase::Words(words.into())];
    let Some(construction) = &record.construction else {
        let aim = format!("{AIM} The input has that shape already.");
        return Ok(Explanation {
            steps: vec![Step {
                radius: result.shape.radius,
                ..Step::input(input, words(&aim))
            }],
            ..Explanation::default()
        });
    };
    let Construction {
        stage,
        free,
        prepared,
        ..
    } = *construction;
    let names = free.iter().copied().zip(input.parameters.iter().cloned());
    let mut voice = Voice::new(stage.arena, input, &result.def.body, free, names.collect())?;
    voice.sentences = Some(construction.rule);
    let mut story = Story::new(voice, input, request.class, is_detailed);
    story.steps.push(Step::input(input, words(AIM)));
    story.simplify(construction.input, prepared)?;
    story.voice.turn_local(input)?;
    let term = prepared.term;
    story.localize(stage, &[View { case: 0, term }])?;
    if story.steps.len() == 1 || story.parts[0].formula != result.def.body {
        let draft = story.spell_out(construction)?;
        story.settle(result.def.body.clone(), 0, result.shape.radius);
        story.tell(draft)?;
    }
    Ok(story.finish(vec![Direction {
        title: "Both directions.",
        reason: words(
            "Each step is an equivalence, so the input holds exactly when the result does.",
        ),
    }]))
}

impl Story<'_> {
    /// The last step, in which counting sentences become basic ones.
    fn spell_out(&self, construction: &Construction) -> Result<Draft> {
        let Construction { rule, closed, .. } = *construction;
        let voice = &self.voice;
        let arena = voice.arena;
        let mut draft = Draft::default();
        let sentence = |leaf: Term| rule.sentence_of(arena, leaf);
        let is_nested = |&leaf: &Term| {
            let inner = arena.below(leaf, |_| true).into_iter();
            matches!(arena.node(leaf).op, Op::Count(_)) && inner.filter_map(sentence).count() > 0
        };
        if arena.leaves(construction.local).iter().any(is_nested) {
            draft.by("Separation");
            draft.add(
                "A sentence does not depend on the variables around it, so it leaves their \
                 quantifiers, with one case for each of its truth values.",
            );
        }
        let name = voice.bound_name("x", &Vec::new());
        voice.scope.replace(vec![(CENTRE, name)]);
        let mut highest: Vec<(Term, u64)> = Vec::new();
        for found in arena
            .leaves(closed.separated)
            .into_iter()
            .filter_map(sentence)
        {
            let Sentence::Tally { kind, count } = found else {
                continue;
            };
            match highest.iter_mut().find(|(own, _)| *own == kind) {
                Some((_, most)) => *most = count.max(*most),
                None => highest.push((kind, count)),
            }
        }
        if highest.iter().any(|&(_, count)| count == 1) {
            draft.add(
                "An unbounded ∃ over a local property is a basic local sentence with one element, \
                 and ∀ is ¬∃¬.",
            );
        }
        highest.retain(|&(_, count)| count > 1);
        for &(kind, count) in highest.iter().take(self.most_listed()) {
            let many = voice.noun(kind, CENTRE)?.many;
            draft.add(match radius(arena, kind) {
                0 => format!(
                    "That there are {count} {many} says that {count} are more than 0 apart, which \
                     is a basic local sentence."
                ),
                own => format!(
                    "A basic local sentence can ask for {count} {many} only if they are more than \
                     {} apart. So group them: merge two clusters while their centres are close. \
                     In the end the centres are far apart, and each sees its whole cluster. List \
                     the possible sizes of the clusters, and ask for such centres. Conversely, \
                     their balls are disjoint, so they hold enough together.",
                    own.saturating_mul(2)
                ),
            });
        }
        if draft.reason.is_empty() {
            draft.add(
                "Each quantifier now ranges over a ball, or belongs to a basic local sentence.",
            );
        }
        draft.by("Far witnesses by basic local sentences");
        Ok(draft)
    }
}
