//! The main chart in the page: the step's picture or the machines, with pointing, zoom and pan.

use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use super::{
    drawing::{mount, use_frame},
    sliding::{Handlers, use_sliding},
};
use crate::{
    chart::{
        gantt::{Gantt, item_of_key},
        pictures,
        plot::Plot,
        scene::Scene,
        viewport::Viewport,
    },
    formats::document::View,
    trace::Item,
    ui::{
        state::Shown,
        widgets::{closest, icon_button, icons},
    },
};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub shown: Rc<Shown>,
    pub view: View,
    /// The zoom starts afresh whenever this changes.
    pub zoom_key: String,
}

#[derive(Clone, PartialEq)]
enum Target {
    /// With its machine.
    Item(Item, Option<u64>),
    /// The idle time before it.
    WaitFor(Item),
    /// Something that brings its own words.
    Noted(Vec<String>),
}

/// What is pointed at, and where on the screen its tooltip hangs.
#[derive(Clone, PartialEq)]
struct Pointed {
    target: Target,
    at: (f64, f64),
}

pub enum Motion {
    /// By a factor, around a fraction of the view.
    Zoom(f64, f64),
    /// By pixels.
    Pan(f64, f64, Plot),
    Reset,
}

impl Reducible for Viewport {
    type Action = Motion;

    fn reduce(self: Rc<Self>, motion: Motion) -> Rc<Self> {
        Rc::new(match motion {
            Motion::Zoom(factor, anchor) => self.zoomed(factor, anchor),
            Motion::Pan(across, down, plot) => {
                self.panned(across / plot.width).scrolled(down / plot.height, plot.visible)
            }
            Motion::Reset => Self::default(),
        })
    }
}

type Camera = UseReducerDispatcher<Viewport>;

fn scene_of(shown: &Shown, view: View) -> Scene {
    let (instance, solution) = (&shown.instance, &shown.report.solution);
    match shown.cursor(view) {
        Some(cursor) if !cursor.shows_result => Scene::of_step(instance, solution, cursor.run, cursor.step),
        cursor => Scene::of_solution(instance, solution, cursor.map(|cursor| cursor.run)),
    }
}

#[component]
pub fn Chart(Props { shown, view, zoom_key }: &Props) -> Html {
    let node = use_node_ref();
    let frame = use_frame(&node);
    let viewport = use_reducer_eq(Viewport::default);
    let pointed = use_state_eq(|| None::<Pointed>);
    let scene = use_memo((shown.clone(), *view), |(shown, view)| scene_of(shown, *view));
    let camera = viewport.dispatcher();
    use_effect_with((zoom_key.clone(), camera.clone()), |(_, camera)| camera.dispatch(Motion::Reset));

    let cursor = shown.cursor(*view);
    let step = cursor.map(|cursor| &cursor.run.steps[cursor.step]);
    let picture = step.and_then(|step| Some((step.picture.as_ref()?, &step.text)));
    let gantt = frame.filter(|_| picture.is_none()).map(|frame| Gantt {
        run: cursor.map(|cursor| cursor.run),
        viewport: *viewport,
        ..Gantt::new(&shown.instance, &scene, frame)
    });
    let plot = gantt.as_ref().map(Gantt::plot);
    let sliding = use_sliding(&node, &shown.instance, &scene, plot, zoom_key);
    let mut gantt = gantt.map(|gantt| Gantt { probe: sliding.probe, ..gantt });
    let facts =
        pointed.as_ref().and_then(|pointed| Some((light(gantt.as_mut(), &pointed.target)?, pointed.at)));
    use_wheel(&node, plot, &camera);
    let (onpointerdown, onpointermove, onpointerup) = sliding.before(use_fingers(&node, plot, &camera), plot);
    // Jobs glide when the schedule changes, but must follow a pan or a resize at once.
    let is_still = use_mut_ref(|| (*viewport, frame)).replace((*viewport, frame)) != (*viewport, frame);

    {
        // Words that an element brought say nothing once it has gone.
        let pointed = pointed.clone();
        use_effect_with((shown.clone(), *view), move |_| {
            if matches!(&*pointed, Some(Pointed { target: Target::Noted(_), .. })) {
                pointed.set(None);
            }
        });
    }
    let point = {
        let pointed = pointed.clone();
        let sliding = sliding.clone();
        // What the window passes over is not being pointed at.
        Callback::from(move |event: Event| pointed.set(pointed_at(&event).filter(|_| !sliding.is_held())))
    };
    let drawing = match (frame, picture, &gantt) {
        (Some(frame), Some((picture, text)), _) => {
            html!(<div key="picture">{ mount(pictures::draw(picture, frame, text)) }</div>)
        }
        (_, _, Some(gantt)) => html!(<div key="machines">{ mount(gantt.element()) }</div>),
        _ => html!(<div key="none"></div>),
    };
    let can_pan = viewport.zoom > 1.0 || plot.is_some_and(|plot| plot.visible < 1.0);
    let leave = crate::ui::widgets::set(&pointed, None);
    html! {
        <>
            <div class={classes!("chart", is_still.then_some("still"), can_pan.then_some("pans"))} ref={node}
                onpointerover={point.reform(|event: PointerEvent| event.into())} onfocusin={point.reform(|event: FocusEvent| event.into())}
                onpointerleave={leave.reform(|_| ())} onfocusout={leave.reform(|_| ())}
                {onpointerdown} {onpointermove} onpointerup={onpointerup.clone()} onpointercancel={onpointerup}
                onkeydown={sliding.keys(plot)}>
                { drawing }
            </div>
            if gantt.is_some() {
                { zoom_buttons(*viewport, &camera) }
            }
            if let Some((facts, at)) = facts.filter(|_| !sliding.is_held()) {
                { tooltip(&facts, at) }
            }
        </>
    }
}

