//! The HTML of the web page, rewritten so that it looks the same in any Jupyter.
//!
//! An output has no style sheet, and in a notebook that is not trusted it loses its MathML and its
//! SVG too. So classes become inline styles, formulas become text with subscripts and superscripts,
//! and pictures become images. The colours can be read on white and on black.
//!
//! The input is focal's own, with all text escaped. So `<` always starts a tag, and `>` ends it.

use std::fmt::Write;

const FORMULA: &str = "font-family:'STIX Two Text','Cambria','Times New Roman',serif;\
    font-size:1.2em;white-space:nowrap";
/// The attributes that are copied as they are.
const KEPT: [&str; 3] = ["colspan", "role", "aria-label"];
/// One bar before a step of a proof.
const BAR: &str = r#"<div style="border-left:1px solid #8c959f;padding-left:0.8em">"#;

fn style_of_class(class: &str) -> &str {
    match class {
        "result" => "overflow-x:auto;overflow-y:hidden",
        "formula" => "white-space:nowrap;line-height:1.6",
        "argument" => "margin-bottom:0.6em",
        "heading" => "font-weight:bold",
        "quiet" | "comment" => "color:#7d8590",
        "good" => "color:#2c974b",
        "bad" => "color:#e0484e",
        "warning" => "color:#b07d0a",
        "keyword" => "color:#a55fd5",
        "relation" => "color:#3583d6",
        "definition" => "color:#23955f",
        "number" => "text-align:right",
        _ => "",
    }
}

fn style_of_element(name: &str) -> &'static str {
    match name {
        "p" => "margin:0.15em 0;white-space:pre-wrap",
        "pre" => "margin:0.15em 0;line-height:1.25;background:transparent;white-space:pre",
        "table" => "margin:0.2em 0;font-size:1em;table-layout:auto",
        "th" | "td" => "text-align:left;padding:0.25em 0.8em",
        "math" => FORMULA,
        _ => "",
    }
}

/// What stands between `<` and `>`.
struct Tag<'a>(&'a str);

impl Tag<'_> {
    fn name(&self) -> &str {
        self.0.split([' ', '/']).next().unwrap_or_default()
    }

    fn attribute(&self, name: &str) -> &str {
        let value = self.0.split_once(&format!(" {name}=\""));
        value.map_or("", |(_, rest)| rest.split('"').next().unwrap_or_default())
    }

    /// The style that stands for its element, its classes and its own. `text` follows the tag.
    fn style(&self, text: &str) -> String {
        let is_letter = self.name() == "mi" && text.chars().count() == 1;
        let mut parts = vec![
            style_of_element(self.name()),
            if is_letter { "font-style:italic" } else { "" },
        ];
        parts.extend(self.attribute("class").split(' ').map(style_of_class));
        if self.depth().is_some() {
            parts.push("padding:0 0.8em");
        } else {
            parts.push(self.attribute("style"));
        }
        parts.retain(|part| !part.is_empty());
        parts.join(";")
    }

    /// The suppositions that a step of a proof is under.
    fn depth(&self) -> Option<usize> {
        self.attribute("style")
            .strip_prefix("--depth:")?
            .parse()
            .ok()
    }
}

/// An element that is not closed yet.
struct Open {
    closing: String,
    /// The element that is to hold its second child, if that is set low or high.
    script: Option<&'static str>,
    children: usize,
}

pub fn portable(html: &str) -> String {
    let mut out = String::new();
    let mut open = Vec::<Open>::new();
    let mut rest = html;
    while let Some(start) = rest.find('<') {
        push_text(&mut out, &rest[..start]);
        rest = &rest[start..];
        if rest.starts_with("<svg") {
            let end = rest.find("</svg>").map_or(rest.len(), |at| at + 6);
            push_image(&mut out, &rest[..end]);
            rest = &rest[end..];
            continue;
        }
        let (inside, after) = rest[1..].split_once('>').unwrap_or_default();
        rest = after;
        let tag = Tag(inside);
        match tag.name() {
            "" => out.extend(open.pop().map(|element| element.closing)),
            "mspace" => out.push(' '),
            "br" | "hr" | "wbr" => _ = write!(out, "<{inside}>"),
            _ => {
                let text = after.split('<').next().unwrap_or_default();
                let element = push_opening(&mut out, &tag, text, open.last_mut());
                open.push(element);
            }
        }
    }
    push_text(&mut out, rest);
    out
}

