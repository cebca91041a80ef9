//! From a structure to its picture: a node for each element and each wide tuple, and an edge for
//! each pair. Of a linear order `<`, only the steps to the next element are drawn.

use std::borrow::Cow;

use super::layout;
use super::picture::{Edge, Picture, PictureNode};
use super::tuning::{MAX_EDGES, MAX_LABEL, MAX_NODES, MAX_SMALL_NODES, MIN_SPACING, RADIUS};
use crate::base::{Budget, Fault, Result, text};
use crate::logic::names::LESS;
use crate::structure::{Adjacency, Element, Structure};
use crate::types::sketch::Sketch;

/// What to show beside the structure itself.
#[derive(Default)]
pub struct Marks {
    /// The names of centres and pebbles, each after its element.
    pub pins: Vec<(Element, String)>,
    /// For each element its place in the legend; or empty.
    pub colours: Vec<Option<u32>>,
    pub legend: Vec<String>,
    /// The colour of each place in the legend; or empty, for the first colours in order.
    pub tints: Vec<u32>,
}

/// The structure with `<` cut down to its steps, if it is made of linear orders.
pub fn thinned(structure: &Structure) -> Cow<'_, Structure> {
    let Some(chains) = structure.chains() else {
        return Cow::Borrowed(structure);
    };
    let steps = chains.iter().flat_map(|chain| chain.windows(2).flatten());
    Cow::Owned(structure.clone().with(LESS, 2, steps.copied().collect()))
}

/// What must be said beside the picture, if it leaves out some pairs.
pub fn omission(structure: &Structure) -> Option<String> {
    let is_long = |chain: &Vec<Element>| chain.len() > 2;
    let said = "only the successor steps of < are drawn; the rest follows by transitivity";
    structure.chains()?.iter().any(is_long).then(|| said.into())
}

pub fn is_drawable(structure: &Structure) -> bool {
    if structure.size() > MAX_NODES {
        return false;
    }
    let structure = &*thinned(structure);
    let tuples = |wide: bool| {
        structure
            .relations()
            .filter(move |(_, r)| (r.arity() > 2) == wide)
            .map(|(_, r)| r.len())
            .sum::<usize>()
    };
    structure.size() + tuples(true) <= MAX_NODES && tuples(false) <= 2 * MAX_EDGES
}

pub fn ensure_drawable(structure: &Structure) -> Result<()> {
    let message = format!("a picture has at most {MAX_NODES} elements and {MAX_EDGES} edges");
    if is_drawable(structure) {
        Ok(())
    } else {
        Err(Fault::Limit
            .error(message)
            .help("`:type` cuts out a neighbourhood to draw"))
    }
}

impl Picture {
    pub fn new(structure: &Structure, marks: Marks, budget: &Budget) -> Result<Self> {
        ensure_drawable(structure)?;
        Self::plan(&Sketch::new(structure, &[], true), marks).laid_out(budget)
    }

    /// The picture of what a sketch shows, if it is small enough for a row of a table. It is not
    /// laid out, which a terminal does not need.
    pub fn small(sketch: &Sketch, marks: Marks) -> Option<Self> {
        let is_small = sketch.structure.size() <= MAX_SMALL_NODES && is_drawable(sketch.structure);
        let picture = is_small.then(|| Self::plan(sketch, marks))?;
        (picture.nodes.len() <= MAX_SMALL_NODES).then_some(picture)
    }

