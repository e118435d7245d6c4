//! Constraints (1) to (4) and their dual, in floating point.

use std::collections::BTreeMap;

use super::Problem;
use crate::{
    kernel::{
        Finish,
        lp::{Answer, Program, Relation, SMALLEST_COEFFICIENT, Search, Values, Variable},
    },
    model::{JobId, Ticks},
};

pub struct Solved {
    /// By job: its machines, each with its share.
    pub shares: Vec<Vec<(usize, f64)>>,
    /// In ticks.
    pub load: f64,
}

/// A solution of the dual, for sizes in ticks.
pub struct Prices {
    /// By machine: of one tick of load. They add up to 1.
    pub load: Vec<f64>,
    /// By bag and machine: of the bag's one place there.
    pub places: Vec<BTreeMap<usize, f64>>,
}

fn scaled(size: Ticks, longest: Ticks) -> f64 {
    Some(size as f64 / longest.max(1) as f64).filter(|&size| size >= SMALLEST_COEFFICIENT).unwrap_or(0.0)
}

fn solve(program: Program, problem: &Problem) -> Result<Values, Finish> {
    let shortfall = match program.solve(Search::default(), problem.budget)? {
        Answer::Solved(values) => return Ok(values),
        Answer::Infeasible => "the solver finds no solution, although a matching is one".to_owned(),
        Answer::Undecided(why) => why,
    };
    Err(Finish { guarantee: None, shortfall: Some(shortfall) })
}

/// By machine: the bag's jobs that may go there, where there are several, so that constraint (3) can bind.
fn rivals(problem: &Problem, bag: &[JobId], longest: Ticks) -> BTreeMap<usize, Vec<(JobId, usize)>> {
    let mut rivals: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for &job in bag {
        for (at, (machine, _)) in problem.pairs(job, longest).enumerate() {
            rivals.entry(machine).or_default().push((job, at));
        }
    }
    rivals.retain(|_, jobs| jobs.len() > 1);
    rivals
}

/// Over the pairs of size at most `longest`, which must allow a matching for each bag.
pub fn least_load(problem: &Problem, longest: Ticks) -> Result<Solved, Finish> {
    let mut program = Program::new();
    let load = program.real(1.0, f64::INFINITY);
    let mut machine_rows = vec![vec![(load, -1.0)]; problem.roster.len()];
    let mut shares: Vec<Vec<(usize, Variable)>> = Vec::new();
    for job in problem.instance.job_ids() {
        let mut variables = Vec::new();
        for (machine, size) in problem.pairs(job, longest) {
            let share = program.real(0.0, f64::INFINITY);
            machine_rows[machine].push((share, scaled(size, longest)));
            variables.push((machine, share));
        }
        program.row(variables.iter().map(|&(_, share)| (share, 1.0)), Relation::Equal, 1.0);
        shares.push(variables);
    }
    for row in machine_rows {
        program.row(row, Relation::AtMost, 0.0);
    }
    for jobs in problem.bags.iter().flat_map(|bag| rivals(problem, bag, longest).into_values()) {
        program.row(jobs.iter().map(|&(job, at)| (shares[job.index()][at].1, 1.0)), Relation::AtMost, 1.0);
    }

    let values = solve(program, problem)?;
    let read = |job: Vec<(usize, Variable)>| {
        job.into_iter().map(|(machine, share)| (machine, values.real(share))).collect()
    };
    Ok(Solved {
        load: values.real(load) * longest.max(1) as f64,
        shares: shares.into_iter().map(read).collect(),
    })
}

/// microlp gives no dual values, so the dual is a program of its own.
pub fn prices(problem: &Problem, longest: Ticks) -> Result<Prices, Finish> {
    let mut program = Program::new();
    let loads: Vec<Variable> = (0..problem.roster.len()).map(|_| program.real(0.0, 1.0)).collect();
    program.row(loads.iter().map(|&price| (price, 1.0)), Relation::AtMost, 1.0);
    let mut places: Vec<BTreeMap<usize, Variable>> = Vec::new();
    for bag in &problem.bags {
        let machines = rivals(problem, bag, longest).into_keys();
        let own: BTreeMap<_, _> =
            machines.map(|machine| (machine, program.real(1.0, f64::INFINITY))).collect();
        for &job in bag {
            let worth = program.real(-1.0, f64::INFINITY);
            for (machine, size) in problem.pairs(job, longest) {
                let place = own.get(&machine).map(|&price| (price, -1.0));
                let terms = [(worth, 1.0), (loads[machine], -scaled(size, longest))];
                program.row(terms.into_iter().chain(place), Relation::AtMost, 0.0);
            }
        }
        places.push(own);
    }

    let values = solve(program, problem)?;
    let in_ticks = |(machine, price)| (machine, values.real(price) * longest as f64);
    Ok(Prices {
        load: loads.into_iter().map(|price| values.real(price)).collect(),
        places: places.into_iter().map(|own| own.into_iter().map(in_ticks).collect()).collect(),
    })
}
