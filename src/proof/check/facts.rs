//! Whether a fact is an instance of its rule. `Rule` states each, and docs/proofs.md says why it
//! holds. That the names of witnesses are new is not checked here.

use itertools::Itertools;

use super::nodes::{Id, Implication, Node, Nodes, Values, Var};
use crate::base::Result;
use crate::logic::{Formula, Name, Quantifier, Syntax};
use crate::proof::data::{Claim, Fact, Rule};

/// `read` is the fact as read.
pub fn is_instance(
    nodes: &mut Nodes,
    claim: &Claim,
    fact: &Fact,
    read: &Implication,
) -> Result<bool> {
    let given: Vec<Node> = read.given.iter().map(|&id| nodes[id].clone()).collect();
    let then = nodes[read.then].clone();
    let expected = match (&fact.rule, &fact.given[..], &given[..]) {
        (Rule::Instance(names), [formula], _) => instance(nodes, formula, true, names)?,
        (Rule::Witness(names), [formula], _) => instance(nodes, formula, false, names)?,
        (Rule::Definition, [formula], _) => definition(nodes, formula)?,
        (Rule::Reflexive, [], _) => return Ok(matches!(then, Node::Eq(a, b) if a == b)),
        (Rule::Equals, _, [Node::Eq(a, b), atom]) => return Ok(exchanges([a, b], atom, &then)),
        (Rule::Path(stops), _, links) => return Ok(is_path(&free(stops), links, &then)),
        (Rule::Midpoint, _, [Node::Dist(a, b, t)]) => {
            return is_midpoint(nodes, [a, b], *t, &fact.then);
        }
        (Rule::Neighbours, _, [Node::Dist(a, b, radius @ (0 | 1))]) => {
            Some(neighbours(nodes, claim, [a, b], *radius)?)
        }
        (Rule::Several(names), [formula], [Node::Quant(Quantifier::AtLeast(k), ..)]) => {
            let parts = several(nodes, formula, *k, names)?;
            parts
                .filter(|_| names.len() as u64 <= *k)
                .map(|parts| nodes.and(parts))
        }
        (Rule::Enough(names), ..) => {
            let Some(k) = threshold(&fact.then).filter(|&k| k <= names.len() as u64) else {
                return Ok(false);
            };
            return Ok(several(nodes, &fact.then, k, names)?.as_ref() == Some(&read.given));
        }
        (Rule::Counting, bounds, _) => return is_counting(nodes, bounds, &fact.then),
        (Rule::BallSize, [], _) => return is_ball_size(nodes, claim, &fact.then),
        (Rule::Symmetric, _, [Node::Rel(relation, pair)])
            if claim.class.graphs && pair.len() == 2 =>
        {
            Some(nodes.add(Node::Rel(
                relation.clone(),
                vec![pair[1].clone(), pair[0].clone()],
            )))
        }
        (Rule::NoLoop, _, [Node::Rel(_, pair)]) if claim.class.graphs && pair.len() == 2 => {
            let same = nodes.add(Node::Eq(pair[0].clone(), pair[1].clone()));
            Some(nodes.add(Node::Not(same)))
        }
        _ => None,
    };
    Ok(expected == Some(read.then))
}

fn free(names: &[Name]) -> Vec<Var> {
    names.iter().cloned().map(Var::Free).collect()
}

fn threshold(formula: &Formula) -> Option<u64> {
    match formula.syntax {
        Syntax::Quant(Quantifier::AtLeast(k), ..) => Some(k),
        _ => None,
    }
}

// Quantifiers and definitions

/// What a formula about all elements, or about some, says of the named ones.
fn instance(
    nodes: &mut Nodes,
    formula: &Formula,
    is_about_all: bool,
    names: &[Name],
) -> Result<Option<Id>> {
    let inner = formula.denied();
    let quantifier = if is_about_all == inner.is_none() {
        Quantifier::Forall
    } else {
        Quantifier::Exists
    };
    let body = nodes.open(inner.unwrap_or(formula), quantifier, &free(names))?;
    Ok(body.map(|body| {
        if inner.is_some() {
            nodes.add(Node::Not(body))
        } else {
            body
        }
    }))
}