/// Makes the target stand out, and returns what there is to say about it.
fn light(gantt: Option<&mut Gantt>, target: &Target) -> Option<Vec<String>> {
    match (target, gantt) {
        (Target::Noted(words), _) => Some(words.clone()),
        (_, None) => None,
        (&Target::Item(item, machine), Some(gantt)) => {
            let (bar, row) = gantt.scene.find(item, machine)?;
            gantt.lit = Some(item);
            Some(gantt.describe(bar, row))
        }
        (&Target::WaitFor(item), Some(gantt)) => {
            let (row, wait) = *gantt.lit_wait.insert(gantt.scene.wait_before(item)?);
            Some(wait.describe(gantt.instance, row))
        }
    }
}

fn pointed_at(event: &Event) -> Option<Pointed> {
    let element = closest(event, "[data-item], [data-wait], [data-note]")?;
    let (bounds, data) = (element.get_bounding_client_rect(), |name| element.get_attribute(name));
    let target = match (data("data-item"), data("data-wait")) {
        (Some(key), _) => {
            Target::Item(item_of_key(&key)?, data("data-machine").and_then(|machine| machine.parse().ok()))
        }
        (_, Some(key)) => Target::WaitFor(item_of_key(&key)?),
        _ => Target::Noted(vec![data("data-name")?, data("data-note")?]),
    };
    Some(Pointed { target, at: (bounds.x() + bounds.width() / 2.0, bounds.y()) })
}

fn tooltip(facts: &[String], (x, y): (f64, f64)) -> Html {
    html! {
        <div class="tooltip" role="tooltip" style={format!("--x:{x:.0}px;--y:{y:.0}px")}>
            { for facts.iter().map(|fact| html!(<div>{ fact }</div>)) }
        </div>
    }
}

fn zoom_buttons(viewport: Viewport, camera: &Camera) -> Html {
    let motion = |motion: fn() -> Motion| {
        let camera = camera.clone();
        Callback::from(move |_| camera.dispatch(motion()))
    };
    // The ends of the machines are what matters, so the buttons zoom around them.
    html! {
        <div class="zoom">
            { icon_button("Zoom out", icons::MINUS, viewport.zoom > 1.0, motion(|| Motion::Zoom(0.5, 0.9))) }
            { icon_button("Zoom in", icons::PLUS, true, motion(|| Motion::Zoom(2.0, 0.9))) }
            { icon_button("Show all", icons::FIT, viewport != Viewport::default(), motion(|| Motion::Reset)) }
        </div>
    }
}

/// The fraction of the time axis at a position on the screen.
fn anchor(node: &NodeRef, plot: Plot, x: f64) -> f64 {
    let left = node.cast::<web_sys::Element>().map_or(0.0, |chart| chart.get_bounding_client_rect().x());
    (x - left - plot.left) / plot.width
}

/// The wheel zooms, unless the page itself has somewhere to scroll to; then it takes Ctrl.
#[hook]
fn use_wheel(node: &NodeRef, plot: Option<Plot>, camera: &Camera) {
    use_effect_with((node.clone(), plot, camera.clone()), |(node, plot, camera)| {
        let listener = node.get().zip(*plot).map(|(target, plot)| {
            let (node, camera) = (node.clone(), camera.clone());
            EventListener::new_with_options(
                &target,
                "wheel",
                EventListenerOptions::enable_prevent_default(),
                move |event| {
                    let wheel = event.unchecked_ref::<WheelEvent>();
                    let page = gloo::utils::document_element();
                    if wheel.delta_x().abs() > wheel.delta_y().abs() {
                        camera.dispatch(Motion::Pan(wheel.delta_x(), 0.0, plot));
                    } else if wheel.ctrl_key() || page.scroll_height() <= page.client_height() {
                        let factor = (-wheel.delta_y().clamp(-100.0, 100.0) / 250.0).exp();
                        camera.dispatch(Motion::Zoom(factor, anchor(&node, plot, wheel.client_x().into())));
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
fn use_fingers(node: &NodeRef, plot: Option<Plot>, camera: &Camera) -> Handlers {
    let fingers = use_mut_ref(Vec::<(i32, f64, f64)>::new);
    let finger =
        |event: &PointerEvent| (event.pointer_id(), f64::from(event.client_x()), f64::from(event.client_y()));
    let (on_down, on_up, node, camera) = (fingers.clone(), fingers.clone(), node.clone(), camera.clone());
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
                anchor(&node, plot, other.1),
            ),
            None => Motion::Pan(before.1 - now.1, before.2 - now.2, plot),
        };
        drop(fingers);
        camera.dispatch(motion);
    };
    (
        Callback::from(move |event: PointerEvent| on_down.borrow_mut().push(finger(&event))),
        Callback::from(moved),
        Callback::from(move |event: PointerEvent| {
            on_up.borrow_mut().retain(|known| known.0 != event.pointer_id());
        }),
    )
}
