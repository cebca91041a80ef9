//! The numbers of the session that could be otherwise, each with its reason.

// What is shown of a formula or a structure

/// The tokens that are kept of a result that is shown cut: a screenful and then some. They go into
/// the record, and so into every saved session.
pub const GLIMPSE: usize = 12_000;
/// The most tokens that `:show` prints. Shared parts can make a formula far too long to write out.
pub const SHOWN_IN_FULL: usize = 4_000_000;
/// The paper's measure of size is left out if it takes more steps, so that `:show` stays quick.
pub const EXPANSION_STEPS: u64 = 300_000;
/// The tokens for each step of `:explain`, of which several share the screen.
pub const STEP_TOKENS: usize = 1500;
/// A step of `:explain` prints no further definition after so many tokens of them, as they would
/// bury its argument. The second number is for `--proof`.
pub const DEFINITION_TOKENS: [usize; 2] = [1000, 20_000];
/// A formula of more characters does not stand inside a sentence, as it would fill a line.
pub const INLINE_WIDTH: usize = 64;
/// The tokens for the matrix of an automaton, which stands above its tables.
pub const MATRIX_TOKENS: usize = 1500;
/// The characters of a formula that fit the line of a standard LaTeX article.
pub const LATEX_WIDTH: usize = 64;
/// The columns of an exported structure, which has no terminal to ask.
pub const SCRIPT_WIDTH: usize = 120;

// Tables and lists. Longer ones push the result off the screen

/// The rows of a table of types or models, unless `--limit` says otherwise.
pub const TYPE_ROWS: usize = 20;
/// The types or basic local sentences that are listed under a normal form.
pub const FORM_ROWS: usize = 24;
/// The rows that `:answers` shows without `--limit`.
pub const ANSWER_ROWS: usize = 40;
/// The most that it shows with `--limit`. The fields still have them all.
pub const MAX_ANSWER_ROWS: usize = 10_000;
/// The lines of a sketch in one cell.
pub const SKETCH_LINES: usize = 24;
/// The critical components that one row lists.
pub const LISTED_COMPONENTS: usize = 4;
/// The elements that the hint in a game lists.
pub const HINTED_ELEMENTS: usize = 12;
/// A larger structure is not sketched before a game.
pub const SKETCHED_ELEMENTS: usize = 64;
/// The elements that stand for all of their type in a run.
pub const RUN_EXAMPLES: usize = 3;
/// Of more pebbles, an automaton names only the first and the last.
pub const NAMED_PEBBLES: usize = 6;
/// `:equiv` remarks on so many stored structures that lack a relation.
pub const LACKING_REMARKS: usize = 3;

// The characters that are quoted of a longer text, so that its line still fits

/// Of an argument, in a sentence or a heading.
pub const LABEL_WIDTH: usize = 32;
/// Of a statement that is undone or replayed.
pub const QUOTED_STATEMENT: usize = 60;
/// Of a result that a replay finds changed.
pub const QUOTED_RESULT: usize = 30;
/// Of an element's name, in a list of examples.
pub const EXAMPLE_WIDTH: usize = 12;

// Memory

/// A result of up to this weight is shown even if the budget is spent, as a search that has used
/// all its time still has something to say.
pub const FREE_WEIGHT: u64 = 8 << 20;
/// So many types of a census can be used by name, also beyond its table. Each stays in the session.
pub const NAMED_TYPES: usize = 2000;
/// The elements of a run in its fields, unless `--limit` says more. Fields stay in the record.
pub const RUN_ELEMENTS: usize = 1000;
/// The most answers that are held in memory without being asked for by number.
pub const MAX_HELD_ANSWERS: u64 = 5_000_000;
/// Older changes are forgotten, since they keep dropped structures in memory.
pub const UNDO_STEPS: usize = 100;
/// The sessions that were left unsaved and can be recovered. Each may hold large structures.
pub const LEFT_SESSIONS: usize = 5;
/// The most that an entry of a tuple takes in a saved record, and again in the record's frame.
pub const RECORD_BYTES_PER_NUMBER: usize = 5;
/// What the name of an element takes there, beyond its letters.
pub const RECORD_BYTES_PER_WORD: usize = 48;
/// Above this arity, the pairs within tuples can far outnumber their entries.
pub const WIDE_ARITY: usize = 16;

// Effort

