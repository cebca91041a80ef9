//! How many elements of a structure realise each r-type.
//!
//! Balls are cut out on all cores. One that was met before, numbered the same way, is not canonised
//! again.

use std::sync::Arc;

use rayon::prelude::*;

use super::tuning::{
    CACHED_PATCH_WORDS, CENSUS_EXAMPLES, ELEMENTS_PER_STEP, LEAST_ELEMENTS_PER_THREAD,
};
use super::{Patch, Survey, Type};
use crate::base::{Budget, Extent, Map, Poll, Result};
use crate::logic::Signature;
use crate::structure::{Element, Structure};

#[derive(Clone)]
pub struct Row {
    pub ty: Arc<Type>,
    pub count: u64,
    /// The first elements that realise it.
    pub examples: Vec<Element>,
}

/// The types that occur, the commonest first.
pub fn census(
    structure: &Structure,
    signature: &Arc<Signature>,
    radius: u64,
    budget: &Budget,
) -> Result<Vec<Row>> {
    let budget = &budget.task("taking the census", Extent::Units(structure.size()));
    // Built once, before the threads ask for it.
    let meter = budget.meter();
    structure.prepare(&meter)?;
    let share = structure
        .size()
        .div_ceil(rayon::current_num_threads())
        .max(LEAST_ELEMENTS_PER_THREAD);
    let stretch = |start: usize| start as Element..structure.size().min(start + share) as Element;
    let stretches: Vec<_> = (0..structure.size()).step_by(share).map(stretch).collect();
    let count = |elements| tally(structure, signature, radius, elements, budget, |_| ());
    let parts = stretches
        .into_par_iter()
        .map(count)
        .collect::<Result<Vec<_>>>()?;
    let mut merged = Map::<Arc<Type>, Row>::default();
    for row in parts.into_iter().flatten() {
        meter.poll(row.ty.size())?;
        let whole = merged.entry(row.ty.clone()).or_insert(Row {
            ty: row.ty,
            count: 0,
            examples: Vec::new(),
        });
        whole.count += row.count;
        whole.examples.extend(
            row.examples
                .into_iter()
                .take(CENSUS_EXAMPLES - whole.examples.len()),
        );
    }
    let mut rows: Vec<Row> = merged.into_values().collect();
    meter.sort_by(&mut rows, |a, b| {
        b.count
            .cmp(&a.count)
            .then_with(|| a.ty.patch.cmp(&b.ty.patch))
    })?;
    Ok(rows)
}

/// The type of each element.
pub fn of_each(
    structure: &Structure,
    signature: &Arc<Signature>,
    radius: u64,
    budget: &Budget,
) -> Result<Vec<Arc<Type>>> {
    let mut all = Vec::new();
    tally(
        structure,
        signature,
        radius,
        structure.universe(),
        budget,
        |ty| all.push(ty.clone()),
    )?;
    Ok(all)
}

/// The elements of a structure, coloured by their types.
pub struct Colouring {
    /// The types that occur, in the order of a census.
    pub palette: Vec<Arc<Type>>,
    /// For each element, the place of its type in the palette.
    pub colours: Vec<u32>,
}

pub fn colouring(
    structure: &Structure,
    signature: &Arc<Signature>,
    radius: u64,
    budget: &Budget,
) -> Result<Colouring> {
    let types = of_each(structure, signature, radius, budget)?;
    let mut palette = types.clone();
    palette.sort_by_cached_key(|ty| {
        let count = types.iter().filter(|&own| own == ty).count();
        (std::cmp::Reverse(count), ty.patch.clone())
    });
    palette.dedup();
    let colour = |own| palette.iter().take_while(|&ty| ty != own).count() as u32;
    let colours = types.iter().map(colour).collect();
    Ok(Colouring { palette, colours })
}

fn tally(
    structure: &Structure,
    signature: &Arc<Signature>,
    radius: u64,
    elements: std::ops::Range<Element>,
    budget: &Budget,
    mut visit: impl FnMut(&Arc<Type>),
) -> Result<Vec<Row>> {
    let meter = budget.meter();
    let mut survey = Survey::new(structure, signature);
    let mut rows = Vec::<Row>::new();
    let mut cache = Map::<Patch, usize>::default();
    let mut cached = 0;
    let mut places = Map::<Arc<Type>, usize>::default();
    let mut sweep = survey.sweep(elements, radius);
    while let Some(ball) = sweep.next_ball() {
        let element = ball[0];
        let patch = survey.cut(ball, &[element], &meter)?;
        meter.spend(1 + patch.size() / ELEMENTS_PER_STEP)?;
        budget.pass(element as usize);
        let place = match cache.get(patch) {
            Some(&place) => place,
            None => {
                let ty = Arc::new(Type::new(patch, radius, signature, &meter)?);
                let place = *places.entry(ty.clone()).or_insert(rows.len());
                if place == rows.len() {
                    rows.push(Row {
                        ty,
                        count: 0,
                        examples: Vec::new(),
                    });
                }
                cached += patch.words().len();
                if cached < CACHED_PATCH_WORDS {
                    cache.insert(patch.clone(), place);
                }
                place
            }
        };
        let row = &mut rows[place];
        row.count += 1;
        if row.examples.len() < CENSUS_EXAMPLES {
            row.examples.push(element);
        }
        visit(&row.ty);
    }
    Ok(rows)
}
