//! What the tests of both schemes share.

use super::setting::Setting;
use crate::{
    kernel::guess::Trial,
    model::{Instance, Ticks},
    testing::steps_of,
    trace::Step,
};

/// The steps that `stages` make at one guess. Every lemma that they evaluate must hold.
pub fn checked_steps(
    instance: &Instance,
    guess: Ticks,
    accuracy: &str,
    stages: impl FnOnce(&Setting),
) -> Vec<Step> {
    steps_of(instance, |context| {
        let trial = Trial { guess: instance.time(guess), accuracy: accuracy.parse().unwrap(), effort: 1 };
        stages(&Setting::new(context, &instance.all_bags(), &trial));
    })
}
