//! All that the page knows, and the one reducer that changes it.

mod best_known;
mod edit;
mod history;
pub mod limits;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use yew::{Reducible, UseReducerDispatcher, UseReducerHandle};

pub use self::edit::{Edit, MAX_LISTED, fewest_slots, most_machines};
use self::{best_known::BestKnown, history::History};
use crate::{
    algorithms::{Report, catalogue},
    formats::{
        document::{Document, View},
        instance::Reading,
    },
    model::{Draft, Error, Instance, Options, Solution, Status},
    trace::{Run, Trace, search::Closing},
    worker::Reply,
};

pub type Store = UseReducerHandle<State>;
pub type Dispatch = UseReducerDispatcher<State>;

/// Every edit copies and stores the instance on the main thread, which stays quick up to here.
pub const MAX_JOBS: usize = 50_000;
pub const SPEEDS: [f64; 6] = [0.5, 1.0, 2.0, 4.0, 8.0, 16.0];

pub fn page_reading() -> Reading {
    Reading { longest_list: MAX_JOBS, ..Reading::default() }
}

/// One document. Each has its own place in storage, so opening one never overwrites another.
#[derive(Clone, Debug, PartialEq)]
pub struct Work {
    pub id: String,
    pub from_link: bool,
    /// Whether the user has put anything of their own into it.
    pub is_edited: bool,
    pub draft: Rc<Draft>,
    pub options: Options,
}

impl Work {
    pub fn new(id: String, from_link: bool, document: Document) -> Self {
        Self { id, from_link, is_edited: false, draft: Rc::new(document.draft), options: document.options }
    }
}

/// A result with the instance that it belongs to, which may be older than the draft.
#[derive(Debug)]
pub struct Shown {
    pub instance: Rc<Instance>,
    pub report: Report,
    pub closing: Closing,
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Solving {
    /// Just begun. The old result stays on screen, so that jobs can glide to the new one.
    Starting,
    /// Long enough for the user to see its progress.
    Running,
    Done,
    Stopped,
    Failed(String),
}

#[derive(Clone, Debug)]
pub struct State {
    pub work: Work,
    pub history: History<Work>,
    pub instance: Result<Rc<Instance>, Error>,
    /// Numbers the solves, so that a reply to an old one is ignored.
    pub request: u64,
    pub solving: Solving,
    progress: Option<Rc<Shown>>,
    pub shown: Option<Rc<Shown>>,
    pub best_known: BestKnown,
    pub view: View,
    pub is_playing: bool,
    /// A position in [`SPEEDS`].
    pub speed: usize,
    pub message: Option<String>,
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// The edits of one drag, or of one visit to a field, share a gesture and undo together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gesture(u64);

impl Gesture {
    pub fn new() -> Self {
        use std::sync::atomic::{AtomicU64, Ordering};
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Clone, Debug)]
pub enum Action {
    Edit(Edit, Option<Gesture>),
    /// A whole new instance, with `auto` in place of an algorithm that does not fit it.
    StartFrom(Draft),
    SetOptions(Options),
    /// With the next seed, staying on the step.
    DrawAgain,
    Open(Work, View),
    Undo,
    Redo,
    Heard(u64, Reply),
    /// From the search for the best known, which runs after another algorithm.
    HeardOfBest(u64, Reply),
    /// The run goes on, so its latest progress is shown.
    TakesLong(u64),
    Stop,
    SolveAgain,
    WatchRun(usize),
    Seek(usize),
    StepBy(isize),
    TogglePlay,
    Tick,
    SetSpeed(usize),
    SpeedBy(isize),
    Tell(Option<String>),
}

/// Where the player stands in the result on screen.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub run: &'a Run,
    pub run_index: usize,
    pub step: usize,
    /// At the end of the run that built the result.
    pub shows_result: bool,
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
}

impl State {
    pub fn new(work: Work, view: View, message: Option<String>) -> Self {
        let mut state = Self {
            instance: Instance::new(&work.draft).map(Rc::new),
            work,
            history: History::default(),
            request: 0,
            solving: Solving::Starting,
            progress: None,
            shown: None,
            best_known: BestKnown::default(),
            view,
            is_playing: false,
            speed: 1,
            message,
        };
        state.restart(view);
        state
    }

    pub fn cursor(&self) -> Option<Cursor<'_>> {
        self.shown.as_ref()?.cursor(self.view)
    }

    pub fn is_solving(&self) -> bool {
        matches!(self.solving, Solving::Starting | Solving::Running)
    }

    fn change(&mut self, work: Work, gesture: Option<Gesture>, view: View) {
        if work.draft != self.work.draft || work.options != self.work.options || work.id != self.work.id {
            let weight = self.work.draft.jobs.len();
            self.history.record(self.work.clone(), weight, gesture);
            self.adopt(work, view);
        }
    }

    fn start_from(&mut self, draft: Draft) {
        let mut options = self.work.options.clone();
        if let (Ok(algorithm), Ok(instance)) = (catalogue::find(options.algorithm()), Instance::new(&draft))
            && algorithm.objection(&instance).is_some()
        {
            options.algorithm = None;
        }
        self.change(
            Work { draft: Rc::new(draft), options, is_edited: true, ..self.work.clone() },
            None,
            View::default(),
        );
    }

