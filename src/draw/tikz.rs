//! A picture as TikZ, with no libraries. Nodes are named, so that it can be edited by hand.

use super::picture::{Edge, Picture};
use super::tuning::{RADIUS, SMALL_SCALE};
use crate::base::tex::{escape, glyph};

/// The most room that a picture takes, in points. TeX cannot measure much further.
const MAX_EXTENT: f64 = 4000.0;
const POINTS_PER_PIXEL: f64 = 0.7;

fn paint(fill: &str) -> String {
    let [_, red, green, blue] = u32::from_str_radix(&fill[1..], 16)
        .unwrap_or(u32::MAX)
        .to_be_bytes();
    format!("fill={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

impl Picture {
    pub fn tikz(&self) -> String {
        self.tikz_at(1.0)
    }

    /// For a row of a table.
    pub fn small_tikz(&self) -> String {
        self.tikz_at(SMALL_SCALE)
    }

    fn tikz_at(&self, scale: f64) -> String {
        let bottom = self.nodes.iter().map(|node| node.y).max().unwrap_or(0);
        let right = self.nodes.iter().map(|node| node.x).max().unwrap_or(0);
        let extent = f64::from(right).max(f64::from(bottom) + 20.0 * self.legend.len() as f64);
        let unit = (scale * POINTS_PER_PIXEL).min(MAX_EXTENT / extent.max(1.0));
        let mut out = format!(
            "\\begin{{tikzpicture}}[x={unit:.3}pt, y=-{unit:.3}pt, >=stealth, \
             font=\\footnotesize,\n  \
             element/.style={{circle, draw, inner sep=0pt, minimum size={:.0}pt}},\n  \
             tuple/.style={{draw, inner sep=2pt}}, \
             marked/.style={{draw=red!75!black, very thick}}]\n",
            2.0 * RADIUS * scale * POINTS_PER_PIXEL
        );
        out.extend((0..self.nodes.len() as u32).map(|node| self.tikz_node(node)));
        out.extend(
            self.edges
                .iter()
                .zip(self.bends())
                .map(|(edge, bend)| self.tikz_edge(edge, bend)),
        );
        for (i, entry) in (0..).zip(&self.legend) {
            let paint = paint(&self.fill(Some(i)));
            let entry = escape(entry);
            let y = bottom + 52 + 20 * i as i32;
            out += &format!(
                "  \\node[element, minimum size=9pt, {paint}, \
                 label=right:{{{entry}}}] at (0,{y}) {{}};\n"
            );
        }
        out + "\\end{tikzpicture}\n"
    }

    /// The side of a node with the most room, in TikZ's degrees.
    fn open_degrees(&self, node: u32) -> f64 {
        -self.open_side(node).to_degrees()
    }

    fn tikz_node(&self, number: u32) -> String {
        let node = &self.nodes[number as usize];
        let mut name = escape(&node.name);
        let mut style = vec![if node.is_tuple { "tuple" } else { "element" }.to_string()];
        style.extend(node.marked.then(|| "marked".into()));
        style.extend(node.colour.map(|_| paint(&self.fill(node.colour))));
        style.extend(node.is_open.then(|| "densely dashed".into()));
        let is_settable = node.name.chars().all(|c| glyph(c).is_some());
        if !node.is_short() || !is_settable {
            style.push(format!("label={{below:{{{}}}}}", std::mem::take(&mut name)));
        }
        if !node.note.is_empty() {
            let open = if node.is_short() {
                self.open_degrees(number)
            } else {
                90.0
            };
            let side = open - if self.has_loop(number) { 60.0 } else { 0.0 };
            let colour = if node.marked { "red" } else { "blue" };
            style.push(format!(
                "label={{[text={colour}!75!black]{side:.0}:{{{}}}}}",
                escape(&node.note)
            ));
        }
        format!(
            "  \\node[{}] (n{number}) at ({},{}) {{{name}}};\n",
            style.join(", "),
            node.x,
            node.y
        )
    }

    fn tikz_edge(&self, edge: &Edge, bend: f64) -> String {
        let route = if edge.from == edge.to {
            let side = self.open_degrees(edge.from);
            let reach = (22.0 + 14.0 * bend).min(400.0);
            format!(
                "[out={:.0}, in={:.0}, loop, distance={reach:.0}pt]",
                side + 30.0,
                side - 30.0
            )
        } else if bend == 0.0 {
            String::new()
        } else {
            format!("[bend right={:.0}]", (40.0 * bend).clamp(-85.0, 85.0))
        };
        let label = match edge.label.as_str() {
            "" => String::new(),
            label => format!(
                " node[fill=white, inner sep=1pt, font=\\scriptsize] {{{}}}",
                escape(label)
            ),
        };
        format!(
            "  \\draw{} (n{}) to{route}{label} (n{});\n",
            if edge.directed { "[->]" } else { "" },
            edge.from,
            edge.to
        )
    }
}
