use super::axis::Axis;
use super::chart::{Chart, charts};
use super::figure::{Figure, Shape, WIDTH};
use crate::outcome::Fields;

/// The charts for runs with k = 1, 2, … and these counts.
fn of_counts<T: ToString>(counts: impl IntoIterator<Item = T>) -> Vec<Chart> {
    let run = |(count, k): (T, u64)| {
        let count = count.to_string();
        format!(r#"{{"for":{{"k":{k}}},"count":{count},"seconds":{k}}}"#)
    };
    let runs: Vec<String> = counts.into_iter().zip(1..).map(run).collect();
    charts(&Fields::from_json(&format!(r#"{{"runs":[{}]}}"#, runs.join(","))).unwrap())
}

#[test]
fn only_growth_that_would_flatten_a_line_gets_a_logarithmic_scale() {
    let is_logarithmic = |charts: Vec<Chart>| Axis::vertical(&charts[0]).is_logarithmic;
    assert!(!is_logarithmic(of_counts(1..200)));
    assert!(!is_logarithmic(of_counts((1..30).map(|k| k * k))));
    assert!(is_logarithmic(of_counts((1..12).map(|k| 1 << k))));
    assert!(is_logarithmic(of_counts([16, 40, 720])));
}

#[test]
fn a_constant_or_a_time_is_not_plotted() {
    assert!(of_counts([7, 7, 7]).is_empty());
    assert_eq!(of_counts([7, 8, 7]).len(), 1);
}

#[test]
fn a_point_lies_at_the_tick_of_its_value() {
    for counts in [[0, 5, 20], [1, 10, 1000]] {
        let chart = &of_counts(counts)[0];
        let axis = Axis::vertical(chart);
        for sample in chart.samples() {
            let mut ticks = axis.ticks();
            let (share, _) = ticks.find(|(_, own)| own.words == sample.digits).unwrap();
            assert!((axis.height(sample).unwrap() - share).abs() < 1e-9);
        }
    }
}

#[test]
fn numbers_of_any_length_stay_inside_the_figure() {
    let huge = "9".repeat(400);
    for counts in [
        ["0", "1", &huge],
        ["0", "0", "1"],
        ["3", "999999", "1000001"],
    ] {
        let figure = Figure::of(&of_counts(counts)[0]);
        for shape in &figure.shapes {
            if let Shape::Dot(_, [x, y]) | Shape::Text(_, [x, y], _) = shape {
                assert!((0.0..WIDTH).contains(x) && (0.0..figure.height).contains(y));
            }
        }
    }
}
