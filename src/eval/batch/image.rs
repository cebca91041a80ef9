//! From a set to its neighbours, and to the elements within a radius of it.

use rayon::prelude::*;

use super::lanes::{Lanes, Lists, members};
use crate::base::{Budget, Result};
use crate::eval::tuning::{LANES, WORDS_PER_THREAD};
use crate::structure::{Adjacency, Bits, Element};

/// The elements in the rows of the members of a set.
pub fn image(rows: &Adjacency, set: &Bits, budget: &Budget) -> Result<Bits> {
    let words = set.0.len();
    // Each thread fills a set of its own, so it must have enough members to pay for that.
    let threads = match words {
        ..=WORDS_PER_THREAD => 1,
        _ => (set.count() / words).clamp(1, rayon::current_num_threads()),
    };
    let length = words.div_ceil(threads);
    let part = |(share, words): (usize, &[u64])| {
        let meter = budget.meter();
        let mut sources = members(share * length, words);
        let mut found = Bits::new(rows.size());
        let mut lists = Lists::new();
        let mut column = [0; LANES];
        while let Some(lanes) = Lanes::fill(&mut column, &mut sources) {
            meter.spend(LANES)?;
            lists.start_rows(lanes, rows, &column);
            while let Some(lanes) = lists.round(rows.entries(), &mut column) {
                meter.step()?;
                lanes.for_each(|lane| _ = found.insert(column[lane]));
            }
        }
        Ok(found)
    };
    if threads == 1 {
        return part((0, &set.0));
    }
    let parts = set.0.par_chunks(length).enumerate().map(part);
    let united = parts.try_reduce_with(|mut all, more| {
        all.add_all(&more);
        Ok(all)
    });
    united.expect("a structure has an element")
}

/// The elements within `radius` of a set.
pub fn spread(graph: &Adjacency, set: &Bits, radius: u64, budget: &Budget) -> Result<Bits> {
    let meter = budget.meter();
    let mut reached = set.clone();
    let mut rim = set.clone();
    let mut left = radius;
    while left > 0 {
        // A small rim is a list, so that a step costs no more than its rows.
        if rim.count() < rim.0.len() {
            let mut listed: Vec<Element> = rim.iter().collect();
            while left > 0 && listed.len() < rim.0.len() {
                meter.spend(1 + listed.len())?;
                let next = listed.iter().flat_map(|&a| graph.of(a)).copied();
                listed = next.filter(|&b| reached.insert(b)).collect();
                left = if listed.is_empty() { 0 } else { left - 1 };
            }
            rim = Bits::of(graph.size(), listed);
            continue;
        }
        rim = image(graph, &rim, budget)?;
        for (new, old) in rim.0.iter_mut().zip(&mut reached.0) {
            *new &= !*old;
            *old |= *new;
        }
        left -= 1;
    }
    Ok(reached)
}
