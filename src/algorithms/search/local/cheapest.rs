//! A fresh schedule from the machines' weights: longest first, each job goes where it costs least.

use std::collections::HashSet;

use crate::{
    algorithms::search::whole::{
        problem::{ALONE, Problem},
        target::Target,
    },
    kernel::{Budget, Exhausted},
};

/// How much dearer a machine is when it is full, which breaks ties towards the emptier one.
const CROWDING: f64 = 0.02;

/// `weights` go by kind. `None` where a job is stranded, and under class slots.
pub fn assign(
    problem: &Problem,
    weights: &[u64],
    target: &Target,
    budget: &Budget,
) -> Result<Option<Vec<Vec<usize>>>, Exhausted> {
    if problem.has_slots() {
        return Ok(None);
    }
    let (mut machines, mut loads, mut held) =
        (vec![Vec::new(); problem.machines()], vec![0; problem.machines()], HashSet::new());
    for job in 0..problem.jobs() {
        let (bag, mut best, mut work) = (problem.bags.of(job), None, 10);
        for kind in problem.kinds_for(job) {
            let (size, room) = (problem.size(job, kind), target.rooms[kind]);
            for &machine in &problem.kinds[kind].machines {
                let fullness = (loads[machine] + size) as f64 / room.max(1) as f64;
                let cost =
                    (fullness.max(1.0), weights[kind] as f64 * size as f64 * (1.0 + CROWDING * fullness));
                if best.is_none_or(|(least, _, _)| cost < least)
                    && (bag == ALONE || !held.contains(&(bag, machine)))
                {
                    best = Some((cost, machine, size));
                }
                work += 2;
            }
        }
        budget.spend(work)?;
        let Some((_, machine, size)) = best else { return Ok(None) };
        loads[machine] += size;
        machines[machine].push(job);
        held.extend((bag != ALONE).then_some((bag, machine)));
    }
    Ok(Some(machines))
}
