//! A picture as SVG. Arrowheads are drawn as shapes, so several pictures can share a page.

use std::f64::consts::FRAC_PI_2;

use super::picture::{Edge, Picture, Point};
use super::tuning::{RADIUS, SMALL_SCALE};
use crate::base::text::xml;

const INK: &str = "#333333";
const PIN: &str = "#c0262d";
const LEGEND_ROW: f64 = 20.0;

fn toward([x, y]: Point, angle: f64, distance: f64) -> Point {
    [x + distance * angle.cos(), y + distance * angle.sin()]
}

fn angle(from: Point, to: Point) -> f64 {
    (to[1] - from[1]).atan2(to[0] - from[0])
}

fn at([x, y]: Point) -> String {
    format!("{x:.1},{y:.1}")
}

/// Text centred on a point, with a white edge that keeps it legible over lines.
fn words([x, y]: Point, colour: &str, words: &str, halo: bool) -> String {
    let halo = if halo {
        r#" stroke="white" stroke-width="3" paint-order="stroke""#
    } else {
        ""
    };
    format!(
        "<text x=\"{x:.1}\" y=\"{:.1}\" fill=\"{colour}\"{halo}>{}</text>\n",
        y + 4.0,
        xml(words)
    )
}

impl Picture {
    fn centre(&self, node: u32) -> Point {
        [
            self.nodes[node as usize].x.into(),
            self.nodes[node as usize].y.into(),
        ]
    }

