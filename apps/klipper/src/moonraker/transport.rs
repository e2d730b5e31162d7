//! Carries whole messages, over a WebSocket or over Moonraker's own socket.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use socket2::{Domain, SockAddr, Socket, Type};
use tungstenite::client::IntoClientRequest;
use tungstenite::protocol::{Role, WebSocketConfig};
use tungstenite::{HandshakeError, Message, WebSocket};

use super::{Address, ApiKey};

/// A longer message ends the connection.
const MAX_MESSAGE: usize = 8 << 20;
/// Something is asked every second, so this much silence means that Moonraker has gone.
const SILENCE: Duration = Duration::from_secs(6);
const CONNECT_TIME: Duration = Duration::from_secs(2);
const END_OF_MESSAGE: u8 = 3;
const READ_BUFFER: usize = 8 << 10;

/// One socket for two threads. Each write is whole, so that their frames never mix.
#[derive(Clone)]
pub struct Stream {
    socket: Arc<Socket>,
    writing: Arc<Mutex<()>>,
}

impl Stream {
    fn new(socket: Socket) -> io::Result<Self> {
        socket.set_read_timeout(Some(SILENCE))?;
        socket.set_write_timeout(Some(CONNECT_TIME))?;
        // Closing then discards what has not been sent, which could otherwise arrive minutes later.
        socket.set_linger(Some(Duration::ZERO))?;
        Ok(Self { socket: Arc::new(socket), writing: Arc::default() })
    }

    fn close(&self) {
        _ = self.socket.shutdown(Shutdown::Both);
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&*self.socket).read(buffer).map_err(|error| match error.kind() {
            ErrorKind::WouldBlock | ErrorKind::TimedOut => io::Error::new(ErrorKind::TimedOut, "it does not answer"),
            _ => error,
        })
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _turn = self.writing.lock().unwrap_or_else(PoisonError::into_inner);
        (&*self.socket).write_all(bytes).inspect_err(|_| self.close()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub enum Reader {
    Socket(BufReader<Stream>),
    Web(Box<WebSocket<Stream>>),
}

pub enum Writer {
    Socket(Stream),
    Web(Box<WebSocket<Stream>>),
}

impl Reader {
    pub fn next(&mut self) -> io::Result<Vec<u8>> {
        match self {
            Self::Socket(reader) => {
                let mut message = Vec::new();
                reader.take(MAX_MESSAGE as u64).read_until(END_OF_MESSAGE, &mut message)?;
                match message.pop_if(|last| *last == END_OF_MESSAGE) {
                    Some(_) => Ok(message),
                    None if message.len() == MAX_MESSAGE => Err(io::Error::other("it sent a message that is too long")),
                    None => Err(io::Error::other("it closed the connection")),
                }
            }
            Self::Web(socket) => loop {
                if let Message::Text(text) = socket.read().map_err(io::Error::other)? {
                    return Ok(text.as_bytes().into());
                }
            },
        }
    }
}

/// The writer must not outlive it, or a command could go out after the connection was given up.
impl Drop for Reader {
    fn drop(&mut self) {
        match self {
            Self::Socket(reader) => reader.get_ref().close(),
            Self::Web(socket) => socket.get_ref().close(),
        }
    }
}

impl Writer {
    pub fn send(&mut self, message: String) -> io::Result<()> {
        match self {
            Self::Socket(stream) => stream.write_all(&[message.as_bytes(), &[END_OF_MESSAGE]].concat()),
            Self::Web(socket) => socket.send(Message::text(message)).map_err(io::Error::other),
        }
    }
}

pub fn connect(address: &Address, api_key: Option<&ApiKey>) -> io::Result<(Reader, Writer)> {
    match address {
        Address::Socket(path) => connect_socket(path),
        Address::Http { host, port, prefix } => connect_web(&format!("{host}:{port}"), prefix, api_key),
    }
}

fn connect_socket(path: &Path) -> io::Result<(Reader, Writer)> {
    let socket = Socket::new(Domain::UNIX, Type::STREAM, None)?;
    socket.connect(&SockAddr::unix(path)?)?;
    let stream = Stream::new(socket)?;
    Ok((Reader::Socket(BufReader::new(stream.clone())), Writer::Socket(stream)))
}

fn connect_web(authority: &str, prefix: &str, api_key: Option<&ApiKey>) -> io::Result<(Reader, Writer)> {
    let mut attempt = Err(io::Error::other("that name has no address"));
    for address in authority.to_socket_addrs()? {
        attempt = attempt.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_TIME));
    }
    let tcp = attempt?;
    tcp.set_nodelay(true)?;
    let stream = Stream::new(tcp.into())?;
    let mut request = format!("ws://{authority}{prefix}/websocket").into_client_request().map_err(io::Error::other)?;
    if let Some(value) = api_key.and_then(|key| key.secret().parse().ok()) {
        request.headers_mut().insert("X-Api-Key", value);
    }
    let limit = Some(MAX_MESSAGE);
    let config = WebSocketConfig::default().read_buffer_size(READ_BUFFER).max_message_size(limit).max_frame_size(limit);
    let (reader, _) = tungstenite::client::client_with_config(request, stream.clone(), Some(config)).map_err(
        |error| match error {
            HandshakeError::Failure(tungstenite::Error::Http(response))
                if matches!(response.status().as_u16(), 401 | 403) =>
            {
                io::Error::new(ErrorKind::PermissionDenied, response.status().to_string())
            }
            error => io::Error::other(error.to_string()),
        },
    )?;
    let writer = WebSocket::from_raw_socket(stream, Role::Client, Some(config));
    Ok((Reader::Web(Box::new(reader)), Writer::Web(Box::new(writer))))
}
