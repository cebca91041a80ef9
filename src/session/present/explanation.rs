//! An explanation as paragraphs and as fields. Each definition is printed once, where it is first
//! used.

use crate::base::text::{counted, subscript};
use crate::base::{Map, Set};
use crate::forms::explain::step::{Explanation, Phrase, Step};
use crate::logic::{Def, Formula, Name};
use crate::outcome::paragraph::{Paragraph, Run};
use crate::outcome::{Block, Fields, strings};
use crate::print::layout::{Math, Role, Token};
use crate::print::notation::Style;
use crate::session::Outcome;
use crate::session::call::Call;
use crate::session::tuning::{DEFINITION_TOKENS, INLINE_WIDTH, STEP_TOKENS};

struct Typesetter<'a> {
    call: &'a Call<'a>,
    /// The pebbles whose numbers are set low.
    lowered: Map<Name, Name>,
    /// The text that each name was last defined by.
    defined: Map<Name, String>,
    /// The definitions that have been met, by their identity.
    met: Set<usize>,
    /// Those among them that are still to be printed.
    due: Vec<Def>,
}

/// The steps, then the line on the `result`, and then the two directions.
pub fn present(call: &Call, input: &Def, told: &Explanation, result: String) -> Outcome {
    let is_ascii = call.context.preferences.ascii;
    let lowered = told.pebbles.iter().filter(|_| !is_ascii);
    let lowered = lowered.map(|name| (name.clone(), Name::from(subscript(name))));
    let lowered = lowered.filter(|(_, low)| !input.parameters.contains(low));
    let mut typesetter = Typesetter {
        call,
        lowered: lowered.collect(),
        defined: Map::default(),
        met: told.restated.iter().map(Def::id).collect(),
        due: Vec::new(),
    };
    let mut paragraphs = Vec::new();
    let mut steps = Vec::new();
    for (number, step) in (1..).zip(&told.steps) {
        steps.push(typesetter.step(number, step, &mut paragraphs));
    }
    let mut ending = vec![Phrase::Words(result)];
    ending.extend(
        told.renamed
            .clone()
            .map(|own| Phrase::Display(String::new(), own)),
    );
    let mut ending = typesetter.paragraph("Result.", &ending);
    ending.runs.extend(typesetter.definitions());
    paragraphs.push(ending);
    let mut directions = Vec::new();
    for direction in &told.directions {
        let paragraph = typesetter.paragraph(direction.title, &direction.reason);
        directions.push(format!("{} {}", paragraph.lead, paragraph.text()));
        paragraphs.push(paragraph);
    }
    let outcome = Outcome::default()
        .field("steps", steps)
        .field("directions", strings(&directions));
    paragraphs
        .into_iter()
        .map(Block::Paragraph)
        .fold(outcome, Outcome::block)
}

fn word(role: Role, word: &str) -> Token {
    Token::Word(role, word.into())
}