    pub fn svg(&self) -> String {
        let widest = self.widest_label();
        let margin = (4.0 * RADIUS).max(4.0 * widest as f64 + 2.0 * RADIUS);
        let [right, bottom] = [0, 1].map(|axis| {
            (0..self.nodes.len() as u32)
                .map(|node| self.centre(node)[axis])
                .fold(0.0, f64::max)
        });
        let over = (!self.signature.is_empty()).then(|| format!("over {}", self.signature));
        let legend_width = self
            .legend
            .iter()
            .chain(&over)
            .map(|entry| 7.5 * entry.chars().count() as f64 + 40.0)
            .fold(0.0, f64::max);
        let width = (right + 2.0 * margin).max(legend_width);
        let height = bottom + 8.0 * RADIUS + LEGEND_ROW * self.legend.len() as f64;
        let frame = format!(
            "x=\"{:.0}\" y=\"{:.0}\" width=\"{width:.0}\" height=\"{height:.0}\"",
            -margin,
            -4.0 * RADIUS
        );
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             viewBox=\"{:.0} {:.0} {width:.0} {height:.0}\" \
             width=\"{width:.0}\" height=\"{height:.0}\" \
             font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\">\n\
             <rect {frame} fill=\"white\"/>\n",
            -margin,
            -4.0 * RADIUS
        );
        out += &self.shapes();
        for (i, entry) in (0..).zip(&self.legend) {
            let x = 16.0 - margin;
            let y = bottom + 4.0 * RADIUS + LEGEND_ROW * f64::from(i);
            out += &format!(
                "<circle cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"7\" fill=\"{}\" stroke=\"{INK}\"/>\n",
                self.fill(Some(i))
            );
            out += &format!(
                "<text x=\"{:.0}\" y=\"{:.0}\" text-anchor=\"start\">{}</text>\n",
                x + 14.0,
                y + 4.0,
                xml(entry)
            );
        }
        if let Some(over) = over {
            let place = [width / 2.0 - margin, bottom + 3.4 * RADIUS];
            out += &words(place, "#636c76", &over, true);
        }
        out + "</svg>\n"
    }

    /// For a row of a table: smaller, with no margin and no legend.
    pub fn small_svg(&self) -> String {
        let bends = self.bends();
        let mut low = [f64::MAX; 2];
        let mut high = [f64::MIN; 2];
        let mut cover = |point: Point, reach: Point| {
            low = [0, 1].map(|axis| low[axis].min(point[axis] - reach[axis]));
            high = [0, 1].map(|axis| high[axis].max(point[axis] + reach[axis]));
        };
        let room = |words: &str| [5.0 * words.chars().count() as f64 + 4.0, 11.0];
        for (number, node) in (0..).zip(&self.nodes) {
            let [x, y] = self.centre(number);
            cover([x, y], [RADIUS + 4.0; 2]);
            if !node.note.is_empty() {
                cover(self.note_place(number), room(&node.note));
            }
            if !node.is_short() {
                cover([x, y + RADIUS + 9.0], room(&node.name));
            }
        }
        for (edge, bend) in self.edges.iter().zip(bends) {
            let (_, _, middle) = self.curve(edge, bend);
            cover(middle, [room(&edge.label)[0].max(14.0), 14.0]);
        }
        let [left, top] = low;
        let [width, height] = [0, 1].map(|axis| high[axis] - low[axis]);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\" \
             width=\"{:.0}\" height=\"{:.0}\" style=\"display:block;background:white\" \
             font-family=\"sans-serif\" font-size=\"15\" text-anchor=\"middle\">{}</svg>",
            width * SMALL_SCALE,
            height * SMALL_SCALE,
            self.shapes().replace('\n', "")
        )
    }

    fn shapes(&self) -> String {
        let edges = self.edges.iter().zip(self.bends());
        let nodes = (0..self.nodes.len() as u32).map(|node| self.node(node));
        edges
            .map(|(edge, bend)| self.edge(edge, bend))
            .chain(nodes)
            .collect()
    }

    fn note_place(&self, number: u32) -> Point {
        let node = &self.nodes[number as usize];
        let open = if node.is_short() {
            self.open_side(number)
        } else {
            -FRAC_PI_2
        };
        let side = open + if self.has_loop(number) { 1.0 } else { 0.0 };
        let half = 3.5 * node.note.chars().count() as f64;
        toward(
            self.centre(number),
            side,
            RADIUS + 10.0 + half * side.cos().abs(),
        )
    }

    fn node(&self, number: u32) -> String {
        let node = &self.nodes[number as usize];
        let [x, y] = self.centre(number);
        let stroke = if node.marked { PIN } else { INK };
        let weight = if node.marked { 3.0 } else { 1.2 };
        let dashes = if node.is_open {
            " stroke-dasharray=\"4 4\""
        } else {
            ""
        };
        let paint = format!(
            "fill=\"{}\" stroke=\"{stroke}\" stroke-width=\"{weight}\"{dashes}",
            self.fill(node.colour)
        );
        let mut out = if node.is_tuple {
            format!(
                "<rect x=\"{}\" y=\"{}\" width=\"18\" height=\"18\" {paint}/>\n",
                x - 9.0,
                y - 9.0
            )
        } else {
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{RADIUS}\" {paint}/>\n")
        };
        out += &words(
            [x, if node.is_short() { y } else { y + RADIUS + 9.0 }],
            "black",
            &node.name,
            !node.is_short(),
        );
        if !node.note.is_empty() {
            out += &words(
                self.note_place(number),
                if node.marked { PIN } else { "#1f5fa8" },
                &node.note,
                true,
            );
        }
        out
    }

    /// The two control points of an edge, and the place of its label.
    fn curve(&self, edge: &Edge, bend: f64) -> (Point, Point, Point) {
        let a = self.centre(edge.from);
        let b = self.centre(edge.to);
        if edge.from == edge.to {
            let side = self.open_side(edge.from);
            let reach = RADIUS * (3.4 + 1.6 * bend);
            (
                toward(a, side - 0.55, reach),
                toward(a, side + 0.55, reach),
                toward(a, side, 0.75 * reach),
            )
        } else {
            let halfway = [0, 1].map(|axis| (a[axis] + b[axis]) / 2.0);
            let aside = |share: f64| toward(halfway, angle(a, b) + FRAC_PI_2, share * bend);
            (aside(22.0), aside(22.0), aside(17.0))
        }
    }

    fn edge(&self, edge: &Edge, bend: f64) -> String {
        let a = self.centre(edge.from);
        let b = self.centre(edge.to);
        let (first, second, middle) = self.curve(edge, bend);
        let rim = |node: u32| {
            if self.nodes[node as usize].is_tuple {
                9.0
            } else {
                RADIUS + 0.5
            }
        };
        let start = toward(a, angle(a, first), rim(edge.from));
        let end = toward(b, angle(b, second), rim(edge.to));
        let mut out = format!(
            "<path d=\"M{} C{} {} {}\" fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.2\"/>\n",
            at(start),
            at(first),
            at(second),
            at(end)
        );
        if edge.directed {
            let [left, right] =
                [-0.4, 0.4].map(|spread| at(toward(end, angle(b, second) + spread, 9.0)));
            out += &format!(
                "<polygon points=\"{} {left} {right}\" fill=\"{INK}\"/>\n",
                at(end)
            );
        }
        if edge.label.is_empty() {
            out
        } else {
            out + &words(middle, "#555555", &edge.label, true)
        }
    }
}
