//! The classic rules, which place each job without looking back.

pub mod bag_lpt;
pub mod differencing;
mod guarantee;
mod holdings;
pub mod list;
pub mod machines;
pub mod matched;
pub mod multifit;
mod slots;
#[cfg(test)]
mod tests;
mod tiers;
mod waits;

use super::catalogue::{Algorithm, Stage, Steering, bags_on_identical_machines, whole_jobs};
use crate::{
    kernel::{Context, Finish},
    model::{Assignment, Instance, Rational},
    trace::{
        Picture, Step,
        picture::{Columns, Mark},
    },
};

const ORDER: &str = "order";
pub(super) const PLACE: &str = "place";
const STAGES: &[Stage] = &[Stage::new(ORDER, "Order"), Stage::new(PLACE, "Place")];

pub static LIST: Algorithm = Algorithm {
    id: "list",
    name: "List scheduling",
    authors: "Graham",
    title: "Bounds for Certain Multiprocessing Anomalies",
    summary: "Takes the jobs as they come, and gives each to the machine that would finish it first.",
    guarantee: "without bags, class slots or windows, 2 − 1/m on identical machines, and O(√m) with speeds",
    stages: STAGES,
    steering: Steering::None,
    objection: whole_jobs,
};

pub static LPT: Algorithm = Algorithm {
    id: "lpt",
    name: "LPT",
    authors: "Graham",
    title: "Bounds on Multiprocessing Timing Anomalies",
    summary: "Takes the longest job first, and gives each to the machine that would finish it first.",
    guarantee: "without bags, class slots or windows, 4/3 − 1/(3m) on identical machines, and 2m/(m + 1) with speeds",
    stages: STAGES,
    steering: Steering::None,
    objection: whole_jobs,
};

pub static BAG_LPT: Algorithm = Algorithm {
    id: "bag-lpt",
    name: "Bag-LPT",
    authors: "Grage, Jansen, Klein",
    title: "An EPTAS for Machine Scheduling with Bag-Constraints",
    summary: "Deals out one bag at a time, its longest job to the lightest machine.",
    guarantee: "2 − 1/m",
    stages: STAGES,
    steering: Steering::None,
    objection: bags_on_identical_machines,
};

/// The jobs side by side, longest first.
fn sorted_picture(instance: &Instance) -> Picture {
    let longest = instance.longest_size();
    let columns = Columns::new(instance, |job| instance.time(instance.size(job)).to_f64());
    Picture::Columns(Columns { grid: vec![Mark::new("", &instance.time(longest))], ..columns })
}

/// Hands in a greedy rule's schedule, with `closing` as the last step.
fn conclude(
    context: &mut Context,
    assignment: &Assignment,
    guarantee: Option<Rational>,
    closing: impl FnOnce(Step) -> Step,
) -> Finish {
    let instance = context.instance;
    context.trace.step(|| {
        let makespan = assignment.makespan(instance).readable();
        closing(Step::new(PLACE, format!("Every job is placed, and the last machine ends at {makespan}.")))
    });
    context.hand_in(assignment);
    Finish { guarantee, shortfall: None }
}
