//! Markdown tables, and the figures in them.

use std::fmt;
use std::time::Duration;

use crate::measure::{Cost, Spread};

/// Shown with a blank line after it, or not at all if it has no row.
pub struct Table<const COLUMNS: usize> {
    heading: [&'static str; COLUMNS],
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(heading: [&'static str; COLUMNS]) -> Self {
        Self {
            heading,
            rows: Vec::new(),
        }
    }

    pub fn push(&mut self, row: [String; COLUMNS]) {
        self.rows.push(row);
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.is_empty() {
            return Ok(());
        }
        writeln!(out, "| {} |", self.heading.join(" | "))?;
        writeln!(out, "|---|{}", "--:|".repeat(COLUMNS - 1))?;
        for row in &self.rows {
            writeln!(out, "| {} |", row.join(" | "))?;
        }
        writeln!(out)
    }
}

pub fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 0.1.. => format!("{:.0} ms", seconds * 1e3),
        seconds => format!("{:.1} ms", seconds * 1e3),
    }
}

pub fn size(bytes: u64) -> String {
    match bytes {
        1_000_000.. => format!("{:.1} MB", bytes as f64 / 1e6),
        _ => format!("{:.1} kB", bytes as f64 / 1e3),
    }
}

/// `median (least–most)`, or one figure if there was one run.
pub fn spread<T: Copy + PartialEq>(spread: Spread<T>, show: fn(T) -> String) -> String {
    let [median, least, most] = [spread.median, spread.least, spread.most].map(show);
    match spread.least == spread.most {
        true => median,
        false => {
            let unit = most.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
            let least = least.strip_suffix(unit).unwrap_or(&least);
            format!("{median} ({least}–{most})")
        }
    }
}

pub fn times(cost: &Cost) -> String {
    spread(cost.time(), time)
}

pub fn ratios(ratios: Spread<f64>) -> String {
    spread(ratios, ratio)
}

pub fn cost(cost: &Cost) -> String {
    format!("{}, {}", times(cost), size(cost.memory))
}

pub fn ratio(ratio: f64) -> String {
    match ratio {
        3.0.. => format!("{ratio:.1}×"),
        _ => format!("{ratio:.2}×"),
    }
}
