//! The time and memory of `window-eptas` at three accuracies, over instances of every case.

#[expect(dead_code, reason = "these machines have no speeds")]
mod measure;

use serde_json::json;

/// Jobs per machine, B, and L in average jobs. From a makespan below one window to one of very many.
const SHAPES: [(u64, u64, f64); 8] = [
    (4, 5, 8.0),
    (4, 2, 3.0),
    (5, 3, 6.0),
    (10, 5, 12.0),
    (10, 2, 2.0),
    (20, 8, 100.0),
    (50, 20, 20.0),
    (40, 2, 0.2),
];

/// Even sizes, two far-apart kinds, and a long tail.
const SIZES: [fn(&mut fastrand::Rng) -> u64; 3] = [
    |rng| rng.u64(100..=1000),
    |rng| if rng.u8(0..5) < 3 { rng.u64(10..=120) } else { rng.u64(500..=1000) },
    |rng| rng.u64(1..=100) * rng.u64(1..=10) * rng.u64(1..=5),
];

fn instance(jobs: u64, (held, each, length): (u64, u64, f64), size: fn(&mut fastrand::Rng) -> u64) -> String {
    let mut rng = fastrand::Rng::with_seed(jobs + held);
    let sizes: Vec<u64> = (0..jobs).map(|_| size(&mut rng)).collect();
    let length = (length * sizes.iter().sum::<u64>() as f64 / jobs as f64).round();
    json!({"machines": jobs.div_ceil(held), "window": {"jobs": each, "length": length}, "jobs": sizes})
        .to_string()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("accuracy  jobs  median ms  most ms  most MB  mean gap  widest gap");
    for accuracy in ["1/4", "1/8", "1/16"] {
        for jobs in [20, 50, 100, 200] {
            let (mut times, mut gaps, mut megabytes) = (Vec::new(), Vec::new(), 0.0_f32);
            for (shape, size) in SHAPES.into_iter().flat_map(|shape| SIZES.map(|size| (shape, size))) {
                let options = json!({"algorithm": "window-eptas", "accuracy": accuracy});
                let run = measure::run(&instance(jobs, shape, size), &options)?;
                let number = |field: &str| run.result[field].as_str().unwrap_or("inf").parse::<f64>();
                gaps.push(100.0 * (number("makespan")? / number("lower_bound")? - 1.0));
                times.push(1000.0 * run.seconds);
                megabytes = megabytes.max(run.megabytes);
            }
            times.sort_by(f64::total_cmp);
            let (median, most) = (times[times.len() / 2], times[times.len() - 1]);
            let (mean, widest) =
                (gaps.iter().sum::<f64>() / gaps.len() as f64, gaps.iter().copied().fold(0.0, f64::max));
            println!(
                "{accuracy:<8}{jobs:>6}{median:>11.0}{most:>9.0}{megabytes:>9.1}{mean:>9.1}%{widest:>11.1}%"
            );
        }
    }
    Ok(())
}
