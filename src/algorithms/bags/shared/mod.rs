//! The stages and types that both schemes for bags use.

pub mod bands;
pub mod medium;
pub mod pattern;
pub mod placement;
pub mod round;
pub mod seeds;
pub mod setting;
pub mod task;
#[cfg(test)]
pub mod testing;

/// What a paper calls the things that the shared stages speak of.
pub struct Terms {
    /// Finds a light band of sizes.
    pub band_lemma: &'static str,
    /// Spreads the medium jobs by a flow.
    pub flow_lemma: &'static str,
    pub flow_stage: &'static str,
    /// The bags that patterns do not name.
    pub unnamed_bags: &'static str,
}
