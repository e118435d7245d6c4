//! Time and memory of whole runs, from JSON to JSON, on instances chosen to strain the limits.
//!
//! Arguments keep only the rows whose algorithm is among them.

use std::time::Instant;

use peak_alloc::PeakAlloc;
use serde_json::{Value, json};

#[global_allocator]
static MEMORY: PeakAlloc = PeakAlloc;

const TIME_LIMIT: f64 = 2.0;

struct Shape {
    jobs: u64,
    machines: u64,
    bag_size: u64,
}

const SHAPES: [Shape; 7] = [
    Shape { jobs: 30, machines: 6, bag_size: 3 },
    Shape { jobs: 200, machines: 20, bag_size: 8 },
    Shape { jobs: 200, machines: 70, bag_size: 5 },
    Shape { jobs: 2000, machines: 300, bag_size: 20 },
    Shape { jobs: 20_000, machines: 3000, bag_size: 100 },
    Shape { jobs: 100_000, machines: 30_000, bag_size: 10_000 },
    Shape { jobs: 500_000, machines: 100, bag_size: 10 },
];

/// The second promise is out of reach, so those runs end at the time limit.
const RUNS: [(&str, f64); 6] = [
    ("list", 0.25),
    ("lpt", 0.25),
    ("bag-lpt", 0.25),
    ("bag-eptas", 0.25),
    ("bag-eptas", 1e-9),
    ("auto", 1e-9),
];

impl Shape {
    fn instance(&self) -> String {
        let mut rng = fastrand::Rng::with_seed(self.jobs);
        let job = |job| format!(r#"{{"size":{},"bag":"b{}"}}"#, rng.u64(1..=1_000_000), job / self.bag_size);
        let jobs: Vec<String> = (0..self.jobs).map(job).collect();
        format!(r#"{{"machines":{},"jobs":[{}]}}"#, self.machines, jobs.join(","))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let (mut longest, mut largest) = (0.0_f64, 0.0_f32);
    println!("algorithm         ε    jobs  machines  seconds    MB  status");
    for shape in &SHAPES {
        let instance = shape.instance();
        for (algorithm, epsilon) in RUNS {
            if !wanted.is_empty() && !wanted.iter().any(|id| id == algorithm) {
                continue;
            }
            let options =
                json!({"algorithm": algorithm, "epsilon": epsilon, "time_limit": TIME_LIMIT, "steps": true});
            MEMORY.reset_peak_usage();
            let started = Instant::now();
            let result = makespan_lab::solve(&instance, &options.to_string())?;
            let (seconds, megabytes) = (started.elapsed().as_secs_f64(), MEMORY.peak_usage_as_mb());
            (longest, largest) = (longest.max(seconds), largest.max(megabytes));
            let status = &serde_json::from_str::<Value>(&result)?["status"];
            println!(
                "{algorithm:<14} {epsilon:>6.1e} {:>6} {:>8} {seconds:>8.3} {megabytes:>5.0}  {status}",
                shape.jobs, shape.machines
            );
        }
    }
    println!("At most {:.2} s past the limit, and {largest:.0} MB.", (longest - TIME_LIMIT).max(0.0));
    Ok(())
}
