//! Puts the elements of a part into the slots of a grid.
//!
//! Around centres, a row holds the elements at one distance. If that is too wide, a column does.
//! Without centres, a path is a row and a cycle two rows. What these rules leave open is settled by
//! simulated annealing, which seeks short, straight edges that cross little.

use super::part::{self, Part};
use crate::base::rng::Rng;
use crate::draw::tuning::{
    ANNEALING_MOVES, ANNEALING_STARTS, BLOCKED_STRAIN, CROSSING_STRAIN, FIRST_HEAT, LAST_HEAT,
    ROUTED_PLACEMENTS, SLANT_STRAIN, STEP_STRAIN,
};
use crate::structure::Element;

/// A column and a row.
pub type Slot = [i32; 2];

#[derive(Clone, Copy)]
enum Arrangement {
    Rows,
    Columns,
    Line,
    Free,
}

/// For each arrangement, the preferred first, some placements to choose from.
pub fn arrangements(part: &Part, width: usize) -> impl Iterator<Item = Vec<Vec<Slot>>> {
    use Arrangement::{Columns, Free, Line, Rows};
    let size = part.signs.len();
    let cells = part.signs.iter().map(|sign| sign.cells()).max();
    let most = ((width + 3) / (2 * cells.unwrap_or(1) + 2)).max(1);
    let arrange = move |arrangement| match (arrangement, &part.depths) {
        (Rows, Some(depths)) if !(part.is_line() && part.is_tree()) => layered(part, depths),
        (Columns, Some(depths)) if !part.is_line() => {
            let turn = |slots: Vec<Slot>| slots.into_iter().map(|[x, y]| [y, x]).collect();
            layered(part, depths).into_iter().map(turn).collect()
        }
        (Line, _) if part.is_line() => vec![line(part, most)],
        (Free, _) => {
            let columns = (size.isqrt() + 3).min(most.saturating_sub(1).max(1));
            let slot = |i: usize| [(i % columns) as i32, (i / columns) as i32];
            let rows = size.div_ceil(columns) + 2;
            let mut all = annealed(part, (0..size).map(slot).collect(), columns, Some(rows));
            all.extend(layered(part, &part::depths(&part.graph, &[0])));
            all.extend(snapped(part));
            all
        }
        _ => Vec::new(),
    };
    [Rows, Columns, Line, Free].into_iter().map(arrange)
}

/// A path or a cycle from left to right, turning back after at most `most` elements.
fn line(part: &Part, most: usize) -> Vec<Slot> {
    let size = part.signs.len();
    let is_end = |&a: &Element| part.graph.of(a).len() < 2;
    let mut walk = vec![(0..size as Element).find(is_end).unwrap_or(0)];
    while let Some(&next) = (part.graph.of(walk[walk.len() - 1]).iter()).find(|b| !walk.contains(b))
    {
        walk.push(next);
    }
    let length = most.min(if part.is_tree() {
        size
    } else {
        size.div_ceil(2)
    });
    let mut slots = vec![[0, 0]; size];
    for (i, &a) in walk.iter().enumerate() {
        let row = i / length;
        let column = [i % length, length - 1 - i % length][row % 2];
        slots[a as usize] = [column as i32, row as i32];
    }
    slots
}

/// The layout of the picture, rounded to the grid, if no two elements then share a slot.
fn snapped(part: &Part) -> Option<Vec<Slot>> {
    let offset = |a: usize, b: usize| {
        [0, 1].map(|axis| f64::from(part.points[a][axis]) - f64::from(part.points[b][axis]))
    };
    let offsets = part.links.iter().map(|link| offset(link.from, link.to));
    let unit = offsets.map(|[x, y]| x.hypot(y)).sum::<f64>() / part.links.len() as f64;
    let slot = |a| offset(a, 0).map(|length| (length / unit).round() as i32);
    let slots: Vec<Slot> = (0..part.signs.len()).map(slot).collect();
    let is_apart = (0..slots.len()).all(|a| !slots[..a].contains(&slots[a]));
    is_apart.then(|| upright(slots, true))
}

fn layered(part: &Part, depths: &[usize]) -> Vec<Vec<Slot>> {
    let mut filled = vec![0; depths.len()];
    let slot = |&depth: &usize| {
        filled[depth] += 1;
        [filled[depth] - 1, depth as i32]
    };
    let start = depths.iter().map(slot).collect();
    let widest = filled.into_iter().max().unwrap_or(1);
    annealed(part, start, widest as usize + 1, None)
}

