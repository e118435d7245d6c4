//! The command among others: in pipes, on a full disk, and in the recipes of the docs.

use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

/// With `makespan` on the path.
fn bash(script: &str, folder: &Path) -> (String, String) {
    let programs = Path::new(env!("CARGO_BIN_EXE_makespan")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let Output { stdout, stderr, .. } =
        Command::new("bash").args(["-c", script]).env("PATH", path).current_dir(folder).output().unwrap();
    (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn the_recipes_print_what_the_docs_show() {
    let (folder, mut printed, mut compared) =
        (tempfile::tempdir().unwrap(), (String::new(), String::new()), 0);
    for block in include_str!("../../docs/recipes.md").split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", script) => printed = bash(script, folder.path()),
            ("text", shown) => {
                assert_eq!(printed.0, shown, "{}", printed.1);
                compared += 1;
            }
            (file, contents) => {
                fs::write(folder.path().join(file.split_once(' ').unwrap().1), contents).unwrap();
            }
        }
    }
    assert_eq!(compared, 4);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let script = "seq 30000 | makespan solve - --machines 2 --algorithm lpt --json --csv /dev/stdout | head -c 1; echo \" ${PIPESTATUS[1]}\"";
    assert_eq!(bash(script, &std::env::temp_dir()), ("{ 0\n".to_owned(), String::new()));
}

#[test]
fn a_write_that_fails_leaves_the_old_file_whole_and_still_prints_the_result() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("plan.csv"), "old").unwrap();
    let script = "trap '' XFSZ; ulimit -f 1; seq 500 | makespan solve - --machines 2 --algorithm lpt --csv plan.csv; echo $?; ls -A; cat plan.csv";
    let (out, err) = bash(script, folder.path());
    assert!(out.starts_with("500 jobs") && out.ends_with("\n2\nplan.csv\nold"), "{out}");
    assert!(err.starts_with("error: plan.csv: cannot write it"), "{err}");
}

#[test]
fn bash_completes_a_flag() {
    let script = "eval \"$(makespan completions bash)\"; COMP_WORDS=(makespan solve --size-c); COMP_CWORD=2; _makespan makespan --size-c solve; echo ${COMPREPLY[@]}";
    assert_eq!(bash(script, &std::env::temp_dir()).0, "--size-column\n");
}
