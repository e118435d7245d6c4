//! The main chart: machines as rows on a time axis.

use std::ops::Range;

use super::{
    Frame,
    axis::Scale,
    block, pips,
    rows::Row,
    scene::{Bar, Emphasis, Scene, Tray, block_of},
    svg::{Anchor, Element, fitted_name, text_width, whole},
    threads::{self, Spot},
    viewport::Viewport,
};
use crate::{
    model::{Instance, JobId, words::count},
    trace::{
        Item, Run,
        picture::{Block, Mark},
    },
};

const TOP: f64 = 28.0;
const AXIS_HEIGHT: f64 = 26.0;
const TRAY_HEIGHT: f64 = 42.0;
const ROW_PITCH: Range<f64> = 2.0..84.0;
/// Zooming makes thin rows grow up to this.
const READABLE_PITCH: f64 = 28.0;
/// From here a second line fits under a machine's name.
const TWO_LINE_PITCH: f64 = 34.0;
/// With more bars in view, each row is drawn as one.
const MOST_BARS: usize = 6000;
/// With more bars, Tab would take too long to get past the chart.
const MOST_TAB_STOPS: usize = 200;
/// Room on the axis beyond the last thing on it.
const HEADROOM: f64 = 1.04;

pub struct Gantt<'a> {
    pub instance: &'a Instance,
    pub run: Option<&'a Run>,
    pub scene: &'a Scene,
    pub frame: Frame,
    pub viewport: Viewport,
    /// The item pointed at. It stands out with its other pieces, or else with its bag or class.
    pub lit: Option<Item>,
}

/// Where the rows are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plot {
    pub left: f64,
    pub width: f64,
    pub height: f64,
    /// The share of the rows that is in view.
    pub visible: f64,
    top: f64,
    pitch: f64,
    scroll: f64,
}

impl Plot {
    fn centre(&self, row: usize) -> f64 {
        self.top + (row as f64 + 0.5) * self.pitch - self.scroll
    }

    fn bottom(&self) -> f64 {
        self.top + self.height
    }
}

/// A finished schedule as an SVG file.
pub fn export(instance: &Instance, scene: &Scene) -> String {
    let rows = scene.rows.len() as f64;
    let frame = Frame { width: 960.0, height: TOP + AXIS_HEIGHT + rows * (640.0 / rows).clamp(18.0, 56.0) };
    Gantt { instance, run: None, scene, frame, viewport: Viewport::default(), lit: None }
        .draw(usize::MAX)
        .into_file()
}

