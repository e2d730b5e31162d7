//! Serves the page, and joins each tab to the session by a WebSocket.

use std::net::{IpAddr, SocketAddr, TcpListener};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use axum::Router;
use axum::body::Bytes;
use axum::extract::ws::{Message, Utf8Bytes, WebSocket, WebSocketUpgrade};
use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use dwin_ui::assets::lettering::{SYMBOL_FONT, symbol_names};
use tokio::sync::{Semaphore, broadcast, watch};

const MAX_MESSAGE: usize = 64 << 10;
const MAX_TABS: usize = 32;
/// What may wait, in each direction. A tab that falls further behind misses news, but never the latest picture.
const QUEUE: usize = 256;
const SEND_TIME: Duration = Duration::from_secs(10);
const POLICY: &str =
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const FILES: [(&str, &str, &str); 8] = [
    ("/", "text/html; charset=utf-8", include_str!("../../web/index.html")),
    ("/preview.css", "text/css; charset=utf-8", include_str!("../../web/preview.css")),
    ("/preview.js", "text/javascript; charset=utf-8", include_str!("../../web/preview.js")),
    ("/dom.js", "text/javascript; charset=utf-8", include_str!("../../web/dom.js")),
    ("/screen.js", "text/javascript; charset=utf-8", include_str!("../../web/screen.js")),
    ("/symbols.js", "text/javascript; charset=utf-8", include_str!("../../web/symbols.js")),
    ("/values.js", "text/javascript; charset=utf-8", include_str!("../../web/values.js")),
    ("/wire.js", "text/javascript; charset=utf-8", include_str!("../../web/wire.js")),
];

/// What a tab said, and the way back to that tab alone.
pub type Call = (Utf8Bytes, tokio::sync::mpsc::Sender<Utf8Bytes>);

/// The session's ends.
pub struct Outlets {
    pub calls: mpsc::Receiver<Call>,
    pub picture: watch::Sender<Bytes>,
    pub state: watch::Sender<Utf8Bytes>,
    pub news: broadcast::Sender<Utf8Bytes>,
}

#[derive(Clone)]
pub struct Inlets {
    calls: mpsc::SyncSender<Call>,
    picture: watch::Receiver<Bytes>,
    state: watch::Receiver<Utf8Bytes>,
    news: broadcast::Sender<Utf8Bytes>,
    seats: Arc<Semaphore>,
}

pub fn channels() -> (Outlets, Inlets) {
    let calls = mpsc::sync_channel(QUEUE);
    let picture = watch::channel(Bytes::new());
    let state = watch::channel(Utf8Bytes::default());
    let news = broadcast::channel(QUEUE).0;
    let outlets = Outlets { calls: calls.1, picture: picture.0, state: state.0, news: news.clone() };
    (
        outlets,
        Inlets { calls: calls.0, picture: picture.1, state: state.1, news, seats: Arc::new(Semaphore::new(MAX_TABS)) },
    )
}

pub fn spawn(listener: TcpListener, inlets: Inlets) -> std::io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let own = listener.local_addr()?;
    let file = |router: Router<Inlets>, (path, kind, text): (&str, &'static str, &'static str)| {
        router.route(path, get(move || async move { ([(header::CONTENT_TYPE, kind)], text) }))
    };
    let router = FILES.into_iter().fold(Router::new().route("/socket", get(upgrade)), file);
    let names = || ([(header::CONTENT_TYPE, "application/json")], serde_json::json!(symbol_names()).to_string());
    let router = router
        .route("/symbols.json", get(move || async move { names() }))
        .route("/symbols.ttf", get(|| async { ([(header::CONTENT_TYPE, "font/ttf")], SYMBOL_FONT) }));
    let router = router.layer(middleware::from_fn_with_state(own, guard)).with_state(inlets);
    listener.set_nonblocking(true)?;
    std::thread::spawn(move || {
        runtime.block_on(async {
            let listener = axum::serve::ListenerExt::tap_io(tokio::net::TcpListener::from_std(listener)?, |stream| {
                _ = stream.set_nodelay(true)
            });
            axum::serve(listener, router).await
        })
    });
    Ok(())
}

