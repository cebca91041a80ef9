//! Puts a structure together from a graph file and tables of further relations.

use std::path::{Path, PathBuf};

use super::format::{Format, Source};
use super::{Graph, table};
use crate::base::{Budget, Extent, Fault, Result, text};
use crate::logic::Name;
use crate::structure::elements::{Roll, number};
use crate::structure::{Element, Elements, Relation, Structure, make_room};

#[derive(Default)]
pub struct LoadRequest {
    /// The file for `E`.
    pub graph: Option<PathBuf>,
    /// Which of its graphs, counted from 1.
    pub index: Option<u64>,
    pub symmetric: bool,
    pub options: table::Options,
    pub tables: Vec<(Name, PathBuf)>,
}

/// A relation that was read, before the number and the order of the elements are known.
struct Listed<'a> {
    name: &'a str,
    arity: usize,
    entries: Vec<Element>,
    symmetric: bool,
}

pub(super) fn graph(source: &Source, request: &LoadRequest, budget: &Budget) -> Result<Graph> {
    let budget = &source.task(budget);
    let index = request.index.unwrap_or(1);
    let format = match request.options.layout {
        Some(_) => Format::Table,
        None => source.format(budget)?,
    };
    match format {
        Format::Described(_) if request.options.columns.is_some() => Err(Fault::Input
            .error("this format has no columns to choose")
            .help("`format: \"edges\"` reads the file as plain rows")),
        Format::Described(format) => format.nth(&source.text, index, budget),
        Format::Table if index == 1 => table::graph(source, &request.options, budget),
        Format::Table => Err(Fault::Input.error(format!(
            "there is no graph number {index}: the file has 1 graph"
        ))),
    }
}

fn remark(name: &str, path: &Path, count: String, ignored: &[String]) -> String {
    let file = path.file_name().unwrap_or_default().display();
    let ignored = if ignored.is_empty() {
        String::new()
    } else {
        format!("; ignored {}", ignored.join(" and "))
    };
    format!("read {name} from {file}{count}{ignored}")
}

pub fn load(
    request: &LoadRequest,
    remarks: &mut Vec<String>,
    budget: &Budget,
) -> Result<Structure> {
    let budget = &budget.task("loading", Extent::Unknown);
    let encoding = request.options.encoding.as_deref();
    let mut elements = Elements::range(0, 0);
    let mut new = Roll::default();
    let mut lists = Vec::new();
    if let Some(path) = &request.graph {
        let source = Source::open(path, encoding, budget)?;
        let graph =
            graph(&source, request, budget).map_err(|error| error.context(path.display()))?;
        let symmetric = graph.symmetric || request.symmetric;
        remarks.push(remark(
            "E",
            path,
            if symmetric {
                ", in both directions"
            } else {
                ""
            }
            .into(),
            &graph.ignored,
        ));
        remarks.extend(source.remarks);
        remarks.extend(graph.guesses);
        lists.push(Listed {
            name: "E",
            arity: 2,
            entries: graph.ends,
            symmetric,
        });
        elements = graph.elements;
    }
    for (name, path) in &request.tables {
        let before = new.len();
        let mut source = Source::open(path, encoding, budget)?;
        let mut guesses = std::mem::take(&mut source.remarks);
        let table::TableTuples {
            arity,
            entries,
            ignored,
        } = table::tuples(
            &source,
            &request.options,
            &elements,
            &mut new,
            &mut guesses,
            &source.task(budget),
        )
        .map_err(|error| error.context(path.display()))?;
        let rows = text::counted(entries.len() / arity.max(1), "row");
        remarks.push(remark(
            name,
            path,
            format!(", {rows} of {}", text::counted(arity, "column")),
            &ignored,
        ));
        remarks.append(&mut guesses);
        if request.graph.is_some() && new.len() > before {
            remarks.push(format!(
                "{name} adds {} that the graph does not have",
                text::counted(new.len() - before, "element")
            ));
        }
        lists.push(Listed {
            name,
            arity,
            entries,
            symmetric: request.symmetric && request.graph.is_none(),
        });
    }
    let entries = lists.iter().map(|list| list.entries.len() as u64).sum();
    let size = make_room((elements.len() + new.len()) as u64, entries, budget)?;
    if new.len() > 0 {
        budget.reserve(64 * size as u64)?;
        let parts = [elements, new.finish()];
        let names = parts
            .iter()
            .flat_map(|part| (0..part.len() as Element).map(|a| part.name(a).into()));
        elements = Elements::words(names.collect());
    }
    if let Some((sorted, places)) = in_numeric_order(&elements) {
        elements = sorted;
        for a in lists.iter_mut().flat_map(|list| &mut list.entries) {
            *a = places[*a as usize];
        }
    }
    let mut structure = Structure::new(elements);
    for list in lists {
        let relation = match list.arity {
            2 => Relation::pairs(size, &list.entries, list.symmetric),
            arity => Relation::new(size, arity, list.entries),
        };
        structure = structure.with_relation(list.name, relation);
    }
    Ok(structure)
}

/// If the names are numbers out of order: the same in order, and the new place of each element.
fn in_numeric_order(elements: &Elements) -> Option<(Elements, Vec<Element>)> {
    let Elements::Words(words, _) = elements else {
        return None;
    };
    let mut numbered: Vec<(u64, usize)> = words
        .iter()
        .zip(0..)
        .map(|(word, a)| Some((number(word)?, a)))
        .collect::<Option<_>>()?;
    numbered.sort_unstable();
    let mut places = vec![0; words.len()];
    for (&(_, a), place) in numbered.iter().zip(0..) {
        places[a] = place;
    }
    Some((
        Elements::numbers(numbered.into_iter().map(|(number, _)| number).collect()),
        places,
    ))
}

/// Every graph of a file.
pub fn load_all(path: &Path, remarks: &mut Vec<String>, budget: &Budget) -> Result<Vec<Structure>> {
    let source = Source::open(path, None, budget)?;
    let budget = &source.task(budget);
    let graphs = source.format(budget).and_then(|format| match format {
        Format::Described(format) => format.all(&source.text, budget),
        Format::Table => Ok(vec![table::graph(&source, &Default::default(), budget)?]),
    });
    let graphs = graphs.map_err(|error| error.context(path.display()))?;
    if graphs.is_empty() {
        return Err(Fault::Input.error(format!("there is no graph in {}", path.display())));
    }
    remarks.extend(source.remarks);
    let mut structures = Vec::new();
    for mut graph in graphs {
        budget.check()?;
        let both = if graph.symmetric {
            ", in both directions"
        } else {
            ""
        };
        let read = remark("E", path, both.into(), &graph.ignored);
        for said in [read].into_iter().chain(graph.guesses) {
            if !remarks.contains(&said) {
                remarks.push(said);
            }
        }
        let size = make_room(graph.elements.len() as u64, graph.ends.len() as u64, budget)?;
        if let Some((sorted, places)) = in_numeric_order(&graph.elements) {
            graph.elements = sorted;
            graph.ends.iter_mut().for_each(|a| *a = places[*a as usize]);
        }
        let edges = Relation::pairs(size, &graph.ends, graph.symmetric);
        structures.push(Structure::new(graph.elements).with_relation("E", edges));
    }
    Ok(structures)
}
