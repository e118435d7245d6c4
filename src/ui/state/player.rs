//! Where the player stands in a result, and how it moves.

use super::{Shown, Solving, State};
use crate::{
    chart::scene::Scene,
    formats::document::View,
    trace::{Run, Step, Trace},
};

pub const SPEEDS: [f64; 6] = [0.5, 1.0, 2.0, 4.0, 8.0, 16.0];

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub run: &'a Run,
    pub run_index: usize,
    pub step: usize,
    /// At the end of the run that built the result.
    pub shows_result: bool,
}

impl<'a> Cursor<'a> {
    pub fn current(self) -> &'a Step {
        &self.run.steps[self.step]
    }

    pub fn is_at_end(self) -> bool {
        self.step + 1 == self.run.steps.len()
    }
}

impl Shown {
    /// A view from a link may point anywhere, so it is brought within the trace.
    pub fn cursor(&self, view: View) -> Option<Cursor<'_>> {
        let Trace { runs, featured, .. } = &self.report.trace;
        let run_index = view.run.filter(|&run| run < runs.len()).unwrap_or(*featured);
        let run = runs.get(run_index)?;
        let last = run.steps.len().checked_sub(1)?;
        let step = view.step.unwrap_or(last).min(last);
        let shows_result = run_index == *featured && step == last && self.report.solution.makespan.is_some();
        Some(Cursor { run, run_index, step, shows_result })
    }

    pub fn scene(&self, view: View) -> Scene {
        let (instance, solution) = (&self.instance, &self.report.solution);
        match self.cursor(view) {
            Some(cursor) if !cursor.shows_result => {
                Scene::of_step(instance, solution, cursor.run, cursor.step)
            }
            cursor => Scene::of_solution(instance, solution, cursor.map(|cursor| cursor.run)),
        }
    }
}

impl State {
    pub fn cursor(&self) -> Option<Cursor<'_>> {
        self.shown.as_ref()?.cursor(self.view)
    }

    pub(super) fn seek(&mut self, step: usize) {
        if let Some(cursor) = self.cursor().filter(|_| self.solving == Solving::Done) {
            let step = Some(step).filter(|&step| step < cursor.run.steps.len() - 1);
            self.view.step = step;
            self.is_playing &= step.is_some();
        }
    }

    pub(super) fn step_by(&mut self, steps: isize) {
        self.seek(self.cursor().map_or(0, |cursor| cursor.step.saturating_add_signed(steps)));
    }

    pub(super) fn toggle_play(&mut self) {
        let Some(cursor) = self.cursor().filter(|_| self.solving == Solving::Done) else { return };
        let is_at_end = cursor.is_at_end();
        self.is_playing = !self.is_playing;
        if self.is_playing && is_at_end {
            self.seek(0);
        }
    }
}
