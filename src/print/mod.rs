//! Formulas and structures as text that can be typed back in.
//!
//! Read `layout` first: everything here becomes its stream of tokens. `tokens` writes one formula,
//! and `notation` and `plain_form` choose the names for it, for people and for programs. `literal`
//! writes a structure, and `series` the lines of a proof.

pub mod layout;
pub mod literal;
pub mod notation;
pub mod plain_form;
pub mod series;
mod tokens;
mod tuning;

pub use tokens::respell;
