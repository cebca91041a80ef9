//! Mistakes in a quantifier: its word, its threshold, its variables, its range and its dot.

use super::draft::{Draft, Repair, quoted};
use crate::base::{Fault, text};
use crate::syntax::lexemes::{self, Kind, Lexeme};

/// The lexeme after the quantifier at `i` and its threshold.
fn first_variable(draft: &Draft, i: usize) -> Option<usize> {
    (draft.kind(i) == Kind::Quantifier).then(|| lexemes::first_variable(&draft.lexemes, i))
}

/// The lexeme after a list of variables that starts at `first`.
fn after_variables(draft: &Draft, first: usize) -> usize {
    draft.skip(first, |own| own.kind == Kind::Name || own.is(","))
}

/// `for all x`, `there exists x`, `Forall x`, `exist x`.
pub fn misspelt(draft: &Draft, i: usize) -> Option<Repair> {
    let words = [i, i + 1].map(|j| draft.at(j).text.to_lowercase());
    let (length, meant) = match [words[0].as_str(), words[1].as_str()] {
        _ if draft.kind(i) != Kind::Name && !draft.at(i).is("∄ \\nexists") => return None,
        ["for", "all" | "every" | "each" | "any"] => (2, "forall"),
        ["for", "some"] | ["there", "exists" | "exist" | "is"] => (2, "exists"),
        ["all" | "every" | "each" | "foreach" | "forall", _] => (1, "forall"),
        ["some" | "ex" | "exists", _] => (1, "exists"),
        ["no" | "∄" | "\\nexists", _] => (1, "!exists"),
        ["a", _] if draft.at(i + 2).is(". :") => (1, "forall"),
        ["e", _] if draft.at(i + 2).is(". :") => (1, "exists"),
        [word, _] => (1, text::closest(word, ["forall", "exists"])?),
    };
    let next = draft.at(i + length);
    matches!(next.kind, Kind::Name | Kind::Comparison).then(|| {
        let cause = format!(
            "{} is not a quantifier",
            quoted(draft.source(i, i + length))
        );
        let advice = format!("it is spelt `{meant}`");
        Repair::new(draft.span(i, i + length), cause, advice).replace(meant)
    })
}

/// `exists 2 x`, `exists x >= 2`, `exists at least 2 x`, `forall>=2 x`.
pub fn threshold(draft: &Draft, i: usize) -> Option<Repair> {
    let first = first_variable(draft, i)?;
    if draft.at(i).is_universal() {
        return (first > i + 1 && draft.before(first).kind == Kind::Number).then(|| {
            let advice = "only `exists` counts";
            Repair::new(draft.span(i, first), "`forall` takes no number", advice)
                .edit(draft.at(i).span(), "exists")
        });
    }
    let words = draft.skip(i + 1, |own| own.is("at least most exactly"));
    let (end, written) = if draft.kind(words) == Kind::Number {
        let sign = match draft.before(words).text {
            "most" => "<=",
            "exactly" => "=",
            _ => ">=",
        };
        (words + 1, format!("{sign}{}", draft.at(words).text))
    } else if draft.at(i + 1).is("unique") && draft.kind(i + 2) == Kind::Name {
        (i + 2, "=1".into())
    } else if draft.kind(i + 2) == Kind::Comparison && draft.kind(i + 3) == Kind::Number {
        let [variable, sign, number] = [1, 2, 3].map(|j| draft.at(i + j).text);
        (i + 4, format!("{sign}{number} {variable}"))
    } else {
        return None;
    };
    let cause = "a count needs `>=`, `=` or `<=` right after `exists`";
    let repair = Repair::new(draft.span(i + 1, end), cause, "for example");
    Some(repair.edit(draft.at(i).end()..draft.before(end).end(), written))
}

/// `exists y in N(x)`.
pub fn no_radius(draft: &Draft, i: usize) -> Option<Repair> {
    let is_ball = draft.before(i).kind == Kind::Within && draft.at(i + 1).is("(");
    (is_ball && draft.at(i).is("N")).then(|| {
        let advice = "for the centre and its neighbours, write";
        Repair::new(draft.at(i).span(), "this ball has no radius", advice).replace("N1")
    })
}

