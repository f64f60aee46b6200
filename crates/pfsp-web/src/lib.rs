//! The engine of the page in `page/`, which `cargo xtask build-web` makes into one file.
//!
//! The page keeps all that a planner has done: the files, the settings and the orders found. A
//! [`Desk`] only answers requests about them, so a worker that fails is replaced with nothing lost.
#![forbid(unsafe_code)]

mod check;
mod desk;
mod error;
mod form;
mod front;
mod orders;
mod roles;
mod turn;
mod words;

pub use desk::Desk;
pub use error::Error;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    /// The worker's function that passes a search's findings on to the page.
    #[wasm_bindgen(js_name = postProgress)]
    fn post_progress(json: &str);
}

/// [`Desk::answer`] for the worker's script, to which an error is thrown as a text.
#[wasm_bindgen]
pub fn answer(desk: &Desk, request: &str) -> Result<Vec<u8>, String> {
    desk.answer(request, post_progress).map_err(|error| error.to_string())
}