fn push_opening(out: &mut String, tag: &Tag, text: &str, parent: Option<&mut Open>) -> Open {
    let script = parent.and_then(|parent| {
        parent.children += 1;
        parent.script.filter(|_| parent.children == 2)
    });
    let is_maths = tag.name().starts_with('m');
    let name = script.unwrap_or(if is_maths { "span" } else { tag.name() });
    let style = tag.style(text);
    // Blanks, unlike margins, survive when a formula is copied.
    let is_spaced = !matches!(tag.attribute("lspace"), "" | "0");
    let blank = if is_spaced { " " } else { "" };
    let depth = tag.depth().unwrap_or(0);
    let closing = match (name, style.as_str()) {
        ("span", "") => {
            *out += blank;
            blank.into()
        }
        (_, style) => {
            _ = write!(out, "{blank}<{name}");
            let kept = KEPT.map(|attribute| (attribute, tag.attribute(attribute)));
            for (attribute, value) in kept.into_iter().chain([("style", style)]) {
                if !value.is_empty() {
                    _ = write!(out, " {attribute}=\"{value}\"");
                }
            }
            _ = write!(out, ">{}", BAR.repeat(depth));
            format!("{}</{name}>{blank}", "</div>".repeat(depth))
        }
    };
    Open {
        closing,
        script: match tag.name() {
            "msub" => Some("sub"),
            "msup" => Some("sup"),
            _ => None,
        },
        children: 0,
    }
}

/// MathJax seeks `$` and `\(` in every output, but not across a tag.
fn push_text(out: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '$' | '\\' => _ = write!(out, "<span>{c}</span>"),
            _ => out.push(c),
        }
    }
}

/// Pictures have dark ink, so they keep a white ground in a dark theme.
fn push_image(out: &mut String, svg: &str) {
    *out += "<img alt=\"picture\" style=\"background-color:#fff;border-radius:4px;margin:0\" \
        src=\"data:image/svg+xml;charset=utf-8,";
    for byte in svg.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._=/:,;".contains(&byte) {
            out.push(byte.into());
        } else {
            _ = write!(out, "%{byte:02X}");
        }
    }
    *out += "\">";
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_keeps_its_subscripts_and_blanks() {
        let mathml = "<msub><mi>far</mi><mn>2</mn></msub><mo lspace=\"0.28em\">∧</mo>\
            <msup><mo lspace=\"0\">∃</mo><mtext>≥3</mtext></msup><mspace width=\"1em\"/>";
        assert_eq!(portable(mathml), "far<sub>2</sub> ∧ ∃<sup>≥3</sup> ");
    }

    #[test]
    fn text_is_not_taken_for_maths_or_markup() {
        assert_eq!(
            portable(r"<b>$a\(&lt;i&gt;</b>"),
            r"<b><span>$</span>a<span>\</span>(&lt;i&gt;</b>"
        );
    }

    #[test]
    fn a_picture_becomes_an_image() {
        let html = portable("<b><svg fill=\"#fff\">é</svg></b>");
        assert!(html.ends_with(",%3Csvg%20fill=%22%23fff%22%3E%C3%A9%3C/svg%3E\"></b>"));
    }

    #[test]
    fn a_step_stands_behind_a_bar_for_each_supposition() {
        let html = portable("<td style=\"--depth:2\">a</td>");
        assert!(html.ends_with(&format!(">{BAR}{BAR}a</div></div></td>")));
    }
}
