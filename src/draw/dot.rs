//! A picture in the DOT language, with its positions, for `neato -n` or any other layout.

use super::Picture;
use crate::base::text;

/// A DOT string that shows as `words`.
fn quoted(words: &str) -> String {
    format!(
        "\"{}\"",
        text::printable(words)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace('\n', "\\n")
    )
}

impl Picture {
    pub fn dot(&self) -> String {
        let mut out = String::from("digraph {\n  node [shape=circle, style=filled];\n");
        for (i, node) in self.nodes.iter().enumerate() {
            let mut style = format!(
                "label={}, fillcolor=\"{}\", pos=\"{},{}\"",
                quoted(&node.name),
                self.fill(node.colour),
                node.x,
                -node.y
            );
            style.extend(
                (!node.note.is_empty()).then(|| format!(", xlabel={}", quoted(&node.note))),
            );
            style.extend(node.marked.then_some(", color=red, penwidth=3"));
            style.extend(node.is_open.then_some(", style=\"filled,dashed\""));
            style.extend(node.is_tuple.then_some(", shape=box"));
            out += &format!("  {i} [{style}];\n");
        }
        for edge in &self.edges {
            let direction = if edge.directed { "forward" } else { "none" };
            out += &format!(
                "  {} -> {} [dir={direction}, label={}];\n",
                edge.from,
                edge.to,
                quoted(&edge.label)
            );
        }
        out + "}\n"
    }
}
