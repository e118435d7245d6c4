//! The best schedule and the best bound as they close in, with the steps that tell of it.

use super::{
    BOUND, IMPROVE, RESULT,
    method::{self, Method},
};
use crate::{
    algorithms::{catalogue::name_of, greedy::PLACE},
    kernel::{Budget, Context, Exhausted, Finish, Offer},
    model::{
        Instance, Piece, Rational, Roster, Schedule, Solution, Splitting, Status, bounds::Bound, words::count,
    },
    trace::{Check, Item, Move, Picture, Step, Trace, search::Closing},
};

/// The steps of all improvements together move at most this many pieces.
const MOST_MOVES: usize = 100_000;
const MOST_STEPS: usize = 60;

pub struct Race<'r, 'a> {
    pub context: &'r mut Context<'a>,
    pub instance: &'a Instance,
    pub budget: &'a Budget,
    /// The race ends once makespan ≤ this × bound.
    promise: Rational,
    /// The least factor that some algorithm has guaranteed.
    guarantee: Option<Rational>,
    /// The schedule that the steps so far leave on the machines.
    shown: Schedule,
    closing: Closing,
    steps: usize,
}

impl<'r, 'a> Race<'r, 'a> {
    pub fn new(context: &'r mut Context<'a>) -> Self {
        context.credit_first_bound(method::SIMPLE.id);
        let promise = context.options.epsilon.map_or(Rational::ONE, |_| context.options.promise());
        let (instance, budget) = (context.instance, context.budget);
        Self {
            context,
            instance,
            budget,
            promise,
            guarantee: None,
            shown: Vec::new(),
            closing: Closing::default(),
            steps: 0,
        }
    }

    pub fn makespan(&self) -> Option<&Rational> {
        self.context.solution().makespan.as_ref()
    }

    pub fn bound(&self) -> &Rational {
        &self.context.solution().lower_bound
    }

    /// The bound that would end the race, given a schedule of this length.
    pub fn enough_for(&self, makespan: &Rational) -> Rational {
        makespan / &self.promise
    }

    pub fn is_over(&self) -> bool {
        self.context.proves(&self.promise) || self.context.solution().status == Status::Infeasible
    }

    /// Runs a greedy rule. The steps begin with those of the best one.
    pub fn start_with(&mut self, id: &str, run: impl FnOnce(&mut Context) -> Finish) {
        if let Some(trace) = self.hear(id, self.budget, run) {
            self.context.trace.retell(trace, PLACE, &format!("{} gives the first schedule.", name_of(id)));
            if self.context.trace.is_on() {
                self.shown.clone_from(&self.context.solution().pieces);
                self.closing = Closing::default();
                self.note();
            }
        }
    }

    /// The same, told in one step.
    pub fn start_briefly_with(&mut self, id: &str, run: impl FnOnce(&mut Context) -> Finish) {
        if self.hear(id, self.budget, run).is_some() {
            self.tell_of_schedule(PLACE, None, "From here on, only a shorter schedule counts.");
        }
    }

    /// Runs an algorithm of the catalogue in the middle of the race. Says whether its schedule is the best.
    pub fn consult(&mut self, id: &str, budget: &Budget, run: impl FnOnce(&mut Context) -> Finish) -> bool {
        const IDEA: &str = "Choose that algorithm to watch its own steps.";
        let (makespan, bound) = (self.makespan().cloned(), self.bound().clone());
        let is_best = self.hear(id, budget, run).is_some();
        if is_best {
            self.tell_of_schedule(IMPROVE, makespan.as_ref(), IDEA);
        }
        if *self.bound() > bound {
            self.tell_of_bound(BOUND, IDEA);
        }
        is_best
    }

    /// The delegate's trace, if its schedule is the best so far.
    fn hear(&mut self, id: &str, budget: &Budget, run: impl FnOnce(&mut Context) -> Finish) -> Option<Trace> {
        let (theirs, trace) = self.context.delegate(id, budget, run);
        self.guarantee = self.guarantee.take().into_iter().chain(theirs.guarantee.clone()).min();
        self.context.absorb(theirs).then_some(trace)
    }

    pub fn offer(&mut self, method: &Method, stage: &str, schedule: Schedule) {
        let before = self.makespan().cloned();
        if self.context.offer_from(Some(method.id), schedule) == Offer::Best {
            self.tell_of_schedule(stage, before.as_ref(), method.idea);
        }
    }

    pub fn raise(&mut self, method: &Method, stage: &str, bound: Bound) {
        if bound.value > *self.bound() {
            self.context.raise_by(Some(method.id), bound);
            self.tell_of_bound(stage, method.idea);
        }
    }

    fn note(&mut self) {
        self.steps += 1;
        self.closing.note(self.steps as f64, self.context.solution());
    }

