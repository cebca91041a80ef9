//! Commands for the normal forms of Hanf and Gaifman.

use std::sync::Arc;

use super::fields;
use crate::base::text::{counted, readable};
use crate::base::{Map, Result};
use crate::forms::bsnf::Request;
use crate::forms::{derivation, gaifman, paper};
use crate::logic::Name;
use crate::logic::gaifman::Basic;
use crate::outcome::{Block, Cell, Tone, strings};
use crate::print::notation::Style;
use crate::session::call::{Call, Command, FieldDoc, field};
use crate::session::present::conversion::{caveats, known_types, placed};
use crate::session::present::verified::{self, Derived};
use crate::session::present::{room, types, values};
use crate::session::tuning::{FORM_ROWS, GLIMPSE};
use crate::session::{Outcome, Value};
use crate::types::Type;

const HANF_FIELDS: &[FieldDoc] = &[
    fields::NAME,
    fields::MEASURES,
    field(
        "names short",
        "The long and the short names of the types that it uses",
    ),
    fields::VERIFIED,
    fields::PROOF,
    fields::LEAN,
];

pub const COMMANDS: &[Command] = &[
    Command {
        name: "gnf",
        usage: "F [D] [--graphs] [--verify] [--proof] [--lean FILE] [as NAME] [== EXPECTED]",
        about: "Converts a formula to Gaifman normal form. That is a Boolean combination of local \
            formulas and of sentences that say \"k elements, pairwise more than 2r apart, satisfy \
            this r-local formula\". It holds on all structures, unless a degree bound D makes it \
            shorter. `--verify`, `--proof` and `--lean` are as for `:bsnf`.",
        fields: &[
            fields::NAME,
            fields::MEASURES,
            field("sentences", "The number of basic local sentences"),
            fields::CLASS,
            fields::VERIFIED,
            fields::PROOF,
            fields::LEAN,
        ],
        example: ":gnf (forall x. exists y. x != y & !E(x,y))",
        run: gnf,
    },
    Command {
        name: "hnf",
        usage: "F D [--graphs] [--verify] [--proof] [--lean FILE] [as NAME] [== EXPECTED]",
        about: "Converts a formula to Hanf normal form. That is a Boolean combination of \
            type-formulas and of sentences that say \"at least k elements have this type\". \
            `--verify` runs `:equiv` on the result; so do `--proof` and `--lean`.",
        fields: HANF_FIELDS,
        example: ":hnf (forall x. exists y. E(x,y)) 2 --graphs",
        run: |call| hanf(call, false),
    },
    Command {
        name: "hnf+",
        usage: "F D [--graphs] [--verify] [--proof] [--lean FILE] [as NAME] [== EXPECTED]",
        about: "Converts a formula to positive Hanf normal form. It has exact counts in place of \
            negations. The flags are those of `:hnf`.",
        fields: HANF_FIELDS,
        example: ":hnf+ (forall x. exists y. E(x,y)) 2 --graphs",
        run: |call| hanf(call, true),
    },
];

fn hanf(call: &Call, positive: bool) -> Result<Outcome> {
    let input = call.formula(0)?;
    let class = call.class(1)?;
    let name = call.target();
    verified::check_flags(call)?;
    let result = paper::hanf(&input, class, positive, &known_types(call), call.budget)
        .map_err(|error| placed(call, error))?;
    let def = input.with_body(name, result.formula()?)?;
    let mut used = result.types();
    let names = strings(used.iter().map(|ty| ty.name()));
    let written = def.body.definitions(&|_| false);
    let places = Map::from_iter(written.iter().map(|own| &own.name).zip(0usize..));
    let mut appearing = Vec::from_iter(&used);
    appearing.sort_by_cached_key(|ty| places.get(&ty.name()));
    call.context.name_types(appearing);
    let short = strings(used.iter().map(|ty| call.context.short(ty)));
    used.sort_by_key(|ty| call.context.name_type(ty));
    let sort = if positive { "Positive Hanf" } else { "Hanf" };
    let count = counted(used.len(), "type");
    let size = readable(&def.size);
    let math = Style {
        dotted: call.context.preferences.ascii,
        known: &|_| true,
        limit: GLIMPSE,
    }
    .definition(name, &def);
    let row = |ty: &Arc<Type>| {
        vec![
            Cell::from(&call.context.short(ty)),
            Cell::from(&ty.radius),
            types::sketch(call.context, ty),
        ]
    };
    Ok(Outcome::default()
        .make(name, Value::Formula(def.clone()))
        .field("radius", result.radius())
        .field("size", &def.size)
        .field("names", names)
        .field("short", short)
        .say(
            Tone::Heading,
            format!(
                "{sort} normal form with {count}, radius {}, size {size}, on {}",
                result.radius(),
                result.class()
            ),
        )
        .block(Block::Math(
            math,
            Some(format!("`:show {name}` prints it all")),
        ))
        .table(
            ["type", "radius", "picture"],
            used.iter().take(FORM_ROWS).map(row).collect(),
        )
        .say_each(
            Tone::Quiet,
            (used.len() > FORM_ROWS).then(|| {
                format!(
                    "and {} more; type a name to see one",
                    used.len() - FORM_ROWS
                )
            }),
        )
        .and(caveats(&input, class))
        .and(verified::verdict(
            call,
            [&input, &def],
            class,
            Derived::Nothing,
        )?))
}

fn gnf(call: &Call) -> Result<Outcome> {
    let input = call.formula(0)?;
    let class = call.class(1)?;
    let name = call.target();
    verified::check_flags(call)?;
    room::for_gaifman(call, &input, class)?;
    let request = Request::new(&input, class, name);
    let (form, derived) = gaifman::recorded(request, call.budget, |record| {
        verified::derived(call, |budget| derivation::of_gaifman(record, budget))
    })?;
    let verdict = verified::verdict(call, [&input, &form.def], class, derived)?;
    let gaifman::GaifmanForm { def, shape, class } = form;
    let sentences = counted(shape.sentences.len(), "basic local sentence");
    let size = readable(&def.size);
    let row = |(name, Basic { count, radius }): &(Option<Name>, Basic)| {
        let apart = if *count > 1 {
            format!("> {}", 2 * radius)
        } else {
            String::new()
        };
        Some(vec![
            name.as_ref()?.into(),
            count.into(),
            (&apart).into(),
            radius.into(),
        ])
    };
    let mut rows: Vec<Vec<Cell>> = shape.sentences.iter().filter_map(row).collect();
    rows.sort_by_key(|row| (row[0].words.len(), row[0].words.clone()));
    let more = (rows.len() > FORM_ROWS).then(|| format!("and {} more", rows.len() - FORM_ROWS));
    rows.truncate(FORM_ROWS);
    Ok(Outcome::default()
        .make(name, Value::Formula(def.clone()))
        .field("radius", shape.radius)
        .field("size", &def.size)
        .field("sentences", shape.sentences.len())
        .field("class", class.to_string())
        .say(
            Tone::Heading,
            format!(
                "Gaifman form with {sentences}, radius {}, size {size}, on {class}",
                shape.radius
            ),
        )
        .block(values::glimpse(call.context, name, &def))
        .table(["sentence", "elements", "apart", "radius"], rows)
        .say_each(Tone::Quiet, more)
        .and(verdict))
}
