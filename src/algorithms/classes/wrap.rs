//! The wrap-around rule, class by class. Where the slots allow it, it is optimal for jobs that can be
//! cut, so `auto` tries it first.

use super::{members::Classes, pour::pour};
use crate::{
    algorithms::greedy::PLACE,
    kernel::{Context, Finish, Offer},
    model::{JobId, Rational, verify::verify},
    trace::{Span, Step},
};

pub fn run(context: &mut Context) -> Finish {
    let (instance, classes) = (context.instance, Classes::new(context.instance));
    let height = context.solution().lower_bound.clone();
    let order = alternating(&classes);
    let jobs: Vec<JobId> = order.iter().flat_map(|&class| classes.jobs(class)).copied().collect();
    let all =
        Span { machine: 0, machines: instance.machine_count(), start: Rational::ZERO, end: height.clone() };
    let mut pieces = Vec::new();
    pour(instance, &jobs, [all], &mut pieces);
    if verify(instance, &pieces).is_err() {
        return Finish::default();
    }

    for of_class in pieces.chunk_by(|a, b| instance.class(a.job) == instance.class(b.job)) {
        let items = context.trace.lay_pieces(of_class);
        context.trace.routine(PLACE, "placement", || {
            let (name, first) = (instance.class_name(instance.class(of_class[0].job)), instance.spoken_machine(of_class[0].machine));
            Step::new(PLACE, format!("The work of {name} starts on {first}, and wraps round to the next machine wherever it reaches {}.", height.spelled()))
                .why("This is McNaughton's rule. It fills the machines just up to the lower bound, and here the slots allow that.")
                .focus(items)
        });
    }
    let kept = context.offer(pieces) == Offer::Best;
    context.trace.end_run(None, kept);
    Finish::default()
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
