//! Plots of the numbers in the table of a `:for`.
//!
//! `chart` chooses what is plotted, and `axis` its scales. `figure` lays a chart out as lines and
//! labels, which `svg` and `tikz` spell. `bars` is a chart in characters.

mod axis;
mod bars;
mod chart;
mod figure;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

use crate::outcome::Fields;
use figure::Figure;

fn figures(fields: &Fields) -> Vec<Figure> {
    chart::charts(fields).iter().map(Figure::of).collect()
}

/// The plots for a statement with these fields, side by side.
pub fn html(fields: &Fields) -> Option<String> {
    let all: String = figures(fields).iter().map(svg::svg).collect();
    (!all.is_empty()).then(|| format!("<div class=\"result plots\">\n{all}</div>\n"))
}

/// Two plots fit in a line, and a page may end after any line.
pub fn latex(fields: &Fields) -> Option<String> {
    let all: Vec<String> = figures(fields).iter().map(tikz::tikz).collect();
    let start = r"\raggedright\clubpenalty=0 \widowpenalty=0";
    (!all.is_empty()).then(|| format!("{{{start}\n{}\\par}}\n\n", all.join("\n")))
}

/// The lines of each plot, for a fixed pitch.
pub fn sketches(fields: &Fields) -> Vec<String> {
    let charts = chart::charts(fields);
    charts.iter().filter_map(bars::bars).collect()
}

/// One plot on its own.
pub struct Plot {
    pub svg: String,
    /// Its bars, or else its description.
    pub text: String,
}

pub fn each(fields: &Fields) -> Vec<Plot> {
    let plot = |chart| {
        let figure = Figure::of(chart);
        Plot {
            svg: svg::svg(&figure),
            text: bars::bars(chart).unwrap_or(figure.description),
        }
    };
    chart::charts(fields).iter().map(plot).collect()
}
