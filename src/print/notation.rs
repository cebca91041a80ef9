//! Formulas in notation that reads back as the same formula: which names are shown, and how.
//!
//! A name that the reader already has is printed alone. Any other is defined after `where`, renamed
//! if it would clash. A relation that a definition hides is put in quotes.

use super::layout::{Math, Role, Token};
use super::tokens::{Position, TokenWriter, respell};
use crate::base::{Map, Set, text};
use crate::logic::comments::Comments;
use crate::logic::names::Fresh;
use crate::logic::{Def, Formula, Name, Syntax};

#[derive(Clone, Copy)]
pub struct Style<'a> {
    /// `forall x. φ` instead of `∀x φ`.
    pub dotted: bool,
    /// Whether the reader knows a definition by its name.
    pub known: &'a dyn Fn(&Def) -> bool,
    /// Stop after about this many tokens.
    pub limit: usize,
}

/// A formula in tokens, and how it spells its variables.
pub struct Typeset {
    pub math: Math,
    spellings: Map<Name, Name>,
}

impl Typeset {
    /// Words about the formula, with its variables as it spells them.
    pub fn respell(&self, words: &str) -> String {
        respell(words, &self.spellings)
    }
}

/// Whether a name such as `x_1` has its subscript marked already.
fn is_row_name(name: &str) -> bool {
    let stem = name.split_once('_').map(|(stem, _)| stem);
    stem.is_some_and(|stem| !stem.ends_with(|c: char| c.is_ascii_digit()))
}

impl Style<'_> {
    /// `name(parameters) := body where …`
    pub fn definition(self, name: &str, def: &Def) -> Math {
        self.commented(name, def, &Comments::default()).math
    }

    /// The same, with a line and a `#` for each part that has a comment.
    pub fn commented(self, name: &str, def: &Def, comments: &Comments) -> Typeset {
        self.write(Some((name, def)), &def.body, comments)
    }

    pub fn formula(self, formula: &Formula) -> Math {
        self.write(None, formula, &Comments::default()).math
    }

    fn write(self, head: Option<(&str, &Def)>, formula: &Formula, comments: &Comments) -> Typeset {
        let (known, local): (Vec<Def>, Vec<Def>) = formula
            .definitions(&|def| !(self.known)(def))
            .into_iter()
            .partition(self.known);
        let mut taken: Vec<Name> = known.iter().map(|def| def.name.clone()).collect();
        let mut variables = Set::default();
        for body in local.iter().map(|def| &def.body).chain([formula]) {
            body.walk(|part| match &part.syntax {
                Syntax::Rel(relation, _) => taken.push(relation.clone()),
                Syntax::Quant(_, variable, ..) => drop(variables.insert(variable.clone())),
                _ => {}
            });
        }
        let mut fresh = Fresh::avoiding(taken);
        let mut writer = TokenWriter::new(self.dotted, self.limit);
        writer.comments = comments.clone();
        writer.definitions = local
            .iter()
            .map(|def| (def.id(), fresh.like(&def.name)))
            .collect();
        if !self.dotted {
            // Bound variables get subscripts, unless their spelling matters outside this text.
            let outer = known
                .iter()
                .filter(|def| def.bare)
                .chain(head.map(|(_, def)| def));
            let fixed: Set<&Name> = outer
                .flat_map(|def| &def.parameters)
                .chain(formula.free())
                .collect();
            let listed: Set<&Name> = local.iter().flat_map(|def| &def.parameters).collect();
            for variable in variables
                .iter()
                .filter(|v| !fixed.contains(v) && v.is_ascii() && !is_row_name(v))
            {
                let low: Name = text::subscript(variable).into();
                if !variables.contains(&low) && !fixed.contains(&low) && !listed.contains(&low) {
                    writer.names.insert(variable.clone(), low);
                }
            }
        }
        match head {
            Some((name, def)) => writer.definition(name, def),
            None => writer.formula(formula, Position::Whole),
        }
        for (i, def) in local.iter().enumerate() {
            if writer.is_full() {
                break;
            }
            if i == 0 {
                writer
                    .tokens
                    .extend([Token::Line(2), Token::Word(Role::Keyword, "where".into())]);
            } else {
                writer.word(Role::Punctuation, ";");
            }
            writer.tokens.push(if local.len() == 1 {
                Token::Space
            } else {
                Token::Line(4)
            });
            writer.definition(&writer.definitions[&def.id()].clone(), def);
        }
        let defined: Set<&str> = known
            .iter()
            .map(|def| &*def.name)
            .chain(head.map(|(name, _)| name))
            .collect();
        let spellings = std::mem::take(&mut writer.names);
        let mut math = writer.finish();
        math.quote_relations(&|relation| defined.contains(relation));
        Typeset { math, spellings }
    }
}
