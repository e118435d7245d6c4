//! List scheduling and LPT: each job in turn goes to the lightest machine free of its bag.
//!
//! O(n log m) without bags. No job is ever stranded, because no bag has more jobs than machines.

use std::collections::{BTreeSet, HashSet};

use super::{ORDER, PLACE, conclude, grahams_bound, longest_first, sorted_picture};
use crate::{
    kernel::{Budget, Context, Exhausted, Finish},
    model::{Assignment, Instance, JobId, Rational, Ticks},
    trace::{Check, Move, Recorder, Step},
};

pub fn run_as_given(context: &mut Context) -> Finish {
    context.trace.step(|| {
        Step::new(ORDER, "The jobs wait in the order in which they were given.")
            .why("List scheduling never looks ahead, so it also works when jobs arrive one by one.")
    });
    let jobs: Vec<JobId> = context.instance.job_ids().collect();
    run(context, &jobs, grahams_bound(context.instance))
}

pub fn run_longest_first(context: &mut Context) -> Finish {
    let instance = context.instance;
    let mut jobs: Vec<JobId> = instance.job_ids().collect();
    longest_first(instance, &mut jobs);
    context.trace.step(|| {
        let first = instance.job_label(jobs[0]);
        Step::new(ORDER, format!("The jobs are sorted longest first, starting with {first}."))
            .why("The short jobs come last, when they can even out what the long ones left.")
            .picture(sorted_picture(instance))
    });
    run(context, &jobs, Rational::new(4, 3) - Rational::new(1, 3 * instance.machine_count()))
}

fn run(context: &mut Context, jobs: &[JobId], factor: Rational) -> Finish {
    let instance = context.instance;
    let built = assign(instance, jobs, context.budget, &context.trace);
    // A bag can keep a job off the lightest machine, which both proofs rely on.
    let guarantee = instance.bag_members().iter().all(|bag| bag.len() < 2).then_some(factor);
    let bags_bind = guarantee.is_none();
    conclude(context, built, guarantee, |step, assignment| {
        if bags_bind {
            step.why("Graham's bounds do not cover bags, which can keep a job off the lightest machine.")
        } else {
            step.why("The job that ends last began when every machine was still busy.")
                .check(last_start_check(instance, assignment))
        }
    })
}

pub fn assign(
    instance: &Instance,
    jobs: &[JobId],
    budget: &Budget,
    trace: &Recorder,
) -> Result<Assignment, Exhausted> {
    let mut assignment = vec![Vec::new(); instance.useful_machines()];
    let mut by_load: BTreeSet<(Ticks, usize)> = (0..assignment.len()).map(|machine| (0, machine)).collect();
    let mut taken = HashSet::new();
    // Loads only grow, so the machines before a bag's last find all still hold the bag.
    let mut last_find = vec![(0, 0); instance.bags.len()];
    for &job in jobs {
        let bag = instance.job(job).bag;
        let is_free = |machine: usize| bag.is_none_or(|bag| !taken.contains(&(bag, machine)));
        let mut candidates = by_load.range(bag.map_or((0, 0), |bag| last_find[bag.index()])..).enumerate();
        let Some((passed, &(load, machine))) = candidates.find(|(_, (_, machine))| is_free(*machine)) else {
            continue;
        };
        budget.spend(8 + 4 * passed)?;
        let is_lightest = by_load.first().is_some_and(|&(least, _)| least == load);
        if let Some(bag) = bag {
            last_find[bag.index()] = (load, machine);
        }
        by_load.remove(&(load, machine));
        by_load.insert((load + instance.size(job), machine));
        taken.extend(bag.map(|bag| (bag, machine)));
        assignment[machine].push(job);
        trace.moved(Move::Put(job.into(), machine));
        trace.routine(PLACE, "placement", || placement(instance, job, machine, load, is_lightest));
    }
    Ok(Assignment(assignment))
}

fn placement(instance: &Instance, job: JobId, machine: usize, load: Ticks, is_lightest: bool) -> Step {
    let (label, name) = (instance.job_label(job), instance.machine_name(machine as u64));
    let start = instance.time(load).readable();
    let step = match instance.job(job).bag.filter(|_| !is_lightest).map(|bag| instance.bag_name(bag)) {
        Some(bag) => {
            Step::new(PLACE, format!("{label} goes to {name}, the lightest machine that holds no {bag} job."))
                .why(format!(
                    "It starts at {start}. Every machine that is free sooner already holds a job of {bag}."
                ))
        }
        None => Step::new(PLACE, format!("{label} goes to {name}, the lightest machine."))
            .why(format!("It starts at {start}, and no machine is free sooner.")),
    };
    step.focus([job])
}

fn last_start_check(instance: &Instance, assignment: &Assignment) -> Check {
    let load = |jobs: &[JobId]| jobs.iter().map(|&job| instance.size(job)).sum::<Ticks>();
    let fullest = assignment.0.iter().max_by_key(|jobs| load(jobs)).and_then(|jobs| jobs.split_last());
    let total: Ticks = assignment.0.iter().map(|jobs| load(jobs)).sum();
    let start = instance.time(fullest.map_or(0, |(_, before)| load(before)));
    let average = instance.time(total) / Rational::from(instance.machine_count());
    Check::at_most("Graham's argument", "the last job's start", &start, "the average load", &average)
}
