//! The two simplest rules for far witnesses: to count them, and to leave them. `scatter` and
//! `gather` hold the others.

pub use super::localize::FarRule;
use super::localize::Localizer;
pub use super::loose::{Far, Loose, Method};
use crate::base::Result;
use crate::term::node::{FALSE, TRUE, Term, Terms};

/// There is a far witness iff there are more of its kind in all than near. At most Σ ν_d(ρ) are
/// near, so this is a finite disjunction, less the numbers that cannot occur beside too few near
/// witnesses. Radius 0 needs no degree bound.
pub struct Counting;

impl FarRule for Counting {
    fn far(&self, stage: &Localizer, loose: &Loose, kind: Term) -> Result<Far> {
        let arena = stage.arena;
        let k = loose.threshold;
        let mut ways = Vec::new();
        let mut impossible = Vec::new();
        let mut most_near = 0;
        let room = loose.balls.iter().fold(0u64, |room, ball| {
            room.saturating_add(arena.degree.ball_size(ball.radius))
        });
        // If i witnesses and at most t of the kind are near, then k - i + t of the kind leave
        // enough far away.
        let is_informed = stage.knows_balls(arena.node(loose.body).free.len() - 1);
        for i in 0..k.min(room.saturating_add(1)) {
            let witnesses = stage.near(i, loose, loose.body)?;
            let mut so_many = TRUE;
            for t in 0..=room {
                let more = stage.near(t + 1, loose, kind)?;
                most_near = t;
                let mut numbers = Terms::new();
                if is_informed {
                    let no_more = !stage.near(i + 1, loose, loose.body)?;
                    numbers.extend([loose.given, witnesses, no_more, so_many, !more]);
                }
                if is_informed && !stage.is_possible(&numbers)? {
                    impossible.push(numbers);
                } else {
                    let in_all = stage.sentence(&Loose {
                        threshold: k - i + t,
                        body: kind,
                        ..*loose
                    })?;
                    ways.push(arena.and([witnesses, !more, in_all])?);
                }
                if more == FALSE {
                    break;
                }
                so_many = more;
            }
        }
        Ok(Far {
            margin: 0,
            term: arena.or(ways)?,
            method: Method::Counting {
                room: most_near,
                impossible,
            },
        })
    }
}

/// Only ties quantifiers to balls. The result is not local.
pub struct TiesOnly;

impl FarRule for TiesOnly {
    fn far(&self, stage: &Localizer, loose: &Loose, _: Term) -> Result<Far> {
        self.sentence(stage, loose).map(Far::from)
    }

    fn leaves_loose(&self) -> bool {
        true
    }
}
