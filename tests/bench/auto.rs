//! `auto` at one second a case: beside CP-SAT on the suites, on planted optima, and on a million jobs.

mod exact_time;
mod measure;
mod planted;

use std::{collections::BTreeMap, fs};

use serde_json::{Value, json};

use self::{exact_time::number, planted::Planted};

type Failure = Box<dyn std::error::Error>;

const PLANTED_CASES: u64 = 20;
const ROUNDS: usize = 3;

struct Outcome {
    makespan: f64,
    bound: f64,
    is_proved: bool,
    seconds: f64,
}

impl Outcome {
    /// `None` without a schedule.
    fn of(result: &Value, seconds: f64) -> Option<Self> {
        let time = |field: &str| number(result[field].as_str()?).ok();
        Some(Self {
            makespan: time("makespan")?,
            bound: time("lower_bound")?,
            is_proved: result["status"] == "optimal",
            seconds,
        })
    }

    fn solve(instance: &Value) -> Result<Option<Self>, Failure> {
        let run = measure::run(&instance.to_string(), &json!({"time_limit": 1}))?;
        Ok(Self::of(&run.result, run.seconds))
    }

    fn gap(&self) -> f64 {
        100.0 * (self.makespan / self.bound - 1.0)
    }
}

/// Solved, proved, the mean gap and the median time.
fn summary<'a>(outcomes: impl Iterator<Item = &'a Outcome>) -> String {
    let mut outcomes: Vec<&Outcome> = outcomes.collect();
    outcomes.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let proved = outcomes.iter().filter(|outcome| outcome.is_proved).count();
    let gap = outcomes.iter().map(|outcome| outcome.gap()).sum::<f64>() / outcomes.len() as f64;
    let median = outcomes.get(outcomes.len() / 2).map_or(0.0, |outcome| 1000.0 * outcome.seconds);
    format!("{:>7}{proved:>7}{gap:>9.3}%{median:>10.1}", outcomes.len())
}

fn lines(name: &str) -> Result<Vec<Value>, Failure> {
    let text = fs::read_to_string(format!("tests/bench/suites/{name}.jsonl"))?;
    Ok(text.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}

fn beside_cp_sat(suite: &str) -> Result<(), Failure> {
    let recorded = lines("cp-sat")?;
    let mut families: BTreeMap<String, Vec<[Option<Outcome>; 2]>> = BTreeMap::new();
    for case in lines(suite)? {
        let theirs = recorded.iter().find(|theirs| theirs["id"] == case["id"]);
        let theirs = theirs.and_then(|theirs| Outcome::of(theirs, theirs["seconds"].as_f64()?));
        families
            .entry(case["family"].as_str().unwrap_or_default().to_owned())
            .or_default()
            .push([Outcome::solve(&case["instance"])?, theirs]);
    }
    println!("\n{suite:<12} solved proved  mean gap median ms | CP-SAT, as recorded{:16} | no worse", "");
    let rows = families.iter().map(|(family, pairs)| (family.as_str(), pairs.iter().collect::<Vec<_>>()));
    for (family, pairs) in rows.chain([("all", families.values().flatten().collect())]) {
        let [ours, theirs] = [0, 1].map(|side| summary(pairs.iter().filter_map(|pair| pair[side].as_ref())));
        let makespan =
            |outcome: &Option<Outcome>| outcome.as_ref().map_or(f64::INFINITY, |outcome| outcome.makespan);
        let no_worse = pairs.iter().filter(|[ours, theirs]| makespan(ours) <= makespan(theirs)).count();
        println!("{family:<12}{ours} | {theirs}  | {no_worse} of {}", pairs.len());
    }
    Ok(())
}

fn against_planted_optima(family: &str, plant: fn(&mut fastrand::Rng) -> Planted) -> Result<(), Failure> {
    let (mut outcomes, mut worst) = (Vec::new(), 0.0_f64);
    for seed in 0..PLANTED_CASES {
        let Planted { instance, optimum } = plant(&mut fastrand::Rng::with_seed(seed).fork());
        let outcome = Outcome::solve(&instance)?;
        worst = worst
            .max(outcome.as_ref().map_or(f64::INFINITY, |outcome| outcome.makespan / optimum as f64 - 1.0));
        outcomes.extend(outcome);
    }
    println!("{family:<12}{}{:>10.4}%", summary(outcomes.iter()), 100.0 * worst);
    Ok(())
}

fn large(family: &str, jobs: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(jobs);
    let machines = if family == "speeds" { measure::speeds(1000, 4, &mut rng) } else { "1000".to_owned() };
    let job = |job: u64| match (family, rng.u64(1..=1_000_000)) {
        ("bags", size) => format!(r#"{{"size":{size},"bag":"b{}"}}"#, job / 10),
        ("classes", size) => format!(r#"{{"size":{size},"class":"c{}"}}"#, rng.u64(0..1500)),
        (_, size) => size.to_string(),
    };
    let slots = if family == "classes" { r#""class_slots":2,"# } else { "" };
    format!(
        r#"{{"machines":{machines},{slots}"jobs":[{}]}}"#,
        (0..jobs).map(job).collect::<Vec<_>>().join(",")
    )
}

/// So loose a promise ends the run at its first schedule. The sizes take turns, and each keeps its fastest.
fn at_scale(family: &str) -> Result<(), Failure> {
    let instances = [100_000, 1_000_000].map(|jobs| large(family, jobs));
    let (mut seconds, mut megabytes) = ([f64::INFINITY; 2], [0.0; 2]);
    for at in (0..2).cycle().take(2 * ROUNDS) {
        let run = measure::run(&instances[at], &json!({"epsilon": 1000}))?;
        (seconds[at], megabytes[at]) = (seconds[at].min(run.seconds), run.megabytes);
    }
    let full = measure::run(&instances[1], &json!({}))?;
    let gap = Outcome::of(&full.result, full.seconds).map_or(f64::INFINITY, |outcome| outcome.gap());
    let (time_growth, memory_growth) = (seconds[1] / seconds[0], megabytes[1] / megabytes[0]);
    println!(
        "{family:<12}{:>7.2}{:>7.0}{time_growth:>13.1}{memory_growth:>15.1} |{:>7.1}{:>7.0}{gap:>12.6}%",
        seconds[1], megabytes[1], full.seconds, full.megabytes
    );
    Ok(())
}

fn main() -> Result<(), Failure> {
    beside_cp_sat("small")?;
    beside_cp_sat("medium")?;
    println!("\nplanted      solved proved  mean gap median ms  most over");
    against_planted_optima("identical", planted::identical)?;
    against_planted_optima("classes", planted::classes)?;
    against_planted_optima("bags", planted::bags)?;
    println!("\n10^6 jobs   first s     MB  time growth  memory growth | full s     MB          gap");
    ["identical", "speeds", "bags", "classes"].into_iter().try_for_each(at_scale)
}
