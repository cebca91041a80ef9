//! nauty's graph6, sparse6 and digraph6: one graph a line, six bits a character.

use std::collections::BTreeSet;

use super::gather::Notes;
use super::{Graph, malformed};
use crate::base::budget::Meter;
use crate::base::{Budget, Error, Result};
use crate::structure::{Element, Elements, make_room};

pub const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];

/// The lines that hold graphs, without headers.
fn lines(source: &str) -> impl Iterator<Item = (usize, &str)> {
    let bare = |line| {
        HEADERS
            .iter()
            .find_map(|header| str::strip_prefix(line, header))
            .unwrap_or(line)
    };
    super::lines(source)
        .map(move |(number, line)| (number, bare(line)))
        .filter(|(_, line)| !line.is_empty())
}

fn is_packed(data: &[u8]) -> bool {
    data.iter().all(|byte| (63..=126).contains(byte))
}

fn bits(data: &[u8]) -> impl Iterator<Item = bool> {
    data.iter()
        .flat_map(|byte| (0..6).rev().map(move |place| (byte - 63) >> place & 1 == 1))
}

/// The mark of the variant, the number of vertices, and the characters for the edges.
fn parts(line: &str) -> Option<(Option<u8>, u64, &[u8])> {
    let mark = line.bytes().next().filter(|mark| b":&".contains(mark));
    let data = &line.as_bytes()[usize::from(mark.is_some())..];
    let (size, rest) = match data {
        _ if !is_packed(data) => None,
        [126, 126, rest @ ..] => rest.split_at_checked(6),
        [126, rest @ ..] => rest.split_at_checked(3),
        _ => data.split_at_checked(1),
    }?;
    let size = size
        .iter()
        .fold(0, |size, byte| size << 6 | u64::from(byte - 63));
    let cells = if mark.is_some() {
        u128::from(size).pow(2)
    } else {
        u128::from(size) * u128::from(size.saturating_sub(1)) / 2
    };
    (mark == Some(b':') || cells.div_ceil(6) == rest.len() as u128).then_some((mark, size, rest))
}

pub fn fits(line: &str) -> bool {
    parts(line).is_some()
}

fn check(number: usize, line: &str) -> Result<(Option<u8>, u64, &[u8])> {
    parts(line).ok_or_else(|| broken(number))
}

fn broken(line: usize) -> Error {
    let message = "this is not a whole graph in graph6, sparse6 or digraph6";
    malformed(line, message)
}

/// The graphs of a file, or only the `wanted` one, counted from 1; and how many there are.
///
/// A line of incremental sparse6 starts with `;`, and lists the edges in which its graph differs
/// from the one before.
pub fn read(source: &str, wanted: Option<u64>, budget: &Budget) -> Result<(Vec<Graph>, u64)> {
    let meter = budget.meter();
    let mut graphs = Vec::new();
    let mut total = 0;
    // The last whole line, and its graph with the changes so far once that is needed.
    let mut base = None;
    let mut changed: Option<(usize, BTreeSet<[Element; 2]>)> = None;
    for (number, line) in lines(source) {
        budget.reach(line);
        meter.step()?;
        total += 1;
        let is_wanted = wanted.is_none_or(|wanted| wanted == total);
        let Some(changes) = line.strip_prefix(';').map(str::as_bytes) else {
            let (mark, ..) = check(number, line)?;
            base = (mark != Some(b'&')).then_some((number, line));
            changed = None;
            if is_wanted {
                graphs.push(whole(number, line, &meter)?);
            }
            continue;
        };
        let Some((base_number, base_line)) = base else {
            let message = "a line of incremental sparse6 needs an undirected graph before it";
            return Err(malformed(number, message));
        };
        if !is_packed(changes) {
            return Err(broken(number));
        }
        if wanted.is_some_and(|wanted| wanted < total) {
            continue;
        }
        let (size, edges) = match &mut changed {
            Some(changed) => changed,
            None => {
                let graph = whole(base_number, base_line, &meter)?;
                budget.reserve(16 * graph.ends.len() as u64)?;
                changed.insert((graph.elements.len(), unordered(&graph.ends).collect()))
            }
        };
        for edge in unordered(&sparse(changes, *size as Element, &meter)?) {
            meter.step()?;
            if !edges.remove(&edge) {
                edges.insert(edge);
            }
        }
        if is_wanted {
            meter.spend(edges.len())?;
            let ends = edges.iter().flatten().copied().collect();
            graphs.push(Notes::default().graph(Elements::range(0, *size), ends, true));
        }
    }
    Ok((graphs, total))
}

fn unordered(ends: &[Element]) -> impl Iterator<Item = [Element; 2]> {
    let pairs = ends.as_chunks().0.iter();
    pairs.map(|&[a, b]: &[Element; 2]| [a.min(b), a.max(b)])
}

/// The edges of sparse6 on `size` vertices.
fn sparse(data: &[u8], size: Element, meter: &Meter) -> Result<Vec<Element>> {
    let width = Element::BITS - (size - 1).leading_zeros();
    let mut bits = bits(data);
    let mut ends = Vec::new();
    let mut current = 0;
    while let Some(advance) = bits.next() {
        meter.step()?;
        current += Element::from(advance);
        match (0..width).try_fold(0, |other, _| Some(other << 1 | Element::from(bits.next()?))) {
            Some(other) if current < size && other > current => current = other,
            Some(other) if current < size => ends.extend([other, current]),
            _ => break,
        }
    }
    Ok(ends)
}

fn whole(number: usize, line: &str, meter: &Meter) -> Result<Graph> {
    let (mark, size, data) = check(number, line)?;
    let size = make_room(size, data.len() as u64, meter.budget())?;
    let last = size as Element;
    let mut ends = Vec::new();
    if mark == Some(b':') {
        ends = sparse(data, last, meter)?;
    } else {
        let cells =
            (0..last).flat_map(|a| (0..if mark.is_some() { last } else { a }).map(move |b| [a, b]));
        for (pair, _) in cells.zip(bits(data)).filter(|&(_, set)| set) {
            meter.step()?;
            ends.extend(pair);
        }
    }
    Ok(Notes::default().graph(Elements::range(0, size), ends, mark != Some(b'&')))
}

/// A line of graph6, or of digraph6 if `directed`.
pub fn write(size: usize, ends: &[Element], directed: bool, budget: &Budget) -> Result<Vec<u8>> {
    let length = (if directed {
        size * size
    } else {
        size * (size - 1) / 2
    })
    .div_ceil(6);
    budget.reserve(length as u64)?;
    let (prefix, digits) = match size {
        ..63 => ("", 1),
        63..258_048 => ("~", 3),
        _ => ("~~", 6),
    };
    let mut line = [if directed { "&" } else { "" }, prefix]
        .concat()
        .into_bytes();
    line.extend(
        (0..digits)
            .rev()
            .map(|place| 63 + (size >> (6 * place) & 63) as u8),
    );
    let start = line.len();
    line.resize(start + length, 63);
    for [a, b] in ends
        .as_chunks()
        .0
        .iter()
        .map(|pair: &[Element; 2]| pair.map(|end| end as usize))
    {
        if directed || b < a {
            let cell = if directed {
                a * size + b
            } else {
                a * (a - 1) / 2 + b
            };
            line[start + cell / 6] += 32 >> (cell % 6);
        }
    }
    line.push(b'\n');
    Ok(line)
}
