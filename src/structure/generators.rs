//! The table of generators, such as `cycle(6)`. All number their elements from 0.

use super::{Element, Relation, Structure, forests, make_room, orders};
use crate::base::rng::Rng;
use crate::base::{Budget, Extent, Fault, Poll, Result};

#[derive(Clone, Debug)]
pub enum Literal {
    Number(u64),
    Text(String),
}

pub struct Generator {
    pub name: &'static str,
    /// Quoted parameters take strings, and the others numbers.
    pub parameters: &'static [&'static str],
    pub summary: &'static str,
    make: fn(&GeneratorInput) -> Result<Structure>,
}

/// The arguments of a call, sorted into its numbers and its one string.
struct GeneratorInput<'a> {
    numbers: Vec<u64>,
    text: &'a str,
    budget: &'a Budget,
}

const fn generator(
    name: &'static str,
    parameters: &'static [&'static str],
    summary: &'static str,
    make: fn(&GeneratorInput) -> Result<Structure>,
) -> Generator {
    Generator {
        name,
        parameters,
        summary,
        make,
    }
}

pub const GENERATORS: &[Generator] = &[
    generator("path", &["n"], "an undirected path", |call| {
        line(call.numbers[0], false, true, call.budget)
    }),
    generator("cycle", &["n"], "an undirected cycle", |call| {
        line(call.numbers[0], true, true, call.budget)
    }),
    generator("dipath", &["n"], "a directed path", |call| {
        line(call.numbers[0], false, false, call.budget)
    }),
    generator("dicycle", &["n"], "a directed cycle", |call| {
        line(call.numbers[0], true, false, call.budget)
    }),
    generator("complete", &["n"], "a complete graph", complete),
    generator("star", &["n"], "element 0 with n leaves", star),
    generator("grid", &["m", "n"], "m rows of n elements", grid),
    generator("petersen", &[], "the Petersen graph", petersen),
    generator(
        "chain",
        &["\"0110\""],
        "a directed path, L on the ones",
        |call| chain(call.text, call.budget),
    ),
    generator("order", &["n"], "a strict linear order <", |call| {
        orders::order(call.numbers[0], call.budget)
    }),
    generator(
        "word",
        &["\"abba\""],
        "an order with P_a on each a, P_b on each b, and so on",
        |call| orders::word(call.text, 1, call.budget),
    ),
    generator(
        "repeat",
        &["\"ab\"", "n"],
        "the word that has these letters n times over",
        |call| orders::word(call.text, call.numbers[0], call.budget),
    ),
    generator(
        "random",
        &["n", "d", "seed"],
        "a graph of degree at most d, the same on every machine",
        random,
    ),
    generator(
        "encoding",
        &["i"],
        "the tree T(i), with T(j) below its root for each bit j of i",
        |call| Ok(forests::encoding(call.numbers[0])),
    ),
    generator(
        "tree",
        &["d", "\"0110100\""],
        "a complete ordered tree of degree d, L on the ones, level by level",
        |call| forests::tree(call.numbers[0], call.text, call.budget),
    ),
    generator(
        "forests",
        &["h"],
        "two copies of each T(i) of height at most h",
        |call| forests::forests(call.numbers[0], call.budget),
    ),
    generator(
        "chains",
        &["h"],
        "two copies of each labelled chain of height 2^h",
        |call| forests::trees(2, call.numbers[0], call.budget),
    ),
    generator(
        "trees",
        &["d", "h"],
        "two copies of each labelled tree of degree d and height 2^h",
        |call| forests::trees(call.numbers[0], call.numbers[1], call.budget),
    ),
];

impl Generator {
    pub fn find(name: &str) -> Option<&'static Generator> {
        GENERATORS.iter().find(|generator| generator.name == name)
    }

    pub fn usage(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    pub fn call(&self, arguments: &[Literal], budget: &Budget) -> Result<Structure> {
        let fits = |(parameter, argument): (&&str, &Literal)| {
            parameter.starts_with('"') == matches!(argument, Literal::Text(_))
        };
        if arguments.len() != self.parameters.len()
            || !self.parameters.iter().zip(arguments).all(fits)
        {
            return Err(Fault::Arity.error(format!(
                "`{}` is called as `{}`",
                self.name,
                self.usage()
            )));
        }
        let budget = &budget.task("generating", Extent::Unknown);
        let mut call = GeneratorInput {
            numbers: Vec::new(),
            text: "",
            budget,
        };
        for argument in arguments {
            match argument {
                Literal::Number(number) => call.numbers.push(*number),
                Literal::Text(text) => call.text = text,
            }
        }
        (self.make)(&call)
    }
}