    /// The nodes and edges, all in one place.
    pub fn plan(sketch: &Sketch, marks: Marks) -> Self {
        let structure = &*thinned(sketch.structure);
        let is_order = sketch.orders().is_some();
        let nodes = structure.universe().map(|a| PictureNode {
            is_open: sketch.is_open(a),
            sign: if is_order {
                String::new()
            } else {
                sign(sketch, &marks, a)
            },
            ..element_node(sketch, &marks, a)
        });
        let mut picture = Picture {
            nodes: nodes.collect(),
            edges: Vec::new(),
            legend: marks.legend,
            tints: marks.tints,
            centres: sketch.centres.to_vec(),
            signature: String::new(),
        };
        let binary = structure
            .relations()
            .filter(|(_, relation)| relation.arity() == 2);
        let is_only = binary.count() == 1;
        for (name, relation) in structure.relations() {
            let label: &str = if is_only && &**name != LESS { "" } else { name };
            relation.for_each(|tuple| match *tuple {
                [_] => {}
                [from, to] => {
                    let directed = from == to || !relation.contains(&[to, from]);
                    if directed || from < to {
                        picture.edges.push(Edge {
                            from,
                            to,
                            directed,
                            label: label.into(),
                        });
                    }
                }
                _ => picture.add_wide_tuple(name, tuple),
            });
        }
        picture
    }

    /// Adds a box with a numbered edge to each member.
    fn add_wide_tuple(&mut self, relation: &str, tuple: &[Element]) {
        let from = self.nodes.len() as u32;
        self.nodes.push(PictureNode {
            name: relation.into(),
            is_tuple: true,
            ..PictureNode::default()
        });
        for (place, &to) in (1..).zip(tuple) {
            self.edges.push(Edge {
                from,
                to,
                directed: false,
                label: format!("{place}"),
            });
        }
    }

    pub fn laid_out(mut self, budget: &Budget) -> Result<Self> {
        let graph = Adjacency::build(self.nodes.len(), |join| {
            for edge in self.edges.iter().filter(|edge| edge.from != edge.to) {
                join(edge.from, edge.to);
                join(edge.to, edge.from);
            }
        });
        // A character is about 7 pixels wide.
        let spacing = MIN_SPACING.max(7.0 * self.widest_label() as f64 + RADIUS);
        let labels = self.edges.iter().map(|edge| edge.label.chars().count());
        let spacing = match labels.max().unwrap_or(0).min(MAX_LABEL) {
            0 => spacing,
            letters => spacing.max(MIN_SPACING + 2.0 * RADIUS + 7.0 * letters as f64),
        };
        let points = layout::arrange(&graph, spacing, budget)?;
        for (node, [x, y]) in self.nodes.iter_mut().zip(points) {
            node.x = x.round() as i32;
            node.y = y.round() as i32;
        }
        Ok(self)
    }
}

/// A named element has its pebbles before it, as in `x=3`.
fn sign(sketch: &Sketch, marks: &Marks, a: Element) -> String {
    let own = marks.pins.iter().filter(|(b, _)| sketch.named && *b == a);
    own.map(|(_, pin)| format!("{pin}=")).collect::<String>() + &sketch.node(a)
}

fn element_node(sketch: &Sketch, marks: &Marks, a: Element) -> PictureNode {
    let structure = sketch.structure;
    let labels = structure
        .relations()
        .filter(|(_, relation)| relation.arity() == 1 && relation.contains(&[a]))
        .map(|(name, _)| &**name);
    let pins: Vec<&str> = marks
        .pins
        .iter()
        .filter(|(b, _)| *b == a)
        .map(|(_, pin)| &**pin)
        .collect();
    let note = text::joined(pins.iter().copied().chain(labels), " ");
    // Only its labels tell a nameless element from another, so they are not cut.
    let (name, note) = if sketch.named {
        (
            caption(&structure.elements.name(a)),
            text::shorten(&note, MAX_LABEL),
        )
    } else {
        (String::new(), note)
    };
    PictureNode {
        name,
        note,
        colour: marks.colours.get(a as usize).copied().flatten(),
        marked: !pins.is_empty() || sketch.centres.contains(&a),
        ..PictureNode::default()
    }
}

/// A name that does not show as it is, or looks like the spelling of such a one, is put as it is
/// typed.
fn caption(name: &str) -> String {
    if name.contains(text::is_unprintable) || name.contains(r"\u{") {
        let start: String = name.chars().take(MAX_LABEL).collect();
        let rest = if start.len() < name.len() { "…" } else { "" };
        crate::print::literal::quoted(&start) + rest
    } else {
        text::shorten(name, MAX_LABEL)
    }
}
