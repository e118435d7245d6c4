//! Each example does what its story says.

use std::time::Duration;

use super::{FIRST, example_of, examples};
use crate::{
    algorithms::{self, Report},
    model::{Instance, Options, Status},
    testing::{assert_sound, brute_force, told},
    trace::Verdict,
};

/// With the example's own algorithm unless another is named.
fn run(title: &str, algorithm: Option<&str>) -> (Instance, Report) {
    let document = examples().find(|example| example.title == title).unwrap().document();
    let algorithm = algorithm.map(str::to_owned).or(document.options.algorithm.clone());
    let options = Options { algorithm, steps: true, time_limit: Some(3600.into()), ..document.options };
    let instance = Instance::new(&document.draft).unwrap();
    let report = algorithms::solve(&instance, &options, Duration::ZERO, &|_| {}).unwrap();
    (instance, report)
}

fn makespan(title: &str, algorithm: Option<&str>) -> u64 {
    run(title, algorithm).1.solution.makespan.unwrap().floor()
}

fn optimum(title: &str) -> u64 {
    let (instance, _) = run(title, None);
    brute_force(&instance).makespan(&instance)
}

/// How many steps of the run that a visitor sees contain the words.
fn times_told(title: &str, words: &str) -> usize {
    let trace = run(title, None).1.trace;
    told(&trace.runs[trace.featured].steps, words)
}

#[test]
fn every_example_is_solved_soundly_and_is_recognised() {
    for example in examples() {
        let (instance, report) = run(example.title, None);
        if !["Greedy strands a job", "Too few machines"].contains(&example.title) {
            assert_sound(&instance, &report);
        }
        assert_eq!(example_of(&instance.to_draft()), Some(example));
    }
}

#[test]
fn the_first_example_shows_every_repair_and_ends_at_the_optimum() {
    for words in ["swaps places", "origin chain", "follows the flow", "trades places with a filler"] {
        assert!(times_told(FIRST.title, words) > 0, "{words}");
    }
    assert_eq!(run(FIRST.title, None).1.solution.status, Status::Optimal);
}

#[test]
fn the_traps_catch_whom_they_name() {
    let trap = "The trap of Figure 1";
    assert_eq!((optimum(trap), makespan(trap, None), makespan(trap, Some("list"))), (8, 8, 12));
    let worst = "LPT's worst case";
    assert_eq!((optimum(worst), makespan(worst, None), makespan(worst, Some("bag-eptas"))), (9, 11, 9));
    assert_eq!(run(worst, None).1.solution.guarantee.unwrap().to_string(), "11/9");
    let cornered = "One bag at a time";
    assert_eq!((optimum(cornered), makespan(cornered, None), makespan(cornered, Some("lpt"))), (17, 17, 21));
}

#[test]
fn the_searches_reject_guesses() {
    let trace = run("Guesses close in", None).1.trace;
    let count =
        |verdict| trace.runs.iter().filter(|run| run.guess.as_ref().unwrap().verdict == verdict).count();
    assert!(count(Verdict::Rejected) >= 2 && count(Verdict::Accepted) >= 1);

    let Report { solution, trace } = run("Tighten the promise", None).1;
    assert_eq!((solution.makespan, solution.lower_bound, trace.featured), (Some(50.into()), 50.into(), 0));
    assert_eq!(run("Tighten the promise", Some("lpt")).1.solution.lower_bound, 46.into());
}

#[test]
fn each_mechanism_occurs_in_its_own_example() {
    assert!(times_told("A swap and an origin chain", "swaps places") > 0);
    assert!(times_told("A swap and an origin chain", "origin chain") > 0);
    assert!(times_told("Fillers hold a place", "trades places with a filler") > 0);
    assert_eq!(times_told("Medium jobs flow back", "follows the flow"), 3);
    assert!(times_told("Fractions become whole", "merge into a slot") > 0);
}

#[test]
fn the_ptas_has_work_in_every_stage_and_escapes_its_trap() {
    for words in ["jobs of bag", "bear their names", "follows the flow", "moves on to"] {
        assert!(times_told("Two dynamic programs", words) > 0, "{words}");
    }
    let trap = "49 against 76";
    assert_eq!(
        (makespan(trap, None), makespan(trap, Some("lpt")), makespan(trap, Some("list"))),
        (49, 76, 76)
    );
    let Report { solution, trace } = run(trap, None).1;
    assert_eq!((solution.status, told(&trace.runs[0].steps, "pattern guess fails")), (Status::Optimal, 1));
}

#[test]
fn the_roundings_show_what_their_stories_say() {
    assert!(times_told("Fractions make way", "That fraction moves") >= 2);
    for words in ["ends at T* = 9", "in 25% of the draws", "a mix of 2 matchings"] {
        assert_eq!(times_told("Job by job breaks a bag", words), 1, "{words}");
    }
    assert_eq!(optimum("The luck of the draw"), 17);
    assert_eq!(times_told("The luck of the draw", "range from 17 to 30"), 1);
}

#[test]
fn one_example_strands_greedy_and_one_has_no_schedule() {
    assert_eq!(times_told("Greedy strands a job", "db (3) is stranded"), 1);
    assert!(run("Greedy strands a job", Some("bag-randomized")).1.solution.makespan.is_some());
    let reason = run("Too few machines", None).1.solution.reason.unwrap();
    assert_eq!(reason, "bag db has 3 jobs, db (8), db (6) and db (5), that may only use M1 and M2");
}

#[test]
fn the_vectors_are_solved_to_their_optimum() {
    assert_eq!((optimum("Vectors become bags"), makespan("Vectors become bags", None)), (5, 5));
}
