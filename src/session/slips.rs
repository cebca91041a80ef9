//! Remarks on what is well-formed, but probably not what was meant. They change no result.
//! `docs/remarks.md` lists them.

use super::context::Context;
use super::outcome::{Effect, Outcome};
use super::state::{State, Value};
use super::tuning::{NAMED_USERS, SEARCHED_USERS, SLIP_VARIABLES};
use super::{digest, users};
use crate::base::{Budget, Map, Set, text};
use crate::logic::{Def, Formula, Name, Quantifier, Syntax, names};
use crate::outcome::Tone;
use crate::structure::generators::Generator;
use crate::syntax::lexemes::{self, Kind, Lexeme};
use crate::syntax::{Expression, Recipe, Scope};

/// What marks a big connective, or a row of variables.
const RANGES: [&str; 8] = ["..", "…", "⋯", "dots", r"\bigwedge", r"\bigvee", "⋀", "⋁"];

/// Reads a text as the formula in question was read.
pub type Reads<'a> = &'a dyn Fn(&str) -> Option<Def>;

pub fn formula(expression: Expression) -> Option<Def> {
    match expression {
        Expression::Formula(def) => Some(def),
        _ => None,
    }
}

/// Adds the remarks on what the statement `text` defines.
pub fn review(context: &Context, text: &str, budget: &Budget, outcome: Outcome) -> Outcome {
    let reads = &|text: &str| formula(context.rehearse(text, budget).ok()?);
    let state = context.state;
    let bindings = outcome.effects.iter().filter_map(|effect| match effect {
        Effect::Bind(name, Some(value)) => Some((name, value)),
        _ => None,
    });
    let bindings: Vec<(&Name, &Value)> = bindings.collect();
    let mut remarks = Vec::new();
    match bindings.first().filter(|_| !text.starts_with(':')) {
        Some((_, Value::Formula(def))) => {
            remarks.extend(in_formula(state, text, def, reads));
            remarks.extend(recursion(state, text, def));
            remarks.extend(equation(state, text, def));
            remarks.extend(unbraced_parameter(def));
        }
        Some((_, Value::Family(family))) => {
            let sample = family.sample(budget).ok().and_then(formula);
            remarks.extend(
                sample
                    .iter()
                    .flat_map(|def| in_formula(state, text, def, reads)),
            );
        }
        Some((_, Value::Structure(_))) if may_define_relations(text) => {
            let defined = context.rehearse(text, budget).map(defined_relations);
            for def in defined.iter().flatten() {
                remarks.extend(in_formula(state, text, def, reads));
            }
        }
        _ => {}
    }
    // The parts of a result that `:family` binds are not names that the user chose.
    let mut chosen = bindings.iter().filter(|(name, _)| &***name != "it");
    if let (Some((name, value)), None) = (chosen.next(), chosen.next()) {
        remarks.extend(left_behind(state, name, value));
    }
    outcome.remark(Tone::Warning, remarks)
}

/// Spares other structures, which may be long, a second reading.
fn may_define_relations(text: &str) -> bool {
    text.split_once("with")
        .is_some_and(|(_, rest)| rest.contains(":="))
}

/// The formulas of `A with R(x) := φ with …`.
fn defined_relations(expression: Expression) -> Vec<Def> {
    let mut defined = Vec::new();
    let Expression::Structure(mut recipe) = expression else {
        return defined;
    };
    loop {
        recipe = match recipe {
            Recipe::Extended(base, ..) => *base,
            Recipe::Defined(base, def, ..) => {
                defined.insert(0, def);
                *base
            }
            _ => return defined,
        }
    }
}

