//! The command that sets the three normal forms side by side.

use std::time::Instant;

use num_bigint::BigUint;

use crate::base::text::{counted, readable};
use crate::base::{Budget, Fault, Result};
use crate::forms::bsnf::{self, Request};
use crate::forms::normal_form::NormalForm;
use crate::forms::{gaifman, paper};
use crate::logic::{Class, Def};
use crate::outcome::{Cell, Fields, Tone};
use crate::session::Outcome;
use crate::session::call::{Call, Command, field};
use crate::session::present::conversion::known_types;
use crate::session::present::room;

use crate::session::tuning::COMPARED_HANF_SECONDS;

pub const COMMANDS: &[Command] = &[Command {
    name: "compare",
    usage: "F D [--graphs]",
    about: "Sets the Hanf, Gaifman and Barthelmann-Schwentick forms of a formula side by side. \
            Each gets a third of the time, and the Hanf form at most 5 s.",
    fields: &[
        field(
            "forms",
            "For each: its `form`, and either `radius`, `size`, `threshold` or `pebbles`, and \
                 `class`, or the `error` that stopped it",
        ),
        field("times", "The seconds that each took"),
    ],
    example: ":compare (forall x. exists y. E(x,y)) 2 --graphs",
    run: compare,
}];

/// The measures of one normal form. `most` is its highest threshold, or its pebbles.
struct Measures {
    radius: u64,
    size: BigUint,
    most: u64,
    class: Class,
}

struct Contender {
    form: &'static str,
    /// What `Measures::most` counts.
    unit: &'static str,
    convert: fn(&Call, &Def, Class, &Budget) -> Result<Measures>,
}

const CONTENDERS: [Contender; 3] = [
    Contender {
        form: "Hanf",
        unit: "threshold",
        convert: of_hanf,
    },
    Contender {
        form: "Gaifman",
        unit: "threshold",
        convert: of_gaifman,
    },
    Contender {
        form: "BSNF",
        unit: "pebbles",
        convert: of_bsnf,
    },
];

fn of_hanf(call: &Call, input: &Def, class: Class, budget: &Budget) -> Result<Measures> {
    let form = paper::hanf(
        input,
        class,
        false,
        &known_types(call),
        &budget.at_most(COMPARED_HANF_SECONDS),
    )?;
    Ok(Measures {
        radius: form.radius(),
        size: form.formula()?.size(),
        most: form.threshold(),
        class: form.class(),
    })
}

fn of_gaifman(call: &Call, input: &Def, class: Class, budget: &Budget) -> Result<Measures> {
    room::for_gaifman(call, input, class)?;
    let gaifman::GaifmanForm { def, shape, class } =
        gaifman::convert(Request::new(input, class, "it"), budget)?;
    let most = shape
        .sentences
        .iter()
        .map(|(_, basic)| basic.count as u64)
        .max()
        .unwrap_or(0);
    Ok(Measures {
        radius: shape.radius,
        size: def.size.clone(),
        most,
        class,
    })
}

fn of_bsnf(call: &Call, input: &Def, class: Class, budget: &Budget) -> Result<Measures> {
    room::for_bsnf(call, input, class)?;
    let NormalForm {
        def, shape, class, ..
    } = bsnf::convert(Request::new(input, class, "it"), budget)?;
    Ok(Measures {
        radius: shape.radius,
        size: def.size.clone(),
        most: shape.pebbles.len() as u64,
        class,
    })
}

fn compare(call: &Call) -> Result<Outcome> {
    let input = call.formula(0)?;
    let class = call.class(1)?;
    let share = call.budget.seconds() / CONTENDERS.len() as f64;
    let mut rows = Vec::new();
    let mut listed = Vec::new();
    let mut times = Vec::new();
    let mut remarks = Outcome::default();
    for Contender {
        form,
        unit,
        convert,
    } in CONTENDERS
    {
        let start = Instant::now();
        let result = convert(call, &input, class, &call.budget.at_most(share));
        let seconds = start.elapsed().as_secs_f64();
        let mut cells = vec![form.to_string()];
        let was_refused = result
            .as_ref()
            .is_err_and(|error| error.fault == Fault::Input);
        match result {
            Ok(Measures {
                radius,
                size,
                most,
                class,
            }) => {
                let degree = class
                    .degree
                    .map_or("any".into(), |degree| format!("≤ {degree}"));
                let most_in_words = if unit == "pebbles" {
                    counted(most, "pebble")
                } else {
                    format!("threshold {most}")
                };
                cells.extend([radius.to_string(), readable(&size), most_in_words, degree]);
                listed.push(
                    Fields::default()
                        .with("form", form)
                        .with("radius", radius)
                        .with("size", &size)
                        .with(unit, most)
                        .with("class", class.to_string()),
                );
            }
            Err(error) if error.is_exhaustion() || was_refused => {
                cells.extend(["–"; 4].map(String::from));
                listed.push(
                    Fields::default()
                        .with("form", form)
                        .with("error", error.message.as_str()),
                );
                remarks = remarks.remark(Tone::Quiet, [format!("{form}: {}.", error.message)]);
            }
            Err(error) => return Err(error),
        }
        cells.push(if was_refused {
            "–".into()
        } else {
            format!("{:.1}", seconds * 1e3)
        });
        times.push(seconds);
        rows.push(cells.iter().map(Cell::from).collect());
    }
    Ok(Outcome::default()
        .field("forms", listed)
        .field("times", times)
        .table(
            ["form", "radius", "size", "counts by", "degree", "ms"],
            rows,
        )
        .and(remarks))
}
