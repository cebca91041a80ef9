//! Atoms without brackets, such as `Exy`, `xEy` and `P x`, and chains such as `x < y < z`.

use super::cursor::Cursor;
use super::letters;
use super::token::{Kind, Token};
use crate::base::{Result, Span, text};

impl Cursor<'_> {
    /// Respells the atom that starts with the next word. Brackets after it are left to the caller.
    pub fn atom(&mut self) -> Result<()> {
        let word = &self.peek(0).text;
        match self.kind(1) {
            Kind::Open | Kind::Define => self.copy(),
            Kind::Comparison => self.comparisons()?,
            Kind::Equiv if self.is_equation() => {
                let (left, sign) = (self.take(), self.take());
                self.remark(&sign.text, "`=` between variables");
                self.put_back(Token::new(Kind::Comparison, "=", sign.span));
                self.put_back(left);
                self.comparisons()?;
            }
            Kind::Word if self.is_infix() => {
                let (left, relation, right) = (self.take(), self.take(), self.take());
                self.write_atom(vec![relation, left, right]);
            }
            _ if self.is_variable(word) => self.copy(),
            _ => self.unbracketed()?,
        }
        Ok(())
    }

    /// Whether `x E y` is next, and `x` cannot be one more variable of a quantifier before it.
    fn is_infix(&self) -> bool {
        let left = self.peek(0);
        let gap = self
            .written
            .last()
            .and_then(|last| self.source.get(last.span.end..left.span.start));
        let is_apart = gap.is_some_and(|gap| !gap.trim().is_empty());
        (self.is_bound(&left.text) || (is_apart && self.is_variable(&left.text)))
            && letters::is_capital(&self.peek(1).text)
            && self.kind(2) == Kind::Word
            && self.is_variable(&self.peek(2).text)
    }

    /// Whether the `≡` after the next word stands between variables.
    pub fn is_equation(&self) -> bool {
        [self.peek(0), self.peek(2)].iter().all(|side| {
            side.kind == Kind::Word && self.is_variable(&side.text) && !self.is_defined(&side.text)
        })
    }

    fn comparisons(&mut self) -> Result<()> {
        let mut chain = vec![self.take()];
        while self.kind(0) == Kind::Comparison && self.kind(1) == Kind::Word {
            chain.extend([self.take(), self.take()]);
        }
        if chain.len() <= 3 {
            self.written.extend(chain);
            return Ok(());
        }
        let is_unequal = |sign: &Token| ["≠", "!=", r"\neq", r"\ne"].contains(&&*sign.text);
        let mut triples = chain.windows(5).step_by(2);
        if let Some([x, _, y, _, z]) =
            triples.find(|own| is_unequal(&own[1]) && is_unequal(&own[3]))
        {
            let neighbours = format!("{} ≠ {1} ∧ {1} ≠ {2}", x.text, y.text, z.text);
            let all = format!("{neighbours} ∧ {} ≠ {}", x.text, z.text);
            return Err(self.ambiguous(x.span.start..z.span.end, [&neighbours, &all]));
        }
        for (i, link) in chain.windows(3).step_by(2).enumerate() {
            self.insert(if i == 0 { "(" } else { "∧" }, &link[0].span);
            self.written.extend_from_slice(link);
        }
        self.insert(")", &chain[chain.len() - 1].span);
        Ok(())
    }

    fn unbracketed(&mut self) -> Result<()> {
        let word = self.take();
        let mut parts = self.glued(&word)?.unwrap_or_else(|| vec![word.clone()]);
        let takes_arguments =
            letters::is_capital(&parts[0].text) || self.is_defined(&parts[0].text);
        let is_infix = self.kind(0) == Kind::Word && !self.is_variable(&self.peek(0).text);
        while self.kind(0) == Kind::Word && (takes_arguments || !is_infix) {
            let next = self.peek(0);
            let mut places = letters::split(&next.text);
            if self.is_variable(&next.text) {
                places.splice(.., std::iter::once(0..next.text.len()));
            } else if !self.are_variables(&next.text, &places) {
                break;
            }
            let next = self.take();
            parts.extend(places.into_iter().map(|at| next.part(at, self.source)));
        }
        if parts[1..].iter().any(|part| !self.is_bound(&part.text)) {
            let list = text::joined(parts[1..].iter().map(|part| &part.text), ",");
            let end = parts[parts.len() - 1].span.end;
            let written = &self.source[word.span.start..end];
            self.remark(written, &format!("`{}({list})`", parts[0].text));
        }
        self.write_atom(parts);
        Ok(())
    }

    /// Writes the first of `parts` with the others as its arguments.
    fn write_atom(&mut self, parts: Vec<Token>) {
        let last = parts[parts.len() - 1].span.clone();
        let is_applied = parts.len() > 1;
        for (i, mut part) in parts.into_iter().enumerate() {
            if i > 0 {
                self.insert(if i == 1 { "(" } else { "," }, &part.span);
                part.is_spaced = false;
            }
            self.written.push(part);
        }
        if is_applied {
            self.insert(")", &last);
        }
    }

    fn are_variables(&self, word: &str, places: &[Span]) -> bool {
        places.iter().all(|at| self.is_variable(&word[at.clone()]))
    }

    /// The relation and the arguments that `word` is made of, if it is no name.
    pub fn glued(&self, word: &Token) -> Result<Option<Vec<Token>>> {
        let text = &word.text;
        let mut places = letters::split(text);
        if places.len() < 2 || self.is_defined(text) {
            return Ok(None);
        }
        let letter = |i: usize| &text[places[i].clone()];
        if places.len() == 3 && letters::is_small(text) && letters::is_capital(letter(1)) {
            places.swap(0, 1);
        } else if let Some(length) = self.relation_length(word, &places)? {
            places.splice(..length, std::iter::once(0..places[length - 1].end));
        } else {
            return Ok(None);
        }
        let parts = places.iter().map(|at| word.part(at.clone(), self.source));
        Ok(self
            .are_variables(text, &places[1..])
            .then(|| parts.collect()))
    }

    /// How many letters make the relation: one capital, or a name that is defined.
    fn relation_length(&self, word: &Token, places: &[Span]) -> Result<Option<usize>> {
        let text = &word.text;
        let relation = |length: usize| &text[..places[length].start];
        let reading = |length: usize| {
            let list = letters::listed(text, &places[length..], ",");
            format!("{}({list})", relation(length))
        };
        let mut lengths = (1..places.len()).filter(|&length| {
            ((length == 1 && letters::is_capital(text)) || self.is_defined(relation(length)))
                && self.are_variables(text, &places[length..])
        });
        let Some(length) = lengths.next() else {
            return Ok(None);
        };
        let other = lengths
            .next()
            .map(reading)
            .or_else(|| self.with_long_variable(text, places, length));
        match other {
            Some(other) => Err(self.ambiguous(word.span.clone(), [&reading(length), &other])),
            None => Ok(Some(length)),
        }
    }

    /// A reading in which some letters after the first `length` make one bound variable.
    fn with_long_variable(&self, word: &str, places: &[Span], length: usize) -> Option<String> {
        let mut runs = (length..places.len())
            .flat_map(|first| (first + 1..places.len()).map(move |last| first..=last));
        let place = |first: usize, last: usize| places[first].start..places[last].end;
        let run = runs.find(|run| self.is_bound(&word[place(*run.start(), *run.end())]))?;
        let mut merged = places.to_vec();
        merged.splice(run.clone(), [place(*run.start(), *run.end())]);
        let list = letters::listed(word, &merged[length..], ",");
        Some(format!("{}({list})", &word[..places[length].start]))
    }
}
