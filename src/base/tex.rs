//! Any text as ASCII that pdflatex sets and never runs. It needs only `amssymb`.

use super::text;

#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('∀', r"\forall"), ('∃', r"\exists"), ('¬', r"\neg"), ('∧', r"\land"), ('∨', r"\lor"),
    ('→', r"\rightarrow"), ('←', r"\leftarrow"), ('↔', r"\leftrightarrow"), ('⇒', r"\Rightarrow"),
    ('⇔', r"\Leftrightarrow"), ('≠', r"\neq"), ('≤', r"\leq"), ('≥', r"\geq"), ('∈', r"\in"),
    ('∉', r"\notin"), ('…', r"\ldots"), ('·', r"\cdot"), ('×', r"\times"), ('⊤', r"\top"),
    ('⊥', r"\bot"), ('⊨', r"\models"), ('⊢', r"\vdash"), ('≡', r"\equiv"), ('≅', r"\cong"),
    ('≈', r"\approx"), ('⊆', r"\subseteq"), ('∪', r"\cup"), ('∩', r"\cap"), ('∅', r"\emptyset"),
    ('⋀', r"\bigwedge"), ('⋁', r"\bigvee"), ('◌', r"\circledcirc"),
    ('∞', r"\infty"), ('○', r"\circ"), ('●', r"\bullet"), ('↺', r"\circlearrowleft"), ('─', "-"),
    ('−', "-"), ('├', r"\vdash"), ('└', r"\llcorner"), ('│', r"\vert"), ('✓', r"\checkmark"),
    ('′', r"{}^\prime"), ('²', "{}^2"), ('³', "{}^3"), ('ℕ', r"\mathbb{N}"), ('α', r"\alpha"),
    ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"), ('ζ', r"\zeta"),
    ('η', r"\eta"), ('θ', r"\theta"), ('ι', r"\iota"), ('κ', r"\kappa"), ('λ', r"\lambda"),
    ('μ', r"\mu"), ('ν', r"\nu"), ('ξ', r"\xi"), ('ο', "o"), ('π', r"\pi"), ('ρ', r"\rho"),
    ('σ', r"\sigma"), ('ς', r"\varsigma"), ('τ', r"\tau"), ('υ', r"\upsilon"), ('φ', r"\varphi"),
    ('ϕ', r"\phi"), ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"), ('Γ', r"\Gamma"),
    ('Δ', r"\Delta"), ('Θ', r"\Theta"), ('Λ', r"\Lambda"), ('Ξ', r"\Xi"), ('Π', r"\Pi"),
    ('Σ', r"\Sigma"), ('Υ', r"\Upsilon"), ('Φ', r"\Phi"), ('Ψ', r"\Psi"), ('Ω', r"\Omega"),
];

/// Each accent with the letters that carry it, and the same letters without it.
const ACCENTS: [(&str, &str, &str); 7] = [
    ("\"", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"),
    ("'", "áéíóúýćńśźÁÉÍÓÚ", "aeiouycnszAEIOU"),
    ("`", "àèìòùÀÈ", "aeiouAE"),
    ("^", "âêîôû", "aeiou"),
    ("~", "ãñõÑ", "anoN"),
    ("v", "čěřšžČŠŽ", "cerszCSZ"),
    ("H", "őű", "ou"),
];

/// How a symbol or a Greek letter is written in maths mode.
pub fn symbol(c: char) -> Option<&'static str> {
    SYMBOLS
        .iter()
        .find(|&&(symbol, _)| symbol == c)
        .map(|&(_, command)| command)
}

/// Whether `command`, with its backslash, is that of a known symbol.
pub fn is_symbol(command: &str) -> bool {
    SYMBOLS.iter().any(|&(_, own)| own == command)
}

/// A character in text mode, if the standard fonts have it.
pub fn glyph(c: char) -> Option<String> {
    let named = match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return Some(format!("\\{c}")),
        // Braces keep these from forming ligatures, and from being read as options.
        '-' | '[' | ']' | '*' | '`' => return Some(format!("{{{c}}}")),
        '\\' => r"\textbackslash{}",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        ' '..='~' => return Some(c.into()),
        '\n' | '\u{a0}' => " ",
        '–' => "--",
        '—' => "---",
        '‘' => "`",
        '’' => "'",
        '“' => "``",
        '”' => "''",
        'ß' => r"\ss{}",
        'ø' => r"\o{}",
        'å' => r"\aa{}",
        'ç' => r"\c{c}",
        'ł' => r"\l{}",
        'Ł' => r"\L{}",
        '₀'..='₉' => return Some(format!("\\ensuremath{{{{}}_{}}}", text::raise(c))),
        _ => {
            let accented = ACCENTS.iter().find_map(|(accent, with, without)| {
                let (_, letter) = with
                    .chars()
                    .zip(without.chars())
                    .find(|&(own, _)| own == c)?;
                Some(format!("\\{accent}{{{letter}}}"))
            });
            return accented
                .or_else(|| symbol(c).map(|command| format!("\\ensuremath{{{command}}}")));
        }
    };
    Some(named.into())
}

/// `words` with each character that the standard fonts lack spelt as its code.
pub fn settable(words: &str) -> String {
    let spell = |c: char| {
        if glyph(c).is_some() {
            c.into()
        } else {
            format!("[U+{:04X}]", c as u32)
        }
    };
    text::printable(words).chars().map(spell).collect()
}

/// `words` in text mode.
pub fn escape(words: &str) -> String {
    settable(words).chars().filter_map(glyph).collect()
}
