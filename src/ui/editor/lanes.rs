//! Drawing: a lane for each bag, with its jobs as blocks to drag out, resize and move.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::{
    Props,
    drag::{Drag, Grip, Ruler, Target},
    table::job_fields,
};
use crate::{
    chart::block::colour_class,
    gallery::generator::bag_name,
    model::{BagId, Draft, Sizes, words::count},
    ui::{
        state::{Action, Dispatch, Edit},
        widgets::{Field, closest, editing, icon, icons, non_empty},
    },
};

/// Beyond this many jobs, only the first bags get a lane.
const MOST_JOBS: usize = 240;

struct Lane {
    bag: Option<String>,
    colour: String,
    /// The first jobs, and how many there are.
    jobs: Vec<usize>,
    total: usize,
    is_new: bool,
}

/// The bags, then the jobs without one, then a lane that starts a new bag.
fn lanes_of(draft: &Draft) -> Vec<Lane> {
    let names = draft.bag_names();
    let mut room = MOST_JOBS;
    let lane = |bag: Option<&str>, id: Option<BagId>, room: usize| {
        let mut jobs: Vec<usize> =
            (0..draft.jobs.len()).filter(|&job| draft.jobs[job].bag.as_deref() == bag).collect();
        let total = jobs.len();
        jobs.truncate(room);
        Lane {
            bag: bag.map(str::to_owned),
            colour: colour_class(id.map(Into::into)),
            jobs,
            total,
            is_new: false,
        }
    };
    let mut lanes = Vec::new();
    for (index, name) in names.iter().enumerate() {
        if room == 0 {
            break;
        }
        lanes.push(lane(Some(name), Some(BagId::new(index)), room));
        room -= lanes[index].jobs.len();
    }
    lanes.push(lane(None, None, room.max(MOST_JOBS / 4)));
    let unused = (0..=names.len() as u64).map(bag_name).find(|name| !names.contains(&name.as_str()));
    lanes.push(Lane { bag: unused, colour: colour_class(None), jobs: Vec::new(), total: 0, is_new: true });
    lanes
}

fn number_in(element: &Element, attribute: &str) -> Option<usize> {
    element.get_attribute(attribute)?.parse().ok()
}

fn point(event: &PointerEvent) -> (f64, f64) {
    (event.client_x().into(), event.client_y().into())
}

fn ruler_for(draft: &Draft) -> Ruler {
    let has_touch = gloo::utils::window().navigator().max_touch_points() > 0;
    let is_narrow = gloo::utils::document_element().client_width() < 760;
    if has_touch && is_narrow { Ruler::of(draft).for_fingers() } else { Ruler::of(draft) }
}

/// Hands the key that is being pressed to the open size field.
fn type_size() -> Option<()> {
    let field = gloo::utils::document().query_selector(".inspector [inputmode]").ok()??;
    let field: HtmlInputElement = field.dyn_into().ok()?;
    field.select();
    field.focus().ok()
}

fn grip(event: &PointerEvent, draft: &Draft) -> Option<Grip> {
    if let Some(block) = closest(event, "[data-block]") {
        let job = number_in(&block, "data-block")?;
        // By position, because a browser snaps a finger to the nearest small target.
        let is_on_edge = point(event).0 >= block.last_element_child()?.get_bounding_client_rect().left();
        return Some(match (is_on_edge, &draft.jobs.get(job)?.sizes) {
            (true, Sizes::Same(size)) => Grip::Edge { job, size: *size },
            _ => Grip::Body { job },
        });
    }
    let lane = closest(event, ".canvas")?.closest(".lane").ok()??;
    Some(Grip::Empty { job: draft.jobs.len(), bag: lane.get_attribute("data-bag") })
}

fn target_under(event: &PointerEvent) -> Option<Target> {
    #[expect(clippy::cast_precision_loss, reason = "screen coordinates are small")]
    let under =
        gloo::utils::document().element_from_point(event.client_x() as f32, event.client_y() as f32)?;
    let found = under.closest(".lane, .bin").ok()??;
    Some(if found.matches(".bin").ok()? {
        Target::Bin
    } else {
        Target::Lane(found.get_attribute("data-bag"))
    })
}

