//! The root component: the state, its effects, and the layout.

use yew::prelude::*;

use super::{
    browser::{address, keys, solving, storage},
    editor::Editor,
    header::Header,
    state::{Action, Dispatch, State},
    watch::{Aside, Watch},
};

#[component]
pub fn App() -> Html {
    let state = use_reducer(address::initial_state);
    solving::use_solver(&state);
    solving::use_best_known(&state);
    storage::use_saving(&state);
    address::use_address(&state);
    keys::use_keys(&state);
    let dispatch = state.dispatcher();
    html! {
        <div class="page">
            <Header state={state.clone()} />
            { message(&state, &dispatch) }
            <main>
                <Editor draft={state.work.draft.clone()} id={state.work.id.clone()} {dispatch} />
                <Watch state={state.clone()} />
                <Aside {state} />
            </main>
        </div>
    }
}

fn message(state: &State, dispatch: &Dispatch) -> Html {
    let Some(message) = &state.message else { return html!(<div hidden=true></div>) };
    html! {
        <div class="message" role="alert">
            <p>{ message }</p>
            <button onclick={super::widgets::send(dispatch, Action::Tell(None))}>{ "Dismiss" }</button>
        </div>
    }
}
