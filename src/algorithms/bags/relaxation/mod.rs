//! The linear program LP(T) of Das and Wiese, Section 3, from which both of their algorithms for
//! unlike machines start. A job may be cut into fractions, a machine holds at most one job's worth
//! of a bag, and no fraction lies where the whole job would take longer than T.

mod certificate;
mod fractions;
mod program;
#[cfg(test)]
mod tests;

pub use self::fractions::{Fractions, WHOLE, percent};
use self::program::Solved;
use crate::{
    kernel::{
        Budget, Context, Exhausted, Finish, Offer,
        matching::{Matching, match_left},
    },
    model::{Assignment, Instance, JobId, Rational, Roster, Ticks, bounds::Bound, words::count},
    trace::Step,
};

pub const STAGE: &str = "lp";
/// A pair of a job and a machine, with its variable and its terms in the solver.
const BYTES_PER_PAIR: usize = 2000;

pub struct Problem<'a> {
    pub instance: &'a Instance,
    pub roster: Roster<'a>,
    /// As [`Instance::all_bags`] gives them.
    pub bags: Vec<Vec<JobId>>,
    pub budget: &'a Budget,
    /// By job: the machines that it may use, each with its size there.
    pairs: Vec<Vec<(usize, Ticks)>>,
}

/// A solution of LP(T) in exact numbers.
pub struct Relaxed {
    pub fractions: Fractions,
    /// T*, as these fractions attain it. The solver's noise can put it a little above the least T.
    pub value: Rational,
}

impl<'a> Problem<'a> {
    pub fn new(instance: &'a Instance, budget: &'a Budget) -> Result<Self, Exhausted> {
        let roster = Roster::new(instance);
        let (mut pairs, mut total) = (Vec::new(), 0);
        for job in instance.job_ids() {
            let choices = roster.choices(job);
            total += choices.len() as u64;
            budget.afford(total, BYTES_PER_PAIR)?;
            pairs.push(choices.into_iter().map(|machine| (machine, roster.size(job, machine))).collect());
        }
        Ok(Self { instance, roster, bags: instance.all_bags(), budget, pairs })
    }

