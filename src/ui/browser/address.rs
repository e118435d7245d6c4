//! The address: what the page opens with, and how it follows the work.

use std::time::Duration;

use gloo::{events::EventListener, timers::callback::Timeout, utils::window};
use wasm_bindgen::JsValue;
use web_time::Instant;
use yew::prelude::*;

use super::storage::{self, Entry};
use crate::{
    formats::{
        document::{Document, View},
        link,
    },
    gallery,
    ui::state::{Action, State, Store, Work, page_reading},
};

/// Safari throws after 100 changes of the address in 30 seconds.
const INTERVAL: Duration = Duration::from_millis(350);

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

fn fragment_of(state: &State) -> String {
    link::write(&state.work.draft, &state.work.options, state.view)
}

pub fn share_link(state: &State) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}{}", address.split('#').next().unwrap_or_default(), fragment_of(state))
}

/// `Ok(None)` if the address has no fragment.
fn linked() -> Result<Option<Document>, String> {
    let fragment = Some(fragment()).filter(|fragment| !fragment.is_empty());
    let document = fragment.map(|fragment| link::read(&fragment, &page_reading())).transpose();
    document.map_err(|error| format!("This link cannot be opened: {error}. Your own work is untouched."))
}

/// The link if there is one, or else the user's latest work, or else the first example.
pub fn initial_state() -> State {
    let entries = storage::entries();
    let unreadable = entries.iter().find_map(|entry| entry.saved.as_ref().err()).map(|error| {
        format!("Some saved work cannot be read: {error}. It is left as it is, under Examples, where you can delete it.")
    });
    match linked() {
        Ok(Some(document)) => {
            let view = document.view;
            State::new(reloaded_or_linked(document, &entries), view, unreadable)
        }
        Ok(None) => State::new(latest(&entries), View::default(), unreadable),
        Err(message) => State::new(latest(&entries), View::default(), Some(message)),
    }
}

fn reloaded_or_linked(document: Document, entries: &[Entry]) -> Work {
    let Some((id, from_link)) = storage::owner_of_address(&fragment()) else {
        return Work::new(storage::fresh_id(), true, document);
    };
    match entries.iter().find(|entry| entry.id == id).map(Entry::work) {
        // The address trails the edits by a moment, and storage does not.
        Some(Some(work)) => work,
        Some(None) => Work::new(storage::fresh_id(), from_link, document),
        None => Work::new(id, from_link, document),
    }
}

fn latest(entries: &[Entry]) -> Work {
    let latest_own_first = entries.iter().filter_map(Entry::work).min_by_key(|work| work.from_link);
    latest_own_first.unwrap_or_else(|| Work::new(storage::fresh_id(), false, gallery::FIRST.document()))
}

#[hook]
pub fn use_address(state: &Store) {
    use_effect_with(state.dispatcher(), |dispatch| {
        let dispatch = dispatch.clone();
        let listener = EventListener::new(&window(), "hashchange", move |_| {
            dispatch.dispatch(match linked() {
                Ok(Some(document)) => {
                    let view = document.view;
                    Action::Open(Work::new(storage::fresh_id(), true, document), view)
                }
                Ok(None) => Action::Open(latest(&storage::entries()), View::default()),
                Err(message) => Action::Tell(Some(message)),
            });
        });
        move || drop(listener)
    });

    let last_write = use_mut_ref(|| None::<Instant>);
    let is_first = use_mut_ref(|| true);
    let state = state.clone();
    use_effect_with((state.request, state.view), move |_| {
        let wait = last_write.borrow().map_or(Duration::ZERO, |last| INTERVAL.saturating_sub(last.elapsed()));
        let before = fragment();
        let timer = if is_first.replace(false) {
            // The address stays as it was given until something changes.
            if linked().is_ok() {
                storage::note_address(&state.work, &before);
            }
            None
        } else {
            Some(Timeout::new(wait.subsec_millis(), move || {
                // A link pasted in the meantime is about to open.
                if fragment() == before {
                    last_write.replace(Some(Instant::now()));
                    write(&state);
                }
            }))
        };
        move || drop(timer)
    });
}

fn write(state: &State) {
    let fragment = fragment_of(state);
    let replaced = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&fragment)));
    if replaced.is_ok() {
        storage::note_address(&state.work, &fragment);
    }
}
