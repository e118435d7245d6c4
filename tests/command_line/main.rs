//! The `makespan` command, run as a user would run it.

#![cfg(feature = "cli")]

mod files;
#[cfg(unix)]
mod shell;

use std::{
    fs,
    io::Write,
    process::{Command, Stdio},
};

use serde_json::{Value, json};

const REPLICAS: &str = r#"{"name": "Replicas", "machines": 3,
    "jobs": [7, {"name": "db-1", "size": 16, "bag": "db"}, {"name": "db-2", "size": 2.5, "bag": "db"}]}"#;

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}", self.err))
    }
}

fn makespan(arguments: &[&str], input: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_makespan"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its flags never reads its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

#[test]
fn solve_prints_the_result_form() {
    let result = makespan(&["solve", "-", "--json", "--algorithm", "bag-lpt"], REPLICAS).json();
    let fields = ["version", "algorithm", "status", "makespan", "lower_bound", "guarantee", "steps"];
    assert_eq!(
        json!(fields.map(|field| &result[field])),
        json!([1, "bag-lpt", "optimal", "16", "16", "5/3", null])
    );
    assert_eq!(result["pieces"][1], json!({"job": 2, "machine": 1, "start": "0", "end": "2.5"}));

    let steps =
        &makespan(&["solve", "-", "--json", "--steps", "--algorithm", "bag-eptas"], REPLICAS).json()["steps"];
    assert_eq!((&steps[0]["stage"], &steps[0]["guess"]["verdict"]), (&json!("guess"), &json!("accepted")));
}

#[test]
fn solve_prints_a_summary_with_the_bounds_reason_and_a_chart() {
    let run = makespan(&["solve", "-"], REPLICAS);
    assert_eq!((run.code, run.err.as_str()), (0, ""));
    for words in [
        "Replicas: 3 jobs on 3 machines",
        "lower bound  16, because db-1 (16) alone takes 16",
        "M1  |db-1 16...",
        "M1: 1 job, until 16\n  db-1  0 to 16\n",
    ] {
        assert!(run.out.contains(words), "{}", run.out);
    }
}

#[test]
fn an_infeasible_instance_exits_1_with_its_result_and_reason() {
    let run = makespan(&["solve", "-", "--json", "--machines", "1"], REPLICAS);
    assert_eq!((run.code, &run.json()["status"]), (1, &json!("infeasible")));
    assert_eq!(run.json()["reason"], "bag db has 2 jobs but there is 1 machine");
}

#[test]
fn bad_input_and_bad_usage_exit_2_with_nothing_on_standard_output() {
    for (arguments, input, words) in [
        (
            &["solve", "-"][..],
            "{\"machines\": 1,\n\"jobs\": [-1]}",
            "standard input, line 2, column 10: jobs[0]: -1 is negative",
        ),
        (&["solve", "missing.json"], "", "missing.json: cannot read it"),
        (
            &["solve", "-", "--algorithm", "ltp"],
            REPLICAS,
            "there is no algorithm \"ltp\"; choose one of auto",
        ),
        (&["solve", "-", "--epsilon", "-1"], REPLICAS, "-1 is negative"),
        (&["solve", "-", "--accuracy", "0.25"], REPLICAS, "an accuracy is 1/K"),
        (&["solve", "-", "--machines", "2", "--speeds", "1"], REPLICAS, "there is 1 speed for 2 machines"),
        (&["solve", "#v1=AAA"], "", "link: the link is damaged"),
        (&["frobnicate"], "", "Usage"),
    ] {
        let run = makespan(arguments, input);
        assert_eq!((run.code, run.out.as_str()), (2, ""));
        assert!(run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn flags_supply_and_override_the_rules() {
    let flags = ["convert", "-", "--speeds", "3,2.5", "--class-slots", "2", "--window", "4:0.5"];
    let expected = json!({"version": 1, "machines": [{"speed": 3}, {"speed": 2.5}], "jobs": [1],
        "class_slots": 2, "window": {"jobs": 4, "length": 0.5}});
    assert_eq!(makespan(&flags, r#"{"jobs": [1], "class_slots": 9}"#).json(), expected);
    let split =
        makespan(&["convert", "#jobs=1", "--machines", "1e12", "--splitting", "splittable"], "").json();
    assert_eq!(
        (&split["machines"], &split["splitting"]),
        (&json!(1_000_000_000_000_u64), &json!("splittable"))
    );
}

#[test]
fn a_link_carries_the_instance_and_options_back_into_the_command() {
    let link =
        makespan(&["link", "-", "--base", "https://example.org/lab/", "--algorithm", "list"], REPLICAS).out;
    assert!(link.starts_with("https://example.org/lab/#v1="));
    assert_eq!(makespan(&["convert", link.trim()], "").out, makespan(&["convert", "-"], REPLICAS).out);
    assert_eq!(makespan(&["solve", "-", "--json"], &link).json()["algorithm"], "list");
    assert_eq!(
        makespan(&["solve", link.trim(), "--json", "--algorithm", "lpt"], "").json()["algorithm"],
        "lpt"
    );
}

#[test]
fn check_accepts_a_result_and_names_the_rule_that_a_tampered_one_breaks() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("instance.json");
    fs::write(&path, REPLICAS).unwrap();
    let check = |result: &Value| makespan(&["check", path.to_str().unwrap(), "-"], &result.to_string());
    let mut result = makespan(&["solve", "-", "--json", "--algorithm", "bag-lpt"], REPLICAS).json();
    assert_eq!(check(&result).out, "valid, makespan 16\n");

    result["pieces"][1] = json!({"job": 2, "machine": 0, "start": "16", "end": "18.5"});
    let run = check(&result);
    assert_eq!(
        (run.code, run.err.as_str()),
        (1, "invalid: M1 holds two jobs of bag db: db-1 (16) and db-2 (2.5)\n")
    );
    assert_eq!(check(&json!({"pieces": [{"job": 0}]})).code, 2);
}

#[test]
fn algorithms_lists_all_or_says_which_fit() {
    assert!(makespan(&["algorithms"], "").out.lines().any(|line| line.starts_with("bag-eptas ")));
    assert!(
        makespan(&["algorithms", "-", "--window", "1"], REPLICAS)
            .out
            .contains("bag-eptas does not handle a time window")
    );
}

#[test]
fn names_stay_text_in_the_terminal_the_svg_and_the_csv() {
    let folder = tempfile::tempdir().unwrap();
    let (svg, csv) = (folder.path().join("chart.svg"), folder.path().join("plan.csv"));
    fs::write(&csv, "an older file").unwrap();
    let hostile = json!({"name": "\u{1b}[2J", "machines": [{"name": "\u{9b}31m"}],
        "jobs": [{"name": "=1+1,\"<script>\u{1b}", "size": 1, "bag": "@x;=y"}]});
    let files = ["--svg", svg.to_str().unwrap(), "--csv", csv.to_str().unwrap()];
    let run = makespan(&[&["solve", "-", "--steps"], &files[..]].concat(), &hostile.to_string());
    let converted = makespan(&["convert", "-"], &hostile.to_string());
    let [plan, shard] = [&["--plan"][..], &["--shard", "1"]]
        .map(|flags| makespan(&[&["solve", "-"], flags].concat(), &hostile.to_string()).out);
    let (svg, csv) = (fs::read_to_string(svg).unwrap(), fs::read_to_string(csv).unwrap());

    for text in [&run.out, &converted.out, &plan, &shard, &svg, &csv] {
        assert!(!text.contains(['\u{1b}', '\u{9b}']), "{text}");
    }
    assert_eq!(converted.json()["machines"], hostile["machines"]);
    assert!(svg.contains("&lt;script&gt;") && !svg.contains("<script"));
    assert!(csv.contains("0,\"'=1+1,\"\"<script>\u{fffd}\",'@x;'=y,,0,1,1"), "{csv}");
}

#[test]
fn rounding_is_announced_on_standard_error() {
    let run = makespan(&["solve", "#machines=1&jobs=1e15,0.12345", "--json"], "");
    assert!(run.err.starts_with("notice: link: jobs[1].size: 0.12345 is rounded to 0.12,"), "{}", run.err);
    assert_eq!(run.json()["makespan"], "1000000000000000.12");
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_prints_the_best_so_far() {
    interrupt("auto");
    interrupt("uniform-eptas");
}

#[cfg(target_os = "linux")]
fn interrupt(algorithm: &str) {
    let jobs: Vec<u64> = (0..60_u64).map(|job| (1 << 40) + job.pow(3) * 7_919_111_317 % (1 << 40)).collect();
    let link = format!("#machines=7&jobs={}", jobs.iter().map(u64::to_string).collect::<Vec<_>>().join(","));
    let child = Command::new(env!("CARGO_BIN_EXE_makespan"))
        .args([
            "solve",
            &link,
            "--json",
            "--algorithm",
            algorithm,
            "--epsilon",
            "1e-12",
            "--time-limit",
            "3600",
        ])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It has a schedule long before it has used 20 ticks of the processor.
    let ticks = || {
        let status = fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        status.split(' ').nth(13).unwrap().parse::<u64>().unwrap()
    };
    while ticks() < 20 {
        std::thread::yield_now();
    }
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    let output = child.wait_with_output().unwrap();
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    assert_eq!(
        (&result["status"], &result["shortfall"]),
        (&json!("feasible"), &json!("the run was interrupted"))
    );
    assert_eq!(result["pieces"].as_array().unwrap().len(), 60);
}
