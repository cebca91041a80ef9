//! Pajek's `.net` and `.paj`: sections that start with `*Vertices`, `*Arcs`, `*Edges` and the like.

use super::gather::Notes;
use super::{Graph, count, lines, malformed, miscounted, vertex};
use crate::base::budget::Meter;
use crate::base::{Budget, Map, Result, text};
use crate::logic::Name;
use crate::structure::{Element, Elements, make_room};

/// A line with its number.
type Line<'a> = (usize, &'a str);

/// Sections of a project file that hold no network. Each has a `*Vertices` of its own.
const OTHER_DATA: [&str; 5] = ["partition", "vector", "permutation", "cluster", "hierarchy"];

#[derive(Default)]
struct Network {
    size: usize,
    /// In a network of two modes, the number of vertices of the first.
    first_mode: Option<usize>,
    labels: Map<Element, Name>,
    edges: Vec<[Element; 2]>,
    arcs: Vec<[Element; 2]>,
    notes: Notes,
}

fn content(source: &str) -> impl Iterator<Item = Line<'_>> {
    lines(source).filter(|(_, line)| !line.starts_with(['%', '#']))
}

/// The keyword of a section in lower case, and what follows it.
fn heading(line: &str) -> Option<(String, &str)> {
    let line = line.strip_prefix('*')?.trim_ascii_start();
    let rest = line.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    Some((line[..line.len() - rest.len()].to_lowercase(), rest))
}

pub fn fits(source: &str) -> bool {
    let first = content(source).next().and_then(|(_, line)| heading(line));
    first.is_some_and(|(keyword, _)| {
        ["network", "vertices", "arcs", "edges"].contains(&&*keyword)
            || OTHER_DATA.contains(&&*keyword)
    })
}

pub fn read(source: &str, budget: &Budget) -> Result<Vec<Graph>> {
    let meter = budget.meter();
    let mut networks: Vec<Network> = Vec::new();
    let mut in_other_data = false;
    let mut rest = content(source).peekable();
    while let Some((head, line)) = rest.next() {
        meter.step()?;
        let Some((keyword, after)) = heading(line) else {
            if in_other_data {
                continue;
            }
            return Err(malformed(head, "expected `*Vertices`"));
        };
        let body = std::iter::from_fn(|| rest.next_if(|(_, line)| !line.starts_with('*')));
        in_other_data = OTHER_DATA.contains(&&*keyword) || in_other_data && keyword != "network";
        match (&*keyword, networks.last_mut()) {
            (_, Some(last)) if in_other_data => last.notes.ignore("the partitions and vectors"),
            _ if in_other_data => {}
            ("network", _) => {}
            ("vertices", _) => networks.push(Network::new((head, after), body, &meter)?),
            (_, Some(last)) => last.section(&keyword, (head, after), body, &meter)?,
            (_, None) => return Err(malformed(head, "expected `*Vertices` before this")),
        }
    }
    if networks.is_empty() {
        return Err(malformed(1, "there is no network in this Pajek file"));
    }
    Ok(networks.into_iter().map(Network::finish).collect())
}

impl Network {
    fn new<'a>(
        (head, sizes): Line,
        body: impl Iterator<Item = Line<'a>>,
        meter: &Meter,
    ) -> Result<Self> {
        let mut sizes = sizes.split_ascii_whitespace();
        let size = make_room(count(sizes.next(), head)?, 0, meter.budget())?;
        let mut network = Network {
            size,
            ..Network::default()
        };
        if let Some(word) = sizes.next() {
            network.first_mode = Some(vertex(Some(word), size, head)? as usize + 1);
            network.notes.ignore("the division into two modes");
        }
        for (number, line) in body {
            meter.step()?;
            meter.budget().reach(line);
            let (id, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            let a = vertex(Some(id), size, number)?;
            let rest = rest.trim_ascii_start();
            let (label, rest) = match rest.strip_prefix('"') {
                Some(quoted) => quoted
                    .split_once('"')
                    .ok_or_else(|| malformed(number, "the label lacks its closing quote"))?,
                None => rest.split_once([' ', '\t']).unwrap_or((rest, "")),
            };
            if !label.is_empty() {
                network.labels.insert(a, label.into());
            }
            if !rest.is_empty() {
                network.notes.ignore("the attributes");
            }
        }
        Ok(network)
    }

    fn section<'a>(
        &mut self,
        keyword: &str,
        (head, after): Line,
        body: impl Iterator<Item = Line<'a>>,
        meter: &Meter,
    ) -> Result<()> {
        if after.contains(':') {
            self.notes.ignore("the division into relations");
        }
        let list = match keyword {
            "matrix" => return self.matrix(head, body, meter),
            "arcs" | "arcslist" => &mut self.arcs,
            "edges" | "edgeslist" => &mut self.edges,
            _ => {
                let keyword = text::shorten(keyword, 32);
                let message = format!("the Pajek section `*{keyword}` cannot be read");
                return Err(malformed(head, message));
            }
        };
        let is_list = keyword.ends_with("list");
        let mut found = 0;
        for (number, line) in body {
            meter.step()?;
            meter.budget().reach(line);
            found += 1;
            let mut words = line.split_ascii_whitespace().peekable();
            if words.next_if(|word| word.ends_with(':')).is_some() {
                self.notes.ignore("the division into relations");
            }
            let a = vertex(words.next(), self.size, number)?;
            if is_list {
                for word in words {
                    list.push([a, vertex(Some(word), self.size, number)?]);
                }
            } else {
                list.push([a, vertex(words.next(), self.size, number)?]);
                if words.next().is_some() {
                    self.notes.ignore("the weights");
                }
            }
        }
        match after.trim().parse() {
            Ok(declared) if !is_list && declared > found => Err(miscounted(head, declared, found)),
            _ => Ok(()),
        }
    }

    /// With two modes, the rows are the first and the columns the second, and it is undirected.
    fn matrix<'a>(
        &mut self,
        head: usize,
        body: impl Iterator<Item = Line<'a>>,
        meter: &Meter,
    ) -> Result<()> {
        let (rows, left, list) = match self.first_mode {
            Some(first) => (first, first, &mut self.edges),
            None => (self.size, 0, &mut self.arcs),
        };
        let columns = self.size - left;
        let misfit = |line| malformed(line, format!("expected {rows} by {columns} numbers"));
        let mut words = body.flat_map(|(number, line)| {
            line.split_ascii_whitespace()
                .map(move |word| (number, word))
        });
        for row in 0..rows {
            for column in left..self.size {
                meter.step()?;
                let (number, word) = words.next().ok_or_else(|| misfit(head))?;
                let value: f64 = word.parse().map_err(|_| misfit(number))?;
                if value != 0.0 {
                    list.push([row as Element, column as Element]);
                    if value != 1.0 {
                        self.notes.ignore("the weights");
                    }
                }
            }
        }
        words.next().map_or(Ok(()), |(line, _)| Err(misfit(line)))
    }

    fn finish(mut self) -> Graph {
        let symmetric = self.arcs.is_empty();
        if !symmetric {
            self.arcs.extend(self.edges.iter().map(|&[a, b]| [b, a]));
        }
        self.edges.append(&mut self.arcs);
        let labelled = self.notes.labelled(self.size, self.labels);
        let elements = labelled.unwrap_or(Elements::range(1, self.size));
        self.notes
            .graph(elements, self.edges.into_flattened(), symmetric)
    }
}
