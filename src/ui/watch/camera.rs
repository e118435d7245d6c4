//! Zooming and panning the main chart: by buttons, sliders, the wheel and fingers.

use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use super::sliding::Handlers;
use crate::{
    chart::{plot::Plot, viewport::Viewport},
    ui::{
        browser::{address, display},
        widgets::{icon_button, icons, point_in, slot},
    },
};

pub enum Motion {
    /// By a factor, around a fraction of the view.
    Zoom(f64, f64),
    /// By pixels.
    Pan(f64, f64, Plot),
    Go(Viewport),
}

impl Reducible for Viewport {
    type Action = Motion;

    fn reduce(self: Rc<Self>, motion: Motion) -> Rc<Self> {
        Rc::new(match motion {
            Motion::Zoom(factor, anchor) => self.zoomed(factor, anchor),
            Motion::Pan(across, down, plot) => {
                self.panned(across / plot.width).scrolled(down / plot.height, plot.visible)
            }
            Motion::Go(viewport) => viewport,
        })
    }
}

pub type Camera = UseReducerDispatcher<Viewport>;

pub fn zoom_buttons(viewport: Viewport, camera: &Camera) -> Html {
    let motion = |motion: fn() -> Motion| {
        let camera = camera.clone();
        Callback::from(move |_| camera.dispatch(motion()))
    };
    // The ends of the machines are what matters, so the buttons zoom around them.
    html! {
        <>
            { icon_button("Zoom out", icons::MINUS, viewport.zoom > 1.0, motion(|| Motion::Zoom(0.5, 0.9))) }
            { icon_button("Zoom in", icons::PLUS, true, motion(|| Motion::Zoom(2.0, 0.9))) }
            { icon_button("Show all", icons::FIT, viewport != Viewport::default(), motion(|| Motion::Go(Viewport::default()))) }
        </>
    }
}

/// They show where the view lies, and let the keyboard move it.
pub fn scrollers(viewport: Viewport, plot: Plot, camera: &Camera) -> Html {
    let scroller = |class: &'static str,
                    label: &'static str,
                    at: f64,
                    visible: f64,
                    to: fn(Viewport, f64) -> Viewport| {
        let (camera, last) = (camera.clone(), 1.0 - visible);
        // One notch moves a tenth of the view.
        let notches = (10.0 * last / visible).ceil();
        let oninput = move |event: InputEvent| {
            let notch = event.target_unchecked_into::<web_sys::HtmlInputElement>().value_as_number();
            camera.dispatch(Motion::Go(to(viewport, notch / notches * last)));
        };
        slot((visible < 1.0).then(|| html! {
            <input type="range" class={classes!("scroller", class)} aria-label={label} max={notches.to_string()}
                value={(at / last * notches).round().to_string()} {oninput} />
        }))
    };
    html! {
        <>
            { scroller("across", "Times in view", viewport.left, 1.0 / viewport.zoom, |viewport, left| Viewport { left, ..viewport }) }
            { scroller("down", "Machines in view", viewport.top, plot.visible, |viewport, top| Viewport { top, ..viewport }) }
        </>
    }
}

/// The fraction of the time axis at a position on the screen.
fn anchor(node: &NodeRef, plot: Plot, event: &MouseEvent) -> f64 {
    (point_in(node, event).0 - plot.left) / plot.width
}

/// The wheel zooms, unless the page itself has somewhere to scroll to; then it takes Ctrl.
#[hook]
pub fn use_wheel(node: &NodeRef, plot: Option<Plot>, camera: &Camera) {
    use_effect_with((node.clone(), plot, camera.clone()), |(node, plot, camera)| {
        let listener = node.get().zip(*plot).map(|(target, plot)| {
            let (node, camera) = (node.clone(), camera.clone());
            EventListener::new_with_options(
                &target,
                "wheel",
                EventListenerOptions::enable_prevent_default(),
                move |event| {
                    let wheel = event.unchecked_ref::<WheelEvent>();
                    if wheel.delta_x().abs() > wheel.delta_y().abs() {
                        camera.dispatch(Motion::Pan(wheel.delta_x(), 0.0, plot));
                    } else if wheel.ctrl_key() || !(display::page_scrolls() || address::is_embedded()) {
                        let factor = (-wheel.delta_y().clamp(-100.0, 100.0) / 250.0).exp();
                        camera.dispatch(Motion::Zoom(factor, anchor(&node, plot, wheel)));
                    } else {
                        return;
                    }
                    event.prevent_default();
                },
            )
        });
        move || drop(listener)
    });
}

/// One pointer pans and two pinch.
#[hook]
pub fn use_fingers(node: &NodeRef, plot: Option<Plot>, camera: &Camera) -> Handlers {
    let fingers = use_mut_ref(Vec::<(i32, f64, f64)>::new);
    let (on_down, on_up, node, camera) = (fingers.clone(), fingers.clone(), node.clone(), camera.clone());
    let finger = move |event: &PointerEvent| {
        let (x, y) = point_in(&node, event);
        (event.pointer_id(), x, y)
    };
    let first_touch = finger.clone();
    let moved = move |event: PointerEvent| {
        let mut fingers = fingers.borrow_mut();
        // A button let go outside the chart sends no event to it.
        fingers.retain(|known| known.0 != event.pointer_id() || event.buttons() != 0);
        let (Some(index), Some(plot)) =
            (fingers.iter().position(|known| known.0 == event.pointer_id()), plot)
        else {
            return;
        };
        let (now, before) = (finger(&event), std::mem::replace(&mut fingers[index], finger(&event)));
        let motion = match fingers.iter().find(|other| other.0 != now.0) {
            Some(other) => Motion::Zoom(
                (now.1 - other.1).abs().max(20.0) / (before.1 - other.1).abs().max(20.0),
                (other.1 - plot.left) / plot.width,
            ),
            None => Motion::Pan(before.1 - now.1, before.2 - now.2, plot),
        };
        drop(fingers);
        camera.dispatch(motion);
    };
    (
        Callback::from(move |event: PointerEvent| on_down.borrow_mut().push(first_touch(&event))),
        Callback::from(moved),
        Callback::from(move |event: PointerEvent| {
            on_up.borrow_mut().retain(|known| known.0 != event.pointer_id());
        }),
    )
}