/// Another site can point a name of its own at this address, so only `localhost` and numbers are believed.
fn is_own_host(host: &str, own: SocketAddr) -> bool {
    let Some(authority) = host.parse::<Authority>().ok().filter(|_| !host.contains('@')) else { return false };
    let ip = authority.host().trim_matches(['[', ']']).parse::<IpAddr>().ok();
    let is_ours = |ip: IpAddr| ip == own.ip() || own.ip().is_unspecified();
    let is_local =
        authority.host().eq_ignore_ascii_case("localhost") && (own.ip().is_loopback() || own.ip().is_unspecified());
    authority.port_u16().unwrap_or(80) == own.port() && (is_local || ip.is_some_and(is_ours))
}

fn refusal(headers: &HeaderMap, own: SocketAddr) -> Option<(StatusCode, &'static str)> {
    let Some(host) =
        headers.get(header::HOST).and_then(|host| host.to_str().ok()).filter(|host| is_own_host(host, own))
    else {
        return Some((StatusCode::FORBIDDEN, "the Host is not this server's address\n"));
    };
    if headers.get_all(header::ORIGIN).iter().any(|origin| *origin != format!("http://{host}")) {
        return Some((StatusCode::FORBIDDEN, "the request comes from another origin\n"));
    }
    let has_body = headers.contains_key(header::TRANSFER_ENCODING)
        || headers.get(header::CONTENT_LENGTH).is_some_and(|length| length != "0");
    has_body.then_some((StatusCode::PAYLOAD_TOO_LARGE, "no request may have a body\n"))
}

async fn guard(State(own): State<SocketAddr>, request: Request, next: Next) -> Response {
    let mut response = match refusal(request.headers(), own) {
        Some(refusal) => refusal.into_response(),
        None => next.run(request).await,
    };
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

async fn upgrade(State(inlets): State<Inlets>, upgrade: WebSocketUpgrade) -> Response {
    let Ok(seat) = inlets.seats.clone().try_acquire_owned() else {
        return (StatusCode::SERVICE_UNAVAILABLE, "too many tabs are open\n").into_response();
    };
    upgrade.max_message_size(MAX_MESSAGE).max_frame_size(MAX_MESSAGE).on_upgrade(move |socket| async move {
        attend(socket, inlets).await;
        drop(seat);
    })
}

async fn attend(mut socket: WebSocket, Inlets { calls, mut picture, mut state, news, .. }: Inlets) -> Option<()> {
    let mut news = news.subscribe();
    let (reply, mut replies) = tokio::sync::mpsc::channel(4);
    state.mark_changed();
    picture.mark_changed();
    loop {
        let outgoing = tokio::select! {
            changed = state.changed() => changed.ok().map(|()| Message::Text(state.borrow_and_update().clone()))?,
            changed = picture.changed() => changed.ok().map(|()| Message::Binary(picture.borrow_and_update().clone()))?,
            Some(text) = replies.recv() => Message::Text(text),
            item = news.recv() => match item {
                Ok(text) => Message::Text(text),
                Err(_) => continue,
            },
            incoming = socket.recv() => {
                if let Message::Text(text) = incoming?.ok()? {
                    // A tab that floods the session waits, and the others go on.
                    while let Err(mpsc::TrySendError::Full(_)) = calls.try_send((text.clone(), reply.clone())) {
                        tokio::time::sleep(Duration::from_millis(5)).await;
                    }
                }
                continue;
            }
        };
        tokio::time::timeout(SEND_TIME, socket.send(outgoing)).await.ok()?.ok()?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_its_own_address_is_believed() {
        let hosts = [
            "127.0.0.1:7272",
            "LOCALHOST:7272",
            "192.0.2.1:7272",
            "127.0.0.1:1",
            "localhost",
            "localhost.example:7272",
            "x@127.0.0.1:7272",
            "",
        ];
        let believed = |own: &str| hosts.iter().filter(|host| is_own_host(host, own.parse().unwrap())).count();
        assert_eq!(["127.0.0.1:7272", "0.0.0.0:7272", "192.0.2.1:7272"].map(believed), [2, 3, 1]);
    }
}