    fn tell_of_schedule(&mut self, stage: &str, before: Option<&Rational>, idea: &str) {
        if !self.context.trace.is_on() {
            return;
        }
        self.note();
        if before.is_some() && self.steps > MOST_STEPS.min(MOST_MOVES / self.instance.jobs.len()) {
            return;
        }
        let moved = self.show_best();
        let Solution { found_by: Some(finder), makespan: Some(makespan), .. } = self.context.solution()
        else {
            return;
        };
        let (name, makespan) = (name_of(finder), makespan.spelled());
        let step = match before {
            Some(before) => {
                let what = if self.instance.splitting == Splitting::None { "job" } else { "piece" };
                let change = if moved.is_empty() {
                    "changes the order".to_owned()
                } else {
                    format!("moves {}", count(moved.len(), what))
                };
                Step::new(
                    stage,
                    format!(
                        "{name} {change}, and the makespan falls from {} to {makespan}.",
                        before.spelled()
                    ),
                )
                .focus(moved)
            }
            None => Step::new(PLACE, format!("{name} gives a first schedule, which ends at {makespan}.")),
        };
        self.context.trace.step(|| step.why(idea));
    }

    fn tell_of_bound(&mut self, stage: &str, idea: &str) {
        if !self.context.trace.is_on() {
            return;
        }
        self.note();
        let solution = self.context.solution();
        let text = format!(
            "No schedule ends before {}, because {}.",
            solution.lower_bound.spelled(),
            solution.lower_bound_reason
        );
        let closing = Closing {
            caption: "each better schedule and each higher bound, in turn".to_owned(),
            ..self.closing.clone()
        };
        if self.steps <= MOST_STEPS {
            self.context.trace.step(|| Step::new(stage, text).why(idea).picture(Picture::Closing(closing)));
        }
    }

    /// Moves the best schedule onto the machines, and returns what changed machine.
    fn show_best(&mut self) -> Vec<Item> {
        let (trace, pieces) = (&self.context.trace, &self.context.solution().pieces);
        if self.shown == *pieces {
            return Vec::new();
        }
        let homes = |pieces: &[Piece]| -> std::collections::BTreeMap<Item, u64> {
            Item::of_pieces(pieces).into_iter().zip(pieces.iter().map(|piece| piece.machine)).collect()
        };
        let (old, new) = (homes(&self.shown), homes(pieces));
        for &gone in old.keys().filter(|item| !new.contains_key(item)) {
            trace.moved(Move::Remove(gone));
        }
        if self.instance.splitting != Splitting::None || self.instance.window.is_some() {
            trace.lay_pieces(pieces);
        } else {
            let roster = Roster::new(self.instance);
            for piece in pieces {
                trace.moved(Move::Put(
                    piece.job.into(),
                    roster.numbers().partition_point(|&number| number < piece.machine),
                ));
            }
        }
        self.shown.clone_from(pieces);
        new.into_iter()
            .filter(|(item, machine)| old.get(item) != Some(machine))
            .map(|(item, _)| item)
            .collect()
    }

    /// `outcome` says why the methods stopped, unless they reached the goal.
    pub fn finish(mut self, outcome: Result<(), Exhausted>) -> Finish {
        let shortfall = outcome.err().filter(|_| !self.is_over()).map(|cause| cause.to_string());
        if self.context.trace.is_on() && self.makespan().is_some() {
            self.show_best();
            self.context
                .trace
                .step(|| last_step(self.context.solution(), &self.promise, shortfall.as_deref()));
            self.context.trace.end_run(None, true);
        }
        let reached = self.context.proves(&self.promise).then_some(self.promise);
        Finish { guarantee: self.guarantee.into_iter().chain(reached).min(), shortfall }
    }
}

fn last_step(solution: &Solution, promise: &Rational, shortfall: Option<&str>) -> Step {
    let (makespan, bound) = (solution.makespan.clone().unwrap_or_default(), &solution.lower_bound);
    let why =
        format!("No schedule ends before {}, because {}.", bound.spelled(), solution.lower_bound_reason);
    let (ends, gap) = (makespan.spelled(), solution.gap_percent().unwrap_or_default());
    match shortfall {
        _ if makespan == *bound => Step::new(RESULT, format!("The schedule meets the lower bound at {ends}, so it is optimal.")),
        Some(cause) => Step::new(RESULT, format!("The best schedule ends at {ends}, at most {gap}% above the optimum. The search stopped because {cause}.")),
        None => Step::new(RESULT, format!("The schedule ends at {ends}, at most {gap}% above the optimum, which meets the goal."))
            .check(Check::at_most("The goal", "the makespan", &makespan, "(1 + ε) × bound", &(promise * bound))),
    }
    .why(why)
}
