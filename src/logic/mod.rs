//! Formulas as people write them: their parts, their measures, their shapes and their notation.

pub mod class;
pub mod expand;
pub mod formula;
pub mod gaifman;
pub mod layout;
pub mod names;
pub mod notation;
pub mod plain_form;
pub mod problem;
pub mod shape;
pub mod signature;
pub mod smtlib;
pub mod tptp;

pub use class::Class;
pub use formula::{Ball, Def, Formula, Kind, Quantifier};
pub use names::Name;
pub use signature::Signature;
