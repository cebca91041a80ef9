//! A figure as a TikZ picture, which needs no library.

use super::figure::{Anchor, Figure, Pen, Point, Shape, WIDTH};
use crate::base::tex;
use crate::base::text::joined;

/// The points of TeX for a pixel, so that two figures fit the width of the page.
const SCALE: f64 = 0.62;

pub fn tikz(figure: &Figure) -> String {
    format!(
        "\\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, baseline=0pt, inner sep=0pt, \
         font=\\footnotesize]\n\\useasboundingbox (0,0) rectangle ({WIDTH},{:.0});\n{}\n\
         \\end{{tikzpicture}}",
        figure.height,
        joined(figure.shapes.iter().map(shape), "\n")
    )
}

fn at([x, y]: &Point) -> String {
    format!("({x:.1},{y:.1})")
}

fn ink(pen: &Pen) -> String {
    format!("\\definecolor{{ink}}{{HTML}}{{{}}}", pen.colour)
}

fn shape(shape: &Shape) -> String {
    match shape {
        Shape::Path(_, points) if points.is_empty() => "%".into(),
        Shape::Path(pen, points) => format!(
            "{}\\draw[ink, line width={:.2}pt{}] {};",
            ink(pen),
            pen.width * SCALE * 0.8,
            if pen.is_dashed { ", dashed" } else { "" },
            joined(points.iter().map(at), "\n  -- ")
        ),
        Shape::Dot(pen, point) if pen.is_dashed => {
            format!(
                "{}\\draw[ink, thick] {} circle (2.8pt);",
                ink(pen),
                at(point)
            )
        }
        Shape::Dot(pen, point) => format!("{}\\fill[ink] {} circle (1.8pt);", ink(pen), at(point)),
        Shape::Text(anchor, point, label) => {
            let anchor = match anchor {
                Anchor::Start => "mid west",
                Anchor::Middle => "mid",
                Anchor::End => "mid east",
            };
            let raised = label.exponent.map(|exponent| format!("$^{{{exponent}}}$"));
            format!(
                "\\node[anchor={anchor}] at {} {{{}{}}};",
                at(point),
                tex::escape(&label.words),
                raised.unwrap_or_default()
            )
        }
    }
}