/// The remarks on the quantifiers of `def`, which was read from `text`.
pub fn in_formula(scope: &dyn Scope, text: &str, def: &Def, reads: Reads) -> Vec<String> {
    if def.body.rank == 0 || names::is_name(text) {
        return Vec::new();
    }
    let written = Written {
        text,
        lexemes: lexemes::split(text),
    };
    let is_local = |inner: &Def| {
        scope
            .formula(&inner.name)
            .is_none_or(|own| own.id() != inner.id())
            && written.locals().any(|name| name == &*inner.name)
    };
    let locals = match written.lexemes.iter().any(|own| own.is("where")) {
        true => def.body.definitions(&is_local),
        false => Vec::new(),
    };
    let mut binders = Binders::default();
    for def in locals.iter().filter(|inner| is_local(inner)).chain([def]) {
        binders.visit(&def.body);
    }
    let spare = spare_universal(&def.body);
    let escaped = def.body.free().iter().filter(|_| def.bare);
    let escaped = escaped.filter(|variable| binders.scopes.contains_key(*variable));
    let mut remarks = Vec::new();
    let mut seen = Set::default();
    for variable in escaped.take(SLIP_VARIABLES) {
        if let Some(remark) = written.escape(variable, reads) {
            remarks.push(remark);
            seen.insert(variable);
        }
    }
    let doubtful = binders.doubtful.iter();
    let doubtful = doubtful.filter(|binder| Some(binder.id) != spare);
    let doubtful = doubtful.filter(|binder| seen.insert(&binder.variable));
    let doubtful = doubtful.take(SLIP_VARIABLES);
    remarks.extend(doubtful.filter_map(|binder| written.doubt(binder)));
    remarks
}

/// The `∀z` of a normal form `∃…∀z`, which stands there whether it is used or not.
fn spare_universal(formula: &Formula) -> Option<usize> {
    let mut rest = formula;
    while let Syntax::Quant(Quantifier::Exists, _, None, body) = &rest.syntax {
        rest = body;
    }
    let is_centre = |name: &str| name.trim_end_matches(|c: char| !c.is_alphabetic()) == "z";
    matches!(&rest.syntax, Syntax::Quant(Quantifier::Forall, name, None, _) if is_centre(name))
        .then(|| rest.id())
}

/// A quantifier, and what became of its variable.
struct Binder {
    id: usize,
    variable: Name,
    is_used: bool,
    /// Whether a relation of the same name is applied in its scope.
    is_applied: bool,
    /// Whether a quantifier in its scope binds the same name.
    is_hidden: bool,
}

/// One pass over a formula, as asking each quantifier for its free variables would be quadratic.
#[derive(Default)]
struct Binders {
    /// For each name that is bound somewhere, its quantifiers around the current place.
    scopes: Map<Name, Vec<Binder>>,
    doubtful: Vec<Binder>,
}

impl Binders {
    fn innermost(&mut self, name: &Name) -> Option<&mut Binder> {
        self.scopes.get_mut(name)?.last_mut()
    }

    fn visit(&mut self, formula: &Formula) {
        for variable in formula.syntax.variables() {
            if let Some(binder) = self.innermost(variable) {
                binder.is_used = true;
            }
        }
        if let Syntax::Rel(relation, _) = &formula.syntax
            && let Some(binder) = self.innermost(relation)
        {
            binder.is_applied = true;
        }
        let Syntax::Quant(_, variable, _, body) = &formula.syntax else {
            return formula
                .syntax
                .parts()
                .iter()
                .for_each(|part| self.visit(part));
        };
        if let Some(outer) = self.innermost(variable) {
            outer.is_hidden = true;
        }
        self.scopes
            .entry(variable.clone())
            .or_default()
            .push(Binder {
                id: formula.id(),
                variable: variable.clone(),
                // `∃≥3 x ⊤` counts the elements.
                is_used: matches!(body.syntax, Syntax::Const(_)),
                is_applied: false,
                is_hidden: false,
            });
        self.visit(body);
        let binder = self.scopes.get_mut(variable).and_then(Vec::pop);
        let is_set = |own: &Binder| own.is_applied && own.variable.starts_with(char::is_uppercase);
        self.doubtful
            .extend(binder.filter(|own| !own.is_used || is_set(own)));
    }
}

