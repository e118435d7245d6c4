//! One bag at a time, by a matching. It has no guarantee, but it never strands a job, so `auto`
//! always has a schedule to fall back on.

use super::{PLACE, bag_lpt::sorted_bags, conclude, machines::Machines};
use crate::{
    kernel::{
        Context, Exhausted, Finish,
        matching::{Matching, match_left},
    },
    model::{Assignment, words::list},
    trace::Step,
};

pub fn run(context: &mut Context) -> Finish {
    place(context).unwrap_or_else(Finish::from)
}

fn place(context: &mut Context) -> Result<Finish, Exhausted> {
    let (instance, trace) = (context.instance, &context.trace);
    let mut machines = Machines::new(instance);
    let mut assignment = vec![Vec::new(); machines.loads.len()];
    for bag in sorted_bags(instance) {
        // A job with as many choices as the bag has jobs always finds one free, so the rest can go.
        let most = bag.len();
        context.budget.afford((most as u64).pow(2), size_of::<usize>())?;
        let favourites = bag.iter().map(|&job| machines.favourites(job, most, context.budget));
        let choices: Vec<Vec<usize>> = favourites.collect::<Result<_, _>>()?;
        let Matching::Complete(partners) = match_left(&choices, context.budget)? else {
            return Ok(Finish::default());
        };
        for (&job, &machine) in bag.iter().zip(&partners) {
            machines.record(trace, job, machine);
            machines.put(job, machine);
            assignment[machine].push(job);
        }
        trace.routine(PLACE, "matching", || {
            let pair = |(&job, &machine)| {
                format!("{} to {}", instance.job_label(job), machines.roster.name(machine))
            };
            Step::new(PLACE, format!("A matching sends {}.", list(bag.iter().zip(&partners).map(pair))))
                .why("The greedy rules stranded a job, so each bag is placed as a whole.")
                .focus(bag.iter().copied())
        });
    }
    Ok(conclude(context, &Assignment(assignment), None, |step| step))
}
