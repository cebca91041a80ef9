//! All that a conversion did on the way to its result. The arena is still there to be read.

use super::branch::Branch;
use super::candidates::Strategy;
use super::route::{Prepared, Route};
use crate::base::Map;
use crate::forms::normal_form::NormalForm;
use crate::forms::request::Request;
use crate::forms::shorten::Shortcut;
use crate::logic::Name;
use crate::logic::shape::Bsnf;
use crate::term::node::Var;
use crate::term::write::log::Log;

pub struct Record<'a> {
    pub request: Request<'a>,
    pub course: Course<'a>,
    pub result: &'a NormalForm,
}

pub enum Course<'a> {
    /// The prover has shown that the input always has this value.
    Constant(bool),
    Constructed(Box<Construction<'a>>),
}

/// The candidate that won.
pub struct Construction<'a> {
    pub strategy: &'a Strategy<'a>,
    pub prepared: Prepared,
    pub routes: &'a [Route],
    pub whole: &'a Branch,
    /// Those of the free variables, the pebbles and the centre.
    pub names: &'a Map<Var, Name>,
    pub log: Log,
    /// The normal form as it was first written, and each edit after that.
    pub written: Bsnf,
    pub shortcuts: Vec<Shortcut>,
}
