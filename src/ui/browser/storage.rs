//! Saved work. Each document has its own entry in local storage, and each tab remembers its own.

use gloo::utils::window;
use web_sys::Storage;
use yew::prelude::*;

use crate::{
    formats::{
        document::View,
        saved::{self, Saved},
    },
    model::Error,
    ui::state::{Action, Store, Work, page_reading},
};

const WORK_PREFIX: &str = "makespan-lab/work/";
const TAB_KEY: &str = "makespan-lab/tab";

pub struct Entry {
    pub id: String,
    pub saved: Result<Saved, Error>,
}

impl Entry {
    pub fn work(&self) -> Option<Work> {
        let saved = self.saved.as_ref().ok()?;
        Some(Work { is_edited: true, ..Work::new(self.id.clone(), saved.from_link, saved.document.clone()) })
    }
}

/// `None` where the browser blocks it.
fn local() -> Option<Storage> {
    window().local_storage().ok()?
}

fn tab() -> Option<Storage> {
    window().session_storage().ok()?
}

#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "a whole number of milliseconds")]
fn now() -> u64 {
    js_sys::Date::now() as u64
}

pub fn fresh_id() -> String {
    format!("{:x}-{:x}", now(), js_sys::Math::random().to_bits() >> 12 & 0xff_ffff)
}

/// Newest first. An entry that cannot be read stays in storage, untouched.
pub fn entries() -> Vec<Entry> {
    let Some(storage) = local() else { return Vec::new() };
    let entry = |index| {
        let key = storage.key(index).ok()??;
        let id = key.strip_prefix(WORK_PREFIX)?.to_owned();
        Some(Entry { id, saved: saved::read(&storage.get_item(&key).ok()??, &page_reading()) })
    };
    let mut entries: Vec<Entry> = (0..storage.length().unwrap_or(0)).filter_map(entry).collect();
    entries.sort_by_key(|entry| std::cmp::Reverse(entry.saved.as_ref().map_or(0, |saved| saved.at)));
    entries
}

pub fn delete(id: &str) {
    if let Some(storage) = local() {
        let _ = storage.remove_item(&format!("{WORK_PREFIX}{id}"));
    }
}

/// Notes that this tab wrote `fragment` for a document, so that a reload can tell it from a link.
pub fn note_address(work: &Work, fragment: &str) {
    if let Some(storage) = tab() {
        let _ =
            storage.set_item(TAB_KEY, &format!("{} {} {}", work.id, work.from_link, fingerprint(fragment)));
    }
}

/// The id of the document for which this tab wrote `fragment`, and whether it began as a link.
pub fn owner_of_address(fragment: &str) -> Option<(String, bool)> {
    let note = tab()?.get_item(TAB_KEY).ok()??;
    let (id, from_link) = note.strip_suffix(&format!(" {}", fingerprint(fragment)))?.split_once(' ')?;
    Some((id.to_owned(), from_link.parse().ok()?))
}

fn fingerprint(fragment: &str) -> u64 {
    use std::hash::{DefaultHasher, Hash, Hasher};
    let mut hasher = DefaultHasher::new();
    fragment.hash(&mut hasher);
    hasher.finish()
}

/// Says whether the work is safe. What is merely looked at is not stored.
fn save(work: &Work) -> bool {
    let key = format!("{WORK_PREFIX}{}", work.id);
    let Some(storage) = local() else { return !work.is_edited };
    // An undo back to the unedited document must replace its edits.
    if !work.is_edited && !matches!(storage.get_item(&key), Ok(Some(_))) {
        return true;
    }
    storage
        .set_item(&key, &saved::write(now(), work.from_link, &work.draft, &work.options, View::default()))
        .is_ok()
}

#[hook]
pub fn use_saving(state: &Store) {
    let has_warned = use_mut_ref(|| false);
    let first_request = *use_memo((), |()| state.request);
    let state = state.clone();
    use_effect_with(state.request, move |&request| {
        if request != first_request && !save(&state.work) && !has_warned.replace(true) {
            let warning = "This browser's storage is full or blocked, so your work is not saved. The address still holds it: bookmark or share it.";
            state.dispatch(Action::Tell(Some(warning.to_owned())));
        }
    });
}
