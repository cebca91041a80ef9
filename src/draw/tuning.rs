//! The numbers that size a picture, and the effort that is spent on its layout.

// What is drawn at all.

/// The layout compares all pairs of nodes in every round, so a larger picture is slow to make.
pub const MAX_NODES: usize = 400;
/// Crossings are counted over all pairs of edges.
pub const MAX_EDGES: usize = 5000;
/// A larger picture cannot be read at the size of a row in a table.
pub const MAX_SMALL_NODES: usize = 40;

// Sizes, in pixels unless they count characters.

/// The radius of a node. It has room for `MAX_INNER_NAME` characters.
pub const RADIUS: f64 = 13.0;
/// A wider name would spill over its circle, and so stands below it.
pub const MAX_INNER_NAME: usize = 3;
/// Names and notes are cut to so many characters, as the longest one spaces out all the nodes.
pub const MAX_LABEL: usize = 24;
/// The least distance between two nodes. It leaves room for an arrowhead and a label between them.
pub const MIN_SPACING: f64 = 4.4 * RADIUS;
/// Components are set in rows about this wide. Wider rows must be scrolled or shrunk on a page.
pub const ROW_WIDTH: f64 = 760.0;
/// The gap between components, in spacings. Above 1, so that they are seen to be apart.
pub const COMPONENT_GAP: f64 = 1.3;
/// No component is enlarged more than this to get its edges clear of its nodes: a node that lies
/// almost on an edge would otherwise blow the picture up.
pub const MAX_ENLARGEMENT: f64 = 4.0;
/// The size of a picture in a table, as a share of the full size.
pub const SMALL_SCALE: f64 = 0.66;

// Stress majorization.

/// A component up to this size has its nodes kept off foreign edges. That costs nodes times edges
/// in every round, and a larger component seldom has the room.
pub const MAX_POLISHED: usize = 60;
/// The random starts for such a component. More give a better chance of few crossings, and each
/// costs a whole layout.
pub const POLISHED_STARTS: u64 = 12;
/// The random starts for a larger component, where each is dear.
pub const ROUGH_STARTS: u64 = 2;
/// The rounds from each start. With too few, the layout still shows its random start.
pub const RELAXING_ROUNDS: usize = 200;

// Pushing nodes apart. Distances are in edge lengths.

/// With too few rounds, overlaps remain and must be cured by enlarging the picture.
pub const PARTING_ROUNDS: usize = 40;
/// The room that a node wants from another. Below 1, so that neighbours do not push each other.
pub const ROOM_FROM_NODE: f64 = 0.7;
/// The room that a node wants from a foreign edge. With more, a dense graph has no place for it.
pub const ROOM_FROM_EDGE: f64 = 0.25;
/// The share of the missing room that one push makes up. Pushes add up, so a whole one overshoots.
pub const PUSH_SHARE: f64 = 0.4;

// Drawings in characters.

/// With more elements a drawing outgrows a screen, and takes too long for a view, which cannot
/// poll.
pub const MAX_DRAWN_NODES: usize = 36;
/// More lines than this cannot be followed by eye.
pub const MAX_DRAWN_EDGES: usize = 60;
/// With more crossings, a list of the edges is easier to read.
pub const MAX_CROSSINGS: usize = 20;
/// The blanks between two connected parts. More than an edge is long, so they are seen to be apart.
pub const PART_GAP: usize = 5;
/// The free cells between columns and between rows, from tight to roomy. Each costs a routing.
pub const SPACINGS: [[usize; 2]; 4] = [[1, 1], [1, 2], [2, 2], [3, 3]];
/// The cells around the elements, for lines that go round the outside.
pub const BOARD_MARGIN: usize = 3;

// Placing elements on a grid. Strain is what annealing lowers.

/// Runs from different seeds. With fewer, a grid is often left folded.
pub const ANNEALING_STARTS: u64 = 6;
/// The moves of one run, for each element that keeps its row. A free one gets four times as many.
pub const ANNEALING_MOVES: usize = 80;
/// The rise in strain that is readily accepted at first: about one crossing.
pub const FIRST_HEAT: f64 = 9.0;
/// The same at the end: less than any step.
pub const LAST_HEAT: f64 = 0.7;
/// Strain only guesses at the lines, so several of the best placements are routed.
pub const ROUTED_PLACEMENTS: usize = 3;
/// For each column and each row that an edge spans. Rows are dearer, as a screen is wide.
pub const STEP_STRAIN: [i32; 2] = [3, 5];
/// An edge that needs a corner.
pub const SLANT_STRAIN: i32 = 2;
/// An element in the way of an edge, which then needs two corners.
pub const BLOCKED_STRAIN: i32 = 5;
/// Two edges that cross.
pub const CROSSING_STRAIN: i32 = 8;

// Routing lines. A cost is what the eye pays.

/// For a cell across, and for one up or down.
pub const STEP_COST: [usize; 2] = [2, 2];
/// A corner. Above a step, so that lines do not climb stairs.
pub const BEND_COST: usize = 3;
/// A crossing is worth a detour of about ten cells.
pub const CROSSING_COST: usize = 20;
/// Passing next to a foreign element, whose own lines may need that cell.
pub const CROWDING_COST: usize = 3;
/// A row of the drawing, so that a tight one wins unless a roomy one is plainer.
pub const ROW_COST: usize = 3;
/// How often a line that crosses or finds no way is moved to the front, before more room is tried.
pub const REROUTINGS: usize = 4;
