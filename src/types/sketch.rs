//! Small structures drawn in characters: an order, a path or a cycle on one line, a tree as a
//! tree, anything else as its tuples. What has a cycle is drawn by `draw::characters` if it can be.

use super::Type;
use super::tuning::{SKETCHED_COMPONENTS, SKETCHED_ELEMENTS, SKETCHED_TUPLES};
use crate::base::text;
use crate::logic::Name;
use crate::structure::{Element, Relation, Structure};

pub struct Sketch<'a> {
    pub structure: &'a Structure,
    pub centres: &'a [Element],
    /// Whether elements are shown by name, or as dots.
    pub named: bool,
    /// The elements that have no further neighbours, in order, if this is a ball.
    inner: Option<Vec<Element>>,
    /// The relations that have arity 2 or more.
    wide: Vec<(&'a Name, &'a Relation)>,
}

impl<'a> Sketch<'a> {
    pub fn new(structure: &'a Structure, centres: &'a [Element], named: bool) -> Self {
        Sketch {
            structure,
            centres,
            named,
            inner: None,
            wide: structure
                .relations()
                .filter(|(_, relation)| relation.arity() > 1)
                .collect(),
        }
    }

    /// A type, with its rim: the elements at the full radius, which may have further neighbours.
    pub fn of_type(ty: &'a Type) -> Self {
        let graph = ty.structure().gaifman();
        let within = |radius| graph.ball(ty.centres(), radius);
        let mut inner = ty.radius.checked_sub(1).map_or(Vec::new(), within);
        inner.sort_unstable();
        Sketch {
            inner: Some(inner),
            ..Self::new(ty.structure(), ty.centres(), false)
        }
    }

    pub fn is_open(&self, a: Element) -> bool {
        let lacks = |inner: &Vec<Element>| inner.binary_search(&a).is_err();
        self.inner.as_ref().is_some_and(lacks)
    }

    /// The components, one below the other.
    pub fn text(&self) -> String {
        if let Some(orders) = self.orders() {
            return orders;
        }
        let mut drawn = Vec::new();
        let mut seen = crate::structure::Bits::new(self.structure.size());
        for start in self
            .centres
            .iter()
            .copied()
            .chain(self.structure.universe())
        {
            if seen.contains(start) {
                continue;
            }
            if drawn.len() == SKETCHED_COMPONENTS {
                drawn.push("…".into());
                break;
            }
            let component = self.structure.gaifman().ball(&[start], u64::MAX);
            for &a in &component {
                seen.insert(a);
            }
            drawn.push(self.component(&component));
        }
        drawn.join("\n")
    }

    /// Whether the `text` of this sketch leaves something out.
    pub fn is_partial(&self, text: &str) -> bool {
        text.contains(" …") || text.contains("\n…") || self.structure.size() > SKETCHED_ELEMENTS
    }

    /// A line for each chain, if `<` is made of linear orders and no other relation joins elements.
    pub fn orders(&self) -> Option<String> {
        let used = self.wide.iter().filter(|(_, own)| !own.is_empty());
        let chains = self.structure.chains().filter(|_| used.count() == 1)?;
        let line = |chain: &Vec<Element>| {
            let is_shown = |&(i, a): &(usize, &Element)| {
                i.min(chain.len() - 1 - i) < SKETCHED_ELEMENTS / 2 || self.centres.contains(a)
            };
            let mut nodes = Vec::new();
            let mut due = 0;
            for (i, &a) in chain.iter().enumerate().filter(is_shown) {
                nodes.extend((i > due).then(|| "…".into()));
                nodes.push(self.node(a));
                due = i + 1;
            }
            nodes.join(" < ")
        };
        let more = (chains.len() > SKETCHED_COMPONENTS).then(|| "…".into());
        let lines = chains.iter().take(SKETCHED_COMPONENTS).map(line);
        Some(text::joined(lines.chain(more), "\n"))
    }

    fn component(&self, elements: &[Element]) -> String {
        let graph = self.structure.gaifman();
        let degrees = || elements.iter().map(|&a| graph.of(a).len());
        let edges = degrees().sum::<usize>() / 2;
        if elements.len() > SKETCHED_ELEMENTS {
            return format!(
                "({} elements and {edges} edges: too many for text)",
                elements.len()
            );
        }
        if self.wide.iter().any(|(_, relation)| relation.arity() > 2) {
            return self.tuples(elements);
        }
        match degrees().max() {
            Some(..=2) => self.line(elements, edges == elements.len()),
            _ if edges < elements.len() => {
                self.node(elements[0]) + &self.below(elements[0], None, "")
            }
            _ => self.tuples(elements),
        }
    }

    /// An element with its labels and loops.
    pub fn node(&self, a: Element) -> String {
        let places: Vec<usize> = (1..)
            .zip(self.centres)
            .filter(|&(_, &centre)| centre == a)
            .map(|(place, _)| place)
            .collect();
        let mut node = match (self.named, &places[..]) {
            (true, _) => self.structure.label(a),
            (_, []) if self.is_open(a) => "◌".into(),
            (_, []) => "○".into(),
            _ if self.centres.len() == 1 => "●".into(),
            _ => format!("●{}", text::joined(&places, ",")),
        };
        let holds = |relation: &Relation| relation.contains(&vec![a; relation.arity()]);
        let mark = |(name, relation): (&Name, &Relation)| match relation.arity() {
            1 => name.to_string(),
            _ if self.wide.len() == 1 => "↺".into(),
            _ => format!("{name}↺"),
        };
        let marks = text::joined(
            self.structure
                .relations()
                .filter(|(_, relation)| holds(relation))
                .map(mark),
            ",",
        );
        node += &match marks.chars().count() {
            0 => marks,
            1 if !self.named || marks == "↺" => marks,
            _ => format!("[{marks}]"),
        };
        if self.is_open(a) && !places.is_empty() {
            node.push('…');
        }
        node
    }

