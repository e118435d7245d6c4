//! The web worker that solves for the page.

fn main() {
    makespan_lab::programs::worker();
}
