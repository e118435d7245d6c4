//! A schedule in miniature, without words.

use super::{
    Frame,
    axis::Scale,
    block::colour_class,
    scene::Scene,
    svg::{Anchor, Element},
};
use crate::{model::Instance, trace::picture::Tint};

const FRAME: Frame = Frame { width: 104.0, height: 62.0 };

fn canvas() -> Element {
    Element::canvas(FRAME, "thumbnail", "").set("aria-hidden", true)
}

pub fn draw(instance: &Instance, scene: &Scene) -> Element {
    if scene.rows.iter().all(|row| row.bars.is_empty()) {
        let middle = (FRAME.width / 2.0, FRAME.height / 2.0);
        return canvas().add([Element::label("quiet small", middle, Anchor::Middle, "no schedule")]);
    }
    let scale = Scale::from_zero(scene.extent, 0.0, FRAME.width - 2.0);
    let pitch = (FRAME.height / scene.rows.len() as f64).min(22.0);
    let top = (FRAME.height - pitch * scene.rows.len() as f64) / 2.0;
    let mut marks = Vec::new();
    for (index, row) in scene.rows.iter().enumerate() {
        let rect = |class: &str, (start, end): (f64, f64)| {
            let at = (scale.position(start), top + pitch * (index as f64 + 0.09));
            Element::rect(class, at, (scale.length(end - start) - 1.0).max(0.7), pitch * 0.82)
                .number("rx", 1.5)
        };
        marks.extend(row.waits.iter().map(|wait| rect("hatch-ground", wait.times(row))));
        marks.extend(row.bars.iter().map(|bar| {
            let tint = bar.item.job().and_then(|job| Tint::of_job(instance, job));
            rect(&colour_class(tint), (bar.start.to_f64(), bar.end.to_f64()))
        }));
    }
    let bound = scene.lower_bound.as_ref().map(|bound| scale.position(bound.at));
    canvas().add(marks).add(bound.map(|x| Element::line("bound", (x, 0.0), (x, FRAME.height))))
}
