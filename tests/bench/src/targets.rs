//! What the figures should be, and whether they are.

use std::cell::RefCell;
use std::time::Duration;

use crate::table::{self, Table};

#[derive(Clone, Copy)]
pub enum Target {
    /// A ratio.
    AtMost(f64),
    /// A number of bytes.
    Under(u64),
    /// A number of seconds.
    Within(Duration),
}

/// Ten times the input may cost this many times the time, memory and output.
pub const LINEAR: Target = Target::AtMost(12.0);

/// The reference's files may take a sixth longer than with the last release.
pub const AS_RELEASED: Target = Target::AtMost(7.0 / 6.0);

/// From an edit to its diagnostics.
pub const EDIT: Target = Target::Within(Duration::from_millis(50));

/// The figures that have a target, in the order that they were measured.
#[derive(Default)]
pub struct Targets(RefCell<Vec<[String; 4]>>);

impl Targets {
    pub fn hold(&self, what: &str, figure: f64, target: Target) {
        let (shown, wanted, is_met) = match target {
            Target::Within(time) => (
                table::time(Duration::from_secs_f64(figure)),
                format!("under {}", table::time(time)),
                figure < time.as_secs_f64(),
            ),
            Target::AtMost(most) => (
                table::ratio(figure),
                format!("at most {}", table::ratio(most)),
                figure <= most,
            ),
            Target::Under(bytes) => (
                table::size(figure as u64),
                format!("under {}", table::size(bytes)),
                figure < bytes as f64,
            ),
        };
        let verdict = if is_met { "met" } else { "**missed**" };
        self.0
            .borrow_mut()
            .push([what.into(), shown, wanted, verdict.into()]);
    }

    pub fn table(&self) -> Table<4> {
        let mut table = Table::new(["target", "measured", "wanted", "verdict"]);
        self.0.take().into_iter().for_each(|row| table.push(row));
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_on_the_wrong_side_is_missed() {
        let targets = Targets::default();
        for target in [EDIT, LINEAR, Target::Under(13)] {
            targets.hold("it", 13.0, target);
        }
        targets.hold("it", 11.0, LINEAR);
        let text = targets.table().to_string();
        assert_eq!(
            (
                text.matches("missed").count(),
                text.matches("| met").count()
            ),
            (3, 1)
        );
    }
}
