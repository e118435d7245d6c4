//! Three ways to count what jobs take and machines hold. By each of them, the machines that are left must
//! hold the jobs that are left.

use crate::{
    algorithms::search::{
        bounds::{
            configuration::Prices,
            knapsack::{Knapsack, Machine},
        },
        whole::{problem::Problem, target::Target},
    },
    kernel::{Budget, Exhausted, sums::prefix_sums},
    model::{Ticks, bounds::waits::on_one_machine},
};

#[derive(Clone, Copy)]
pub enum Measure {
    /// Each job's least size.
    Work,
    Jobs,
    /// By the configuration LP. It is zero until that has prices.
    Price,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Work, Self::Jobs, Self::Price];
}

/// By measure.
pub type Amounts = [u64; 3];

pub struct Measures {
    /// Of one job.
    pub of_lots: Vec<Amounts>,
    /// The most that one machine holds.
    pub of_kinds: Vec<Amounts>,
    /// By kind, where there are prices: a knapsack, and its row for each lot and the later ones.
    suffixes: Vec<(Knapsack, Vec<usize>)>,
}

impl Measures {
    pub fn new(
        problem: &Problem,
        target: &Target,
        prices: Option<&Prices>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let price = |lot: usize| prices.map_or(0, |prices| prices.0[lot]);
        let of_lots = problem
            .lots
            .iter()
            .enumerate()
            .map(|(at, lot)| [problem.least[lot.start], 1, price(at)])
            .collect();
        let shortest = prefix_sums(problem.least.iter().rev());
        budget.spend(2 * problem.jobs() + 10 * problem.lots.len())?;

        let (mut of_kinds, mut suffixes, mut under_rules) = (Vec::new(), Vec::new(), Knapsack::default());
        for (kind, &room) in target.rooms.iter().enumerate() {
            let jobs =
                most_jobs(problem, target, kind, shortest.partition_point(|&work| work <= room) - 1, budget)?;
            let mut dearest = 0;
            if let Some(Prices(prices)) = prices {
                let (machine, mut knapsack) = (Machine { problem, kind, room, prices }, Knapsack::default());
                let rows = knapsack.solve_suffixes(machine, budget)?;
                dearest = knapsack.best();
                if !problem.is_packing() {
                    under_rules.solve(machine, budget)?;
                    dearest = dearest.min(under_rules.best());
                }
                suffixes.push((knapsack, rows));
            }
            of_kinds.push([room, jobs as u64, dearest]);
        }
        Ok(Self { of_lots, of_kinds, suffixes })
    }

    /// It cannot overflow for jobs that exist, and a check for that is slow in wasm.
    #[inline]
    pub fn work_of(&self, lot: usize, jobs: u64) -> Ticks {
        self.of_lots[lot][Measure::Work as usize].wrapping_mul(jobs)
    }

    /// The most that jobs of this lot and later ones can cost within `room`.
    #[inline]
    pub fn dearest(&self, kind: usize, lot: usize, room: Ticks) -> u64 {
        self.suffixes.get(kind).map_or(0, |(knapsack, rows)| knapsack.best_from(rows[lot], room))
    }
}

/// At most `by_work`. No set of jobs ends sooner than as many of the shortest.
fn most_jobs(
    problem: &Problem,
    target: &Target,
    kind: usize,
    by_work: usize,
    budget: &Budget,
) -> Result<usize, Exhausted> {
    let Some(window) = problem.kinds[kind].window else { return Ok(by_work) };
    let (mut fitting, mut too_many) = (0, by_work + 1);
    while fitting + 1 < too_many {
        let jobs = fitting.midpoint(too_many);
        budget.spend(4 * jobs)?;
        let sizes = problem.least.iter().rev().take(jobs).map(|size| size * problem.kinds[kind].scale);
        *if on_one_machine(window, sizes) <= target.ends[kind] { &mut fitting } else { &mut too_many } = jobs;
    }
    Ok(fitting)
}
