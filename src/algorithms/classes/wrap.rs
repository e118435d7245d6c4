//! The wrap-around rule, class by class. Where the slots allow it, it is optimal for jobs that can be
//! cut, so `auto` tries it first.

use super::{members::Classes, pour::pour};
use crate::{
    model::{Instance, JobId, Rational, Schedule, verify::verify},
    trace::Span,
};

/// Fills the machines up to `height`, which must leave room for all. `None` if the slots do not allow it.
pub fn schedule(instance: &Instance, height: &Rational) -> Option<Schedule> {
    let classes = Classes::new(instance);
    let jobs: Vec<JobId> =
        alternating(&classes).into_iter().flat_map(|class| classes.jobs(class)).copied().collect();
    let all =
        Span { machine: 0, machines: instance.machine_count(), start: Rational::ZERO, end: height.clone() };
    let mut pieces = Vec::new();
    pour(instance, &jobs, [all], &mut pieces);
    (instance.class_slots.is_none() || verify(instance, &pieces).is_ok()).then_some(pieces)
}

/// Heavy and light classes in turn, so that the light ones do not crowd one machine.
fn alternating(classes: &Classes) -> Vec<usize> {
    let sorted = classes.heaviest_first();
    sorted
        .iter()
        .zip(sorted.iter().rev())
        .flat_map(|(&heavy, &light)| [heavy, light])
        .take(sorted.len())
        .collect()
}
