//! The engine of the page in `page/`, which `cargo xtask build-web` makes into one file.
//!
//! The page keeps all that a planner has done in one document. A [`Desk`] only answers requests about
//! its files and settings, so a worker that fails is replaced with nothing lost.
#![forbid(unsafe_code)]

mod by_hand;
mod carry;
mod check;
mod desk;
mod edit;
mod entries;
mod error;
mod form;
mod front;
mod layers;
mod orders;
mod request;
mod roles;
mod sort;
mod turn;
mod words;
#[cfg(target_family = "wasm")]
mod worker;

pub use desk::Desk;
pub use error::Error;
#[cfg(target_family = "wasm")]
pub use worker::answer;
