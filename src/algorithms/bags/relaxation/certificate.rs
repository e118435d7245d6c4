//! A lower bound on the program's load that owes nothing to floating point.
//!
//! Put any price y on each machine's load and any price w on each bag's place there. A schedule of
//! makespan T pays at most T·Σy + Σw, and each job pays at least what its cheapest machine costs.
//! The solver only suggests the prices, so an error of its can weaken the bound but not falsify it.

use super::{
    Problem,
    program::{self, Prices},
};
use crate::model::Ticks;

/// Prices become whole multiples of one over this.
const PRECISION: f64 = (1_u64 << 48) as f64;
/// Keeps every sum within a `u128`.
const MAX_PLACE_PRICE: u128 = 1 << 108;

/// For schedules in which no job takes longer than `longest`.
pub fn load_bound(problem: &Problem, longest: Ticks) -> Option<Ticks> {
    bound_from(problem, longest, &program::prices(problem, longest).ok()?)
}

pub fn bound_from(problem: &Problem, longest: Ticks, prices: &Prices) -> Option<Ticks> {
    #[expect(
        clippy::cast_possible_truncation,
        clippy::cast_sign_loss,
        reason = "any price from zero up will do"
    )]
    let whole = |price: f64| (price * PRECISION).round() as u128;
    let loads: Vec<u128> = prices.load.iter().map(|&price| whole(price.min(1.0))).collect();
    let (mut paid, mut for_places) = (0_u128, 0_u128);
    for (bag, places) in problem.bags.iter().zip(&prices.places) {
        let place =
            |machine: &usize| places.get(machine).map_or(0, |&price| whole(price).min(MAX_PLACE_PRICE));
        for &job in bag {
            let costs = problem
                .pairs(job, longest)
                .map(|(machine, size)| loads[machine] * u128::from(size) + place(&machine));
            paid = paid.checked_add(costs.min()?)?;
        }
        for_places = places.keys().try_fold(for_places, |sum, machine| sum.checked_add(place(machine)))?;
    }
    Ticks::try_from(paid.saturating_sub(for_places).div_ceil(loads.iter().sum::<u128>().max(1))).ok()
}
