//! The `makespan` command.

fn main() -> std::process::ExitCode {
    makespan_lab::programs::command()
}
