//! The machines as a trace shows them. Steps hold only moves, so a trace grows linearly.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::Step;
use crate::model::{BagId, JobId, Ticks};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Item {
    Job(JobId),
    /// A position in the run's ghosts.
    Ghost(usize),
}

impl From<JobId> for Item {
    fn from(job: JobId) -> Self {
        Self::Job(job)
    }
}

/// Something that takes room on a machine for a while but is no job: a slot or a filler.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ghost {
    pub label: String,
    pub size: Ticks,
    pub bag: Option<BagId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Move {
    /// To the end of a machine, from wherever it was.
    Put(Item, usize),
    Remove(Item),
    /// The two trade places. One that was not on a machine leaves the other off the machines.
    Swap(Item, Item),
    /// A word beside each machine, until the next `Tags`.
    Tags(Vec<String>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Board {
    /// The items on each machine in order, up to the last machine ever used.
    pub machines: Vec<Vec<Item>>,
    pub tags: Vec<String>,
}

impl Board {
    pub fn after(steps: &[Step]) -> Self {
        let mut board = Self::default();
        let mut places: HashMap<Item, (usize, usize)> = HashMap::new();
        for (order, change) in steps.iter().flat_map(|step| &step.moves).enumerate() {
            match change {
                Move::Put(item, machine) => drop(places.insert(*item, (*machine, order))),
                Move::Remove(item) => drop(places.remove(item)),
                Move::Swap(a, b) => {
                    let traded = [(*a, places.remove(b)), (*b, places.remove(a))];
                    places.extend(traded.into_iter().filter_map(|(item, place)| Some((item, place?))));
                }
                Move::Tags(tags) => board.tags.clone_from(tags),
            }
        }
        let mut in_order: Vec<_> = places.into_iter().map(|(item, place)| (place, item)).collect();
        in_order.sort_unstable();
        for ((machine, _), item) in in_order {
            board.machines.resize(machine + 1, Vec::new());
            board.machines[machine].push(item);
        }
        board
    }

    /// The highest load that any of the steps shows.
    pub fn peak(steps: &[Step], size: impl Fn(Item, usize) -> Ticks) -> Ticks {
        let (mut places, mut loads, mut peak) = (HashMap::new(), HashMap::<usize, Ticks>::new(), 0);
        for step in steps {
            let mut raised = Vec::new();
            for change in &step.moves {
                let targets = match *change {
                    Move::Put(item, machine) => vec![(item, Some(machine))],
                    Move::Remove(item) => vec![(item, None)],
                    Move::Swap(a, b) => vec![(a, places.get(&b).copied()), (b, places.get(&a).copied())],
                    Move::Tags(_) => Vec::new(),
                };
                for (item, target) in targets {
                    if let Some(old) = places.remove(&item) {
                        *loads.entry(old).or_default() -= size(item, old);
                    }
                    if let Some(new) = target {
                        places.insert(item, new);
                        *loads.entry(new).or_default() += size(item, new);
                        raised.push(new);
                    }
                }
            }
            peak = raised.iter().map(|machine| loads[machine]).fold(peak, Ticks::max);
        }
        peak
    }
}
