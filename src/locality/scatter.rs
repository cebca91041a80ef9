//! Far witnesses with no degree bound, after Schwentick and Barthelmann.
//!
//! Let n balls of radius at most ρ be given, and call a set *scattered* if its elements are more
//! than 2ρ apart. A ball holds at most one element of such a set. Pebble a maximal scattered set of
//! a kind β, or n + 1 elements of it. If a β-element lies more than 2ρ outside the balls, then some
//! pebble lies outside them too. For k witnesses there are k such *layers*, each taken from what
//! the earlier ones left.
//!
//! No rule forces that placement. Where a quantifier is asserted it becomes a term that implies it,
//! and where it is denied one that it implies, wherever the pebbles lie. At the placement above
//! both are exact.
//!
//! See "Far witnesses by scattered pebbles" in docs/lemmas.md.

use std::cell::RefCell;

use super::far::{Counting, Far, FarRule, Loose, Method};
use super::group::{Group, Picking};
use super::localize::Localizer;
use super::tuning::MAX_ANCHORS;
use crate::base::Result;
use crate::logic::Name;
use crate::term::arena::{Arena, Memo};
use crate::term::measure::is_quantifier_free;
use crate::term::node::{Ball, CENTRE, FALSE, TRUE, Term, Var};

/// What one pebble is for. Quantifiers that need the same seat share the pebble.
#[derive(PartialEq, Eq, Hash)]
struct Seat {
    kind: Term,
    /// ρ.
    radius: u64,
    /// The width of the layers before this one, or 0 if there are none.
    earlier_width: usize,
    layer: u64,
    place: usize,
}

#[derive(Default)]
pub struct Scattering {
    pebbles: Memo<Seat, Var>,
    anchors: Memo<(Term, Var), Option<Ball>>,
    groups: RefCell<Vec<Group>>,
}

impl FarRule for Scattering {
    fn far(&self, stage: &Localizer, loose: &Loose, kind: Term) -> Result<Far> {
        if loose.radius() == 0 {
            return Counting.far(stage, loose, kind);
        }
        if let Some(anchor) = self.anchor(stage, loose.y, kind)? {
            return anchored(stage, loose, kind, anchor);
        }
        let margin = loose.margin(stage.arena, kind)?;
        let is_direct = is_quantifier_free(stage.arena, kind);
        let pebbles = self.layers(stage.arena, loose, kind)?;
        let layers = Layers {
            stage,
            loose,
            kind,
            is_direct,
            margin,
            pebbles,
        };
        Ok(Far {
            margin,
            term: if loose.is_asserted {
                layers.below()?
            } else {
                layers.above()?
            },
            method: Method::Layers(layers.pebbles),
        })
    }

    fn is_one_sided(&self) -> bool {
        true
    }

    /// A kind that keeps near a constant is counted from there, by a claim about all z, which needs
    /// no witness.
    fn sentence(&self, stage: &Localizer, claim: &Loose) -> Result<Term> {
        let arena = stage.arena;
        let Loose {
            threshold,
            y,
            body,
            hint,
            is_asserted,
            ..
        } = *claim;
        let Some(Ball { centre, radius }) = self
            .anchor(stage, y, body)?
            .filter(|_| is_asserted || threshold > 1)
        else {
            return arena.count(threshold, y, None, body, hint);
        };
        let u = arena.fresh(body);
        let seen = arena.count(threshold, y, Some(Ball { centre: u, radius }), body, hint)?;
        if is_quantifier_free(arena, seen) {
            return arena.rename(seen, u, centre);
        }
        let wrong = arena.and([arena.eq(u, centre)?, seen.signed(!is_asserted)])?;
        Ok(arena
            .count(1, u, None, wrong, &Name::from("z"))?
            .signed(!is_asserted))
    }

    fn anchor(&self, stage: &Localizer, y: Var, kind: Term) -> Result<Option<Ball>> {
        self.least_ball(stage, y, kind)
    }

    fn groups(&self) -> Vec<Group> {
        self.groups.borrow().clone()
    }
}

impl Scattering {
    fn layers(&self, arena: &Arena, loose: &Loose, kind: Term) -> Result<Vec<Vec<Var>>> {
        let kind = arena.rename(kind, loose.y, CENTRE)?;
        let width = loose.balls.len() + 1;
        arena.afford_pairs(loose.threshold.saturating_mul(width as u64))?;
        let seat = |layer: u64, place: usize, earlier: &[Var]| {
            let earlier_width = if layer == 0 { 0 } else { width };
            let seat = Seat {
                kind,
                radius: loose.radius(),
                earlier_width,
                layer,
                place,
            };
            self.pebbles.get(seat, || {
                let pebble = arena.constant(None);
                let mut groups = self.groups.borrow_mut();
                let apart = loose.radius().saturating_mul(2);
                let picking = Picking::Layer {
                    earlier: earlier.into(),
                };
                let is_own = |group: &&mut Group| {
                    (group.kind, group.apart) == (kind, apart) && group.picking == picking
                };
                match groups.iter_mut().rev().find(is_own) {
                    Some(group) => group.pebbles.push(pebble),
                    None => groups.push(Group {
                        kind,
                        apart,
                        pebbles: vec![pebble],
                        picking,
                    }),
                }
                Ok(pebble)
            })
        };
        let mut layers: Vec<Vec<Var>> = Vec::new();
        for layer in 0..loose.threshold {
            let earlier = layers.concat();
            let own = (0..width).map(|place| seat(layer, place, &earlier));
            layers.push(own.collect::<Result<_>>()?);
        }
        Ok(layers)
    }

