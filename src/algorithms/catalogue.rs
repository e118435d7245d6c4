//! The one list of algorithms. The page, the command line and the tests all read it.

use super::{auto, bags, classes, greedy, search, uniform, window};
use crate::{
    kernel::{Context, Finish},
    model::{Decimal, DraftMachine, Error, Instance, Rule, words},
};

pub struct Algorithm {
    pub id: &'static str,
    pub name: &'static str,
    pub authors: &'static str,
    /// The title of the paper, if there is one.
    pub title: &'static str,
    pub summary: &'static str,
    pub guarantee: &'static str,
    pub stages: &'static [Stage],
    pub steering: Steering,
    /// What about an instance it cannot handle, completing "it does not handle …".
    pub(super) objection: fn(&Instance) -> Option<String>,
}

/// Which options change what an algorithm does, apart from the time limit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steering {
    None,
    /// `epsilon`, without which the goal is the optimum, and `seed`.
    Goal,
    /// `epsilon` and `accuracy`.
    Accuracy,
    /// Those two, and the thresholds.
    Thresholds,
    /// Each `seed` is another random draw.
    Draws,
}

pub struct Stage {
    pub id: &'static str,
    pub name: &'static str,
    /// Only some instances lead through it.
    pub is_optional: bool,
}

impl Stage {
    pub(super) const fn new(id: &'static str, name: &'static str) -> Self {
        Self { id, name, is_optional: false }
    }

    pub(super) const fn optional(id: &'static str, name: &'static str) -> Self {
        Self { id, name, is_optional: true }
    }
}

/// Keeps the code apart from the descriptions, so that the page, which only lists them, links no solver.
macro_rules! catalogue {
    ($($algorithm:path => $run:expr,)*) => {
        pub static ALGORITHMS: [&Algorithm; [$(stringify!($algorithm)),*].len()] = [$(&$algorithm),*];

        impl Algorithm {
            pub(super) fn run(&self, context: &mut Context) -> Finish {
                $(if self.id == $algorithm.id {
                    return $run(context);
                })*
                Finish::default()
            }
        }
    };
}

catalogue! {
    auto::ALGORITHM => auto::run,
    search::EXACT => search::run_exact,
    greedy::LPT => greedy::list::run_longest_first,
    greedy::BAG_LPT => greedy::bag_lpt::run,
    greedy::LIST => greedy::list::run_as_given,
    greedy::differencing::ALGORITHM => greedy::differencing::run,
    greedy::multifit::ALGORITHM => greedy::multifit::run,
    uniform::ALGORITHM => uniform::run,
    bags::eptas::ALGORITHM => bags::eptas::run,
    bags::ptas::ALGORITHM => bags::ptas::run,
    bags::restricted::ALGORITHM => bags::restricted::run,
    bags::randomized::ALGORITHM => bags::randomized::run,
    classes::round_robin::ALGORITHM => classes::round_robin::run,
    classes::ptas::ALGORITHM => classes::ptas::run,
    window::ALGORITHM => window::run,
}

pub fn find(id: &str) -> Result<&'static Algorithm, Error> {
    ALGORITHMS.into_iter().find(|algorithm| algorithm.id == id).ok_or_else(|| {
        let known = ALGORITHMS.map(|algorithm| algorithm.id).join(", ");
        Error::new(format!("there is no algorithm \"{}\"; choose one of {known}", words::brief(id)))
    })
}

/// What to call the algorithm or method that a result credits.
pub fn name_of(id: &str) -> &str {
    let method = || search::method::ALL.iter().find(|method| method.id == id).map(|method| method.name);
    find(id).ok().map(|algorithm| algorithm.name).or_else(method).unwrap_or(id)
}

impl Algorithm {
    pub fn is_scheme(&self) -> bool {
        matches!(self.steering, Steering::Accuracy | Steering::Thresholds)
    }

    pub fn objection(&self, instance: &Instance) -> Option<String> {
        (self.objection)(instance)
    }

    pub(super) fn require_fit(&self, instance: &Instance) -> Result<(), Error> {
        let Some(objection) = self.objection(instance) else { return Ok(()) };
        let fitting = ALGORITHMS.into_iter().filter(|other| other.objection(instance).is_none());
        let fitting = fitting.map(|other| other.id).collect::<Vec<_>>().join(", ");
        Err(Error::new(format!(
            "{} does not handle {objection}. These fit this instance: {fitting}",
            self.id
        )))
    }
}

pub(super) fn equal_speeds_only(instance: &Instance) -> Option<String> {
    let speed = |machine: &DraftMachine| machine.speed.unwrap_or(Decimal::ONE);
    let are_equal = instance.machines.listed().windows(2).all(|pair| speed(&pair[0]) == speed(&pair[1]));
    rules_beyond(instance, if are_equal { &[Rule::Speeds] } else { &[] })
}

pub(super) fn speeds_only(instance: &Instance) -> Option<String> {
    rules_beyond(instance, &[Rule::Speeds])
}

pub(super) fn bags_on_identical_machines(instance: &Instance) -> Option<String> {
    rules_beyond(instance, &[Rule::Bags])
}

pub(super) fn bags_on_any_machines(instance: &Instance) -> Option<String> {
    rules_beyond(instance, &[Rule::Bags, Rule::Allowed, Rule::PerMachineSizes])
}

pub(super) fn whole_jobs(instance: &Instance) -> Option<String> {
    instance.rules.contains(&Rule::Splitting).then(|| Rule::Splitting.name().to_owned())
}

pub(super) fn classes_on_identical_machines(instance: &Instance) -> Option<String> {
    rules_beyond(instance, &[Rule::ClassSlots, Rule::Splitting])
}

pub(super) fn a_window_on_identical_machines(instance: &Instance) -> Option<String> {
    rules_beyond(instance, &[Rule::Window])
}

/// The instance's rules that are not among `handled`, in words.
fn rules_beyond(instance: &Instance, handled: &[Rule]) -> Option<String> {
    let beyond: Vec<_> = instance.rules.iter().copied().filter(|rule| !handled.contains(rule)).collect();
    (!beyond.is_empty()).then(|| words::list(beyond.into_iter().map(Rule::name)))
}
