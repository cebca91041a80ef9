//! Formulas as books and papers print them, respelled for the grammar.
//!
//! `attempts` tries the text as it stands first, so this pass cannot change what the grammar and
//! the scope accept. Otherwise the `lexer` cuts it into `token`s with the tables in `symbols`, and
//! drops LaTeX's decoration. `respell` walks over them with a `cursor`, and leaves quantifiers to
//! `binders` and atoms to `atoms`, which both cut words into `letters`. `places` joins the result
//! and leads back to the user's text. Nothing recurses, and time is linear in the text.

mod ambiguity;
mod atoms;
mod attempts;
mod binders;
mod cursor;
mod letters;
mod lexer;
mod places;
mod respell;
mod symbols;
#[cfg(test)]
mod tests;
mod token;
mod tuning;

pub use ambiguity::is_ambiguity;