impl Typesetter<'_> {
    fn step(&mut self, number: usize, step: &Step, paragraphs: &mut Vec<Paragraph>) -> Fields {
        let context = self.call.context;
        let lead = format!("{number}. {}.", step.lemma.unwrap_or("The input"));
        let mut last = self.paragraph(&lead, &step.reason);
        let reason = last.text();
        let mut details = Vec::new();
        for detail in &step.details {
            let next = self.paragraph("", detail);
            details.push(next.text());
            paragraphs.push(std::mem::replace(&mut last, next));
        }
        if !details.is_empty() {
            let next = self.paragraph("", &[Phrase::Words("In all:".into())]);
            paragraphs.push(std::mem::replace(&mut last, next));
        }
        last.runs.push(Run::Words(" ".into()));
        last.runs.extend(self.paragraph("", &step.shown).runs);
        last.runs.extend(self.definitions());
        paragraphs.push(last);

        let formula = &step.formula;
        let mut math = context.styled(None, STEP_TOKENS, |style| style.formula(&formula.body));
        math.quote_relations(&|name| context.state.hides(name));
        let mut fields = Fields::default()
            .with("reason", reason)
            .with("formula", math.text(usize::MAX, false))
            .with("pebbles", step.pebbles)
            .with("radius", step.radius)
            .with("size", &formula.size);
        if let Some(lemma) = step.lemma {
            fields = fields.with("lemma", lemma);
        }
        if !details.is_empty() {
            fields = fields.with("details", strings(&details));
        }
        fields
    }

    fn paragraph(&mut self, lead: &str, phrases: &[Phrase]) -> Paragraph {
        let mut runs: Vec<Run> = Vec::new();
        for phrase in phrases {
            let run = match (self.run(phrase), runs.last()) {
                // A sentence that ends in a display needs no stop on a line of its own.
                (Run::Words(words), Some(Run::Display(_))) => {
                    Run::Words(words.trim_start_matches(['.', ',', ' ']).into())
                }
                (run, _) => run,
            };
            if run != Run::Words(String::new()) {
                runs.push(run);
            }
        }
        let lead = lead.into();
        Paragraph { lead, runs }
    }

    fn run(&mut self, phrase: &Phrase) -> Run {
        let tokens = match phrase {
            Phrase::Words(words) => return Run::Words(words.clone()),
            Phrase::Inline(formula) => {
                let math = self.formula(formula);
                return match math.lines(INLINE_WIDTH, false).len() {
                    1 => Run::Inline(math),
                    _ => Run::Display(math),
                };
            }
            Phrase::Display(label, formula) => {
                let mut math = self.formula(formula);
                if !label.is_empty() {
                    math.tokens
                        .splice(..0, [word(Role::Element, label), Token::Space]);
                }
                return Run::Display(math);
            }
            Phrase::Variable(name) => vec![word(Role::Variable, name)],
            Phrase::Forall(name) => {
                let gap = self.call.context.preferences.ascii.then_some(Token::Space);
                let start = [word(Role::Quantifier, "∀")].into_iter().chain(gap);
                start.chain([word(Role::Variable, name)]).collect()
            }
            Phrase::Relation(name) => vec![word(Role::Relation, name)],
            Phrase::Named(def) => {
                self.meet(&def.formula());
                vec![word(Role::Definition, &def.name)]
            }
            Phrase::Ball(ball) => vec![
                word(Role::Ball, &ball.radius.to_string()),
                word(Role::Punctuation, "("),
                word(Role::Variable, &ball.centre),
                word(Role::Punctuation, ")"),
            ],
        };
        Run::Inline(self.respelt(Math { tokens, cut: false }))
    }

    fn meet(&mut self, formula: &Formula) {
        // A type is known by its name.
        let is_type = |def: &Def| self.call.context.is_type_formula(def);
        let new = formula.definitions(&|def| !self.met.contains(&def.id()) && !is_type(def));
        for def in new {
            if self.met.insert(def.id()) && !is_type(&def) {
                self.due.push(def);
            }
        }
    }

    fn formula(&mut self, formula: &Formula) -> Math {
        self.meet(formula);
        self.typeset(|style| style.formula(formula))
    }

    /// Names are printed alone.
    fn typeset(&self, write: impl FnOnce(Style) -> Math) -> Math {
        let context = self.call.context;
        let mut math = context.styled(None, STEP_TOKENS, |style| {
            let known = &|_: &Def| true;
            write(Style { known, ..style })
        });
        math.quote_relations(&|name| context.state.hides(name));
        self.respelt(math)
    }

    fn respelt(&self, mut math: Math) -> Math {
        for token in &mut math.tokens {
            if let Token::Word(Role::Variable, name) = token
                && let Some(low) = self.lowered.get(name)
            {
                *name = low.clone();
            }
        }
        math
    }

    /// The definitions that are due, unless the reader has just those already.
    fn definitions(&mut self) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut left_out = 0;
        let is_detailed = self.call.has("--proof");
        let mut room = DEFINITION_TOKENS[usize::from(is_detailed)];
        for def in std::mem::take(&mut self.due) {
            if room == 0 {
                left_out += 1;
                continue;
            }
            let mut math = self.typeset(|style| style.definition(&def.name, &def));
            let text = math.text(usize::MAX / 2, false);
            if self.defined.get(&def.name) == Some(&text) {
                continue;
            }
            let is_again = self.defined.insert(def.name.clone(), text).is_some();
            let start = if is_again { "where now" } else { "where" };
            math.tokens
                .splice(..0, [word(Role::Keyword, start), Token::Space]);
            room = room.saturating_sub(math.tokens.len());
            runs.push(Run::Display(math));
        }
        if left_out > 0 {
            let more = counted(left_out, "more definition");
            let hint = if is_detailed {
                ""
            } else {
                ", which --proof prints"
            };
            runs.push(Run::Words(format!("… and {more}{hint}.")));
        }
        runs
    }
}