impl Gantt<'_> {
    pub fn plot(&self) -> Plot {
        let rows = &self.scene.rows;
        let sample = || rows.iter().take(50).chain(rows.last());
        let most = if self.frame.is_narrow() { 64.0 } else { 150.0 };
        let widest_load = text_width(&format!("{:.0}", self.scene.extent));
        let right =
            sample().map(|row| text_width(&self.load_words(row))).fold(widest_load, f64::max).min(most)
                + 14.0;

        // The tray's room is always kept while a run can be watched, so that the rows never jump.
        let room =
            (self.frame.height - TOP - AXIS_HEIGHT - if self.run.is_some() { TRAY_HEIGHT } else { 0.0 })
                .max(40.0);
        let fit = room / rows.len() as f64;
        let pitch =
            fit.max((fit.max(ROW_PITCH.start) * self.viewport.zoom).min(READABLE_PITCH)).min(ROW_PITCH.end);
        let pips = self.instance.class_slots.map_or(0.0, pips::width);
        let label = |row: &Row| {
            let name = text_width(&row.name).min(most) + text_width(&row.speed);
            if pitch >= TWO_LINE_PITCH { name.max(pips) } else { name + pips }
        };
        let left = sample().map(label).fold(30.0, f64::max) + 12.0;
        let all_rows = pitch * rows.len() as f64;
        let height = room.min(all_rows);
        Plot {
            left,
            width: (self.frame.width - left - right).max(40.0),
            height,
            visible: height / all_rows,
            top: TOP + (room - height) / 2.0,
            pitch,
            scroll: (self.viewport.top * all_rows).min(all_rows - height),
        }
    }

    /// For the page, which draws only what can be told apart.
    pub fn element(&self) -> Element {
        self.draw(MOST_BARS)
    }

    fn draw(&self, most_bars: usize) -> Element {
        let plot = self.plot();
        let whole_axis = Scale::from_zero(self.scene.extent * HEADROOM, plot.left, plot.left + plot.width);
        let low = self.viewport.left * whole_axis.high;
        let scale = Scale { low, high: low + whole_axis.high / self.viewport.zoom, ..whole_axis };
        let first = whole(plot.scroll / plot.pitch);
        let in_view =
            first..whole(((plot.scroll + plot.height) / plot.pitch).ceil()).min(self.scene.rows.len());

        let (mut bars, pieces) = self.bars(&plot, scale, in_view.clone(), most_bars);
        let tray = self.scene.tray.as_ref().map(|tray| self.tray(tray, &plot, whole_axis, &mut bars));
        // One list in a fixed order, so that a job keeps its element when it changes place.
        bars.sort_by(|a, b| a.key.cmp(&b.key));
        let description = format!(
            "Schedule of {} on {}",
            count(self.instance.jobs.len(), "job"),
            count(self.instance.machine_count(), "machine")
        );
        Element::canvas(self.frame, if self.lit.is_some() { "gantt pointing" } else { "gantt" }, &description)
            .add([
                time_axis(&plot, scale),
                self.row_labels(&plot, in_view),
                Element::group(bars),
                threads::draw(pieces, self.lit.and_then(Item::job)),
                self.marks(&plot, scale),
                Element::group(
                    self.scene.arrows.iter().map(|&(from, to)| self.arrow(&plot, scale, from, to)),
                ),
                Element::group(tray),
            ])
    }

    /// The bars, and where those lie that are pieces of a cut job.
    fn bars(
        &self,
        plot: &Plot,
        scale: Scale,
        in_view: Range<usize>,
        most_bars: usize,
    ) -> (Vec<Element>, Vec<Spot>) {
        let shows = |bar: &&Bar| bar.end.to_f64() >= scale.low && bar.start.to_f64() <= scale.high;
        let rows = &self.scene.rows;
        let total: usize =
            rows[in_view.clone()].iter().map(|row| row.bars.iter().filter(shows).count()).sum();
        let thickness = plot.pitch - (plot.pitch * 0.22).min(16.0);
        let (mut elements, mut pieces) = (Vec::new(), Vec::new());
        for index in in_view {
            let top = (plot.centre(index) - thickness / 2.0).max(plot.top);
            let height = (plot.centre(index) + thickness / 2.0).min(plot.bottom()) - top;
            let span = |start: f64, end: f64| {
                let left = scale.position(start.max(scale.low));
                (left, scale.position(end.min(scale.high)) - left)
            };
            let row = &rows[index];
            if total > most_bars && !row.bars.is_empty() {
                let (left, width) = span(0.0, row.end.to_f64());
                let merged = Block::new(count(row.bars.len(), "job"), &row.end, None);
                elements.push(Element {
                    key: Some(format!("row {index}")),
                    ..block::draw(&merged, width, height, "merged").at((left, top))
                });
                continue;
            }
            let bars: Vec<&Bar> = row.bars.iter().filter(shows).collect();
            let spans =
                bars.iter().map(|bar| (bar.start == bar.end, span(bar.start.to_f64(), bar.end.to_f64())));
            for (bar, (left, width)) in bars.iter().zip(block::with_room_for_zeros(spans.collect())) {
                let element = self.bar(bar, Some(row), width, height).at((left, top));
                elements.push(element.set("tabindex", if total <= MOST_TAB_STOPS { 0 } else { -1 }));
                pieces.extend(self.is_cut(bar.item).then_some(Spot {
                    item: bar.item,
                    left,
                    top,
                    width,
                    height,
                }));
            }
        }
        (elements, pieces)
    }

    fn is_cut(&self, item: Item) -> bool {
        item.job().is_some_and(|job| self.scene.cut.contains_key(&job))
    }

    fn is_lit(&self, bar: &Bar, block: &Block) -> bool {
        self.lit.is_some_and(|lit| {
            if self.is_cut(lit) {
                return lit.job() == bar.item.job();
            }
            lit == bar.item
                || (block.tint.is_some() && block_of(self.instance, self.run, lit).tint == block.tint)
        })
    }

    fn bar(&self, bar: &Bar, row: Option<&Row>, width: f64, height: f64) -> Element {
        let mut block = self.scene.block(self.instance, self.run, bar);
        let is_lit = self.is_lit(bar, &block);
        match row.and_then(|row| row.run.as_ref()) {
            Some(run) => block = block::of_run(block, run, width, height),
            // A piece's number says more than the start of its class's name.
            None if self.is_cut(bar.item) && text_width(&block.label) + 5.0 > width => {
                block.label.drain(..block.label.rfind('#').unwrap_or(0));
            }
            None => {}
        }
        let stacked =
            if row.is_some_and(|row| row.run.is_some()) && height >= 13.0 { " stacked" } else { "" };
        let emphasis = match bar.emphasis {
            Emphasis::None => "",
            Emphasis::Focus => " focus",
            Emphasis::Clash => " clash",
        };
        let mut element = block::draw(
            &block,
            width,
            height,
            &format!("glides{emphasis}{stacked}{}", if is_lit { " lit" } else { "" }),
        )
        .set("data-item", item_key(bar.item))
        .set("role", "img")
        .set("aria-label", self.describe(bar, row).join(", "));
        let mut key = item_key(bar.item);
        if let (Some(job), Some(row)) = (bar.item.job(), row) {
            element = element.set("data-job", job.index()).set("data-machine", row.machine);
            if bar.is_continued {
                key = format!("{key} {}", row.machine);
            }
        }
        Element { key: Some(key), ..element }
    }

    /// Adds the waiting jobs that fit to `bars`, and returns the words around them.
    fn tray(&self, tray: &Tray, plot: &Plot, scale: Scale, bars: &mut Vec<Element>) -> Element {
        let (top, height) = (plot.bottom() + AXIS_HEIGHT + 8.0, TRAY_HEIGHT - 12.0);
        let mut left = plot.left;
        let mut shown = 0;
        for bar in &tray.next {
            let least = if bar.start == bar.end { block::ZERO_WIDTH } else { 3.0 };
            let width = scale.length((&bar.end - &bar.start).to_f64()).min(plot.width).max(least);
            if shown > 0 && left + width > scale.to {
                break;
            }
            bars.push(self.bar(bar, None, width, height).at((left, top)));
            left += width;
            shown += 1;
        }
        let words =
            |x: f64, anchor, text: String| Element::label("quiet", (x, top + height / 2.0), anchor, text);
        let title = (tray.waiting > 0).then(|| words(0.0, Anchor::Start, "Next".to_owned()));
        let more = (tray.waiting > shown).then(|| format!("+{}", tray.waiting - shown));
        let more = more
            .map(|more| words((left + 6.0).min(self.frame.width - text_width(&more)), Anchor::Start, more));
        Element::group(title.into_iter().chain(more))
    }

    fn row_labels(&self, plot: &Plot, in_view: Range<usize>) -> Element {
        let every = whole((15.0 / plot.pitch).ceil()).max(1);
        let makespan = self.scene.rows.iter().map(|row| &row.end).max();
        let mut labels = Vec::new();
        for index in in_view.filter(|index| index % every == 0) {
            let (row, y) = (&self.scene.rows[index], plot.centre(index));
            if !(plot.top..=plot.bottom()).contains(&y) {
                continue;
            }
            let has_two_lines =
                plot.pitch >= TWO_LINE_PITCH && (!row.tag.is_empty() || row.classes.is_some());
            let slots = row.classes.as_ref().zip(self.instance.class_slots);
            let beside = slots.filter(|_| !has_two_lines).map_or(0.0, |(_, slots)| pips::width(slots));
            let room = plot.left - 8.0 - beside;
            let name = fitted_name(&row.name, room - text_width(&row.speed)).unwrap_or_default() + &row.speed;
            labels.push(Element::label(
                "machine",
                (0.0, if has_two_lines { y - 8.0 } else { y }),
                Anchor::Start,
                name,
            ));
            if let Some((held, slots)) = slots {
                labels.push(pips::draw(held, slots).at(if has_two_lines {
                    (0.0, y + 9.0)
                } else {
                    (room + 2.0, y)
                }));
            } else if has_two_lines {
                labels.push(Element::label("tag", (0.0, y + 9.0), Anchor::Start, row.tag.clone()));
            }
            let class =
                if Some(&row.end) == makespan && !row.end.is_zero() { "load highest" } else { "load" };
            labels.push(Element::label(
                class,
                (self.frame.width - 1.0, y),
                Anchor::End,
                self.load_words(row),
            ));
        }
        Element::group(labels)
    }

    fn load_words(&self, row: &Row) -> String {
        if self.frame.is_narrow() { row.end.compact() } else { row.end.spelled() }
    }

    /// The lower bound and the guess, with their labels side by side above the rows.
    fn marks(&self, plot: &Plot, scale: Scale) -> Element {
        let mut marks: Vec<(&str, &Mark)> =
            [("bound", &self.scene.lower_bound), ("guess", &self.scene.guess)]
                .into_iter()
                .filter_map(|(class, mark)| {
                    Some((class, mark.as_ref().filter(|mark| scale.contains(mark.at))?))
                })
                .collect();
        marks.sort_by(|a, b| a.1.at.total_cmp(&b.1.at));
        let mut elements = Vec::new();
        let mut free_until = self.frame.width;
        for (rank, &(class, mark)) in marks.iter().enumerate().rev() {
            let without_decimal = mark.label.split_once(" ≈ ").filter(|_| self.frame.is_narrow());
            let label = without_decimal.map_or(mark.label.as_str(), |(exact, _)| exact);
            let (x, width) = (scale.position(mark.at), text_width(label) - 8.0);
            let end = if rank == 0 { x } else { x + width + 6.0 }.max(width).min(free_until);
            free_until = end - width - 12.0;
            elements.push(Element::line(class, (x, plot.top - 8.0), (x, plot.bottom())));
            elements.push(Element::label(class, (end, plot.top - 18.0), Anchor::End, label));
        }
        Element::group(elements)
    }

    /// From one row to another, at their bars in focus or else at their ends.
    fn arrow(&self, plot: &Plot, scale: Scale, from: usize, to: usize) -> Element {
        let point = |index: usize| {
            let row = &self.scene.rows[index];
            let focus = row.bars.iter().find(|bar| bar.emphasis == Emphasis::Focus);
            let time =
                focus.map_or(row.end.to_f64(), |bar| f64::midpoint(bar.start.to_f64(), bar.end.to_f64()));
            (
                scale.position(time.clamp(scale.low, scale.high)),
                plot.centre(index).clamp(plot.top, plot.bottom()),
            )
        };
        let ((x1, y1), (x2, y2)) = (point(from), point(to));
        // Opposite arrows bow to opposite sides, and both keep clear of the blocks' words.
        let down = if to > from { 1.0 } else { -1.0 };
        let (side, inset) = (down * 14.0, down * plot.pitch * 0.22);
        let (start, end) = ((x1 + side, y1 + inset), (x2 + side, y2 - inset));
        let bend = (f64::midpoint(start.0, end.0) + 2.0 * side, f64::midpoint(start.1, end.1));
        let heading = (end.1 - bend.1).atan2(end.0 - bend.0);
        let barb = |turn: f64| {
            format!(
                "{:.1} {:.1}",
                end.0 - 10.0 * (heading + turn).cos(),
                end.1 - 10.0 * (heading + turn).sin()
            )
        };
        let tip = format!("{:.1} {:.1}", end.0, end.1);
        let outline = format!(
            "M{:.1} {:.1}Q{:.1} {:.1} {tip}M{}L{tip}L{}",
            start.0,
            start.1,
            bend.0,
            bend.1,
            barb(0.5),
            barb(-0.5)
        );
        Element::group([Element::path("arrow-halo", outline.clone()), Element::path("arrow", outline)])
    }
}

fn time_axis(plot: &Plot, scale: Scale) -> Element {
    Element::group(scale.ticks().into_iter().flat_map(|(time, label)| {
        let x = scale.position(time);
        [
            Element::line("grid", (x, plot.top - 4.0), (x, plot.bottom() + 4.0)),
            Element::label("quiet", (x, plot.bottom() + 16.0), Anchor::Middle, label),
        ]
    }))
}

/// The value of `data-item`. Padding makes its order that of the jobs.
fn item_key(item: Item) -> String {
    match item {
        Item::Job(job) => format!("j{:07}", job.index()),
        Item::Piece(job, later) => format!("j{:07}.{later}", job.index()),
        Item::Ghost(ghost) => format!("g{ghost:07}"),
    }
}

pub fn item_of_key(key: &str) -> Option<Item> {
    match key.split_at_checked(1)? {
        ("j", rest) => Some(match rest.split_once('.') {
            Some((job, later)) => Item::Piece(JobId::new(job.parse().ok()?), later.parse().ok()?),
            None => Item::Job(JobId::new(rest.parse().ok()?)),
        }),
        (_, ghost) => Some(Item::Ghost(ghost.parse().ok()?)),
    }
}
