//! Commands about neighbourhood types.

use std::sync::Arc;

use super::fields;
use crate::base::{Fault, Result, text};
use crate::logic::names;
use crate::outcome::{Answer, Bill, Cell, Datum, Fields, Tone, strings};
use crate::session::call::{Call, Command, field};
use crate::session::orders::without_locality;
use crate::session::present::answers::truth;
use crate::session::present::types::{examples, sketch};
use crate::session::tuning::NAMED_TYPES;
use crate::session::{Outcome, Value};
use crate::types::Type;
use crate::types::census::{self, Row};
use crate::types::enumerate::Space;
use crate::types::hanf::{JointRow, joint_census, threshold};
use crate::types::shapes::Bounds;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "types",
        usage: "A R [--limit N]",
        about: "Shows what the elements of a structure look like up to radius R. Types are \
            called `@1`, `@2`, … as they appear, the commonest first. Such a name then stands for \
            the ball as a structure, and for the type-formula when it is applied, as in `@1(x)`.",
        fields: &[field(
            "types",
            "For each type, the commonest first: its long `name`, its `short` one, its `count` and \
            `size`, and an `example` element",
        )],
        example: ":types (dipath(5) + dicycle(3)) 1",
        run: types,
    },
    Command {
        name: "type",
        usage: "A R ELEMENT... [as NAME]",
        about: "Shows the type of a tuple of elements at radius R, with its components.",
        fields: &[
            fields::NAME,
            field(
                "types",
                "The one type, as for `:types`. The `example` of several elements is a list",
            ),
            field("components", "The names of the types of its components"),
        ],
        example: ":type cycle(12) 1 0 6 as opposite\n:count (opposite(x,y)) cycle(8) == 8",
        run: tuple_type,
    },
    Command {
        name: "alltypes",
        usage: "SIGNATURE D R [--centres N] [--graphs] [--count] [--limit N] [== EXPECTED]",
        about: "Lists all types of degree at most D and radius R over a signature. With `--count` \
            it only counts them, which it can do for far more than it can list.",
        fields: &[
            field("count", "The number of types"),
            field(
                "names short",
                "The long and the short names of the types that are listed",
            ),
        ],
        example: ":alltypes {E/2} 2 1 --graphs == 4\n:alltypes {E/2, L/1} 2 2 --count == 185860",
        run: all_types,
    },
    Command {
        name: "hanf",
        usage: "A B R [--limit N] [== EXPECTED]",
        about: "Compares how often each type of radius R occurs in two structures. The value is \
            true if the counts are the same. Otherwise it says up to which threshold they agree.",
        fields: &[
            field("value", "Whether all counts are the same"),
            field(
                "types",
                "As for `:types`, over both structures, with the two `counts`",
            ),
            field(
                "threshold",
                "Up to which they agree, or null if they agree up to any",
            ),
        ],
        example: ":hanf cycle(12) (2 * cycle(6)) 2 == true",
        run: hanf,
    },
];

/// How many types there are, and whether the table has them all.
fn total(count: String, shown: usize, radius: u64) -> String {
    let cut = if count == shown.to_string() {
        String::new()
    } else {
        format!("; {shown} are shown, and `--limit N` shows N")
    };
    format!("{} of radius {radius}{cut}", text::counted(count, "type"))
}

/// A type that is too far down a long list to be named has no short name.
fn entry(call: &Call, ty: &Type, count: u64, example: impl Into<Datum>) -> Fields {
    let name = ty.name();
    let number = call
        .context
        .naming
        .borrow()
        .number(call.context.state, &name);
    Fields::default()
        .with("name", &*name)
        .with("short", number.map(|own| names::short(own).to_string()))
        .with("count", count)
        .with("size", ty.size())
        .with("example", example)
}

fn types(call: &Call) -> Result<Outcome> {
    let structure = call.structure(0)?;
    let radius = call.number(1)?;
    let limit = call.row_limit()?;
    call.context.notice(without_locality(&[&structure], radius));
    let mut rows = census::census(
        &structure,
        &Arc::new(structure.signature()),
        radius,
        call.budget,
    )?;
    let named = rows.iter().take(limit.max(NAMED_TYPES));
    call.context.name_types(named.map(|row| &row.ty));
    let line = |row: &Row| {
        vec![
            Cell::from(&call.context.short(&row.ty)),
            Cell::from(&row.count),
            Cell::from(&row.ty.size()),
            Cell::from(&examples(&structure, &row.examples, row.count as usize)),
            sketch(call.context, &row.ty),
        ]
    };
    let listed = |row: &Row| {
        entry(
            call,
            &row.ty,
            row.count,
            structure.elements.name(row.examples[0]),
        )
    };
    let mut bill = Bill::new(call.budget);
    let listed = bill.collect(rows.iter().map(listed))?;
    let shown = rows.len().min(limit);
    rows[..shown].sort_by_key(|row| call.context.name_type(&row.ty));
    Ok(Outcome::default()
        .field("types", listed)
        .table(
            ["type", "count", "size", "elements", "picture"],
            bill.collect(rows.iter().take(limit).map(line))?,
        )
        .say(Tone::Quiet, total(rows.len().to_string(), shown, radius)))
}

