//! What the marks in the pictures of types mean, said once for a whole table.

use super::Picture;
use crate::base::text;

/// How a view marks centres and the rim.
#[derive(Clone, Copy)]
pub enum Medium {
    Characters,
    Graphics,
}

/// The key to some pictures, if they are of types.
pub fn key<'a>(pictures: impl Iterator<Item = &'a Picture>, medium: Medium) -> Option<String> {
    let types: Vec<&Picture> = pictures.filter(|own| !own.signature.is_empty()).collect();
    let mut signatures: Vec<&str> = types.iter().map(|own| &*own.signature).collect();
    signatures.dedup();
    let open = || {
        types
            .iter()
            .flat_map(|own| &own.nodes)
            .filter(|node| node.is_open)
    };
    let has_several = types.first()?.centres.len() > 1;
    let (centre, rim) = match medium {
        Medium::Graphics => ("red ring:", vec!["dashed:"]),
        Medium::Characters => {
            let used = [(false, "◌"), (true, "●…")]
                .into_iter()
                .filter(|(is_centre, _)| open().any(|node| node.marked == *is_centre));
            ("●", used.map(|(_, sign)| sign).collect())
        }
    };
    let mut parts = vec![format!(
        "{centre} {}",
        if has_several { "centres" } else { "centre" }
    )];
    if open().next().is_some() {
        parts.push(format!("{} may have further neighbours", rim.join(" and ")));
    }
    parts.push(format!("over {}", text::joined(signatures, ", then ")));
    Some(parts.join("; "))
}
