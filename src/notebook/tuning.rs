//! The widths of documents, and the limits that keep them fit for their readers.

// Characters in a line. A longer line runs off the page or must be scrolled; a shorter one breaks a
// formula more often than is needed.

/// A formula on a web page.
pub const HTML_FORMULA_WIDTH: usize = 84;
/// A formula in a Markdown code block.
pub const MARKDOWN_FORMULA_WIDTH: usize = 96;
/// A formula in LaTeX.
pub const LATEX_FORMULA_WIDTH: usize = 80;
/// A piece of a formula inside a sentence. No line ends within it.
pub const INLINE_FORMULA_WIDTH: usize = 40;
/// A formula of a proof on a web page, beside its reason.
pub const HTML_STEP_WIDTH: usize = 58;
/// A formula of a proof in LaTeX, beside its reason.
pub const LATEX_STEP_WIDTH: usize = 56;
/// A formula of a proof, however many bars stand before it.
pub const MIN_STEP_WIDTH: usize = 30;
/// Code or a table in LaTeX.
pub const LATEX_COLUMNS: usize = 92;

/// A statement starts a new page unless so many lines of its result fit under it. That is more
/// than a table asks for, so that no page ends between the two.
pub const KEPT_LINES: usize = 6;
/// The same if the result starts with a picture, or with a table of pictures.
pub const KEPT_PICTURE_LINES: usize = 14;

// What TeX can take.

/// amsmath holds a whole display in memory, so a formula of more lines takes several.
pub const DISPLAY_LINES: usize = 400;
/// A word may break anywhere after so many characters, so that it stays on the page. With fewer,
/// ordinary words would break.
pub const MAX_UNBROKEN_WORD: usize = 24;
/// TeX reads a line of its file into a buffer of fixed size, so the file gets a new line after so
/// many characters of text.
pub const SOURCE_LINE_CHARACTERS: usize = 200;
/// The columns of a table are not squeezed below this, as their cells could not be read.
pub const MIN_COLUMN_WIDTH: usize = 4;

// Notes.

/// Markup that nests deeper is flattened, which bounds both the recursion here and TeX's groups.
pub const MAX_MARKUP_DEPTH: usize = 32;
/// Maths of more bytes stays text, as it is written on one line of TeX.
pub const MAX_MATHS_LENGTH: usize = 2000;
/// Maths whose braces nest deeper stays text, as typesetting it recurses.
pub const MAX_MATHS_DEPTH: usize = 20;

// The budget.

/// A result takes so many times its weight in a document, whose markup is longer than its text.
pub const MARKUP_FACTOR: u64 = 2;

// Plots.

/// A table of more rows is not plotted, as TeX holds a whole picture in memory.
pub const PLOTTED_ROWS: usize = 1000;
/// A line with more points has no marks on them, as those would touch.
pub const MARKED_POINTS: usize = 30;
/// A plot in Markdown has a bar for each point, and is left out if it has more.
pub const PLOTTED_BARS: usize = 40;
/// The characters of the longest bar.
pub const BAR_WIDTH: usize = 48;
/// The steps between the labelled ticks of an axis, at most.
pub const AXIS_STEPS: u64 = 6;
/// A scale is logarithmic only if the largest value is so many times the smallest,
pub const LOG_RATIO: f64 = 30.0;
/// and half of the values are below this share of the largest. Cubic growth is just above it.
pub const LOG_MEDIAN_SHARE: f64 = 0.1;
/// Values with more digits are always on a logarithmic scale, whose labels stay short.
pub const LINEAR_DIGITS: f64 = 15.0;

// Jupyter.

/// The plain text of an output is made for a screen of so many lines. A notebook scrolls, so a
/// formula is cut far later than in a terminal.
pub const JUPYTER_LINES: usize = 1000;
/// A notebook that is read takes about so many times its size in memory.
pub const PARSED_JSON_FACTOR: u64 = 4;
