//! Hard instances that hide a schedule in which every machine ends at the same time.

use fastrand::Rng;
use serde_json::{Value, json};

pub struct Planted {
    pub instance: Value,
    /// The hidden schedule's makespan, which no other beats.
    pub optimum: u64,
}

/// For each machine, `height` cut at random into a number of jobs from `counts`.
fn cut(machines: u64, height: u64, counts: std::ops::RangeInclusive<u64>, rng: &mut Rng) -> Vec<Vec<u64>> {
    let machine = |_| {
        let mut cuts: Vec<u64> =
            (1..rng.u64(counts.clone())).map(|_| rng.u64(1..height)).chain([0, height]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
    };
    (0..machines).map(machine).collect()
}

fn shuffled(machines: u64, optimum: u64, mut jobs: Vec<Value>, rng: &mut Rng) -> Planted {
    rng.shuffle(&mut jobs);
    Planted { instance: json!({"machines": machines, "jobs": jobs}), optimum }
}

/// Two to four jobs on a machine leave the fewest ways to fill it.
pub fn identical(rng: &mut Rng) -> Planted {
    let (machines, height) = (rng.u64(10..=70), [100, 300, 1000, 3000][rng.usize(0..4)]);
    let jobs = cut(machines, height, 2..=4, rng).concat().into_iter().map(Value::from).collect();
    shuffled(machines, height, jobs, rng)
}

/// About 200 jobs, and two or three slots.
pub fn classes(rng: &mut Rng) -> Planted {
    let (machines, height, slots) = (rng.u64(25..=80), rng.u64(100..=200), rng.usize(2..=3));
    let (classes, mut jobs) = (rng.u64(10..=50), Vec::new());
    for sizes in cut(machines, height, 200 / machines..=200 / machines + 1, rng) {
        let own: Vec<u64> = (0..slots).map(|_| rng.u64(0..classes)).collect();
        jobs.extend(
            sizes.iter().map(|size| json!({"size": size, "class": format!("c{}", own[rng.usize(0..slots)])})),
        );
    }
    let mut planted = shuffled(machines, height, jobs, rng);
    planted.instance["class_slots"] = slots.into();
    planted
}

/// 1,000 jobs with sizes of five or six digits, in bags of up to a third of the machines.
pub fn bags(rng: &mut Rng) -> Planted {
    let (machines, mut jobs) = (rng.u64(12..=100), Vec::new());
    let (each, height) = (1000 / machines, 130_000_000 / machines);
    for sizes in cut(machines, height, each..=each, rng) {
        let mut names: Vec<u64> = (0..3 * each).collect();
        rng.shuffle(&mut names);
        jobs.extend(
            sizes.iter().zip(names).map(|(size, bag)| json!({"size": size, "bag": format!("b{bag}")})),
        );
    }
    shuffled(machines, height, jobs, rng)
}
