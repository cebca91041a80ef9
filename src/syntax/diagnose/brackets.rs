//! Brackets that are missing, left over, or of the wrong shape.

use super::draft::{Draft, Repair, quoted};
use crate::syntax::lexemes::Kind;

fn closer(opener: &str) -> &'static str {
    match opener {
        "[" => "]",
        "{" => "}",
        _ => ")",
    }
}

/// The brackets that are open just before `i`.
fn open_before(draft: &Draft, i: usize) -> Vec<usize> {
    let mut open = Vec::new();
    for j in 0..i {
        match draft.kind(j) {
            Kind::Open => open.push(j),
            Kind::Close => drop(open.pop()),
            _ => {}
        }
    }
    open
}

/// `(E(x,y & L(x))`, where counting would blame the first bracket.
pub fn open_arguments(draft: &Draft, i: usize) -> Option<Repair> {
    draft.after_application(i)?;
    let mut end = i + 3;
    while draft.at(end).is(",") {
        end += 2;
    }
    let is_list = draft.kind(i + 2) == Kind::Name && draft.before(end).kind == Kind::Name;
    let is_cut = matches!(draft.kind(end), Kind::Connective | Kind::Edge);
    if !is_list || !is_cut || draft.before(i).kind == Kind::Quantifier {
        return None;
    }
    let cause = format!("the `(` of {} is never closed", quoted(draft.at(i).text));
    let repair = Repair::new(draft.at(i + 1).span(), cause, "close it");
    Some(repair.insert(draft.before(end).end(), ")"))
}

/// `(L(x)`, `L(x))` and `(L(x)]`.
pub fn unbalanced(draft: &Draft, i: usize) -> Option<Repair> {
    let own = draft.at(i);
    if own.kind == Kind::Open && draft.reach(i + 1) == draft.lexemes.len() {
        let cause = format!("this `{}` is never closed", own.text);
        let repair = Repair::new(own.span(), cause, "if it reaches to the end, write");
        return Some(repair.insert(draft.at(usize::MAX).start, closer(own.text)));
    }
    if own.kind != Kind::Close {
        return None;
    }
    let Some(opener) = open_before(draft, i).pop().map(|j| draft.at(j).text) else {
        let cause = format!("this `{}` closes nothing", own.text);
        let advice = "open it somewhere, or leave it out";
        return Some(Repair::new(own.span(), cause, advice).replace(""));
    };
    (closer(opener) != own.text).then(|| {
        let cause = format!("this `{}` meets an open `{opener}`", own.text);
        let advice = format!("close it with `{}`", closer(opener));
        Repair::new(own.span(), cause, advice).replace(closer(opener))
    })
}

/// `E[x,y]` and `{L(x) | M(x)}`.
pub fn wrong_shape(draft: &Draft, i: usize) -> Option<Repair> {
    let own = draft.at(i);
    own.is("[ {").then(|| {
        let cause = format!("`{}` cannot stand here", own.text);
        Repair::new(own.span(), cause, "use round brackets")
            .replace("(")
            .edit(draft.at(draft.reach(i + 1)).span(), ")")
    })
}
