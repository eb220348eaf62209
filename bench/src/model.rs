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
        }
    }

    pub fn is_scanning(self) -> bool {
        matches!(self, Workload::CTokens | Workload::JsonTokens)
    }

    /// The most that our time may be, as a fraction of the peer's.
    pub fn target(self, peer: Peer) -> f64 {
        match peer {
            Peer::Logos => 0.8,
            Peer::Bison if self != Workload::JsonTree => 0.5,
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

    /// grmtools scans all of its input before it parses, so it cannot tell typedef names in C.
    pub fn takes(self, workload: Workload) -> bool {
        match self {
            Peer::Flex | Peer::FlexCf | Peer::Re2c | Peer::Re2cWhole | Peer::Logos => {
                workload.is_scanning()
            }
            Peer::Grmtools if workload == Workload::C11 => false,
            _ => !workload.is_scanning(),
        }
    }
}
