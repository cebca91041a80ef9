//! The walk through an XML file that GraphML and GEXF share.

use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use quick_xml::{NsReader, Reader, XmlVersion};

use super::{line_at, malformed};
use crate::base::{Budget, Error, Result, text};

pub struct Tag<'a> {
    start: BytesStart<'a>,
    /// Whether it is of another namespace than the root, whatever its name.
    is_foreign: bool,
    source: &'a str,
    offset: usize,
}

impl Tag<'_> {
    /// The name without a prefix. It is empty for a tag of another namespace.
    pub fn name(&self) -> &str {
        if self.is_foreign {
            ""
        } else {
            self.start.local_name().into_inner()
        }
    }

    pub fn fail(&self, message: impl std::fmt::Display) -> Error {
        malformed(line_at(self.source, self.offset), message)
    }

    pub fn optional(&self, name: &str) -> Result<Option<String>> {
        let found = self.start.try_get_attribute(name);
        let Some(found) = found.map_err(|error| self.fail(error))? else {
            return Ok(None);
        };
        let value = found.normalized_value(XmlVersion::Implicit1_0);
        Ok(Some(value.map_err(|error| self.fail(error))?.into()))
    }

    pub fn required(&self, name: &str) -> Result<String> {
        self.optional(name)?
            .ok_or_else(|| self.fail(format!("the attribute `{name}` is missing")))
    }

    /// Whether the attribute `name`, if it is there, says that edges are directed.
    pub fn direction(&self, name: &str) -> Result<Option<bool>> {
        let Some(value) = self.optional(name)? else {
            return Ok(None);
        };
        match &*value.trim().to_lowercase() {
            "directed" | "true" | "1" => Ok(Some(true)),
            "undirected" | "mutual" | "false" | "0" => Ok(Some(false)),
            _ => Err(self.fail(format!(
                "`{name}=\"{}\"` says neither directed nor undirected",
                text::shorten(&value, 32)
            ))),
        }
    }
}

/// The name of the outermost tag, if the text starts as XML does.
pub fn root(source: &str) -> Option<String> {
    let mut reader = Reader::from_str(source);
    source.trim_start().strip_prefix('<')?;
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().as_ref().into()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Calls `visit` with each tag and the state of the tag around it. It gives the state for the tags
/// inside, or none to pass over them.
pub fn walk<S: Copy>(
    source: &str,
    outermost: S,
    budget: &Budget,
    mut visit: impl FnMut(&Tag, S) -> Result<Option<S>>,
) -> Result<()> {
    let mut reader = NsReader::from_str(source);
    let meter = budget.meter();
    let mut open: Vec<Option<S>> = Vec::new();
    let mut home = String::new();
    loop {
        meter.step()?;
        let offset = reader.buffer_position() as usize;
        budget.reach(source.get(offset..).unwrap_or_default());
        let fail = |message: &dyn std::fmt::Display| malformed(line_at(source, offset), message);
        let (namespace, event) = reader.read_resolved_event().map_err(|error| fail(&error))?;
        let (start, stays_open) = match event {
            Event::Start(start) => (start, true),
            Event::Empty(start) => (start, false),
            Event::End(_) => {
                open.pop();
                continue;
            }
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => return Err(fail(&"a tag is not closed; is the file cut?")),
            _ => continue,
        };
        let namespace = match &namespace {
            ResolveResult::Bound(namespace) => namespace.0,
            ResolveResult::Unknown(prefix) => prefix,
            ResolveResult::Unbound => "",
        };
        // The outermost tag with a namespace sets it, unless the root has none and it a prefix.
        if open.is_empty() || home.is_empty() && open.len() == 1 && start.name().prefix().is_none()
        {
            home = namespace.into();
        }
        let tag = Tag {
            is_foreign: !namespace.is_empty() && namespace != home,
            start,
            source,
            offset,
        };
        let inner = match open.last().copied().unwrap_or(Some(outermost)) {
            Some(state) => visit(&tag, state)?,
            None => None,
        };
        if stays_open {
            open.push(inner);
        }
    }
}
