//! The sentences and the branches of the tree search.

use super::{Death, Tree, measures::Measure};
use crate::{
    algorithms::search::{
        SEARCH,
        whole::{problem::Problem, target::Target},
    },
    model::words::{count, list},
    trace::{
        Step,
        picture::{Block, Mark, Shelf},
        search::{Branch, Fate},
    },
};

pub fn opening(problem: &Problem, target: &Target) -> (Mark, Step) {
    let why = "The longest job that is left opens a machine, and each way to fill that machine is a branch. Of machines or jobs that are alike, only one is tried.";
    if target.too_late.is_none() {
        return (
            Mark { at: 0.0, label: String::new() },
            Step::new(SEARCH, "The search looks for any schedule that keeps the rules.").why(why),
        );
    }
    let time = target.time(problem);
    (
        Mark::new("target", &time),
        Step::new(SEARCH, format!("The search looks for a schedule that ends by {}.", time.spelled()))
            .why(why),
    )
}

/// A cause of death in a few words, as a clause, and the reasoning behind it.
struct Obituary {
    words: String,
    clause: String,
    why: &'static str,
}

impl Tree<'_> {
    pub(super) fn note_start(&mut self, death: Death) {
        self.with_notebook(|tree| {
            let Obituary { words, clause, why } = tree.obituary(death);
            let branch =
                Branch { depth: 0, label: "start".to_owned(), blocks: Vec::new(), fate: Fate::Dead(words) };
            (branch, Step::new(SEARCH, format!("It ends before it begins: {clause}.")).why(why))
        });
    }

    pub(super) fn note_filling(&mut self, death: Option<Death>) {
        self.with_notebook(|tree| tree.describe(death));
    }

    fn with_notebook(&mut self, describe: impl FnOnce(&Self) -> (Branch, Step)) {
        let entry = self.notebook.has_room().then(|| describe(self));
        self.notebook.note(entry);
    }

    fn label(&self, job: usize) -> String {
        self.problem.instance.job_label(self.problem.ids[job])
    }

    fn describe(&self, death: Option<Death>) -> (Branch, Step) {
        let (problem, filling) = (self.problem, &self.filling);
        let machine = self.stock.last_taken(filling.kind);
        let (name, jobs) =
            (problem.roster.name(machine), list(filling.jobs.iter().map(|&job| self.label(job))));
        let left: usize = self.stock.left.iter().sum();
        let (fate, step) = match death.map(|death| self.obituary(death)) {
            Some(Obituary { words, clause, why }) => (
                Fate::Dead(words),
                Step::new(SEARCH, format!("{name} could take {jobs}, but {clause}.")).why(why),
            ),
            None if left == 0 => (
                Fate::Complete,
                Step::new(SEARCH, format!("{name} takes {jobs}, and every job has a place.")),
            ),
            None => {
                let step =
                    Step::new(SEARCH, format!("{name} takes {jobs}, which leaves {}.", count(left, "job")));
                (Fate::Open, step.why("Nothing rules this out yet, so the search goes one machine deeper."))
            }
        };
        let block = |&job: &usize| {
            let time = &problem.work(problem.size(job, filling.kind)) / &problem.roster.speed(machine);
            Block {
                caption: time.compact(),
                size: time.to_f64(),
                ..Block::job(problem.instance, problem.ids[job])
            }
        };
        let blocks = Shelf::new("", "", filling.jobs.iter().map(block)).blocks;
        (Branch { depth: self.levels.len() - 1, label: name, blocks, fate }, step)
    }

    fn obituary(&self, death: Death) -> Obituary {
        const EXCHANGE: &str = "Any schedule with this filling can be turned into one with the fuller filling, so only that needs a branch.";
        let (problem, is_start) = (self.problem, self.levels.is_empty());
        let machines = count(
            self.stock.machines.iter().sum::<usize>(),
            if is_start { "machine" } else { "other machine" },
        );
        let excess = self.stock.excess();
        let (words, clause, why) = match death {
            Death::Waste(Measure::Work) => (
                "wastes too much",
                format!(
                    "that leaves more work than {machines} can do, by {}",
                    problem.work(excess[Measure::Work as usize]).readable()
                ),
                "Room that one machine leaves unused is lost. Adding shorter jobs would not make up for it, or would give a filling that another one beats.",
            ),
            Death::Waste(Measure::Jobs) => (
                "too few jobs",
                format!(
                    "that leaves {} more than {machines} can hold",
                    count(excess[Measure::Jobs as usize], "job")
                ),
                "A machine has room for only so many jobs, even of the shortest.",
            ),
            Death::Waste(Measure::Price) => (
                "too cheap",
                format!("the jobs that are left cost more than {machines} can hold"),
                "The configuration LP has put a price on each job, and no filling of a machine exceeds a known price.",
            ),
            Death::NotFull(job) => ("not full", format!("{} still fits beside", self.label(job)), EXCHANGE),
            Death::Replaceable(first, second, longer) => {
                let replaced = list(
                    [first].into_iter().chain(second).map(|job| self.label(job)).collect::<Vec<_>>().iter(),
                );
                ("dominated", format!("{} would fit in place of {replaced}", self.label(longer)), EXCHANGE)
            }
            Death::CrowdedBag(job) => {
                let bag = problem
                    .instance
                    .bag(problem.ids[job])
                    .map(|bag| problem.instance.bag_name(bag))
                    .unwrap_or_default();
                (
                    "bag left over",
                    format!("bag {bag} has too many jobs left for {machines}"),
                    "No machine holds two jobs of one bag.",
                )
            }
            Death::TooFewSlots => (
                "too few slots",
                format!("the classes that are left need more slots than there are on {machines}"),
                "A class takes a slot on every machine that its work needs.",
            ),
            Death::Homeless(job) => (
                "strands a job",
                format!("{} fits on no machine that is left", self.label(job)),
                "Each of them is barred to it, or too slow.",
            ),
            Death::FailedBefore => (
                "failed before",
                "the very same jobs and machines were left in a branch that died".to_owned(),
                "The search remembers its failures, and never enters one twice.",
            ),
        };
        Obituary { words: words.to_owned(), clause, why }
    }
}
