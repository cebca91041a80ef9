//! A chart laid out as lines and labels, in pixels from the top left corner.

use super::axis::{Axis, Label};
use super::chart::{COLOURS, Chart, Line, Sample};
use crate::base::text;
use crate::notebook::tuning::MARKED_POINTS;

pub const WIDTH: f64 = 360.0;
/// The edges of the area that holds the lines.
const LEFT: f64 = 58.0;
const RIGHT: f64 = WIDTH - 18.0;
const TOP: f64 = 32.0;
const BOTTOM: f64 = 192.0;
/// The height of a row of text, and about the width of a character.
const ROW: f64 = 17.0;
const LETTER: f64 = 7.0;
/// The length of the piece of line beside a name in the legend.
const SWATCH: f64 = 22.0;
/// The characters of a name that fit in a row.
const NAME: usize = 36;

const INK: &str = "333333";
const GRID: &str = "DDDDDD";

pub type Point = [f64; 2];

/// Which part of a label lies at its point.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub struct Pen {
    /// As `RRGGBB`.
    pub colour: &'static str,
    pub width: f64,
    pub is_dashed: bool,
}

pub enum Shape {
    Path(Pen, Vec<Point>),
    /// A filled circle with the pen's colour, or a ring if that is dashed.
    Dot(Pen, Point),
    Text(Anchor, Point, Label),
}

pub struct Figure {
    /// For a reader who cannot see it.
    pub description: String,
    pub height: f64,
    pub shapes: Vec<Shape>,
}

fn thin(colour: &'static str) -> Pen {
    Pen {
        colour,
        width: 1.0,
        is_dashed: false,
    }
}

/// Every other line is dashed, so that two that coincide both show, also in grey.
fn pen(index: usize) -> Pen {
    Pen {
        colour: COLOURS[index],
        width: 1.8,
        is_dashed: index % 2 == 1,
    }
}

fn across(share: f64) -> f64 {
    let margin = 10.0;
    LEFT + margin + share * (RIGHT - LEFT - 2.0 * margin)
}

fn up(share: f64) -> f64 {
    BOTTOM - share * (BOTTOM - TOP)
}

impl Figure {
    pub fn of(chart: &Chart) -> Self {
        let horizontal = Axis::horizontal(chart);
        let vertical = Axis::vertical(chart);
        let mut figure = Figure {
            description: format!("{} against {}", chart.measure, chart.variable),
            height: BOTTOM + 2.7 * ROW,
            shapes: Vec::new(),
        };
        figure.axes(&horizontal, &vertical);
        figure.name(Anchor::Start, [LEFT, TOP - ROW], &vertical.title(chart));
        let below = [across(0.5), BOTTOM + 1.9 * ROW];
        figure.name(Anchor::Middle, below, &chart.variable);
        let place = |sample: &Sample| {
            let x = across(horizontal.share(sample.x as f64));
            Some([x, up(vertical.height(sample)?)])
        };
        for (index, line) in chart.lines.iter().enumerate() {
            figure.line(pen(index), line.points.iter().filter_map(place).collect());
        }
        if chart.lines.iter().any(|line| line.name != chart.measure) {
            figure.legend(&chart.lines);
        }
        figure
    }

    fn name(&mut self, anchor: Anchor, at: Point, words: &str) {
        let label = Label::plain(text::shorten(words, NAME));
        self.shapes.push(Shape::Text(anchor, at, label));
    }

    fn axes(&mut self, horizontal: &Axis, vertical: &Axis) {
        for (share, label) in vertical.ticks() {
            let y = up(share);
            self.shapes.extend([
                Shape::Path(thin(GRID), vec![[LEFT, y], [RIGHT, y]]),
                Shape::Text(Anchor::End, [LEFT - 6.0, y], label),
            ]);
        }
        for (share, label) in horizontal.ticks() {
            let x = across(share);
            self.shapes.extend([
                Shape::Path(thin(INK), vec![[x, BOTTOM], [x, BOTTOM + 4.0]]),
                Shape::Text(Anchor::Middle, [x, BOTTOM + 0.9 * ROW], label),
            ]);
        }
        let corner = vec![[LEFT, TOP], [LEFT, BOTTOM], [RIGHT, BOTTOM]];
        self.shapes.push(Shape::Path(thin(INK), corner));
    }

    fn line(&mut self, pen: Pen, points: Vec<Point>) {
        self.shapes.push(Shape::Path(pen, points.clone()));
        if points.len() <= MARKED_POINTS {
            let dot = |point| Shape::Dot(pen, point);
            self.shapes.extend(points.into_iter().map(dot));
        }
    }

    /// In rows below the chart.
    fn legend(&mut self, lines: &[Line]) {
        let mut x = WIDTH;
        for (index, Line { name, .. }) in lines.iter().enumerate() {
            let width = SWATCH + LETTER * (name.chars().count() + 3) as f64;
            if x + width > WIDTH {
                x = LEFT;
                self.height += ROW;
            }
            let y = self.height - 0.7 * ROW;
            self.shapes.extend([
                Shape::Path(pen(index), vec![[x, y], [x + SWATCH, y]]),
                Shape::Dot(pen(index), [x + SWATCH / 2.0, y]),
            ]);
            self.name(Anchor::Start, [x + SWATCH + 5.0, y], name);
            x += width;
        }
    }
}
