//! The scales of a chart, with ticks at round numbers.

use super::chart::{Chart, Sample};
use crate::notebook::tuning::{AXIS_STEPS, LINEAR_DIGITS, LOG_MEDIAN_SHARE, LOG_RATIO};

/// Text, with an exponent after it.
#[derive(Debug, PartialEq)]
pub struct Label {
    pub words: String,
    pub exponent: Option<u64>,
}

impl Label {
    pub fn plain(words: impl ToString) -> Self {
        Label {
            words: words.to_string(),
            exponent: None,
        }
    }
}

pub struct Axis {
    /// The ends and the step are exponents of ten if it is.
    pub is_logarithmic: bool,
    low: u64,
    high: u64,
    step: u64,
}

/// The least of 1, 2, 5, 10, 20, … that covers `length` in `steps` steps.
fn round_step(length: u64, steps: u64) -> u64 {
    let rounds = (0..19).flat_map(|power| [1, 2, 5].map(|lead| lead * 10u64.pow(power)));
    let least = length.div_ceil(steps);
    rounds.filter(|&step| step >= least).min().unwrap_or(least)
}

impl Axis {
    pub fn horizontal(chart: &Chart) -> Self {
        let values = || chart.samples().map(|sample| sample.x);
        let low = values().min().unwrap_or(0);
        let high = values().max().unwrap_or(0).max(low + 1);
        // Long labels need more room.
        let steps = (24 / (u64::from(high.ilog10()) + 2)).clamp(2, 10);
        Axis {
            is_logarithmic: false,
            low,
            high,
            step: round_step(high - low, steps),
        }
    }

    /// A linear scale starts at 0.
    pub fn vertical(chart: &Chart) -> Self {
        let mut magnitudes: Vec<f64> = chart.samples().map(Sample::magnitude).collect();
        magnitudes.retain(|magnitude| magnitude.is_finite());
        magnitudes.sort_by(f64::total_cmp);
        let at = |index: usize| magnitudes.get(index).copied().unwrap_or(0.0);
        let least = at(0);
        let median = at(magnitudes.len() / 2);
        let most = at(magnitudes.len().saturating_sub(1));
        let is_steep =
            most - least >= LOG_RATIO.log10() && median - most < LOG_MEDIAN_SHARE.log10();
        let is_logarithmic = is_steep || most > LINEAR_DIGITS;
        let [low, high] = if is_logarithmic {
            [least.floor(), most.ceil()].map(|end| end as u64)
        } else {
            [0, 10f64.powf(most).round() as u64]
        };
        let high = high.max(low + 1);
        let step = round_step(high - low, AXIS_STEPS);
        Axis {
            is_logarithmic,
            low: low - low % step,
            high: high.next_multiple_of(step),
            step,
        }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.low as f64) / (self.high - self.low) as f64
    }

    /// The share of a sample's height. A logarithmic scale has no place for 0.
    pub fn height(&self, sample: &Sample) -> Option<f64> {
        let magnitude = sample.magnitude();
        if self.is_logarithmic {
            magnitude.is_finite().then(|| self.share(magnitude))
        } else {
            Some(self.share(10f64.powf(magnitude)))
        }
    }

    /// What stands above the axis.
    pub fn title(&self, chart: &Chart) -> String {
        let is_whole = chart.samples().all(|sample| self.height(sample).is_some());
        let scale = match (self.is_logarithmic, is_whole) {
            (false, _) => "",
            (true, true) => " (log scale)",
            (true, false) => " (log scale, without 0)",
        };
        format!("{}{scale}", chart.measure)
    }

    /// The share and the label of each tick.
    pub fn ticks(&self) -> impl Iterator<Item = (f64, Label)> {
        let values = (self.low.div_ceil(self.step)..=self.high / self.step).map(|i| i * self.step);
        values.map(|value| (self.share(value as f64), self.label(value)))
    }

    fn label(&self, value: u64) -> Label {
        let power = |words: String, exponent| Label {
            words,
            exponent: Some(exponent),
        };
        match (self.is_logarithmic, self.step.ilog10()) {
            (true, _) if self.high <= 4 => Label::plain(10u64.pow(value as u32)),
            (true, _) => power("10".into(), value),
            (false, 5..) if value > 0 => {
                let lead = value as f64 / 10u64.pow(value.ilog10()) as f64;
                power(format!("{lead}·10"), value.ilog10().into())
            }
            (false, _) => Label::plain(value),
        }
    }
}
