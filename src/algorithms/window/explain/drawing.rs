//! Containers and seeds as timelines.

use crate::{
    algorithms::window::{
        classify::Classified,
        container::{self, Container},
        setting::{Case, Fine, Setting},
    },
    model::{JobId, Rational, Ticks},
    trace::{
        Picture,
        picture::{Block, Look, Tint},
        timelines::{Card, Timeline, Timelines},
    },
};

/// The amber of the middle band in the picture of sizes.
const TINY: Tint = Tint(0);

pub fn name(container: usize) -> String {
    format!("C{}", container + 1)
}

pub fn cards(setting: &Setting, cards: impl ExactSizeIterator<Item = Card>) -> Picture {
    let window = (setting.case != Case::BelowOneWindow).then(|| setting.time(setting.length()).to_f64());
    Timelines::picture(cards, window)
}

pub fn slot(setting: &Setting, label: &str, size: Fine) -> Block {
    Block::new(label, &setting.time(size), None).look(Look::Outline)
}

pub fn container(setting: &Setting, jobs: &Classified, container: &Container) -> Timeline {
    let at = |time: Fine| setting.time(time).to_f64();
    let parts = container.blocks.iter().flat_map(|block| {
        let room =
            |_| Block { tint: Some(TINY), caption: String::new(), ..slot(setting, "tiny", block.tiny) };
        let slots = block.small.iter().scan(block.start + block.tiny, |start, &level| {
            *start += jobs.sizes[level];
            Some((at(*start - jobs.sizes[level]), slot(setting, "", jobs.sizes[level])))
        });
        block.room.map(room).map(|room| (at(block.start), room)).into_iter().chain(slots)
    });
    Timeline { parts: Timeline::new(parts, at(container.length)).parts, ..frame(setting, container) }
}

/// A container without its slots.
pub fn frame(setting: &Setting, container: &Container) -> Timeline {
    let at = |time: Fine| setting.time(time).to_f64();
    Timeline {
        parts: Vec::new(),
        length: at(container::load(setting, container.length)),
        rest: if setting.case == Case::Configurations { at(setting.length()) } else { 0.0 },
        grid: (setting.case != Case::BelowOneWindow).then(|| at(setting.block())),
    }
}

/// Jobs of these sizes in this order, each as early as it can start. Also says when the last ends.
pub fn order(
    setting: &Setting,
    sizes: &[Ticks],
    job: impl Fn(usize) -> Option<JobId>,
) -> (Timeline, Rational) {
    let (instance, ends) = (setting.instance, setting.window.ends(sizes.iter().copied()));
    let part = |at: usize| {
        let plain = || Block::new("", &instance.time(sizes[at]), None);
        (
            instance.time(ends[at] - sizes[at]).to_f64(),
            job(at).map_or_else(plain, |job| Block::job(instance, job)),
        )
    };
    let end = instance.time(ends.last().copied().unwrap_or(0));
    (Timeline::new((0..sizes.len()).map(part), end.to_f64()), end)
}
