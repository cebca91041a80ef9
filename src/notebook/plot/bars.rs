//! A chart in characters, with a bar for each point.

use super::axis::Axis;
use super::chart::{Chart, Line, Sample};
use crate::base::text;
use crate::notebook::tuning::{BAR_WIDTH, PLOTTED_BARS};

pub fn bars(chart: &Chart) -> Option<String> {
    if chart.samples().count() > PLOTTED_BARS {
        return None;
    }
    let axis = Axis::vertical(chart);
    let label = |line: &Line, sample: &Sample| match &line.name {
        name if *name == chart.measure && chart.lines.len() == 1 => {
            format!("{} = {}", chart.variable, sample.x)
        }
        name => format!("{name}, {} = {}", chart.variable, sample.x),
    };
    let mut rows = Vec::new();
    for line in &chart.lines {
        rows.extend(line.points.iter().map(|own| (label(line, own), own)));
    }
    let width = rows.iter().map(|(label, _)| label.chars().count()).max()?;
    let row = |(label, sample): (String, &Sample)| {
        let length = axis.height(sample).unwrap_or(0.0) * BAR_WIDTH as f64;
        let bar = "█".repeat(length.round() as usize);
        let value = sample.digits.parse().unwrap_or_default();
        format!("{label:width$} │{bar} {}", text::readable(&value))
    };
    let rows = text::joined(rows.into_iter().map(row), "\n");
    Some(format!("{}\n{rows}", axis.title(chart)))
}
