//! A proof is a list of lines, each a formula with its reason.
//!
//! A free variable of a line names an element. It is a variable of the claim, or a witness, or else
//! it stands for any element from its first use on.

use crate::logic::{Class, Formula, Name, Signature};

/// That a formula holds in every structure of a class, finite or not, whatever its variables name.
#[derive(Clone, Debug)]
pub struct Claim {
    pub formula: Formula,
    pub class: Class,
    /// The relations of the structures. Distances depend on all of them.
    pub signature: Signature,
}

#[derive(Clone, Debug)]
pub struct Proof {
    pub claim: Claim,
    /// The last one is the claim's formula, outside all blocks.
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub formula: Formula,
    pub reason: Reason,
}

/// Lines are cited by their index. A line *follows* from formulas if, once it is taken to be false
/// and they to be true, the truth tables of the connectives force a contradiction, with no case to
/// distinguish. Atoms, quantified formulas and names of formulas are not looked into.
#[derive(Clone, Debug)]
pub enum Reason {
    /// Opens a block.
    Suppose,
    /// Closes the innermost block, whose last line is `false`, and follows from the negation of its
    /// supposition. The block's lines and names are then gone.
    Discharge,
    /// Follows from earlier lines and from facts.
    Follows { from: Vec<usize>, facts: Vec<Fact> },
    /// Is `A ↔ B`, and the two lines are `A → B` and `B → A`.
    BothWays(usize, usize),
}

/// An instance of a rule: if all that is `given` holds, so does `then`.
#[derive(Clone, Debug)]
pub struct Fact {
    pub rule: Rule,
    pub given: Vec<Formula>,
    pub then: Formula,
}

/// Below, a quantifier over a ball counts as its plain form: `∀y∈N_r(a) φ` as
/// `∀y (dist(a,y) ≤ r → φ)`, and any other with `dist(a,y) ≤ r ∧ φ`. In a block x̄ of like
/// quantifiers only the last may have a ball. A list of one conjunct or disjunct is that formula,
/// and an empty one `true` or `false`.
#[derive(Clone, Debug, PartialEq)]
pub enum Rule<Element = Name> {
    /// Given `∀x̄ φ`, then φ(ā). Given `¬∃x̄ φ`, then ¬φ(ā).
    Instance(Vec<Element>),
    /// Given `∃x̄ φ`, then φ(ā). Given `¬∀x̄ φ`, then ¬φ(ā). The names are new.
    Witness(Vec<Element>),
    /// Given A, then B; or given ¬A, then ¬B. A is a named formula and B its body; or A is
    /// `∃≤k x φ` and B is `¬∃≥k+1 x φ`; or A is `∃=k x φ` and B is `∃≥k x φ ∧ ¬∃≥k+1 x φ`.
    Definition,
    /// Then `a = a`.
    Reflexive,
    /// Given `a = b` and a relation atom, an equation or a named formula, then the same with a and
    /// b exchanged in some of its arguments.
    Equals,
    /// Given one link between each stop and the next, in either direction, then the first stop is
    /// within r of the last. A link `u = v` has length 0, a relation atom with u and v length 1,
    /// and `dist(u,v) ≤ s` length s. The lengths add up to at most r.
    Path(Vec<Element>),
    /// Given `dist(a,b) ≤ t`, then `∃w (dist(a,w) ≤ r ∧ dist(w,b) ≤ s)`, where r + s ≥ t.
    Midpoint,
    /// Given `dist(a,b) ≤ 0`, then `a = b`. Given `dist(a,b) ≤ 1`, then the disjunction of `a = b`
    /// and `Signature::common_tuples`.
    Neighbours,
    /// Given `∃≥k x φ`, then the conjunction of φ(a₁), …, φ(aₙ) and of `aᵢ ≠ aⱼ` for i < j, ordered
    /// by j and then i. The names are new, and n ≤ k.
    Several(Vec<Element>),
    /// Given those same conjuncts, then `∃≥k x φ`, where k ≤ n.
    Enough(Vec<Element>),
    /// Double counting. Given some `∃≥kᵢ x φᵢ` and then some `¬∃≥mⱼ x ψⱼ`, where Σ kᵢ > Σ (mⱼ − 1),
    /// some x satisfies more of the φᵢ than of the ψⱼ. That is written `∃x ⋁ₜ (Φₜ ∧ ¬Ψₜ)`, for t
    /// from 1 to the number of φᵢ. Φₜ is the disjunction, over the lists of t of the φᵢ in
    /// lexicographic order, of their conjunction; ¬Ψₜ is left out if there are fewer than t ψⱼ.
    /// A plain `∃` counts as `∃≥1`.
    Counting,
    /// At degree d: then `¬∃≥k y dist(a,y) ≤ r`, where k > ν_d(r).
    BallSize,
    /// In graphs: given `E(a,b)`, then `E(b,a)`.
    Symmetric,
    /// In graphs: given `E(a,b)`, then `a ≠ b`.
    NoLoop,
}

impl Proof {
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.lines.iter().flat_map(|line| match &line.reason {
            Reason::Follows { facts, .. } => &facts[..],
            _ => &[],
        })
    }
}
