//! The tables of spellings: signs, LaTeX's commands, and letters.

use unicode_normalization::UnicodeNormalization;

use super::token::Kind::{self, *};
use crate::logic::names;

/// A kind, what the grammar gets, and the spellings. With `KEPT` it gets what was written.
type Row = (Kind, &'static str, &'static str);

const KEPT: &str = "";

/// Where one sign starts another, the longer stands first.
#[rustfmt::skip]
const SIGNS: &[Row] = &[
    (Define, ":=", ":<=> :<-> :⇔ :⟺ :↔ :≡ ≝ ≜ ≔ :="),
    (Connective, KEPT, r"<-> <=> -> => && || /\ \/ | ∧ ∨ → ⇒ ⟶ ⟹ ↔ ⇔ ⟷ ⟺"),
    (Connective, "↔", "<--> <==> <−> <–> ←→ ⇐⇒"),
    (Connective, "→", "--> ==> −> –> −→ =⇒ ⊃"),
    (Connective, "∧", r"\& ＆"),
    (Ellipsis, "…", "... … ⋯ ···"),
    (Other, KEPT, "== .."),
    (Comparison, "≠", "=/= /= <> =\u{338} \u{338}="),
    (Comparison, "≤", "≦"),
    (Comparison, "≥", "≧"),
    (Comparison, KEPT, "!= <= >= = < > ≠ ≤ ≥ ⩽ ⩾"),
    (Quantifier, KEPT, "∀ ∃ ∄"),
    (Big, KEPT, "⋀ ⋁"),
    (Not, KEPT, "! ¬"),
    (Not, "¬", "∼ ￢"),
    (Tilde, KEPT, "~"),
    (Ampersand, KEPT, "&"),
    (Break, KEPT, r"\\"),
    (Equiv, KEPT, "≡"),
    (Bullet, KEPT, "· ⋅ • ∙"),
    (In, KEPT, "∈"),
    (Open, KEPT, r"( [ \{"),
    (Close, KEPT, r") ] \}"),
    (Comma, KEPT, ","),
    (Dot, KEPT, "."),
    (Colon, KEPT, ":"),
    (Local, KEPT, ";"),
];

/// The last of some rows are the macros of Frochaux and Heimberg's paper.
#[rustfmt::skip]
const COMMANDS: &[Row] = &[
    (Quantifier, KEPT, "forall exists"),
    (Quantifier, "∃", "exist"),
    (Quantifier, "∄", "nexists"),
    (Big, KEPT, "bigwedge bigvee"),
    (Big, r"\bigwedge", "Und"),
    (Big, r"\bigvee", "Oder"),
    (Not, KEPT, "neg lnot sim not"),
    (Connective, KEPT, "land wedge lor vee to implies iff"),
    (Connective, KEPT, "rightarrow Rightarrow longrightarrow Longrightarrow"),
    (Connective, KEPT, "leftrightarrow Leftrightarrow longleftrightarrow Longleftrightarrow"),
    (Connective, "∧", "And und"),
    (Connective, "∨", "oder"),
    (Connective, "→", "supset impl"),
    (Connective, "↔", "gdw"),
    (Equiv, KEPT, "equiv"),
    (Bullet, KEPT, "cdot bullet"),
    (Comparison, KEPT, "neq ne leqslant leq le geqslant geq ge lt gt"),
    (Comparison, "=", "doteq"),
    (In, KEPT, "in"),
    (Define, ":=", "coloneqq coloneq Coloneqq triangleq defeq eqdef isdef"),
    (Open, "[", "lbrack"),
    (Close, "]", "rbrack"),
    (Open, "(", "lparen"),
    (Close, ")", "rparen"),
    (Open, r"\{", "lbrace"),
    (Close, r"\}", "rbrace"),
    (Ellipsis, KEPT, "dots ldots cdots dotsc dotsb"),
    (Colon, ":", "colon"),
    (Dot, ".", "ldotp"),
    (Word, "dist", "dist"),
];

const KEYWORDS: &[Row] = &[
    (Quantifier, KEPT, "forall exists"),
    (Not, KEPT, "not"),
    (Connective, KEPT, "and or"),
    (In, KEPT, "in"),
    (Local, KEPT, "where"),
    (With, KEPT, "with"),
    (Other, KEPT, "true false"),
];

