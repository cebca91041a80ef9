//! Stage 1 for one structure. Each counting sentence is replaced by its value as soon as it arises,
//! so the result is local, and evaluating it takes time linear in the structure.

use super::compile::Compiler;
use crate::base::Result;
use crate::locality::far::{Far, FarRule, Loose};
use crate::locality::localize::Localizer;
use crate::logic::Class;
use crate::term::node::{TRUE, Term};

impl FarRule for Compiler<'_> {
    fn sentence(&self, _: &Localizer, claim: &Loose) -> Result<Term> {
        let count = self.count_up_to(claim.body, claim.y, claim.threshold)?;
        Ok(TRUE.signed(count == claim.threshold))
    }

    fn far(&self, stage: &Localizer, loose: &Loose, kind: Term) -> Result<Far> {
        let arena = self.arena;
        let k = loose.threshold;
        let own = Class {
            degree: Some(self.structure.degree()),
            graphs: false,
        };
        let room = loose.balls.iter().fold(0u64, |room, ball| {
            room.saturating_add(own.ball_size(ball.radius))
        });
        let total = self.count_up_to(kind, loose.y, room.saturating_add(k))?;
        if total.saturating_sub(room) >= k {
            return Ok(TRUE.into());
        }
        // With i witnesses near, k - i of the kind must be far.
        arena
            .any(
                k.saturating_sub(total)..k.min(room.saturating_add(1)),
                |i| {
                    let too_many = total - (k - i) + 1;
                    let leaves_enough = if too_many > room {
                        TRUE
                    } else {
                        !stage.near(too_many, loose, kind)?
                    };
                    arena.and([stage.near(i, loose, loose.body)?, leaves_enough])
                },
            )
            .map(Far::from)
    }
}
