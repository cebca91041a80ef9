//! The tuning numbers of equivalence. They decide whether a verdict is reached and by which method,
//! and never make one wrong.

// The steps of an attempt. A failed attempt delays all later ones, so each method is tried briefly
// before any is tried at length.

/// For the first attempts, which every comparison pays for.
pub const GLANCE_STEPS: u64 = 20_000;
/// For the second attempts. It also caps localizing in a local proof, which can be exponential.
pub const QUICK_STEPS: u64 = 300_000;
/// For the long attempts. With more, an open question takes longer to be called open.
pub const PATIENT_STEPS: u64 = 4_000_000;

// The prover's turns. Each starts afresh, so it is several times as long as the one before.

/// Every comparison with no tiny witness pays for this one.
pub const GLANCE_PROOF_STEPS: u64 = 40_000;
/// After another method has decided, if nobody asked to see a proof. It delays a verdict in hand.
pub const LATE_PROOF_STEPS: u64 = 200_000;
pub const QUICK_PROOF_STEPS: u64 = 1_000_000;
pub const PATIENT_PROOF_STEPS: u64 = 16_000_000;
/// Some seconds, which every open question waits.
pub const LAST_PROOF_STEPS: u64 = 80_000_000;

/// For pairing the parts of two sides that are much alike, once the quick turn has failed. It is
/// a quarter of the patient turn, which it delays.
pub const LIKENESS_STEPS: u64 = 4_000_000;

// The sizes that SAT tries. Each costs more than the last, and none proves equivalence.

/// Before any proof is tried.
pub const GLANCE_SIZE: usize = 3;
/// The same where the automata apply, which find a smallest witness themselves.
pub const GLANCE_SIZE_BEFORE_AUTOMATA: usize = 2;
/// Before any long attempt.
pub const SMALL_WITNESS: usize = 6;
/// If no complete method applies. A larger witness is found only among paths and cycles.
pub const LARGE_WITNESS: usize = 12;

// Paths and cycles

/// Their evaluation is not counted in steps, so a slower machine tries fewer of them. Every open
/// question may wait this long.
pub const LINES_SECONDS: f64 = 3.0;
/// Less where the automata follow, since those miss no witness.
pub const LINES_SECONDS_BEFORE_AUTOMATA: f64 = 0.5;
/// Every length up to this is tried. More of them leave less time for the long ones.
pub const SHORT_LINE: usize = 32;
/// The further lengths, for large radii and thresholds. They can be sparse, as a witness is shrunk
/// afterwards.
pub const LONG_LINES: [usize; 6] = [48, 64, 100, 200, 500, 1000];
/// The shares of elements that get a label, in eighths. An even share alone would hardly ever give
/// a label that is absent, rare or everywhere.
pub const LABEL_EIGHTHS: [usize; 5] = [0, 8, 1, 4, 7];

// Local proofs

/// Larger balls are not handed to the solver: their distances take cubically many gates.
pub const MAX_PROOF_BALL: u64 = 24;
/// More counting sentences are not compared in pairs, as each pair needs a ball of its own.
pub const MAX_PAIRED_SENTENCES: usize = 12;