/// The best results of several runs. Without a number of `rows`, each element stays in its row.
fn annealed(part: &Part, start: Vec<Slot>, columns: usize, rows: Option<usize>) -> Vec<Vec<Slot>> {
    let pairs = part.graph.pairs().filter(|(a, b)| a < b);
    let edges: Vec<[usize; 2]> = pairs.map(|(a, b)| [a as usize, b as usize]).collect();
    let moves = ANNEALING_MOVES * start.len() * if rows.is_some() { 4 } else { 1 };
    let cooling = (LAST_HEAT / FIRST_HEAT).powf(1.0 / moves as f64);
    let run = |seed| {
        let mut rng = Rng::new(seed);
        let mut slots = start.clone();
        let mut heat = FIRST_HEAT;
        for _ in 0..moves {
            heat *= cooling;
            let a = rng.below(slots.len());
            let old = slots[a];
            let row = rows.map_or(old[1], |rows| rng.below(rows) as i32);
            let new = [rng.below(columns) as i32, row];
            let b = slots.iter().position(|&slot| slot == new).unwrap_or(a);
            let is_moved = |c: usize| c == a || c == b;
            let before = strain(&edges, &slots, is_moved);
            slots[b] = old;
            slots[a] = new;
            let rise = f64::from(strain(&edges, &slots, is_moved) - before);
            if rng.below(1000) as f64 >= 1000.0 * (-rise / heat).exp() {
                slots[b] = new;
                slots[a] = old;
            }
        }
        let slots = upright(slots, rows.is_some());
        (strain(&edges, &slots, |_| true), slots)
    };
    let mut runs: Vec<_> = (0..ANNEALING_STARTS).map(run).collect();
    runs.sort();
    runs.dedup();
    let best = runs.into_iter().take(ROUTED_PLACEMENTS);
    best.map(|(_, slots)| slots).collect()
}

/// Closes empty rows and columns, and mirrors so that the first element is to the left and, if it
/// `may_flip`, at the top.
fn upright(mut slots: Vec<Slot>, may_flip: bool) -> Vec<Slot> {
    for axis in 0..2 {
        let mut used: Vec<i32> = slots.iter().map(|slot| slot[axis]).collect();
        used.sort_unstable();
        used.dedup();
        let rank = |slot: &Slot| used.partition_point(|&own| own < slot[axis]) as i32;
        let straight: Vec<i32> = slots.iter().map(rank).collect();
        let mirrored = straight
            .iter()
            .map(|own| used.len() as i32 - 1 - own)
            .collect();
        let chosen = if axis == 0 || may_flip {
            straight.min(mirrored)
        } else {
            straight
        };
        for (slot, own) in slots.iter_mut().zip(chosen) {
            slot[axis] = own;
        }
    }
    slots
}

/// How hard straight edges would be to read, as far as the chosen elements have a part in it.
fn strain(edges: &[[usize; 2]], slots: &[Slot], is_chosen: impl Fn(usize) -> bool) -> i32 {
    let side =
        |a: Slot, b: Slot, c: Slot| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    let is_between = |a: Slot, b: Slot, c: Slot| {
        (a[0] - c[0]) * (b[0] - c[0]) + (a[1] - c[1]) * (b[1] - c[1]) < 0 && side(a, b, c) == 0
    };
    let chosen: Vec<Slot> = (0..slots.len())
        .filter(|&c| is_chosen(c))
        .map(|c| slots[c])
        .collect();
    let mut total = 0;
    for (i, &[from, to]) in edges.iter().enumerate() {
        let a = slots[from];
        let b = slots[to];
        let is_own = is_chosen(from) || is_chosen(to);
        let obstacles = if is_own { slots } else { &chosen };
        total += BLOCKED_STRAIN * obstacles.iter().filter(|&&c| is_between(a, b, c)).count() as i32;
        if !is_own {
            continue;
        }
        let across = (a[0] - b[0]).abs();
        let down = (a[1] - b[1]).abs();
        total += STEP_STRAIN[0] * across + STEP_STRAIN[1] * down + across * across / 2;
        total += SLANT_STRAIN * i32::from(across > 0 && down > 0);
        for (j, &[c, d]) in edges.iter().enumerate() {
            let crosses = side(a, b, slots[c]) * side(a, b, slots[d]) < 0
                && side(slots[c], slots[d], a) * side(slots[c], slots[d], b) < 0;
            if crosses && (j < i || !(is_chosen(c) || is_chosen(d))) {
                total += CROSSING_STRAIN;
            }
        }
    }
    total
}
