//! The Open menu: a file, or work that is saved in this browser.

use std::rc::Rc;

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::choice;
use crate::{
    formats,
    model::words::{brief, count},
    ui::{
        browser::storage::{self, Entry},
        state::{Action, Dispatch, Edit, Props, Store, Work, page_reading},
        widgets::{Field, focus, icon_button, icons, non_empty, popover, set, show, use_popover},
    },
};

const LARGEST_FILE: f64 = 16e6;

/// What is being done to an entry, by its id.
#[derive(Clone, PartialEq)]
enum Doing {
    Nothing,
    Renaming(String),
    /// Deleting cannot be undone, so it takes two presses.
    Deleting(String),
}

#[component]
pub fn Saved(Props { state }: &Props) -> Html {
    let (is_open, node) = use_popover();
    let doing = use_state(|| Doing::Nothing);
    let changes = use_state(|| 0_u32);
    let entries = use_memo((*is_open, *changes), |&(is_open, _)| {
        is_open.then(storage::entries).into_iter().flatten().map(Rc::new).collect::<Vec<_>>()
    });
    use_effect_with(((*doing).clone(), *changes), |(doing, _)| {
        let next = if *doing == Doing::Nothing {
            ".opening :is(.saved button, input)"
        } else {
            ".saved input, .saved .danger"
        };
        focus(next, true);
    });
    let done = {
        let (doing, changes) = (doing.clone(), changes.clone());
        Callback::from(move |()| {
            doing.set(Doing::Nothing);
            changes.set(*changes + 1);
        })
    };
    let list = List { state, doing: &doing, done, close: set(&is_open, false) };
    let (dispatch, close) = (state.dispatcher(), list.close.clone());
    let onchange = move |event: Event| {
        open_file(&event.target_unchecked_into(), dispatch.clone());
        close.emit(());
    };
    let content = || {
        html! {
            <>
                <label class="choice"><strong>{ "Open a file…" }</strong><span>{ "JSON from Export or from Share link." }</span>
                    <input type="file" class="unseen" accept=".json,application/json" {onchange} />
                </label>
                <h2>{ "Saved in this browser" }</h2>
                <div>{ for entries.iter().map(|entry| list.row(entry)) }</div>
                <p class="hint" hidden={!entries.is_empty()}>{ "Nothing yet. Whatever you edit is saved here." }</p>
            </>
        }
    };
    popover("Open", "opening", &is_open, node, is_open.then(content))
}

fn open_file(input: &HtmlInputElement, dispatch: Dispatch) {
    let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
    spawn_local(async move {
        let name = brief(&file.name());
        let document = if file.size() > LARGEST_FILE {
            Err(format!("{name}: the page opens files of up to 16 MB"))
        } else {
            let text = JsFuture::from(file.text()).await.ok().and_then(|text| text.as_string());
            let read = |text: String| {
                formats::document::read_file(&text, &page_reading()).map_err(|error| error.in_file(&name))
            };
            text.ok_or_else(|| format!("{name} cannot be read")).and_then(read)
        };
        dispatch.dispatch(match document {
            Ok(document) => {
                let (view, setting) = (document.view, document.setting.clone());
                Action::Follow(
                    Work { is_edited: true, ..Work::new(storage::fresh_id(), false, document) },
                    view,
                    setting,
                )
            }
            Err(cause) => Action::Tell(Some(format!("{cause}. Your own work is untouched."))),
        });
    });
}

struct List<'a> {
    state: &'a Store,
    doing: &'a UseStateHandle<Doing>,
    done: Callback<()>,
    close: Callback<()>,
}

impl List<'_> {
    fn row(&self, entry: &Rc<Entry>) -> Html {
        let name = entry.saved.as_ref().ok().map(|saved| saved.document.draft.name.as_deref());
        let title = name.map_or("Unreadable".to_owned(), |name| name.map_or("Untitled".to_owned(), brief));
        let button = |verb, outline, is_enabled, doing| {
            icon_button(&format!("{verb} {title}"), outline, is_enabled, set(self.doing, doing))
        };
        let cancel = || html!(<button onclick={self.done.reform(|_| ())}>{ "Cancel" }</button>);
        let parts = match &**self.doing {
            Doing::Renaming(id) if *id == entry.id => {
                vec![self.renaming(entry, name.flatten().unwrap_or_default())]
            }
            Doing::Deleting(id) if *id == entry.id => {
                let (doomed, done) = (entry.clone(), self.done.clone());
                let onclick = done.reform(move |_| doomed.delete());
                vec![
                    self.opening(entry, &title),
                    html!(<button class="danger" {onclick}>{ "Delete" }</button>),
                    cancel(),
                ]
            }
            _ => vec![
                self.opening(entry, &title),
                button("Rename", icons::PENCIL, name.is_some(), Doing::Renaming(entry.id.clone())),
                button("Delete", icons::CROSS, true, Doing::Deleting(entry.id.clone())),
            ],
        };
        html!(<div class="saved" key={entry.id.clone()}>{ for parts }</div>)
    }

    fn opening(&self, entry: &Rc<Entry>, title: &str) -> Html {
        let Ok(saved) = &entry.saved else {
            return choice(title, "Damaged, or from a newer release.", false, Callback::noop());
        };
        let date = js_sys::Date::new(&(saved.at as f64).into())
            .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED);
        let origin = if saved.from_link { ", from a link" } else { "" };
        let words = format!("{}{origin} · {date}", count(saved.document.draft.jobs.len(), "job"));
        let (entry, dispatch) = (entry.clone(), self.state.dispatcher());
        let open =
            move |_| entry.open().into_iter().for_each(|work| show(&dispatch, Action::Open(work)).emit(()));
        choice(title, &words, true, self.close.reform(open))
    }

    fn renaming(&self, entry: &Rc<Entry>, name: &str) -> Html {
        let (entry, state, done) = (entry.clone(), self.state.clone(), self.done.clone());
        let commit = Callback::from(move |(text, _): (String, _)| {
            if !entry.rename(non_empty(&text)) {
                return Err("this browser's storage is full or blocked".to_owned());
            }
            if entry.holds(&state.work) {
                state.dispatch(Action::Edit(Edit::NameInstance(non_empty(&text)), None));
            }
            done.emit(());
            Ok(())
        });
        html!(<><Field label="New name" placeholder="Untitled" value={name.to_owned()} {commit} /><button onclick={self.done.reform(|_| ())}>{ "Done" }</button></>)
    }
}