    fn adopt(&mut self, work: Work, view: View) {
        self.instance = Instance::new(&work.draft).map(Rc::new);
        if work.draft != self.work.draft {
            self.best_known = BestKnown::default();
        }
        self.work = work;
        self.restart(view);
    }

    fn restart(&mut self, view: View) {
        self.request += 1;
        (self.view, self.is_playing, self.progress) = (view, false, None);
        self.solving = Solving::Starting;
        if let Err(error) = &self.instance {
            self.fail(error.to_string());
        }
    }

    fn fail(&mut self, cause: String) {
        (self.solving, self.shown) = (Solving::Failed(cause), None);
    }

    fn hear(&mut self, reply: Reply) {
        let Ok(instance) = self.instance.clone() else { return };
        match reply {
            Reply::Progress(solution, closing) => {
                self.best_known.learn(&solution);
                self.progress = Some(Rc::new(Shown {
                    instance,
                    report: Report { solution, trace: Trace::default() },
                    closing,
                }));
            }
            Reply::Report(report, closing) => {
                self.best_known.learn(&report.solution);
                (self.solving, self.shown) =
                    (Solving::Done, Some(Rc::new(Shown { instance, report, closing })));
            }
            Reply::Refused(cause) => self.fail(cause),
            Reply::Died(cause) => self.fail(format!(
                "The solver failed: {cause}. Your work is safe, and a fresh solver takes over."
            )),
            Reply::Ready | Reply::Json(_) => {}
        }
    }

    fn hear_of_best(&mut self, reply: &Reply) {
        if let Reply::Report(report, _) = reply {
            self.best_known.learn(&report.solution);
        }
        self.best_known.is_searched = true;
    }

    /// The result on screen, if `auto` might beat it.
    pub fn solution_to_compare(&self) -> Option<&Solution> {
        self.solution().filter(|solution| {
            solution.algorithm != Options::default().algorithm() && solution.status != Status::Infeasible
        })
    }

    pub fn wants_best(&self) -> bool {
        !self.is_solving() && !self.best_known.is_settled() && self.solution_to_compare().is_some()
    }

    fn seek(&mut self, step: usize) {
        if let Some(cursor) = self.cursor().filter(|_| self.solving == Solving::Done) {
            let step = Some(step).filter(|&step| step < cursor.run.steps.len() - 1);
            self.view.step = step;
            self.is_playing &= step.is_some();
        }
    }

    fn step_by(&mut self, steps: isize) {
        self.seek(self.cursor().map_or(0, |cursor| cursor.step.saturating_add_signed(steps)));
    }

    fn toggle_play(&mut self) {
        let Some(cursor) = self.cursor().filter(|_| self.solving == Solving::Done) else { return };
        let is_at_end = cursor.step + 1 == cursor.run.steps.len();
        self.is_playing = !self.is_playing;
        if self.is_playing && is_at_end {
            self.seek(0);
        }
    }

    pub fn solution(&self) -> Option<&Solution> {
        self.shown.as_ref().map(|shown| &shown.report.solution)
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Edit(edit, gesture) => {
                let draft = Rc::new(edit.applied_to(&self.work.draft));
                self.change(Work { draft, is_edited: true, ..self.work.clone() }, gesture, View::default());
            }
            Action::SetOptions(options) => {
                self.change(Work { options, ..self.work.clone() }, None, View::default());
            }
            Action::StartFrom(draft) => self.start_from(draft),
            Action::DrawAgain => {
                let options =
                    Options { seed: Some(self.work.options.next_seed()), ..self.work.options.clone() };
                self.change(Work { options, ..self.work.clone() }, None, self.view);
            }
            Action::Open(work, view) => {
                self.message = None;
                self.change(work, None, view);
            }
            Action::Undo => {
                if let Some(work) = self.history.undo(self.work.clone()) {
                    self.adopt(work, View::default());
                }
            }
            Action::Redo => {
                if let Some(work) = self.history.redo(self.work.clone(), self.work.draft.jobs.len()) {
                    self.adopt(work, View::default());
                }
            }
            Action::Heard(request, reply) if request == self.request && self.is_solving() => self.hear(reply),
            Action::HeardOfBest(request, reply) if request == self.request => self.hear_of_best(&reply),
            Action::TakesLong(request) if request == self.request && self.is_solving() => {
                (self.solving, self.shown) = (Solving::Running, self.progress.clone());
            }
            Action::Stop if self.is_solving() => {
                (self.solving, self.shown) = (Solving::Stopped, self.progress.clone());
            }
            Action::Heard(..) | Action::HeardOfBest(..) | Action::TakesLong(_) | Action::Stop => {}
            Action::SolveAgain => self.restart(View::default()),
            Action::WatchRun(run) => {
                (self.view, self.is_playing) = (View { run: Some(run), step: Some(0) }, false);
            }
            Action::Seek(step) => {
                self.is_playing = false;
                self.seek(step);
            }
            Action::StepBy(steps) => {
                self.is_playing = false;
                self.step_by(steps);
            }
            Action::TogglePlay => self.toggle_play(),
            Action::Tick => self.step_by(isize::from(self.is_playing)),
            Action::SetSpeed(speed) => self.speed = speed.min(SPEEDS.len() - 1),
            Action::SpeedBy(notches) => {
                self.speed = self.speed.saturating_add_signed(notches).min(SPEEDS.len() - 1);
            }
            Action::Tell(message) => self.message = message,
        }
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut next = (*self).clone();
        next.apply(action);
        Rc::new(next)
    }
}
