//! Atoms that are written as mathematics allows and the grammar does not, and faulty arguments.

use super::draft::{Draft, Repair, quoted};
use crate::base::text;
use crate::syntax::lexemes::Kind;

/// The text in brackets, unless the lexemes from `first` to `end` have the formula to themselves.
pub fn enclosed(draft: &Draft, first: usize, end: usize, formula: String) -> String {
    let before = draft.before(first);
    let is_first = matches!(before.kind, Kind::Edge | Kind::Define | Kind::Open) || before.is(".");
    match is_first && matches!(draft.kind(end), Kind::Edge | Kind::Close) {
        true => formula,
        false => format!("({formula})"),
    }
}

/// `dist(x,y) = 2`, and `dist(x,y)` alone.
pub fn exact_distance(draft: &Draft, i: usize) -> Option<Repair> {
    let sign = draft.after_application(i)?;
    let call = draft.source(i, sign);
    let number = draft.at(sign + 1).text;
    if draft.at(i).is("d distance Dist") && draft.kind(sign) == Kind::Comparison {
        let cause = format!("there is no function `{}`", draft.at(i).text);
        return Some(
            Repair::new(draft.at(i).span(), cause, "the distance is `dist`").replace("dist"),
        );
    }
    if !draft.at(i).is("dist") {
        return None;
    }
    if draft.kind(sign) != Kind::Comparison && !draft.at(sign).is("==") {
        let cause = "a distance is a number, not a formula";
        let repair = Repair::new(draft.span(i, sign), cause, "compare it with a number");
        return Some(repair.insert(draft.before(sign).end(), " <= 1"));
    }
    let both = match draft.at(sign).text {
        "=" | "==" => format!("{call} <= {number} & {call} >= {number}"),
        "!=" | "≠" => format!("{call} < {number} | {call} > {number}"),
        _ => return None,
    };
    let cause = "a distance is compared with `<=`, `<`, `>=` or `>`";
    let repair = Repair::new(draft.at(sign).span(), cause, "use two of them");
    Some(repair.edit(draft.span(i, sign + 2), enclosed(draft, i, sign + 2, both)))
}

/// `x in L`, `(x,y) ∈ E` and `y ∉ N2(x)`.
pub fn membership(draft: &Draft, i: usize) -> Option<Repair> {
    let is_denied = draft.at(i).is(r"∉ \notin notin");
    if !(is_denied || draft.kind(i) == Kind::Within) || draft.kind(i + 1) != Kind::Name {
        return None;
    }
    let has_not = draft.before(i).kind == Kind::Not;
    let end = i - usize::from(has_not);
    let (first, arguments) = if draft.before(end).is(")") {
        let open = (0..end).rfind(|&j| draft.at(j).is("("))?;
        (open, draft.source(open + 1, end - 1))
    } else {
        (end.checked_sub(1)?, draft.before(end).text)
    };
    if draft.before(first).kind == Kind::Quantifier {
        return None;
    }
    let not = if is_denied || has_not { "!" } else { "" };
    let set = draft.at(i + 1).text;
    let Some(after) = draft.after_application(i + 1) else {
        let advice = "a set is a relation, and is applied to its members";
        let repair = Repair::new(
            draft.span(first, i + 2),
            "there is no test for membership",
            advice,
        );
        return Some(repair.replace(format!("{not}{set}({arguments})")));
    };
    let radius = set.strip_prefix('N')?.chars().map(text::raise);
    let radius: String = radius.filter(char::is_ascii_digit).collect();
    let centre = draft.source(i + 3, after - 1);
    let sign = if not.is_empty() { "<=" } else { ">" };
    let cause = "a ball stands only after the variable of a quantifier";
    let repair = Repair::new(
        draft.span(first, after),
        cause,
        "elsewhere, use the distance",
    );
    Some(repair.replace(format!("dist({centre},{arguments}) {sign} {radius}")))
}

