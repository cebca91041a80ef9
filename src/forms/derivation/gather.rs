//! The claims that only Gaifman normal form needs: on crowds, and on counting sentences as basic
//! ones.
//!
//! See "Far witnesses by basic local sentences" and "Far witnesses by crowds" in docs/lemmas.md.

use super::claim::{Claim, Known, named, provided, renamed};
use super::counts::surplus;
use super::deriver::{Deriver, Direction};
use super::far::Argument;
use super::lemma::Lemma;
use crate::base::{Result, Set};
use crate::locality::gather::{Basic, Gathering, Sentence};
use crate::locality::loose::{Crowds, Loose};
use crate::logic::shape::leading_exists;
use crate::logic::{Def, Formula, Name, Syntax};
use crate::proof::{Fact, Rule};
use crate::term::node::{Term, Var};

impl Deriver<'_> {
    /// The names in a term that are not also in a kind: its basic sentences, and its quantifiers
    /// over elements of the kind.
    pub fn gathered_leaves(&self, term: Term, kind: Term) -> Result<Vec<Formula>> {
        let names = |own: Term| Ok(self.formula(own)?.definitions(&|_| true));
        let old: Set<usize> = names(kind)?.iter().map(Def::id).collect();
        let new = names(term)?
            .into_iter()
            .filter(|own| !old.contains(&own.id()));
        Ok(new.map(|own| own.formula()).collect())
    }

    /// The claims that give each counting sentence of `term` its basic sentences as its image.
    pub fn spellings(
        &self,
        rule: &Gathering,
        term: Term,
        direction: Direction,
    ) -> Result<Vec<Known>> {
        let arena = self.arena;
        self.leafwise(term, direction, |leaf, direction, _| {
            let Some(Sentence::Tally { kind, count }) = rule.sentence_of(arena, leaf) else {
                return Ok(None);
            };
            let image = rule.spelt_out(arena, kind, count)?;
            let name = self.formula(leaf)?;
            let claim = Claim::new(Lemma::Clusters, self.link(leaf, image, direction)?);
            Ok(Some(self.add(match rule.sentence_of(arena, image) {
                Some(Sentence::Basic(basic)) if count > 1 && !image.is_negated() => {
                    self.as_one_sentence(claim, &name, basic, direction)?
                }
                _ => (claim.opening([&name])).opening(&self.gathered_leaves(image, kind)?),
            })))
        })
    }

    /// Gives a claim that a counting sentence is a basic one of radius 0 the witnesses of either.
    fn as_one_sentence(
        &self,
        claim: Claim,
        counting: &Formula,
        basic: Basic,
        direction: Direction,
    ) -> Result<Claim> {
        let unfolded = |own: &Formula| named(own).expect("it is a name").body.clone();
        let sentence = self.speller.basic(basic)?;
        let elements: Vec<Var> = (0..basic.count)
            .map(|_| self.arena.constant(None))
            .collect();
        let names = self.speller.names(&elements);
        let spelt = unfolded(&sentence);
        let (variables, matrix) = leading_exists(&spelt);
        let pairs: Vec<(Name, Name)> = variables.into_iter().zip(names.clone()).collect();
        let matrix = renamed(matrix, &pairs);

        let counted = unfolded(counting);
        let Syntax::Quant(_, variable, _, body) = &counted.syntax else {
            unreachable!("a counting sentence starts with its quantifier")
        };
        let member = |name: &Name| renamed(body, &[(variable.clone(), name.clone())]);
        let mut given: Vec<Formula> = names.iter().map(member).collect();
        for (j, later) in names.iter().enumerate() {
            given.extend(names[..j].iter().map(|own| !Formula::eq(own, later)));
        }
        let all = Formula::and(given.clone());
        Ok(match direction {
            Direction::Forth => {
                let several = (Rule::Several(names.clone()), all);
                let instance = (Rule::Instance(names), !matrix);
                claim
                    .stepping(counting.clone(), vec![(Rule::Definition, counted), several])
                    .stepping(!sentence, vec![(Rule::Definition, !spelt), instance])
            }
            Direction::Back => {
                let witness = (Rule::Witness(names.clone()), matrix);
                let enough = Fact {
                    rule: Rule::Enough(names),
                    given,
                    then: counted,
                };
                claim
                    .stepping(sentence, vec![(Rule::Definition, spelt), witness])
                    .by_fact(enough)
                    .opening([counting])
            }
        })
    }
}