    /// The least ball around a constant that holds every element of the kind.
    fn least_ball(&self, stage: &Localizer, y: Var, kind: Term) -> Result<Option<Ball>> {
        self.anchors.get((kind, y), || {
            let arena = stage.arena;
            let mut found = Vec::new();
            let u = arena.fresh(kind);
            for constant in arena.constants(kind).into_iter().rev().take(MAX_ANCHORS) {
                let ball = stage.tie(y, arena.rename(kind, constant, u)?)?;
                found.extend(ball.map(|ball| Ball {
                    centre: constant,
                    ..ball
                }));
            }
            Ok(found.into_iter().min())
        })
    }
}

/// A kind within r of a constant needs no pebbles: all of it is outside the balls, or all is within
/// 2r of one.
fn anchored(stage: &Localizer, loose: &Loose, kind: Term, anchor: Ball) -> Result<Far> {
    let enough = stage.arena.any(0..loose.threshold, |near| {
        let others = stage.sentence(&Loose {
            threshold: loose.threshold - near,
            body: kind,
            ..*loose
        })?;
        stage
            .arena
            .and([stage.near(near, loose, loose.body)?, others])
    })?;
    let term = stage.arena.and([
        loose.is_outside(stage.arena, anchor.centre, anchor.radius)?,
        enough,
    ])?;
    Ok(Far {
        margin: anchor.radius.saturating_mul(2),
        term,
        method: Method::Anchor(anchor),
    })
}

struct Layers<'a> {
    stage: &'a Localizer<'a>,
    loose: &'a Loose<'a>,
    kind: Term,
    /// Whether the kind can be asked of a pebble from anywhere.
    is_direct: bool,
    /// 2ρ, except for one asserted witness.
    margin: u64,
    pebbles: Vec<Vec<Var>>,
}

impl Layers<'_> {
    /// What can be asked of a pebble from anywhere: its kind, if that has no quantifier.
    fn asked(&self, pebble: Var) -> Result<Term> {
        let arena = self.stage.arena;
        if self.is_direct {
            arena.rename(self.kind, self.loose.y, pebble)
        } else {
            Ok(TRUE)
        }
    }

    fn some(&self, body: Term, is_asserted: bool) -> Result<Term> {
        self.stage.sentence(&Loose {
            threshold: 1,
            body,
            is_asserted,
            ..*self.loose
        })
    }

    fn is_among(&self, variable: Var, pebbles: &[Var]) -> Result<Term> {
        self.stage
            .arena
            .any(pebbles, |&pebble| self.stage.arena.eq(variable, pebble))
    }

    /// The witnesses within the margin and the distinct good `pebbles` beyond it are enough.
    fn tally(&self, pebbles: &[Var], is_good: &dyn Fn(Var) -> Result<Term>) -> Result<Term> {
        let arena = self.stage.arena;
        let loose = self.loose;
        let k = self.loose.threshold;
        if k == 1 {
            return arena.any(pebbles, |&p| {
                arena.and([is_good(p)?, loose.is_outside(arena, p, 0)?])
            });
        }
        // Entry j says that at least j of the pebbles so far count.
        let mut reached = vec![FALSE; k as usize + 1];
        reached[0] = TRUE;
        for (i, &p) in pebbles.iter().enumerate() {
            let is_new = !self.is_among(p, &pebbles[..i])?;
            let counts = arena.and([
                is_good(p)?,
                is_new,
                loose.is_outside(arena, p, self.margin)?,
            ])?;
            for j in (1..=k as usize).rev() {
                reached[j] = arena.or([reached[j], arena.and([reached[j - 1], counts])?])?;
            }
        }
        let wide = Loose {
            balls: &loose.widened(self.margin),
            ..*loose
        };
        arena.any(0..k, |near| {
            arena.and([
                self.stage.near(near, &wide, loose.body)?,
                reached[(k - near) as usize],
            ])
        })
    }

    /// A term that implies the quantifier.
    fn below(&self) -> Result<Term> {
        let arena = self.stage.arena;
        let all = self.pebbles.concat();
        let misplaced = if self.is_direct {
            arena.any(&all, |&pebble| Ok(!self.asked(pebble)?))?
        } else {
            let is_pebbled = self.is_among(self.loose.y, &all)?;
            self.some(arena.and([is_pebbled, !self.kind])?, false)?
        };
        arena.and([!misplaced, self.tally(&all, &|_| Ok(TRUE))?])
    }

    /// A term that the quantifier implies. A witness beyond the margin is a pebble of an earlier
    /// layer, or else in each layer it is near a far pebble or shows that the layer is full.
    fn above(&self) -> Result<Term> {
        let arena = self.stage.arena;
        let y = self.loose.y;
        let n = self.loose.balls.len();
        let exists = if self.is_direct {
            TRUE
        } else {
            self.some(self.kind, false)?
        };
        let each_layer = arena.all(0..self.pebbles.len(), |layer| {
            let earlier = self.pebbles[..layer].concat();
            let own = &self.pebbles[layer][..n];
            let is_good = |p: Var| arena.and([self.asked(p)?, !self.is_among(p, &earlier)?]);
            let is_covered = arena.any(own, |&p| {
                arena.and([is_good(p)?, arena.dist(y, p, self.margin)?])
            })?;
            let is_full = self.some(
                arena.and([self.kind, !self.is_among(y, &earlier)?, !is_covered])?,
                false,
            )?;
            let is_far = arena.any(own, |&p| {
                arena.and([is_good(p)?, self.loose.is_outside(arena, p, 0)?])
            })?;
            arena.or([is_full, arena.and([exists, is_far])?])
        })?;
        let earlier = self.pebbles[..self.pebbles.len() - 1].concat();
        arena.or([
            each_layer,
            arena.and([exists, self.tally(&earlier, &|p| self.asked(p))?])?,
        ])
    }
}
