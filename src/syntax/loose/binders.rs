//! Quantifiers: `∀x,y`, `∀x:`, `∄x`, `\exists_{x}`, and a variable that runs into what follows it.

use super::cursor::Cursor;
use super::letters;
use super::token::{Kind, Token};
use crate::base::{Result, Span};

impl Cursor<'_> {
    /// Respells the next quantifier, up to its ball. Its dot is left to `reach`.
    pub fn quantifier(&mut self) -> Result<()> {
        let mut sign = self.take();
        if sign.text == "∄" {
            self.insert("¬", &sign.span);
            sign.text = "∃".into();
        }
        self.written.push(sign.clone());
        let counts = self.threshold();
        let is_subscript = self.open_subscript();
        let variables = self.variables()?;
        let has_dot = matches!(self.kind(0), Kind::Dot | Kind::Colon | Kind::Bullet);
        // Repeating the sign would change what is counted, or leave a variable out of the ball.
        let is_block = has_dot || counts || self.kind(0) == Kind::In;
        for (i, mut variable) in variables.into_iter().enumerate() {
            if i > 0 {
                self.insert(if is_block { "," } else { &sign.text }, &variable.span);
            }
            self.bind(&variable.text);
            variable.is_spaced = true;
            self.written.push(variable);
        }
        self.row()?;
        self.ball();
        if is_subscript && self.peek(0).text == "}" {
            self.take();
        }
        Ok(())
    }

    /// Writes a dot for whatever stands for one after a quantifier.
    pub fn reach(&mut self) {
        if self.kind(0) == Kind::Comma {
            let reading = "a dot: the quantifier before it reaches as far right as it can";
            self.remark(",", reading);
        }
        if let Kind::Dot | Kind::Colon | Kind::Bullet | Kind::Comma = self.kind(0) {
            self.replace(".");
        }
    }

    /// Copies `!`, `≥3` or `^{≥3}`, and tells whether one was there.
    fn threshold(&mut self) -> bool {
        let is_raised = ["^", "_"].contains(&&*self.peek(0).text);
        if is_raised && self.peek(1).text == "{" && self.kind(2) == Kind::Comparison {
            self.replace("^");
            self.copy_group();
        } else if self.peek(0).text == "!" {
            self.copy();
        } else if self.kind(usize::from(is_raised)) == Kind::Comparison {
            if is_raised {
                self.replace("^");
            }
            self.copy();
            self.copy_amount();
        } else {
            return false;
        }
        true
    }

    /// Drops the `_` or `_{` before the variables, and tells whether a `}` is due.
    fn open_subscript(&mut self) -> bool {
        let next = self.peek(0);
        if next.text == "_" && self.peek(1).text == "{" {
            self.take();
            self.take();
            return true;
        }
        let is_index = next.text.strip_prefix('_').is_some_and(letters::is_small);
        if is_index && !next.is_spaced && !self.is_argument(&next.text) {
            let word = self.take();
            self.put_back(word.part(1..word.text.len(), self.source));
        }
        false
    }

    /// Copies the `, …, xₖ` or `… ∃xₖ` that ends a row of variables.
    fn row(&mut self) -> Result<()> {
        if self.kind(usize::from(self.kind(0) == Kind::Comma)) != Kind::Ellipsis {
            return Ok(());
        }
        for kind in [Kind::Comma, Kind::Ellipsis, Kind::Comma, Kind::Quantifier] {
            if self.kind(0) == kind {
                self.copy();
            }
        }
        if self.kind(0) == Kind::Word {
            let word = self.take();
            let mut last = Vec::new();
            self.cut(word, &mut last)?;
            self.written.extend(last);
        }
        Ok(())
    }

    fn ball(&mut self) {
        if self.kind(0) != Kind::In || self.kind(1) != Kind::Word {
            return;
        }
        self.copy();
        self.copy();
        if self.peek(0).text == "{" {
            self.copy_group();
        }
        if self.kind(0) == Kind::Open {
            self.copy_group();
        }
    }

    fn variables(&mut self) -> Result<Vec<Token>> {
        let mut variables = Vec::new();
        if self.kind(0) == Kind::Tilde {
            self.take();
        }
        let mut listed = self.closed_list_length();
        while self.kind(0) == Kind::Word {
            let word = self.take();
            if !self.cut(word, &mut variables)? {
                break;
            }
            listed = listed.saturating_sub(1);
            if self.kind(0) == Kind::Comma && (listed > 0 || self.list_goes_on(&variables)?) {
                self.take();
            } else if listed == 0 {
                break;
            }
        }
        Ok(variables)
    }

    /// The number of words in a list of variables whose end is plain to see, or else 0.
    fn closed_list_length(&self) -> usize {
        let mut at = 0;
        let mut words = 0;
        let mut are_customary = true;
        while self.kind(at) == Kind::Word {
            are_customary &= letters::is_customary(&self.peek(at).text);
            words += 1;
            let has_comma = self.kind(at + 1) == Kind::Comma && self.kind(at + 2) == Kind::Word;
            at += 1 + usize::from(has_comma);
        }
        let is_closed = match self.kind(at) {
            Kind::Dot | Kind::Colon | Kind::In => true,
            Kind::Open => are_customary && !self.has_arguments(at),
            Kind::Quantifier | Kind::Not | Kind::Comma | Kind::Bullet => are_customary,
            _ => false,
        };
        if is_closed { words } else { 0 }
    }

    /// Whether a variable follows the comma, as in `∀x, y φ`, and not the body, as in `∀x, φ`.
    fn list_goes_on(&self, variables: &[Token]) -> Result<bool> {
        let word = self.peek(1);
        if word.kind != Kind::Word || self.is_defined(&word.text) {
            return Ok(false);
        }
        let places = letters::split(&word.text);
        let first = &word.text[places[0].clone()];
        let last = &variables[variables.len() - 1];
        if last.text == first || variables[0].text == first || !letters::is_small(first) {
            return Ok(false);
        }
        if places.len() > 1 && !self.is_argument(&word.text) {
            let second = &word.text[places[1].clone()];
            let runs_on = !letters::is_small(second) || self.kind(2) == Kind::Comparison;
            return Ok(runs_on && self.is_variable(first) && !self.is_bound(first));
        }
        let relation = self.peek(2);
        let is_infix = relation.kind == Kind::Word
            && letters::is_capital(&relation.text)
            && self.kind(3) == Kind::Word
            && self.kind(4) != Kind::Word;
        if is_infix {
            let (y, e, x) = (&word.text, &relation.text, &self.peek(3).text);
            let span = self.peek(0).span.start..self.peek(3).span.end;
            let readings = [format!(". {e}({y},{x})"), format!(", {y}. {e}({x})")];
            return Err(self.ambiguous(span, [&readings[0], &readings[1]]));
        }
        Ok(!matches!(self.kind(2), Kind::Comparison | Kind::Equiv) && !self.has_arguments(2))
    }

    /// Adds the variables in `word`, and tells whether they were all of it. The rest is put back.
    fn cut(&mut self, word: Token, variables: &mut Vec<Token>) -> Result<bool> {
        let places = letters::split(&word.text);
        let Some(length) = self.variable_letters(&word, &places)? else {
            variables.push(word);
            return Ok(true);
        };
        let end = places[length - 1].end;
        if length > 1 && !self.is_argument(&word.text[..end]) {
            let list = letters::listed(&word.text, &places[..length], "`, `");
            self.remark(&word.text[..end], &format!("the variables `{list}`"));
            let parts = places[..length].iter();
            variables.extend(parts.map(|at| word.part(at.clone(), self.source)));
        } else {
            variables.push(word.part(0..end, self.source));
        }
        if end < word.text.len() {
            self.put_back(word.part(end..word.text.len(), self.source));
        }
        Ok(end == word.text.len())
    }

    /// How many letters of the word after a quantifier are bound by it, unless it is one name.
    fn variable_letters(&self, word: &Token, places: &[Span]) -> Result<Option<usize>> {
        let text = &word.text;
        let letter = |i: usize| &text[places[i].clone()];
        let count = places.len();
        let small = (0..count)
            .take_while(|&i| letters::is_small(letter(i)))
            .count();
        if count < 2 || small == 0 || self.is_argument(text) {
            return Ok(None);
        }
        let is_run = |length: usize| {
            let is_new = |i: usize| (0..i).all(|j| letter(j) != letter(i));
            (0..length).all(|i| self.is_variable(letter(i)) && is_new(i))
        };
        let reading = |length: usize, body: &str| {
            format!("{} {body}", letters::listed(text, &places[..length], ","))
        };
        let tail = |length: usize| &text[places[length].start..];
        let is_applied = self.has_arguments(0);
        Ok(match self.kind(0) {
            Kind::Dot | Kind::Colon | Kind::In => is_run(count).then_some(count),
            _ if self.is_defined(tail(1)) || tail(1) == "dist" || small == 1 => Some(1),
            _ if small < count && self.is_argument(&text[..places[small].start]) => Some(small),
            _ if small + 2 == count && !is_applied && self.is_variable(letter(count - 1)) => {
                let (x, e, y) = (letter(small - 1), letter(small), letter(small + 1));
                if !is_run(small) {
                    return Ok(is_run(small - 1).then_some(small - 1));
                }
                let infix = reading(small - 1, &format!("{e}({x},{y})"));
                let prefix = reading(small, &format!("{e}({y})"));
                return Err(self.ambiguous(word.span.clone(), [&infix, &prefix]));
            }
            _ if small < count && is_run(small) => Some(small),
            _ if is_applied && count > 2 && is_run(2) => {
                let [one, two] = [1, 2].map(|length| reading(length, tail(length)));
                return Err(self.ambiguous(word.span.clone(), [&one, &two]));
            }
            _ if is_applied => self.is_variable(letter(0)).then_some(1),
            Kind::Comparison | Kind::Equiv => {
                (is_run(count - 1) && self.is_variable(letter(count - 1))).then_some(count - 1)
            }
            _ => is_run(count).then_some(count),
        })
    }
}
