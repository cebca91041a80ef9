//! Connectives that are missing, lack an operand, or come from another language.

use super::draft::{Draft, GAP, Repair, quoted};
use crate::base::text;
use crate::logic::names;
use crate::syntax::lexemes::{self, Kind};

/// Signs and words from elsewhere, what they mean, and how it is written here.
const FOREIGN: &[(&str, &str, &str)] = &[
    (r"== === ≈ \approx equals is", "equality", "="),
    ("<> /= =/= ~= !==", "inequality", "!="),
    (r"AND And ^ * · ∩ \cap \cdot \& but", "“and”", "&"),
    (r"OR Or v V + ∪ \cup", "“or”", "|"),
    ("NOT Not - − neg", "“not”", "!"),
    (
        r"implies IMPLIES then --> ==> ⊃ \supset > ⊢ ↦ \mapsto",
        "implication",
        "->",
    ),
    (r"iff IFF <--> <==> ≡ \equiv", "equivalence", "<->"),
    ("True TRUE T 1", "truth", "true"),
    ("False FALSE F 0", "falsity", "false"),
];

/// `x == y`, `φ implies ψ`, `True`.
pub fn foreign(draft: &Draft, i: usize) -> Option<Repair> {
    let own = draft.at(i);
    if own.is(r"xor XOR ⊕ \oplus <- ← \leftarrow") {
        let advice = match own.is(r"<- ← \leftarrow") {
            true => "turn it round: `b -> a`",
            false => "for “exactly one of a and b”, write `!(a <-> b)`",
        };
        let repair = Repair::new(own.span(), format!("there is no `{}`", own.text), advice);
        return Some(repair.replace("<->").described());
    }
    let &(_, meaning, sign) = FOREIGN.iter().find(|(words, ..)| own.is(words))?;
    let is_prefix = ["!", "true", "false"].contains(&sign);
    let is_equation = draft.before(i).kind == Kind::Comparison;
    if is_prefix == draft.follows_formula(i) && !draft.at(i + 1).is("(") || is_equation {
        return None;
    }
    let cause = format!("`{}` is not an operator of formulas", own.text);
    let cause = match sign {
        "true" | "false" => format!("`{}` is not a formula", own.text),
        _ => cause,
    };
    let advice = format!("{meaning} is written `{sign}`");
    Some(Repair::new(own.span(), cause, advice).replace(sign))
}

/// `if φ then ψ`.
pub fn conditional(draft: &Draft, i: usize) -> Option<Repair> {
    let then = draft.skip(i, |own| !own.is("then"));
    (draft.at(i).is("if If") && draft.at(then).is("then")).then(|| {
        let advice = "implication is written `->`";
        let is_undotted = draft.before(i.wrapping_sub(1)).kind == Kind::Quantifier;
        let (start, dot) = match is_undotted {
            true => (draft.before(i).end(), ". "),
            false => (draft.at(i).start, ""),
        };
        Repair::new(draft.at(i).span(), "there is no `if … then`", advice)
            .edit(start..draft.at(i + 1).start, dot)
            .edit(draft.at(then).span(), "->")
    })
}

/// `L(x) = M(x)` and `L(x) = true`.
pub fn between_formulas(draft: &Draft, i: usize) -> Option<Repair> {
    let sign = draft.at(i);
    if !sign.is("= == != ≠") || !draft.follows_formula(i) {
        return None;
    }
    let is_relation = draft.at(i + 1).text.starts_with(char::is_uppercase)
        && draft.after_application(i + 1).is_some();
    let is_formula = draft.starts_formula(i + 1) && draft.kind(i + 1) != Kind::Name;
    (is_relation || is_formula || draft.is_defined(i + 1)).then(|| {
        let cause = format!("`{}` compares variables, not formulas", sign.text);
        let meant = if sign.is("= ==") { "<->" } else { "<-> !" };
        let advice = "function symbols are not supported, and formulas are compared with `<->`";
        Repair::new(sign.span(), cause, advice).replace(meant)
    })
}

