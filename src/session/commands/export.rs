//! The command that writes formulas and structures in other formats.

use super::fields;
use crate::base::{Fault, Result, disk};
use crate::draw::{self, Marks, Picture};
use crate::exchange::problem::Problem;
use crate::exchange::{write_smtlib, write_tptp};
use crate::logic::{Class, Def, expand};
use crate::notebook::formula;
use crate::outcome::{Tone, Weigh};
use crate::print::notation::Style;
use crate::print::plain_form;
use crate::session::call::{Call, Command, field};
use crate::session::present::{pictures, values};
use crate::session::tuning::{GLIMPSE, LATEX_WIDTH, SCRIPT_WIDTH};
use crate::session::{Outcome, Value};
use crate::structure::files::Export;
use crate::types::formula::centre_names;

pub const COMMANDS: &[Command] = &[Command {
    name: "export",
    usage: "X FILE [--expand] [--degree D] [--graphs] [--conjecture]",
    about: "Writes a formula or a structure to a file, in the format that its ending names. \
        `.focal` is a script of plain ASCII definitions that needs nothing else. `.tex` is a LaTeX \
        display of a formula, or a TikZ picture of a structure or a type. `--expand` first \
        rewrites a formula with only `!`, `|`, `exists` and `=`. `.p` (TPTP) and `.smt2` (SMT-LIB) \
        assert a formula for a prover, or with `--conjecture` ask for its proof; `--degree` and \
        `--graphs` add the axioms of that class. `.csv`, `.dot`, `.graphml`, `.g6` and `.d6` hold \
        one binary relation of a structure, for `load` and for other tools.",
    fields: &[
        fields::PATH,
        field("name", "The name of what was written, or `it`"),
    ],
    example: ":export (forall x. L(x)) labelled.focal",
    run: export,
}];

fn for_prover(call: &Call, def: &Def, ending: &str) -> Result<String> {
    let class = Class {
        degree: call.flag_number("--degree")?,
        graphs: call.graphs(),
    };
    let meter = call.budget.meter();
    let problem = Problem::new(def, class, call.has("--conjecture"), &meter)?;
    if ending == "p" {
        write_tptp::write(&problem, &meter)
    } else {
        write_smtlib::write(&problem, &meter)
    }
}

fn export(call: &Call) -> Result<Outcome> {
    let path = call.destination(1)?;
    let bare = call.has("--expand");
    let value = if bare {
        Value::Formula(expand::expand(&call.formula(0)?, &call.budget.meter())?)
    } else {
        call.value(0)?
    };
    let name: &str = &call.value_name(0)?;
    let ending = disk::ending(&path);
    if let Some(span) = ["--degree", "--graphs", "--conjecture"]
        .iter()
        .find_map(|flag| call.flag(flag))
        && !["p", "smt2"].contains(&ending.as_str())
    {
        return Err(call.misuse("this option is only for .p and .smt2 files".into(), span));
    }
    if let Value::Structure(structure) = &value
        && Export::ENDINGS.contains(&ending.as_str())
    {
        let export = call.at(1, Export::new(structure, &ending))?;
        let outcome = call.write(call.span(1), &path, || {
            disk::write_with(&path, |out| export.write(out, call.budget))
        })?;
        return Ok(outcome
            .field("name", name)
            .remark(Tone::Warning, export.losses));
    }
    let is_hidden = |relation: &str| call.context.state.hides(relation);
    if let Value::Type(ty) = &value
        && ending != "tex"
    {
        ty.afford_formula(call.budget)?;
    }
    let content = match (&value, ending.as_str()) {
        (Value::Formula(def), "p" | "smt2") => for_prover(call, def, &ending)?,
        (Value::Type(ty), "p" | "smt2") => for_prover(call, &ty.formula()?, &ending)?,
        (Value::Formula(def), "focal") => plain_form::script(name, def, bare, &is_hidden),
        (Value::Type(ty), "focal") => plain_form::script(name, &ty.formula()?, bare, &is_hidden),
        (Value::Structure(structure), "focal") => {
            let math = structure.notation(Some(name), GLIMPSE);
            if math.cut {
                let stream = || {
                    disk::write_with(&path, |out| {
                        structure.write_definition(name, SCRIPT_WIDTH, out, &path, call.budget)
                    })
                };
                return Ok(call.write(call.span(1), &path, stream)?.field("name", name));
            }
            math.text(SCRIPT_WIDTH, true) + "\n"
        }
        (Value::Formula(def), "tex") => {
            let math = values::printed(usize::MAX, call.budget, |limit| {
                let style = Style {
                    dotted: false,
                    known: &|_| false,
                    limit,
                };
                if name == "it" {
                    style.formula(&def.body)
                } else {
                    style.definition(name, def)
                }
            })?;
            call.budget.afford(math.weight())?;
            formula::latex(&math, LATEX_WIDTH, call.budget)?
        }
        (Value::Structure(structure), "tex") => call
            .at(0, Picture::new(structure, Marks::default(), call.budget))?
            .tikz(),
        (Value::Type(ty), "tex") => {
            let pins = pictures::pins(ty.centres(), &centre_names(ty.centres().len()));
            call.at(
                0,
                Picture::new(
                    ty.structure(),
                    Marks {
                        pins,
                        ..Marks::default()
                    },
                    call.budget,
                ),
            )?
            .tikz()
        }
        _ => {
            let error = Fault::Input.error("the file's ending names no format for this");
            let help = "use .focal or .tex, for a formula .p or .smt2, \
                or for a structure .csv, .dot, .graphml, .g6 or .d6";
            return Err(error.at(call.span(1)).help(help));
        }
    };
    let omission = match &value {
        Value::Structure(structure) => draw::omission(structure),
        Value::Type(ty) => draw::omission(ty.structure()),
        _ => None,
    };
    Ok(call
        .write(call.span(1), &path, || disk::write(&path, content))?
        .field("name", name)
        .remark(Tone::Warning, respelt(&value).filter(|_| ending == "focal"))
        .remark(Tone::Quiet, omission.filter(|_| ending == "tex")))
}

/// The remark that the plain form has other names for some free variables, if it has.
fn respelt(value: &Value) -> Option<String> {
    let Value::Formula(def) = value else {
        return None;
    };
    let list = crate::base::text::joined(def.parameters.iter().filter(|v| !v.is_ascii()), ", ");
    (!list.is_empty()).then(|| format!("the file spells these free variables in ASCII: {list}"))
}
