//! For machines that differ by job: each kind has a weight, and each job costs at least its least weighted
//! size among the machines that it fits. If that exceeds the weighted room, the target is refuted.
//!
//! Any weights give a proof. They come from multiplicative updates, which scale to many jobs.

use super::knapsack::whole_numbers;
use crate::{
    algorithms::search::whole::{problem::Problem, target::Target},
    kernel::{Budget, Exhausted},
};

const MOST_ROUNDS: usize = 300;
const MOST_WORK: usize = 30_000_000;

/// By kind.
pub struct Weights(Vec<u64>);

impl Weights {
    pub fn even(problem: &Problem) -> Self {
        Self(vec![1; problem.kinds.len()])
    }

    /// A kind that is overfull when every job takes its cheapest place gets dearer.
    pub fn fitted(problem: &Problem, target: &Target, budget: &Budget) -> Result<Self, Exhausted> {
        let kinds = problem.kinds.len();
        let rooms: Vec<f64> = (0..kinds)
            .map(|kind| (target.rooms[kind] as f64).max(0.5) * problem.kinds[kind].machines.len() as f64)
            .collect();
        let (mut weights, mut best) = (vec![1.0; kinds], (0.0, vec![1.0; kinds]));
        let rounds = MOST_ROUNDS.min(MOST_WORK / problem.lots.len() / kinds);
        for round in 0..rounds {
            budget.spend(2 * problem.lots.len() * kinds)?;
            let mut loads = vec![0.0; kinds];
            for lot in &problem.lots {
                let cost = |kind: usize| weights[kind] * problem.size(lot.start, kind) as f64;
                let fitting = (0..kinds).filter(|&kind| problem.size(lot.start, kind) <= target.rooms[kind]);
                if let Some(kind) = fitting.min_by(|&a, &b| cost(a).total_cmp(&cost(b))) {
                    loads[kind] += problem.size(lot.start, kind) as f64 * lot.len() as f64;
                }
            }
            let weighted = |amounts: &[f64]| {
                amounts.iter().zip(&weights).map(|(amount, weight)| amount * weight).sum::<f64>()
            };
            let fullness = weighted(&loads) / weighted(&rooms);
            if fullness > best.0 {
                best = (fullness, weights.clone());
            }
            let left = 1.0 - round as f64 / rounds as f64;
            for (kind, weight) in weights.iter_mut().enumerate() {
                *weight *=
                    1.0 + 0.2 * left * left * left * (loads[kind] / rooms[kind] - fullness).clamp(-1.0, 1.0);
            }
        }
        Ok(Self(whole_numbers(&best.1)))
    }

    /// By lot, the least that a job costs. `None` where it fits no machine.
    pub fn costs<'a>(
        &'a self,
        problem: &'a Problem,
        target: &'a Target,
    ) -> impl Iterator<Item = Option<u128>> + 'a {
        problem.lots.iter().map(move |lot| {
            let sizes = (0..problem.kinds.len()).map(|kind| (kind, problem.size(lot.start, kind)));
            sizes
                .filter(|&(kind, size)| size <= target.rooms[kind])
                .map(|(kind, size)| u128::from(self.0[kind]) * u128::from(size))
                .min()
        })
    }

    pub fn refute(
        &self,
        problem: &Problem,
        target: &Target,
        budget: &Budget,
    ) -> Result<Option<String>, Exhausted> {
        budget.spend(2 * problem.lots.len().saturating_mul(problem.kinds.len()))?;
        let mut total = 0;
        for (cost, lot) in self.costs(problem, target).zip(&problem.lots) {
            let Some(cost) = cost else {
                let label = problem.instance.job_label(problem.ids[lot.start]);
                return Ok(Some(format!(
                    "{label} can end by {} on no machine",
                    target.time(problem).compact()
                )));
            };
            total += cost * lot.len() as u128;
        }
        let room = |kind: usize| {
            u128::from(self.0[kind])
                * u128::from(target.rooms[kind])
                * problem.kinds[kind].machines.len() as u128
        };
        Ok((total > (0..problem.kinds.len()).map(room).sum()).then(|| {
            let time = target.time(problem).compact();
            format!(
                "with a weight on each machine, the jobs at their cheapest outweigh the time until {time}"
            )
        }))
    }
}
