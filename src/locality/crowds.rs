//! Several far witnesses, with no degree bound and no pebbles.
//!
//! Counting fails where a ball holds any number of elements of the kind. So call one *crowded* if
//! enough others lie within the diameter of a ball, and else *lone*. One far crowded element brings
//! all the witnesses with it. A ball holds few lone ones, so those can be counted.
//!
//! See "Far witnesses by crowds" in docs/lemmas.md.

use super::localize::Localizer;
use super::loose::{Crowds, Far, Loose, Method};
use crate::base::Result;
use crate::term::node::{Ball, FALSE, TRUE, Term};

/// The far rule. A crowd has `crowd` elements, at least the threshold. `one_far` is the rule for
/// one witness of a kind, from a given size of scattered sets on.
pub fn far(
    stage: &Localizer,
    loose: &Loose,
    kind: Term,
    crowd: u64,
    one_far: impl Fn(&Loose, Term, u64) -> Result<Far>,
) -> Result<Far> {
    let arena = stage.arena;
    let diameter = loose.radius().saturating_mul(2);
    let other = arena.fresh(kind).max(loose.y.next());
    let around = Ball {
        centre: loose.y,
        radius: diameter,
    };
    let fellow = arena.rename(kind, loose.y, other)?;
    let has_company = arena.count(crowd, other, Some(around), fellow, loose.hint)?;
    let crowded = arena.and([kind, has_company])?;
    let lone = arena.and([kind, !has_company])?;

    let is_single = loose.balls.len() == 1;
    let widened = Loose {
        balls: &loose.widened(diameter),
        ..*loose
    };
    let far_crowd = one_far(&widened, crowded, if is_single { 2 } else { 1 })?;
    let margin = far_crowd.margin.saturating_add(diameter);
    let by_crowd = far_crowd.term;
    let method = Method::Crowds(Crowds {
        size: crowd,
        crowded,
        lone,
        far_crowd: Box::new(far_crowd),
    });
    let lone_ones = Balance {
        stage,
        loose,
        kind: lone,
        margin,
    };
    if !is_single {
        let room = |ball: &Ball| if ball.radius == 0 { 1 } else { crowd - 1 };
        let most_lost = loose.balls.iter().map(room).fold(0, u64::saturating_add);
        let term = arena.or([by_crowd, lone_ones.up_to(most_lost, u64::MAX)?])?;
        return Ok(Far {
            margin,
            term,
            method,
        });
    }

    // Few elements are counted as they are. Of many, enough are witnesses unless the ball holds a
    // crowd, and then it holds no lone element.
    let many = 2 * crowd - 1;
    let all = Balance {
        kind,
        margin: 0,
        ..lone_ones
    };
    let if_few = all.up_to(many, many - 1)?;
    let by_lone_ones = arena.any(0..loose.threshold, |gained| {
        arena.and([
            lone_ones.gained(gained)?,
            lone_ones.in_all(loose.threshold - gained)?,
        ])
    })?;
    let if_many = arena.or([!all.lost(crowd)?, by_crowd, by_lone_ones])?;
    let term = arena.choose(all.in_all(many)?, if_many, if_few)?;
    Ok(Far {
        margin,
        term,
        method,
    })
}

/// Counts witnesses as the elements of a kind, with those that are gained and without those that
/// are lost. All of the kind outside the balls are witnesses.
struct Balance<'a> {
    stage: &'a Localizer<'a>,
    loose: &'a Loose<'a>,
    kind: Term,
    /// How far outside the balls witnesses of other kinds are looked for.
    margin: u64,
}

impl Balance<'_> {
    fn in_all(&self, threshold: u64) -> Result<Term> {
        self.stage.sentence(&Loose {
            threshold,
            body: self.kind,
            ..*self.loose
        })
    }

    /// So many witnesses nearby are not of the kind.
    fn gained(&self, count: u64) -> Result<Term> {
        let nearby = Loose {
            balls: &self.loose.widened(self.margin),
            ..*self.loose
        };
        let test = self.stage.arena.and([self.loose.body, !self.kind])?;
        self.stage.near(count, &nearby, test)
    }

    /// So many of the kind are no witnesses.
    fn lost(&self, count: u64) -> Result<Term> {
        let test = self.stage.arena.and([!self.loose.body, self.kind])?;
        self.stage.near(count, self.loose, test)
    }

    /// There are enough witnesses, as seen with up to `most_lost` lost and `most` in all.
    fn up_to(&self, most_lost: u64, most: u64) -> Result<Term> {
        let arena = self.stage.arena;
        let k = self.loose.threshold;
        let mut ways = Vec::new();
        for gained in 0..k {
            let enough = self.gained(gained)?;
            if enough == FALSE {
                break;
            }
            for lost in (0..=most_lost).take_while(|lost| k - gained + lost <= most) {
                let no_more = !self.lost(lost + 1)?;
                ways.push(arena.and([enough, no_more, self.in_all(k - gained + lost)?])?);
                if no_more == TRUE {
                    break;
                }
            }
        }
        arena.or(ways)
    }
}
