//! Stage 2: the cases of a matrix, each converted by itself, and how they share their pebbles.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::groups::Seating;
use super::story::{Draft, Placement, Story, label};
use super::tree::{Leaf, Node};
use super::voice::series;
use crate::base::text::joined;
use crate::base::{Map, Result};
use crate::forms::bsnf::layout::Layout;
use crate::forms::bsnf::origin::{Mark, Source};
use crate::forms::bsnf::record::Construction;
use crate::forms::tuning::MAX_LISTED;
use crate::logic::Quantifier;
use crate::term::node::{CENTRE, FALSE, Term, Var};

fn adds_pebbles(layout: &Layout) -> bool {
    let mut groups = layout.inlined.iter().map(|own| &own.group);
    groups.any(|own| !own.pebbles.is_empty())
        || layout.demands.values().any(|own| own.pebbles() > 0)
}

impl Story<'_> {
    /// Tells stage 2, up to the normal form as it was first written.
    pub fn pebble(&mut self, construction: &Construction) -> Result<()> {
        let Construction {
            routes, written, ..
        } = construction;
        let mut layouts: Vec<Option<&Rc<Layout>>> = Vec::new();
        if let [route] = routes {
            layouts.extend(route.cases.iter().map(Some));
            let sources: Vec<Term> = route.cases.iter().map(|own| own.source).collect();
            if !sources.is_empty() && sources != [route.local] {
                self.tell_cases(&sources)?;
            }
        } else {
            layouts.extend(routes.iter().map(|route| route.cases.first()));
        }
        let root = Node::root(construction);
        let leaves = root.leaves();
        let is_single = self.parts.len() == 1;
        let mut last = Draft::default();
        let mut untold = false;
        // The cases that need no new pebble come first, and share a step with the next.
        let mut order: Vec<_> = layouts.iter().enumerate().collect();
        order.sort_by_key(|(_, layout)| layout.is_some_and(|own| adds_pebbles(own)));
        let mut pending = BTreeMap::new();
        for (case, layout) in order {
            let is_own = |leaf: &&Leaf| layout.is_some_and(|l| Rc::ptr_eq(l, &leaf.placed.layout));
            let Some(leaf) = leaves.iter().find(is_own) else {
                continue;
            };
            if !is_single && self.is_long() {
                untold = true;
                continue;
            }
            self.voice
                .scope
                .replace(vec![(CENTRE, written.centre.clone())]);
            let (draft, matrix) = self.case(case, leaf)?;
            if is_single {
                last = draft;
            } else {
                self.parts[case] = self.part(matrix, Some(&written.centre))?;
                pending.insert(case, draft);
                if adds_pebbles(&leaf.placed.layout) {
                    self.tell_together(std::mem::take(&mut pending), case)?;
                }
            }
        }
        if let Some(&case) = pending.keys().next() {
            self.tell_together(pending, case)?;
        }
        if untold {
            last.add("The other cases are converted in the same way.");
            self.placements.push(Placement {
                words: "the pebbles of the other cases as the legend of :bsnf --full says".into(),
                case: None,
                step: None,
            });
        }
        if !is_single {
            last.by("Shared disjuncts");
            last.add("Only one case has to hold, so they share their pebbles.");
            self.voice
                .scope
                .replace(vec![(CENTRE, written.centre.clone())]);
            self.join(&root, &layouts, &mut last)?;
            self.safeguard("the joint matrix always implies one of the cases");
        }
        if last.lemma.is_none() {
            last = Draft::new("Groups and their rules", "Nothing can make this true.");
        }
        let matrix = written.matrix.clone();
        let formula = matrix.quantified(Quantifier::Forall, &written.centre, None);
        let pebbles = &written.pebbles;
        let formula = formula.exists(pebbles)?;
        let is_renaming = matches!(layouts[..], [Some(own)] if !adds_pebbles(own)
            && self.voice.arena.as_sentence(own.source).is_some());
        if let [_, .., previous] = &mut self.steps[..]
            && is_renaming
            && self.preface.is_empty()
            && construction.shortcuts.is_empty()
        {
            self.renamed = Some(formula.clone()).filter(|own| *own != previous.formula.body);
            previous.formula = self.input.with_body("step", formula)?;
            previous.pebbles = pebbles.len();
            previous.radius = written.radius;
            return Ok(());
        }
        self.settle(formula, pebbles.len(), written.radius);
        self.tell(last)
    }

    /// One step for several cases. It has the lemma of the `main` one.
    fn tell_together(&mut self, mut drafts: BTreeMap<usize, Draft>, main: usize) -> Result<()> {
        let reason = joined(drafts.values().map(|own| own.reason.trim_end()), "\n");
        let main = drafts.remove(&main).unwrap_or_default();
        self.tell(Draft { reason, ..main })
    }

    /// The step for one case, and its matrix.
    fn case(&mut self, case: usize, leaf: &Leaf) -> Result<(Draft, Term)> {
        let voice = &self.voice;
        let arena = voice.arena;
        let Leaf { node, placed, .. } = leaf;
        // A pebble that the matrix has lost must not be taken for one of the result.
        let kept = arena.constants(node.origin.matrix);
        let earlier = voice.pebbles_of(placed.layout.source);
        let is_lost = |own: &&Var| !node.moves.is_empty() && !kept.contains(own);
        let lost = earlier.iter().filter(is_lost);
        let lost: Map<Var, Var> = lost.map(|&own| (own, arena.constant(None))).collect();
        let image = |own: Var| lost.get(&own).copied().unwrap_or_else(|| node.image(own));
        let mut draft = Draft::default();
        draft.add(self.in_case(case).trim_end());
        let is_renamed =
            |own: &Var| kept.contains(own) && voice.name(*own) != voice.name(image(*own));
        let renamed: Vec<Var> = earlier.iter().copied().filter(is_renamed).collect();
        if !renamed.is_empty() {
            let images: Vec<Var> = renamed.iter().map(|&own| image(own)).collect();
            let [old, new] = [&renamed, &images].map(|own| voice.variables(own));
            draft.add(format!("Write {new} for {old}."));
            self.place(case, format!("{new} where {old} went"));
        }
        let matrix = arena.move_constants(node.origin.matrix, &image)?;
        if matrix == FALSE {
            draft.by("Groups and their rules");
            draft.add("What it says about the numbers of elements is contradictory.");
            return Ok((draft, matrix));
        }
        let image = &image;
        self.groups(
            &Seating {
                case,
                placed,
                image,
            },
            &mut draft,
        )?;
        if let Some(test) = leaf.alone {
            draft.add(format!(
                "On a structure with one element, pebbles cannot differ. No other structure needs \
                 {}, so there the matrix says instead that there is only one element, and what \
                 the formula asks of it.",
                self.voice.say(arena.move_constants(test, image)?)?
            ));
        }
        Ok((draft, matrix))
    }

    /// The labels of the cases below a node.
    fn cases(node: &Node, layouts: &[Option<&Rc<Layout>>]) -> String {
        let place = |leaf: &Leaf| {
            let is_own = |own: &Option<&Rc<Layout>>| {
                own.is_some_and(|own| Rc::ptr_eq(own, &leaf.placed.layout))
            };
            layouts.iter().position(is_own)
        };
        let mut places: Vec<usize> = node.leaves().iter().filter_map(place).collect();
        places.sort_unstable();
        match places.is_empty() {
            true => "the case that there is only one element".into(),
            false => series(places.into_iter().map(label).collect(), "or"),
        }
    }

    fn join(
        &mut self,
        root: &Node,
        layouts: &[Option<&Rc<Layout>>],
        draft: &mut Draft,
    ) -> Result<()> {
        let mut choices = 0;
        let mut has_flag = false;
        let mut stack = vec![root.clone()];
        while let Some(node) = stack.pop() {
            let children = node.children();
            let voice = &self.voice;
            let arena = voice.arena;
            let cases = |i: usize| Self::cases(&children[i], layouts);
            match &node.origin.source {
                Source::Choice {
                    test,
                    chooser: Some(chooser),
                    sides,
                } => {
                    choices += 1;
                    let is_gap = arena.constants(sides[1].matrix).contains(chooser);
                    has_flag |= !is_gap;
                    let test = arena.move_constants(*test, &|own| node.image(own))?;
                    let chooser = voice.variable(node.image(*chooser));
                    let (yes, no, said) = (cases(0), cases(1), voice.say(test)?);
                    let (mut words, selection) = match is_gap {
                        true => (
                            format!(
                                "As {no} never has {said}, and {yes} does not use {chooser}, let \
                                 {said} select {yes}."
                            ),
                            format!("In {yes}, make {said}."),
                        ),
                        false => (
                            format!(
                                "Let {chooser}, which these do not use, select {yes} if {said}, \
                                 and otherwise {no}."
                            ),
                            format!("By {chooser}, make {said} true in {yes}, and false in {no}."),
                        ),
                    };
                    if choices <= MAX_LISTED {
                        self.selections.push(selection);
                    }
                    if self.looks_at_relations(test) {
                        words += " The relations in that make the choice where there is only one \
                                  element.";
                    }
                    match choices <= MAX_LISTED {
                        true => draft.add(words),
                        false => draft.details.push(words),
                    }
                }
                Source::AllOrNone { marks, .. } => {
                    let pebbles: Vec<Var> =
                        marks.iter().map(|own| node.image(own.pebble)).collect();
                    let noun = |mark: &Mark| {
                        let kind = arena.move_constants(mark.kind, &|own| node.image(own))?;
                        voice.noun(kind, CENTRE)
                    };
                    let nouns = marks.iter().map(noun).collect::<Result<Vec<_>>>()?;
                    let sorts = nouns.iter().map(|own| format!("the {}", own.many));
                    let sorts = series(sorts.collect(), "and");
                    let (all, none, names) = (cases(0), cases(1), voice.variables(&pebbles));
                    let (apart, each) = match marks.len() {
                        2 => ("differ", "both sorts occur or neither does"),
                        _ => ("are not all equal", "all sorts occur or none does"),
                    };
                    draft.add(format!(
                        "Where {names} {apart}, use the matrix of {all}. Where they are equal, say \
                         that {sorts} are the same, and that no element other than {} is one. \
                         Then {each}, so {all} or {none} holds. Conversely, {none} satisfies this. \
                         In {all}, choose pebbles that {apart} if you can. If you cannot, one \
                         element is the only one of each sort, and that satisfies this too.",
                        voice.variable(pebbles[0]),
                    ));
                    self.selections.push(format!(
                        "Choose them so that they {apart}, if that is possible. In {none}, put \
                         {names} on any one element."
                    ));
                }
                Source::Alone => draft.add(
                    "The case for one element says that there is no other, and what the formula \
                     asks of it.",
                ),
                Source::Survivor(..) => draft.add("The cases that are false go."),
                _ => {}
            }
            stack.extend(children.into_iter().rev());
        }
        if choices > MAX_LISTED {
            draft.add("The other cases are told apart likewise.");
            let words = format!("Select the other cases as step {} says.", self.number());
            self.selections.push(words);
        }
        if has_flag {
            draft.add(
                "With only one element there is no choice, but the case that is then selected is \
                 true if any is.",
            );
        }
        Ok(())
    }
}
