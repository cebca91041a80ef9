//! Pictures, alone or in the cells of a table, to their records and back.

use super::records::{Spot, StoredPicture};
use crate::draw::{Edge, Picture, PictureNode};
use crate::outcome::Cell;

pub fn stored(picture: &Picture) -> StoredPicture {
    let node = |node: &PictureNode| {
        let spot = Spot {
            x: node.x,
            y: node.y,
            name: node.name.clone(),
            note: node.note.clone(),
            colour: node.colour,
            marked: node.marked,
            is_tuple: node.is_tuple,
        };
        (spot, node.is_open, node.sign.clone())
    };
    let edge = |edge: &Edge| (edge.from, edge.to, edge.directed, edge.label.clone());
    StoredPicture {
        nodes: picture.nodes.iter().map(node).collect(),
        edges: picture.edges.iter().map(edge).collect(),
        legend: picture.legend.clone(),
        tints: picture.tints.clone(),
        centres: picture.centres.clone(),
        signature: picture.signature.clone(),
    }
}

/// The pictures of a table, each after its row and column.
pub fn gallery(rows: &[Vec<Cell>]) -> Vec<(u32, u32, StoredPicture)> {
    let mut pictures = Vec::new();
    for (row, cells) in (0..).zip(rows) {
        for (column, cell) in (0..).zip(cells) {
            pictures.extend(cell.picture.as_ref().map(|own| (row, column, stored(own))));
        }
    }
    pictures
}

/// A picture of version 1, which has no rim and no drawing in characters.
pub fn plain(
    spots: Vec<Spot>,
    edges: Vec<(u32, u32, bool, String)>,
    legend: Vec<String>,
) -> StoredPicture {
    let node = |spot| (spot, false, String::new());
    StoredPicture {
        nodes: spots.into_iter().map(node).collect(),
        edges,
        legend,
        tints: Vec::new(),
        centres: Vec::new(),
        signature: String::new(),
    }
}

/// The picture, unless it refers to a node that it lacks, or has one off the page.
pub fn restored(stored: StoredPicture) -> Option<Picture> {
    let ends = stored.edges.iter().map(|edge| edge.0.max(edge.1));
    let mut mentioned = ends.chain(stored.centres.iter().copied());
    let is_sound = mentioned.all(|node| (node as usize) < stored.nodes.len())
        && stored
            .nodes
            .iter()
            .all(|(spot, ..)| spot.x.min(spot.y) >= 0);
    let node = |(spot, is_open, sign): (Spot, bool, String)| PictureNode {
        x: spot.x,
        y: spot.y,
        name: spot.name,
        note: spot.note,
        colour: spot.colour,
        marked: spot.marked,
        is_tuple: spot.is_tuple,
        is_open,
        sign,
    };
    let edge = |(from, to, directed, label)| Edge {
        from,
        to,
        directed,
        label,
    };
    is_sound.then(|| Picture {
        nodes: stored.nodes.into_iter().map(node).collect(),
        edges: stored.edges.into_iter().map(edge).collect(),
        legend: stored.legend,
        tints: stored.tints,
        centres: stored.centres,
        signature: stored.signature,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::Block;
    use crate::testing::session;

    #[test]
    fn a_picture_is_restored_as_it_was() {
        let session = session(":types chain(\"0100\") 1\n:draw petersen() --types 1");
        let blocks = session.state.entries.iter().flat_map(|entry| &entry.blocks);
        let pictures: Vec<&Picture> = blocks.flat_map(Block::pictures).collect();
        assert_eq!(pictures.len(), 5);
        for picture in pictures {
            assert_eq!(restored(stored(picture)).as_ref(), Some(picture));
        }
    }
}
