//! How the two algorithms for class slots scale with the jobs and with the machines.

#[expect(dead_code, reason = "these machines have no speeds")]
mod measure;

use serde_json::json;

const ROUNDS: usize = 3;
const SPLITTINGS: [&str; 3] = ["splittable", "preemptive", "none"];

struct Shape {
    jobs: u64,
    /// Zero makes each job a class of its own.
    classes: u64,
    machines: u64,
    slots: u64,
}

const fn shape(jobs: u64, classes: u64, machines: u64, slots: u64) -> Shape {
    Shape { jobs, classes, machines, slots }
}

/// With one slot, round robin has to search.
const VERY_MANY_MACHINES: [Shape; 4] = [
    shape(100, 30, 1_000_000, 2),
    shape(100, 30, 1_000_000_000_000, 2),
    shape(100, 30, 1_000_000_000_000, 1),
    shape(100, 0, 1_000_000_000_000, 1),
];
const A_MILLION_JOBS: [Shape; 4] = [
    shape(1_000_000, 1500, 1000, 2),
    shape(1_000_000, 300, 1000, 1),
    shape(1_000_000, 100_000, 200_000, 1),
    shape(1_000_000, 0, 1000, 1000),
];
const MANY_JOBS: [Shape; 3] = [shape(200, 40, 20, 3), shape(1000, 200, 100, 3), shape(10_000, 2000, 1000, 3)];

impl Shape {
    fn instance(&self, splitting: &str) -> String {
        let mut rng = fastrand::Rng::with_seed(self.jobs);
        let job = |_| match (rng.u64(1..=1_000_000), self.classes) {
            (size, 0) => size.to_string(),
            (size, classes) => format!(r#"{{"size":{size},"class":"c{}"}}"#, rng.u64(..classes)),
        };
        let (Self { machines, slots, .. }, jobs) =
            (self, (0..self.jobs).map(job).collect::<Vec<_>>().join(","));
        format!(
            r#"{{"machines":{machines},"class_slots":{slots},"splitting":"{splitting}","jobs":[{jobs}]}}"#
        )
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!(
        "algorithm             jobs classes      machines slots splitting   read ms  solve ms  write ms    MB   pieces  guarantee"
    );
    for (algorithm, shapes) in [("class-round-robin", &A_MILLION_JOBS[..]), ("class-ptas", &MANY_JOBS[..])] {
        let cases =
            VERY_MANY_MACHINES.iter().chain(shapes).flat_map(|shape| SPLITTINGS.map(|kind| (shape, kind)));
        for (shape @ Shape { jobs, classes, machines, slots }, splitting) in cases {
            let (instance, options) = (shape.instance(splitting), json!({"algorithm": algorithm}));
            let measure::Run { megabytes, result, .. } = measure::run(&instance, &options)?;
            let mut fastest = [f64::MAX; 3];
            for _ in 0..ROUNDS {
                let phases = makespan_lab::programs::phases(&instance, &options.to_string())?;
                fastest = std::array::from_fn(|at| fastest[at].min(phases[at].as_secs_f64() * 1000.0));
            }
            let ([read, solve, write], pieces) = (fastest, result["pieces"].as_array().map_or(0, Vec::len));
            println!(
                "{algorithm:<18} {jobs:>7} {classes:>7} {machines:>13} {slots:>5} {splitting:<10} \
                 {read:>8.1} {solve:>9.1} {write:>9.1} {megabytes:>5.0} {pieces:>8}  {}",
                result["guarantee"]
            );
        }
    }
    Ok(())
}
