//! Mistakes on the left of a definition, and in its sign.

use super::draft::{Draft, GAP, Repair, quoted};
use crate::base::{Fault, text};
use crate::syntax::lexemes::Kind;

/// The lexeme after the name and the parameters that start the statement.
fn after_head(draft: &Draft) -> Option<usize> {
    (draft.kind(0) == Kind::Name).then(|| draft.after_application(0).unwrap_or(1))
}

/// The first `:=`, unless it belongs to a `where` or a `with`.
fn own_sign(draft: &Draft) -> Option<usize> {
    let sign = draft.skip(0, |own| own.kind != Kind::Define && !own.is("where with"));
    (draft.kind(sign) == Kind::Define).then_some(sign)
}

/// `f = …`, `f(x) == …`, `f : = …`, also after `where`.
pub fn wrong_sign(draft: &Draft, i: usize) -> Option<Repair> {
    let is_first = i == 0 && own_sign(draft).is_none();
    if draft.kind(i) != Kind::Name || !(is_first || draft.before(i).is("where with ;")) {
        return None;
    }
    let sign = draft.after_application(i).unwrap_or(i + 1);
    if !draft
        .at(sign)
        .is(r"= == : =: ::= <- ≡ ≝ ≜ \equiv \triangleq")
    {
        return None;
    }
    let is_split = draft.at(sign).is(":") && draft.at(sign + 1).is("= - <=> <-> ⇔ ↔");
    let end = sign + 1 + usize::from(is_split);
    // `x = y` and `s(x) = s(y)` may start a formula.
    let is_lower = draft.at(end).text.starts_with(char::is_lowercase);
    let rest = draft.after_application(end).unwrap_or(end + 1);
    let may_compare = draft.at(sign).is("= ==")
        && !draft.at(rest).is("{")
        && (draft.kind(end) == Kind::Number || (is_lower && draft.kind(end) == Kind::Name));
    let cause = format!("{} does not define a name", quoted(draft.source(sign, end)));
    let blank = if draft.before(sign).end() == draft.at(sign).start {
        ""
    } else {
        " "
    };
    let repair = Repair::new(draft.span(sign, end), cause, "a definition takes `:=`");
    let place = draft.before(sign).end()..draft.before(end).end();
    let repair = repair.edit(place, format!("{blank}:="));
    Some(repair.sure(!may_compare))
}

/// `let f := …`, `has-root := …` and `2col := …`.
pub fn wrong_name(draft: &Draft, i: usize) -> Option<Repair> {
    let sign = own_sign(draft).filter(|_| i == 0)?;
    let end = draft.skip(0, |own| own.kind != Kind::Define && !own.is("("));
    if sign == 0 {
        let repair = Repair::new(
            draft.at(0).span(),
            "this definition has no name",
            "give it one",
        );
        return Some(repair.insert(draft.at(0).start, "f "));
    }
    if end < 2 {
        return None;
    }
    if draft.at(0).is("let def define Let var formula") {
        let cause = format!("a definition needs no `{}`", draft.at(0).text);
        let repair = Repair::new(draft.at(0).span(), cause, "start with the name");
        return Some(
            repair
                .edit(draft.at(0).start..draft.at(1).start, "")
                .sure(true),
        );
    }
    let words = draft.lexemes[..end].iter();
    if words.clone().any(|own| own.kind == Kind::Open) {
        return None;
    }
    let words = words.filter(|own| own.text.starts_with(char::is_alphanumeric));
    let mut words: Vec<&str> = words.map(|own| own.text).collect();
    if draft.kind(0) == Kind::Number {
        words.rotate_left(1);
    }
    let cause = format!("{} cannot be a name", quoted(draft.source(0, end)));
    let advice = "a name is one word that starts with a letter";
    Some(Repair::new(draft.span(0, end), cause, advice).replace(text::joined(words, "_")))
}

/// `f := x := y`.
pub fn second_sign(draft: &Draft, i: usize) -> Option<Repair> {
    (i == draft.stop && draft.kind(i) == Kind::Define && own_sign(draft)? < i).then(|| {
        let advice = "give each its own line; to compare variables, write `=`";
        Repair::new(
            draft.at(i).span(),
            "a statement makes one definition",
            advice,
        )
        .edit(draft.before(i).start..draft.text.len(), GAP)
        .described()
    })
}

/// `f := L(x) & f`, where there is no older `f`.
pub fn own_name(draft: &Draft, i: usize) -> Option<Repair> {
    let name = draft.at(0).text;
    let is_own = i == draft.stop && i > after_head(draft)? && draft.at(i).text == name;
    let is_unknown = !draft.is_defined(0) && !draft.scope.has_structure(name);
    let is_bare = draft.after_application(i).is_none();
    (is_own && is_unknown && is_bare && draft.error.fault == Fault::Name).then(|| {
        let cause = format!("`{name}` uses itself, but first-order logic has no recursion");
        let advice = format!(
            "for a fixed number of steps, define a family: `{name}_{{0}}`, and `{name}_{{n}}` \
             from `{name}_{{n-1}}`"
        );
        let repair = Repair::new(draft.at(i).span(), cause, advice);
        repair.replace(GAP).sure(true).described()
    })
}