    /// The machines on which the job takes at most `longest`, each with its size there.
    fn pairs(&self, job: JobId, longest: Ticks) -> impl Iterator<Item = (usize, Ticks)> + '_ {
        self.pairs[job.index()].iter().copied().filter(move |&(_, size)| size <= longest)
    }

    /// Whether LP(T) has a solution for some load, which needs only a matching for each bag.
    fn can_match(&self, longest: Ticks) -> Result<bool, Exhausted> {
        for bag in &self.bags {
            let choices = |&job: &JobId| self.pairs(job, longest).map(|(machine, _)| machine).collect();
            let choices: Vec<Vec<usize>> = bag.iter().map(choices).collect();
            if !matches!(match_left(&choices, self.roster.len(), self.budget)?, Matching::Complete(_)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// For a job without a bag, its own name.
    pub fn bag_name(&self, job: JobId) -> String {
        let bag = self.instance.job(job).bag;
        bag.map_or_else(|| self.instance.job_name(job), |bag| self.instance.bag_name(bag))
    }
}

/// Finds T*, and raises the run's lower bound to what can be proved of it.
pub fn solve(problem: &Problem, context: &mut Context) -> Result<Relaxed, Finish> {
    let instance = problem.instance;
    let mut sizes: Vec<Ticks> = problem.pairs.iter().flatten().map(|&(_, size)| size).collect();
    sizes.sort_unstable();
    sizes.dedup();
    // No job fits within less than its least size.
    let longest_job = instance.job_ids().map(|job| instance.size(job)).max().unwrap_or(0);
    let (mut first, mut last) = (sizes.partition_point(|&size| size < longest_job), sizes.len() - 1);
    while first < last {
        let middle = usize::midpoint(first, last);
        (first, last) = if problem.can_match(sizes[middle])? { (first, middle) } else { (middle + 1, last) };
    }
    let sizes = &sizes[first..];

    let (limit, solved) = search(problem, sizes, instance.ticks(&context.solution().lower_bound))?;
    let fractions = Fractions::exact(problem, sizes[limit], &solved.shares)?;
    let load = fractions.highest_load(problem);
    let value = load.clone().max(instance.time(sizes[limit]));
    context.trace.step(|| explain(problem, &fractions, &load, &value, sizes.get(limit + 1).is_some()));

    let proved = prove(problem, sizes, limit, solved.load);
    context.trace.step(|| explain_bound(proved.as_ref(), &value, &context.solution().lower_bound));
    if let Some(bound) = proved {
        context.raise(bound);
    }
    Ok(Relaxed { fractions, value })
}

/// Constraint (5) changes only at the `sizes`. Finds the first at which the least load stays below the next.
fn search(problem: &Problem, sizes: &[Ticks], expected: Ticks) -> Result<(usize, Solved), Finish> {
    let last_within = |load: f64| sizes.partition_point(|&size| size as f64 <= load).saturating_sub(1);
    let (mut first, mut last) = (0, sizes.len() - 1);
    let (mut probe, mut best) = (last_within(expected as f64), None);
    loop {
        let solved = program::least_load(problem, sizes[probe])?;
        // The least load only falls as more pairs are allowed, so each solution narrows both ends.
        let reach = last_within(solved.load);
        if reach <= probe || probe == last {
            (first, last, best) = (first.max(reach).min(probe), probe, Some((probe, solved)));
        } else {
            (first, last) = (probe + 1, last.min(reach));
        }
        match best {
            Some(found) if first == last && found.0 == last => return Ok(found),
            _ => probe = usize::midpoint(first, last),
        }
    }
}

/// A schedule either runs some job for longer than a size, or is a solution of the program for that size.
fn prove(problem: &Problem, sizes: &[Ticks], limit: usize, load: f64) -> Option<Bound> {
    let instance = problem.instance;
    let below = if load > sizes[limit] as f64 { Some(limit) } else { limit.checked_sub(1) };
    let Some(below) = below else {
        let value = instance.time(sizes[0]);
        let reason =
            format!("however the bags are matched to machines, some job takes {} or more", value.readable());
        return Some(Bound { value, reason });
    };
    let load = certificate::load_bound(problem, sizes[below])?.next_multiple_of(instance.size_unit());
    let value = instance.time(load.min(sizes.get(below + 1).copied().unwrap_or(Ticks::MAX)));
    let reason = format!(
        "by the linear program, even fractions of the jobs fit within no possible load below {}",
        value.readable()
    );
    Some(Bound { value, reason })
}

fn explain(
    problem: &Problem,
    fractions: &Fractions,
    load: &Rational,
    value: &Rational,
    bars_pairs: bool,
) -> Step {
    let split = fractions.0.iter().filter(|shares| shares.len() > 1).count();
    let outcome = match split {
        0 => "Here it cuts no job".to_owned(),
        _ => format!("It cuts {} of the {}", split, count(fractions.0.len(), "job")),
    };
    let limit = match (load < value, bars_pairs) {
        (true, _) => {
            " The loads could be lower, but T* is at least the whole size of each job where it lies."
        }
        (false, true) => " No fraction may lie where the whole job would take longer than T*.",
        (false, false) => "",
    };
    Step::new(
        STAGE,
        format!(
            "A linear program may cut jobs into fractions, and then ends at {}. {outcome}.",
            value.equation("T*")
        ),
    )
    .why(format!("A machine gets at most one job's worth of each bag.{limit}"))
    .picture(fractions.picture(problem, problem.instance.job_ids(), Some(("T*", value))))
}

fn explain_bound(proved: Option<&Bound>, value: &Rational, known: &Rational) -> Step {
    let Some(Bound { value: proved, .. }) = proved else {
        return Step::new(STAGE, "The dual program was not solved, so T* does not count as a lower bound.")
            .why("A solver works in floating point, and its word alone proves nothing.");
    };
    let others = if known > proved {
        format!(" A simpler argument gives even {}.", known.readable())
    } else {
        String::new()
    };
    Step::new(STAGE, format!("Whole jobs cannot beat fractions, so no schedule ends before {}.{others}", proved.readable()))
        .why(format!(
            "The solver found {} in floating point. The bound is worked out again in whole numbers, and rounded up to a load that can occur.",
            value.equation("T*")
        ))
}

/// Hands in a rounded schedule. Its algorithm's `factor` is claimed only if the proved bound bears it out.
pub fn conclude(context: &mut Context, assignment: &Assignment, factor: Rational) -> Finish {
    let kept = context.offer(assignment.schedule(context.instance)) == Offer::Best;
    context.trace.end_run(None, kept);
    if context.proves(&factor) {
        Finish { guarantee: Some(factor), shortfall: None }
    } else {
        Finish {
            guarantee: None,
            shortfall: Some("the value of the linear program could not be proved".to_owned()),
        }
    }
}
