//! Formulas as circuits for a SAT solver, over a given structure or one that the solver chooses.

pub mod circuit;
pub mod distances;
pub mod ground;
pub mod open_world;