    /// The edge from a to b, as seen with a on the left.
    fn edge(&self, a: Element, b: Element) -> String {
        let arrow = |(name, relation): &(&Name, &Relation)| {
            let arrow = match (relation.contains(&[a, b]), relation.contains(&[b, a])) {
                (true, true) => "─",
                (true, false) => "→",
                (false, true) => "←",
                (false, false) => return None,
            };
            Some(if self.wide.len() == 1 {
                arrow.into()
            } else {
                format!(" {name}{arrow} ")
            })
        };
        self.wide.iter().filter_map(arrow).collect()
    }

    /// A cycle ends in its first element again, in brackets.
    fn line(&self, elements: &[Element], is_cycle: bool) -> String {
        let graph = self.structure.gaifman();
        let start = elements
            .iter()
            .copied()
            .find(|&a| is_cycle || graph.of(a).len() < 2)
            .unwrap_or(elements[0]);
        let mut walk = vec![start];
        while let Some(&next) = graph
            .of(walk[walk.len() - 1])
            .iter()
            .find(|b| !walk.contains(b))
        {
            walk.push(next);
        }
        walk.extend(is_cycle.then_some(start));
        let arrows = |arrow: &str| {
            walk.windows(2)
                .filter(|pair| self.edge(pair[0], pair[1]).contains(arrow))
                .count()
        };
        if arrows("←") > arrows("→") {
            walk.reverse();
        }
        let step = |(i, pair): (usize, &[Element])| {
            let node = if is_cycle && i + 2 == walk.len() {
                format!("({})", self.node(pair[1]))
            } else {
                self.node(pair[1])
            };
            self.edge(pair[0], pair[1]) + &node
        };
        self.node(walk[0]) + &walk.windows(2).enumerate().map(step).collect::<String>()
    }

    /// The lines of a tree under the element a. A branch that is a path stays on one line.
    fn below(&self, a: Element, parent: Option<Element>, margin: &str) -> String {
        let children: Vec<Element> = self
            .structure
            .gaifman()
            .of(a)
            .iter()
            .copied()
            .filter(|&b| Some(b) != parent)
            .collect();
        let branch = |(i, &b): (usize, &Element)| {
            let (fork, stem) = if i + 1 == children.len() {
                ('└', ' ')
            } else {
                ('├', '│')
            };
            let mut line = self.edge(a, b);
            let mut pad = 0;
            let mut from = a;
            let mut at = b;
            loop {
                pad = pad.max(line.chars().count());
                line += &self.node(at);
                let &[x, y] = self.structure.gaifman().of(at) else {
                    break;
                };
                let next = if x == from { y } else { x };
                from = at;
                at = next;
                line += &self.edge(from, at);
            }
            format!(
                "\n{margin}{fork}{line}{}",
                self.below(
                    at,
                    Some(from),
                    &format!("{margin}{stem}{}", " ".repeat(pad))
                )
            )
        };
        children.iter().enumerate().map(branch).collect()
    }

    fn tuples(&self, elements: &[Element]) -> String {
        let centres = self
            .centres
            .iter()
            .zip(1..)
            .filter(|(a, _)| elements.contains(a))
            .map(|(&a, place)| match self.centres.len() {
                1 => format!("●{}", self.structure.label(a)),
                _ => format!("●{place}={}", self.structure.label(a)),
            });
        let mut parts = vec![text::joined(centres, " ")];
        parts.retain(|centres| !centres.is_empty());
        let mut sorted = elements.to_vec();
        sorted.sort_unstable();
        let rim = sorted.iter().filter(|&&a| self.is_open(a));
        let rim = text::joined(rim.map(|&a| self.structure.label(a)), " ");
        parts.extend((!rim.is_empty()).then(|| format!("◌ {rim}")));
        for (name, relation) in self.structure.relations() {
            let listed: Vec<String> = sorted
                .iter()
                .flat_map(|&a| self.tuples_from(a, relation))
                .collect();
            if listed.is_empty() {
                continue;
            }
            let shown = text::joined(listed.iter().take(SKETCHED_TUPLES), " ");
            let more = if listed.len() > SKETCHED_TUPLES {
                " …"
            } else {
                ""
            };
            parts.push(format!("{name}: {shown}{more}"));
        }
        parts.join("; ")
    }

    /// The tuples that start with a. A pair that holds both ways is listed at its lesser end.
    fn tuples_from(&self, a: Element, relation: &Relation) -> Vec<String> {
        let label = |a: Element| self.structure.label(a);
        let pair = |&b: &Element| {
            if relation.contains(&[b, a]) {
                (a <= b).then(|| format!("{}─{}", label(a), label(b)))
            } else {
                Some(format!("{}→{}", label(a), label(b)))
            }
        };
        match relation {
            Relation::Set(set) if set.contains(a) => vec![label(a)],
            Relation::Pairs(pairs) => pairs.forward.of(a).iter().filter_map(pair).collect(),
            _ => {
                let rows = relation.rows_from(a).take(SKETCHED_TUPLES + 1);
                rows.map(|row| self.structure.tuple_text(row)).collect()
            }
        }
    }
}