/// What a command does that is no symbol.
#[derive(Clone, Copy, PartialEq)]
pub enum Decoration {
    Space,
    /// It sizes the bracket that follows.
    Size,
    /// Its argument, if it has one, stands for itself.
    Wrapper,
    /// The same, but authors use the font to tell two names apart.
    Alphabet,
    /// Its argument is no part of the formula.
    Aside,
    /// A length follows, without braces.
    Kern,
    /// It sets its first argument over its second.
    Stack,
}

#[rustfmt::skip]
const DECORATIONS: &[(Decoration, &str)] = &[
    (Decoration::Space, "quad qquad enspace enskip thinspace medspace thickspace negthinspace"),
    (Decoration::Space, "space hfill nonumber notag allowbreak linebreak newline nobreak"),
    (Decoration::Space, "displaystyle textstyle scriptstyle"),
    (Decoration::Size, "left right middle mleft mright big Big bigg Bigg bigm Bigm"),
    (Decoration::Size, "bigl bigr Bigl Bigr biggl biggr Biggl Biggr"),
    (Decoration::Wrapper, "mathrm mathit mathsf mathtt mathnormal operatorname mbox hbox"),
    (Decoration::Wrapper, "text textit textsf textup textrm texttt textsc textbf textnormal emph"),
    (Decoration::Wrapper, "rm it sf tt sc bf cal limits nolimits ensuremath mathclap smash"),
    (Decoration::Wrapper, "mathop mathbin mathrel mathord mathpunct mathopen mathclose boxed"),
    (Decoration::Alphabet, "mathbf mathcal mathbb mathfrak mathscr boldsymbol bm"),
    (Decoration::Aside, "hspace vspace mspace phantom hphantom vphantom label tag"),
    (Decoration::Aside, "begin end color textcolor"),
    (Decoration::Kern, "kern mkern hskip mskip"),
    (Decoration::Stack, "stackrel overset"),
];

/// Signs that only make space, or start or end mathematics.
#[rustfmt::skip]
const SPACES: &[&str] = &[
    "$", r"\,", r"\;", r"\:", r"\!", r"\>", r"\ ", "\\\n", "\\\r", r"\(", r"\)", r"\[", r"\]",
    "\u{200b}", "\u{2061}", "\u{2062}", "\u{2063}",
];

/// A symbol, and its spelling for the grammar.
pub struct Symbol<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

fn symbol<'a>(&(kind, text, _): &Row, written: &'a str) -> Symbol<'a> {
    let text = if text == KEPT { written } else { text };
    Symbol { kind, text }
}

fn lists(spellings: &str, word: &str) -> bool {
    spellings.split(' ').any(|own| own == word)
}

/// The sign that `rest` starts with, and its length.
pub fn sign(rest: &str) -> Option<(Symbol<'_>, usize)> {
    let first = rest.chars().next()?;
    let mut rows = SIGNS.iter().filter(|row| row.2.contains(first));
    rows.find_map(|row| {
        let length = row.2.split(' ').find(|own| rest.starts_with(own))?.len();
        Some((symbol(row, &rest[..length]), length))
    })
}

/// The symbol of a command, which is given with its backslash.
pub fn command(written: &str) -> Option<Symbol<'_>> {
    let row = COMMANDS.iter().find(|row| lists(row.2, &written[1..]))?;
    Some(symbol(row, written))
}

pub fn keyword(word: &str) -> Option<Kind> {
    let row = KEYWORDS.iter().find(|row| lists(row.2, word))?;
    Some(row.0)
}

pub fn decoration(name: &str) -> Option<Decoration> {
    let row = DECORATIONS.iter().find(|row| lists(row.1, name))?;
    Some(row.0)
}

/// The length of the space that `rest` starts with.
pub fn space(rest: &str) -> Option<usize> {
    let space = SPACES.iter().find(|own| rest.starts_with(**own))?;
    Some(space.len())
}

/// The letter that a command stands for. `\varepsilon` is `\epsilon`.
pub fn letter(name: &str) -> Option<char> {
    let plain = name.strip_prefix("var").unwrap_or(name);
    let greek = names::GREEK.iter().find(|(_, own)| *own == plain);
    greek.map(|row| row.0).or((name == "ell").then_some('ℓ'))
}

/// The ordinary letter for a mathematical italic or sans-serif one, as copied from a PDF.
pub fn upright(c: char) -> char {
    match c {
        'ℎ' | '𝐴'..='𝑧' | '𝖠'..='𝗓' | '𝘈'..='𝘻' | '𝛢'..='𝜛' if c.is_alphabetic() => {
            c.nfkc().next().unwrap_or(c)
        }
        _ => c,
    }
}
