//! The scripts in a file: one for each cell of a notebook, and otherwise the file itself. A
//! Markdown cell is a note. Outputs and raw cells are passed over.

use std::path::Path;

use serde_json::Value;

use super::ipynb::KERNEL;
use crate::base::{Budget, Error, Fault, Result, disk, text};
use crate::notebook::tuning::PARSED_JSON_FACTOR;

pub struct Script {
    /// The number of its cell among all cells, from 1.
    pub cell: Option<usize>,
    pub text: String,
}

impl Script {
    /// What stands before a line and a column in an error.
    pub fn name(&self, path: &Path) -> String {
        match self.cell {
            Some(number) => format!("{}:cell {number}", path.display()),
            None => path.display().to_string(),
        }
    }
}

pub fn is_notebook(path: &Path) -> bool {
    disk::ending(path) == "ipynb"
}

pub fn scripts(path: &Path, budget: &Budget) -> Result<Vec<Script>> {
    let text = disk::read_text(path, budget)?;
    if !is_notebook(path) {
        return Ok(vec![Script { cell: None, text }]);
    }
    budget.reserve(PARSED_JSON_FACTOR * text.len() as u64)?;
    cells(&text).map_err(|error| error.context(path.display()))
}

fn refusal(message: impl Into<String>) -> Error {
    Fault::File.error(message)
}

fn cells(text: &str) -> Result<Vec<Script>> {
    let notebook: Value = serde_json::from_str(text)
        .map_err(|error| refusal(format!("this is not the JSON of a notebook: {error}")))?;
    if let Some(format) = notebook["nbformat"].as_u64().filter(|&own| own != 4) {
        let message = format!("this notebook has format {format}, but focal reads format 4");
        return Err(refusal(message).help("`jupyter nbconvert --to notebook` converts it"));
    }
    let metadata = &notebook["metadata"];
    let language = metadata["kernelspec"]["language"].as_str();
    let language = language.or(metadata["language_info"]["name"].as_str());
    if let Some(other) = language.filter(|own| !own.is_empty() && !own.eq_ignore_ascii_case(KERNEL))
    {
        return Err(refusal(format!("this notebook is in {other}"))
            .help("if its cells are for focal, change its kernel in Jupyter and save it"));
    }
    let cells = notebook["cells"].as_array();
    let cells = cells.ok_or_else(|| refusal("this is no notebook: it has no list of `cells`"))?;
    let script = |(number, cell)| {
        Ok(Script {
            cell: Some(number),
            text: statements(cell).map_err(|error| error.context(format!("cell {number}")))?,
        })
    };
    (1..).zip(cells).map(script).collect()
}

fn statements(cell: &Value) -> Result<String> {
    let source: Option<String> = match &cell["source"] {
        Value::Array(lines) => lines.iter().map(Value::as_str).collect(),
        other => other.as_str().map(String::from),
    };
    let source = source.ok_or_else(|| refusal("its `source` is not text"))?;
    let source = source.replace("\r\n", "\n").replace('\r', "\n");
    match cell["cell_type"].as_str() {
        Some("code") => Ok(source),
        Some("markdown") if !source.trim().is_empty() => {
            let lines = text::joined(source.trim().lines(), "\n    ");
            Ok(format!(":note {lines}"))
        }
        Some("markdown" | "raw") => Ok(String::new()),
        _ => Err(refusal("its `cell_type` is not code, markdown or raw")),
    }
}
