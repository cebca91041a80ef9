//! Pictures of small structures. A `Picture` is laid out once, and then written as SVG, DOT or
//! TikZ.
//!
//! Read `picture` for the data, `build` for how a structure becomes one, and `layout` for where its
//! nodes go. `svg`, `dot` and `tikz` are the formats, which share the colours of `palette`.

mod build;
mod dot;
mod layout;
mod palette;
mod picture;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;
mod tuning;

pub use build::{Marks, ensure_drawable, is_drawable, omission, thinned};
pub use picture::{Edge, Picture, PictureNode};
