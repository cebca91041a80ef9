//! Graphviz's DOT language. Nodes are named by their ids.

use super::gather::Notes;
use super::{Graph, line_at, malformed};
use crate::base::budget::Meter;
use crate::base::{Budget, Error, Map, Result, text};
use crate::structure::elements::Roll;
use crate::structure::{Element, make_room};

const MAX_NESTING: usize = 100;

struct Parser<'a> {
    source: &'a str,
    rest: &'a str,
    meter: Meter,
    roll: Roll,
    ends: Vec<Element>,
    arrow: &'static str,
    notes: Notes,
    /// The nodes of each subgraph so far, perhaps repeated.
    subgraphs: Vec<Vec<Element>>,
    /// A name means one subgraph within the subgraph around it, however often it is opened.
    named: Map<(Option<usize>, String), usize>,
}

/// What stands on one side of an arrow.
enum Operand {
    Nodes(Vec<Element>),
    Subgraph(usize),
}

/// Where a statement stands.
#[derive(Clone, Copy, Default)]
struct Scope {
    subgraph: Option<usize>,
    depth: usize,
}

/// Whether the text starts with `graph NAME {` or the like, after any comments.
pub fn fits(source: &str, budget: &Budget) -> bool {
    Parser::new(source, source, budget).head().is_ok()
}

pub fn read(source: &str, budget: &Budget) -> Result<Vec<Graph>> {
    let mut graphs = Vec::new();
    let mut rest = source;
    loop {
        let mut parser = Parser::new(source, rest, budget);
        parser.head()?;
        parser.statements(Scope::default())?;
        parser.eat(";");
        rest = parser.skip();
        let elements = parser.roll.finish();
        let symmetric = parser.arrow == "--";
        graphs.push(parser.notes.graph(elements, parser.ends, symmetric));
        if rest.is_empty() {
            return Ok(graphs);
        }
    }
}

/// DOT has no escape for a backslash, so an odd number of them cannot stand before a quote.
fn can_quote(name: &str) -> bool {
    name.split('"')
        .all(|part| (part.len() - part.trim_end_matches('\\').len()).is_multiple_of(2))
}

pub fn can_name(name: &str) -> bool {
    can_quote(name) || !name.contains(['<', '>'])
}

/// The id that is read as `name`, for which `can_name` must hold.
pub fn id(name: &str) -> String {
    if can_quote(name) {
        format!("\"{}\"", name.replace('"', "\\\""))
    } else {
        format!("<{name}>")
    }
}

/// The statement for a node. In drawing, a backslash is an escape, so then it needs a label.
pub fn node(name: &str) -> String {
    if name.contains('\\') {
        format!("{} [label={}]", id(name), id(&name.replace('\\', "\\\\")))
    } else {
        id(name)
    }
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.' || !c.is_ascii()
}

impl<'a> Parser<'a> {
    fn new(source: &'a str, rest: &'a str, budget: &Budget) -> Self {
        Parser {
            source,
            rest,
            meter: budget.meter(),
            roll: Roll::default(),
            ends: Vec::new(),
            arrow: "--",
            notes: Notes::default(),
            subgraphs: Vec::new(),
            named: Map::default(),
        }
    }

    fn head(&mut self) -> Result<()> {
        self.keyword("strict");
        if self.keyword("digraph") {
            self.arrow = "->";
        } else if !self.keyword("graph") {
            return Err(self.expected("`graph` or `digraph`"));
        }
        self.opening().map(drop)
    }

    fn expected(&self, what: &str) -> Error {
        let cut = if self.rest.is_empty() {
            "; is the file cut?"
        } else {
            ""
        };
        malformed(
            line_at(self.source, self.source.len() - self.rest.len()),
            format!("expected {what}{cut}"),
        )
    }

