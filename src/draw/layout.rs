//! Where the nodes of a picture go.
//!
//! A path is a line, a cycle is a circle and a tree hangs from its first node. Any other component
//! is laid out by stress majorization (Gansner, Koren and North, 2004) from several starts, and on
//! a circle; the least tangled layout wins. Each component is then enlarged until no node touches
//! another, or an edge that is not its own.

use std::f64::consts::TAU;

use super::picture::Point;
use super::tuning::{self, COMPONENT_GAP, MAX_ENLARGEMENT, MAX_POLISHED, RADIUS, ROW_WIDTH};
use crate::base::rng::Rng;
use crate::base::{Budget, Result};
use crate::structure::{Adjacency, Bits, Element};

/// A point for each node, with no two closer than `spacing`.
pub fn arrange(graph: &Adjacency, spacing: f64, budget: &Budget) -> Result<Vec<Point>> {
    let mut points = vec![[0.0; 2]; graph.size()];
    let mut seen = Bits::new(graph.size());
    let mut left = 0.0;
    let mut top = 0.0;
    let mut bottom = 0f64;
    for start in 0..graph.size() as Element {
        if seen.contains(start) {
            continue;
        }
        let mut members = graph.ball(&[start], u64::MAX);
        members.sort_unstable();
        let place = |a: Element| members.partition_point(|&b| b < a) as Element;
        let part = Adjacency::build(members.len(), |join| {
            for &a in &members {
                for &b in graph.of(a) {
                    join(place(a), place(b));
                }
            }
        });
        let own = component(&part, spacing, budget)?;
        let scale = scale(&part, &own, spacing);
        let extent = |axis: usize| {
            own.iter().fold((f64::MAX, f64::MIN), |(low, high), p| {
                (low.min(p[axis] * scale), high.max(p[axis] * scale))
            })
        };
        let (x0, x1) = extent(0);
        let (y0, y1) = extent(1);
        if left > 0.0 && left + x1 - x0 > ROW_WIDTH {
            left = 0.0;
            top = bottom + COMPONENT_GAP * spacing;
        }
        for (&a, [x, y]) in members.iter().zip(own) {
            seen.insert(a);
            points[a as usize] = [left + x * scale - x0, top + y * scale - y0];
        }
        left = left + x1 - x0 + COMPONENT_GAP * spacing;
        bottom = bottom.max(top + y1 - y0);
    }
    Ok(points)
}

fn component(graph: &Adjacency, spacing: f64, budget: &Budget) -> Result<Vec<Point>> {
    let n = graph.size();
    let is_tree = graph.pair_count() / 2 < graph.size();
    let mut points = vec![[0.0; 2]; n];
    let mut order = Vec::new();
    let start = (0..n as Element)
        .find(|&a| is_tree && graph.degree() <= 2 && graph.of(a).len() < 2)
        .unwrap_or(0);
    hang(graph, start, 0.0, &mut 0.0, &mut order, &mut points);
    for (i, &a) in order.iter().enumerate() {
        let angle = TAU * (i as f64 / n as f64 - 0.25);
        match (is_tree, graph.degree() <= 2) {
            (true, true) => points[a as usize] = [i as f64, 0.0],
            (false, _) => points[a as usize] = [angle.cos(), angle.sin()],
            _ => {}
        }
    }
    if is_tree || graph.degree() <= 2 {
        return Ok(points);
    }
    let distances = distances(graph);
    let mut candidates = vec![points];
    let is_polished = n <= MAX_POLISHED;
    let starts = if is_polished {
        tuning::POLISHED_STARTS
    } else {
        tuning::ROUGH_STARTS
    };
    for seed in 0..starts {
        let mut rng = Rng::new(seed);
        let mut points: Vec<Point> = (0..n)
            .map(|_| [0; 2].map(|_| rng.below(1000) as f64 * n as f64 / 3000.0))
            .collect();
        for _ in 0..tuning::RELAXING_ROUNDS {
            budget.check()?;
            relax(&mut points, &distances);
        }
        level(graph, &mut points);
        if is_polished {
            part(graph, &mut points);
        }
        candidates.push(points);
    }
    let tangle = |points: &Vec<Point>| {
        let is_blocked = clearance(graph, points) * scale(graph, points, spacing) < RADIUS;
        (
            is_blocked && is_polished,
            crossings(graph, points),
            (scale(graph, points, spacing) * ink(graph, points)) as u64,
        )
    };
    Ok(candidates
        .into_iter()
        .min_by_key(tangle)
        .unwrap_or_default())
}

/// A depth-first search that gives each leaf the next column, and each parent the middle of its
/// children.
fn hang(
    graph: &Adjacency,
    a: Element,
    depth: f64,
    column: &mut f64,
    order: &mut Vec<Element>,
    points: &mut [Point],
) {
    order.push(a);
    let mut columns = Vec::new();
    for &b in graph.of(a) {
        if !order.contains(&b) {
            hang(graph, b, depth + 1.2, column, order, points);
            columns.push(points[b as usize][0]);
        }
    }
    let x = match (columns.first(), columns.last()) {
        (Some(first), Some(last)) => (first + last) / 2.0,
        _ => std::mem::replace(column, *column + 1.0),
    };
    points[a as usize] = [x, depth];
}

