//! The anytime solver: greedy rules first, then local search, bounds, schemes and exact search in turns.

use super::{
    bags::{eptas, randomized, restricted},
    catalogue::{Algorithm, Steering},
    classes::{self, round_robin},
    greedy::{self, differencing, multifit},
    search::{self, Help, Race, method},
    uniform, window,
};
use crate::{
    kernel::{Context, Exhausted, Finish},
    model::{Rule, Splitting},
};

pub static ALGORITHM: Algorithm = Algorithm {
    id: "auto",
    name: "Best of all",
    authors: "",
    title: "",
    summary: "Improves a greedy schedule and raises the bound until the two meet, or the time ends.",
    guarantee: "the optimum, or 1 + ε where that is given, if it ends in time",
    stages: search::STAGES,
    steering: Steering::Goal,
    objection: |_| None,
};

/// Beyond this, local search gains more than another greedy rule would in the same time.
const MOST_JOBS_FOR_ALL_RULES: usize = 20_000;
static RULES: [&Algorithm; 3] = [&greedy::BAG_LPT, &differencing::ALGORITHM, &multifit::ALGORITHM];

/// Each with the rules for which it may prove more than the search has.
static SCHEMES: [(&Algorithm, &[Rule]); 6] = [
    (&uniform::ALGORITHM, &[Rule::Speeds]),
    (&eptas::ALGORITHM, &[Rule::Bags]),
    (&restricted::ALGORITHM, &[Rule::Allowed]),
    (&randomized::ALGORITHM, &[Rule::Allowed, Rule::PerMachineSizes]),
    (&classes::ptas::ALGORITHM, &[Rule::ClassSlots]),
    (&window::ALGORITHM, &[Rule::Window]),
];
/// A scheme's share of the work, which lasts a few tenths of a second.
const RATION: u64 = 100_000_000;

pub fn run(context: &mut Context) -> Finish {
    let mut race = Race::new(context);
    let outcome = start(&mut race).and_then(|()| search::run(&mut race, Help::Heuristics(consult_schemes)));
    race.finish(outcome)
}

fn start(race: &mut Race) -> Result<(), Exhausted> {
    let instance = race.instance;
    race.budget.check()?;
    if instance.splitting != Splitting::None {
        race.start_with(method::WRAP.id, classes::wrap::run);
        return Ok(());
    }
    let has_slots = instance.rules.contains(&Rule::ClassSlots);
    let is_small = instance.jobs.len() <= MOST_JOBS_FOR_ALL_RULES;
    let further = RULES.into_iter().filter(|rule| rule.id != greedy::BAG_LPT.id || !instance.bags.is_empty());
    let further = further.chain(has_slots.then_some(&round_robin::ALGORITHM)).filter(|_| is_small);
    for rule in [&greedy::LPT].into_iter().chain(further).filter(|rule| rule.objection(instance).is_none()) {
        if !race.is_over() {
            race.budget.check()?;
            race.start_with(rule.id, |inner| rule.run(inner));
        }
    }
    if race.makespan().is_none() && !has_slots {
        race.start_with(method::MATCHING.id, greedy::matched::run);
    }
    Ok(())
}

/// A scheme stops once it has proved its promise, so it can help only while that is unproved.
fn consult_schemes(race: &mut Race) -> bool {
    let (instance, promise) = (race.instance, race.context.options.promise());
    let mut has_improved = false;
    for (scheme, rules) in SCHEMES {
        let is_suited = rules.iter().any(|rule| instance.rules.contains(rule))
            || (instance.rules.is_empty() && scheme.id == uniform::ALGORITHM.id);
        if is_suited
            && scheme.objection(instance).is_none()
            && !race.context.proves(&promise)
            && race.budget.check().is_ok()
        {
            has_improved |= race.consult(scheme.id, &race.budget.rationed(RATION), |inner| scheme.run(inner));
        }
    }
    has_improved
}