/// A formula as it was typed.
struct Written<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme<'a>>,
}

impl Written<'_> {
    /// The names that are defined after `where`.
    fn locals(&self) -> impl Iterator<Item = &str> {
        let pairs = self.lexemes.windows(2);
        pairs.filter_map(|pair| pair[0].is("where ;").then_some(pair[1].text))
    }

    /// For each quantifier that starts with `variable`: the place of its sign, and where the
    /// variable ends.
    fn quantifiers(&self, variable: &str) -> impl Iterator<Item = (usize, usize)> {
        let signs = self.lexemes.iter().enumerate();
        let signs = signs.filter(|(_, own)| own.kind == Kind::Quantifier);
        signs.filter_map(move |(i, _)| {
            let name = self.lexemes[lexemes::first_variable(&self.lexemes, i)..].first()?;
            if spelling(name).trim_start_matches('_') == variable {
                return Some((i, name.end()));
            }
            // As in `∃yE(x,y)`.
            let rest = name.text.strip_prefix(variable)?;
            let is_joined = rest.starts_with(char::is_uppercase);
            is_joined.then_some((i, name.start + variable.len()))
        })
    }

    /// A remark if a dot after some quantifier would bind the free `variable`.
    fn escape(&self, variable: &Name, reads: Reads) -> Option<String> {
        let mut candidates = self.quantifiers(variable).take(SLIP_VARIABLES);
        candidates.find_map(|(i, mut end)| {
            let mut start = self.lexemes[i].start;
            let mut rest = self.lexemes[i..].iter().skip_while(|own| own.start < end);
            let next = rest.next()?;
            if next.kind == Kind::Within {
                end = rest.find(|own| own.is(")"))?.end();
            }
            let quantifier = &self.text[start..end];
            if next.is(")") {
                start = self.lexemes[i.checked_sub(1)?].start;
                end = next.end();
            }
            let dotted = format!("{}{quantifier}. {}", &self.text[..start], &self.text[end..]);
            (!reads(&dotted)?.body.free().contains(variable)).then(|| {
                format!(
                    "the last `{variable}` is free: without a dot, `{quantifier}` takes only the \
                     next operand; `{quantifier}.` reaches as far right as it can"
                )
            })
        })
    }

    fn doubt(&self, binder: &Binder) -> Option<String> {
        let name = &binder.variable;
        if !self.lexemes.iter().any(|own| own.kind == Kind::Quantifier) {
            return None;
        }
        if binder.is_applied {
            return Some(format!(
                "quantifying over a set or a relation is second-order: the bound `{name}` was \
                 taken as an element, and `{name}(…)` as a relation of the structure; to ask \
                 whether some structure has such a relation, drop the quantifier and use `:sat`"
            ));
        }
        // A range that is empty for this number leaves variables unused that are written twice.
        let has_range = RANGES.iter().any(|sign| self.text.contains(sign));
        let mentions = self.lexemes.iter().filter(|own| spelling(own) == **name);
        if has_range && (name.contains('_') || mentions.count() != 1) {
            return None;
        }
        Some(if binder.is_hidden {
            format!(
                "the outer `{name}` is never used, as an inner quantifier binds `{name}` again; \
                 give one of them another name"
            )
        } else {
            format!(
                "`{name}` was taken as a bound variable, but is never used; use it, or leave it out"
            )
        })
    }
}

/// The name that a lexeme stands for.
fn spelling(lexeme: &Lexeme) -> String {
    lexeme.text.replace(['{', '}'], "")
}

