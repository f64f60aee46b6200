//! Comparisons that a researcher can publish.

mod campaigns;
#[path = "../desk/mod.rs"]
mod desk;
mod fronts;
mod proofs;

fn desk() -> desk::Desk {
    desk::Desk::with_fixtures("research/fixtures")
}

fn number(value: &serde_json::Value) -> f64 {
    value.as_f64().unwrap()
}
