//! What became of a timetable on the floor. Each station keeps its sequence, and nothing starts earlier
//! than planned, so only new downtime and work that takes longer move anything. No rule is asked again.

use std::cmp::Reverse;

use pfsp_step::internal::work;

use crate::{Instance, Operation};

/// An operation of the plan, with those that it waits for. All are known by their index.
struct Node {
    planned: Operation,
    /// Without the pauses for downtime.
    time: u64,
    /// If the floor has said how long it takes from the moment on.
    remaining: Option<u64>,
    last_of_job: Option<usize>,
    next_of_job: Option<usize>,
    last_on_station: Option<usize>,
    /// The operation whose start makes room in front of the job's next machine.
    makes_room: Option<usize>,
}

pub(super) struct Floor<'a> {
    today: &'a Instance,
    now: u64,
    nodes: Vec<Node>,
    /// The operations that were to begin by then, in the order of their starts.
    due: Vec<usize>,
    /// Each as it has gone. Its `leave` is the planned one until it is [asked for](Self::operation).
    actual: Vec<Operation>,
}

impl<'a> Floor<'a> {
    /// The `plan` of the `earlier` shop has each operation with its time, in today's ticks and in the
    /// order in which they were placed.
    pub(super) fn new(
        today: &'a Instance,
        earlier: &Instance,
        plan: impl Iterator<Item = (Operation, u64)>,
        now: u64,
    ) -> Self {
        let mut nodes: Vec<Node> = Vec::new();
        let mut last_of_jobs = vec![None; earlier.jobs()];
        let mut queues = vec![Vec::new(); earlier.machines()];
        for (index, (planned, time)) in plan.enumerate() {
            let last_of_job: Option<usize> = last_of_jobs[planned.job].replace(index);
            if let Some(last) = last_of_job {
                nodes[last].next_of_job = Some(index);
            }
            queues[planned.machine].push(index);
            let (remaining, next_of_job, last_on_station, makes_room) = Default::default();
            nodes.push(Node {
                planned,
                time,
                remaining,
                last_of_job,
                next_of_job,
                last_on_station,
                makes_room,
            });
        }
        for (machine, mut queue) in queues.into_iter().enumerate() {
            link_stations(&mut nodes, &mut queue);
            if let Some(places) = earlier.buffer(machine) {
                link_buffer(&mut nodes, queue, places);
            }
        }
        let actual: Vec<Operation> = nodes.iter().map(|node| node.planned).collect();
        let mut due: Vec<usize> =
            (0..nodes.len()).filter(|&index| actual[index].setup_start < now).collect();
        due.sort_by_key(|&index| (actual[index].start, Reverse(actual[index].machine)));
        let mut floor = Self { today, now, nodes, due, actual };
        floor.settle();
        floor
    }

    pub(super) fn planned(&self) -> impl Iterator<Item = &Operation> {
        self.nodes.iter().map(|node| &node.planned)
    }

    pub(super) fn is_held_up(&self, index: usize) -> bool {
        let planned = self.nodes[index].planned.start;
        planned < self.now && self.actual[index].start > planned
    }

    pub(super) fn last_on_station(&self, index: usize) -> Option<usize> {
        self.nodes[index].last_on_station
    }

    /// As it has gone. Of its times from the moment on, only the end of work in hand means anything.
    pub(super) fn operation(&self, index: usize) -> Operation {
        let (node, own) = (&self.nodes[index], self.actual[index]);
        let blocked = if node.planned.leave > node.planned.end { node.planned.leave } else { 0 };
        let room = node.makes_room.zip(node.next_of_job);
        let room =
            room.map_or(0, |(other, next)| self.actual[other].start.min(self.actual[next].start));
        Operation { leave: own.end.max(blocked).max(room), ..own }
    }

    /// Lets an operation that has started take so much longer, and hold up those behind it.
    pub(super) fn give_remaining(&mut self, index: usize, time: u64) {
        if time > 0 || self.actual[index].end > self.now {
            self.nodes[index].remaining = Some(time);
            self.settle();
        }
    }

    /// Only operations that start together can be out of turn, so a second round seldom changes anything.
    fn settle(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &index in &self.due {
                let own = self.placed(index);
                has_changed |= std::mem::replace(&mut self.actual[index], own) != own;
            }
        }
    }

    fn placed(&self, index: usize) -> Operation {
        let Node { planned, time, remaining, last_of_job, last_on_station, .. } = self.nodes[index];
        let downtime = self.today.downtime_on(planned.machine, planned.station);
        let free = last_on_station.map_or(0, |last| self.operation(last).leave);
        let arrival = last_of_job.map_or(0, |last| self.actual[last].done);
        let (setup_start, set_up) = work(downtime, planned.setup_start.max(free), planned.setup);
        let (start, mut end) = work(downtime, planned.start.max(arrival).max(set_up), time);
        end = match remaining.filter(|_| start < self.now) {
            Some(0) => self.now,
            Some(time) => work(downtime, self.now, time).1,
            None => end,
        };
        let setup_start = if planned.setup > 0 { setup_start } else { start };
        Operation { setup_start, start, end, done: end + planned.done - planned.end, ..planned }
    }
}

fn link_stations(nodes: &mut [Node], queue: &mut [usize]) {
    queue.sort_by_key(|&index| {
        let own = &nodes[index].planned;
        (own.station, own.setup_start, own.start, own.leave)
    });
    for pair in queue.windows(2) {
        if nodes[pair[0]].planned.station == nodes[pair[1]].planned.station {
            nodes[pair[1]].last_on_station = Some(pair[0]);
        }
    }
}

/// With p places, the k-th job to leave for a machine finds room when the (k - p)-th starts there.
fn link_buffer(nodes: &mut [Node], mut starting: Vec<usize>, places: usize) {
    starting.retain(|&index| nodes[index].last_of_job.is_some());
    starting.sort_by_key(|&index| (nodes[index].planned.start, index));
    let mut leaving: Vec<usize> =
        starting.iter().filter_map(|&index| nodes[index].last_of_job).collect();
    leaving.sort_by_key(|&index| nodes[index].planned.leave);
    for (&leaves, &starts) in leaving.iter().skip(places).zip(&starting) {
        // An older record can have more jobs in a buffer than that had room for later.
        if nodes[starts].planned.start <= nodes[leaves].planned.leave {
            nodes[leaves].makes_room = Some(starts);
        }
    }
}
