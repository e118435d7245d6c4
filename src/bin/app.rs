//! The page, and the web workers that solve for it.

fn main() {
    makespan_lab::programs::page();
}