    /// Passes spaces and comments.
    fn skip(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_ascii_start();
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest = self.rest.split_once('\n').unwrap_or_default().1;
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                self.rest = comment.split_once("*/").unwrap_or_default().1;
            } else {
                return self.rest;
            }
        }
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.skip()
            .strip_prefix(mark)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn keyword(&mut self, word: &str) -> bool {
        let split = self.skip().split_at_checked(word.len());
        let found = split.filter(|(start, rest)| {
            start.eq_ignore_ascii_case(word) && !rest.starts_with(is_word_part)
        });
        found.map(|(_, rest)| self.rest = rest).is_some()
    }

    fn id(&mut self) -> Result<String> {
        self.meter.budget().reach(self.rest);
        self.meter.step()?;
        let rest = self.skip();
        if rest.starts_with('"') {
            let mut id = self.quoted()?;
            while self.eat("+") {
                id += &self.quoted()?;
            }
            return Ok(id);
        }
        if rest.starts_with('<') {
            let mut depth = 0;
            let end = rest.bytes().position(|byte| {
                depth += i64::from(byte == b'<') - i64::from(byte == b'>');
                depth == 0
            });
            let end = end.ok_or_else(|| self.expected("a `>` to close this `<`"))?;
            self.rest = &rest[end + 1..];
            return Ok(rest[1..end].into());
        }
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let after = unsigned.trim_start_matches(is_word_part);
        if after.len() == unsigned.len() {
            return Err(self.expected("a name or `}`"));
        }
        self.rest = after;
        Ok(rest[..rest.len() - after.len()].into())
    }

    fn quoted(&mut self) -> Result<String> {
        let mut id = String::new();
        let mut chars = self.skip().strip_prefix('"').unwrap_or_default().chars();
        loop {
            match chars
                .next()
                .ok_or_else(|| self.expected("a string with both its quotes"))?
            {
                '"' => break,
                '\\' => match chars.next() {
                    // Only the quote is an escape: `\\` stays two characters, as in Graphviz.
                    Some('"') => id.push('"'),
                    Some('\n') | None => {}
                    Some(c) => id.extend(['\\', c]),
                },
                c => id.push(c),
            }
        }
        self.rest = chars.as_str();
        Ok(id)
    }

    /// Reads `[NAME] {`.
    fn opening(&mut self) -> Result<Option<String>> {
        if self.eat("{") {
            return Ok(None);
        }
        let name = self.id()?;
        if !self.eat("{") {
            return Err(self.expected("`{`"));
        }
        Ok(Some(name))
    }

    /// Reads up to the `}`, and gives the nodes that are mentioned.
    fn statements(&mut self, scope: Scope) -> Result<Vec<Element>> {
        let mut nodes = Vec::new();
        while !self.eat("}") {
            if self.eat(";") {
                continue;
            }
            if !["graph", "node", "edge"]
                .iter()
                .any(|word| self.keyword(word))
            {
                self.chain(scope, &mut nodes)?;
            } else if !self.skip().starts_with('[') {
                return Err(self.expected("`[` after a keyword; as a name it needs quotes"));
            }
            self.attributes()?;
        }
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    fn subgraph(&mut self, outer: Scope, mentioned: &mut Vec<Element>) -> Result<usize> {
        if outer.depth >= MAX_NESTING {
            return Err(self.expected(&format!("at most {MAX_NESTING} nested subgraphs")));
        }
        let fresh = self.subgraphs.len();
        let number = match self.opening()? {
            Some(name) => *self.named.entry((outer.subgraph, name)).or_insert(fresh),
            None => fresh,
        };
        if number == fresh {
            self.subgraphs.push(Vec::new());
        }
        let nodes = self.statements(Scope {
            subgraph: Some(number),
            depth: outer.depth + 1,
        })?;
        mentioned.extend(&nodes);
        self.subgraphs[number].extend(nodes);
        Ok(number)
    }

    /// A subgraph stands for the nodes that it has at the end of the statement.
    fn chain(&mut self, scope: Scope, mentioned: &mut Vec<Element>) -> Result<()> {
        let mut operands = vec![self.operand(scope, mentioned)?];
        while self.eat(self.arrow) {
            operands.push(self.operand(scope, mentioned)?);
        }
        if self.rest.starts_with("--") || self.rest.starts_with("->") {
            return Err(self.expected(&format!("`{}` in this kind of graph", self.arrow)));
        }
        for pair in operands.windows(2) {
            let [tails, heads] = [&pair[0], &pair[1]].map(|operand| match operand {
                Operand::Nodes(nodes) => nodes,
                Operand::Subgraph(number) => &self.subgraphs[*number],
            });
            let entries = 2 * tails.len() as u64 * heads.len() as u64;
            if entries > 10_000 {
                make_room(1, entries, self.meter.budget())?;
            }
            for &a in tails {
                self.meter.spend(1 + heads.len())?;
                self.ends.extend(heads.iter().flat_map(|&b| [a, b]));
            }
        }
        Ok(())
    }

    /// A subgraph or a list of nodes. A setting `NAME = VALUE` has no nodes.
    fn operand(&mut self, scope: Scope, mentioned: &mut Vec<Element>) -> Result<Operand> {
        if self.keyword("subgraph") || self.skip().starts_with('{') {
            return self.subgraph(scope, mentioned).map(Operand::Subgraph);
        }
        let mut nodes = Vec::new();
        loop {
            let is_bare = !self.skip().starts_with(['"', '<']);
            let id = self.id()?;
            self.check_name(&id, is_bare)?;
            if self.eat("=") {
                self.notes.ignore("the attributes");
                self.id()?;
                break;
            }
            nodes.push(self.roll.enter(&id));
            while self.eat(":") {
                self.notes.ignore("the ports");
                self.id()?;
            }
            if !self.eat(",") {
                break;
            }
        }
        mentioned.extend(&nodes);
        Ok(Operand::Nodes(nodes))
    }

    /// Tells of a name, just read, that its writer and Graphviz may take differently.
    fn check_name(&mut self, id: &str, is_bare: bool) -> Result<()> {
        if id.contains("\\\\") {
            self.notes
                .guess("kept both backslashes of `\\\\` in a name, as Graphviz does");
        }
        if !is_bare {
            return Ok(());
        }
        if id.trim() != id {
            return Err(self.expected("a plain space, not a no-break space or the like"));
        }
        let after_hyphen = self.rest.strip_prefix('-').unwrap_or_default();
        if after_hyphen.starts_with(is_word_part) {
            let id = text::shorten(id, 32);
            return Err(self.expected(&format!(
                "`{}` after `{id}`, or quotes around a name with `-`",
                self.arrow
            )));
        }
        let is_numeral = id.chars().all(|c| c.is_ascii_digit() || "-.".contains(c));
        if !is_numeral && (id.contains('.') || id.starts_with(|c: char| c.is_ascii_digit())) {
            self.notes
                .guess("took words like `2b` or `a.b` as one name; Graphviz needs quotes for that");
        }
        Ok(())
    }

    fn attributes(&mut self) -> Result<()> {
        while self.eat("[") {
            self.notes.ignore("the attributes");
            while !self.eat("]") {
                if !["=", ",", ";"].iter().any(|mark| self.eat(mark)) {
                    let is_direction = self.id()? == "dir" && self.eat("=");
                    if is_direction {
                        self.notes.ignore("the arrowheads that `dir` draws");
                    }
                }
            }
        }
        Ok(())
    }
}
