/// Why a date, working hours or a unit were refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("{text:?} is not a date such as 2027-01-08 or 2027-01-08 14:30")]
    Date { text: String },
    #[error("in {text:?}, the day or the month may come first")]
    AmbiguousDate { text: String },
    #[error("{text:?} is not working hours such as \"Mon-Fri 08:00-12:00,12:30-16:00\": {why}")]
    Hours { text: String, why: &'static str },
    #[error("{text:?} is not up to ten years of days, such as 2026-12-24..2027-01-01")]
    ClosedDays { text: String },
    #[error("{text:?} is not a unit: they are seconds, minutes and hours")]
    Unit { text: String },
}
