//! Messages, and their frames on the wire: the route, a delimiter, the signature, and four JSON
//! objects, which are the header, the parent's header, metadata and the content.

use std::collections::{HashSet, VecDeque};
use std::time::SystemTime;

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;
use uuid::Uuid;

use super::tuning::REMEMBERED_SIGNATURES;

pub const PROTOCOL: &str = "5.4";
const DELIMITER: &[u8] = b"<IDS|MSG>";

/// A message from a client, with a valid signature.
pub struct Request {
    route: Vec<Bytes>,
    header: Value,
    pub content: Value,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Channel {
    Shell,
    Control,
    /// IOPub, which all clients hear.
    Broadcast,
}

/// A message from the kernel.
pub struct Message {
    pub channel: Channel,
    route: Vec<Bytes>,
    kind: String,
    parent: Value,
    content: Value,
}

impl Request {
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }

    pub fn flag(&self, name: &str, default: bool) -> bool {
        self.content[name].as_bool().unwrap_or(default)
    }

    pub fn reply(&self, channel: Channel, content: Value) -> Message {
        Message {
            channel,
            route: self.route.clone(),
            kind: self.kind().replace("_request", "_reply"),
            parent: self.header.clone(),
            content,
        }
    }

    /// A message to all clients, about this request.
    pub fn broadcast(&self, kind: &str, content: Value) -> Message {
        Message {
            parent: self.header.clone(),
            ..Message::broadcast(kind, content)
        }
    }

    pub fn status(&self, state: &str) -> Message {
        self.broadcast("status", json!({ "execution_state": state }))
    }
}

impl Message {
    pub fn broadcast(kind: &str, content: Value) -> Self {
        Message {
            channel: Channel::Broadcast,
            route: vec![kind.to_string().into()],
            kind: kind.into(),
            parent: json!({}),
            content,
        }
    }
}

/// Signs what goes out, and checks what comes in.
pub struct Wire {
    /// `None` if the connection has no key.
    signer: Option<Hmac<Sha256>>,
    session: String,
    seen: HashSet<Vec<u8>>,
    /// The same signatures, the oldest first.
    order: VecDeque<Vec<u8>>,
}

impl Wire {
    pub fn new(key: &str) -> Self {
        let signer = || Hmac::new_from_slice(key.as_bytes()).expect("a key may have any length");
        Wire {
            signer: (!key.is_empty()).then(signer),
            session: Uuid::new_v4().to_string(),
            seen: HashSet::new(),
            order: VecDeque::new(),
        }
    }

    fn digest(&self, parts: &[Bytes]) -> Option<Hmac<Sha256>> {
        let signer = self.signer.clone()?;
        Some(parts.iter().fold(signer, Mac::chain_update))
    }

    pub fn write(&self, message: Message) -> Vec<Bytes> {
        let header = json!({
            "msg_id": Uuid::new_v4().to_string(),
            "session": self.session,
            "username": "focal",
            "date": humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            "msg_type": message.kind,
            "version": PROTOCOL,
        });
        let parts = [header, message.parent, json!({}), message.content];
        let parts = parts.map(|part| Bytes::from(part.to_string()));
        let digest = self.digest(&parts);
        let signature = digest.map(|digest| hex::encode(digest.finalize().into_bytes()));
        let mut frames = message.route;
        frames.extend([DELIMITER.into(), signature.unwrap_or_default().into()]);
        frames.extend(parts);
        frames
    }

    /// `None` for a message that is malformed, wrongly signed or repeated. Nothing is parsed before
    /// the signature is checked.
    pub fn read(&mut self, frames: &[Bytes]) -> Option<Request> {
        let (route, rest) = frames.split_at(frames.iter().position(|own| own == DELIMITER)?);
        let parts = rest.get(2..6)?;
        if let Some(digest) = self.digest(parts) {
            let signature = hex::decode(&rest[1]).ok()?;
            digest.verify_slice(&signature).ok()?;
            self.is_fresh(signature).then_some(())?;
        }
        let object = |part: &Bytes| serde_json::from_slice(part).ok().filter(Value::is_object);
        Some(Request {
            route: route.to_vec(),
            header: object(&parts[0]).filter(|header| header["msg_type"].is_string())?,
            content: object(&parts[3])?,
        })
    }

    fn is_fresh(&mut self, signature: Vec<u8>) -> bool {
        if !self.seen.insert(signature.clone()) {
            return false;
        }
        self.order.push_back(signature);
        if self.order.len() > REMEMBERED_SIGNATURES
            && let Some(oldest) = self.order.pop_front()
        {
            self.seen.remove(&oldest);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames(key: &str) -> Vec<Bytes> {
        Wire::new(key).write(Message::broadcast("status", json!({ "a": 1 })))
    }

    #[test]
    fn a_message_is_read_once_and_only_with_its_key() {
        let mut wire = Wire::new("key");
        let signed = frames("key");
        assert_eq!(wire.read(&signed).unwrap().content["a"], 1);
        for refused in [signed, frames("other"), frames("")] {
            assert!(wire.read(&refused).is_none());
        }
        assert!(Wire::new("").read(&frames("")).is_some());
    }

    #[test]
    fn a_message_with_a_frame_changed_or_missing_is_not_read() {
        for i in 1..frames("key").len() {
            let mut damaged = frames("key");
            damaged[i] = Bytes::from(r#"{"msg_type":"other"}"#);
            assert!(Wire::new("key").read(&damaged).is_none(), "{i}");
            assert!(Wire::new("key").read(&frames("key")[..i]).is_none(), "{i}");
        }
    }
}
