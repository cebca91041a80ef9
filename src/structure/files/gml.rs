//! GML: nested lists of keys and values, as in `graph [ node [ id 1 ] ]`.

use super::gather::Network;
use super::{Graph, line_at, malformed};
use crate::base::budget::Meter;
use crate::base::{Budget, Error, Result};

struct Parser<'a> {
    source: &'a str,
    rest: &'a str,
    meter: Meter,
}

/// The token at the start of `rest`, after spaces and comments. A string keeps its quotes.
fn token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    *rest = rest.trim_start();
    while rest.starts_with('#') {
        *rest = rest.split_once('\n')?.1.trim_start();
    }
    let length = match rest.as_bytes().first()? {
        b'[' | b']' => 1,
        b'"' => 2 + rest[1..].find('"')?,
        _ => rest
            .find(|c: char| c.is_whitespace() || "[]\"".contains(c))
            .unwrap_or(rest.len()),
    };
    let token;
    (token, *rest) = rest.split_at(length);
    Some(token)
}

/// Whether `graph [` comes first, but for a few keys that tell of the writer.
pub fn fits(mut source: &str) -> bool {
    while let (Some(key), Some(value)) = (token(&mut source), token(&mut source)) {
        if key == "graph" {
            return value == "[";
        }
        if !["creator", "version", "comment"].contains(&&*key.to_lowercase()) {
            break;
        }
    }
    false
}

/// A value without its quotes, and with its entities replaced.
fn plain(value: &str) -> String {
    let value = value.trim_matches('"');
    quick_xml::escape::unescape(value).map_or(value.into(), String::from)
}

pub fn read(source: &str, budget: &Budget) -> Result<Vec<Graph>> {
    let mut parser = Parser {
        source,
        rest: source,
        meter: budget.meter(),
    };
    let mut graphs = Vec::new();
    while let Some(key) = token(&mut parser.rest) {
        match (key, parser.next()?) {
            ("graph", "[") => graphs.push(parser.graph()?),
            (_, value) => parser.pass(value)?,
        }
    }
    if graphs.is_empty() {
        return Err(malformed(1, "there is no `graph [` in this file"));
    }
    Ok(graphs)
}

impl<'a> Parser<'a> {
    fn fail(&self, message: impl std::fmt::Display) -> Error {
        let offset = self.source.len() - self.rest.len();
        malformed(line_at(self.source, offset), message)
    }

    fn next(&mut self) -> Result<&'a str> {
        self.meter.budget().reach(self.rest);
        self.meter.step()?;
        token(&mut self.rest).ok_or_else(|| self.fail("the GML breaks off; is the file cut?"))
    }

    /// The next key and the first token of its value, unless the list ends.
    fn entry(&mut self) -> Result<Option<(&'a str, &'a str)>> {
        let key = self.next()?;
        if key == "]" {
            return Ok(None);
        }
        let value = self.next()?;
        if key.starts_with(['[', '"']) || value == "]" {
            return Err(self.fail("expected a key and its value"));
        }
        Ok(Some((key, value)))
    }

    /// Passes the rest of a value that starts with `first`.
    fn pass(&mut self, first: &str) -> Result<()> {
        let mut depth = usize::from(first == "[");
        while depth > 0 {
            match self.next()? {
                "[" => depth += 1,
                "]" => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// The values of two keys in a list.
    fn record(&mut self, keys: [&str; 2], network: &mut Network) -> Result<[Option<String>; 2]> {
        let mut values = [None, None];
        while let Some((key, value)) = self.entry()? {
            match keys.iter().position(|&wanted| wanted == key) {
                Some(place) if value != "[" => values[place] = Some(plain(value)),
                _ => {
                    network.notes.ignore("the attributes");
                    self.pass(value)?;
                }
            }
        }
        Ok(values)
    }

    fn graph(&mut self) -> Result<Graph> {
        let mut network = Network::default();
        // This may come after the edges. The format's own default is undirected.
        let mut directed = false;
        let mut edges = Vec::new();
        while let Some(entry) = self.entry()? {
            match entry {
                ("directed", "0" | "1") => directed = entry.1 == "1",
                ("directed", _) => return Err(self.fail("`directed` must be 0 or 1")),
                ("node", "[") => {
                    let [Some(id), label] = self.record(["id", "label"], &mut network)? else {
                        return Err(self.fail("the node has no `id`"));
                    };
                    let a = network.node(&id);
                    network.labels.extend(label.map(|label| (a, label.into())));
                }
                ("edge", "[") => match self.record(["source", "target"], &mut network)? {
                    [Some(source), Some(target)] => edges.push([source, target]),
                    _ => return Err(self.fail("the edge lacks its `source` or its `target`")),
                },
                (_, value) => {
                    network.notes.ignore("the attributes");
                    self.pass(value)?;
                }
            }
        }
        for [source, target] in edges {
            self.meter.step()?;
            network.edge(&source, &target, directed);
        }
        Ok(network.finish())
    }
}