#[component]
pub fn Lanes(Props { draft, dispatch }: &Props) -> Html {
    let node = use_node_ref();
    // Pointer events can come faster than renders, so the drag lives outside the rendered state.
    let drag = use_mut_ref(|| None::<Drag>);
    let redraw = use_force_update();
    let selected = use_state_eq(|| None::<usize>);
    let ruler = drag.borrow().as_ref().map_or_else(|| ruler_for(draft), |drag| drag.ruler);

    let onpointerdown = {
        let (node, drag, draft) = (node.clone(), drag.clone(), draft.clone());
        move |event: PointerEvent| {
            if let Some(grip) = grip(&event, &draft).filter(|_| event.button() == 0 && event.is_primary()) {
                // The container captures, because the block under the pointer may be replaced.
                node.cast::<Element>()
                    .iter()
                    .for_each(|node| drop(node.set_pointer_capture(event.pointer_id())));
                drag.replace(Some(Drag::new(grip, ruler, point(&event))));
            }
        }
    };
    let onpointermove = {
        let (drag, dispatch, redraw) = (drag.clone(), dispatch.clone(), redraw.clone());
        move |event: PointerEvent| {
            let Some(mut moved) = drag.take() else { return };
            let edit = moved
                .move_to(point(&event), target_under(&event))
                .map(|edit| Action::Edit(edit, Some(moved.gesture)));
            drag.replace(Some(moved));
            edit.map_or_else(|| redraw.force_update(), |edit| dispatch.dispatch(edit));
        }
    };
    let finish = |commits: bool| {
        let (drag, dispatch, redraw, selected) =
            (drag.clone(), dispatch.clone(), redraw.clone(), selected.clone());
        move |_: PointerEvent| {
            let Some(ended) = drag.take() else { return };
            if let Some(edit) = ended.release().filter(|_| commits) {
                selected.set(None);
                dispatch.dispatch(Action::Edit(edit, None));
            } else if let (Grip::Body { job } | Grip::Edge { job, .. }, false) =
                (&ended.grip, ended.has_moved)
            {
                selected.set(Some(*job).filter(|job| *selected != Some(*job)));
            }
            redraw.force_update();
        }
    };

    let dragging = drag.borrow();
    let painter = Painter { draft, dispatch, ruler, drag: dragging.as_ref(), selected: &selected };
    let lanes = lanes_of(draft);
    let hidden = draft.jobs.len() - lanes.iter().map(|lane| lane.jobs.len()).sum::<usize>();
    html! {
        <div class="lanes" ref={node} {onpointerdown} {onpointermove} onpointerup={finish(true)} onpointercancel={finish(false)}>
            <div>{ for lanes.iter().map(|lane| painter.lane(lane)) }</div>
            if hidden > 0 {
                <p class="hint">{ format!("The table has the other {}.", count(hidden, "job")) }</p>
            }
            <p class="hint">{ "Drag in a row to draw a job. Drag its right edge to resize it, or its body to another bag or the bin. Click it to type." }<span class="for-fingers">{ " To carry a job, tap it first or start sideways." }</span></p>
            { painter.in_the_air(&lanes) }
        </div>
    }
}

struct Painter<'a> {
    draft: &'a Draft,
    dispatch: &'a Dispatch,
    ruler: Ruler,
    drag: Option<&'a Drag>,
    selected: &'a UseStateHandle<Option<usize>>,
}