fn distances(graph: &Adjacency) -> Vec<Vec<f64>> {
    let from = |start: Element| {
        let mut row = vec![f64::MAX; graph.size()];
        row[start as usize] = 0.0;
        for a in graph.ball(&[start], u64::MAX).into_iter().skip(1) {
            let neighbours = graph.of(a).iter().map(|&b| row[b as usize]);
            row[a as usize] = 1.0 + neighbours.fold(f64::MAX, f64::min);
        }
        row
    };
    (0..graph.size() as Element).map(from).collect()
}

fn length(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2))
        .sqrt()
        .max(1e-6)
}

/// The length of all edges together.
fn ink(graph: &Adjacency, points: &[Point]) -> f64 {
    let edges = foreign_edges(graph, usize::MAX);
    edges.map(|(a, b)| length(points[a], points[b])).sum()
}

/// Moves each point to where the others would have it.
fn relax(points: &mut [Point], distances: &[Vec<f64>]) {
    for (i, row) in distances.iter().enumerate() {
        let mut sum = [0.0; 2];
        let mut weights = 0.0;
        for (&other, &wanted) in points.iter().zip(row).filter(|&(_, &wanted)| wanted > 0.0) {
            let weight = 1.0 / (wanted * wanted);
            let stretch = wanted / length(points[i], other);
            sum = [0, 1].map(|axis| {
                sum[axis] + weight * (other[axis] + stretch * (points[i][axis] - other[axis]))
            });
            weights += weight;
        }
        points[i] = sum.map(|total| total / weights);
    }
}

/// Turns the layout so that its first edge is horizontal.
fn level(graph: &Adjacency, points: &mut [Point]) {
    let a = points[0];
    let b = points[graph.of(0)[0] as usize];
    let (sin, cos) = (b[1] - a[1]).atan2(b[0] - a[0]).sin_cos();
    for p in points {
        *p = [p[0] * cos + p[1] * sin, p[1] * cos - p[0] * sin];
    }
}

/// Pushes nodes off each other, and off edges that are not theirs.
fn part(graph: &Adjacency, points: &mut [Point]) {
    for _ in 0..tuning::PARTING_ROUNDS {
        for i in 0..points.len() {
            let nodes = (0..points.len())
                .filter(|&j| j != i)
                .map(|j| (points[j], tuning::ROOM_FROM_NODE));
            let edges = foreign_edges(graph, i).map(|(a, b)| {
                (
                    nearest(points[i], points[a], points[b]),
                    tuning::ROOM_FROM_EDGE,
                )
            });
            let push = nodes.chain(edges).fold([0.0; 2], |push, (near, room)| {
                let gap = length(points[i], near);
                let force = tuning::PUSH_SHARE * (room - gap).max(0.0);
                [0, 1].map(|axis| push[axis] + force * (points[i][axis] - near[axis] + 1e-6) / gap)
            });
            points[i] = [0, 1].map(|axis| points[i][axis] + push[axis]);
        }
    }
}

fn foreign_edges(graph: &Adjacency, node: usize) -> impl Iterator<Item = (usize, usize)> {
    graph
        .pairs()
        .map(|(a, b)| (a as usize, b as usize))
        .filter(move |&(a, b)| a < b && a != node && b != node)
}

/// The point of the segment ab that is nearest to p.
pub fn nearest(p: Point, a: Point, b: Point) -> Point {
    let along =
        ((p[0] - a[0]) * (b[0] - a[0]) + (p[1] - a[1]) * (b[1] - a[1])) / length(a, b).powi(2);
    [0, 1].map(|axis| a[axis] + along.clamp(0.0, 1.0) * (b[axis] - a[axis]))
}

/// The least distance from a node to an edge that is not its own.
fn clearance(graph: &Adjacency, points: &[Point]) -> f64 {
    let gaps = (0..points.len()).flat_map(|i| {
        foreign_edges(graph, i)
            .map(move |(a, b)| length(points[i], nearest(points[i], points[a], points[b])))
    });
    gaps.fold(f64::MAX, f64::min)
}

/// The pixels for a unit of length that keep nodes apart and, within limits, off foreign edges.
fn scale(graph: &Adjacency, points: &[Point], spacing: f64) -> f64 {
    let closest = points
        .iter()
        .enumerate()
        .flat_map(|(i, &a)| points[..i].iter().map(move |&b| length(a, b)))
        .fold(f64::MAX, f64::min);
    let apart = spacing / closest;
    let enlargement = if points.len() <= MAX_POLISHED {
        MAX_ENLARGEMENT
    } else {
        1.0
    };
    ((RADIUS + 3.0) / clearance(graph, points)).clamp(apart, apart * enlargement)
}

fn crossings(graph: &Adjacency, points: &[Point]) -> usize {
    let side = |a: Point, b: Point, c: Point| {
        (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    };
    let edges: Vec<_> = foreign_edges(graph, usize::MAX)
        .map(|(a, b)| (points[a], points[b]))
        .collect();
    let cross = |(a, b): (Point, Point), (c, d): (Point, Point)| {
        side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0
    };
    let mut count = 0;
    for (i, &one) in edges.iter().enumerate() {
        count += edges[..i]
            .iter()
            .filter(|&&other| cross(one, other))
            .count();
    }
    count
}
