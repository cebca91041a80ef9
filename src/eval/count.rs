//! Counts the answers of a local formula in linear time, without visiting those whose variables lie
//! far apart.
//!
//! Variables are gathered in clusters that are known to lie close together. If an atom can join two
//! clusters within a ball, count the formula as it reads outside that ball, and correct for the
//! tuples inside, where the two are one cluster. If none can, the formula is a sum of products over
//! the clusters. One cluster is counted by visiting it.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::batch::{Batch, Fit, members};
use super::fast::Query;
use super::program::{Frame, Loop};
use super::tuning::WORDS_PER_THREAD;
use crate::base::{Extent, Result};
use crate::term::node::{Ball, FALSE, Term, Var};

#[derive(Clone)]
struct Cluster {
    variables: Vec<Var>,
    /// Variables, each in a ball around another. These form a tree.
    links: Vec<(Var, Ball)>,
}

impl Query<'_> {
    pub fn count(&self) -> Result<BigInt> {
        let singles = self
            .variables
            .iter()
            .map(|&v| Cluster {
                variables: vec![v],
                links: Vec::new(),
            })
            .collect();
        match self.if_cheap(|| self.sum(self.stage.localize(self.term)?, singles))? {
            Some(count) => Ok(count),
            None => self.visit(
                self.tied()?,
                &Cluster {
                    variables: self.variables.clone(),
                    links: Vec::new(),
                },
            ),
        }
    }

    fn sum(&self, term: Term, mut clusters: Vec<Cluster>) -> Result<BigInt> {
        let arena = self.compiler.arena;
        let contacts = &self.stage.contacts;
        arena.meter.spend(clusters.len())?;
        if term == FALSE || clusters.is_empty() {
            return Ok(u8::from(term != FALSE).into());
        }
        let home = |v: Var| {
            clusters
                .iter()
                .position(|cluster| cluster.variables.contains(&v))
                .expect("each variable is in a cluster")
        };
        let mut crossings = Vec::new();
        for &y in &arena.node(term).free {
            for ball in contacts
                .of(term, y)?
                .into_iter()
                .filter(|ball| home(ball.centre) != home(y))
            {
                crossings.push((contacts.cut(term, y, &[ball])?, y, ball));
            }
        }
        // The best is the smallest ball that the formula cannot hold without; otherwise the one
        // that removes the most.
        let best = crossings.into_iter().min_by_key(|&(far, _, ball)| {
            if far == FALSE {
                (0, ball.radius)
            } else {
                (1, u64::MAX - ball.radius)
            }
        });
        if let Some((far, y, ball)) = best {
            let mut merged = clusters.clone();
            let near = [arena.dist(y, ball.centre, ball.radius)?];
            let kept = home(y).min(home(ball.centre));
            let gone = merged.remove(home(y).max(home(ball.centre)));
            merged[kept].variables.extend(gone.variables);
            merged[kept]
                .links
                .extend(gone.links.into_iter().chain([(y, ball)]));
            let inside = arena.assume(term, &near)?;
            let overcounted = arena.assume(far, &near)?;
            let correction = self.sum(inside, merged.clone())? - self.sum(overcounted, merged)?;
            return Ok(self.sum(far, clusters)? + correction);
        }
        let first = clusters.remove(0);
        let separation = &self.stage.separation;
        let mut total = BigInt::ZERO;
        if clusters.is_empty() {
            return self.visit(term, &first);
        }
        let others: Vec<Var> = clusters
            .iter()
            .flat_map(|cluster| cluster.variables.clone())
            .collect();
        for case in separation
            .split(
                separation.separate(term, &first.variables, &others)?,
                &first.variables,
            )?
            .iter()
        {
            let own = self.visit(case.condition, &first)?;
            if own != BigInt::ZERO {
                total += own * self.sum(case.rest, clusters.clone())?;
            }
        }
        Ok(total)
    }

    fn visit(&self, term: Term, cluster: &Cluster) -> Result<BigInt> {
        let compiler = self.compiler;
        let mut order: Vec<(Var, Option<Ball>)> = Vec::new();
        while let Some(&next) = cluster
            .variables
            .iter()
            .find(|&&v| order.iter().all(|&(placed, _)| placed != v))
        {
            let is_placed = |v: Var| order.iter().any(|&(placed, _)| placed == v);
            let both_ways = cluster
                .links
                .iter()
                .flat_map(|&(y, ball)| [(y, ball), (ball.centre, Ball { centre: y, ..ball })]);
            let linked = both_ways
                .into_iter()
                .find(|&(y, ball)| is_placed(ball.centre) && !is_placed(y));
            order.push(linked.map_or((next, None), |(y, ball)| (y, Some(ball))));
        }
        let bodies = self.nest(term, &Vec::from_iter(order.iter().map(|&(y, _)| y)))?;
        let mut levels = order.into_iter().zip(bodies);
        let Some(((root, _), own)) = levels.next() else {
            return Ok(u8::from(self.test(term, &[])?).into());
        };
        let roots = compiler.set(own, root)?;
        let loops = levels
            .map(|((y, ball), body)| compiler.range(y, ball, body))
            .collect::<Result<Vec<_>>>()?;
        if loops.is_empty() {
            return Ok(roots.count().into());
        }
        let slot = compiler.slot(root);
        let frames = compiler.frames();
        let budget = compiler.arena.meter.budget();
        let fit = Fit::of_loops(compiler.structure, slot, &loops);
        let share = |(share, words): (usize, &[u64])| {
            let roots = members(share * WORDS_PER_THREAD, words);
            if let Some(fit) = fit {
                return Batch::new(fit, budget).count(roots, &loops);
            }
            let mut frame = frames();
            let mut count = 0;
            for element in roots {
                frame.slots[slot] = element;
                count += tuples(&mut frame, &loops);
            }
            frame.finish(count)
        };
        let task = budget.task("counting", Extent::Units(roots.0.len()));
        let share = |part: (usize, &[u64])| share(part).inspect(|_| task.advance(part.1.len()));
        let count = if roots.0.len() <= WORDS_PER_THREAD {
            share((0, &roots.0))
        } else {
            roots
                .0
                .par_chunks(WORDS_PER_THREAD)
                .enumerate()
                .map(share)
                .sum::<Result<u64>>()
        };
        Ok(count?.into())
    }
}

fn tuples(frame: &mut Frame, loops: &[Loop]) -> u64 {
    let mut count = 0;
    frame.each(&loops[0], |frame| {
        count += if loops.len() == 1 {
            1
        } else {
            tuples(frame, &loops[1..])
        };
        true
    });
    count
}
