//! Short names for the types of a session that was saved without them.

use std::sync::Arc;

use crate::base::Map;
use crate::logic::{Name, names};
use crate::outcome::{Datum, Fields};
use crate::session::{State, Value};
use crate::types::Type;

/// Numbers the types in the order in which the recorded results list them, and any others in the
/// order of their long names.
pub fn supply(state: &mut State) {
    let mut unnumbered: Vec<(Name, Arc<Type>)> = state
        .values()
        .filter_map(|(_, value)| match value {
            Value::Type(ty) if state.numbering().of(ty).is_none() => Some((ty.name(), ty.clone())),
            _ => None,
        })
        .collect();
    if unnumbered.is_empty() {
        return;
    }
    let mut places = Map::default();
    for entry in &state.entries {
        note_places(&entry.fields, &mut places);
    }
    let place = |name: &str| places.get(name).copied().unwrap_or(usize::MAX);
    unnumbered.sort_by_key(|(name, _)| (place(name), name.clone()));
    for (_, ty) in unnumbered {
        if state.numbering().of(&ty).is_none() {
            let name = names::short(state.numbering().next());
            state.bind(name, Some(Value::Type(ty)));
        }
    }
}

/// Gives each name that the fields list its place among all such names.
fn note_places(fields: &Fields, places: &mut Map<String, usize>) {
    for field in ["types", "names", "components"] {
        let Some(Datum::List(items)) = fields.get(field) else {
            continue;
        };
        for item in items {
            let name = match item {
                Datum::Record(ty) => ty.get("name"),
                other => Some(other),
            };
            if let Some(Datum::Text(name)) = name {
                let place = places.len();
                places.entry(name.clone()).or_insert(place);
            }
        }
    }
}