/// The steps after which the default route tries the paper's. With fewer, more formulas get the
/// paper's far larger result; with more, a hopeless attempt uses up the time.
pub const DEFAULT_ROUTE_STEPS: u64 = 20_000_000;
/// The steps for each candidate of the conversion that bounds a floor from above. Its time is lost
/// to the search for the floor.
pub const CEILING_STEPS: u64 = 200_000;

/// For a member of a family that has no form that fits, unless a low degree helps. Well under a
/// second, which is far more than it takes where the degree does help.
pub const HUGE_FAMILY_STEPS: u64 = 400_000;
/// For the route that `:explain` was not asked about, which only adds a row to a table.
pub const OTHER_ROUTE_SECONDS: f64 = 2.0;
/// For the Hanf form in `:compare`. It lists all types, which is often hopeless.
pub const COMPARED_HANF_SECONDS: f64 = 5.0;

// Limits

/// Scripts may load scripts this deep. It ends one that loads itself.
pub const MAX_SCRIPT_DEPTH: usize = 32;
/// Each level adds up to 16 to the depth of the sentence, which is limited.
pub const MAX_FAMILY_LEVEL: u64 = 6000;
/// Each successor is a relation of its own, and a case in the sentence.
pub const MAX_FAMILY_DEGREE: u64 = 1000;

// The warning about a misspelt definition, which every definition pays for

/// A name with fewer letters, such as `R299`, is close to too many others.
pub const SLIP_LETTERS: usize = 4;
/// A formula with more relations is asked only about those that its own statement writes. The
/// others had their warning where they were written, and a chain of definitions may have thousands.
pub const SLIP_INHERITED: usize = 64;
/// The relations that are looked at.
pub const SLIP_RELATIONS: usize = 8;
/// The names that each is compared with. A session with more was made by a program.
pub const SLIP_NAMES: usize = 500;

/// A legend with more rows than this is summed up: it would push its formula off the screen.
pub const LEGEND_ROWS: usize = 16;

/// The rows of such a summary. Each is a few lines long.
pub const SUMMARY_ROWS: usize = 8;

/// The tokens that are shown of a normal form that does not fit on a screen: about half of one, so
/// that its legend has the rest.
pub const OPENING: usize = 1_000;

/// The share of the timeout in which the record of a conversion may be made into a proof. The rest
/// is for the methods of `:equiv`.
pub const DERIVATION_SHARE: f64 = 0.75;

/// The steps in which the prover may find a shorter proof of a normal form, for `--proof`. A proof
/// that takes more is seldom the shorter one.
pub const DIRECT_PROOF_STEPS: u64 = 100_000;

/// The runs of one `:for`. Nobody reads a longer table, so a larger range is taken for a slip.
pub const MAX_RUNS: usize = 10_000;

/// The variables of one `:for`, each of which takes a column of its table.
pub const MAX_LOOPS: usize = 6;

/// The different remarks that are shown under that table. JSON has them all, with their runs.
pub const RUN_REMARKS: usize = 5;

/// The differences that a replay names for one `:for`. More would bury the other statements.
pub const QUOTED_RUNS: usize = 4;
// Remarks on slips, and the causes of errors

/// The variables of one formula that get a remark of one sort. More would bury the result.
pub const SLIP_VARIABLES: usize = 4;
/// The definitions that a remark names as left on an old value, and those that are looked at.
pub const NAMED_USERS: usize = 5;
pub const SEARCHED_USERS: usize = 100;
/// The parts without a name in the session that are searched for the names that they use.
pub const INNER_DEFINITIONS: usize = 64;
/// The longest command, in bytes and in words, for which other wordings are tried. Grouping its
/// words takes cubic time.
pub const REWORDED_BYTES: usize = 400;
pub const GROUPED_WORDS: usize = 30;

/// A family of structures recurses on the stack, and may use one in so many of the levels that the
/// parser may, since the clause at the far end has yet to be parsed.
pub const STRUCTURE_RECURSION_SHARE: usize = 4;

/// The statements whose values are kept for an edit: more than anyone types, yet a bound on the
/// formulas that a long script keeps alive.
pub const TRACED_STATEMENTS: usize = 1000;

/// The names that are noted of one statement. One that looks up more is run again after any edit.
pub const TRACED_NAMES: usize = 256;

/// The width of a statement in the report of an edit, which leaves half a line for its change.
pub const QUOTED_EDITED: usize = 32;