fn tuple_type(call: &Call) -> Result<Outcome> {
    let structure = call.structure(0)?;
    let radius = call.number(1)?;
    let tuple = (2..call.len())
        .map(|i| call.element(call.span(i), &structure))
        .collect::<Result<Vec<_>>>()?;
    let signature = Arc::new(structure.signature());
    let meter = call.budget.meter();
    let ty = Arc::new(Type::of(&structure, &tuple, radius, &signature, &meter)?);
    let short = call.context.short(&ty);
    let mut parts = Vec::new();
    let mut rows = Vec::new();
    for places in ty.components() {
        let centres: Vec<_> = places.iter().map(|&i| ty.centres()[i]).collect();
        let part = Arc::new(Type::of(
            ty.structure(),
            &centres,
            radius,
            &signature,
            &meter,
        )?);
        let elements = text::joined(places.iter().map(|&i| structure.label(tuple[i])), " ");
        rows.push(vec![
            Cell::from(&elements),
            Cell::from(&call.context.short(&part)),
            Cell::from(&part.size()),
            sketch(call.context, &part),
        ]);
        parts.push(part);
    }
    let size = text::counted(ty.size(), "element");
    let components = text::counted(parts.len(), "component");
    let example = if let [only] = tuple[..] {
        structure.elements.name(only).into()
    } else {
        strings(tuple.iter().map(|&a| structure.elements.name(a)))
    };
    Ok(Outcome::default()
        .make(call.target(), Value::Type(ty.clone()))
        .field(
            "name",
            &*call.flag_word("as").map_or_else(|| ty.name(), Into::into),
        )
        .field("types", vec![entry(call, &ty, 1, example)])
        .field("components", strings(parts.iter().map(|part| part.name())))
        .say(
            Tone::Heading,
            format!(
                "{} is of type {short} at radius {radius}: {size} in {components}",
                structure.tuple_text(&tuple),
            ),
        )
        .table(["centres", "type", "size", "picture"], rows))
}

fn all_types(call: &Call) -> Result<Outcome> {
    let signature = Arc::new(call.signature(0)?);
    let degree = call.number(1)?;
    let radius = call.number(2)?;
    let centres = call.flag_number("--centres")?.unwrap_or(1) as usize;
    if centres == 0 {
        return Err(Fault::Input
            .error("a type has at least one centre")
            .at(call.flag("--centres").unwrap_or_default()));
    }
    let space = Space::new(
        &signature,
        call.graphs(),
        Bounds {
            degree,
            radius,
            centres,
        },
    );
    let meter = call.budget.meter();
    let count = space.count(&meter)?;
    let limit = call.row_limit()?;
    let mut shown = Vec::new();
    let outcome = Outcome::default().answer(Answer::Count(count.clone()));
    if call.has("--count") || limit == 0 {
        return Ok(outcome.say(Tone::Plain, text::readable(&count)));
    }
    let mut bill = Bill::new(call.budget);
    let mut rows = Vec::new();
    space.for_each(&meter, |ty| {
        let ty = Arc::new(ty);
        let row = bill.add(vec![
            Cell::from(&call.context.short(&ty)),
            Cell::from(&ty.size()),
            sketch(call.context, &ty),
        ])?;
        rows.push((call.context.name_type(&ty), row));
        shown.push(ty);
        Ok(shown.len() < limit)
    })?;
    rows.sort_by_key(|&(number, _)| number);
    let rows = rows.into_iter().map(|(_, row)| row).collect();
    let outcome = outcome
        .field(
            "short",
            strings(shown.iter().map(|ty| call.context.short(ty))),
        )
        .field("names", strings(shown.iter().map(|ty| ty.name())));
    Ok(outcome.table(["type", "size", "picture"], rows).say(
        Tone::Quiet,
        total(text::readable(&count), shown.len(), radius),
    ))
}

fn hanf(call: &Call) -> Result<Outcome> {
    let sides = [call.structure(0)?, call.structure(1)?];
    let radius = call.number(2)?;
    let limit = call.row_limit()?;
    call.context
        .notice(without_locality(&[&sides[0], &sides[1]], radius));
    let signature = call.joint_signature(&sides[0], &sides[1])?;
    let rows = joint_census([&sides[0], &sides[1]], &signature, radius, call.budget)?;
    // Differences come first, so that a cut table shows them.
    let mut shown = Vec::from_iter(&rows);
    shown.sort_by_key(|row| row.agrees());
    let named = shown.iter().take(limit.max(NAMED_TYPES));
    call.context.name_types(named.map(|row| &row.ty));
    shown.truncate(limit);
    shown.sort_by_key(|row| (row.agrees(), call.context.name_type(&row.ty)));
    let listed = |row: &JointRow| {
        entry(call, &row.ty, row.total(), row.example.as_str()).with("counts", row.counts.to_vec())
    };
    let mut bill = Bill::new(call.budget);
    let listed = bill.collect(rows.iter().map(listed))?;
    let line = |row: &JointRow| {
        let (tone, sign) = if row.agrees() {
            (Tone::Plain, "=")
        } else {
            (Tone::Bad, "≠")
        };
        let [a, b] = row.counts.map(|count| Cell::new(tone, count.to_string()));
        vec![
            Cell::from(&call.context.short(&row.ty)),
            a,
            Cell::new(tone, sign.into()),
            b,
            sketch(call.context, &row.ty),
        ]
    };
    let threshold = threshold(&rows);
    let said = match threshold {
        None => {
            "each type occurs equally often in both, so they agree up to every threshold".into()
        }
        Some(0) => {
            "they agree only up to threshold 0: some type occurs in one and not in the other".into()
        }
        Some(k) => format!(
            "they agree up to threshold {k}: each type occurs equally often, \
            or at least {} in both",
            text::counted(k, "time")
        ),
    };
    Ok(Outcome::default()
        .table(
            ["type", &call.label(0), "", &call.label(1), "picture"],
            bill.collect(shown.into_iter().map(line))?,
        )
        .say_each(
            Tone::Quiet,
            (rows.len() > limit).then(|| total(rows.len().to_string(), limit, radius)),
        )
        .and(truth(threshold.is_none()))
        .field("types", listed)
        .field("threshold", threshold)
        .say(Tone::Plain, said))
}