fn definition(nodes: &mut Nodes, formula: &Formula) -> Result<Option<Id>> {
    if let Some(inner) = formula.denied() {
        return Ok(definition(nodes, inner)?.map(|body| nodes.add(Node::Not(body))));
    }
    if let Syntax::Call(def, arguments) = &formula.syntax {
        let mut values: Values = def
            .parameters
            .iter()
            .cloned()
            .zip(free(arguments))
            .collect();
        return nodes.read_with(&def.body, &mut values, 0).map(Some);
    }
    let whole = nodes.read(formula)?;
    let Node::Quant(quantifier, ball, body) = nodes[whole].clone() else {
        return Ok(None);
    };
    let k = match quantifier {
        Quantifier::AtMost(k) | Quantifier::Exactly(k) if k < u64::MAX => k,
        _ => return Ok(None),
    };
    let enough = nodes.add(Node::Quant(Quantifier::AtLeast(k), ball.clone(), body));
    let more = nodes.add(Node::Quant(Quantifier::AtLeast(k + 1), ball, body));
    let no_more = nodes.add(Node::Not(more));
    Ok(Some(match quantifier {
        Quantifier::AtMost(_) => no_more,
        _ => nodes.and(vec![enough, no_more]),
    }))
}

// Equality

fn exchanges(equal: [&Var; 2], before: &Node, after: &Node) -> bool {
    let fits = |a: &Var, b: &Var| a == b || [a, b] == equal || [b, a] == equal;
    match (before, after) {
        (Node::Eq(a, b), Node::Eq(c, d)) => fits(a, c) && fits(b, d),
        (Node::Rel(relation, old), Node::Rel(same, new)) => {
            relation == same && old.iter().zip(new).all(|(a, b)| fits(a, b))
        }
        (Node::Call(def, old), Node::Call(same, new)) => {
            def == same && old.iter().zip(new).all(|(a, b)| fits(a, b))
        }
        _ => false,
    }
}

// Distance

fn is_path(stops: &[Var], links: &[Node], then: &Node) -> bool {
    let length = |(ends, link): (&[Var], &Node)| {
        let joins =
            |a: &Var, b: &Var| [a, b] == [&ends[0], &ends[1]] || [b, a] == [&ends[0], &ends[1]];
        match link {
            Node::Eq(a, b) if joins(a, b) => Some(0),
            Node::Rel(_, tuple) if ends.iter().all(|end| tuple.contains(end)) => Some(1),
            Node::Dist(a, b, radius) if joins(a, b) => Some(u128::from(*radius)),
            _ => None,
        }
    };
    let total: Option<u128> = stops.windows(2).zip(links).map(length).sum();
    let Node::Dist(first, last, radius) = then else {
        return false;
    };
    stops.len() == links.len() + 1
        && [first, last] == [&stops[0], &stops[links.len()]]
        && total.is_some_and(|total| total <= u128::from(*radius))
}

fn is_midpoint(nodes: &mut Nodes, ends: [&Var; 2], t: u64, then: &Formula) -> Result<bool> {
    let body = nodes.open(then, Quantifier::Exists, &[Var::Probe])?;
    let Some(Node::And(halves)) = body.map(|body| &nodes[body]) else {
        return Ok(false);
    };
    let halves: Vec<&Node> = halves.iter().map(|&half| &nodes[half]).collect();
    Ok(match halves[..] {
        [Node::Dist(a, Var::Probe, r), Node::Dist(Var::Probe, b, s)] => {
            [a, b] == ends && r.saturating_add(*s) >= t
        }
        _ => false,
    })
}

fn neighbours(nodes: &mut Nodes, claim: &Claim, [a, b]: [&Var; 2], radius: u64) -> Result<Id> {
    let mut ways = vec![nodes.add(Node::Eq(a.clone(), b.clone()))];
    if radius == 1 {
        let [x, y] = ["x", "y"].map(Name::from);
        let mut values = vec![(x.clone(), a.clone()), (y.clone(), b.clone())];
        for way in claim.signature.common_tuples(&x, &y, None)? {
            ways.push(nodes.read_with(&way, &mut values, 0)?);
        }
    }
    Ok(nodes.or(ways))
}

