//! The descriptions of the fields that several commands have.

use crate::session::call::{FieldDoc, field};

pub const NAME: FieldDoc = field("name", "The name of the result");
pub const FORMULA: FieldDoc = field(
    "free rank size",
    "The free variables, quantifier rank and size of the formula",
);
pub const STRUCTURE: FieldDoc = field(
    "elements degree",
    "The number of elements and the degree of the structure",
);
pub const MEASURES: FieldDoc = field("radius size", "The radius and the size of the normal form");
pub const CLASS: FieldDoc = field(
    "class",
    "The structures on which the result is equivalent to F, in words",
);
pub const EMPTY: FieldDoc = field("empty", "The relations of F that A lacks, if there are any");
pub const PATH: FieldDoc = field("path", "The file, if one is named");
pub const STATEMENTS: FieldDoc = field("statements", "The number of statements");
pub const VERDICT: FieldDoc = field("verdict", "The verdict");
pub const SEARCHED: FieldDoc = field(
    "searched",
    "The size up to which the search has ruled out a witness, if it ran",
);
pub const METHOD: FieldDoc = field("method", "For a proof, how it was found");
pub const SCOPE: FieldDoc = field(
    "scope",
    "For a proof, `all` if it covers infinite structures too, or else `finite`",
);
pub const NEEDS_DEGREE: FieldDoc = field(
    "needs_degree",
    "For a step-by-step proof, whether it uses the degree bound",
);
pub const PROOF: FieldDoc = field(
    "proof definitions",
    "With `--proof`, its steps, and the definitions in them that the session lacks",
);
pub const LEAN: FieldDoc = field("path", "With `--lean`, the file");
pub const WITNESS: FieldDoc = field(
    "witness assignment",
    "For a witness, its literal and the values of the free variables",
);
pub const KEPT: FieldDoc = field("name", "The name of the witness, if it is kept");
pub const STORED: FieldDoc = field(
    "checked skipped",
    "The stored structures that were compared, and those that do not fit",
);
pub const VERIFIED: FieldDoc = field(
    "verdict searched method scope needs_degree witness assignment checked skipped",
    "With `--verify`, as for `:equiv`",
);
