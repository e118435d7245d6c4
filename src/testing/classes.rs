//! Instances with class slots, and the optimum where jobs can be cut.

use std::collections::BTreeMap;

use crate::model::{Draft, DraftJob, Instance, Machines, Rational, Splitting, Ticks};

pub const SPLITTINGS: [Splitting; 3] = [Splitting::Splittable, Splitting::Preemptive, Splitting::None];

/// "5 3 3; 1": classes between semicolons, named c0, c1, … by position. A single job gets no class.
pub fn classed(machines: u64, slots: u64, splitting: Splitting, classes: &str) -> Instance {
    let jobs = classes.split_terminator(';').enumerate().flat_map(|(class, sizes)| {
        let class = (sizes.split_whitespace().count() > 1).then(|| format!("c{class}"));
        let job =
            move |size: &str| DraftJob { class: class.clone(), ..DraftJob::new(size.parse().unwrap(), None) };
        sizes.split_whitespace().map(job)
    });
    let plain = Draft::new(Machines::Count(machines), jobs.collect());
    Instance::new(&Draft { class_slots: Some(slots), splitting, ..plain }).unwrap()
}

/// Small enough for brute force, with each kind of splitting in turn, and never more classes than slots.
pub fn class_instances(seed: u64, count: usize) -> impl Iterator<Item = Instance> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let instance = move |splitting| {
        let (machines, slots) = (rng.u64(1..=4), rng.u64(1..=3));
        let (classes, largest) =
            (rng.u64(1..=(machines * slots).min(5)), [3, 12, 100, 1000][rng.u32(0..4) as usize]);
        let class = |_| {
            let scale = rng.u32(0..6).saturating_sub(2);
            let sizes = (0..rng.u64(1..=10 / classes))
                .map(|_| rng.u64(1..=largest) >> (scale + 3 * u32::from(rng.u8(0..4) == 0)));
            sizes.map(|size| size.to_string()).collect::<Vec<_>>().join(" ")
        };
        classed(machines, slots, splitting, &(0..classes).map(class).collect::<Vec<_>>().join(";"))
    };
    SPLITTINGS.into_iter().cycle().map(instance).take(count)
}

/// Tries every way to give the machines their classes. By Hall's theorem, the makespan is then the
/// greatest load of some classes over the machines that hold any of them. Preemption adds only that no
/// job ends before its size, as in an open shop.
pub fn optimum_with_cuts(instance: &Instance) -> Rational {
    let mut loads = BTreeMap::new();
    for job in instance.job_ids() {
        *loads.entry(instance.class(job)).or_insert(0) += instance.size(job);
    }
    let loads: Vec<Ticks> = loads.into_values().collect();
    let slots = instance.class_slots.unwrap_or(u64::MAX).min(loads.len() as u64);
    let sets: Vec<u32> =
        (0..1 << loads.len()).filter(|set: &u32| u64::from(set.count_ones()) == slots).collect();
    let splittable =
        best_makespan(&loads, &sets, instance.machine_count(), &mut Vec::new()).unwrap() * instance.time(1);
    let longest = instance.job_ids().map(|job| instance.time(instance.size(job))).max().unwrap();
    if instance.splitting == Splitting::Preemptive { splittable.max(longest) } else { splittable }
}

/// `given` says how many machines have each of the first sets.
fn best_makespan(loads: &[Ticks], sets: &[u32], machines: u64, given: &mut Vec<u64>) -> Option<Rational> {
    if given.len() < sets.len() {
        let least = if given.len() + 1 == sets.len() { machines } else { 0 };
        let with = |count| {
            given.push(count);
            let best = best_makespan(loads, sets, machines - count, given);
            given.pop();
            best
        };
        return (least..=machines).filter_map(with).min();
    }
    (1..1_u32 << loads.len()).try_fold(Rational::ZERO, |worst, some| {
        let load = (0..loads.len()).filter(|class| some >> class & 1 == 1).map(|class| loads[class]).sum();
        let holders: u64 =
            sets.iter().zip(&*given).filter(|(set, _)| *set & some != 0).map(|(_, count)| count).sum();
        (holders > 0).then(|| worst.max(Rational::new(load, holders)))
    })
}
