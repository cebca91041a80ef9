//! The connection file: where to listen, and the key that signs messages. Nothing in it has a
//! default that could open a port, and what cannot be honoured is refused.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::Path;

use serde_json::Value;

use crate::base::{Budget, Error, Fault, Result, disk};

pub struct Connection {
    pub shell: SocketAddr,
    pub control: SocketAddr,
    pub iopub: SocketAddr,
    pub stdin: SocketAddr,
    pub heartbeat: SocketAddr,
    /// If it is empty, messages are not signed.
    pub key: String,
}

impl Connection {
    pub fn read(path: &Path, budget: &Budget) -> Result<Self> {
        let text = disk::read_text(path, budget)?;
        Self::parse(&text).map_err(|error| error.context(path.display()))
    }

    fn parse(text: &str) -> Result<Self> {
        let file: Value = serde_json::from_str(text)
            .map_err(|error| refusal(format!("this is no connection file: {error}")))?;
        let word = |name: &str| {
            let missing = || refusal(format!("`{name}` must be a string"));
            file[name].as_str().ok_or_else(missing)
        };
        for (name, known) in [("transport", "tcp"), ("signature_scheme", "hmac-sha256")] {
            if !file[name].is_null() && word(name)? != known {
                let asked = word(name)?;
                return Err(refusal(format!(
                    "`{name}` is `{asked}`, but focal has only `{known}`"
                )));
            }
        }
        if !file["curve_secretkey"].is_null() || !file["curve_publickey"].is_null() {
            return Err(refusal("focal cannot encrypt with CurveZMQ".into()));
        }
        let ip: IpAddr = match word("ip")? {
            "localhost" => Ipv4Addr::LOCALHOST.into(),
            "*" => Ipv4Addr::UNSPECIFIED.into(),
            other => (other.trim_matches(['[', ']']).parse())
                .map_err(|_| refusal(format!("`ip` is `{other}`, which is no IP address")))?,
        };
        let address = |name: &str| match file[name].as_u64().map(u16::try_from) {
            Some(Ok(port @ 1..)) => Ok(SocketAddr::new(ip, port)),
            _ => Err(refusal(format!("`{name}` must be from 1 to 65535"))),
        };
        Ok(Connection {
            shell: address("shell_port")?,
            control: address("control_port")?,
            iopub: address("iopub_port")?,
            stdin: address("stdin_port")?,
            heartbeat: address("hb_port")?,
            key: word("key")?.into(),
        })
    }
}

fn refusal(message: String) -> Error {
    Fault::File.error(message)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn with(name: &str, value: Value) -> Result<Connection> {
        let mut file = json!({
            "transport": "tcp", "ip": "127.0.0.1", "key": "k", "signature_scheme": "hmac-sha256",
            "shell_port": 1, "control_port": 2, "iopub_port": 3, "stdin_port": 4, "hb_port": 5,
        });
        file[name] = value;
        Connection::parse(&file.to_string())
    }

    #[test]
    fn the_address_is_that_of_the_file() {
        for (ip, address) in [("127.0.0.2", "127.0.0.2:5"), ("::1", "[::1]:5")] {
            let connection = with("ip", json!(ip)).unwrap();
            assert_eq!(connection.heartbeat.to_string(), address);
        }
    }

    #[test]
    fn what_cannot_be_honoured_is_refused() {
        for (name, value, cause) in [
            ("transport", json!("ipc"), "only `tcp`"),
            ("signature_scheme", json!("hmac-md5"), "only `hmac-sha256`"),
            ("curve_secretkey", json!("secret"), "CurveZMQ"),
            ("ip", json!(""), "no IP address"),
            ("ip", Value::Null, "`ip` must"),
            ("key", Value::Null, "`key` must"),
            ("hb_port", json!(0), "`hb_port` must"),
            ("shell_port", json!(65537), "`shell_port` must"),
        ] {
            let error = with(name, value).err().unwrap();
            assert!(error.message.contains(cause), "{}", error.message);
        }
    }
}
