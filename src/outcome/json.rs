//! Fields as JSON: the view that `--json` prints, and the text that a saved session keeps.

use serde_json::{Map, Value as Json};

use super::answer::{Player, Question};
use super::fields::{Datum, Fields};

impl Datum {
    pub fn to_json(&self) -> Json {
        match self {
            Datum::Nothing => Json::Null,
            Datum::Truth(value) => Json::Bool(*value),
            Datum::Number(number) => Json::Number(number.clone()),
            Datum::Text(text) => text.as_str().into(),
            Datum::Verdict(verdict) => verdict.word().into(),
            Datum::Player(player) => player.word().into(),
            Datum::List(items) => items.iter().map(Datum::to_json).collect(),
            Datum::Record(fields) => Json::Object(fields.to_json()),
        }
    }

    fn from_json(json: Json) -> Datum {
        match json {
            Json::Null => Datum::Nothing,
            Json::Bool(value) => Datum::Truth(value),
            Json::Number(number) => Datum::Number(number),
            Json::String(text) => Datum::Text(text),
            Json::Array(items) => Datum::List(items.into_iter().map(Datum::from_json).collect()),
            Json::Object(object) => {
                let field = |(name, json)| (name, Datum::from_json(json));
                Datum::Record(object.into_iter().map(field).collect())
            }
        }
    }
}

impl Fields {
    pub fn to_json(&self) -> Map<String, Json> {
        let member = |(name, datum): (&str, &Datum)| (name.into(), datum.to_json());
        self.iter().map(member).collect()
    }

    /// The fields of a statement, from the text of a JSON object.
    pub fn from_json(text: &str) -> serde_json::Result<Fields> {
        let object: Map<String, Json> = serde_json::from_str(text)?;
        let field = |(name, json): (String, Json)| {
            let datum = typed(&name, Datum::from_json(json));
            (name, datum)
        };
        Ok(object.into_iter().map(field).collect())
    }

    /// The fields of a statement that were read as a record inside those of another.
    pub fn typed(&self) -> Fields {
        let field = |(name, datum): (&str, &Datum)| (name.into(), typed(name, datum.clone()));
        self.iter().map(field).collect()
    }
}

/// JSON has only a word for a verdict or a winner, so the name of the field tells it from a text.
fn typed(field: &str, datum: Datum) -> Datum {
    match &datum {
        Datum::Text(word) => answer(field, word).unwrap_or(datum),
        _ => datum,
    }
}

fn answer(field: &str, word: &str) -> Option<Datum> {
    match field {
        "verdict" => Question::ALL
            .into_iter()
            .flat_map(Question::verdicts)
            .find(|verdict| verdict.word() == word)
            .map(Datum::Verdict),
        "winner" => Player::BOTH
            .into_iter()
            .find(|player| player.word() == word)
            .map(Datum::Player),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::Evidence;

    #[test]
    fn stored_fields_come_back_typed_and_are_written_as_they_were() {
        let text = concat!(
            r#"{"verdict":"valid","name":"valid","winner":"spoiler","times":[0.25],"#,
            r#""count":123456789012345678901234567890,"placement":{"winner":"spoiler","x":null}}"#
        );
        let fields = Fields::from_json(text).unwrap();
        let valid = Question::Validity.verdict(Evidence::Proof);
        assert_eq!(fields.get("verdict"), Some(&Datum::Verdict(valid)));
        assert_eq!(fields.get("name"), Some(&Datum::from("valid")));
        assert_eq!(fields.get("winner"), Some(&Datum::Player(Player::Spoiler)));
        assert_eq!(Json::Object(fields.to_json()).to_string(), text);
    }
}
