fn main() {
    peer_logos::report(&peer_logos::input(), |token: peer_logos::c::Token| token as u64);
}
