//! Pictures of small structures. A `Picture` is laid out once, and then written as SVG, DOT or
//! TikZ.
//!
//! Read `picture` for the data, `build` for how a structure becomes one, and `layout` for where its
//! nodes go. `svg`, `dot` and `tikz` are the formats, which share the colours of `palette`.
//! `characters` draws for a terminal, with a layout of its own, and `key` explains the marks.

mod build;
mod characters;
mod dot;
mod key;
mod layout;
mod palette;
mod picture;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;
mod tuning;

pub use build::{Marks, ensure_drawable, is_drawable, omission, thinned};
pub use characters::{Drawing, Screen};
pub use key::{Medium, key};
pub use picture::{Edge, Picture, PictureNode};
