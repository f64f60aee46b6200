//! What passes between the engine and the worker's script.

use wasm_bindgen::prelude::wasm_bindgen;

use crate::Desk;

#[wasm_bindgen]
extern "C" {
    /// The worker's function that passes a search's findings on to the page.
    #[wasm_bindgen(js_name = postProgress)]
    fn post_progress(json: &str);

    /// The one that notes a panic, which the page could not otherwise tell from a lack of memory.
    #[wasm_bindgen(js_name = notePanic)]
    fn note_panic();
}

/// [`Desk::answer`] for the worker's script, to which an error is thrown as a text.
#[wasm_bindgen]
pub fn answer(desk: &Desk, request: &str) -> Result<Vec<u8>, String> {
    std::panic::set_hook(Box::new(|_| note_panic()));
    desk.answer(request, post_progress).map_err(|error| error.to_string())
}
