//! The top bar: undo, the gallery with the saved work, and sharing.

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{
    browser::{
        address,
        storage::{self, Entry},
    },
    state::{Action, Store, Work},
    widgets::{icon_button, icons, send, set, use_popover},
};
use crate::{
    formats::document::{Document, View},
    gallery::{Example, TOPICS},
    model::{
        Draft, Machines,
        words::{brief, count},
    },
};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub state: Store,
}

#[component]
pub fn Header(Props { state }: &Props) -> Html {
    let dispatch = state.dispatcher();
    html! {
        <header>
            <h1>{ "Makespan Lab" }</h1>
            { icon_button("Undo", icons::UNDO, state.history.can_undo(), send(&dispatch, Action::Undo)) }
            { icon_button("Redo", icons::REDO, state.history.can_redo(), send(&dispatch, Action::Redo)) }
            <Gallery state={state.clone()} />
            <Share state={state.clone()} />
        </header>
    }
}

#[component]
fn Gallery(Props { state }: &Props) -> Html {
    let (is_open, node) = use_popover();
    let deletions = use_state(|| 0_u32);
    let entries = use_memo(
        (*is_open, *deletions),
        |(is_open, _)| if *is_open { storage::entries() } else { Vec::new() },
    );
    let open = {
        let (dispatch, is_open) = (state.dispatcher(), is_open.clone());
        Callback::from(move |work| {
            dispatch.dispatch(Action::Open(work, View::default()));
            is_open.set(false);
            gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
        })
    };
    let open_new = open.reform(|document| Work::new(storage::fresh_id(), false, document));
    let example = |example: &'static Example| {
        choice(example.title, example.teaser, open_new.reform(|_| example.document()))
    };
    let options = state.work.options.clone();
    let blank = move |_| Document {
        draft: Draft::new(Machines::Count(3), Vec::new()),
        options: options.clone(),
        view: View::default(),
    };
    let saved = |entry: &Entry| {
        let (id, deletions) = (entry.id.clone(), deletions.clone());
        let delete = Callback::from(move |_| {
            storage::delete(&id);
            deletions.set(*deletions + 1);
        });
        html!(<SavedRow key={entry.id.clone()} {delete}>{ saved_choice(entry, &open) }</SavedRow>)
    };
    html! {
        <div class="anchor" ref={node}>
            <button class="opens" aria-expanded={is_open.to_string()} onclick={set(&is_open, !*is_open)}>{ "Examples" }</button>
            if *is_open {
                <div class="popover gallery">
                    <div class="choices">{ choice("Blank", "Three machines and no jobs, to draw your own.", open_new.reform(blank)) }</div>
                    for (heading, examples) in &TOPICS {
                        <h2>{ *heading }</h2>
                        <div class="choices">{ for examples.iter().map(example) }</div>
                    }
                    if !entries.is_empty() {
                        <h2>{ "Your work, saved in this browser" }</h2>
                        <div class="choices">{ for entries.iter().map(saved) }</div>
                    }
                </div>
            }
        </div>
    }
}

fn choice(title: &str, words: &str, onclick: Callback<MouseEvent>) -> Html {
    html!(<button class="choice" {onclick}><strong>{ title }</strong><span>{ words }</span></button>)
}

fn saved_choice(entry: &Entry, open: &Callback<Work>) -> Html {
    let (Ok(saved), Some(work)) = (&entry.saved, entry.work()) else {
        return html!(<p class="choice"><strong>{ "Unreadable" }</strong><span>{ "Damaged, or from a newer release." }</span></p>);
    };
    let date = js_sys::Date::new(&(saved.at as f64).into())
        .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED);
    let words = format!(
        "{}{} · {date}",
        count(work.draft.jobs.len(), "job"),
        if saved.from_link { ", from a link" } else { "" }
    );
    let title = work.draft.name.as_deref().map_or("Untitled".to_owned(), brief);
    choice(&title, &words, open.reform(move |_| work.clone()))
}

#[derive(Properties, PartialEq)]
struct SavedRowProps {
    delete: Callback<MouseEvent>,
    children: Html,
}

/// Deleting cannot be undone, so it takes two presses.
#[component]
fn SavedRow(props: &SavedRowProps) -> Html {
    let is_asking = use_state(|| false);
    html! {
        <div class="saved">
            { props.children.clone() }
            if *is_asking {
                <button class="danger" onclick={props.delete.clone()}>{ "Delete" }</button>
            } else {
                { icon_button("Delete this saved work", icons::CROSS, true, set(&is_asking, true)) }
            }
        </div>
    }
}

#[component]
fn Share(Props { state }: &Props) -> Html {
    let (is_open, node) = use_popover();
    let link = use_state(String::new);
    let is_copied = use_state(|| false);
    let share = {
        let (state, is_open, link, is_copied) =
            (state.clone(), is_open.clone(), link.clone(), is_copied.clone());
        move |_| {
            let (text, is_copied) = (address::share_link(&state), is_copied.clone());
            link.set(text.clone());
            is_copied.set(false);
            is_open.set(true);
            // A page served over plain HTTP has no clipboard.
            let clipboard = gloo::utils::window().navigator().clipboard();
            if !clipboard.is_undefined() {
                let written = JsFuture::from(clipboard.write_text(&text));
                spawn_local(async move { is_copied.set(written.await.is_ok()) });
            }
        }
    };
    let select = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <div class="anchor" ref={node}>
            <button class="primary" onclick={share}>{ "Share link" }</button>
            if *is_open {
                <div class="popover share">
                    <strong role="status">{ if *is_copied { "Link copied" } else { "Copy this link" } }</strong>
                    <input type="text" aria-label="Link" readonly=true value={(*link).clone()} onfocus={select} />
                    <p class="hint">{ "It holds the instance, the algorithm, its options and this step. Nothing is uploaded." }</p>
                </div>
            }
        </div>
    }
}