/// The items that `Relation::try_pairs` polls: the edges twice, then each element and neighbour.
fn indexing_polls(size: usize, edges: usize, symmetric: bool) -> usize {
    size + edges * (3 + usize::from(symmetric))
}

fn graph(
    size: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    symmetric: bool,
    budget: &Budget,
) -> Result<Structure> {
    let meter = budget.meter();
    let edges = meter.collect(edges.into_iter().map(|(a, b)| [a as Element, b as Element]))?;
    let polls = Extent::Polls(indexing_polls(size, edges.len(), symmetric));
    let meter = budget.task("generating", polls).meter();
    let relation = Relation::try_pairs(size, edges.as_flattened(), symmetric, &meter)?;
    Ok(Structure::numbered(size).with_relation("E", relation))
}

fn line(size: u64, closed: bool, symmetric: bool, budget: &Budget) -> Result<Structure> {
    let n = make_room(size, size.saturating_mul(2), budget)?;
    let edges = (0..n - usize::from(!closed)).map(|a| (a, (a + 1) % n));
    graph(n, edges, symmetric, budget)
}

fn complete(call: &GeneratorInput) -> Result<Structure> {
    let size = call.numbers[0];
    let n = make_room(size, size.saturating_pow(2), call.budget)?;
    let edges = (0..n).flat_map(|a| (0..a).map(move |b| (a, b)));
    graph(n, edges, true, call.budget)
}

fn star(call: &GeneratorInput) -> Result<Structure> {
    let n = make_room(
        call.numbers[0].saturating_add(1),
        call.numbers[0].saturating_mul(2),
        call.budget,
    )?;
    graph(n, (1..n).map(|leaf| (0, leaf)), true, call.budget)
}

fn grid(call: &GeneratorInput) -> Result<Structure> {
    let size = call.numbers[0].saturating_mul(call.numbers[1]);
    let n = make_room(size, size.saturating_mul(4), call.budget)?;
    let width = call.numbers[1] as usize;
    let across = (1..n).filter(|a| a % width != 0).map(|a| (a - 1, a));
    let down = (width..n).map(|a| (a - width, a));
    graph(n, across.chain(down), true, call.budget)
}

fn petersen(call: &GeneratorInput) -> Result<Structure> {
    // The outer cycle, the spokes and the inner star.
    let edges = (0..5).flat_map(|a| [(a, (a + 1) % 5), (a, a + 5), (a + 5, (a + 2) % 5 + 5)]);
    graph(10, edges, true, call.budget)
}

pub fn chain(bits: &str, budget: &Budget) -> Result<Structure> {
    if let Some(other) = bits.chars().find(|c| !matches!(c, '0' | '1')) {
        return Err(Fault::Input.error(format!("a chain is written with 0 and 1, not `{other}`")));
    }
    let ones = bits.match_indices('1').map(|(i, _)| i as Element).collect();
    Ok(line(bits.len() as u64, false, false, budget)?.with("L", 1, ones))
}

/// Gives each element d half-edges and pairs them at random, dropping loops and repeats.
/// The result for given arguments must never change: scripts rely on it.
fn random(call: &GeneratorInput) -> Result<Structure> {
    let degree = call.numbers[1].min(call.numbers[0].saturating_sub(1));
    let n = make_room(
        call.numbers[0],
        call.numbers[0].saturating_mul(degree),
        call.budget,
    )?;
    // Each end is listed and shuffled, and each edge tested for a loop.
    let edges = n * degree as usize / 2;
    let polls = Extent::Polls(5 * edges + indexing_polls(n, edges, true));
    let meter = call.budget.task("generating", polls).meter();
    let mut ends =
        meter.collect((0..n as Element).flat_map(|a| std::iter::repeat_n(a, degree as usize)))?;
    Rng::new(call.numbers[2]).try_shuffle(&mut ends, &meter)?;
    // The pairs that are no loops move to the front, so that no second list is needed.
    let pairs = ends.as_chunks_mut::<2>().0;
    let mut kept = 0;
    for i in 0..pairs.len() {
        meter.poll(1)?;
        let [a, b] = pairs[i];
        pairs[kept] = [a, b];
        kept += usize::from(a != b);
    }
    let edges = Relation::try_pairs(n, pairs[..kept].as_flattened(), true, &meter)?;
    Ok(Structure::numbered(n).with_relation("E", edges))
}
