//! Seeded formulas and structures for property tests, and a check that shrinks what it finds.
//!
//! `FOCAL_CASES=N` runs each property on N cases instead of its usual number, and `FOCAL_SEED=S` starts at seed S.

use std::time::Duration;

use crate::base::rng::Rng;
use crate::base::{Budget, Result, STACK_BYTES};
use crate::check::{self, plain::Evaluator};
use crate::logic::notation::Style;
use crate::logic::{Ball, Class, Def, Formula, Kind, Name, Quantifier, Signature};
use crate::session::{Session, Value};
use crate::structure::{Element, Structure, union::union};

pub fn budget() -> Budget {
    Budget::new(Duration::from_secs(600), 8192, Default::default())
}

pub fn degree(bound: u64) -> Class {
    Class { degree: Some(bound), graphs: false }
}

/// The session that a script leaves.
pub fn session(script: &str) -> Session {
    let mut session = Session::default();
    for statement in crate::syntax::script::split(script).0 {
        let outcome =
            session.run(statement.text).unwrap_or_else(|error| panic!("{}: {}", statement.text, error.message));
        assert!(outcome.failure.is_none(), "{} fails", statement.text);
    }
    session
}

pub fn formula(text: &str) -> Def {
    match session(&format!("f := {text}")).state.get("f") {
        Some(Value::Formula(def)) => def.clone(),
        _ => panic!("{text} is not a formula"),
    }
}

pub fn structure(text: &str) -> Structure {
    (*session(&format!("A := {text}")).state.structure("A").unwrap()).clone()
}

pub fn text(def: &Def) -> String {
    Style { dotted: true, known: &|_| false, limit: 2000 }.definition("f", def).text(usize::MAX, true)
}

/// Runs `property` with a generator for each of `usual` seeds, on a stack like the shell's.
pub fn cases(usual: u64, property: impl Fn(&mut Rng) + Sync) {
    let setting = |name: &str, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (first, count) = (setting("FOCAL_SEED", 0), setting("FOCAL_CASES", usual));
    std::thread::scope(|scope| {
        let run = || {
            for seed in first..first + count {
                let passed =
                    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| property(&mut Rng::new(seed)))).is_ok();
                assert!(passed, "fails with FOCAL_SEED={seed} FOCAL_CASES=1");
            }
        };
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run).unwrap().join().unwrap();
    });
}

pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.below(items.len())].clone()
}

/// What random formulas may contain.
#[derive(Clone, Copy)]
pub struct Menu {
    pub relations: &'static [(&'static str, usize)],
    pub rank: usize,
    pub atoms: usize,
    pub free: usize,
    /// The largest radius of a distance or a ball; 0 for neither.
    pub radius: usize,
    /// The largest threshold; 0 for no counting quantifiers.
    pub threshold: usize,
}

pub const EVERYTHING: Menu = Menu {
    relations: &[("E", 2), ("E", 2), ("E", 2), ("L", 1), ("L", 1), ("M", 1), ("R", 3)],
    rank: 3,
    atoms: 5,
    free: 2,
    radius: 2,
    threshold: 2,
};

impl Menu {
    pub fn formula(self, rng: &mut Rng) -> Def {
        let free = if rng.below(2) == 0 { 0 } else { rng.below(self.free + 1) };
        let (mut scope, atoms) =
            (["a", "b", "c"][..free].iter().map(|&v| v.into()).collect(), 1 + rng.below(self.atoms));
        Def::new("f", None, self.part(rng, &mut scope, self.rank, atoms)).unwrap()
    }

