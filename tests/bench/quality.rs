//! How close one algorithm comes to the reference makespans of a suite, and how much it proves.

mod exact_time;

use std::{collections::BTreeMap, error::Error, fs, path::PathBuf, time::Instant};

use clap::Parser;
use serde::Deserialize;
use serde_json::{json, value::RawValue};

use self::exact_time::number;

#[derive(Parser)]
struct Arguments {
    /// A file with one case on each line
    #[arg(default_value = "tests/bench/suites/small.jsonl")]
    suite: PathBuf,
    #[arg(long, default_value = "auto")]
    algorithm: String,
    #[arg(long, default_value_t = 0.25)]
    epsilon: f64,
    #[arg(long, default_value_t = 10.0)]
    time_limit: f64,
    /// Keep only the cases of this family
    #[arg(long)]
    family: Option<String>,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Deserialize)]
struct Case<'a> {
    family: String,
    upper: String,
    #[serde(borrow)]
    instance: &'a RawValue,
}

#[derive(Deserialize)]
struct Answer {
    makespan: Option<String>,
    lower_bound: Option<String>,
}

struct Run {
    over_reference: f64,
    over_bound: f64,
    milliseconds: f64,
}

/// `None` if the algorithm does not fit the case or finds no schedule.
fn run(case: &Case, options: &str) -> Result<Option<Run>, Box<dyn Error>> {
    let started = Instant::now();
    let Ok(result) = makespan_lab::solve(case.instance.get(), options) else { return Ok(None) };
    let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
    let Answer { makespan: Some(makespan), lower_bound: Some(bound) } = serde_json::from_str(&result)? else {
        return Ok(None);
    };
    let makespan = number(&makespan)?;
    let over = |other: f64| if makespan > 0.0 { makespan / other - 1.0 } else { 0.0 };
    Ok(Some(Run {
        over_reference: over(number(&case.upper)?),
        over_bound: over(number(&bound)?),
        milliseconds,
    }))
}

fn print_row(family: &str, outcomes: Vec<Option<Run>>, epsilon: f64) {
    let cases = outcomes.len();
    let mut runs: Vec<Run> = outcomes.into_iter().flatten().collect();
    runs.sort_by(|one, other| one.milliseconds.total_cmp(&other.milliseconds));
    let Some(median) = runs.get(runs.len() / 2) else { return println!("{family:<12}{cases:>6}{:>7}", 0) };
    let percent = |excess: fn(&Run) -> f64| 100.0 * runs.iter().map(excess).sum::<f64>() / runs.len() as f64;
    let kept = |excess: fn(&Run) -> f64| runs.iter().filter(|run| excess(run) <= epsilon + 1e-12).count();
    println!(
        "{family:<12}{cases:>6}{:>7}{:>7}{:>7}{:>9.2}%{:>9.2}%{:>9.2}%{:>10.1}",
        runs.len(),
        kept(|run| run.over_reference),
        kept(|run| run.over_bound),
        percent(|run| run.over_reference),
        100.0 * runs.iter().map(|run| run.over_reference).fold(f64::MIN, f64::max),
        percent(|run| run.over_bound),
        median.milliseconds
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { suite, algorithm, epsilon, time_limit, family, .. } = Arguments::parse();
    let options = json!({"algorithm": algorithm, "epsilon": epsilon, "time_limit": time_limit}).to_string();
    // Otherwise a mistyped option would count as a suite of unsolved cases.
    makespan_lab::solve(r#"{"machines": 1, "jobs": [1]}"#, &options)?;
    let mut families: BTreeMap<String, Vec<Option<Run>>> = BTreeMap::new();
    for line in fs::read_to_string(suite)?.lines() {
        let case: Case = serde_json::from_str(line)?;
        if family.as_ref().is_none_or(|wanted| *wanted == case.family) {
            let outcome = run(&case, &options)?;
            families.entry(case.family).or_default().push(outcome);
        }
    }
    println!("family       cases solved within proved mean over  max over  mean gap median ms");
    for (family, outcomes) in families {
        print_row(&family, outcomes, epsilon);
    }
    Ok(())
}
