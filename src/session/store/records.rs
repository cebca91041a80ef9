//! These types are the format, in versions 1 and 2: bincode writes fields and variants by position.
//!
//! Never reorder or change them. To store something new, add a variant at the end and raise the
//! version. They are flat, so that reading a file never recurses.

use bincode::{Decode, Encode};

use crate::logic::names::{LESS, is_short};
use crate::outcome::Tone;
use crate::print::layout::Role;

/// One step in rebuilding a session. Definitions and structures are numbered as they come.
#[derive(Encode, Decode)]
pub enum Record {
    /// The body is in postfix order.
    Definition {
        name: String,
        parameters: Option<Vec<String>>,
        body: Vec<Symbol>,
    },
    Structure {
        elements: Names,
        relations: Vec<StoredRelation>,
    },
    Bind(String, Option<Reference>),
    Graphs(bool),
    /// The fields are a JSON object.
    Entry {
        text: String,
        fields: String,
        blocks: Vec<Piece>,
    },
    /// Only so many entries remain.
    Keep(u64),
    /// Since version 2. Families are numbered as they come, too.
    Family {
        clauses: Vec<StoredClause>,
        cases: Vec<(Vec<u64>, Held)>,
        of_structures: bool,
    },
}

impl Record {
    /// The first version of the format that has all that is in this record.
    pub fn version(&self) -> u32 {
        let is_newer = match self {
            Record::Family { .. } => true,
            Record::Bind(name, _) => is_short(name),
            Record::Definition { body, .. } => body
                .iter()
                .any(|symbol| matches!(symbol, Symbol::Rel(name, _) if name == LESS)),
            Record::Structure { relations, .. } => relations.iter().any(|own| own.name == LESS),
            Record::Entry { blocks, .. } => blocks
                .iter()
                .any(|piece| matches!(piece, Piece::Figure(..) | Piece::Gallery(..))),
            _ => false,
        };
        1 + u32::from(is_newer)
    }
}

/// The statement that gave a clause, and what its names meant then.
#[derive(Encode, Decode)]
pub struct StoredClause {
    pub text: String,
    pub captured: Vec<(String, Held)>,
}

#[derive(Encode, Decode)]
pub enum Held {
    Formula(u32),
    Structure(u32),
    Family(u32),
    Number(u64),
}

#[derive(Clone, PartialEq, Encode, Decode)]
pub enum Reference {
    Formula(u32),
    Structure(u32),
    /// The ball of a type, which is a structure whose relations give its signature; its centres;
    /// and its radius.
    Type(u32, Vec<u32>, u64),
    /// Since version 2.
    Family(u32),
}

#[derive(Encode, Decode)]
pub enum Symbol {
    Const(bool),
    Rel(String, Vec<String>),
    Eq(String, String),
    Dist(String, String, u64),
    Not,
    And(u32),
    Or(u32),
    Implies,
    Iff,
    /// With its variable, and the centre and radius of any ball.
    Quant(Counting, String, Option<(String, u64)>),
    Call(u32, Vec<String>),
}

#[derive(Encode, Decode)]
pub enum Counting {
    Forall,
    Exists,
    AtLeast(u64),
    Exactly(u64),
    AtMost(u64),
}

#[derive(Encode, Decode)]
pub enum Names {
    Range { first: u64, len: u64 },
    Numbers(Vec<u64>),
    Words(Vec<String>),
}

#[derive(Encode, Decode)]
pub struct StoredRelation {
    pub name: String,
    pub arity: u32,
    pub entries: Vec<u32>,
}

/// Tones and roles are stored as their places in `TONES` and `ROLES`.
#[derive(Encode, Decode)]
pub enum Piece {
    Text(u8, String),
    Code(String),
    Math {
        tokens: Vec<Mark>,
        cut: bool,
        hint: Option<String>,
    },
    Table(Vec<String>, Vec<Vec<(u8, String)>>),
    /// An edge is its two ends, whether it is directed, and its label.
    Picture {
        nodes: Vec<Spot>,
        edges: Vec<(u32, u32, bool, String)>,
        legend: Vec<String>,
        sketch: String,
    },
    Prose(String),
    /// Since version 2: a picture with its sketch.
    Figure(StoredPicture, String),
    /// Since version 2: a table, and its pictures, each after its row and column.
    Gallery(
        Vec<String>,
        Vec<Vec<(u8, String)>>,
        Vec<(u32, u32, StoredPicture)>,
    ),
}

/// A node is its spot, whether it is on the rim, and its sign. An edge is as in `Piece::Picture`.
#[derive(Encode, Decode)]
pub struct StoredPicture {
    pub nodes: Vec<(Spot, bool, String)>,
    pub edges: Vec<(u32, u32, bool, String)>,
    pub legend: Vec<String>,
    pub tints: Vec<u32>,
    pub centres: Vec<u32>,
    pub signature: String,
}

#[derive(Encode, Decode)]
pub struct Spot {
    pub x: i32,
    pub y: i32,
    pub name: String,
    pub note: String,
    pub colour: Option<u32>,
    pub marked: bool,
    pub is_tuple: bool,
}

#[derive(Encode, Decode)]
pub enum Mark {
    Word(u8, String),
    Space,
    Open(u8, bool),
    Close,
    Break(bool),
    Line(u8),
}

pub const TONES: [Tone; 6] = [
    Tone::Plain,
    Tone::Heading,
    Tone::Quiet,
    Tone::Good,
    Tone::Bad,
    Tone::Warning,
];

pub const ROLES: [Role; 10] = [
    Role::Variable,
    Role::Relation,
    Role::Definition,
    Role::Keyword,
    Role::Number,
    Role::Ball,
    Role::Quantifier,
    Role::Operator,
    Role::Punctuation,
    Role::Element,
];