/// A remark if a new name is applied in its own definition.
fn recursion(state: &State, text: &str, def: &Def) -> Option<String> {
    let name = &*def.name;
    // `E(x,y) := E(x,y) | E(y,x)` builds on a relation that structures do have.
    let is_relation = || name == "E" || state.stored().any(|(_, own)| own.relation(name).is_some());
    if def.signature.arity(name).is_none() || state.hides(name) || is_relation() {
        return None;
    }
    // So does `Below(x,y) := Below(y,x)`.
    let is_variant = def.body.rank == 0 && def.signature.count() == 1;
    if is_variant && name.starts_with(char::is_uppercase) {
        return None;
    }
    let lexemes = lexemes::split(text);
    let mentions = lexemes.iter().filter(|own| spelling(own) == name);
    (mentions.count() > 1).then(|| {
        format!(
            "`{name}` uses itself, but first-order logic has no recursion: the inner `{name}` was \
             taken as a relation symbol; for a fixed number of steps, define a family: \
             `{name}_{{0}}`, and `{name}_{{n}}` from `{name}_{{n-1}}`"
        )
    })
}

/// A remark on `f = g`, where `g` names a value.
fn equation(state: &State, text: &str, def: &Def) -> Option<String> {
    let Syntax::Eq(left, right) = &def.body.syntax else {
        return None;
    };
    let is_alone = text.starts_with(&**left) && !names::is_name(text) && &*def.name == "it";
    (is_alone && state.get(right).is_some()).then(|| {
        format!(
            "`{left}` and `{right}` were taken as variables; `{left} := {right}` defines a name, \
             and `:equiv` compares formulas"
        )
    })
}

/// A remark on `C_n := cycle(n)`, where the subscript is also a free variable.
fn unbraced_parameter(def: &Def) -> Option<String> {
    let (stem, subscript) = def.name.rsplit_once('_')?;
    let is_free = def.bare && def.parameters.iter().any(|own| &**own == subscript);
    let is_generator = |relation: &Name| Generator::find(relation).is_some();
    (is_free && def.signature.names().any(is_generator)).then(|| {
        format!(
            "`{subscript}` was taken as a variable, so this is a formula; for a family of \
             structures, write `{stem}_{{{subscript}}} := …`"
        )
    })
}

/// A remark if `name` gets another value, while other formulas keep the old one.
fn left_behind(state: &State, name: &Name, value: &Value) -> Option<String> {
    let Some(Value::Formula(old)) = state.get(name) else {
        return None;
    };
    state.users.of(old).next()?;
    if matches!(value, Value::Formula(new) if is_same(old, new)) {
        return None;
    }
    let mut stale = vec![old];
    let mut seen = Set::from_iter([name]);
    let mut searched = 0;
    let mut next = 0;
    while let Some(&used) = stale.get(next).filter(|_| stale.len() <= NAMED_USERS + 1) {
        next += 1;
        let known = stale.len();
        for user in state.users.of(used).take(SEARCHED_USERS - searched) {
            searched += 1;
            if let Some(Value::Formula(def)) = state.get(user)
                && stale.len() <= NAMED_USERS + 1
                && !seen.contains(user)
                && uses(state, def, used)
            {
                seen.insert(user);
                stale.push(def);
            }
        }
        stale[known..].reverse();
    }
    let named = stale[1..].iter().take(NAMED_USERS);
    let mut named: Vec<String> = named.map(|def| format!("`{}`", def.name)).collect();
    named.extend((stale.len() > NAMED_USERS + 1).then(|| "others".into()));
    Some(match named.split_last()? {
        (only, []) => {
            format!("{only} still uses the old `{name}`; define it again to use the new one")
        }
        (last, others) => format!(
            "{} and {last} still use the old `{name}`; define them again to use the new one",
            text::joined(others, ", ")
        ),
    })
}

fn uses(state: &State, user: &Def, used: &Def) -> bool {
    let named = users::used_by(user, |name| state.get(name).is_some());
    named
        .iter()
        .any(|def| def.name == used.name && is_same(def, used))
}

fn is_same(a: &Def, b: &Def) -> bool {
    a.id() == b.id() || digest::of_definition(a) == digest::of_definition(b)
}
