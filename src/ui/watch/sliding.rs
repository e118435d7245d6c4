//! Sliding the window along the machines, by pointer and by key.

use std::{cell::RefCell, rc::Rc};

use yew::prelude::*;

use crate::{
    chart::{plot::Plot, probe::Probe, scene::Scene},
    model::Instance,
    ui::widgets::{closest, point_in},
};

/// A pointer that moves fewer pixels than this has clicked.
const CLICK: f64 = 5.0;

/// For a pointer's down, move and up.
pub type Handlers = (Callback<PointerEvent>, Callback<PointerEvent>, Callback<PointerEvent>);

#[derive(Clone, Copy)]
enum Press {
    /// On the window, this long after its start and this many pixels below where it aims.
    Holding { time: f64, lift: f64 },
    /// Elsewhere, where a click will bring it.
    Aside { at: (f64, f64) },
}

#[derive(Clone)]
pub struct Sliding {
    pub probe: Option<Probe>,
    placed: UseStateSetter<Option<(usize, f64)>>,
    press: Rc<RefCell<Option<Press>>>,
    node: NodeRef,
}

/// The window follows the steps until the user moves it, and again once `key` changes.
#[hook]
pub fn use_sliding(
    node: &NodeRef,
    instance: &Instance,
    scene: &Scene,
    plot: Option<Plot>,
    key: &str,
) -> Sliding {
    let placed = use_state_eq(|| None);
    use_effect_with((key.to_owned(), placed.setter()), |(_, placed)| placed.set(None));
    let probe = Probe::suggested(instance, scene).zip(plot).map(|(probe, plot)| {
        placed.map_or(probe, |(row, start)| Probe { row, start, ..probe }).within(&plot)
    });
    Sliding { probe, placed: placed.setter(), press: use_mut_ref(|| None), node: node.clone() }
}

impl Sliding {
    pub fn is_held(&self) -> bool {
        matches!(*self.press.borrow(), Some(Press::Holding { .. }))
    }

    /// Lets the window have a pointer first, and otherwise hands it on.
    pub fn before(&self, others: Handlers, plot: Option<Plot>) -> Handlers {
        let first = |own: fn(&Self, &PointerEvent, Plot) -> bool, other: Callback<PointerEvent>| {
            let sliding = self.clone();
            Callback::from(move |event| {
                if !plot.is_some_and(|plot| own(&sliding, &event, plot)) {
                    other.emit(event);
                }
            })
        };
        (first(Self::down, others.0), first(Self::moved, others.1), first(Self::up, others.2))
    }

    pub fn keys(&self, plot: Option<Plot>) -> Callback<KeyboardEvent> {
        let sliding = self.clone();
        Callback::from(move |event| plot.into_iter().for_each(|plot| sliding.key(&event, plot)))
    }

    fn down(&self, event: &PointerEvent, plot: Plot) -> bool {
        let Some(probe) = self.probe.filter(|_| event.is_primary() && event.button() == 0) else {
            return false;
        };
        let (x, y) = point_in(&self.node, event);
        let time = plot.time_at(x) - probe.start;
        let is_on_handle = closest(event, ".probe").is_some();
        // A zoomed chart can lie wholly inside the window, and must still pan.
        let is_inside = plot.row_at(y) == Some(probe.row)
            && (0.0..=probe.length).contains(&time)
            && (closest(event, ".pans").is_none() || probe.length < plot.time_in_view() * 0.8);
        let lift = if is_on_handle { y - plot.centre(probe.row) } else { 0.0 };
        let holds = is_on_handle || is_inside;
        self.press.replace(Some(if holds {
            Press::Holding { time, lift }
        } else {
            Press::Aside { at: (x, y) }
        }));
        holds
    }

    fn moved(&self, event: &PointerEvent, plot: Plot) -> bool {
        let (press, (x, y)) = (*self.press.borrow(), point_in(&self.node, event));
        match (press, self.probe) {
            // A button let go outside the chart sends no event to it.
            _ if event.buttons() == 0 => drop(self.press.take()),
            (Some(Press::Holding { time, lift }), Some(probe)) if event.is_primary() => {
                self.placed.set(Some((plot.row_at(y - lift).unwrap_or(probe.row), plot.time_at(x) - time)));
            }
            _ => {}
        }
        self.is_held()
    }

    fn up(&self, event: &PointerEvent, plot: Plot) -> bool {
        let (press, (x, y)) = (self.press.take(), point_in(&self.node, event));
        if let (Some(Press::Aside { at }), Some(probe), Some(row)) = (press, self.probe, plot.row_at(y))
            && (x - at.0).hypot(y - at.1) < CLICK
            && event.type_() == "pointerup"
        {
            self.placed.set(Some((row, plot.time_at(x) - probe.length / 2.0)));
        }
        false
    }

    fn key(&self, event: &KeyboardEvent, plot: Plot) {
        let Some(probe) = self.probe.filter(|_| closest(event, ".probe:focus-visible").is_some()) else {
            return;
        };
        let stride = (probe.length / 10.0).clamp(plot.time_in_view() / 200.0, plot.time_in_view() / 25.0);
        let place = match event.key().as_str() {
            "ArrowLeft" => (probe.row, probe.start - stride),
            "ArrowRight" => (probe.row, probe.start + stride),
            "ArrowUp" => (probe.row.saturating_sub(1), probe.start),
            "ArrowDown" => (probe.row + 1, probe.start),
            "Home" => (probe.row, 0.0),
            "End" => (probe.row, f64::MAX),
            _ => return,
        };
        event.prevent_default();
        self.placed.set(Some(place));
    }
}
