//! DIMACS `.col` and PACE `.gr`: a line `p KIND VERTICES EDGES`, then one edge a line.

use super::gather::Notes;
use super::{Graph, count, lines, malformed, miscounted, vertex};
use crate::base::{Budget, Result, text};
use crate::structure::{Bits, Element, Elements, make_room};

const UNDIRECTED: &[&str] = &[
    "edge", "edges", "col", "clq", "graph", "mat", "tw", "td", "tdp", "tww", "cep", "ds", "vc",
    "ocr",
];
const DIRECTED: &[&str] = &["sp", "max", "min", "asn", "arc", "arcs"];

/// What the line `p` announces.
struct Problem {
    line: usize,
    kind: String,
    size: u64,
    edges: u64,
    /// The lines before the edges that give an order of the vertices.
    order: u64,
}

fn content(source: &str) -> impl Iterator<Item = (usize, &str)> {
    lines(source).filter(|(_, line)| !line.starts_with(['c', 'C', '#', '%']))
}

/// Whether the first line after the comments is `p KIND NUMBER NUMBER`.
pub fn fits(source: &str) -> bool {
    let first = content(source).next().unwrap_or_default().1;
    match first.split_whitespace().take(4).collect::<Vec<_>>()[..] {
        ["p" | "P", kind, size, _] => kind.parse::<f64>().is_err() && size.parse::<u64>().is_ok(),
        _ => false,
    }
}

fn problem(line: usize, header: &str, notes: &mut Notes) -> Result<Problem> {
    let mut words = header.split_whitespace();
    let (Some("p" | "P"), Some(kind)) = (words.next(), words.next()) else {
        return Err(malformed(line, "expected `p KIND VERTICES EDGES`"));
    };
    let kind = text::shorten(&kind.to_lowercase(), 32);
    let other = |what| malformed(line, format!("`p {kind}` announces {what}, not a graph"));
    match &*kind {
        "cnf" | "wcnf" | "sat" | "dnf" | "gcnf" | "knf" => {
            return Err(other("a propositional formula in DIMACS form"));
        }
        "hs" | "htd" | "hg" | "hgr" | "hyper" | "hypergraph" | "sc" | "setcover" => {
            return Err(other("a hypergraph").help(
                "list its pairs of a set and a member as an edge list, or, if all sets have one \
                 size, load the rows alone as a table: load(R: \"FILE\")",
            ));
        }
        _ => {}
    }
    let mut size = count(words.next(), line)?;
    if kind == "ocr" {
        size = size.saturating_add(count(words.next(), line)?);
        notes.ignore("the division into two sides");
    }
    let edges = count(words.next(), line)?;
    let has_more = words.next().is_some();
    if has_more {
        notes.ignore("the rest of the line `p`");
    }
    Ok(Problem {
        line,
        order: if has_more && kind == "ocr" { size } else { 0 },
        kind,
        size,
        edges,
    })
}

pub fn read(source: &str, budget: &Budget) -> Result<Graph> {
    let mut notes = Notes::default();
    let mut rest = content(source);
    let (head, header) = rest.next().unwrap_or((1, ""));
    let problem = problem(head, header, &mut notes)?;
    let kind = &*problem.kind;
    let of_arcs = DIRECTED.contains(&kind);
    let is_known = of_arcs || UNDIRECTED.contains(&kind);
    let most = problem.edges.min(source.len() as u64 / 4);
    let size = make_room(problem.size, 2 * most, budget)?;
    let mut edges = Vec::new();
    let mut arcs = Vec::new();
    let mut order = problem.order;
    let mut has_bare_lines = false;
    let meter = budget.meter();
    for (number, line) in rest {
        budget.reach(line);
        meter.step()?;
        let tag = line.bytes().next().filter(u8::is_ascii_alphabetic);
        let mut words = line[usize::from(tag.is_some())..].split_ascii_whitespace();
        let list = match tag.map(|tag| tag.to_ascii_lowercase()) {
            None if order > 0 && words.clone().count() == 1 => {
                order -= 1;
                notes.ignore("the order of the vertices");
                continue;
            }
            None if !is_known && words.clone().count() > 2 => {
                let cause = "may be an edge with a weight or a hyperedge";
                let message = format!("`p {kind}` is of an unknown kind, so this line {cause}");
                return Err(malformed(number, message).help("for a graph, write `p edge`"));
            }
            None if of_arcs => &mut arcs,
            None | Some(b'e') => &mut edges,
            Some(b'a') => &mut arcs,
            Some(tag @ (b'n' | b'd' | b'v' | b'x')) => {
                notes.ignore(match tag {
                    b'n' => "the values of the vertices",
                    b'x' => "the parameters",
                    _ => "the coordinates",
                });
                continue;
            }
            Some(b'p') => return Err(malformed(number, "a DIMACS file has only one line `p`")),
            Some(_) => {
                let line = text::shorten(line, 32);
                return Err(malformed(number, format!("`{line}` is no line of DIMACS")));
            }
        };
        list.push([
            vertex(words.next(), size, number)?,
            vertex(words.next(), size, number)?,
        ]);
        has_bare_lines |= tag.is_none();
        if words.next().is_some() {
            notes.ignore("the weights");
        }
    }
    if has_bare_lines && !is_known {
        notes.guess(format!("took the unknown kind `p {kind}` as undirected"));
    }
    check_count(&problem, &mut edges, arcs.len(), has_bare_lines, &mut notes)?;
    let symmetric = arcs.is_empty();
    if !symmetric {
        arcs.extend(edges.iter().map(|&[a, b]| [b, a]));
    }
    edges.append(&mut arcs);
    Ok(notes.graph(Elements::range(1, size), edges.into_flattened(), symmetric))
}

/// Writers differ on whether an edge counts once or twice, and on whether it is listed twice.
fn check_count(
    problem: &Problem,
    edges: &mut [[Element; 2]],
    arcs: usize,
    has_bare_lines: bool,
    notes: &mut Notes,
) -> Result<()> {
    let declared = problem.edges;
    let found = (edges.len() + arcs) as u64;
    if found == declared {
        return Ok(());
    }
    if arcs == 0 && (declared == 2 * found || declared.checked_mul(2) == Some(found)) {
        edges.sort_unstable();
        let is_mirrored = |&[a, b]: &[Element; 2]| edges.binary_search(&[b, a]).is_ok();
        // Half of a file that lists both directions would hold some edge twice.
        let repeats = edges.iter().any(|e| e[0] != e[1] && is_mirrored(e));
        // Counting twice is no custom of PACE, so there every vertex must have been reached.
        let reached = || Bits::of(problem.size as usize, edges.concat());
        let is_spanning = |reached: Bits| (0..problem.size as Element).all(|a| reached.contains(a));
        if declared > found && !repeats && (!has_bare_lines || is_spanning(reached())) {
            notes.guess(format!(
                "the line `p` announces {declared} edges and the file has {found}: took it that \
                 each is counted twice, not that the file is cut"
            ));
            return Ok(());
        }
        if declared < found && edges.iter().all(is_mirrored) {
            notes.guess("each edge is listed in both directions, and counted once");
            return Ok(());
        }
    }
    Err(miscounted(problem.line, declared, found))
}
