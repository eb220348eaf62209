//! The tables about generated programs: speed beside the peers, and growth.

use anyhow::{Result, ensure};

use crate::measure::{Figures, Job, in_turn, print_head, verdict};
use crate::model::Workload;
use crate::{Bench, build, inputs};

pub fn speed(bench: &Bench) -> Result<()> {
    for &workload in &bench.workloads {
        let peers: Vec<_> = bench.peers.iter().filter(|peer| peer.takes(workload)).collect();
        let input = inputs::file(workload, bench.bytes)?;
        let mut jobs = vec![Job::reading(&build::ours(bench, workload)?, &input)];
        if workload.has_all_peers() && peers.iter().any(|peer| peer.loads()) {
            jobs.push(jobs[0].clone());
            jobs[1].words.push("whole".to_owned());
        }
        let forms = jobs.len();
        for &&peer in &peers {
            jobs.push(Job::reading(&build::peer(peer, workload)?, &input));
        }
        let figures = in_turn(&jobs, bench.runs)?;
        let (ours, loading, theirs) = (&figures[0], &figures[forms - 1], &figures[forms..]);
        for (job, theirs) in jobs.iter().zip(&figures) {
            let (program, theirs, ours) = (job.words.join(" "), &theirs.answer, &ours.answer);
            ensure!(theirs == ours, "{program} says `{theirs}`, we say `{ours}`");
        }

        let megabytes = input.metadata()?.len() as f64 / 1e6;
        print_head(
            &format!("{} ({megabytes:.0} MB)", workload.title()),
            &[
                "Program",
                "Best, ms",
                "Median, ms",
                "MB/s",
                "Memory, MB",
                "Ours ÷ this",
                "Target",
                "Our stream ÷ this",
            ],
        );
        let cells = |Figures { best, median, megabytes: memory, .. }: &Figures| {
            let (rate, best, median) = (megabytes / best, best * 1e3, median * 1e3);
            format!("{best:.1} | {median:.1} | {rate:.0} | {memory:.0}")
        };
        let title = if workload.is_scanning() { "rlex" } else { "ryacc, rlex" };
        println!("| {title} | {} | | | |", cells(ours));
        if forms > 1 {
            println!("| {title}, whole file | {} | | | |", cells(loading));
        }
        for (peer, theirs) in peers.iter().zip(theirs) {
            let ratio = if peer.loads() { loading } else { ours }.against(theirs);
            let stream = if peer.loads() && forms > 1 {
                format!("{:.2}", ours.against(theirs))
            } else {
                String::new()
            };
            let verdict = verdict(ratio, workload.target(**peer));
            println!(
                "| {} | {} | {ratio:.2} | {verdict} | {stream} |",
                peer.title(),
                cells(theirs)
            );
        }
        println!("\nThe answer of each: {}", ours.answer);
    }
    Ok(())
}

pub fn growth(bench: &Bench) -> Result<()> {
    let sizes = [bench.bytes / 4, bench.bytes / 4 * 10];
    print_head(
        &format!("Growth ({} MB, then {} MB)", sizes[0] as f64 / 1e6, sizes[1] as f64 / 1e6),
        &["Workload", "Time, ms", "For 10 times the bytes", "Target", "Memory, MB"],
    );
    for &workload in bench.workloads.iter().filter(|workload| workload.has_all_peers()) {
        let program = build::ours(bench, workload)?;
        let (small, large) = (inputs::file(workload, sizes[0])?, inputs::file(workload, sizes[1])?);
        // An input ends at the end of a record or a file, so its size is not exact.
        let scale = large.metadata()?.len() as f64 / small.metadata()?.len() as f64;
        let figures =
            in_turn(&[&small, &large].map(|input| Job::reading(&program, input)), bench.runs)?;
        let (small, large) = (&figures[0], &figures[1]);
        let ratio = large.against(small) * 10.0 / scale;
        println!(
            "| {} | {:.1}, {:.1} | {ratio:.1} | {} | {:.1}, {:.1}{} |",
            workload.title(),
            small.best * 1e3,
            large.best * 1e3,
            verdict(ratio, 11.0),
            small.megabytes,
            large.megabytes,
            if workload == Workload::JsonTree { " (holds the tree)" } else { "" },
        );
    }
    Ok(())
}