/// `x < y < z`, and `x != y != z`, which is taken to mean that all differ.
pub fn chained(draft: &Draft, i: usize) -> Option<Repair> {
    let links = |j: usize| draft.kind(j + 1) == Kind::Comparison && draft.kind(j + 2) == Kind::Name;
    if draft.kind(i) != Kind::Name || draft.before(i).kind == Kind::Comparison {
        return None;
    }
    let starts: Vec<usize> = (i..).step_by(2).take_while(|&j| links(j)).collect();
    let end = starts.get(1..)?.last()? + 3;
    let mut atoms: Vec<String> = Vec::new();
    for (n, &j) in starts.iter().enumerate() {
        let all_differ = starts.iter().all(|&k| draft.at(k + 1).is(r"!= ≠ \neq \ne"));
        let lefts = if all_differ {
            &starts[..=n]
        } else {
            &starts[n..=n]
        };
        let right = draft.source(j + 1, j + 3);
        atoms.extend(
            lefts
                .iter()
                .map(|&k| format!("{} {right}", draft.at(k).text)),
        );
    }
    let repair = Repair::new(
        draft.span(i, end),
        "comparisons cannot be chained",
        "join them with `&`",
    );
    Some(repair.replace(enclosed(draft, i, end, atoms.join(" & "))))
}

/// `x, y != z`.
pub fn listed_sides(draft: &Draft, i: usize) -> Option<Repair> {
    let kinds = [0, 2, 3, 4].map(|j| draft.kind(i + j));
    let is_list = kinds == [Kind::Name, Kind::Name, Kind::Comparison, Kind::Name];
    (is_list && draft.at(i + 1).is(",")).then(|| {
        let right = draft.source(i + 3, i + 5);
        let both = format!(
            "{} {right} & {}",
            draft.at(i).text,
            draft.source(i + 2, i + 5)
        );
        let cause = "a comparison has one variable on each side";
        Repair::new(draft.span(i, i + 5), cause, "make one for each").replace(enclosed(
            draft,
            i,
            i + 5,
            both,
        ))
    })
}

/// `E(x y)`, `E(x;y)`, `E(x,)`, `E(x)(y)`, `P()` and `L(!x)`.
pub fn arguments(draft: &Draft, i: usize) -> Option<Repair> {
    let mut end = draft.after_application(i)?;
    while draft.at(end).is("(") && draft.at(end + 2).is(")") {
        end += 3;
    }
    if !(i..=end).contains(&draft.stop) || draft.before(i).kind == Kind::Quantifier {
        return None;
    }
    let name = quoted(draft.at(i).text);
    let inside = draft.lexemes.get(i + 2..end - 1)?;
    let place = draft.span(i + 1, end);
    let mut variables: Vec<String> = Vec::new();
    for own in inside.iter().filter(|own| own.kind == Kind::Name) {
        variables.push(own.text.into());
    }
    if inside
        .iter()
        .any(|own| matches!(own.kind, Kind::Not | Kind::Connective))
    {
        let cause = format!("the arguments of {name} are variables, not formulas");
        let advice = "put connectives outside the atom, as in `!L(x)` or `L(x) & L(y)`";
        let repair = Repair::new(place, cause, advice);
        return Some(
            repair
                .replace(format!("({})", variables.first()?))
                .described(),
        );
    }
    let commas = inside.iter().filter(|own| own.is(",")).count();
    let (cause, advice) = if variables.len() <= commas {
        let missing = commas + 1 - variables.len();
        variables.extend(draft.fresh_variables().take(missing));
        (
            format!("an argument of {name} is missing"),
            "each place takes a variable",
        )
    } else if inside
        .iter()
        .all(|own| own.kind == Kind::Name || own.is(", ; . ( )"))
    {
        (
            format!("the arguments of {name} need commas between them"),
            "write",
        )
    } else {
        return None;
    };
    Some(Repair::new(place, cause, advice).replace(format!("({})", variables.join(","))))
}

/// `E x y` and `L x`.
pub fn no_brackets(draft: &Draft, i: usize) -> Option<Repair> {
    let is_relation = draft.at(i).text.starts_with(char::is_uppercase) || draft.is_defined(i);
    let end = draft.skip(i + 1, |own| own.kind == Kind::Name || own.is(","));
    (is_relation && end > i + 1 && !draft.at(end).is("(")).then(|| {
        let variables = (i + 1..end).filter(|&j| draft.kind(j) == Kind::Name);
        let variables = text::joined(variables.map(|j| draft.at(j).text), ",");
        let name = draft.at(i).text;
        let cause = format!("the arguments of {} need brackets", quoted(name));
        let end =
            end + usize::from(draft.at(end).is(")") && draft.error.message.contains("closes"));
        Repair::new(draft.span(i, end), cause, "write").replace(format!("{name}({variables})"))
    })
}
