//! The tuning numbers of the prover. They decide whether a proof is found and how it reads, and
//! never make one wrong.

// Tactics

/// One way to order the search. None is best on all problems, so they share the steps.
#[derive(Clone, Copy)]
pub struct Tactic {
    /// Whether a formula weighs as much as its constants together, or as the heaviest. Adding gets
    /// to deep witnesses sooner, and to combinations of several later.
    pub adds_weights: bool,
    /// The value that is guessed for a relation atom that nothing has spoken of.
    pub tuples: bool,
    /// Whether instances come first if one of their atoms is known already.
    pub matches: bool,
}

/// Together they prove more of the hard random theorems and TPTP problems than any one with all the
/// steps. Guessing `true` works back from the goal, where `false` works forward from what is given.
pub const TACTICS: [Tactic; 4] = [
    Tactic {
        adds_weights: false,
        tuples: false,
        matches: true,
    },
    Tactic {
        adds_weights: true,
        tuples: false,
        matches: false,
    },
    Tactic {
        adds_weights: true,
        tuples: true,
        matches: false,
    },
    Tactic {
        adds_weights: false,
        tuples: true,
        matches: true,
    },
];

/// What an instance counts as, if a tactic prefers patterns and it follows none. It must not be put
/// off for ever, as some proofs need it.
pub fn blind_weight(weight: u32) -> u32 {
    weight.saturating_mul(2)
}

/// The most instances of one formula in a round. Few keep an easy search small. They grow with the
/// lemmas, since a round takes time in proportion to those.
pub fn instances_per_round(lemmas: usize) -> usize {
    4 + lemmas / 16
}

// The price of work in steps. A step is about one atom evaluated.

pub const STEPS_PER_NEW_FORMULA: usize = 10;
pub const STEPS_PER_RELEVANT_FORMULA: usize = 3;

// Distances

/// Up to this radius a distance is only halved, which soon gets to single steps.
pub const SHORT_RADIUS: u64 = 4;
/// A longer one is also split at so many radii of the claim. Each split costs an element.
pub const SPLITS_PER_RADIUS: usize = 2;

// Thresholds

/// How much later than a single witness all k witnesses of `∃≥k` are named, if ever. They bring k²
/// inequalities, and a pigeonhole problem that is out of reach from about a dozen on.
pub fn naming_delay(threshold: u64) -> Option<u32> {
    match threshold {
        0..=3 => Some(0),
        4..=40 => Some(threshold.ilog2()),
        _ => None,
    }
}

/// Below this threshold, naming the elements is quicker than double counting.
pub const COUNTING_THRESHOLD: u64 = 3;
/// The most bounds of a valuation, and the most further ones, among which counting chooses.
pub const MAX_BOUNDS: usize = 8;
/// The most bounds in one counting step. Its formula grows exponentially with them.
pub const MAX_COUNTED_SETS: usize = 5;

// The guided search

/// What a move adds to the cost of its parts. Pairs cost from 0 to 3, by their likeness.
#[derive(Clone, Copy)]
pub struct Prices {
    /// A witness or an instance that belongs to no pair.
    pub alone: u32,
    /// The surcharge for looking into a closed name.
    pub closed: u32,
    /// Breaking a distance into steps, which few claims need.
    pub distance: u32,
}

/// An argument of several steps about the open quantifiers is over before a closed one is touched.
pub const SUBJECT_PRICES: Prices = Prices {
    alone: 1,
    closed: 8,
    distance: 10,
};

/// Pairs go down a few levels before anything else is tried at the first.
pub const LIKENESS_PRICES: Prices = Prices {
    alone: 3,
    closed: 3,
    distance: 8,
};

/// The shares of their features from which two matrices are close, and fairly so. Simplifying
/// seldom takes away a quarter.
pub const CLOSE_PERCENT: usize = 75;
pub const FAIR_PERCENT: usize = 40;

/// The rows of a truth table that are compared, in words of 64. Unlike formulas that agree in all
/// of them only cost a needless move.
pub const SAMPLED_WORDS: usize = 4;

/// More moves in a round save calls of the solver, but bring in elements that are not needed.
pub const MOVES_PER_ROUND: usize = 12;

/// How many witnesses of `∃≥k` are named in turn, each with its surcharge. Two refute a ball of
/// radius 0. All bring k² inequalities, so large thresholds are left to double counting.
pub fn naming_stages(threshold: u64) -> Vec<(u64, u32)> {
    match threshold {
        0..=1 => vec![(1, 0)],
        2..=3 => vec![(1, 0), (threshold, 1)],
        4..=8 => vec![(1, 0), (2, 1), (threshold, threshold as u32 - 1)],
        _ => vec![(1, 0), (2, 1)],
    }
}

/// The steps of each attempt in the first turn, where the likeliest gets so many times more. Nearly
/// all claims end there.
pub const FIRST_GUIDED_STEPS: u64 = 50_000;
pub const HEAD_START: u64 = 16;
/// The same for a claim that the general search has proved before, within about as many.
pub const FIRST_SEARCH_STEPS: u64 = 50_000;
/// Each turn has so many times the steps of the last, up to some seconds' worth.
pub const STEP_GROWTH: u64 = 4;
pub const MOST_GUIDED_STEPS: u64 = 20_000_000;

// Arranging a proof

/// The steps for making a proof shorter and splitting it into cases. After them it is finished as
/// it stands.
pub const POLISH_STEPS: u64 = 20_000_000;
/// So many formulas are tried for a distinction of cases, at two calls of the solver each.
pub const CASE_CANDIDATES: usize = 6;
/// Deeper cases are harder to follow than conditional lines.
pub const MAX_CASE_DEPTH: usize = 4;
/// Two cases may together repeat one lemma in so many, and two more.
pub const LEMMAS_PER_REPETITION: usize = 3;
/// An atom that follows from more lines than this gets a line of its own. With more, a reader has
/// to do several steps at once.
pub const MAX_SILENT_PREMISES: usize = 1;
