//! The lemmas that the claims of a derivation are instances of.

/// Each has its section in docs/lemmas.md.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Lemma {
    /// Putting claims together, replacing equivalent parts, and the arena's simplifications.
    Logic,
    Pinning,
    Ordering,
    KnownElements,
    LeadingPebbles,
    Tying,
    Separation,
    Localization,
    Pairs,
    SmallWorlds,
    Counting,
    Scattering,
    Anchors,
    Asking,
    Tallying,
    BasicSentences,
    Clusters,
    Crowds,
    MergingKinds,
    Picking,
    Groups,
    Sentinel,
    WithoutTest,
    SharedDisjuncts,
    AllOrNone,
    OneElement,
    FullBalls,
    Shortening,
}

impl Lemma {
    pub fn title(self) -> &'static str {
        match self {
            Lemma::Logic => "Logic",
            Lemma::Pinning => "Pinning",
            Lemma::Ordering => "Ordering",
            Lemma::KnownElements => "Known elements",
            Lemma::LeadingPebbles => "Leading pebbles and lookouts",
            Lemma::Tying => "Tying to a ball",
            Lemma::Separation => "Separation",
            Lemma::Localization => "Localization",
            Lemma::Pairs => "Pairs",
            Lemma::SmallWorlds => "Small worlds",
            Lemma::Counting => "Far witnesses by counting",
            Lemma::Scattering => "Far witnesses by scattered pebbles",
            Lemma::Anchors => "Anchors",
            Lemma::Asking => "Asking the pebbles",
            Lemma::Tallying => "Tallying the pebbles",
            Lemma::BasicSentences => "Far witnesses by basic local sentences",
            Lemma::Clusters => "Clusters",
            Lemma::Crowds => "Far witnesses by crowds",
            Lemma::MergingKinds => "Merging kinds",
            Lemma::Picking => "Picking",
            Lemma::Groups => "Groups and their rules",
            Lemma::Sentinel => "The sentinel",
            Lemma::WithoutTest => "Sentences without a test",
            Lemma::SharedDisjuncts => "Shared disjuncts",
            Lemma::AllOrNone => "All or none",
            Lemma::OneElement => "One element",
            Lemma::FullBalls => "Full balls",
            Lemma::Shortening => "Shortening",
        }
    }
}