fn is_ball_size(nodes: &mut Nodes, claim: &Claim, then: &Formula) -> Result<bool> {
    let (Some(degree), Some(bound)) = (claim.class.degree, counted(nodes, then.denied())?) else {
        return Ok(false);
    };
    let Node::Dist(Var::Free(_), Var::Probe, radius) = nodes[bound.set] else {
        return Ok(false);
    };
    // A layer has at most d(d−1)^i elements, for i below the radius.
    let degree = u128::from(degree);
    let mut size = 1;
    let mut layer = degree;
    if degree == 2 {
        size += 2 * u128::from(radius);
    } else {
        // After 64 layers either nothing is added, or the size is beyond every threshold.
        for _ in 0..radius.min(64) {
            size = layer.saturating_add(size);
            layer = layer.saturating_mul(degree.saturating_sub(1));
        }
    }
    Ok(u128::from(bound.threshold) > size)
}

// Thresholds

/// That the named elements are different witnesses of `formula`, which is `∃≥k x φ`.
fn several(
    nodes: &mut Nodes,
    formula: &Formula,
    k: u64,
    names: &[Name],
) -> Result<Option<Vec<Id>>> {
    let elements = free(names);
    let mut parts = Vec::new();
    for element in elements.chunks(1) {
        parts.push(nodes.open(formula, Quantifier::AtLeast(k), element)?);
    }
    for (j, later) in elements.iter().enumerate() {
        for earlier in &elements[..j] {
            let same = nodes.add(Node::Eq(earlier.clone(), later.clone()));
            parts.push(Some(nodes.add(Node::Not(same))));
        }
    }
    Ok(parts.into_iter().collect())
}

/// `∃≥threshold x set`, with the probe for x. A plain `∃` has the threshold 1.
struct CountedSet {
    threshold: u64,
    set: Id,
}

fn counted(nodes: &mut Nodes, formula: Option<&Formula>) -> Result<Option<CountedSet>> {
    let Some(formula) = formula else {
        return Ok(None);
    };
    let (quantifier, threshold) = match formula.syntax {
        Syntax::Quant(Quantifier::Exists, ..) => (Quantifier::Exists, 1),
        Syntax::Quant(own @ Quantifier::AtLeast(k), ..) => (own, k),
        _ => return Ok(None),
    };
    let set = nodes.open(formula, quantifier, &[Var::Probe])?;
    Ok(set.map(|set| CountedSet { threshold, set }))
}

fn is_counting(nodes: &mut Nodes, bounds: &[Formula], then: &Formula) -> Result<bool> {
    let mut large = Vec::new();
    let mut small = Vec::new();
    let mut surplus = 0;
    for bound in bounds {
        if let Some(CountedSet { threshold, set }) = counted(nodes, Some(bound))? {
            large.push(set);
            surplus += i128::from(threshold);
        } else if let Some(CountedSet { threshold, set }) = counted(nodes, bound.denied())? {
            small.push(set);
            surplus -= i128::from(threshold) - 1;
        } else {
            return Ok(false);
        }
    }
    let mut cases = Vec::new();
    for t in 1..=large.len() {
        let mut case = vec![in_at_least(nodes, t, &large)];
        if t <= small.len() {
            let as_many = in_at_least(nodes, t, &small);
            case.push(nodes.add(Node::Not(as_many)));
        }
        cases.push(nodes.and(case));
    }
    let excess = nodes.or(cases);
    Ok(surplus > 0 && nodes.open(then, Quantifier::Exists, &[Var::Probe])? == Some(excess))
}

/// That the probe lies in at least `t` of the sets.
fn in_at_least(nodes: &mut Nodes, t: usize, sets: &[Id]) -> Id {
    let choices = sets.iter().copied().combinations(t);
    let choices = choices.map(|choice| nodes.and(choice)).collect();
    nodes.or(choices)
}
