//! The one list of algorithms. The page, the command line and the tests all read it.

use super::{auto, bags, greedy};
use crate::{
    kernel::{Context, Finish},
    model::{Error, Instance, Rule, words},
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
    /// Whether `epsilon` and `accuracy` steer it.
    pub is_scheme: bool,
    /// What about an instance it cannot handle, completing "it does not handle …".
    pub(super) objection: fn(&Instance) -> Option<String>,
    pub(super) run: fn(&mut Context) -> Finish,
}

pub struct Stage {
    pub id: &'static str,
    pub name: &'static str,
}

/// `auto` tries the others in this order, so the quick ones come first.
pub static ALGORITHMS: [&Algorithm; 5] =
    [&auto::ALGORITHM, &greedy::LPT, &greedy::BAG_LPT, &greedy::LIST, &bags::eptas::ALGORITHM];

pub fn find(id: &str) -> Result<&'static Algorithm, Error> {
    ALGORITHMS.into_iter().find(|algorithm| algorithm.id == id).ok_or_else(|| {
        let known = ALGORITHMS.map(|algorithm| algorithm.id).join(", ");
        Error::new(format!("there is no algorithm \"{}\"; choose one of {known}", words::brief(id)))
    })
}

impl Algorithm {
    pub fn objection(&self, instance: &Instance) -> Option<String> {
        (self.objection)(instance)
    }

    pub(super) fn require_fit(&self, instance: &Instance) -> Result<(), Error> {
        let Some(objection) = self.objection(instance) else { return Ok(()) };
        let fitting = ALGORITHMS.into_iter().filter(|other| other.objection(instance).is_none());
        let advice = match fitting.map(|other| other.id).collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => "No algorithm fits this instance".to_owned(),
            some => format!("These fit this instance: {some}"),
        };
        Err(Error::new(format!("{} does not handle {objection}. {advice}", self.id)))
    }
}

/// The instance's rules that are not among `handled`, in words.
pub(super) fn rules_beyond(instance: &Instance, handled: &[Rule]) -> Option<String> {
    let beyond: Vec<_> = instance.rules.iter().copied().filter(|rule| !handled.contains(rule)).collect();
    (!beyond.is_empty()).then(|| words::list(beyond.into_iter().map(Rule::name)))
}