/// `\foral x`, and `\subseteq`.
pub fn unknown_command(draft: &Draft, i: usize) -> Option<Repair> {
    let own = draft.at(i);
    if own.kind != Kind::Command || i != draft.stop {
        return None;
    }
    let cause = format!("the LaTeX command {} is not known", quoted(own.text));
    let greek = names::GREEK.map(|(_, name)| format!("\\{name}"));
    let mut known: Vec<&str> = greek.iter().map(String::as_str).collect();
    lexemes::commands().for_each(|command| known.push(command));
    let joined = known.iter().filter(|known| own.text.starts_with(**known));
    let (advice, meant) = match (text::closest(own.text, known.clone()), joined.max()) {
        (_, Some(start)) if own.text.len() == start.len() + 1 && start.len() > 4 => {
            let meant = format!("{start} {}", &own.text[start.len()..]);
            (format!("put a blank after `{start}`"), meant)
        }
        (Some(meant), _) => (format!("if you meant `{meant}`, write"), meant.into()),
        _ => return None,
    };
    Some(Repair::new(own.span(), cause, advice).replace(meant))
}

/// A full stop or a `// comment` after the statement.
pub fn stray_end(draft: &Draft, i: usize) -> Option<Repair> {
    let own = draft.at(i);
    if own.is("// %") || (own.is("-") && draft.at(i + 1).is("-")) {
        let cause = "this does not start a comment";
        return Some(
            Repair::new(own.span(), cause, "`#` does")
                .replace("#")
                .described(),
        );
    }
    let is_last = draft.kind(i + 1) == Kind::Edge;
    (own.is(". ; , ?") && is_last && draft.follows_formula(i)).then(|| {
        let cause = format!("a statement does not end in `{}`", own.text);
        Repair::new(own.span(), cause, "leave it out").replace("")
    })
}

/// `L(x) &`, `& L(x)`, `forall x.` and `x =`.
pub fn no_operand(draft: &Draft, i: usize) -> Option<Repair> {
    let (last, own) = (draft.before(i), draft.at(i));
    if i != draft.stop || !matches!(own.kind, Kind::Connective | Kind::Close | Kind::Edge) {
        return None;
    }
    let [left, right] = [last, own].map(|lexeme| lexeme.kind == Kind::Connective);
    let cause = match last.kind {
        _ if left && right => format!(
            "`{}` and `{}` have no formula between them",
            last.text, own.text
        ),
        _ if right && last.kind != Kind::Comparison => {
            format!("`{}` has no formula before it", own.text)
        }
        Kind::Comparison => {
            let cause = format!("`{}` has nothing on its right", last.text);
            let variable = format!(" {}", draft.fresh_variables().next()?);
            return Some(
                Repair::new(last.span(), cause, "add a variable").insert(last.end(), variable),
            );
        }
        Kind::Open => "these brackets hold no formula".into(),
        Kind::Connective | Kind::Not | Kind::Define => {
            format!("`{}` has no formula after it", last.text)
        }
        _ if last.is(". :") || own.kind == Kind::Edge => {
            "this quantifier has no formula after it".into()
        }
        _ => return None,
    };
    let place = if right { own.span() } else { last.span() };
    let gap = if last.kind == Kind::Open { "" } else { " " };
    Some(Repair::new(place, cause, "one is missing here").insert(last.end(), format!("{gap}{GAP}")))
}

/// `L(x) M(x)` and `L(x), M(x)`.
pub fn missing(draft: &Draft, i: usize) -> Option<Repair> {
    let next = i + usize::from(draft.at(i).is(", ; ."));
    let is_near = i.abs_diff(draft.stop) <= 1;
    (is_near && i > 0 && draft.follows_formula(i) && draft.starts_formula(next)).then(|| {
        let cause = if next > i {
            format!("`{}` is not a connective", draft.at(i).text)
        } else {
            format!(
                "a connective is missing before {}",
                quoted(draft.at(i).text)
            )
        };
        Repair::new(
            draft.at(i).span(),
            cause,
            "join the parts with `&`, `|` or `->`",
        )
        .edit(draft.before(i).end()..draft.at(next).start, " & ")
    })
}