impl Painter<'_> {
    fn is_over(&self, target: &Target) -> bool {
        self.drag.is_some_and(|drag| drag.carried().is_some() && drag.target.as_ref() == Some(target))
    }

    fn lane(&self, lane: &Lane) -> Html {
        let is_overfull = lane.bag.is_some() && lane.total as u64 > self.draft.machines.count();
        let class =
            classes!("lane", &lane.colour, self.is_over(&Target::Lane(lane.bag.clone())).then_some("over"));
        let inspected = self.selected.filter(|job| lane.jobs.contains(job));
        html! {
            <div {class} key={format!("{:?}", lane.bag)} data-bag={lane.bag.clone()}>
                <div class="lane-head">
                    { self.lane_name(lane) }
                    if lane.total > 0 {
                        <span class={classes!("count", is_overfull.then_some("overfull"))}>
                            { count(lane.total, "job") }{ if is_overfull { ", too many" } else { "" } }
                        </span>
                    }
                </div>
                <div class="canvas">{ for lane.jobs.iter().map(|&job| self.block(job)) }{ self.adder(lane) }</div>
                if let Some(job) = inspected {
                    <div class="inspector" key={job}>{ job_fields(&self.draft.jobs[job], job, self.dispatch, false, &self.remove(job)) }</div>
                }
            </div>
        }
    }

    fn lane_name(&self, lane: &Lane) -> Html {
        match lane.bag.clone() {
            _ if lane.is_new => html!(<span class="plain">{ "new bag" }</span>),
            None => html!(<span class="plain">{ "no bag" }</span>),
            Some(name) => {
                let (label, value) = (format!("Name of bag {name}"), name.clone());
                let commit =
                    editing(self.dispatch, move |new| Ok(Edit::RenameBag(name.clone(), non_empty(new))));
                html!(<Field class="title" {label} {value} {commit} />)
            }
        }
    }

    /// A pointer adds a job through the drag, so the button's own click is for the keyboard.
    fn adder(&self, lane: &Lane) -> Html {
        let label = match &lane.bag {
            _ if lane.is_new => "Add a job to a new bag".to_owned(),
            Some(bag) => format!("Add a job to bag {bag}"),
            None => "Add a job without a bag".to_owned(),
        };
        let (dispatch, edit) =
            (self.dispatch.clone(), Edit::AddJob(self.ruler.default_size(), lane.bag.clone()));
        let onclick = move |event: MouseEvent| {
            if event.detail() == 0 {
                dispatch.dispatch(Action::Edit(edit.clone(), None));
            }
        };
        html!(<button key="add" class="adder" aria-label={label} {onclick}>{ icon(icons::PLUS) }</button>)
    }

    fn remove(&self, job: usize) -> Callback<()> {
        let (dispatch, selected) = (self.dispatch.clone(), self.selected.clone());
        Callback::from(move |()| {
            selected.set(None);
            dispatch.dispatch(Action::Edit(Edit::RemoveJob(job), None));
        })
    }

    fn block(&self, job: usize) -> Html {
        let (fields, remove, selected) = (&self.draft.jobs[job], self.remove(job), self.selected.clone());
        let size = fields.least_size();
        let name = fields.name.clone().unwrap_or_else(|| format!("Job {}", job + 1));
        let is_selected = *selected == Some(job);
        let onkeydown = move |event: KeyboardEvent| match event.key().as_bytes() {
            b"Delete" | b"Backspace" => remove.emit(()),
            [b'0'..=b'9' | b'.'] if is_selected => drop(type_size()),
            _ => {}
        };
        let onclick = move |event: MouseEvent| {
            if event.detail() == 0 {
                selected.set(Some(job).filter(|_| !is_selected));
            }
        };
        // A job with a size for each machine is drawn at its least.
        let words =
            format!("{size}{}", if fields.sizes.iter().all(|other| other == size) { "" } else { "+" });
        let style = format!("width:{:.1}px;--digits:{}", self.ruler.width(size), words.len().min(7));
        let class = classes!("job", (self.drag.and_then(Drag::carried) == Some(job)).then_some("lifted"));
        html! {
            <button key={job} {class} data-block={job.to_string()} {style}
                title={name.clone()} aria-label={format!("{name}, size {size}")} aria-pressed={is_selected.to_string()} {onkeydown} {onclick}>
                <span>{ words }</span><span class="edge"></span>
            </button>
        }
    }

    /// The carried job under the pointer, and the bin that it can be dropped in.
    fn in_the_air(&self, lanes: &[Lane]) -> Html {
        let Some((drag, job)) = self.drag.and_then(|drag| Some((drag, drag.carried()?))) else {
            return html!();
        };
        let Some(lane) = lanes.iter().find(|lane| lane.jobs.contains(&job)) else { return html!() };
        let size = self.draft.jobs[job].least_size();
        let style = format!("left:{}px;top:{}px;width:{:.1}px", drag.at.0, drag.at.1, self.ruler.width(size));
        html! {
            <>
                <div class={classes!("bin", self.is_over(&Target::Bin).then_some("over"))}>{ "Drop here to delete" }</div>
                <div class={classes!("job", "carried", &lane.colour)} {style}><span>{ size.to_string() }</span></div>
            </>
        }
    }
}