/// `forall x in A. φ` and `exists y != x. φ`.
pub fn restricted(draft: &Draft, i: usize) -> Option<Repair> {
    let first = first_variable(draft, i)?;
    let sign = after_variables(draft, first);
    let bound = draft.at(sign + 1);
    let is_set = draft.kind(sign) == Kind::Within;
    let is_bound = is_set || draft.kind(sign) == Kind::Comparison;
    let is_ball = bound.text.starts_with('N') && draft.at(sign + 2).is("( {");
    if sign == first || !is_bound || is_ball || bound.kind != Kind::Name {
        return None;
    }
    let body = sign + 2 + usize::from(draft.at(sign + 2).is(". : ,"));
    let place = draft.span(sign, sign + 2);
    let range = draft.before(sign).end()..draft.at(body).start;
    if is_set && draft.scope.has_structure(bound.text) {
        let cause = format!("a formula cannot name the structure {}", quoted(bound.text));
        let advice = "a quantifier ranges over whichever structure `:eval` is given";
        return Some(Repair::new(place, cause, advice).edit(range, ". "));
    }
    let variables = (first..sign).filter(|&j| draft.kind(j) == Kind::Name);
    let guards = variables.map(|j| match draft.at(j).text {
        variable if is_set => format!("{}({variable})", bound.text),
        variable => format!("{variable} {} {}", draft.at(sign).text, bound.text),
    });
    let guard = text::joined(guards, " & ");
    let joint = if draft.at(i).is_universal() {
        "->"
    } else {
        "&"
    };
    let end = draft.reach(body);
    let is_compound = (body..end).any(|j| draft.kind(j) == Kind::Connective);
    let is_bracketed = draft.kind(body) == Kind::Open && draft.reach(body + 1) + 1 == end;
    let [open, close] = match is_compound && !is_bracketed {
        true => ["(", ")"],
        false => ["", ""],
    };
    let cause = "only a ball such as `N2(x)` can restrict a quantifier";
    let advice = if is_set {
        "leave out the set if it is the universe, or else make it a relation"
    } else {
        "put the condition in the formula"
    };
    let repair = Repair::new(place, cause, advice).edit(range, format!(". {guard} {joint} {open}"));
    Some(repair.insert(draft.before(end).end(), close))
}

/// `forall. L(x)` and `exists L(x)`.
pub fn no_variable(draft: &Draft, i: usize) -> Option<Repair> {
    let first = first_variable(draft, i)?;
    let is_atom = draft.after_application(first).is_some()
        && draft.at(first).text.starts_with(char::is_uppercase);
    if draft.kind(first) == Kind::Name && !is_atom {
        return None;
    }
    let is_new = |j: &usize| {
        let own = draft.at(*j);
        let is_variable = own.kind == Kind::Name && !draft.at(j + 1).is("(");
        is_variable && !draft.is_defined(*j) && (0..i).all(|k| draft.at(k).text != own.text)
    };
    let variable = match (first..draft.reach(first)).find(is_new) {
        Some(j) => draft.at(j).text.into(),
        None => draft.fresh_variables().next()?,
    };
    let dot = if draft.at(first).is(". :") { "" } else { ". " };
    let place = draft.span(i, first);
    let cause = format!("{} has no variable", quoted(draft.source(i, first)));
    let repair = Repair::new(place.clone(), cause, "name the variable that it binds");
    Some(repair.edit(
        place.end..draft.at(first).start,
        format!(" {variable}{dot}"),
    ))
}

/// `forall x, φ` and `exists x such that φ`.
pub fn wrong_dot(draft: &Draft, i: usize) -> Option<Repair> {
    let first = first_variable(draft, i)?;
    let is_word = |own: Lexeme| own.is("such that st s.t holds");
    let end = draft.skip(first, |own| {
        (own.kind == Kind::Name && !is_word(own)) || own.is(",")
    });
    let (sign, after) = if draft.source(end.saturating_sub(1), end + 3) == "s.t." {
        (end - 1, end + 3)
    } else if is_word(draft.at(end)) {
        (end, draft.skip(end, is_word))
    } else if draft.at(end).is("; | : • · with where -> .. =>") {
        (end, end + 1)
    } else {
        let comma = (first..end).rfind(|&j| draft.at(j).is(","))?;
        (end <= comma + 2).then_some((comma, comma + 1))?
    };
    (sign > first).then(|| {
        let written = quoted(draft.source(sign, after));
        let cause = format!("{written} does not end the variables of a quantifier");
        Repair::new(draft.span(sign, after), cause, "a dot does")
            .edit(draft.before(sign).end()..draft.at(after).start, ". ")
    })
}

/// `forall x y E(x,y)`, and a variable that is free for want of a dot.
pub fn no_dot(draft: &Draft, i: usize) -> Option<Repair> {
    let first = first_variable(draft, i)?;
    if draft.error.fault == Fault::Name {
        let variable = draft.at(first).text;
        let is_escape = variable == draft.at(draft.stop).text && first < draft.stop;
        return is_escape.then(|| {
            let advice = "without a dot, a quantifier takes only the next operand; with one it \
                          reaches to the end";
            Repair::advising(draft.at(draft.stop).span(), advice).insert(draft.at(first).end(), ".")
        });
    }
    let mut end = after_variables(draft, first);
    // The last name may start the body.
    let is_applied = draft.at(end).is("(") && draft.before(end).end() == draft.at(end).start;
    if is_applied || !draft.starts_formula(end) {
        end -= 1;
    }
    let is_used = |j: usize| {
        let mut body = draft.lexemes.iter().skip(end);
        draft.at(j).is(",") || body.any(|own| own.text.contains(draft.at(j).text))
    };
    // A longer word that never comes again is no variable, and a dot would hide the real mistake.
    let is_variable = |j: usize| is_used(j) || draft.at(j).text.chars().count() == 1;
    (end > first + 1 && (first..end).all(is_variable) && !draft.at(end + 1).is(".")).then(|| {
        let cause = "without a dot, a quantifier binds only one variable";
        Repair::new(
            draft.span(i, end),
            cause,
            "a quantifier needs its dot after several",
        )
        .insert(draft.before(end).end(), ".")
    })
}
