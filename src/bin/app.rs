//! The page.

fn main() {
    makespan_lab::programs::page();
}
