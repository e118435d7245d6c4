//! Das and Wiese, Section 3: an 8-approximation where all jobs of a bag may use the same machines.
//!
//! | Paper | Here |
//! |---|---|
//! | x* and T* | `Relaxed::fractions` and `Relaxed::value` |
//! | J(q) and 2^q | `Class::jobs` and `Class::size` |
//! | x^(q) | `current` |
//! | x̄ | `Placed` |
//!
//! docs/algorithms/bag-restricted.md lists the departures from the paper.

mod classes;
mod flow;
mod reassign;
#[cfg(test)]
mod tests;

use super::relaxation::{self, Problem, Relaxed};
use crate::{
    algorithms::catalogue::{Algorithm, Stage, Steering, bags_on_any_machines},
    kernel::{Context, Finish},
    model::{Assignment, BagId, Instance, JobId, Rational, Ticks},
    trace::{Check, Recorder, Step},
};

pub static ALGORITHM: Algorithm = Algorithm {
    id: "bag-restricted",
    name: "Restricted bags",
    authors: super::DAS_WIESE.0,
    title: super::DAS_WIESE.1,
    summary: "Rounds a linear program by flows, one size class at a time, where each bag has one set of machines.",
    guarantee: "8",
    stages: &[
        Stage::new(relaxation::STAGE, "LP"),
        Stage::new(classes::STAGE, "Round"),
        Stage::new(flow::STAGE, "Flow"),
        Stage::new(reassign::STAGE, "Reassign"),
    ],
    steering: Steering::None,
    objection,
};

const FACTOR: u64 = 8;

fn objection(instance: &Instance) -> Option<String> {
    let limits = |job| instance.own_machines(job).filter(|own| (own.len() as u64) < instance.machine_count());
    let is_mixed = |jobs: &Vec<JobId>| jobs.windows(2).any(|pair| limits(pair[0]) != limits(pair[1]));
    let varying_size = || {
        let job = instance.job_ids().find(|&job| instance.size_varies(job))?;
        Some(format!("sizes that differ by machine, as those of {} do", instance.job_name(job)))
    };
    let mixed_bag = || {
        let bag = BagId::new(instance.bag_members().iter().position(is_mixed)?);
        Some(format!("bag {}, whose jobs have different sets of machines", instance.bag_name(bag)))
    };
    let rules = bags_on_any_machines(instance);
    if instance.has_identical_machines() { rules } else { rules.or_else(varying_size).or_else(mixed_bag) }
}

pub fn run(context: &mut Context) -> Finish {
    let mut solve = || {
        let problem = Problem::new(context.instance, context.budget)?;
        let relaxed = relaxation::solve(&problem, context)?;
        let assignment = round(&problem, &relaxed, &context.trace)?;
        Ok(relaxation::conclude(context, &assignment, FACTOR.into()))
    };
    solve().unwrap_or_else(|finish: Finish| finish)
}

/// The jobs of the classes so far.
struct Placed {
    assignment: Assignment,
    /// By job.
    machines: Vec<Option<usize>>,
    loads: Vec<Ticks>,
}

impl Placed {
    fn new(problem: &Problem) -> Self {
        Self {
            assignment: Assignment(vec![Vec::new(); problem.roster.len()]),
            machines: vec![None; problem.instance.jobs.len()],
            loads: vec![0; problem.roster.len()],
        }
    }
}

fn round(problem: &Problem, relaxed: &Relaxed, trace: &Recorder) -> Result<Assignment, Finish> {
    let classes = classes::sort(problem, trace);
    let mut placed = Placed::new(problem);
    let mut current = relaxed.fractions.clone();
    for (phase, class) in classes.iter().enumerate() {
        flow::place(problem, class, &current, &mut placed, trace)?;
        if let Some(next) = classes.get(phase + 1) {
            current = reassign::make_way(problem, &relaxed.fractions, &placed, next, trace)?;
        }
    }
    trace.step(|| explain_end(problem, relaxed, &placed));
    Ok(placed.assignment)
}

fn explain_end(problem: &Problem, relaxed: &Relaxed, placed: &Placed) -> Step {
    let instance = problem.instance;
    let makespan = instance.time(placed.loads.iter().copied().max().unwrap_or(0));
    let longest = instance.time(instance.longest_size());
    let limit = Rational::from(4) * (&relaxed.value + &longest);
    Step::new(reassign::STAGE, format!("No fractions are left to reassign, and the last machine ends at {}.", makespan.readable()))
        .why("Rounding the sizes costs a factor of 2, the reassignments another, and each class at most one more job. As no job is longer than T*, that is within 8T*.")
        .check(Check::at_most("Lemma 15", "the makespan", &makespan, "4T* + 4 × the longest job", &limit))
}
