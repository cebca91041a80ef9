//! Leads each edge over a board of cells, by the cheapest way that the earlier ones leave.
//!
//! A cell holds one line, or two that pass straight through each other. An arrow that arrives from
//! above or below has its last cell to itself, for its head.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use unicode_width::UnicodeWidthStr;

use super::part::{Link, Part};
use super::place::Slot;
use crate::draw::tuning::{
    BEND_COST, BOARD_MARGIN, CROSSING_COST, CROWDING_COST, MAX_CROSSINGS, REROUTINGS, ROW_COST,
    STEP_COST,
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heading {
    Right,
    Down,
    Left,
    Up,
}

const HEADINGS: [Heading; 4] = [Heading::Right, Heading::Down, Heading::Left, Heading::Up];

impl Heading {
    /// 0 across, 1 up or down.
    pub fn axis(self) -> usize {
        self as usize % 2
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Free,
    /// Part of a sign, and whether a line may end here from above or below.
    Sign(usize, bool),
    /// A line along this axis.
    Straight(usize),
    Taken,
}

/// A cell, and the heading with which a line comes into it.
pub type Step = (usize, Heading);

#[derive(Clone)]
pub struct Board {
    pub columns: usize,
    pub rows: usize,
    cells: Vec<Content>,
    /// The first cell of each sign.
    pub homes: Vec<usize>,
    /// For each link, the steps from the sign at its start to the sign at its end.
    pub lines: Vec<Vec<Step>>,
    pub crossings: usize,
    /// How hard it is to read.
    pub cost: usize,
}

/// `spacing` is the number of free cells between two columns, and between two rows.
pub fn route(part: &Part, slots: &[Slot], spacing: [usize; 2]) -> Option<Board> {
    // Beside its head, an arrow needs a cell that shows its stroke.
    if spacing[1] < 2 && part.links.iter().any(|link| link.stroke > 0) {
        return None;
    }
    let empty = Board::new(part, slots, spacing);
    let mut order: Vec<usize> = (0..part.links.len()).collect();
    order.sort_by_key(|&i| {
        let Link { from, to, .. } = part.links[i];
        let [across, down] = [0, 1].map(|axis| slots[from][axis].abs_diff(slots[to][axis]));
        (across + down, across.min(down))
    });
    let mut best: Option<Board> = None;
    for _ in 0..REROUTINGS {
        let mut board = empty.clone();
        let mut crosser = None;
        let is_stuck = |(place, &i): (usize, &usize)| {
            let before = board.crossings;
            let is_led = board.lead(part, i).is_some();
            crosser = crosser.or((board.crossings > before).then_some(place));
            !is_led || board.crossings > MAX_CROSSINGS
        };
        let stuck = order.iter().enumerate().position(is_stuck);
        if stuck.is_none() && best.as_ref().is_none_or(|best| board.cost < best.cost) {
            best = Some(board);
        }
        // The line that had the most trouble goes first the next time.
        match stuck.or(crosser) {
            Some(place) => order[..=place].rotate_right(1),
            None => break,
        }
    }
    best
}

impl Board {
    fn new(part: &Part, slots: &[Slot], spacing: [usize; 2]) -> Self {
        let count = |axis: usize| slots.iter().map(|slot| slot[axis] + 1).max().unwrap_or(0);
        let mut anchors = Vec::new();
        let mut columns = BOARD_MARGIN;
        for column in 0..count(0) {
            let members = part.signs.iter().zip(slots);
            let signs = members
                .filter(|(_, slot)| slot[0] == column)
                .map(|own| own.0);
            let anchor = columns + signs.clone().map(|sign| sign.lead).max().unwrap_or(0);
            let rest = signs.map(|sign| sign.cells() - sign.lead).max();
            anchors.push(anchor);
            columns = anchor + rest.unwrap_or(0) + spacing[0];
        }
        columns += BOARD_MARGIN;
        let rows = count(1) as usize * (1 + spacing[1]) + 2 * BOARD_MARGIN;
        let mut cells = vec![Content::Free; columns * rows];
        let mut homes = Vec::new();
        for (a, (sign, slot)) in part.signs.iter().zip(slots).enumerate() {
            let row = BOARD_MARGIN + slot[1] as usize * (1 + spacing[1]);
            let home = row * columns + anchors[slot[0] as usize] - sign.lead;
            for i in 0..sign.cells() {
                cells[home + i] = Content::Sign(a, 2 * i < sign.text.width());
            }
            homes.push(home);
        }
        Board {
            columns,
            rows,
            cells,
            homes,
            lines: vec![Vec::new(); part.links.len()],
            crossings: 0,
            cost: ROW_COST * rows,
        }
    }

    fn next(&self, cell: usize, heading: Heading) -> Option<usize> {
        let column = cell % self.columns;
        match heading {
            Heading::Right => (column + 1 < self.columns).then_some(cell + 1),
            Heading::Left => (column > 0).then(|| cell - 1),
            Heading::Down => Some(cell + self.columns).filter(|&own| own < self.cells.len()),
            Heading::Up => cell.checked_sub(self.columns),
        }
    }

    /// Draws the link with this number, if there is a way.
    fn lead(&mut self, part: &Part, number: usize) -> Option<()> {
        let link = &part.links[number];
        let line = self.cheapest(part, link)?;
        for (i, pair) in line.windows(2).enumerate().skip(1) {
            let (cell, heading) = pair[0];
            let is_head = link.directed && i + 2 == line.len() && heading.axis() == 1;
            let is_plain = heading == pair[1].1 && !is_head;
            self.cost += STEP_COST[heading.axis()] + BEND_COST * usize::from(heading != pair[1].1);
            self.cost += CROWDING_COST * self.crowding(link, cell);
            self.cells[cell] = match self.cells[cell] {
                Content::Free if is_plain => Content::Straight(heading.axis()),
                Content::Free => Content::Taken,
                Content::Straight(axis) if is_plain && axis != heading.axis() => {
                    self.crossings += 1;
                    self.cost += CROSSING_COST;
                    Content::Taken
                }
                _ => return None,
            };
        }
        self.lines[number] = line;
        Some(())
    }

    /// How many elements are next to a cell that are not the ends of the link.
    fn crowding(&self, link: &Link, cell: usize) -> usize {
        let is_foreign = |own: &usize| match self.cells[*own] {
            Content::Sign(a, _) => a != link.from && a != link.to,
            _ => false,
        };
        let beside = HEADINGS.iter().filter_map(|&own| self.next(cell, own));
        beside.filter(is_foreign).count()
    }

    /// The price of going on from `step` with a heading, if that is allowed.
    fn price(&self, link: &Link, (cell, came): Step, (next, heading): Step) -> Option<usize> {
        let is_straight = came == heading;
        let may_leave = match self.cells[cell] {
            Content::Sign(_, is_port) => is_straight && (is_port || heading.axis() == 0),
            Content::Free => is_straight || came.axis() != heading.axis(),
            _ => is_straight,
        };
        let has_head_room = is_straight && self.cells[cell] == Content::Free;
        let extra = match self.cells[next] {
            _ if !may_leave => return None,
            Content::Sign(a, _) if a == link.to && heading.axis() == 0 => 0,
            Content::Sign(a, true) if a == link.to && (has_head_room || !link.directed) => 0,
            Content::Straight(axis) if axis != heading.axis() => CROSSING_COST,
            Content::Free => CROWDING_COST * self.crowding(link, next),
            _ => return None,
        };
        Some(extra + STEP_COST[heading.axis()] + BEND_COST * usize::from(!is_straight))
    }

    /// An A* search over cells and headings.
    fn cheapest(&self, part: &Part, link: &Link) -> Option<Vec<Step>> {
        let index = |(cell, heading): Step| 4 * cell + heading as usize;
        let goal = self.homes[link.to] + part.signs[link.to].lead;
        let estimate = |cell: usize| {
            STEP_COST[0] * (cell % self.columns).abs_diff(goal % self.columns)
                + STEP_COST[1] * (cell / self.columns).abs_diff(goal / self.columns)
        };
        let mut spent = vec![usize::MAX; 4 * self.cells.len()];
        let mut before: Vec<Option<Step>> = vec![None; spent.len()];
        let mut open = BinaryHeap::new();
        let sign = &part.signs[link.from];
        for i in 0..sign.cells() {
            for heading in HEADINGS {
                let step = (self.homes[link.from] + i, heading);
                // A line had better start at the element than at its labels.
                spent[index(step)] = STEP_COST[0] * i.abs_diff(sign.lead);
                open.push(Reverse((spent[index(step)] + estimate(step.0), step)));
            }
        }
        while let Some(Reverse((_, step))) = open.pop() {
            if matches!(self.cells[step.0], Content::Sign(a, _) if a == link.to) {
                let back = std::iter::successors(Some(step), |&own| before[index(own)]);
                return Some(Vec::from_iter(back).into_iter().rev().collect());
            }
            for heading in HEADINGS {
                let Some(next) = self.next(step.0, heading).map(|cell| (cell, heading)) else {
                    continue;
                };
                let total = self
                    .price(link, step, next)
                    .map(|own| own + spent[index(step)]);
                if let Some(total) = total.filter(|&total| total < spent[index(next)]) {
                    spent[index(next)] = total;
                    before[index(next)] = Some(step);
                    open.push(Reverse((total + estimate(next.0), next)));
                }
            }
        }
        None
    }
}
