//! Lemma 11: within a group, each bag's longest small job goes to the machine with the least small
//! load. A job that would meet its own bag there moves on to the next machine.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    classify::{Classified, Standing},
    groups::{Group, Groups, SmallBag},
    small::{STAGE, Shares},
};
use crate::{
    algorithms::bags::shared::{placement::Placement, setting::Setting, task::TaskId},
    kernel::Exhausted,
    model::{Rational, Ticks},
    trace::{Check, Step},
};

/// In the order in which machines are served. The paper leaves ties open.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    small_load: Ticks,
    other_load: Ticks,
    machine: usize,
}

pub fn place(
    setting: &Setting,
    classified: &Classified,
    groups: &Groups,
    shares: &Shares,
    placement: &mut Placement,
) -> Result<(), Exhausted> {
    let turn =
        |&machine: &usize| Reverse(Turn { small_load: 0, other_load: placement.loads()[machine], machine });
    let mut queues: Vec<BinaryHeap<_>> =
        groups.all.iter().map(|group| group.machines.iter().map(turn).collect()).collect();
    let mut shares = shares.0.iter();
    for bag in &groups.bags {
        setting.budget.spend(32 * (bag.tasks.len() + bag.blocked.len()))?;
        let mut served = Vec::new();
        for (&task, &group) in bag.tasks.iter().zip(&mut shares) {
            let mut conflict = None;
            while let Some(Reverse(mut turn)) = queues[group].pop() {
                let is_blocked = bag.blocked.contains_key(&turn.machine);
                placement.put(task, turn.machine);
                turn.small_load += if is_blocked { 0 } else { classified.tasks[task].size };
                served.push((group, turn));
                let told = Told { setting, classified, bag, task, group, from: conflict };
                if !is_blocked {
                    setting.trace.routine(STAGE, "placement", || told.placement(turn.machine));
                    break;
                }
                setting.trace.routine(STAGE, "conflict", || told.conflict(turn.machine));
                conflict = Some(turn.machine);
            }
        }
        for (group, turn) in served {
            queues[group].push(Reverse(turn));
        }
    }
    if !groups.bags.is_empty() {
        setting.trace.step(|| explain_spread(setting, classified, groups, &queues));
    }
    setting.trace.tag_machines(Vec::new);
    setting.trace.step(|| explain_end(setting, groups, placement));
    Ok(())
}

/// One small job on its way to a machine.
struct Told<'a> {
    setting: &'a Setting<'a>,
    classified: &'a Classified,
    bag: &'a SmallBag<'a>,
    task: TaskId,
    group: usize,
    /// Where it last met its bag.
    from: Option<usize>,
}

impl Told<'_> {
    fn conflict(&self, machine: usize) -> Step {
        let (rival, label) = (self.bag.blocked[&machine], |task| self.classified.label(self.setting, task));
        let name = self.setting.machine_name(machine);
        let text = format!(
            "{name} is next in group G{}, but there {} meets {}.",
            self.group + 1,
            label(self.task),
            label(rival)
        );
        Step::new(STAGE, text)
            .why("The machines of a group agree on their large bags, but not on their small bags.")
            .clash([self.task, rival].map(|task| self.classified.tasks[task].item))
    }

    fn placement(&self, machine: usize) -> Step {
        let (label, name) =
            (self.classified.label(self.setting, self.task), self.setting.machine_name(machine));
        let step = match self.from {
            Some(from) => Step::new(STAGE, format!("{label} moves on to {name}."))
                .why("The dynamic program left the group a free machine for each job of this bag.")
                .arrows([(from, machine)]),
            None => Step::new(STAGE, format!("{label} goes to {name}, which is next in group G{}.", self.group + 1))
                .why("Bag-LPT gives a bag's longest job to the machine with the least load of small jobs, and so on down."),
        };
        step.focus([self.classified.tasks[self.task].item])
    }
}

fn explain_spread(
    setting: &Setting,
    classified: &Classified,
    groups: &Groups,
    queues: &[BinaryHeap<Reverse<Turn>>],
) -> Step {
    let excess = |(group, queue): (&Group, &BinaryHeap<Reverse<Turn>>)| {
        let loads = queue.iter().map(|Reverse(turn)| turn.small_load);
        setting.time(loads.clone().max().unwrap_or(0)) - group.average(setting, &loads.sum::<Ticks>().into())
    };
    let excess = groups.all.iter().zip(queues).map(excess).max().unwrap_or_default();
    // Only small bags block some of a group's machines and not all.
    let mut blocks = vec![0; setting.machines];
    for bag in &groups.bags {
        let number = classified.tasks[bag.tasks[0]].bag;
        if classified.bags[number].standing == Standing::Small {
            for &machine in bag.blocked.keys() {
                blocks[machine] += 1;
            }
        }
    }
    let most = blocks.into_iter().max().unwrap_or(0);
    let limit = Rational::from(most + 1) * setting.scale(classified.exponent + 1);
    Step::new(STAGE, "Every small job is placed, and the machines of each group are nearly level.")
        .why(format!("A machine falls behind by one small job at most, and by one more for each small bag that blocks it. Here r = {most} is the most such bags."))
        .check(Check::at_most("Lemma 11", "the most that a machine's small load exceeds its group's average", &excess, "(r + 1)δᵏ⁺¹G", &limit))
}

fn explain_end(setting: &Setting, groups: &Groups, placement: &Placement) -> Step {
    let opening = if groups.bags.is_empty() {
        "There are no small jobs, so the schedule stands"
    } else {
        "The schedule is complete"
    };
    setting.conclusion(
        STAGE,
        opening,
        placement.highest(),
        "(1 + 6δ + 5δ²)G",
        &super::factor(setting.accuracy),
    )
}
