//! The connected parts of a picture, each with its own numbering.

use unicode_width::UnicodeWidthStr;

use super::screen::Screen;
use crate::draw::{Edge, Picture};
use crate::structure::{Adjacency, Bits, Element};

/// An element as it is written. The board has a cell at every second character.
pub struct Sign {
    pub text: String,
    /// The cells before the one by which it is aligned.
    pub lead: usize,
}

impl Sign {
    /// Each line needs a side or a cell of its own, so many lines widen a sign with brackets.
    fn new(text: String, lines: usize) -> Self {
        let ports = 2 + 2 * text.width().div_ceil(2);
        let lead = lines.saturating_sub(ports).div_ceil(4);
        let blanks = " ".repeat((2 * lead).saturating_sub(1));
        let text = match lead {
            0 => text,
            _ => format!("({blanks}{text}{blanks})"),
        };
        Sign { text, lead }
    }

    pub fn cells(&self) -> usize {
        self.text.width() / 2 + 1
    }
}

pub struct Link {
    pub from: usize,
    pub to: usize,
    pub directed: bool,
    /// The place of its relation among those that are drawn.
    pub stroke: usize,
}

pub struct Part {
    pub signs: Vec<Sign>,
    pub links: Vec<Link>,
    pub graph: Adjacency,
    /// The distance of each element from the centres, if the part has any.
    pub depths: Option<Vec<usize>>,
    /// Where the picture has each element, in pixels. All are 0 if it is not laid out.
    pub points: Vec<[i32; 2]>,
}

impl Part {
    pub fn is_tree(&self) -> bool {
        self.graph.pair_count() / 2 < self.signs.len()
    }

    /// Whether it is a path or a cycle.
    pub fn is_line(&self) -> bool {
        self.graph.degree() <= 2
    }
}

impl Picture {
    /// The edges that are not loops. A loop is part of its element's sign.
    pub(super) fn links(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().filter(|edge| edge.from != edge.to)
    }
}

fn graph(size: usize, pairs: &[(Element, Element)]) -> Adjacency {
    let mut pairs: Vec<_> = pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
    pairs.sort_unstable();
    pairs.dedup();
    Adjacency::build(size, |join| pairs.iter().for_each(|&(a, b)| join(a, b)))
}

/// Those with centres come first.
pub fn parts(picture: &Picture, relations: &[&str], screen: Screen) -> Vec<Part> {
    let size = picture.nodes.len();
    let pairs: Vec<_> = picture.links().map(|edge| (edge.from, edge.to)).collect();
    let whole = graph(size, &pairs);
    let mut seen = Bits::new(size);
    let mut parts = Vec::new();
    for start in picture.centres.iter().copied().chain(0..size as Element) {
        if !seen.contains(start) {
            let mut members = whole.ball(&[start], u64::MAX);
            members.sort_unstable();
            for &a in &members {
                seen.insert(a);
            }
            parts.push(part(picture, &members, relations, screen));
        }
    }
    parts
}

fn part(picture: &Picture, members: &[Element], relations: &[&str], screen: Screen) -> Part {
    let place = |a: &Element| members.binary_search(a).ok();
    let link = |edge: &Edge| {
        Some(Link {
            from: place(&edge.from)?,
            to: place(&edge.to)?,
            directed: edge.directed,
            stroke: relations.binary_search(&&*edge.label).ok()?,
        })
    };
    let links: Vec<Link> = picture.links().filter_map(link).collect();
    let sign = |(i, &a): (usize, &Element)| {
        let lines = links.iter().filter(|own| own.from == i || own.to == i);
        // A centre is at the top, where no line should leave upward.
        let lines = lines.count() + usize::from(picture.centres.contains(&a));
        Sign::new(screen.spell(&picture.nodes[a as usize].sign), lines)
    };
    let ends = |link: &Link| (link.from as Element, link.to as Element);
    let graph = graph(members.len(), &Vec::from_iter(links.iter().map(ends)));
    let centres = picture.centres.iter().filter_map(place);
    let mut centres: Vec<Element> = centres.map(|i| i as Element).collect();
    centres.sort_unstable();
    centres.dedup();
    let node = |&a: &Element| &picture.nodes[a as usize];
    Part {
        points: members.iter().map(node).map(|own| [own.x, own.y]).collect(),
        signs: members.iter().enumerate().map(sign).collect(),
        depths: (!centres.is_empty()).then(|| depths(&graph, &centres)),
        links,
        graph,
    }
}

pub fn depths(graph: &Adjacency, centres: &[Element]) -> Vec<usize> {
    let mut depths = vec![graph.size(); graph.size()];
    for a in graph.ball(centres, u64::MAX) {
        let nearest = graph.of(a).iter().map(|&b| depths[b as usize]).min();
        depths[a as usize] = nearest
            .filter(|_| !centres.contains(&a))
            .map_or(0, |depth| depth + 1);
    }
    depths
}