impl Argument<'_> {
    /// Compares the witnesses with the elements of a kind, by those that are gained within the
    /// margin and those that are lost. No number in all above `most` is asked about.
    fn balance(
        &self,
        claim: Claim,
        kind: Term,
        margin: u64,
        most_lost: u64,
        most: u64,
    ) -> Result<Claim> {
        let deriver = self.deriver;
        let arena = deriver.arena;
        let loose = &self.setting.loose;
        let &Loose {
            threshold: k,
            y,
            body,
            ..
        } = loose;
        let gained = deriver.nearby(y, &loose.widened(margin), arena.and([body, !kind])?)?;
        let lost = self.nearby(arena.and([!body, kind])?)?;
        let all = deriver.satisfying(y, kind)?;
        let witnesses = (&self.witnesses, k);
        let mut counts = Vec::new();
        for g in 0..k {
            arena.meter.spend(most_lost as usize)?;
            counts.extend((0..=most_lost).filter_map(|t| match self.direction {
                Direction::Back => surplus(
                    &[(&gained, g), (&all, k - g + t)],
                    &[(&lost, t + 1), witnesses],
                ),
                Direction::Forth => {
                    let in_all = (&all, most.min(k - g + t));
                    surplus(&[witnesses, (&lost, t)], &[(&gained, g + 1), in_all])
                }
            }));
            if self.direction == Direction::Back {
                counts.extend(surplus(&[(&gained, g), (&all, k - g)], &[witnesses]));
            }
        }
        if self.direction == Direction::Forth {
            counts.extend(surplus(&[(&gained, k)], &[(&self.wide, k)]));
        }
        Ok(claim.counting(counts))
    }

    pub fn crowds(&self, mut claim: Claim, crowds: &Crowds, margin: u64) -> Result<Claim> {
        let deriver = self.deriver;
        let arena = deriver.arena;
        let loose = &self.setting.loose;
        let kind = self.setting.kind;
        let &Loose {
            threshold: k,
            y,
            body,
            balls,
            ..
        } = loose;
        let &Crowds {
            size,
            crowded,
            lone,
            ..
        } = crowds;
        let company = deriver.gathered_leaves(crowded, kind)?;
        let lost_lone = self.nearby(arena.and([!body, lone])?)?;
        let lost = self.nearby(arena.and([!body, kind])?)?;

        // A ball with a lone element holds no crowd.
        let mut lemmas = Vec::new();
        let mut shares = Vec::new();
        for &ball in balls {
            let inside = deriver.nearby(y, &[ball], kind)?;
            let room = if ball.radius == 0 { 2 } else { size };
            let is_lone = [deriver.formula(lone)?, deriver.is_inside(y, &[ball])];
            let few = Claim::new(Lemma::Crowds, provided(is_lone, !inside.at_least(size)));
            let few = deriver.add(few.opening(&company));
            let lone_ones = deriver.nearby(y, &[ball], lone)?;
            let bound = Claim::new(Lemma::Crowds, !lone_ones.at_least(room))
                .using_for_all(&deriver.all(y), [&few])
                .counting(surplus(&[(&lone_ones, room)], &[(&inside, size)]));
            claim = claim.using([&deriver.add(bound)]);
            if balls.len() == 1 {
                claim = claim.counting(surplus(&[(&lost, size)], &[(&inside, size)]));
                lemmas.push(few);
            }
            shares.push((lone_ones, room));
        }

        let diameter = loose.widened(loose.radius().saturating_mul(2));
        let far_crowd = deriver.formula(crowds.far_crowd.term)?;
        let leaves = deriver.gathered_leaves(crowds.far_crowd.term, crowded)?;
        let is_crowded = deriver.formula(crowded)?;
        let is_beyond = |balls| Formula::and([is_crowded.clone(), !deriver.is_inside(y, balls)]);
        if self.direction == Direction::Back {
            let some = deriver.elements(y, is_beyond(&diameter)).at_least(1);
            let found = Claim::new(Lemma::BasicSentences, far_crowd.implies(some)).opening(&leaves);
            let conditions = [self.setting.premise.clone(), is_beyond(&diameter)];
            let brings = Claim::new(
                Lemma::Crowds,
                provided(conditions, self.witnesses.at_least(k)),
            )
            .opening(&company)
            .using_for_all(&deriver.all(y), &self.setting.outside);
            claim = claim.using([&deriver.add(found)]);
            lemmas.push(deriver.add(brings));
        } else {
            let widened = loose.widened(margin);
            let mut conditions = vec![is_beyond(&widened)];
            if balls.len() == 1 {
                conditions.push(lost.at_least(size));
            }
            let shown = Claim::new(Lemma::BasicSentences, provided(conditions, far_crowd))
                .opening(&leaves)
                .using_for_all(&deriver.all(y), &lemmas)
                .counting(claim.counts.clone());
            lemmas.push(deriver.add(shown));
        }
        claim = claim.using_for_all(&deriver.all(y), &lemmas);

        if balls.len() > 1 {
            let most_lost = shares.iter().map(|(_, room)| room - 1).sum();
            let shares: Vec<_> = shares.iter().map(|(own, room)| (own, *room)).collect();
            claim = claim.counting(surplus(&[(&lost_lone, most_lost + 1)], &shares));
            return self.balance(claim, lone, margin, most_lost, u64::MAX);
        }
        let many = 2 * size - 1;
        let all = deriver.satisfying(y, kind)?;
        claim = claim
            .counting(surplus(
                &[(&all, many)],
                &[(&lost, size), (&self.witnesses, k)],
            ))
            .counting(surplus(&[(&lost, many)], &[(&all, many)]));
        claim = self.balance(claim, kind, 0, many, many)?;
        self.balance(claim, lone, margin, 0, u64::MAX)
    }
}
