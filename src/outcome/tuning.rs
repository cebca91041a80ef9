//! The tuning numbers of this folder.

// Weights, in bytes. If they are too low, presenting a result overshoots the budget. If they are
// too high, one that would fit is refused.

/// A value in a field: its copy in the record, and its JSON value.
pub const DATUM_WEIGHT: u64 = 104;
/// The name of a field and its place in a hash table, in both of those.
pub const FIELD_WEIGHT: u64 = 200;
/// The least that two copies of a text take from the allocator.
pub const TEXT_WEIGHT: u64 = 64;
/// A byte of text, which is copied several times on its way out.
pub const LETTER_WEIGHT: u64 = 4;
/// A line of a cell, of which the layout of a table keeps several forms.
pub const CELL_WEIGHT: u64 = 400;
/// A token: its copy, and its place in the layout or in the journal.
pub const TOKEN_WEIGHT: u64 = 80;

/// A growing result meets its budget after each so many bytes of weight, since that asks the
/// operating system.
pub const BYTES_PER_BILL_CHECK: u64 = 1 << 17;

// Proofs in a terminal.

/// The reasons start no further right than this share of the width. A formula that ends later has
/// its reason on the next line.
pub const REASON_COLUMN_PERCENT: usize = 58;
/// If suppositions nest deeper, their bars stand close together, to leave room for the formulas.
pub const ROOMY_DEPTH: usize = 8;
/// A proof of more steps is summed up, as nobody scrolls back through it.
pub const LONG_PROOF: usize = 60;
/// The steps that are shown of a long proof, from its start and from its end.
pub const PROOF_ENDS: [usize; 2] = [12, 4];
/// The lines that are shown of one formula, so that it does not hide the steps around it.
pub const STEP_LINES: usize = 12;

// Paragraphs in a terminal.

/// Sentences on longer lines are hard to read, however wide the screen is.
pub const PARAGRAPH_WIDTH: usize = 100;
/// The lines after the first stand so far in, which lets the lead stand out.
pub const PARAGRAPH_INDENT: usize = 3;
/// A formula on lines of its own stands further in than the sentences.
pub const DISPLAY_INDENT: usize = 6;
/// The lines that are shown of such a formula, so that its step stays on the screen.
pub const DISPLAY_LINES: usize = 24;

// Drawings in the tables of a terminal.

/// Later rows get only their sketch: nobody looks at so many, and a view cannot be interrupted.
pub const DRAWN_ROWS: usize = 200;
/// Beside a drawing, a column is wrapped to this width if need be. It holds the name of a type.
pub const SQUEEZED_COLUMN: usize = 10;
/// A drawing gets this much even if the other columns must then be narrower still.
pub const LEAST_DRAWING_WIDTH: usize = 12;