    fn part(self, rng: &mut Rng, scope: &mut Vec<Name>, rank: usize, atoms: usize) -> Formula {
        // The newest variable is the likeliest, so that few quantifiers are idle.
        let variable = |rng: &mut Rng, scope: &[Name]| {
            if rng.below(3) == 0 { scope[scope.len() - 1].clone() } else { pick(rng, scope) }
        };
        let formula = if rank > 0 && (rng.below(10) < 6 || (scope.is_empty() && (atoms == 1 || rng.below(2) == 0))) {
            let k = rng.below(self.threshold + 1) as u64;
            let counting = [Quantifier::AtLeast(k + 1), Quantifier::Exactly(k), Quantifier::AtMost(k)];
            let quantifier = if self.threshold > 0 && rng.below(6) == 0 {
                pick(rng, &counting)
            } else {
                pick(rng, &[Quantifier::Forall, Quantifier::Exists])
            };
            let ball = (self.radius > 0 && !scope.is_empty() && rng.below(10) == 0)
                .then(|| Ball { centre: pick(rng, scope), radius: rng.below(self.radius + 1) as u64 });
            let name: Name =
                if rng.below(12) == 0 { "x".into() } else { ["x", "y", "w", "v", "u"][(self.rank - rank) % 5].into() };
            scope.push(name.clone());
            let body = self.part(rng, scope, rank - 1, atoms);
            scope.pop();
            body.quantified(quantifier, &name, ball)
        } else if atoms > 1 {
            let share = 1 + rng.below(atoms - 1);
            let (a, b) = (self.part(rng, scope, rank, share), self.part(rng, scope, rank, atoms - share));
            match rng.below(8) {
                0..3 => Formula::and([a, b]),
                3..5 => Formula::or([a, b]),
                5..7 => a.implies(b),
                _ => a.iff(b),
            }
        } else if scope.is_empty() {
            Formula::truth(true)
        } else {
            let (a, b, (relation, arity)) = (variable(rng, scope), pick(rng, scope), pick(rng, self.relations));
            match rng.below(10) {
                0 | 1 => Formula::eq(&a, &b),
                2 if self.radius > 0 => Kind::Dist(a, b, 1 + rng.below(self.radius) as u64).into(),
                _ => Kind::Rel(relation.into(), (0..arity).map(|_| variable(rng, scope)).collect()).into(),
            }
        };
        if rng.below(16) == 0 && !formula.free().is_empty() {
            let def = Def::new("helper", Some(formula.free().to_vec()), formula).unwrap();
            return def.apply(&def.parameters.iter().map(|_| variable(rng, scope)).collect::<Vec<_>>());
        }
        if rng.below(4) == 0 { !formula } else { formula }
    }
}

/// A structure in `class`. Densities are drawn first, so that sparse, full, symmetric and looped ones all occur.
pub fn random_structure(rng: &mut Rng, signature: &Signature, class: Class, size: usize) -> Structure {
    let (symmetric, loops) = (class.graphs || rng.below(3) == 0, !class.graphs && rng.below(2) == 0);
    let (mut near, mut whole) = (vec![std::collections::BTreeSet::new(); size], Structure::numbered(size));
    for (name, arity) in signature.iter() {
        let mut entries = Vec::new();
        for _ in 0..pick(rng, &[0, size.div_ceil(3), size, size, 2 * size, 8 * size]) {
            let tuple: Vec<Element> = (0..arity).map(|_| rng.below(size) as Element).collect();
            let others = |a: Element| tuple.iter().copied().filter(move |&b| b != a);
            let degree = |&a: &Element| near[a as usize].union(&others(a).collect()).count() as u64;
            if (arity != 2 || loops || tuple[0] != tuple[1])
                && tuple.iter().map(degree).max() <= class.degree.or(Some(u64::MAX))
            {
                tuple.iter().for_each(|&a| near[a as usize].extend(others(a)));
                entries.extend(&tuple);
                entries.extend(tuple.iter().rev().filter(|_| symmetric && arity == 2));
            }
        }
        whole = whole.with(name, arity, entries);
    }
    whole
}

/// Paths or stars with random labels. A path has room for what happens only far away, and a star has a high degree.
fn tree_like(rng: &mut Rng, signature: &Signature, class: Class, size: usize) -> Structure {
    let (is_star, gaps) = (class.degree.is_none() && rng.below(3) == 0, pick(rng, &[4, 50]));
    let longest = if class.degree < Some(2) && class.degree.is_some() { 0 } else { size as Element };
    let edges: Vec<[Element; 2]> =
        (1..longest).filter(|_| rng.below(gaps) > 0).map(|a| [a, if is_star { 0 } else { a - 1 }]).collect();
    signature.iter().fold(Structure::numbered(size), |whole, (name, arity)| {
        let (share, is_symmetric) = (pick(rng, &[1, 2, 4, 7]), class.graphs || rng.below(3) == 0);
        let mut entries = Vec::new();
        for &edge in edges.iter().filter(|_| arity > 1) {
            let turn = rng.below(2);
            entries.extend((0..arity).map(|place| edge[(place + turn) % 2]));
            entries.extend([edge[1 - turn], edge[turn]].iter().filter(|_| is_symmetric && arity == 2));
        }
        entries.extend((0..size as Element).filter(|_| arity == 1 && rng.below(8) < share));
        whole.with(name, arity, entries)
    })
}

