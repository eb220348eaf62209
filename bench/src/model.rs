//! The workloads, the peers, and the targets.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Workload {
    CTokens,
    JsonTokens,
    Arithmetic,
    JsonCount,
    JsonTree,
    C11,
    Logs,
    Keywords,
    Conditions,
    Print,
    Filter,
    Locations,
    Offsets,
    Sql,
    Lua,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Peer {
    Flex,
    FlexCf,
    Re2c,
    Re2cWhole,
    Logos,
    BisonFlex,
    /// With flex -Cf
    Bison,
    BisonRe2c,
    /// With flex -Cf
    Byacc,
    Lalrpop,
    Grmtools,
}

/// What a workload or a peer is called on the command line.
pub fn name(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

impl Workload {
    pub fn title(self) -> &'static str {
        match self {
            Workload::CTokens => "C tokens",
            Workload::JsonTokens => "JSON tokens",
            Workload::Arithmetic => "Arithmetic, evaluated",
            Workload::JsonCount => "JSON, counted",
            Workload::JsonTree => "JSON, built into a tree",
            Workload::C11 => "C11",
            Workload::Logs => "Log lines",
            Workload::Keywords => "400 caseless keywords",
            Workload::Conditions => "Start conditions",
            Workload::Print => "A line for each token",
            Workload::Filter => "A filter",
            Workload::Locations => "Arithmetic, with lines and columns",
            Workload::Offsets => "Arithmetic, with byte offsets",
            Workload::Sql => "A grammar of SQL's size",
            Workload::Lua => "Lua, built into a tree",
        }
    }

    pub fn is_scanning(self) -> bool {
        use Workload::{CTokens, Conditions, JsonTokens, Keywords, Logs};
        self.prints() || matches!(self, CTokens | JsonTokens | Logs | Keywords | Conditions)
    }

    pub fn prints(self) -> bool {
        matches!(self, Workload::Print | Workload::Filter)
    }

    /// The others are written only for flex -Cf and bison, or for LALRPOP.
    pub fn has_all_peers(self) -> bool {
        use Workload::{Arithmetic, C11, CTokens, JsonCount, JsonTokens, JsonTree};
        matches!(self, CTokens | JsonTokens | Arithmetic | JsonCount | JsonTree | C11)
    }

    /// The most that our time may be, as a fraction of the peer's.
    pub fn target(self, peer: Peer) -> f64 {
        match (peer, self) {
            (Peer::Bison, Workload::Arithmetic) => 0.4,
            (Peer::Bison, Workload::JsonCount | Workload::C11) => 0.5,
            (Peer::Lalrpop, Workload::Lua) => 0.7,
            (Peer::Logos | Peer::Bison | Peer::FlexCf, _) => 0.7,
            _ => 1.0,
        }
    }
}

impl Peer {
    pub fn title(self) -> &'static str {
        match self {
            Peer::Flex => "flex",
            Peer::FlexCf => "flex -Cf",
            Peer::Re2c => "re2c -b",
            Peer::Re2cWhole => "re2c -b, whole file",
            Peer::Logos => "logos",
            Peer::BisonFlex => "bison, flex",
            Peer::Bison => "bison, flex -Cf",
            Peer::BisonRe2c => "bison, re2c -b",
            Peer::Byacc => "byacc, flex -Cf",
            Peer::Lalrpop => "LALRPOP, logos",
            Peer::Grmtools => "grmtools",
        }
    }

    /// Whether it loads all of its input before it starts.
    pub fn loads(self) -> bool {
        matches!(self, Peer::Re2cWhole | Peer::Logos | Peer::Lalrpop | Peer::Grmtools)
    }

    /// grmtools scans all of its input before it parses, so it cannot tell typedef names in C.
    pub fn takes(self, workload: Workload) -> bool {
        match self {
            _ if workload == Workload::Lua => self == Peer::Lalrpop,
            _ if !workload.has_all_peers() => {
                self == if workload.is_scanning() { Peer::FlexCf } else { Peer::Bison }
            }
            Peer::Flex | Peer::FlexCf | Peer::Re2c | Peer::Re2cWhole | Peer::Logos => {
                workload.is_scanning()
            }
            Peer::Grmtools if workload == Workload::C11 => false,
            _ => !workload.is_scanning(),
        }
    }
}
