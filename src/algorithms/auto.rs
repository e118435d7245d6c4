//! The best schedule and the best bound of all the algorithms that fit.

use super::{
    bags::{ptas, randomized, restricted},
    catalogue::{ALGORITHMS, Algorithm, Stage, Steering},
    classes, greedy, uniform, window,
};
use crate::{
    kernel::{Context, Finish},
    model::{Draft, Instance, Options, Rational, Splitting, Status, bounds::lower_bound},
    trace::Step,
};

pub const ID: &str = "auto";

pub static ALGORITHM: Algorithm = Algorithm {
    id: ID,
    name: "Best of all",
    authors: "",
    title: "",
    summary: "Runs every algorithm that fits, and keeps the best schedule and the best bound.",
    guarantee: "the best of those that finish",
    stages: &[Stage::new(greedy::PLACE, "Place")],
    steering: Steering::Accuracy,
    objection,
};

/// These seldom beat the ones before them, and can take long. So past a number of jobs they run only
/// while the promise is unproved.
const RESERVES: [&str; 4] =
    [uniform::ALGORITHM.id, ptas::ALGORITHM.id, restricted::ALGORITHM.id, randomized::ALGORITHM.id];
const RESERVES_ALWAYS_UP_TO: usize = 40;
const FEWER_CUTS_UP_TO: usize = 1000;

/// Without the rules that they are made for, these only repeat what the others do better.
const SPECIALISTS: [&str; 3] =
    [classes::round_robin::ALGORITHM.id, classes::ptas::ALGORITHM.id, window::ALGORITHM.id];

fn others() -> impl Iterator<Item = &'static Algorithm> {
    ALGORITHMS.into_iter().filter(|algorithm| algorithm.id != ID)
}

fn objection(instance: &Instance) -> Option<String> {
    let objections: Option<Vec<String>> = others().map(|algorithm| algorithm.objection(instance)).collect();
    objections?.into_iter().min_by_key(String::len)
}

pub fn is_tried(algorithm: &Algorithm, instance: &Instance) -> bool {
    algorithm.objection(instance).is_none()
        && !(SPECIALISTS.contains(&algorithm.id) && instance.rules.is_empty())
}

pub fn run(context: &mut Context) -> Finish {
    let instance = context.instance;
    let (mut finish, mut stranding) = (Finish::default(), None);
    if instance.splitting != Splitting::None && context.budget.check().is_ok() {
        classes::wrap::run(context);
        if context.solution().status == Status::Optimal {
            return Finish { guarantee: Some(Rational::ONE), shortfall: None };
        }
    }
    for algorithm in others().filter(|algorithm| is_tried(algorithm, instance)) {
        let is_reserve = RESERVES.contains(&algorithm.id);
        if is_reserve
            && instance.jobs.len() > RESERVES_ALWAYS_UP_TO
            && context.proves(&context.options.promise())
        {
            continue;
        }
        if let Err(cause) = context.budget.check() {
            finish.shortfall = Some(cause.to_string());
            break;
        }
        let (theirs, trace) = context.delegate(algorithm.id, |inner| {
            if algorithm.id == randomized::ALGORITHM.id {
                randomized::run_for_the_best(inner)
            } else {
                algorithm.run(inner)
            }
        });
        finish.guarantee = finish.guarantee.into_iter().chain(theirs.guarantee.clone()).min();
        // A stranded job is one rule's bad luck, and matters only if the run ends without a schedule.
        if [greedy::LIST.id, greedy::LPT.id].contains(&algorithm.id) {
            stranding.clone_from(&theirs.reason);
        } else {
            finish.shortfall = theirs.shortfall.clone().or(theirs.reason.clone()).or(finish.shortfall);
        }
        if context.absorb(theirs) {
            context.adopt(trace);
        }
        // The last rule that can strand a job has done so.
        if algorithm.id == greedy::LIST.id
            && context.solution().makespan.is_none()
            && instance.class_slots.is_none()
            && let Err(cause) = greedy::matched::run(context)
        {
            finish.shortfall = Some(cause.to_string());
        }
        if context.solution().status == Status::Optimal {
            break;
        }
    }
    try_fewer_cuts(context);
    if context.proves(&context.options.promise()) {
        finish.shortfall = None;
    } else if context.solution().makespan.is_none() {
        finish.shortfall = finish.shortfall.or(stranding);
    } else if context.options.accuracy.is_none() {
        finish.shortfall.get_or_insert_with(|| "no algorithm that fits could prove the promise".to_owned());
    }
    finish
}

/// A schedule that cuts less is valid too, so allowing cuts should never make the result worse. Its
/// lower bound does not carry over.
fn try_fewer_cuts(context: &mut Context) {
    let (splitting, words) = match context.instance.splitting {
        _ if context.instance.jobs.len() > FEWER_CUTS_UP_TO => return,
        Splitting::None => return,
        Splitting::Preemptive => (Splitting::None, "whole jobs"),
        Splitting::Splittable => (Splitting::Preemptive, "jobs that never run beside themselves"),
    };
    let Ok(stricter) = Instance::new(&Draft { splitting, ..context.instance.to_draft() }) else { return };
    let (bound, options) = (lower_bound(&stricter), Options::default());
    if context.solution().makespan.as_ref().is_none_or(|best| *best <= bound.value) {
        return;
    }
    let mut inner = Context::new(ID, &stricter, &options, context.budget, bound, &|_| {});
    let finish = run(&mut inner);
    let (theirs, _) = inner.close(finish);
    if theirs.makespan.is_some() && theirs.makespan < context.solution().makespan {
        let (mine, trace) = context.delegate(ID, |own| {
            own.trace.lay_pieces(&theirs.pieces);
            own.trace.step(|| {
                Step::new(greedy::PLACE, format!("The best schedule found is one for {words}."))
                    .why("It is valid here too, and no algorithm did better with more freedom to cut.")
            });
            own.offer(theirs.pieces);
            Finish::default()
        });
        context.absorb(mine);
        context.adopt(trace);
    }
}
