fn main() {
    peer_logos::report(&peer_logos::input(), |token: peer_logos::json::Token| token as u64);
}
