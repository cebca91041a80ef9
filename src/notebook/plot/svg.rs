//! A figure as SVG.

use super::figure::{Anchor, Figure, Point, Shape, WIDTH};
use crate::base::text::{joined, xml};

pub fn svg(figure: &Figure) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{WIDTH}\" \
         height=\"{0:.0}\" viewBox=\"0 0 {WIDTH} {0:.0}\" font-family=\"sans-serif\" \
         font-size=\"12\" fill=\"#333333\">\n<title>{1}</title>\n{2}\n</svg>\n",
        figure.height,
        xml(&figure.description),
        joined(figure.shapes.iter().map(shape), "\n")
    )
}

fn shape(shape: &Shape) -> String {
    match shape {
        Shape::Path(pen, points) => {
            let at = |[x, y]: &Point| format!("{x:.1},{y:.1}");
            format!(
                "<polyline points=\"{}\" fill=\"none\" stroke=\"#{}\" stroke-width=\"{}\" \
                 stroke-dasharray=\"{}\"/>",
                joined(points.iter().map(at), " "),
                pen.colour,
                pen.width,
                if pen.is_dashed { "5 4" } else { "none" }
            )
        }
        Shape::Dot(pen, [x, y]) => {
            let paint = if pen.is_dashed {
                r#"r="4.5" fill="none" stroke-width="1.4" stroke"#
            } else {
                r#"r="3" fill"#
            };
            let colour = pen.colour;
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" {paint}=\"#{colour}\"/>")
        }
        Shape::Text(anchor, [x, y], label) => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let raised = |exponent| format!(r#"<tspan dy="-5" font-size="9">{exponent}</tspan>"#);
            format!(
                r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}">{}{}</text>"#,
                y + 4.0,
                xml(&label.words),
                label.exponent.map(raised).unwrap_or_default()
            )
        }
    }
}
