use crate::Error;

/// What one tick of the integer times stands for, so that results read like the input.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TimeUnit(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Decimal(u32),
    Minutes,
    Seconds,
}

impl TimeUnit {
    /// A tick is 1.
    pub const WHOLE: Self = Self(Kind::Decimal(0));
    /// A tick is a minute, and times are shown as `1:30`.
    pub const MINUTES: Self = Self(Kind::Minutes);
    /// A tick is a second, and times are shown as `1:30:00`.
    pub const SECONDS: Self = Self(Kind::Seconds);

    /// A tick is 10^-`places`.
    pub fn decimal(places: u32) -> Result<Self, Error> {
        if places > 9 {
            Err(Error::DecimalPlaces { places })
        } else {
            Ok(Self(Kind::Decimal(places)))
        }
    }

    /// The decimal places of a tick; 0 for durations.
    pub fn places(self) -> u32 {
        match self.0 {
            Kind::Decimal(places) => places,
            Kind::Minutes | Kind::Seconds => 0,
        }
    }

    /// `ticks` as an exact number without trailing zeros. A duration gives its minutes or seconds.
    pub fn number(self, ticks: u64) -> String {
        let scale = 10_u64.pow(self.places());
        let (whole, fraction) = (ticks / scale, ticks % scale);
        if fraction == 0 {
            return whole.to_string();
        }
        let text = format!("{whole}.{fraction:0width$}", width = self.places() as usize);
        text.trim_end_matches('0').to_owned()
    }

    /// `ticks` as a person would write it: `8.75` or `1:30`.
    pub fn format(self, ticks: u64) -> String {
        match self.0 {
            Kind::Decimal(_) => self.number(ticks),
            Kind::Minutes => format!("{}:{:02}", ticks / 60, ticks % 60),
            Kind::Seconds => format!("{}:{:02}:{:02}", ticks / 3600, ticks / 60 % 60, ticks % 60),
        }
    }

    /// The same for a due date, which may be before time 0.
    pub fn format_signed(self, ticks: i64) -> String {
        format!("{}{}", if ticks < 0 { "-" } else { "" }, self.format(ticks.unsigned_abs()))
    }
}