/// Structures in `class` with up to `largest` elements: several with one, and several with repeated components.
pub fn structures(rng: &mut Rng, signature: &Signature, class: Class, count: usize, largest: usize) -> Vec<Structure> {
    let one = |i: usize| {
        let size = if i < count / 4 { 1 } else { 2 + rng.below(if i.is_multiple_of(2) { 2 } else { largest - 1 }) };
        if i.is_multiple_of(3) && size > 2 {
            let [part, rest] = [0; 2].map(|_| random_structure(rng, signature, class, size / 3));
            union(&[(2, &part), (rng.below(2) as u64, &rest)], &budget()).unwrap()
        } else {
            random_structure(rng, signature, class, size)
        }
    };
    (0..count).map(one).collect()
}

pub fn random_tuple(rng: &mut Rng, structure: &Structure, length: usize) -> Vec<Element> {
    (0..length).map(|_| rng.below(structure.size()) as Element).collect()
}

pub fn holds(def: &Def, structure: &Structure, tuple: &[Element]) -> bool {
    Evaluator::new(structure, &budget()).holds(def, tuple).unwrap()
}

/// The smallest of some random structures on which `output`, as written, differs from `input`.
fn counterexample(input: &Def, output: &Def, class: Class, seed: u64) -> Option<String> {
    let rng = &mut Rng::new(seed);
    let signature = input.full_signature();
    let mut all = structures(rng, &signature, class, 16, 8);
    all.extend([5, 7, 9, 12].map(|size| tree_like(rng, &signature, class, size)));
    all.sort_by_key(Structure::size);
    all.iter().flat_map(|structure| [structure; 2]).find_map(|structure| {
        let tuple = random_tuple(rng, structure, input.parameters.len());
        let differs =
            holds(input, structure, &tuple) != check::holds_as_written(output, structure, &tuple, &budget()).unwrap();
        differs.then(|| format!("{} at {tuple:?}", structure.literal()))
    })
}

/// Formulas that are one step simpler.
fn simpler(formula: &Formula) -> Vec<Formula> {
    let parts = formula.kind.parts();
    let mut found: Vec<Formula> = parts.to_vec();
    for (i, part) in parts.iter().enumerate() {
        for smaller in simpler(part) {
            let mut kind = formula.kind.clone();
            match &mut kind {
                Kind::Not(part) | Kind::Quant(.., part) => *part = smaller,
                Kind::And(parts) | Kind::Or(parts) => parts[i] = smaller,
                Kind::Implies(parts) | Kind::Iff(parts) => parts[i] = smaller,
                _ => {}
            }
            found.push(kind.into());
        }
    }
    found
}

/// Asserts that `transform` keeps the meaning of `input` on the class that it names. A failure is first shrunk.
/// A transformation may decline by running out of its budget; returns whether it did not.
pub fn assert_preserved(rng: &mut Rng, input: &Def, transform: impl Fn(&Def) -> Result<(Def, Class)>) -> bool {
    let seed = rng.next();
    let fault = |input: &Def| match transform(input) {
        Ok((output, class)) => Ok(counterexample(input, &output, class, seed)
            .map(|place| format!("{}\ndiffers on {place} among {class}", text(&output)))),
        Err(error) if error.is_exhaustion() => Err(()),
        Err(error) => Ok(Some(error.message.clone())),
    };
    let (mut input, mut report) = match fault(input) {
        Ok(Some(report)) => (input.clone(), report),
        other => return other.is_ok(),
    };
    let still_fails = |body| Def::new("f", None, body).ok().and_then(|def| Some((fault(&def).ok()??, def)));
    while let Some((smaller_report, smaller)) = simpler(&input.body).into_iter().find_map(still_fails) {
        (input, report) = (smaller, smaller_report);
    }
    panic!("{}\nbecame {report}", text(&input));
}
